import { type Capture, isAuto, openCaptureStream } from "../../capture/capture.js";
import { type EarlierFilters, filterNames } from "../../capture/choice.js";
import { tellGuesses } from "../../capture/guess-notes.js";
import { namedCodePage } from "../../convert/code-pages.js";
import { parseSize, resolveSource } from "../../convert/source.js";
import type { Tally } from "../../convert/tally.js";
import type { SizeOptions } from "../../detect/size.js";
import type { GoldenOptions } from "../../golden/settings.js";
import { blame } from "../../host/faults.js";
import { MAX_SIZE, type Size, sizeName } from "../../ir/sink.js";
import { TermconvError } from "../../util/errors.js";
import { dialectOptionsOf } from "../args/dialect-flags.js";
import type { Flags } from "../args/flags.js";
import { type OpenInput, openInput } from "./input.js";
import { say } from "./messages.js";

/** How to read one input. */
export type Reading = GoldenOptions &
  SizeOptions & {
    /** The target's window, which a source with no size of its own takes. */
    readonly targetWindow?: Size | undefined;
    readonly quiet?: boolean | undefined;
    readonly strict?: boolean | undefined;
    /** Takes the notes, which are then not printed. */
    readonly onNote?: (message: string, isRoutine: boolean) => void;
    readonly earlier?: EarlierFilters | undefined;
  };

/** The flags for the nth input, checked before any input is read. The last `-f` and `--size` serve by default. */
export function readingOf(flags: Flags, nth = Number.POSITIVE_INFINITY): Reading {
  const pick = (values: readonly string[] = []): string | undefined => values[nth] ?? values.at(-1);
  const reading = { ...flags, from: pick(flags.from), size: pick(flags.size), dialectOptions: dialectOptionsOf(flags) };
  filterNames([...(flags.undo ?? []), ...(flags.keep ?? [])]);
  if (flags.raw && (flags.undo || flags.timing))
    throw new TermconvError("--raw turns every filter off: leave out --undo and --timing");
  if (flags.charset !== undefined) namedCodePage(flags.charset);
  if (!isAuto(reading.from)) resolveSource({ ...reading, from: reading.from });
  const { cols, rows } = parseSize(reading.size ?? "1x1");
  if (cols < 1 || rows < 1 || cols > MAX_SIZE.cols || rows > MAX_SIZE.rows) {
    throw new TermconvError(`no screen has the size ${reading.size}: use 1x1 to ${sizeName(MAX_SIZE)}`);
  }
  return reading;
}

export interface OpenCapture extends Capture {
  readonly input: OpenInput;
  note(message: string): void;
  close(): void;
}

/** For a stream that has been read, and was not all UTF-8 after all. */
export function noteMisreading({ detection, source, note }: OpenCapture, tally: Tally): void {
  if (!detection || source.charset !== undefined || ![...tally.faults.keys()].some((fault) => fault.includes("U+FFFD")))
    return;
  note(
    `it was read as ${source.from}: if that is wrong, name its character set with --charset, or its machine with -f`,
  );
}

/** Takes over `input`, and closes it with the capture. */
export async function openReading(
  input: OpenInput,
  reading: Reading,
  name: string,
  guessAloud = true,
): Promise<OpenCapture> {
  // Once the stream is being drawn, a note would land in the middle of the picture, so it waits for the end.
  let waiting: string[] | undefined;
  const note = (message: string, kind?: "routine"): void => {
    if (reading.onNote) reading.onNote(message, kind === "routine");
    else if (waiting) waiting.push(message);
    else if (!reading.quiet) say(`${name}: ${message}`);
  };
  let timing: OpenInput | undefined;
  const close = (): void => {
    input.close();
    timing?.close();
    const late = waiting ?? [];
    waiting = undefined;
    for (const message of late) note(message);
  };
  try {
    if (reading.timing !== undefined) timing = await openInput(reading.timing).catch(blame(reading.timing));
    const capture = await openCaptureStream(input, { ...reading, name, timing: timing?.stream, note });
    if (guessAloud) tellGuesses(capture, reading, note);
    waiting = [];
    return { ...capture, input, note, close };
  } catch (error) {
    close();
    throw error;
  }
}
