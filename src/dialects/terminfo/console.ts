import { Attr, type Colour, DEFAULT_COLOUR, STYLE_ATTRS } from "../../ir/pen.js";
import { SPACE } from "../../screen/glyphs.js";
import type { AttributeCells } from "../kit/attribute-cells.js";
import type { Carriage } from "../kit/carriage.js";
import type { Charset } from "../kit/charset.js";
import type { ReadBack } from "../kit/read-back.js";
import type { Cursor } from "../xterm/cursor.js";
import type { Terminal } from "../xterm/terminal.js";
import { ALL_COOKIES } from "./cookies.js";
import { sgrCodes } from "./ecma.js";
import type { Model } from "./model.js";

/** What a command does. */
export type Action = (console: Console, first: number, second: number) => void;

/** Bytes that go elsewhere than the screen. */
export interface Diversion {
  readonly until: string;
  /** What to report as lost, if the bytes draw anything. */
  readonly lost: string | undefined;
}

const SGR_REVERSE = 7;

const UNCOUNTED_END = `the cell of an end of attributes, as ncurses leaves none; --option ${ALL_COOKIES.name} keeps it`;

export const STATUS_LINE = "text on the status line";
export const PRINTER = "text for the printer";

/** What terminfo's commands do, on top of the state of a terminal of the VT100's kind. */
export class Console {
  readonly cursor: Cursor;
  /** Where the command in hand starts in the stream. */
  offset = 0;
  /** What the command in hand has left out. The parser reports it, with the command's bytes. */
  lost: { readonly what: string; readonly isDrawing: boolean } | undefined = undefined;
  diversion: Diversion | undefined = undefined;
  hasText = false;
  /** The cursor is on a status line below the screen. */
  isBelow = false;
  hasStatusLine = false;
  /** The display is turned off, though its memory is still written. */
  isDark = false;
  /** How the terminal shows text that is marked as protected. */
  protectedLook: number = Attr.faint;
  private protectedAttrs = 0;
  private ownAttrs = 0;
  /** Some entries have all plain text in reverse. */
  private readonly plainAttrs: number;
  /**
   * Whether an end of attributes takes a cell. ncurses never starts an attribute that takes a cell, but it does send
   * the ends and leaves no cell for them. So they take none until the stream has started an attribute.
   */
  countsCookies: boolean;
  /** The position of the last end of attributes that was given no cell, or -1 once text has followed it. */
  private idleEnd = -1;
  private idleEndOffset = 0;
  private readonly saved = { row: 0, col: 0 };
  private wrapsAtOnce = false;
  private wrapsUp = false;
  private readonly countsBlanks: boolean;
  /** How many consecutive spaces the text so far ends in. */
  private blanks = 0;
  /** The terminal's line-drawing glyphs are in the set that SO selects. */
  private readonly shiftsForLines: boolean;

  constructor(
    readonly carriage: Carriage,
    readonly terminal: Terminal,
    private model: Model,
    private readonly cookies: AttributeCells | undefined,
    readonly drawn: ReadBack | undefined,
  ) {
    this.cursor = terminal.cursor;
    this.followRulesOf(model);
    this.countsBlanks = this.wrapsAtOnce && model.has("csr");
    this.plainAttrs = sgrCodes(model.spell("sgr0")).at(-1) === SGR_REVERSE ? Attr.inverse : 0;
    this.shiftsForLines = model.isEcma && model.spell("smacs").includes("\x0e");
    this.countsCookies = !model.caps.xmc;
    terminal.rendition.hasColours = (model.caps.colors ?? 0) > 0;
    terminal.rendition.erasesWithPaper = model.caps.bce === true;
    this.powerOn();
  }

  /** From here on, the edges of the screen are as on that terminal. */
  followRulesOf(model: Model): void {
    this.model = model;
    this.wrapsAtOnce = !model.caps.xenl;
    this.wrapsUp = model.wrapsUp;
    this.hasStatusLine = model.lore.hasStatusLine ?? this.hasStatusLine;
  }

  /** Sets what differs from a VT100 that has just been reset. */
  powerOn(): void {
    const { model, cursor } = this;
    cursor.autoWrap = model.caps.am === true;
    this.hasStatusLine = model.lore.hasStatusLine === true;
    if (model.caps.it) cursor.tabs.setEvery(model.caps.it);
    if (model.isEcma && model.spell("smacs") === "\x0e" && !model.has("enacs")) this.terminal.sets.designate(1, "0");
  }

  /** Takes note of a run of text that has been printed. */
  noteText(bytes: Uint8Array, from: number, to: number): void {
    this.hasText = true;
    if (this.idleEnd >= 0) this.carriage.sink.unsupported("lost", UNCOUNTED_END, this.idleEndOffset);
    if (this.countsBlanks) for (let at = from; at < to; at++) this.blanks = bytes[at] === SPACE ? this.blanks + 1 : 0;
    this.afterText();
  }

  /** Wraps if the terminal would. It must be called after each run of text. */
  afterText(): void {
    const { cursor } = this;
    this.idleEnd = -1;
    if (!this.wrapsAtOnce || !cursor.wrapPending) return;
    const { cols, rows } = this.carriage;
    // ncurses blanks the last row of a region with spaces, and expects their wrap not to scroll the region.
    const leavesRegion = this.blanks >= cols && cursor.row === cursor.bottom - 1 && cursor.bottom < rows;
    if (!cursor.autoWrap) cursor.cancelWrap();
    else if (leavesRegion) cursor.moveTo(cursor.bottom, 0);
    else cursor.newline(true);
  }

  print(glyph: number, times = 1): void {
    this.terminal.print(glyph, 1, times);
    this.afterText();
  }

