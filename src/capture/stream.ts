import type { Piece, Steps, Stream, Wait } from "../convert/feed.js";
import { type Head, LOOK_AHEAD } from "../detect/head.js";
import { MAX_SIZE, type Size } from "../ir/sink.js";
import { byteString, bytesOf, joinBytes } from "../util/bytes.js";
import { integerIn } from "../util/json-lines.js";
import { LineSplitter, LONGEST_LINE } from "../util/lines.js";

/** Bytes as they come from a file or a pipe. */
export interface Input {
  readonly stream: Stream;
  /** The input is a pipe or a terminal. More may be slow to come, so nothing may wait long for it. */
  readonly live: boolean;
  /** Only a file has a `length`, and a `tail` that reads its last bytes. */
  readonly length?: number;
  tail?(count: number): Uint8Array;
  /**
   * Reads the input again from its start, with no waiting, if that is possible. A pipe gives only the part that was
   * kept.
   */
  again?(): Stream | undefined;
  /** The timing file that script wrote with the log. */
  readonly timing?: Stream | undefined;
}

/** How much of a file is read at a time. */
export const CHUNK = 1024 * 1024;

export function bytesInput(file: Uint8Array): Input {
  function* pieces(): Stream {
    for (let at = 0; at < file.length; at += CHUNK) yield { bytes: file.subarray(at, at + CHUNK) };
  }
  const tail = (count: number): Uint8Array => file.subarray(Math.max(0, file.length - count));
  return { stream: pieces(), live: false, length: file.length, tail, again: pieces };
}

/** A recorded size, if it is one that a screen can have. */
export function possibleSize(cols: unknown, rows: unknown): Size | undefined {
  const size = { cols: integerIn(cols, 1, MAX_SIZE.cols) ?? 0, rows: integerIn(rows, 1, MAX_SIZE.rows) ?? 0 };
  return size.cols > 0 && size.rows > 0 ? size : undefined;
}

/** The pieces that have been taken from a stream, and then its rest. */
export function* resumed(taken: Piece[], rest: Iterator<Piece>): Stream {
  yield* taken.splice(0);
  yield* { [Symbol.iterator]: () => rest };
}

/** Whether a pipe that has paused can be judged by the byte string that it has sent so far. */
export type IsEnough = (text: string) => boolean;

/** Reads the head of a stream, and returns it with a stream that still starts from the beginning. */
export function* lookAhead(input: Stream, isEnough: IsEnough = () => true): Steps<{ head: Head; stream: Stream }> {
  const pieces = input[Symbol.iterator]();
  const held: Piece[] = [];
  let [text, complete] = ["", false];
  while (text.length <= LOOK_AHEAD && held.length <= LOOK_AHEAD) {
    const next = pieces.next();
    complete = next.done === true;
    if (next.done) break;
    const { wait, ...piece } = next.value;
    text += byteString(piece.bytes.subarray(0, LOOK_AHEAD + 1));
    const endsHead = wait?.isPause === true && text !== "" && isEnough(text);
    if (!wait || endsHead || piece.bytes.length > 0)
      held.push({ ...piece, bytes: new Uint8Array(piece.bytes), ...(endsHead && { wait }) });
    if (endsHead) break;
    if (wait) yield wait;
  }
  const bytes = joinBytes(held.map((piece) => piece.bytes.subarray(0, LOOK_AHEAD))).subarray(0, LOOK_AHEAD);
  return { head: { bytes, text: text.slice(0, LOOK_AHEAD), complete, skipped: 0 }, stream: resumed(held, pieces) };
}

/** The bytes from `from` to just before `to`. */
export function* slice(input: Stream, from: number, to = Number.POSITIVE_INFINITY): Stream {
  let offset = 0;
  for (const piece of input) {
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

const BATCH = 32 * 1024;

/** The lines that are not blank, in batches that are small enough for their memory to be freed at once. */
export function* lineBatches(
  input: Stream,
  limit = LONGEST_LINE,
): Generator<{ lines: NumberedLine[]; wait?: Wait | undefined }> {
  const lines: NumberedLine[] = [];
  const splitter: LineSplitter = new LineSplitter(
    (text) => lines.push({ text, number: splitter.lineNumber, last: splitter.isLast }),
    { limit },
  );
  for (const { bytes, wait } of input) {
    for (let at = 0; at < bytes.length; at += BATCH) {
      splitter.write(bytes.subarray(at, at + BATCH));
      yield { lines: lines.splice(0) };
    }
    if (wait) yield { lines: [], wait };
  }
  splitter.end();
  yield { lines };
}

interface Rewrite {
  /** The pattern needs the `g` flag. It may look one byte behind, and sees an LF before the start of the stream. */
  readonly pattern: RegExp;
  readonly replacement: (match: string) => string;
  /** Matches an end of the input that may yet become a match, and is held back. */
  readonly unfinished?: RegExp;
}

const LONGEST_MATCH = 4200;

/** Replaces byte patterns, wherever the pieces happen to be cut. */
export function* rewrite(input: Stream, { pattern, replacement, unfinished }: Rewrite): Stream {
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
  for (const piece of input) {
    if (piece.padding) {
      yield { bytes: take(true), seconds };
      yield piece;
      continue;
    }
    text += byteString(piece.bytes);
    seconds = piece.seconds ?? seconds;
    yield { ...piece, bytes: take(false) };
  }
  yield { bytes: take(true), seconds };
}

export const escaped = (literal: string): string => literal.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** The source of a pattern for any start of `literal`, or all of it followed by `rest`. */
export const startsOf = (literal: string, rest: string): string =>
  [...literal].reduceRight((inner, char) => `(?:${escaped(char)}${inner})?`, rest).slice(0, -1);
