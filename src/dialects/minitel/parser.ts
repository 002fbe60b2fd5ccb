import type { Sink } from "../../ir/sink.js";
import { SPACE } from "../../screen/glyphs.js";
import { BEL, BS, CAN, CR, DEL, ESC, FF, HT, LF, NUL, SI, SO, SUB, VT } from "../../util/control-codes.js";
import { hexByte } from "../../util/errors.js";
import type { Description, EndState, Parser } from "../dialect.js";
import { describeSequence } from "../kit/ansi.js";
import { holding, OUTPUT_OFF } from "../kit/end-state.js";
import type { Keyboard } from "../kit/keyboard.js";
import { CURSOR_OFF, CURSOR_ON, HOME } from "../videotex/code-table.js";
import { PEN } from "../videotex/look.js";
import { COLS } from "../videotex/page-row.js";
import { fullKeyboard, plainKeyboard } from "./keyboard.js";
// biome-ignore format: a list
import {
  ACCENTS, BIAS, CONCEAL_AGAIN, codeTable, Esc, FIRST_ROW, G0, G2, LAST_ROW, OLD_SS2, Pro, REP, REVEAL, SEP, SEQUENCES,
  SS2, SS3, US,
} from "./machine.js";
import { FRESH_PEN, IN_G1, inSet, Terminal, withAttribute } from "./terminal.js";

/** What the parser expects the next byte to be. */
// biome-ignore format: a list
enum Next { Text, Escape, Count, Row, Column, G2, Letter, Dropped, Intermediate, Csi, Protocol, Muted }

const UNKNOWN_SIGN = 0x5f;
const LARGEST_COUNT = 999;
const [ZERO, SEMICOLON] = [0x30, 0x3b];
/** The two sequences that end a mute, each as its last three bytes. */
const UNMUTES = [0x1b2540, 0x1b2f3f];
const MUTE = 0x25;
const [PRO1, PRO3] = [0x39, 0x3b];
const EIGHTY_COLUMNS = /^\x1b:[12]\}/;

const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;
/** The 1B lacks three of G2's accents. */
const isAccent = (byte: number): boolean => byte > 0x40 && byte < 0x50 && byte !== 0x49 && byte !== 0x4c;

export class MinitelParser implements Parser {
  brokenAt = -1;
  private readonly terminal: Terminal;
  private next = Next.Text;
  /** Where the command in hand starts. */
  #start = 0;
  /** Depending on `next`, this holds a row, an accent, a count, or the last bytes while muted. */
  private held = 0;
  /** The first bytes of a rare command, as a byte string. */
  private sequence = "";
  private readonly parameters = new Int32Array(3);
  #lastCode = SPACE;
  #lastGlyph = SPACE;
  #hasArrows = false;

  constructor(sink: Sink) {
    this.terminal = new Terminal(sink);
  }

  get pending(): boolean {
    return this.next !== Next.Text;
  }

  get keyboard(): Keyboard {
    return this.#hasArrows ? fullKeyboard() : plainKeyboard();
  }

  write(bytes: Uint8Array): void {
    const { carriage, page } = this.terminal;
    for (let at = 0; at < bytes.length; ) {
      const byte = bytes[at] & DEL;
      if (byte >= SPACE && this.next === Next.Text) at = this.#printFrom(bytes, at);
      else if (byte !== NUL) this.#take(byte, carriage.offset + at++);
      else at++;
    }
    page.flush();
    carriage.offset += bytes.length;
  }

  catchUp(): void {
    this.terminal.page.settle();
  }

