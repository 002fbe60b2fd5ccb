import { basename } from "node:path";
import { TermconvError } from "../util/errors.js";
import { findFiles, isFolder, isSpecial } from "./folders.js";
import { inputPath, STDIN } from "./input.js";
import { fail } from "./messages.js";
import { inFolder, realPath, statOf } from "./paths.js";

export interface Job {
  readonly input: string;
  readonly output: string;
}

/** Reports and leaves out each job whose output would overwrite an input or another's output, or is no file. */
function withoutClashes(jobs: readonly Job[]): Job[] {
  const owners = new Map(jobs.map(({ input }) => [realPath(inputPath(input)), `the input ${input}`]));
  return jobs.filter(({ input, output }) => {
    const place = realPath(output);
    const owner = owners.get(place);
    const clash = isSpecial(statOf(output))
      ? "is a FIFO, a device or a socket: move that away"
      : owner && `would overwrite ${owner}: rename one, or give their folder`;
    if (clash) fail(new TermconvError(`its output ${output} ${clash}`), input);
    else owners.set(place, `that of ${input}`);
    return !clash;
  });
}

/** Finds each input's place in `outDir`. */
export function planBatch(paths: readonly string[], outDir: string, extension: string, quiet?: boolean): Job[] {
  const inOutDir = inFolder(realPath(outDir), "");
  // The results of an earlier run are not inputs.
  const isResult = (file: string): boolean => file.endsWith(`.${extension}`) && realPath(file).startsWith(inOutDir);
  const jobs = paths.flatMap((operand) => {
    const files = findFiles(operand, paths.length > 1, { quiet }).filter(
      ({ path, below }) => !below || !isResult(path),
    );
    if (files.length === 0 && isFolder(operand)) fail(new TermconvError("there are no files in this folder"), operand);
    return files.map(({ path, below = path === STDIN ? "stdin" : basename(path) }) => ({
      input: path,
      output: inFolder(outDir, `${below}.${extension}`),
    }));
  });
  return withoutClashes(jobs);
}

/** The bytes in these files. A pipe counts as none. */
export const totalSize = (paths: readonly string[]): number =>
  paths.reduce((total, path) => total + Number(statOf(inputPath(path))?.size ?? 0), 0);
