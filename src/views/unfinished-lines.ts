import { type Columns, Row, sameColumns } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import { LineBuilder, type LineWriter } from "./line-writer.js";

/** A wrapped line of which only the first rows have come. */
export interface UnfinishedLine extends Columns {
  right: number;
  /** The row of the screen on which it goes on. */
  next: number;
  /** Copies of those of its rows that have not been written. */
  rows: Row[];
}

/** These keep memory bounded. A line with more rows is written as it comes, and one more line ends the oldest. */
const MOST_ROWS = 1024;
const MOST_LINES = 16;

/** Writes lines whole. It keeps the start of each until its end comes, so that no other can land between the two. */
export class UnfinishedLines {
  readonly all: UnfinishedLine[] = [];
  private readonly builder: LineBuilder;
  /** The line whose start has been written already, because it was too long to keep. */
  private begun: UnfinishedLine | undefined = undefined;
  private readonly spareRows: Row[] = [];

  constructor(
    screen: Screen,
    private readonly writer: LineWriter,
  ) {
    this.builder = new LineBuilder(screen, writer);
  }

  /** Adds those cells of the screen's row `index` to their line, which goes on in row `next`. */
  extend(cells: Row, index: number, columns: Columns, next: number): void {
    const { left, right } = columns;
    // What is hidden is judged now, since the palette may change before the line ends.
    const row = this.writer.hidden?.shown(cells, left, right) ?? cells;
    let line = this.find(index, columns);
    if (line === undefined) {
      if (this.all.length === MOST_LINES) this.end(this.all[0]);
      line = { left, right, next, rows: [] };
      this.all.push(line);
    }
    line.next = next;
    if (line.rows.length === MOST_ROWS) this.begin(line);
    if (line === this.begun) this.builder.add(row, left, right, true);
    else line.rows.push(this.copyOf(row));
  }

  /** Writes the line that ends with those cells of the screen's row `index`. */
  finish(row: Row, index: number, columns: Columns): void {
    const line = this.all.length > 0 ? this.find(index, columns) : undefined;
    if (line) this.remove(line);
    else this.builder.end();
    this.begun = undefined;
    const { left, right } = columns;
    this.builder.add(this.writer.hidden?.shown(row, left, right) ?? row, left, right, false);
  }

  /** Writes, as they stand, the lines that `test` picks. */
  endWhere(test: (line: UnfinishedLine) => boolean): void {
    for (const line of this.all.filter(test)) this.end(line);
  }

  private find(index: number, columns: Columns): UnfinishedLine | undefined {
    for (const line of this.all) if (line.next === index && sameColumns(line, columns)) return line;
    return undefined;
  }

  private end(line: UnfinishedLine): void {
    this.remove(line);
    this.builder.end();
    this.begun = undefined;
  }

  private remove(line: UnfinishedLine): void {
    if (line === this.all[this.all.length - 1]) this.all.pop();
    else this.all.splice(this.all.indexOf(line), 1);
    this.begin(line);
  }

  private begin(line: UnfinishedLine): void {
    if (line !== this.begun) this.builder.end();
    this.begun = line;
    for (const row of line.rows) {
      this.builder.add(row, line.left, line.right, true);
      this.spareRows.push(row);
    }
    line.rows = [];
  }

  private copyOf(row: Row): Row {
    const copy = (this.spareRows.pop() ?? new Row()).become(row);
    this.writer.copied?.(row, copy);
    return copy;
  }
}
