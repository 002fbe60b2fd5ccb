// The table that `explain` prints. It has a line for every command, so its columns are written straight as bytes.
import { SPACE } from "../screen/glyphs.js";
import { isAsciiGlyph } from "../util/ascii.js";
import { byteString } from "../util/bytes.js";
import { hexByte, printable } from "../util/errors.js";
import { type Output, PreparedBytes } from "../util/output.js";
import { BYTES_SHOWN, type Entry, TEXT } from "./entry.js";

const GAP = 2;
const WIDTHS = { offset: 8, bytes: BYTES_SHOWN * 3 + 2, cursor: 7, name: 8 };
/** Each byte in hex with a space after it, as one word. */
const HEX_WORDS = Int32Array.from({ length: 256 }, (_, byte) => new PreparedBytes(`${hexByte(byte)} `).words[0]);
const [COMMA, QUOTE] = [...',"'].map((char) => char.charCodeAt(0));

export const TABLE_HEADER = [
  "offset".padStart(WIDTHS.offset),
  "bytes".padEnd(WIDTHS.bytes),
  "cursor".padEnd(WIDTHS.cursor),
  "name".padEnd(WIDTHS.name),
  "meaning",
].join(" ".repeat(GAP));

/** The last two columns of the commands that have been listed, by their meaning. Most of them come again and again. */
const known = new Map<string, { readonly name: string; readonly words: PreparedBytes }>();
const [MOST_KNOWN, LONGEST_KNOWN] = [4096, 128];

/** Writes one line, without its end. The cursor's row and column count from 1 there. */
export function writeTableLine(out: Output, entry: Entry): void {
  const { offset, length, bytes, name, meaning, status, row, col } = entry;
  out.decimal(offset, WIDTHS.offset, SPACE);
  pad(out, 0);
  let start = out.length;
  writeHex(out, bytes, Math.min(bytes.length, BYTES_SHOWN));
  if (length > BYTES_SHOWN) out.raw("..");
  pad(out, start + WIDTHS.bytes - out.length);
  start = out.length;
  out.decimal(row + 1);
  out.byte(COMMA);
  out.decimal(col + 1);
  pad(out, start + WIDTHS.cursor - out.length);
  if (name !== TEXT && status === "ok" && meaning.length <= LONGEST_KNOWN) writeKnownWords(out, entry);
  else writeWords(out, entry);
  while (out.bytes[out.length - 1] === SPACE) out.length--;
}

function writeKnownWords(out: Output, entry: Entry): void {
  const found = known.get(entry.meaning);
  if (found?.name === entry.name) {
    out.prepared(found.words);
    return;
  }
  const start = out.length;
  writeWords(out, entry);
  if (known.size === MOST_KNOWN) known.clear();
  known.set(entry.meaning, {
    name: entry.name,
    words: new PreparedBytes(byteString(out.bytes.subarray(start, out.length))),
  });
}

function writeWords(out: Output, { name, meaning, status }: Entry): void {
  pad(out, WIDTHS.name - writePrintable(out, name));
  if (status !== "ok") out.raw(`[${status}] `);
  if (name === TEXT) out.byte(QUOTE);
  writePrintable(out, meaning);
  if (name === TEXT) out.byte(QUOTE);
}

/** Writes the `left` spaces that fill a column, and the gap after it. */
const pad = (out: Output, left: number): void => out.repeat(SPACE, Math.max(0, left) + GAP);

/** Writes the first `count` bytes in hex, each with a space after it. */
function writeHex(out: Output, bytes: string, count: number): void {
  out.reserve(3 * count + 1);
  const { view, length } = out;
  for (let at = 0; at < count; at++) view.setInt32(length + 3 * at, HEX_WORDS[bytes.charCodeAt(at)], true);
  out.length += 3 * count;
}

/** Returns the length of the text as it was written. */
function writePrintable(out: Output, text: string): number {
  const target = out.reserve(text.length);
  const start = out.length;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (!isAsciiGlyph(code)) {
      const shown = printable(text);
      out.text(shown);
      return shown.length;
    }
    target[start + at] = code;
  }
  out.length += text.length;
  return text.length;
}
