import { littleEndian } from "../util/bytes.js";
import { TermconvError } from "../util/errors.js";
import type { Filter } from "./filter.js";
import { slice } from "./stream.js";

const FRAME_HEADER = 12;
const LONGEST_FRAME = 1 << 20;

/** The time and length in a ttyrec frame's header, if it can be one. */
function readFrame(header: Uint8Array, at: number, notBefore: number): { seconds: number; length: number } | undefined {
  const [whole, micros, length] = [0, 4, 8].map((field) => littleEndian(header, at + field, 4));
  const plausible = micros < 1e6 && length >= 1 && length <= LONGEST_FRAME && whole >= Math.floor(notBefore);
  return plausible ? { seconds: whole + micros / 1e6, length } : undefined;
}

export const ttyrec: Filter = {
  name: "ttyrec",
  summary: "the frames of a ttyrec recording",
  done: "joined the frames of a ttyrec recording",
  recognise: ({ bytes, complete }, { length: total = Number.POSITIVE_INFINITY }) => {
    let [at, frames, seconds] = [0, 0, 0];
    while (at + FRAME_HEADER <= bytes.length) {
      const frame = readFrame(bytes, at, seconds);
      if (!frame) return false;
      at += FRAME_HEADER + frame.length;
      seconds = frame.seconds;
      if (at <= bytes.length) frames++;
    }
    return at > 0 && (frames >= 2 || (complete ? at === bytes.length : at <= total));
  },
  async *apply(input, findings) {
    findings.throughTty = true;
    const header = new Uint8Array(FRAME_HEADER);
    let [filled, left, offset, seconds] = [0, 0, 0, 0];
    let start: number | undefined;
    for await (const { bytes } of input) {
      for (let at = 0; at < bytes.length; ) {
        const count = Math.min(bytes.length - at, left || FRAME_HEADER - filled);
        if (left === 0) {
          header.set(bytes.subarray(at, at + count), filled);
          filled += count;
        }
        if (left > 0) {
          yield { bytes: bytes.subarray(at, at + count), seconds: seconds - (start ?? 0) };
          left -= count;
        } else if (filled === FRAME_HEADER) {
          const frame = readFrame(header, 0, 0);
          const place = offset + at + count - FRAME_HEADER;
          if (!frame)
            throw new TermconvError(
              `the ttyrec frame at offset ${place} is damaged: cut the file there with \`head -c ${place}\``,
            );
          [filled, left, seconds] = [0, frame.length, frame.seconds];
          start ??= seconds;
        }
        at += count;
      }
      offset += bytes.length;
    }
    if (filled > 0 || left > 0) findings.note(`the last ttyrec frame is cut short at offset ${offset}`);
  },
};

const AMSDOS = { size: 128, type: 18, length: 64, checksum: 67, mostStaleBytes: 1023 };

const amsdosLength = (header: Uint8Array): number =>
  header.length < AMSDOS.size ? 0 : littleEndian(header, AMSDOS.length, 3);

export const amsdos: Filter = {
  name: "amsdos",
  summary: "the header of a CPC disk file, and the stale bytes after its end",
  done: "dropped an AMSDOS header, and cut the file to the length in it",
  recognise: ({ bytes, complete }, findings) => {
    const length = amsdosLength(bytes);
    const sum = bytes.subarray(0, AMSDOS.checksum).reduce((total, byte) => total + byte, 0);
    if (length === 0 || sum !== littleEndian(bytes, AMSDOS.checksum, 2)) return false;
    const total = complete ? bytes.length : findings.length;
    const stale = (total ?? bytes.length) - AMSDOS.size - length;
    if (stale > AMSDOS.mostStaleBytes || (stale < 0 && total !== undefined)) return false;
    if (bytes[AMSDOS.type] <= 1) {
      throw new TermconvError(
        "this is a tokenised BASIC program with an AMSDOS header: run it, and capture what it prints",
      );
    }
    return true;
  },
  apply: (input, _findings, { bytes }) => slice(input, AMSDOS.size, AMSDOS.size + amsdosLength(bytes)),
};
