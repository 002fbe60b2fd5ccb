import { DEFAULT_COLOUR, rgbColour } from "../../ir/pen.js";
import type { Sink, Size } from "../../ir/sink.js";
import { BEL, BS, CR, DEL, ESC, FF, HT, isControlCode, LF, NUL, SI, SO, VT } from "../../util/control-codes.js";
import { BROKEN_OFF, INCOMPLETE, INVALID, REPLACEMENT, Utf8Decoder } from "../../util/utf8.js";
import { cellWidth } from "../../util/width.js";
import type { Description, EndState, ParserOptions } from "../dialect.js";
import { describeSequence } from "../kit/ansi.js";
import { Carriage } from "../kit/carriage.js";
import { Ecma48Parser } from "../kit/ecma48.js";
import type { Keyboard } from "../kit/keyboard.js";
import { OMITTED, Prefix, type Sequence } from "../kit/sequence.js";
import { XTERM_SEQUENCES } from "./controls.js";
import { APPLICATION_KEYBOARD } from "./keyboard.js";
import { Modes } from "./modes.js";
import { BLACK, LIGHT_GREY, XTERM_COLOURS } from "./palette.js";
import { ASCII_GLYPHS, LINE_DRAWING, Terminal } from "./terminal.js";

const FRESH_COLOURS = {
  ink: rgbColour(XTERM_COLOURS[LIGHT_GREY]),
  paper: rgbColour(XTERM_COLOURS[BLACK]),
  palette: XTERM_COLOURS,
  themed: true,
};
const NO_GLYPH = 0;
/** Intermediate bytes. */
const [CHOOSES_G0, CHOOSES_G1, SOFT_RESET] = [..."()!"].map((char) => char.charCodeAt(0));

export class XtermParser extends Ecma48Parser {
  private readonly terminal: Terminal;
  private readonly modes: Modes;
  private readonly utf8 = new Utf8Decoder();
  private characterOffset = 0;
  /** What REP repeats. */
  private lastGlyph = NO_GLYPH;
  /** Until the stream shows that a tty has been at it, an LF does what a tty would make of it. */
  private cameThroughTty: boolean;
  private offsetAfterCr = -1;

  constructor(sink: Sink, { size, live = false }: ParserOptions) {
    super(new Carriage(sink, { ...size, ...FRESH_COLOURS }), { strings: true });
    this.terminal = new Terminal(this.carriage);
    this.modes = new Modes(this.carriage, this.terminal);
    this.cameThroughTty = live;
  }

  get keyboard(): Keyboard | undefined {
    return this.modes.applicationKeys ? APPLICATION_KEYBOARD : undefined;
  }

  override get pending(): boolean {
    return super.pending || this.utf8.needed > 0;
  }

  override end(): void {
    if (this.utf8.needed > 0) this.replace();
    this.utf8.needed = 0;
    super.end();
  }

  describe(bytes: Uint8Array): Description | undefined {
    return describeSequence(XTERM_SEQUENCES, bytes);
  }

  resize(size: Size): void {
    this.terminal.resize(size);
  }

  endState(): EndState {
    return { modes: [...this.terminal.modesInWords(), ...this.modes.inWords()] };
  }

  protected ground(bytes: Uint8Array, at: number): number {
    const byte = bytes[at];
    if (byte >= 0x80 || this.utf8.needed > 0) return this.decode(byte, at);
    if (byte === ESC) return this.readSequence(bytes, at);
    if (isControlCode(byte) || byte === DEL) this.control(byte, at);
    else {
      const { terminal } = this;
      const next = terminal.printAscii(bytes, at);
      this.lastGlyph = terminal.charsets[terminal.shift][bytes[next - 1]];
      return next;
    }
    return at + 1;
  }

  private decode(byte: number, at: number): number {
    if (this.utf8.needed === 0) this.characterOffset = this.carriage.offset + at;
    const code = this.utf8.push(byte);
    if (code === INVALID || code === BROKEN_OFF) this.replace();
    else if (code >= 0xa0) this.print(code);
    else if (code !== INCOMPLETE) this.openC1(code, at - 1);
    if (code !== BROKEN_OFF) return at + 1;
    this.brokenAt = this.carriage.offset + at;
    return at;
  }

