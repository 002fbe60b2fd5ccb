import { diffArrays } from "diff";
import { type DiffRow, Excerpt, FAR_CONTEXT, MOST_CHANGED_LINES } from "./excerpt.js";
import type { LineJudge, Prepared } from "./line-judge.js";
import type { LaterPart, PackedLine, Place } from "./seen-line.js";

export type Side = 0 | 1;

/** How far to look for the place where the two sides agree again, in lines and in characters. */
const WINDOW = { lines: 1000, characters: 200_000 };
/**
 * How many of the lines before a difference are searched for an earlier step of a counter. They also give a report its
 * context.
 */
const STEPS_KEPT = Math.max(64, FAR_CONTEXT);
const LONGEST_STEP = 8192;

class Queue {
  lines: PackedLine[] = [];
  next = 0;
  /** The number of the next line. */
  number = 0;
  ended = false;
  /** The lines that were last taken. */
  taken: PackedLine[] = [];
  /** The later parts of long lines that have not been passed, and how many have. */
  readonly laterParts: LaterPart[] = [];
  private partsPassed = 0;

  /** Where the next line starts. */
  get place(): Place {
    const { laterParts, number } = this;
    for (; laterParts.length > 0 && laterParts[0].number < number; this.partsPassed++) laterParts.shift();
    return laterParts.at(0)?.number === number ? laterParts[0] : { line: number - this.partsPassed, cell: 0 };
  }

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
    const line = this.lines[this.next++];
    if (line.length < LONGEST_STEP && this.taken.push(line) > 2 * STEPS_KEPT)
      this.taken = this.taken.slice(-STEPS_KEPT);
    return line;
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
  readonly excerpt = new Excerpt();
  /** There were more changes than the excerpt holds. */
  shortened = false;
  /** The first pair of lines that differ. One is missing if its side has ended. */
  first: DiffRow<PackedLine> | undefined;
  private readonly queues = [new Queue(), new Queue()] as const;

  constructor(private readonly judge: LineJudge) {}

  add(side: Side, lines: readonly PackedLine[], ended: boolean): void {
    this.queues[side].add(lines);
    this.queues[side].ended = ended;
  }

  addLaterPart(side: Side, part: LaterPart): void {
    this.queues[side].laterParts.push(part);
  }

  /** How many of a side's lines come before the first difference, so far. */
  agreedLines(side: Side): number {
    return this.first?.numbers[side] ?? this.queues[side].number;
  }

  /** Compares what it can, and returns the side that it needs more of. It pauses if the masks are slow. */
  advance(): Side | "paused" | "done" {
    const [a, b] = this.queues;
    while (!this.shortened) {
      this.keepAll(this.countSame());
      if (this.judge.wantsPause) return "paused";
      if (a.length === 0 && !a.ended) return 0;
      if (b.length === 0 && !b.ended) return 1;
      if (a.length === 0 && b.length === 0) break;
      if (this.skipStep(a) || this.skipStep(b) || this.skipLastBlank(a, b) || this.skipLastBlank(b, a)) continue;
      const windows = [a.window(), b.window()];
      if (!windows[0] || !windows[1]) return windows[0] ? 1 : 0;
      if (this.skipStep(a, windows[0]) || this.skipStep(b, windows[1])) continue;
      if (!this.skipTrailingBlanks(windows[0], windows[1])) this.align(windows[0], windows[1]);
    }
    return "done";
  }

  private countSame(): number {
    const [a, b] = this.queues;
    const most = Math.min(a.length, b.length);
    for (let count = 0; count < most; count++) {
      const one = a.lines[a.next + count];
      const other = b.lines[b.next + count];
      if (!this.judge.same(one, other, true)) return count;
      if (this.judge.wantsPause) return count + 1;
    }
    return most;
  }

  /** Takes equal lines from both sides. The middle of a long stretch is skipped, since no report can show it. */
  private keepAll(count: number): void {
    const start = this.first ? FAR_CONTEXT : 0;
    const skipped = Math.max(0, count - start - STEPS_KEPT);
    for (let kept = 0; kept < count - skipped; kept++) {
      if (kept === start) for (const queue of this.queues) queue.skip(skipped);
      this.keep();
    }
  }

  /** Passes over the next line if it is a step of a masked counter, and a similar line came before it or is in `later`. */
  private skipStep(queue: Queue, later?: readonly PackedLine[]): boolean {
    const isExtra = queue.length > 0 && this.judge.isExtraStep(queue.lines[queue.next], later?.slice(1) ?? queue.taken);
    if (isExtra) queue.shift();
    return isExtra;
  }

  /** Passes over an empty line once the other side's text has ended, and only remarks are left of it. */
  private skipLastBlank(queue: Queue, other: Queue): boolean {
    const { judge } = this;
    if (queue.length === 0 || other.length === 0) return false;
    const isLast = judge.endsText(other.lines[other.next]) && judge.isBlank(queue.lines[queue.next]);
    if (isLast) queue.skip(1);
    return isLast;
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
    this.first ??= { lines: [one[0], other[0]], numbers: [a.number, b.number], places: [a.place, b.place] };
    const { judge, excerpt } = this;
    const [before, after] = [one, other].map((lines) => lines.map((line) => judge.prepare(line)));
    const comparator = (left: Prepared, right: Prepared): boolean => judge.samePrepared(left, right);
    const parts = diffArrays(before, after, { comparator, maxEditLength: 2 * MOST_CHANGED_LINES }) ?? [
      { added: false, removed: true, count: Math.min(one.length, MOST_CHANGED_LINES / 2) },
      { added: true, removed: false, count: Math.min(other.length, MOST_CHANGED_LINES / 2 + 1) },
    ];
    // What follows the last agreement may only be an effect of where the windows end.
    const lastCommon = parts.findLastIndex(({ added, removed }) => !added && !removed);
    for (const { added, removed, count } of lastCommon < 0 ? parts : parts.slice(0, lastCommon)) {
      const queue = removed ? a : b;
      for (let [done, characters] = [0, 0]; done < count; done++) {
        if (!added && !removed) {
          this.keep();
        } else if (excerpt.isFull) {
          this.shortened = true;
          return;
        } else if (excerpt.takesMoreOf(done, characters)) {
          characters += queue.lines[queue.next].length;
          this.change(removed ? 0 : 1);
        } else {
          queue.skip(1);
          this.shortened = true;
        }
      }
    }
  }

  private keep(): void {
    const [a, b] = this.queues;
    this.excerpt.addSame({ numbers: [a.number, b.number], places: [a.place, b.place], lines: [a.shift(), b.shift()] });
  }

  private change(side: Side): void {
    const [a, b] = this.queues;
    this.excerpt.addChange({
      numbers: [a.number, b.number],
      places: [a.place, b.place],
      lines: side === 0 ? [a.shift(), undefined] : [undefined, b.shift()],
    });
  }
}
