import { ALL_ATTRS, type Colour, colourValue, DEFAULT_COLOUR, isPaletteColour, type Pen, type Rgb } from "../ir/pen.js";
import { type Observer, type QueryKind, type Setup, type Sink, type UnsupportedKind, WIDE_TAIL } from "../ir/sink.js";
import { Clusters, VACANT } from "./glyphs.js";
import { Grid } from "./grid.js";
import { LINK_BITS, Links } from "./links.js";
import { type Area, joinListeners, type ScreenListener } from "./listener.js";
import { OwnCharset, type OwnGlyph, OwnGlyphs, ownCodeOf } from "./own-glyphs.js";
import { type Columns, crossesEdge, Row } from "./row.js";

const NOT_STARTED: Setup = { cols: 1, rows: 1, ink: DEFAULT_COLOUR, paper: DEFAULT_COLOUR, palette: [] };
const NO_LISTENER: ScreenListener = {};

const rgbIn = (palette: readonly Rgb[], colour: Colour): Rgb =>
  isPaletteColour(colour) ? palette[colourValue(colour)] : colourValue(colour);

/** Applies the IR to rows of cells, and tells its listeners. Nothing extends it. */
export class Screen implements Sink {
  setup = NOT_STARTED;
  cols = 1;
  whole: Area = { top: 0, left: 0, bottom: 1, right: 1 };
  rows = 1;
  /** The cursor, which may be one past the last row or column. */
  row = 0;
  col = 0;
  /** The column from which text has run up to the cursor, with no move between. */
  textStart = 0;
  cursorVisible = true;
  /** The alternate screen is the one that shows. */
  alternate = false;
  /** The normal ink and paper have changed places. */
  reversed = false;
  /** The normal ink was given its paper's colour while the screen was empty, as when a program draws in the dark. */
  blackedOut = false;
  /** The palette as it is now. */
  colours: Rgb[] = [];
  /** The colour that each entry flashes with. A steady one has its own, or none. */
  flashes: Rgb[] = [];
  /** The border's colour and the one that it flashes with, unless it is like the paper. */
  borderColours: readonly [Rgb, Rgb] | undefined = undefined;
  /** The paper that erasing and scrolling leave. */
  fill = DEFAULT_COLOUR;
  /** Text has wrapped in a narrow window. Until that happens, nothing needs to look for such wraps. */
  hasWindowWraps = false;
  /** Grows with each run of text and each bell. */
  outputs = 0;
  readonly clusters = new Clusters();
  readonly ownCharset = new OwnCharset();
  readonly ownGlyphs = new OwnGlyphs();
  readonly links = new Links(() => this.#keepLinks());
  /** The palette as it was when text was last written, if it has changed since. */
  #earlierColours: readonly Rgb[] | undefined = undefined;
  #ink = DEFAULT_COLOUR;
  #paper = DEFAULT_COLOUR;
  #attrs = 0;
  #rowsMade = 0;
  /** The offset of the last loss that came with no detail. */
  #openLossAt = -1;
  private grid = this.#makeGrid();
  /** The screen that is not showing: the main one or the alternate one. */
  #hidden: Grid | undefined = undefined;
  #listener = NO_LISTENER;
  readonly #awaitingStart: (() => void)[] = [];
  private readonly area = { top: 0, left: 0, bottom: 0, right: 0 };

  constructor(private readonly observer: Observer = {}) {}

  /** Listeners hear each event in the order in which they came. */
  listen(listener: ScreenListener): void {
    this.#listener = this.#listener === NO_LISTENER ? listener : joinListeners(this.#listener, listener);
  }

  /** Calls back once the stream has started, which may be at once. */
  whenStarted(callback: () => void): void {
    if (this.setup === NOT_STARTED) this.#awaitingStart.push(callback);
    else callback();
  }

  get hasStarted(): boolean {
    return this.setup !== NOT_STARTED;
  }

  rowAt(index: number): Row {
    return this.grid.rowAt(index);
  }

  /** A row of the main screen, even while the alternate one shows. */
  mainRowAt(index: number): Row {
    return ((this.alternate && this.#hidden) || this.grid).rowAt(index);
  }

  /** The machine's own glyph in a cell, if the parser gave one or its charset has one. */
  ownGlyph(row: Row, col: number): OwnGlyph | undefined {
    const code = this.#ownCodeAt(row, col);
    return this.ownGlyphs.unpack(row.own(col)) ?? (code < 0 ? undefined : { code, shape: undefined });
  }

  /** `flashed` asks for the colour that it flashes with. */
  inkRgb(ink: Colour, flashed = false): Rgb {
    return this.#rgb(ink !== DEFAULT_COLOUR ? ink : this.reversed ? this.setup.paper : this.setup.ink, flashed);
  }

  paperRgb(paper: Colour, flashed = false): Rgb {
    return this.#rgb(paper !== DEFAULT_COLOUR ? paper : this.reversed ? this.setup.ink : this.setup.paper, flashed);
  }

  /** What a colour looked like when the stream started. */
  startRgb(colour: Colour): Rgb {
    return rgbIn(this.setup.palette, colour);
  }

  /** Whether text in these colours could be read before the palette changed under it. */
  hasFaded(ink: Colour, paper: Colour): boolean {
    const earlierColours = this.#earlierColours;
    const { setup } = this;
    if (!earlierColours) return false;
    const earlier = (colour: Colour, normal: Colour): Rgb =>
      rgbIn(earlierColours, colour === DEFAULT_COLOUR ? normal : colour);
    return earlier(ink, setup.ink) !== earlier(paper, setup.paper);
  }

  currentPen(): Pen {
    return { ink: this.#ink, paper: this.#paper, attrs: this.#attrs & ~LINK_BITS };
  }

  /** The cursor's row and column, brought onto the screen. */
  get cursorRow(): number {
    return Math.min(this.row, this.rows - 1);
  }

  get cursorCol(): number {
    return Math.min(this.col, this.cols - 1);
  }

  get leftMargin(): number {
    return this.setup.leftMargin ?? 0;
  }

  isFullWidth({ left, right }: Columns): boolean {
    return left === 0 && right === this.cols;
  }

  start(setup: Setup): void {
    this.setup = setup;
    this.cols = setup.cols;
    this.whole = { top: 0, left: 0, bottom: setup.rows, right: setup.cols };
    this.rows = setup.rows;
    this.cursorVisible = !setup.hidesCursor;
    this.colours = [...setup.palette];
    this.flashes = [...(setup.display?.flashes ?? [])];
    if (setup.display?.border !== undefined) this.border(setup.display.border);
    this.grid.resize(setup.rows);
    this.grid.reset(0, setup.rows, DEFAULT_COLOUR);
    for (const callback of this.#awaitingStart.splice(0)) callback();
  }

  text(glyphs: Int32Array, count: number, codes?: Uint8Array): void {
    const { row, col } = this;
    this.#listener.writing?.(row, col, col + count);
    if (this.hasWindowWraps) this.#cutWindowWraps(row, col + count);
    this.#earlierColours = undefined;
    this.outputs++;
    const cells = this.grid.rowAt(row);
    cells.write(col, glyphs, 0, count, this.#ink, this.#paper, this.#attrs);
    if (codes) for (let at = 0; at < count; at++) cells.setOwn(col + at, this.ownGlyphs.pack(codes[at]));
    this.col = col + count;
  }

  ascii(bytes: DataView, from: number, count: number): void {
    const { row, col } = this;
    this.#listener.writing?.(row, col, col + count);
    if (this.hasWindowWraps) this.#cutWindowWraps(row, col + count);
    this.#earlierColours = undefined;
    this.outputs++;
    this.grid.rowAt(row).writeAscii(col, bytes, from, count, this.#ink, this.#paper, this.#attrs);
    this.col = col + count;
  }

  combine(mark: number): void {
    const row = this.rowAt(this.cursorRow);
    const col = this.col - (this.col > 0 && row.glyph(this.col - 1) === WIDE_TAIL ? 2 : 1);
    if (col < 0 || row.glyph(col) === VACANT) return;
    this.#listener.writing?.(this.cursorRow, col, this.col);
    row.setGlyph(col, this.clusters.join(row.glyph(col), mark) ?? row.glyph(col));
  }

  move(row: number, col: number): void {
    this.#listener.moving?.(row);
    this.row = row;
    this.col = col;
    this.textStart = col;
  }

  newline(soft: boolean): void {
    const { grid } = this;
    const last = this.rows - 1;
    let row = Math.min(this.row, last);
    grid.rowAt(row).setWrap(soft, this.col);
    if (row === last) this.#feedScreen(1);
    else row++;
    this.row = row;
    this.col = 0;
    this.textStart = 0;
    grid.rowAt(row).newlines++;
    if (!soft) this.#listener.lineEnded?.();
  }

  erase(top: number, left: number, bottom: number, right: number): void {
    if (top === 0 && left === 0 && bottom === this.rows && right === this.cols) {
      this.#listener.clearing?.();
      this.grid.reset(top, bottom, this.fill);
      this.#listener.cleared?.();
    } else {
      this.#listener.erasing?.(this.#areaOf(top, left, bottom, right));
      for (let row = top; row < bottom; row++) this.grid.rowAt(row).erase(left, right, this.fill, this.cols);
    }
  }

  scroll(top: number, left: number, bottom: number, right: number, up: number, back: number): void {
    if (top >= bottom || left >= right) return;
    const area = this.#areaOf(top, left, bottom, right);
    this.#listener.scrolling?.(area, up, back);
    if (up !== 0) this.#moveRows(area, up);
    for (let row = top; row < bottom && back !== 0; row++)
      this.rowAt(row).shift(left, right, back, this.fill, this.cols);
    this.#listener.scrolled?.(area, up, back);
  }

  feed(top: number, left: number, bottom: number, right: number, count: number, soft?: boolean): void {
    if (top >= bottom || left >= right || count <= 0) return;
    const area = this.#areaOf(top, left, bottom, right);
    if (soft !== undefined) this.#setWrap(bottom - 1, area, soft, this.col);
    if (bottom - top === this.rows && this.isFullWidth(area)) this.#feedScreen(Math.min(count, this.rows));
    else this.#feedArea(area, Math.min(count, bottom - top));
    if (soft === false) this.#listener.lineEnded?.();
  }

  join(row: number, left: number, right: number, joined: boolean): void {
    if (row >= 0) this.#setWrap(row, { left, right }, joined, right);
    if (joined) return;
    this.#listener.unjoined?.(row, { left, right });
    this.#listener.lineEnded?.();
  }

  pen(ink: Colour, paper: Colour, attrs: number, fill: Colour, link?: string): void {
    this.#ink = ink;
    this.#paper = paper;
    this.#attrs = (attrs & ALL_ATTRS) | (link === undefined ? 0 : this.links.bitsOf(link));
    this.fill = fill;
    this.#listener.penSet?.();
  }

  enlarge(row: number, parts: number): void {
    this.rowAt(row).enlarge(parts, this.cols);
  }

  palette(index: number, rgb: Rgb, flash = rgb): void {
    const flashed = this.flashes[index] ?? this.colours[index];
    this.flashes[index] = flash;
    if (this.colours[index] !== rgb) this.#listener.recolouring?.(index);
    else if (flash === flashed) return;
    this.#earlierColours ??= [...this.colours];
    const wasDark = this.#isNormalInkDark();
    this.colours[index] = rgb;
    this.blackedOut = this.#isNormalInkDark() && (wasDark ? this.blackedOut : this.#isEmpty());
    this.#listener.recoloured?.(index);
  }

  border(rgb: Rgb, flash = rgb): void {
    this.borderColours = [rgb, flash];
    this.#listener.bordered?.();
  }

  reverse(on: boolean): void {
    if (on === this.reversed) return;
    this.#listener.recolouring?.();
    this.reversed = on;
    this.#listener.recoloured?.();
  }

  charset(glyphs: ArrayLike<number>): void {
    this.#listener.charsetChanging?.();
    for (let index = 0; index < this.rows; index++) {
      const row = this.rowAt(index);
      for (let col = 0; col < row.length; col++) {
        const code = this.#ownCodeAt(row, col);
        if (code < 0 || code >= glyphs.length || glyphs[code] === row.glyph(col)) continue;
        this.#listener.writing?.(index, col, col + 1);
        row.setGlyph(col, glyphs[code]);
      }
    }
    this.ownCharset.become(glyphs);
    this.#listener.charsetChanged?.();
  }

  shape(code: number, rows: Uint8Array): void {
    this.#listener.reshaping?.(code);
    this.ownGlyphs.redefine(code, rows);
    this.#listener.reshaped?.(code);
  }

  cursor(visible: boolean): void {
    this.cursorVisible = visible;
  }

  resize(cols: number, rows: number): void {
    this.#listener.resizing?.({ cols, rows });
    for (const grid of this.#hidden ? [this.grid, this.#hidden] : [this.grid]) {
      grid.resize(rows);
      if (cols < this.cols) for (let row = 0; row < rows; row++) grid.rowAt(row).truncate(cols);
    }
    this.cols = cols;
    this.whole = { top: 0, left: 0, bottom: rows, right: cols };
    this.rows = rows;
    this.row = this.cursorRow;
    this.col = this.cursorCol;
    this.#listener.resized?.();
  }

  buffer(alternate: boolean): void {
    if (alternate === this.alternate) return;
    this.#listener.switching?.();
    [this.grid, this.#hidden] = [this.#hidden ?? this.#makeGrid(), this.grid];
    if (alternate) this.grid.reset(0, this.rows, DEFAULT_COLOUR);
    this.alternate = alternate;
    this.#listener.switched?.();
  }

  bell(): void {
    this.outputs++;
    this.#listener.rang?.();
  }

  /** A title is no part of the screen. */
  title(_text: string): void {}

  query(kind: QueryKind | "key", row: number, col: number): void {
    if (kind === "key") this.#listener.waiting?.();
    else this.observer.query?.(kind, row, col);
  }

  unsupported(kind: UnsupportedKind, reason: string, offset: number, detail = "", isDrawing = false): void {
    if (detail === "" || offset !== this.#openLossAt) this.observer.unsupported?.(kind, reason, offset);
    if (kind !== "lost") return;
    if (detail === "") this.#openLossAt = offset;
    this.#listener.leftOut?.(reason, detail, isDrawing);
  }

  #keepLinks(): void {
    for (let index = 0; index < this.rows; index++) {
      this.grid.rowAt(index).keepLinks(this.links);
      this.#hidden?.rowAt(index).keepLinks(this.links);
    }
    this.#listener.sweepingLinks?.();
  }

  #ownCodeAt(row: Row, col: number): number {
    const given = ownCodeOf(row.own(col));
    const glyph = row.glyph(col);
    return given >= 0 || glyph === VACANT ? given : this.ownCharset.codeOf(glyph);
  }

  #isNormalInkDark(): boolean {
    return this.inkRgb(DEFAULT_COLOUR) === this.paperRgb(DEFAULT_COLOUR);
  }

  #isEmpty(): boolean {
    for (let index = 0; index < this.rows; index++) if (this.rowAt(index).textEnd() > 0) return false;
    return true;
  }

  #rgb(colour: Colour, flashed: boolean): Rgb {
    const value = colourValue(colour);
    if (!isPaletteColour(colour)) return value;
    return flashed ? (this.flashes[value] ?? this.colours[value]) : this.colours[value];
  }

  #makeGrid(): Grid {
    return new Grid(this.rows, () => new Row(this.#rowsMade++));
  }

  #areaOf(top: number, left: number, bottom: number, right: number): Area {
    const { area } = this;
    area.top = top;
    area.left = left;
    area.bottom = bottom;
    area.right = right;
    return area;
  }

  /** Text that runs across a window's edge is not that window's, so a line of the window cannot pass through it. */
  #cutWindowWraps(row: number, to: number): void {
    for (let index = Math.max(0, row - 1); index <= row; index++) {
      const cells = this.rowAt(index);
      for (const window of cells.windowWraps)
        if (crossesEdge(this.textStart, to, window)) cells.setWindowWrap(window, false);
    }
  }

  #setWrap(index: number, columns: Columns, wrapped: boolean, end: number): void {
    const row = this.rowAt(index);
    const isWhole = this.isFullWidth(columns);
    row.setWindowWrap(columns, wrapped && !isWhole);
    this.hasWindowWraps ||= wrapped && !isWhole;
    if (isWhole) row.setWrap(wrapped, end);
  }

  #feedScreen(count: number): void {
    this.#listener.feeding?.(this.whole, count);
    for (let done = 0; done < count; done++) this.grid.advance(this.fill);
    this.#listener.fed?.(this.whole, count);
  }

  #feedArea(area: Area, count: number): void {
    this.#listener.feeding?.(area, count);
    this.#moveRows(area, count);
    this.#listener.fed?.(area, count);
  }

  /** Whole rows move as they are, and so keep their identity. In a narrower window only the cells move. */
  #moveRows(area: Area, up: number): void {
    const { top, left, bottom, right } = area;
    if (this.isFullWidth(area)) {
      this.grid.scroll(top, bottom, up, this.fill);
      return;
    }
    for (let index = up > 0 ? top : bottom - 1; index >= top && index < bottom; index += Math.sign(up)) {
      const row = this.rowAt(index);
      const from = index + up;
      if (from >= top && from < bottom) {
        row.copy(left, this.rowAt(from), left, right - left, this.cols);
        row.copyWindowWraps(area, this.rowAt(from));
      } else {
        row.erase(left, right, this.fill, this.cols);
        row.setWindowWrap(area, false);
      }
    }
    if (top > 0) this.rowAt(top - 1).setWindowWrap(area, false);
    if (up < 0) this.rowAt(bottom - 1).setWindowWrap(area, false);
  }
}
