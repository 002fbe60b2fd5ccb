import { Attr, type Colour, colourValue, DEFAULT_COLOUR, paletteColour } from "../../ir/pen.js";
import type { Sink } from "../../ir/sink.js";
import { SPACE } from "../../screen/glyphs.js";
import { isControlCode } from "../../util/control-codes.js";
import type { Description, EndState } from "../dialect.js";
import { Carriage } from "../kit/carriage.js";
import { type Charset, without } from "../kit/charset.js";
import { CommandParser } from "../kit/command-parser.js";
import { holding } from "../kit/end-state.js";
import { ReadBack } from "../kit/read-back.js";
// biome-ignore format: a list
import {
  BLACK, BRIGHT, COLOURS, CONTROLS, DISPLAY, FIRST_BLOCK, FIRST_KEYWORD, FIRST_USER_GRAPHIC, GLYPHS, isInRange, KEYWORDS, SIZE,
  WHITE, Zx,
} from "./machine.js";

/** These two values of INK and PAPER are no colours. One keeps the cell's colour, and the other contrasts with it. */
const [KEEP, CONTRAST] = [8, 9];
const QUESTION_MARK = 0x3f;
const COMMA_COLUMN = 16;
/** `OR` is the first keyword with a space before it, and `FN` the first with one after it. */
const [FIRST_SPACED, FIRST_FUNCTION] = [197, 168];
const COMMANDS: readonly number[] = Object.values(Zx);

const contrastTo = (colour: number): number => (colour < 4 ? WHITE : BLACK);
const entryOf = (colour: Colour, normal: number): number => (colour === DEFAULT_COLOUR ? normal : colourValue(colour));
const isBlock = (byte: number): boolean => byte >= FIRST_BLOCK && byte < FIRST_USER_GRAPHIC;
const PRINTABLE = without(GLYPHS, isControlCode);

/** The column may rest at 32 and the row at 22, until the next glyph carries out the wrap or the scroll. */
export class SpectrumParser extends CommandParser {
  private readonly drawn: ReadBack;
  private ink = BLACK;
  private paper = WHITE;
  private flash = 0;
  private bright = 0;
  private inverse = 0;
  private over = 0;
  /** No setting depends on what a cell holds already. */
  private isPlain = true;
  /** After a space, a keyword needs no space of its own before it. */
  private followsSpace = false;
  private byteOffset = 0;

  constructor(sink: Sink) {
    const drawn = new ReadBack(sink);
    const colours = { ink: paletteColour(BLACK), paper: paletteColour(WHITE), palette: COLOURS };
    super(new Carriage(drawn.sink, { ...SIZE, ...colours, display: DISPLAY }), CONTROLS);
    this.drawn = drawn;
  }

  get textGlyphs(): Charset | undefined {
    return this.isPlain ? PRINTABLE : undefined;
  }

  override describe(bytes: Uint8Array): Description | undefined {
    const [byte] = bytes;
    if (byte >= FIRST_KEYWORD) return { name: "KEYWORD", meaning: `print ${KEYWORDS[byte - FIRST_KEYWORD]}` };
    return super.describe(bytes) ?? (isControlCode(byte) ? { name: "", meaning: 'print "?"' } : undefined);
  }

  endState(): EndState {
    const settings = Object.entries({ INK: this.ink, PAPER: this.paper, FLASH: this.flash, BRIGHT: this.bright });
    return {
      modes: holding({ "OVER is left on": this.over === 1 }),
      colours: settings.flatMap(([name, value]) => (value >= KEEP ? `${name} is left as ${value}` : [])),
    };
  }

  protected read(bytes: Uint8Array, at: number): number {
    const byte = bytes[at];
    this.byteOffset = this.carriage.offset + at;
    if (this.pending) this.supply(byte);
    else if (byte >= FIRST_KEYWORD) this.#printKeyword(byte);
    else if (isControlCode(byte) && COMMANDS.includes(byte)) this.begin(byte, at);
    else if (isControlCode(byte)) this.#print(QUESTION_MARK);
    else if (this.isPlain) return this.#printRun(bytes, at);
    else this.#print(byte);
    return at + 1;
  }

  protected execute(code: number, parameters: Uint8Array): boolean {
    const { carriage } = this;
    const value = parameters[0];
    if (!isInRange(code, value, parameters[1])) {
      const start = this.byteOffset - CONTROLS.parameterCounts[code];
      carriage.sink.unsupported("malformed", "a parameter that would stop the program", start);
    } else if (code === Zx.ENTER) this.#enter();
    else if (code === Zx.AT) carriage.place(value, parameters[1]);
    else if (code === Zx.TAB) this.#tab(value);
    else if (code === Zx.COMMA) this.#tab(carriage.col & COMMA_COLUMN ? 0 : COMMA_COLUMN);
    else if (code === Zx.RIGHT) this.#recolour();
    else if (code !== Zx.LEFT) this.#set(code, value);
    // The ROM cannot go back from the second row to the first.
    else return (carriage.col > 0 || carriage.row > 1) && carriage.stepBack();
    return true;
  }

