import { createHash } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { GOLDEN_SUFFIX } from "../golden/header.js";

/** The longest stem, in bytes. It leaves ample room within the 255 that a file system allows for a name. */
const MOST_BYTES = 120;

/** The stem that release 0.1 gave a test's files. Two tests can share it, and it can be too long. */
const releasedStem = (name: string): string => name.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 120);

/** `namesakes` is how many earlier tests of the file have the same name. */
function stemOf(name: string, namesakes: number): string {
  // Only a name of lower-case words gives a stem that is unique without a hash, even where file names ignore case.
  if (namesakes === 0 && name.length <= MOST_BYTES && /^[a-z\d]+( [a-z\d]+)*$/.test(name)) return releasedStem(name);
  const letters = [
    ...name
      .normalize()
      .replace(/[^\p{L}\p{M}\p{N}]+/gu, "-")
      .replace(/^-/, ""),
  ].slice(0, MOST_BYTES);
  while (Buffer.byteLength(letters.join("")) > MOST_BYTES) letters.pop();
  const hash = createHash("sha256")
    .update(JSON.stringify([name, namesakes]))
    .digest("hex");
  return `${letters.join("").replace(/-$/, "")}_${hash.slice(0, 8)}`;
}

const fileName = (stem: string, nth: number): string => `${stem}-${nth}${GOLDEN_SUFFIX}`;

/** The stem of a name that `fileName` may have made. macOS can return a name with its accents decomposed. */
const stemIn = (file: string): string | undefined => /^(.*)-\d+\.golden$/s.exec(file.normalize())?.[1];

/** The fields of a vitest test or suite that are used here. */
export interface Task {
  readonly id: string;
  readonly name: string;
  readonly file?: Task;
  readonly concurrent?: boolean | undefined;
  readonly context?: object;
  readonly tasks?: readonly Task[];
  readonly result?: { readonly state: string; readonly retryCount?: number; readonly repeatCount?: number } | undefined;
}

interface Stems {
  readonly own: string;
  readonly released: string;
}

/** Where a checkpoint's file is, or is to be written. */
export interface Place {
  readonly path: string;
  /** In release 0.1 this test shared this file with an earlier test. It is set until the test has a file of its own. */
  readonly shared?: string;
}

function namedTests({ tasks = [] }: Task, prefix = ""): [Task, string][] {
  return tasks.flatMap((task) =>
    task.tasks ? namedTests(task, `${prefix}${task.name} > `) : [[task, prefix + task.name]],
  );
}

/** The golden files that are named after the tests of one test file, during one run of it. */
export class ScreensFolder {
  private readonly folder: string;
  private readonly stems = new Map<Task, Stems>();
  /** For each stem, the test whose files have it. */
  private readonly owners = new Map<string, Task>();
  private readonly counts = new Map<string, number>();
  private readonly used = new Set<string>();

  constructor(testPath: string, file: Task | undefined) {
    this.folder = join(dirname(testPath), "__screens__", basename(testPath));
    const seen = new Map<string, number>();
    for (const [task, name] of file ? namedTests(file) : []) {
      const namesakes = seen.get(name) ?? 0;
      seen.set(name, namesakes + 1);
      this.stems.set(task, { own: stemOf(name, namesakes), released: releasedStem(name) });
    }
    for (const kind of ["own", "released"] as const)
      for (const [task, stems] of this.stems) if (!this.owners.has(stems[kind])) this.owners.set(stems[kind], task);
  }

  get tests(): Task[] {
    return [...this.stems.keys()];
  }

  /** The file for a test's next check. Each retry and repeat counts from 1 again. A hook has a name but no task. */
  next(task: Task | undefined, name: string): Place {
    const { own, released, attempt } = this.keysOf(task, name);
    const nth = (this.counts.get(attempt) ?? 0) + 1;
    this.counts.set(attempt, nth);
    const [path, old] = [own, released].map((stem) => join(this.folder, fileName(stem, nth)));
    if (existsSync(path) || !existsSync(old)) return { path };
    return (this.owners.get(released) ?? task) === task ? { path: old } : { path, shared: old };
  }

  /** Makes the test's next check use the same file as its last one. */
  giveBack(task: Task | undefined, name: string): void {
    const { attempt } = this.keysOf(task, name);
    this.counts.set(attempt, (this.counts.get(attempt) ?? 1) - 1);
  }

  noteUsed(path: string): void {
    this.used.add(path.normalize());
  }

  /**
   * The golden files that no test used. The files of a test that failed or was skipped are left out, since it may not
   * have reached them. Such a test may also name any file by its path, so with `surely` only the files of tests that
   * passed are then listed.
   */
  unused(surely: boolean): string[] {
    const unfinished = [...this.stems].filter(([task]) => task.result?.state !== "pass");
    const spared = new Set(unfinished.flatMap(([, { own, released }]) => [own, released.normalize()]));
    return (existsSync(this.folder) ? readdirSync(this.folder) : [])
      .filter((name) => {
        const stem = stemIn(name);
        return stem !== undefined && !spared.has(stem) && (!surely || unfinished.length === 0 || this.owners.has(stem));
      })
      .map((name) => join(this.folder, name))
      .filter((path) => !this.used.has(path.normalize()))
      .sort();
  }

  private keysOf(task: Task | undefined, name: string): Stems & { attempt: string } {
    const stems = (task && this.stems.get(task)) ?? { own: stemOf(name, 0), released: releasedStem(name) };
    return { ...stems, attempt: `${stems.own} ${task?.result?.retryCount} ${task?.result?.repeatCount}` };
  }
}
