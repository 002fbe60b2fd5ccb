import { colourValue, paletteColour } from "../../ir/pen.js";
import { LOST_SHAPE, type Sink, type Size } from "../../ir/sink.js";
import { isControlCode } from "../../util/control-codes.js";
import type { Description, EndState } from "../dialect.js";
import { Carriage } from "../kit/carriage.js";
import { type Charset, without } from "../kit/charset.js";
import { CommandParser } from "../kit/command-parser.js";
import { holding, OUTPUT_OFF, windowLeft } from "../kit/end-state.js";
import { ReadBack } from "../kit/read-back.js";
import {
  CPC_CONTROLS,
  CPC_GLYPHS,
  Cpc,
  colourRgb,
  DISPLAY,
  GLYPH_ROWS,
  MODES,
  modeOf,
  POWER_ON_INKS,
  ROWS,
} from "./machine.js";
import { UnseenState } from "./unseen-state.js";
import { TextWindow } from "./window.js";

const PRINTABLE = without(CPC_GLYPHS, isControlCode);
const [SPACE, BLANK_BLOCK] = [0x20, 0x80];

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
  private readonly unseen = new UnseenState();

  constructor(sink: Sink, { cols, rows }: Size) {
    const setup = {
      cols,
      rows,
      ink: paletteColour(1),
      paper: paletteColour(0),
      palette: POWER_ON_INKS,
      display: DISPLAY,
    };
    const drawn = new ReadBack(sink);
    super(new Carriage(drawn.sink, setup), CPC_CONTROLS);
    this.drawn = drawn;
    this.window = new TextWindow(this.carriage);
    this.inkCount = MODES[modeOf(setup)].inks;
  }

  override describe(bytes: Uint8Array): Description | undefined {
    const description = super.describe(bytes);
    return this.enabled || bytes[0] === Cpc.OUTPUT_OFF
      ? description
      : { name: description?.name ?? "", meaning: "output is off" };
  }

  get textGlyphs(): Charset | undefined {
    return this.transparent || this.pen === this.paper ? undefined : this.printable;
  }

  endState(): EndState {
    const { top, left, bottom, right, isWholeScreen } = this.window;
    const { modes, colours } = this.unseen.inWords(this.drawn, this.carriage.cols, this.inkCount);
    const own = holding({
      [OUTPUT_OFF]: !this.enabled,
      "transparency is left on": this.transparent,
      [windowLeft(top, left, bottom + 1, right + 1)]: !isWholeScreen,
    });
    return { modes: [...own, ...modes], colours };
  }

  protected read(bytes: Uint8Array, at: number): number {
    const byte = bytes[at];
    if (this.pending) this.supply(byte);
    else if (isControlCode(byte)) this.begin(byte, at);
    else if (!this.enabled) return at + 1;
    else if (this.transparent || this.pen === this.paper || this.printable[byte] === 0) this.printOne(byte);
    else return this.printRun(bytes, at);
    return at + 1;
  }

  private printRun(bytes: Uint8Array, at: number): number {
    const { carriage, window } = this;
    window.validate();
    this.unseen.usedInks |= (1 << this.pen) | (1 << this.paper);
    const next = carriage.print(bytes, at, this.printable, window.right + 1);
    window.col = carriage.col;
    return next;
  }

  private printOne(byte: number): void {
    const { carriage, window, transparent } = this;
    window.validate();
    if (transparent && (byte === SPACE || byte === BLANK_BLOCK) && !this.redefined.has(byte)) {
      window.step(0, 1);
      return;
    }
    // A transparent glyph keeps the paper that its cell has.
    const paper = transparent ? colourValue(this.drawn.rowAt(window.row).paper(window.col)) : this.paper;
    if (transparent) this.sendPen(paper);
    this.unseen.usedInks |= (1 << this.pen) | (1 << paper);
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
    if (!this.enabled && code !== Cpc.OUTPUT_ON) return true;
    switch (code) {
      case Cpc.VALIDATE:
        window.validate();
        break;
      case Cpc.PRINT_GLYPH:
        this.printOne(first);
        break;
      case Cpc.CURSOR_OFF:
      case Cpc.CURSOR_ON:
        sink.cursor(code === Cpc.CURSOR_ON);
        break;
      case Cpc.MODE:
        return this.setMode(first % 4);
      case Cpc.GRAPHICS_GLYPH:
        this.lose("a glyph at the graphics cursor");
        this.unseen.drawGraphicsGlyph(first);
        break;
      case Cpc.GRAPHICS_MODE:
        this.unseen.graphicsMode = first % 4;
        break;
      case Cpc.OUTPUT_ON:
      case Cpc.OUTPUT_OFF:
        this.enabled = code === Cpc.OUTPUT_ON;
        sink.cursor(this.enabled);
        break;
      case Cpc.BELL:
        sink.bell();
        break;
      case Cpc.LEFT:
      case Cpc.RIGHT:
        window.step(0, code === Cpc.LEFT ? -1 : 1);
        break;
      case Cpc.DOWN:
      case Cpc.UP:
        window.step(code === Cpc.DOWN ? 1 : -1, 0);
        break;
      case Cpc.CLS:
        window.erase(window.top, window.left, window.bottom, window.right);
        window.locate(0, 0);
        break;
      case Cpc.RETURN:
        window.validate();
        window.locate(window.row - window.top, 0);
        break;
      case Cpc.PAPER:
        this.setInks(this.pen, first);
        break;
      case Cpc.PEN:
        this.setInks(first, this.paper);
        break;
      case Cpc.ERASE_CELL:
      case Cpc.ERASE_LEFT:
      case Cpc.ERASE_RIGHT:
      case Cpc.ERASE_ABOVE:
      case Cpc.ERASE_BELOW:
        this.erase(code);
        break;
      case Cpc.TRANSPARENCY:
        this.transparent = first % 2 === 1;
        break;
      case Cpc.SWAP_INKS:
        this.setInks(this.paper, this.pen);
        break;
      case Cpc.SYMBOL:
        this.redefine(first, parameters.subarray(1, 1 + GLYPH_ROWS));
        break;
      case Cpc.WINDOW:
        window.set(first, parameters[1], parameters[2], parameters[3]);
        break;
      case Cpc.INK:
        sink.palette(first % 16, colourRgb(parameters[1]), colourRgb(parameters[2]));
        this.unseen.setInk(first % 16, parameters[1], parameters[2]);
        break;
      case Cpc.BORDER:
        sink.border(colourRgb(first), colourRgb(parameters[1]));
        this.unseen.setBorder(first, parameters[1]);
        break;
      case Cpc.HOME:
        window.locate(0, 0);
        break;
      case Cpc.LOCATE:
        window.locate(parameters[1] - 1, first - 1);
        break;
      default:
        return code !== Cpc.IGNORED;
    }
    return true;
  }

  private redefine(code: number, rows: Uint8Array): void {
    this.carriage.sink.shape(code, rows);
    this.lose(LOST_SHAPE);
    if (this.redefined.has(code)) return;
    this.redefined.add(code);
    this.printable = without(this.printable, (byte) => byte === code);
  }

  private erase(code: number): void {
    const { window } = this;
    window.validate();
    const { top, left, bottom, right, row, col } = window;
    if (code === Cpc.ERASE_BELOW && col === left) {
      window.erase(row, left, bottom, right);
      return;
    }
    if (code === Cpc.ERASE_ABOVE) window.erase(top, left, row - 1, right);
    window.erase(
      row,
      code === Cpc.ERASE_LEFT || code === Cpc.ERASE_ABOVE ? left : col,
      row,
      code === Cpc.ERASE_RIGHT || code === Cpc.ERASE_BELOW ? right : col,
    );
    if (code === Cpc.ERASE_BELOW) window.erase(row + 1, left, bottom, right);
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
