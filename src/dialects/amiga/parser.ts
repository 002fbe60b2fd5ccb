import type { Sink, Size } from "../../ir/sink.js";
import {
  BEL,
  BS,
  CR,
  CSI_BYTE,
  ESC,
  FF,
  HT,
  isControlCode,
  LF,
  NUL,
  SI,
  SO,
  SUB,
  VT,
} from "../../util/control-codes.js";
import type { Description, EndState, ParserOptions } from "../dialect.js";
import { describeSequence } from "../kit/ansi.js";
import type { Charset } from "../kit/charset.js";
import { Ecma48Parser } from "../kit/ecma48.js";
import { EndOfFile } from "../kit/end-of-file.js";
import { holding } from "../kit/end-state.js";
import { artCarriage } from "../kit/growing-carriage.js";
import { LATE_WRAP } from "../kit/picture-options.js";
import { ReadBack } from "../kit/read-back.js";
import { OMITTED, Prefix, type Sequence } from "../kit/sequence.js";
import { AMIGA_SEQUENCES, ANSI_SEQUENCES, amigaGlyphs, OS4_SEQUENCES, PALETTES, shifted } from "./machine.js";
import { Pens, setupFor } from "./pens.js";
import { AnsiWindow, ConsoleWindow, Os4Window } from "./window.js";

export type Variant = "os3" | "os4" | "ansi";

export const SEQUENCES = { os3: AMIGA_SEQUENCES, os4: OS4_SEQUENCES, ansi: ANSI_SEQUENCES };

const NEVER = -1;
const EVENT_CLASSES = 32;

export class AmigaParser extends Ecma48Parser {
  private readonly window: ConsoleWindow;
  readonly #pens: Pens;
  readonly #live: boolean;
  readonly #wrapsLate: boolean;
  readonly #plainGlyphs: Charset;
  #shiftedGlyphs: Charset | undefined;
  #glyphs: Charset;
  #newlineMode = true;
  /** The offset at which an LF would follow a wrap with nothing but CRs between. */
  #afterWrap = NEVER;
  #savedRow = 0;
  #savedCol = 0;
  #ended: EndOfFile | undefined = undefined;
  /** A bit for each class of input event that the program has asked to be sent. */
  #reportedEvents = 0;

