import { byteString } from "../util/bytes.js";

/** How much of a stream is looked at, from the first line on which its readings can differ. */
export const LOOK_AHEAD = 64 * 1024;

/** The part of a stream that it is judged by: its start, or what follows a long lead of plain lines. */
export interface Head {
  readonly bytes: Uint8Array;
  /** The same bytes, as a byte string. */
  readonly text: string;
  /** The stream ends with these bytes. */
  readonly complete: boolean;
  /** How many bytes of plain lines come before them. */
  readonly skipped: number;
}

export const headOf = (bytes: Uint8Array, complete: boolean, skipped = 0): Head => ({
  bytes,
  text: byteString(bytes),
  complete,
  skipped,
});

export const isWhole = ({ complete, skipped }: Head): boolean => complete && skipped === 0;

/** Whether a pipe fell silent before it had filled the look-ahead, as a session does. */
export const hasPaused = ({ complete, bytes }: Head): boolean => !complete && bytes.length < LOOK_AHEAD;

/** The whole lines of a head that are not blank, trimmed. */
export function headLines({ text, complete }: Head): string[] {
  const lines = text.split("\n");
  if (!complete) lines.pop();
  return lines.map((line) => line.trim()).filter((line) => line !== "");
}
