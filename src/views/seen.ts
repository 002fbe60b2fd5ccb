// A cell as the eye gets it: in the machine's palette, with inverse applied.
import { Attr, DEFAULT_COLOUR, type Rgb, RULED_ATTRS } from "../ir/pen.js";
import { isBlankGlyph } from "../screen/glyphs.js";
import { PenRun } from "../screen/pen-runs.js";
import type { Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";

const [run, otherRun] = [new PenRun(), new PenRun()];

export const inkOfRun = (screen: Screen, { ink, paper, attrs }: PenRun): Rgb =>
  attrs & Attr.inverse ? screen.paperRgb(paper) : screen.inkRgb(ink);

export const paperOfRun = (screen: Screen, { ink, paper, attrs }: PenRun): Rgb =>
  attrs & Attr.inverse ? screen.inkRgb(ink) : screen.paperRgb(paper);

/** Whether the cells of two rows in that column have the same colours and attributes, to the eye. */
export function haveSameStyle(screen: Screen, one: Row, other: Row, col: number): boolean {
  one.runAt(col, run);
  other.runAt(col, otherRun);
  const sameColours =
    inkOfRun(screen, run) === inkOfRun(screen, otherRun) && paperOfRun(screen, run) === paperOfRun(screen, otherRun);
  return sameColours && ((run.attrs ^ otherRun.attrs) & ~Attr.inverse) === 0;
}

export const hasColouredPaper = (screen: Screen, row: Row, col: number): boolean =>
  paperOfRun(screen, row.runAt(col, run)) !== screen.paperRgb(DEFAULT_COLOUR);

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