  constructor(
    sink: Sink,
    options: ParserOptions,
    private readonly variant: Variant,
  ) {
    const { palette = "workbench", live = false, dialectOptions } = options;
    const rules = { v53Styles: variant !== "os3", ansiColours: variant === "ansi" };
    const colours = PALETTES[rules.ansiColours ? "ansi" : palette];
    const drawn = variant === "os4" ? new ReadBack(sink) : undefined;
    super(artCarriage(drawn?.sink ?? sink, setupFor(options, colours, rules), options), {});
    const { carriage } = this;
    this.#live = live;
    this.#wrapsLate = variant !== "ansi" || dialectOptions?.[LATE_WRAP.name] === true;
    this.#plainGlyphs = amigaGlyphs(options);
    this.#glyphs = this.#plainGlyphs;
    this.#pens = new Pens(carriage, colours, rules);
    if (drawn) this.window = new Os4Window(carriage, drawn, this.#pens);
    else this.window = variant === "ansi" ? new AnsiWindow(carriage) : new ConsoleWindow(carriage);
    this.#pens.reset();
  }

  get charset(): Charset {
    return this.#glyphs;
  }

  get textGlyphs(): Charset {
    return this.#glyphs;
  }

  describe(bytes: Uint8Array): Description | undefined {
    if (this.#ended && bytes[0] !== SUB) return { name: "", meaning: "after the end of the picture" };
    return describeSequence(SEQUENCES[this.variant], bytes);
  }

  override end(): void {
    this.#ended?.end();
    super.end();
  }

  resize(size: Size): void {
    this.carriage.resizeWindow(size);
    this.window.setArea(0, 0);
  }

  endState(): EndState {
    const own = holding({
      "the shifted glyphs are left on": this.#glyphs !== this.#plainGlyphs,
      "newline mode is left off": !this.#newlineMode,
      "reports of input events are left on": this.#reportedEvents !== 0,
    });
    return { modes: [...own, ...this.window.modesInWords()], colours: this.#pens.defaultsInWords() };
  }

  protected ground(bytes: Uint8Array, at: number): number {
    const byte = bytes[at];
    if (this.#ended) return this.#ended.skip(bytes, at);
    if (this.#glyphs[byte] !== 0) return this.#print(bytes, at);
    if (byte === ESC || byte === CSI_BYTE) return this.readSequence(bytes, at);
    if (isControlCode(byte)) this.control(byte, at);
    else if (!this.#shiftedControl(byte - 0x40)) this.carriage.ignoreByte(byte, at);
    return at + 1;
  }

  #print(bytes: Uint8Array, at: number): number {
    const { carriage, window } = this;
    const next = carriage.print(bytes, at, this.#glyphs, window.cols);
    if (carriage.col < window.cols) return next;
    if (!window.autoWrap) carriage.place(carriage.row, window.cols - 1);
    else if (window.newline(true) && this.#wrapsLate) this.#afterWrap = carriage.offset + next;
    return next;
  }

  protected control(byte: number, at: number): void {
    const { carriage, window } = this;
    const followsWrap = this.#afterWrap === carriage.offset + at;
    switch (byte) {
      case LF:
        if (followsWrap) this.#endWrappedLine();
        else if (this.#newlineMode || carriage.col === 0) window.newline(false);
        else window.down(1, carriage.col);
        break;
      case CR:
        if (followsWrap) this.#afterWrap++;
        carriage.place(carriage.row, 0);
        break;
      case NUL:
        break;
      case BEL:
        carriage.sink.bell();
        break;
      case BS:
        window.cursorRight(-1);
        break;
      case HT:
        window.tab();
        break;
      case VT:
        window.cursorDown(-1, carriage.col);
        break;
      case FF:
        window.clear();
        break;
      case SO:
      case SI:
        this.#shiftedGlyphs ??= shifted(this.#plainGlyphs);
        this.#glyphs = byte === SO ? this.#shiftedGlyphs : this.#plainGlyphs;
        break;
      default:
        if (byte !== SUB || this.variant !== "ansi" || this.#live) carriage.ignoreByte(byte, at);
        else this.#ended = new EndOfFile(carriage.sink, carriage.offset + at);
    }
  }

  /** The LF moves nothing, but it shows that the full row was a whole line, which a transcript needs to know. */
  #endWrappedLine(): void {
    const { carriage } = this;
    carriage.sink.join(carriage.row - 1, 0, carriage.cols, false);
  }

  protected escape(sequence: Sequence): boolean {
    if (sequence.intermediate !== 0) return false;
    if (sequence.letter !== "c") return this.#shiftedControl(sequence.final);
    this.#glyphs = this.#plainGlyphs;
    this.#newlineMode = true;
    this.#savedRow = 0;
    this.#savedCol = 0;
    this.#pens.reset();
    this.window.reset();
    this.carriage.sink.cursor(true);
    return true;
  }

  /** The controls that come either after ESC or as one byte that is 40 higher. */
  #shiftedControl(final: number): boolean {
    const { carriage, window } = this;
    const letter = String.fromCharCode(final);
    if (letter === "D" || letter === "M") window.down(letter === "D" ? 1 : -1, carriage.col);
    else if (letter === "E") window.newline(false);
    else if (letter === "H") window.setTab(true);
    else return false;
    return true;
  }

  protected csi(sequence: Sequence): boolean {
    const { letter } = sequence;
    if (sequence.hasColon) return false;
    if (sequence.intermediate !== 0) return sequence.intermediate === 0x20 && this.#privateSequence(sequence);
    if (letter === "m") return this.#pens.select(sequence);
    if (letter === "h" || letter === "l") return this.#setModes(sequence, letter === "h");
    if (sequence.isPrivate) return false;
    return this.#move(letter, sequence) || this.#edit(letter, sequence) || this.#configure(letter, sequence);
  }

  #move(letter: string, sequence: Sequence): boolean {
    const { carriage, window } = this;
    const count = sequence.count();
    switch (letter) {
      case "H":
      case "f":
        window.moveTo(count - 1 - this.carriage.rowsGone, sequence.count(1) - 1);
        break;
      case "A":
      case "B":
        window.cursorDown(letter === "B" ? count : -count, carriage.col);
        break;
      case "C":
      case "D":
        window.cursorRight(letter === "C" ? count : -count);
        break;
      case "E":
      case "F":
        window.cursorDown(letter === "E" ? count : -count, 0);
        break;
      case "I":
        for (let left = Math.min(count, window.cols); left > 0; left--) window.tab();
        break;
      case "Z":
        for (let left = Math.min(count, window.cols); left > 0; left--) window.backTab();
        break;
      default:
        return false;
    }
    return true;
  }

  #edit(letter: string, sequence: Sequence): boolean {
    const { carriage, window } = this;
    const count = sequence.count();
    switch (letter) {
      case "K":
        window.eraseInLine(sequence.value(0));
        break;
      case "J":
        window.eraseInWindow(sequence.value(0));
        break;
      case "L":
        window.insertRows(count);
        break;
      case "M":
        window.scroll(carriage.row, count);
        break;
      case "@":
      case "P":
        window.shiftCells(letter === "P" ? count : -count);
        break;
      case "S":
      case "T":
        window.feed(letter === "S" ? count : -count);
        break;
      case "X":
        if (this.variant === "os3") return false;
        carriage.eraseInRow(carriage.col, carriage.col + count);
        break;
      default:
        return false;
    }
    return true;
  }

  #configure(letter: string, sequence: Sequence): boolean {
    const { carriage, window } = this;
    const value = sequence.value(0);
    const isAnsi = this.variant === "ansi";
    if (letter === "W") {
      for (let index = 0; index < sequence.length; index++) this.#changeTabs(sequence.value(index), 0, 2, 5);
    } else if (letter === "g") this.#changeTabs(value, NEVER, 0, 3);
    else if (letter === "n" && value === 6) carriage.sink.query("cursor", carriage.row, carriage.col);
    else if (letter === "t" && !isAnsi) window.setArea(window.cols, value);
    else if (letter === "u" && !isAnsi) window.setArea(value, window.rows);
    else if (letter === "u") window.moveTo(this.#savedRow - carriage.rowsGone, this.#savedCol);
    else if (letter === "s" && isAnsi) {
      this.#savedRow = carriage.row + carriage.rowsGone;
      this.#savedCol = carriage.col;
    } else if (letter === "{" || letter === "}") this.#askForEvents(sequence, letter === "{");
    else return false;
    return true;
  }

  #askForEvents(sequence: Sequence, on: boolean): void {
    for (let index = 0; index < sequence.length; index++) {
      const bit = sequence.value(index) < EVENT_CLASSES ? 1 << sequence.value(index) : 0;
      this.#reportedEvents = on ? this.#reportedEvents | bit : this.#reportedEvents & ~bit;
    }
  }

  #changeTabs(action: number, set: number, clear: number, clearAll: number): void {
    if (action === set || action === clear) this.window.setTab(action === set);
    else if (action === clearAll) this.window.clearTabs();
  }

  #privateSequence(sequence: Sequence): boolean {
    const { sink, rows, cols } = this.carriage;
    const { letter } = sequence;
    if (sequence.prefixes[0] !== Prefix.none) return false;
    if (letter === "p") sink.cursor(sequence.values[0] === OMITTED || sequence.value(0) !== 0);
    else if (letter === "s") this.#pens.keepAsDefault();
    else if (letter === "q") sink.query("size", rows, cols);
    else return false;
    return true;
  }

  #setModes(sequence: Sequence, on: boolean): boolean {
    let obeyed = true;
    for (let index = 0; index < sequence.length; index++) {
      const [prefix, mode] = [sequence.prefixes[index], sequence.value(index)];
      if (prefix === Prefix.none && mode === 20) this.#newlineMode = on;
      else if (prefix === Prefix.greater && mode === 1) this.window.autoScroll = on;
      else if (prefix === Prefix.question && mode === 7) this.window.autoWrap = on;
      else obeyed = false;
    }
    return obeyed;
  }
}
