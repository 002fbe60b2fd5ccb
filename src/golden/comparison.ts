import { checkedBytes } from "../convert/arguments.js";
import type { Source } from "../convert/source.js";
import type { Observer, Size } from "../ir/sink.js";
import { compareLines } from "./changes.js";
import { Differ, type Row, type Side } from "./differ.js";
import { LineReader } from "./line-reader.js";
import { type Rules, seen } from "./rules.js";
import type { SeenLine } from "./seen-line.js";
import { type Origin, Tracer } from "./tracer.js";

interface Reader {
  readonly pending: boolean;
  write(bytes: Uint8Array): void;
  resize(size: Size): void;
}

/**
 * Gives a reader its next bytes, and returns false once there are none. It may answer with a promise: a comparison
 * is a generator that yields each answer, so that the same code runs with and without waiting.
 */
export type Feeder = (reader: Reader) => boolean | Promise<boolean>;
export type Steps<Result> = Generator<boolean | Promise<boolean>, Result, boolean>;

export interface StreamSubject {
  readonly name: string;
  readonly source: Source;
  /** Starts from the first byte. A stream is read a second time to explain a difference. */
  open(): Feeder;
  /** Gives whoever should hear what the next reading cannot use. */
  observe?(): Observer;
}

/** A stream, or the lines of a golden file. */
export type Subject =
  | StreamSubject
  | {
      readonly name: string;
      readonly source?: undefined;
      readonly lines: readonly SeenLine[];
      readonly size: string | undefined;
    };

export interface Comparison {
  readonly equal: boolean;
  readonly rules: Rules;
  readonly names: readonly string[];
  readonly rows: readonly Row[];
  readonly shortened: boolean;
  /** Only if they differ, and count. */
  readonly sizes: readonly string[] | undefined;
  readonly firstCell:
    | { readonly line: number; readonly cells: readonly number[]; readonly restyled: boolean }
    | undefined;
  readonly origins: readonly (Origin | undefined)[];
}

function firstCellOf({ lines, numbers }: Row, rules: Rules): Comparison["firstCell"] {
  const present = seen(lines[0] ?? lines[1] ?? "");
  const [one, other] = lines.map((line) => (line === undefined ? { cells: [], rest: present.rest } : seen(line)));
  const { cells, restylings } = compareLines([one, other], rules);
  const restyled = cells[1].length === 0 || restylings[0]?.from === cells[1][0];
  return { line: numbers[0], cells: cells.map(([first = 0]) => first), restyled };
}

export function* compareSubjects(subjects: readonly [Subject, Subject], given: Rules): Steps<Comparison> {
  const [one, other] = subjects.map(({ source }) => source?.dialect.name);
  const rules = one && other && one !== other ? given.acrossDialects() : given;
  const differ = new Differ(rules);
  const streams = subjects.map((subject, side) => {
    if (subject.source)
      return { ...subject, reader: new LineReader(subject.source, rules, subject.observe?.()), feed: subject.open() };
    differ.add(side as Side, subject.lines, true);
    return undefined;
  });
  for (let side = differ.advance(); side !== undefined; side = differ.advance()) {
    const { reader, feed } = streams[side] as NonNullable<(typeof streams)[Side]>;
    const more = yield feed(reader);
    if (!more) reader.end();
    differ.add(side, reader.take(), !more);
  }

  const firstCell = differ.first && firstCellOf(differ.first, rules);
  const origins: (Origin | undefined)[] = [];
  for (const [side, stream] of streams.entries()) {
    if (!stream || !firstCell) continue;
    const { line, cells } = firstCell;
    const tracer = new Tracer(stream.source, rules, {
      line,
      cell: cells[side],
      after: stream.reader.offsetBefore(line),
    });
    for (const feed = stream.open(); !tracer.done && (yield feed(tracer)); );
    origins[side] = tracer.finish();
  }

  const sizes = subjects.map((subject, side) => (subject.source ? streams[side]?.reader.size : subject.size) ?? "");
  const sizesDiffer = rules.by === "screen" && !rules.ignoreStyle && sizes[0] !== sizes[1];
  const { rows, shortened } = differ;
  const names = subjects.map(({ name }) => name);
  return {
    equal: !firstCell && !sizesDiffer,
    rules,
    names,
    rows,
    shortened,
    sizes: sizesDiffer ? sizes : undefined,
    firstCell,
    origins,
  };
}

/** All of a stream's lines, as a golden file holds them. */
export function* readLines(subject: StreamSubject, rules: Rules): Steps<{ lines: SeenLine[]; size: string }> {
  const reader = new LineReader(subject.source, rules, subject.observe?.());
  const feed = subject.open();
  while (yield feed(reader));
  reader.end();
  const lines = reader.take().map(seen);
  while (rules.by === "transcript" && lines.at(-1)?.cells.length === 0) lines.pop();
  return { lines, size: reader.size };
}

const SLICE = 32 * 1024;

export function feederOf(input: Uint8Array): Feeder {
  let at = 0;
  const bytes = checkedBytes(input);
  return (reader) => {
    reader.write(bytes.subarray(at, at + SLICE));
    at += SLICE;
    return at < bytes.length;
  };
}

/** For feeders that never wait. */
export function runNow<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value === true);
  return step.value;
}

export async function runWaiting<Result>(steps: Steps<Result>): Promise<Result> {
  let step = steps.next();
  while (!step.done) step = steps.next(await step.value);
  return step.value;
}
