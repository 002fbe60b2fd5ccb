import type { Sink } from "../../ir/sink.js";
import { isAsciiGlyph } from "../../util/ascii.js";
import { byteString, joinBytes } from "../../util/bytes.js";
import { ESC, isControlCode, XOFF, XON } from "../../util/control-codes.js";
import { hexByte } from "../../util/errors.js";
import { Gist } from "../../util/gist.js";
import { once } from "../../util/once.js";
import type { Description, EndState, ParserOptions, Reply } from "../dialect.js";
import { describeSequence, hasWindowNames } from "../kit/ansi.js";
import { holding, WRAP_OFF } from "../kit/end-state.js";
import { parameterEnd } from "../kit/extended-colour.js";
import type { Keyboard } from "../kit/keyboard.js";
import { ReadBack } from "../kit/read-back.js";
import type { Sequence } from "../kit/sequence.js";
import { XtermParser } from "../xterm/parser.js";
import { XTERM_SEQUENCES } from "../xterm/sequences.js";
import { Console, type Diversion, STATUS_LINE } from "./console.js";
import { ALL_COOKIES, cookieCells } from "./cookies.js";
import { glyphSets, ownCodePage } from "./glyphs.js";
import type { Model } from "./model.js";
import { fontCodes } from "./pen-commands.js";
import type { Command, Table } from "./table.js";

const PART_SIZE = 16 * 1024;
const LOW_BITS_OF_WORD = 0x7f7f7f7f;

/** Passes a stream on in parts, with the top bit of each byte cleared. A part is valid only until the next. */
class SevenBits {
  private readonly part = new Uint8Array(PART_SIZE);
  private readonly words = new Int32Array(this.part.buffer);

  constructor(private readonly read: (part: Uint8Array) => void) {}

  write(bytes: Uint8Array): void {
    const { part, words } = this;
    for (let from = 0; from < bytes.length; from += PART_SIZE) {
      const length = Math.min(PART_SIZE, bytes.length - from);
      part.set(bytes.subarray(from, from + length));
      for (let at = 0, end = (length + 3) >> 2; at < end; at += 4) {
        words[at] &= LOW_BITS_OF_WORD;
        words[at + 1] &= LOW_BITS_OF_WORD;
        words[at + 2] &= LOW_BITS_OF_WORD;
        words[at + 3] &= LOW_BITS_OF_WORD;
      }
      this.read(part.subarray(0, length));
    }
  }
}

/** What all parsers of one terminal share. */
export interface Grammar {
  readonly model: Model;
  readonly table: Table;
  /** The delay that ends `cup`, as the entry writes it, if there is one. */
  readonly addressDelay: string;
  describe(text: string): Description | undefined;
  /** The terminal's keyboard after DECCKM. */
  applicationKeyboard(): Keyboard;
  keyboard(): Keyboard;
  readonly reply: Reply;
}

const DOLLAR = 0x24;
const NOTHING = new Uint8Array(0);
const ESCAPED = 256;

/** What to call each code that a table lacks: a byte by itself, and from `ESCAPED` on a byte after an ESC. */
export const unknownCodes = (which: string): (() => string[]) =>
  once(() =>
    Array.from(
      { length: 2 * ESCAPED },
      (_, code) => `the code ${code < ESCAPED ? "" : "1B "}${hexByte(code % ESCAPED)}, which ${which}`,
    ),
  );
const NOT_IN_ENTRY = unknownCodes("its entry lacks; try -f with another model");
const FLOW_CONTROLS = [XON, XOFF];
const LOW_BITS = 0x7f;
/** The commands that act at the cursor. On a status line they leave the screen alone. */
const AT_CURSOR = /^(cr|nel|ind|ri|ht|cbt|cu[udfb]1?|e[ld]\w*|[id](ch|l)1?)$/;

/** Reads the commands in a terminal's table. What is not there it reads as xterm does, if the terminal is of that kind. */
export class TerminfoParser extends XtermParser {
  protected readonly console: Console;
  private table: Table;
  private isEcma: boolean;
  protected readonly unknownCodes = NOT_IN_ENTRY;
  private readonly sevenBits: SevenBits | undefined;
  private readonly font: ReturnType<typeof fontCodes>;
  /** The end of the last chunk, which may be the start of a command. */
  protected held: Uint8Array = NOTHING;
  protected isLastChance = false;
  /** The offset after an address that ends in a dollar sign. ncurses then sends the delay that follows as text. */
  private strayDelayAt = -1;
  /** How much of the end of a diversion has come. */
  private endSeen = 0;
  /** The text that is now going to a status line or a printer, and the loss that it is reported as. */
  private aside: { readonly what: string; readonly offset: number } | undefined = undefined;
  private readonly asideText = new Gist();

