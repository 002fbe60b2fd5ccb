/** Parameters past this many are dropped, and a value stops growing at `LARGEST_VALUE`. */
const MOST_PARAMETERS = 32;
const LARGEST_VALUE = 65535;
const COLON = 0x3a;
const SEMICOLON = 0x3b;

export const OMITTED = -1;

/** The escape or control sequence being read. One is reused for a whole stream. */
export class Sequence {
  /** The number of parameters. It is at least 1, since an empty list reads as one omitted parameter. */
  length = 1;
  readonly values = new Int32Array(MOST_PARAMETERS + 1);
  /** The byte from `<` to `?` that each parameter starts with, a `:` if one joins it to the last, or 0. */
  readonly prefixes = new Uint8Array(MOST_PARAMETERS + 1);
  hasColon = false;
  /** Some parameter starts with a byte from `<` to `?`. */
  isPrivate = false;
  intermediate = 0;
  final = 0;
  malformed = false;
  /** The index of the parameter being read. Once there are too many, it is that of a spare slot. */
  #slot = 0;

  reset(): void {
    this.length = 1;
    this.#slot = 0;
    this.values[0] = OMITTED;
    this.prefixes[0] = 0;
    this.hasColon = false;
    this.isPrivate = false;
    this.intermediate = 0;
    this.malformed = false;
  }

  /** The final byte as a character, for a `switch`. */
  get letter(): string {
    return String.fromCharCode(this.final);
  }

  /** The intermediate byte and the final one. */
  get ending(): string {
    return String.fromCharCode(this.intermediate, this.final);
  }

  /** The parameters, each as a number. */
  get numbers(): string {
    return Array.from({ length: this.length }, (_, index) => this.value(index)).join(";");
  }

  /** A parameter, or 0 if it was omitted. */
  value(index: number): number {
    return index < this.length && this.values[index] > 0 ? this.values[index] : 0;
  }

  /** A parameter for which 0 and none both mean 1. */
  count(index = 0): number {
    return this.value(index) || 1;
  }

  addIntermediate(byte: number): void {
    if (this.intermediate !== 0) this.malformed = true;
    this.intermediate = byte;
  }

  /** Reads the parameter bytes from `from` on, and returns the index of the first byte that is none. */
  readParameters(bytes: Uint8Array, from: number): number {
    const { values } = this;
    const { length } = bytes;
    let value = values[this.#slot];
    let at = from;
    // Most parameters have one digit or two. Arithmetic tells which, since a branch would often be guessed wrong.
    while (value === OMITTED && at + 2 < length) {
      const first = bytes[at] - 0x30;
      const second = bytes[at + 1] - 0x30;
      if (first >>> 0 >= 10) break;
      const hasTwo = ((second - 10) & ~second) >>> 31;
      value = first + ((9 * first + second) & -hasTwo);
      at += 1 + hasTwo;
      if (bytes[at] !== SEMICOLON) break;
      values[this.#slot] = value;
      value = OMITTED;
      this.#startParameter(bytes[at++]);
    }
    for (; at < length; at++) {
      const digit = bytes[at] - 0x30;
      if (digit >>> 0 >= 0x10) break;
      if (digit < 10) {
        value = Math.min(LARGEST_VALUE, Math.max(value, 0) * 10 + digit);
      } else if (digit === SEMICOLON - 0x30 || digit === COLON - 0x30) {
        values[this.#slot] = value;
        value = OMITTED;
        this.#startParameter(digit + 0x30);
      } else {
        this.#addPrefix(digit + 0x30, value);
      }
    }
    if (this.intermediate !== 0 && at > from) this.malformed = true;
    values[this.#slot] = value;
    return at;
  }

  #startParameter(separator: number): void {
    if (this.#slot < MOST_PARAMETERS) this.#slot++;
    if (this.length < MOST_PARAMETERS) this.length++;
    this.prefixes[this.#slot] = separator === COLON ? COLON : 0;
    if (separator === COLON) this.hasColon = true;
  }

  #addPrefix(byte: number, valueSoFar: number): void {
    if (valueSoFar !== OMITTED || this.prefixes[this.#slot] !== 0) this.malformed = true;
    this.prefixes[this.#slot] = byte;
    this.isPrivate = true;
  }
}

export const Prefix = { none: 0, colon: COLON, equals: 0x3d, greater: 0x3e, question: 0x3f } as const;
