import { Attr, type Colour, DEFAULT_COLOUR, paletteColour } from "../../ir/pen.js";
import { type Size, WIDE_TAIL } from "../../ir/sink.js";
import { intercept, tee } from "../../ir/tee.js";
import { Screen } from "../../screen/screen.js";
import { attrsEndedBy, OVERLINE, SGR_ATTRS } from "../kit/ansi.js";
import { type Carriage, clamp } from "../kit/carriage.js";
import { holding, WRAP_OFF, windowLeft } from "../kit/end-state.js";
import { EXTENDED_INK, EXTENDED_PAPER, extendedColour, parameterEnd } from "../kit/extended-colour.js";
import type { Sequence } from "../kit/sequence.js";
import { CharacterSets, type GlyphSets } from "./character-sets.js";
import { Cursor, TAB_WIDTH } from "./cursor.js";
import { DoubleLines } from "./double-lines.js";

/** A cell that DECSCA protects withstands only a selective erase, and one that SPA protects withstands any. */
type ProtectionKind = "dec" | "iso" | "none";

const MARK = Attr.bold;

/** Tracks protected cells on a second screen, which is created only once a stream protects a cell. */
export class Protection {
  isOn = false;
  /** As in xterm, the last command that protects cells sets the kind for all of them. */
  #kind: ProtectionKind = "none";
  private marks: Screen | undefined;

  constructor(
    private readonly carriage: Carriage,
    private readonly isAlternate: () => boolean,
  ) {}

  set(on: boolean, kind = this.#kind): void {
    this.isOn = on;
    this.#kind = kind;
    if (on) this.marks ??= this.#followScreen();
    this.marks?.pen(DEFAULT_COLOUR, DEFAULT_COLOUR, on ? MARK : 0, DEFAULT_COLOUR);
  }

  /** Erases what can be erased of these cells. */
  erase(top: number, left: number, bottom: number, right: number, selective: boolean): void {
    const { marks } = this;
    const { sink } = this.carriage;
    if (top >= bottom) return;
    const holds = this.#kind === "iso" || (selective && this.#kind === "dec");
    if (!marks || !holds || !this.#holdsMark(marks, top, bottom)) {
      sink.erase(top, left, bottom, right);
      return;
    }
    for (let index = top; index < bottom; index++) {
      const row = marks.rowAt(index);
      for (let col = left, end = left; col < right; col = end) {
        end = row.runEnd(col, right);
        if (row.attrs(col) !== MARK) sink.erase(index, col, index + 1, end);
      }
    }
  }

  #holdsMark(marks: Screen, top: number, bottom: number): boolean {
    for (let index = top; index < bottom; index++) {
      const row = marks.rowAt(index);
      for (let col = 0; col < row.length; col = row.runEnd(col, row.length)) if (row.attrs(col) === MARK) return true;
    }
    return false;
  }

  #followScreen(): Screen {
    const { carriage } = this;
    const marks = new Screen();
    marks.start({ cols: carriage.cols, rows: carriage.rows, ink: DEFAULT_COLOUR, paper: DEFAULT_COLOUR, palette: [] });
    marks.buffer(this.isAlternate());
    marks.move(carriage.row, carriage.col);
    carriage.sink = tee(carriage.sink, intercept(marks, { pen() {} }));
    return marks;
  }
}

/** The state that SGR changes. */
class Rendition {
  ink: Colour = DEFAULT_COLOUR;
  paper: Colour = DEFAULT_COLOUR;
  attrs = 0;
  /** The address that text now leads to. No SGR ends it. */
  link: string | undefined;
  /** Some of terminfo's terminals turn the next two off. */
  hasColours = true;
  erasesWithPaper = true;

  constructor(private readonly carriage: Carriage) {}

