import { type Sink, WIDE_TAIL } from "../../ir/sink.js";
import { CR, ESC, LF, SUB } from "../../util/control-codes.js";
import { BROKEN_OFF, INCOMPLETE, REPLACEMENT, Utf8Decoder } from "../../util/utf8.js";
import { cellWidth, isGlyph } from "../../util/width.js";
import type { Description, EndState, ParserOptions } from "../dialect.js";
import { describeSequence, VGA_COLOURS } from "../kit/ansi.js";
import type { Carriage } from "../kit/carriage.js";
import { type Charset, without } from "../kit/charset.js";
import { glyphsIn } from "../kit/code-page.js";
import { dosControl, dosWrap } from "../kit/dos-console.js";
import { Ecma48Parser } from "../kit/ecma48.js";
import { EndOfFile } from "../kit/end-of-file.js";
import { holding, WRAP_OFF } from "../kit/end-state.js";
import { artCarriage } from "../kit/growing-carriage.js";
import { Prefix, type Sequence } from "../kit/sequence.js";
import { BBS_GLYPHS, BBS_SEQUENCES, displayFor, ICE_COLORS } from "./machine.js";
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
    else this.replace(at);
    return code === BROKEN_OFF ? at : at + 1;
  }

  end(): void {
    if (this.pending) this.replace(0);
    this.decoder.needed = 0;
  }

  private replace(at: number): void {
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

export class AnsiBbsParser extends Ecma48Parser {
  private readonly rendition: Rendition;
  private readonly glyphs: Charset;
  private readonly unicode: UnicodeText | undefined;
  private autoWrap = true;
  /** A picture in UTF-8 was made for a terminal that wraps late, where a line end after a full row skips no row. */
  private justWrapped = false;
  private savedRow = 0;
  private savedCol = 0;
  private ended: EndOfFile | undefined = undefined;

  constructor(
    sink: Sink,
    private readonly options: ParserOptions,
  ) {
    super(artCarriage(sink, { ...options.size, ...SETUP, display: displayFor(options.dialectOptions) }, options), {
      dos: true,
    });
    const { codePage, dialectOptions } = options;
    const isUtf8 = codePage !== undefined && !codePage.characters;
    this.rendition = new Rendition(this.carriage, dialectOptions?.[ICE_COLORS.name] === true, isUtf8);
    this.glyphs = isUtf8 ? BELOW_80 : glyphsIn(BBS_GLYPHS, codePage);
    this.unicode = isUtf8 ? new UnicodeText(this.carriage) : undefined;
  }

  override get pending(): boolean {
    return super.pending || this.unicode?.pending === true;
  }

  override end(): void {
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
    if (this.glyphs[byte] !== 0 || byte >= 0x80 || this.unicode?.pending) return this.print(bytes, at);
    if (byte === ESC) return this.readSequence(bytes, at);
    this.control(byte, at);
    return at + 1;
  }

  private print(bytes: Uint8Array, at: number): number {
    const { carriage, unicode, autoWrap } = this;
    const isEncoded = unicode !== undefined && (bytes[at] >= 0x80 || unicode.pending);
    const next = isEncoded ? unicode.read(bytes[at], at) : carriage.print(bytes, at, this.glyphs);
    this.justWrapped = unicode !== undefined && autoWrap && carriage.col === carriage.cols;
    dosWrap(carriage, autoWrap);
    return next;
  }

  protected control(byte: number, at: number): void {
    const { carriage, justWrapped } = this;
    if (byte !== CR) this.justWrapped = false;
    if (byte === SUB) this.ended = this.options.live ? undefined : new EndOfFile(carriage.sink, carriage.offset + at);
    else if (byte === LF && justWrapped) carriage.sink.join(carriage.row - 1, 0, carriage.cols, false);
    else if (byte === LF && this.options.guesses?.bareNewlines) carriage.newline();
    else dosControl(carriage, byte, this.autoWrap);
  }

  protected escape(): boolean {
    return false;
  }

  protected csi(sequence: Sequence): boolean {
    const { carriage } = this;
    const { row, col } = carriage;
    const { letter } = sequence;
    const count = sequence.count();
    if (sequence.intermediate !== 0 || (sequence.hasColon && letter !== "m")) return false;
    if (letter !== "m") this.justWrapped = false;
    if (letter === "h" || letter === "l") return this.setWrap(sequence, letter === "h");
    if (sequence.prefixes[0] !== Prefix.none) return false;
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

  private setWrap(sequence: Sequence, on: boolean): boolean {
    const prefix = sequence.prefixes[0];
    if (sequence.value(0) !== 7 || (prefix !== Prefix.equals && prefix !== Prefix.question)) return false;
    this.autoWrap = on;
    return true;
  }
}
