import { rgbColour } from "../../ir/pen.js";
import type { Setup, Size } from "../../ir/sink.js";
import { BEL, BS, CR, HT, LF, SUB } from "../../util/control-codes.js";
import type { Carriage } from "../kit/carriage.js";
import { type Charset, without } from "../kit/charset.js";
import { CommandParser } from "../kit/command-parser.js";
import { ControlTable } from "../kit/controls.js";
import { CP437 } from "../kit/cp437.js";
import { DOS_CONTROLS, dosControl, dosWrap } from "../kit/dos-console.js";

export const PORTFOLIO_GLYPHS = without(CP437, (byte) => DOS_CONTROLS.includes(byte));

export const PORTFOLIO_CONTROLS = new ControlTable({
  [BEL]: ["BEL", "bell"],
  [BS]: ["BS", "left one column"],
  [HT]: ["HT", "print spaces up to a multiple of 8"],
  [LF]: ["LF", "down one row"],
  [CR]: ["CR", "to the first column"],
  [SUB]: ["SUB", "nothing"],
});

export const portfolioSetup = (size: Size): Setup => ({
  ...size,
  ink: rgbColour(0x2f3f7f),
  paper: rgbColour(0xc4ccb4),
  palette: [],
  display: { typeface: "small", cellWidth: 6, cellHeight: 8 },
});

/** The console, which has no escape sequences. */
export class ConsoleParser extends CommandParser {
  constructor(
    carriage: Carriage,
    private readonly glyphs = PORTFOLIO_GLYPHS,
  ) {
    super(carriage, PORTFOLIO_CONTROLS);
  }

  get textGlyphs(): Charset {
    return this.glyphs;
  }

  protected read(bytes: Uint8Array, at: number): number {
    if (this.glyphs[bytes[at]] === 0) {
      this.begin(bytes[at], at);
      return at + 1;
    }
    const next = this.carriage.print(bytes, at, this.glyphs);
    dosWrap(this.carriage, true);
    return next;
  }

  protected execute(code: number): boolean {
    dosControl(this.carriage, code, true);
    return true;
  }
}
