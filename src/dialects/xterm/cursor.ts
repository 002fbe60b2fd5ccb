import { MAX_SIZE } from "../../ir/sink.js";
import { type Carriage, clamp } from "../kit/carriage.js";
import type { Sequence } from "../kit/sequence.js";
import { TabStops } from "../kit/tab-stops.js";
import type { DoubleLines } from "./double-lines.js";

export const TAB_WIDTH = 8;

/** Where an xterm's cursor is, the margins that hold it, and every way in which it moves. */
export class Cursor {
  readonly tabs = new TabStops(MAX_SIZE.cols);
  autoWrap = true;
  reverseWrap = false;
  originMode = false;
  /** The margins, which stop short of `bottom` and `right`. */
  top = 0;
  left = 0;
  bottom: number;
  right: number;
  doubleLines: DoubleLines | undefined = undefined;
  /**
   * A wrap is pending, though the cursor is not in the last column. In the last column, the carriage shows a pending
   * wrap by standing one column further.
   */
  #waitsInside = false;

  constructor(private readonly carriage: Carriage) {
    this.bottom = carriage.rows;
    this.right = carriage.cols;
    this.tabs.setEvery(TAB_WIDTH);
  }

  get row(): number {
    return this.carriage.row;
  }

  get col(): number {
    return Math.min(this.carriage.col, this.carriage.cols - 1);
  }

  get wrapPending(): boolean {
    return this.#waitsInside || this.carriage.col === this.carriage.cols;
  }

  get hasSideMargins(): boolean {
    return this.right - this.left < this.carriage.cols;
  }

  get isInColumns(): boolean {
    return this.col >= this.left && this.col < this.right;
  }

  get isInRows(): boolean {
    return this.row >= this.top && this.row < this.bottom;
  }

  /** The column before which text wraps. */
  get lineEnd(): number {
    const end = this.carriage.col < this.right ? this.right : this.carriage.cols;
    return this.doubleLines === undefined ? end : Math.min(end, this.doubleLines.widthOf(this.row));
  }

  /** The position as the program counts it, which in origin mode is from the margins. */
  get ownRow(): number {
    return this.originMode ? Math.max(0, this.row - this.top) : this.row;
  }

  get ownCol(): number {
    return this.originMode ? Math.max(0, this.col - this.left) : this.col;
  }

  moveTo(row: number, col: number): void {
    this.#waitsInside = false;
    const { carriage, doubleLines } = this;
    carriage.moveTo(row, doubleLines ? Math.min(col, doubleLines.widthOf(clamp(row, 0, carriage.rows - 1)) - 1) : col);
  }

  cancelWrap(): void {
    this.moveTo(this.row, this.col);
  }

