// Small operations on bits that several machines need.

export const countBits = (bits: number): number => (bits === 0 ? 0 : 1 + countBits(bits & (bits - 1)));

/** Clears bit 7 of each byte in a byte string. */
export const withoutTopBits = (text: string): string =>
  text.replace(/[\x80-\xff]/g, (char) => String.fromCharCode(char.charCodeAt(0) & 0x7f));
