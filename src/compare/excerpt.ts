import type { PackedLine, Place } from "./seen-line.js";

/** A line of a diff. `lines` has both sides for one that is the same. */
export interface DiffRow<Line> {
  readonly lines: readonly [Line | undefined, Line | undefined];
  /** For each side, how many `PackedLine`s come before it. Each part of a very long line is one of those. */
  readonly numbers: readonly [number, number];
  /** For each side, where a reader finds it. */
  readonly places: readonly [Place, Place];
}

export const isChange = ({ lines }: DiffRow<unknown>): boolean => lines[0] === undefined || lines[1] === undefined;

export const MOST_CHANGED_LINES = 200;
/** How many lines around a change a report shows, and how many a page does, for which that is a whole screen. */
export const NEAR_CONTEXT = 3;
export const FAR_CONTEXT = 60;
/** How many characters of near and of far context are kept. Lines take far more memory once they are unpacked. */
const MOST_NEAR = 200_000;
const MOST_FAR = 100_000;

const weightOf = ({ lines }: DiffRow<PackedLine>): number => (lines[0] ?? lines[1] ?? "").length + 80;

/** The part of a diff that can be shown: its first changes, and the lines around them. */
export class Excerpt {
  private readonly rows: DiffRow<PackedLine>[] = [];
  private readonly recent: DiffRow<PackedLine>[] = [];
  private recentWeight = 0;
  private changes = 0;
  private sinceChange = Number.POSITIVE_INFINITY;
  private near = 0;
  private far = 0;
  /** The last row that was added, whether or not it was kept. */
  last: DiffRow<PackedLine> | undefined;

  get isFull(): boolean {
    return this.changes >= MOST_CHANGED_LINES || (this.near > MOST_NEAR && this.changes > 1);
  }

  /** Whether a run of removed or added lines that is this long may grow. Room must be left for the run on the other side. */
  takesMoreOf(lines: number, characters: number): boolean {
    return lines < MOST_CHANGED_LINES / 2 && characters < MOST_NEAR / 4;
  }

  addSame(row: DiffRow<PackedLine>): void {
    const { recent } = this;
    this.last = row;
    if (++this.sinceChange <= FAR_CONTEXT && this.admits(row, this.sinceChange)) {
      this.rows.push(row);
      return;
    }
    this.sinceChange = Number.POSITIVE_INFINITY;
    recent.push(row);
    this.recentWeight += weightOf(row);
    while (recent.length > FAR_CONTEXT || (recent.length > NEAR_CONTEXT && this.recentWeight > MOST_FAR))
      this.recentWeight -= weightOf(recent.shift() as DiffRow<PackedLine>);
  }

  addChange(row: DiffRow<PackedLine>): void {
    this.keepRecent();
    this.last = row;
    this.rows.push(row);
    this.near += weightOf(row);
    this.changes++;
    this.sinceChange = 0;
  }

  /** Returns the rows to show. If nothing has changed, they are the last lines. */
  finish(): DiffRow<PackedLine>[] {
    if (this.changes === 0) this.keepRecent();
    return this.rows;
  }

  private keepRecent(): void {
    const { recent } = this;
    let first = recent.length;
    while (first > 0 && this.admits(recent[first - 1], recent.length - first + 1)) first--;
    this.rows.push(...recent.splice(0).slice(first));
    this.recentWeight = 0;
  }

  private admits(row: DiffRow<PackedLine>, distance: number): boolean {
    if (distance <= NEAR_CONTEXT) this.near += weightOf(row);
    else this.far += weightOf(row);
    return distance <= NEAR_CONTEXT || this.far <= MOST_FAR;
  }
}
