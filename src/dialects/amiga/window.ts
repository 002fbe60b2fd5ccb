import { DEFAULT_COLOUR } from "../../ir/pen.js";
import { MAX_SIZE, WIDEST_PICTURE } from "../../ir/sink.js";
import { VACANT } from "../../screen/glyphs.js";
import { type Carriage, clamp } from "../kit/carriage.js";
import { holding, WRAP_OFF, windowLeft } from "../kit/end-state.js";
import type { ReadBack } from "../kit/read-back.js";
import { TabStops } from "../kit/tab-stops.js";
import type { Pens } from "./pens.js";

const TAB_WIDTH = 8;

/** How the cursor moves in a console window, and how its rows are edited. */
export class ConsoleWindow {
  autoScroll = true;
  autoWrap = true;
  /** The text area, which a program can make smaller than the window. */
  cols: number;
  rows: number;

  constructor(
    protected readonly carriage: Carriage,
    protected readonly tabs: TabStops = new TabStops(WIDEST_PICTURE),
  ) {
    this.cols = carriage.cols;
    this.rows = carriage.rows;
    tabs.setEvery(TAB_WIDTH);
  }

  reset(): void {
    this.autoScroll = true;
    this.autoWrap = true;
    this.tabs.setEvery(TAB_WIDTH);
    this.setArea(0, 0);
    this.clear();
  }

  modesInWords(): string[] {
    const { carriage, rows, cols } = this;
    const modes = holding({
      [WRAP_OFF]: !this.autoWrap,
      "scrolling is left off": !this.autoScroll,
      [windowLeft(0, 0, rows, cols)]: rows < carriage.rows || cols < carriage.cols,
    });
    return [...modes, ...this.tabs.inWords(carriage.cols, TAB_WIDTH)];
  }

  /** Sets the text area. A count of 0 stands for the whole window. */
  setArea(cols: number, rows: number): void {
    const { carriage } = this;
    this.cols = Math.min(cols || carriage.cols, carriage.cols);
    this.rows = Math.min(rows || carriage.rows, carriage.rows);
    this.moveTo(carriage.row, carriage.col);
  }

  moveTo(row: number, col: number): void {
    this.carriage.place(clamp(row, 0, this.rows - 1), clamp(col, 0, this.cols - 1));
  }

  /** Goes to column 0 of the next row. Returns false if the window may not scroll to make one. */
  newline(soft: boolean): boolean {
    const { carriage } = this;
    const atBottom = carriage.row === this.rows - 1;
    if (!atBottom || (this.autoScroll && this.cols === carriage.cols && this.rows === carriage.rows)) {
      carriage.newline(soft);
      if (this.cols < carriage.cols) carriage.sink.join(carriage.row - 1, 0, this.cols, soft);
      if (atBottom) this.rowsMoved(0, 1);
    } else {
      if (this.autoScroll) this.feed(1, soft);
      this.moveTo(carriage.row, 0);
    }
    return !atBottom || this.autoScroll;
  }

  /** Goes down, or with a negative count up, and scrolls by as many rows as the move passes the edge. */
  down(count: number, col: number): void {
    const target = this.carriage.row + count;
    const overshoot = target - clamp(target, 0, this.rows - 1);
    if (overshoot !== 0 && this.autoScroll) this.feed(overshoot);
    this.moveTo(target, col);
  }

  /** The move of CUU, CUD, CNL, CPL and VT. */
  cursorDown(count: number, col: number): void {
    this.down(count, col);
  }

  /** With auto-wrap on, the rows form one long line. */
  cursorRight(count: number): void {
    const target = this.carriage.col + count;
    const rows = this.autoWrap ? Math.floor(target / this.cols) : 0;
    this.down(rows, target - rows * this.cols);
  }

  tab(): void {
    const { carriage, cols } = this;
    if (carriage.col === cols - 1 && this.autoWrap) this.down(1, 0);
    this.tabInRow();
  }

  protected tabInRow(): void {
    const { carriage, cols } = this;
    const stop = this.tabs.after(carriage.col, cols);
    carriage.place(carriage.row, stop < 0 ? cols - 1 : stop);
  }

