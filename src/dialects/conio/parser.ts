import { SQUARE_DISPLAY } from "../../ir/display.js";
import { Attr, paletteColour } from "../../ir/pen.js";
import type { Sink } from "../../ir/sink.js";
import { isControlCode } from "../../util/control-codes.js";
import { Carriage } from "../kit/carriage.js";
import { type Charset, without } from "../kit/charset.js";
import { CommandParser } from "../kit/command-parser.js";
import { CONIO_COLOURS, CONIO_CONTROLS, CONIO_GLYPHS, Conio, type Mode, PARAMETER_BIAS } from "./machine.js";

const PRINTABLE = without(CONIO_GLYPHS, isControlCode);
const TAB_WIDTH = 8;

/**
 * The firmware puts off a scroll by parking its cursor below the screen. When text has caused that, this parser rests
 * the cursor right of the last cell instead, so that the wrap still counts as soft.
 */
export class ConioParser extends CommandParser {
  private ink: number;
  private paper: number;
  private inverse = false;

  constructor(
    sink: Sink,
    private readonly mode: Mode,
  ) {
    const colours = { ink: paletteColour(mode.ink), paper: paletteColour(mode.paper), palette: CONIO_COLOURS };
    super(
      new Carriage(sink, { cols: mode.side, rows: mode.side, ...colours, display: SQUARE_DISPLAY }),
      CONIO_CONTROLS,
    );
    this.ink = mode.ink;
    this.paper = mode.paper;
  }

  private get parked(): boolean {
    return this.carriage.row === this.mode.side || this.carriage.col === this.mode.side;
  }

  get textGlyphs(): Charset {
    return PRINTABLE;
  }

  protected read(bytes: Uint8Array, at: number): number {
    const byte = bytes[at];
    if (this.pending) {
      this.offer(byte);
    } else if (isControlCode(byte)) {
      this.begin(byte, at);
    } else {
      this.unpark();
      const next = this.carriage.print(bytes, at, PRINTABLE);
      this.wrap();
      return next;
    }
    return at + 1;
  }

  /** A command skips the bytes that it cannot use, and goes on waiting. */
  private offer(byte: number): void {
    if (this.code === Conio.DLE) this.supply(byte);
    else if (this.code !== Conio.ATYX && byte !== Conio.NUL) this.supply(byte % CONIO_COLOURS.length);
    else if (byte >= PARAMETER_BIAS) this.supply(byte % this.mode.side);
  }

  protected execute(code: number, parameters: Uint8Array): boolean {
    const { carriage, parked } = this;
    switch (code) {
      case Conio.NUL:
        break;
      case Conio.CRTN:
        if (!parked) carriage.place(carriage.row, 0);
        break;
      case Conio.LEFT:
      case Conio.BKSP:
        carriage.stepBack();
        if (code === Conio.BKSP) carriage.eraseInRow(carriage.col, carriage.col + 1);
        break;
      case Conio.RGHT:
        this.unpark();
        this.toColumn(carriage.col + 1);
        this.unpark();
        break;
      case Conio.BELL:
        carriage.sink.bell();
        break;
      case Conio.HTAB:
        this.unpark();
        this.toColumn((carriage.col | (TAB_WIDTH - 1)) + 1);
        break;
      case Conio.DOWN:
      case Conio.NEWL:
        this.unpark();
        if (parked) carriage.place(this.mode.side, 0);
        else if (code === Conio.DOWN) carriage.lineFeed();
        else carriage.newline();
        break;
      case Conio.UPCU:
        if (!parked) carriage.moveTo(carriage.row - 1, carriage.col);
        break;
      case Conio.CLRS:
        carriage.clear();
        this.setPen(this.ink, this.paper, false);
        break;
      case Conio.EON:
      case Conio.EOFF:
        this.setPen(this.ink, this.paper, code === Conio.EON);
        break;
      case Conio.DLE:
        this.unpark();
        carriage.repeat(CONIO_GLYPHS[parameters[0]], 1);
        this.wrap();
        break;
      case Conio.XON:
      case Conio.XOFF:
        carriage.sink.cursor(code === Conio.XON);
        break;
      case Conio.INK:
        if (this.mode.coloured) this.setPen(parameters[0], this.paper, this.inverse);
        break;
      case Conio.PAPR:
        if (this.mode.coloured) this.setPen(this.ink, parameters[0], this.inverse);
        break;
      case Conio.HOME:
        carriage.place(0, 0);
        break;
      case Conio.ATYX:
        carriage.place(parameters[0], parameters[1]);
        break;
      default:
        return false;
    }
    return true;
  }

  /** Does the wrap or scroll that parking has put off. */
  private unpark(): void {
    if (this.parked) this.carriage.newline(this.carriage.col === this.mode.side);
  }

  private wrap(): void {
    const { carriage } = this;
    if (carriage.col === carriage.cols && carriage.row < carriage.rows - 1) carriage.newline(true);
  }

  private toColumn(col: number): void {
    const { carriage } = this;
    if (col < carriage.cols) carriage.place(carriage.row, col);
    else carriage.place(carriage.row + 1, 0);
  }

  private setPen(ink: number, paper: number, inverse: boolean): void {
    this.ink = ink;
    this.paper = paper;
    this.inverse = inverse;
    this.carriage.sink.pen(paletteColour(ink), paletteColour(paper), inverse ? Attr.inverse : 0, paletteColour(paper));
  }
}
