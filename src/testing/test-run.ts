// What the matcher keeps for one run of a test file, and how it takes part in vitest's own account of snapshots.
import { AsyncLocalStorage } from "node:async_hooks";
import { rmSync } from "node:fs";
import { relative } from "node:path";
import { printable } from "../util/errors.js";
import { ScreensFolder, type Task } from "./screens-folder.js";

export type Count = "added" | "updated" | "matched" | "unmatched";

/** vitest has one for each run of a test file. Only `snapshotUpdateState` is in its documented interface. */
export interface SnapshotState extends Partial<Record<Count, { increment?(testId: string): void }>> {
  /** `-u` gives "all", and CI "none". */
  readonly snapshotUpdateState?: string;
  pack?(): Promise<{ unchecked: number; uncheckedKeys: string[] }>;
}

/** The concurrent test that a call comes from. To the global `expect`, every call comes from the test that started last. */
export const concurrentTest = new AsyncLocalStorage<Task>();

const runs = new WeakMap<SnapshotState, TestRun>();

export class TestRun {
  readonly folder: ScreensFolder;
  /** The test that started last. Early releases of vitest 4 do not pass it to a matcher. */
  started: Task | undefined;
  /** For each file that a poll waits to write, this has a hash of the latest screen and the time when that appeared. */
  readonly polled = new Map<string, { digest: string; since: number }>();
  /** The files that this run has made, each with the test and the attempt that made it. */
  private readonly made = new Map<string, { task: Task | undefined; retries: number }>();

  static of(state: SnapshotState, testPath: string, file: Task | undefined): TestRun {
    const run = runs.get(state) ?? new TestRun(state, testPath, file);
    runs.set(state, run);
    return run;
  }

  private constructor(
    private readonly state: SnapshotState,
    testPath: string,
    file: Task | undefined,
  ) {
    this.folder = new ScreensFolder(testPath, file);
    const pack = state.pack?.bind(state);
    // vitest calls this once the file's last hook has run.
    if (pack && file) state.pack = async () => this.addUnused(await pack());
  }

  /** The update mode. In vitest 4.0 it is a private field with another name. */
  get update(): string {
    return this.state.snapshotUpdateState ?? Reflect.get(this.state, "_updateSnapshot") ?? "none";
  }

  /** The update mode for one file. A file that a failed attempt has made may be overwritten by the retry. */
  updateFor(path: string, task: Task | undefined): string {
    const maker = this.made.get(path);
    const isStale = maker && maker.task === task && maker.retries < (task?.result?.retryCount ?? 0);
    return isStale && task?.result?.repeatCount === 0 ? "all" : this.update;
  }

  noteMade(path: string, task: Task | undefined): void {
    this.made.set(path, { task, retries: task?.result?.retryCount ?? 0 });
  }

  count(count: Count, task: Task | undefined): void {
    this.state[count]?.increment?.(task?.id ?? "");
  }

  private addUnused<Summary extends { unchecked: number; uncheckedKeys: string[] }>(summary: Summary): Summary {
    const { update } = this;
    const paths = this.folder.unused(update === "all");
    const names = paths.map((path) => printable(relative(process.cwd(), path)));
    if (update === "all") for (const path of paths) rmSync(path, { force: true });
    if (update !== "none")
      return {
        ...summary,
        unchecked: summary.unchecked + names.length,
        uncheckedKeys: [...summary.uncheckedKeys, ...names],
      };
    // In CI, vitest would fail the test file for unused files, though no check has failed. So they are only named.
    for (const name of names)
      process.stderr.write(`${name} is obsolete, since no test uses it: vitest --update removes it\n`);
    return summary;
  }
}
