import { WIDE_TAIL, WIDEST_PICTURE } from "../ir/sink.js";
import { copyBlocks, copyBytes, firstStop, SLACK, SPACES, viewOf } from "../util/ascii.js";
import { DEL } from "../util/control-codes.js";
import type { Output } from "../util/output.js";
import { SPACE, VACANT } from "./glyphs.js";
import { NO_OWN_GLYPH } from "./own-glyphs.js";

/** A cell's byte when its glyph is in `others`. */
const NOT_ASCII = 0x80;
const NO_BYTES = new Uint8Array(0);
const NO_VIEW = viewOf(NO_BYTES);
const NO_OTHERS = new Int32Array(0);
const VACANCIES = viewOf(new Uint8Array(WIDEST_PICTURE).fill(VACANT));
const GROWTH = 128;

/** The glyphs of a row's cells. ASCII is kept as bytes, so that it goes in and comes out in bulk. */
export class GlyphStore {
  hadWideGlyph = false;
  /** Some cell may have a glyph of the machine's own. */
  hasOwn = false;
  #own = NO_OTHERS;
  private bytes = NO_BYTES;
  /** The same bytes. Only this file may read them. */
  view = NO_VIEW;
  #capacity = 0;
  #others = NO_OTHERS;
  /** Nothing but printable ASCII has been put in since `clear`. */
  #allAscii = true;
  /** Some glyph has been put in `others` since `clear`. */
  #hasOthers = false;

  get(col: number): number {
    const byte = this.bytes[col];
    return byte === NOT_ASCII ? this.#others[col] : byte;
  }

  getOwn(col: number): number {
    return this.hasOwn && col < this.#own.length ? this.#own[col] : NO_OWN_GLYPH;
  }

  /** Makes cells ready for new glyphs, which must come before any of them is set. */
  prepare(from: number, to: number): void {
    if (to > this.#capacity) this.#grow(to);
    if (this.hasOwn) this.#own.fill(NO_OWN_GLYPH, from, to);
  }

  setOwn(col: number, packed: number): void {
    if (!this.hasOwn) this.#own.fill(NO_OWN_GLYPH);
    this.hasOwn = true;
    if (this.#own.length <= col) this.#own = this.#widened(this.#own);
    this.#own[col] = packed;
  }

  clear(): void {
    this.#allAscii = true;
    this.#hasOthers = false;
    this.hasOwn = false;
  }

  set(col: number, glyph: number): void {
    this.bytes[col] = glyph < DEL ? glyph : NOT_ASCII;
    if (glyph < SPACE || glyph >= DEL) this.#allAscii = false;
    if (glyph < DEL) return;
    this.#hasOthers = true;
    if (this.#others.length <= col) this.#others = this.#widened(this.#others);
    this.#others[col] = glyph;
    if (glyph === WIDE_TAIL) this.hadWideGlyph = true;
  }

  setAscii(col: number, source: DataView, from: number, count: number): void {
    copyBytes(source, from, count, this.view, col);
  }

  /** Takes the first `length` glyphs of `source`, for which there must be room. */
  become(source: GlyphStore, length: number): void {
    copyBlocks(source.view, 0, length, this.view, 0);
    this.#allAscii = source.#allAscii;
    for (let col = 0; col < length && source.#hasOthers; col++)
      if (this.bytes[col] === NOT_ASCII) this.set(col, source.#others[col]);
    for (let col = 0; col < length && source.hasOwn; col++) this.setOwn(col, source.getOwn(col));
  }

  vacate(from: number, to: number): void {
    this.#allAscii = false;
    copyBytes(VACANCIES, 0, to - from, this.view, from);
  }

  /** Appends glyphs from `from` on for as long as they are printable ASCII, and returns the column where it stopped. */
  copyAscii(out: Output, from: number, to: number): number {
    if (!this.#allAscii) return from + out.ascii(this.view, from, to - from);
    out.allAscii(this.view, from, to - from);
    return to;
  }

  /** As `copyAscii`, but appends the byte that `table` has for each glyph, and stops at one for which that is 0. */
  translateAscii(out: Output, from: number, to: number, table: Uint8Array): number {
    const { bytes } = this;
    const target = out.reserve(to - from);
    const shift = out.length - from;
    let col = from;
    // This goes four cells at a time, and leaves the four in which it must stop to the loop below.
    for (; col + 4 <= to; col += 4) {
      const word = this.view.getInt32(col, true);
      const low = table[word & 0xff] | (table[(word >> 8) & 0xff] << 8);
      const four = low | (table[(word >> 16) & 0xff] << 16) | (table[word >>> 24] << 24);
      // Only a byte that is 0 borrows its top bit.
      if ((four - 0x01010101) & ~four & 0x80808080) break;
      out.view.setInt32(shift + col, four, true);
    }
    for (; col < to; col++) {
      const byte = table[bytes[col]];
      if (byte === 0) break;
      target[shift + col] = byte;
    }
    out.length = shift + col;
    return col;
  }

  #widened(values: Int32Array): Int32Array<ArrayBuffer> {
    const grown = new Int32Array(this.bytes.length);
    grown.set(values);
    return grown;
  }

  #grow(length: number): void {
    const grown = new Uint8Array(Math.ceil((length + SLACK) / GROWTH) * GROWTH);
    grown.set(this.bytes);
    this.bytes = grown;
    this.#capacity = grown.length - SLACK;
    this.view = viewOf(grown);
  }
}

/** The first column from `from` on that is neither vacant nor a space, or else `to`. It tests four cells at a time. */
export function firstNonSpace({ view }: GlyphStore, from: number, to: number): number {
  for (let col = from; col < to; col += 4) {
    const marks = view.getInt32(col, true) & ~SPACES;
    if (marks !== 0) return Math.min(to, col + firstStop(marks));
  }
  return to;
}
