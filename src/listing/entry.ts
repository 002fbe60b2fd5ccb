import type { UnsupportedKind } from "../ir/sink.js";
import { hexBytes, printable, quote } from "../util/errors.js";

/** One command, or one run of text. */
export interface Entry {
  offset: number;
  length: number;
  /** The entry's bytes, as a byte string. Unless every byte was asked for, only the first `MOST_BYTES` are kept. */
  bytes: string;
  name: string;
  meaning: string;
  status: "ok" | "unfinished" | UnsupportedKind;
  /** The cursor's row and column afterwards, counted from 0. */
  row: number;
  col: number;
}

export const TEXT = "text";
export const MOST_BYTES = 256;
export const BYTES_SHOWN = 8;

export const entryBytes = ({ bytes, length }: Entry): string =>
  hexBytes(bytes.slice(0, BYTES_SHOWN)) + (length > BYTES_SHOWN ? " .." : "");

export function entryMeaning({ name, meaning, status }: Entry, short = false): string {
  const shown = name !== TEXT || !short ? printable(meaning) : quote(meaning).slice(1, -1);
  return `${status === "ok" ? "" : `[${status}] `}${name === TEXT ? `"${shown}"` : shown}`;
}
