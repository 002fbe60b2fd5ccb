import { Attr, DEFAULT_COLOUR } from "../ir/pen.js";
import type { Size } from "../ir/sink.js";
import type { Area, ScreenListener } from "../screen/listener.js";
import { type Columns, contains, crossesEdge, overlaps, Row, sameColumns } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import { type JoinRule, joinsAt } from "./joining.js";
import { LineBuilder, type LineWriter, readableEnd, rowsWithLines, usedRows } from "./line-writer.js";
import { WrittenRows } from "./written-rows.js";

/** A wrapped line of which only the first rows have come. */
interface UnfinishedLine extends Columns {
  right: number;
  /** The row of the screen on which it goes on. */
  next: number;
  /** Copies of those of its rows that have not been written. */
  rows: Row[];
}

/** These keep memory bounded. A line with more rows is written as it comes, and one line too many ends the oldest. */
const MOST_ROWS = 1024;
const MOST_LINES = 16;

/** Writes lines whole. It keeps the start of each until its end comes, so that no other can land between the two. */
class UnfinishedLines {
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

export interface TranscriptOptions extends JoinRule {
  /** Write each line as soon as the cursor leaves it, and again if it changes. */
  readonly lineBuffered?: boolean | undefined;
  /** Beside a window's wrapped line, write even the rows that are blank, so that a comparison sees where that line is. */
  readonly marksEveryRow?: boolean;
}

/** Stands in for a row's index. It means the top row of the area that is being fed, as it is after the feed. */
const AFTER_FEED = -1;

const continuesIn = (line: UnfinishedLine, area: Area): boolean =>
  line.next >= area.top && line.next < area.bottom && overlaps(line, area);

/**
 * Writes all that was left to read: each line as it is fed out of the screen, a region or a window, a screen before it
 * is cleared, and the last screen.
 */
export class Transcript implements ScreenListener {
  private readonly lines: UnfinishedLines;
  private readonly written: WrittenRows;
  private readonly lineBuffered: boolean;
  private readonly beside = new Row();

  constructor(
    private readonly screen: Screen,
    private readonly writer: LineWriter,
    private readonly options: TranscriptOptions = {},
  ) {
    this.lines = new UnfinishedLines(screen, writer);
    this.written = new WrittenRows(screen);
    this.lineBuffered = options.lineBuffered ?? false;
    screen.listen(this);
  }

  feeding(area: Area, count: number): void {
    const { top, bottom } = area;
    const isWindow = !this.screen.isFullWidth(area);
    if (isWindow) this.beforeWindowFeed(area, count);
    // A status line comes before the lines that scroll away under it.
    else if (top > 0 && top === this.screen.setup.topMargin) this.writeRowsAbove(top);
    for (let index = top; index < top + count; index++) {
      const next = index + 1 < bottom ? index + 1 : AFTER_FEED;
      if (this.written.has(index)) this.skip(index);
      else if (isWindow) this.writeCells(index, area, next);
      else this.writeRow(index, next);
    }
    if (this.lines.all.length > 0) this.moveLinesUp(area, count);
  }

  fed(): void {
    this.written.finishCarrying();
  }

  // A line does not go on in cells that an edit, or another window's text, has put in the place of its own.

  scrolling(area: Area, up: number): void {
    if (up !== 0) this.lines.endWhere((line) => continuesIn(line, area));
  }

  erasing(area: Area): void {
    if (this.lines.all.length > 0) this.endLinesErasedBy(area);
  }

  writing(row: number, _from: number, to: number): void {
    if (this.screen.hasWindowWraps) this.endLinesCrossedAt(row, to);
  }

  unjoined(row: number, columns: Columns): void {
    this.lines.endWhere((line) => line.next === row + 1 && overlaps(line, columns));
  }

  clearing(): void {
    const { hidden } = this.writer;
    if (hidden) hidden.isClearing = true;
    this.writeRows(usedRows(this.screen, this.writer));
    if (hidden) hidden.isClearing = false;
  }

  /** What the main screen holds so far was there to read before anything on the alternate one. */
  switching(): void {
    this.clearing();
  }

  resizing({ cols, rows }: Size): void {
    const { screen, lines } = this;
    if (cols < screen.cols || rows < usedRows(screen, this.writer)) this.clearing();
    lines.endWhere(({ next }) => next >= rows);
    for (const line of lines.all) if (screen.isFullWidth(line)) line.right = cols;
    this.written.startCarrying(0, Math.min(rows, screen.rows), 0);
  }

  resized(): void {
    this.written.finishCarrying();
  }

  moving(row: number): void {
    if (!this.lineBuffered || row <= this.screen.row) return;
    // Going down for the lower half of a tall glyph is not leaving its line.
    if (row > this.screen.row + 1 || !(this.screen.currentPen().attrs & Attr["double-top"])) this.writeRowsAbove(row);
  }

