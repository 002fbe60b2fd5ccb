import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { GALLERY_MARK } from "../formats/gallery.js";
import { formatForName } from "../formats/registry.js";
import { TermconvError } from "../util/errors.js";
import type { Flags } from "./flags.js";
import { findFiles, isFolder, isSpecial } from "./folders.js";
import { inputPath, STDIN } from "./input.js";
import { inFolder, osPath, realPath, statOf } from "./paths.js";
import { chooserFor } from "./patterns.js";

export const INDEX = "index.html";
const THUMBNAILS = "thumbnails";

export interface Job {
  readonly input: string;
  /** Its path from the folder that was named, or else its own name. */
  readonly name: string;
  /** These two are paths from the output folder. */
  readonly output: string;
  readonly thumbnail: string | undefined;
}

type Refuse = (error: unknown, name: string) => void;

/** Refuses each job whose output would overwrite an input or another's output, or is no file. */
function withoutClashes(jobs: readonly Job[], outDir: string, hasIndex: boolean, refuse: Refuse): Job[] {
  const owners = new Map(jobs.map(({ input }) => [realPath(inputPath(input)), `the input ${input}`]));
  if (hasIndex) {
    const index = inFolder(outDir, INDEX);
    const owner = owners.get(realPath(index)) ?? (statOf(index) && !isGallery(index) ? index : undefined);
    if (owner)
      throw new TermconvError(`the gallery would overwrite ${owner}: move that away, or give another --out-dir`);
    owners.set(realPath(index), "the gallery");
  }
  const clashAt = (path: string): string | undefined => {
    if (isSpecial(statOf(path))) return `its output ${path} is a FIFO, a device or a socket: move that away`;
    const owner = owners.get(realPath(path));
    return owner && `its output ${path} would overwrite ${owner}: rename one, or give their folder`;
  };
  return jobs.filter(({ input, output, thumbnail }) => {
    const paths = [output, ...(thumbnail ? [thumbnail] : [])].map((path) => inFolder(outDir, path));
    const clash = paths.map(clashAt).find(Boolean);
    if (clash) refuse(new TermconvError(clash), input);
    else for (const path of paths) owners.set(realPath(path), `that of ${input}`);
    return !clash;
  });
}

/** Finds each input's place in `outDir`. */
export async function planBatch(
  paths: readonly string[],
  outDir: string,
  extension: string,
  flags: Flags,
  refuse: Refuse,
): Promise<Job[]> {
  const { quiet, index = false } = flags;
  const inOutDir = inFolder(realPath(outDir), "");
  const hadGallery = isGallery(inFolder(outDir, INDEX));
  const isPicture = (file: string): boolean => formatForName(file)?.still?.heeds.includes("pixels") === true;
  // The results of an earlier run are not inputs, and a gallery may have been in another format.
  const isResult = (file: string): boolean =>
    (file.endsWith(`.${extension}`) || (hadGallery && isPicture(file))) && realPath(file).startsWith(inOutDir);
  const isChosen = await chooserFor(flags);
  const found = paths.flatMap((operand) => {
    const files = findFiles(operand, paths.length > 1, { quiet, onFault: refuse }).filter(
      ({ path, below }) => !below || !isResult(path),
    );
    if (files.length === 0 && isFolder(operand))
      refuse(new TermconvError("there are no files in this folder"), operand);
    return files.map(({ path, below = path === STDIN ? "stdin" : basename(path) }) => ({ input: path, name: below }));
  });
  let thumbnails = THUMBNAILS;
  while (found.some(({ name }) => name.toLowerCase().startsWith(inFolder(thumbnails, "")))) thumbnails += "_";
  const jobs = found
    .filter(({ input, name }) => isChosen(name, input))
    .map((job) => ({
      ...job,
      output: `${job.name}.${extension}`,
      thumbnail: index ? inFolder(thumbnails, `${job.name}.png`) : undefined,
    }));
  if (found.length > 0 && jobs.length === 0)
    throw new TermconvError("--include and --exclude leave no file: check their patterns");
  return withoutClashes(jobs, outDir, index, refuse);
}

/** Whether termconv wrote that page. Any other is someone's own work. */
function isGallery(file: string): boolean {
  try {
    return statOf(file)?.isFile() === true && readFileSync(osPath(file), "latin1").includes(GALLERY_MARK);
  } catch {
    return false;
  }
}
