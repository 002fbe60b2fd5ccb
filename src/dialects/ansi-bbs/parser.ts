import { type Sink, WIDE_TAIL } from "../../ir/sink.js";
import { BEL, BS, CR, ESC, HT, LF, SUB } from "../../util/control-codes.js";
import { BROKEN_OFF, INCOMPLETE, REPLACEMENT, Utf8Decoder } from "../../util/utf8.js";
import { cellWidth, isGlyph } from "../../util/width.js";
import type { Description, EndState, ParserOptions } from "../dialect.js";
import { describeSequence, VGA_COLOURS } from "../kit/ansi.js";
import type { Carriage } from "../kit/carriage.js";
import { type Charset, without } from "../kit/charset.js";
import { glyphsIn } from "../kit/code-page.js";
import { CP437 } from "../kit/cp437.js";
import { dosControl, dosWrap } from "../kit/dos-console.js";
import { Ecma48Parser, usableLink } from "../kit/ecma48.js";
import { EndOfFile } from "../kit/end-of-file.js";
import { holding, WRAP_OFF } from "../kit/end-state.js";
import { artCarriage } from "../kit/growing-carriage.js";
import { NearLineEnds } from "../kit/near-line-ends.js";
import { LATE_WRAP } from "../kit/picture-options.js";
import { Prefix, type Sequence } from "../kit/sequence.js";
import { BBS_GLYPHS, BBS_SEQUENCES, CONTROL_GLYPHS, displayFor, ICE_COLORS, MODERN_CODES } from "./machine.js";
import { NORMAL_INK, NORMAL_PAPER, Rendition } from "./rendition.js";

/** Prints the characters above ASCII of a picture in UTF-8. */
class UnicodeText {
  private readonly decoder = new Utf8Decoder();

  constructor(private readonly carriage: Carriage) {}

  get pending(): boolean {
    return this.decoder.needed > 0;
  }

  /** Returns the index of the next byte. The cursor may then stand past the last column. */
  read(byte: number, at: number): number {
    const code = this.decoder.push(byte);
    if (code === INCOMPLETE) return at + 1;
    if (isGlyph(code)) this.print(code);
    else this.#replace(at);
    return code === BROKEN_OFF ? at : at + 1;
  }

  end(): void {
    if (this.pending) this.#replace(0);
    this.decoder.needed = 0;
  }

  #replace(at: number): void {
    const { carriage } = this;
    carriage.sink.unsupported("malformed", "invalid UTF-8 became U+FFFD", carriage.offset + at);
    this.print(REPLACEMENT);
  }

  private print(code: number): void {
    const { carriage } = this;
    const width = cellWidth(code);
    if (width === 0) {
      carriage.sink.combine(code);
      return;
    }
    if (carriage.col + width > carriage.cols) carriage.newline(true);
    carriage.glyphs[0] = width > carriage.cols ? REPLACEMENT : code;
    carriage.glyphs[1] = WIDE_TAIL;
    carriage.printGathered(Math.min(width, carriage.cols));
  }
}

const SETUP = { ink: NORMAL_INK, paper: NORMAL_PAPER, palette: VGA_COLOURS, art: true };
const BELOW_80 = without(BBS_GLYPHS, (byte) => byte >= 0x80);

const SHOWN_CONTROLS: Readonly<Record<string, readonly number[] | undefined>> = { bell: [BEL], all: [BEL, BS, HT] };

export class AnsiBbsParser extends Ecma48Parser {
  readonly rendition: Rendition;
  protected glyphs: Charset;
  private readonly unicode: UnicodeText | undefined;
  protected autoWrap = true;
  private readonly wrapsLate: boolean;
  /** Under `late-wrap`, a full row has just wrapped, so a line end now skips no row. */
  protected justWrapped = false;
  private readonly lineEnds: NearLineEnds | undefined;
  private readonly showsLoneReturns: boolean;
  /** The next byte will show whether a CR was a glyph. */
  private holdsReturn = false;
  private savedRow = 0;
  private savedCol = 0;
  protected ended: EndOfFile | undefined = undefined;

