import type { Sink } from "../../ir/sink.js";
import { SPACE } from "../../screen/glyphs.js";
import { byteString } from "../../util/bytes.js";
import { CR, LF } from "../../util/control-codes.js";
import type { Description, Parser } from "../dialect.js";
import { Carriage } from "../kit/carriage.js";
import { PAGE_SETUP } from "../videotex/look.js";
import { Page } from "../videotex/page.js";
import { COLS } from "../videotex/page-row.js";
import { STORED, TeletextRule } from "../videotex/teletext-rule.js";
// biome-ignore format: a list
import {
  ENDS_LINES_WITH_CR, type Frame, frameInLink, frameOf, LONGEST_FRAME, languageIn, letterSets, ROWS, rawFrame, readRow,
  STARTS_AS_TTI,
} from "./files.js";

/** A row has 40 cells of at most two bytes, so the rest of a longer line is never shown. */
const LONGEST_LINE = 256;
/** The first cells of the header row are where a television shows the page's number. */
const UNSENT_HEADER = 8;
const [COMMA, ZERO] = [0x2c, 0x30];
const BYTE_ORDER_MARK = { first: 0xef, length: 3 };

/** The three bytes that start a line, as one number. */
const commandOf = (name: string): number => (name.charCodeAt(0) << 16) | (name.charCodeAt(1) << 8) | COMMA;
const [ROW, SUBPAGE, STATUS] = ["OL", "PN", "PS"].map(commandOf);
const MEANINGS = new Map([
  [ROW, "the cells of a row"],
  [SUBPAGE, "a subpage starts"],
  [STATUS, "the page's status, with its language"],
]);

/** A subpage's rows come in any order, so it is gathered, and drawn when the next starts or the file ends. */
export class TeletextParser implements Parser {
  private readonly carriage: Carriage;
  private readonly rule = new TeletextRule({ hasBlackInk: true });
  private readonly page: Page;
  /** The start of the file, which is all that a frame or a link has. */
  private start = "";
  private hasLines = false;
  private lineEnd = LF;
  /** A line that the end of a chunk has cut. */
  private readonly line = new Uint8Array(LONGEST_LINE);
  private lineLength = 0;
  private command = 0;
  private readonly subpage = frameOf();
  private hasRows = false;
  private hasDrawn = false;

  constructor(sink: Sink) {
    this.carriage = new Carriage(sink, { cols: COLS, rows: ROWS, ...PAGE_SETUP, topMargin: 1, art: true });
    this.page = new Page(this.carriage, this.rule);
  }

  get pending(): boolean {
    return this.lineLength > 0;
  }

  write(bytes: Uint8Array): void {
    const { line } = this;
    if (this.start.length < LONGEST_FRAME) {
      this.start += byteString(bytes.subarray(0, LONGEST_FRAME - this.start.length));
      this.hasLines = STARTS_AS_TTI.test(this.start);
      if (ENDS_LINES_WITH_CR.test(this.start)) this.lineEnd = CR;
      if (this.lineEnd === CR && line[this.lineLength - 1] === CR) this.#endLine();
    }
    for (let at = 0; at < bytes.length; ) {
      const found = bytes.indexOf(this.lineEnd, at);
      const end = found < 0 ? bytes.length : found;
      if (found >= 0 && this.lineLength === 0) {
        this.#readLine(bytes, at, Math.min(end, at + LONGEST_LINE));
      } else {
        for (; at < end && this.lineLength < LONGEST_LINE; at++) line[this.lineLength++] = bytes[at];
        if (found >= 0) this.#endLine();
      }
      at = end + 1;
    }
  }

  end(): void {
    this.#endLine();
    this.#endSubpage();
    if (!this.hasDrawn) this.#draw(frameInLink(this.start) ?? rawFrame(this.start));
  }

  describe(): Description {
    const { command, hasLines } = this;
    if (!hasLines) return { name: "FRAME", meaning: "the cells of a page" };
    const name = (command & 0xff) === COMMA ? String.fromCharCode(command >> 16, (command >> 8) & 0xff) : "";
    return { name, meaning: MEANINGS.get(command) ?? "nothing to draw" };
  }

  #endLine(): void {
    this.#readLine(this.line, 0, this.lineLength);
    this.lineLength = 0;
  }

  #readLine(line: Uint8Array, start: number, stop: number): void {
    if (start === stop) return;
    const from = start + (line[start] === BYTE_ORDER_MARK.first ? BYTE_ORDER_MARK.length : 0);
    const value = from + 3;
    const end = line[stop - 1] === CR ? stop - 1 : stop;
    this.command = this.hasLines && value <= end ? (line[from] << 16) | (line[from + 1] << 8) | line[from + 2] : 0;
    if (this.command === ROW) this.#readRow(line, value, end);
    else if (this.command === SUBPAGE) this.#endSubpage();
    else if (this.command === STATUS) this.subpage.language = languageIn(byteString(line.subarray(value, end)));
  }

  #readRow(line: Uint8Array, from: number, end: number): void {
    const { subpage } = this;
    let row = 0;
    let at = from;
    for (; at < end && line[at] >= ZERO && line[at] <= ZERO + 9; at++) row = 10 * row + line[at] - ZERO;
    if (at === from || at === end || line[at] !== COMMA) return;
    this.hasRows = true;
    // Rows from 25 on belong to later levels of teletext, and are not text.
    if (row < ROWS) readRow(line, at + 1, end, subpage, row);
    if (row === 0) subpage.cells.fill(SPACE, 0, UNSENT_HEADER);
  }

  #endSubpage(): void {
    if (!this.hasRows) return;
    this.#draw(this.subpage);
    this.subpage.cells.fill(SPACE);
    this.hasRows = false;
  }

  /** The previous subpage is scrolled away, since a clear would take it off a terminal and out of a picture. */
  #draw({ cells, language, lacksBlackInk }: Frame): void {
    const { carriage, page } = this;
    if (this.hasDrawn) carriage.sink.feed(0, 0, ROWS, COLS, ROWS);
    this.hasDrawn = true;
    page.forget();
    this.rule.letters = letterSets()[language];
    this.rule.hasBlackInk = !lacksBlackInk;
    for (let row = 0; row < ROWS; row++) {
      if (row > 0) carriage.newline();
      this.#drawRow(cells, row * COLS);
    }
    page.leavePen();
    carriage.place(0, 0);
  }

  /** A blank row keeps one space, which makes it a part of the picture. */
  #drawRow(cells: Uint8Array, start: number): void {
    const { page } = this;
    let length = COLS;
    while (length > 1 && (cells[start + length - 1] | STORED) === (SPACE | STORED)) length--;
    for (let at = start; at < start + length; ) {
      const from = at;
      at = page.putText(cells, at, STORED, length);
      if (at === from) page.put(STORED | cells[at++]);
    }
    page.settle();
  }
}
