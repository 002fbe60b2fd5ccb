import { closeSync, constants, open, write, writeSync } from "node:fs";
import { sep } from "node:path";
import { promisify } from "node:util";
import type { Format } from "../../formats/format.js";
import { outputFault, ReaderGone } from "../../host/faults.js";
import { asBytes, writeNow } from "../../host/files.js";
import { isLink, namesDescriptor, osPath, placeOf, statOf } from "../../host/paths.js";
import { type OutputRules, Replacement } from "../../host/replacement.js";
import { TermconvError } from "../../util/errors.js";
import type { Flags } from "../args/flags.js";
import { ttyWriterOf } from "../terminal/tty-writer.js";
import { onExit } from "./exit.js";
import { inputName, inputPath, neverRead } from "./input.js";

/** Resolves once the bytes are taken, and may be reused. */
export type Write = (bytes: Uint8Array | string) => Promise<void>;

/** Where a command's data goes. */
export interface Destination {
  readonly write: Write;
  /** Makes the result take the place of the old file. */
  commit(): void;
  /** Leaves the old file as it was. */
  discard(): void;
}

/** Writes off the main thread, since a FIFO or a device may block for ever and must not keep signals waiting. */
async function writeWaiting(fd: number, data: Uint8Array | string): Promise<void> {
  const bytes = asBytes(data);
  for (let at = 0; at < bytes.length; ) at += (await promisify(write)(fd, bytes, at)).bytesWritten;
}

const writeToStream: Write = (bytes) =>
  new Promise((done, reject) => process.stdout.write(bytes, (error) => (error ? reject(error) : done())));

export const standardOutput: Destination = {
  write: (bytes) =>
    (ttyWriterOf(process.stdout)?.write(asBytes(bytes)) ?? writeToStream(bytes)).catch((error: unknown) => {
      throw outputFault("standard output", error);
    }),
  commit() {},
  discard() {},
};

/** A reader that takes nothing for this long has stalled, and must not keep the process from ending. */
const STALLED_MS = 500;

/** A pipe may be full, so this waits for a reader that keeps reading. */
function writeBlocking(bytes: Uint8Array): void {
  for (let [at, since] = [0, Date.now()]; at < bytes.length; ) {
    try {
      [at, since] = [at + writeSync(1, bytes, at), Date.now()];
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN" || Date.now() - since > STALLED_MS) throw error;
    }
  }
}

/** Writes to standard output from a cleanup. A terminal that is behind, and does not catch up at once, gets nothing. */
export function writeAside(bytes: () => Uint8Array): void {
  const tty = ttyWriterOf(process.stdout);
  if (!tty) writeBlocking(bytes());
  else if (tty.flushNow()) void tty.write(bytes()).catch(() => {});
  tty?.flushNow();
}

/**
 * Like `writeAside`, for the last bytes of the process. `cut` says that the terminal was behind, and has lost some
 * output.
 */
export function writeLast(bytes: (cut: boolean) => Uint8Array): void {
  const tty = ttyWriterOf(process.stdout);
  const cut = tty?.flushNow() === false;
  tty?.discard();
  writeAside(() => bytes(cut));
}

/** The user has asked to leave, which a terminal that has stopped reading must not prevent. */
export function stopWaitingForTerminal(): void {
  for (const stream of [process.stdout, process.stderr]) ttyWriterOf(stream)?.giveUpIfStalled();
}

/**
 * Wraps `write` for work that must go on after its reader has gone, as `head` does. Output is then dropped, and after
 * `ms` the fault is thrown.
 */
export function outlastReader(write: Write, ms = Number.POSITIVE_INFINITY): Write {
  let gone: { readonly fault: ReaderGone; readonly deadline: number } | undefined;
  return async (bytes) => {
    if (gone && Date.now() > gone.deadline) throw gone.fault;
    if (gone) return;
    try {
      await write(bytes);
    } catch (fault) {
      if (!(fault instanceof ReaderGone)) throw fault;
      gone = { fault, deadline: Date.now() + ms };
    }
  };
}

export const isStandardOutput = (path: string | undefined): path is undefined | "-" | "/dev/stdout" =>
  path === undefined || path === "-" || path === "/dev/stdout";

export function refuseBinaryOnTty({ name, binary }: Format, { force, output }: Flags, toStdout: boolean): void {
  const isTty = toStdout ? process.stdout.isTTY : /^\/dev\/(tty\d*|pts\/\d+)$/.test(output ?? "");
  if (!binary || force || !isTty) return;
  const cure = `write it to a file with -o picture.${name}, pipe it to a viewer, or insist with --force`;
  throw new TermconvError(`a ${name} file would garble this terminal: ${cure}`);
}

/** Output is sent once this many bytes have gathered, or when the input waits. */
export const ENOUGH_OUTPUT = 768 * 1024;

async function openDirectly(path: string): Promise<Destination> {
  const { O_WRONLY, O_APPEND, O_NOCTTY = 0 } = constants;
  const fd = await promisify(open)(osPath(path), O_WRONLY | O_APPEND | O_NOCTTY);
  neverRead(fd);
  let closed = false;
  const close = (): void => {
    if (!closed) closeSync(fd);
    closed = true;
  };
  return { write: (bytes) => writeWaiting(fd, bytes), commit: close, discard: close };
}

function openReplacement(path: string, rules: OutputRules): Destination {
  if (path === "" || path.endsWith("/") || path.endsWith(sep))
    throw new TermconvError("this is not a file's name: name a file");
  let file: Replacement | undefined;
  // Signals are watched for before the file exists, so that none can leave it behind.
  const withdraw = onExit(() => file?.discard());
  file = new Replacement(path, rules);
  return {
    write: async (bytes) => writeNow(file.fd, bytes),
    commit() {
      file.commit();
      withdraw();
    },
    discard() {
      file.discard();
      withdraw();
    },
  };
}

/** A file is replaced once its new content is whole. A device or FIFO is written directly. */
export async function openOutput(path: string | undefined, rules: OutputRules = {}): Promise<Destination> {
  if (isStandardOutput(path)) return standardOutput;
  const named = (error: unknown): never => {
    throw outputFault(path, error);
  };
  try {
    const isPlanted = rules.isNamed === false && isLink(path);
    const isDirect = !isPlanted && (namesDescriptor(path) || statOf(path)?.isFile() === false);
    const destination = isDirect ? await openDirectly(path) : openReplacement(path, rules);
    return {
      write: (bytes) => destination.write(bytes).catch(named),
      commit() {
        try {
          destination.commit();
        } catch (error) {
          named(error);
        }
      },
      discard: destination.discard,
    };
  } catch (error) {
    return named(error);
  }
}

/** Writes a report or a golden file. Its command has more to do, so a reader that goes away is no fault. */
export async function writeWhole(
  path: string | undefined,
  content: string | ((write: Write) => Promise<void>),
  rules?: OutputRules,
): Promise<void> {
  const destination = await openOutput(path, rules);
  try {
    const write = outlastReader(destination.write);
    await (typeof content === "string" ? write(content) : content(write));
    destination.commit();
  } finally {
    destination.discard();
  }
}

/** A conversion may take the place of its input, but a report never should, nor the bytes of a listing. */
export function refuseToOverwrite(report: string | undefined, inputs: readonly string[], what = "report"): void {
  if (isStandardOutput(report) || statOf(report)?.isFile() === false) return;
  const place = placeOf(report);
  const same = inputs.find((input) => placeOf(inputPath(input)) === place);
  if (same !== undefined)
    throw new TermconvError(`${report}: the ${what} would overwrite the input ${inputName(same)}: name another file`);
}
