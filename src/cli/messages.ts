import type { Tally } from "../convert/tally.js";
import { describeLoss } from "../paint/losses.js";
import { messageOf, plural, printable, TermconvError } from "../util/errors.js";
import { raiseStatus, Status } from "./exit.js";
import { ttyWriterOf } from "./tty-writer.js";

const SYSTEM_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder: check the name",
  EACCES: "permission denied: check its owner and mode",
  EPERM: "not permitted: check its owner and mode",
  EISDIR: "this is a folder: name a file",
  ENOTDIR: "a part of the path is not a folder: check the name",
  EEXIST: "a file is in the way of a folder: move it, or choose another name",
  ENOSPC: "no space left on the device: free some, or write elsewhere",
  EDQUOT: "the disk quota is used up: free some space, or write elsewhere",
  EFBIG: "the file is larger than is allowed here: raise the limit, or write elsewhere",
  EROFS: "the file system is read-only: write elsewhere",
  ELOOP: "its symbolic links go round in a circle: mend them",
  ENAMETOOLONG: "the name is too long: shorten it",
};

/** A fault that names its own file, and that ends the whole job. */
export class OutputError extends TermconvError {}

/** The output's reader has seen enough, as `head` does. That ends the output, but is no failure. */
export class ReaderGone extends OutputError {}

/** What went wrong, on one line. */
export function faultText(error: unknown): string {
  if (error instanceof Error && error.name === "TermconvError") return error.message;
  const { code = "", syscall } = (error ?? {}) as NodeJS.ErrnoException;
  return SYSTEM_FAULTS[code] ?? (syscall ? messageOf(error) : `internal error: ${messageOf(error)}`);
}

/** Rethrows a fault with the name of the file that it concerns. */
export const blame =
  (name: string) =>
  (error: unknown): never => {
    throw error instanceof OutputError ? error : new TermconvError(`${name}: ${faultText(error)}`);
  };

let clearProgress: (() => void) | undefined;

/** A progress bar has to make way for each message. */
export function beforeMessages(clear: (() => void) | undefined): void {
  clearProgress = clear;
}

let listening = false;
let lineEnd = "\n";

/** For a tty that no longer puts a CR before each LF. */
export function endMessagesWithCr(): void {
  if (process.stderr.isTTY) lineEnd = "\r\n";
}

/** Node takes a while to set up standard error, so it is left alone until there may be something to write. */
export function useStandardError(): void {
  // The work goes on, and its status still tells, if no one reads the messages.
  if (!listening) process.stderr.on("error", () => {});
  listening = true;
}

export const streamsInUse = (): NodeJS.WriteStream[] =>
  listening ? [process.stdout, process.stderr] : [process.stdout];

export function writeError(text: string): void {
  useStandardError();
  const tty = ttyWriterOf(process.stderr);
  if (tty) tty.write(Buffer.from(text)).catch(() => {});
  else process.stderr.write(text);
}

export function say(message: string): void {
  clearProgress?.();
  writeError(`termconv: ${printable(message)}${lineEnd}`);
}

export function fail(error: unknown, name?: string): void {
  say(name === undefined ? faultText(error) : `${name}: ${faultText(error)}`);
  raiseStatus(Status.trouble);
}

/** What did not come through, on one line. What the machine itself would ignore is no loss, unless `strict`. */
export const lossesInWords = (tally: Tally, strict = false): string =>
  tally
    .list()
    .filter(({ kind }) => strict || kind !== "ignored")
    .map(describeLoss)
    .join("; ");

export const hiddenInWords = (count: number): string =>
  `left out ${plural(count, "hidden character")}, which --reveal shows`;

/** Tells of something that only `--strict` makes a failure. */
export function warn(message: string, { strict = false, quiet = false }): void {
  if (strict) raiseStatus(Status.different);
  if (!quiet) say(message);
}

export function reportLosses(name: string, tally: Tally, { strict = false, quiet = false }): void {
  if (tally.hidden > 0 && !quiet) say(`${name}: ${hiddenInWords(tally.hidden)}`);
  const losses = lossesInWords(tally, strict);
  if (losses === "") return;
  warn(`${name}: ${losses}`, { strict, quiet });
  if (quiet) return;
  for (const [reason, offset] of [...tally.faults].slice(1))
    say(`${name}: also malformed: ${reason}, at offset ${offset}`);
}
