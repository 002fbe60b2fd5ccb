import { Attr } from "../ir/pen.js";
import { type Size, WIDE_TAIL } from "../ir/sink.js";
import { Grid } from "../screen/grid.js";
import { isBlankGlyph, type Line, SPACE } from "../screen/line.js";
import type { Output } from "../util/output.js";
import type { Device, Pen } from "./device.js";
import type { Speller } from "./glyphs.js";
import { freshPen } from "./inks.js";
import { type Brush, brushOf, NO_SHADE, PenChanges, samePen, shadeOf } from "./pens.js";
import { Router, UNKNOWN } from "./route.js";

/** Roughly the bytes of a move, for weighing a scroll against a repaint. */
const MOVE_COST = 6;

/**
 * What the target shows, where its cursor is, and the steps that change that.
 *
 * Rows are numbered as on a roll of paper: a row keeps its number `y` as the screen scrolls, and `top` is the
 * first that still shows.
 */
export class FarScreen {
  cols: number;
  rows: number;
  top = 0;
  /** The last row that exists. An inline picture has only the rows that it has already been on. */
  last: number;
  y = 0;
  /** Equal to `cols` after a glyph in the last column that has not wrapped. */
  x = 0;
  pen: Brush | undefined;
  readonly freshPen: Brush;
  /** The pen whose paper new rows should have. */
  background: Brush;
  /** False for a teletype. */
  readonly canGoUp: boolean;
  private readonly penColoursNewRows: boolean;
  private readonly grid: Grid;
  private readonly router: Router;
  private readonly penChanges = new PenChanges((to, from) => this.device.pen?.(to, from) ?? "");
  private cursorVisible = true;
  /** A wrap or scroll is counted here, but the machine will only do it with the next glyph. */
  private owed = false;
  private justWrapped = false;
  /** Nothing has been drawn or moved since the last clear. */
  private untouched = true;

  constructor(
    readonly device: Device,
    size: Size,
    readonly out: Output,
    private readonly speller: Speller,
  ) {
    this.cols = size.cols;
    this.rows = size.rows;
    this.last = device.inline ? 0 : size.rows - 1;
    this.canGoUp = (device.up ?? device.moveTo ?? device.home) !== undefined;
    this.penColoursNewRows = (device.erasesWith ?? "normal") !== "normal";
    this.freshPen = brushOf(freshPen(device));
    this.pen = this.freshPen;
    this.background = this.freshPen;
    this.grid = new Grid(size.rows);
    this.grid.reset(0, size.rows, this.freshPen.paper);
    this.router = new Router(device, (row, from, to, most) => this.reprint(row, from, to, most));
  }

  get bottom(): number {
    return this.top + this.rows - 1;
  }

  get firstReachable(): number {
    return this.canGoUp ? this.top : this.y;
  }

  line(y: number): Line {
    return this.grid.line(y - this.top);
  }

  resize({ cols, rows }: Size): void {
    for (; this.last - this.top >= rows; this.top++) this.grid.advance(this.freshPen.paper);
    this.y = Math.max(this.y, this.top);
    if (this.x >= Math.min(cols, this.cols)) this.x = UNKNOWN;
    this.grid.resize(rows);
    this.cols = cols;
    this.rows = rows;
  }

  /** Sends a control that draws no glyph, and so cannot leave a wrap or scroll waiting. */
  send(bytes: string): void {
    this.settle();
    this.out.raw(bytes);
    this.untouched = false;
  }

  settle(): void {
    if (this.owed) this.out.raw(this.device.settle ?? "");
    this.owed = false;
  }

  usePen(pen: Brush): void {
    const from = this.pen;
    if (from !== undefined && samePen(from, pen)) return;
    // A scroll that is still owed would bring in the new paper.
    if (from?.paper !== pen.paper) this.settle();
    this.out.raw(this.penChanges.between(from, pen));
    this.pen = pen;
  }

  /** Takes up `pen`, unless a space in the present one looks the same. */
  useShade(pen: Brush): void {
    if (this.pen?.shade !== pen.shade) this.usePen(pen);
  }

  /** Whether an erase can leave cells that look like spaces in this pen. */
  canEraseWith({ paper, attrs }: Pen): boolean {
    return !(attrs & Attr.inverse) && (this.device.erasesWith === "pen" || paper === this.freshPen.paper);
  }

  showCursor(visible: boolean): void {
    if (visible !== this.cursorVisible) this.out.raw((visible ? this.device.showCursor : this.device.hideCursor) ?? "");
    this.cursorVisible = visible;
  }

  /** Adds rows until row `y` exists. */
  reach(y: number): void {
    while (y > this.last) {
      if (this.y !== this.last) this.moveTo(this.last, 0);
      this.newline();
    }
  }

  /** Returns false if the device has no way there. */
  moveTo(y: number, x: number): boolean {
    this.reach(y);
    if (y === this.y && x === this.x) return true;
    const pastEdge = this.x === this.cols;
    const lost = this.y === UNKNOWN || (pastEdge && this.device.edge !== "stays");
    const way = this.router.route(lost ? UNKNOWN : this.y - this.top, pastEdge ? UNKNOWN : this.x, y - this.top, x);
    if (way === undefined) return false;
    this.send((this.justWrapped && this.device.moveTo?.(y - this.top, x)) || way);
    this.arrive(y, x);
    return true;
  }

