// Lines of printable ASCII, which say nothing of the machine that wrote them.

import { isAsciiGlyph, viewOf } from "../util/ascii.js";
import { BytePairs } from "../util/byte-pairs.js";
import { CR, HT, LF } from "../util/control-codes.js";
import { once } from "../util/once.js";

/** Up to this many bytes of plain lines at the start are taken for a part of the capture, and so are evidence. */
export const SHORT_LEAD = 4096;

const isPlain = (byte: number): boolean => isAsciiGlyph(byte) || byte === LF || byte === CR || byte === HT;

/** The second byte of each is no part of a plain line, or shows that the first was not. */
const notPlain = once(
  () => new BytePairs([isPlain, (byte) => !isPlain(byte)], [(byte) => byte === CR, (byte) => byte !== LF]),
);

/** The index of the first byte that shows a line not to be plain, or else the length. */
export function plainEnd(bytes: Uint8Array): number {
  return bytes.length > 0 && isPlain(bytes[0]) ? notPlain().find(viewOf(bytes), 1, bytes.length) : 0;
}
