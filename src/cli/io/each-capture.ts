import { OutputError, ReaderGone } from "../../host/faults.js";
import { STDIN, statOf } from "../../host/paths.js";
import { isSpecial } from "./folders.js";
import { inputName, openInput } from "./input.js";
import { fail, warn } from "./messages.js";
import { outlastReader, type Write } from "./output.js";
import { type OpenCapture, openReading, type Reading } from "./reading.js";

/** How long `--strict` goes on checking a pipe, which may have no end, once the output's reader has gone. */
const STRICT_PIPE_MS = 1000;

export type UseCapture = (capture: OpenCapture, write: Write, path: string, index: number) => Promise<void>;

export async function useCapture<Result>(
  path: string,
  reading: Reading,
  use: (capture: OpenCapture) => Promise<Result>,
  guessAloud = true,
): Promise<Result> {
  const capture = await openReading(await openInput(path), reading, inputName(path), guessAloud);
  try {
    return await use(capture);
  } finally {
    capture.close();
  }
}

/** Uses one input. A fault in it is reported and leaves the others to go on; returns whether there was none. */
async function withCapture(
  path: string,
  reading: Reading,
  use: (capture: OpenCapture) => Promise<void>,
  guessAloud = true,
): Promise<boolean> {
  try {
    await useCapture(path, reading, use, guessAloud);
    return true;
  } catch (error) {
    if (error instanceof OutputError) throw error;
    fail(error, inputName(path));
    return false;
  }
}

/** Opens the files that were never reached, so that one that is missing or is no stream still fails the command. */
async function checkUnread(paths: readonly string[], reading: Reading): Promise<void> {
  for (const path of paths.filter((path) => path !== STDIN && !isSpecial(statOf(path))))
    await withCapture(path, { ...reading, quiet: true }, async () => {});
}

/**
 * Uses each input in turn, for one output, and returns whether none had a fault. A reader that goes away ends that
 * early, except under `--strict`, whose status speaks of all the input.
 */
export async function eachCapture(
  paths: readonly string[],
  reading: Reading,
  write: Write,
  use: UseCapture,
  guessAloud = true,
): Promise<boolean> {
  const writeFor = ({ input }: OpenCapture): Write =>
    reading.strict ? outlastReader(write, input.live ? STRICT_PIPE_MS : undefined) : write;
  let whole = true;
  for (const [index, path] of paths.entries()) {
    try {
      const useOne = (capture: OpenCapture): Promise<void> => use(capture, writeFor(capture), path, index);
      whole = (await withCapture(path, reading, useOne, guessAloud)) && whole;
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
