// Files as the core reads them.

import { closeSync, constants, fstatSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { bytesInput, CHUNK, type Input } from "../capture/stream.js";
import type { Stream } from "../convert/feed.js";
import type { ReadAt } from "../golden/text-cursor.js";
import { printable, TermconvError } from "../util/errors.js";
import { Output } from "../util/output.js";
import { blame, outputFault } from "./faults.js";
import { identity, isSpecial, osPath, statOf } from "./paths.js";
import { temporaryName } from "./replacement.js";

/** Fills a buffer from a place in a file, and returns the part that was filled. */
export type Read = (buffer: Buffer, position: number) => Buffer;

export const readFrom = (fd: number, buffer: Buffer, position: number | null): Buffer =>
  buffer.subarray(0, readSync(fd, buffer, 0, buffer.length, position));

/**
 * Makes an input of a regular file. `readNext` serves a descriptor that may not stand at the start of its file, such as
 * standard input.
 */
export function fileInput(size: number, read: Read, readNext = read): Input {
  let isAtStart = true;
  function* pieces(next: Read): Stream {
    // The filters search each piece for a byte, which a Buffer does far faster than a plain array.
    const buffer = Buffer.allocUnsafe(Math.min(CHUNK, size || CHUNK));
    for (let at = 0, bytes = next(buffer, at); bytes.length > 0; bytes = next(buffer, at)) {
      if (at === 0 && next !== read) isAtStart = bytes.equals(read(Buffer.allocUnsafe(bytes.length), 0));
      at += bytes.length;
      yield { bytes };
    }
  }
  const tail = (count: number): Buffer => read(Buffer.alloc(Math.min(count, size)), Math.max(0, size - count));
  return {
    stream: pieces(readNext),
    live: false,
    length: size,
    tail,
    again: () => (isAtStart ? pieces(read) : undefined),
  };
}

/**
 * Returns a reader that opens the file for each read, so that any number of readers can wait without holding a
 * descriptor.
 */
export function readerOf(path: string): Read {
  const stats = statOf(path);
  const read: Read = (buffer, position) => {
    let fd: number | undefined;
    try {
      if (isSpecial(stats)) throw new TermconvError("this is a FIFO, a device or a socket: move it away");
      fd = openSync(osPath(path), constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
      if (stats && identity(fstatSync(fd, { bigint: true })) !== identity(stats))
        throw new TermconvError("another file took its place while it was being read: try again");
      return readFrom(fd, buffer, position);
    } catch (error) {
      return blame(printable(path))(error);
    } finally {
      if (fd !== undefined) closeSync(fd);
    }
  };
  // A file that cannot be read is refused now, and by its own name.
  read(Buffer.alloc(1), 0);
  return read;
}

export const pathInput = (path: string): Input => fileInput(Number(statOf(path)?.size ?? 0), readerOf(path));

/** Returns a reader of a golden file, or `undefined` if there is no such file. */
export function goldenReader(path: string): ReadAt | undefined {
  if (!statOf(path)) return undefined;
  const [read, buffer] = [readerOf(path), Buffer.allocUnsafe(32 * 1024)];
  return (position) => read(buffer, position);
}

export const asBytes = (data: Uint8Array | string): Uint8Array => (typeof data === "string" ? Buffer.from(data) : data);

/** Writes all of the data before it returns. That suits a regular file, and a cleanup, which cannot await. */
export function writeNow(fd: number, data: Uint8Array | string): void {
  const bytes = asBytes(data);
  for (let at = 0; at < bytes.length; ) at += writeSync(fd, bytes, at);
}

/** A spool may be read for as long as anything holds it, so its file lasts as long as it does. */
const spoolFiles = new FinalizationRegistry<number>((fd) => closeSync(fd));

/** Keeps more bytes than memory should. Its file has no name, and so goes when the process does, however that ends. */
export class Spool {
  private readonly latest = new Output();
  private fd: number | undefined;
  length = 0;

  constructor(private readonly mostInMemory = CHUNK) {}

  get hasFile(): boolean {
    return this.fd !== undefined;
  }

  append(data: Uint8Array | string): void {
    const bytes = asBytes(data);
    this.latest.append(bytes);
    this.length += bytes.length;
    if (this.latest.length >= this.mostInMemory) this.spill();
  }

  /** Reads the spool from its first byte. Nothing may be appended until the input has been read. */
  input(): Input {
    if (this.fd === undefined) return bytesInput(this.latest.bytes.subarray(0, this.latest.length));
    this.spill();
    // The input holds on to the spool, and so to its file.
    return fileInput(fstatSync(this.fd).size, (buffer, position) => readFrom(this.fd as number, buffer, position));
  }

  private spill(): void {
    try {
      if (this.fd === undefined) {
        const path = temporaryName(tmpdir());
        this.fd = openSync(path, "wx+", 0o600);
        unlinkSync(path);
        spoolFiles.register(this, this.fd);
      }
      writeNow(this.fd, this.latest.take());
    } catch (error) {
      throw outputFault(`the temporary folder ${tmpdir()}`, error);
    }
  }
}
