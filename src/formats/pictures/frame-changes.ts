// What differs between two frames of an animation.
import type { Frame } from "./animation.js";
import { BLANK } from "./glyphs/tiles.js";
import { INK, PAPER, type PictureRow, RUN_WORDS, rowWidth } from "./picture.js";

/** The cells of a row from `from` to just before `to`. */
export interface Span {
  readonly index: number;
  readonly from: number;
  readonly to: number;
}

function changedSpans(index: number, row: PictureRow, half: number, old: PictureRow, oldHalf: number): Span[] {
  if (row === old && (half === oldHalf || !row.blinks)) return [];
  if (row.cellWidth !== old.cellWidth) return [{ index, from: 0, to: row.tiles.length }];
  const spans: { index: number; from: number; to: number }[] = [];
  for (let col = 0, run = 0, oldRun = 0; col < row.tiles.length; col++) {
    if (row.runs[run] === col) run += RUN_WORDS;
    if (old.runs[oldRun] === col) oldRun += RUN_WORDS;
    const isSame =
      row.tiles[col] === old.tiles[col] &&
      row.runs[run + PAPER + half] === old.runs[oldRun + PAPER + oldHalf] &&
      (row.tiles[col] === BLANK || row.runs[run + INK + half] === old.runs[oldRun + INK + oldHalf]);
    if (isSame) continue;
    const last = spans.at(-1);
    if (last?.to === col) last.to++;
    else spans.push({ index, from: col, to: col + 1 });
  }
  return spans;
}

export const borderOf = ({ picture, half }: Frame): number => picture.border[half === 0 ? 0 : 1];

/** The cells that have changed, or nothing if what lies around them has changed too. */
export function changesBetween(old: Frame, frame: Frame, hasBorder: boolean): Span[] | undefined {
  const [{ rows, paper }, oldRows] = [frame.picture, old.picture.rows];
  if (rows.length !== oldRows.length || rowWidth(rows[0]) !== rowWidth(oldRows[0])) return undefined;
  if (paper !== old.picture.paper || (hasBorder && borderOf(frame) !== borderOf(old))) return undefined;
  return rows.flatMap((row, index) => changedSpans(index, row, frame.half, oldRows[index], old.half));
}
