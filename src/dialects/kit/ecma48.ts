import { LONGEST_LINK } from "../../ir/sink.js";
import { codePoints } from "../../screen/glyphs.js";
import { BEL, CAN, CR, DEL, ESC, isControlCode, LF, ST_BYTE, SUB } from "../../util/control-codes.js";
import { Gist } from "../../util/gist.js";
import type { Parser } from "../dialect.js";
import type { Carriage } from "./carriage.js";
import { Sequence } from "./sequence.js";

/** What follows ESC to open a control sequence, to open the two strings that BEL may end, and to close a string. */
const [OPENS_CSI, OPENS_OSC, OPENS_APC, CLOSES_STRING] = codePoints("[]_\\");
const QUOTES = codePoints("\"'");
/** The first byte of a C1 control in UTF-8. */
const C1_LEAD = 0xc2;

/** The longest control string that is kept. The rest of it is dropped. */
const LONGEST_STRING = 4096;

/** The address in the `payload` of an OSC 8. A terminal takes one that it cannot use for the end of a link. */
export const usableLink = (address: string, payload: Uint8Array): string | undefined =>
  payload.length < LONGEST_STRING && address.length <= LONGEST_LINK && /^\P{Cc}+$/u.test(address) ? address : undefined;

/** What follows `ESC` to open a window's name, and `ESC ]` to open the two commands of the Linux console's palette. */
const [OPENS_NAME, RESETS_PALETTE, SETS_PALETTE] = codePoints("kRP");
/** The Linux console's command is a P, the entry and its colour, all in hex. */
const PALETTE_ENTRY_LENGTH = 8;

/** Where the machines that speak ECMA-48 read it differently. */
interface Syntax {
  /** `ESC ]`, `P`, `X`, `^` and `_` start strings that run to ST, and DEL inside a sequence is skipped. */
  readonly strings?: boolean;
  /** With `false`, the single byte 9C ends a string, and not its form in UTF-8. */
  readonly utf8?: boolean;
  /** As in screen and tmux, `ESC k` starts a string too. */
  readonly windowNames?: boolean | undefined;
  /**
   * As in ANSI.SYS, only `ESC [` starts a sequence, parameters may be quoted, and any other byte is the final one. With
   * `strings`, `ESC ]` starts one too.
   */
  readonly dos?: boolean;
}

enum State {
  Ground,
  Escape,
  Csi,
  Quoted,
  String,
  StringEscape,
}

/** The tokenizer that ECMA-48 dialects share. A subclass reads text and controls, and is handed whole sequences. */
export abstract class Ecma48Parser implements Parser {
  brokenAt = -1;
  protected readonly sequence = new Sequence();
  private state = State.Ground;
  /** The offset in the stream of the sequence that is being read. */
  protected startOffset = 0;
  #quote = 0;
  private readonly payload = new Uint8Array(LONGEST_STRING);
  private payloadLength = 0;
  readonly #wholeString = new Gist();
  #lastStringByte = 0;

  constructor(
    protected readonly carriage: Carriage,
    private readonly syntax: Syntax,
  ) {}

  /** Takes one or more bytes outside any sequence, and returns the index of the next. */
  protected abstract ground(bytes: Uint8Array, at: number): number;
  /** Obeys a C0 control that came inside a sequence. */
  protected abstract control(byte: number, at: number): void;
  /** These two return false for a sequence that the machine ignores. */
  protected abstract escape(sequence: Sequence): boolean;
  protected abstract csi(sequence: Sequence): boolean;

  /** `sequence.final` is the byte that opened the string. */
  protected controlString(_sequence: Sequence, _payload: Uint8Array): boolean {
    return false;
  }

  get pending(): boolean {
    return this.state !== State.Ground;
  }

  write(bytes: Uint8Array): void {
    const { length } = bytes;
    for (let at = 0; at < length; ) {
      if (this.state === State.Ground) at = this.ground(bytes, at);
      else if (this.state === State.Csi) at = this.#readCsi(bytes, at);
      else if (this.state === State.Escape) at = this.#readEscape(bytes[at], at);
      else if (this.state === State.Quoted) this.state = bytes[at++] === this.#quote ? State.Csi : State.Quoted;
      else at = this.#readString(bytes[at], at);
    }
    this.carriage.offset += bytes.length;
  }

  end(): void {
    if (this.state === State.String) this.#noteSwallowedLines();
    if (this.pending) this.carriage.cutOff(this.startOffset);
    this.carriage.trim();
  }

  /** Reports that the sequence in hand draws `what`, which is left out. Returns true, as for one that is obeyed. */
  protected lose(what: string, isDrawing = false): boolean {
    this.carriage.sink.unsupported("lost", what, this.startOffset, this.#spelling(), isDrawing);
    return true;
  }

  #spelling(): string {
    const { sequence, state } = this;
    if (state === State.String || state === State.StringEscape) return this.#wholeString.inWords();
    const ending = sequence.intermediate === 0 ? sequence.letter : sequence.ending;
    return state === State.Csi ? `CSI ${sequence.numbers} ${ending}` : `ESC ${ending}`;
  }

