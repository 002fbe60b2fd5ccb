// Finds the bytes that are no UTF-8 in a stream that is read as UTF-8.

import { firstHighByte, viewOf } from "../util/ascii.js";
import { byteString } from "../util/bytes.js";
import { CSI_BYTE } from "../util/control-codes.js";
import { isUtf8Run, SURE_UTF8 } from "./encoding.js";

/** A run of bytes that is not UTF-8, from `from` to just before `to`. An 8-bit CSI is a stray of its own. */
export interface Stray {
  readonly from: number;
  readonly to: number;
  readonly isCsi: boolean;
}

/** A 9B with no parameter is more often a letter. */
const AFTER_CSI = /^[\d>?][\d;]* ?[@-~]/;
const LONGEST_SEQUENCE = 32;

const isContinuation = (byte: number): boolean => byte >= 0x80 && byte < 0xc0;

function mayHoldUtf8(bytes: Uint8Array, from: number, to: number): boolean {
  for (let at = from; at + 1 < to; at++)
    if (isContinuation(bytes[at + 1]) && (at === from ? bytes[at] >= 0xc2 : bytes[at] === 0xe2)) return true;
  return false;
}

/** A short word of 8-bit text can be valid UTF-8 by chance, but less often than once in this many runs. */
export const MANY_STRAYS = 20;
const LONGEST_CHANCE = 4;

/** The strays from `start` on. The bytes before that only show what the first stands beside. */
export function findStrays(bytes: Uint8Array, start = 0): { strays: Stray[]; hasUtf8: boolean } {
  const [view, { length }] = [viewOf(bytes), bytes];
  const textOf = (from: number, to: number): string => byteString(bytes.subarray(Math.max(0, from), to));
  const [strays, valid]: Stray[][] = [[], []];
  for (
    let from = firstHighByte(view, start, length), to = from;
    from < length;
    from = firstHighByte(view, to, length)
  ) {
    for (to = from + 1; bytes[to] >= 0x80; ) to++;
    const isUtf8 = (end: number): boolean => mayHoldUtf8(bytes, from, end) && isUtf8Run(textOf(from, end));
    const endsInCsi = bytes[to - 1] === CSI_BYTE && !isUtf8(to) && AFTER_CSI.test(textOf(to, to + LONGEST_SEQUENCE));
    const end = endsInCsi ? to - 1 : to;
    if (end > from) (isUtf8(end) ? valid : strays).push({ from, to: end, isCsi: false });
    if (endsInCsi) strays.push({ from: end, to, isCsi: true });
  }
  const mayBeChance = ({ from, to }: Stray): boolean =>
    to - from <= LONGEST_CHANCE && !SURE_UTF8.test(textOf(from - 1, to));
  if (valid.length * MANY_STRAYS > strays.length || !valid.every(mayBeChance)) return { strays, hasUtf8: true };
  return { strays: [...strays, ...valid].sort((one, other) => one.from - other.from), hasUtf8: false };
}