  #set(code: number, value: number): void {
    if (code === Zx.INK) this.ink = value;
    else if (code === Zx.PAPER) this.paper = value;
    else if (code === Zx.FLASH) this.flash = value;
    else if (code === Zx.BRIGHT) this.bright = value;
    else if (code === Zx.INVERSE) this.inverse = value;
    else this.over = value;
    this.isPlain = (this.ink | this.paper | this.flash | this.bright) < KEEP && this.over === 0;
    this.#restorePen();
  }

  #restorePen(): void {
    const { ink, paper, flash, bright } = this;
    this.#usePen(ink < KEEP ? ink : BLACK, paper < KEEP ? paper : WHITE, flash & 1, bright & 1, this.inverse);
  }

  #usePen(ink: number, paper: number, flash: number, bright: number, inverse: number): void {
    const attrs = flash * Attr.blink + inverse * Attr.inverse;
    this.carriage.sink.pen(
      paletteColour(ink + bright * BRIGHT),
      paletteColour(paper + bright * BRIGHT),
      attrs,
      DEFAULT_COLOUR,
    );
  }

  #enter(): void {
    const { carriage } = this;
    if (carriage.row === SIZE.rows) carriage.newline();
    if (carriage.row < SIZE.rows - 1) carriage.newline();
    else carriage.place(SIZE.rows, 0);
  }

  /** Carries out a wrap or a scroll that is waiting. */
  #makeRoom(): void {
    const { carriage } = this;
    if (carriage.col === SIZE.cols || carriage.row === SIZE.rows) carriage.newline(carriage.col === SIZE.cols);
  }

  #tab(col: number): void {
    const { carriage } = this;
    for (let left = (col - carriage.col) & (SIZE.cols - 1); left > 0; ) {
      this.#makeRoom();
      const count = this.isPlain ? Math.min(left, SIZE.cols - carriage.col) : 1;
      if (this.isPlain) carriage.repeat(SPACE, count);
      else this.#print(SPACE);
      this.followsSpace = true;
      left -= count;
    }
  }

  #printRun(bytes: Uint8Array, at: number): number {
    this.#makeRoom();
    const next = this.carriage.print(bytes, at, PRINTABLE);
    let last = next - 1;
    while (last > at && isBlock(bytes[last])) last--;
    if (!isBlock(bytes[last])) this.followsSpace = bytes[last] === SPACE;
    return next;
  }

  #printKeyword(byte: number): void {
    const word = KEYWORDS[byte - FIRST_KEYWORD];
    const isOperator = word[0] < "A";
    if (byte >= FIRST_SPACED && !isOperator && !this.followsSpace) this.#print(SPACE);
    for (let at = 0; at < word.length; at++) this.#print(word.charCodeAt(at));
    if (byte >= FIRST_FUNCTION && !isOperator && !word.endsWith("#")) this.#print(SPACE);
  }

  #print(byte: number): void {
    this.#makeRoom();
    if (!isBlock(byte)) this.followsSpace = byte === SPACE;
    if (this.isPlain) this.carriage.repeat(GLYPHS[byte], 1);
    else this.#writeCell(GLYPHS[byte], this.ink, this.paper, this.inverse, this.over);
  }

  /** The ROM prints a space over the cell, and then forgets to move. */
  #recolour(): void {
    const { carriage } = this;
    this.#makeRoom();
    this.followsSpace = true;
    this.#writeCell(SPACE, Math.min(this.ink, KEEP), Math.min(this.paper, KEEP), 0, 1);
    carriage.place(carriage.row, carriage.col - 1);
  }

  #writeCell(glyph: number, inkSetting: number, paperSetting: number, inverse: number, over: number): void {
    const { carriage } = this;
    const { col } = carriage;
    const row = this.drawn.rowAt(carriage.row);
    const oldInk = entryOf(row.ink(col), BLACK);
    const oldPaper = entryOf(row.paper(col), WHITE);
    const oldAttrs = row.attrs(col);
    let ink = inkSetting < KEEP ? inkSetting : oldInk % BRIGHT;
    let paper = paperSetting < KEEP ? paperSetting : oldPaper % BRIGHT;
    if (paperSetting === CONTRAST) paper = contrastTo(ink);
    if (inkSetting === CONTRAST) ink = contrastTo(paper);
    const flash = this.flash === KEEP ? Number((oldAttrs & Attr.blink) !== 0) : this.flash;
    const bright = this.bright === KEEP ? Number(oldPaper >= BRIGHT) : this.bright;
    const under = over ? row.glyph(col) || SPACE : SPACE;
    const isMixed = under !== SPACE && glyph !== SPACE && under !== glyph;
    const wasInverse = over && !isMixed && oldAttrs & Attr.inverse ? 1 : 0;
    if (isMixed)
      carriage.sink.unsupported(
        "lost",
        "a glyph under one printed with OVER",
        this.byteOffset,
        String.fromCodePoint(under),
        true,
      );
    this.#usePen(ink, paper, flash, bright, inverse ^ wasInverse);
    carriage.repeat(glyph === under ? SPACE : glyph === SPACE ? under : glyph, 1);
    this.#restorePen();
  }
}
