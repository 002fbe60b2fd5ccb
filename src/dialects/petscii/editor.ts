import type { Carriage } from "../kit/carriage.js";
import { LogicalLines } from "../kit/logical-lines.js";
import type { ReadBack } from "../kit/read-back.js";

/** The KERNAL's moves and edits. A logical line is one row or two. */
export class ScreenEditor {
  private readonly lines: LogicalLines;

  constructor(
    private readonly carriage: Carriage,
    drawn: ReadBack,
  ) {
    this.lines = new LogicalLines(carriage, drawn);
  }

  /** Wraps after a glyph in the last column. No rows move: the next row joins the line with whatever it holds. */
  wrap(): void {
    const { carriage, lines } = this;
    const joins = !lines.isLinked(carriage.row);
    lines.newline(true);
    if (!joins) return;
    lines.setLinked(carriage.row, true);
    if (!lines.isLinked(carriage.row + 1)) return;
    lines.setLinked(carriage.row + 1, false);
    lines.join(carriage.row, false);
  }

  newline(): void {
    const { carriage, lines } = this;
    if (lines.isLinked(carriage.row + 1)) carriage.place(carriage.row + 1, carriage.col);
    lines.newline(false);
  }

  clear(): void {
    this.lines.clear();
  }

  down(): void {
    this.lines.goDown(this.carriage.col);
  }

  right(): void {
    const { carriage } = this;
    if (carriage.col + 1 < carriage.cols) carriage.place(carriage.row, carriage.col + 1);
    else this.lines.goDown(0);
  }

  /** Returns false at the top left. */
  left(): boolean {
    const { carriage } = this;
    const { row, col } = carriage;
    if (col > 0) carriage.place(row, col - 1);
    else if (row > 0) carriage.place(row - 1, carriage.cols - 1);
    return row > 0 || col > 0;
  }

  delete(): void {
    if (this.left()) this.lines.deleteCell();
  }

  /** Returns false if the line is full. */
  insert(): boolean {
    const { carriage, lines } = this;
    const last = lines.lastRow(carriage.row);
    const lastCol = carriage.cols - 1;
    const hasRoom = lines.isBlank(last, lastCol) && (carriage.row < last || carriage.col < lastCol);
    if (!hasRoom && lines.isLinked(last)) return false;
    if (!hasRoom) this.growLine();
    lines.insertCell();
    return true;
  }

  private growLine(): void {
    const { carriage, lines } = this;
    if (carriage.row + 1 < carriage.rows) lines.open(carriage.row + 1);
    else carriage.place(carriage.row - lines.scroll(), carriage.col);
    lines.setLinked(carriage.row + 1, true);
    lines.join(carriage.row, true);
  }
}