  private replace(): void {
    this.carriage.sink.unsupported("malformed", "invalid UTF-8 became U+FFFD", this.characterOffset);
    this.print(REPLACEMENT);
  }

  private print(code: number): void {
    const width = cellWidth(code);
    if (width === 0) {
      this.carriage.sink.combine(code);
      return;
    }
    this.terminal.print(code, width, 1);
    this.lastGlyph = code;
  }

  protected control(byte: number, at: number): void {
    const { carriage, terminal } = this;
    this.lastGlyph = NO_GLYPH;
    switch (byte) {
      case LF:
      case VT:
      case FF:
        if (byte === LF && this.offsetAfterCr === carriage.offset + at) this.cameThroughTty = true;
        if (this.modes.newline || (byte === LF && !this.cameThroughTty)) terminal.newline(false);
        else terminal.index();
        break;
      case CR:
        this.offsetAfterCr = carriage.offset + at + 1;
        carriage.place(carriage.row, 0);
        break;
      case NUL:
        break;
      case BEL:
        carriage.sink.bell();
        break;
      case BS:
        carriage.moveTo(carriage.row, Math.min(carriage.col, carriage.cols - 1) - 1);
        break;
      case HT:
        terminal.tab(1);
        break;
      case SO:
      case SI:
        terminal.shift = byte === SO ? 1 : 0;
        break;
      default:
        carriage.ignoreByte(byte, at);
    }
  }

  protected escape({ intermediate, letter }: Sequence): boolean {
    const { terminal } = this;
    this.lastGlyph = NO_GLYPH;
    if (intermediate === CHOOSES_G0 || intermediate === CHOOSES_G1) {
      terminal.charsets[intermediate - CHOOSES_G0] = letter === "0" ? LINE_DRAWING : ASCII_GLYPHS;
    } else if (intermediate !== 0) return false;
    else if (letter === "7") terminal.saveCursor();
    else if (letter === "8") terminal.restoreCursor();
    else if (letter === "D") terminal.index();
    else if (letter === "E") terminal.newline(false);
    else if (letter === "H") terminal.tabs.set(this.carriage.col, true);
    else if (letter === "M") terminal.reverseIndex();
    else if (letter === "c") {
      this.modes.reset();
      terminal.reset();
    } else return letter === "=" || letter === ">" || letter === "\\";
    return true;
  }

  protected override controlString({ letter }: Sequence, payload: Uint8Array): boolean {
    const title = letter === "]" ? /^[02];(.*)/s.exec(new TextDecoder().decode(payload)) : null;
    this.lastGlyph = NO_GLYPH;
    if (title) this.carriage.sink.title(title[1].replace(/\p{Cc}/gu, ""));
    return title !== null;
  }

  protected csi(sequence: Sequence): boolean {
    const { letter, intermediate } = sequence;
    const prefix = sequence.prefixes[0];
    const repeatable = this.lastGlyph;
    this.lastGlyph = NO_GLYPH;
    if (intermediate === SOFT_RESET && letter === "p") {
      this.modes.applicationKeys = false;
      this.terminal.softReset();
    } else if (intermediate !== 0) return false;
    else if (letter === "h" || letter === "l") this.modes.set(sequence, letter === "h");
    else if (prefix !== Prefix.none) return prefix === Prefix.question && "JK".includes(letter) && this.edit(sequence);
    else if (letter === "m") this.terminal.rendition.select(sequence);
    else if (letter === "b") this.repeat(repeatable, sequence.count());
    else return this.move(sequence) || this.edit(sequence) || this.ask(sequence);
    return true;
  }

