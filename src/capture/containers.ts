import { messageOf, TermconvError } from "../util/errors.js";
import type { Filter } from "./filter.js";
import { markPadding, SUB } from "./padding.js";
import { asBuffer, type Stream, slice } from "./stream.js";

async function* gunzip(input: Stream): Stream {
  const { createGunzip } = await import("node:zlib");
  const inflater = createGunzip({ chunkSize: 64 * 1024 });
  let offset = 0;
  const feed = async (): Promise<void> => {
    for await (const { bytes, padding } of markPadding(input, 1)) {
      // zlib takes no notice of trailing zeros, but would read XMODEM's filler as a second file.
      if (inflater.destroyed || (padding && bytes[0] === SUB)) break;
      await new Promise((resolve) => inflater.write(bytes, resolve));
      offset += bytes.length;
    }
    inflater.end();
  };
  feed().catch((error: Error) => inflater.destroy(error));
  try {
    for await (const bytes of inflater) yield { bytes };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!code?.startsWith("Z_")) throw error;
    const fault =
      code === "Z_BUF_ERROR" ? `cut short at offset ${offset}` : `damaged after offset ${offset} (${messageOf(error)})`;
    throw new TermconvError(`the gzip data is ${fault}: copy the file again, or save what is left with \`gzip -dc\``);
  }
}

export const gzip: Filter = {
  name: "gzip",
  summary: "gzip compression",
  done: "unpacked gzip",
  recognise: ({ text }) => /^\x1f\x8b\x08[\0-\x1f]/.test(text),
  apply: (input, findings) => {
    findings.declared = false;
    return gunzip(input);
  },
};

const FRAME_HEADER = 12;
const LONGEST_FRAME = 1 << 20;

/** The time and length in a ttyrec frame's header, if it can be one. */
function readFrame(header: Buffer, at: number, notBefore: number): { seconds: number; length: number } | undefined {
  const [whole, micros, length] = [0, 4, 8].map((field) => header.readUInt32LE(at + field));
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
    const header = Buffer.alloc(FRAME_HEADER);
    let [filled, left, offset, seconds] = [0, 0, 0, 0];
    let start: number | undefined;
    for await (const { bytes } of input) {
      for (let at = 0; at < bytes.length; ) {
        const count = Math.min(bytes.length - at, left || FRAME_HEADER - filled);
        if (left === 0) filled += asBuffer(bytes).copy(header, filled, at, at + count);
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

const amsdosLength = (header: Buffer): number =>
  header.length < AMSDOS.size ? 0 : header.readUIntLE(AMSDOS.length, 3);

export const amsdos: Filter = {
  name: "amsdos",
  summary: "the header of a CPC disk file, and the stale bytes after its end",
  done: "dropped an AMSDOS header, and cut the file to the length in it",
  recognise: ({ bytes, complete }, findings) => {
    const length = amsdosLength(bytes);
    const sum = bytes.subarray(0, AMSDOS.checksum).reduce((total, byte) => total + byte, 0);
    if (length === 0 || sum !== bytes.readUInt16LE(AMSDOS.checksum)) return false;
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
