import { type DiffRow, isChange } from "./excerpt.js";
import type { Counted } from "./masks.js";
import { cellsToCompare, type Rules } from "./rules.js";
import type { SeenLine } from "./seen-line.js";

/** Cells that hold the same text in another style. `from` and `to` are indexes in the second line. */
interface Restyling {
  readonly from: number;
  to: number;
  readonly styles: readonly [string, string];
}

/** How one line differs from the line that took its place. */
interface LineChange {
  /** For each line, the indexes of its cells that differ. */
  readonly cells: readonly [number[], number[]];
  readonly restylings: Restyling[];
}

export function compareLines(lines: readonly [SeenLine, SeenLine], rules: Rules): LineChange {
  const looks = [rules.lookOf(lines[0]), rules.lookOf(lines[1])] as const;
  const [counted, sameCell] = [cellsToCompare(...looks), rules.sameCellIn(...looks)];
  const change: LineChange = { cells: [[], []], restylings: [] };
  const cellAt = (side: number, at: number): Counted => {
    const cells = counted[side];
    const index = (cells.at(-1)?.index ?? -1) + 1 + at - cells.length;
    return cells[at] ?? { index, start: 0, end: 0, text: " ", style: looks[side].rest };
  };
  // The equal cells at both ends are set aside first, since text after an insertion or a deletion has only moved.
  let tail = 0;
  const [lengthA, lengthB] = counted.map(({ length }) => length);
  let head = 0;
  while (head < Math.min(lengthA, lengthB) && sameCell(counted[0][head], counted[1][head])) head++;
  while (
    head + tail < Math.min(lengthA, lengthB) &&
    sameCell(counted[0][lengthA - 1 - tail], counted[1][lengthB - 1 - tail])
  )
    tail++;

  for (let at = head; at < Math.max(lengthA, lengthB) - tail; at++) {
    const [one, other] = [cellAt(0, at), cellAt(1, at)];
    const present = [tail === 0 || at < lengthA - tail, tail === 0 || at < lengthB - tail];
    if (present[0] && present[1] && sameCell(one, other)) continue;
    if (present[0] || at === head) change.cells[0].push(one.index);
    if (present[1] || at === head) change.cells[1].push(other.index);
    if (present[0] && present[1] && one.text === other.text)
      addRestyling(change.restylings, other.index, [one.style, other.style]);
  }
  return change;
}

function addRestyling(restylings: Restyling[], index: number, styles: [string, string]): void {
  const last = restylings.at(-1);
  // A blank between two words has no ink to change, and should not split them.
  if (last && index - last.to <= 2 && String(last.styles) === String(styles)) last.to = index;
  else restylings.push({ from: index, to: index, styles });
}

/** A row of a side-by-side view: the same line twice, or a line and the one that took its place. */
export interface Pair {
  readonly rows: readonly [DiffRow<SeenLine> | undefined, DiffRow<SeenLine> | undefined];
  readonly lines: readonly [SeenLine | undefined, SeenLine | undefined];
  readonly changed: boolean;
  readonly change?: LineChange;
}

/** Only lines of one kind are paired. If the next two differ in kind, the one with the higher number gets a row to itself. */
const kindOf = (line: SeenLine | undefined): number =>
  !line ? 0 : line.isRemark ? 3 : line.note === undefined ? 1 : 2;

/** Pairs each line that was removed with the next line of the same kind that was added. */
export function pairRows(rows: readonly DiffRow<SeenLine>[], rules: Rules): Pair[] {
  const pairs: Pair[] = [];
  for (let at = 0, end = 1; at < rows.length; at = end++) {
    const changed = isChange(rows[at]);
    while (changed && end < rows.length && isChange(rows[end])) end++;
    const sides = [0, 1].map((side) => rows.slice(at, end).filter(({ lines }) => lines[side] !== undefined));
    while (sides[0].length + sides[1].length > 0) {
      const kinds = sides.map(([row], side) => kindOf(row?.lines[side]));
      const [first, second] = sides.map((left, side) =>
        !changed || kinds[side] >= kinds[1 - side] ? left.shift() : undefined,
      );
      const [one, other] = [first?.lines[0], second?.lines[1]];
      const change = changed && one && other && !one.isRemark ? compareLines([one, other], rules) : undefined;
      pairs.push({ rows: [first, second], lines: [one, other], changed, ...(change && { change }) });
    }
  }
  return pairs;
}
