import type { Stream } from "../convert/feed.js";
import type { Head } from "../detect/head.js";
import { NUL, SUB } from "../util/control-codes.js";
import { hexByte, plural } from "../util/errors.js";
import type { DialectFindings, Filter } from "./filter.js";

const RECORD = 128;
const MOST_PADDING = 1023;

export const endsWithRecord = ({ bytes, complete, skipped }: Head): boolean =>
  complete && (skipped + bytes.length) % RECORD === 0;

/** Whether a stream ends in at least `least` filler bytes, and its length is a whole number of records. */
const endsInPadding = (head: Head, least: number): boolean =>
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

/** On a machine where the filler byte is a command, a run shorter than this may be intended. */
const LEAST_PADDING = 10;

export const padding: Filter<DialectFindings> = {
  name: "padding",
  summary: "the 1A or 00 bytes that fill the last record of XMODEM or CP/M",
  recognise: (_head, { dialect }) => !dialect.capture?.drawsPadding,
  hint: (head) =>
    endsInPadding(head, LEAST_PADDING)
      ? `its last bytes are all ${hexByte(head.bytes[head.bytes.length - 1])}, and may only fill a record`
      : undefined,
  *apply(input, { dialect, note, idle, passed }) {
    idle.add(padding.name);
    for (const piece of markPadding(input, dialect.capture?.sparesControls ? 1 : LEAST_PADDING, passed)) {
      if (piece.padding && idle.delete(padding.name))
        note(`dropped ${plural(piece.bytes.length, "byte")} of padding (${hexByte(piece.bytes[0])})`, "routine");
      yield piece;
    }
  },
};