  lose(what: string, isDrawing = false): void {
    this.lost = { what, isDrawing };
  }

  divert(until: string, lost?: string): void {
    this.diversion = { until, lost };
  }

  address(row: number, col: number): void {
    const { cursor } = this;
    const { rows, cols } = this.carriage;
    const { offScreen } = this.model.lore;
    const isStatusLine = this.hasStatusLine && row === rows;
    const lacksRow = row >= rows && !isStatusLine;
    if (offScreen === "is ignored" && (lacksRow || col >= cols)) return;
    const keepsRow = lacksRow && offScreen === "keeps the row";
    if (!keepsRow) this.isBelow = isStatusLine;
    if (!this.isBelow) cursor.address(keepsRow ? cursor.row : row, col);
  }

  save(): void {
    this.saved.row = this.isBelow ? this.carriage.rows : this.cursor.row;
    this.saved.col = this.cursor.col;
  }

  restore(): void {
    this.address(this.saved.row, this.saved.col);
  }

  stepUp(): void {
    const { cursor } = this;
    if (this.wrapsUp && cursor.row === 0) cursor.moveTo(this.carriage.rows - 1, cursor.col);
    else cursor.down(-1);
  }

  stepLeft(): void {
    const { cursor } = this;
    if (this.model.caps.bw && cursor.col === 0 && cursor.row > 0) cursor.moveTo(cursor.row - 1, this.carriage.cols - 1);
    else cursor.back(1);
  }

  stepRight(): void {
    const { cursor } = this;
    if (this.model.lore.wrapsRight && cursor.col === this.carriage.cols - 1) cursor.newline(false);
    else cursor.forward(1);
  }

  clear(): void {
    this.idleEnd = -1;
    this.address(0, 0);
    this.carriage.clear();
  }

  /** Erases the cells of the whole screen that have that attribute. It needs the lore `readsBack`. */
  eraseCellsWith(attr: number): void {
    const { rows, cols, sink } = this.carriage;
    for (let index = 0; index < rows && this.drawn; index++) {
      const row = this.drawn.screen.rowAt(index);
      for (let col = 0, end = 0; col < row.length; col = end) {
        end = row.runEnd(col, cols);
        if (row.attrs(col) & attr) sink.erase(index, col, index + 1, end);
      }
    }
  }

  /** Cancels any pending wrap, and returns the carriage for an edit at the cursor's cell. */
  edit(): Carriage {
    this.cursor.cancelWrap();
    return this.carriage;
  }

  /** Deletes rows at the cursor, or with a negative count inserts them. */
  shiftRows(up: number): void {
    const { cursor } = this;
    if (cursor.isInRows) this.carriage.scrollRows(cursor.row, cursor.bottom, up);
    cursor.moveTo(cursor.row, 0);
  }

  scroll(up: number): void {
    const { top, left, bottom, right } = this.cursor;
    if (up > 0) this.carriage.sink.feed(top, left, bottom, right, Math.min(up, bottom - top), false);
    else this.carriage.scrollRows(top, bottom, up);
  }

  drawLines(on: boolean): void {
    const { sets } = this.terminal;
    if (this.shiftsForLines) {
      sets.designate(1, "0");
      sets.shift(on ? 1 : 0);
    } else {
      sets.designate(0, on ? "0" : "B");
    }
  }

  /** Loads a character set, for a terminal that has more than the two sets in its entry. */
  useGlyphs(glyphs: Charset): void {
    this.terminal.sets.load(0, glyphs);
  }

  /** Turns the attributes in `off` off, and then those in `on` on. */
  changeAttrs(on: number, off: number): void {
    const { rendition } = this.terminal;
    this.ownAttrs = ((this.model.isEcma ? rendition.attrs ^ this.plainAttrs : this.ownAttrs) & ~off) | on;
    rendition.set(rendition.ink, rendition.paper, (this.ownAttrs | this.protectedAttrs) ^ this.plainAttrs);
  }

  endAttrs(): void {
    this.changeAttrs(0, STYLE_ATTRS);
  }

  markProtected(on: boolean): void {
    this.protectedAttrs = on ? this.protectedLook : 0;
    this.changeAttrs(0, 0);
  }

  /** Writes a blank that gives these attributes to all that follows it on the screen, up to the next such blank. */
  placeCookie(attrs: number): void {
    const { cursor, idleEnd } = this;
    if (attrs === 0 && !this.countsCookies) {
      this.idleEnd = cursor.row * this.carriage.cols + cursor.col;
      this.idleEndOffset = this.offset;
      return;
    }
    this.countsCookies = true;
    // A careful program writes a field's end before its start, so an end that was given no cell gets one now.
    const { row, col } = cursor;
    if (idleEnd >= 0 && idleEnd !== row * this.carriage.cols + col) {
      cursor.moveTo(Math.floor(idleEnd / this.carriage.cols), idleEnd % this.carriage.cols);
      this.writeCookie(0);
      cursor.moveTo(row, col);
    }
    this.writeCookie(attrs);
  }

  private writeCookie(attrs: number): void {
    this.cookies?.expect(attrs);
    this.print(SPACE, Math.min(this.model.caps.xmc || 1, this.carriage.cols));
    this.cookies?.expect(undefined);
  }

  setColours(ink: Colour | undefined, paper: Colour | undefined): void {
    const { rendition } = this.terminal;
    rendition.set(ink ?? rendition.ink, paper ?? rendition.paper, rendition.attrs);
  }

  resetColours(): void {
    this.setColours(DEFAULT_COLOUR, DEFAULT_COLOUR);
  }
}
