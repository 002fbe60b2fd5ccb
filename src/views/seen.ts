// A cell as the eye gets it: in the machine's palette, with inverse applied.
import { Attr, DEFAULT_COLOUR, type Rgb, RULED_ATTRS } from "../ir/pen.js";
import { isBlankGlyph } from "../screen/glyphs.js";
import type { Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";

export const seenInk = (screen: Screen, row: Row, col: number): Rgb =>
  row.attrs(col) & Attr.inverse ? screen.paperRgb(row.paper(col)) : screen.inkRgb(row.ink(col));

export const seenPaper = (screen: Screen, row: Row, col: number): Rgb =>
  row.attrs(col) & Attr.inverse ? screen.inkRgb(row.ink(col)) : screen.paperRgb(row.paper(col));

export const seenAttrs = (row: Row, col: number): number => row.attrs(col) & ~Attr.inverse;

export const hasColouredPaper = (screen: Screen, row: Row, col: number): boolean =>
  seenPaper(screen, row, col) !== screen.paperRgb(DEFAULT_COLOUR);

/** Whether a cell shows anything but the screen's normal paper. */
const isMarked = (screen: Screen, row: Row, col: number): boolean =>
  !isBlankGlyph(row.glyph(col)) || (row.attrs(col) & RULED_ATTRS) !== 0 || hasColouredPaper(screen, row, col);

/** The column after the last marked cell before `limit`. */
export function markedEnd(screen: Screen, row: Row, limit = screen.cols): number {
  if (row.length < limit && isMarked(screen, row, row.length)) return limit;
  let end = Math.min(row.length, limit);
  while (end > 0 && !isMarked(screen, row, end - 1)) end--;
  return end;
}