  backTab(): void {
    this.moveTo(this.carriage.row, this.tabs.before(this.carriage.col));
  }

  setTab(isStop: boolean): void {
    this.tabs.set(this.carriage.col, isStop);
  }

  clearTabs(): void {
    this.tabs.clear();
  }

  /** Scrolls the whole text area up, and its top rows go to the transcript. A negative count scrolls down. */
  feed(up: number, soft = false): void {
    if (up < 0) {
      this.scroll(0, up);
      return;
    }
    const count = Math.min(up, this.rows);
    this.carriage.sink.feed(0, 0, this.rows, this.cols, count, soft);
    this.rowsMoved(0, count);
  }

  /** Deletes rows from `top` on, or with a negative count inserts them. */
  scroll(top: number, up: number): void {
    const count = clamp(up, top - this.rows, this.rows - top);
    this.carriage.sink.scroll(top, 0, this.rows, this.cols, count, 0);
    this.rowsMoved(top, count);
  }

  protected rowsMoved(_top: number, _up: number): void {}

  insertRows(count: number): void {
    this.scroll(this.carriage.row, -count);
  }

  /** Deletes cells at the cursor, or with a negative count inserts them. */
  shiftCells(back: number): void {
    const { row, col, sink } = this.carriage;
    sink.scroll(row, col, row + 1, this.cols, 0, clamp(back, col - this.cols, this.cols - col));
  }

  clear(): void {
    this.carriage.clear();
  }

  /** ED and EL take no notice of their parameter. */
  eraseInWindow(_part: number): void {
    this.carriage.eraseBelow();
  }

  eraseInLine(_part: number): void {
    this.carriage.eraseInRow(this.carriage.col, this.carriage.cols);
  }
}

/** A BBS terminal or art viewer: moves stop at the edges, and erasing follows ECMA-48. */
export class AnsiWindow extends ConsoleWindow {
  // Its text area is always the whole screen, which for a picture grows.

  override moveTo(row: number, col: number): void {
    this.carriage.moveTo(row, col);
    this.rows = this.carriage.rows;
  }

  override newline(soft: boolean): boolean {
    this.#reach(this.carriage.row + 1);
    return super.newline(soft);
  }

  override down(count: number, col: number): void {
    const target = this.carriage.row + count;
    this.#reach(target);
    if (target >= this.rows && this.autoScroll) this.carriage.noteScroll(target + 1 - this.rows);
    super.down(count, col);
  }

  override clear(): void {
    super.clear();
    this.#reach(0);
  }

  #reach(row: number): void {
    this.carriage.reach(row);
    this.rows = this.carriage.rows;
  }

  override cursorDown(count: number, col: number): void {
    this.moveTo(this.carriage.row + count, col);
  }

  override cursorRight(count: number): void {
    this.moveTo(this.carriage.row, this.carriage.col + count);
  }

  override tab(): void {
    this.tabInRow();
  }

  override eraseInWindow(part: number): void {
    if (part === 2) this.clear();
    else if (part === 1) this.carriage.eraseAbove();
    else super.eraseInWindow(part);
  }

  override eraseInLine(part: number): void {
    if (part === 1 || part === 2) this.carriage.eraseInRow(0, part === 1 ? this.carriage.col + 1 : this.cols);
    else super.eraseInLine(part);
  }
}

const LONGEST_LINE = 65535;

/** A window of OS4, where a wrap joins rows into one line that is edited as a whole. */
export class Os4Window extends ConsoleWindow {
  /** Holds 1 for each row that continues the one above. */
  private readonly joined = new Uint8Array(MAX_SIZE.rows + 1);

  /** `drawn` reads cells back, since inserting or deleting in a joined line moves cells from one row to another. */
  constructor(
    carriage: Carriage,
    private readonly drawn: ReadBack,
    private readonly pens: Pens,
  ) {
    super(carriage, new TabStops(LONGEST_LINE));
  }

  override newline(soft: boolean): boolean {
    const madeRow = super.newline(soft);
    if (soft && madeRow && this.carriage.row > 0) this.joined[this.carriage.row] = 1;
    return madeRow;
  }

