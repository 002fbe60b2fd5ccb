// Finds the few places in a long log at which its window may turn out to be larger. Every byte of the log passes
// through here, so it has to be fast.
import type { Size } from "../../ir/sink.js";
import { codePoints } from "../../screen/glyphs.js";
import { viewOf } from "../../util/ascii.js";
import { BytePairs } from "../../util/byte-pairs.js";
import { CR, DEL, ESC, isControlCode, LF } from "../../util/control-codes.js";
import { once } from "../../util/once.js";
import { isCol, isRow } from "./window-size.js";

const [BRACKET, QUESTION, SEMICOLON, ZERO, SGR, ERASE_LINE] = codePoints("[?;0mK");
const [UP, UP_TO_START, RIGHT, COLUMN, ROW, REGION, SET_MODE, WINDOW_OPERATION] = codePoints("AFCGdrht");
const ADDRESSES = codePoints("Hf");
const CSI_BYTE = 0x9b;
const ALTERNATE_SCREEN = 1049;
const LONGEST_PARAMETERS = 12;
/** How far back a line or a block of them is measured. */
const LONGEST_BLOCK = 16 * 1024;

const isParameter = (byte: number): boolean => byte >= ZERO && byte <= QUESTION;

/** The index of the ESC of the control sequence that ends with the byte at `end`, or -1. */
function sequenceStart(bytes: Uint8Array, end: number): number {
  let at = end - 1;
  while (isParameter(bytes[at]) && end - at < 4 * LONGEST_PARAMETERS) at--;
  return bytes[at] === BRACKET && bytes[at - 1] === ESC ? at - 1 : -1;
}

/** The first or the second parameter of the sequence from `start` to `end`, or 1 if it is left out. */
function parameter(bytes: Uint8Array, start: number, end: number, index: number): number {
  let value = 0;
  let passed = 0;
  for (let at = start + 2; at < end; at++) {
    if (bytes[at] === SEMICOLON) passed++;
    else if (passed === index && bytes[at] < ZERO + 10) value = 10 * value + bytes[at] - ZERO;
  }
  return value || 1;
}

/**
 * Whether the text before `end` has wrapped: in its own line since the cursor was moved, or in the `count` lines above it.
 * A screenful of such lines counts too.
 */
function exceeds(bytes: Uint8Array, end: number, count: number, { cols, rows }: Size): boolean {
  let width = 0;
  let lines = 0;
  let hasText = false;
  for (let at = end - 1; at >= 0 && end - at < LONGEST_BLOCK; at--) {
    const byte = bytes[at];
    const start =
      byte >= 0x40 && (isParameter(bytes[at - 1]) || bytes[at - 1] === BRACKET) ? sequenceStart(bytes, at) : -1;
    if (start >= 0) {
      const isMove = byte !== SGR && byte !== ERASE_LINE && bytes[start + 2] !== QUESTION;
      // What came before the last move up has been measured already.
      const hasClimbed = (hasText || width + lines > 0) && (byte === UP || byte === UP_TO_START);
      if (isMove && (count === 0 || hasClimbed || ADDRESSES.includes(byte))) return false;
      at = start;
    } else if (byte === LF || byte === CR) {
      if (byte === LF && ++lines >= rows) return true;
      if (byte === LF ? lines > count : count === 0) return false;
      hasText ||= width > 0;
      width = 0;
    } else if ((byte < 0x80 || byte >= 0xc0) && ++width > cols) return true;
    // A glyph of three bytes or more may be a wide one.
    else if (byte > 0xe2 && ++width > cols) return true;
  }
  return false;
}

/** How many rows the cursor has gone up by, in the sequences that end at `end` with no text between them. */
function climb(bytes: Uint8Array, end: number): number {
  let count = 0;
  for (let at = end; end - at < LONGEST_BLOCK; at--) {
    if (bytes[at] === CR) continue;
    const start = sequenceStart(bytes, at);
    if (start < 0) break;
    if (bytes[at] === UP || bytes[at] === UP_TO_START) count += parameter(bytes, start, at, 0);
    at = start;
  }
  return count;
}

/** Whether the next move, before any text, goes up too. */
function climbsOn(bytes: Uint8Array, end: number): boolean {
  for (let at = end + 1; at - end < LONGEST_BLOCK; at++) {
    if (bytes[at] === CR) continue;
    if (bytes[at] !== ESC || bytes[at + 1] !== BRACKET) return false;
    for (at += 2; isParameter(bytes[at]); ) at++;
    if (bytes[at] === UP || bytes[at] === UP_TO_START) return true;
  }
  return false;
}

const isWider = (col: number, { cols }: Size): boolean => col > cols && isCol(col);
const isTaller = (row: number, { rows }: Size): boolean => row > rows && isRow(row);

/** Whether the sequence whose final byte is at `at` may show that the window is larger than `size`. */
function isSignSequence(bytes: Uint8Array, at: number, size: Size): boolean {
  const final = bytes[at];
  const start = sequenceStart(bytes, at);
  if (start < 0) return false;
  const first = parameter(bytes, start, at, 0);
  if (ADDRESSES.includes(final)) {
    const second = parameter(bytes, start, at, 1);
    if (first === 1 && second === 1) return exceeds(bytes, start, size.rows, size);
    return isTaller(first, size) || isWider(second, size);
  }
  if (final === UP || final === UP_TO_START) {
    const count = climbsOn(bytes, at) ? 0 : climb(bytes, at);
    return count > 0 && (isTaller(count + 1, size) || exceeds(bytes, start, count, size));
  }
  if (final === COLUMN) return first === 1 ? exceeds(bytes, start, 0, size) : isWider(first, size);
  if (final === RIGHT) return isWider(first + 1, size);
  if (final === ROW || final === REGION) return isTaller(parameter(bytes, start, at, final === ROW ? 0 : 1), size);
  return final === SET_MODE && first === ALTERNATE_SCREEN;
}

const FINALS = codePoints("AFCGdrhHf");

const signPairs = once(
  () =>
    new BytePairs(
      [(byte) => isParameter(byte) || byte === BRACKET, (byte) => FINALS.includes(byte)],
      [(byte) => byte === CR, (byte) => byte !== LF && byte !== CR],
      [(byte) => isParameter(byte) || isControlCode(byte) || byte === DEL, (byte) => byte === WINDOW_OPERATION],
    ),
);

function isSign(bytes: Uint8Array, at: number, size: Size): boolean {
  if (maySetSize(bytes, at)) return true;
  // After a CR, a line is drawn again from its start.
  return bytes[at - 1] === CR ? exceeds(bytes, at - 1, 0, size) : isSignSequence(bytes, at, size);
}

/** A sequence that sets the size has an 8 as its first parameter, and controls may stand inside it. */
function maySetSize(bytes: Uint8Array, end: number): boolean {
  if (bytes[end] !== WINDOW_OPERATION) return false;
  let at = end - 1;
  let hasEight = false;
  for (; isParameter(bytes[at]) || isControlCode(bytes[at]) || bytes[at] === DEL; at--)
    hasEight ||= bytes[at] === ZERO + 8;
  return at < 0 || (hasEight && (bytes[at] === BRACKET || bytes[at] === CSI_BYTE));
}

export function findWindowSign(bytes: Uint8Array, from: number, to: number, size: Size): number {
  const [view, pairs] = [viewOf(bytes), signPairs()];
  let at = pairs.find(view, from, to);
  while (at < to && !isSign(bytes, at, size)) at = pairs.find(view, at + 1, to);
  return at;
}
