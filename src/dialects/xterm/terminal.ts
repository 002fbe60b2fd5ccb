import { DEFAULT_COLOUR } from "../../ir/pen.js";
import { MAX_SIZE, type Size, WIDE_TAIL } from "../../ir/sink.js";
import { type Carriage, clamp } from "../kit/carriage.js";
import { ASCII, type Charset, charset } from "../kit/charset.js";
import { holding, WRAP_OFF, windowLeft } from "../kit/end-state.js";
import { TabStops } from "../kit/tab-stops.js";
import { Rendition } from "./rendition.js";

export const ASCII_GLYPHS = charset({ 0x20: ASCII });
export const LINE_DRAWING = charset({ 0x20: ASCII, 0x60: "◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·" });

const TAB_WIDTH = 8;
const HOME = { row: 0, col: 0, ink: DEFAULT_COLOUR, paper: DEFAULT_COLOUR, attrs: 0, glyphs: ASCII_GLYPHS };

/** The state of an xterm, and what its controls do to it. After the last column, `col` equals `cols` until the wrap. */
export class Terminal {
  readonly rendition: Rendition;
  readonly tabs = new TabStops(MAX_SIZE.cols);
  /** G0 and G1, and which of them is in use. */
  readonly charsets: Charset[] = [ASCII_GLYPHS, ASCII_GLYPHS];
  shift = 0;
  autoWrap = true;
  insertMode = false;
  originMode = false;
  /** The scroll region, which stops short of `bottom`. */
  top = 0;
  bottom: number;
  private alternate = false;
  /** For the main screen and the alternate one. */
  private readonly saved = [{ ...HOME }, { ...HOME }];

  constructor(private readonly carriage: Carriage) {
    this.rendition = new Rendition(carriage.sink);
    this.bottom = carriage.rows;
    this.tabs.setEvery(TAB_WIDTH);
  }

  /** Prints ASCII from `at` on, as much as fits on a row, and returns the index of the next byte. */
  printAscii(bytes: Uint8Array, at: number): number {
    const { carriage } = this;
    this.makeRoom(1);
    if (this.insertMode) carriage.shiftCells(-1);
    return carriage.print(bytes, at, this.charsets[this.shift], this.insertMode ? carriage.col + 1 : carriage.cols);
  }

  print(glyph: number, width: number, times: number): void {
    const { carriage } = this;
    for (let left = times; left > 0 && this.makeRoom(width); ) {
      const count = Math.min(left, Math.floor((carriage.cols - carriage.col) / width));
      for (let cell = 0; cell < count * width; cell++) carriage.glyphs[cell] = cell % width === 0 ? glyph : WIDE_TAIL;
      if (this.insertMode) carriage.shiftCells(-count * width);
      carriage.printGathered(count * width);
      left = this.autoWrap ? left - count : 0;
    }
  }

  /** Wraps if a glyph of this width does not fit. Returns false if it cannot be shown at all. */
  private makeRoom(width: number): boolean {
    const { carriage } = this;
    const { col, cols } = carriage;
    if (col + width <= cols) return true;
    if (!this.autoWrap || width > cols) {
      carriage.place(carriage.row, cols - 1);
      return width === 1;
    }
    if (col < cols) carriage.eraseInRow(col, cols);
    this.newline(true);
    return true;
  }

  newline(soft: boolean): void {
    const { carriage, top, bottom } = this;
    const { row, rows } = carriage;
    if (row === bottom - 1 ? bottom - top === rows : row < rows - 1) {
      carriage.newline(soft);
      return;
    }
    if (row === bottom - 1) carriage.sink.feed(top, 0, bottom, carriage.cols, 1, soft);
    carriage.place(row, 0);
  }

  index(): void {
    const { carriage } = this;
    const { col } = carriage;
    this.newline(false);
    carriage.moveTo(carriage.row, col);
  }

  scrollUp(count: number): void {
    const { carriage, top, bottom } = this;
    carriage.sink.feed(top, 0, bottom, carriage.cols, Math.min(count, bottom - top), false);
  }

  reverseIndex(): void {
    const { carriage } = this;
    const atTop = carriage.row === this.top;
    if (atTop) carriage.scrollRows(this.top, this.bottom, -1);
    carriage.moveTo(atTop ? carriage.row : carriage.row - 1, carriage.col);
  }

