import { hiddenInWords, type Tally } from "../../convert/tally.js";
import { faultText } from "../../host/faults.js";
import { describeLoss } from "../../paint/losses.js";
import { printable } from "../../util/errors.js";
import { ttyWriterOf } from "../terminal/tty-writer.js";
import { raiseStatus, Status } from "./exit.js";

let clearProgress: (() => void) | undefined;

/** A progress bar has to make way for each message. */
export function beforeMessages(clear: (() => void) | undefined): void {
  clearProgress = clear;
}

let lineEnd = "\n";

/** Makes messages end in CR LF, for a tty that no longer adds the CR itself. */
export function endMessagesWithCr(): void {
  if (process.stderr.isTTY) lineEnd = "\r\n";
}

export function writeError(text: string): void {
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

/** The losses, on one line. What the machine itself would ignore counts only if `strict` is set. */
export const lossesInWords = (tally: Tally, strict = false): string =>
  tally
    .list()
    .filter(({ kind }) => strict || kind !== "ignored")
    .map(describeLoss)
    .join("; ");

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
