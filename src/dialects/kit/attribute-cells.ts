import { type Colour, colourValue, DEFAULT_COLOUR, rgbColour } from "../../ir/pen.js";
import type { Sink } from "../../ir/sink.js";
import { intercept, tee } from "../../ir/tee.js";
import { PenRun } from "../../screen/pen-runs.js";
import { type Row, RowRecords } from "../../screen/row.js";
import { Screen } from "../../screen/screen.js";

/**
 * An attribute's cell is tagged with this bit and its code. Text is tagged with its own `attrs`, and a rule may use
 * higher tags.
 */
export const ATTRIBUTE_TAG = 0x10000;

/** A stored cell has its tag in place of a paper. */
export const tagOf = ({ paper }: PenRun): number => colourValue(paper);

/**
 * A machine's rule, which draws one row as its stored cells say. `carried` is what it returned for the row above, or 0,
 * and is never negative. `closed` of the row's cells come before the last attribute on the screen.
 */
export type RowRule = (cells: AttributeCells, index: number, carried: number, closed: number) => number;

const NOT_DRAWN = -1;

/** A summary of a row at one revision, so that its cells need not be scanned again. */
interface RowNote {
  revision: number;
  /** The column of the row's last attribute, or -1. */
  lastAttribute: number;
  /** What the rule was last given for the row, and what it returned. */
  carried: number;
  closed: number;
  passedOn: number;
}

/**
 * For attributes that take up a cell, and apply to the cells after it. Placing, moving or overwriting one changes cells
 * that were drawn earlier, so this keeps what the parser has stored, and gives the rule each row that may have changed.
 */
export class AttributeCells {
  /** Where the parser must send its ops. */
  readonly sink: Sink;
  /** A rule reads this, and changes it only with the methods below. */
  readonly stored = new Screen();
  readonly #both: Sink;
  readonly #notes = new RowRecords<RowNote>();
  readonly #run = new PenRun();
  protected readonly pen = { ink: DEFAULT_COLOUR, paper: DEFAULT_COLOUR, attrs: 0 };
  protected expected: number | undefined = undefined;
  /** The screen has an attribute, or had one when it was last looked at. */
  protected hasAny = false;

  constructor(
    private readonly out: Sink,
    private readonly rule: RowRule,
  ) {
    const { stored } = this;
    const both = tee(out, stored);
    this.#both = both;
    const redrawing =
      <Values extends unknown[]>(op: (...values: Values) => void) =>
      (...values: Values): void => {
        op(...values);
        if (this.hasAny) this.redraw();
      };
    // The ops of every line are spelt out, since calls through `both` are several times slower.
    this.sink = intercept(both, {
      text: (glyphs, count, codes) => {
        const isSettled = this.prepareText();
        const part = isSettled || codes ? count : this.cellsBeforeRedraw(count);
        out.text(glyphs, part, codes);
        stored.text(glyphs, part, codes);
        if (!isSettled) this.redraw();
        if (part < count) this.sink.text(glyphs.subarray(part), count - part);
      },
      ascii: (bytes, from, count) => {
        const isSettled = this.prepareText();
        const part = isSettled ? count : this.cellsBeforeRedraw(count);
        out.ascii(bytes, from, part);
        stored.ascii(bytes, from, part);
        if (!isSettled) this.redraw();
        if (part < count) this.sink.ascii(bytes, from + part, count - part);
      },
      newline: (soft) => {
        const isSettled = !this.hasAny || stored.row < stored.rows - 1 || this.canLoseTopRow();
        out.newline(soft);
        stored.newline(soft);
        if (!isSettled) this.redraw();
      },
      move: (row, col) => {
        out.move(row, col);
        stored.move(row, col);
      },
      erase: redrawing(both.erase),
      scroll: redrawing(both.scroll),
      feed: redrawing(both.feed),
      resize: redrawing(both.resize),
      buffer: redrawing(both.buffer),
      pen: (ink, paper, attrs) => void Object.assign(this.pen, { ink, paper, attrs }),
    });
  }

  /** Says that the next text is an attribute with this code, of 16 bits. With `undefined`, it is ordinary text again. */
  expect(code: number | undefined): void {
    this.expected = code;
    this.hasAny ||= code !== undefined;
  }

  /** Sets the pen for `draw`, and the tag that it stores. */
  usePen(ink: Colour, paper: Colour, attrs: number, tag = 0): void {
    this.out.pen(ink, paper, attrs, DEFAULT_COLOUR);
    this.stored.pen(ink, tag === 0 ? DEFAULT_COLOUR : rgbColour(tag), attrs, DEFAULT_COLOUR);
  }

  /** Without `store`, the stored cells stay as they are, so that a code can be shown as another glyph. */
  draw(index: number, col: number, glyphs: Int32Array, count: number, store = false): void {
    this.#both.move(index, col);
    this.out.text(glyphs, count);
    if (store) this.stored.text(glyphs, count);
    else this.stored.move(index, col + count);
  }

  erase(index: number, from: number, to: number): void {
    this.#both.erase(index, from, index + 1, to);
  }

  /** Sets the pen for text at the cursor. Returns true if no cell will have to be drawn again after that text. */
  protected prepareText(): boolean {
    const { ink, paper, attrs } = this.pen;
    if (this.expected === undefined) this.usePen(ink, paper, attrs, attrs);
    else this.usePen(DEFAULT_COLOUR, DEFAULT_COLOUR, 0, ATTRIBUTE_TAG | this.expected);
    return !this.hasAny;
  }

  /** How many of the `count` cells at the cursor are written before the screen is drawn again. */
  protected cellsBeforeRedraw(count: number): number {
    return count;
  }

  /** Whether the other rows are sure to look the same once the top row has scrolled away. */
  protected canLoseTopRow(): boolean {
    return false;
  }

  protected redraw(): void {
    const { stored } = this;
    const { row: cursorRow, col: cursorCol, cols, rows } = stored;
    const last = this.lastAttribute();
    for (let index = 0, carried = 0; index < rows; index++) {
      const row = stored.rowAt(index);
      const note = this.#noteOn(row);
      const closed = Math.max(0, Math.min(cols, last - index * cols));
      if (note.carried !== carried || note.closed !== closed) {
        note.passedOn = this.rule(this, index, carried, closed);
        note.revision = row.revision;
        note.carried = carried;
        note.closed = closed;
      }
      carried = note.passedOn;
    }
    this.hasAny = last >= 0 || this.expected !== undefined;
    if (stored.row !== cursorRow || stored.col !== cursorCol) this.#both.move(cursorRow, cursorCol);
  }

  /** The position of the last attribute on the screen, counted in cells from the top left, or -1 if there is none. */
  private lastAttribute(): number {
    const { stored } = this;
    for (let index = stored.rows - 1; index >= 0; index--) {
      const { lastAttribute } = this.#noteOn(stored.rowAt(index));
      if (lastAttribute >= 0) return index * stored.cols + lastAttribute;
    }
    return -1;
  }

  #noteOn(row: Row): RowNote {
    const known = this.#notes.get(row);
    if (known?.revision === row.revision) return known;
    const note = known ?? { revision: 0, lastAttribute: 0, carried: 0, closed: 0, passedOn: 0 };
    note.revision = row.revision;
    note.lastAttribute = -1;
    note.carried = NOT_DRAWN;
    for (let col = 0; col < row.length; col = this.#run.end)
      if (tagOf(row.runAt(col, this.#run)) & ATTRIBUTE_TAG) note.lastAttribute = col;
    this.#notes.set(row, note);
    return note;
  }
}
