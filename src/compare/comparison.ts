import type { Steps } from "../convert/feed.js";
import type { Source } from "../convert/source.js";
import type { Entry } from "../listing/entry.js";
import { differingCommands } from "./blame.js";
import { compareLines } from "./changes.js";
import { Differ, type Side } from "./differ.js";
import type { Row } from "./excerpt.js";
import { LineJudge } from "./line-judge.js";
import { LineReader } from "./line-reader.js";
import type { Rules } from "./rules.js";
import { EVERY_STYLE, type PackedLine, type Packing, type SeenLine, unpack } from "./seen-line.js";
import { readSubject, type Subject } from "./subject.js";
import { type Trace, Tracer } from "./tracer.js";

/** A side that is not drawn, but read from a golden file. */
export interface StoredLines {
  readonly packing: Packing;
  /** The size that its screen ended with. */
  readonly size: string;
  readonly ended: boolean;
  /** The next lines. */
  take(): PackedLine[];
  /** The machine that drew them. */
  recordedSource(): Source;
}

interface GoldenSubject {
  readonly name: string;
  readonly golden: StoredLines;
}

/** Where two sides first differ. Each pair has a value for either side, and all count from 0. */
export interface FirstDifference {
  readonly lines: readonly number[];
  /** Missing if it is a remark that differs, or what became of the line. */
  readonly cells: readonly number[] | undefined;
  readonly restyled: boolean;
}

export interface Comparison {
  readonly equal: boolean;
  readonly rules: Rules;
  readonly names: readonly string[];
  readonly rows: readonly Row<SeenLine>[];
  readonly shortened: boolean;
  /** Only if they differ, and count. */
  readonly sizes: readonly string[] | undefined;
  readonly first: FirstDifference | undefined;
  readonly traces: readonly (Trace | undefined)[];
  /** For two streams of one dialect: the commands of each, if any, that stand where the other has different ones. */
  readonly blamed: readonly Entry[][] | undefined;
}

function firstDifference({ lines, numbers }: Row<SeenLine>, rules: Rules): FirstDifference {
  if (lines.some((line) => line?.isRemark)) return { lines: numbers, cells: undefined, restyled: false };
  const missing = { cells: [], rest: (lines[0] ?? lines[1])?.rest ?? "" };
  const [one, other] = lines.map((line): SeenLine => line ?? missing);
  const { cells, restylings } = compareLines([one, other], rules);
  const hasOtherPaper = cells[1].length === 0 && !rules.sameRest(one, other);
  const restyled = hasOtherPaper || (restylings.length > 0 && restylings[0].from === cells[1][0]);
  const isInCells = cells[1].length > 0 || hasOtherPaper || one.note === other.note;
  // Another background shows just after the text.
  const after = hasOtherPaper ? other.cells.length : 0;
  return { lines: numbers, cells: isInCells ? cells.map(([cell = after]) => cell) : undefined, restyled };
}

export function* compareSubjects(
  subjects: readonly [Subject | GoldenSubject, Subject],
  given: Rules,
): Steps<Comparison> {
  const [expected, received] = subjects;
  const golden = "golden" in expected ? expected.golden : undefined;
  const isOneDialect = !("source" in expected) || expected.source.dialect.name === received.source.dialect.name;
  const firstSource = (): Source => ("source" in expected ? expected.source : expected.golden.recordedSource());
  const rules = (isOneDialect ? given : given.acrossDialects()).between(
    firstSource,
    received.source,
    golden !== undefined,
  );
  const packing = golden?.packing ?? EVERY_STYLE;
  const differ = new Differ(new LineJudge(rules, packing));
  const streams = subjects.map((subject) => {
    if (!("source" in subject)) return undefined;
    const reader = new LineReader(subject, rules, packing);
    return { subject, reader, steps: readSubject(subject, reader) };
  });
  for (let side = differ.advance(); side !== undefined; side = differ.advance()) {
    const stream = streams[side];
    if (stream) {
      const { done = false } = stream.steps.next();
      stream.reader.offsetBefore(differ.agreedLines(side));
      differ.add(side, stream.reader.take(), done);
      yield;
    } else if (golden) {
      const lines = golden.take();
      differ.add(side, lines, golden.ended);
    }
  }
  // A report that is shortened must not hide that the file is damaged further on.
  while (golden && !golden.ended) golden.take();

  const seen = ({ lines, numbers }: Row<PackedLine>): Row<SeenLine> => {
    const see = (line: PackedLine | undefined): SeenLine | undefined =>
      line === undefined ? line : unpack(line, packing);
    const one = see(lines[0]);
    const other = lines[1] === lines[0] ? one : see(lines[1]);
    return { lines: [one, other], numbers };
  };
  const first = differ.first && firstDifference(seen(differ.first), rules);
  const traces: (Trace | undefined)[] = [];
  for (const [side, stream] of streams.entries()) {
    if (!stream || !first) continue;
    const line = first.lines[side as Side];
    const own = differ.first && seen(differ.first).lines[side];
    const remark = own?.isRemark ? own.note : undefined;
    const place = { line, cell: first.cells?.[side], remark, after: stream.reader.offsetBefore(line) };
    const tracer = new Tracer(stream.subject.source, rules, place);
    for (const steps = readSubject(stream.subject, tracer); !tracer.done && !steps.next().done; ) yield;
    traces[side] = tracer.finish();
  }

  const sizes = streams.map((stream) => stream?.reader.size ?? golden?.size ?? "");
  const sizesDiffer =
    rules.by !== "transcript" && !rules.ignoreStyle && !rules.lookAlikes && sizes[0] !== sizes[1] && !differ.shortened;
  const [one, other] = traces;
  return {
    equal: !first && !sizesDiffer,
    rules,
    names: subjects.map(({ name }) => name),
    rows: differ.excerpt.finish().map(seen),
    shortened: differ.shortened,
    sizes: sizesDiffer ? sizes : undefined,
    first,
    traces,
    blamed: first && one && other && isOneDialect ? differingCommands([one, other], first.restyled) : undefined,
  };
}
