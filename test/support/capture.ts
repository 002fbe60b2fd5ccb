import "../../src/convert/whole-library.js";
import { readCapture } from "../../src/capture/capture.js";
import { Job, readingFor } from "../../src/capture/job.js";
import { checkOptions } from "../../src/convert/options.js";
import { resolveTarget } from "../../src/convert/target.js";
import { takeSnapshot } from "../../src/views/snapshot.js";
import { bytes, inChunks, utf8 } from "./cases.js";

let owed: object | undefined;

/** Each chunk comes after a wait, as from a pipe, so that a filter which keeps a wait to itself is caught. */
export function* piecesOf(input: Uint8Array, chunkSize = 1 << 20) {
  for (const chunk of inChunks(input, chunkSize)) {
    owed = {};
    yield { bytes: new Uint8Array(), wait: owed };
    if (owed) throw new Error("a wait was not passed on");
    yield { bytes: chunk };
  }
}

function run(steps) {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    if (step.value === owed) owed = undefined;
  }
}

/** Reads a file as the command does, and gives its last screen, its transcript and the notes. A string is a byte string. */
export async function read(input: Uint8Array | string, { timing, scrolls, ...options } = {}, chunkSize = undefined) {
  const notes: string[] = [];
  const file = typeof input === "string" ? bytes(input) : input;
  const tail = (count: number) => file.subarray(-count);
  const again = () => [{ bytes: file }];
  const opened = run(
    readCapture(
      { stream: piecesOf(file, chunkSize), live: false, length: file.length, tail, again, timing },
      { ...checkOptions(options), scrolls, tellsGuesses: true },
      (note) => notes.push(note),
    ),
  );
  const job = new Job({ ...opened, note() {} }, resolveTarget({ to: "text" }));
  run(job.steps());
  const { screen, out } = job.conversion;
  const { from, charset } = opened.options;
  const isGuess = opened.detection && opened.detection.confidence !== "high" && !opened.detection.same;
  return { ...takeSnapshot(screen), text: utf8(out.take()), notes, from, charset, isGuess };
}

/**
 * Converts a pipe as the command does, which pauses after each of these parts but the last. `atPauses` has what had been
 * written at each pause.
 */
export function piped(parts: readonly (Uint8Array | string)[], given = {}, chunkSize = 1 << 16) {
  const options = checkOptions(given);
  const target = resolveTarget(options, { isFile: true });
  const [notes, written, atPauses]: [string[], Buffer[], string[]] = [[], [], []];
  let job: Job | undefined;
  const output = () => {
    if (job) written.push(Buffer.from(job.out.take()));
    return utf8(Buffer.concat(written));
  };
  function* stream() {
    for (const [index, part] of parts.entries()) {
      for (const chunk of inChunks(typeof part === "string" ? bytes(part) : part, chunkSize)) yield { bytes: chunk };
      if (index === parts.length - 1) break;
      yield { bytes: new Uint8Array(), wait: { isPause: true } };
      atPauses.push(output());
    }
  }
  const note = (message: string) => notes.push(message);
  job = new Job(run(readCapture({ stream: stream(), live: true }, readingFor(options, target), note)), target);
  run(job.steps());
  const { source, tally, screen } = job.conversion;
  return { text: output(), atPauses, notes, from: source.dialect.name, losses: tally.list(), screen };
}

export function withSauce(
  art: string | Uint8Array,
  { cols = 0, lines = 0, font = "", flags = 0, type = 1, fileType = 1, comments = 0 } = {},
) {
  const record = Buffer.alloc(128);
  record.write("SAUCE00Title");
  record.set([type, fileType], 94);
  record.writeUInt16LE(cols, 96);
  record.writeUInt16LE(lines, 98);
  record[104] = comments;
  record[105] = flags;
  record.write(font, 106);
  return Buffer.concat([typeof art === "string" ? bytes(art) : art, record]);
}

/** `count` lines, each made from its number. */
export const numbered = (count: number, line: (number: number) => string) =>
  Array.from({ length: count }, (_, at) => line(at + 1)).join("");
