// A "look" is a videotex cell as it is seen, in one integer. The code point is in the high bits, above the colours and
// attributes.
import type { Display } from "../../ir/display.js";
import { Attr, paletteColour, type Rgb } from "../../ir/pen.js";
import { SPACE } from "../../screen/glyphs.js";

export const COLOUR_NAMES = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
export const [BLACK, BLUE, WHITE] = [0, 4, 7];

/** Colour n has a bit for each of red, green and blue. */
export const COLOURS: readonly Rgb[] = COLOUR_NAMES.map(
  (_, n) => (n & 1 ? 0xff0000 : 0) | (n & 2 ? 0xff00 : 0) | (n & 4 ? 0xff : 0),
);

/** A cell has ten lines of pixels, and the screen is about 4:3. */
const DISPLAY: Display = { typeface: "square", cellWidth: 16, cellHeight: 20, glyphHeight: 10 };

/** All of a page's `Setup` but its size. */
export const PAGE_SETUP = {
  ink: paletteColour(WHITE),
  paper: paletteColour(BLACK),
  palette: COLOURS,
  hidesCursor: true,
  display: DISPLAY,
};

export const INK = 7;
export const PAPER = 7 << 3;
export const UNDERLINE = Attr.underline << 3;
export const BLINK = Attr.blink << 3;
export const INVERSE = Attr.inverse << 3;
export const CONCEAL = Attr.conceal << 3;
export const SEPARATED = Attr.separated << 1;
export const TOP = Attr["double-top"] << 1;
export const BOTTOM = Attr["double-bottom"] << 1;
export const LEFT = Attr["double-left"] << 1;
export const RIGHT = Attr["double-right"] << 1;
export const PARTS = TOP | BOTTOM | LEFT | RIGHT;

const STYLES = UNDERLINE | BLINK | INVERSE | CONCEAL;
const SHAPES = SEPARATED | PARTS;
export const GLYPH_SHIFT = 15;
/** A mask for all of a look but its glyph. */
export const PEN = (1 << GLYPH_SHIFT) - 1;

export const withGlyph = (glyph: number, pen: number): number => (glyph << GLYPH_SHIFT) | pen;
export const glyphOf = (look: number): number => look >>> GLYPH_SHIFT;
export const paperOf = (look: number): number => (look & PAPER) >> 3;
export const seenInk = (look: number): number => (look & INVERSE ? paperOf(look) : look & INK);
export const seenPaper = (look: number): number => (look & INVERSE ? look & INK : paperOf(look));
export const onPaper = (colour: number): number => colour << 3;
export const attrsOf = (look: number): number => ((look & STYLES) >> 3) | ((look & SHAPES) >> 1);
export const penOf = (ink: number, paper: number, attrs: number): number =>
  ink | onPaper(paper) | ((attrs << 3) & STYLES) | ((attrs << 1) & SHAPES);
export const isBlank = (look: number): boolean => glyphOf(look) <= SPACE;
export const isHidden = (look: number): boolean => (look & CONCEAL) !== 0 || (look & INK) === paperOf(look);

export const FULL = 63;
const OLDER_BLOCKS: Readonly<Record<number, number>> = { 0: SPACE, 21: 0x258c, 42: 0x2590, [FULL]: 0x2588 };

/** The code point of each pattern of six blocks, which has a bit for each in reading order. */
export const MOSAICS = Int32Array.from(
  { length: FULL + 1 },
  (_, pattern) => OLDER_BLOCKS[pattern] ?? 0x1fb00 + pattern - 1 - Math.floor(pattern / 21),
);

const PATTERNS = new Map([...MOSAICS].map((glyph, pattern) => [glyph, pattern]));

/** The pattern of a code point, if it is a mosaic or a space. */
export const patternOf = (glyph: number): number | undefined => PATTERNS.get(glyph);

/** A mosaic's code has the sixth block in bit 6, since bit 5 keeps it clear of the controls. */
export const patternIn = (code: number): number => (code & 0x1f) | ((code & 0x40) >> 1);
export const codeOf = (pattern: number): number => 0x20 | (pattern & 0x1f) | ((pattern & 0x20) << 1);

/** The mosaics with their bytes, for a device's `glyphs`. */
export const mosaicBytes = (bias = 0): [number, string][] =>
  [...MOSAICS].map((glyph, pattern): [number, string] => [glyph, String.fromCharCode(bias + codeOf(pattern))]).slice(1);
