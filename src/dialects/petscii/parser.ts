import { SQUARE_DISPLAY } from "../../ir/display.js";
import { Attr, DEFAULT_COLOUR, paletteColour } from "../../ir/pen.js";
import type { Sink } from "../../ir/sink.js";
import { isAsciiGlyph, viewOf } from "../../util/ascii.js";
import { LF, NUL, VT } from "../../util/control-codes.js";
import { plural } from "../../util/errors.js";
import { once } from "../../util/once.js";
import type { Description, EndState, Parser } from "../dialect.js";
import { Carriage } from "../kit/carriage.js";
import { type Charset, without } from "../kit/charset.js";
import { holding } from "../kit/end-state.js";
import { LogicalLines } from "../kit/logical-lines.js";
import { ReadBack } from "../kit/read-back.js";
import {
  BLACK,
  Cbm,
  COLOUR_CODES,
  COLOUR_NAMES,
  COLOURS,
  controlsOf,
  glyphNumbers,
  glyphSets,
  isControl,
  printedIn,
  type SetName,
  SIZE,
  type Variant,
} from "./machine.js";

/** The KERNAL's moves and edits. A logical line is one row or two. */
class ScreenEditor {
  private readonly lines: LogicalLines;

  constructor(
    private readonly carriage: Carriage,
    drawn: ReadBack,
  ) {
    this.lines = new LogicalLines(carriage, drawn);
  }

  /** Wraps after a glyph in the last column. No rows move: the next row joins the line with whatever it holds. */
  wrap(): void {
    const { carriage, lines } = this;
    const joins = !lines.isLinked(carriage.row);
    lines.newline(true);
    if (!joins) return;
    lines.setLinked(carriage.row, true);
    if (!lines.isLinked(carriage.row + 1)) return;
    lines.setLinked(carriage.row + 1, false);
    lines.join(carriage.row, false);
  }

  newline(): void {
    const { carriage, lines } = this;
    if (lines.isLinked(carriage.row + 1)) carriage.place(carriage.row + 1, carriage.col);
    lines.newline(false);
  }

  clear(): void {
    this.lines.clear();
  }

  down(): void {
    this.lines.goDown(this.carriage.col);
  }

  right(): void {
    const { carriage } = this;
    if (carriage.col + 1 < carriage.cols) carriage.place(carriage.row, carriage.col + 1);
    else this.lines.goDown(0);
  }

  delete(): void {
    if (this.carriage.stepBack()) this.lines.deleteCell();
  }

  /** Returns false if the line is full. */
  insert(): boolean {
    const { carriage, lines } = this;
    const last = lines.lastRow(carriage.row);
    const lastCol = carriage.cols - 1;
    const hasRoom = lines.isBlank(last, lastCol) && (carriage.row < last || carriage.col < lastCol);
    if (!hasRoom && lines.isLinked(last)) return false;
    if (!hasRoom) this.growLine();
    lines.insertCell();
    return true;
  }

  private growLine(): void {
    const { carriage, lines } = this;
    if (carriage.row + 1 < carriage.rows) lines.open(carriage.row + 1);
    else carriage.place(carriage.row - lines.scroll(), carriage.col);
    lines.setLinked(carriage.row + 1, true);
    lines.join(carriage.row, true);
  }
}

/** The paper has a palette entry of its own, so that every cell changes with it. */
const PAPER_ENTRY = COLOURS.length;
const [NO_COLOUR, NO_OFFSET] = [-1, -1];
/** The KERNAL counts insertions in one byte. */
const INSERT_COUNTS = 256;

const colourOf = (byte: number): number => COLOUR_CODES.indexOf(String.fromCharCode(byte));
const isReturn = (byte: number): boolean => byte === Cbm.RETURN || byte === Cbm.SHIFT_RETURN;
const isSetSwitch = (byte: number): boolean => byte === Cbm.LOWER || byte === Cbm.UPPER;
const isDroppedByTerminal = (byte: number): boolean => byte === NUL || byte === LF || byte === VT;

/** The code point of each byte that does nothing but print, and 0 for any other. */
const printedSets = once(() => ({ upper: printedIn("upper"), lower: printedIn("lower") }));
const printables = once(() => {
  const printable = (set: SetName): Charset => without(printedSets()[set], (byte) => byte === Cbm.QUOTE);
  return { upper: printable("upper"), lower: printable("lower") };
});