  constructor(
    sink: Sink,
    private readonly options: ParserOptions,
  ) {
    const { codePage, dialectOptions = {}, guesses, size } = options;
    const isUtf8 = codePage !== undefined && !codePage.characters;
    // A picture in UTF-8 can only have been made for one of today's terminals.
    const isModern = (dialectOptions[MODERN_CODES.name] ?? isUtf8) === true;
    // If this began with a spread, V8 would give each setup a new shape, and compile its readers again for each file.
    const setup = { cols: size.cols, rows: size.rows, ...SETUP, display: displayFor(dialectOptions) };
    super(artCarriage(sink, setup, options), { dos: true, strings: isModern });
    this.wrapsLate = (dialectOptions[LATE_WRAP.name] ?? isUtf8) === true;
    this.lineEnds = guesses?.mixedLineEnds ? new NearLineEnds(false) : undefined;
    this.rendition = new Rendition(this.carriage, dialectOptions[ICE_COLORS.name] === true, isModern);
    this.glyphs = isUtf8 ? BELOW_80 : glyphsIn(BBS_GLYPHS, codePage);
    const shown = SHOWN_CONTROLS[String(dialectOptions[CONTROL_GLYPHS.name])];
    if (shown) this.glyphs = this.glyphs.map((glyph, byte) => (shown.includes(byte) ? CP437[byte] : glyph));
    this.showsLoneReturns = shown === SHOWN_CONTROLS.all;
    this.unicode = isUtf8 ? new UnicodeText(this.carriage) : undefined;
  }

  /** A character in UTF-8 has begun, and waits for more bytes. */
  protected get isInCharacter(): boolean {
    return this.unicode?.pending === true;
  }

  override get pending(): boolean {
    return super.pending || this.isInCharacter || this.holdsReturn;
  }

  /** Decides by the next byte whether a held CR is a control or a glyph. Returns false if none is held. */
  settle(next: number): boolean {
    if (!this.holdsReturn) return false;
    this.holdsReturn = false;
    if (next === LF || next === CR || next === SUB) this.control(CR, 0);
    else {
      this.carriage.repeat(CP437[CR], 1);
      this.wrap();
    }
    return true;
  }

  override end(): void {
    if (this.holdsReturn) this.settle(SUB);
    this.unicode?.end();
    this.ended?.end();
    super.end();
  }

  describe(bytes: Uint8Array): Description | undefined {
    if (this.ended && bytes[0] !== SUB) return { name: "", meaning: "after the end of the file" };
    return describeSequence(BBS_SEQUENCES, bytes);
  }

  get textGlyphs(): Charset {
    return this.glyphs;
  }

  endState(): EndState {
    return { modes: holding({ [WRAP_OFF]: !this.autoWrap }) };
  }

  protected ground(bytes: Uint8Array, at: number): number {
    const byte = bytes[at];
    if (this.ended) return this.ended.skip(bytes, at);
    if (this.holdsReturn) this.settle(byte);
    if (this.glyphs[byte] !== 0 || byte >= 0x80 || this.unicode?.pending) return this.print(bytes, at);
    if (byte === ESC) return this.readSequence(bytes, at);
    if (byte === CR && this.showsLoneReturns) this.holdsReturn = true;
    else this.control(byte, at);
    return at + 1;
  }

  private print(bytes: Uint8Array, at: number): number {
    const { carriage, unicode } = this;
    const isEncoded = unicode !== undefined && (bytes[at] >= 0x80 || unicode.pending);
    const next = isEncoded ? unicode.read(bytes[at], at) : carriage.print(bytes, at, this.glyphs);
    this.wrap();
    return next;
  }

  /** Wraps the cursor if its row is full. It must be called after each run of glyphs. */
  protected wrap(): void {
    const { carriage, autoWrap } = this;
    this.justWrapped = this.wrapsLate && autoWrap && carriage.col === carriage.cols;
    dosWrap(carriage, autoWrap);
  }

  protected control(byte: number, at: number): void {
    const { carriage, justWrapped } = this;
    if (byte !== CR) this.justWrapped = false;
    if (byte === SUB) this.ended = this.options.live ? undefined : new EndOfFile(carriage.sink, carriage.offset + at);
    else if (byte === LF && justWrapped) carriage.sink.join(carriage.row - 1, 0, carriage.cols, false);
    else if (byte === LF && this.startsLine(carriage.offset + at)) carriage.newline();
    else dosControl(carriage, byte, this.autoWrap);
    if (byte === HT) this.justWrapped = this.wrapsLate && this.autoWrap && carriage.col === 0;
  }

