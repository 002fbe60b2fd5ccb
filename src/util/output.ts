import { copyAscii, copyBlocks, SLACK, viewOf } from "./ascii.js";

const encoder = new TextEncoder();
const WORD = 4;
const ZERO = 0x30;
const [BILLION, BILLION_DIGITS] = [1e9, 9];

/** A byte string, and its bytes four to a word. */
export class PreparedBytes {
  readonly length: number;
  readonly words: number[] = [];

  constructor(readonly text: string) {
    this.length = text.length;
    for (let at = 0; at < text.length; at++)
      this.words[Math.floor(at / WORD)] |= (text.charCodeAt(at) & 0xff) << (8 * (at % WORD));
  }
}

/** A reused buffer of bytes on their way out. Hot loops call `reserve` once and then write `bytes` directly. */
export class Output {
  #capacity = 4096;
  bytes = new Uint8Array(this.#capacity);
  length = 0;
  view = viewOf(this.bytes);

  reserve(count: number): Uint8Array {
    if (this.length + count > this.#capacity) this.#grow(count);
    return this.bytes;
  }

  #grow(count: number): void {
    this.#capacity = Math.max(this.#capacity * 2, this.length + count);
    const grown = new Uint8Array(this.#capacity);
    grown.set(this.bytes.subarray(0, this.length));
    this.bytes = grown;
    this.view = viewOf(grown);
  }

  byte(byte: number): void {
    this.reserve(1)[this.length++] = byte;
  }

  repeat(byte: number, count: number): void {
    this.reserve(count + WORD);
    const end = this.length + count;
    const word = Math.imul(byte, 0x01010101);
    for (let at = this.length; at < end; at += WORD) this.view.setInt32(at, word, true);
    this.length = end;
  }

  /** Appends a byte string that is sent again and again. */
  prepared({ words, length }: PreparedBytes): void {
    this.reserve(length + WORD);
    const { view, length: start } = this;
    for (let at = 0; at < words.length; at++) view.setInt32(start + WORD * at, words[at], true);
    this.length = start + length;
  }

  /** Appends bytes for as long as they are printable ASCII, `most` at most, and returns how many. */
  ascii(source: DataView, from: number, most: number): number {
    this.reserve(most + SLACK);
    const count = copyAscii(source, from, most, this.view, this.length);
    this.length += count;
    return count;
  }

  /** Appends bytes of a row that are known to be printable ASCII. */
  allAscii(source: DataView, from: number, count: number): void {
    this.reserve(count + SLACK);
    copyBlocks(source, from, count, this.view, this.length);
    this.length += count;
  }

  /** Appends a byte string. */
  raw(text: string): void {
    const bytes = this.reserve(text.length);
    let length = this.length;
    for (let at = 0; at < text.length; at++) bytes[length++] = text.charCodeAt(at);
    this.length = length;
  }

  /** Appends a whole number in decimal. Where it has fewer digits than `width`, `padding` comes before it. */
  decimal(value: number, width = 0, padding = ZERO): void {
    // Division is far faster within 32 bits.
    if (value < BILLION) {
      this.#smallDecimal(value, width, padding);
      return;
    }
    this.decimal(Math.floor(value / BILLION), width - BILLION_DIGITS, padding);
    this.#smallDecimal(value % BILLION, BILLION_DIGITS, ZERO);
  }

  #smallDecimal(value: number, width: number, padding: number): void {
    let digits = 1;
    for (let rest = value | 0; rest >= 10; rest = (rest / 10) | 0) digits++;
    this.repeat(padding, Math.max(width, digits));
    const { bytes, length } = this;
    for (let at = 1, rest = value | 0; at <= digits; at++) {
      const tens = (rest / 10) | 0;
      bytes[length - at] = ZERO + rest - 10 * tens;
      rest = tens;
    }
  }

  append(bytes: ArrayLike<number>): void {
    this.reserve(bytes.length).set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Appends text as UTF-8. */
  text(text: string): void {
    const bytes = this.reserve(text.length * 3);
    this.length += encoder.encodeInto(text, bytes.subarray(this.length)).written;
  }

  /** Appends one code point as UTF-8. */
  codePoint(code: number): void {
    const bytes = this.reserve(4);
    if (code < 0x80) {
      bytes[this.length++] = code;
      return;
    }
    const trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes[this.length++] = (0xff80 >> trailing) | (code >> (6 * trailing));
    for (let shift = 6 * (trailing - 1); shift >= 0; shift -= 6) bytes[this.length++] = 0x80 | ((code >> shift) & 0x3f);
  }

  /** Hands over what was written. The view is only good until the next write. */
  take(): Uint8Array {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }
}
