import { dirname, resolve } from "node:path";
import { checkedOptions } from "../convert/arguments.js";
import type { SourceOptions } from "../convert/source.js";
import type { CompareOptions } from "../golden/compare.js";
import { compareSubjects } from "../golden/comparison.js";
import { report } from "../golden/report.js";
import { type ComparisonOptions, Rules } from "../golden/rules.js";
import { runNow, type StreamSubject, subjectOf } from "../golden/subject.js";
import { TermconvError } from "../util/errors.js";
import { type Match, matchGolden } from "./golden-match.js";
import { recordingOf } from "./recording.js";
import type { Place, Task } from "./screens-folder.js";
import { type SnapshotState, TestRun } from "./test-run.js";

export type MatchOptions = Partial<SourceOptions> & ComparisonOptions;

/** What vitest tells a matcher. */
export interface MatcherContext {
  readonly isNot: boolean;
  readonly testPath?: string | undefined;
  readonly currentTestName?: string | undefined;
  readonly task?: (Task & { readonly file: Task }) | undefined;
  readonly snapshotState: SnapshotState;
  /** Under `expect.poll`: an object that is the same for all attempts, and how long they go on. */
  readonly poll: { readonly key: object | undefined; readonly timeout: number } | undefined;
}

/** One call of the matcher, or all attempts of one `expect.poll`. */
interface Checkpoint {
  readonly place: Place;
  digest?: string;
  steadySince?: number;
}

const polls = new WeakMap<object, Checkpoint>();
const LONGEST_STEADY_MS = 1000;
/** Taken now, since a test may put a fake clock in its place. */
const now = performance.now.bind(performance);

function streamSubject(name: string, bytes: unknown, options: Partial<SourceOptions>): StreamSubject {
  const { from } = options;
  if (from === undefined)
    throw new TermconvError('toMatchScreen needs the dialect: give it options such as { from: "amiga" }');
  return subjectOf(name, bytes as Uint8Array, { ...options, from });
}

/** A poll must not keep a screen that is half drawn. */
function isSteady(checkpoint: Checkpoint, match: Match, timeout: number): boolean {
  const digest = match.digest();
  if (digest === checkpoint.digest)
    return now() - (checkpoint.steadySince ?? 0) >= Math.min(timeout / 2, LONGEST_STEADY_MS);
  Object.assign(checkpoint, { digest, steadySince: now() });
  return false;
}

function checkpointOf(
  context: MatcherContext,
  run: TestRun,
  task: Task | undefined,
  name: string | undefined,
): Checkpoint {
  const { poll, testPath = "", currentTestName = "" } = context;
  const key = poll ? (poll.key ?? run.openPoll) : {};
  const checkpoint = polls.get(key) ?? {
    place: name === undefined ? run.folder.next(task, currentTestName) : { path: resolve(dirname(testPath), name) },
  };
  polls.set(key, checkpoint);
  return checkpoint;
}

function differenceFromFile(
  context: MatcherContext,
  run: TestRun,
  received: unknown,
  name: string | undefined,
  given: MatchOptions,
): string {
  const { poll, task = run.started?.result?.state === "run" ? run.started : undefined } = context;
  const checkpoint = checkpointOf(context, run, task, name);
  const update = run.updateFor(checkpoint.place.path, task);
  // Where no file may be written, a test goes on sharing the one that it had.
  const path = (update === "none" && checkpoint.place.shared) || checkpoint.place.path;
  run.folder.noteUsed(path);
  const recording = recordingOf(received);
  const match = matchGolden(
    path,
    { ...given, ...recording?.options },
    (options) => recording?.subject ?? streamSubject("received", received, options),
    update === "all",
  );
  const mayWrite = update === "all" ? match.state !== "same" : update === "new" && match.state === "missing";
  if (!mayWrite) {
    if (match.report === "" || !poll) run.count(match.report === "" ? "matched" : "unmatched", task);
    return match.report;
  }
  if (poll && match.state !== "outdated" && !isSteady(checkpoint, match, poll.timeout))
    return "the screen has not stayed the same for long enough to be kept: give expect.poll a longer timeout";
  match.write();
  if (match.state === "missing" || update !== context.snapshotState.snapshotUpdateState) run.noteMade(path, task);
  run.count(match.state === "missing" ? "added" : "updated", task);
  return "";
}

function differenceFromStream(expected: Uint8Array, received: unknown, given: Partial<CompareOptions>): string {
  const recording = recordingOf(received);
  const options = { ...recording?.options, ...given };
  const second = recording?.subject ?? streamSubject("received", received, given.second ?? options);
  return report(runNow(compareSubjects([streamSubject("expected", expected, options), second], new Rules(options))));
}

/** Returns a report, which is empty for a match. */
export function screenDifference(
  context: MatcherContext,
  received: unknown,
  expected: string | Uint8Array | MatchOptions | undefined,
  more: MatchOptions,
): string {
  if (ArrayBuffer.isView(expected)) return differenceFromStream(expected, received, checkedOptions(more));
  if (context.isNot) throw new TermconvError("toMatchScreen cannot be used with .not and a golden file");
  const run = TestRun.of(context.snapshotState, context.testPath ?? "", context.task?.file);
  const [name, options] = typeof expected === "string" ? [expected, more] : [undefined, expected ?? {}];
  const difference = differenceFromFile(context, run, received, name, checkedOptions(options));
  if (difference === "") run.openPoll = {};
  return difference;
}