  /** Puts the cursor in that column of its row, with a wrap pending. */
  waitAt(col: number): void {
    const { carriage } = this;
    this.#waitsInside = col < carriage.cols - 1;
    carriage.place(carriage.row, this.#waitsInside ? col : carriage.cols);
  }

  /** Goes to a position as the program counts it. */
  address(row: number, col: number): void {
    if (!this.originMode) this.moveTo(row, col);
    else this.moveTo(Math.min(this.top + row, this.bottom - 1), Math.min(this.left + col, this.right - 1));
  }

  /** Goes down, or with a negative count up, and stops at the margin on that side. */
  down(count: number): void {
    const { row, top, bottom } = this;
    this.moveTo(clamp(row + count, row >= top ? top : 0, row < bottom ? bottom - 1 : this.carriage.rows - 1), this.col);
  }

  forward(count: number): void {
    this.moveTo(this.row, Math.min(this.col + count, this.lineEnd - 1));
  }

  /** With reverse wrap the rows form one long line, and before the top margin comes the bottom one. */
  back(count: number): void {
    const { row, col } = this;
    const wraps = this.reverseWrap && this.autoWrap;
    const left = col < this.left ? 0 : this.left;
    const target = col - (wraps && this.wrapPending ? count - 1 : count);
    const width = this.right - left;
    const cells = width * this.carriage.rows;
    const place = (((row * width + target - left) % cells) + cells) % cells;
    if (target >= left || !wraps) this.moveTo(row, Math.max(target, left));
    else if (row === this.top && col === this.left) this.moveTo(this.bottom - 1, this.right - 1);
    else this.moveTo(Math.floor(place / width), left + (place % width));
  }

  carriageReturn(): void {
    this.#waitsInside = false;
    this.carriage.place(this.row, this.originMode || this.col >= this.left ? this.left : 0);
  }

  /** A tab leaves a pending wrap pending, even if it goes back. */
  tab(count: number): void {
    const { tabs, wrapPending } = this;
    let { col } = this;
    for (let left = Math.abs(count); left > 0 && col >= 0; left--)
      col = count > 0 ? tabs.after(col, this.right) : tabs.before(col);
    if (count < 0) col = Math.max(col, this.originMode ? this.left : 0);
    else if (col < 0) col = this.right - 1;
    if (wrapPending) this.waitAt(col);
    else this.moveTo(this.row, col);
  }

  /** Goes to the start of the next row, scrolling at the bottom margin. */
  newline(soft: boolean): void {
    const { carriage, top, bottom } = this;
    const { row, rows } = carriage;
    this.#waitsInside = false;
    if (this.hasSideMargins) {
      this.#indexInMargins(soft);
      if (soft) this.moveTo(this.row, this.left);
      else this.carriageReturn();
    } else if (row === bottom - 1 ? bottom - top === rows : row < rows - 1) {
      carriage.newline(soft);
    } else {
      if (row === bottom - 1) carriage.sink.feed(top, 0, bottom, carriage.cols, 1, soft);
      carriage.place(row, 0);
    }
  }

  index(): void {
    const { col } = this;
    this.newline(false);
    this.moveTo(this.row, col);
  }

  reverseIndex(): void {
    const { top, left, bottom, right } = this;
    if (this.row !== top) this.down(-1);
    else if (this.isInColumns) this.carriage.sink.scroll(top, left, bottom, right, -1, 0);
    this.cancelWrap();
  }

  setRows(top: number, bottom: number): void {
    if (bottom - top < 2) return;
    this.top = top;
    this.bottom = bottom;
    this.address(0, 0);
  }

  setColumns(left: number, right: number): void {
    if (right - left < 2) return;
    this.left = left;
    this.right = right;
    this.address(0, 0);
  }

  resetColumns(): void {
    this.left = 0;
    this.right = this.carriage.cols;
  }

  resetMargins(): void {
    this.top = 0;
    this.bottom = this.carriage.rows;
    this.resetColumns();
  }

  /** Outside the side margins nothing scrolls. */
  #indexInMargins(soft: boolean): void {
    const { row, top, left, bottom, right, isInColumns } = this;
    const { sink, rows } = this.carriage;
    if (row === bottom - 1) {
      if (isInColumns) sink.feed(top, left, bottom, right, 1, soft);
    } else if (row < rows - 1) {
      this.down(1);
      if (isInColumns) sink.join(row, left, right, soft);
    }
  }
}

/** Obeys a control sequence that moves the cursor. Returns false for any other. */
export function move(cursor: Cursor, sequence: Sequence): boolean {
  const { letter } = sequence;
  const count = sequence.count();
  switch (letter) {
    case "H":
    case "f":
      cursor.address(count - 1, sequence.count(1) - 1);
      break;
    case "A":
    case "k":
      cursor.down(-count);
      break;
    case "B":
      cursor.down(count);
      break;
    case "E":
    case "F":
      cursor.down(letter === "E" ? count : -count);
      cursor.carriageReturn();
      break;
    case "C":
      cursor.forward(count);
      break;
    case "D":
    case "j":
      cursor.back(count);
      break;
    case "e":
    case "d":
      cursor.address(letter === "e" ? cursor.ownRow + count : count - 1, cursor.ownCol);
      break;
    case "a":
    case "G":
    case "`":
      cursor.address(cursor.ownRow, letter === "a" ? cursor.ownCol + count : count - 1);
      break;
    case "I":
    case "Z":
      cursor.tab(letter === "I" ? count : -count);
      break;
    default:
      return false;
  }
  return true;
}
