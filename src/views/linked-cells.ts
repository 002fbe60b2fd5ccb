import { PenRun } from "../screen/pen-runs.js";
import type { Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";

/** The cells from `from` to just before `to`, which lead to one address. */
export interface LinkedCells {
  readonly from: number;
  to: number;
  readonly address: string;
}

const NONE: readonly LinkedCells[] = [];
const run = new PenRun();

/** The links among those cells of a row, from left to right. */
export function linkedCells({ links }: Screen, row: Row, from: number, to: number): readonly LinkedCells[] {
  if (!row.mayHaveLinks) return NONE;
  const found: LinkedCells[] = [];
  for (let col = from; col < to; col = run.end) {
    const address = links.addressOf(row.linkedRunAt(col, run).attrs);
    const [last, end] = [found.at(-1), Math.min(run.end, to)];
    if (last?.to === col && last.address === address) last.to = end;
    else if (address !== undefined) found.push({ from: col, to: end, address });
  }
  return found;
}
