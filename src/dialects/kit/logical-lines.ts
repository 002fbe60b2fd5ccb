import { DEFAULT_COLOUR } from "../../ir/pen.js";
import { SPACE, VACANT } from "../../screen/glyphs.js";
import type { Carriage } from "./carriage.js";
import type { ReadBack } from "./read-back.js";

/**
 * The operations of a screen editor whose rows link up into lines, each of which is edited and scrolled off as a whole.
 * The screen has at most 30 rows, and a row starts at column `margin`.
 */
export class LogicalLines {
  /** A bit for each row that continues the one above. */
  #links = 0;

  constructor(
    private readonly carriage: Carriage,
    private readonly drawn: ReadBack,
    private readonly margin = 0,
  ) {}

  isLinked(row: number): boolean {
    return (this.#links & (1 << row)) !== 0;
  }

  /** Changes only the editor's flag. `join` tells the sink. */
  setLinked(row: number, linked: boolean): void {
    this.#links = linked ? this.#links | (1 << row) : this.#links & ~(1 << row);
  }

  /** Tells the sink whether the text of that row goes on in the next. */
  join(row: number, joined: boolean): void {
    this.carriage.sink.join(row, 0, this.carriage.cols, joined);
  }

  firstRow(row: number): number {
    let first = row;
    while (this.isLinked(first)) first--;
    return first;
  }

  lastRow(row: number): number {
    let last = row;
    while (this.isLinked(last + 1)) last++;
    return last;
  }

  /** Whether the cell is vacant, or holds a space that is not in inverse. */
  isBlank(row: number, col: number): boolean {
    const cells = this.drawn.rowAt(row);
    const glyph = cells.glyph(col);
    return glyph === VACANT || (glyph === SPACE && cells.attrs(col) === 0);
  }

  clear(): void {
    this.#links = 0;
    this.carriage.eraseRows(0, this.carriage.rows);
    this.carriage.place(0, this.margin);
  }

  /** Inserts a blank row that is not linked, and loses the last. */
  open(row: number): void {
    const { rows } = this.carriage;
    const above = this.#links & ((1 << row) - 1);
    this.#links = (above | ((this.#links - above) << 1)) & ((1 << rows) - 1);
    if (!this.drawn.isEmptyFrom(row)) this.carriage.scrollRows(row, rows, -1);
  }

  /** Deletes a row, and the linked rows that follow it. */
  close(row: number): void {
    const end = this.lastRow(row) + 1;
    this.#links = (this.#links & ((1 << row) - 1)) | ((this.#links >> end) << row);
    this.carriage.scrollRows(row, this.carriage.rows, end - row);
  }

  /** Scrolls the top line off, and returns how many rows it had. The cursor stays. */
  scroll(): number {
    const count = this.#dropTopLinks();
    this.#feed(count);
    return count;
  }

  /** Goes to that column of the next row. From the last row, it scrolls and goes to the first of the new rows. */
  goDown(col: number): void {
    const { row, rows } = this.carriage;
    this.carriage.place(row + 1 < rows ? row + 1 : rows - this.scroll(), col);
  }

  /** Like `goDown` to the margin, for text that ends its line or, if `soft` is set, wraps. */
  newline(soft: boolean): void {
    const { carriage, margin } = this;
    const more = carriage.row + 1 < carriage.rows ? 0 : this.#dropTopLinks() - 1;
    carriage.newline(soft);
    if (more > 0) this.#feed(more);
    carriage.place(carriage.row - more, margin);
  }

  /** Deletes the cursor's cell, and pulls the rest of its line back. This may change the sink's pen. */
  deleteCell(): void {
    const { carriage, margin } = this;
    const { row, col, cols } = carriage;
    carriage.shiftCells(1);
    for (let next = row + 1; this.isLinked(next); next++) {
      this.#copyCell(next, margin, next - 1, cols - 1);
      carriage.sink.scroll(next, margin, next + 1, cols, 0, 1);
    }
    carriage.place(row, col);
  }

  /** Pushes the rest of the line on, and loses its last cell. This may change the sink's pen. */
  insertCell(): void {
    const { carriage, margin } = this;
    const { row, col, cols } = carriage;
    for (let later = this.lastRow(row); later > row; later--) {
      carriage.sink.scroll(later, margin, later + 1, cols, 0, -1);
      this.#copyCell(later - 1, cols - 1, later, margin);
    }
    carriage.place(row, col);
    carriage.shiftCells(-1);
  }

  #dropTopLinks(): number {
    const count = this.lastRow(0) + 1;
    this.#links >>= count;
    return count;
  }

  #feed(count: number): void {
    const { sink, rows, cols } = this.carriage;
    sink.feed(0, 0, rows, cols, count);
  }

  /** The cell that is copied to must be vacant. */
  #copyCell(fromRow: number, fromCol: number, row: number, col: number): void {
    const { carriage } = this;
    const cells = this.drawn.rowAt(fromRow);
    const glyph = cells.glyph(fromCol);
    if (glyph === VACANT) return;
    carriage.place(row, col);
    carriage.sink.pen(cells.ink(fromCol), cells.paper(fromCol), cells.attrs(fromCol), DEFAULT_COLOUR);
    carriage.repeat(glyph, 1);
  }
}