  protected startsLine(offset: number): boolean {
    return this.options.guesses?.bareNewlines || (this.carriage.col > 0 && this.lineEnds?.startsLine(offset) === true);
  }

  protected escape(): boolean {
    return false;
  }

  protected override controlString(_sequence: Sequence, payload: Uint8Array): boolean {
    const address = /^8;[^;]*;(.*)/s.exec(new TextDecoder().decode(payload))?.[1];
    if (address !== undefined) this.rendition.setLink(usableLink(address, payload));
    return address !== undefined;
  }

  protected csi(sequence: Sequence): boolean {
    const { carriage } = this;
    const { row, col } = carriage;
    const { letter } = sequence;
    const count = sequence.count();
    if (sequence.intermediate !== 0 || (sequence.hasColon && letter !== "m")) return false;
    // After a late wrap, EL is meant for the full row above, which has no cell left to erase.
    if (letter === "K" && this.justWrapped) return true;
    if (letter !== "m") this.justWrapped = false;
    if (letter === "h" || letter === "l") return this.#setWrap(sequence, letter === "h");
    if (sequence.prefixes[0] !== Prefix.none) return false;
    if (letter === "D" || letter === "H" || letter === "f") this.lineEnds?.noteMove(this.startOffset);
    switch (letter) {
      case "m":
        this.rendition.select(sequence);
        break;
      case "A":
      case "B":
        carriage.moveTo(letter === "B" ? row + count : row - count, col);
        break;
      case "C":
      case "D":
        carriage.moveTo(row, letter === "C" ? col + count : col - count);
        break;
      case "H":
      case "f":
        if (!carriage.hasRow(count - 1 - carriage.rowsGone)) return false;
        carriage.moveTo(count - 1 - carriage.rowsGone, sequence.count(1) - 1);
        break;
      case "J":
        carriage.clear();
        break;
      case "K":
        carriage.eraseInRow(col, carriage.cols);
        break;
      case "s":
        this.savedRow = row + carriage.rowsGone;
        this.savedCol = col;
        break;
      case "u":
        carriage.moveTo(this.savedRow - carriage.rowsGone, this.savedCol);
        break;
      case "t":
        return this.rendition.selectRgb(sequence);
      case "n":
        if (count !== 6) return false;
        carriage.sink.query("cursor", row, col);
        break;
      default:
        return false;
    }
    return true;
  }

  #setWrap(sequence: Sequence, on: boolean): boolean {
    const prefix = sequence.prefixes[0];
    if (sequence.value(0) !== 7 || (prefix !== Prefix.equals && prefix !== Prefix.question)) return false;
    this.autoWrap = on;
    return true;
  }
}

const [BRACKET, SEMICOLON, ZERO, NINE, CUF, SGR, RGB] = [..."[;09Cmt"].map((char) => char.charCodeAt(0));

/**
 * Counts the rows of a picture that has only glyphs, colours, skips to the right and CR LF, and returns `undefined` for
 * any other. A picture is measured before it is drawn, so this saves parsing it twice.
 */
export function countRows(bytes: Uint8Array, { size, codePage, dialectOptions }: ParserOptions): number | undefined {
  if ((codePage && !codePage.characters) || dialectOptions?.[LATE_WRAP.name]) return undefined;
  const glyphs = glyphsIn(BBS_GLYPHS, codePage);
  const { cols } = size;
  let rows = 1;
  for (let at = 0, col = 0; at < bytes.length && bytes[at] !== SUB; at++) {
    const byte = bytes[at];
    if (glyphs[byte] > 0) col++;
    else if (byte === CR && bytes[++at] === LF) col = cols;
    else if (byte === ESC && bytes[++at] === BRACKET) {
      let count = 0;
      let isList = false;
      for (at++; bytes[at] === SEMICOLON || (bytes[at] >= ZERO && bytes[at] <= NINE); at++) {
        if (bytes[at] === SEMICOLON) isList = true;
        else count = Math.min(cols, 10 * count + bytes[at] - ZERO);
      }
      if (bytes[at] === CUF && !isList) col = Math.min(cols - 1, col + Math.max(1, count));
      else if (bytes[at] !== SGR && bytes[at] !== RGB && at < bytes.length) return undefined;
    } else return undefined;
    if (col === cols) {
      rows++;
      col = 0;
    }
  }
  return rows;
}
