// A cell as the eye gets it: in the machine's palette, with inverse applied.
import { Attr, DEFAULT_COLOUR, type Rgb, RULED_ATTRS } from "../ir/pen.js";
import { isBlankGlyph } from "../screen/glyphs.js";
import { PenRun } from "../screen/pen-runs.js";
import type { Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";

const run = new PenRun();

export const inkOfRun = (screen: Screen, { ink, paper, attrs }: PenRun): Rgb =>
  attrs & Attr.inverse ? screen.paperRgb(paper) : screen.inkRgb(ink);

export const paperOfRun = (screen: Screen, { ink, paper, attrs }: PenRun): Rgb =>
  attrs & Attr.inverse ? screen.inkRgb(ink) : screen.paperRgb(paper);

export const seenInk = (screen: Screen, row: Row, col: number): Rgb => inkOfRun(screen, row.runAt(col, run));

export const seenPaper = (screen: Screen, row: Row, col: number): Rgb => paperOfRun(screen, row.runAt(col, run));

export const seenAttrs = (row: Row, col: number): number => row.attrs(col) & ~Attr.inverse;

export const hasColouredPaper = (screen: Screen, row: Row, col: number): boolean =>
  seenPaper(screen, row, col) !== screen.paperRgb(DEFAULT_COLOUR);

/** Whether a cell shows anything but the screen's normal paper. */
const isMarked = (screen: Screen, row: Row, col: number): boolean =>
  !isBlankGlyph(row.glyph(col)) || (row.attrs(col) & RULED_ATTRS) !== 0 || hasColouredPaper(screen, row, col);

/** The column after the last marked cell before `limit`. */
export function markedEnd(screen: Screen, row: Row, limit = screen.cols): number {
  const hasColouredRest = row.fill !== DEFAULT_COLOUR && screen.paperRgb(row.fill) !== screen.paperRgb(DEFAULT_COLOUR);
  if (row.length < limit && hasColouredRest) return limit;
  let end = Math.min(row.length, limit);
  while (end > 0 && !isMarked(screen, row, end - 1)) end--;
  return end;
}
