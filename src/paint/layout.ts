import { isBlankGlyph, type Line, NOWHERE } from "../screen/line.js";
import type { Screen } from "../screen/screen.js";
import type { FarScreen } from "./far-screen.js";
import type { Losses } from "./losses.js";
import type { Brushes } from "./pens.js";
import type { RowPainter } from "./row-painter.js";
import { shiftRows } from "./shifts.js";

export type Fit = "wrap" | "crop";

/**
 * Lays the source's rows on the target's roll of paper, from row `origin` on. When the source scrolls, `origin`
 * moves down, and the target scrolls only when it runs out of rows.
 */
export class Layout {
  /** Where the cursor belongs, and the row after the last that shows anything, as of the last `paint`. */
  cursorY = 0;
  cursorX = 0;
  contentEnd = 0;
  private origin = 0;
  /** The row after the last that may still hold something of the source's. */
  private extent = 0;
  /** The first column shown, when cropping. */
  private leftEdge = 0;
  /** The source has scrolled, so even its blank rows need their place, or the screen would stand too low. */
  private scrolled = false;
  /** The row that last lacked its bottom-right cell. */
  private cornerless: Line | undefined;

  constructor(
    private readonly source: Screen,
    private readonly far: FarScreen,
    private readonly rowPainter: RowPainter,
    private readonly brushes: Brushes,
    private readonly losses: Losses,
    private readonly fit: Fit,
  ) {}

  /** The target's row that holds the source's first. */
  get firstRow(): number {
    return this.origin;
  }

  /** The target has been cleared. */
  restart(): void {
    this.scrolled = false;
    this.extent = this.far.top;
    this.anchorAt(this.far.top);
  }

  /** Any row may now look different, whether or not it has changed. */
  invalidate(): void {
    this.leftEdge = 0;
    this.anchorAt(this.origin);
  }

  /** Paints the top row for the last time. */
  retire(line: Line): void {
    const { far, rowPainter } = this;
    this.scrolled = true;
    if (line.fed && far.y === this.origin - 1 && this.source.cols <= far.cols) {
      far.newline();
      line.fed = false;
    }
    if (far.y === this.origin && far.x === 0 && this.source.cols <= far.cols && far.line(far.y).length === 0) {
      rowPainter.forGood = true;
      rowPainter.mayScroll = true;
      rowPainter.pass(line, this.source.cols);
      rowPainter.forGood = false;
      this.origin++;
    } else {
      this.retireByComparing(line);
    }
  }

  private retireByComparing(line: Line): void {
    const { far, rowPainter } = this;
    const height = this.heightOf(line);
    if (this.origin < far.firstReachable && this.isStale(line, this.origin)) this.anchorAt(this.freshOrigin());
    rowPainter.forGood = true;
    this.paintLine(line, this.origin, height, this.origin + height, this.origin + height);
    rowPainter.forGood = false;
    this.countCropped(line);
    this.origin += height;
  }

  /** Paints the rows around the cursor, or with `whole` all of them, even if the first then scroll away. */
  paint(whole: boolean): void {
    const { far, source, rowPainter } = this;
    this.panToCursor();
    const heights = Array.from({ length: source.rows }, (_, row) =>
      this.heightOf(source.grid.line(row), row === source.cursorRow ? source.cursorCol : 0),
    );
    const above = (row: number): number => heights.slice(0, row).reduce((sum, height) => sum + height, 0);
    const column = source.cursorCol - this.leftEdge;
    const cursorOffset = above(source.cursorRow) + Math.floor(column / far.cols);
    const contentHeight = above(this.usedRows());
    const leastHeight = this.bringIntoReach(heights, cursorOffset, whole);

    const { origin } = this;
    this.cursorY = origin + cursorOffset;
    this.cursorX = column % far.cols;
    this.contentEnd = origin + contentHeight;
    const needed = Math.max(cursorOffset + 1, contentHeight, leastHeight, this.scrolled ? above(source.rows) : 0);
    const lastInView = Math.max(far.bottom, this.cursorY, origin + far.rows - 1);
    const lastY = whole ? origin + needed - 1 : Math.min(origin + needed - 1, lastInView);

    if (!this.folds && shiftRows(source.grid, origin, far)) {
      this.anchorAt(origin);
      this.extent = far.last + 1;
    }
    rowPainter.lostTopRow = false;
    const end = this.paintLines(heights, lastY);
    if (rowPainter.lostTopRow) {
      this.anchorAt(origin);
      this.paintLines(heights, lastY);
    }
    rowPainter.mayScroll = false;
    for (let y = Math.max(end, far.firstReachable); y < this.extent && y <= far.last; y++) rowPainter.vacate(y);
    this.extent = end;
    far.reach(lastY);
  }

  /** Counts the text that the last `paint` had no room for. */
  countHidden(): void {
    for (let row = 0; row < this.source.rows; row++) {
      const line = this.source.grid.line(row);
      const length = line.textLength();
      if (line.dirty && line === this.cornerless) this.losses.add("cell", "the bottom-right one");
      else if (line.dirty && length > 0) this.losses.add("cell", `row ${row + 1} is out of view`, length);
      else this.countCropped(line);
    }
  }

