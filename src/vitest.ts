// Importing this adds `toMatchScreen` to vitest's `expect`.
import "./convert/whole-library.js";
import * as vitest from "vitest";
import { addToCatalogue } from "./convert/catalogue.js";
import type { ComparisonOptions, OpenCaptureOptions } from "./convert/option-types.js";
import { resolvers } from "./host/terminfo-database.js";
import { type MatcherContext, screenDifference } from "./testing/matcher.js";
import { concurrentTest, type SnapshotState, TestRun } from "./testing/test-run.js";

const { beforeEach, chai, expect } = vitest;

addToCatalogue({ resolvers });

export type MatchOptions = Omit<OpenCaptureOptions, "name"> & ComparisonOptions;

interface ScreenMatchers {
  // There is only one signature, since the types of `expect.poll` keep only the last of several.
  /**
   * Compares a stream or a session with a golden file that is named after the test. The options may also follow the
   * path of a golden file, from the test's folder, or another stream to compare with.
   */
  toMatchScreen(expected?: string | Uint8Array | MatchOptions, options?: MatchOptions): void;
}

// vitest 4 and 5 give this interface different type parameters, and a declaration with none merges with both.
declare module "vitest" {
  interface Matchers extends ScreenMatchers {}
}

type MatcherState = ReturnType<typeof expect.getState>;

const DEFAULT_POLL_MS = 1000;

function pollOf(state: MatcherState): MatcherContext["poll"] {
  if (!state.poll) return undefined;
  const key: object | undefined = state.assertion;
  return { key, timeout: (key && chai.util.flag(key, "_poll.timeout")) ?? DEFAULT_POLL_MS };
}

expect.extend({
  toMatchScreen(received: unknown, expected?: string | Uint8Array | MatchOptions, more: MatchOptions = {}) {
    const difference = screenDifference({ ...this, poll: pollOf(this) }, received, expected, more);
    return {
      pass: difference === "",
      message: () => (difference === "" ? "the screens look the same" : `the screens differ\n${difference}`),
    };
  },
});

try {
  // This hook starts the file's `TestRun`, so that unused golden files are reported even if no test calls the matcher.
  beforeEach(({ task }) => {
    const state: SnapshotState | undefined = expect.getState().snapshotState;
    if (state) TestRun.of(state, task.file.filepath, task.file).started = task;
  });
  // vitest 4.0 lacks this hook.
  if ("aroundEach" in vitest)
    vitest.aroundEach((run, { task }) => (task.concurrent ? concurrentTest.run(task, run) : run()));
} catch {
  // This was imported inside a test, or outside vitest, where no hook can be added.
}