  set(ink: Colour, paper: Colour, attrs: number): void {
    this.ink = this.hasColours ? ink : DEFAULT_COLOUR;
    this.paper = this.hasColours ? paper : DEFAULT_COLOUR;
    this.attrs = attrs;
    this.carriage.sink.pen(this.ink, this.paper, attrs, this.erasesWithPaper ? this.paper : DEFAULT_COLOUR, this.link);
  }

  setLink(link: string | undefined): void {
    this.link = link;
    this.set(this.ink, this.paper, this.attrs);
  }

  select(sequence: Sequence): void {
    for (let index = 0; index < sequence.length; ) {
      const code = sequence.value(index);
      const end = parameterEnd(sequence, index);
      if (code === EXTENDED_INK) this.ink = extendedColour(sequence, index, end) ?? this.ink;
      else if (code === EXTENDED_PAPER) this.paper = extendedColour(sequence, index, end) ?? this.paper;
      // SGR 4:0 turns underlining off.
      else this.#apply(code === 4 && end > index + 1 && sequence.value(index + 1) === 0 ? 24 : code);
      index = end;
    }
    this.set(this.ink, this.paper, this.attrs);
  }

  #apply(code: number): void {
    if (code === 0) {
      this.ink = DEFAULT_COLOUR;
      this.paper = DEFAULT_COLOUR;
      this.attrs = 0;
    } else if (code < 10) this.attrs |= SGR_ATTRS[code];
    else if (code === 21) this.attrs |= Attr.underline;
    else if (code >= 22 && code <= 29) this.attrs &= ~attrsEndedBy(code);
    else if (code >= 30 && code <= 37) this.ink = paletteColour(code - 30);
    else if (code === 39) this.ink = DEFAULT_COLOUR;
    else if (code >= 40 && code <= 47) this.paper = paletteColour(code - 40);
    else if (code === 49) this.paper = DEFAULT_COLOUR;
    else if (code >= 90 && code <= 97) this.ink = paletteColour(code - 90 + 8);
    else if (code >= 100 && code <= 107) this.paper = paletteColour(code - 100 + 8);
    else if (code === OVERLINE.on) this.attrs |= Attr.overline;
    else if (code === OVERLINE.off) this.attrs &= ~Attr.overline;
  }
}

/** What DECSC saves, except for the character sets, with its values on a fresh terminal. */
const HOME = {
  row: 0,
  col: 0,
  wrapPending: false,
  originMode: false,
  isProtected: false,
  ink: DEFAULT_COLOUR,
  paper: DEFAULT_COLOUR,
  attrs: 0,
};
const ALIGNMENT_GLYPH = 0x45;

/** The state of an xterm: it prints, and saves and resets its parts. */
export class Terminal {
  readonly cursor: Cursor;
  readonly rendition: Rendition;
  readonly sets: CharacterSets;
  readonly protection: Protection;
  insertMode = false;
  alternate = false;
  showsCursor = true;
  /** The stream or its recording has given the window a size. */
  #hasOwnSize = false;
  /** What DECSC has saved, for the main screen and for the alternate one. */
  readonly #saved: (typeof HOME & { readonly sets: CharacterSets })[];

  constructor(
    private readonly carriage: Carriage,
    glyphs: GlyphSets,
  ) {
    this.cursor = new Cursor(carriage);
    this.rendition = new Rendition(carriage);
    this.sets = new CharacterSets(glyphs);
    this.protection = new Protection(carriage, () => this.alternate);
    this.#saved = [0, 1].map(() => ({ ...HOME, sets: new CharacterSets(glyphs) }));
  }

  /** Prints ASCII from `at` on, as much as fits on a row and up to `most` bytes. Returns the index of the next byte. */
  printAscii(bytes: Uint8Array, at: number, most: number): number {
    const { carriage, cursor, sets } = this;
    this.#makeRoom(1);
    const end = cursor.lineEnd;
    if (this.insertMode) this.shiftCells(-1);
    const count = this.insertMode || sets.isShiftedOnce ? 1 : most;
    const next = carriage.print(bytes, at, sets.glyphs, Math.min(end, carriage.col + count));
    if (carriage.col === end) cursor.waitAt(end - 1);
    return next;
  }

