import type { Rgb } from "./pen.js";

/**
 * The default fonts of a picture:
 * - `thin` and `thick` are 8 by 16, with strokes of one pixel and of two.
 * - `workbench` and `square` are 8 by 8, in the manner of an Amiga and of an 8-bit home computer.
 * - `small` is 6 by 8.
 */
export const TYPEFACE_NAMES = ["thin", "thick", "workbench", "square", "small"] as const;
export type TypefaceName = (typeof TYPEFACE_NAMES)[number];

/** How a machine's screen looks in pixels. */
export interface Display {
  readonly typeface: TypefaceName;
  /** The size of a cell as it appears on the monitor, in square pixels. For a width of 9, see `SPACED_CELL_WIDTH`. */
  readonly cellWidth: number;
  readonly cellHeight: number;
  /**
   * How many rows of pixels its glyphs have. With this, a cell has exactly the height above, and some rows are repeated
   * to fill that. Without it, the glyphs are the typeface's, and the cell is a whole multiple of them.
   */
  readonly glyphHeight?: number;
  /** A screen with fewer columns than this has wider cells, so that it keeps the same width. */
  readonly fullCols?: number;
  /** A screen with fewer rows than this has more lines in each cell, so that it keeps about the same height. */
  readonly fullRows?: number;
  /** The border's colour. The default is the colour of the paper. */
  readonly border?: Rgb;
  /** The second colour that each palette entry flashes with at the start. A steady entry has its own colour here. */
  readonly flashes?: readonly Rgb[];
  /** How many milliseconds each half of a blink or a flash lasts. The default is 500. */
  readonly blinkMs?: number;
  /** A blinking cell swaps its ink and its paper, where most machines hide its glyph. */
  readonly blinkSwaps?: boolean;
}

/**
 * A cell of this width does not stretch a font that is 8 pixels wide. Its last column is a gap between the glyphs. Lines
 * and blocks are drawn across the gap, but the three shades are not.
 */
export const SPACED_CELL_WIDTH = 9;

export const TERMINAL_DISPLAY: Display = { typeface: "thin", cellWidth: 8, cellHeight: 16 };
export const SQUARE_DISPLAY: Display = { typeface: "square", cellWidth: 8, cellHeight: 8 };
