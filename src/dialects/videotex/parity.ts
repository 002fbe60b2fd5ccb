// A videotex line has seven bits of data, and a capture may have kept the eighth.
import { withoutTopBits } from "../kit/bits.js";

/** Returns 1 if the byte has an odd number of bits set. */
export const parityOf = (byte: number): number => (0x6996 >> ((byte ^ (byte >> 4)) & 15)) & 1;

/** Noise on the line spoils a few bytes. */
const MOST_WRONG = 0.02;
/** Videotex has even parity, so odd parity or a constant bit 7 is believed only after this many bytes. */
const LEAST_FOR_ODD = 64;

/** Whether bit 7 is even parity, odd parity or always set. Padding and a last line end may have been added without it. */
export function hasParity(all: string): boolean {
  let length = all.length;
  while (length > 0 && "\0\n\r\x1a".includes(all[length - 1])) length--;
  let [odd, high] = [0, 0];
  for (let at = 0; at < length; at++) {
    odd += parityOf(all.charCodeAt(at));
    high += all.charCodeAt(at) >> 7;
  }
  const wrong = Math.min(odd, length < LEAST_FOR_ODD ? length : Math.min(length - odd, length - high));
  return high > wrong && wrong <= MOST_WRONG * length;
}

export const plainOf = (text: string): string => (hasParity(text) ? withoutTopBits(text) : text);
