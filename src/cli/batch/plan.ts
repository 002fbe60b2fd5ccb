import { inFolder, isLink, isSpecial, realPath, statOf } from "../../host/paths.js";
import { TermconvError } from "../../util/errors.js";
import { inputPath } from "../io/input.js";
import type { BatchInput, Refuse } from "./inputs.js";
import { INDEX, type OutFolder } from "./out-folder.js";

export interface Placement extends BatchInput {
  /** `output` and `thumbnail` are relative to the output folder. */
  readonly output: string;
  readonly thumbnail: string | undefined;
  /** Where a gallery copies the input to, if that turns out to be an image. */
  readonly copy: string;
}

/** Refuses each job whose output would overwrite an input or another's output, or is no file. */
function withoutClashes(jobs: readonly Placement[], out: OutFolder, hasIndex: boolean, refuse: Refuse): Placement[] {
  const owners = new Map(jobs.map(({ input }) => [realPath(inputPath(input)), `the input ${input}`]));
  if (hasIndex) {
    const index = out.pathOf(INDEX);
    const isTaken = !out.hasGallery && (statOf(index) !== undefined || isLink(index));
    const owner = owners.get(realPath(index)) ?? (isTaken ? index : undefined);
    if (owner)
      throw new TermconvError(`the gallery would overwrite ${owner}: move that away, or give another --out-dir`);
    owners.set(realPath(index), "the gallery");
  }
  const clashAt = (path: string): string | undefined => {
    if (isSpecial(statOf(path))) return `its output ${path} is a FIFO, a device or a socket: move that away`;
    const owner = owners.get(realPath(path));
    return owner && `its output ${path} would overwrite ${owner}: rename one, or give their folder`;
  };
  return jobs.filter(({ input, name, output, thumbnail, packed }) => {
    const paths = [output, ...(thumbnail ? [thumbnail] : [])].map((path) => out.pathOf(path));
    const isUnderPage = hasIndex && output.toLowerCase().startsWith(inFolder(INDEX, ""));
    const isTwin = packed && owners.get(realPath(paths[0])) === `that of ${input}`;
    const clash =
      (isUnderPage && `its folder would take the place of the gallery's ${INDEX}: rename that folder`) ||
      (isTwin && "the ZIP holds this name twice, and only the first was used: unpack it with another program") ||
      paths.map(clashAt).find(Boolean);
    if (clash) refuse(new TermconvError(clash), input, name);
    else for (const path of paths.filter((one) => !isLink(one))) owners.set(realPath(path), `that of ${input}`);
    return !clash;
  });
}

/** Finds each input's place in the output folder. */
export function planBatch(
  inputs: readonly BatchInput[],
  out: OutFolder,
  extension: string,
  hasIndex: boolean,
  refuse: Refuse,
): Placement[] {
  const unused = (folder: string): string =>
    inputs.some(({ name }) => name.toLowerCase().startsWith(inFolder(folder, ""))) ? unused(`${folder}_`) : folder;
  const [thumbnails, images] = ["thumbnails", "images"].map(unused);
  const jobs = inputs.map((job) => ({
    ...job,
    output: `${job.name}.${extension}`,
    thumbnail: hasIndex ? inFolder(thumbnails, `${job.name}.png`) : undefined,
    copy: inFolder(images, job.name),
  }));
  return withoutClashes(jobs, out, hasIndex, refuse);
}