  protected override rowsMoved(top: number, up: number): void {
    const { joined, rows } = this;
    if (up > 0) {
      const lostFirstRow = joined.indexOf(0, top) < top + up;
      joined.copyWithin(top, top + up, rows).fill(0, rows - up, rows);
      if (lostFirstRow) joined[top] = 0;
    } else {
      joined.copyWithin(top - up, top, rows + up).fill(joined[top], top, top - up);
    }
  }

  override insertRows(count: number): void {
    const { row, col } = this.carriage;
    const insideLine = this.joined[row] === 1;
    super.insertRows(count);
    if (insideLine) this.moveTo(row + count, col);
  }

  override clear(): void {
    super.clear();
    this.joined.fill(0, 0, this.carriage.rows);
  }

  override eraseInWindow(part: number): void {
    const { carriage } = this;
    if (part === 2) carriage.eraseRows(0, carriage.rows);
    else carriage.eraseBelow();
    this.joined.fill(0, part === 2 ? 0 : carriage.row + Math.sign(carriage.col), carriage.rows);
  }

  override eraseInLine(part: number): void {
    const { carriage } = this;
    carriage.eraseInRow(part === 2 ? 0 : carriage.col, carriage.cols);
    const laterRows = this.#lineEnd() - carriage.row - 1;
    if (laterRows > 0) this.scroll(carriage.row + 1, laterRows);
  }

  override tab(): void {
    const [first, here] = [this.#lineStart(), this.#placeInLine()];
    const stop = this.tabs.after(here, Math.min((this.#lineEnd() - first) * this.cols, LONGEST_LINE));
    if (stop >= 0) this.moveTo(first + Math.floor(stop / this.cols), stop % this.cols);
    else if (this.carriage.col === this.cols - 1) super.tab();
    else this.moveTo(this.carriage.row, this.cols - 1);
  }

  override backTab(): void {
    const stop = Math.max(0, this.tabs.before(this.#placeInLine()));
    this.moveTo(this.#lineStart() + Math.floor(stop / this.cols), stop % this.cols);
  }

  override setTab(isStop: boolean): void {
    this.tabs.set(this.#placeInLine(), isStop);
  }

  override shiftCells(back: number): void {
    const { carriage, cols } = this;
    const { row, col } = carriage;
    const endRow = this.#lineEnd();
    if (endRow === row + 1) {
      super.shiftCells(back);
      return;
    }
    // Work from the end that is overwritten, so that each cell is read before it is lost.
    const [start, end] = [row * cols + col, endRow * cols];
    for (let done = 0; done < end - start; done++) {
      const place = back > 0 ? start + done : end - 1 - done;
      this.#copyCell(place + back >= start && place + back < end ? place + back : undefined, place);
    }
    for (let above = row; above < endRow - 1; above++) {
      carriage.sink.join(above, 0, carriage.cols, true);
      if (cols < carriage.cols) carriage.sink.join(above, 0, cols, true);
    }
    this.pens.send();
    carriage.place(row, col);
  }

  #copyCell(from: number | undefined, to: number): void {
    const { carriage, cols } = this;
    const cells = this.drawn.rowAt(Math.floor((from ?? 0) / cols));
    const col = (from ?? 0) % cols;
    carriage.place(Math.floor(to / cols), to % cols);
    if (from === undefined || cells.glyph(col) === VACANT) {
      carriage.eraseInRow(carriage.col, carriage.col + 1);
    } else {
      carriage.sink.pen(cells.ink(col), cells.paper(col), cells.attrs(col), DEFAULT_COLOUR);
      carriage.repeat(cells.glyph(col), 1);
    }
  }

  #lineStart(): number {
    return this.joined.lastIndexOf(0, this.carriage.row);
  }

  /** The row after the last of the cursor's line. */
  #lineEnd(): number {
    return Math.min(this.joined.indexOf(0, this.carriage.row + 1), this.rows);
  }

  #placeInLine(): number {
    return (this.carriage.row - this.#lineStart()) * this.cols + this.carriage.col;
  }
}
