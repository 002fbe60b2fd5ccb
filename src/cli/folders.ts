import { type BigIntStats, readdirSync } from "node:fs";
import { isBeingWritten, STDIN } from "./input.js";
import { fail, say } from "./messages.js";
import { inFolder, nameOf, namesDescriptor, osPath, statOf } from "./paths.js";

interface FoundFile {
  readonly path: string;
  /** Its path from the folder that was named, if it was found in one. */
  readonly below?: string;
}

interface SearchOptions {
  readonly quiet?: boolean | undefined;
  readonly onFault?: (error: unknown, folder: string) => void;
  /** Picks, by name, the files that are wanted though they are hidden or lie in a hidden folder. */
  readonly evenIfHidden?: (name: string) => boolean;
}

/** A FIFO, a device or a socket, which could keep a batch waiting for ever. */
export const isSpecial = (stats: BigIntStats | undefined): boolean =>
  stats !== undefined && !stats.isFile() && !stats.isDirectory();

export const isFolder = (path: string): boolean => path !== STDIN && statOf(path)?.isDirectory() === true;

function skip(path: string, { quiet }: SearchOptions, what = "a FIFO, a device or a socket"): [] {
  if (!quiet) say(`${path}: skipped, since it is ${what}`);
  return [];
}

/** The files in a folder and below, in order of name. Hidden ones are left out, and so are links to folders. */
function filesBelow(root: string, below: string, options: SearchOptions, inHidden = false): FoundFile[] {
  const { evenIfHidden } = options;
  const isHidden = (name: string): boolean => inHidden || name.startsWith(".");
  const folder = below === "" ? root : inFolder(root, below);
  try {
    return readdirSync(osPath(folder), { encoding: "buffer", withFileTypes: true })
      .map((entry) => ({ name: nameOf(entry.name), isFolder: entry.isDirectory() }))
      .filter(
        ({ name, isFolder }) => !isHidden(name) || (evenIfHidden && (isFolder ? name !== ".git" : evenIfHidden(name))),
      )
      .sort((one, other) => (one.name < other.name ? -1 : 1))
      .flatMap(({ name, isFolder }) => {
        if (isFolder) return filesBelow(root, inFolder(below, name), options, isHidden(name));
        const path = inFolder(folder, name);
        const stats = statOf(path);
        if (isSpecial(stats)) return skip(path, options);
        if (stats && isBeingWritten(stats)) return skip(path, options, "the output");
        return stats?.isDirectory() ? [] : [{ path, below: inFolder(below, name) }];
      });
  } catch (error) {
    if (!inHidden) (options.onFault ?? fail)(error, folder);
    return [];
  }
}

/** The files that one of a batch's operands stands for. Among `several`, a FIFO or device most likely came from a `*`. */
export function findFiles(path: string, several: boolean, options: SearchOptions): FoundFile[] {
  if (isFolder(path)) return filesBelow(path, "", options);
  const unmeant = several && path !== STDIN && !namesDescriptor(path) && isSpecial(statOf(path));
  return unmeant ? skip(path, options) : [{ path }];
}
