import { type Colour, DEFAULT_COLOUR, paletteColour } from "../../ir/pen.js";
import type { Area } from "../../screen/listener.js";
import { copyInvariant, isAsciiGlyph, viewOf } from "../../util/ascii.js";
import { NO_BYTES } from "../../util/bytes.js";
import type { Carriage } from "../kit/carriage.js";
import { attrsOf, BLACK, COLOURS, glyphOf, INK, PEN, paperOf, WHITE } from "./look.js";
import { COLS, ERASED, PageRow } from "./page-row.js";

/** In the state at a row's end, this bit says that the look of the next row depends on this one. */
export const REACHES_DOWN = 1 << 29;

/** How a machine shows a row of stored cells, from left to right. Only the rule knows what its states mean. */
export interface CellRule {
  /** `above` is the state in which the row above ended, or 0. */
  start(above: number, isLastRow: boolean): number;
  /** The cell's look, given that of the cell above. An erased cell has no glyph. */
  show(state: number, cell: number, above: number): number;
  after(state: number, cell: number): number;
  /**
   * The pen that letters would be shown in. It is negative unless they show as themselves and leave the state
   * unchanged.
   */
  textPen(state: number, bits: number): number;
  /** How far left a letter's code is shifted in its cell. */
  readonly codeShift: number;
}

const NO_ROW = new PageRow();
const NO_PEN = -1;
/** This is added to a run's pen when the run's cells are erased, in that pen's paper. */
const ERASING = PEN + 1;

/**
 * The memory of a machine that works out each cell's look only when it shows the row. `put` draws its own cell at once.
 * Other cells that change as a result are drawn by `settle`, which must be called before any other op.
 */
export class Page {
  /** The rows form a ring, so that scrolling the whole page moves nothing. */
  private readonly rows: PageRow[];
  #first = 0;
  /** The row that has last scrolled off. */
  #gone: PageRow;
  readonly #colours: readonly Colour[];
  /** The row that cells are being put in, the one above it, and the state at the cursor. */
  private current = NO_ROW;
  private above = NO_ROW;
  private state = 0;
  /** Whether any row has ended with `REACHES_DOWN`. Until one has, a scroll changes no look. */
  #hasReached = false;
  /** A run of cells in one pen that the sink has not had yet. A run of ASCII is kept in its row's `letters` instead. */
  readonly #run = new Int32Array(COLS);
  private runLength = 0;
  #letterStart = 0;
  private letterCount = 0;
  private runPen = NO_PEN;
  #sentPen = NO_PEN;
  #chunk: Uint8Array = NO_BYTES;
  #view = viewOf(NO_BYTES);

  /** `entries` has the palette's entry for each of the eight colours. */
  constructor(
    private readonly carriage: Carriage,
    private readonly rule: CellRule,
    entries: readonly number[] = [...COLOURS.keys()],
  ) {
    this.rows = Array.from({ length: carriage.rows }, () => new PageRow(rule.codeShift));
    this.#gone = new PageRow(rule.codeShift);
    this.#colours = entries.map(paletteColour);
  }

  /** Stores a cell at the cursor, which moves right and may end past the edge. */
  put(cell: number): void {
    if (this.current === NO_ROW) this.#startWriting();
    const { current, rule, state } = this;
    const col = this.carriage.col++;
    const look = rule.show(state, cell, this.above.looks[col]);
    this.state = rule.after(state, cell);
    current.note(col, cell, look);
    if (isAsciiGlyph(glyphOf(look))) {
      current.letters.setUint8(col, glyphOf(look));
      this.#addLetters(col, 1, look & PEN);
      return;
    }
    if ((look & PEN) !== this.runPen || this.letterCount > 0) this.flush();
    this.runPen = look & PEN;
    this.#run[this.runLength++] = glyphOf(look);
  }

