import { NUL, SUB } from "./control-codes.js";
import { TermconvError } from "./errors.js";

/** For zlib: the largest window, inside a gzip header. */
const GZIP_WINDOW = 16 + 15;
const OUTPUT_STEP = 64 * 1024;

type Pako = typeof import("pako");

export const isGzip = (start: string): boolean => /^\x1f\x8b\x08[\0-\x1f]/.test(start);

const refusal = (fault: string): TermconvError =>
  new TermconvError(`the gzip data is ${fault}: copy the file again, or save what is left with \`gzip -dc\``);

/** Unpacks with pako's low-level calls. Its `Inflate` class holds all of a chunk's output, and can miss a second file. */
export class Gunzip {
  private readonly zlib: InstanceType<Pako["ZStream"]>;
  private readonly output = new Uint8Array(OUTPUT_STEP);
  private offset = 0;
  private atEndOfFile = false;

  constructor(private readonly pako: Pako) {
    this.zlib = new pako.ZStream();
    pako.zlibInflateInit2(this.zlib, GZIP_WINDOW);
  }

  /** Each part is valid only until the next is asked for. */
  *write(bytes: Uint8Array): Generator<Uint8Array> {
    const { pako, zlib, output } = this;
    Object.assign(zlib, { input: bytes, next_in: 0, avail_in: bytes.length });
    for (let full = false; zlib.avail_in > 0 || full; full = zlib.avail_out === 0 && !this.atEndOfFile) {
      // Several files may follow each other, with padding after any of them.
      const isPadding = (): boolean => bytes[zlib.next_in] === NUL || bytes[zlib.next_in] === SUB;
      for (; this.atEndOfFile && zlib.avail_in > 0 && isPadding(); zlib.avail_in--) zlib.next_in++;
      if (this.atEndOfFile && zlib.avail_in === 0) break;
      if (this.atEndOfFile) pako.zlibInflateReset(zlib);
      Object.assign(zlib, { output, next_out: 0, avail_out: output.length });
      const status = pako.zlibInflate(zlib, pako.Z_NO_FLUSH);
      this.atEndOfFile = status === pako.Z_STREAM_END;
      yield output.subarray(0, zlib.next_out);
      if (!this.atEndOfFile && status !== pako.Z_OK && status !== pako.Z_BUF_ERROR)
        throw refusal(`damaged before offset ${this.offset + zlib.next_in} (${zlib.msg})`);
    }
    this.offset += bytes.length;
  }

  end(): void {
    if (!this.atEndOfFile) throw refusal(`cut short at offset ${this.offset}`);
  }
}
