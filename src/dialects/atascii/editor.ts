import type { Carriage } from "../kit/carriage.js";
import { LogicalLines } from "../kit/logical-lines.js";
import type { ReadBack } from "../kit/read-back.js";
import { TabStops } from "../kit/tab-stops.js";
import { SIZE } from "./machine.js";

const MOST_ROWS = 3;
const PLACES = MOST_ROWS * SIZE.cols;
const [FIRST_TAB, TAB_STEP] = [7, 8];

/** The moves and edits of the E: device. A logical line has up to three rows. */
export class ScreenEditor {
  private readonly lines: LogicalLines;
  private readonly tabs = new TabStops(PLACES);

  constructor(
    private readonly carriage: Carriage,
    drawn: ReadBack,
    private readonly margin: number,
  ) {
    this.lines = new LogicalLines(carriage, drawn, margin);
    this.tabs.setEvery(TAB_STEP, FIRST_TAB);
    carriage.place(0, margin);
  }

  /** Wraps after a glyph has been printed in the last column. */
  wrap(): void {
    const { carriage, lines } = this;
    const next = carriage.row + 1;
    const grows = this.mayGrow(carriage.row) && !lines.isLinked(next);
    if (grows && next < carriage.rows) lines.open(next);
    lines.newline(true);
    if (grows) lines.setLinked(carriage.row, true);
  }

  endLine(): void {
    const { lines } = this;
    if (lines.isLinked(this.carriage.row + 1)) lines.goDown(this.margin);
    else lines.newline(false);
  }

  /** Moves the cursor, which wraps from each edge to the opposite one. */
  step(down: number, right: number): void {
    const { carriage, margin } = this;
    const width = carriage.cols - margin;
    carriage.place(
      (carriage.row + down + carriage.rows) % carriage.rows,
      margin + ((carriage.col - margin + right + width) % width),
    );
  }

  clear(): void {
    this.lines.clear();
  }

  backspace(): void {
    const { carriage, lines } = this;
    const { row, col } = carriage;
    if (col > this.margin) {
      carriage.place(row, col - 1);
    } else {
      if (!lines.isLinked(row)) return;
      if (this.isBlankRow(row)) lines.close(row);
      carriage.place(row - 1, carriage.cols - 1);
    }
    carriage.eraseInRow(carriage.col, carriage.col + 1);
  }

  tab(): void {
    const { carriage, lines, tabs } = this;
    for (let from = carriage.col; ; from = this.margin - 1) {
      const rowStart = this.place() - carriage.col;
      const stop = tabs.after(rowStart + from, rowStart + carriage.cols);
      if (stop >= 0) carriage.place(carriage.row, stop - rowStart);
      else lines.goDown(this.margin);
      if (stop >= 0 || !lines.isLinked(carriage.row)) return;
    }
  }

  setTab(isStop: boolean): void {
    this.tabs.set(this.place(), isStop);
  }

  tabsInWords(): string[] {
    return this.tabs.inWords(PLACES, TAB_STEP, FIRST_TAB);
  }

  deleteLine(): void {
    const first = this.lines.firstRow(this.carriage.row);
    this.carriage.place(first, this.margin);
    this.lines.close(first);
  }

  insertLine(): void {
    this.lines.open(this.carriage.row);
    this.carriage.place(this.carriage.row, this.margin);
  }

  deleteCell(): void {
    const { lines } = this;
    lines.deleteCell();
    const last = lines.lastRow(this.carriage.row);
    if (lines.isLinked(last) && this.isBlankRow(last)) lines.close(last);
  }

  insertCell(): void {
    const { carriage, lines } = this;
    const last = lines.lastRow(carriage.row);
    if (!lines.isBlank(last, carriage.cols - 1)) this.makeRoomAfter(last);
    lines.insertCell();
  }

  /** A line that already has three rows cannot grow, but at the bottom the screen still scrolls. */
  private makeRoomAfter(last: number): void {
    const { carriage, lines } = this;
    const grows = this.mayGrow(last);
    const scrolled = last + 1 < carriage.rows ? 0 : lines.scroll();
    carriage.place(carriage.row - scrolled, carriage.col);
    if (!grows) return;
    const next = last + 1 - scrolled;
    lines.open(next);
    lines.setLinked(next, true);
    lines.join(next - 1, true);
  }

  private mayGrow(row: number): boolean {
    return row - this.lines.firstRow(row) < MOST_ROWS - 1;
  }

  /** How far the cursor is into its logical line. */
  private place(): number {
    const { row, col, cols } = this.carriage;
    return (row - this.lines.firstRow(row)) * cols + col;
  }

  private isBlankRow(row: number): boolean {
    for (let col = this.margin; col < this.carriage.cols; col++) if (!this.lines.isBlank(row, col)) return false;
    return true;
  }
}
