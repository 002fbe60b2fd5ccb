import { Attr, DEFAULT_COLOUR, rgbColour } from "../../ir/pen.js";
import type { Sink } from "../../ir/sink.js";
import { once } from "../../util/once.js";
import type { Description, EndState } from "../dialect.js";
import { Carriage } from "../kit/carriage.js";
import { type Charset, without } from "../kit/charset.js";
import { CommandParser } from "../kit/command-parser.js";
import { LogicalLines } from "../kit/logical-lines.js";
import { ReadBack } from "../kit/read-back.js";
import { TabStops } from "../kit/tab-stops.js";
import { Atari, controls, DISPLAY, glyphs, INK, INVERSE, isControl, PAPER, SIZE } from "./machine.js";

const MOST_ROWS = 3;
const PLACES = MOST_ROWS * SIZE.cols;
const [FIRST_TAB, TAB_STEP] = [7, 8];

/** The moves and edits of the E: device. A logical line has up to three rows. */
class ScreenEditor {
  private readonly lines: LogicalLines;
  private readonly tabs = new TabStops(PLACES);

  constructor(
    private readonly carriage: Carriage,
    drawn: ReadBack,
    private readonly margin: number,
  ) {
    this.lines = new LogicalLines(carriage, drawn, margin);
    this.tabs.setEvery(TAB_STEP, FIRST_TAB);
    carriage.place(0, margin);
  }

  /** Wraps after a glyph has been printed in the last column. */
  wrap(): void {
    const { carriage, lines } = this;
    const next = carriage.row + 1;
    const grows = this.mayGrow(carriage.row) && !lines.isLinked(next);
    if (grows && next < carriage.rows) lines.open(next);
    lines.newline(true);
    if (grows) lines.setLinked(carriage.row, true);
  }

  endLine(): void {
    const { lines } = this;
    if (lines.isLinked(this.carriage.row + 1)) lines.goDown(this.margin);
    else lines.newline(false);
  }

  /** Moves the cursor, which wraps from each edge to the opposite one. */
  step(down: number, right: number): void {
    const { carriage, margin } = this;
    const width = carriage.cols - margin;
    carriage.place(
      (carriage.row + down + carriage.rows) % carriage.rows,
      margin + ((carriage.col - margin + right + width) % width),
    );
  }

  clear(): void {
    this.lines.clear();
  }

  backspace(): void {
    const { carriage, lines } = this;
    const { row, col } = carriage;
    if (col > this.margin) {
      carriage.place(row, col - 1);
    } else {
      if (!lines.isLinked(row)) return;
      if (this.isBlankRow(row)) lines.close(row);
      carriage.place(row - 1, carriage.cols - 1);
    }
    carriage.eraseInRow(carriage.col, carriage.col + 1);
  }

  /** A tab past the last cell always scrolls. After an insertion or a deletion, the real editor can fail with error 141. */
  tab(): void {
    const { carriage, lines, tabs } = this;
    for (let from = carriage.col; ; from = this.margin - 1) {
      const rowStart = this.place() - carriage.col;
      const stop = tabs.after(rowStart + from, rowStart + carriage.cols);
      if (stop >= 0) carriage.place(carriage.row, stop - rowStart);
      else lines.goDown(this.margin);
      if (stop >= 0 || !lines.isLinked(carriage.row)) return;
    }
  }

  setTab(isStop: boolean): void {
    this.tabs.set(this.place(), isStop);
  }

  tabsInWords(): string[] {
    return this.tabs.inWords(PLACES, TAB_STEP, FIRST_TAB);
  }

  deleteLine(): void {
    const first = this.lines.firstRow(this.carriage.row);
    this.carriage.place(first, this.margin);
    this.lines.close(first);
  }

  insertLine(): void {
    this.lines.open(this.carriage.row);
    this.carriage.place(this.carriage.row, this.margin);
  }

  deleteCell(): void {
    const { lines } = this;
    lines.deleteCell();
    const last = lines.lastRow(this.carriage.row);
    if (lines.isLinked(last) && this.isBlankRow(last)) lines.close(last);
  }

  insertCell(): void {
    const { carriage, lines } = this;
    const last = lines.lastRow(carriage.row);
    if (!lines.isBlank(last, carriage.cols - 1)) this.makeRoomAfter(last);
    lines.insertCell();
  }

  /** A line that already has three rows cannot grow, but at the bottom the screen still scrolls. */
  private makeRoomAfter(last: number): void {
    const { carriage, lines } = this;
    const grows = this.mayGrow(last);
    const scrolled = last + 1 < carriage.rows ? 0 : lines.scroll();
    carriage.place(carriage.row - scrolled, carriage.col);
    if (!grows) return;
    const next = last + 1 - scrolled;
    lines.open(next);
    lines.setLinked(next, true);
    lines.join(next - 1, true);
  }