  /** Beyond a screenful, only where the last row ends can be seen. */
  private repeat(glyph: number, times: number): void {
    if (glyph === NO_GLYPH) return;
    const { cols, rows } = this.carriage;
    const width = cellWidth(glyph);
    const perRow = Math.max(1, Math.floor(cols / width));
    this.terminal.print(glyph, width, Math.min(times, perRow * (rows + 1) + (times % perRow)));
  }

  private move(sequence: Sequence): boolean {
    const { carriage, terminal } = this;
    const { letter } = sequence;
    const { row, rows } = carriage;
    const col = Math.min(carriage.col, carriage.cols - 1);
    const count = sequence.count();
    switch (letter) {
      case "H":
      case "f":
        if (sequence.length > 1 && sequence.values[0] !== OMITTED) this.cameThroughTty = true;
        terminal.address(count - 1, sequence.count(1) - 1);
        break;
      case "A":
      case "F":
        terminal.down(-count, letter === "A" ? col : 0);
        break;
      case "B":
      case "E":
        terminal.down(count, letter === "B" ? col : 0);
        break;
      case "e":
        terminal.address(row + count - (terminal.originMode ? terminal.top : 0), col);
        break;
      case "C":
      case "a":
      case "D":
        carriage.moveTo(row, letter === "D" ? col - count : col + count);
        break;
      case "G":
      case "`":
        carriage.moveTo(row, count - 1);
        break;
      case "d":
        terminal.address(count - 1, col);
        break;
      case "I":
      case "Z":
        terminal.tab(letter === "I" ? count : -count);
        break;
      case "r":
        terminal.setRegion(count - 1, Math.min(sequence.value(1) || rows, rows));
        break;
      case "s":
        terminal.saveCursor();
        break;
      case "u":
        terminal.restoreCursor();
        break;
      default:
        return false;
    }
    return true;
  }

  private edit(sequence: Sequence): boolean {
    const { carriage, terminal } = this;
    const { letter } = sequence;
    const count = sequence.count();
    const part = sequence.value(0);
    switch (letter) {
      case "K":
        if (part <= 2)
          carriage.eraseInRow(part === 0 ? carriage.col : 0, part === 1 ? carriage.col + 1 : carriage.cols);
        break;
      case "J":
        if (part === 0) carriage.eraseBelow();
        else if (part === 1) carriage.eraseAbove();
        else if (part === 2) carriage.eraseRows(0, carriage.rows);
        break;
      case "X":
        terminal.cancelWrap();
        carriage.eraseInRow(carriage.col, carriage.col + count);
        break;
      case "@":
      case "P":
        terminal.cancelWrap();
        carriage.shiftCells(letter === "P" ? count : -count);
        break;
      case "L":
      case "M":
        terminal.deleteRows(letter === "M" ? count : -count);
        break;
      case "S":
        terminal.scrollUp(count);
        break;
      case "T":
        this.scrollDown(count);
        break;
      case "g":
        if (part === 0) terminal.tabs.set(carriage.col, false);
        else if (part === 3) terminal.tabs.clear();
        break;
      default:
        return false;
    }
    return true;
  }

  /** As in xterm.js, SD alone brings in rows of the normal paper. */
  private scrollDown(count: number): void {
    const { carriage, terminal } = this;
    const { ink, paper, attrs } = terminal.rendition;
    carriage.sink.pen(ink, paper, attrs, DEFAULT_COLOUR);
    carriage.scrollRows(terminal.top, terminal.bottom, -count);
    terminal.rendition.set(ink, paper, attrs);
  }

  private ask(sequence: Sequence): boolean {
    const { sink, row, col, rows, cols } = this.carriage;
    const { originMode, top } = this.terminal;
    const { letter } = sequence;
    const value = sequence.value(0);
    if (letter === "n" && value === 6)
      sink.query("cursor", Math.max(0, originMode ? row - top : row), Math.min(col, cols - 1));
    else if (letter === "n" && value === 5) sink.query("status", 0, 0);
    else if (letter === "c" && value === 0) sink.query("identity", 0, 0);
    else if (letter === "t" && value === 18) sink.query("size", rows, cols);
    else return letter === "t";
    return true;
  }
}
