import type { Stream } from "../convert/feed.js";
import type { Head } from "../detect/head.js";
import { NUL, SUB } from "../util/control-codes.js";

const RECORD = 128;
const MOST_PADDING = 1023;

export const endsWithRecord = ({ bytes, complete, skipped }: Head): boolean =>
  complete && (skipped + bytes.length) % RECORD === 0;

/** Whether a stream ends in at least `least` filler bytes, and its length is a whole number of records. */
export const endsInPadding = (head: Head, least: number): boolean =>
  endsWithRecord(head) &&
  head.bytes.length > 0 &&
  [NUL, SUB].some((filler) => head.bytes.subarray(-least).every((byte) => byte === filler));

/**
 * Marks a final run of at least `least` filler bytes as `padding`, if it fills the last record. `passed` is the number
 * of bytes that came before `input`.
 */
export function* markPadding(input: Stream, least: number, passed = 0): Stream {
  // A run of filler at the end of what has come is held back, as a count.
  let [length, filler, held] = [passed, NUL, 0];
  const run = (count: number): Uint8Array => new Uint8Array(count).fill(filler);
  for (const piece of input) {
    const { bytes } = piece;
    length += bytes.length;
    const last = bytes.at(-1) ?? filler;
    let end = bytes.length;
    while (end > 0 && bytes[end - 1] === last && (last === NUL || last === SUB)) end--;
    if (held > 0 && (end > 0 || last !== filler)) {
      yield { bytes: run(held), seconds: piece.seconds };
      held = 0;
    }
    yield end === bytes.length ? piece : { ...piece, bytes: bytes.subarray(0, end) };
    if (end < bytes.length) [filler, held] = [last, held + bytes.length - end];
    if (held > MOST_PADDING + 1) {
      yield { bytes: run(held - MOST_PADDING - 1), seconds: piece.seconds };
      held = MOST_PADDING + 1;
    }
  }
  yield { bytes: run(held), padding: length % RECORD === 0 && held >= least && held <= MOST_PADDING };
}
