import type { Sink } from "../../ir/sink.js";
import { SPACE } from "../../screen/glyphs.js";
import { byteString } from "../../util/bytes.js";
import { LF } from "../../util/control-codes.js";
import type { Description, Parser } from "../dialect.js";
import { Carriage } from "../kit/carriage.js";
import { PAGE_SETUP } from "../videotex/look.js";
import { COLS, Page } from "../videotex/page.js";
import { STORED, TeletextRule } from "../videotex/teletext-rule.js";
import {
  type Frame,
  frameInLink,
  LONGEST_FRAME,
  lettersOf,
  ROWS,
  rawFrame,
  rowInLine,
  STARTS_AS_TTI,
} from "./files.js";

/** A row has 40 cells of at most two bytes, so the rest of a longer line is never shown. */
const LONGEST_LINE = 256;
/** The first cells of the header row are where a television shows the page's number. */
const UNSENT_HEADER = 8;

/** A subpage's rows come in any order, so it is gathered, and drawn when the next starts or the file ends. */
export class TeletextParser implements Parser {
  private readonly carriage: Carriage;
  private readonly rule = new TeletextRule({ hasBlackInk: true });
  private page: Page | undefined;
  /** The start of the file, which is all that a frame or a link has. */
  private start = "";
  private line = "";
  private subpage: Frame = { rows: [], language: 0 };
  private hasRows = false;
  private described: Description | undefined;

  constructor(sink: Sink) {
    this.carriage = new Carriage(sink, { cols: COLS, rows: ROWS, ...PAGE_SETUP, art: true });
  }

  get pending(): boolean {
    return this.line !== "";
  }

  write(bytes: Uint8Array): void {
    this.start += byteString(bytes.subarray(0, LONGEST_FRAME - this.start.length));
    for (let at = 0; at < bytes.length; ) {
      const end = bytes.indexOf(LF, at) + 1 || bytes.length;
      this.line += byteString(bytes.subarray(at, Math.min(end, at + LONGEST_LINE - this.line.length)));
      if (bytes[end - 1] === LF && STARTS_AS_TTI.test(this.start)) this.#endLine();
      at = end;
    }
  }

  end(): void {
    if (this.line !== "" && STARTS_AS_TTI.test(this.start)) this.#endLine();
    this.line = "";
    if (this.hasRows) this.#endSubpage();
    else if (!this.page) this.#draw(frameInLink(this.start) ?? rawFrame(this.start));
  }

  describe(): Description {
    return this.described ?? { name: "FRAME", meaning: "the cells of a page" };
  }

  #endLine(): void {
    const { subpage } = this;
    const [, name = "", value = ""] = /^(?:\xef\xbb\xbf)?([A-Z]{2}),(.*?)\r?\n?$/s.exec(this.line) ?? [];
    const [, number, text] = (name === "OL" && /^(\d+),(.*)/s.exec(value)) || [];
    let meaning = "nothing to draw";
    this.line = "";
    if (name === "PN") {
      this.#endSubpage();
      meaning = "a subpage starts";
    } else if (name === "PS") {
      subpage.language = (Number.parseInt(value, 16) >> 7) & 7;
      meaning = "the page's status, with its language";
    } else if (number !== undefined) {
      const [row, cells] = [Number(number), rowInLine(text)];
      if (row < ROWS) subpage.rows[row] = row === 0 ? " ".repeat(UNSENT_HEADER) + cells.slice(UNSENT_HEADER) : cells;
      this.hasRows = true;
      meaning = row < ROWS ? `the cells of row ${row}` : `row ${row} is not text`;
    }
    this.described = { name, meaning };
  }

  #endSubpage(): void {
    const { rows, language } = this.subpage;
    if (rows.length === 0) return;
    this.#draw(this.subpage);
    this.subpage = { rows: [], language };
  }

  /** The subpage before scrolls away, since a clear would take it off a terminal and out of a picture. */
  #draw({ rows, language }: Frame): void {
    const { carriage } = this;
    if (this.page) carriage.sink.feed(0, 0, ROWS, COLS, ROWS);
    const page = new Page(carriage, this.rule);
    this.page = page;
    this.rule.letters = lettersOf(language);
    for (let row = 0; row < ROWS; row++) {
      if (row > 0) carriage.newline();
      for (let col = 0; col < COLS; col++)
        page.put(STORED | (col < rows[row]?.length ? rows[row].charCodeAt(col) : SPACE));
      page.settle();
    }
    page.leavePen();
    carriage.place(0, 0);
  }
}
