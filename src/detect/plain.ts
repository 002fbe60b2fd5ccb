// Lines of printable ASCII, which say nothing of the machine that wrote them.

import { isAsciiGlyph, viewOf } from "../util/ascii.js";
import { BytePairs } from "../util/byte-pairs.js";
import { CR, HT, LF } from "../util/control-codes.js";
import { once } from "../util/once.js";

/**
 * Plain lines of up to this many bytes at the start count as evidence. A longer lead is skipped, and what follows is
 * judged.
 */
export const SHORT_LEAD = 4096;

const isPlainByte = (byte: number): boolean => isAsciiGlyph(byte) || byte === LF || byte === CR || byte === HT;

/** Finds a byte that is not plain, or a byte other than LF after a CR. */
const notPlain = once(
  () => new BytePairs([isPlainByte, (byte) => !isPlainByte(byte)], [(byte) => byte === CR, (byte) => byte !== LF]),
);

/** The index of the first byte that shows a line not to be plain, or else the length. */
export function plainEnd(bytes: Uint8Array): number {
  return bytes.length > 0 && isPlainByte(bytes[0]) ? notPlain().find(viewOf(bytes), 1, bytes.length) : 0;
}
