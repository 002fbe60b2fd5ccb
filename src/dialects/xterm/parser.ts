import { rgbColour } from "../../ir/pen.js";
import type { Sink, Size } from "../../ir/sink.js";
import { SPACE } from "../../screen/glyphs.js";
import { viewOf } from "../../util/ascii.js";
import { BEL, BS, CR, DEL, ESC, FF, HT, isControlCode, LF, NUL, SI, SO, VT } from "../../util/control-codes.js";
import { BROKEN_OFF, INCOMPLETE, INVALID, REPLACEMENT, Utf8Decoder } from "../../util/utf8.js";
import { cellWidth } from "../../util/width.js";
import type { CodePage, EndState, Parser, ParserOptions } from "../dialect.js";
import { Carriage } from "../kit/carriage.js";
import type { Charset } from "../kit/charset.js";
import { Ecma48Parser, usableLink } from "../kit/ecma48.js";
import type { Keyboard } from "../kit/keyboard.js";
import { NearLineEnds } from "../kit/near-line-ends.js";
import { OMITTED, Prefix, type Sequence } from "../kit/sequence.js";
import { ASCII_GLYPHS, type GlyphSets, LINE_DRAWING } from "./character-sets.js";
import { move } from "./cursor.js";
import { LINE_SIZES } from "./double-lines.js";
import { Editor } from "./editor.js";
import { APPLICATION_KEYBOARD } from "./keyboard.js";
import { Modes } from "./modes.js";
import { BLACK, LIGHT_GREY, XTERM_COLOURS } from "./pens.js";
import { Terminal } from "./terminal.js";
import { type Undrawn, undrawnSequence, undrawnString } from "./undrawn.js";

const BRACKET = 0x5b;
const SMALL_T = 0x74;
const FOUR_SMALL_TS = 0x74747474;

const isParameter = (byte: number): boolean => byte >= 0x30 && byte <= 0x3b;

/**
 * Whether the byte at `at` may be the final `t` of a sequence. The sequence may have begun before these bytes, and may
 * have controls or skipped bytes inside it.
 */
function mayEndSequence(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] !== SMALL_T) return false;
  let before = at - 1;
  while (before >= 0 && (isParameter(bytes[before]) || isControlCode(bytes[before]))) before--;
  return before < 0 || bytes[before] === BRACKET || bytes[before] >= DEL;
}

/**
 * Skips four bytes at a time, up to a `t` that follows a byte from 00 to 1F or 30 to 3F. Text seldom has such a pair.
 * Every byte of a log passes through here, so it has to be fast.
 */
function skipText(view: DataView, from: number, length: number): number {
  let at = from;
  for (; at + 4 <= length; at += 4) {
    const before = view.getInt32(at - 1, true);
    const isLetterOrPunctuation = (before & 0x40404040) | (before & ~(before << 1) & 0x20202020);
    const misses = (view.getInt32(at, true) ^ FOUR_SMALL_TS) | isLetterOrPunctuation;
    // This is true if any of the four bytes of `misses` is 0.
    if (((misses - 0x01010101) & ~misses & 0x80808080) !== 0) break;
  }
  return at;
}

/** The length of these bytes up to the end of the first that may be `CSI ... t`, which can set the window's size. */
function untilWindowOperation(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  const { length } = bytes;
  for (let at = 0; at < length; at = skipText(view, at + 4, length))
    for (let one = at; one < at + 4; one++) if (mayEndSequence(bytes, one)) return one + 1;
  return length;
}

const FRESH_COLOURS = {
  ink: rgbColour(XTERM_COLOURS[LIGHT_GREY]),
  paper: rgbColour(XTERM_COLOURS[BLACK]),
  palette: XTERM_COLOURS,
  themed: true,
};
const NO_GLYPH = 0;
const LONGEST_TITLE = 1022;
const decoder = new TextDecoder();
/** The intermediate byte that chooses G0. The next three choose G1 to G3. */
const CHOOSES_G0 = 0x28;
const SETS = 4;
/** A stream may ask for a window up to this size. Switching to and from a larger one would cost too much. */
const LARGEST_WINDOW: Size = { cols: 1000, rows: 500 };

