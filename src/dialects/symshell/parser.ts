import { type Display, TERMINAL_DISPLAY } from "../../ir/display.js";
import { rgbColour } from "../../ir/pen.js";
import type { Sink } from "../../ir/sink.js";
import { isControlCode } from "../../util/control-codes.js";
import type { Description, EndState, ParserOptions } from "../dialect.js";
import { Carriage, clamp } from "../kit/carriage.js";
import type { Charset } from "../kit/charset.js";
import { glyphsIn } from "../kit/code-page.js";
import { CommandParser } from "../kit/command-parser.js";
import { holding, OUTPUT_OFF } from "../kit/end-state.js";
import { TabStops } from "../kit/tab-stops.js";
import { MoveBase, ScrollWay, SIZES, SYMSHELL_CONTROLS, SYMSHELL_GLYPHS, SymShell } from "./controls.js";

const DISPLAY: Display = { ...TERMINAL_DISPLAY, typeface: "thick", border: 0xf79006 };
const FRESH_COLOURS = { ink: rgbColour(0xf7f790), paper: rgbColour(0x060606), palette: [] };

export class SymShellParser extends CommandParser {
  private readonly tabs = new TabStops(SIZES.max.cols);
  private readonly glyphs: Charset;
  private savedRow = 0;
  private savedCol = 0;
  private outputOff = false;
  private droppingLine = false;
  private dropped = false;

  /** `asManual` follows the manual where the machine's own code does less: see NUL and FILL. */
  constructor(
    sink: Sink,
    { size, codePage }: ParserOptions,
    private readonly asManual: boolean,
  ) {
    super(new Carriage(sink, { ...size, ...FRESH_COLOURS, display: DISPLAY }), SYMSHELL_CONTROLS);
    this.glyphs = glyphsIn(SYMSHELL_GLYPHS, codePage);
  }

  override describe(bytes: Uint8Array): Description | undefined {
    if (this.dropped) return { name: "", meaning: this.outputOff ? "output is off" : "it follows a NUL" };
    return bytes[0] === SymShell.NUL ? SYMSHELL_CONTROLS.describe(SymShell.NUL, []) : super.describe(bytes);
  }

  get textGlyphs(): Charset {
    return this.glyphs;
  }

  endState(): EndState {
    return { modes: [...holding({ [OUTPUT_OFF]: this.outputOff }), ...this.tabs.inWords(this.carriage.cols)] };
  }

  protected read(bytes: Uint8Array, at: number): number {
    const { carriage } = this;
    const byte = bytes[at];
    if (byte === SymShell.RETURN || byte === SymShell.DOWN) this.droppingLine = false;
    this.dropped = byte !== SymShell.NUL && (this.droppingLine || (this.outputOff && byte !== SymShell.OUTPUT_ON));
    if (byte === SymShell.NUL) {
      if (this.asManual && !this.pending && !this.outputOff) this.droppingLine = true;
    } else if (this.dropped) {
      return at + 1;
    } else if (this.pending) {
      this.supply(byte);
    } else if (isControlCode(byte)) {
      this.begin(byte, at);
    } else {
      const next = carriage.print(bytes, at, this.glyphs);
      if (carriage.col === carriage.cols) carriage.newline(true);
      return next;
    }
    return at + 1;
  }

