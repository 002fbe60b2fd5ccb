import type { Size } from "../ir/sink.js";
import { VACANT } from "../screen/glyphs.js";
import type { Area, ScreenListener } from "../screen/listener.js";
import type { Row } from "../screen/row.js";
import { RowRecords } from "../screen/row-records.js";
import type { Screen } from "../screen/screen.js";
import { type LineWriter, readableEnd, usedRows } from "./line-writer.js";

/** More blanks than this are written even if they turn out to be trailing, so that memory stays bounded. */
const MOST_HELD_SPACES = 1 << 16;

/** Writes all that was left to read: each row that scrolls off, a screen before it is cleared, and the last screen. */
export class Transcript implements ScreenListener {
  /** Blanks at the end of a wrapped row, which count only if more text follows. */
  private heldSpaces = 0;
  private midLine = false;
  private readonly written = new RowRecords<number>();

  constructor(
    private readonly screen: Screen,
    private readonly writer: LineWriter,
    private readonly options: { lineBuffered?: boolean } = {},
  ) {
    screen.listen(this);
  }

  feeding(area: Area, count: number): void {
    if (!this.screen.alternate) for (let row = 0; row < count; row++) this.writeRow(this.screen.rowAt(area.top + row));
  }

  clearing(): void {
    this.writeRows(usedRows(this.screen, this.writer));
  }

  moving(row: number): void {
    if (this.options.lineBuffered && row > this.screen.row) this.writeLeftRows(row);
  }

  lineEnded(): void {
    if (this.options.lineBuffered) this.writeLeftRows(this.screen.row);
  }

  recoloured(): void {
    this.writer.recolour?.();
  }

  switching(): void {
    this.clearing();
  }

  resizing({ cols, rows }: Size): void {
    if (cols < this.screen.cols || rows < usedRows(this.screen, this.writer)) this.clearing();
  }

  resized(): void {}

  end(): void {
    const { screen } = this;
    // Empty lines that were typed as such belong to the text; rows that a move skipped do not.
    let rows = usedRows(screen, this.writer);
    while (rows < screen.cursorRow && screen.rowAt(rows + 1).newlines > 0) rows++;
    this.writeRows(rows);
    this.writer.end?.(screen);
  }

  private isWritten(row: Row): boolean {
    return this.written.get(row) === row.revision;
  }

  /** Writes the rows above `row`, back to the last that was written. */
  private writeLeftRows(row: number): void {
    let from = Math.min(this.screen.row, row);
    while (from > 0 && !this.isWritten(this.screen.rowAt(from - 1))) from--;
    for (; from < row; from++) this.writeRow(this.screen.rowAt(from));
  }

  private writeRows(rows: number): void {
    for (let row = 0; row < rows; row++) this.writeRow(this.screen.rowAt(row));
    if (this.midLine) this.endLine();
  }

  private writeRow(row: Row): void {
    if (this.isWritten(row)) return;
    const { screen, writer } = this;
    const length = readableEnd(screen, row, writer);
    this.written.set(row, row.revision);
    if (this.heldSpaces > (length > 0 ? 0 : MOST_HELD_SPACES)) {
      writer.spaces(screen, this.heldSpaces);
      this.heldSpaces = 0;
    }
    if (length > 0) writer.cells(screen, row, 0, length);
    if (row.wrapped) {
      let written = row.length;
      while (written > length && row.glyph(written - 1) === VACANT) written--;
      this.heldSpaces += Math.max(0, written - length);
      this.midLine = true;
    } else {
      this.endLine();
    }
  }

  private endLine(): void {
    this.writer.endLine(this.screen);
    this.heldSpaces = 0;
    this.midLine = false;
  }
}
