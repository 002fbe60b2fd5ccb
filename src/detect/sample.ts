// The part of a stream that detection judges by, as each dialect's own parser reads it.

import type { Source } from "../convert/source.js";
import type { Sample } from "../dialects/dialect.js";
import { type Entry, TEXT } from "../listing/entry.js";
import { Lister } from "../listing/lister.js";
import { byteString, bytesOf } from "../util/bytes.js";

export type Parsed = Pick<Sample, "commands" | "text">;

/** The size of the sample in bytes. A SAUCE record settles most of the question, so less is read then. */
const SAMPLE_SIZES = { usual: 12 * 1024, withSauce: 1024 };
/** Of a long stretch of plain text, only this much is kept at each end. */
const CONTEXT = 512;
/** A CR LF counts as one. */
const LEAST_STRETCH = 3 * CONTEXT;
const PLAIN_STRETCH = new RegExp(`(?<![ -~\\t\\n])(?:[ -~\\t\\n]|\\r\\n){${LEAST_STRETCH},}`, "g");

export const isPlain = (text: string): boolean => !/[^ -~\t\r\n]|\r(?!\n|$)/.test(text);

/** The most informative part of a stream's start, without padding. Long stretches of plain text are shortened. */
export function tellingPart(head: Uint8Array, hasSauce: boolean): Uint8Array {
  const size = hasSauce ? SAMPLE_SIZES.withSauce : SAMPLE_SIZES.usual;
  const shortened = (stretch: string): string =>
    stretch.slice(0, stretch.lastIndexOf("\n", CONTEXT) + 1 || CONTEXT) +
    stretch.slice(stretch.indexOf("\n", stretch.length - CONTEXT) + 1 || -CONTEXT);
  // Art has no such stretch, so the rest of it is not searched. One that begins in the part shows within this reach.
  const start = byteString(head.subarray(0, size + 2 * LEAST_STRETCH));
  const shortens = head.length > size && start.search(PLAIN_STRETCH) >= 0;
  const part = (shortens ? byteString(head).replace(PLAIN_STRETCH, shortened) : start).slice(0, size);
  let end = part.length;
  while (end > 0 && (part[end - 1] === "\0" || part[end - 1] === "\x1a")) end--;
  return bytesOf(part.slice(0, end));
}

const COLOUR_OR_LINE_END = /\x1b\[[\d;]*m|[\t\r\n]/g;

/** Most streams are ASCII with colours at most. Every ANSI machine reads those alike, so they need no parser. */
export function readColouredText(text: string): Parsed | undefined {
  const drawn = text.replace(COLOUR_OR_LINE_END, "\0");
  if (/[^\0 -~]/.test(drawn) || /\0|\r(?!\n)/.test(text)) return undefined;
  const commands = (text.match(COLOUR_OR_LINE_END) ?? []).map((command) => ({
    bytes: bytesOf(command),
    ignored: false,
  }));
  return { commands, text: bytesOf(drawn) };
}

/** Bytes that are not UTF-8 are left out of the commands, since a dialect weighs its encoding as a whole. */
export function readSample(source: Source, bytes: Uint8Array): Parsed {
  const isUtf8 = source.dialect.capture?.encoding === "utf8";
  const commands: Sample["commands"][number][] = [];
  let text = "";
  const take = ({ name, status, offset, bytes: own }: Entry): void => {
    text += name === TEXT ? own : "\0";
    if (name !== TEXT && (status === "ok" || own.charCodeAt(0) < 0x80 || !isUtf8))
      commands.push({
        bytes: bytes.subarray(offset, offset + own.length),
        ignored: status !== "ok",
        isLost: status === "lost",
      });
  };
  const lister = new Lister(source, take, "no names");
  lister.write(bytes);
  lister.flush();
  return { commands, text: bytesOf(text) };
}
