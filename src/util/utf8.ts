export const REPLACEMENT = 0xfffd;
/** What `Utf8Decoder.push` returns in place of a code point. */
export const INCOMPLETE = -1;
/** This byte can start no character. */
export const INVALID = -2;
/** The bytes before this one were an unfinished character. This one has not been used. */
export const BROKEN_OFF = -3;

/** Decodes one byte at a time, and divides bad input as the WHATWG standard does. */
export class Utf8Decoder {
  /** How many more bytes the character needs. */
  needed = 0;
  private code = 0;
  private lowest = 0x80;
  private highest = 0xbf;

  push(byte: number): number {
    if (this.needed === 0) return this.#begin(byte);
    if (byte < this.lowest || byte > this.highest) {
      this.needed = 0;
      return BROKEN_OFF;
    }
    this.lowest = 0x80;
    this.highest = 0xbf;
    this.code = (this.code << 6) | (byte & 0x3f);
    return --this.needed === 0 ? this.code : INCOMPLETE;
  }

  #begin(byte: number): number {
    if (byte < 0x80) return byte;
    if (byte < 0xc2 || byte > 0xf4) return INVALID;
    this.needed = byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
    this.code = byte & (0x3f >> this.needed);
    // These limits rule out overlong forms, surrogates, and what lies past U+10FFFF.
    this.lowest = byte === 0xe0 ? 0xa0 : byte === 0xf0 ? 0x90 : 0x80;
    this.highest = byte === 0xed ? 0x9f : byte === 0xf4 ? 0x8f : 0xbf;
    return INCOMPLETE;
  }
}
