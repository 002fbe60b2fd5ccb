import { type Colour, DEFAULT_COLOUR } from "../ir/pen.js";
import { MAX_SIZE, WIDE_TAIL } from "../ir/sink.js";
import { copyBytes, DEL, SLACK, viewOf } from "../util/ascii.js";
import { PenRuns } from "./pen-runs.js";

/** The glyph of a cell that was erased or never written. Unlike a space, it is not part of the text. */
export const VACANT = 0;
export const SPACE = 0x20;
const NO_BREAK_SPACE = 0xa0;
export const NOWHERE = -1;

export const isBlankGlyph = (glyph: number): boolean => glyph === VACANT || glyph === SPACE || glyph === NO_BREAK_SPACE;

/** A cell's byte when its glyph is in `others`. */
const NOT_ASCII = 0x80;
const NO_BYTES = new Uint8Array(0);
const NO_VIEW = viewOf(NO_BYTES);
const NO_OTHERS = new Int32Array(0);
const VACANCIES = viewOf(new Uint8Array(MAX_SIZE.cols).fill(VACANT));
const GROWTH = 128;

/**
 * One row of cells: a byte for each glyph, so that ASCII is copied in bulk, and runs for their pens. The cells from
 * `length` on are vacant in `fill` and not stored, so erasing a row costs nothing.
 */
export class Line {
  length = 0;
  fill: Colour = DEFAULT_COLOUR;
  /** The text goes on in the next row. */
  wrapped = false;
  /** A `newline` brought the cursor here. */
  fed = false;
  /** Set by every change, and cleared by whoever has shown the row. */
  dirty = true;
  /** Where the painter last showed the row. */
  shownAt = NOWHERE;
  /** For `copyAscii`: a cell's byte here is its glyph if that is ASCII, and is otherwise not printable. */
  view = NO_VIEW;
  /** Every stored cell is known to hold printable ASCII. */
  allAscii = true;
  readonly pens = new PenRuns();
  private bytes = NO_BYTES;
  private capacity = 0;
  private hadWideGlyph = false;
  private others = NO_OTHERS;

  glyph(col: number): number {
    if (col >= this.length) return VACANT;
    const byte = this.bytes[col];
    return byte === NOT_ASCII ? this.others[col] : byte;
  }

  ink(col: number): Colour {
    return col < this.length ? this.pens.ink(this.pens.at(col)) : DEFAULT_COLOUR;
  }

  paper(col: number): Colour {
    return col < this.length ? this.pens.paper(this.pens.at(col)) : this.fill;
  }

  attrs(col: number): number {
    return col < this.length ? this.pens.attrs(this.pens.at(col)) : 0;
  }

  /** The column after the cells from `col` on that share its pen, or `limit`. */
  runEnd(col: number, limit: number): number {
    return col < this.length ? Math.min(limit, this.pens.end(this.pens.at(col))) : limit;
  }

  /** The number of cells up to the last that shows a glyph. */
  textLength(): number {
    let length = this.length;
    while (length > 0 && isBlankGlyph(this.glyph(length - 1))) length--;
    return length;
  }

  /** Gives cells a pen. The caller then gives them their glyphs, with `putAscii` or `putGlyph`. */
  paint(from: number, to: number, ink: Colour, paper: Colour, attrs: number): void {
    if (to > this.capacity) this.grow(to);
    this.dirty = true;
    if (from !== this.length) {
      this.repaint(from, to, ink, paper, attrs);
      return;
    }
    this.pens.append(to, ink, paper, attrs);
    this.length = to;
  }

  private repaint(from: number, to: number, ink: Colour, paper: Colour, attrs: number): void {
    if (from > this.length) this.vacate(this.length, from, this.fill);
    if (to >= this.length) {
      if (from < this.length) this.truncate(from);
      this.pens.append(to, ink, paper, attrs);
      this.length = to;
    } else {
      this.splitWideGlyph(from);
      this.splitWideGlyph(to);
      this.pens.repaint(from, to, ink, paper, attrs);
    }
  }

  putAscii(col: number, source: DataView, from: number, count: number): void {
    copyBytes(source, from, count, this.view, col);
  }

