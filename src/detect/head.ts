/** No more than this is ever looked at before a stream is let through. */
export const LOOK_AHEAD = 64 * 1024;

/** The start of a stream, which is all that a filter may judge it by. */
export interface Head {
  readonly bytes: Uint8Array;
  /** The same bytes, as a byte string. */
  readonly text: string;
  /** The head is the whole stream. */
  readonly complete: boolean;
}

/** The whole lines of a head that are not blank, trimmed. */
export function headLines({ text, complete }: Head): string[] {
  const lines = text.split("\n");
  if (!complete) lines.pop();
  return lines.map((line) => line.trim()).filter((line) => line !== "");
}
