import type { Columns } from "../screen/columns.js";
import { VACANT } from "../screen/glyphs.js";
import type { Area, ScreenListener } from "../screen/listener.js";
import type { Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import { LostText } from "./lost-text.js";

/** A longer line is passed on in parts, so that memory stays bounded. */
const LONGEST_LINE = 64 * 1024;

/** The text that a screen has shown, for searching. Unlike a transcript, it can be read at any moment. */
export class ShownText implements ScreenListener {
  /** Lines that have left the screen, or were overwritten. Their reader may drop them. */
  past = "";
  /** The start of a wrapped line that goes on at the top of the screen, a region or a window. */
  private start = "";
  private startRow = 0;
  private readonly lost: LostText;

  constructor(private readonly screen: Screen) {
    this.lost = new LostText(screen, { styled: false }, (index, cells) => {
      this.past += this.lineThrough(index, cells);
    });
    screen.listen(this);
  }

  /** What is on the screen, after any row that is being overwritten just now. */
  present(): string {
    const { covered } = this.lost;
    return (covered ? this.lineThrough(covered.index, covered.cells) : "") + this.screenText();
  }

  /** From now on, only what is drawn anew counts. This blanks the screen, which must be no one else's. */
  forget(): void {
    this.lost.endStroke();
    for (let index = 0; index < this.screen.rows; index++) this.screen.rowAt(index).reset(this.screen.fill);
    this.past = "";
    this.start = "";
  }

  feeding(area: Area, count: number): void {
    if (this.start !== "" && this.startRow !== area.top) this.endLine();
    this.startRow = area.top;
    for (let index = area.top; index < area.top + count; index++) {
      const row = this.screen.rowAt(index);
      const wrapEnd = this.screen.isFullWidth(area) ? row.wrapEnd() : row.windowWrapEnd(area);
      this.start += this.textOf(row, area);
      if (wrapEnd === 0 || this.start.length > LONGEST_LINE) this.endLine();
    }
  }

  clearing(): void {
    this.past += `${this.screenText()}\n`;
    this.start = "";
  }

  switching(): void {
    this.clearing();
  }

  resizing(): void {
    this.clearing();
  }

  private endLine(): void {
    this.past += `${this.start}\n`;
    this.start = "";
  }

  /** The line that passes through a row, with `cells` in that row's place. */
  private lineThrough(index: number, cells: Row): string {
    const { screen } = this;
    let first = index;
    while (first > 0 && screen.rowAt(first - 1).wrapEnd() > 0) first--;
    let text = "";
    for (let at = first; at < screen.rows; at++) {
      text += this.textOf(at === index ? cells : screen.rowAt(at), screen.whole);
      if (!screen.rowAt(at).wrapped) break;
    }
    return `${text}\n`;
  }

  private screenText(): string {
    const { screen } = this;
    let rows = screen.rows;
    while (rows > screen.cursorRow + 1 && screen.rowAt(rows - 1).textEnd() === 0) rows--;
    let text = "";
    for (let index = 0; index < rows; index++) {
      const row = screen.rowAt(index);
      if (index === this.startRow) text += this.start;
      // A prompt may end in a blank that the cursor has only passed over.
      text += this.textOf(row, screen.whole, index === screen.row ? screen.col : 0);
      if (row.wrapEnd() === 0 && index + 1 < rows) text += "\n";
    }
    return text;
  }

  private textOf(row: Row, { left, right }: Columns, least = 0): string {
    let end = Math.min(right, Math.max(row.length, least));
    while (end > Math.max(left, least) && row.glyph(end - 1) === VACANT) end--;
    let text = "";
    for (let col = left; col < end; col++) text += this.screen.clusters.text(row.glyph(col));
    return text;
  }
}
