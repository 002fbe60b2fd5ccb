import type { Emitter, Observer } from "../ir/sink.js";
import { type Line, VACANT } from "../screen/line.js";
import { Screen } from "../screen/screen.js";
import { markedLength } from "./snapshot.js";

/** Gives a transcript its form. A line arrives in pieces, one for each row that it was wrapped over. */
export interface TranscriptWriter {
  /** Whether a blank counts as something to read when it is coloured or underlined. */
  readonly styled: boolean;
  cells(screen: Screen, line: Line, length: number): void;
  /** Plain spaces that turned out not to be trailing ones. */
  spaces(screen: Screen, count: number): void;
  endLine(screen: Screen): void;
  /** A palette entry has changed. */
  recolour?(): void;
  end?(screen: Screen): void;
}

/** More blanks than this are written even if they turn out to be trailing, so that memory stays bounded. */
const MOST_HELD_SPACES = 1 << 16;

const readableLength = (screen: Screen, line: Line, { styled }: TranscriptWriter): number =>
  styled ? markedLength(screen, line) : line.textLength();

function usedRows(screen: Screen, writer: TranscriptWriter): number {
  let { rows } = screen;
  while (rows > 0 && readableLength(screen, screen.grid.line(rows - 1), writer) === 0) rows--;
  return rows;
}

/** Writes all that was left to read: each row that scrolls off, a screen before it is cleared, and the last screen. */
export class Transcript extends Screen implements Emitter {
  /** Blanks at the end of a wrapped row, which count only if more text follows. */
  private heldSpaces = 0;
  private midLine = false;

  constructor(
    private readonly writer: TranscriptWriter,
    observer?: Observer,
    private readonly lineBuffered = false,
  ) {
    super(observer);
  }

  protected override scrollingOff(line: Line): void {
    if (line.dirty) this.writeRow(line);
  }

  protected override clearing(): void {
    this.writeRows(this.usedRows());
  }

  override move(row: number, col: number): void {
    if (this.lineBuffered && row > this.row) this.writeLeftRows(row);
    super.move(row, col);
  }

  override newline(soft: boolean): void {
    super.newline(soft);
    if (this.lineBuffered && !soft) this.writeLeftRows(this.row);
  }

  override palette(index: number, rgb: number): void {
    super.palette(index, rgb);
    this.writer.recolour?.();
  }

  override buffer(alternate: boolean): void {
    // What the main screen holds so far was there to read before anything on the alternate one.
    if (alternate !== this.alternate) this.writeRows(this.usedRows());
    super.buffer(alternate);
  }

  override resize(cols: number, rows: number): void {
    if (cols < this.cols || rows < this.usedRows()) this.writeRows(this.usedRows());
    const written = Array.from({ length: Math.min(rows, this.rows) }, (_, row) => !this.grid.line(row).dirty);
    super.resize(cols, rows);
    for (const [row, isWritten] of written.entries()) this.grid.line(row).dirty = !isWritten;
  }

  flush(): void {}

  end(): void {
    // Empty lines that were typed as such belong to the text; rows that a move skipped do not.
    let rows = this.usedRows();
    while (rows < this.cursorRow && this.grid.line(rows + 1).fed) rows++;
    this.writeRows(rows);
    this.writer.end?.(this);
  }

  private usedRows(): number {
    return usedRows(this, this.writer);
  }

  /** Writes the rows above `row`, back to the last that was written. */
  private writeLeftRows(row: number): void {
    let from = Math.min(this.row, row);
    while (from > 0 && this.grid.line(from - 1).dirty) from--;
    for (; from < row; from++) this.scrollingOff(this.grid.line(from));
  }

  private writeRows(rows: number): void {
    for (let row = 0; row < rows; row++) this.scrollingOff(this.grid.line(row));
    if (this.midLine) this.endLine();
  }

  private writeRow(line: Line): void {
    const length = readableLength(this, line, this.writer);
    line.dirty = false;
    if (this.heldSpaces > (length > 0 ? 0 : MOST_HELD_SPACES)) {
      this.writer.spaces(this, this.heldSpaces);
      this.heldSpaces = 0;
    }
    if (length > 0) this.writer.cells(this, line, length);
    if (line.wrapped) {
      let written = line.length;
      while (written > length && line.glyph(written - 1) === VACANT) written--;
      this.heldSpaces += Math.max(0, written - length);
      this.midLine = true;
    } else {
      this.endLine();
    }
  }

  private endLine(): void {
    this.writer.endLine(this);
    this.heldSpaces = 0;
    this.midLine = false;
  }
}

/** Writes a screen as it stands, row by row. */
export function writeScreen(screen: Screen, writer: TranscriptWriter, rows = usedRows(screen, writer)): void {
  for (let row = 0; row < rows; row++) {
    const line = screen.grid.line(row);
    writer.cells(screen, line, readableLength(screen, line, writer));
    writer.endLine(screen);
  }
  writer.end?.(screen);
}
