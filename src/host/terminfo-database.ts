import { closeSync, constants, existsSync, fstatSync, openSync, readdirSync, readSync } from "node:fs";
import { delimiter, join } from "node:path";
import { terminfoResolver } from "../dialects/terminfo/catalogue.js";
import { holdsEntry, LARGEST_ENTRY, readCompiled, subfoldersFor } from "../dialects/terminfo/compiled.js";
import type { Database, Entry } from "../dialects/terminfo/entry.js";
import { messageOf, printable, TermconvError } from "../util/errors.js";

const SYSTEM_FOLDERS = [
  "/etc/terminfo",
  "/lib/terminfo",
  "/usr/share/terminfo",
  "/usr/lib/terminfo",
  "/usr/share/lib/terminfo",
  "/usr/local/share/terminfo",
  "/opt/homebrew/opt/ncurses/share/terminfo",
];

/** A valid name has no slash and no leading dot, so it cannot lead out of a folder. */
const NAME = /^\w[\w+.-]{0,127}$/;
const NOT_THERE = ["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG"];

function heldEntry(variable: string): Entry {
  try {
    return readCompiled(Buffer.from(variable.slice(4), variable.startsWith("hex") ? "hex" : "base64"));
  } catch (error) {
    throw new TermconvError(`TERMINFO holds no usable entry: ${messageOf(error)}; print it again with infocmp -0 -Q2`);
  }
}

/** The folders to search, in the order of ncurses. An empty name in TERMINFO_DIRS stands for the system's folders. */
function foldersOf({ TERMINFO, HOME, TERMINFO_DIRS }: NodeJS.ProcessEnv): string[] {
  const listed = TERMINFO_DIRS ? TERMINFO_DIRS.split(delimiter).flatMap((folder) => folder || SYSTEM_FOLDERS) : [];
  const own = [!holdsEntry(TERMINFO) && TERMINFO, HOME && join(HOME, ".terminfo")].flatMap((folder) => folder || []);
  return [...new Set([...own, ...listed, ...SYSTEM_FOLDERS])];
}

/**
 * Reads at most one byte more than an entry can have, which is enough to refuse it. O_NONBLOCK keeps a FIFO from
 * hanging.
 */
function readEntry(path: string): Entry {
  const fd = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  try {
    const stat = fstatSync(fd);
    if (!stat.isFile()) throw new TermconvError("it is no ordinary file");
    const bytes = new Uint8Array(Math.min(stat.size, LARGEST_ENTRY + 1));
    return readCompiled(bytes.subarray(0, readSync(fd, bytes)));
  } finally {
    closeSync(fd);
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The compiled entries on this computer. */
export class TerminfoDatabase implements Database {
  constructor(private readonly environment: NodeJS.ProcessEnv) {}

  private get folders(): string[] {
    return foldersOf(this.environment);
  }

  private get held(): Entry | undefined {
    const { TERMINFO = "" } = this.environment;
    return holdsEntry(TERMINFO) ? heldEntry(TERMINFO) : undefined;
  }

  find(name: string): Entry | undefined {
    if (!NAME.test(name)) return undefined;
    const { held } = this;
    if (held?.names.includes(name)) return held;
    const places = subfoldersFor(name);
    for (const path of this.folders.flatMap((folder) => places.map((place) => join(folder, place, name)))) {
      try {
        return readEntry(path);
      } catch (error) {
        const { code = "" } = error as NodeJS.ErrnoException;
        // As for ncurses, a folder that may not be searched holds nothing.
        if (NOT_THERE.includes(code) || (code === "EACCES" && !existsSync(path))) continue;
        const cure = code === "" ? "compile it again with tic, or remove it" : "check your rights to it";
        throw new TermconvError(`${printable(path)} is no usable terminfo entry: ${code || messageOf(error)}; ${cure}`);
      }
    }
    return undefined;
  }

  list(isWanted?: (name: string) => boolean): Entry[] {
    const files = this.folders.flatMap((folder) => namesIn(folder).flatMap((place) => namesIn(join(folder, place))));
    const all = [...(this.held?.names ?? []), ...files];
    const names = isWanted ? all.filter(isWanted).flatMap((name) => this.findUsable(name)?.names[0] ?? []) : all;
    return [...new Set(names)].flatMap((name) => {
      const entry = this.findUsable(name);
      // An entry has a file for each of its names.
      return entry?.names[0] === name ? [entry] : [];
    });
  }

  private findUsable(name: string): Entry | undefined {
    try {
      return this.find(name);
    } catch {
      return undefined;
    }
  }
}

/** What this module adds to the catalogue: the built-in terminals, and those of this computer. */
export const resolvers = [terminfoResolver(new TerminfoDatabase(process.env))];
