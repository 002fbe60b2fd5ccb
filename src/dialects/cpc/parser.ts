import { colourValue, DEFAULT_COLOUR, hexColour, paletteColour } from "../../ir/pen.js";
import { LOST_SHAPE, type Sink } from "../../ir/sink.js";
import { SPACE } from "../../screen/glyphs.js";
import type { Screen } from "../../screen/screen.js";
import { isControlCode } from "../../util/control-codes.js";
import { hexByte, plural } from "../../util/errors.js";
import { borderState, colourLook } from "../../views/end-state.js";
import type { Description, EndState, ParserOptions } from "../dialect.js";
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
  POWER_ON_SECOND_INKS,
  ROWS,
} from "./machine.js";
import { TextWindow } from "./window.js";

const MOST_GRAPHICS_GLYPHS = 256;

/** The state of a CPC that is in no cell: flashing inks, the border and the graphics cursor. */
class UnseenState {
  graphicsMode = 0;
  /** A bit for each ink that text has been drawn in or on. */
  usedInks = 0;
  private readonly graphicsGlyphs: number[] = [];
  private graphicsGlyphCount = 0;

  /** Golden files before version 3 have no flashing in their styles, so `listsCells` tells of it in remarks. */
  constructor(
    private readonly screen: Screen,
    private readonly listsCells: boolean,
  ) {}

  drawGraphicsGlyph(code: number): void {
    if (this.graphicsGlyphCount++ < MOST_GRAPHICS_GLYPHS) this.graphicsGlyphs.push(code);
  }

  inWords(inkCount: number): Required<EndState> {
    const { colours } = this.screen;
    const mayFlash = this.listsCells && colours.some((_, ink) => ink < inkCount && this.flashes(ink));
    const { graphicsMode, graphicsGlyphCount: count } = this;
    const glyphs = this.graphicsGlyphs.map(hexByte).join(" ");
    return {
      modes: holding({
        [`the graphics write mode is left as ${graphicsMode}`]: graphicsMode !== 0,
        [`the graphics cursor drew ${plural(count, "glyph")}: ${glyphs}`]: count > 0,
      }),
      colours: [
        ...colours.flatMap((_, ink) => this.flashing(ink)),
        ...colours.flatMap((_, ink) =>
          this.flashes(ink) && this.usedInks & (1 << ink) ? `text was drawn with the flashing ink ${ink}` : [],
        ),
        ...Array.from({ length: mayFlash ? ROWS : 0 }, (_, index) => this.flashingCells(index)).flat(),
        ...borderState(this.screen),
      ],
    };
  }

  private flashes(ink: number): boolean {
    return this.screen.colours[ink] !== this.screen.flashes[ink];
  }

  private flashingCells(index: number): string[] {
    const [row, { cols }] = [this.screen.rowAt(index), this.screen];
    const flashes = (col: number): boolean =>
      col >= 0 &&
      col < cols &&
      (this.flashes(colourValue(row.paper(col))) ||
        (row.glyph(col) > SPACE && this.flashes(row.ink(col) === DEFAULT_COLOUR ? 1 : colourValue(row.ink(col)))));
    const edges = Array.from({ length: cols + 1 }, (_, col) => col).filter((col) => flashes(col) !== flashes(col - 1));
    const ranges = edges.flatMap((col, at) => (at % 2 === 0 ? `${col + 1}-${edges[at + 1]}` : []));
    return ranges.length > 0 ? [`row ${index + 1} is left flashing in columns ${ranges.join(", ")}`] : [];
  }

  private flashing(ink: number): string[] {
    const [first, second] = [this.screen.colours[ink], this.screen.flashes[ink]];
    if (first === POWER_ON_INKS[ink] && second === POWER_ON_SECOND_INKS[ink]) return [];
    if (first !== second) return [`ink ${ink} is left ${colourLook(first, second)}`];
    return POWER_ON_INKS[ink] === POWER_ON_SECOND_INKS[ink] ? [] : [`ink ${ink} is left steady`];
  }
}

const PRINTABLE = without(CPC_GLYPHS, isControlCode);
const BLANK_BLOCK = 0x80;

export class CpcParser extends CommandParser {
  private readonly window: TextWindow;
  private inkCount: number;
  private readonly drawn: ReadBack;
  private pen = 1;
  private paper = 0;
  private transparent = false;
  private enabled = true;
  private byteOffset = 0;
  /** The glyphs that can be printed in runs, which leaves out those that SYMBOL has redefined. */
  private printable = PRINTABLE;
  private readonly redefined = new Set<number>();
  private readonly unseen: UnseenState;

  constructor(sink: Sink, { size: { cols, rows }, forEarlierGolden = false }: ParserOptions) {
    const colours = { ink: paletteColour(1), paper: paletteColour(0), palette: POWER_ON_INKS };
    const drawn = new ReadBack(sink);
    super(new Carriage(drawn.sink, { cols, rows, ...colours, display: DISPLAY }), CPC_CONTROLS);
    this.drawn = drawn;
    this.unseen = new UnseenState(drawn.screen, forEarlierGolden);
    this.window = new TextWindow(this.carriage);
    this.inkCount = MODES[modeOf(this.carriage)].inks;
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
    const { modes, colours } = this.unseen.inWords(this.inkCount);
    const own = holding({
      [OUTPUT_OFF]: !this.enabled,
      "transparency is left on": this.transparent,
      [windowLeft(top, left, bottom + 1, right + 1)]: !isWholeScreen,
    });
    return { modes: [...own, ...modes], colours };
  }

  protected read(bytes: Uint8Array, at: number): number {
    const byte = bytes[at];
    this.byteOffset = this.carriage.offset + at;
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
    if (transparent) this.overprint(byte, paper);
    this.unseen.usedInks |= (1 << this.pen) | (1 << paper);
    // The screen holds pixels, so a glyph in its paper's own ink is gone for good.
    if (this.pen === paper) carriage.repeat(SPACE, 1);
    else if (this.redefined.has(byte)) carriage.printOwn(CPC_GLYPHS[byte], byte);
    else carriage.repeat(CPC_GLYPHS[byte], 1);
    window.col++;
    if (transparent) this.sendPen(this.paper);
  }

  /** A cell holds one glyph, so the old glyph that would show through is reported as lost. */
  private overprint(byte: number, paper: number): void {
    const { screen } = this.drawn;
    const [row, { col }] = [screen.rowAt(this.window.row), this.window];
    const [under, shape] = [row.glyph(col), screen.ownGlyphs.shapeIn(row.own(col))];
    if ((under > SPACE || shape) && (under !== CPC_GLYPHS[byte] || shape !== screen.ownGlyphs.shapeOf(byte))) {
      const look = [`"${String.fromCodePoint(under)}"`, ...(shape ?? []).map(hexByte)].join(" ");
      const detail = `${look} in ${hexColour(screen.inkRgb(row.ink(col)))}`;
      this.carriage.sink.unsupported("lost", "a glyph under a transparent one", this.byteOffset, detail, true);
    }
    this.sendPen(paper);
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
        this.lose("a glyph at the graphics cursor", true);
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
        break;
      case Cpc.BORDER:
        sink.border(colourRgb(first), colourRgb(parameters[1]));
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
