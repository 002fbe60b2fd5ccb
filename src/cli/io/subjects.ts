import { statSync } from "node:fs";
import { feed } from "../../capture/capture.js";
import type { Piece } from "../../capture/stream.js";
import type { Feeder, StreamSubject } from "../../compare/subject.js";
import { resolveSource } from "../../convert/source.js";
import { Tally } from "../../convert/tally.js";
import { blame } from "../../host/faults.js";
import { osPath, STDIN } from "../../host/paths.js";
import { inputName, type OpenInput, openInput } from "./input.js";
import { lossesInWords, reportLosses } from "./messages.js";
import { type OpenCapture, openReading, type Reading } from "./reading.js";
import { ScratchFile } from "./scratch-file.js";

/** Explaining a difference reads a stream twice, so a pipe is first kept in a file. */
async function rereadable(path: string): Promise<() => Promise<OpenInput>> {
  const stats = path === STDIN ? undefined : statSync(osPath(path));
  if (stats?.isFile() || stats?.isDirectory()) return () => openInput(path);
  const copy = new ScratchFile();
  for await (const { bytes } of (await openInput(path)).stream) copy.append(bytes);
  return async () => copy.read();
}

/** A capture on disk, as one side of a comparison. */
export interface FileSubject extends StreamSubject {
  /** Lets go of its files, which another reading opens again. */
  release(): void;
  /** Also reports the losses of the last reading, and returns them in words. */
  close(): string;
}

export async function openSubject(path: string, reading: Reading): Promise<FileSubject> {
  const name = inputName(path);
  const reopen = await rereadable(path).catch(blame(name));
  const opened: OpenCapture[] = [];
  const openCapture = async (how: Reading): Promise<OpenCapture> => {
    const capture = await openReading(await reopen(), how, name);
    opened.push(capture);
    return capture;
  };
  let unread: OpenCapture | undefined = await openCapture(reading).catch(blame(name));
  const { guessedSize, guessedCharset } = unread;
  let filters: string[] | undefined;

  const open = (): Feeder => {
    let capture = unread;
    let pieces: AsyncIterator<Piece> | undefined;
    let rest: Piece | undefined;
    unread = undefined;
    const step: (...reader: Parameters<Feeder>) => Promise<boolean> = async (reader) => {
      capture ??= await openCapture({ ...reading, quiet: true });
      pieces ??= capture.stream[Symbol.asyncIterator]();
      const piece: Piece | undefined = rest ?? (await pieces.next()).value;
      if (!piece) {
        filters = capture.filters();
        return false;
      }
      const { bytes } = piece;
      // A new size comes by itself, since it decides the step.
      const step = piece.size ? 0 : reader.stepIn(bytes);
      rest = bytes.length > step ? { bytes: bytes.subarray(step), ...(piece.padding && { padding: true }) } : undefined;
      feed(reader, rest ? { ...piece, bytes: bytes.subarray(0, step) } : piece, capture);
      return true;
    };
    return (reader) => step(reader).catch(blame(name));
  };
  let tally = new Tally();
  const observe = (): Tally => {
    tally = new Tally();
    return tally;
  };
  const release = (): void => {
    unread = undefined;
    for (const capture of opened.splice(0)) capture.close();
  };
  const close = (): string => {
    release();
    reportLosses(name, tally, reading);
    return lossesInWords(tally, reading.strict);
  };
  const findings: FileSubject["findings"] = () => ({ size: guessedSize, charset: guessedCharset, filters });
  return { name, source: resolveSource(unread.source), open, observe, findings, release, close };
}
