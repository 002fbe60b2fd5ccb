import { Attr, type Colour, colourValue, isPaletteColour, paletteColour, rgbColour } from "../../ir/pen.js";
import { type Sink, WIDE_TAIL } from "../../ir/sink.js";
import { CR, ESC, LF, SUB } from "../../util/control-codes.js";
import { BROKEN_OFF, INCOMPLETE, REPLACEMENT, Utf8Decoder } from "../../util/utf8.js";
import { cellWidth, isGlyph } from "../../util/width.js";
import type { Description, EndState, ParserOptions } from "../dialect.js";
import { attrsEndedBy, describeSequence, SGR_ATTRS, VGA_COLOURS } from "../kit/ansi.js";
import type { Carriage } from "../kit/carriage.js";
import { type Charset, without } from "../kit/charset.js";
import { glyphsIn } from "../kit/code-page.js";
import { dosControl, dosWrap } from "../kit/dos-console.js";
import { Ecma48Parser } from "../kit/ecma48.js";
import { EndOfFile } from "../kit/end-of-file.js";
import { holding, WRAP_OFF } from "../kit/end-state.js";
import { CUBE_AND_GREYS, EXTENDED_INK, EXTENDED_PAPER, extendedColour, parameterEnd } from "../kit/extended-colour.js";
import { artCarriage } from "../kit/growing-carriage.js";
import { NearLineEnds } from "../kit/near-line-ends.js";
import { Prefix, type Sequence } from "../kit/sequence.js";
import { BBS_GLYPHS, BBS_SEQUENCES, displayFor, ICE_COLORS } from "./machine.js";

const [NORMAL_INK, NORMAL_PAPER] = [paletteColour(7), paletteColour(0)];
const BRIGHT = 8;
const OBEYED = Attr.bold | Attr.blink | Attr.inverse | Attr.conceal;

const brightened = (colour: Colour, bright: boolean): Colour =>
  bright && isPaletteColour(colour) ? colour | BRIGHT : colour;

/** The palette has only the first 16 of xterm's 256 colours. */
function onVga(colour: Colour | undefined): Colour | undefined {
  const beyond = colour !== undefined && isPaletteColour(colour) ? colourValue(colour) - VGA_COLOURS.length : -1;
  return beyond < 0 ? colour : rgbColour(CUBE_AND_GREYS[beyond]);
}

/** The state that SGR changes. */
class Rendition {
  private ink = NORMAL_INK;
  private paper = NORMAL_PAPER;
  /** The 24-bit colours from `CSI t`, which override the ink and the paper. */
  private rgbInk: Colour | undefined;
  private rgbPaper: Colour | undefined;
  /** Bold means a bright ink. Inverse swaps the two colours before the ink is brightened. */
  private attrs = 0;

  /** A `modern` picture was made for today's terminals, so it may use SGR 22 to 29, 39, 49 and the bright colours. */
  constructor(
    private readonly sink: Pick<Sink, "pen">,
    private readonly ice: boolean,
    private readonly modern: boolean,
  ) {}

  select(sequence: Sequence): void {
    for (let index = 0, end = 0; index < sequence.length; index = end) {
      const code = sequence.value(index);
      end = parameterEnd(sequence, index);
      if (code === EXTENDED_INK) this.setInk(onVga(extendedColour(sequence, index, end)));
      else if (code === EXTENDED_PAPER) this.setPaper(onVga(extendedColour(sequence, index, end)));
      else if (end === index + 1) this.apply(code);
    }
    this.send();
  }

  /** Obeys PabloDraw's `CSI t`. Returns false if the parameters do not have that form. */
  selectRgb(sequence: Sequence): boolean {
    const channel = (index: number): number => Math.min(sequence.value(index), 0xff);
    if (sequence.length !== 4 || sequence.value(0) > 1) return false;
    const colour = rgbColour((channel(1) << 16) | (channel(2) << 8) | channel(3));
    if (sequence.value(0) === 1) this.rgbInk = colour;
    else this.rgbPaper = colour;
    this.send();
    return true;
  }

  private apply(code: number): void {
    if (code === 0) {
      this.setInk(NORMAL_INK);
      this.setPaper(NORMAL_PAPER);
      this.attrs = 0;
    } else if (code < SGR_ATTRS.length) {
      this.attrs |= SGR_ATTRS[code] & OBEYED;
      if (code === 1) this.rgbInk = undefined;
      if (code === 5 && this.ice) this.rgbPaper = undefined;
    } else if (code >= 30 && code <= 37) this.setInk(paletteColour(code - 30));
    else if (code >= 40 && code <= 47) this.setPaper(paletteColour(code - 40));
    else if (code === 27) this.attrs &= ~Attr.inverse;
    else if (this.modern) this.applyModern(code);
  }

  private applyModern(code: number): void {
    if (code >= 22 && code <= 29) this.attrs &= ~attrsEndedBy(code);
    else if (code === 39) this.setInk(NORMAL_INK);
    else if (code === 49) this.setPaper(NORMAL_PAPER);
    else if (code >= 90 && code <= 97) this.setInk(paletteColour(code - 90 + BRIGHT));
    else if (code >= 100 && code <= 107) this.setPaper(paletteColour(code - 100 + BRIGHT));
  }

  private setInk(colour: Colour | undefined): void {
    this.ink = colour ?? this.ink;
    this.rgbInk = undefined;
  }

  private setPaper(colour: Colour | undefined): void {
    this.paper = colour ?? this.paper;
    this.rgbPaper = undefined;
  }

  private send(): void {
    const { attrs, ice } = this;
    const front = this.rgbInk ?? this.ink;
    const back = this.rgbPaper ?? this.paper;
    const swapped = (attrs & Attr.inverse) !== 0;
    const ink = brightened(swapped ? back : front, (attrs & Attr.bold) !== 0);
    const paper = brightened(swapped ? front : back, ice && (attrs & Attr.blink) !== 0);
    this.sink.pen(ink, paper, attrs & (ice ? Attr.conceal : Attr.conceal | Attr.blink), paper);
  }
}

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
  private readonly lineEnds: NearLineEnds | undefined;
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
    const { codePage, dialectOptions, guesses } = options;
    this.lineEnds = guesses?.mixedLineEnds ? new NearLineEnds(false) : undefined;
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
    else if (byte === LF && this.startsLine(carriage.offset + at)) carriage.newline();
    else dosControl(carriage, byte, this.autoWrap);
  }

  private startsLine(offset: number): boolean {
    return this.options.guesses?.bareNewlines || (this.carriage.col > 0 && this.lineEnds?.startsLine(offset) === true);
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

  private setWrap(sequence: Sequence, on: boolean): boolean {
    const prefix = sequence.prefixes[0];
    if (sequence.value(0) !== 7 || (prefix !== Prefix.equals && prefix !== Prefix.question)) return false;
    this.autoWrap = on;
    return true;
  }
}
