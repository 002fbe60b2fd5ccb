import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { feed } from "../capture/capture.js";
import type { Piece } from "../capture/stream.js";
import { resolveSource } from "../convert/source.js";
import { Tally } from "../convert/tally.js";
import type { Feeder, StreamSubject } from "../golden/comparison.js";
import { onExit } from "./exit.js";
import { inputName, openInput, STDIN } from "./input.js";
import { blame, reportLosses } from "./messages.js";
import { openOutput } from "./output.js";
import { type OpenCapture, openReading, type Reading } from "./reading.js";

/** Explaining a difference reads a stream twice, so a pipe is first kept in a file. */
async function rereadable(path: string): Promise<string> {
  if (path !== STDIN && (statSync(path).isFile() || statSync(path).isDirectory())) return path;
  const folder = mkdtempSync(join(tmpdir(), "termconv-"));
  onExit(() => rmSync(folder, { recursive: true, force: true }));
  const copy = join(folder, "input");
  const destination = openOutput(copy);
  for await (const { bytes } of (await openInput(path)).stream) await destination.write(bytes);
  destination.commit();
  return copy;
}

/** A capture on disk, as one side of a comparison. */
export type FileSubject = StreamSubject & { close(): void };

export async function openSubject(path: string, reading: Reading): Promise<FileSubject> {
  const name = inputName(path);
  const file = await rereadable(path).catch(blame(name));
  const first = await openReading(file, reading, name).catch(blame(name));
  const opened = [first];
  let unread: OpenCapture | undefined = first;

  const open = (): Feeder => {
    let capture = unread;
    let pieces: AsyncIterator<Piece> | undefined;
    unread = undefined;
    const step: (...reader: Parameters<Feeder>) => Promise<boolean> = async (reader) => {
      if (capture === undefined) {
        capture = await openReading(file, { ...reading, quiet: true });
        opened.push(capture);
      }
      pieces ??= capture.stream[Symbol.asyncIterator]();
      const next = await pieces.next();
      if (!next.done) feed(reader, next.value, capture);
      return !next.done;
    };
    return (reader) => step(reader).catch(blame(name));
  };
  let tally = new Tally();
  const observe = (): Tally => {
    tally = new Tally();
    return tally;
  };
  const close = (): void => {
    for (const capture of opened) capture.close();
    reportLosses(name, tally, reading);
  };
  return { name, source: resolveSource(first.source), open, observe, close };
}