  private get folds(): boolean {
    return this.source.cols > this.far.cols && this.fit === "wrap";
  }

  private anchorAt(origin: number): void {
    const { grid } = this.source;
    this.origin = origin;
    for (let row = 0; row < grid.rows; row++) grid.line(row).shownAt = NOWHERE;
  }

  /** Where to start the screen again when a row that is out of reach has changed. */
  private freshOrigin(): number {
    const { far } = this;
    if (far.canGoUp) return far.top;
    return far.x === 0 && far.line(far.y).length === 0 ? far.y : far.y + 1;
  }

  /** Starts the screen again if what must be shown is out of reach. Returns how many rows it must then take. */
  private bringIntoReach(heights: readonly number[], cursorOffset: number, whole: boolean): number {
    const { far, source } = this;
    let stale = false;
    for (let row = 0, y = this.origin; row < source.rows && y < far.firstReachable; y += heights[row++]) {
      stale ||= (whole || y >= far.top) && this.isStale(source.grid.line(row), y);
    }
    if (!stale && (whole || this.origin + cursorOffset >= far.top)) return 0;
    const skipped = whole || !far.canGoUp ? 0 : Math.max(0, cursorOffset - far.rows + 1);
    this.anchorAt(this.freshOrigin() - skipped);
    // A teletype has to scroll the old screen out.
    return far.canGoUp ? 0 : far.rows;
  }

  private panToCursor(): void {
    const { cursorCol, cols } = this.source;
    const width = this.far.cols;
    if (this.folds || (cursorCol >= this.leftEdge && cursorCol < this.leftEdge + width)) return;
    this.leftEdge = cursorCol < width ? 0 : Math.min(cols - width, cursorCol - (width >> 1));
    this.anchorAt(this.origin);
  }

  private usedRows(): number {
    const { source, far } = this;
    const isBare = ({ length, fill }: Line): boolean => {
      const { paper, attrs } = this.brushes.blank(fill);
      return length === 0 && paper === far.background.paper && attrs === 0;
    };
    let rows = source.rows;
    while (rows > 0 && isBare(source.grid.line(rows - 1))) rows--;
    return rows;
  }

  /** The number of the target's rows that a row of the source takes. */
  private heightOf(line: Line, cursorCol = 0): number {
    return this.folds ? Math.ceil(Math.max(line.textLength(), cursorCol + 1) / this.far.cols) : 1;
  }

  private isStale(line: Line, y: number): boolean {
    const { far } = this;
    if (!line.dirty && line.shownAt === y) return false;
    if (y < far.top) return true;
    for (let part = 0; part < this.heightOf(line) && y + part < far.firstReachable; part++) {
      const offset = this.leftEdge + part * far.cols;
      if (this.rowPainter.differs(line, offset, Math.min(far.cols, this.source.cols - offset), y + part)) return true;
    }
    return false;
  }

  /** Returns the row after the last that the source takes. */
  private paintLines(heights: readonly number[], lastY: number): number {
    const { far, source, folds } = this;
    let y = this.origin;
    for (const [row, height] of heights.entries()) {
      const line = source.grid.line(row);
      if (line.dirty || line.fed || line.shownAt !== y || folds) {
        this.paintLine(line, y, height, lastY, Math.max(lastY, far.last));
      }
      y += height;
    }
    return y;
  }

  /** Paints as far as row `limit`. The target has to reach row `lastY`, and must not scroll for any later one. */
  private paintLine(line: Line, y: number, height: number, lastY: number, limit: number): void {
    const { far, rowPainter } = this;
    const unchanged = !line.dirty && line.shownAt === y;
    let complete = true;
    for (let part = 0; part < height; part++) {
      const partY = y + part;
      if (partY < far.firstReachable || partY > limit) {
        complete &&= unchanged || (partY >= far.top && partY <= limit);
        continue;
      }
      // Following the source's own new lines is what keeps plain text plain.
      if (far.y === partY - 1 && partY <= lastY && (line.fed || (part > 0 && !unchanged))) far.newline();
      const offset = this.leftEdge + part * far.cols;
      far.reach(partY);
      rowPainter.mayScroll = partY < lastY || far.top < this.origin;
      rowPainter.paint(line, offset, Math.min(far.cols, this.source.cols - offset), partY);
    }
    // The last cell can be written once the row is no longer the last.
    if (rowPainter.skippedCorner) this.cornerless = line;
    line.fed = false;
    line.dirty = !complete || rowPainter.skippedCorner;
    rowPainter.skippedCorner = false;
    line.shownAt = complete ? y : NOWHERE;
    if (y + height > this.extent) this.extent = y + height;
  }

  private countCropped(line: Line): void {
    if (this.folds || this.source.cols <= this.far.cols) return;
    for (let col = 0; col < line.length; col++) {
      const shown = col >= this.leftEdge && col < this.leftEdge + this.far.cols;
      if (!shown && !isBlankGlyph(line.glyph(col))) this.losses.add("cell", "cropped by --fit crop");
    }
  }
}