export class PetsciiParser implements Parser {
  brokenAt = NO_OFFSET;
  private readonly carriage: Carriage;
  private readonly editor: ScreenEditor;
  private readonly ascii = new Uint8Array(SIZE.cols);
  private readonly asciiView = viewOf(this.ascii);
  private set: SetName;
  private printable: Charset;
  private ink: number;
  private reverse = false;
  private quoteMode = false;
  private insertCount = 0;
  private setIsLocked = false;
  /** The offset of a BBS terminal's 02, while that waits for the colour of the new paper. */
  private paperOffset = NO_OFFSET;
  private lastWasShown = false;

  constructor(
    sink: Sink,
    private readonly variant: Variant,
  ) {
    const drawn = new ReadBack(sink);
    this.carriage = new Carriage(drawn.sink, {
      ...SIZE,
      ink: paletteColour(variant.ink),
      paper: paletteColour(PAPER_ENTRY),
      palette: [...COLOURS, COLOURS[variant.paper]],
      art: true,
      display: { ...SQUARE_DISPLAY, border: COLOURS[variant.border] },
    });
    this.editor = new ScreenEditor(this.carriage, drawn);
    this.ink = variant.ink;
    this.set = variant.set;
    this.printable = printables()[variant.set];
    drawn.sink.charset(glyphSets()[variant.set]);
  }

  get pending(): boolean {
    return this.paperOffset !== NO_OFFSET;
  }

