import { VACANT } from "../screen/glyphs.js";
import type { Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import type { HiddenText } from "./hidden-text.js";
import { markedEnd } from "./seen.js";

/** Gives lines of text their form. A line arrives in pieces, one for each row that it was wrapped over. */
export interface LineWriter {
  /** Whether a blank counts as something to read when it is coloured or underlined. */
  readonly styled: boolean;
  /** Whether a blank counts when the stream has given it a shape, or when only its flashing sets it apart. */
  readonly seesPixels?: boolean;
  /** Whether it draws a picture, whose rows are joined only if that is asked for. It is known once the screen has started. */
  readonly isPicture?: boolean;
  /** Each row passes through this first. Without it, the writer is exact, and gets hidden text as it is. */
  readonly hidden?: HiddenText;
  /** The cells of a row from `from` to just before `to`. */
  cells(screen: Screen, row: Row, from: number, to: number): void;
  /** Plain spaces that turned out not to be trailing ones. */
  spaces(screen: Screen, count: number): void;
  endLine(screen: Screen): void;
  /** `copy` will be given in place of `row`, later or with some cells left out. */
  copied?(row: Row, copy: Row): void;
  /** A palette entry has changed. */
  recolour?(): void;
  end?(screen: Screen): void;
}

/** Stands in for a writer that reads only glyphs. */
export const TEXT_ONLY = { styled: false };

/** The column after the last before `limit` that gives this writer something to read. */
export function readableEnd(
  screen: Screen,
  row: Row,
  writer: Pick<LineWriter, "styled" | "seesPixels">,
  limit = screen.cols,
): number {
  const end = writer.styled ? markedEnd(screen, row, limit, writer.seesPixels) : row.textEnd(limit);
  if (writer.seesPixels && row.hasOwnGlyphs && screen.ownGlyphs.hasDrawnShapes)
    for (let col = limit; col > end; col--) if (screen.ownGlyphs.shapeIn(row.own(col - 1))) return col;
  return end;
}

/** The number of rows down to the last with something to read. */
export function usedRows(screen: Screen, writer: Pick<LineWriter, "styled">): number {
  let { rows } = screen;
  while (rows > 0 && readableEnd(screen, screen.rowAt(rows - 1), writer) === 0) rows--;
  return rows;
}

/** As `usedRows`, with the empty lines after them that were typed as such. Rows that a move skipped do not count. */
export function rowsWithLines(screen: Screen, writer: LineWriter): number {
  let rows = usedRows(screen, writer);
  while (rows < screen.cursorRow && screen.rowAt(rows + 1).newlines > 0) rows++;
  return rows;
}

/** Writes a screen as it stands, row by row. */
export function writeScreen(screen: Screen, writer: LineWriter, rows = usedRows(screen, writer)): void {
  for (let index = 0; index < rows; index++) {
    const row = writer.hidden?.shown(screen.rowAt(index)) ?? screen.rowAt(index);
    writer.cells(screen, row, 0, readableEnd(screen, row, writer));
    writer.endLine(screen);
  }
  writer.end?.(screen);
}

/** More blanks than this are written even if they turn out to be trailing, so that memory stays bounded. */
const MOST_HELD_SPACES = 1 << 16;

/** Puts pieces of rows together into lines, and leaves out the blanks at the end of each line. */
export class LineBuilder {
  /** A line has been started, and its next piece is still to come. */
  private isOpen = false;
  /** Blanks that count only if more text follows. */
  private heldSpaces = 0;

  constructor(
    private readonly screen: Screen,
    private readonly writer: LineWriter,
  ) {}

  /** Adds a row's cells from `from` to just before `right`. Only the first piece of a line keeps its column. */
  add(row: Row, from: number, right: number, goesOn: boolean): void {
    const { screen, writer } = this;
    const left = this.isOpen ? Math.max(from, screen.leftMargin) : from;
    const end = Math.max(left, readableEnd(screen, row, writer, right));
    if (!this.isOpen) this.heldSpaces = left;
    if (this.heldSpaces > (end > left ? 0 : MOST_HELD_SPACES)) {
      writer.spaces(screen, this.heldSpaces);
      this.heldSpaces = 0;
    }
    if (end > left) writer.cells(screen, row, left, end);
    this.isOpen = goesOn;
    if (goesOn) this.holdSpaces(row, end, right);
    else writer.endLine(screen);
  }

  /** Ends the line that is open, if one is. */
  end(): void {
    if (this.isOpen) this.writer.endLine(this.screen);
    this.isOpen = false;
  }

  private holdSpaces(row: Row, from: number, right: number): void {
    let end = Math.min(row.length, right);
    while (end > from && row.glyph(end - 1) === VACANT) end--;
    this.heldSpaces += Math.max(0, end - from);
  }
}
