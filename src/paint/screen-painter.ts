import { DEFAULT_COLOUR } from "../ir/pen.js";
import type { Size } from "../ir/sink.js";
import { isBlankGlyph } from "../screen/glyphs.js";
import { type Row, RowRecords } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import { isPictureFrom, joinsAt } from "../views/joining.js";
import type { Losses } from "./losses.js";
import type { PenMapper } from "./pen-mapper.js";
import { moveRows, type ShownRow } from "./row-moves.js";
import type { RowPainting } from "./row-painter.js";
import type { TargetWriter } from "./target-writer.js";
import {
  type Fit,
  foldRow,
  type Layout,
  layoutOf,
  type Placement,
  panToCursor,
  placeRows,
  type Slice,
  sliceFrom,
} from "./viewport.js";

/** How a row of the source was last painted. */
interface Painted {
  readonly revision: number;
  readonly edits: number;
  readonly length: number;
  readonly newlines: number;
  /** Its first row on the target and how many it took, which hold for as long as `epoch` is the painter's. */
  readonly y: number;
  readonly height: number;
  readonly epoch: number;
  readonly shown: "whole" | "all but the corner" | "out of view";
}

/** At a pause or the end, the rows around the cursor are painted; or else all, even if the first then scroll away. */
export type Occasion = "pause" | "end" | "end, whole";

/**
 * A wrapped line of text is written as one line: `always`, or only when its rows are `finished` and cannot change. The
 * target then wraps it where it likes, so those rows cannot be reached again.
 */
export type Joining = "always" | "finished";

/**
 * Keeps the source's rows on the target's, from row `origin` on. When the source scrolls, `origin` moves
 * down, and the target scrolls only when it runs out of rows.
 */
export class ScreenPainter {
  private origin = 0;
  /** The row after the last that may still hold something of the source's. */
  #extent = 0;
  /** The first column shown, when cropping or past a margin. */
  #left = 0;
  #scrolled = false;
  #hasOthers = false;
  private epoch = 0;
  readonly #painted = new RowRecords<Painted>();
  private unfolded: Layout | undefined = undefined;
  /** Wrapped rows are joined in what is being painted now. */
  #isJoining = false;
  /** The target's column from which the top row goes on with the one that has last left the screen, or 0. */
  private topJoinX = 0;
  /** How many rows of the source's top margin have no place on a shorter target just now. */
  #unseen = 0;
  /** Lines have scrolled under the top margin, so the margin has been painted above them and has left the screen. */
  #marginHasLeft = false;

  constructor(
    private readonly source: Screen,
    private readonly writer: TargetWriter,
    private readonly rowPainter: RowPainting,
    private readonly pens: PenMapper,
    private readonly losses: Losses,
    private readonly fit: Fit,
    /** The rows below a picture keep the target's own paper. */
    private readonly endsAtPicture = false,
    private readonly joins?: Joining,
  ) {}