  #noteSwallowedLines(): void {
    if (this.payload.subarray(0, this.payloadLength).includes(LF))
      this.carriage.sink.unsupported("malformed", "a control string with no end hides lines of text", this.startOffset);
  }

  #open(byte: number, at: number): void {
    this.state = byte === ESC ? State.Escape : State.Csi;
    this.startOffset = this.carriage.offset + at;
    this.sequence.reset();
  }

  /** Starts a sequence at an ESC or an 8-bit CSI, and reads as much of it as is here. Returns the index of the next byte. */
  protected readSequence(bytes: Uint8Array, at: number): number {
    this.#open(bytes[at], at);
    let next = at + 1;
    if (this.state === State.Escape) {
      if (next === bytes.length || bytes[next] !== OPENS_CSI) return next;
      this.state = State.Csi;
      next++;
    }
    return this.#readCsi(bytes, next);
  }

  /** Takes a C1 control as the ESC and second byte that it stands for. */
  protected openC1(code: number, at: number): void {
    this.#open(ESC, at);
    this.#readEscape(code - 0x40, at);
  }

  #close(obeyed: boolean, reason: string): void {
    this.state = State.Ground;
    if (!obeyed) this.carriage.sink.unsupported("ignored", reason, this.startOffset);
  }

  #readEscape(byte: number, at: number): number {
    const { sequence, syntax } = this;
    if (byte === OPENS_CSI && sequence.intermediate === 0) {
      this.state = State.Csi;
    } else if (syntax.dos && !(syntax.strings && byte === OPENS_OSC)) {
      return this.#breakOff(at);
    } else if (isControlCode(byte) || byte >= DEL) {
      return this.#interrupt(byte, at);
    } else if (byte < 0x30) {
      sequence.addIntermediate(byte);
    } else {
      sequence.final = byte;
      this.payloadLength = 0;
      this.#wholeString.clear();
      this.#lastStringByte = 0;
      const isString = (syntax.strings && opensString(byte)) || (syntax.windowNames && byte === OPENS_NAME);
      if (isString && sequence.intermediate === 0) this.state = State.String;
      else this.#close(!sequence.malformed && this.escape(sequence), "an escape sequence that does nothing");
    }
    return at + 1;
  }

  #readCsi(bytes: Uint8Array, from: number): number {
    const { sequence } = this;
    const at = sequence.readParameters(bytes, from);
    if (at === bytes.length) return at;
    const byte = bytes[at];
    if (byte < 0x40 || byte >= DEL) return this.#readOddByte(byte, at);
    this.#dispatch(byte);
    return at + 1;
  }

  #dispatch(final: number): void {
    const { sequence } = this;
    sequence.final = final;
    this.#close(!sequence.malformed && this.csi(sequence), "a control sequence that does nothing");
  }

  /** Takes a byte in a control sequence that is neither a parameter nor an ordinary final byte. */
  #readOddByte(byte: number, at: number): number {
    const { sequence } = this;
    if (this.syntax.dos && QUOTES.includes(byte)) {
      this.#quote = byte;
      this.state = State.Quoted;
      sequence.malformed = true;
    } else if (byte >= 0x20 && byte < 0x30) {
      sequence.addIntermediate(byte);
    } else if (this.syntax.dos && byte !== SUB && byte !== ESC) {
      this.#dispatch(byte);
    } else {
      return this.#interrupt(byte, at);
    }
    return at + 1;
  }

  /** A byte that cannot be part of the sequence either acts while it goes on, or ends it and is read again. */
  #interrupt(byte: number, at: number): number {
    if (byte === DEL && this.syntax.strings) return at + 1;
    if (isControlCode(byte) && byte !== ESC && byte !== CAN && byte !== SUB) {
      this.control(byte, at);
      return at + 1;
    }
    return this.#breakOff(at);
  }

  #breakOff(at: number): number {
    this.#close(false, "a sequence that was broken off");
    this.brokenAt = this.carriage.offset + at;
    return at;
  }

  #readString(byte: number, at: number): number {
    const afterEscape = this.state === State.StringEscape;
    const { final } = this.sequence;
    const isSt = byte === ST_BYTE && (this.#lastStringByte === C1_LEAD || this.syntax.utf8 === false);
    this.#lastStringByte = byte;
    // xterm does not end an APC at BEL, but the timestamps in CI logs end that way.
    const endsAtBell = final === OPENS_OSC || final === OPENS_APC || final === OPENS_NAME;
    if (afterEscape || isSt || (byte === BEL && endsAtBell)) {
      if (afterEscape && byte !== CLOSES_STRING) this.#noteSwallowedLines();
      if (isSt && !afterEscape && this.syntax.utf8 !== false) this.payloadLength--;
      this.#closeString();
      if (!afterEscape || byte === CLOSES_STRING) return at + 1;
      this.#open(ESC, at - 1);
      return at;
    }
    if (final === OPENS_NAME && (byte === CR || byte === LF)) return this.#printName(at);
    if (byte === CAN || byte === SUB) this.#close(false, "a control string that was broken off");
    else if (byte === ESC) this.state = State.StringEscape;
    else {
      this.#wholeString.add(byte);
      if (this.payloadLength < LONGEST_STRING) this.payload[this.payloadLength++] = byte;
      if (final === OPENS_OSC && this.#endsPaletteCommand(byte)) this.#closeString();
    }
    return at + 1;
  }

  /** A name is one line, so this `ESC k` was a stray one, and what has followed it is text. */
  #printName(at: number): number {
    const { offset } = this.carriage;
    this.#breakOff(at);
    this.write(this.payload.slice(0, this.payloadLength));
    this.carriage.offset = offset;
    return at;
  }

  /**
   * The Linux console's palette commands have no terminator. As in xterm, they end by their length, so that they do not
   * swallow the text after them.
   */
  #endsPaletteCommand(byte: number): boolean {
    const { payload, payloadLength } = this;
    if (payload[0] !== SETS_PALETTE) return payload[0] === RESETS_PALETTE;
    return payloadLength === PALETTE_ENTRY_LENGTH || (payloadLength > 1 && !/[\da-f]/i.test(String.fromCharCode(byte)));
  }

  #closeString(): void {
    this.#close(this.controlString(this.sequence, this.payload.subarray(0, this.payloadLength)), "a control string");
  }
}

const opensString = (byte: number): boolean => "]PX^_".includes(String.fromCharCode(byte));