  /** Rows count from the top of the scroll region in origin mode. */
  address(row: number, col: number): void {
    this.carriage.moveTo(this.originMode ? Math.min(this.top + row, this.bottom - 1) : row, col);
  }

  /** Goes down, or up, as far as the edge of the scroll region that lies that way. */
  down(count: number, col: number): void {
    const { carriage, top, bottom } = this;
    const { row, rows } = carriage;
    carriage.moveTo(clamp(row + count, row >= top ? top : 0, row < bottom ? bottom - 1 : rows - 1), col);
  }

  /** Forgets a wrap that was waiting. */
  cancelWrap(): void {
    this.carriage.moveTo(this.carriage.row, this.carriage.col);
  }

  tab(count: number): void {
    const { carriage, tabs } = this;
    let { col } = carriage;
    if (col === carriage.cols) return;
    for (let left = Math.abs(count); left > 0 && col >= 0; left--) {
      col = count > 0 ? tabs.after(col, carriage.cols) : tabs.before(col);
    }
    carriage.moveTo(carriage.row, col < 0 && count > 0 ? carriage.cols : col);
  }

  /** Deletes rows at the cursor, or with a negative count inserts them. */
  deleteRows(count: number): void {
    const { carriage } = this;
    this.cancelWrap();
    if (carriage.row < this.top || carriage.row >= this.bottom) return;
    carriage.scrollRows(carriage.row, this.bottom, count);
    carriage.place(carriage.row, 0);
  }

  setRegion(top: number, bottom: number): void {
    if (bottom - top < 2) return;
    this.top = top;
    this.bottom = bottom;
    this.address(0, 0);
  }

  saveCursor(): void {
    const { row, col } = this.carriage;
    const { ink, paper, attrs } = this.rendition;
    Object.assign(this.saved[Number(this.alternate)], {
      row,
      col,
      ink,
      paper,
      attrs,
      glyphs: this.charsets[this.shift],
    });
  }

  restoreCursor(): void {
    const { row, col, ink, paper, attrs, glyphs } = this.saved[Number(this.alternate)];
    this.carriage.moveTo(this.originMode ? clamp(row, this.top, this.bottom - 1) : row, col);
    this.rendition.set(ink, paper, attrs);
    this.charsets[this.shift] = glyphs;
  }

  useAlternate(alternate: boolean): void {
    const { carriage } = this;
    if (alternate === this.alternate) return;
    this.alternate = alternate;
    carriage.sink.buffer(alternate);
    if (alternate && this.rendition.paper !== DEFAULT_COLOUR) carriage.eraseRows(0, carriage.rows);
  }

  resize(size: Size): void {
    const { carriage } = this;
    const overhang = carriage.row + 1 - size.rows;
    if (overhang > 0) carriage.sink.feed(0, 0, carriage.rows, carriage.cols, overhang);
    carriage.resize(size);
    this.top = 0;
    this.bottom = size.rows;
  }

  modesInWords(): string[] {
    const { rows, cols } = this.carriage;
    const modes = holding({
      [WRAP_OFF]: !this.autoWrap,
      "insert mode is left on": this.insertMode,
      "origin mode is left on": this.originMode,
      "line drawing is left on": this.charsets[this.shift] === LINE_DRAWING,
      "the alternate screen is left on": this.alternate,
      [windowLeft(this.top, 0, this.bottom, cols)]: this.bottom - this.top < rows,
    });
    return [...modes, ...this.tabs.inWords(cols, TAB_WIDTH)];
  }

  softReset(): void {
    this.top = 0;
    this.bottom = this.carriage.rows;
    this.autoWrap = true;
    this.insertMode = false;
    this.originMode = false;
    this.charsets.fill(ASCII_GLYPHS);
    this.shift = 0;
    for (const saved of this.saved) Object.assign(saved, HOME);
    this.rendition.set(DEFAULT_COLOUR, DEFAULT_COLOUR, 0);
    this.carriage.sink.cursor(true);
  }

  reset(): void {
    this.softReset();
    this.useAlternate(false);
    this.tabs.setEvery(TAB_WIDTH);
    this.carriage.clear();
  }
}
