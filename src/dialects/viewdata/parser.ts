import type { Sink } from "../../ir/sink.js";
import { SPACE } from "../../screen/glyphs.js";
import { BS, CR, ESC, FF, HT, LF, NUL, VT } from "../../util/control-codes.js";
import { hexByte } from "../../util/errors.js";
import { once } from "../../util/once.js";
import type { Description, Parser } from "../dialect.js";
import { Carriage } from "../kit/carriage.js";
import { codes } from "../kit/controls.js";
import { CodeTable, CURSOR_OFF, CURSOR_ON, HOME, MOVES } from "../videotex/code-table.js";
import { PAGE_SETUP } from "../videotex/look.js";
import { Page } from "../videotex/page.js";
import { COLS } from "../videotex/page-row.js";
import { parityOf } from "../videotex/parity.js";
import { STORED, serialCode, serialCodes, TeletextRule } from "../videotex/teletext-rule.js";

export const ROWS = 24;
/** After ESC, an attribute's code has this added. */
export const ESCAPED = 0x40;
const ENQ = 0x05;

export const codeTable = once(() => {
  const attributes = serialCodes((code) => codes(ESC, ESCAPED + code));
  return new CodeTable([[codes(ENQ), "ENQ", "ask for the terminal's identity"], ...MOVES, ...attributes]);
});

export class ViewdataParser implements Parser {
  pending = false;
  private readonly carriage: Carriage;
  private readonly page: Page;

  /** A live line's top bit is `unknown`, and is taken for even parity until a byte shows that it is not. */
  constructor(
    sink: Sink,
    private topBit: "parity" | "data" | "unknown",
  ) {
    this.carriage = new Carriage(sink, { cols: COLS, rows: ROWS, ...PAGE_SETUP });
    this.page = new Page(this.carriage, new TeletextRule());
  }

  write(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at++) {
      if (this.topBit === "unknown" && parityOf(bytes[at]) === 1) this.topBit = "data";
      const byte = this.#dataIn(bytes[at]);
      if (this.pending) this.#escape(byte, at);
      else if (byte >= SPACE) at = this.#print(bytes, at) - 1;
      else if (byte === ESC) this.pending = true;
      else this.#control(byte, at);
    }
    this.page.flush();
    this.carriage.offset += bytes.length;
  }

  catchUp(): void {
    this.page.settle();
  }

  end(): void {
    this.page.leavePen();
    if (this.pending) this.carriage.cutOff(this.carriage.offset - 1);
  }

  describe(all: Uint8Array): Description | undefined {
    const [first, second] = all.map((byte) => this.#dataIn(byte));
    const code = first === ESC ? second - ESCAPED : first - STORED;
    if (!(code >= 0 && code < SPACE)) return codeTable().describe(Uint8Array.of(first));
    const [name, meaning] = serialCode(code) ?? ["", "a blank cell"];
    return { name, meaning };
  }

  #dataIn(byte: number): number {
    return this.topBit === "data" ? byte : byte & 0x7f;
  }

  #escape(byte: number, at: number): void {
    this.pending = false;
    if (byte >= ESCAPED && byte < ESCAPED + SPACE) this.#store(byte - ESCAPED);
    else this.carriage.ignore(`ESC ${hexByte(byte)} does nothing`, at - 1);
  }

  #print(bytes: Uint8Array, from: number): number {
    const next = this.topBit === "unknown" ? from : this.page.putText(bytes, from, STORED);
    if (next === from) this.#store(bytes[from]);
    else this.#wrap();
    return Math.max(from + 1, next);
  }

  #store(code: number): void {
    this.page.put(STORED | code);
    this.#wrap();
  }

  #wrap(): void {
    if (this.carriage.col < COLS) return;
    this.page.settle();
    this.#nextRow(0);
  }

  /** A full row needs no line end, so a wrap does not show that its text goes on. */
  #nextRow(col: number): void {
    const { carriage } = this;
    if (carriage.row === ROWS - 1) carriage.place(0, col);
    else {
      carriage.newline();
      carriage.place(carriage.row, col);
    }
  }

  #control(byte: number, at: number): void {
    const { carriage, page } = this;
    const { row, col } = carriage;
    page.settle();
    switch (byte) {
      case NUL:
        break;
      case ENQ:
        carriage.sink.query("identity", 0, 0);
        break;
      case BS:
        if (!carriage.stepBack()) carriage.place(ROWS - 1, COLS - 1);
        break;
      case HT:
        if (col < COLS - 1) carriage.place(row, col + 1);
        else this.#nextRow(0);
        break;
      case LF:
        this.#nextRow(col);
        break;
      case VT:
        carriage.place((row + ROWS - 1) % ROWS, col);
        break;
      case FF:
        page.erase(0, 0, ROWS, COLS);
        carriage.place(0, 0);
        break;
      case CR:
        carriage.place(row, 0);
        break;
      case HOME:
        carriage.place(0, 0);
        break;
      case CURSOR_ON:
      case CURSOR_OFF:
        carriage.sink.cursor(byte === CURSOR_ON);
        break;
      default:
        carriage.ignoreByte(byte, at);
    }
  }
}
