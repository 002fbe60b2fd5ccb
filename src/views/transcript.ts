import { DEFAULT_COLOUR } from "../ir/pen.js";
import type { Size } from "../ir/sink.js";
import { type Columns, contains, overlaps, sameColumns } from "../screen/columns.js";
import type { Area, ScreenListener } from "../screen/listener.js";
import { Row } from "../screen/row.js";
import { RowRecords } from "../screen/row-records.js";
import type { Screen } from "../screen/screen.js";
import { type HeldLine, HeldLines } from "./held-lines.js";
import { type JoinMode, joinsAt } from "./joining.js";
import { LineBuilder } from "./line-builder.js";
import { type LineWriter, readableEnd, usedRows } from "./line-writer.js";

export interface TranscriptOptions {
  /** Write each line as soon as the cursor leaves it, and again if it changes. */
  readonly lineBuffered?: boolean | undefined;
  readonly join?: JoinMode | undefined;
}

/** In place of a row's index: the top row of the area that is being fed, once that is done. */
const AFTER_FEED = -1;

/**
 * Writes all that was left to read: each line as it is fed out of the screen, a region or a window, a screen before it
 * is cleared, and the last screen.
 *
 * Lines that leave the top of the screen go straight out, piece by piece, so they may be of any length. The pieces of
 * any other wrapped line wait in `held` for its end.
 */
export class Transcript implements ScreenListener {
  private readonly line: LineBuilder;
  /** While `line` is open, the row on which it goes on. */
  private openAt = 0;
  private readonly held = new HeldLines((line) => this.writeHeld(line));
  /** The revision at which each row that is still on the screen was written. */
  private readonly written = new RowRecords<number>();
  /** Rows that are about to change, but only by moving or losing cells that were written. */
  private stillWritten: number[] = [];
  private readonly lineBuffered: boolean;
  private readonly join: JoinMode;
  /** Keep only what leaves the top of the main screen, and join every row that ever wrapped: see `Setup.version1`. */
  private version1 = false;

  constructor(
    private readonly screen: Screen,
    private readonly writer: LineWriter,
    { lineBuffered = false, join = "auto" }: TranscriptOptions = {},
  ) {
    this.line = new LineBuilder(screen, writer);
    this.lineBuffered = lineBuffered;
    this.join = join;
    screen.listen(this);
  }

  started(): void {
    this.version1 = this.screen.setup.version1 === true;
  }

  feeding(area: Area, count: number): void {
    const { screen, held } = this;
    const { top, bottom } = area;
    const isWhole = screen.isFullWidth(area);
    if (this.version1 && screen.alternate) return;
    if (!isWhole) held.release((line) => goesOnIn(line, area) && !sameColumns(line, area));
    for (let index = top; index < top + count; index++) {
      const next = index + 1 < bottom ? index + 1 : AFTER_FEED;
      if (top > 0 || !isWhole) this.finishOpenLine();
      if (this.isWritten(index)) this.skip(index);
      else if (isWhole) this.writeRow(index, next, top === 0);
      else this.writePiece(index, area, next, false);
    }
    if (!isWhole) this.noteWrittenCells(area, count);
    const moved = (index: number): number =>
      index === AFTER_FEED ? top : index > top && index < bottom ? index - count : index;
    for (const line of held.all) if (contains(area, line)) line.next = moved(line.next);
    this.openAt = moved(this.openAt);
  }

  fed(): void {
    if (this.stillWritten.length > 0) this.markStillWritten();
  }

  /** A line does not go on in cells that an edit has put in the place of its own. */
  scrolling(area: Area, up: number): void {
    if (up === 0 || this.version1) return;
    if (this.openAt >= area.top && this.openAt < area.bottom) this.line.end();
    this.held.release((line) => goesOnIn(line, area));
  }

  erasing(area: Area): void {
    this.held.release((line) => goesOnIn(line, area) && contains(area, line));
  }

  parted(row: number, columns: Columns): void {
    if (this.openAt === row && !this.version1) this.line.end();
    this.held.release((line) => line.next === row && overlaps(line, columns));
  }

  clearing(): void {
    this.writeRows(usedRows(this.screen, this.writer));
  }

  /** What the main screen holds so far was there to read before anything on the alternate one. */
  switching(): void {
    this.clearing();
  }

  resizing({ cols, rows }: Size): void {
    const { screen } = this;
    if (cols < screen.cols || rows < usedRows(screen, this.writer)) this.clearing();
    this.held.release(() => cols !== screen.cols || rows < screen.rows);
    this.stillWritten = indexes(0, Math.min(rows, screen.rows)).filter((index) => this.isWritten(index));
  }

  resized(): void {
    this.markStillWritten();
  }

  moving(row: number): void {
    if (this.lineBuffered && row > this.screen.row) this.writeRowsAbove(row);
  }

  lineEnded(): void {
    if (this.lineBuffered) this.writeRowsAbove(this.screen.row);
  }

  recoloured(): void {
    this.writer.recolour?.();
  }

