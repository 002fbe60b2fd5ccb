import { DEFAULT_COLOUR } from "../../ir/pen.js";
import { MAX_SIZE } from "../../ir/sink.js";
import { VACANT } from "../../screen/glyphs.js";
import type { Carriage } from "../kit/carriage.js";
import type { ReadBack } from "../kit/read-back.js";
import { TabStops } from "../kit/tab-stops.js";
import type { Pens } from "./pens.js";
import { ConsoleWindow } from "./window.js";

const LONGEST_LINE = 65535;

/** A window of OS4, where a wrap joins rows into one line that is edited as a whole. */
export class Os4Window extends ConsoleWindow {
  /** 1 for a row that continues the one above. */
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
    const laterRows = this.lineEnd() - carriage.row - 1;
    if (laterRows > 0) this.scroll(carriage.row + 1, laterRows);
  }

  override tab(): void {
    const [first, here] = [this.lineStart(), this.placeInLine()];
    const stop = this.tabs.after(here, Math.min((this.lineEnd() - first) * this.cols, LONGEST_LINE));
    if (stop >= 0) this.moveTo(first + Math.floor(stop / this.cols), stop % this.cols);
    else if (this.carriage.col === this.cols - 1) super.tab();
    else this.moveTo(this.carriage.row, this.cols - 1);
  }

  override backTab(): void {
    const stop = Math.max(0, this.tabs.before(this.placeInLine()));
    this.moveTo(this.lineStart() + Math.floor(stop / this.cols), stop % this.cols);
  }

  override setTab(isStop: boolean): void {
    this.tabs.set(this.placeInLine(), isStop);
  }

  override shiftCells(back: number): void {
    const { carriage, cols } = this;
    const { row, col } = carriage;
    const endRow = this.lineEnd();
    if (endRow === row + 1) {
      super.shiftCells(back);
      return;
    }
    // Work from the end that is overwritten, so that each cell is read before it is lost.
    const [start, end] = [row * cols + col, endRow * cols];
    for (let done = 0; done < end - start; done++) {
      const place = back > 0 ? start + done : end - 1 - done;
      this.copyCell(place + back >= start && place + back < end ? place + back : undefined, place);
    }
    for (let above = row; above < endRow - 1; above++) {
      carriage.sink.join(above, 0, carriage.cols, true);
      if (cols < carriage.cols) carriage.sink.join(above, 0, cols, true);
    }
    this.pens.send();
    carriage.place(row, col);
  }

  private copyCell(from: number | undefined, to: number): void {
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

  private lineStart(): number {
    return this.joined.lastIndexOf(0, this.carriage.row);
  }

  /** The row after the last of the cursor's line. */
  private lineEnd(): number {
    return Math.min(this.joined.indexOf(0, this.carriage.row + 1), this.rows);
  }

  private placeInLine(): number {
    return (this.carriage.row - this.lineStart()) * this.cols + this.carriage.col;
  }
}
