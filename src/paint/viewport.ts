// Decides where the source's rows and columns go on the target. These functions change nothing, and send nothing.
import { WIDE_TAIL } from "../ir/sink.js";
import type { Row } from "../screen/row.js";

export type Fit = "wrap" | "crop";

/** The cells of a source's row, from `start` to just before `end`, that go on one row of the target. */
export interface Slice {
  readonly start: number;
  readonly end: number;
  /** How many of the target's columns are the source's there. It is one more than the cells if a wide glyph did not fit. */
  readonly width: number;
}

/** All of a row that fits from column `start` on. */
export function sliceFrom(start: number, sourceCols: number, targetCols: number): Slice {
  const width = Math.min(targetCols, sourceCols - start);
  return { start, end: start + width, width };
}

/** Cuts a row into as many slices as its text and the cursor need. A wide glyph goes whole into the later one. */
export function foldRow(row: Row, cursorCol: number, sourceCols: number, targetCols: number): Slice[] {
  const needed = Math.max(row.textEnd(), cursorCol + 1);
  const slices: Slice[] = [];
  for (let start = 0; start < needed; start = slices[slices.length - 1].end) {
    const slice = sliceFrom(start, sourceCols, targetCols);
    const cutsGlyph = slice.width > 1 && row.glyph(slice.end) === WIDE_TAIL;
    slices.push(cutsGlyph ? { ...slice, end: slice.end - 1 } : slice);
  }
  return slices;
}

/** The slices of each row of the source, and how many rows of the target come before it. The last offset is the height. */
export interface Layout {
  readonly slices: readonly (readonly Slice[])[];
  readonly offsets: readonly number[];
}

export function layoutOf(slices: readonly Slice[][]): Layout {
  const offsets = [0];
  for (const { length } of slices) offsets.push(offsets[offsets.length - 1] + length);
  return { slices, offsets };
}

/** The first column to show when cropping. It stays at `left` for as long as the cursor is in view. */
export function panToCursor(left: number, cursorCol: number, sourceCols: number, targetCols: number): number {
  if (cursorCol >= left && cursorCol < left + targetCols) return left;
  return cursorCol < targetCols ? 0 : Math.min(sourceCols - targetCols, cursorCol - (targetCols >> 1));
}

/** The source's screen, measured in rows of the target. */
interface SourceShape {
  /** The target's row that has held its first row so far. */
  readonly origin: number;
  readonly height: number;
  /** Down to the last row that shows anything. */
  readonly contentHeight: number;
  /** How many rows are above the cursor's. */
  readonly cursorOffset: number;
  readonly cursorX: number;
  /** It has scrolled, so even its blank rows need their place, or the screen would stand too low. */
  readonly scrolled: boolean;
  /** A row that has to be shown has changed where the target can no longer reach it. */
  readonly outOfReach: boolean;
  /** The cursor may stay out of view for now. */
  readonly cursorCanWait: boolean;
}

/** The rows that the target shows. */
interface TargetShape {
  readonly top: number;
  readonly rows: number;
  readonly canGoUp: boolean;
  /** The highest row at which the screen can be drawn again. */
  readonly restartRow: number;
}

/** Where a paint puts the screen, and where the cursor belongs. */
export interface Placement {
  /** The target's row for the source's first. It is above the target's top if the first rows are out of view. */
  readonly origin: number;
  /** The screen is drawn again from there. */
  readonly restarted: boolean;
  readonly cursorY: number;
  readonly cursorX: number;
  /** The row after the last that shows anything. */
  readonly contentEnd: number;
  /** The target has to scroll until it has this row, and no further. */
  readonly lastY: number;
}

/** Places the rows around the cursor, or with `whole` all of them, even if the first then scroll away. */
export function placeRows(source: SourceShape, target: TargetShape, whole: boolean): Placement {
  const { cursorOffset, cursorX, contentHeight } = source;
  const restarted = source.outOfReach || (!whole && !source.cursorCanWait && source.origin + cursorOffset < target.top);
  const skipped = whole || !target.canGoUp ? 0 : Math.max(0, cursorOffset - target.rows + 1);
  const origin = restarted ? target.restartRow - skipped : source.origin;
  // A teletype has to scroll the old screen out.
  const leastHeight = restarted && !target.canGoUp ? target.rows : 0;
  const height = Math.max(cursorOffset + 1, contentHeight, leastHeight, source.scrolled ? source.height : 0);
  const cursorY = origin + cursorOffset;
  const lastInView = Math.max(cursorY, Math.max(target.top, origin) + target.rows - 1);
  const lastY = whole ? origin + height - 1 : Math.min(origin + height - 1, lastInView);
  return { origin, restarted, cursorY, cursorX, contentEnd: origin + contentHeight, lastY };
}
