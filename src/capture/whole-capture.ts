// The library's `openCapture`, which takes a file that is in memory.
import { checkedBytes, checkedList, checkedOptions, checkedString } from "../convert/arguments.js";
import { openParser, resolveSource, type SourceOptions } from "../convert/source.js";
import type { Parser } from "../dialects/dialect.js";
import { sizeName } from "../ir/sink.js";
import { Screen } from "../screen/screen.js";
import { TermconvError } from "../util/errors.js";
import { Output } from "../util/output.js";
import { type Capture, feed, openCaptureStream, type Reader } from "./capture.js";
import { tellGuesses } from "./guess-notes.js";
import type { Stream } from "./stream.js";

export interface OpenCaptureOptions extends Partial<SourceOptions> {
  /** The file's name, which is evidence for detection. */
  readonly name?: string | undefined;
  /** The bytes are taken as they are. */
  readonly raw?: boolean | undefined;
  /** Capture filters to apply as well, and automatic ones to leave out. `termconv list` shows their names. */
  readonly undo?: readonly string[] | undefined;
  readonly keep?: readonly string[] | undefined;
}

export interface OpenedCapture {
  /** The stream as the machine received it. */
  readonly bytes: Uint8Array;
  /** The options with which to read the bytes. They suit any function that takes a source's options. */
  readonly options: SourceOptions & { readonly title?: string };
  /** What was undone or guessed, in the words of the command. */
  readonly notes: string[];
  /** The stream is a picture, which the command shows with `colors: "machine"`. */
  readonly isArt: boolean;
}

const STEP = 256 * 1024;
/** A small gzip file can unpack to more than any memory holds. */
const MOST_MIB = 256;

async function* piecesOf(file: Uint8Array): Stream {
  // A filter may change the bytes that it is given.
  for (let at = 0; at < file.length; at += STEP) yield { bytes: new Uint8Array(file.subarray(at, at + STEP)) };
}

/** Collects the stream's bytes. It parses them only if `feed` asks, at padding, whether a command is unfinished. */
class Gatherer implements Reader {
  readonly out = new Output();
  private parser: Parser | undefined;
  private parsed = 0;

  constructor(private readonly capture: Capture) {}

  get pending(): boolean {
    this.parser ??= openParser(resolveSource(this.capture.source), new Screen());
    this.parser.write(this.out.bytes.subarray(this.parsed, this.out.length));
    this.parsed = this.out.length;
    return this.parser.pending;
  }

  write(bytes: Uint8Array): void {
    if (this.out.length + bytes.length > MOST_MIB * 2 ** 20)
      throw new TermconvError(`this capture holds over ${MOST_MIB} MiB: convert it with the command, which streams`);
    this.out.append(bytes);
  }
}

/** Undoes what happened to a stream on its way to disk, and finds the dialect and the size unless they are given. */
export async function openCapture(fileBytes: Uint8Array, given: OpenCaptureOptions = {}): Promise<OpenedCapture> {
  const file = checkedBytes(fileBytes);
  const { undo = [], keep = [] } = checkedOptions(given);
  for (const key of ["name", "from", "charset"] as const) if (given[key] !== undefined) checkedString(given[key], key);
  checkedList(undo, "undo", ["String"]);
  checkedList(keep, "keep", ["String"]);
  const notes: string[] = [];
  const note = (message: string): void => void notes.push(message);
  const tail = (count: number): Uint8Array => new Uint8Array(file.subarray(Math.max(0, file.length - count)));
  const capture = await openCaptureStream(
    { stream: piecesOf(file), live: false, length: file.length, tail },
    { ...given, timing: undefined, note },
  );
  const { source, title, isArt } = capture;
  const size = sizeName(resolveSource(source).options.size);
  tellGuesses(capture, given, note);
  const gatherer = new Gatherer(capture);
  let changesSize = false;
  for await (const piece of capture.stream) {
    changesSize ||= capture.resizes && piece.size !== undefined && sizeName(piece.size) !== size;
    feed(gatherer, piece, capture);
  }
  if (changesSize)
    note(`the recording changes its window, but these bytes are all read at ${size}: the command follows each change`);
  return {
    bytes: gatherer.out.take().slice(),
    options: { ...source, ...(title !== undefined && { title }) },
    notes,
    isArt,
  };
}
