import { viewOf } from "../../util/ascii.js";
import { DEL, isControlCode } from "../../util/control-codes.js";

const BRACKET = 0x5b;
const FINAL = 0x74;
const FINALS = 0x74747474;

const isParameter = (byte: number): boolean => byte >= 0x30 && byte <= 0x3b;

/** A sequence may have begun before these bytes, and controls, or bytes that a parser passes over, may stand inside it. */
function mayEndSequence(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] !== FINAL) return false;
  let before = at - 1;
  while (before >= 0 && (isParameter(bytes[before]) || isControlCode(bytes[before]))) before--;
  return before < 0 || bytes[before] === BRACKET || bytes[before] >= DEL;
}

/**
 * Passes over the words of four bytes that have no t after a byte from 00 to 1F or 30 to 3F, which text seldom has. Every
 * byte of a log comes this way.
 */
function skipText(view: DataView, from: number, length: number): number {
  let at = from;
  for (; at + 4 <= length; at += 4) {
    const before = view.getInt32(at - 1, true);
    const isLetterOrPunctuation = (before & 0x40404040) | (before & ~(before << 1) & 0x20202020);
    const misses = (view.getInt32(at, true) ^ FINALS) | isLetterOrPunctuation;
    // Only a byte that is 0 borrows its top bit.
    if (((misses - 0x01010101) & ~misses & 0x80808080) !== 0) break;
  }
  return at;
}

/** The length of these bytes up to the end of the first that may be `CSI ... t`, which can set the window's size. */
export function untilWindowOperation(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  const { length } = bytes;
  for (let at = 0; at < length; at = skipText(view, at + 4, length))
    for (let one = at; one < at + 4; one++) if (mayEndSequence(bytes, one)) return one + 1;
  return length;
}