export class XtermParser extends Ecma48Parser {
  readonly untilGrowth: Parser["untilGrowth"] = untilWindowOperation;
  protected readonly terminal: Terminal;
  private readonly editor: Editor;
  protected readonly modes: Modes;
  protected readonly utf8 = new Utf8Decoder();
  /** The character of each byte. Without this table, the stream is UTF-8. */
  private readonly codePage: CodePage["characters"];
  #characterOffset = 0;
  /** What REP repeats. */
  #lastGlyph = NO_GLYPH;
  readonly #leftOut = new Set<string>();
  /**
   * Until the stream shows that it has passed through a tty, a bare LF starts a new line, as a tty would make it do.
   */
  #cameThroughTty: boolean;
  private readonly bareNewlines: boolean;
  private readonly lineEnds: NearLineEnds | undefined;
  readonly #isWidthGuessed: boolean;
  #offsetAfterCr = -1;

  constructor(sink: Sink, { size, live = false, codePage, guesses }: ParserOptions, glyphs?: GlyphSets) {
    const syntax = { strings: true, utf8: !codePage?.characters, windowNames: guesses?.windowNames };
    super(new Carriage(sink, { ...size, ...FRESH_COLOURS }), syntax);
    const characters = codePage?.characters;
    this.codePage = characters;
    const ascii = characters ? ASCII_GLYPHS.map((glyph, at) => glyph && characters[at]) : ASCII_GLYPHS;
    this.terminal = new Terminal(this.carriage, glyphs ?? { ascii, lines: LINE_DRAWING });
    this.#isWidthGuessed = guesses?.window !== undefined;
    this.editor = new Editor(this.carriage, this.terminal, this.#isWidthGuessed);
    this.modes = new Modes(this.carriage, this.terminal, (what) => this.lose(what));
    this.#cameThroughTty = live;
    this.bareNewlines = guesses?.bareNewlines ?? false;
    this.lineEnds = guesses?.mixedLineEnds ? new NearLineEnds(this.bareNewlines) : undefined;
  }

  get keyboard(): Keyboard | undefined {
    return this.modes.applicationKeys ? APPLICATION_KEYBOARD : undefined;
  }

  override get pending(): boolean {
    return super.pending || this.utf8.needed > 0;
  }

  override end(): void {
    if (this.utf8.needed > 0) this.#replace();
    this.utf8.needed = 0;
    super.end();
  }

  get textGlyphs(): Charset {
    return this.terminal.sets.glyphs;
  }

  resize(size: Size): void {
    this.terminal.resize(size);
  }

  enlargeWindow(size: Size): void {
    this.terminal.enlargeWindow(size);
  }

  endState(): EndState {
    return { modes: [...this.terminal.modesInWords(), ...this.modes.inWords()] };
  }

  protected ground(bytes: Uint8Array, at: number): number {
    const byte = bytes[at];
    if (byte >= 0x80 || this.utf8.needed > 0) return this.#decode(byte, at);
    if (byte === ESC) return this.readSequence(bytes, at);
    if (!isControlCode(byte) && byte !== DEL) return this.printText(bytes, at);
    this.control(byte, at);
    return at + 1;
  }

  /** Prints bytes that have glyphs in the set in use, and returns the index of the next. */
  protected printText(bytes: Uint8Array, at: number, most = bytes.length): number {
    const { sets } = this.terminal;
    const next = this.terminal.printAscii(bytes, at, most);
    this.#lastGlyph = sets.glyphs[bytes[next - 1]];
    if (sets.isShiftedOnce) sets.shiftOnce();
    return next;
  }

  #decode(byte: number, at: number): number {
    const { codePage } = this;
    if (this.utf8.needed === 0) this.#characterOffset = this.carriage.offset + at;
    const code = codePage ? codePage[byte] : this.utf8.push(byte);
    if (code === INVALID || code === BROKEN_OFF || (codePage && code === REPLACEMENT)) this.#replace();
    else if (code >= 0xa0 || (code >= 0x20 && code < DEL)) this.#print(code);
    else if (code >= 0x80) this.openC1(code, codePage ? at : at - 1);
    else if (code !== INCOMPLETE) this.carriage.ignoreByte(byte, at);
    if (code !== BROKEN_OFF) return at + 1;
    this.brokenAt = this.carriage.offset + at;
    return at;
  }

  #replace(): void {
    const what = this.codePage ? "a byte that its character set lacks" : "invalid UTF-8";
    this.carriage.sink.unsupported("malformed", `${what} became U+FFFD`, this.#characterOffset);
    this.#print(REPLACEMENT);
  }