  /**
   * The rows at the top that were painted as they now are above the target's row `y`, and that a window of this size
   * neither cuts nor has room for. `end` is the target's row after them.
   */
  shownAbove(y: number, window: Size): { count: number; end: number } {
    const { source } = this;
    let [count, end] = [0, this.origin];
    for (; count <= source.cursorRow - window.rows; count++) {
      const row = source.rowAt(count);
      const { length } = this.#slicesOf(row, 0);
      const widest = Math.min(row.textEnd(), this.writer.screen.cols);
      if (end + length > y || widest > window.cols || !this.#isUpToDate(row, end, length)) break;
      end += length;
    }
    return { count, end };
  }

  /** For a new target, whose scrollback has the source's first `count` rows already. */
  startBelow(count: number): void {
    for (let index = count - 1; index >= 0; index--) {
      const row = this.source.rowAt(index);
      const { length } = this.#slicesOf(row, 0);
      this.origin -= length;
      this.#notePainted(row, this.origin, length, this.epoch, "whole");
    }
  }

  /** How many of the source's rows, from the top, the next paint will reach. */
  rowsInView(): number {
    const layout = this.#layOut();
    const { origin, lastY } = this.#place(layout, "pause");
    return layout.offsets.findLastIndex((offset) => origin + offset <= lastY + 1);
  }

  /** Paints rows above the screen, as if they had scrolled off it. */
  paintCopy(rows: readonly Row[]): void {
    for (const row of rows) this.#paintAbove(row, 0);
    // The window may change again before the next paint, and that erases the cursor's row.
    this.writer.moveTo(this.origin, 0);
    this.#scrolled = true;
    this.epoch++;
  }

  /** A target that cannot be cleared is to be rid of what it showed before the stream began. */
  scrollOthersOut(): void {
    const { writer } = this;
    // A teletype scrolls the old screen out as it draws the new one. Any other must first reach its last row.
    for (let count = writer.canGoUp ? 2 * writer.screen.rows : 1; count > 0; count--) writer.newline();
    this.#startAt(this.#restartRow());
    this.#hasOthers = !writer.canGoUp;
  }

  /** The target has been cleared. */
  restart(): void {
    this.#scrolled = this.#marginHasLeft = false;
    this.#extent = this.writer.screen.top;
    this.#startAt(this.#extent);
  }

  /** Has that row painted again even if it has not changed. With no row, it applies to all. */
  invalidate(row?: Row): void {
    const painted = row && this.#painted.get(row);
    if (painted) this.#painted.set(row, { ...painted, revision: -1, edits: -1 });
    if (row) return;
    this.#left = this.#margin;
    this.epoch++;
  }

  /** Paints a row for the last time, as it leaves the screen. With `isUnderMargin`, the top margin stays. */
  paintLeaving(index: number, isUnderMargin: boolean): void {
    const { writer, source, topJoinX } = this;
    if (isUnderMargin && this.#spareRows > 0) this.#letMarginLeave();
    const row = source.rowAt(index);
    this.#scrolled = true;
    this.#isJoining = this.joins !== undefined;
    this.topJoinX = row.wrapped ? this.#joinAfter(index) : 0;
    if (source.cols <= writer.screen.cols && this.#left === 0 && !writer.device.fixedTop) {
      if (writer.cursorY === this.origin - 1 && this.#hasNewNewline(row)) writer.goOnFrom(topJoinX);
      if (writer.isAtEmptyRow(this.origin)) {
        writer.keepRowsFrom(++this.origin);
        this.rowPainter.paintForLastTime(row, source.cols);
        return;
      }
    }
    this.#paintAbove(row, topJoinX);
    this.#countMisfit(row);
  }

  paint(occasion: Occasion): Placement {
    const { writer } = this;
    this.#pan();
    this.#placeMargin(occasion === "end, whole");
    const layout = this.#layOut();
    if (this.joins) this.#restartAtChangedLine(layout, occasion === "end, whole");
    const placement = this.#makeRoom(layout, occasion);
    this.#isJoining =
      !this.source.alternate && (occasion === "pause" ? this.joins === "always" : this.joins !== undefined);
    this.#hasOthers = false;
    const settled = this.#settledRows(layout);
    const hasMoved = !this.#folds && this.#moveShownRows(settled);
    if (this.#paintRows(layout, hasMoved ? 0 : settled, placement.lastY) === "top row lost") {
      this.epoch++;
      this.#paintRows(layout, 0, placement.lastY);
    }
    const end = this.origin + layout.offsets[this.source.rows];
    for (let y = Math.max(end, writer.firstReachable); y < this.#extent && y <= writer.screen.last; y++)
      this.rowPainter.vacate(y);
    this.#extent = end;
    writer.reach(placement.lastY);
    return placement;
  }

  /** Counts the text that the last `paint` had no room for. */
  countHidden(): void {
    for (let index = 0; index < this.source.rows; index++) {
      const row = this.source.rowAt(index);
      const shown = index < this.#unseen && !this.#hasLeft(row) ? "out of view" : this.#painted.get(row)?.shown;
      if (shown === "all but the corner") this.losses.add("cell", "the bottom-right one");
      if (shown !== "out of view") this.#countMisfit(row);
      else if (row.textEnd() > 0) this.losses.add("cell", `row ${index + 1} is out of view`, row.textEnd());
    }
  }

  /** The source's top margin, if the target is shorter than the source. */
  get #spareRows(): number {
    const { rows, setup } = this.source;
    return rows > this.writer.screen.rows ? (setup.topMargin ?? 0) : 0;
  }

  get #fitsWithoutMargin(): boolean {
    return this.source.rows - this.#spareRows <= this.writer.screen.rows;
  }

  #hasLeft(row: Row): boolean {
    const painted = this.#painted.get(row);
    return this.#marginHasLeft && painted?.revision === row.revision && painted.shown !== "out of view";
  }

  /** If the screen fits only without its top margin, the margin is left out while it is blank or its room is needed. */
  #placeMargin(whole: boolean): void {
    const { source } = this;
    const spare = this.#spareRows;
    if (spare > 0 && whole && this.#marginHasLeft) this.#letMarginLeave();
    let isLeftOut = this.#marginHasLeft;
    if (spare > 0 && !whole && this.#fitsWithoutMargin)
      isLeftOut ||=
        source.rowAt(spare - 1).textEnd() === 0 ||
        Math.max(this.#usedRows(), source.cursorRow + 1) > this.writer.screen.rows;
    const unseen = isLeftOut ? spare : 0;
    if (unseen !== this.#unseen) this.unfolded = undefined;
    // Other rows now take the place of the margin's.
    for (let index = this.#unseen; index < unseen && !this.#marginHasLeft; index++)
      this.#notePainted(source.rowAt(index), 0, 0, this.epoch, "out of view");
    this.#unseen = unseen;
  }

  /** A short target has no room to keep the top margin, so a changed margin is painted above the lines that leave. */
  #letMarginLeave(): void {
    for (let index = 0; index < this.#spareRows; index++) {
      const row = this.source.rowAt(index);
      const hasPlace = !this.#marginHasLeft && !this.#fitsWithoutMargin;
      if (hasPlace || (row.textEnd() > 0 && !this.#hasLeft(row))) this.#paintAbove(row, 0);
    }
    this.#marginHasLeft = true;
  }

  /** Places the screen, and prepares a target that does not scroll as a whole. */
  #makeRoom(layout: Layout, occasion: Occasion): Placement {
    const { writer } = this;
    const { screen, device } = writer;
    let placement = this.#place(layout, occasion);
    if (device.cannotScroll && placement.lastY > screen.bottom) {
      writer.reach(screen.bottom + 1);
      placement = this.#place(layout, occasion, true);
    }
    if (placement.restarted) this.#startAt(placement.origin);
    const dependent = this.rowPainter.dependentRows?.() ?? [];
    // A fixed row, or one that depends on its neighbours, must be painted where it will stay.
    if (device.fixedTop || dependent.length > 0) writer.reach(placement.lastY);
    for (const row of dependent) this.invalidate(row);
    const top = device.fixedTop ? layout.offsets.findLastIndex((offset) => this.origin + offset <= screen.top) : -1;
    if (top >= 0) this.invalidate(this.source.rowAt(top));
    return placement;
  }

  #paintAbove(row: Row, joinX: number): void {
    const slices = this.#slicesOf(row, 0);
    if (this.#isOutOfReach(row, slices, this.origin, true)) this.#startAt(this.#restartRow());
    const end = this.origin + slices.length;
    // A row can only scroll off from below a fixed one.
    const lower = this.writer.device.fixedTop && this.#shownAt(row) !== this.origin ? 1 : 0;
    this.#paintRow(row, slices, this.origin + lower, end + lower, end + lower, joinX);
    this.origin = end;
    this.writer.keepRowsFrom(end);
  }

  /** The target's column in which that row ends, if the next is to go on from there, and otherwise 0. */
  #joinAfter(index: number): number {
    const { source } = this;
    if (!this.#isJoining) return 0;
    if (index < 0) return this.topJoinX;
    const row = source.rowAt(index);
    const end = row.wrapEnd();
    const next = index + 1 < source.rows ? source.rowAt(index + 1) : undefined;
    // Words on a coloured paper are text, though blanks there may be a bar.
    const rule = { ignoresPaper: row.textEnd() >= end - 1 };
    if (end === 0 || !joinsAt(source, rule, row, end, next, source.whole)) return 0;
    if (this.#folds) return end - (this.#slicesOf(row, 0).at(-1)?.start ?? 0);
    return source.cols <= this.writer.screen.cols ? end : 0;
  }

  /** The columns of the source's margin that lie in the target's own, if the rest of a row then fits. */
  get #margin(): number {
    const { source, writer } = this;
    const shared = Math.min(source.leftMargin, writer.device.leftMargin ?? 0, source.cols - 1);
    return source.cols - shared <= writer.screen.cols ? shared : 0;
  }

  get #folds(): boolean {
    return this.source.cols - this.#margin > this.writer.screen.cols && this.fit === "wrap";
  }

  #slicesOf(row: Row, cursorCol: number): Slice[] {
    const [sourceCols, targetCols] = [this.source.cols, this.writer.screen.cols];
    return this.#folds
      ? foldRow(row, cursorCol, sourceCols, targetCols)
      : [sliceFrom(this.#left, sourceCols, targetCols)];
  }

  #layOut(): Layout {
    const { source, unfolded } = this;
    const { start, width } = sliceFrom(this.#left, source.cols, this.writer.screen.cols);
    const known = !this.#folds && unfolded?.slices.length === source.rows ? unfolded.slices.at(-1)?.[0] : undefined;
    if (unfolded && known?.start === start && known.width === width) return unfolded;
    const layout = layoutOf(
      Array.from({ length: source.rows }, (_, index) =>
        index < this.#unseen
          ? []
          : this.#slicesOf(source.rowAt(index), index === this.#cursorRow ? source.cursorCol : 0),
      ),
    );
    if (!this.#folds) this.unfolded = layout;
    return layout;
  }

  get #cursorRow(): number {
    return Math.max(this.source.cursorRow, this.#unseen);
  }

  /** How many rows from the top need nothing. In a log that is all but the last. */
  #settledRows({ slices, offsets }: Layout): number {
    const { source, origin } = this;
    for (let index = this.#unseen; index < source.rows && !this.endsAtPicture; index++)
      if (!this.#isSettled(source.rowAt(index), origin + offsets[index], slices[index].length)) return index;
    return this.endsAtPicture ? 0 : source.rows;
  }

  #pan(): void {
    const { cursorCol, cols } = this.source;
    const left = this.#folds ? 0 : this.#margin || panToCursor(this.#left, cursorCol, cols, this.writer.screen.cols);
    if (left !== this.#left) this.epoch++;
    this.#left = left;
  }

  #place({ slices, offsets }: Layout, occasion: Occasion, mustRestart = this.#hasOthers): Placement {
    const { source, writer, origin } = this;
    const whole = occasion === "end, whole";
    const cursorCol = Math.max(source.cursorCol, this.#margin);
    const cursorRow = this.#cursorRow;
    const part = slices[cursorRow].findLastIndex(({ start }) => start <= cursorCol);
    const shape = {
      origin,
      height: offsets[source.rows],
      contentHeight: offsets[this.#usedRows()],
      cursorOffset: offsets[cursorRow] + part,
      cursorX: cursorCol - slices[cursorRow][part].start,
      scrolled: this.#scrolled,
      outOfReach:
        mustRestart ||
        ((origin < writer.firstReachable || writer.isInJoinedRow) &&
          slices.some((own, at) => this.#isOutOfReach(source.rowAt(at), own, origin + offsets[at], whole))),
      cursorCanWait: occasion === "pause" && this.#mayBeEndingLine(slices[cursorRow], origin + offsets[cursorRow]),
    };
    const { top, rows } = writer.screen;
    return placeRows(shape, { top, rows, canGoUp: writer.canGoUp, restartRow: this.#restartRow() }, whole);
  }

  /**
   * Whether the cursor has gone back to the start of a folded row that has only just scrolled out of view. That is how
   * a pause between CR and LF looks, and showing the row again would show it twice.
   */
  #mayBeEndingLine(slices: readonly Slice[], y: number): boolean {
    const { source } = this;
    if (!this.#folds || source.col > 0 || y + slices.length < this.writer.screen.top) return false;
    return !this.#isOutOfReach(source.rowAt(source.cursorRow), slices, y, true);
  }

  #usedRows(): number {
    const isBare = ({ length, fill }: Row): boolean => {
      if (this.endsAtPicture && fill === DEFAULT_COLOUR) return length === 0;
      const { paper, attrs } = this.pens.forVacant(fill);
      return length === 0 && paper === this.writer.background.paper && attrs === 0;
    };
    let rows = this.source.rows;
    while (rows > 0 && isBare(this.source.rowAt(rows - 1))) rows--;
    return rows;
  }

  #startAt(origin: number): void {
    this.origin = origin;
    this.topJoinX = 0;
    this.epoch++;
    this.writer.keepRowsFrom(origin);
  }

  #restartRow(): number {
    const { writer } = this;
    if (writer.canGoUp && writer.canReach(writer.screen.top, 0)) return writer.screen.top;
    const last = writer.canGoUp ? writer.screen.last : writer.cursorY;
    return writer.isAtEmptyRow(last) && !writer.isInJoinedRow ? last : last + 1;
  }

  /** The target's row on which all of this one was shown, though it may have changed since. */
  #shownAt(row: Row): number | undefined {
    const painted = this.#painted.get(row);
    return painted?.epoch === this.epoch && painted.shown !== "out of view" ? painted.y : undefined;
  }

  #isUpToDate(row: Row, y: number, height: number): boolean {
    return this.#shownWhole(row, y, height)?.revision === row.revision;
  }

  #isSettled(row: Row, y: number, height: number): boolean {
    const painted = this.#shownWhole(row, y, height);
    return painted !== undefined && painted.revision === row.revision && painted.newlines === row.newlines;
  }

  /** How the row was last painted, if all of it then went on those rows of the target. */
  #shownWhole(row: Row, y: number, height: number): Painted | undefined {
    const painted = this.#painted.get(row);
    if (painted === undefined || painted.epoch !== this.epoch) return undefined;
    return painted.y === y && painted.height === height && painted.shown === "whole" ? painted : undefined;
  }

  #notePainted(row: Row, y: number, height: number, epoch: number, shown: Painted["shown"]): void {
    const { revision, edits, length, newlines } = row;
    this.#painted.set(row, { revision, edits, length, newlines, y, height, epoch, shown });
  }

  #hasNewNewline(row: Row): boolean {
    return row.newlines !== (this.#painted.get(row)?.newlines ?? 0);
  }

  /** Whether a slice has changed above the first reachable row. Those that have scrolled off count only with `whole`. */
  #isOutOfReach(row: Row, slices: readonly Slice[], y: number, whole: boolean): boolean {
    const { writer, rowPainter } = this;
    const { firstReachable, screen, isInJoinedRow, cursorY } = writer;
    if ((y >= firstReachable && !isInJoinedRow) || this.#isUpToDate(row, y, slices.length)) return false;
    return slices.some((slice, part) => {
      const at = y + part;
      if (isInJoinedRow && at === cursorY) return !rowPainter.onlyAdds(row, slice, at, writer.cursorX);
      return at < firstReachable && (whole || at >= screen.top) && !rowPainter.shows(row, slice, at);
    });
  }

  /** If a line that was sent whole, or one above it, has changed, the screen goes on below from that line, in rows. */
  #restartAtChangedLine({ slices, offsets }: Layout, whole: boolean): void {
    const { source, writer, origin } = this;
    if (writer.canReach(Math.max(origin, writer.screen.top), 0) && !writer.isInJoinedRow) return;
    let first = slices.findIndex((own, at) => this.#isOutOfReach(source.rowAt(at), own, origin + offsets[at], whole));
    if (first < 0) return;
    while (first > 0 && source.rowAt(first - 1).wrapped) first--;
    const y = this.#restartRow();
    writer.leaveRowsAbove(y);
    this.#startAt(y - offsets[first]);
    for (let at = 0; at < first; at++)
      this.#notePainted(source.rowAt(at), this.origin + offsets[at], slices[at].length, this.epoch, "whole");
  }

  /** Returns whether anything moved. */
  #moveShownRows(from: number): boolean {
    const { source, writer } = this;
    const rows: ShownRow[] = [];
    for (let index = from; index < source.rows; index++) {
      const row = source.rowAt(index);
      const [y, place] = [this.#shownAt(row), index - this.#unseen];
      if (y !== undefined && y !== this.origin + place) rows.push({ index: place, y, worth: row.length });
    }
    if (rows.length === 0 || !moveRows(rows, this.origin, writer)) return false;
    this.epoch++;
    this.#extent = writer.screen.last + 1;
    return true;
  }

  #paintRows({ slices, offsets }: Layout, from: number, lastY: number): "drawn" | "top row lost" {
    let lostTopRow = false;
    const firstBare = this.endsAtPicture ? this.#usedRows() : slices.length;
    for (let index = Math.max(from, this.#unseen); index < slices.length; index++) {
      const own = slices[index];
      const y = this.origin + offsets[index];
      const row = this.source.rowAt(index);
      if (index >= firstBare) this.#leaveBare(row, y, lastY);
      else if (!this.#isSettled(row, y, own.length)) {
        const limit = Math.max(lastY, this.writer.screen.last);
        lostTopRow = this.#paintRow(row, own, y, lastY, limit, this.#joinAfter(index - 1)) || lostTopRow;
      }
    }
    return lostTopRow ? "top row lost" : "drawn";
  }

  #leaveBare(row: Row, y: number, lastY: number): void {
    const { writer, epoch } = this;
    if (writer.cursorY === y - 1 && y <= lastY && this.#hasNewNewline(row)) writer.newline();
    if (y >= writer.firstReachable && y <= writer.screen.last) this.rowPainter.vacate(y);
    this.#notePainted(row, y, 1, epoch, "out of view");
  }

  /**
   * Paints a row's slices from row `y` on, as far as row `limit`. The target has to reach row `lastY`, and must not
   * scroll for any later one. See `joinAfter` for `joinX`. Returns whether the target's top row was given up for its bottom-right cell.
   */
  #paintRow(row: Row, slices: readonly Slice[], y: number, lastY: number, limit: number, joinX: number): boolean {
    const { writer, rowPainter, epoch } = this;
    const before = this.#shownWhole(row, y, slices.length);
    const upToDate = before?.revision === row.revision;
    const unchanged = before?.edits === row.edits ? before.length : 0;
    const afterNewline = this.#hasNewNewline(row);
    let shown: Painted["shown"] = "whole";
    let lostTopRow = false;
    for (let part = 0; part < slices.length; part++) {
      const slice = slices[part];
      const at = y + part;
      if (at < writer.firstReachable || at > limit) {
        if (!upToDate && (at > limit || !rowPainter.shows(row, slice, at))) shown = "out of view";
        continue;
      }
      // Following the source's own new lines is what keeps plain text plain.
      if (writer.cursorY === at - 1 && at <= lastY && (afterNewline || (part > 0 && !upToDate))) {
        const isInLine = this.#isJoining && (writer.isInJoinedRow || row.wrapped);
        writer.goOnFrom(part === 0 ? joinX : isInLine ? slice.start - slices[part - 1].start : 0);
      }
      writer.reach(at);
      const corner = rowPainter.paint(row, slice, at, at < lastY || writer.screen.top < this.origin, unchanged);
      if (corner === "left out" && shown === "whole") shown = "all but the corner";
      lostTopRow ||= corner === "top row lost";
    }
    this.#notePainted(row, y, slices.length, epoch, shown);
    this.#extent = Math.max(this.#extent, y + slices.length);
    return lostTopRow;
  }

  #countMisfit(row: Row): void {
    const { cols } = this.writer.screen;
    if (this.#folds && isPictureFrom(this.source, row, cols))
      this.losses.add("fold", `${row.textEnd()} columns on a screen of ${cols}; --fit crop keeps its shape`);
    if (this.#folds || (this.source.cols <= cols && this.#left === 0)) return;
    for (let col = 0; col < row.length; col++) {
      const shown = col >= this.#left && col < this.#left + cols;
      if (!shown && !isBlankGlyph(row.glyph(col))) this.losses.add("cell", "cropped by --fit crop");
    }
  }
}
