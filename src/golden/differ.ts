import { diffArrays } from "diff";
import type { LineJudge, Prepared } from "./line-judge.js";
import { type PackedLine, TEXT_MARK } from "./seen-line.js";

export type Side = 0 | 1;

/** A line of the diff. `lines` has both sides for one that is the same, and `numbers` count from 0. */
export interface Row<Line> {
  readonly lines: readonly [Line | undefined, Line | undefined];
  readonly numbers: readonly [number, number];
}

export const isChange = ({ lines }: Row<unknown>): boolean => lines[0] === undefined || lines[1] === undefined;

/** How far to look for the place where the two sides agree again, in lines and in characters. */
const WINDOW = { lines: 1000, characters: 500_000 };
const MOST_CHANGED_LINES = 200;
/** Enough for a page to show a whole screen. A report shows less. */
const KEPT_CONTEXT = 60;

class Queue {
  lines: PackedLine[] = [];
  next = 0;
  /** The number of the next line. */
  number = 0;
  ended = false;
  /** The line that was last taken. */
  last: PackedLine = TEXT_MARK;

  get length(): number {
    return this.lines.length - this.next;
  }

  add(lines: readonly PackedLine[]): void {
    this.lines = this.lines.slice(this.next).concat(lines);
    this.next = 0;
  }

  skip(count: number): void {
    this.number += count;
    this.next += count;
  }

  shift(): PackedLine {
    this.number++;
    this.last = this.lines[this.next++];
    return this.last;
  }

  /** The next lines, or `undefined` if more must be read to fill the window. */
  window(): PackedLine[] | undefined {
    let [count, characters] = [0, 0];
    while (count < this.length && count < WINDOW.lines && characters < WINDOW.characters) {
      characters += this.lines[this.next + count++].length;
    }
    return count < this.length || this.ended ? this.lines.slice(this.next, this.next + count) : undefined;
  }
}

/** Compares two streams of lines in step, holding only a window of each. */
export class Differ {
  readonly rows: Row<PackedLine>[] = [];
  /** There were more changes than `rows` holds. */
  shortened = false;
  /** The first pair of lines that differ. One is missing if its side has ended. */
  first: Row<PackedLine> | undefined;
  private readonly queues = [new Queue(), new Queue()] as const;
  private recent: Row<PackedLine>[] = [];
  private changes = 0;
  private sinceChange = Number.POSITIVE_INFINITY;

  constructor(private readonly judge: LineJudge) {}

  add(side: Side, lines: readonly PackedLine[], ended: boolean): void {
    this.queues[side].add(lines);
    this.queues[side].ended = ended;
  }

  /** How many of a side's lines come before the first difference, so far. */
  agreedLines(side: Side): number {
    return this.first?.numbers[side] ?? this.queues[side].number;
  }

  /** Compares what it can, and returns the side that it needs more of, or `undefined` when it is done. */
  advance(): Side | undefined {
    const [a, b] = this.queues;
    while (!this.shortened) {
      this.keepAll(this.countSame());
      if (a.length === 0 && !a.ended) return 0;
      if (b.length === 0 && !b.ended) return 1;
      if (a.length === 0 && b.length === 0) break;
      if (this.skipRepeat(a) || this.skipRepeat(b)) continue;
      const windows = [a.window(), b.window()];
      if (!windows[0] || !windows[1]) return windows[0] ? 1 : 0;
      if (!this.skipTrailingBlanks(windows[0], windows[1])) this.align(windows[0], windows[1]);
    }
    if (this.first === undefined) this.rows.push(...this.recent.slice(-KEPT_CONTEXT));
    return undefined;
  }

  private countSame(): number {
    const [a, b] = this.queues;
    const most = Math.min(a.length, b.length);
    for (let count = 0; count < most; count++) {
      const one = a.lines[a.next + count];
      const other = b.lines[b.next + count];
      if (!this.judge.same(one, other)) return count;
    }
    return most;
  }

  /** Of a long stretch that is the same, only the ends can ever be shown. */
  private keepAll(count: number): void {
    const skipped = Math.max(0, count - 2 * KEPT_CONTEXT);
    for (let kept = 0; kept < count - skipped; kept++) {
      if (kept === KEPT_CONTEXT) for (const queue of this.queues) queue.skip(skipped);
      this.keep();
    }
  }

  private skipRepeat(queue: Queue): boolean {
    const repeats = queue.length > 0 && this.judge.repeats(queue.lines[queue.next], queue.last);
    if (repeats) queue.shift();
    return repeats;
  }

  /** Empty lines at the end of one side cannot be seen. */
  private skipTrailingBlanks(one: PackedLine[], other: PackedLine[]): boolean {
    if (one.length > 0 && other.length > 0) return false;
    if (![...one, ...other].every((line) => this.judge.isBlank(line))) return false;
    this.queues[0].skip(one.length);
    this.queues[1].skip(other.length);
    return true;
  }

  private align(one: PackedLine[], other: PackedLine[]): void {
    const [a, b] = this.queues;
    this.first ??= { lines: [one[0], other[0]], numbers: [a.number, b.number] };
    const { judge } = this;
    const [before, after] = [one, other].map((lines) => lines.map((line) => judge.prepare(line)));
    const comparator = (left: Prepared, right: Prepared): boolean => judge.samePrepared(left, right);
    const parts = diffArrays(before, after, { comparator, maxEditLength: 2 * MOST_CHANGED_LINES }) ?? [
      { added: false, removed: true, count: Math.min(one.length, MOST_CHANGED_LINES / 2) },
      { added: true, removed: false, count: Math.min(other.length, MOST_CHANGED_LINES / 2 + 1) },
    ];
    // What follows the last agreement may only be an effect of where the windows end.
    const lastCommon = parts.findLastIndex(({ added, removed }) => !added && !removed);
    for (const { added, removed, count } of lastCommon < 0 ? parts : parts.slice(0, lastCommon)) {
      const block = added || removed ? Math.min(count, MOST_CHANGED_LINES / 2) : count;
      for (let done = 0; done < count && this.changes < MOST_CHANGED_LINES; done++) {
        if (!added && !removed) this.keep();
        else if (done < block) this.change(removed ? 0 : 1);
        else this.queues[removed ? 0 : 1].skip(1);
      }
      if (block < count || this.changes >= MOST_CHANGED_LINES) this.shortened = true;
    }
  }

  private keep(): void {
    const [a, b] = this.queues;
    const row: Row<PackedLine> = { numbers: [a.number, b.number], lines: [a.shift(), b.shift()] };
    if (this.sinceChange++ < KEPT_CONTEXT) this.rows.push(row);
    else if (this.recent.push(row) > 4 * KEPT_CONTEXT) this.recent = this.recent.slice(-KEPT_CONTEXT);
  }

  private change(side: Side): void {
    const [a, b] = this.queues;
    this.rows.push(...this.recent.splice(0).slice(-KEPT_CONTEXT));
    this.rows.push({
      numbers: [a.number, b.number],
      lines: side === 0 ? [a.shift(), undefined] : [undefined, b.shift()],
    });
    this.changes++;
    this.sinceChange = 0;
  }
}
