// Importing this adds `toMatchScreen` to vitest's `expect`.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { expect } from "vitest";
import type { SourceOptions } from "./convert/source.js";
import { checkGolden, GOLDEN_SUFFIX, isCurrent, makeGolden } from "./golden/check.js";
import { compare, subjectOf } from "./golden/compare.js";
import { runNow } from "./golden/comparison.js";
import { decodeGolden, type Golden, parseGolden } from "./golden/golden-file.js";
import { report } from "./golden/report.js";
import type { ComparisonOptions } from "./golden/rules.js";
import { withSettings } from "./golden/settings.js";
import { messageOf, TermconvError } from "./util/errors.js";

export type MatchOptions = Partial<SourceOptions> & ComparisonOptions;

interface ScreenMatchers {
  /** Compares with a golden file that is named after the test. */
  toMatchScreen(options: MatchOptions): void;
  /** Compares with a golden file, whose path starts from the test's folder, or with another stream. */
  toMatchScreen(expected: string | Uint8Array, options?: MatchOptions): void;
}

declare module "vitest" {
  interface Assertion<T> extends ScreenMatchers {}
}

type MatcherState = ReturnType<typeof expect.getState>;

/** How many unnamed golden files each run of a test has asked for. */
const uses = new WeakMap<object, number>();

function defaultPath({ testPath = "", currentTestName = "", task }: MatcherState): string {
  const nth = task ? (uses.get(task) ?? 0) + 1 : 1;
  if (task) uses.set(task, nth);
  const name = currentTestName.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 120);
  return join(dirname(testPath), "__screens__", basename(testPath), `${name}-${nth}${GOLDEN_SUFFIX}`);
}

function needsDialect({ from }: MatchOptions): string {
  if (from === undefined)
    throw new TermconvError('toMatchScreen needs the dialect: give it options such as { from: "amiga" }');
  return from;
}

function readGolden(path: string): Golden | undefined {
  try {
    return existsSync(path) ? parseGolden(decodeGolden(readFileSync(path))) : undefined;
  } catch (error) {
    throw new TermconvError(`${path}: ${messageOf(error)}`);
  }
}

/** Returns the report, which is empty for a match. `update` is vitest's: `-u` gives "all", and CI "none". */
function matchGolden(bytes: Uint8Array, path: string, given: MatchOptions, update: string): string {
  const name = relative(process.cwd(), path);
  const golden = readGolden(path);
  const options = withSettings(given, golden?.settings);
  const subject = subjectOf("received", bytes, { ...options, from: needsDialect(options) });
  const comparison = golden && runNow(checkGolden(name, golden, subject, options));
  if (golden && comparison?.equal && (update !== "all" || isCurrent(golden, subject, options))) return "";
  if (comparison && update !== "all") return report(comparison);
  if (update === "none") return `${name} is missing: make it with vitest --update`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.tmp`, runNow(makeGolden(subject, options)));
  renameSync(`${path}.tmp`, path);
  return "";
}

expect.extend({
  toMatchScreen(received: Uint8Array, expected?: string | Uint8Array | MatchOptions, more: MatchOptions = {}) {
    let difference: string;
    if (ArrayBuffer.isView(expected)) {
      difference = compare(expected, received, {
        ...more,
        from: needsDialect(more),
        names: ["expected", "received"],
      }).report;
    } else {
      if (this.isNot) throw new TermconvError("toMatchScreen cannot be used with .not and a golden file");
      const isNamed = typeof expected === "string";
      const path = isNamed ? resolve(dirname(this.testPath ?? ""), expected) : defaultPath(this);
      difference = matchGolden(
        received,
        path,
        isNamed ? more : (expected ?? {}),
        this.snapshotState.snapshotUpdateState,
      );
    }
    return {
      pass: difference === "",
      message: () => (difference === "" ? "the screens look the same" : `the screens differ\n${difference}`),
    };
  },
});