  end(): void {
    const { page, carriage, pen } = this.terminal;
    page.leavePen(pen & PEN);
    if (this.pending && this.next !== Next.Muted) carriage.cutOff(this.#start);
  }

  describe(all: Uint8Array): Description | undefined {
    const bytes = all.map((byte) => byte & DEL).filter((byte) => byte !== NUL);
    const [first, second, third] = bytes;
    const { row, col } = this.terminal.carriage;
    if (bytes.length === 0) return { name: "", meaning: "padding" };
    if (first === US && third !== undefined)
      return { name: "US", meaning: `to row ${row}, column ${col + 1}; reset the pen` };
    if (first === REP && second >= BIAS)
      return { name: "REP", meaning: `the last character, ${second - BIAS} more times` };
    if (first === ESC && second === MUTE)
      return { name: "MUTE", meaning: "nothing is shown, up to the sequence that ends this" };
    if (first === ESC && second === Esc.CSI) return describeSequence(SEQUENCES, bytes);
    const isProtocol = first === ESC && second >= PRO1 && second <= PRO3;
    return (
      codeTable().describe(bytes) ??
      (isProtocol ? { name: `PRO${second - PRO1 + 1}`, meaning: "a command for its ports" } : undefined)
    );
  }

  endState(): EndState {
    const { pen, scrolls, inserts, rule } = this.terminal;
    return {
      modes: holding({
        [OUTPUT_OFF]: this.next === Next.Muted,
        "mosaics are left on": (pen & IN_G1) !== 0,
        "scroll mode is left on": scrolls,
        "insert mode is left on": inserts,
        "concealed text is left revealed": rule.isRevealed,
        "the arrow keys are left on": this.#hasArrows,
      }),
    };
  }

  #printFrom(bytes: Uint8Array, from: number): number {
    const next = this.terminal.printText(bytes, from);
    this.#lastCode = bytes[Math.max(from, next - 1)] & DEL;
    this.#lastGlyph = G0[this.#lastCode];
    if (next === from) this.terminal.print(this.#lastCode);
    return Math.max(from + 1, next);
  }

  #print(code: number, glyph: number): void {
    this.#lastCode = code;
    this.#lastGlyph = glyph;
    this.terminal.print(code, glyph);
  }

