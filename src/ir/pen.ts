/** `DEFAULT_COLOUR`, a palette entry or RGB, packed so that a pen is three small integers. */
export type Colour = number;
/** 0xRRGGBB. */
export type Rgb = number;

/** The screen's normal ink when it is used as an ink, and its normal paper when it is used as a paper. */
export const DEFAULT_COLOUR: Colour = 0;
const PALETTE_TAG = 0x1000000;
const RGB_TAG = 0x2000000;

export const paletteColour = (index: number): Colour => PALETTE_TAG | index;
export const rgbColour = (rgb: Rgb): Colour => RGB_TAG | rgb;
export const isPaletteColour = (colour: Colour): boolean => (colour & PALETTE_TAG) !== 0;
/** The index of a palette colour, or the value of an RGB one. */
export const colourValue = (colour: Colour): number => colour & 0xffffff;

export const halfway = (one: Rgb, other: Rgb): Rgb => ((one & 0xfefefe) >> 1) + ((other & 0xfefefe) >> 1);

export const hexColour = (rgb: Rgb): string => `#${rgb.toString(16).padStart(6, "0")}`;

/** In a target's pen, the colours are the device's own numbers. */
export interface Pen {
  readonly ink: Colour;
  readonly paper: Colour;
  readonly attrs: number;
}

/** The bits of a pen's `attrs`. They are defined only here, and there is room for 14. */
export const Attr = {
  bold: 1,
  faint: 2,
  italic: 4,
  underline: 8,
  blink: 16,
  inverse: 32,
  conceal: 64,
  strike: 128,
  overline: 256,
  /** A mosaic has gaps between its blocks. */
  separated: 512,
  // An enlarged glyph stands in each of its cells, and these say which part of it a cell shows.
  "double-top": 1024,
  "double-bottom": 2048,
  "double-left": 4096,
  "double-right": 8192,
} as const;

export type AttrName = keyof typeof Attr;
export const ATTR_NAMES = Object.keys(Attr) as AttrName[];
export const ALL_ATTRS = (1 << ATTR_NAMES.length) - 1;
/** The attributes that SGR 1 to 9 turn on. */
export const STYLE_ATTRS = 0xff;
/** The attributes that a terminal can show. */
export const DEVICE_ATTRS = STYLE_ATTRS | Attr.overline;
export const PART_ATTRS = Attr["double-top"] | Attr["double-bottom"] | Attr["double-left"] | Attr["double-right"];
/** A target with no enlarged glyphs shows each in its top left cell, and has blanks in the cells with these. */
export const LATER_PARTS = Attr["double-bottom"] | Attr["double-right"];
/** The attributes that can be seen on a cell with no glyph. */
export const RULED_ATTRS = Attr.underline | Attr.strike | Attr.overline;

export const attrNames = (attrs: number): AttrName[] => ATTR_NAMES.filter((name) => attrs & Attr[name]);
export const attrBits = (names: readonly AttrName[]): number => names.reduce((bits, name) => bits | Attr[name], 0);
