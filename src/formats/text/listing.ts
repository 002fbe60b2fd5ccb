import type { UnsupportedKind } from "../../ir/sink.js";
import { hexByte, printable, quote } from "../../util/errors.js";

/** One command, or one run of text. */
export interface Entry {
  offset: number;
  length: number;
  /** No more than the first `MOST_BYTES` of them. */
  bytes: number[];
  name: string;
  meaning: string;
  status: "ok" | "unfinished" | UnsupportedKind;
  /** The cursor afterwards, from 0. */
  row: number;
  col: number;
}

export const TEXT = "text";
export const MOST_BYTES = 256;

const BYTES_SHOWN = 8;

const columns = (offset: string, bytes: string, cursor: string, name: string, meaning: string): string =>
  `${offset.padStart(8)}  ${bytes.padEnd(BYTES_SHOWN * 3 + 2)}  ${cursor.padEnd(7)}  ${name.padEnd(8)}  ${meaning}`.trimEnd();

export const LISTING_HEADER = columns("offset", "bytes", "cursor", "name", "meaning");

export const entryBytes = ({ bytes, length }: Entry): string =>
  bytes.slice(0, BYTES_SHOWN).map(hexByte).join(" ") + (length > BYTES_SHOWN ? " .." : "");

export function entryMeaning({ name, meaning, status }: Entry, short = false): string {
  const shown = name !== TEXT || !short ? printable(meaning) : quote(meaning).slice(1, -1);
  return `${status === "ok" ? "" : `[${status}] `}${name === TEXT ? `"${shown}"` : shown}`;
}

/** A line of `explain`. The cursor's row and column count from 1 there. */
export const entryLine = (entry: Entry): string =>
  columns(
    String(entry.offset),
    entryBytes(entry),
    `${entry.row + 1},${entry.col + 1}`,
    printable(entry.name),
    entryMeaning(entry),
  );