  #take(byte: number, offset: number): void {
    const { next } = this;
    this.next = Next.Text;
    if (byte >= SPACE || next >= Next.Protocol) {
      this.#goOn(next, byte);
      return;
    }
    if (next !== Next.Text) this.brokenAt = offset;
    this.#start = offset;
    this.#control(byte);
  }

  #ignore(what: string): void {
    this.terminal.carriage.sink.unsupported("ignored", `${what} does nothing`, this.#start);
  }

  #control(byte: number): void {
    const { terminal } = this;
    if (byte === ESC) this.next = Next.Escape;
    else if (byte === REP) this.next = Next.Count;
    else if (byte === US) this.next = Next.Row;
    else if (byte === SO || byte === SI) terminal.pen = inSet(terminal.pen, byte === SO);
    else if (byte === SS2 || byte === OLD_SS2) this.next = terminal.pen & IN_G1 ? Next.Text : Next.G2;
    else if (byte === SEP || byte === SS3) this.next = Next.Dropped;
    else if (byte === SUB) this.#print(DEL, G0[DEL]);
    else this.#move(byte);
  }

  #move(byte: number): void {
    const { terminal } = this;
    const { carriage } = terminal;
    terminal.page.settle();
    if (byte === CR) carriage.place(carriage.row, 0);
    else if (byte === LF) terminal.down(carriage.col);
    else if (byte === VT) terminal.up(carriage.col);
    else if (byte === BS) terminal.left();
    else if (byte === HT) terminal.right();
    else if (byte === FF) terminal.clear();
    else if (byte === HOME) terminal.address(FIRST_ROW, 0);
    else if (byte === CAN) terminal.fillRow();
    else if (byte === CURSOR_ON || byte === CURSOR_OFF) carriage.sink.cursor(byte === CURSOR_ON);
    else if (byte === BEL) carriage.sink.bell();
    else carriage.ignoreByte(byte, this.#start - carriage.offset);
  }

  #goOn(next: Next, byte: number): void {
    switch (next) {
      case Next.Escape:
        this.#escape(byte);
        break;
      case Next.Count:
        for (let left = byte - BIAS; left > 0; left--) this.terminal.print(this.#lastCode, this.#lastGlyph);
        break;
      case Next.Row:
        this.held = byte;
        this.next = Next.Column;
        break;
      case Next.Column:
        this.#address(this.held, byte);
        break;
      case Next.G2:
        this.held = byte;
        if (isAccent(byte)) this.next = Next.Letter;
        else this.#print(byte, G2[byte] || UNKNOWN_SIGN);
        break;
      case Next.Letter: {
        const pairs = ACCENTS[this.held] ?? "";
        const at = pairs.indexOf(String.fromCharCode(byte));
        this.#print(byte, at < 0 ? G0[byte] : pairs.charCodeAt(at + 1));
        break;
      }
      case Next.Intermediate:
        this.#intermediate(byte);
        break;
      case Next.Csi:
        this.#csi(byte);
        break;
      case Next.Protocol:
        this.sequence += String.fromCharCode(byte);
        if (--this.held > 0) this.next = Next.Protocol;
        else this.#protocol();
        break;
      case Next.Muted:
        this.held = ((this.held << 8) | byte) & 0xffffff;
        if (!UNMUTES.includes(this.held)) this.next = Next.Muted;
        break;
      default:
        this.#ignore(`a code with ${hexByte(byte)} after it`);
    }
  }

  #address(first: number, second: number): void {
    const isDecimal = isDigit(first) && isDigit(second);
    const row = isDecimal ? 10 * (first - ZERO) + second - ZERO : first - BIAS;
    const col = isDecimal ? 0 : second - BIAS - 1;
    this.terminal.page.settle();
    if (row >= 0 && row <= LAST_ROW && col >= 0 && col < COLS) this.terminal.address(row, col);
    else this.#ignore(`US ${hexByte(first)} ${hexByte(second)}`);
  }

  #escape(byte: number): void {
    const { terminal } = this;
    const pen = withAttribute(terminal.pen, byte);
    if (pen !== undefined) {
      terminal.pen = pen;
    } else if (byte === Esc.CSI) {
      this.parameters.fill(0);
      this.held = 0;
      this.next = Next.Csi;
    } else if (byte === MUTE) {
      this.held = 0;
      this.next = Next.Muted;
    } else if (byte < ZERO || (byte >= PRO1 && byte <= PRO3)) {
      this.sequence = String.fromCharCode(ESC, byte);
      this.held = byte - PRO1 + 1;
      this.next = byte < ZERO ? Next.Intermediate : Next.Protocol;
    } else if (byte >= 0x35 && byte <= 0x37) this.next = Next.Dropped;
    else if (byte === Esc.WHERE) terminal.carriage.sink.query("cursor", terminal.carriage.row, terminal.carriage.col);
    else this.#ignore(`ESC ${hexByte(byte)}`);
  }

  #intermediate(byte: number): void {
    const { page, rule } = this.terminal;
    if (this.sequence.length <= REVEAL.length) this.sequence += String.fromCharCode(byte);
    if (byte < ZERO) this.next = Next.Intermediate;
    else if (this.sequence !== REVEAL && this.sequence !== CONCEAL_AGAIN) this.#ignore("a sequence for another set");
    else {
      page.settle();
      rule.isRevealed = this.sequence === REVEAL;
      page.redrawAll();
    }
  }

  /** `held` counts the parameters, and is negative once the sequence has a byte that spoils it. */
  #csi(byte: number): void {
    const { terminal, parameters, held } = this;
    if (byte < BIAS) this.next = Next.Csi;
    if (isDigit(byte) && held >= 0) parameters[held] = Math.min(LARGEST_COUNT, 10 * parameters[held] + byte - ZERO);
    else if (byte === SEMICOLON && held >= 0) this.held = Math.min(held + 1, parameters.length - 1);
    else if (byte < BIAS) this.held = -1;
    else {
      const final = String.fromCharCode(byte);
      terminal.page.settle();
      if (held < 0 || !terminal.edit(final, parameters[0], parameters[1])) this.#ignore(`CSI ${hexByte(byte)}`);
    }
  }

  #protocol(): void {
    const { terminal, sequence } = this;
    const { sink } = terminal.carriage;
    if (sequence === Pro.SCROLL_MODE || sequence === Pro.PAGE_MODE) terminal.scrolls = sequence === Pro.SCROLL_MODE;
    else if (sequence === Pro.ARROWS_ON || sequence === Pro.ARROWS_OFF) this.#hasArrows = sequence === Pro.ARROWS_ON;
    else if (sequence === Pro.IDENTIFY) sink.query("identity", 0, 0);
    else if (EIGHTY_COLUMNS.test(sequence)) sink.unsupported("lost", "the mode with 80 columns", this.#start);
    else if (sequence === Pro.RESET) {
      terminal.page.settle();
      Object.assign(terminal, { pen: FRESH_PEN, scrolls: false, inserts: false });
      terminal.rule.isRevealed = false;
      terminal.page.redrawAll();
      sink.cursor(false);
    }
  }
}