  private mayGrow(row: number): boolean {
    return row - this.lines.firstRow(row) < MOST_ROWS - 1;
  }

  /** How far the cursor is into its logical line. */
  private place(): number {
    const { row, col, cols } = this.carriage;
    return (row - this.lines.firstRow(row)) * cols + col;
  }

  private isBlankRow(row: number): boolean {
    for (let col = this.margin; col < this.carriage.cols; col++) if (!this.lines.isBlank(row, col)) return false;
    return true;
  }
}

/** A run of text ends where inverse starts or ends, so each half of the bytes has its own table. */
const printable = once((): { plain: Charset; inverse: Charset } => {
  const plain = without(glyphs(), isControl);
  return { plain, inverse: plain.map((_, byte) => plain[byte ^ INVERSE]) };
});

export class AtasciiParser extends CommandParser {
  private readonly editor: ScreenEditor;
  private readonly tables = printable();
  private inverse = false;

  constructor(sink: Sink, leftMargin: number) {
    const drawn = new ReadBack(sink);
    const colours = { ink: rgbColour(INK), paper: rgbColour(PAPER), palette: [] };
    super(new Carriage(drawn.sink, { ...SIZE, ...colours, art: true, leftMargin, display: DISPLAY }), controls());
    this.editor = new ScreenEditor(this.carriage, drawn, leftMargin);
  }

  /** The machine has no pen, so none is left behind. */
  override end(): void {
    this.useInverse(false);
    super.end();
  }

  override describe(bytes: Uint8Array): Description | undefined {
    return bytes[1] === Atari.EOL ? controls().describe(Atari.EOL, []) : super.describe(bytes);
  }

  get textGlyphs(): Charset {
    return this.tables.plain;
  }

  endState(): EndState {
    return { modes: this.editor.tabsInWords() };
  }

  protected read(bytes: Uint8Array, at: number): number {
    const byte = bytes[at];
    if (this.pending) {
      this.supply(byte);
    } else if (isControl(byte)) {
      this.begin(byte, at);
    } else {
      this.useInverse(byte >= INVERSE);
      const next = this.carriage.print(bytes, at, this.inverse ? this.tables.inverse : this.tables.plain);
      this.wrapAtEdge();
      return next;
    }
    return at + 1;
  }

  protected execute(code: number, parameters: Uint8Array): boolean {
    const { editor } = this;
    switch (code) {
      case Atari.EOL:
        editor.endLine();
        break;
      case Atari.ESC:
        this.printEscaped(parameters[0]);
        break;
      case Atari.UP:
      case Atari.DOWN:
        editor.step(code === Atari.UP ? -1 : 1, 0);
        break;
      case Atari.LEFT:
      case Atari.RIGHT:
        editor.step(0, code === Atari.LEFT ? -1 : 1);
        break;
      case Atari.CLEAR:
        editor.clear();
        break;
      case Atari.BACKSPACE:
        editor.backspace();
        break;
      case Atari.TAB:
        editor.tab();
        break;
      case Atari.DELETE_LINE:
        editor.deleteLine();
        break;
      case Atari.INSERT_LINE:
        editor.insertLine();
        break;
      case Atari.CLEAR_TAB:
      case Atari.SET_TAB:
        editor.setTab(code === Atari.SET_TAB);
        break;
      case Atari.BELL:
        this.carriage.sink.bell();
        break;
      case Atari.DELETE:
        editor.deleteCell();
        this.sendPen();
        break;
      case Atari.INSERT:
        editor.insertCell();
        this.sendPen();
        break;
    }
    return true;
  }

  private printEscaped(byte: number): void {
    if (byte === Atari.EOL) {
      this.editor.endLine();
      return;
    }
    this.useInverse(byte >= INVERSE);
    this.carriage.repeat(glyphs()[byte & ~INVERSE], 1);
    this.wrapAtEdge();
  }

  private wrapAtEdge(): void {
    if (this.carriage.col === this.carriage.cols) this.editor.wrap();
  }

  private useInverse(on: boolean): void {
    if (on === this.inverse) return;
    this.inverse = on;
    this.sendPen();
  }

  private sendPen(): void {
    this.carriage.sink.pen(DEFAULT_COLOUR, DEFAULT_COLOUR, this.inverse ? Attr.inverse : 0, DEFAULT_COLOUR);
  }
}
