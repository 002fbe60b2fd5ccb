import { table } from "../convert/catalogue.js";
import type { Stream } from "../convert/feed.js";
import { NO_BYTES } from "../util/bytes.js";
import { NUL, SUB } from "../util/control-codes.js";
import { TermconvError } from "../util/errors.js";
import type { Filter } from "./filter.js";
import { markPadding } from "./padding.js";

/** For zlib: the largest window, inside a gzip header. */
const GZIP_WINDOW = 16 + 15;
const OUTPUT_STEP = 64 * 1024;

const isPadding = (byte: number): boolean => byte === NUL || byte === SUB;

const refusal = (fault: string): TermconvError =>
  new TermconvError(`the gzip data is ${fault}: copy the file again, or save what is left with \`gzip -dc\``);

/**
 * Unpacks with pako's low-level calls. Its `Inflate` class holds all of a chunk's output, and can miss a second file.
 */
export function* gunzip(input: Stream): Stream {
  const pako = table("pako")();
  const zlib = new pako.ZStream();
  const output = new Uint8Array(OUTPUT_STEP);
  pako.zlibInflateInit2(zlib, GZIP_WINDOW);
  let [offset, atEndOfFile] = [0, false];
  for (const { bytes, padding, wait } of markPadding(input, 1)) {
    if (padding && bytes[0] === SUB) break;
    Object.assign(zlib, { input: bytes, next_in: 0, avail_in: bytes.length });
    for (let full = false; zlib.avail_in > 0 || full; full = zlib.avail_out === 0 && !atEndOfFile) {
      // Several files may follow each other, with padding after any of them.
      for (; atEndOfFile && zlib.avail_in > 0 && isPadding(bytes[zlib.next_in]); zlib.avail_in--) zlib.next_in++;
      if (atEndOfFile && zlib.avail_in === 0) break;
      if (atEndOfFile) pako.zlibInflateReset(zlib);
      Object.assign(zlib, { output, next_out: 0, avail_out: output.length });
      const status = pako.zlibInflate(zlib, pako.Z_NO_FLUSH);
      atEndOfFile = status === pako.Z_STREAM_END;
      yield { bytes: output.subarray(0, zlib.next_out) };
      if (!atEndOfFile && status !== pako.Z_OK && status !== pako.Z_BUF_ERROR)
        throw refusal(`damaged before offset ${offset + zlib.next_in} (${zlib.msg})`);
    }
    offset += bytes.length;
    yield { bytes: NO_BYTES, wait };
  }
  if (!atEndOfFile) throw refusal(`cut short at offset ${offset}`);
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
