import type { Steps } from "../convert/feed.js";
import type { Source } from "../convert/source.js";
import { Tally } from "../convert/tally.js";
import type { Entry } from "../listing/entry.js";
import type { Screen } from "../screen/screen.js";
import { differingCommands } from "./blame.js";
import { compareLines } from "./changes.js";
import { Differ, type Side } from "./differ.js";
import type { DiffRow } from "./excerpt.js";
import { LineJudge } from "./line-judge.js";
import { LineReader } from "./line-reader.js";
import { Interrupted } from "./mask-runner.js";
import type { Holdings, Rules } from "./rules.js";
import { EVERY_STYLE, type PackedLine, type Packing, type Place, type SeenLine, unpack } from "./seen-line.js";
import { readSubject, type Subject } from "./subject.js";
import { type Trace, Tracer } from "./tracer.js";

/** A side that is not drawn, but read from a golden file. */
export interface StoredLines {
  readonly packing: Packing;
  readonly holdings: Holdings;
  /** The size that its screen ended with. */
  readonly size: string;
  readonly ended: boolean;
  /** Reads the next batch of lines. */
  take(): PackedLine[];
  /** Opens the same file again, at its first line. */
  again(): StoredLines;
}

interface GoldenSubject {
  readonly name: string;
  readonly golden: StoredLines;
  /** The machine that the golden file was made for, if the other side is read as another machine's. */
  readonly drawnBy?: Source | undefined;
}

type Subjects = readonly [Subject | GoldenSubject, Subject];

/** Where two sides first differ. Each pair has a value for either side, and all count from 0. */
interface FirstDifference {
  /** As `DiffRow.numbers`. */
  readonly lines: readonly number[];
  readonly places: readonly Place[];
  /** The cells, counted from `places`. They are missing if the difference is in a remark or in a line's note. */
  readonly cells: readonly number[] | undefined;
  readonly restyled: boolean;
}

export interface Comparison {
  readonly equal: boolean;
  readonly rules: Rules;
  readonly names: readonly string[];
  readonly rows: readonly DiffRow<SeenLine>[];
  /** The last row that was read, which may lie far after the last of `rows`. */
  readonly lastRow: DiffRow<unknown> | undefined;
  /** The last screen of each side that was drawn, which knows how its machine looks. */
  readonly screens: readonly (Screen | undefined)[];
  readonly shortened: boolean;
  /** The two histories differ, but their transcripts are the same. */
  readonly differsInStepsOnly: boolean;
  /** The sizes of the two screens. They are given only if they differ, and if the view compares sizes. */
  readonly sizes: readonly string[] | undefined;
  readonly first: FirstDifference | undefined;
  readonly traces: readonly (Trace | undefined)[];
  /** For two streams of one dialect: the commands of each, if any, that stand where the other has different ones. */
  readonly blamed: readonly Entry[][] | undefined;
}

function firstDifference({ lines, numbers, places }: DiffRow<SeenLine>, rules: Rules): FirstDifference {
  if (lines.some((line) => line?.isRemark)) return { lines: numbers, places, cells: undefined, restyled: false };
  const missing = { cells: [], rest: (lines[0] ?? lines[1])?.rest ?? "" };
  const [one, other] = lines.map((line): SeenLine => line ?? missing);
  const { cells, restylings } = compareLines([one, other], rules);
  const hasOtherPaper = cells[1].length === 0 && !rules.sameRest(one, other);
  const restyled = hasOtherPaper || (restylings.length > 0 && restylings[0].from === cells[1][0]);
  const isInCells = cells[1].length > 0 || hasOtherPaper || one.note === other.note;
  // If the backgrounds differ, the first cell that shows it is the one just after the text.
  const after = hasOtherPaper ? other.cells.length : 0;
  return { lines: numbers, places, cells: isInCells ? cells.map(([cell = after]) => cell) : undefined, restyled };
}

/** A stream is read until it has a batch of lines, or for this many steps. */
const MOST_STEPS = 16;