  constructor(
    sink: Sink,
    { size, codePage, dialectOptions, forEarlierGolden }: ParserOptions,
    protected grammar: Grammar,
  ) {
    const { model, table } = grammar;
    const cookies = model.lore.hasCookies || model.usesCookies ? cookieCells(sink, forEarlierGolden) : undefined;
    const drawn = model.lore.readsBack ? new ReadBack(sink) : undefined;
    // `live` makes each LF the terminal's own, and never a new line.
    const guesses = { windowNames: hasWindowNames(model.entry.names[0]) };
    const options = { size, live: true, codePage: codePage ?? ownCodePage(model), guesses };
    super(
      (cookies ?? drawn)?.sink ?? sink,
      options,
      glyphSets(model, codePage, (byte) => table.starts(byte)),
    );
    this.table = table;
    this.isEcma = model.isEcma;
    this.sevenBits = model.lore.isSevenBit && !codePage ? new SevenBits((part) => this.read(part)) : undefined;
    this.font = fontCodes(model);
    this.console = new Console(this.carriage, this.terminal, model, cookies, drawn);
    this.console.countsCookies ||= dialectOptions?.[ALL_COOKIES.name] === true;
  }

  override get keyboard(): Keyboard | undefined {
    return this.modes.applicationKeys ? this.grammar.applicationKeyboard() : undefined;
  }

  override get pending(): boolean {
    return super.pending || this.held.length > 0 || this.console.diversion !== undefined;
  }

  override write(bytes: Uint8Array): void {
    if (this.sevenBits) this.sevenBits.write(bytes);
    else this.read(bytes);
  }

  /** From here on, the stream is in the commands of that terminal. The glyphs stay those of the first. */
  protected useGrammar(grammar: Grammar): void {
    this.grammar = grammar;
    this.table = grammar.table;
    this.isEcma = grammar.model.isEcma;
    this.console.followRulesOf(grammar.model);
  }

  protected read(bytes: Uint8Array): void {
    const { held } = this;
    this.held = NOTHING;
    this.carriage.offset -= held.length;
    super.write(held.length === 0 ? bytes : joinBytes([held, bytes]));
  }

  settle(next: number): boolean {
    const { held, table } = this;
    if (held.length === 0) return false;
    const command = table.match(joinBytes([held, this.asRead(Uint8Array.of(next))]), 0);
    if (command === undefined || table.isOpen || table.end !== held.length) return false;
    this.readHeld();
    return !this.pending;
  }

  override end(): void {
    this.readHeld();
    this.endAside();
    const { diversion, offset, isDark } = this.console;
    if (isDark) this.carriage.sink.unsupported("lost", "a display that is left turned off", this.carriage.offset);
    if (diversion?.lost !== undefined) this.carriage.cutOff(offset);
    else if (diversion) this.carriage.sink.unsupported("malformed", "a command with no end hides the rest", offset);
    this.console.diversion = undefined;
    super.end();
  }

  describe(bytes: Uint8Array): Description | undefined {
    return (
      this.grammar.describe(byteString(this.asRead(bytes))) ??
      (this.isEcma ? describeSequence(XTERM_SEQUENCES, bytes) : undefined)
    );
  }

  override endState(): EndState {
    const { modes = [] } = super.endState();
    if (this.grammar.model.caps.am) return { modes };
    const wrap = holding({ "wrapping is left on": this.terminal.cursor.autoWrap });
    return { modes: [...modes.filter((mode) => mode !== WRAP_OFF), ...wrap] };
  }

  protected override ground(bytes: Uint8Array, at: number): number {
    const { console, table } = this;
    const byte = bytes[at];
    if (console.diversion !== undefined) return this.skipDiverted(bytes, at, console.diversion);
    if (this.utf8.needed > 0) return this.readAsXterm(bytes, at);
    if (table.starts(byte)) return this.readCommand(bytes, at);
    if (byte === DOLLAR && this.carriage.offset + at === this.strayDelayAt) return this.skipStrayDelay(bytes, at);
    if (this.terminal.sets.glyphs[byte] === 0) return this.isEcma ? this.readAsXterm(bytes, at) : this.skip(byte, at);
    if (console.isBelow) return this.skipStatusText(byte, at);
    const next = this.printText(bytes, at);
    console.noteText(bytes, at, next);
    return next;
  }

  protected override escape(sequence: Sequence): boolean {
    const obeyed = super.escape(sequence);
    if (sequence.letter === "c" && sequence.intermediate === 0) this.console.powerOn();
    return obeyed;
  }

  protected override csi(sequence: Sequence): boolean {
    const { font, console } = this;
    const obeyed = super.csi(sequence);
    if (obeyed && font !== undefined && sequence.letter === "m") {
      for (let index = 0; index < sequence.length; index = parameterEnd(sequence, index)) {
        const code = sequence.value(index);
        if (code === font.start || code === font.end || code === 0) console.drawLines(code === font.start);
      }
    }
    console.afterText();
    return obeyed;
  }

  protected asRead(bytes: Uint8Array): Uint8Array {
    return this.sevenBits ? bytes.map((byte) => byte & LOW_BITS) : bytes;
  }

