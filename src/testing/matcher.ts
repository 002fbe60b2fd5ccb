import { dirname, resolve } from "node:path";
import type { CompareOptions } from "../compare/compare.js";
import { compareSubjects } from "../compare/comparison.js";
import { report } from "../compare/report.js";
import { type ComparisonOptions, Rules } from "../compare/rules.js";
import { runNow, type StreamSubject, subjectOf } from "../compare/subject.js";
import { checkedOptions } from "../convert/arguments.js";
import type { SourceOptions } from "../convert/source.js";
import type { GoldenOptions } from "../golden/settings.js";
import { TermconvError } from "../util/errors.js";
import { type Match, matchGolden } from "./golden-match.js";
import { recordingOf } from "./recording.js";
import type { Place, Task } from "./screens-folder.js";
import type { StoredGolden } from "./stored-golden.js";
import { type SnapshotState, TestRun } from "./test-run.js";

type MatchOptions = Partial<SourceOptions> & ComparisonOptions;

/** What vitest tells a matcher. */
export interface MatcherContext {
  readonly isNot: boolean;
  readonly testPath?: string | undefined;
  readonly currentTestName?: string | undefined;
  readonly task?: Task | undefined;
  readonly snapshotState: SnapshotState | undefined;
  readonly soft?: boolean | undefined;
  /** Under `expect.poll`: an object that is the same for all attempts, and how long they go on. */
  readonly poll: { readonly key: object | undefined; readonly timeout: number } | undefined;
}

/** The golden file that each `expect.poll` uses for all of its attempts. */
const polls = new WeakMap<object, Place>();
const LONGEST_STEADY_MS = 1000;
/** Saved at import, since a test may replace the clock with a fake one. */
const now = performance.now.bind(performance);

function streamSubject(name: string, bytes: unknown, options: Partial<SourceOptions>): StreamSubject {
  const { from } = options;
  if (from === undefined)
    throw new TermconvError('toMatchScreen needs the dialect: give it options such as { from: "amiga" }');
  return subjectOf(name, bytes as Uint8Array, { ...options, from });
}

/** Whether the screen has stopped changing. A poll must not save a half-drawn screen as its golden file. */
function isSteady(run: TestRun, path: string, match: Match, timeout: number): boolean {
  const [digest, last] = [match.digest(), run.polled.get(path)];
  if (digest === last?.digest) return now() - last.since >= Math.min(timeout / 2, LONGEST_STEADY_MS);
  run.polled.set(path, { digest, since: now() });
  return false;
}

function differenceFromFile(
  { poll, task }: MatcherContext,
  run: TestRun,
  place: Place,
  received: unknown,
  optionsFrom: (stored: StoredGolden) => GoldenOptions,
): string {
  const update = run.updateFor(place.path, task);
  // If no file may be written, a test goes on using the file that it shared with another under release 0.1.
  const path = (update === "none" && place.shared) || place.path;
  run.folder.noteUsed(path);
  const subjectFor = (options: GoldenOptions): StreamSubject =>
    recordingOf(received)?.subject ?? streamSubject("received", received, options);
  const match = matchGolden(path, optionsFrom, subjectFor, update === "all");
  const mayWrite = update === "all" ? match.state !== "same" : update === "new" && match.state === "missing";
  if (mayWrite && poll && match.state !== "outdated" && !isSteady(run, path, match, poll.timeout))
    return "the screen has not stayed the same for long enough to be kept: give expect.poll a longer timeout";
  run.polled.delete(path);
  if (mayWrite) match.write();
  if ((mayWrite && match.state === "missing") || update !== run.update) run.noteMade(path, task);
  if (mayWrite) run.count(match.state === "missing" ? "added" : "updated", task);
  else if (match.report === "" || !poll) run.count(match.report === "" ? "matched" : "unmatched", task);
  return mayWrite ? "" : match.report;
}

/**
 * The test's options decide, so an option that is removed from the test no longer applies. If the test names no
 * dialect, the source's options come from the golden file.
 */
function ownOptions(given: GoldenOptions, stored: StoredGolden): GoldenOptions {
  if (given.from !== undefined) return given;
  const { from, size, palette, charset, dialectOptions } = stored.optionsWith(given);
  return { ...given, from, size, palette, charset, dialectOptions };
}

function differenceFromOwnFile(context: MatcherContext, run: TestRun, received: unknown, given: GoldenOptions): string {
  const { poll, soft, task, currentTestName = "" } = context;
  const place = (poll?.key && polls.get(poll.key)) || run.folder.next(task, currentTestName);
  if (poll?.key) polls.set(poll.key, place);
  const difference = differenceFromFile(context, run, place, received, (stored) => ownOptions(given, stored));
  // A caller that catches the failure and tries again, as `vi.waitFor` does, must get the same file.
  if (difference !== "" && !soft && !poll?.key) run.folder.giveBack(task, currentTestName);
  return difference;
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
  const { snapshotState, testPath = "" } = context;
  if (!snapshotState)
    throw new TermconvError("toMatchScreen needs a test for its golden file: move it out of the hook");
  const run = TestRun.of(snapshotState, testPath, context.task?.file);
  const inTest = { ...context, task: context.task ?? (run.started?.result?.state === "run" ? run.started : undefined) };
  const options = checkedOptions(typeof expected === "string" ? more : (expected ?? {}));
  const given = { ...options, ...recordingOf(received)?.options };
  if (typeof expected !== "string") return differenceFromOwnFile(inTest, run, received, given);
  const path = resolve(dirname(testPath), expected);
  return differenceFromFile(inTest, run, { path }, received, (stored) => stored.optionsWith(given));
}