  protected execute(code: number, parameters: Uint8Array): boolean {
    const { carriage } = this;
    const { row, col, cols, rows, sink } = carriage;
    switch (code) {
      case SymShell.CURSOR_OFF:
      case SymShell.CURSOR_ON:
        sink.cursor(code === SymShell.CURSOR_ON);
        break;
      case SymShell.SAVE:
        this.savedRow = row;
        this.savedCol = col;
        break;
      case SymShell.RESTORE:
        carriage.moveTo(this.savedRow, this.savedCol);
        break;
      case SymShell.OUTPUT_ON:
      case SymShell.OUTPUT_OFF:
        this.outputOff = code === SymShell.OUTPUT_OFF;
        break;
      case SymShell.LEFT:
        if (col === 0) carriage.reverseLineFeed();
        carriage.place(carriage.row, (col === 0 ? cols : col) - 1);
        break;
      case SymShell.RIGHT:
        if (col === cols - 1) carriage.newline();
        else carriage.place(row, col + 1);
        break;
      case SymShell.DOWN:
        carriage.lineFeed();
        break;
      case SymShell.UP:
        carriage.reverseLineFeed();
        break;
      case SymShell.CLEAR:
        carriage.clear();
        break;
      case SymShell.RETURN:
        carriage.place(row, 0);
        break;
      case SymShell.MOVE:
        return this.moveBy(parameters[0]);
      case SymShell.ERASE_CELL:
        carriage.eraseInRow(col, col + 1);
        break;
      case SymShell.ERASE_LEFT:
        carriage.eraseInRow(0, col + 1);
        break;
      case SymShell.ERASE_RIGHT:
        carriage.eraseInRow(col, cols);
        break;
      case SymShell.ERASE_ABOVE:
        carriage.eraseAbove();
        break;
      case SymShell.ERASE_BELOW:
        carriage.eraseBelow();
        break;
      case SymShell.SET_TAB:
      case SymShell.CLEAR_TAB:
        this.tabs.set(col, code === SymShell.SET_TAB);
        break;
      case SymShell.CLEAR_TABS:
        this.tabs.clear();
        break;
      case SymShell.TAB:
        this.tab();
        break;
      case SymShell.FILL:
        if (this.asManual) this.fill(parameters);
        return this.asManual;
      case SymShell.SIZE:
        carriage.clear();
        carriage.resize({
          cols: clamp(parameters[0], SIZES.min.cols, SIZES.max.cols),
          rows: clamp(parameters[1], SIZES.min.rows, SIZES.max.rows),
        });
        break;
      case SymShell.SCROLL:
        if (parameters[0] > ScrollWay.down) return false;
        if (parameters[0] === ScrollWay.up) sink.feed(0, 0, rows, cols, 1, false);
        else carriage.scrollRows(0, rows, -1);
        break;
      case SymShell.HOME:
        carriage.place(0, 0);
        break;
      case SymShell.LOCATE:
        carriage.moveTo(parameters[1] - 1, parameters[0] - 1);
        break;
      default:
        return false;
    }
    return true;
  }

  private moveBy(amount: number): boolean {
    const { carriage } = this;
    const { row, col } = carriage;
    if (amount <= MoveBase.left) carriage.moveTo(row, col + amount);
    else if (amount <= MoveBase.down) carriage.moveTo(row, col - (amount - MoveBase.left));
    else if (amount <= MoveBase.up) carriage.moveTo(row + (amount - MoveBase.down), col);
    else if (amount <= MoveBase.end) carriage.moveTo(row - (amount - MoveBase.up), col);
    return amount <= MoveBase.end;
  }

  private tab(): void {
    const { carriage } = this;
    const stop = this.tabs.after(carriage.col, carriage.cols);
    if (stop >= 0) carriage.place(carriage.row, stop);
    // SymShell's search for a stop ends at column 80. Only from column 0 does it take that end for a stop.
    else if (carriage.col === 0 && carriage.cols === SIZES.max.cols) carriage.place(carriage.row, carriage.cols - 1);
    else carriage.newline();
  }

  private fill([glyph, left, top, right, bottom]: Uint8Array): void {
    const { carriage } = this;
    const { row, col } = carriage;
    const width = Math.min(right, carriage.cols) - left + 1;
    for (let line = top; line <= Math.min(bottom, carriage.rows) && width > 0; line++) {
      carriage.place(line - 1, left - 1);
      carriage.repeat(Math.max(this.glyphs[glyph], 0x20), width);
    }
    carriage.place(row, col);
  }
}
