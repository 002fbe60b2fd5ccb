import { Attr, type Colour, isPaletteColour, paletteColour, rgbColour } from "../../ir/pen.js";
import type { Sink } from "../../ir/sink.js";
import { ESC, SUB } from "../../util/control-codes.js";
import type { Description, DialectOption, EndState, ParserOptions } from "../dialect.js";
import { COMMON_SEQUENCES, describeSequence, type SequenceTable, VGA_COLOURS } from "../kit/ansi.js";
import { Carriage } from "../kit/carriage.js";
import { without } from "../kit/charset.js";
import { CP437 } from "../kit/cp437.js";
import { DOS_CONTROLS, dosControl, dosPrint } from "../kit/dos-console.js";
import { Ecma48Parser } from "../kit/ecma48.js";
import { holding, WRAP_OFF } from "../kit/end-state.js";
import { Prefix, type Sequence } from "../kit/sequence.js";

export const BBS_GLYPHS = without(CP437, (byte) => byte === ESC || DOS_CONTROLS.includes(byte));

export const BBS_SEQUENCES: SequenceTable = {
  ...COMMON_SEQUENCES,
  "09": ["HT", "print spaces up to a multiple of 8"],
  "0A": ["LF", "down one row"],
  "1A": ["SUB", "ends the file"],
  "CSI J": ["ED", "clear the screen and go home"],
  "CSI K": ["EL", "erase to the end of the row"],
  "CSI p": ["KEY", "redefine a key"],
  "CSI s": ["SCP", "save the cursor's position"],
  "CSI t": ["RGB", "24-bit paper (0) or ink (1): $list"],
  "CSI u": ["RCP", "restore the cursor's position"],
};

export const ICE_COLORS: DialectOption = {
  name: "ice-colors",
  summary: "in ansi-bbs, blink means a bright background",
};

const [NORMAL_INK, NORMAL_PAPER, BRIGHT] = [7, 0, 8];
const FRESH_COLOURS = { ink: paletteColour(NORMAL_INK), paper: paletteColour(NORMAL_PAPER), palette: VGA_COLOURS };

export class AnsiBbsParser extends Ecma48Parser {
  /** Palette entries from 0 to 7, or RGB. */
  private ink = FRESH_COLOURS.ink;
  private paper = FRESH_COLOURS.paper;
  /** Here bold means a bright ink, and inverse that the two colours change places before it applies. */
  private attrs = 0;
  private autoWrap = true;
  private savedRow = 0;
  private savedCol = 0;
  private ended = false;

  constructor(
    sink: Sink,
    private readonly options: ParserOptions,
  ) {
    super(new Carriage(sink, { ...options.size, ...FRESH_COLOURS, art: true }), { dos: true });
  }

  describe(bytes: Uint8Array): Description | undefined {
    if (this.ended && bytes[0] !== SUB) return { name: "", meaning: "after the end of the file" };
    return describeSequence(BBS_SEQUENCES, bytes);
  }

  endState(): EndState {
    return { modes: holding({ [WRAP_OFF]: !this.autoWrap }) };
  }

  protected ground(bytes: Uint8Array, at: number): number {
    const byte = bytes[at];
    if (this.ended) return bytes.length;
    if (BBS_GLYPHS[byte] !== 0) return dosPrint(this.carriage, bytes, at, BBS_GLYPHS, this.autoWrap);
    if (byte === ESC) return this.readSequence(bytes, at);
    this.control(byte);
    return at + 1;
  }

  protected control(byte: number): void {
    if (byte === SUB) this.ended = !this.options.live;
    else dosControl(this.carriage, byte, this.autoWrap);
  }

  protected escape(): boolean {
    return false;
  }

  protected csi(sequence: Sequence): boolean {
    const { carriage } = this;
    const { row, col } = carriage;
    const { letter } = sequence;
    const count = sequence.count();
    if (sequence.intermediate !== 0 || sequence.hasColon) return false;
    if (letter === "h" || letter === "l") return this.setWrap(sequence, letter === "h");
    if (sequence.prefixes[0] !== Prefix.none) return false;
    switch (letter) {
      case "m":
        for (let index = 0; index < sequence.length; index++) this.select(sequence.value(index));
        this.sendPen();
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
        if (count > carriage.rows) return false;
        carriage.moveTo(count - 1, sequence.count(1) - 1);
        break;
      case "J":
        carriage.clear();
        break;
      case "K":
        carriage.eraseInRow(col, carriage.cols);
        break;
      case "s":
        this.savedRow = row;
        this.savedCol = col;
        break;
      case "u":
        carriage.place(this.savedRow, this.savedCol);
        break;
      case "t":
        return this.selectRgb(sequence);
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

  private select(code: number): void {
    if (code === 0) {
      this.ink = FRESH_COLOURS.ink;
      this.paper = FRESH_COLOURS.paper;
      this.attrs = 0;
    } else if (code >= 30 && code <= 37) this.ink = paletteColour(code - 30);
    else if (code >= 40 && code <= 47) this.paper = paletteColour(code - 40);
    else if (code === 1) this.attrs |= Attr.bold;
    else if (code === 5) this.attrs |= Attr.blink;
    else if (code === 7) this.attrs |= Attr.inverse;
    else if (code === 8) this.attrs |= Attr.conceal;
    else if (code === 27) this.attrs &= ~Attr.inverse;
  }

  private selectRgb(sequence: Sequence): boolean {
    const channel = (index: number): number => Math.min(sequence.value(index), 0xff);
    if (sequence.length !== 4 || sequence.value(0) > 1) return false;
    const colour = rgbColour((channel(1) << 16) | (channel(2) << 8) | channel(3));
    if (sequence.value(0) === 1) this.ink = colour;
    else this.paper = colour;
    this.sendPen();
    return true;
  }

  private sendPen(): void {
    const { attrs } = this;
    const ice = this.options.dialectOptions?.[ICE_COLORS.name] === true;
    const swapped = (attrs & Attr.inverse) !== 0;
    const ink = brightened(swapped ? this.paper : this.ink, (attrs & Attr.bold) !== 0);
    const paper = brightened(swapped ? this.ink : this.paper, ice && (attrs & Attr.blink) !== 0);
    this.carriage.sink.pen(ink, paper, attrs & (ice ? Attr.conceal : Attr.conceal | Attr.blink), paper);
  }
}

const brightened = (colour: Colour, bright: boolean): Colour =>
  bright && isPaletteColour(colour) ? colour + BRIGHT : colour;
