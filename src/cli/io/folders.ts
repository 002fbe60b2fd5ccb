import { readdirSync } from "node:fs";
import { inFolder, isSpecial, nameOf, namesDescriptor, osPath, STDIN, statOf } from "../../host/paths.js";
import { isBeingWritten } from "./input.js";
import { fail, say } from "./messages.js";

export interface FoundFile {
  readonly path: string;
  /** Its path from the folder that was named, if it was found in one. */
  readonly below?: string;
}

interface SearchOptions {
  readonly quiet?: boolean | undefined;
  readonly onFault?: (error: unknown, folder: string) => void;
  /** Hears of all that is left out. `what` finishes the sentence "It is ...". Without it, only special files get a note. */
  readonly onSkip?: (file: FoundFile, what: string) => void;
  /** Picks, by name, the files that are wanted though they are hidden or lie in a hidden folder. */
  readonly evenIfHidden?: ((name: string, file: Required<FoundFile>) => boolean) | undefined;
}

export const isFolder = (path: string): boolean => path !== STDIN && statOf(path)?.isDirectory() === true;

export const skipNote = (path: string, what: string): string => `${path}: skipped, since it is ${what}`;

function skip(file: FoundFile, { quiet, onSkip }: SearchOptions, what = "a FIFO, a device or a socket"): [] {
  if (onSkip) onSkip(file, what);
  else if (!quiet) say(skipNote(file.path, what));
  return [];
}

function skipByRule(file: FoundFile, { onSkip }: SearchOptions, what: string): [] {
  onSkip?.(file, what);
  return [];
}

/** The files in a folder and below, in order of name. Hidden ones are left out, and so are links to folders. */
function filesBelow(root: string, below: string, options: SearchOptions, inHidden = false): FoundFile[] {
  const { evenIfHidden } = options;
  const folder = below === "" ? root : inFolder(root, below);
  try {
    return readdirSync(osPath(folder), { encoding: "buffer", withFileTypes: true })
      .map((entry) => ({ name: nameOf(entry.name), isFolder: entry.isDirectory() }))
      .sort((one, other) => (one.name < other.name ? -1 : 1))
      .flatMap(({ name, isFolder }) => {
        const file = { path: inFolder(folder, name), below: inFolder(below, name) };
        const isHidden = inHidden || name.startsWith(".");
        if (isHidden && !(evenIfHidden && (isFolder ? name !== ".git" : evenIfHidden(name, file))))
          return skipByRule(file, options, "hidden");
        if (isFolder) return filesBelow(root, file.below, options, isHidden);
        const stats = statOf(file.path);
        if (isSpecial(stats)) return skip(file, options);
        if (stats && isBeingWritten(stats)) return skip(file, options, "the output");
        return stats?.isDirectory() ? skipByRule(file, options, "a link to a folder") : [file];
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
  return unmeant ? skip({ path }, options) : [{ path }];
}
