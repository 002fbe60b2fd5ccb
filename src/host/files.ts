// Files as the core reads them.

import { closeSync, fstatSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { bytesInput, CHUNK, type Input } from "../capture/stream.js";
import type { Stream } from "../convert/feed.js";
import type { ReadAt } from "../golden/text-cursor.js";
import { printable, TermconvError } from "../util/errors.js";
import { Output } from "../util/output.js";
import { blame, outputFault } from "./faults.js";
import { isSpecial, osPath, statOf } from "./paths.js";
import { temporaryName } from "./replacement.js";

/** Reads a regular file through the descriptor that `fd` gives. With no `start`, it reads on from where that stands. */
export function fileInput(fd: () => number, start: number | null): Input {
  const { size } = fstatSync(fd());
  function* pieces(): Stream {
    const buffer = Buffer.allocUnsafe(Math.min(CHUNK, size || CHUNK));
    for (let position = start; ; ) {
      const count = readSync(fd(), buffer, 0, buffer.length, position);
      if (count === 0) return;
      if (position !== null) position += count;
      // The filters search each piece for a byte, which a Buffer does far faster than a plain array.
      yield { bytes: buffer.subarray(0, count) };
    }
  }
  const tail = (count: number): Buffer => {
    const buffer = Buffer.alloc(Math.min(count, size));
    return buffer.subarray(0, readSync(fd(), buffer, 0, buffer.length, size - buffer.length));
  };
  return { stream: pieces(), live: false, length: size, tail };
}

/**
 * The files that one check reads again and again. After `close` they are opened again on need, so any number of
 * checks can wait to be written.
 */
export class OpenFiles {
  private readonly descriptors = new Map<string, number>();

  input(path: string): Input {
    return fileInput(() => this.descriptorOf(path), 0);
  }

  /** `undefined` if there is no such file. */
  reader(path: string): ReadAt | undefined {
    if (!statOf(path)) return undefined;
    const [fd, buffer] = [this.descriptorOf(path), Buffer.allocUnsafe(32 * 1024)];
    return (position) => buffer.subarray(0, readSync(fd, buffer, 0, buffer.length, position));
  }

  close(): void {
    for (const fd of this.descriptors.values()) closeSync(fd);
    this.descriptors.clear();
  }

  private descriptorOf(path: string): number {
    const open = this.descriptors.get(path);
    if (open !== undefined) return open;
    try {
      const stats = statOf(path);
      if (isSpecial(stats)) throw new TermconvError("this is a FIFO, a device or a socket: move it away");
      if (stats?.isDirectory()) throw new TermconvError("this is a folder: name a file");
      const fd = openSync(osPath(path), "r");
      this.descriptors.set(path, fd);
      return fd;
    } catch (error) {
      return blame(printable(path))(error);
    }
  }
}

export const asBytes = (data: Uint8Array | string): Uint8Array => (typeof data === "string" ? Buffer.from(data) : data);

/** For a file, or for a cleanup, which cannot wait. */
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

  append(data: Uint8Array | string): void {
    this.latest.append(asBytes(data));
    if (this.latest.length >= CHUNK) this.spill();
  }

  /** From its first byte. Nothing may be appended until that has been read. */
  input(): Input {
    if (this.fd === undefined) return bytesInput(this.latest.bytes.subarray(0, this.latest.length));
    this.spill();
    // The input holds on to the spool, and so to its file.
    return fileInput(() => this.fd as number, 0);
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
