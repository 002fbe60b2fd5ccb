import "../../src/convert/whole-library.js";
import { feed, openCaptureStream } from "../../src/capture/capture.js";
import { Conversion } from "../../src/convert/conversion.js";
import { takeSnapshot } from "../../src/views/snapshot.js";
import { bytes, inChunks, utf8 } from "./cases.js";

export async function* piecesOf(input: Uint8Array, chunkSize = 1 << 20) {
  for (const chunk of inChunks(input, chunkSize)) yield { bytes: chunk };
}

/** Reads a file as the command does, and gives its last screen, its transcript and the notes. A string is a byte string. */
export async function read(input: Uint8Array | string, options = {}, chunkSize = undefined) {
  const notes: string[] = [];
  const file = typeof input === "string" ? bytes(input) : input;
  const opened = await openCaptureStream(
    { stream: piecesOf(file, chunkSize), live: false, length: file.length, tail: (count) => file.subarray(-count) },
    { ...options, note: (note) => notes.push(note) },
  );
  const conversion = new Conversion({ ...opened.source, to: "text" });
  for await (const piece of opened.stream) feed(conversion, piece, opened);
  conversion.end();
  const { from, charset } = opened.source;
  const isGuess = opened.detection && opened.detection.confidence !== "high" && !opened.detection.same;
  return { ...takeSnapshot(conversion.screen), text: utf8(conversion.out.take()), notes, from, charset, isGuess };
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