/** Two sides that have been read and set against each other. */
interface Match {
  readonly rules: Rules;
  readonly packing: Packing;
  readonly differ: Differ;
  readonly golden: StoredLines | undefined;
  readonly streams: readonly ({ readonly subject: Subject; readonly reader: LineReader } | undefined)[];
}

/** With `isQuick`, it stops at the first difference. */
function* readBoth(subjects: Subjects, given: Rules, isQuick: boolean): Steps<Match> {
  const [expected, received] = subjects;
  const golden = "golden" in expected ? expected.golden : undefined;
  const rules = given.between(
    "golden" in expected ? expected.drawnBy : expected.source,
    received.source,
    golden?.holdings,
  );
  const packing = golden?.packing ?? EVERY_STYLE;
  const differ = new Differ(new LineJudge(rules, packing));
  const streams = subjects.map((subject, side) => {
    if (!("source" in subject)) return undefined;
    const reader = new LineReader(subject, rules, packing);
    reader.watchLaterParts((part) => differ.addLaterPart(side as Side, part));
    return { subject, reader, steps: readSubject(subject, reader) };
  });
  for (;;) {
    const side = rules.masks.timed(() => differ.advance());
    if (side === "done" || (isQuick && differ.first)) return { rules, packing, differ, golden, streams };
    if (side === "paused") continue;
    const stream = streams[side];
    if (stream) {
      let done = false;
      for (let steps = 0; !done && steps < MOST_STEPS && !stream.reader.hasBatch; steps++)
        done = stream.steps.next().done ?? false;
      stream.reader.offsetBefore(differ.agreedLines(side));
      differ.add(side, stream.reader.take(), done);
      yield;
    } else if (golden) {
      const lines = rules.countedLines(golden.take());
      differ.add(side, lines, golden.ended);
    }
  }
}

const fromStart = ([expected, received]: Subjects): Subjects => [
  "golden" in expected ? { ...expected, golden: expected.golden.again() } : expected,
  received,
];

function* match(subjects: Subjects, rules: Rules, isQuick = false): Steps<Match> {
  for (let attempt = subjects; ; attempt = fromStart(subjects)) {
    try {
      return yield* readBoth(attempt, rules, isQuick);
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
    }
  }
}

function* haveSameTranscript(subjects: Subjects, rules: Rules): Steps<boolean> {
  // This reading may stop early, so its count of losses must not take the place of the last.
  const uncounted = <Side extends object>(side: Side): Side => ({ ...side, last: { tally: new Tally() } });
  const [expected, received] = fromStart(subjects);
  const { differ } = yield* match([uncounted(expected), uncounted(received)], rules.viewing("transcript"), true);
  return !differ.first;
}

export function* compareSubjects(subjects: Subjects, given: Rules): Steps<Comparison> {
  const [expected, received] = subjects;
  const isOneDialect = "source" in expected && expected.source.dialect.name === received.source.dialect.name;
  const { rules, packing, differ, golden, streams } = yield* match(subjects, given);
  // A report that is shortened must not hide that the file is damaged further on.
  while (golden && !golden.ended) golden.take();

  const seen = ({ lines, ...where }: DiffRow<PackedLine>): DiffRow<SeenLine> => {
    const see = (line: PackedLine | undefined): SeenLine | undefined =>
      line === undefined ? line : unpack(line, packing);
    const one = see(lines[0]);
    const other = lines[1] === lines[0] ? one : see(lines[1]);
    return { lines: [one, other], ...where };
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
  const equal = !first && !sizesDiffer;
  const areHistories = rules.by === "history" && (golden?.holdings.by ?? "history") === "history";
  return {
    equal,
    differsInStepsOnly: !equal && areHistories && (yield* haveSameTranscript(subjects, given)),
    rules,
    names: subjects.map(({ name }) => name),
    rows: differ.excerpt.finish().map(seen),
    lastRow: differ.excerpt.last,
    screens: streams.map((stream) => stream?.reader.screen),
    shortened: differ.shortened,
    sizes: sizesDiffer ? sizes : undefined,
    first,
    traces,
    blamed: first && one && other && isOneDialect ? differingCommands([one, other], first.restyled) : undefined,
  };
}