  putGlyph(col: number, glyph: number): void {
    this.dirty = true;
    this.bytes[col] = glyph < DEL ? glyph : NOT_ASCII;
    if (glyph < SPACE || glyph >= DEL) this.allAscii = false;
    if (glyph < DEL) return;
    if (this.others.length <= col) {
      const grown = new Int32Array(this.bytes.length);
      grown.set(this.others);
      this.others = grown;
    }
    this.others[col] = glyph;
    if (glyph === WIDE_TAIL) this.hadWideGlyph = true;
  }

  write(col: number, glyphs: Int32Array, count: number, ink: Colour, paper: Colour, attrs: number): void {
    if (count === 0) return;
    this.paint(col, col + count, ink, paper, attrs);
    for (let at = 0; at < count; at++) this.putGlyph(col + at, glyphs[at]);
  }

  /** Makes this a new, empty row. */
  reset(fill: Colour): void {
    this.length = 0;
    this.pens.clear();
    this.allAscii = true;
    this.fill = fill;
    this.wrapped = false;
    this.fed = false;
    this.dirty = true;
    this.shownAt = NOWHERE;
  }

  /** `cols` is the width of the screen, which a line does not keep. */
  erase(from: number, to: number, fill: Colour, cols: number): void {
    if (from >= to) return;
    if (to >= cols) this.wrapped = false;
    if (to >= cols || (to >= this.length && fill === this.fill)) {
      if (fill !== this.fill && from > this.length) this.vacate(this.length, from, this.fill);
      this.truncate(from);
      this.fill = fill;
    } else {
      this.vacate(from, to, fill);
    }
  }

  truncate(length: number): void {
    this.dirty = true;
    if (length >= this.length) return;
    this.splitWideGlyph(length);
    this.pens.truncate(length);
    this.length = length;
  }

  /** Moves the cells from `left` to `right` by `back` columns, and leaves `fill` behind them. */
  shift(left: number, right: number, back: number, fill: Colour, cols: number): void {
    const kept = Math.max(0, right - left - Math.abs(back));
    const from = back > 0 ? right - kept : left;
    const { wrapped } = this;
    spare.reset(this.fill);
    spare.copy(0, this, from, kept, cols);
    if (back < 0) this.erase(left, right - kept, fill, cols);
    this.copy(back > 0 ? left : right - kept, spare, 0, kept, cols);
    if (back > 0) this.erase(left + kept, right, fill, cols);
    this.wrapped = wrapped;
  }

  /** Takes `count` cells from column `from` of another line, and puts them at `col`. */
  copy(col: number, source: Line, from: number, count: number, cols: number): void {
    const end = from + count;
    const stored = Math.max(from, Math.min(end, source.length));
    const offset = col - from;
    for (let at = from; at < stored; ) {
      const runEnd = source.runEnd(at, stored);
      this.paint(offset + at, offset + runEnd, source.ink(at), source.paper(at), source.attrs(at));
      for (; at < runEnd; at++) this.putGlyph(offset + at, source.glyph(at));
    }
    if (stored > from && source.glyph(from) === WIDE_TAIL) this.putGlyph(col, SPACE);
    if (stored > from && source.glyph(end) === WIDE_TAIL) this.putGlyph(offset + end - 1, SPACE);
    this.erase(offset + stored, offset + end, source.fill, cols);
  }

  private vacate(from: number, to: number, fill: Colour): void {
    this.paint(from, to, DEFAULT_COLOUR, fill, 0);
    this.allAscii = false;
    copyBytes(VACANCIES, 0, to - from, this.view, from);
  }

  private grow(length: number): void {
    const grown = new Uint8Array(Math.ceil((length + SLACK) / GROWTH) * GROWTH);
    grown.set(this.bytes);
    this.bytes = grown;
    this.capacity = grown.length - SLACK;
    this.view = viewOf(grown);
  }

  /** A wide glyph that straddles the left edge of `col` cannot outlive a change on one side of it. */
  private splitWideGlyph(col: number): void {
    if (!this.hadWideGlyph || col === 0 || this.glyph(col) !== WIDE_TAIL) return;
    this.putGlyph(col - 1, SPACE);
    this.putGlyph(col, SPACE);
  }
}

const spare = new Line();
