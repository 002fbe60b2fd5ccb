// A cell as the eye gets it: in the machine's palette, with inverse applied.
import {
  Attr,
  type Colour,
  colourValue,
  DEFAULT_COLOUR,
  isPaletteColour,
  type Pen,
  type Rgb,
  RULED_ATTRS,
} from "../ir/pen.js";
import { isBlankGlyph } from "../screen/glyphs.js";
import { PenRun } from "../screen/pen-runs.js";
import type { Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";

const [run, otherRun] = [new PenRun(), new PenRun()];

const DARK_COLOURS = 8;

/** On a terminal, bold also brightens one of the eight dark colours. */
export const isBrightened = ({ setup }: Screen, ink: Colour, attrs: number): boolean =>
  (attrs & Attr.bold) !== 0 && setup.themed === true && isPaletteColour(ink) && colourValue(ink) < DARK_COLOURS;

/** The ink for an output whose colours are fixed, where no terminal will brighten it. It never becomes its paper's. */
export function fixedInk(screen: Screen, { ink, paper, attrs }: Pen): Colour {
  if (!isBrightened(screen, ink, attrs) || screen.colours.length < 2 * DARK_COLOURS) return ink;
  return screen.inkRgb(ink + DARK_COLOURS) === screen.paperRgb(paper) ? ink : ink + DARK_COLOURS;
}

/** `flashed` asks for the colour in the other half of a flash. */
export const inkOfRun = (screen: Screen, { ink, paper, attrs }: PenRun, flashed = false): Rgb =>
  attrs & Attr.inverse ? screen.paperRgb(paper, flashed) : screen.inkRgb(ink, flashed);

export const paperOfRun = (screen: Screen, { ink, paper, attrs }: PenRun, flashed = false): Rgb =>
  attrs & Attr.inverse ? screen.inkRgb(ink, flashed) : screen.paperRgb(paper, flashed);

/** Whether the cells of two rows in that column have the same colours and attributes, to the eye. */
export function haveSameStyle(screen: Screen, one: Row, other: Row, col: number, flashed = false): boolean {
  one.runAt(col, run);
  other.runAt(col, otherRun);
  const sameColours =
    inkOfRun(screen, run, flashed) === inkOfRun(screen, otherRun, flashed) &&
    paperOfRun(screen, run, flashed) === paperOfRun(screen, otherRun, flashed);
  return sameColours && ((run.attrs ^ otherRun.attrs) & ~Attr.inverse) === 0;
}

/** Whether the cells of two rows in that column have the same paper and rules, which is all that a blank shows. */
export const haveSameGround = (screen: Screen, one: Row, other: Row, col: number): boolean =>
  paperOfRun(screen, one.runAt(col, run)) === paperOfRun(screen, other.runAt(col, otherRun)) &&
  ((run.attrs ^ otherRun.attrs) & RULED_ATTRS) === 0;

/** Whether a paper is the screen's normal one. `withFlash` asks that it is so in both halves of a flash. */
const isNormalPaper = (screen: Screen, pen: PenRun, withFlash: boolean): boolean =>
  paperOfRun(screen, pen) === screen.paperRgb(DEFAULT_COLOUR) &&
  (!withFlash || paperOfRun(screen, pen, true) === screen.paperRgb(DEFAULT_COLOUR, true));

export const hasColouredPaper = (screen: Screen, row: Row, col: number): boolean =>
  !isNormalPaper(screen, row.runAt(col, run), false);

/** Whether a cell shows anything but the screen's normal paper. */
export const isMarked = (screen: Screen, row: Row, col: number, withFlash: boolean): boolean =>
  !isBlankGlyph(row.glyph(col)) ||
  (row.runAt(col, run).attrs & RULED_ATTRS) !== 0 ||
  !isNormalPaper(screen, run, withFlash);

/** The column after the last marked cell before `limit`. */
export function markedEnd(screen: Screen, row: Row, limit = screen.cols, withFlash = false): number {
  if (row.length < limit && row.fill !== DEFAULT_COLOUR && isMarked(screen, row, row.length, withFlash)) return limit;
  let end = Math.min(row.length, limit);
  while (end > 0 && !isMarked(screen, row, end - 1, withFlash)) end--;
  return end;
}