  print(glyph: number, width: number, times: number): void {
    const { carriage, cursor } = this;
    for (let left = times; left > 0 && this.#makeRoom(width); ) {
      const end = cursor.lineEnd;
      const count = Math.min(left, Math.floor((end - carriage.col) / width));
      for (let cell = 0; cell < count * width; cell++) carriage.glyphs[cell] = cell % width === 0 ? glyph : WIDE_TAIL;
      if (this.insertMode) this.shiftCells(-count * width);
      carriage.printGathered(count * width);
      if (carriage.col === end) cursor.waitAt(end - 1);
      left = cursor.autoWrap ? left - count : 0;
    }
  }

  combine(mark: number): void {
    const { carriage } = this;
    const { row, col, sink } = carriage;
    const standsOnGlyph = this.cursor.wrapPending && col < carriage.cols;
    if (standsOnGlyph) sink.move(row, col + 1);
    sink.combine(mark);
    if (standsOnGlyph) sink.move(row, col);
  }

  /** Wraps if a glyph of this width does not fit. Returns false if it cannot be shown at all. */
  #makeRoom(width: number): boolean {
    const { carriage, cursor } = this;
    const { wrapPending, lineEnd } = cursor;
    if (!wrapPending && carriage.col + width <= lineEnd) return true;
    if (!wrapPending && carriage.col >= lineEnd) {
      // A scroll has brought a line of double size under the cursor.
      cursor.cancelWrap();
      return this.#makeRoom(width);
    }
    if (!cursor.autoWrap || width > carriage.cols) {
      cursor.cancelWrap();
      return width === 1;
    }
    if (!wrapPending) carriage.eraseInRow(carriage.col, lineEnd);
    cursor.newline(true);
    return cursor.doubleLines === undefined || width <= cursor.lineEnd;
  }

  /** Deletes cells at the cursor, or with a negative count inserts them. */
  shiftCells(back: number): void {
    const { row, col, right, isInColumns } = this.cursor;
    if (isInColumns) this.carriage.sink.scroll(row, col, row + 1, right, 0, clamp(back, col - right, right - col));
  }

  showCursor(on: boolean): void {
    this.showsCursor = on;
    this.carriage.sink.cursor(on);
  }

  saveCursor(): void {
    const { row, col, wrapPending, originMode } = this.cursor;
    const { ink, paper, attrs } = this.rendition;
    const saved = this.#saved[Number(this.alternate)];
    Object.assign(saved, { row, col, wrapPending, originMode, isProtected: this.protection.isOn, ink, paper, attrs });
    saved.sets.become(this.sets);
  }

  restoreCursor(): void {
    const { cursor } = this;
    const { row, col, wrapPending, originMode, isProtected, ink, paper, attrs, sets } =
      this.#saved[Number(this.alternate)];
    cursor.originMode = originMode;
    if (originMode) cursor.address(Math.max(0, row - cursor.top), Math.max(0, col - cursor.left));
    else cursor.moveTo(row, col);
    if (wrapPending) cursor.waitAt(cursor.col);
    this.protection.set(isProtected);
    this.rendition.set(ink, paper, attrs);
    this.sets.become(sets);
  }

  useAlternate(alternate: boolean): void {
    const { carriage } = this;
    if (alternate === this.alternate) return;
    this.alternate = alternate;
    carriage.sink.buffer(alternate);
    if (alternate && this.rendition.paper !== DEFAULT_COLOUR) carriage.eraseRows(0, carriage.rows);
  }

  resize(size: Size): void {
    const { carriage, cursor } = this;
    this.#hasOwnSize = true;
    if (size.cols === carriage.cols && size.rows === carriage.rows) return;
    carriage.resizeWindow(size);
    cursor.cancelWrap();
    cursor.resetMargins();
  }

  /** Enlarges a guessed window. The program saw no change, so its margins stay, except those that were at the edges. */
  enlargeWindow({ cols, rows }: Size): void {
    const { carriage, cursor } = this;
    if (this.#hasOwnSize) return;
    if (cursor.top === 0 && cursor.bottom === carriage.rows) cursor.bottom = rows;
    if (!cursor.hasSideMargins) cursor.right = cols;
    const { row, col } = carriage;
    carriage.resize({ cols, rows });
    carriage.place(row, col);
  }

  /** Obeys DECDHL, DECSWL and DECDWL. */
  sizeLine(parts: number): void {
    const { carriage, cursor, rendition } = this;
    if (!cursor.doubleLines) {
      if (parts === 0) return;
      cursor.doubleLines = new DoubleLines(carriage.sink, carriage.cols, carriage.rows, carriage.row, carriage.col);
      carriage.sink = cursor.doubleLines.sink;
      rendition.setLink(rendition.link);
    }
    carriage.sink.enlarge(cursor.row, parts);
    cursor.cancelWrap();
  }

  /** Obeys DECCOLM. */
  switchWidth(cols: number, clears: boolean): void {
    const { carriage, cursor } = this;
    if (clears) carriage.eraseRows(0, carriage.rows);
    if (clears) cursor.doubleLines?.makeSingle(0, carriage.rows);
    this.resize({ cols, rows: carriage.rows });
    cursor.resetMargins();
    cursor.moveTo(0, 0);
  }

  /** Obeys DECALN. */
  showAlignmentPattern(): void {
    const { carriage, cursor, rendition, protection } = this;
    const { ink, paper } = rendition;
    const wasProtected = protection.isOn;
    protection.set(false);
    rendition.set(DEFAULT_COLOUR, DEFAULT_COLOUR, 0);
    carriage.eraseRows(0, carriage.rows);
    cursor.doubleLines?.makeSingle(0, carriage.rows);
    for (let row = 0; row < carriage.rows; row++) {
      carriage.place(row, 0);
      carriage.repeat(ALIGNMENT_GLYPH, carriage.cols);
    }
    protection.set(wasProtected);
    rendition.set(ink, paper, 0);
    cursor.originMode = false;
    cursor.resetMargins();
    cursor.moveTo(0, 0);
  }

  modesInWords(): string[] {
    const { rows, cols } = this.carriage;
    const { top, left, bottom, right, autoWrap, reverseWrap, originMode, tabs } = this.cursor;
    const modes = holding({
      [WRAP_OFF]: !autoWrap,
      "reverse wrap is left on": reverseWrap,
      "insert mode is left on": this.insertMode,
      "origin mode is left on": originMode,
      "line drawing is left on": this.sets.drawsLines,
      "protection is left on": this.protection.isOn,
      "the alternate screen is left on": this.alternate,
      [windowLeft(top, left, bottom, right)]: bottom - top < rows || right - left < cols,
    });
    return [...modes, ...tabs.inWords(cols, TAB_WIDTH)];
  }

  softReset(): void {
    const { cursor } = this;
    cursor.resetMargins();
    cursor.autoWrap = true;
    cursor.reverseWrap = false;
    cursor.originMode = false;
    this.insertMode = false;
    this.sets.reset();
    for (const saved of this.#saved) Object.assign(saved, HOME).sets.reset();
    this.protection.set(false, "none");
    this.rendition.set(DEFAULT_COLOUR, DEFAULT_COLOUR, 0);
    this.showCursor(true);
  }

  reset(): void {
    this.rendition.link = undefined;
    this.softReset();
    this.useAlternate(false);
    this.cursor.tabs.setEvery(TAB_WIDTH);
    this.carriage.clear();
    this.cursor.doubleLines?.makeSingle(0, this.carriage.rows);
    this.cursor.cancelWrap();
  }
}
