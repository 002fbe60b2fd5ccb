import { VACANT } from "../screen/glyphs.js";
import type { Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import { type LineWriter, readableEnd } from "./line-writer.js";

/** More blanks than this are written even if they turn out to be trailing, so that memory stays bounded. */
const MOST_HELD_SPACES = 1 << 16;

/** Puts pieces of rows together into lines, and leaves out the blanks at the end of each line. */
export class LineBuilder {
  /** The last piece goes on in another. */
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
