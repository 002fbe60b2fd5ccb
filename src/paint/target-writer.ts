import { Attr } from "../ir/pen.js";
import { type Size, WIDEST_PICTURE } from "../ir/sink.js";
import { isBlankGlyph, SPACE, VACANT } from "../screen/glyphs.js";
import type { Links } from "../screen/links.js";
import type { Row } from "../screen/row.js";
import { isAsciiGlyph, viewOf } from "../util/ascii.js";
import { type Output, PreparedBytes } from "../util/output.js";
import { costOf, type Device, type EncodedGlyph, type Pen, usableSize } from "./device.js";
import type { GlyphEncoder } from "./glyph-encoder.js";
import { LastCellsOfRow, PlainLastCells } from "./last-cells.js";
import type { Losses } from "./losses.js";
import { PenState } from "./pen-state.js";
import { Router, UNKNOWN } from "./router.js";
import { planScroll, type ScrollStep } from "./row-moves.js";
import { NOT_BLANK, type TargetPen } from "./target-pen.js";
import { TargetScreen } from "./target-screen.js";
import { type WantedRow, wantedGlyph, wantedPen } from "./wanted-row.js";

/** No glyph below this is wide, or a block. */
const FIRST_WIDE_GLYPH = 0x1100;
const SPACES = viewOf(new Uint8Array(WIDEST_PICTURE).fill(SPACE));

/** The cost of writing the bottom-right cell without a scroll: none, losing the top row, or leaving the cell out. */
export type CornerResult = "drawn" | "top row lost" | "left out";

/** Writes every byte that goes to the target. Only this class knows the target's cursor, pen and last-column rule. */
export class TargetWriter {
  readonly screen: TargetScreen;
  readonly freshPen: TargetPen;
  /** False for a teletype. */
  readonly canGoUp: boolean;
  /** The pen whose paper new rows should have. */
  #backgroundPen: TargetPen;
  /** The cursor. `x` is `screen.cols` after a glyph in the last column that has not wrapped. Each may be `UNKNOWN`. */
  private y: number;
  #x = 0;
  readonly #pen: PenState;
  #cursorVisible: boolean;
  /** A wrap or scroll is counted here, but the machine will only do it with the next glyph. */
  #waiting = false;
  /** The cursor has just wrapped, on a machine where a `newline` is then not safe. */
  #justWrapped = false;
  /** Nothing has been drawn or moved since the last clear. */
  #untouched = true;
  /** The screen has been cleared. Until then it is only assumed to have been blank. */
  #wasCleared = false;
  /** The last row that was sent as the rest of the row above. No one knows in which column or row the target has it. */
  #joinedY = Number.NEGATIVE_INFINITY;
  readonly #router: Router;
  readonly #newlineBytes: PreparedBytes;
  readonly #plainLastCells: PlainLastCells | undefined;
  /** The device needs its pen or its shift state reset before a control. */
  readonly #resetsBeforeControls: boolean;

