import { type Colour, DEFAULT_COLOUR } from "../ir/pen.js";
import { WIDE_TAIL } from "../ir/sink.js";

// A cell is three words: its glyph with its attributes above it, its ink, and its paper.
export const CELL_WORDS = 3;
export const INK_WORD = 1;
export const PAPER_WORD = 2;
export const ATTRS_SHIFT = 21;
export const GLYPH_MASK = (1 << ATTRS_SHIFT) - 1;

/** The glyph of a cell that was erased or never written. Unlike a space, it is not part of the text. */
export const VACANT = 0;
export const SPACE = 0x20;
export const NO_BREAK_SPACE = 0xa0;
export const NOWHERE = -1;

export const isBlankGlyph = (glyph: number): boolean => glyph === VACANT || glyph === SPACE || glyph === NO_BREAK_SPACE;

const NO_CELLS = new Int32Array(0);

/** One row of cells. Those from `length` on are vacant in `fill` and not stored, so erasing a row costs nothing. */
export class Line {
  cells = NO_CELLS;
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

  glyph(col: number): number {
    return col < this.length ? this.cells[col * CELL_WORDS] & GLYPH_MASK : VACANT;
  }

  attrs(col: number): number {
    return col < this.length ? this.cells[col * CELL_WORDS] >> ATTRS_SHIFT : 0;
  }

  ink(col: number): Colour {
    return col < this.length ? this.cells[col * CELL_WORDS + INK_WORD] : DEFAULT_COLOUR;
  }

  paper(col: number): Colour {
    return col < this.length ? this.cells[col * CELL_WORDS + PAPER_WORD] : this.fill;
  }

  /** The column after the cells from `col` on that share its pen, or `limit`. */
  runEnd(col: number, limit: number): number {
    const { cells } = this;
    const stored = Math.min(limit, this.length);
    if (col >= stored) return limit;
    const first = col * CELL_WORDS;
    const attrs = cells[first] >> ATTRS_SHIFT;
    const ink = cells[first + INK_WORD];
    const paper = cells[first + PAPER_WORD];
    let end = col + 1;
    for (let at = first + CELL_WORDS; end < stored; end++, at += CELL_WORDS) {
      if (cells[at] >> ATTRS_SHIFT !== attrs || cells[at + INK_WORD] !== ink || cells[at + PAPER_WORD] !== paper) break;
    }
    return end;
  }

  /** The number of cells up to the last that shows a glyph. */
  textLength(): number {
    let length = this.length;
    while (length > 0 && isBlankGlyph(this.glyph(length - 1))) length--;
    return length;
  }

  write(col: number, glyphs: Int32Array, count: number, ink: Colour, paper: Colour, attrs: number): void {
    const cells = this.open(col, col + count);
    const style = attrs << ATTRS_SHIFT;
    for (let index = 0, at = col * CELL_WORDS; index < count; index++, at += CELL_WORDS) {
      cells[at] = glyphs[index] | style;
      cells[at + INK_WORD] = ink;
      cells[at + PAPER_WORD] = paper;
    }
  }

  /** Changes the glyph of a cell that was written, and keeps its pen. */
  replaceGlyph(col: number, glyph: number): void {
    const at = col * CELL_WORDS;
    this.cells[at] = (this.cells[at] & ~GLYPH_MASK) | glyph;
    this.dirty = true;
  }

  /** Makes this a new, empty row. */
  reset(fill: Colour): void {
    this.length = 0;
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
      if (fill !== this.fill) this.open(from, from);
      this.truncate(from);
      this.fill = fill;
    } else {
      this.open(from, to);
      this.vacate(from, to, fill);
    }
  }

  truncate(length: number): void {
    this.splitWideGlyph(length);
    this.length = Math.min(this.length, length);
    this.dirty = true;
  }

  /** Moves the cells from `left` to `right` by `back` columns, and leaves `fill` behind them. */
  shift(left: number, right: number, back: number, fill: Colour, cols: number): void {
    const kept = right - left - Math.abs(back);
    if (kept <= 0) {
      this.erase(left, right, fill, cols);
      return;
    }
    const from = back > 0 ? left + back : left;
    const to = from - back;
    this.splitWideGlyph(from);
    this.splitWideGlyph(from + kept);
    this.splitWideGlyph(left);
    this.splitWideGlyph(right);
    const cells = this.store(right);
    cells.copyWithin(to * CELL_WORDS, from * CELL_WORDS, (from + kept) * CELL_WORDS);
    if (back > 0) this.vacate(left + kept, right, fill);
    else this.vacate(left, to, fill);
    this.trim();
  }

  /** Takes the cells from `left` to `right` of another line. */
  copy(source: Line, left: number, right: number): void {
    source.splitWideGlyph(left);
    source.splitWideGlyph(right);
    const cells = this.open(left, right);
    const stored = Math.max(left, Math.min(right, source.length));
    for (let at = left * CELL_WORDS; at < stored * CELL_WORDS; at++) cells[at] = source.cells[at];
    this.vacate(stored, right, source.fill);
    this.trim();
  }

  private trim(): void {
    while (this.length > 0 && this.glyph(this.length - 1) === VACANT && this.paper(this.length - 1) === this.fill) {
      this.length--;
    }
  }

  private store(length: number): Int32Array {
    return this.open(Math.max(length, this.length), Math.max(length, this.length));
  }

  /** Stores the cells up to `to`, for a caller who is about to set those from `from` on. */
  private open(from: number, to: number): Int32Array {
    if (to * CELL_WORDS > this.cells.length) {
      const grown = new Int32Array(((to + 127) & ~127) * CELL_WORDS);
      grown.set(this.cells);
      this.cells = grown;
    }
    if (from > this.length) this.vacate(this.length, from, this.fill);
    else if (from < this.length) {
      this.splitWideGlyph(from);
      this.splitWideGlyph(to);
    }
    if (to > this.length) this.length = to;
    this.dirty = true;
    return this.cells;
  }

  private vacate(from: number, to: number, fill: Colour): void {
    const { cells } = this;
    for (let at = from * CELL_WORDS; at < to * CELL_WORDS; at += CELL_WORDS) {
      cells[at] = VACANT;
      cells[at + INK_WORD] = DEFAULT_COLOUR;
      cells[at + PAPER_WORD] = fill;
    }
  }

  /** A wide glyph that straddles the left edge of `col` cannot outlive a change on one side of it. */
  private splitWideGlyph(col: number): void {
    if (col === 0 || this.glyph(col) !== WIDE_TAIL) return;
    this.replaceGlyph(col - 1, SPACE);
    this.replaceGlyph(col, SPACE);
  }
}
