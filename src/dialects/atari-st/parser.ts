import { Attr, paletteColour } from "../../ir/pen.js";
import type { Sink } from "../../ir/sink.js";
import { SPACE } from "../../screen/glyphs.js";
import { BEL, BS, CR, ESC, FF, HT, isControlCode, LF, VT } from "../../util/control-codes.js";
import { hexByte } from "../../util/errors.js";
import { once } from "../../util/once.js";
import type { Description, EndState, Parser } from "../dialect.js";
import { Carriage } from "../kit/carriage.js";
import type { Charset } from "../kit/charset.js";
import { holding, WRAP_OFF } from "../kit/end-state.js";
import { commands, controls, glyphs, type Mode, POSITION_BIAS } from "./machine.js";

const TAB_WIDTH = 8;
const LONGEST_COMMAND = 3;

/** The screen holds pixels, so a glyph in its paper's colour is gone, and is stored as a space. */
const spaces = once(() => glyphs().map((glyph) => glyph && SPACE));

/** On TOS, a byte below the bias also means the last row or column. EmuTOS differs. */
const coordinate = (byte: number, count: number): number =>
  byte < POSITION_BIAS ? count - 1 : Math.min(byte - POSITION_BIAS, count - 1);

export class AtariStParser implements Parser {
  pending = false;
  private readonly carriage: Carriage;
  private readonly parameterCounts = commands().parameterCounts;
  /** The bytes that have come after ESC. */
  private readonly command = new Uint8Array(LONGEST_COMMAND);
  private received = 0;
  private commandOffset = 0;
  private printable = glyphs();
  private ink: number;
  private paper = 0;
  private reverse = false;
  private wraps: boolean;
  private hides = 0;
  private savedRow = 0;
  private savedCol = 0;

  constructor(
    sink: Sink,
    private readonly mode: Mode,
    private readonly startsWrapping: boolean,
  ) {
    const { size, palette, display } = mode;
    this.ink = palette.length - 1;
    this.wraps = startsWrapping;
    const colours = { ink: paletteColour(this.ink), paper: paletteColour(0), palette };
    this.carriage = new Carriage(sink, { ...size, ...colours, display });
  }