  lineEnded(): void {
    if (this.lineBuffered) this.writeRowsAbove(this.screen.row);
  }

  recoloured(): void {
    this.writer.recolour?.();
  }

  sweepingLinks(): void {
    for (const { rows } of this.lines.all) for (const row of rows) row.keepLinks(this.screen.links);
  }

  end(): void {
    this.writeRows(rowsWithLines(this.screen, this.writer));
    this.writer.end?.(this.screen);
  }

  private beforeWindowFeed(area: Area, count: number): void {
    this.lines.endWhere(
      (line) => continuesIn(line, area) && !sameColumns(line, area) && !this.screen.isFullWidth(line),
    );
    this.written.startCarrying(area.top, area.bottom, count);
  }

  private moveLinesUp(area: Area, count: number): void {
    for (const line of this.lines.all) {
      if (line.next === AFTER_FEED) line.next = area.top;
      else if (continuesIn(line, area) && contains(area, line)) line.next -= count;
    }
  }

  private endLinesErasedBy(area: Area): void {
    this.lines.endWhere((line) => continuesIn(line, area) && contains(area, line));
  }

  private endLinesCrossedAt(row: number, to: number): void {
    const { textStart } = this.screen;
    const isCrossed = (line: UnfinishedLine): boolean => line.next === row && crossesEdge(textStart, to, line);
    if (this.lines.all.some(isCrossed)) this.lines.endWhere(isCrossed);
  }

  private writeRows(count: number): void {
    for (let index = 0; index < count; index++) this.writeStayingRow(index);
    this.lines.endWhere(() => true);
  }

  private writeRowsAbove(row: number): void {
    const first = this.written.firstMissingAbove(Math.min(this.screen.row, row));
    for (let index = first; index < row; index++) this.writeStayingRow(index);
  }

  private writeStayingRow(index: number): void {
    if (this.written.has(index)) this.skip(index);
    else this.writeRow(index, index + 1);
    this.written.add(index);
  }

  /** Passes over a row that was written before. No line can go on in it. */
  private skip(index: number): void {
    this.lines.endWhere(({ next }) => next === index);
  }

  /** Writes the row `index`. If its text has wrapped, that goes on in the row `next`. */
  private writeRow(index: number, next: number): void {
    const { screen, lines } = this;
    const row = screen.rowAt(index);
    const windows = screen.hasWindowWraps ? this.windowsWithLines(index, next) : undefined;
    if (windows === undefined || windows.length === 0) {
      this.writeCells(index, screen.whole, next);
      return;
    }
    // A line of a window takes in cells of other rows, so it is written apart from what stands beside it.
    const beside = this.beside.become(row);
    this.writer.copied?.(row, beside);
    for (const { left, right } of windows) beside.vacate(left, right, DEFAULT_COLOUR);
    if (this.options.marksEveryRow || readableEnd(screen, beside, this.writer) > 0)
      lines.finish(beside, index, screen.whole);
    else lines.endWhere((line) => line.next === index && screen.isFullWidth(line));
    for (const window of windows) this.writeCells(index, window, next);
  }

  /** The windows in which a line of several rows passes through this one, from left to right. */
  private windowsWithLines(index: number, next: number): Columns[] {
    const { screen } = this;
    const arrives = (line: UnfinishedLine): boolean => line.next === index && !screen.isFullWidth(line);
    // A cell belongs to one line only, so of two windows that overlap, the older line ends here.
    const arriving = this.lines.all.filter(arrives);
    this.lines.endWhere(
      (line) => arrives(line) && arriving.slice(arriving.indexOf(line) + 1).some((other) => overlaps(other, line)),
    );
    const windows: Columns[] = this.lines.all.filter(arrives);
    for (const window of screen.rowAt(index).windowWraps)
      if (this.isJoined(index, window, next) && !windows.some((other) => overlaps(other, window))) windows.push(window);
    return windows.sort((one, other) => one.left - other.left);
  }

  private writeCells(index: number, columns: Columns, next: number): void {
    const row = this.screen.rowAt(index);
    if (this.isJoined(index, columns, next)) this.lines.extend(row, index, columns, next);
    else this.lines.finish(row, index, columns);
  }

  private isJoined(index: number, columns: Columns, next: number): boolean {
    const { screen } = this;
    const row = screen.rowAt(index);
    const end = screen.isFullWidth(columns) ? row.wrapEnd() : row.windowWrapEnd(columns);
    if (end === 0) return false;
    const nextRow = next !== AFTER_FEED && next < screen.rows ? screen.rowAt(next) : undefined;
    return joinsAt(screen, this.options, row, end, nextRow, columns);
  }
}
