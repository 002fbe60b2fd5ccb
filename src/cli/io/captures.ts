// Opens the command's inputs as captures, and says what was found out about each.
import { type Capture, checkReading, type Reading, readCapture } from "../../capture/capture.js";
import type { Note } from "../../capture/filter.js";
import type { Input } from "../../capture/stream.js";
import { runNow, type Steps } from "../../convert/feed.js";
import { blame, OutputError, ReaderGone } from "../../host/faults.js";
import { isSpecial, STDIN, statOf } from "../../host/paths.js";
import { TermconvError } from "../../util/errors.js";
import { type Flags, optionsOf } from "../args/flags.js";
import { onExit } from "./exit.js";
import { type Gathering, gather } from "./gather.js";
import { inputName, type OpenInput, openInput, runSteps } from "./input.js";
import { fail, say, warn } from "./messages.js";
import { outlastReader, type Write } from "./output.js";

/** How long `--strict` goes on checking a pipe, which may have no end, once the output's reader has gone. */
const STRICT_PIPE_MS = 1000;

export interface CommandReading extends Reading, Pick<Flags, "quiet" | "strict" | "timing"> {
  /** If this is set, it gets the notes, and they are not printed. */
  readonly onNote?: Note;
  readonly gathering?: Gathering;
  /** Called with what a pipe has sent so far, if a signal ends the command before the pipe has been identified. */
  readonly onCutShort?: ((capture: Capture) => void) | undefined;
}

export interface OpenCapture extends Capture {
  readonly input: OpenInput;
}

export type UseCapture = (capture: OpenCapture, write: Write, path: string, index: number) => Promise<void>;

/** The options for the nth input, checked before any input is read. */
export function readingOf(flags: Flags, nth?: number): CommandReading {
  const { quiet, strict, timing } = flags;
  const options = optionsOf(flags, nth);
  if (flags.raw && timing) throw new TermconvError("--raw turns every filter off: leave out --timing");
  checkReading(options);
  return { ...options, quiet, strict, timing };
}

export const noteAbout =
  (path: string, { quiet }: Pick<Flags, "quiet">): Note =>
  (message) =>
    void (quiet || say(`${inputName(path)}: ${message}`));

function* openCapture(input: Input, timing: Input | undefined, reading: CommandReading, note: Note): Steps<Capture> {
  const source = input.live && !reading.raw ? yield* gather(input, reading.gathering ?? "burst") : input;
  return yield* readCapture({ ...source, timing: timing?.stream }, reading, note);
}

export async function useCapture<Result>(
  path: string,
  reading: CommandReading,
  use: (capture: OpenCapture) => Promise<Result>,
  open = openInput,
): Promise<Result> {
  const tell = noteAbout(path, reading);
  // Once the stream is being drawn, a note would land in the middle of the picture, so it waits for the end.
  let late: string[] | undefined;
  const note: Note = reading.onNote ?? ((message) => (late ? void late.push(message) : tell(message)));
  const input = await open(path);
  let timing: OpenInput | undefined;
  try {
    if (reading.timing !== undefined) timing = await openInput(reading.timing).catch(blame(reading.timing));
    const name = path === STDIN ? inputName(path) : path;
    const steps = openCapture(input, timing, { ...reading, name }, note);
    const finishNow = (): void => {
      input.cutShort();
      timing?.cutShort();
      reading.onCutShort?.(runNow(steps));
    };
    const withdraw = input.live && reading.onCutShort ? onExit(finishNow) : undefined;
    const capture = await runSteps(steps).finally(withdraw);
    late = [];
    return await use({ ...capture, input });
  } finally {
    input.close();
    timing?.close();
    for (const message of late ?? []) tell(message);
  }
}

/** Uses one input. A fault in it is reported and leaves the others to go on; returns whether there was none. */
async function withCapture(
  path: string,
  reading: CommandReading,
  use: (capture: OpenCapture) => Promise<void>,
): Promise<boolean> {
  try {
    await useCapture(path, reading, use);
    return true;
  } catch (error) {
    if (error instanceof OutputError) throw error;
    fail(error, inputName(path));
    return false;
  }
}

/** Opens the files that were never reached, so that one that is missing or is no stream still fails the command. */
async function checkUnread(paths: readonly string[], reading: CommandReading): Promise<void> {
  for (const path of paths.filter((path) => path !== STDIN && !isSpecial(statOf(path))))
    await withCapture(path, { ...reading, quiet: true }, async () => {});
}

/**
 * Uses each input in turn, for one output, and returns whether none had a fault. A reader that goes away ends that
 * early, except under `--strict`, whose status speaks of all the input.
 */
export async function eachCapture(
  paths: readonly string[],
  reading: CommandReading,
  write: Write,
  use: UseCapture,
): Promise<boolean> {
  const writeFor = ({ input }: OpenCapture): Write =>
    reading.strict ? outlastReader(write, input.live ? STRICT_PIPE_MS : undefined) : write;
  let whole = true;
  for (const [index, path] of paths.entries()) {
    try {
      const useOne = (capture: OpenCapture): Promise<void> => use(capture, writeFor(capture), path, index);
      whole = (await withCapture(path, reading, useOne)) && whole;
    } catch (error) {
      if (!(error instanceof ReaderGone)) throw error;
      if (reading.strict)
        warn(`${inputName(path)}: the output's reader went away, so --strict checked only a part`, reading);
      await checkUnread(paths.slice(index + 1), reading);
      return false;
    }
  }
  return whole;
}
