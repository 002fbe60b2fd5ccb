// Most text is printable ASCII, which needs no table on its way through, so it is handled four bytes at a time.
import { DEL } from "./control-codes.js";

const EVERY_BYTE = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;
export const SPACES = 0x20202020;

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const isAsciiGlyph = (byte: number): boolean => byte >= 0x20 && byte < DEL;

/** Not 0 if any of the four bytes is below 20 or above 7E. */
const outOfRange = (word: number): number => ((word - SPACES) | (word + EVERY_BYTE)) & HIGH_BITS;

/** Not 0 if `word`, which is ASCII, contains the byte that `repeated` holds four times. */
export const bytesEqualTo = (word: number, repeated: number): number => ((word ^ repeated) - EVERY_BYTE) & HIGH_BITS;

const stopsIn = (word: number, excepted: number): number => outOfRange(word) | bytesEqualTo(word, excepted);

/** A borrow can only set a false bit above a true one, so the lowest bit marks the byte that stops a run. */
export const firstStop = (stops: number): number => (31 - Math.clz32(stops & -stops)) >> 3;

/** The index of the first byte from `from` on that is not printable ASCII or is `except`, or else `to`.
 * `length` is the view's, which is slow to ask for. */
export function asciiEnd(view: DataView, from: number, to: number, length: number, except: number): number {
  const excepted = Math.imul(except, EVERY_BYTE);
  const hasException = except !== DEL;
  const lastPair = Math.min(to - 1, length - 8);
  let at = from;
  for (; at <= lastPair; at += 8) {
    const first = view.getInt32(at, true);
    const second = view.getInt32(at + 4, true);
    const low = hasException ? stopsIn(first, excepted) : outOfRange(first);
    const high = hasException ? stopsIn(second, excepted) : outOfRange(second);
    // Arithmetic picks the word, since a branch would be guessed wrong half the time.
    const inHigh = Math.clz32(low) >> 5;
    if ((low | high) !== 0) return Math.min(to, at + 4 * inHigh + firstStop(low | (high & -inHigh)));
  }
  while (at < to && isAsciiGlyph(view.getUint8(at)) && view.getUint8(at) !== except) at++;
  return Math.min(at, to);
}

/**
 * Not 0 if any of the four bytes is outside the invariant part of ISO 646, which every national set shares. That leaves
 * out `#` and `$`, and all from 40 on but the letters.
 */
function variantsIn(word: number): number {
  const lettersFromZero = ((word & 0x1f1f1f1f) + 0x1f1f1f1f) & 0x1f1f1f1f;
  const noLetter = ((lettersFromZero + 0x06060606) << 2) & (word << 1) & HIGH_BITS;
  return outOfRange(word) | noLetter | bytesEqualTo(word, 0x23232323) | bytesEqualTo(word, 0x24242424);
}

/** As `copyAscii`, but it stops at a byte outside ISO 646's invariant part. It may read and write three bytes past `most`. */
export function copyInvariant(source: DataView, from: number, most: number, target: DataView, to: number): number {
  for (let count = 0; count < most; count += 4) {
    const word = source.getInt32(from + count, true);
    const stops = variantsIn(word);
    target.setInt32(to + count, word, true);
    if (stops !== 0) return Math.min(most, count + firstStop(stops));
  }
  return most;
}

/** The index of the first byte from `from` on that is above 7F, or else `length`. */
export function firstHighByte(view: DataView, from: number, length: number): number {
  let at = from;
  for (; at + 16 <= length; at += 16) {
    const bits =
      view.getInt32(at, true) |
      view.getInt32(at + 4, true) |
      view.getInt32(at + 8, true) |
      view.getInt32(at + 12, true);
    if ((bits & HIGH_BITS) !== 0) break;
  }
  while (at < length && view.getInt8(at) >= 0) at++;
  return at;
}

/** Copies eight bytes, and the eight that start `apart` bytes on. */
function copyPair(source: DataView, from: number, target: DataView, to: number, apart: number): void {
  const first = source.getFloat64(from, true);
  const second = source.getFloat64(from + apart, true);
  target.setFloat64(to, first, true);
  target.setFloat64(to + apart, second, true);
}

/** Copies bytes below 7F. No eight such bytes make a NaN, so they come through a double unchanged. */
export function copyBytes(source: DataView, from: number, count: number, target: DataView, to: number): void {
  if (count >= 16) {
    const last = count - 16;
    for (let at = 0; at < last; at += 16) copyPair(source, from + at, target, to + at, 8);
    copyPair(source, from + last, target, to + last, 8);
  } else if (count >= 8) {
    copyPair(source, from, target, to, count - 8);
  } else if (count >= 4) {
    target.setInt32(to, source.getInt32(from, true), true);
    target.setInt32(to + count - 4, source.getInt32(from + count - 4, true), true);
  } else {
    for (let at = 0; at < count; at++) target.setUint8(to + at, source.getUint8(from + at));
  }
}

/** How far past the end of a row or of the output the two functions below may read and write. */
export const SLACK = 32;

/**
 * As `copyBytes`, for a source with no byte above 80. It copies whole blocks, which avoids a mispredicted branch at the
 * end.
 */
export function copyBlocks(source: DataView, from: number, count: number, target: DataView, to: number): void {
  for (let at = 0; at < count; at += SLACK) {
    copyPair(source, from + at, target, to + at, 8);
    copyPair(source, from + at + 16, target, to + at + 16, 8);
  }
}

/** Copies bytes for as long as they are printable ASCII, `most` at most, and returns how many. */
export function copyAscii(source: DataView, from: number, most: number, target: DataView, to: number): number {
  for (let count = 0; count < most; count += 4) {
    const word = source.getInt32(from + count, true);
    const stops = outOfRange(word);
    target.setInt32(to + count, word, true);
    if (stops !== 0) return Math.min(most, count + firstStop(stops));
  }
  return most;
}