  private readAsXterm(bytes: Uint8Array, at: number): number {
    const next = super.ground(bytes, at);
    this.console.afterText();
    return next;
  }

  protected readHeld(): void {
    this.isLastChance = true;
    this.read(NOTHING);
    this.isLastChance = false;
  }

  private readCommand(bytes: Uint8Array, at: number): number {
    const { table } = this;
    const command = table.match(bytes, at);
    const { end, isOpen } = table;
    if (isOpen && !this.isLastChance) return this.hold(bytes, at);
    if (command?.name === "cup" && bytes[end - 1] === DOLLAR) this.strayDelayAt = this.carriage.offset + end;
    if (command !== undefined) this.obey(command, bytes, at);
    else if (this.isEcma && !isAsciiGlyph(bytes[at])) return this.readAsXterm(bytes, at);
    else if (isOpen) this.carriage.cutOff(this.carriage.offset + at);
    else return this.skipUnknown(bytes, at);
    return command === undefined ? bytes.length : end;
  }

  protected hold(bytes: Uint8Array, at: number): number {
    // The bytes are copied, since the caller may reuse the chunk. A Buffer's `slice` would not copy them.
    this.held = Uint8Array.from(bytes.subarray(at));
    return bytes.length;
  }

  private skipStrayDelay(bytes: Uint8Array, at: number): number {
    const delay = this.grammar.addressDelay;
    let length = 0;
    while (length < delay.length && bytes[at + length] === delay.charCodeAt(length)) length++;
    if (length < delay.length && at + length === bytes.length && !this.isLastChance) return this.hold(bytes, at);
    this.strayDelayAt = -1;
    return length === delay.length ? at + length : at;
  }

  private obey(command: Command, bytes: Uint8Array, at: number): void {
    const { console, table } = this;
    console.offset = this.carriage.offset + at;
    if (!console.isBelow || !AT_CURSOR.test(command.name)) command.run(console, table.first, table.second);
    if (console.isBelow) this.asideText.addAll(bytes, at, table.end);
    else this.endAside();
    if (console.lost === undefined) return;
    this.loseBytes(console.lost.what, bytes.subarray(at, table.end), at, console.lost.isDrawing);
    console.lost = undefined;
  }

  private skip(byte: number, at: number): number {
    if (FLOW_CONTROLS.includes(byte)) this.carriage.ignore("flow control", at);
    else this.loseBytes(this.unknownCodes()[byte], Uint8Array.of(byte), at);
    return at + 1;
  }

  /** Reports bytes as a loss. A code that the entry lacks counts too, since the terminal may well have drawn it. */
  private loseBytes(what: string, bytes: Uint8Array, at: number, isDrawing = false): void {
    this.carriage.sink.unsupported(
      "lost",
      what,
      this.carriage.offset + at,
      Array.from(bytes, hexByte).join(" "),
      isDrawing,
    );
  }

  /** Skips bytes that start like a command but match none, taking as many as seem to belong together. */
  private skipUnknown(bytes: Uint8Array, at: number): number {
    const { end, wantedPrintable } = this.table;
    const isEscape = bytes[at] === ESC && bytes[at + 1] !== ESC;
    let next = at + (isEscape ? 2 : 1);
    while (next < end && !isControlCode(bytes[next])) next++;
    if (next === end && wantedPrintable && !isControlCode(bytes[next])) next++;
    this.loseBytes(this.unknownCodes()[isEscape ? ESCAPED + bytes[at + 1] : bytes[at]], bytes.subarray(at, next), at);
    return next;
  }

  private skipStatusText(byte: number, at: number): number {
    this.startAside(STATUS_LINE);
    this.asideText.add(byte);
    return at + 1;
  }

  private skipDiverted(bytes: Uint8Array, from: number, { until, lost }: Diversion): number {
    let at = from;
    for (; at < bytes.length && this.endSeen < until.length; at++) {
      const goesOn = bytes[at] === until.charCodeAt(this.endSeen);
      this.endSeen = goesOn ? this.endSeen + 1 : Number(bytes[at] === until.charCodeAt(0));
      if (!goesOn && lost !== undefined && !isControlCode(bytes[at])) this.startAside(lost);
    }
    if (lost !== undefined) this.asideText.addAll(bytes, from, at);
    if (this.endSeen === until.length) {
      this.endSeen = 0;
      this.console.diversion = undefined;
      this.endAside();
    }
    return at;
  }

  private startAside(what: string): void {
    if (this.aside) return;
    this.aside = { what, offset: this.console.offset };
    this.carriage.sink.unsupported("lost", what, this.aside.offset);
  }

  private endAside(): void {
    const { aside, asideText } = this;
    if (aside) this.carriage.sink.unsupported("lost", aside.what, aside.offset, asideText.inWords());
    this.aside = undefined;
    asideText.clear();
  }
}
