import { closeSync, createReadStream, fstatSync, open, openSync, readdirSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { promisify } from "node:util";
import type { Input } from "../capture/capture.js";
import type { Stream } from "../capture/stream.js";
import { TermconvError } from "../ir/errors.js";

export const STDIN = "-";
const CHUNK = 256 * 1024;
/** Signals are only noticed between turns of the event loop. */
const MS_PER_TURN = 20;

export const inputName = (path: string): string => (path === STDIN ? "standard input" : path);
export const orStdin = (paths: readonly string[]): readonly string[] => (paths.length > 0 ? paths : [STDIN]);

let lastTurn = Date.now();

/** Lets signals and timers be noticed, if it has been a while. */
export function breathe(): Promise<void> | undefined {
  if (Date.now() - lastTurn < MS_PER_TURN) return undefined;
  lastTurn = Date.now();
  return nextTurn();
}

async function* readFile(fd: number, length: number): Stream {
  const buffer = Buffer.allocUnsafe(Math.min(CHUNK, length || CHUNK));
  for (let count = readSync(fd, buffer); count > 0; count = readSync(fd, buffer)) {
    yield { bytes: new Uint8Array(buffer.buffer, buffer.byteOffset, count) };
    await breathe();
  }
}

async function* readPipe(pipe: Readable): Stream {
  for await (const chunk of pipe) yield { bytes: new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length) };
}

export interface OpenInput extends Input {
  /** How much has been read. */
  readonly read: number;
  close(): void;
}

export async function openInput(path: string): Promise<OpenInput> {
  // Opening a FIFO waits for its writer, which must not keep signals waiting too.
  const fd = path === STDIN ? 0 : statSync(path).isFile() ? openSync(path, "r") : await promisify(open)(path, "r");
  const stats = fstatSync(fd);
  let pipe: Readable | undefined;
  let closed = path === STDIN;
  const close = (): void => {
    if (!closed) pipe ? pipe.destroy() : closeSync(fd);
    closed = true;
  };
  if (stats.isDirectory()) {
    close();
    throw new TermconvError("this is a folder: name the files in it, or convert them all with --out-dir");
  }
  if (!stats.isFile() && path === STDIN) pipe = process.stdin;
  else if (stats.isFIFO()) pipe = new (await import("node:net")).Socket({ fd, writable: false });
  else if (!stats.isFile()) pipe = createReadStream("", { fd });

  async function* counted(): Stream {
    for await (const piece of pipe ? readPipe(pipe) : readFile(fd, stats.size)) {
      input.read += piece.bytes.length;
      yield piece;
    }
  }
  const tail = (count: number): Buffer => {
    const buffer = Buffer.alloc(Math.min(count, stats.size));
    return buffer.subarray(0, readSync(fd, buffer, 0, buffer.length, stats.size - buffer.length));
  };
  const input = {
    stream: counted(),
    live: pipe !== undefined,
    read: 0,
    close,
    ...(!pipe && { length: stats.size, tail }),
  };
  return input;
}

export const isFolder = (path: string): boolean => {
  try {
    return path !== STDIN && statSync(path).isDirectory();
  } catch {
    return false;
  }
};

/** The files in a folder and below, in order of name. Hidden ones are left out, and so are links to folders. */
export function* filesIn(folder: string, onFault: (path: string, error: unknown) => void): Generator<string> {
  try {
    const entries = readdirSync(folder, { withFileTypes: true }).sort((one, other) => (one.name < other.name ? -1 : 1));
    for (const entry of entries.filter(({ name }) => !name.startsWith("."))) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) yield* filesIn(path, onFault);
      else if (entry.isFile() || (entry.isSymbolicLink() && !isFolder(path))) yield path;
    }
  } catch (error) {
    onFault(folder, error);
  }
}
