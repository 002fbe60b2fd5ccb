import { type BigIntStats, closeSync, createReadStream, fstatSync, open, openSync, readSync, statSync } from "node:fs";
import type { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { promisify } from "node:util";
import type { Input, Stream } from "../../capture/stream.js";
import { identity, osPath, STDIN } from "../../host/paths.js";
import { printable, TermconvError } from "../../util/errors.js";

const CHUNK = 1024 * 1024;
/** Signals are only noticed between turns of the event loop. */
const MS_PER_TURN = 20;

export const inputName = (path: string): string => (path === STDIN ? "standard input" : printable(path));
/** A path by which the system knows an input. */
export const inputPath = (path: string): string => (path === STDIN ? "/dev/stdin" : path);
export const orStdin = (paths: readonly string[]): readonly string[] => (paths.length > 0 ? paths : [STDIN]);

let lastTurn = Date.now();

/** Lets signals and timers be noticed, if it has been a while. */
export function yieldToEventLoop(): Promise<void> | undefined {
  if (Date.now() - lastTurn < MS_PER_TURN) return undefined;
  lastTurn = Date.now();
  return nextTurn();
}

/** The files that this command writes as it goes. Reading one of them would never end. */
const beingWritten = new Set<string>();

export function neverRead(fd: number): void {
  const stats = fstatSync(fd, { bigint: true });
  if (stats.isFile()) beingWritten.add(identity(stats));
}

export const isBeingWritten = (stats: BigIntStats): boolean => beingWritten.has(identity(stats));

/** With no `start`, it reads on from where the descriptor stands. */
async function* readFile(fd: number, length: number, start: number | null): Stream {
  const buffer = Buffer.allocUnsafe(Math.min(CHUNK, length || CHUNK));
  for (let position = start; ; await yieldToEventLoop()) {
    const count = readSync(fd, buffer, 0, buffer.length, position);
    if (count === 0) return;
    if (position !== null) position += count;
    // The filters search each piece for a byte, which a Buffer does far faster than a plain array.
    yield { bytes: buffer.subarray(0, count) };
  }
}

async function* readPipe(pipe: Readable): Stream {
  for await (const chunk of pipe) yield { bytes: chunk };
}

export interface OpenInput extends Input {
  /** How much has been read. */
  readonly read: number;
  close(): void;
}

function inputOf(pieces: Stream, traits: Omit<OpenInput, "stream" | "read">): OpenInput {
  async function* counted(): Stream {
    for await (const piece of pieces) {
      input.read += piece.bytes.length;
      yield piece;
    }
  }
  const input = { ...traits, stream: counted(), read: 0 };
  return input;
}

/** Reads a regular file that is open already. */
export function fileInput(fd: number, start: number | null, close: () => void): OpenInput {
  const { size } = fstatSync(fd);
  const tail = (count: number): Buffer => {
    const buffer = Buffer.alloc(Math.min(count, size));
    return buffer.subarray(0, readSync(fd, buffer, 0, buffer.length, size - buffer.length));
  };
  return inputOf(readFile(fd, size, start), { live: false, length: size, tail, close });
}

async function openPath(path: string | Buffer): Promise<number> {
  // Opening a FIFO waits for its writer, which must not keep signals waiting too.
  return statSync(path).isFile() ? openSync(path, "r") : promisify(open)(path, "r");
}

export async function openInput(path: string): Promise<OpenInput> {
  const fd = path === STDIN ? 0 : await openPath(osPath(path));
  const stats = fstatSync(fd, { bigint: true });
  let pipe: Readable | undefined;
  let closed = path === STDIN;
  const close = (): void => {
    if (!closed) pipe ? pipe.destroy() : closeSync(fd);
    closed = true;
  };
  if (stats.isDirectory() || isBeingWritten(stats)) {
    close();
    throw new TermconvError(
      stats.isDirectory()
        ? "this is a folder: name the files in it, or convert them all with --out-dir"
        : "this input is also the output: write to another file, or replace it with -o",
    );
  }
  if (stats.isFile()) return fileInput(fd, null, close);
  if (path === STDIN) pipe = process.stdin;
  else if (stats.isFIFO()) pipe = new (await import("node:net")).Socket({ fd, writable: false });
  else pipe = createReadStream("", { fd });
  return inputOf(readPipe(pipe), { live: true, close });
}
