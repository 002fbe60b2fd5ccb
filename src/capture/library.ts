// The library's `openCapture` and `convertCapture`, which take a file that is in memory.

import { feed, type Receiver, runNow, type Steps } from "../convert/feed.js";
import type { ConvertOptions, OpenCaptureOptions, SourceOptions } from "../convert/option-types.js";
import { checkedBytes, checkOptions, checkOptionsFor } from "../convert/options.js";
import { openParser, type Source } from "../convert/source.js";
import { hiddenInWords } from "../convert/tally.js";
import { resolveTarget } from "../convert/target.js";
import type { Parser } from "../dialects/dialect.js";
import { type Size, sizeName } from "../ir/sink.js";
import type { Loss } from "../paint/losses.js";
import { Screen } from "../screen/screen.js";
import { TermconvError } from "../util/errors.js";
import { Output } from "../util/output.js";
import { type Capture, checkReading, type Reading, readCapture } from "./capture.js";
import { Job, readingFor } from "./job.js";
import { bytesInput } from "./stream.js";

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

export interface ConvertCaptureOptions extends OpenCaptureOptions, Omit<ConvertOptions, "from" | "onReply"> {}

export interface ConvertedCapture {
  readonly bytes: Uint8Array;
  /** What was undone, guessed or hidden, in the words of the command. */
  readonly notes: string[];
  /** What did not come through. */
  readonly losses: Loss[];
}

/** A small gzip file can unpack to more than any memory holds. */
const MOST_MIB = 256;

/** Runs the steps, and returns what they have written to `out`. */
function gather(steps: Steps, out: Output, what: string): Uint8Array {
  for (const _ of steps)
    if (out.length > MOST_MIB * 2 ** 20)
      throw new TermconvError(`${what} holds over ${MOST_MIB} MiB: convert it with the command, which streams`);
  return out.take().slice();
}

function open(file: Uint8Array, reading: Reading, notes: string[]): Capture {
  checkReading(reading);
  return runNow(readCapture(bytesInput(checkedBytes(file)), reading, (message) => void notes.push(message)));
}

/** Collects the stream's bytes. It parses them only if `feed` asks, at padding, whether a command is unfinished. */
class Gatherer implements Receiver {
  readonly out = new Output();
  changesSize = false;
  private opened: Parser | undefined;
  private parsed = 0;

  constructor(private readonly source: Source) {}

  get parser(): Parser {
    this.opened ??= openParser(this.source, new Screen());
    this.opened.write(this.out.bytes.subarray(this.parsed, this.out.length));
    this.parsed = this.out.length;
    return this.opened;
  }

  write(bytes: Uint8Array): void {
    this.out.append(bytes);
  }

  resize(size: Size): void {
    this.changesSize ||= sizeName(size) !== sizeName(this.source.options.size);
  }
}

/** Undoes what happened to a stream on its way to disk, and finds the dialect and the size unless they are given. */
export async function openCapture(fileBytes: Uint8Array, given: OpenCaptureOptions = {}): Promise<OpenedCapture> {
  const notes: string[] = [];
  const { stream, source, options, title, isArt } = open(fileBytes, checkOptions(given), notes);
  const gatherer = new Gatherer(source);
  const bytes = gather(feed(stream, gatherer), gatherer.out, "this capture");
  const size = sizeName(source.options.size);
  if (gatherer.changesSize)
    notes.push(
      `the recording changes its window, but these bytes are all read at ${size}: the command follows each change`,
    );
  return { bytes, options: { ...options, ...(title !== undefined && { title }) }, notes, isArt };
}

/** The bytes that `termconv -t TO NAME -o FILE` writes. */
export async function convertCapture(
  fileBytes: Uint8Array,
  given: ConvertCaptureOptions = {},
): Promise<ConvertedCapture> {
  const notes: string[] = [];
  const options = checkOptionsFor("to", given);
  const target = resolveTarget(options, { isFile: true });
  const job = new Job(open(fileBytes, readingFor(options, target), notes), target);
  const bytes = gather(job.steps(), job.out, "its result");
  const { tally } = job.conversion;
  return { bytes, notes: tally.hidden > 0 ? [...notes, hiddenInWords(tally.hidden)] : notes, losses: tally.list() };
}
