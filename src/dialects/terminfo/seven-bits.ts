const PART_SIZE = 16 * 1024;
const LOW_BITS_OF_WORD = 0x7f7f7f7f;

/** Passes a stream on in parts, with the top bit of each byte cleared. A part is valid only until the next. */
export class SevenBits {
  private readonly part = new Uint8Array(PART_SIZE);
  private readonly words = new Int32Array(this.part.buffer);

  constructor(private readonly read: (part: Uint8Array) => void) {}

  write(bytes: Uint8Array): void {
    const { part, words } = this;
    for (let from = 0; from < bytes.length; from += PART_SIZE) {
      const length = Math.min(PART_SIZE, bytes.length - from);
      part.set(bytes.subarray(from, from + length));
      for (let at = 0; at * 4 < length; at++) words[at] &= LOW_BITS_OF_WORD;
      this.read(part.subarray(0, length));
    }
  }
}
