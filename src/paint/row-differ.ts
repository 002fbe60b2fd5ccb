// Compares what a row of the target shows with what it should. It changes nothing.
import { WIDE_TAIL } from "../ir/sink.js";
import { isBlankGlyph, VACANT } from "../screen/glyphs.js";
import { PenRun } from "../screen/pen-runs.js";
import type { Row } from "../screen/row.js";
import { blankColourOf, NOT_BLANK, samePen, type TargetPen } from "./target-pen.js";
import { type WantedRow, wantedGlyph, wantedPen } from "./wanted-row.js";

/** Cells of one pen, from `from` to just before `to`, that have to be written or made blank. */
export interface Change {
  readonly kind: "text" | "blank";
  readonly from: number;
  readonly to: number;
  readonly pen: TargetPen;
  /** Every cell from `to` on is wanted blank in this pen too, so an erase may go that far. */
  readonly mayEraseRest: boolean;
}

const run = new PenRun();

function isBlankIn(shown: Row, x: number, { blankColour }: TargetPen): boolean {
  return (
    blankColour !== NOT_BLANK && isBlankGlyph(shown.glyph(x)) && blankColourOf(shown.runAt(x, run)) === blankColour
  );
}

function showsCell(shown: Row, x: number, glyph: number, pen: TargetPen): boolean {
  if (glyph === shown.glyph(x) && samePen(shown.runAt(x, run), pen)) return true;
  return isBlankGlyph(glyph) && isBlankIn(shown, x, pen) && shown.attrs(x) === pen.attrs;
}

/** A space past what was drawn is written all the same, so that plain text comes out as itself. */
const needsWriting = (shown: Row, { glyphs, pens }: WantedRow, x: number): boolean =>
  x >= shown.length || !showsCell(shown, x, glyphs[x], pens[x]);

/** The column after the cells from `from` on that already look like spaces in `pen`, or `to`. */
function skipBlanks(shown: Row, from: number, to: number, pen: TargetPen): number {
  let x = from;
  while (x < to && isBlankIn(shown, x, pen)) x = x < shown.length ? x + 1 : to;
  return x;
}

function addBlanking(
  changes: Change[],
  shown: Row,
  from: number,
  to: number,
  pen: TargetPen,
  mayEraseRest: boolean,
): void {
  let end = shown.fill === pen.blankColour ? Math.min(to, shown.length) : to;
  const first = skipBlanks(shown, from, end, pen);
  while (end > first && isBlankIn(shown, end - 1, pen)) end--;
  if (first < end) changes.push({ kind: "blank", from: first, to: end, pen, mayEraseRest });
}

/** The changes from column `start` on, from left to right. None covers only half of a wide glyph that is wanted. */
export function findChanges(shown: Row, wanted: WantedRow, start: number): Change[] {
  const { glyphs, pens, length, width, fill, cols, background } = wanted;
  const changes: Change[] = [];
  for (let from = start, to = start + 1; from < length; from = to++) {
    const pen = pens[from];
    if (glyphs[from] === VACANT) {
      while (to < length && samePen(pens[to], pen) && glyphs[to] === VACANT) to++;
      addBlanking(changes, shown, from, to, pen, to === cols);
    } else if (needsWriting(shown, wanted, from)) {
      for (; to < length && samePen(pens[to], pen) && glyphs[to] !== VACANT; to++)
        if (glyphs[to] !== WIDE_TAIL && !needsWriting(shown, wanted, to)) break;
      changes.push({ kind: "text", from, to, pen, mayEraseRest: false });
    }
  }
  const fillEnd = fill.blankColour === background.paper ? cols : width;
  addBlanking(changes, shown, length, fillEnd, fill, fillEnd === cols);
  addBlanking(changes, shown, fillEnd, cols, background, true);
  return changes;
}

/** The changes that draw the cells from `start` to just before `end`, whatever they show now. */
export function redrawChanges(wanted: WantedRow, start: number, end: number): Change[] {
  const changes: Change[] = [];
  const isVacant = (x: number): boolean => wantedGlyph(wanted, x) === VACANT;
  for (let from = start, to = start + 1; from < end; from = to++) {
    const pen = wantedPen(wanted, from);
    while (to < end && samePen(wantedPen(wanted, to), pen) && isVacant(to) === isVacant(from)) to++;
    changes.push({ kind: isVacant(from) ? "blank" : "text", from, to, pen, mayEraseRest: false });
  }
  return changes;
}

/** Whether a person could see no difference in the cells that are the source's. */
export function looksSame(shown: Row, wanted: WantedRow): boolean {
  for (let x = 0; x < wanted.width; x++) {
    const [glyph, pen] = [wantedGlyph(wanted, x), wantedPen(wanted, x)];
    if (!showsCell(shown, x, glyph, pen) && !(isBlankGlyph(glyph) && isBlankIn(shown, x, pen))) return false;
  }
  return true;
}