  #addLetters(col: number, count: number, pen: number): void {
    if (pen !== this.runPen || this.runLength > 0) this.flush();
    this.runPen = pen;
    if (this.letterCount === 0) this.#letterStart = col;
    this.letterCount += count;
  }

  /**
   * Like `put`, for a run of the letters and signs that are the same in every set, from `from` up to column `right`.
   * Their cells also get `bits`. Returns the index of the next byte, which is `from` if there is no such run.
   */
  putText(bytes: Uint8Array, from: number, bits: number, right = COLS): number {
    if (this.current === NO_ROW) this.#startWriting();
    if (bytes !== this.#chunk) this.#view = viewOf(bytes);
    this.#chunk = bytes;
    const { carriage, current } = this;
    const { col } = carriage;
    const pen = this.rule.textPen(this.state, bits);
    const most = pen < 0 ? 0 : Math.min(right - col, bytes.length - from - 3);
    const count = most > 0 ? copyInvariant(this.#view, from, most, current.letters, col) : 0;
    if (count === 0) return from;
    current.note(col, bits, pen, count);
    this.#addLetters(col, count, pen);
    carriage.col = col + count;
    return from + count;
  }

  /** Gives the sink the cells that have been put. */
  flush(): void {
    const { runLength, letterCount } = this;
    if (runLength + letterCount === 0) return;
    this.#usePen(this.runPen);
    if (letterCount > 0) this.carriage.sink.ascii(this.current.letters, this.#letterStart, letterCount);
    else this.carriage.sink.text(this.#run, runLength);
    this.runLength = 0;
    this.letterCount = 0;
  }

  settle(): void {
    const { current, carriage } = this;
    if (current === NO_ROW) return;
    this.flush();
    this.current = NO_ROW;
    const { state, above } = this;
    const isAlone = current.length <= carriage.col && !((state | current.end | above.end) & REACHES_DOWN);
    current.length = Math.max(current.length, carriage.col);
    if (isAlone && this.rule.show(state, ERASED, 0) === 0) current.end = state;
    else this.#redraw(carriage.row, carriage.col, state, above);
  }

  /** Empties the page, after the whole screen has scrolled away. */
  forget(): void {
    for (const row of this.rows) row.clear();
  }

  /** Draws every row again, after the rule has changed. */
  redrawAll(): void {
    for (const index of this.rows.keys()) this.#redrawRow(index);
  }

  erase(top: number, left: number, bottom: number, right: number): void {
    if (top >= bottom) return;
    this.carriage.sink.erase(top, left, bottom, right);
    for (let index = top; index < bottom; index++) {
      if (right - left === COLS) this.#rowAt(index).clear();
      else this.#rowAt(index).erase(left, right);
    }
    this.#followEdit(top, bottom, right - left < COLS);
  }

  /**
   * Erases all but the top row. A transcript should see a new screen, so the sink is cleared whole and the top row is
   * drawn again. If only the top row has cells, nothing is done.
   */
  clearBelowTop(): void {
    const { carriage, rows } = this;
    const top = this.#rowAt(0);
    if (top.length > 0 && rows.every((row) => row === top || row.length === 0)) return;
    carriage.sink.erase(0, 0, rows.length, COLS);
    this.#rowAt(0).open().looks.fill(0);
    for (let index = 1; index < rows.length; index++) this.#rowAt(index).clear();
    this.#followEdit(0, 1, true);
  }

  /** Deletes cells at the cursor, or with a negative count inserts them. */
  shift(back: number): void {
    const { row: index, col } = this.carriage;
    const [row, count] = [this.#rowAt(index), Math.min(Math.abs(back), COLS - col)];
    this.carriage.shiftCells(back);
    if (back > 0) row.copy(col, row, col + count, COLS - col - count);
    else row.copy(col + count, row, col, COLS - col - count);
    row.erase(back > 0 ? COLS - count : col, back > 0 ? COLS : col + count);
    this.#followEdit(index, index + 1, true);
  }

  /** Scrolls the area as an edit, not as a feed. A negative count goes down. */
  scroll(area: Area, up: number): void {
    const { top, left, bottom, right } = area;
    const count = Math.min(Math.abs(up), bottom - top);
    this.carriage.sink.scroll(top, left, bottom, right, Math.sign(up) * count, 0);
    for (let done = 0; done < count; done++) this.#moveRows(area, Math.sign(up));
    this.#followEdit(top, bottom, right - left < COLS);
  }

  /**
   * Call this before the op that feeds the area's top row out. A lower half changes its look once its upper half has
   * gone, so it is drawn again as it was meant, for the transcript.
   */
  beforeFeed({ top, left, right }: Area): void {
    if (this.#gone.end & REACHES_DOWN && right - left === COLS) this.#redrawRow(top, this.#gone);
  }

  afterFeed(area: Area): void {
    const isNarrow = area.right - area.left < COLS;
    this.#moveRows(area, 1);
    if (isNarrow) this.#followEdit(area.top, area.bottom, true);
    if (!this.#hasReached) return;
    this.#followNeighbour(area.top);
    this.#followNeighbour(area.bottom - 1);
    this.#followNeighbour(area.bottom);
  }

  #moveRows({ top, left, bottom, right }: Area, up: number): void {
    const first = up > 0 ? top : bottom - 1;
    const last = up > 0 ? bottom - 1 : top;
    if (right - left < COLS) {
      for (let index = first; index !== last; index += up)
        this.#rowAt(index).copy(left, this.#rowAt(index + up), left, right - left);
      this.#rowAt(last).erase(left, right);
      return;
    }
    const fresh = this.#gone;
    this.#gone = this.#rowAt(first);
    fresh.clear();
    if (up > 0 && bottom === this.rows.length) {
      for (let index = top; index > 0; index--) this.rows[this.#place(index)] = this.#rowAt(index - 1);
      this.#first = this.#place(1);
    } else {
      for (let index = first; index !== last; index += up) this.rows[this.#place(index)] = this.#rowAt(index + up);
    }
    this.rows[this.#place(last)] = fresh;
  }

  #followEdit(top: number, bottom: number, changesRows: boolean): void {
    this.#gone.clear();
    for (let index = top; index < bottom && changesRows; index++) this.#redrawRow(index);
    for (let index = top; index <= bottom; index++) this.#followNeighbour(index);
  }

  /** Draws a row again if its look depends, or did depend, on the row above, which may have changed. */
  #followNeighbour(index: number): void {
    if (index === this.rows.length) return;
    if (this.#rowAt(index).wasReached || this.#rowAbove(index).end & REACHES_DOWN) this.#redrawRow(index);
  }

  #place(index: number): number {
    const place = this.#first + index;
    return place < this.rows.length ? place : place - this.rows.length;
  }

  #rowAt(index: number): PageRow {
    return this.rows[this.#place(index)];
  }

  #rowAbove(index: number): PageRow {
    return index > 0 ? this.#rowAt(index - 1) : NO_ROW;
  }

  #startOf(index: number, above: PageRow): number {
    return this.rule.start(above.end, index === this.rows.length - 1);
  }

  #startWriting(): void {
    const { row, col } = this.carriage;
    this.current = this.#rowAt(row);
    this.above = this.#rowAbove(row);
    this.state = this.#startOf(row, this.above);
    if (this.current.length > 0) this.current.open();
    if (this.above.end & REACHES_DOWN) this.above.open();
    for (let at = 0; at < col; at++) this.state = this.rule.after(this.state, this.current.cells[at]);
  }

  #redrawRow(index: number, above = this.#rowAbove(index)): void {
    this.#redraw(index, 0, this.#startOf(index, above), above);
  }

  /** Draws the cells from column `from` on whose look has changed, and then the rows that depend on this one. */
  #redraw(index: number, from: number, start: number, above: PageRow): void {
    const { rule } = this;
    const row = this.#rowAt(index).open();
    const { cells, looks } = row;
    let state = start;
    let col = from;
    let hasMoved = false;
    row.wasReached = (above.end & REACHES_DOWN) !== 0;
    if (row.wasReached) above.open();
    for (; col < COLS; col++) {
      const look = rule.show(state, cells[col], above.looks[col]);
      if (look === 0 && col >= row.length && !row.wasReached) break;
      state = rule.after(state, cells[col]);
      const pen = look === looks[col] ? NO_PEN : (look & PEN) | (glyphOf(look) === 0 ? ERASING : 0);
      if (pen !== this.runPen) hasMoved = this.#drawRun(index, col) || hasMoved;
      this.runPen = pen;
      looks[col] = look;
      if (pen !== NO_PEN) this.#run[this.runLength++] = glyphOf(look);
    }
    if (this.#drawRun(index, col) || hasMoved) this.carriage.sink.move(this.carriage.row, this.carriage.col);
    row.length = Math.max(row.length, col);
    const reached = (row.end | state) & REACHES_DOWN;
    row.end = state;
    this.#hasReached ||= reached !== 0;
    if (reached && index + 1 < this.rows.length) this.#redrawRow(index + 1);
  }

  /** Draws the run that ends before that column. Returns whether the sink's cursor has moved. */
  #drawRun(index: number, end: number): boolean {
    const { sink } = this.carriage;
    const { runLength, runPen } = this;
    if (runLength === 0) return false;
    if (runPen < ERASING) {
      sink.move(index, end - runLength);
      this.flush();
      return true;
    }
    const paper = this.#colour(paperOf(runPen), BLACK);
    sink.pen(DEFAULT_COLOUR, paper, 0, paper);
    sink.erase(index, end - runLength, index + 1, end);
    this.#sentPen = NO_PEN;
    this.#usePen(WHITE);
    this.runLength = 0;
    return false;
  }

  #usePen(pen: number): void {
    if (pen === this.#sentPen) return;
    this.#sentPen = pen;
    this.carriage.sink.pen(
      this.#colour(pen & INK, WHITE),
      this.#colour(paperOf(pen), BLACK),
      attrsOf(pen),
      DEFAULT_COLOUR,
    );
  }

  /** Leaves the sink with that pen, which a history reports. */
  leavePen(pen = WHITE): void {
    this.settle();
    this.#usePen(pen);
  }

  #colour(colour: number, normal: number): Colour {
    return colour === normal ? DEFAULT_COLOUR : this.#colours[colour];
  }
}
