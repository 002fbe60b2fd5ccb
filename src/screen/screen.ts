import { type Colour, colourValue, DEFAULT_COLOUR, isPaletteColour, type Rgb } from "../ir/pen.js";
import { type Observer, type QueryKind, type Setup, type Sink, type UnsupportedKind, WIDE_TAIL } from "../ir/sink.js";
import { Clusters } from "./clusters.js";
import { Grid } from "./grid.js";
import { type Line, VACANT } from "./line.js";

const NOT_STARTED: Setup = { cols: 1, rows: 1, ink: DEFAULT_COLOUR, paper: DEFAULT_COLOUR, palette: [] };

/** Applies the IR to a grid of cells. Subclasses hear of each row that is about to be lost. */
export class Screen implements Sink {
  setup = NOT_STARTED;
  cols = 1;
  rows = 1;
  row = 0;
  col = 0;
  cursorVisible = true;
  grid = new Grid(1);
  readonly clusters = new Clusters();
  /** The palette as it is now. */
  colours: Rgb[] = [];
  /** The main screen, while the alternate one shows. */
  private hidden: Grid | undefined = undefined;
  private ink = DEFAULT_COLOUR;
  private paper = DEFAULT_COLOUR;
  private attrs = 0;
  protected fill = DEFAULT_COLOUR;

  constructor(private readonly observer: Observer = {}) {}

  /** The top row is about to scroll off the main screen. */
  protected scrollingOff(_line: Line): void {}

  /** The whole screen is about to be erased. */
  protected clearing(): void {}

  inkRgb(ink: Colour): Rgb {
    return this.rgb(ink === DEFAULT_COLOUR ? this.setup.ink : ink);
  }

  paperRgb(paper: Colour): Rgb {
    return this.rgb(paper === DEFAULT_COLOUR ? this.setup.paper : paper);
  }

  private rgb(colour: Colour): Rgb {
    return isPaletteColour(colour) ? this.colours[colourValue(colour)] : colourValue(colour);
  }

  /** The cursor's row and column, brought onto the screen. */
  get cursorRow(): number {
    return Math.min(this.row, this.rows - 1);
  }

  get cursorCol(): number {
    return Math.min(this.col, this.cols - 1);
  }

  get alternate(): boolean {
    return this.hidden !== undefined;
  }

  /** Brings another sink to this screen's state, but for its cells. */
  brief(sink: Sink): void {
    sink.start({ ...this.setup, cols: this.cols, rows: this.rows, palette: this.colours });
    sink.buffer(this.alternate);
    sink.pen(this.ink, this.paper, this.attrs, this.fill);
    sink.move(this.row, this.col);
  }

  start(setup: Setup): void {
    this.setup = setup;
    this.cols = setup.cols;
    this.rows = setup.rows;
    this.colours = [...setup.palette];
    this.grid = new Grid(setup.rows);
  }

  text(glyphs: Int32Array, count: number): void {
    this.grid.line(this.row).write(this.col, glyphs, count, this.ink, this.paper, this.attrs);
    this.col += count;
  }

  ascii(bytes: DataView, from: number, count: number): void {
    const { col } = this;
    const line = this.grid.line(this.row);
    line.paint(col, col + count, this.ink, this.paper, this.attrs);
    line.putAscii(col, bytes, from, count);
    this.col = col + count;
  }

  combine(mark: number): void {
    const line = this.grid.line(this.cursorRow);
    const col = this.col - (this.col > 0 && line.glyph(this.col - 1) === WIDE_TAIL ? 2 : 1);
    if (col < 0 || line.glyph(col) === VACANT) return;
    line.putGlyph(col, this.clusters.join(line.glyph(col), mark) ?? line.glyph(col));
  }

  move(row: number, col: number): void {
    this.row = row;
    this.col = col;
  }

  newline(soft: boolean): void {
    const { grid } = this;
    const last = this.rows - 1;
    let row = Math.min(this.row, last);
    grid.line(row).wrapped = soft;
    if (row === last) this.scrollAllUp();
    else row++;
    this.row = row;
    this.col = 0;
    grid.line(row).fed = true;
  }

  erase(top: number, left: number, bottom: number, right: number): void {
    if (top === 0 && left === 0 && bottom === this.rows && right === this.cols) {
      this.clearing();
      this.grid.reset(top, bottom, this.fill);
    } else {
      for (let row = top; row < bottom; row++) this.grid.line(row).erase(left, right, this.fill, this.cols);
    }
  }

  scroll(top: number, left: number, bottom: number, right: number, up: number, back: number): void {
    if (top >= bottom || left >= right) return;
    if (up !== 0) {
      if (left === 0 && right === this.cols) this.scrollRows(top, bottom, up);
      else this.scrollWindow(top, left, bottom, right, up);
    }
    if (back === 0) return;
    for (let row = top; row < bottom; row++) this.grid.line(row).shift(left, right, back, this.fill, this.cols);
  }

  private scrollAllUp(): void {
    if (this.hidden === undefined) this.scrollingOff(this.grid.line(0));
    this.grid.advance(this.fill);
  }

  private scrollRows(top: number, bottom: number, up: number): void {
    if (top > 0 || up < 0) {
      this.grid.scroll(top, bottom, up, this.fill);
      return;
    }
    const count = Math.min(up, bottom);
    if (bottom === this.rows) {
      for (let done = 0; done < count; done++) this.scrollAllUp();
      return;
    }
    if (this.hidden === undefined) for (let row = 0; row < count; row++) this.scrollingOff(this.grid.line(row));
    this.grid.scroll(top, bottom, count, this.fill);
  }

  private scrollWindow(top: number, left: number, bottom: number, right: number, up: number): void {
    const step = Math.sign(up);
    for (let row = up > 0 ? top : bottom - 1; row >= top && row < bottom; row += step) {
      const line = this.grid.line(row);
      if (row + up >= top && row + up < bottom)
        line.copy(left, this.grid.line(row + up), left, right - left, this.cols);
      else line.erase(left, right, this.fill, this.cols);
    }
  }

  pen(ink: Colour, paper: Colour, attrs: number, fill: Colour): void {
    this.ink = ink;
    this.paper = paper;
    this.attrs = attrs;
    this.fill = fill;
  }

  palette(index: number, rgb: Rgb): void {
    this.colours[index] = rgb;
  }

  cursor(visible: boolean): void {
    this.cursorVisible = visible;
  }

  resize(cols: number, rows: number): void {
    for (const grid of this.hidden ? [this.grid, this.hidden] : [this.grid]) {
      grid.resize(rows);
      if (cols < this.cols) for (let row = 0; row < rows; row++) grid.line(row).truncate(cols);
    }
    this.cols = cols;
    this.rows = rows;
    this.move(this.cursorRow, this.cursorCol);
  }

  buffer(alternate: boolean): void {
    if (alternate === this.alternate) return;
    const shown = this.hidden ?? new Grid(this.rows);
    this.hidden = alternate ? this.grid : undefined;
    this.grid = shown;
  }

  bell(): void {}

  title(_text: string): void {}

  query(kind: QueryKind, row: number, col: number): void {
    this.observer.query?.(kind, row, col);
  }

  unsupported(kind: UnsupportedKind, reason: string, offset: number): void {
    this.observer.unsupported?.(kind, reason, offset);
  }
}