  write(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; ) {
      if (this.pending && this.takePaper(bytes[at], at)) at++;
      else at = isControl(bytes[at]) ? this.control(bytes, at) : this.print(bytes, at);
    }
    this.carriage.offset += bytes.length;
  }

  end(): void {
    if (this.pending) this.carriage.cutOff(this.paperOffset);
  }

  get charset(): Charset {
    return printedSets()[this.set];
  }

  describe(bytes: Uint8Array): Description | undefined {
    const described = controlsOf(this.variant).describe(bytes[0], [COLOUR_NAMES[colourOf(bytes[bytes.length - 1])]]);
    if (!isControl(bytes[0]) || !this.lastWasShown) return described;
    return { name: described?.name ?? "", meaning: "shown in reverse and not obeyed, after a quote or INST" };
  }

  get textGlyphs(): Charset {
    return this.printable;
  }

  endState(): EndState {
    return {
      modes: holding({
        [`the ${this.set} set is left on`]: this.set !== this.variant.set,
        "quote mode is left on": this.quoteMode,
        [`insert mode is left on for ${plural(this.insertCount, "cell")}`]: this.insertCount > 0,
        "changing the set from the keyboard is left forbidden": this.setIsLocked,
      }),
    };
  }

  /** Takes the colour after an 02. Returns false for a byte that is no part of that command. */
  private takePaper(byte: number, at: number): boolean {
    if (isDroppedByTerminal(byte)) return true;
    const colour = colourOf(byte);
    if (colour !== NO_COLOUR) {
      this.setPaper(colour);
    } else {
      this.carriage.sink.unsupported("ignored", "02 with no colour after it does nothing", this.paperOffset);
      this.brokenAt = this.carriage.offset + at;
    }
    this.paperOffset = NO_OFFSET;
    return colour !== NO_COLOUR;
  }

  /** Prints a run of glyphs, and returns the index of the next byte. */
  private print(bytes: Uint8Array, from: number): number {
    const { carriage } = this;
    const most = Math.min(bytes.length - from, this.insertCount > 0 ? 1 : carriage.cols - carriage.col);
    let next = from + this.printAscii(bytes, from, most);
    if (next === from && bytes[from] === Cbm.QUOTE) {
      carriage.repeat(bytes[next++], 1);
      this.quoteMode = !this.quoteMode && !this.variant.isTerminal;
    } else if (next === from) {
      next = carriage.print(bytes, from, this.printable, carriage.col + most);
    }
    this.afterPrinting();
    return next;
  }

  /** Most text is ASCII under other bytes, and goes to the screen in bulk once it is translated. Returns how much it took. */
  private printAscii(bytes: Uint8Array, from: number, most: number): number {
    const { carriage, ascii, printable } = this;
    let count = 0;
    for (; count < most; count++) {
      const glyph = printable[bytes[from + count]];
      if (!isAsciiGlyph(glyph)) break;
      ascii[count] = glyph;
    }
    if (count > 0) carriage.sink.ascii(this.asciiView, 0, count);
    carriage.col += count;
    return count;
  }

  private afterPrinting(): void {
    if (this.insertCount > 0 && --this.insertCount > 0) this.quoteMode = false;
    if (this.carriage.col === this.carriage.cols) this.editor.wrap();
  }

  /** Returns the index of the next byte. */
  private control(bytes: Uint8Array, at: number): number {
    const byte = bytes[at];
    const isHeldBack = (this.quoteMode && byte !== Cbm.DEL) || (this.insertCount > 0 && byte !== Cbm.INST);
    this.lastWasShown = isHeldBack && !isReturn(byte);
    if (this.lastWasShown) this.show(byte);
    else if (isSetSwitch(byte)) return this.switchSets(bytes, at);
    else if (!this.obey(byte) && !this.obeyAsTerminal(byte, at)) this.carriage.ignoreByte(byte, at);
    return at + 1;
  }

  private show(control: number): void {
    this.sendPen(true);
    this.carriage.repeat(glyphSets()[this.set][glyphNumbers()[control]], 1);
    this.sendPen();
    this.afterPrinting();
  }

  /**
   * Each switch of sets rewrites the screen. So once a burst of switches has visited both sets, only its last is passed
   * on.
   */
  private switchSets(bytes: Uint8Array, from: number): number {
    let at = from;
    for (let switches = 0; at < bytes.length && isSetSwitch(bytes[at]); at++)
      if (switches < 2 && this.useSet(bytes[at])) switches++;
    this.useSet(bytes[at - 1]);
    return at;
  }

  /** Selects the set for that code, and returns whether the set has changed. */
  private useSet(code: number): boolean {
    const set = code === Cbm.LOWER ? "lower" : "upper";
    const isOther = set !== this.set;
    this.set = set;
    this.printable = printables()[set];
    if (isOther) this.carriage.sink.charset(glyphSets()[set]);
    if (set === "lower" && this.variant.isTerminal) this.setPaper(BLACK);
    return isOther;
  }

  /** Returns false for a code that the editor does nothing for. */
  private obey(code: number): boolean {
    const { carriage, editor } = this;
    switch (code) {
      case Cbm.RETURN:
      case Cbm.SHIFT_RETURN:
        this.quoteMode = false;
        this.insertCount = 0;
        this.setReverse(false);
        editor.newline();
        break;
      case Cbm.DOWN:
        editor.down();
        break;
      case Cbm.UP:
        carriage.moveTo(carriage.row - 1, carriage.col);
        break;
      case Cbm.RIGHT:
        editor.right();
        break;
      case Cbm.LEFT:
        carriage.stepBack();
        break;
      case Cbm.HOME:
        carriage.place(0, 0);
        break;
      case Cbm.CLR:
        editor.clear();
        break;
      case Cbm.RVS_ON:
      case Cbm.RVS_OFF:
        this.setReverse(code === Cbm.RVS_ON);
        break;
      case Cbm.DEL:
        editor.delete();
        this.sendPen();
        break;
      case Cbm.INST:
        if (editor.insert() && !this.variant.isTerminal) this.insertCount = (this.insertCount + 1) % INSERT_COUNTS;
        this.sendPen();
        break;
      case Cbm.LOCK:
      case Cbm.UNLOCK:
        this.setIsLocked = code === Cbm.LOCK;
        break;
      default:
        return this.setInk(colourOf(code));
    }
    return true;
  }

  private obeyAsTerminal(code: number, at: number): boolean {
    if (!this.variant.isTerminal) return false;
    if (code === Cbm.PAPER) this.paperOffset = this.carriage.offset + at;
    else if (code === Cbm.BELL || code === Cbm.GONG) this.carriage.sink.bell();
    else return false;
    return true;
  }

  private setInk(colour: number): boolean {
    if (colour === NO_COLOUR) return false;
    this.ink = colour;
    this.sendPen();
    return true;
  }

  private setPaper(colour: number): void {
    this.carriage.sink.palette(PAPER_ENTRY, COLOURS[colour]);
  }

  private setReverse(on: boolean): void {
    if (on === this.reverse) return;
    this.reverse = on;
    this.sendPen();
  }

  private sendPen(reverse = this.reverse): void {
    this.carriage.sink.pen(paletteColour(this.ink), DEFAULT_COLOUR, reverse ? Attr.inverse : 0, DEFAULT_COLOUR);
  }
}
