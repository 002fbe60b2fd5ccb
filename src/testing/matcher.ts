import { createHash } from "node:crypto";
import { mkdirSync, rmSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { checkReading } from "../capture/capture.js";
import { bytesInput, type Input } from "../capture/stream.js";
import { bytesSubject, secondOptions } from "../compare/compare.js";
import { compareSubjects } from "../compare/comparison.js";
import { report } from "../compare/report.js";
import { Rules } from "../compare/rules.js";
import { cleanSubject } from "../compare/subject.js";
import { runNow } from "../convert/feed.js";
import { checkedBytes, checkOptions, type Options } from "../convert/options.js";
import { type Check, checkGolden } from "../golden/check.js";
import { goldenReader, pathInput, writeNow } from "../host/files.js";
import { isLink } from "../host/paths.js";
import { Replacement } from "../host/replacement.js";
import { NO_BYTES } from "../util/bytes.js";
import { printable, TermconvError } from "../util/errors.js";
import { type Recording, recordings } from "./recording.js";
import type { Place, Task } from "./screens-folder.js";
import { concurrentTest, type SnapshotState, TestRun } from "./test-run.js";

/** What vitest tells a matcher. */
export interface MatcherContext {
  readonly isNot: boolean;
  readonly testPath?: string | undefined;
  readonly currentTestName?: string | undefined;
  readonly task?: Task | undefined;
  readonly snapshotState: SnapshotState | undefined;
  readonly soft?: boolean | undefined;
  /** This is set under `expect.poll`. `key` is the same object for all attempts, and `timeout` is how long they go on. */
  readonly poll: { readonly key: object | undefined; readonly timeout: number } | undefined;
}

/** The golden file that each `expect.poll` uses for all of its attempts. */
const polls = new WeakMap<object, Place>();
const LONGEST_STEADY_MS = 1000;
/** This is saved at import, since a test may replace the clock with a fake one. */
const now = performance.now.bind(performance);

const NEEDS_DIALECT = 'toMatchScreen needs the dialect: give it options such as { from: "amiga" }';

const NEEDS_OWN_EXPECT =
  "toMatchScreen cannot tell which concurrent test is calling: use the test's own expect, as in async ({ expect }) => ...";

/** A session decides how its own bytes are read. */
function sessionOptions({ source }: Recording): Options {
  const { size, palette, codePage, dialectOptions } = source.options;
  return { from: source.dialect.name, size, palette, charset: codePage?.name, dialectOptions };
}

/** What is checked against one golden file. */
interface Checkpoint {
  readonly received: unknown;
  readonly given: Options;
  /** The file is named after the test, so an option that is removed from the test no longer applies. */
  readonly givenDecides: boolean;
}

function check(path: string, { received, given, givenDecides }: Checkpoint, updating: boolean): Check {
  const readAt = goldenReader(path);
  if (given.from === undefined && !readAt) throw new TermconvError(NEEDS_DIALECT);
  const recording = recordings.get(received as object);
  const bytes = recording ? NO_BYTES : checkedBytes(received as Uint8Array);
  const open = (timing: string | undefined): Input => ({
    ...(recording?.bytes.input() ?? bytesInput(bytes)),
    timing: timing === undefined ? undefined : pathInput(resolve(dirname(path), timing)).stream,
  });
  const stream = { name: recording ? "the session" : "received", open, source: recording?.source, isClean: true };
  const name = printable(relative(process.cwd(), path));
  return runNow(checkGolden({ name, readAt, updating, given, givenDecides, updateFlag: "vitest --update", stream }));
}

function write(path: string, { write: fill }: Check): void {
  mkdirSync(dirname(path), { recursive: true });
  // Someone may have planted a symbolic link at this path, so a link is replaced and not followed.
  if (isLink(path)) rmSync(path);
  const file = new Replacement(path, { isNamed: false });
  try {
    runNow(fill((text) => writeNow(file.fd, text)));
    file.commit();
  } finally {
    file.discard();
  }
}

/** Whether the screen has stopped changing. A poll must not save a half-drawn screen as its golden file. */
function isSteady(run: TestRun, path: string, { write: fill }: Check, timeout: number): boolean {
  const hash = createHash("sha256");
  runNow(fill((text) => hash.update(text)));
  const [digest, last] = [hash.digest("hex"), run.polled.get(path)];
  if (digest === last?.digest) return now() - last.since >= Math.min(timeout / 2, LONGEST_STEADY_MS);
  run.polled.set(path, { digest, since: now() });
  return false;
}

function differenceFromFile(
  { poll, task }: MatcherContext,
  run: TestRun,
  place: Place,
  checkpoint: Checkpoint,
): string {
  const update = run.updateFor(place.path, task);
  // If no file may be written, a test goes on using a file with an old name that it shares with another.
  const path = (update === "none" && place.shared) || place.path;
  run.folder.noteUsed(path);
  const found = check(path, checkpoint, update === "all");
  const { state, comparison, reason } = found;
  const mayWrite = update === "all" ? state !== "same" : update === "new" && state === "missing";
  if (mayWrite && poll && state !== "outdated" && !isSteady(run, path, found, poll.timeout))
    return "the screen has not stayed the same for long enough to be kept: give expect.poll a longer timeout";
  run.polled.delete(path);
  if (mayWrite) write(path, found);
  if ((mayWrite && state === "missing") || update !== run.update) run.noteMade(path, task);
  if (mayWrite) run.count(state === "missing" ? "added" : "updated", task);
  else if (reason === "" || !poll) run.count(reason === "" ? "matched" : "unmatched", task);
  return mayWrite ? "" : (comparison ? report(comparison) : "") + reason;
}

function differenceFromOwnFile(context: MatcherContext, run: TestRun, checkpoint: Checkpoint): string {
  const { poll, soft, task, currentTestName = "" } = context;
  const place = (poll?.key && polls.get(poll.key)) || run.folder.next(task, currentTestName);
  if (poll?.key) polls.set(poll.key, place);
  const difference = differenceFromFile(context, run, place, checkpoint);
  // A caller that catches the failure and tries again, as `vi.waitFor` does, must get the same file.
  if (difference !== "" && !soft && !poll?.key) run.folder.giveBack(task, currentTestName);
  return difference;
}

function differenceFromStream(expected: Uint8Array, received: unknown, given: Options): string {
  const recording = recordings.get(received as object);
  const options = { ...(recording && sessionOptions(recording)), ...given };
  if (options.from === undefined) throw new TermconvError(NEEDS_DIALECT);
  const second = recording
    ? cleanSubject("the session", recording.source, () => recording.bytes.input().stream)
    : bytesSubject("received", received as Uint8Array, secondOptions(options));
  return report(runNow(compareSubjects([bytesSubject("expected", expected, options), second], new Rules(options))));
}

const isRunning = (task: Task | undefined): task is Task => task?.result?.state === "run";

/** Only a test's own `expect` is sure to name it. vitest sets `_local` once the test has taken that. */
const hasOwnExpect = (task: Task | undefined): boolean => Reflect.get(task?.context ?? {}, "_local") === true;

function callingTest({ task }: MatcherContext, run: TestRun, namesFile: boolean): Task | undefined {
  const caller = concurrentTest.getStore();
  if (isRunning(caller)) return caller;
  const named = task ?? (isRunning(run.started) ? run.started : undefined);
  if (namesFile && run.folder.tests.some((test) => test.concurrent && isRunning(test)) && !hasOwnExpect(named))
    throw new TermconvError(NEEDS_OWN_EXPECT);
  return named;
}

/** Returns a report, which is empty for a match. */
export function screenDifference(context: MatcherContext, received: unknown, expected: unknown, more: unknown): string {
  const takesMore = typeof expected === "string" || ArrayBuffer.isView(expected);
  const options = { ...checkOptions(more ?? {}), ...checkOptions(takesMore ? {} : (expected ?? {})) };
  checkReading({ ...options, from: undefined });
  if (ArrayBuffer.isView(expected)) return differenceFromStream(expected as Uint8Array, received, options);
  if (context.isNot) throw new TermconvError("toMatchScreen cannot be used with .not and a golden file");
  const { snapshotState, testPath = "" } = context;
  if (!snapshotState)
    throw new TermconvError("toMatchScreen needs a test for its golden file: move it out of the hook");
  const run = TestRun.of(snapshotState, testPath, context.task?.file);
  const inTest = { ...context, task: callingTest(context, run, typeof expected !== "string") };
  const recording = recordings.get(received as object);
  const checkpoint = {
    received,
    given: { ...options, ...(recording && sessionOptions(recording)) },
    givenDecides: !takesMore,
  };
  if (typeof expected !== "string") return differenceFromOwnFile(inTest, run, checkpoint);
  return differenceFromFile(inTest, run, { path: resolve(dirname(testPath), expected) }, checkpoint);
}
