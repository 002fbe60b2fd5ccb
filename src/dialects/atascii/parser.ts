import { Attr, DEFAULT_COLOUR, rgbColour } from "../../ir/pen.js";
import type { Sink } from "../../ir/sink.js";
import { once } from "../../util/once.js";
import type { Description, EndState } from "../dialect.js";
import { Carriage } from "../kit/carriage.js";
import { type Charset, without } from "../kit/charset.js";
import { CommandParser } from "../kit/command-parser.js";
import { ReadBack } from "../kit/read-back.js";
import { ScreenEditor } from "./editor.js";
import { Atari, controls, DISPLAY, glyphs, INK, INVERSE, isControl, PAPER, SIZE } from "./machine.js";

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
