import { type Head, LOOK_AHEAD } from "../detect/head.js";
import { MAX_SIZE, type Size } from "../ir/sink.js";
import { byteString, bytesOf, joinBytes } from "../util/bytes.js";
import { integerIn, LineSplitter } from "../util/json-lines.js";
import { resultWithin } from "../util/timing.js";

/** A chunk of a capture. Its bytes are valid only until the next piece is asked for. */
export interface Piece {
  readonly bytes: Uint8Array;
  /** The time of these bytes in a recording. */
  readonly seconds?: number | undefined;
  /** The recording terminal took this size, just before these bytes. */
  readonly size?: Size;
  /** The recording has a marker with this label, just before these bytes. */
  readonly marker?: string;
  /** The bytes are padding. Only as many are read as it takes to finish an incomplete command. */
  readonly padding?: boolean;
}

export type Stream = AsyncIterable<Piece>;

/** Bytes as they come from a file or a pipe. */
export interface Input {
  readonly stream: Stream;
  /** The input is a pipe or a terminal. More may be slow to come, so nothing may wait long for it. */
  readonly live: boolean;
  /** For a file: its length, and a way to read its last bytes first. */
  readonly length?: number;
  tail?(count: number): Uint8Array;
}

/** A recorded size, if it is one that a screen can have. */
export function possibleSize(cols: unknown, rows: unknown): Size | undefined {
  const size = { cols: integerIn(cols, 1, MAX_SIZE.cols) ?? 0, rows: integerIn(rows, 1, MAX_SIZE.rows) ?? 0 };
  return size.cols > 0 && size.rows > 0 ? size : undefined;
}

/** The look-ahead on a pipe ends after this much silence, or at the latest `LONGEST_WAIT_MS` after the first byte. */
const SILENCE_MS = 50;
const LONGEST_WAIT_MS = 250;

/** Reads the head of a stream, and returns it with a stream that still starts from the beginning. */
export async function lookAhead(input: Stream, live: boolean): Promise<{ head: Head; stream: Stream }> {
  const pieces = input[Symbol.asyncIterator]();
  const held: Piece[] = [];
  let [length, complete, deadline] = [0, false, Number.POSITIVE_INFINITY];
  let awaited: Promise<IteratorResult<Piece>> | undefined;
  while (length <= LOOK_AHEAD && held.length <= LOOK_AHEAD && !complete && Date.now() < deadline) {
    awaited = pieces.next();
    const next = live && length > 0 ? await resultWithin(awaited, SILENCE_MS) : await awaited;
    if (next === undefined) break;
    awaited = undefined;
    complete = next.done === true;
    if (next.done) break;
    held.push({ ...next.value, bytes: new Uint8Array(next.value.bytes) });
    if (live && length === 0) deadline = Date.now() + LONGEST_WAIT_MS;
    length += next.value.bytes.length;
  }
  // A failure is ignored here, since it is thrown again when the stream is read that far.
  awaited?.catch(() => {});

  async function* replay(): Stream {
    try {
      yield* held.splice(0);
      for (let next = await (awaited ?? pieces.next()); !next.done; next = await pieces.next()) yield next.value;
    } finally {
      void pieces.return?.().catch(() => {});
    }
  }
  const bytes = joinBytes(held.map((piece) => piece.bytes)).subarray(0, LOOK_AHEAD);
  return { head: { bytes, text: byteString(bytes), complete }, stream: replay() };
}

/** The bytes from `from` to just before `to`. */
export async function* slice(input: Stream, from: number, to = Number.POSITIVE_INFINITY): Stream {
  let offset = 0;
  for await (const piece of input) {
    const bytes = piece.bytes.subarray(Math.max(0, from - offset), Math.min(piece.bytes.length, to - offset));
    offset += piece.bytes.length;
    yield { ...piece, bytes };
    if (offset >= to) return;
  }
}

interface NumberedLine {
  /** `undefined` for a line over the limit. */
  readonly text: string | undefined;
  readonly number: number;
  /** No line end follows it. */
  readonly last: boolean;
}

/** The lines that are not blank, in a batch for each piece. */
export async function* lineBatches(input: Stream, limit?: number): AsyncGenerator<NumberedLine[]> {
  const batch: NumberedLine[] = [];
  let last = false;
  const splitter: LineSplitter = new LineSplitter(
    (text) => batch.push({ text, number: splitter.lineNumber, last }),
    limit,
  );
  for await (const { bytes } of input) {
    splitter.write(bytes);
    yield batch.splice(0);
  }
  last = true;
  splitter.end();
  yield batch;
}

interface Rewrite {
  /** It must have the `g` flag. It may look one byte behind, and the start of the stream then counts as an LF. */
  readonly pattern: RegExp;
  readonly replacement: (match: string) => string;
  /** Matches an end of the input that may yet become a match, and is held back. */
  readonly unfinished?: RegExp;
}

const LONGEST_MATCH = 4200;

/** Replaces byte patterns, wherever the pieces happen to be cut. */
export async function* rewrite(input: Stream, { pattern, replacement, unfinished }: Rewrite): Stream {
  const [finder, holder] = [new RegExp(pattern), unfinished && new RegExp(unfinished.source, "g")];
  // The first character of `text` has been passed on already, and is kept only for look-behind patterns.
  let text = "\n";
  const take = (final: boolean): Uint8Array => {
    let [done, from] = ["", 1];
    finder.lastIndex = from;
    for (let match = finder.exec(text); match; match = finder.exec(text)) {
      done += text.slice(from, match.index) + replacement(match[0]);
      from = finder.lastIndex;
    }
    if (holder) holder.lastIndex = Math.max(from, text.length - LONGEST_MATCH);
    const cut = (final ? undefined : holder?.exec(text)?.index) ?? text.length;
    done += text.slice(from, cut);
    text = text.slice(cut - 1);
    return bytesOf(done);
  };
  let seconds: number | undefined;
  for await (const piece of input) {
    if (piece.padding) {
      yield { bytes: take(true), seconds };
      yield piece;
      continue;
    }
    text += byteString(piece.bytes);
    seconds = piece.seconds;
    yield { ...piece, bytes: take(false) };
  }
  yield { bytes: take(true), seconds };
}

export const escaped = (literal: string): string => literal.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** The source of a pattern for any start of `literal`, or all of it followed by `rest`. */
export const startsOf = (literal: string, rest: string): string =>
  [...literal].reduceRight((inner, char) => `(?:${escaped(char)}${inner})?`, rest).slice(0, -1);
