// Recordings that are a chain of frames, each a header with a time and a length, and then its data.

import type { Stream } from "../convert/feed.js";
import type { Head } from "../detect/head.js";
import { littleEndian, NO_BYTES } from "../util/bytes.js";
import { TermconvError } from "../util/errors.js";
import type { Filter, Findings } from "./filter.js";

const LONGEST_FRAME = 1 << 20;

interface FrameHeader {
  readonly seconds: number;
  readonly length: number;
  /** The frame holds what the user typed, and not output. */
  readonly typed?: boolean;
}

interface Framing {
  readonly name: string;
  readonly headerSize: number;
  /** Reads the header at `at`. Returns `undefined` if the bytes there cannot be a header. */
  read(bytes: Uint8Array, at: number): FrameHeader | undefined;
}

function* joinFrames(input: Stream, { name, headerSize, read }: Framing, findings: Findings): Stream {
  findings.throughTty = true;
  const header = new Uint8Array(headerSize);
  let [filled, left, offset, seconds] = [0, 0, 0, 0];
  let frame: FrameHeader | undefined;
  for (const { bytes, wait } of input) {
    for (let at = 0; at < bytes.length; ) {
      const count = Math.min(bytes.length - at, left || headerSize - filled);
      const part = bytes.subarray(at, at + count);
      at += count;
      if (left > 0) {
        if (!frame?.typed) yield { bytes: part, seconds };
        left -= count;
        continue;
      }
      header.set(part, filled);
      filled = (filled + count) % headerSize;
      if (filled > 0) continue;
      const next = read(header, 0);
      const place = offset + at - headerSize;
      if (!next)
        throw new TermconvError(
          `the ${name} frame at offset ${place} is damaged: cut the file there with \`head -c ${place}\``,
        );
      // If the recorder's clock was set back, no time passes.
      seconds += Math.max(0, next.seconds - (frame ?? next).seconds);
      [frame, left] = [next, next.length];
    }
    offset += bytes.length;
    yield { bytes: NO_BYTES, wait };
  }
  if (!frame && filled > 0) throw new TermconvError(`it is too short to hold a ${name} frame: leave out --undo`);
  if (filled > 0 || left > 0) findings.note(`the last ${name} frame is cut short at offset ${offset}`);
}

const frameOf = (whole: number, micros: number, length: number): FrameHeader | undefined =>
  micros < 1e6 && length <= LONGEST_FRAME ? { seconds: whole + micros / 1e6, length } : undefined;

const TTYREC: Framing = {
  name: "ttyrec",
  headerSize: 12,
  read: (bytes, at) =>
    frameOf(littleEndian(bytes, at, 4), littleEndian(bytes, at + 4, 4), littleEndian(bytes, at + 8, 4)),
};

const DAY = 24 * 60 * 60;
/** A real recording is dated after 1998, or has been rebased to start at 0. */
const isRealDate = (seconds: number): boolean => seconds > 9e8 && seconds < 2 ** 31;

/** ttyrec has no magic number, so the test is stricter when there are few frames to judge by. */
function isTtyrec({ bytes, complete }: Head, { length: total, named }: Findings): boolean {
  const first = bytes.length < TTYREC.headerSize ? undefined : TTYREC.read(bytes, 0);
  if (!first) return false;
  let [at, frames, { seconds }] = [0, 0, first];
  while (at + TTYREC.headerSize <= bytes.length) {
    const frame = TTYREC.read(bytes, at);
    if (!frame || (frame.seconds < seconds - DAY && !isRealDate(first.seconds))) return false;
    at += TTYREC.headerSize + frame.length;
    seconds = frame.seconds;
    if (at <= bytes.length && frame.length > 0) frames++;
  }
  const endsWithFrame = at === bytes.length && frames > 0;
  // A line of text and then zeros would be a chain of empty frames.
  if (frames === 0 && first.length === 0) return false;
  if (isRealDate(first.seconds))
    return frames >= 2 || endsWithFrame || (!complete && (total === undefined ? !named?.capture?.binary : at <= total));
  return frames >= 3 || (endsWithFrame && complete && (frames === 2 || !named?.capture?.binary));
}

export const ttyrec: Filter = {
  name: "ttyrec",
  summary: "the frames of a ttyrec recording",
  done: "joined the frames of a ttyrec recording",
  cutHeader: /^.{6}[\0-\x0f]\0.{0,3}$/s,
  recognise: isTtyrec,
  apply: (input, findings) => joinFrames(input, TTYREC, findings),
};

/** The numbers have the byte order of the recording computer. The direction is a letter: start, in, out or end. */
const SCRIPT: Framing = {
  name: "script",
  headerSize: 24,
  read(bytes, at) {
    const isLittle = bytes[at + 20] !== 0;
    const field = (from: number, count: number): number => {
      const digits = Uint8Array.from(bytes.subarray(at + from, at + from + count));
      return littleEndian(isLittle ? digits : digits.reverse(), 0, count);
    };
    const direction = field(20, 4) < 0x80 ? String.fromCharCode(field(20, 4)) : "?";
    const frame = "sioe".includes(direction) ? frameOf(field(8, 8), field(16, 4), field(0, 8)) : undefined;
    return frame && { ...frame, typed: direction !== "o" };
  },
};

export const scriptFrames: Filter = {
  name: "script-frames",
  summary: "the frames that script -r writes on macOS and the BSDs",
  done: "joined the output of a recording by script -r",
  recognise: ({ bytes, text }) => /^.{20}(s\0\0\0|\0\0\0s)/s.test(text) && SCRIPT.read(bytes, 0) !== undefined,
  apply: (input, findings) => joinFrames(input, SCRIPT, findings),
};
