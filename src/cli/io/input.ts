import { type BigIntStats, closeSync, createReadStream, fstatSync, open, openSync, statSync } from "node:fs";
import { Socket } from "node:net";
import type { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { promisify } from "node:util";
import type { Input } from "../../capture/stream.js";
import { feed, type Steps, type Stream, type Wait } from "../../convert/feed.js";
import { LARGEST_FONT, tooLargeFont } from "../../formats/pictures/glyphs/font.js";
import { fileInput, pathInput, readFrom, Spool } from "../../host/files.js";
import { identity, osPath, STDIN, statOf } from "../../host/paths.js";
import { resultWithin } from "../../live/waiting.js";
import { NO_BYTES } from "../../util/bytes.js";
import { printable, TermconvError } from "../../util/errors.js";
import { Output } from "../../util/output.js";

/** Signals are only noticed between turns of the event loop. */
const MS_PER_TURN = 20;
const STEP = 16 * 1024;

export const inputName = (path: string): string => (path === STDIN ? "standard input" : printable(path));
/** A path by which the system knows an input. */
export const inputPath = (path: string): string => (path === STDIN ? "/dev/stdin" : path);
export const orStdin = (paths: readonly string[]): readonly string[] => (paths.length > 0 ? paths : [STDIN]);

let lastTurn = Date.now();

/** Lets signals and timers be noticed, if it has been a while. */
function yieldToEventLoop(): Promise<void> | undefined {
  if (Date.now() - lastTurn < MS_PER_TURN) return undefined;
  lastTurn = Date.now();
  return nextTurn();
}

/** Runs the core's steps, and awaits each wait that they yield. `between` may send what a step has written. */
export async function runSteps<Result>(
  steps: Steps<Result>,
  between?: (wait: Wait | undefined) => Promise<void> | undefined,
): Promise<Result> {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    const sending = between?.(step.value);
    if (sending) await sending;
    if (step.value) await step.value.until;
    const turn = yieldToEventLoop();
    if (turn) await turn;
  }
}

/** The files that this command writes as it goes. Reading one of them would never end. */
const beingWritten = new Set<string>();

export function neverRead(fd: number): void {
  const stats = fstatSync(fd, { bigint: true });
  if (stats.isFile()) beingWritten.add(identity(stats));
}

export const isBeingWritten = (stats: BigIntStats): boolean => beingWritten.has(identity(stats));

/**
 * A pipe has paused if it is silent for `SILENCE_MS`, or if the waits since its last pause add up to
 * `LONGEST_BURST_MS`.
 */
const SILENCE_MS = 50;
const LONGEST_BURST_MS = 250;

/** Turns a pipe into a synchronous stream, which yields a wait before each chunk. */
export function* pipeStream(pipe: AsyncIterable<Uint8Array>): Stream {
  const chunks = pipe[Symbol.asyncIterator]();
  let waited: number | undefined;
  for (;;) {
    const started = Date.now();
    let take: (() => IteratorResult<Uint8Array>) | undefined;
    const arrival = chunks.next().then(
      (next) => {
        take = () => next;
        if (waited !== undefined) waited += Date.now() - started;
      },
      (error: unknown) => {
        take = () => {
          throw error;
        };
      },
    );
    if (waited !== undefined) yield { bytes: NO_BYTES, wait: { until: resultWithin(arrival, SILENCE_MS) } };
    const isPause = waited !== undefined && (!take || waited > LONGEST_BURST_MS);
    if (isPause) waited = undefined;
    if (isPause || !take) yield { bytes: NO_BYTES, wait: { until: arrival, isPause } };
    if (!take) throw new Error("a pipe was read without its wait");
    const { done, value } = take();
    if (done) return;
    waited ??= 0;
    yield { bytes: value };
  }
}

export interface OpenInput extends Input {
  /** How much has been read. */
  readonly read: number;
  /** Ends the input after the current piece, so that the filters release what they hold back. */
  cutShort(): void;
  close(): void;
}

export function counted({ stream, ...traits }: Input, close = (): void => {}): OpenInput {
  function* pieces(): Stream {
    for (const piece of stream) {
      input.read += piece.bytes.length;
      yield piece;
      if (isCut) return;
    }
  }
  let isCut = false;
  function cutShort(): void {
    isCut = true;
  }
  const input = { ...traits, stream: pieces(), read: 0, close, cutShort };
  return input;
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
  const read = (buffer: Buffer, position: number | null): Buffer => readFrom(fd, buffer, position);
  const readNext = (buffer: Buffer): Buffer => read(buffer, null);
  if (stats.isFile())
    return counted(fileInput(Number(stats.size), read, path === STDIN || !stats.size ? readNext : read), close);
  if (path === STDIN) pipe = process.stdin;
  else if (stats.isFIFO()) pipe = new Socket({ fd, writable: false });
  else pipe = createReadStream("", { fd });
  return counted({ stream: pipeStream(pipe), live: true }, close);
}

/** Hands all of an input to `take`, a little at a time. */
export async function readInput(path: string, take: (bytes: Uint8Array) => void): Promise<void> {
  const input = await openInput(path);
  await runSteps(feed(input.stream, { step: STEP, write: take })).finally(input.close);
}

/** A pipe may never end, and must not fill the disk. */
const LONGEST_COMPARED_GIB = 2;

/** A comparison reads a stream more than once, so a pipe is first kept in a spool. */
export async function rereadable(path: string, mostGib = LONGEST_COMPARED_GIB): Promise<() => Input> {
  const stats = path === STDIN ? undefined : statSync(osPath(path), { bigint: true });
  if (stats?.isFile() && !isBeingWritten(stats)) return () => pathInput(path);
  const spool = new Spool();
  await readInput(path, (bytes) => {
    if (spool.length + bytes.length > mostGib * 2 ** 30)
      throw new TermconvError(`a pipe of over ${mostGib} GiB is too long to compare: save it to a file, and name that`);
    spool.append(bytes);
  });
  return () => spool.input();
}

/**
 * Reads the file of `--font`. That is done before any input is read, so that a bad font stops a batch before it begins.
 */
export async function fontBytes(path: string): Promise<Uint8Array> {
  if (statOf(path)?.isDirectory()) throw new TermconvError("this is a folder: give --font one font file");
  const font = new Output();
  await readInput(path, (bytes) => {
    font.append(bytes);
    if (font.length > LARGEST_FONT) throw tooLargeFont();
  });
  return font.take();
}
