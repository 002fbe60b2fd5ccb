import type { Pen } from "../../ir/pen.js";
import type { Sink } from "../../ir/sink.js";
import { SPACE, VACANT } from "../../screen/glyphs.js";
import { byteString, joinBytes } from "../../util/bytes.js";
import { CR, ESC, LF } from "../../util/control-codes.js";
import type { ParserOptions, Reply } from "../dialect.js";
import { type Charset, without } from "../kit/charset.js";
import type { Keyboard } from "../kit/keyboard.js";
import type { Sequence } from "../kit/sequence.js";
import { PRINTER } from "../terminfo/console.js";
import { TerminfoParser, unknownCodes } from "../terminfo/parser.js";
import { AGAINST, AT_START, type Signs } from "./signs.js";
import { FAMILIES, GRAMMARS, type TerminalName } from "./terminals.js";

const TILDE = 0x7e;
const [HOMES, ERASES_BELOW, KEYPAD, BRACKET] = [0x48, 0x4a, 0x3d, 0x5b];
const STARTS_PRINTER = 5;
const OF_NO_TERMINAL = unknownCodes("is no code of the terminal that the program seems to be for");

interface Cell extends Pen {
  readonly row: number;
  readonly col: number;
  readonly glyph: number;
}

/**
 * A prompt has a drive and a user number in either order, and with ZCPR a directory's name. In a menu, a space would
 * follow the `>`.
 */
const PROMPT = /^\d{0,2}[A-P]\d{0,2}(:[A-Z\d]{0,8})?>[^ ]/;
const LONGEST = 16;
const [FIRST_DIGIT, PROMPT_END, LAST_CAPITAL] = [0x30, 0x3e, 0x5a];

/** Finds the lines that start with the prompt of CP/M, after each of which another program runs. */
class PromptWatch {
  private readonly start = new Uint8Array(LONGEST);
  private length = 0;
  private isPrompt = false;

  noteText(bytes: Uint8Array, from: number, to: number): void {
    for (let at = from; at < to && this.length < LONGEST; at++) {
      this.start[this.length++] = bytes[at];
      const isAfterEnd = this.length > 1 && this.start[this.length - 2] === PROMPT_END;
      if (isAfterEnd) this.isPrompt = PROMPT.test(byteString(this.start.subarray(0, this.length)));
      // Most lines soon have a small letter or a space, which no prompt has.
      if (isAfterEnd || bytes[at] > LAST_CAPITAL || bytes[at] < FIRST_DIGIT) this.length = LONGEST;
    }
  }

  /** A line with an escape code in it was drawn by a program, and is no prompt. */
  noteEscape(): void {
    this.length = LONGEST;
    this.isPrompt = false;
  }

  /** Returns whether the line that has ended was a command. */
  endLine(): boolean {
    const { isPrompt } = this;
    this.length = 0;
    this.isPrompt = false;
    return isPrompt;
  }
}

const withoutTilde = new WeakMap<Charset, Charset>();

/** Reads each command by the table of the terminal that the last sign pointed to. See `signs.ts`. */
export class CpmParser extends TerminfoParser {
  override readonly untilGrowth = undefined;
  protected override readonly unknownCodes = OF_NO_TERMINAL;
  private inUse: TerminalName = "televideo";
  private signs: Signs = AT_START();
  private readonly prompts = new PromptWatch();
  /** The offset of the last command that was looked at for a sign, which may be read again if it was cut off. */
  private judgedAt = -1;
  private offsetAfterHome = -1;
  /** The index of the next tilde in the bytes being read, once that has been looked for. */
  private nextTilde = -1;
  /** The cell that a tilde was drawn over at a pause, though it may yet turn out to be a lead-in. */
  private earlyTilde: Cell | undefined = undefined;

  constructor(sink: Sink, options: ParserOptions) {
    // xterm's parser needs the glyphs and the colours of the ANSI terminal from the start.
    super(sink, options, GRAMMARS.ansi());
    this.useGrammar(GRAMMARS[this.inUse]());
  }

  override get keyboard(): Keyboard {
    return super.keyboard ?? this.grammar.keyboard();
  }

  get reply(): Reply {
    return this.grammar.reply;
  }

  override get textGlyphs(): Charset {
    const glyphs = super.textGlyphs;
    const known = withoutTilde.get(glyphs) ?? without(glyphs, (byte) => byte === TILDE);
    withoutTilde.set(glyphs, known);
    return known;
  }

  override settle(next: number): boolean {
    if (this.held.length === 0) return false;
    const bytes = joinBytes([this.held, this.asRead(Uint8Array.of(next))]);
    if (!this.judge(bytes, 0, this.carriage.offset - this.held.length)) return false;
    if (this.held[0] !== TILDE || this.inUse === "hazeltine") return super.settle(next);
    this.readHeld();
    return true;
  }

