import type { Colour } from "../../ir/pen.js";
import { type Setup, type Sink, type Size, WIDEST_PICTURE } from "../../ir/sink.js";
import { NO_BREAK_SPACE } from "../../screen/glyphs.js";
import { asciiEnd, isAsciiGlyph, viewOf } from "../../util/ascii.js";
import { DEL } from "../../util/control-codes.js";
import { hexByte, TermconvError } from "../../util/errors.js";
import type { Charset } from "./charset.js";

export const clamp = (value: number, min: number, max: number): number => Math.max(min, Math.min(max, value));

const MANY = -1;
const OWN_CODE = new Uint8Array(1);
const NO_EFFECT = Array.from({ length: 256 }, (_, byte) => `${hexByte(byte)} does nothing`);

/** The index of the first byte from `from` on that is not ASCII or is drawn as something else, or else `to`. */
function unchangedEnd(bytes: Uint8Array, from: number, to: number, charset: Charset): number {
  let at = from;
  while (at < to && charset[bytes[at]] === bytes[at] && isAsciiGlyph(bytes[at])) at++;
  return at;
}

/** A parser's cursor, and the steps that most machines build their rules from. It holds no rule of its own. */
export class Carriage {
  cols: number;
  rows: number;
  row = 0;
  col = 0;
  /** Where a run of glyphs is gathered for `printGathered`. */
  readonly glyphs = new Int32Array(WIDEST_PICTURE);
  /** The offset in the stream of the chunk being read. A parser adds each chunk's length when it is done. */
  offset = 0;
  /** How many rows a picture has lost off its top, since it has outgrown the tallest screen. */
  rowsGone = 0;
  #chunk: Uint8Array = new Uint8Array(0);
  /** A view of the chunk's whole buffer, since a view is slow to make and small chunks often share a buffer. */
  private view = viewOf(this.#chunk);
  private chunkStart = 0;
  #charset: Charset | undefined = undefined;
  /** The one byte of ASCII that the charset draws as something else: DEL if there is none, or else `MANY`. */
  private oddByte = DEL;

  constructor(
    public sink: Sink,
    setup: Setup,
  ) {
    if (!sink?.start || !setup) throw new TermconvError("a Carriage needs the parser's sink and a setup");
    this.cols = setup.cols;
    this.rows = setup.rows;
    sink.start(setup);
  }

  /**
   * Prints the glyphs from `from` on, as far as a byte that has none or as column `right`, and returns the index of
   * the next byte. It may stop sooner, but takes at least one. `col` may then equal `right`.
   */
  print(bytes: Uint8Array, from: number, charset: Charset, right = this.cols): number {
    if (charset !== this.#charset) this.#useCharset(charset);
    if (bytes !== this.#chunk) this.#useChunk(bytes);
    const { view, chunkStart: start } = this;
    const { length } = bytes;
    const to = Math.min(length, from + right - this.col);
    const end =
      this.oddByte === MANY
        ? unchangedEnd(bytes, from, to, charset)
        : asciiEnd(view, start + from, start + to, start + length, this.oddByte) - start;
    if (end === from) return this.#printByTable(bytes, from, to, charset);
    this.sink.ascii(view, start + from, end - from);
    this.col += end - from;
    return end;
  }

  #printByTable(bytes: Uint8Array, from: number, to: number, charset: Charset): number {
    const { glyphs, oddByte } = this;
    let at = from;
    for (; at < to; at++) {
      const glyph = charset[bytes[at]];
      if (glyph <= 0 || (at > from && oddByte !== MANY && isAsciiGlyph(glyph))) break;
      glyphs[at - from] = glyph;
    }
    if (at === from && charset[bytes[at]] < 0) return this.#printMark(-charset[bytes[at]], at);
    this.printGathered(at - from);
    return at;
  }

  /** A machine gives a combining mark a cell of its own. A charset has such a mark negated. */
  #printMark(mark: number, at: number): number {
    this.repeat(NO_BREAK_SPACE, 1);
    this.sink.combine(mark);
    return at + 1;
  }

  #useChunk(bytes: Uint8Array): void {
    const { buffer } = bytes;
    if (buffer !== this.view.buffer) this.view = new DataView(buffer);
    this.#chunk = bytes;
    this.chunkStart = bytes.byteOffset;
  }

