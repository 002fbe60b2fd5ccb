import { SLACK, viewOf } from "../../util/ascii.js";
import { withGlyph } from "./look.js";

export const COLS = 40;
/** What a cell stores when it has been erased. */
export const ERASED = 0;

// A note is four words: the first column, the count of letters (0 for a single cell of any kind), the cell and the
// look.
const NOTE_WORDS = 4;

/**
 * The cells that a row stores, and the looks that they were last drawn with. Most rows of a log scroll away before either is
 * read, so what is written is only noted until `open` is called.
 */
export class PageRow {
  readonly #both = new Int32Array(2 * COLS);
  readonly cells = this.#both.subarray(0, COLS);
  readonly looks = this.#both.subarray(COLS);
  /** The glyphs of ASCII that have just been written, each in its column. */
  readonly letters = viewOf(new Uint8Array(COLS + SLACK));
  /** From this column on, the row's cells are erased and black. */
  length = 0;
  /** The rule's state at the end of the row. */
  end = 0;
  /** When this row was last drawn, its look depended on the row above. */
  wasReached = false;
  #wasOpened = false;
  private readonly notes = new Int32Array(NOTE_WORDS * COLS);
  private noteWords = 0;

  /** `codeShift` is that of the `CellRule`. */
  constructor(private readonly codeShift = 0) {}

  /**
   * Notes one cell, or with a `count` that many of `letters`, each stored with the bits of `cell` and shown in the pen
   * `look`. Between two calls of `open`, the cells must be noted from left to right.
   */
  note(col: number, cell: number, look: number, count = 0): void {
    const { notes, noteWords: at } = this;
    notes[at] = col;
    notes[at + 1] = count;
    notes[at + 2] = cell;
    notes[at + 3] = look;
    this.noteWords = at + NOTE_WORDS;
  }

  /** Brings `cells` and `looks` up to date, so that they can be read and changed. */
  open(): this {
    const { notes, cells, looks, letters, codeShift } = this;
    for (let at = 0; at < this.noteWords; at += NOTE_WORDS) {
      const first = notes[at];
      const cell = notes[at + 2];
      const look = notes[at + 3];
      cells[first] = cell;
      looks[first] = look;
      for (let col = first, end = first + notes[at + 1]; col < end; col++) {
        cells[col] = (letters.getUint8(col) << codeShift) | cell;
        looks[col] = withGlyph(letters.getUint8(col), look);
      }
    }
    this.noteWords = 0;
    this.#wasOpened = true;
    return this;
  }

  clear(): void {
    if (this.#wasOpened) this.#both.fill(0);
    this.#wasOpened = false;
    this.noteWords = 0;
    this.length = 0;
    this.end = 0;
    this.wasReached = false;
  }

  /** Takes `count` cells from column `from` of a row, which may be this one. */
  copy(col: number, source: PageRow, from: number, count: number): void {
    this.open().cells.set(source.open().cells.subarray(from, from + count), col);
    this.looks.set(source.looks.subarray(from, from + count), col);
    this.length = COLS;
  }

  erase(from: number, to: number): void {
    this.open().cells.fill(ERASED, from, to);
    this.looks.fill(0, from, to);
  }
}
