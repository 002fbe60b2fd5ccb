import type { Size } from "../ir/sink.js";
import { Grid } from "../screen/grid.js";
import type { Links } from "../screen/links.js";
import { Row } from "../screen/row.js";

/**
 * What the target shows: the source's glyphs, in the target's pens. Only `TargetWriter` changes it.
 *
 * A row keeps its number `y` as the screen scrolls, and `top` is the first that still shows.
 */
export class TargetScreen {
  cols: number;
  rows: number;
  top = 0;
  /** The last row that exists. A picture that shares its screen has only the rows that it has already been on. */
  last: number;
  readonly #grid: Grid;
  /** The rows just above `top` that are still of interest, which are those from `keptFrom` on. */
  readonly #scrolledOff: Row[] = [];
  #keptFrom = 0;

  constructor({ cols, rows }: Size, existingRows: number, paper: number) {
    this.cols = cols;
    this.rows = rows;
    this.last = existingRows - 1;
    this.#grid = new Grid(rows);
    this.#grid.reset(0, rows, paper);
  }

  get bottom(): number {
    return this.top + this.rows - 1;
  }

  /** A row from `top` to `bottom`. */
  rowAt(y: number): Row {
    return this.#grid.rowAt(y - this.top);
  }

  /** As `rowAt`, but also for a row that has scrolled off, if it was kept. */
  recall(y: number): Row | undefined {
    return y >= this.top ? this.rowAt(y) : this.#scrolledOff[this.#scrolledOff.length - (this.top - y)];
  }

  /** From now on, only the rows from `y` on are kept as they scroll off. */
  keepFrom(y: number): void {
    this.#keptFrom = y;
    if (this.#scrolledOff.length > 0) this.#scrolledOff.splice(0, y - (this.top - this.#scrolledOff.length));
  }

  /** The top row scrolls off, and a new one comes in at the bottom. */
  advance(paper: number, fixedTop = false): void {
    if (this.top >= this.#keptFrom) this.#keepTopRow();
    if (fixedTop) this.#grid.scroll(1, this.rows, 1, paper);
    else this.#grid.advance(paper);
    this.top++;
  }

  /** Moves the rows from `from` to just before `to`, which keep no number. A negative count goes down. */
  scroll(from: number, to: number, up: number, paper: number): void {
    this.#grid.scroll(from - this.top, to - this.top, up, paper);
  }

  clear(paper: number): void {
    this.#grid.reset(0, this.rows, paper);
    this.last = this.bottom;
  }

  resize({ cols, rows }: Size, paper: number): void {
    while (this.last - this.top >= rows) this.advance(paper);
    this.#grid.resize(rows);
    this.#grid.reset(this.rows, rows, paper);
    this.cols = cols;
    this.rows = rows;
  }

  keepLinks(links: Links): void {
    for (let y = this.top - this.#scrolledOff.length; y <= this.bottom; y++) this.recall(y)?.keepLinks(links);
  }

  #keepTopRow(): void {
    this.#scrolledOff.push(new Row().become(this.#grid.rowAt(0)));
  }
}
