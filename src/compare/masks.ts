import type { Masks } from "./mask-runner.js";
import { blankStyle, type Cell, inkless, NOT_ONE_CELL, type PackedLine, TEXT_MARK } from "./seen-line.js";

/** The text of a stretch that a mask hides. */
export const MASKED = "\0";

/** A cell that counts, or a masked stretch, with the index of its first cell and the columns that it takes. */
export interface Counted extends Cell {
  readonly index: number;
  readonly start: number;
  end: number;
}

const CELL_RANGE = /\n:(\d+)-(\d+)/g;

/**
 * Gives a packed line with each masked stretch as one cell, or `undefined` if that is not quick to make. Two lines that give
 * the same string look the same, so a log with a time in every line need not be unpacked.
 */
export function collapsed(line: PackedLine, masks: Masks): string | undefined {
  if (!line.startsWith(TEXT_MARK) || NOT_ONE_CELL.test(line)) return undefined;
  const stylesAt = line.indexOf("\n");
  const text = line.slice(TEXT_MARK.length, stylesAt < 0 ? undefined : stylesAt);
  const masked = masks.unitsIn(text);
  const stretches: [start: number, end: number][] = [];
  let [kept, from] = ["", 0];
  for (let start = masked.indexOf(1); start >= 0; start = masked.indexOf(1, from)) {
    kept += text.slice(from, start) + MASKED;
    for (from = start; masked[from] === 1; ) from++;
    stretches.push([start, from]);
  }
  kept += text.slice(from);
  if (stylesAt < 0) return kept;
  // A style may reach past the text, and a mask could match the blanks there.
  let isPadded = false;
  const place = (cell: number): number => {
    isPadded ||= cell > text.length;
    return stretches.reduce((left, [start, end]) => left - Math.max(0, Math.min(cell, end) - start - 1), cell);
  };
  const styles = line.slice(stylesAt).replace(CELL_RANGE, (_, first, last) => `\n:${place(+first)}-${place(+last)}`);
  return isPadded ? undefined : kept + styles;
}

function gapEnd(cells: readonly Counted[], from: number): number {
  let end = from;
  while (cells[end]?.text === " ") end++;
  return end;
}

/** The styles that a gap goes through, however long each lasts. */
const stylesOf = (gap: readonly Counted[]): string =>
  gap
    .filter(({ style }, at) => style !== gap[at - 1]?.style)
    .map(({ style }) => style)
    .join();

/**
 * Removes from two lines the blanks that only make up for the length of masked text. Those come before something that
 * stands in the same column of both lines, or before masked text that ends in the same column. A gap may be missing from
 * one line only if it has no colour of its own in the other. `rest` is the style around the lines.
 */
export function withoutPadding([one, other]: readonly Counted[][], rest: string): [Counted[], Counted[]] {
  const kept: [Counted[], Counted[]] = [[], []];
  const columnAt = (cells: readonly Counted[], at: number): number => cells[at]?.start ?? cells.at(-1)?.end ?? 0;
  let [a, b] = [0, 0];
  for (;;) {
    const [endA, endB] = [gapEnd(one, a), gapEnd(other, b)];
    const [nextA, nextB] = [one[endA], other[endB]];
    const isFixed = columnAt(one, endA) === columnAt(other, endB);
    const isRightAligned = nextA?.text === MASKED && nextB?.text === MASKED && nextA.end === nextB.end;
    const gaps = [one.slice(a, endA), other.slice(b, endB)];
    const isPadding =
      gaps[0].length !== gaps[1].length &&
      (isFixed || isRightAligned) &&
      (gaps[0].length === 0 || gaps[1].length === 0
        ? [rest, blankStyle(nextA?.style ?? ""), inkless(nextA?.style ?? "")].includes(stylesOf(gaps.flat()))
        : stylesOf(gaps[0]) === stylesOf(gaps[1]));
    if (!isPadding) for (const side of [0, 1]) for (const cell of gaps[side]) kept[side].push(cell);
    if (!nextA || nextA.text !== nextB?.text)
      return [kept[0].concat(one.slice(endA)), kept[1].concat(other.slice(endB))];
    kept[0].push(nextA);
    kept[1].push(nextB);
    [a, b] = [endA + 1, endB + 1];
  }
}