  #useCharset(charset: Charset): void {
    this.#charset = charset;
    this.oddByte = DEL;
    for (let byte = DEL - 1; byte >= 0x20 && this.oddByte !== MANY; byte--)
      if (charset[byte] !== byte) this.oddByte = this.oddByte === DEL ? byte : MANY;
  }

  /** Prints the first `count` of `glyphs`. They must fit on the row. */
  printGathered(count: number): void {
    this.sink.text(this.glyphs, count);
    this.col += count;
  }

  /** Prints one glyph `count` times. They must fit on the row. */
  repeat(glyph: number, count: number): void {
    for (let at = 0; at < count; at++) this.glyphs[at] = glyph;
    this.printGathered(count);
  }

  /** Prints one glyph with the machine's own number for it, so that the ops `charset` and `shape` apply to it. */
  printOwn(glyph: number, code: number): void {
    this.glyphs[0] = glyph;
    OWN_CODE[0] = code;
    this.sink.text(this.glyphs, 1, OWN_CODE);
    this.col++;
  }

  /** Whether the screen has that row. A picture's screen grows until it has. */
  reach(row: number): boolean {
    return row < this.rows;
  }

  /** Whether a move may name that row. */
  hasRow(row: number): boolean {
    return this.reach(row);
  }

  /** Notes that the caller has scrolled the whole screen by itself. Only a picture's carriage counts such rows. */
  noteScroll(_count: number): void {}

  /** The op `pen`, for a machine whose screen may grow. */
  pen(ink: Colour, paper: Colour, attrs: number, fill: Colour, link?: string): void {
    this.sink.pen(ink, paper, attrs, fill, link);
  }

  /** The screen of a picture gives up the rows that it has grown by and not used. */
  trim(): void {}

  /** Goes to that cell, or to the nearest one on the screen. */
  moveTo(row: number, col: number): void {
    this.place(clamp(row, 0, this.rows - 1), clamp(col, 0, this.cols - 1));
  }

  /** Goes exactly to that position, which may be one column right of the screen or one row below it. */
  place(row: number, col: number): void {
    if (row === this.row && col === this.col) return;
    this.row = row;
    this.col = col;
    this.sink.move(row, col);
  }

  newline(soft = false): void {
    this.row = Math.min(this.row + 1, this.rows - 1);
    this.col = 0;
    this.sink.newline(soft);
  }

  /** Goes down in the same column, scrolling at the bottom. */
  lineFeed(): void {
    const { col } = this;
    this.newline();
    this.place(this.row, col);
  }

  /** Goes up in the same column, scrolling at the top. */
  reverseLineFeed(): void {
    if (this.row === 0) this.scrollRows(0, this.rows, -1);
    else this.place(this.row - 1, this.col);
  }

  /** Goes left, and from the first column to the end of the row above. Returns false at the top left. */
  stepBack(): boolean {
    const { row, col } = this;
    if (col > 0) this.place(row, col - 1);
    else if (row > 0) this.place(row - 1, this.cols - 1);
    return row > 0 || col > 0;
  }

  /** A negative count goes down. */
  scrollRows(top: number, bottom: number, up: number): void {
    this.sink.scroll(top, 0, bottom, this.cols, clamp(up, top - bottom, bottom - top), 0);
  }

  /** Deletes cells at the cursor, or with a negative count inserts them. */
  shiftCells(back: number): void {
    const room = this.cols - this.col;
    this.sink.scroll(this.row, this.col, this.row + 1, this.cols, 0, clamp(back, -room, room));
  }

  eraseInRow(from: number, to: number): void {
    this.sink.erase(this.row, from, this.row + 1, Math.min(to, this.cols));
  }

  eraseRows(top: number, bottom: number): void {
    if (top < bottom) this.sink.erase(top, 0, bottom, this.cols);
  }

  /** Erases from the cursor's cell to the end of the screen. */
  eraseBelow(): void {
    if (this.col > 0) this.eraseInRow(this.col, this.cols);
    this.eraseRows(this.col > 0 ? this.row + 1 : this.row, this.rows);
  }

  /** Erases from the start of the screen through the cursor's cell. */
  eraseAbove(): void {
    this.eraseRows(0, this.row);
    this.eraseInRow(0, this.col + 1);
  }

  /** Blanks the screen and goes home. */
  clear(): void {
    this.eraseRows(0, this.rows);
    this.place(0, 0);
  }

  resize({ cols, rows }: Size): void {
    if (cols === this.cols && rows === this.rows) return;
    this.cols = cols;
    this.rows = rows;
    this.row = Math.min(this.row, rows - 1);
    this.col = Math.min(this.col, cols - 1);
    this.sink.resize(cols, rows);
  }

  /** Like `resize`, for a window. The text scrolls up as far as it must to keep the cursor's row. */
  resizeWindow(size: Size): void {
    const overhang = this.row + 1 - size.rows;
    if (overhang > 0) this.sink.feed(0, 0, this.rows, this.cols, overhang);
    this.resize(size);
  }

  /** Reports what the machine draws nothing for. `at` is an index in the chunk being read. */
  ignore(reason: string, at: number): void {
    this.sink.unsupported("ignored", reason, this.offset + at);
  }

  ignoreByte(byte: number, at: number): void {
    this.ignore(NO_EFFECT[byte], at);
  }

  /** Reports a command that the end of the stream has cut off. */
  cutOff(offset: number): void {
    this.sink.unsupported("ignored", "the stream ends inside a command", offset);
  }
}
