// Reads a ZIP. Each file is unpacked only when it is opened, and into a spool, so no name in the ZIP is used for that.

import { isUtf8 } from "node:buffer";
import { Readable } from "node:stream";
import { crc32 } from "node:zlib";
import {
  type Entry,
  fromRandomAccessReaderPromise,
  getFileNameLowLevel,
  RandomAccessReader,
  type ZipFile,
} from "yauzl";
import type { Input } from "../capture/stream.js";
import { messageOf, printable, TermconvError } from "../util/errors.js";
import { type Read, readerOf, Spool } from "./files.js";
import { statOf } from "./paths.js";

/** The largest of the public packs of art have a few hundred files, in about 100 MiB. */
const MOST_FILES = 10_000;
const MOST_GIB = 1;

const CHUNK = 256 * 1024;
const MOST_IN_MEMORY = 4 * 1024 * 1024;

const [STORED, DEFLATED] = [0, 8];
// biome-ignore format: a table
const METHODS: Readonly<Record<number, string>> = {
  1: "Shrink", 2: "Reduce", 3: "Reduce", 4: "Reduce", 5: "Reduce", 6: "Implode", 9: "Deflate64", 12: "bzip2", 14: "LZMA",
  93: "Zstandard", 95: "xz", 98: "PPMd",
};

const IS_UTF8 = 0x800;
const [UNIX_KIND, UNIX_LINK] = [0o170000, 0o120000];

export interface PackedFile {
  /** The folders on the way to it, and its own name. None is empty, `.` or `..`. */
  readonly steps: readonly string[];
  readonly size: number;
  readonly isLink: boolean;
  open(): Promise<Input>;
}

/** A reader for yauzl that holds no file open, so that a batch may list any number of ZIPs. */
class PackReader extends RandomAccessReader {
  constructor(private readonly readAt: Read) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    const { readAt } = this;
    function* chunks(): Iterable<Buffer> {
      for (let at = start; at < end; at += CHUNK) yield readAt(Buffer.allocUnsafe(Math.min(CHUNK, end - at)), at);
    }
    return Readable.from(chunks(), { objectMode: false });
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null) => void,
  ): void {
    const readAll = async (): Promise<void> => {
      if (this.readAt(buffer.subarray(offset, offset + length), position).length < length)
        throw new Error("it is cut off");
    };
    readAll().then(() => done(null), done);
  }
}

/** The record that ends a ZIP, and where its fields are. */
const END = { mark: "PK\x05\x06", length: 22, searched: 128 * 1024, listLength: 12, listOffset: 16, commentLength: 20 };
const LIST_MARK = "PK\x01\x02";

/**
 * Where the ZIP lies in its file, since yauzl would refuse anything else. A pack may have a program or a Mac's header
 * before it, and XMODEM's padding or a SAUCE record after it.
 */
function extentOf(readAt: Read, size: number): { readonly first: number; readonly end: number } {
  const start = Math.max(0, size - END.searched);
  const tail = readAt(Buffer.alloc(size - start), start);
  const at = tail.lastIndexOf(END.mark, -END.length, "latin1");
  if (at < 0)
    throw new TermconvError("this ZIP is cut off, or is no ZIP, since it has no list of files: get a whole copy");
  const list = start + at - tail.readUInt32LE(at + END.listLength);
  const first = list - tail.readUInt32LE(at + END.listOffset);
  const isMoved = first > 0 && readAt(Buffer.alloc(LIST_MARK.length), list).toString("latin1") === LIST_MARK;
  const end = start + at + END.length + tail.readUInt16LE(at + END.commentLength);
  return { first: isMoved ? first : 0, end: Math.min(size, end) };
}

const damaged = (what: string, error: unknown): TermconvError =>
  error instanceof TermconvError
    ? error
    : new TermconvError(`${what} is damaged (${printable(messageOf(error))}): get a whole copy`);

/** Many programs write UTF-8 without saying so. Any other name is in code page 437. */
function nameOf({ generalPurposeBitFlag: flags, fileNameRaw: name, extraFields }: Entry): string {
  return getFileNameLowLevel(isUtf8(name) ? flags | IS_UTF8 : flags, name, extraFields, false);
}

/** A name may try to lead anywhere, so only its plain steps are kept. */
const stepsOf = (name: string): string[] =>
  name
    .replace(/^[a-z]:/i, "")
    .replace(process.platform === "win32" ? /[\0:]/g : /\0/g, "_")
    .split("/")
    .filter((step) => !/^[. ]*$/.test(step));

async function unpack(zip: ZipFile, entry: Entry): Promise<Input> {
  const { compressionMethod: method } = entry;
  const cure = "unpack the ZIP with another program, such as 7-Zip";
  if (entry.isEncrypted()) throw new TermconvError(`it needs a password: ${cure}`);
  if (method !== STORED && method !== DEFLATED)
    throw new TermconvError(`it is packed by ${METHODS[method] ?? `method ${method}`}, which termconv lacks: ${cure}`);
  const spool = new Spool(MOST_IN_MEMORY);
  let sum = 0;
  try {
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      spool.append(chunk);
      sum = crc32(chunk, sum);
    }
    if (sum !== entry.crc32) throw new Error("its checksum is wrong");
  } catch (error) {
    throw damaged("its copy in the ZIP", error);
  }
  return spool.input();
}

/**
 * Lists the files in a ZIP. The limits are checked against the stated sizes, and yauzl refuses a file that unpacks to
 * more.
 */
export async function filesInZip(path: string): Promise<PackedFile[]> {
  const readAt = readerOf(path);
  const { first, end } = extentOf(readAt, Number(statOf(path)?.size));
  const reader = new PackReader((buffer, position) => readAt(buffer, first + position));
  const tooLarge = (limit: string): TermconvError =>
    new TermconvError(
      `this ZIP holds over ${limit}, which is more than any pack of art: unpack it, and name the folder`,
    );
  try {
    const zip = await fromRandomAccessReaderPromise(reader, end - first, {
      autoClose: false,
      decodeStrings: false,
    });
    if (zip.entryCount > MOST_FILES) throw tooLarge(`${MOST_FILES.toLocaleString("en")} files`);
    const files: PackedFile[] = [];
    let total = 0;
    for await (const entry of zip.eachEntry()) {
      const name = nameOf(entry);
      const [steps, size] = [stepsOf(name), entry.uncompressedSize];
      total += Math.max(size, entry.compressedSize);
      if (total > MOST_GIB * 2 ** 30) throw tooLarge(`${MOST_GIB} GiB`);
      const isLink = ((entry.externalFileAttributes >>> 16) & UNIX_KIND) === UNIX_LINK;
      if (!name.endsWith("/"))
        files.push({ steps: steps.length > 0 ? steps : ["_"], size, isLink, open: () => unpack(zip, entry) });
    }
    return files;
  } catch (error) {
    throw damaged("this ZIP", error);
  }
}
