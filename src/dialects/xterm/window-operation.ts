import { bytesEqualTo, viewOf } from "../../util/ascii.js";
import { DEL, isControlCode } from "../../util/control-codes.js";

const BRACKET = 0x5b;
const FINAL = 0x74;
const FINALS = 0x74747474;
const SEVEN_BITS = 0x7f7f7f7f;

const isParameter = (byte: number): boolean => byte >= 0x30 && byte <= 0x3b;

/** A sequence may have begun before these bytes, and controls, or bytes that a parser passes over, may stand inside it. */
function mayEndSequence(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] !== FINAL) return false;
  let before = at - 1;
  while (before >= 0 && (isParameter(bytes[before]) || isControlCode(bytes[before]))) before--;
  return before < 0 || bytes[before] === BRACKET || bytes[before] >= DEL;
}

/** Not 0 if one of four bytes may be a t after a byte from 00 to 1F or 30 to 3F. Text seldom has that. */
function mayHaveEnd(word: number, before: number): number {
  const isNoLetter = ~(before << 1);
  const isNoPunctuation = ~(before << 2) | (before << 3);
  return bytesEqualTo(word & SEVEN_BITS, FINALS) & isNoLetter & isNoPunctuation;
}

/** The length of these bytes up to the end of the first that may be `CSI ... t`, which can set the window's size. */
export function untilWindowOperation(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  const { length } = bytes;
  for (let at = 0, last = 0; at < length; at += 4) {
    // Every byte of a log comes this way, so four are passed over at once.
    if (at + 4 <= length) {
      const word = view.getInt32(at, true);
      const before = (word << 8) | (last >>> 24);
      last = word;
      if (mayHaveEnd(word, before) === 0) continue;
    }
    for (let one = at; one < at + 4; one++) if (mayEndSequence(bytes, one)) return one + 1;
  }
  return length;
}
