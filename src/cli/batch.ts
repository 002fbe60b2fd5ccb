import { statSync } from "node:fs";
import { basename, join, relative, resolve, sep } from "node:path";
import { TermconvError } from "../ir/errors.js";
import { filesIn, isFolder, STDIN } from "./input.js";
import { fail } from "./messages.js";

export interface Job {
  readonly input: string;
  readonly output: string;
}

/** Finds each input's place in `outDir`. One that would overwrite another's output, or an input, is reported. */
export function planBatch(paths: readonly string[], outDir: string, extension: string): Job[] {
  const jobs = paths.flatMap((path): Job[] => {
    const jobFor = (input: string, name: string): Job => ({ input, output: join(outDir, `${name}.${extension}`) });
    if (!isFolder(path)) return [jobFor(path, path === STDIN ? "stdin" : basename(path))];
    // The results of an earlier run are not inputs.
    const isResult = (file: string): boolean =>
      resolve(file).startsWith(resolve(outDir) + sep) && file.endsWith(`.${extension}`);
    const files = [...filesIn(path, (folder, error) => fail(error, folder))].filter((file) => !isResult(file));
    if (files.length === 0) fail(new TermconvError("there are no files in this folder"), path);
    return files.map((file) => jobFor(file, relative(path, file)));
  });

  const owners = new Map(jobs.map(({ input }) => [resolve(input), `the input ${input}`]));
  return jobs.filter(({ input, output }) => {
    const owner = owners.get(resolve(output));
    if (owner)
      fail(new TermconvError(`its output ${output} would overwrite ${owner}: rename one, or give their folder`), input);
    else owners.set(resolve(output), `that of ${input}`);
    return owner === undefined;
  });
}

/** The bytes in these files. A pipe counts as none. */
export function totalSize(paths: readonly string[]): number {
  const sizes = paths.map((path) => {
    try {
      return statSync(path === STDIN ? "/dev/stdin" : path).size;
    } catch {
      return 0;
    }
  });
  return sizes.reduce((total, size) => total + size, 0);
}