  write(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; ) {
      const byte = bytes[at];
      if (this.pending) this.gather(bytes[at++]);
      else if (isControlCode(byte)) this.control(byte, at++);
      else at = this.print(bytes, at);
    }
    this.carriage.offset += bytes.length;
  }

  end(): void {
    if (this.pending) this.carriage.cutOff(this.commandOffset);
  }

  describe(bytes: Uint8Array): Description | undefined {
    if (bytes[0] !== ESC) return controls().describe(bytes[0], []);
    const { row, col } = this.carriage;
    return commands().describe(bytes[1], bytes.length > LONGEST_COMMAND ? [row, col] : [this.colourOf(bytes[2])]);
  }

  get textGlyphs(): Charset {
    return this.printable;
  }

  endState(): EndState {
    const { wraps, savedRow, savedCol } = this;
    return {
      modes: holding({
        [wraps ? "wrapping is left on" : WRAP_OFF]: wraps !== this.startsWrapping,
        [`a position is left saved: row ${savedRow + 1}, column ${savedCol + 1}`]: savedRow + savedCol > 0,
      }),
    };
  }

  private print(bytes: Uint8Array, from: number): number {
    const { carriage } = this;
    const next = carriage.print(bytes, from, this.printable);
    if (carriage.col < carriage.cols) return next;
    if (this.wraps) carriage.newline(true);
    else carriage.place(carriage.row, carriage.cols - 1);
    return next;
  }

  private control(code: number, at: number): void {
    const { carriage } = this;
    switch (code) {
      case ESC:
        this.pending = true;
        this.received = 0;
        this.commandOffset = carriage.offset + at;
        break;
      case CR:
        carriage.place(carriage.row, 0);
        break;
      case LF:
      case VT:
      case FF:
        carriage.lineFeed();
        break;
      case BS:
        this.step(0, -1);
        break;
      case HT:
        carriage.moveTo(carriage.row, (carriage.col | (TAB_WIDTH - 1)) + 1);
        break;
      case BEL:
        carriage.sink.bell();
        break;
      default:
        carriage.ignoreByte(code, at);
    }
  }

  private gather(byte: number): void {
    const { command } = this;
    command[this.received++] = byte;
    if (this.received <= this.parameterCounts[command[0]]) return;
    this.pending = false;
    const letter = String.fromCharCode(command[0]);
    if (this.set(letter, command[1]) || this.move(letter, command[1], command[2]) || this.edit(letter)) return;
    this.carriage.sink.unsupported("ignored", `ESC ${hexByte(command[0])} does nothing`, this.commandOffset);
  }

  // Each of the next three returns false for a command that is not one of its own.

  private set(letter: string, value: number): boolean {
    switch (letter) {
      case "b":
        this.setPen(this.colourOf(value), this.paper, this.reverse);
        break;
      case "c":
        this.setPen(this.ink, this.colourOf(value), this.reverse);
        break;
      case "p":
      case "q":
        this.setPen(this.ink, this.paper, letter === "p");
        break;
      case "e":
      case "f":
        this.hides = letter === "f" ? Math.min(this.hides + 1, this.carriage.cols) : 0;
        this.carriage.sink.cursor(this.hides === 0);
        break;
      case "v":
      case "w":
        this.wraps = letter === "v";
        break;
      default:
        return false;
    }
    return true;
  }

  private move(letter: string, row: number, col: number): boolean {
    const { carriage } = this;
    switch (letter) {
      case "Y":
        carriage.place(coordinate(row, carriage.rows), coordinate(col, carriage.cols));
        break;
      case "A":
      case "B":
        this.step(letter === "A" ? -1 : 1, 0);
        break;
      case "C":
      case "D":
        this.step(0, letter === "C" ? 1 : -1);
        break;
      case "H":
        carriage.place(0, 0);
        break;
      case "I":
        carriage.reverseLineFeed();
        break;
      case "j":
        this.save(carriage.row, carriage.col);
        break;
      case "k":
        carriage.place(this.savedRow, this.savedCol);
        this.save(0, 0);
        break;
      default:
        return false;
    }
    return true;
  }

  private edit(letter: string): boolean {
    const { carriage } = this;
    switch (letter) {
      case "E":
        carriage.clear();
        break;
      case "J":
        carriage.eraseBelow();
        break;
      case "d":
        carriage.eraseAbove();
        break;
      case "K":
        carriage.eraseInRow(carriage.col, carriage.cols);
        break;
      case "o":
        carriage.eraseInRow(0, carriage.col + 1);
        break;
      case "l":
        carriage.eraseInRow(0, carriage.cols);
        // TOS takes the column from the count of times that the cursor has been hidden. EmuTOS goes to column 0.
        carriage.moveTo(carriage.row, this.hides);
        break;
      case "L":
      case "M":
        carriage.scrollRows(carriage.row, carriage.rows, letter === "M" ? 1 : -1);
        carriage.place(carriage.row, 0);
        break;
      default:
        return false;
    }
    return true;
  }

  private step(down: number, right: number): void {
    this.carriage.moveTo(this.carriage.row + down, this.carriage.col + right);
  }

  private save(row: number, col: number): void {
    this.savedRow = row;
    this.savedCol = col;
  }

  private colourOf(byte: number): number {
    return byte % this.mode.palette.length;
  }

  private setPen(ink: number, paper: number, reverse: boolean): void {
    this.ink = ink;
    this.paper = paper;
    this.reverse = reverse;
    this.printable = ink === paper ? spaces() : glyphs();
    // Reverse is passed on as inverse, so that it still stands out on a terminal with a theme of its own.
    const attrs = reverse && ink !== paper ? Attr.inverse : 0;
    this.carriage.sink.pen(paletteColour(ink), paletteColour(paper), attrs, paletteColour(paper));
  }
}