  newline(): void {
    const { device } = this;
    const atBottom = this.y === this.bottom;
    if (this.y === this.last) this.useBackground();
    if (this.x === this.cols && device.edge !== "stays") {
      this.owed = true;
    } else {
      if (this.justWrapped) this.out.raw(device.moveTo?.(this.y - this.top, 0) ?? "");
      this.out.raw(device.newline);
      if (device.edge === "waits") this.owed = atBottom;
    }
    this.nextRow(this.background.paper);
  }

  private useBackground(): void {
    if (this.penColoursNewRows) this.useShade(this.background);
  }

  /** Notes that `count` glyphs have been written. */
  advance(count: number): void {
    this.x += count;
    this.owed = false;
    this.justWrapped = false;
    this.untouched = false;
  }

  /** Notes the wrap that follows a glyph in the last column, if the machine does it at once. */
  wrap(): void {
    const { edge, erasesWith = "normal", moveAfterWrap = false } = this.device;
    if (edge !== "wraps" && !(edge === "parks" && this.y < this.bottom)) return;
    const normal = this.freshPen.paper;
    const paper = erasesWith === "normal" ? normal : (this.pen?.paper ?? NO_SHADE);
    this.nextRow(erasesWith === "unknown" && paper !== normal ? NO_SHADE : paper);
    this.justWrapped = moveAfterWrap;
  }

  private nextRow(fill: number): void {
    if (this.y === this.bottom) {
      this.grid.advance(fill);
      this.top++;
    }
    this.arrive(this.y + 1, 0);
    if (this.y > this.last) this.last = this.y;
  }

  private arrive(y: number, x: number): void {
    this.y = y;
    this.x = x;
    this.justWrapped = false;
    this.untouched = false;
  }

  clear(control: string, background: Brush): void {
    const needed = !this.untouched || background.paper !== this.background.paper;
    this.background = background;
    if (!needed) return;
    this.useBackground();
    this.send(control);
    this.cleared();
  }

  changeMode(control: string, size: Size): void {
    this.send(control);
    this.resize(size);
    this.background = this.freshPen;
    this.cleared();
    this.cursorVisible = true;
    if (this.pen && !samePen(this.pen, this.freshPen)) this.pen = undefined;
  }

  private cleared(): void {
    this.grid.reset(0, this.rows, this.background.paper);
    this.last = this.bottom;
    this.arrive(this.top, 0);
    this.untouched = true;
  }

  /** Scrolls the rows from `from` to just before `to`, if the device can do that in fewer than `worth` bytes. */
  scroll(from: number, to: number, up: number, worth: number): boolean {
    const { device, top } = this;
    const count = Math.abs(up);
    const direct = device.scroll?.(from - top, to - top, up, this);
    const [deletion, insertion] = [device.deleteRows?.(count), device.insertRows?.(count)];
    if (direct !== undefined && direct.length + MOVE_COST < worth) {
      this.useBackground();
      this.send(direct);
      this.arrive(UNKNOWN, UNKNOWN);
    } else if (deletion && insertion && deletion.length + insertion.length + 2 * MOVE_COST < worth) {
      this.useBackground();
      // Deleting first means that nothing is ever pushed off the bottom.
      const toBottom = to - 1 === this.bottom && !device.inline;
      if (up > 0 || !toBottom) this.sendAt(up > 0 ? from : to - count, deletion);
      if (up < 0 || !toBottom) this.sendAt(up > 0 ? to - count : from, insertion);
    } else {
      return false;
    }
    this.grid.scroll(from - top, to - top, up, this.background.paper);
    return true;
  }

  /** Undoes the scroll that a glyph in the bottom-right cell has just caused. The top row comes back blank. */
  scrollBack(): void {
    this.scroll(this.top, this.bottom + 1, -1, Number.POSITIVE_INFINITY);
    this.top--;
    this.last--;
    if (this.y !== UNKNOWN) this.y--;
  }

  private sendAt(y: number, bytes: string): void {
    this.moveTo(y, 0);
    this.send(bytes);
  }

  private reprint(row: number, from: number, to: number, most: number): string | undefined {
    const { pen } = this;
    if (to - from > most || pen === undefined) return undefined;
    const line = this.grid.line(row);
    const { shade } = pen;
    const onlyWay = most === Number.POSITIVE_INFINITY;
    if (from >= line.length && !onlyWay)
      return line.fill === shade ? this.speller.spell(SPACE).head.repeat(to - from) : undefined;
    let bytes = "";
    for (let col = from; col < to; col++) {
      const glyph = line.glyph(col);
      const ink = line.ink(col);
      const paper = line.paper(col);
      const attrs = line.attrs(col);
      const blank = isBlankGlyph(glyph) && shade !== NO_SHADE && shadeOf(ink, paper, attrs) === shade;
      if (
        !onlyWay &&
        !blank &&
        (glyph >= 0x80 || ink !== pen.ink || paper !== pen.paper || attrs !== pen.attrs || glyph < SPACE)
      )
        return undefined;
      if (glyph === WIDE_TAIL) bytes += this.speller.spell(line.glyph(col - 1)).tail;
      else bytes += this.speller.spell(glyph).head;
    }
    return bytes;
  }
}