  #print(code: number): void {
    const { terminal } = this;
    const width = cellWidth(code);
    if (width === 0) {
      terminal.combine(code);
      return;
    }
    terminal.print(code, width, 1);
    if (terminal.sets.isShiftedOnce) terminal.sets.shiftOnce();
    this.#lastGlyph = code;
  }

  protected control(byte: number, at: number): void {
    const { carriage } = this;
    const { cursor } = this.terminal;
    const followsText = this.#lastGlyph !== NO_GLYPH;
    this.#lastGlyph = NO_GLYPH;
    switch (byte) {
      case LF:
        if (this.#startsLine(carriage.offset + at) || this.modes.newline) cursor.newline(false);
        else cursor.index();
        break;
      case VT:
      case FF:
        if (this.modes.newline) cursor.newline(false);
        else cursor.index();
        break;
      case CR:
        this.#offsetAfterCr = carriage.offset + at + 1;
        cursor.carriageReturn();
        break;
      case NUL:
        break;
      case BEL:
        carriage.sink.bell();
        break;
      case BS:
        // A backspace after text may be a spinner's. Any other shows that a program is moving the cursor.
        if (!followsText) this.#noteMove(carriage.offset + at);
        cursor.back(1);
        break;
      case HT:
        // The real window may have been wider, so the text on either side must not run together.
        if (followsText && this.#isWidthGuessed && cursor.autoWrap && cursor.col === carriage.cols - 1)
          this.terminal.print(SPACE, 1, 1);
        else cursor.tab(1);
        break;
      case SO:
      case SI:
        this.terminal.sets.shift(byte === SO ? 1 : 0);
        break;
      default:
        carriage.ignoreByte(byte, at);
    }
  }

  #startsLine(offset: number): boolean {
    const { lineEnds, bareNewlines } = this;
    if (this.#offsetAfterCr === offset) {
      this.#cameThroughTty = true;
      lineEnds?.notePair(offset);
      return bareNewlines;
    }
    return !this.#cameThroughTty || (lineEnds?.startsLine(offset, this.#isFullScreen) ?? bareNewlines);
  }

  get #isFullScreen(): boolean {
    const { cursor, alternate } = this.terminal;
    return alternate || this.modes.applicationKeys || cursor.top > 0;
  }

  #noteMove(offset: number): void {
    this.lineEnds?.noteMove(offset, this.#isFullScreen);
  }

  protected escape(sequence: Sequence): boolean {
    const { terminal } = this;
    const { cursor, sets } = terminal;
    const { intermediate, letter } = sequence;
    this.#lastGlyph = NO_GLYPH;
    if (intermediate >= CHOOSES_G0 && intermediate < CHOOSES_G0 + SETS)
      return sets.designate(intermediate - CHOOSES_G0, letter) || this.lose("a national character set");
    if (intermediate !== 0) {
      if (sequence.ending === "#8") terminal.showAlignmentPattern();
      else if (sequence.ending in LINE_SIZES) terminal.sizeLine(LINE_SIZES[sequence.ending]);
      else return this.#leaveOut(undrawnSequence("ESC", sequence));
    } else if (letter === "7") terminal.saveCursor();
    else if (letter === "8") terminal.restoreCursor();
    else if (letter === "D") cursor.index();
    else if (letter === "E") cursor.newline(false);
    else if (letter === "H") cursor.tabs.set(cursor.col, true);
    else if (letter === "M") cursor.reverseIndex();
    else if (letter === "6" || letter === "9") this.editor.stepSideways(letter === "9" ? 1 : -1);
    else if (letter === "N" || letter === "O") sets.shiftOnce(letter === "N" ? 2 : 3);
    else if (letter === "n" || letter === "o") sets.shift(letter === "n" ? 2 : 3);
    else if (letter === "V" || letter === "W") terminal.protection.set(letter === "V", "iso");
    else if (letter === "c") {
      this.modes.reset();
      terminal.reset();
    } else return letter === "=" || letter === ">" || letter === "\\";
    return true;
  }

  protected override controlString({ letter }: Sequence, payload: Uint8Array): boolean {
    const { codePage } = this;
    const text = codePage
      ? String.fromCharCode(...Array.from(payload, (byte) => codePage[byte]))
      : decoder.decode(payload);
    const [, title, address] = /^(?:(?:\][02];|k)(.*)|\]8;[^;]*;(.*))/s.exec(letter + text) ?? [];
    this.#lastGlyph = NO_GLYPH;
    if (title !== undefined) this.carriage.sink.title(title.slice(0, LONGEST_TITLE).replace(/\p{Cc}/gu, ""));
    else if (address !== undefined) this.terminal.rendition.setLink(usableLink(address, payload));
    else return this.#leaveOut(undrawnString(letter + text));
    return true;
  }

  protected csi(sequence: Sequence): boolean {
    const { letter } = sequence;
    const prefix = sequence.prefixes[0];
    const repeatable = this.#lastGlyph;
    this.#lastGlyph = NO_GLYPH;
    if (sequence.intermediate !== 0) return prefix === Prefix.none && this.#withIntermediate(sequence);
    if (letter === "h" || letter === "l") this.modes.set(sequence, letter === "h");
    else if (prefix === Prefix.question && (letter === "J" || letter === "K")) this.editor.erase(sequence, true);
    else if (prefix === Prefix.question && (letter === "s" || letter === "r"))
      this.modes.keep(sequence, letter === "r");
    else if (prefix !== Prefix.none) return false;
    else if (letter === "m") this.terminal.rendition.select(sequence);
    else if (letter === "b") this.#repeat(repeatable, sequence.count());
    else {
      const namesBoth = sequence.length > 1 && sequence.values[0] !== OMITTED;
      const isAddress = namesBoth && (letter === "H" || letter === "f");
      if (isAddress) this.#cameThroughTty = true;
      if (isAddress || letter === "D" || letter === "r" || letter === "d") this.#noteMove(this.startOffset);
      return (
        move(this.terminal.cursor, sequence) ||
        this.editor.edit(sequence) ||
        this.#configure(sequence) ||
        this.#ask(sequence)
      );
    }
    return true;
  }

  /** Reports a command that termconv does not obey. Returns false if the command would have changed nothing. */
  #leaveOut(undrawn: Undrawn | undefined): boolean {
    if (!undrawn || (undrawn.undoes && !this.#leftOut.has(undrawn.what))) return false;
    this.#leftOut.add(undrawn.what);
    return this.lose(undrawn.what, undrawn.isDrawing);
  }

  #withIntermediate(sequence: Sequence): boolean {
    const { terminal, editor } = this;
    const { ending } = sequence;
    const count = sequence.count();
    if (ending === " @" || ending === " A") editor.shiftColumns(terminal.cursor.left, ending === " @" ? count : -count);
    else if (ending === "'~" || ending === "'}")
      editor.shiftColumns(terminal.cursor.col, ending === "'~" ? count : -count);
    else if (ending === '"q') terminal.protection.set(sequence.value(0) === 1, "dec");
    else if (ending === "!p") {
      this.modes.softReset();
      terminal.softReset();
    } else return this.#leaveOut(undrawnSequence("CSI", sequence));
    return true;
  }

  /** Obeys REP. Beyond a screenful, only the place where the last row ends can be seen, so the count is reduced. */
  #repeat(glyph: number, times: number): void {
    if (glyph === NO_GLYPH) return;
    const { left, right } = this.terminal.cursor;
    const width = cellWidth(glyph);
    const perRow = Math.max(1, Math.floor((right - left) / width));
    const most = perRow * (this.carriage.rows + 1 + Math.ceil((this.carriage.cols - (right - left)) / perRow));
    this.terminal.print(glyph, width, Math.min(times, most + (times % perRow)));
  }

  #configure(sequence: Sequence): boolean {
    const { terminal } = this;
    const { cursor } = terminal;
    const { rows, cols } = this.carriage;
    const { letter } = sequence;
    const [first, second] = [sequence.value(0), sequence.value(1)];
    if (letter === "r") cursor.setRows(sequence.count() - 1, Math.min(second || rows, rows));
    else if (letter === "s" && this.modes.sideMargins)
      cursor.setColumns(sequence.count() - 1, Math.min(second || cols, cols));
    else if (letter === "s") terminal.saveCursor();
    else if (letter === "u") terminal.restoreCursor();
    else if (letter === "t" && first === 8) this.#resizeWindow(sequence.value(2) || cols, second || rows);
    else if (letter !== "g") return false;
    else if (first === 0) cursor.tabs.set(cursor.col, false);
    else if (first === 3) cursor.tabs.clear();
    return true;
  }

  #resizeWindow(cols: number, rows: number): void {
    if (cols <= LARGEST_WINDOW.cols && rows <= LARGEST_WINDOW.rows) this.terminal.resize({ cols, rows });
    else this.lose(`a window of ${cols}x${rows}`);
  }

  #ask(sequence: Sequence): boolean {
    const { sink, rows, cols } = this.carriage;
    const { ownRow, ownCol } = this.terminal.cursor;
    const { letter } = sequence;
    const value = sequence.value(0);
    if (letter === "n" && value === 6) sink.query("cursor", ownRow, ownCol);
    else if (letter === "n" && value === 5) sink.query("status", 0, 0);
    else if (letter === "c" && value === 0) sink.query("identity", 0, 0);
    else if (letter === "t" && value === 18) sink.query("size", rows, cols);
    else return letter === "t";
    return true;
  }
}