  constructor(
    readonly device: Device,
    size: Size,
    private readonly out: Output,
    private readonly encoder: GlyphEncoder,
    losses: Losses,
    private readonly links: Links,
  ) {
    this.y = device.fixedTop ? 1 : 0;
    this.#cursorVisible = !device.hidesCursor;
    this.canGoUp = (device.up ?? device.moveTo ?? device.home) !== undefined;
    this.#resetsBeforeControls = device.shiftIsFragile === true || device.movesOnlyPlain === true;
    this.#newlineBytes = new PreparedBytes(device.newline);
    this.#plainLastCells = device.lastColumn && new PlainLastCells(device.lastColumn);
    this.#pen = new PenState(device, encoder, losses, links);
    this.freshPen = this.#pen.fresh;
    this.#backgroundPen = this.freshPen;
    const usable = usableSize(device, size);
    this.screen = new TargetScreen(usable, device.sharesScreen ? 1 : usable.rows, this.freshPen.paper);
    this.#router = new Router(device, (row, from, to, most) =>
      this.#pen.reprint(this.screen.rowAt(this.screen.top + row), from, to, most),
    );
  }

  get background(): TargetPen {
    return this.#backgroundPen;
  }

  get cursorY(): number {
    return this.y;
  }

  get cursorX(): number {
    return this.#x;
  }

  get firstReachable(): number {
    if (!this.canGoUp) return this.y;
    return Math.max(this.screen.top, this.isInJoinedRow ? this.y : this.#joinedY + 1);
  }

  /** The cursor's row was sent as the rest of the row above, so text can only be added at its end. */
  get isInJoinedRow(): boolean {
    return this.y === this.#joinedY;
  }

  /** Whether the cursor can be sent there, as far as joined rows go. */
  canReach(y: number, x: number): boolean {
    return y > this.#joinedY || (y === this.y && x >= this.#x);
  }

  /** The cursor stands at the start of row `y`, on which nothing has been drawn. */
  isAtEmptyRow(y: number): boolean {
    return this.y === y && this.#x === 0 && this.screen.rowAt(y).length === 0;
  }

  /** The rows above `y` may be forgotten once they have scrolled off. */
  keepRowsFrom(y: number): void {
    this.screen.keepFrom(y);
  }

  /** Tells the source's table which links the target still shows. */
  keepLinks(): void {
    this.links.keep(this.#pen.link);
    this.screen.keepLinks(this.links);
  }

  // The pen, and the controls that draw nothing.

  /** Sends a control that neither moves the cursor nor changes the pen. */
  sendSetting(bytes: string): void {
    this.out.raw(bytes);
  }

  showCursor(visible: boolean): void {
    if (visible !== this.#cursorVisible)
      this.out.raw((visible ? this.device.showCursor : this.device.hideCursor) ?? "");
    this.#cursorVisible = visible;
  }

  /** A control may have changed the pen, so all of the next one is sent. */
  forgetPen(): void {
    this.#pen.current = undefined;
  }

  /** Returns to the device's default pen and its first shift state. */
  resetPen(): void {
    this.#usePen(this.freshPen);
    this.out.raw(this.#pen.endShift());
  }

  /** Makes a wrap or scroll that is waiting happen now. */
  endWait(): void {
    if (this.#waiting) this.out.raw(this.device.endWait ?? "");
    this.#waiting = false;
  }

  #usePen(pen: TargetPen): void {
    if (this.#pen.is(pen)) return;
    // A scroll that is still waiting would bring in the new paper.
    if (this.#pen.current?.paper !== pen.paper) this.endWait();
    if (this.#resetsBeforeControls) this.out.raw(this.#pen.beforeControl());
    this.out.prepared(this.#pen.changeTo(pen));
  }

  #prepareMove(): void {
    if (this.device.movesOnlyPlain && this.#pen.current?.attrs !== 0) this.#usePen(this.freshPen);
    this.out.raw(this.#pen.beforeControl());
  }

  #useBackground(): void {
    if ((this.device.erasesWith ?? "normal") !== "normal") this.#usePen(this.#pen.forSpaces(this.#backgroundPen));
  }

  /** Sends a control that draws no glyph, and so cannot leave a wrap or scroll waiting. */
  #send(bytes: string): void {
    this.endWait();
    this.out.raw(this.#pen.beforeControl() + this.#pen.control(bytes));
    this.#untouched = false;
  }

  // The cursor.

  /** Adds rows until row `y` exists. */
  reach(y: number): void {
    const { screen } = this;
    while (y > screen.last) {
      if (this.y !== screen.last && !this.device.cannotScroll) this.moveTo(screen.last, 0);
      if (this.device.cannotScroll) this.#turnPage();
      else this.newline();
    }
  }

  /** Returns false if the device has no way there. */
  moveTo(y: number, x: number): boolean {
    const { device, screen } = this;
    this.reach(y);
    if (y === this.y && (x === this.#x || (device.suitsPager && this.#spaceOver(x)))) return true;
    if (this.#resetsBeforeControls) this.#prepareMove();
    const pastEdge = this.#x === screen.cols;
    const isLost = this.y === UNKNOWN || (pastEdge && device.autoWrap);
    const row = isLost || (y !== this.y && (this.#isFixed(y) || this.#isFixed(this.y))) ? UNKNOWN : this.y - screen.top;
    const way = this.#router.route(row, pastEdge ? UNKNOWN : this.#x, y - screen.top, x, this.#pen.survivesNewline);
    if (way === undefined) {
      if (row === UNKNOWN || y <= this.y) return false;
      this.newline();
      return this.moveTo(y, x);
    }
    this.#send((this.#justWrapped && this.#router.address(y - screen.top, x)) || way);
    this.#arrive(y, x);
    return true;
  }

  /** Goes to the start of that row, and never above it again. */
  leaveRowsAbove(y: number): void {
    this.moveTo(y, 0);
    this.#joinedY = y - 1;
  }

  /** As `newline`, but if the cursor is in that column of the last row, it sends nothing, so that the line stays whole. */
  goOnFrom(x: number): void {
    if (x === 0 || x !== this.#x || this.y !== this.screen.last) {
      this.newline();
      return;
    }
    this.#nextRow(this.#backgroundPen.paper);
    this.#joinedY = this.y;
  }

  newline(): void {
    const { device, screen } = this;
    if (this.#isFixed(this.y) || (device.cannotScroll && this.y === screen.bottom)) {
      this.moveTo(this.y + 1, 0);
      return;
    }
    if (this.#resetsBeforeControls) this.#prepareMove();
    if (device.suitsPager) this.#usePen(this.freshPen);
    else if (this.y === screen.last) this.#useBackground();
    if (this.#x === screen.cols && device.autoWrap) {
      this.#waiting = true;
    } else {
      if (this.#justWrapped) this.out.raw(this.#router.address(this.y - screen.top, 0) ?? "");
      if (device.encodeControl) this.out.raw(this.#pen.control(device.newline, this.y === screen.bottom));
      else this.out.prepared(this.#newlineBytes);
      if (device.newlineScrollWaits) this.#waiting = this.y === screen.bottom;
      this.#pen.noteNewline();
    }
    this.#nextRow(this.#backgroundPen.paper);
  }

  #isFixed(y: number): boolean {
    return this.device.fixedTop === true && y === this.screen.top;
  }

  #turnPage(): void {
    this.#send(this.device.clear ?? "");
    this.screen.top += this.screen.rows;
    this.#noteCleared();
  }

  /** Goes right with spaces, if nothing has been drawn from the cursor on. */
  #spaceOver(x: number): boolean {
    const shown = this.screen.rowAt(this.y);
    if (this.#x < shown.length || this.#x > x || shown.fill !== this.#backgroundPen.paper) return false;
    this.#usePen(this.#pen.forSpaces(this.#backgroundPen));
    this.#sendGlyphs(SPACE, x - this.#x);
    this.#advance(x - this.#x);
    return true;
  }

  #nextRow(paper: number): void {
    const { screen } = this;
    if (this.y === screen.bottom) screen.advance(paper, this.device.fixedTop);
    this.#arrive(this.y + 1, 0);
    if (this.y > screen.last) screen.last = this.y;
  }

  #arrive(y: number, x: number): void {
    this.y = y;
    this.#x = x;
    this.#justWrapped = false;
    this.#untouched = false;
  }

  /** Notes that `count` glyphs have been sent. */
  #advance(count: number): void {
    this.#waiting = false;
    this.#arrive(this.y, this.#x + count);
  }

  // Glyphs, and the edge.

  /**
   * Writes the wanted cells from `from` to just before `to` on row `y`. They share `pen`, or are all blanks that look
   * the same in it. Unless `mayScroll` is set, the bottom-right cell does not scroll the screen.
   */
  write(y: number, wanted: WantedRow, from: number, to: number, pen: TargetPen, mayScroll: boolean): CornerResult {
    const { device, screen } = this;
    const { lastColumn } = device;
    this.reach(y);
    // Cells that share the target's pen may have had different ones in the source.
    for (let x = from; x < to; x++) this.#pen.countLosses(wantedPen(wanted, x), 1);
    const atEdge = to === screen.cols;
    const wouldScroll = atEdge && y === screen.bottom && this.#wrapsAtOnce(y) && !mayScroll;
    if (atEdge && lastColumn && (lastColumn.always || wouldScroll) && lastColumn.width <= to) {
      const cells = new LastCellsOfRow(wanted, screen.rowAt(y), lastColumn, this.#pen, this.encoder);
      this.#writeCells(y, wanted, from, cells.start, pen);
      this.moveTo(y, cells.start);
      this.endWait();
      this.out.raw(cells.write(() => screen.rowAt(y - 1)));
      this.#arrive(y, to - 1);
      return "drawn";
    }
    const wayBack = wouldScroll ? this.#planScrollBack() : undefined;
    if (wouldScroll && !wayBack) {
      this.#writeCells(y, wanted, from, to - 1, pen);
      return isBlankGlyph(wantedGlyph(wanted, to - 1)) ? "drawn" : "left out";
    }
    this.#writeCells(y, wanted, from, to, pen);
    if (wayBack) this.#scrollBack(wayBack);
    else if (atEdge) this.#noteWrap();
    return wayBack ? "top row lost" : "drawn";
  }

  /**
   * Writes a source's row from `from` on, in one pen, for as long as its glyphs are narrow, and need no special care.
   * Returns where it stopped. It is for a row that is never painted again: `screen` is not told, so ASCII goes out in bulk.
   */
  stream(row: Row, from: number, to: number, pen: TargetPen): number {
    const { screen } = this;
    const { lastColumn } = this.device;
    const limit = lastColumn?.always ? Math.min(to, screen.cols - lastColumn.width) : to;
    if (from >= limit || !this.isPlain(row.glyph(from))) return from;
    if (this.#x !== from) this.moveTo(this.y, from);
    this.#usePen(pen);
    let x = this.#streamAscii(row, from, limit, pen);
    if (x < limit) x = this.#streamGlyphs(row, x, limit, pen);
    this.#advance(x - from);
    if (x === screen.cols) this.#noteWrap();
    else if (x === limit && to === screen.cols && this.#streamLastCells(row, pen)) x = to;
    if (pen.lossy) this.#pen.countLosses(pen, x - from);
    return x;
  }

  /**
   * Writes a source's row from `from` on, in one pen, for as long as it is ASCII and short of the edge. Row `y` must have
   * nothing from there on. Returns where it stopped.
   */
  append(y: number, row: Row, from: number, to: number, pen: TargetPen): number {
    const { out, screen } = this;
    const limit = Math.min(to, screen.cols - (this.device.lastColumn?.width ?? 1));
    if (from >= limit || !this.encoder.keepsAscii || !isAsciiGlyph(row.glyph(from))) return from;
    this.moveTo(y, from);
    this.#usePen(pen);
    const count = row.copyAscii(out, from, limit) - from;
    screen.rowAt(y).writeAscii(from, out.view, out.length - count, count, pen.ink, pen.paper, pen.attrs);
    this.#advance(count);
    if (pen.lossy) this.#pen.countLosses(pen, count);
    return from + count;
  }

  /** For a device that paints its own rows: sends the bytes of `count` cells, given the shift state. `screen` is not told. */
  put(y: number, x: number, count: number, encode: (shift: number) => EncodedGlyph): void {
    this.moveTo(y, x);
    const { bytes, shift } = encode(this.#pen.shift);
    this.out.raw(bytes);
    this.#pen.shift = shift;
    this.#advance(count);
    if (this.#x === this.screen.cols) this.#noteWrap();
  }

  /** As `stream`, for cells that are vacant on a coloured paper. Returns false where an erase may do better. */
  streamSpaces(from: number, to: number, pen: TargetPen): boolean {
    const { suitsPager, autoWrap, lastColumn } = this.device;
    if (!suitsPager || autoWrap || lastColumn) return false;
    if (this.#x !== from) this.moveTo(this.y, from);
    this.#usePen(this.#pen.forSpaces(pen));
    this.#sendGlyphs(SPACE, to - from);
    this.#advance(to - from);
    if (pen.lossy) this.#pen.countLosses(pen, to - from);
    return true;
  }

  /** Whether a glyph is narrow, and needs no special care. */
  isPlain(glyph: number): boolean {
    if (glyph === VACANT || glyph >= FIRST_WIDE_GLYPH) return false;
    if (!this.device.inverseGlyphs && !this.device.disturbingGlyphs) return true;
    const { inverted, disturbing } = this.encoder.lookUp(glyph);
    return !inverted && !disturbing;
  }

  #streamLastCells(row: Row, pen: TargetPen): boolean {
    const { screen, y } = this;
    if (this.#pen.shift !== 0 || screen.rowAt(y).fill !== this.freshPen.paper) return false;
    const bytes = this.#plainLastCells?.bytesFor(row, this.#x, this.encoder.tableFor(pen));
    if (!bytes) return false;
    this.out.prepared(bytes);
    this.#arrive(y, screen.cols - 1);
    return true;
  }

  #streamAscii(row: Row, from: number, to: number, pen: TargetPen): number {
    const { encoder, out } = this;
    if (encoder.keepsAscii) return row.copyAscii(out, from, to);
    return this.#pen.shift === 0 ? row.translateAscii(out, from, to, encoder.tableFor(pen)) : from;
  }

  #streamGlyphs(row: Row, from: number, to: number, pen: TargetPen): number {
    let x = from;
    while (x < to && this.isPlain(row.glyph(x))) {
      const start = x;
      const glyph = row.glyph(x++);
      while (this.device.repeat && x < to && row.glyph(x) === glyph) x++;
      this.#sendGlyphs(glyph, x - start);
      x = this.#streamAscii(row, x, to, pen);
    }
    return x;
  }

  #writeCells(y: number, wanted: WantedRow, from: number, to: number, pen: TargetPen): void {
    if (from >= to) return;
    this.moveTo(y, from);
    const isText = wantedGlyph(wanted, from) !== VACANT;
    const used = isText ? pen : this.#pen.forSpaces(pen);
    this.#usePen(used);
    const shown = this.screen.rowAt(y);
    if (isText) {
      for (let x = from, start = from; x < to; start = x) {
        for (x++; this.device.repeat && x < to && wanted.glyphs[x] === wanted.glyphs[start]; ) x++;
        this.#sendGlyphs(wanted.glyphs[start], x - start);
      }
      shown.write(from, wanted.glyphs, from, to - from, pen.ink, pen.paper, pen.attrs);
    } else {
      this.#sendGlyphs(SPACE, to - from);
      shown.writeAscii(from, SPACES, 0, to - from, used.ink, used.paper, used.attrs);
    }
    this.#advance(to - from);
  }

  #sendGlyphs(glyph: number, count: number): void {
    const { out, device } = this;
    const byte = this.encoder.singleByte(glyph);
    if (byte !== 0) {
      if (count === 1) out.byte(byte);
      else out.repeat(byte, count);
      return;
    }
    // Each is encoded even in a run, since that counts its loss.
    for (let left = count; left > 0; left--) {
      const bytes = this.#pen.encode(glyph);
      if (!device.repeat) out.raw(bytes);
      else if (left === 1) out.raw(device.repeat(bytes, count));
    }
  }

  #wrapsAtOnce(y: number): boolean {
    const { autoWrap = false, wrapWaits, wrapScrollWaits } = this.device;
    return autoWrap && !wrapWaits && !(wrapScrollWaits && y === this.screen.bottom);
  }

  /** Updates the cursor after a glyph in the last column. */
  #noteWrap(): void {
    const { erasesWith = "normal", moveAfterWrap = false, wrapIsUnsure, wrapsToTop } = this.device;
    if (wrapIsUnsure) this.#arrive(UNKNOWN, UNKNOWN);
    else if (wrapsToTop && this.y === this.screen.bottom) this.#arrive(this.screen.top, 0);
    if (this.#x !== this.screen.cols || !this.#wrapsAtOnce(this.y)) return;
    const normal = this.freshPen.paper;
    const paper = erasesWith === "normal" ? normal : (this.#pen.current?.paper ?? NOT_BLANK);
    this.#nextRow(erasesWith === "unknown" && paper !== normal ? NOT_BLANK : paper);
    this.#justWrapped = moveAfterWrap;
  }

  #planScrollBack(): ScrollStep[] | undefined {
    const { device, screen } = this;
    return screen.rows > 1
      ? planScroll(device, screen, { from: screen.top, to: screen.bottom + 1, up: -1 })
      : undefined;
  }

  /** Undoes the scroll that a glyph in the bottom-right cell has just caused. The top row comes back blank. */
  #scrollBack(steps: readonly ScrollStep[]): void {
    const { screen } = this;
    this.#arrive(screen.bottom, 0);
    this.#justWrapped = this.device.moveAfterWrap ?? false;
    this.#sendScroll(steps);
    screen.rowAt(screen.top).reset(this.#backgroundPen.paper);
  }

  // Erasing and scrolling.

  /** Whether an erase can leave cells that look like spaces in this pen. */
  canEraseWith({ paper, attrs }: Pen): boolean {
    return !(attrs & Attr.inverse) && (this.device.erasesWith === "pen" || paper === this.freshPen.paper);
  }

  /** Erases those cells of row `y`, and perhaps the rest of it. Returns false if writing spaces is better. */
  erase(y: number, from: number, to: number, pen: TargetPen, mayEraseRest: boolean): boolean {
    const { device, screen } = this;
    // A picture that shares its screen does not own the cells to its right, so it may only give them the normal paper.
    const toRowEnd = mayEraseRest && (!device.sharesScreen || pen.paper === this.freshPen.paper);
    const erasesRest = toRowEnd && !!device.eraseToRowEnd;
    const control = erasesRest ? device.eraseToRowEnd : device.eraseCells?.(to - from);
    if (control === undefined || !this.canEraseWith(pen)) return false;
    this.reach(y);
    const shown = screen.rowAt(y);
    if (device.suitsPager && from >= shown.length) return false;
    if (costOf(device, control) > to - from && to < screen.cols) return false;
    this.moveTo(y, from);
    this.#usePen(this.#pen.forSpaces(pen));
    this.#pen.countLosses(pen, to - from);
    this.#send(control);
    if (erasesRest) shown.erase(from, screen.cols, pen.paper, screen.cols);
    else shown.vacate(from, to, pen.paper);
    return true;
  }

  /** Scrolls the rows from `from` to just before `to`, if the device can do that for less than `worth`. */
  scroll(from: number, to: number, up: number, worth: number): boolean {
    const steps = planScroll(this.device, this.screen, { from, to, up }, worth);
    if (steps === undefined) return false;
    this.#sendScroll(steps);
    this.screen.scroll(from, to, up, this.#backgroundPen.paper);
    return true;
  }

  #sendScroll(steps: readonly ScrollStep[]): void {
    for (const { y, bytes } of steps) {
      if (y !== undefined) this.moveTo(y, 0);
      this.#useBackground();
      this.#send(bytes);
      if (y === undefined) this.#arrive(UNKNOWN, UNKNOWN);
    }
  }

  /** Sends the control that brings a machine in use to its fresh state. */
  reset(control: string): void {
    this.out.raw(control);
    this.#wasCleared = true;
  }

  /** The source clears its screen, so a target that is only assumed to be blank needs a clear too. Returns whether it is. */
  dropAssumption(): boolean {
    const wasAssumed = !this.#wasCleared;
    if (wasAssumed) this.#untouched = false;
    this.#wasCleared = true;
    return wasAssumed;
  }

  clear(control: string, background: TargetPen): void {
    const needed = !this.#untouched || background.paper !== this.#backgroundPen.paper;
    this.#backgroundPen = background;
    if (!needed) return;
    this.#useBackground();
    this.#send(control);
    if (this.device.clearChangesPen) this.forgetPen();
    this.#noteCleared();
  }

  /** Records the target's new size. It sends nothing. */
  resize(size: Size): void {
    const { screen } = this;
    const usable = usableSize(this.device, size);
    if (this.#x >= Math.min(usable.cols, screen.cols)) this.#x = UNKNOWN;
    screen.resize(usable, this.freshPen.paper);
    this.y = Math.max(this.y, screen.top);
  }

  changeMode(control: string, size: Size): void {
    this.#send(control);
    this.resize(size);
    this.#backgroundPen = this.freshPen;
    this.#noteCleared();
    this.#cursorVisible = true;
    if (!this.#pen.is(this.freshPen)) this.#pen.current = undefined;
  }

  #noteCleared(): void {
    this.screen.clear(this.#backgroundPen.paper);
    this.#arrive(this.screen.top + (this.device.fixedTop ? 1 : 0), 0);
    this.#untouched = true;
    this.#wasCleared = true;
  }
}