  pause(): void {
    if (this.held.length !== 1 || this.held[0] !== TILDE || this.inUse === "hazeltine") return;
    const { terminal, console, carriage } = this;
    const { row, col, wrapPending } = terminal.cursor;
    const cells = console.drawn?.rowAt(row);
    // The tilde may have to be taken back, so it is drawn only where it changes no other cell.
    if (!cells || wrapPending || col === carriage.cols - 1 || terminal.insertMode || console.isBelow) return;
    const under = {
      row,
      col,
      glyph: cells.glyph(col),
      ink: cells.ink(col),
      paper: cells.paper(col),
      attrs: cells.attrs(col),
    };
    this.readHeld();
    this.earlyTilde = under;
  }

  protected override read(bytes: Uint8Array): void {
    if (this.earlyTilde && bytes.length > 0) this.takeBackTilde(this.earlyTilde, bytes[0]);
    this.nextTilde = -1;
    super.read(bytes);
  }

  protected override ground(bytes: Uint8Array, at: number): number {
    const byte = bytes[at];
    if ((byte >= SPACE && byte !== TILDE) || this.console.diversion !== undefined) return super.ground(bytes, at);
    if (byte === CR || byte === LF) {
      if (byte === LF && this.prompts.endLine()) this.signs = AT_START();
      if (!this.console.isBelow) this.control(byte, at);
      return at + 1;
    }
    if (!this.judge(bytes, at, this.carriage.offset + at)) return this.hold(bytes, at);
    if (byte !== ESC) return super.ground(bytes, at);
    this.prompts.noteEscape();
    const isCsi = this.inUse === "ansi" && at + 1 < bytes.length && bytes[at + 1] === BRACKET;
    return isCsi ? this.readSequence(bytes, at) : super.ground(bytes, at);
  }

  /** A run of text stops before a tilde, which may be a Hazeltine's lead-in. */
  protected override printText(bytes: Uint8Array, at: number): number {
    if (this.nextTilde <= at) {
      const found = bytes.indexOf(TILDE, at + 1);
      this.nextTilde = found < 0 ? bytes.length : found;
    }
    const next = super.printText(bytes, at, this.nextTilde - at);
    this.prompts.noteText(bytes, at, next);
    return next;
  }

  /** These terminals may have a printer, and have no window to resize. */
  protected override csi(sequence: Sequence): boolean {
    const { letter } = sequence;
    if (letter !== "i" || sequence.value(0) !== STARTS_PRINTER) return letter !== "t" && super.csi(sequence);
    this.console.offset = this.startOffset;
    this.console.divert("\x1b[4i", PRINTER);
    return true;
  }

  /** Changes to the terminal that the command at `at` points to. Returns false if that takes more bytes to tell. */
  private judge(bytes: Uint8Array, at: number, offset: number): boolean {
    if (offset === this.judgedAt) return true;
    const found = this.signs.find(bytes, at, !this.isLastChance);
    if (found === "too early") return false;
    this.judgedAt = offset;
    const letter = bytes[at] === ESC && at + 1 < bytes.length ? bytes[at + 1] : 0;
    if (letter === HOMES) this.offsetAfterHome = offset + 2;
    // A VT52 clears with ESC H and ESC J. The home is obeyed at once, since waiting would leave an H19's cursor in the
    // wrong place.
    if (letter === ERASES_BELOW && offset === this.offsetAfterHome) this.changeTo("vt52");
    // After DECCKM, `ESC =` comes from an ANSI program that asks for the keypad, and is no ADM-3A's address.
    else if (found !== undefined && !(letter === KEYPAD && this.modes.applicationKeys)) this.changeTo(found);
    return true;
  }

  private changeTo(name: TerminalName): void {
    const isRelative = FAMILIES[name] === FAMILIES[this.inUse];
    this.signs = AGAINST[name]();
    if (name === this.inUse) return;
    this.inUse = name;
    this.useGrammar(GRAMMARS[name]());
    if (!isRelative) this.dropModes();
  }

  /** Ends the modes of the last family, since the next program does not know the codes that would end them. */
  private dropModes(): void {
    const { console, terminal } = this;
    console.isBelow = false;
    console.markProtected(false);
    console.endAttrs();
    this.modes.softReset();
    this.modes.newline = false;
    terminal.softReset();
    console.powerOn();
  }

  private takeBackTilde({ row, col, glyph, ink, paper, attrs }: Cell, next: number): void {
    const { carriage, terminal } = this;
    const { cursor, rendition } = terminal;
    this.earlyTilde = undefined;
    if (this.signs.find(Uint8Array.of(TILDE, next), 0, false) === undefined) return;
    cursor.moveTo(row, col);
    carriage.sink.pen(ink, paper, attrs, paper);
    if (glyph === VACANT) carriage.eraseInRow(col, col + 1);
    else carriage.repeat(glyph, 1);
    rendition.set(rendition.ink, rendition.paper, rendition.attrs);
    cursor.moveTo(row, col);
    this.held = Uint8Array.of(TILDE);
    this.judgedAt = -1;
  }
}
