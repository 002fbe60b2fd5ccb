import { colourValue, paletteColour } from "../../ir/pen.js";
import type { Sink, Size } from "../../ir/sink.js";
import type { Description } from "../dialect.js";
import { Carriage } from "../kit/carriage.js";
import { without } from "../kit/charset.js";
import { CommandParser } from "../kit/command-parser.js";
import { ReadBack } from "../kit/read-back.js";
import { CPC_GLYPHS } from "./charset.js";
import { CPC_CONTROLS, colourRgb, MODES, modeOf, POWER_ON_INKS, ROWS } from "./machine.js";
import { TextWindow } from "./window.js";

const PRINTABLE = without(CPC_GLYPHS, (byte) => byte < 0x20);
const [SPACE, BLANK_BLOCK] = [0x20, 0x80];
const GLYPH_HEIGHT = 8;

export class CpcParser extends CommandParser {
  private readonly window: TextWindow;
  private inkCount: number;
  private readonly drawn: ReadBack;
  private pen = 1;
  private paper = 0;
  private transparent = false;
  private enabled = true;
  /** The glyphs that can be printed in runs, which leaves out those that SYMBOL has redefined. */
  private printable = PRINTABLE;
  private readonly redefined = new Set<number>();

  constructor(sink: Sink, { cols, rows }: Size) {
    const setup = { cols, rows, ink: paletteColour(1), paper: paletteColour(0), palette: POWER_ON_INKS };
    const drawn = new ReadBack(sink);
    super(new Carriage(drawn.sink, setup), CPC_CONTROLS);
    this.drawn = drawn;
    this.window = new TextWindow(this.carriage);
    this.inkCount = MODES[modeOf(setup)].inks;
  }

  override describe(bytes: Uint8Array): Description | undefined {
    const description = super.describe(bytes);
    return this.enabled || bytes[0] === 21 ? description : { name: description?.name ?? "", meaning: "output is off" };
  }

  protected read(bytes: Uint8Array, at: number): number {
    const byte = bytes[at];
    if (this.pending) this.supply(byte);
    else if (byte < 0x20) this.begin(byte, at);
    else if (!this.enabled) return at + 1;
    else if (this.transparent || this.pen === this.paper || this.printable[byte] === 0) this.printOne(byte);
    else return this.printRun(bytes, at);
    return at + 1;
  }

  private printRun(bytes: Uint8Array, at: number): number {
    const { carriage, window } = this;
    window.validate();
    const next = carriage.print(bytes, at, this.printable, window.right + 1);
    window.col = carriage.col;
    return next;
  }

  private printOne(byte: number): void {
    const { carriage, window, transparent } = this;
    window.validate();
    if (transparent && (byte === SPACE || byte === BLANK_BLOCK)) {
      window.step(0, 1);
      return;
    }
    // A transparent glyph keeps the paper that its cell has.
    const paper = transparent ? colourValue(this.drawn.rowAt(window.row).paper(window.col)) : this.paper;
    if (transparent) this.sendPen(paper);
    // The screen holds pixels, so a glyph in its paper's own ink is gone for good.
    if (this.pen === paper) carriage.repeat(SPACE, 1);
    else if (this.redefined.has(byte)) carriage.printOwn(CPC_GLYPHS[byte], byte);
    else carriage.repeat(CPC_GLYPHS[byte], 1);
    window.col++;
    if (transparent) this.sendPen(this.paper);
  }

  protected execute(code: number, parameters: Uint8Array): boolean {
    const { window } = this;
    const { sink } = this.carriage;
    const first = parameters[0];
    if (!this.enabled && code !== 6) return true;
    switch (code) {
      case 0:
        window.validate();
        break;
      case 1:
        this.printOne(first);
        break;
      case 2:
      case 3:
        sink.cursor(code === 3);
        break;
      case 4:
        return this.setMode(first % 4);
      case 5:
        this.lose("a glyph at the graphics cursor");
        break;
      case 6:
      case 21:
        this.enabled = code === 6;
        sink.cursor(this.enabled);
        break;
      case 7:
        sink.bell();
        break;
      case 8:
      case 9:
        window.step(0, code === 8 ? -1 : 1);
        break;
      case 10:
      case 11:
        window.step(code === 10 ? 1 : -1, 0);
        break;
      case 12:
        window.erase(window.top, window.left, window.bottom, window.right);
        window.locate(0, 0);
        break;
      case 13:
        window.validate();
        window.locate(window.row - window.top, 0);
        break;
      case 14:
        this.setInks(this.pen, first);
        break;
      case 15:
        this.setInks(first, this.paper);
        break;
      case 16:
      case 17:
      case 18:
      case 19:
      case 20:
        this.erase(code);
        break;
      case 22:
        this.transparent = first % 2 === 1;
        break;
      case 24:
        this.setInks(this.paper, this.pen);
        break;
      case 25:
        this.redefine(first, parameters.subarray(1, 1 + GLYPH_HEIGHT));
        break;
      case 26:
        window.set(first, parameters[1], parameters[2], parameters[3]);
        break;
      case 28:
        sink.palette(first % 16, colourRgb(parameters[1] % 32));
        break;
      case 30:
        window.locate(0, 0);
        break;
      case 31:
        window.locate(parameters[1] - 1, first - 1);
        break;
      default:
        return code !== 27;
    }
    return true;
  }

  private redefine(code: number, rows: Uint8Array): void {
    this.carriage.sink.shape(code, rows);
    this.lose("a redefined glyph keeps its stock shape");
    if (this.redefined.has(code)) return;
    this.redefined.add(code);
    this.printable = without(this.printable, (byte) => byte === code);
  }

  private erase(code: number): void {
    const { window } = this;
    window.validate();
    const { top, left, bottom, right, row, col } = window;
    if (code === 20 && col === left) {
      window.erase(row, left, bottom, right);
      return;
    }
    if (code === 19) window.erase(top, left, row - 1, right);
    window.erase(row, code === 17 || code === 19 ? left : col, row, code === 18 || code === 20 ? right : col);
    if (code === 20) window.erase(row + 1, left, bottom, right);
  }

  private setMode(number: number): boolean {
    if (number >= MODES.length) return false;
    const { carriage, window, pen, paper } = this;
    this.setInks(pen, 0);
    window.erase(0, 0, ROWS - 1, carriage.cols - 1);
    carriage.resize(MODES[number]);
    window.reset();
    carriage.sink.cursor(true);
    this.transparent = false;
    this.inkCount = MODES[number].inks;
    this.setInks(pen, paper);
    return true;
  }

  private setInks(pen: number, paper: number): void {
    this.pen = pen % this.inkCount;
    this.paper = paper % this.inkCount;
    this.sendPen(this.paper);
  }

  private sendPen(paper: number): void {
    this.carriage.sink.pen(paletteColour(this.pen), paletteColour(paper), 0, paletteColour(this.paper));
  }
}
