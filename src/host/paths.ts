// A file's name is bytes, which need not be UTF-8. Here a name is a string in which each byte that is not UTF-8 is
// the lone surrogate from U+DC80 to U+DCFF, as in Python. `osPath` turns it back for the system.
import { isUtf8 } from "node:buffer";
import { type BigIntStats, lstatSync, readFileSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, sep } from "node:path";

export const STDIN = "-";

const RAW_BYTE = /([\udc80-\udcff])/u;
const RAW_BYTE_BASE = 0xdc00;
const MOST_LINKS = 40;

export function nameOf(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = "";
  for (let at = 0; at < bytes.length; ) {
    const length = [1, 2, 3, 4].find((count) => isUtf8(bytes.subarray(at, at + count)));
    name += length ? bytes.toString("utf8", at, at + length) : String.fromCharCode(RAW_BYTE_BASE + bytes[at]);
    at += length ?? 1;
  }
  return name;
}

export function osPath(path: string): string | Buffer {
  if (!RAW_BYTE.test(path)) return path;
  const bytesOfPart = (part: string): Buffer =>
    RAW_BYTE.test(part) ? Buffer.of(part.charCodeAt(0) - RAW_BYTE_BASE) : Buffer.from(part);
  return Buffer.concat(path.split(RAW_BYTE).map(bytesOfPart));
}

/**
 * The command's arguments. Node puts U+FFFD in place of bytes that are not UTF-8, but Linux still has the real ones.
 */
export function commandLine(): string[] {
  const args = process.argv.slice(2);
  if (!args.some((arg) => arg.includes("\ufffd")) || !statOf("/proc/self/cmdline")) return args;
  const real = readFileSync("/proc/self/cmdline", "latin1")
    .split("\0")
    .slice(-args.length - 1, -1);
  return args.map((arg, index) => {
    const bytes = Buffer.from(real[index] ?? "", "latin1");
    return bytes.toString() === arg ? nameOf(bytes) : arg;
  });
}

/** Joins two paths. Unlike `path.join` it keeps `..`, which the system resolves from where a symbolic link leads. */
export function inFolder(folder: string, name: string): string {
  if (folder === "." || folder === "") return name;
  return folder.endsWith(sep) || folder.endsWith("/") ? folder + name : folder + sep + name;
}

/** What a path leads to, or `undefined` if that cannot be reached. */
export function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(osPath(path), { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** A key that is the same for all the hard links of one file. */
export const identity = ({ dev, ino }: BigIntStats): string => `${dev}:${ino}`;

function linkText(path: string): string | undefined {
  try {
    return nameOf(readlinkSync(osPath(path), "buffer"));
  } catch {
    return undefined;
  }
}

/** A batch asks this several times for each file, so it avoids the error that `readlink` would throw. */
export function isLink(path: string): boolean {
  try {
    return lstatSync(osPath(path), { throwIfNoEntry: false })?.isSymbolicLink() === true;
  } catch {
    return false;
  }
}

/** The relative path from a folder to a path inside it, or `undefined` for one outside it. Both must be real paths. */
export function pathWithin(folder: string, path: string): string | undefined {
  const start = inFolder(folder, "");
  return path.startsWith(start) ? path.slice(start.length) : undefined;
}

/** Where a path leads through all its symbolic links, even if nothing is there yet. */
export function realPath(path: string, links = 0): string {
  try {
    return nameOf(realpathSync.native(osPath(path), "buffer"));
  } catch {
    if (dirname(path) === path) return path;
    const folder = realPath(dirname(path), links);
    const text = links < MOST_LINKS ? linkText(path) : undefined;
    if (text === undefined) return inFolder(folder, basename(path));
    return realPath(isAbsolute(text) ? text : inFolder(folder, text), links + 1);
  }
}

/** A key that is the same for all the paths to one file, whether or not it exists yet. */
export function placeOf(path: string): string {
  const stats = statOf(path);
  return stats?.isFile() ? identity(stats) : realPath(path);
}

/** A name such as /dev/stderr or /dev/fd/63, which stands for something that the shell has opened. */
export const namesDescriptor = (path: string): boolean =>
  /^\/(dev\/(fd\/|std(in|out|err)$)|proc\/[^/]+\/fd\/)/.test(path);

/** A FIFO, a device or a socket, which could keep a batch waiting for ever. */
export const isSpecial = (stats: BigIntStats | undefined): boolean =>
  stats !== undefined && !stats.isFile() && !stats.isDirectory();

/**
 * The fields of a process's stat file that follow its name. The list is empty if the process has ended, or this is not
 * Linux.
 */
export function processStatus(pid: string): string[] {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    return stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  } catch {
    return [];
  }
}