  end(): void {
    const { screen } = this;
    // Empty lines that were typed as such belong to the text; rows that a move skipped do not.
    let rows = usedRows(screen, this.writer);
    while (rows < screen.cursorRow && screen.rowAt(rows + 1).newlines > 0) rows++;
    this.writeRows(rows);
    this.writer.end?.(screen);
  }

  private isWritten(index: number): boolean {
    const row = this.screen.rowAt(index);
    return this.written.get(row) === row.revision;
  }

  private markWritten(index: number): void {
    const row = this.screen.rowAt(index);
    this.written.set(row, row.revision);
  }

  private noteWrittenCells({ top, bottom }: Area, count: number): void {
    for (let index = top; index + count < bottom; index++)
      if (this.isWritten(index) && this.isWritten(index + count)) this.stillWritten.push(index);
  }

  private markStillWritten(): void {
    for (const index of this.stillWritten.splice(0)) this.markWritten(index);
  }

  private writeRows(count: number): void {
    for (let index = 0; index < count; index++) this.writeStayingRow(index);
    this.line.end();
    this.held.release(() => true);
  }

  /** Goes back as far as the last row that was written. */
  private writeRowsAbove(row: number): void {
    let from = Math.min(this.screen.row, row);
    while (from > 0 && !this.isWritten(from - 1)) from--;
    for (; from < row; from++) this.writeStayingRow(from);
  }

  /** Something else has to be written, so the rest of the open line cannot wait until it leaves. */
  private finishOpenLine(): void {
    while (this.line.isOpen && this.openAt < this.screen.rows) this.writeStayingRow(this.openAt);
    this.line.end();
  }

  private writeStayingRow(index: number): void {
    if (this.isWritten(index)) this.skip(index);
    else this.writeRow(index, index + 1, true);
    this.markWritten(index);
  }

  /** Passes over a row that was written before. No line can go on in it. */
  private skip(index: number): void {
    if (this.openAt === index && !this.version1) this.line.end();
    this.held.release(({ next }) => next === index);
  }

  /** `next` is the row on which its text would go on. `streaming` says that this is also the next to be written. */
  private writeRow(index: number, next: number, streaming: boolean): void {
    const { screen, held } = this;
    const row = screen.rowAt(index);
    if (this.openAt !== index && !this.version1) this.line.end();
    const windows = row.windowWraps.length + held.all.length > 0 ? this.windowsWithLines(index, next) : undefined;
    if (!windows?.length) {
      this.writePiece(index, screen.allColumns, next, streaming);
      return;
    }
    // A line of a window takes in cells of other rows, so it is written apart from what stands beside it.
    const beside = this.copyOf(row);
    for (const { left, right } of windows) beside.vacate(left, right, DEFAULT_COLOUR);
    if (readableEnd(screen, beside, this.writer) > 0) this.line.add(beside, 0, screen.cols, false);
    this.line.end();
    for (const window of windows) this.writePiece(index, window, next, false);
  }

  /** The windows in which a line of several rows passes through this one, from left to right. */
  private windowsWithLines(index: number, next: number): Columns[] {
    const { screen } = this;
    const coming = this.held.all.filter((line) => line.next === index && !screen.isFullWidth(line));
    const going = screen.rowAt(index).windowWraps.filter((window) => this.goesOn(index, window, next));
    const starting = going.filter((window) => !coming.some((line) => sameColumns(line, window)));
    return [...coming, ...starting].sort((one, other) => one.left - other.left);
  }

  private writePiece(index: number, columns: Columns, next: number, streaming: boolean): void {
    const { left, right } = columns;
    const row = this.screen.rowAt(index);
    const goesOn = this.goesOn(index, columns, next);
    const start = this.held.all.length > 0 ? this.held.take(index, columns) : undefined;
    if (goesOn && !streaming) {
      const rows = start?.rows ?? [];
      rows.push(this.copyOf(row));
      this.held.hold({ left, right, next, rows });
      return;
    }
    if (start) this.startLine(start);
    this.line.add(row, left, right, goesOn);
    this.openAt = next;
  }

  private goesOn(index: number, columns: Columns, next: number): boolean {
    const { screen, join } = this;
    const row = screen.rowAt(index);
    if (this.version1) return row.wrapped && join !== "never";
    const end = screen.isFullWidth(columns) ? row.wrapEnd() : row.windowWrapEnd(columns);
    if (end === 0) return false;
    return joinsAt(
      screen,
      join,
      row,
      end,
      next > 0 && next < screen.rows ? screen.rowAt(next) : undefined,
      columns.left,
    );
  }

  private startLine({ rows, left, right }: HeldLine): void {
    this.line.end();
    for (const row of rows) this.line.add(row, left, right, true);
  }

  private writeHeld(line: HeldLine): void {
    this.startLine(line);
    this.line.end();
  }

  private copyOf(row: Row): Row {
    const copy = new Row().become(row);
    this.writer.copied?.(row, copy);
    return copy;
  }
}

const indexes = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, at) => from + at);

const goesOnIn = (line: HeldLine, area: Area): boolean =>
  line.next >= area.top && line.next < area.bottom && overlaps(line, area);
