// The kinds of glyph that a cell can hold.

/** The glyph of a cell that was erased or never written. Unlike a space, it is not part of the text. */
export const VACANT = 0;
export const SPACE = 0x20;
const NO_BREAK_SPACE = 0xa0;

export const isBlankGlyph = (glyph: number): boolean => glyph === VACANT || glyph === SPACE || glyph === NO_BREAK_SPACE;

/** Blocks, shades and mosaics, which are looked at rather than read. */
export const isBlockGlyph = (glyph: number): boolean =>
  (glyph >= 0x2580 && glyph <= 0x259f) || (glyph >= 0x1fb00 && glyph <= 0x1fb9f);
