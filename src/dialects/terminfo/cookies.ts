// terminfo's magic cookies: attributes that take up a cell, and apply up to the next one on the screen.
import { Attr, DEFAULT_COLOUR, RULED_ATTRS } from "../../ir/pen.js";
import { MAX_SIZE, type Sink } from "../../ir/sink.js";
import { SPACE, VACANT } from "../../screen/glyphs.js";
import { PenRun } from "../../screen/pen-runs.js";
import type { Row } from "../../screen/row.js";
import type { DialectOption } from "../dialect.js";
import { ATTRIBUTE_TAG, AttributeCells, tagOf } from "../kit/attribute-cells.js";

export const ALL_COOKIES: DialectOption = {
  name: "all-cookies",
  summary: "give an end of attributes its cell even before the stream has started any",
};

/** The tag of a space that stands in a vacant cell, to show the field that it lies in. */
const FILLER = 2 * ATTRIBUTE_TAG;
const SEEN_ON_BLANKS = Attr.inverse | RULED_ATTRS;

const run = new PenRun();
const glyphs = new Int32Array(MAX_SIZE.cols);

const NO_COOKIE = -1;

/** The attributes that the row's last cookie before column `to` starts. */
function lastFieldIn(row: Row, to = row.length): number {
  let field = NO_COOKIE;
  for (let col = 0; col < to; col = run.end) {
    const tag = tagOf(row.runAt(col, run));
    if (tag & ATTRIBUTE_TAG) field = tag - ATTRIBUTE_TAG;
  }
  return field;
}

/**
 * The cells of a terminal with cookies. Text is drawn in its field at once, so a history does not see it plain first. A log
 * only adds to the end of the screen and scrolls it, which seldom changes another cell, so its rows are not drawn again.
 */
class Cookies extends AttributeCells {
  /** The field at the end of the screen and the row of its cookie, if they are known without a search. */
  #endField: number | undefined = undefined;
  #cookieRow: Row | undefined = undefined;

  constructor(out: Sink) {
    super(out, drawFields);
  }

  protected override prepareText(): boolean {
    const { stored, expected } = this;
    const isAtEnd = this.#isAtEnd();
    if (!this.hasAny || (!isAtEnd && expected !== undefined)) return super.prepareText();
    const field = (isAtEnd ? this.#endField : undefined) ?? this.#fieldAtCursor();
    this.#endField = expected ?? field;
    if (expected === undefined) {
      const { ink, paper, attrs } = this.pen;
      this.usePen(ink, field & ~attrs ? DEFAULT_COLOUR : paper, field | attrs, attrs);
      return isAtEnd;
    }
    super.prepareText();
    // This cookie closes the field before it. That has no blanks to show on if it began in this row.
    const row = stored.rowAt(stored.row);
    const isSettled = !(field & SEEN_ON_BLANKS) || row === this.#cookieRow;
    this.#cookieRow = row;
    return isSettled;
  }

  /** Overwriting a cookie changes the cells after it at once, as it does when the text comes a byte at a time. */
  protected override cellsBeforeRedraw(count: number): number {
    const { row, col } = this.stored;
    const cells = this.stored.rowAt(row);
    for (let at = col; at < col + count; at = run.end)
      if (tagOf(cells.runAt(at, run)) & ATTRIBUTE_TAG) return this.expected === undefined ? at + 1 - col : count;
    return count;
  }

  protected override redraw(): void {
    this.#endField = this.#cookieRow = undefined;
    super.redraw();
  }

  protected override canLoseTopRow(): boolean {
    const { stored } = this;
    if (lastFieldIn(stored.rowAt(0)) <= 0) return true;
    return stored.rows > 1 && (tagOf(stored.rowAt(1).runAt(0, run)) & ATTRIBUTE_TAG) !== 0;
  }

  /** The cursor stands just after the last cell that the screen stores. */
  #isAtEnd(): boolean {
    const { stored } = this;
    for (let index = stored.row + 1; index < stored.rows; index++) if (stored.rowAt(index).length > 0) return false;
    return stored.col === stored.rowAt(stored.row).length;
  }

  #fieldAtCursor(): number {
    const { stored } = this;
    for (let index = stored.row; index >= 0; index--) {
      const field = lastFieldIn(stored.rowAt(index), index === stored.row ? stored.col : undefined);
      if (field !== NO_COOKIE) return field;
    }
    return 0;
  }
}

/** With `forEarlierGolden`, text is first drawn plain and then in its field, as the histories in older golden files have it. */
export const cookieCells = (out: Sink, forEarlierGolden = false): AttributeCells =>
  forEarlierGolden ? new AttributeCells(out, drawFields) : new Cookies(out);

/** A cookie's code is the attributes of the field that it starts, and those are carried from row to row. */
function drawFields(cells: AttributeCells, index: number, carried: number, closed: number): number {
  const { cols } = cells.stored;
  const row = cells.stored.rowAt(index);
  let field = carried;
  for (let col = 0, end = 0; col < cols; col = end) {
    const tag = tagOf(row.runAt(col, run));
    end = Math.min(run.end, cols);
    // Blanks show a field only once it is closed, or each one would flood the rest of the screen for a moment.
    const onBlanks = col < closed && field & SEEN_ON_BLANKS ? field : 0;
    if (tag & ATTRIBUTE_TAG) field = tag - ATTRIBUTE_TAG;
    else if (run.attrs === (tag === FILLER ? onBlanks : field | tag)) continue;
    else if (tag === FILLER && onBlanks === 0) cells.erase(index, col, end);
    else restyle(cells, index, col, end, field, onBlanks);
  }
  return field;
}

/** The cells share a pen, but text and vacant cells may be mixed among them. */
function restyle(
  cells: AttributeCells,
  index: number,
  from: number,
  to: number,
  field: number,
  onBlanks: number,
): void {
  const row = cells.stored.rowAt(index);
  const tag = tagOf(row.runAt(from, run));
  const { ink } = run;
  const limit = onBlanks === 0 ? Math.min(to, row.length) : to;
  for (let col = from, end = from; col < limit; col = end) {
    const isVacant = row.glyph(col) === VACANT;
    for (; end < limit && (row.glyph(end) === VACANT) === isVacant; end++) glyphs[end - col] = row.glyph(end) || SPACE;
    if (isVacant && onBlanks === 0) continue;
    if (isVacant || tag === FILLER) cells.usePen(DEFAULT_COLOUR, DEFAULT_COLOUR, onBlanks, FILLER);
    else cells.usePen(ink, DEFAULT_COLOUR, field | tag, tag);
    cells.draw(index, col, glyphs, end - col, true);
  }
}
