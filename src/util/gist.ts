import { byteString } from "./bytes.js";

const LONGEST_QUOTED = 200;

/** Tells one run of bytes from another in a few words, however long it is: by quoting it, or by a checksum. */
export class Gist {
  length = 0;
  private readonly start = new Uint8Array(LONGEST_QUOTED);
  private sum = 0;

  add(byte: number): void {
    if (this.length < LONGEST_QUOTED) this.start[this.length] = byte;
    this.length++;
    // Without the shift, a byte would never reach the bits below its own.
    this.sum = Math.imul(this.sum ^ (this.sum >>> 15) ^ byte, 0x9e3779b1) + 1;
  }

  addAll(bytes: Uint8Array, from = 0, to = bytes.length): void {
    for (let at = from; at < to; at++) this.add(bytes[at]);
  }

  clear(): void {
    this.length = 0;
    this.sum = 0;
  }

  inWords(): string {
    if (this.length <= LONGEST_QUOTED) return `"${byteString(this.start.subarray(0, this.length))}"`;
    return `${this.length} bytes with the checksum ${(this.sum >>> 0).toString(16).padStart(8, "0")}`;
  }
}
