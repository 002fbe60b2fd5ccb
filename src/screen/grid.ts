import { type Colour, DEFAULT_COLOUR } from "../ir/pen.js";
import { Row } from "./row.js";

/** Rows in a ring, so that scrolling copies no cells and scrolling them all costs the same at any height. */
export class Grid {
  height = 0;
  private rows: Row[] = [];
  /** The rows that a resize has taken away. They are used again, so that their number stays bounded. */
  #spare: Row[] = [];
  #first = 0;

  constructor(
    height: number,
    private readonly makeRow: () => Row = () => new Row(),
  ) {
    this.resize(height);
  }

  rowAt(index: number): Row {
    return this.rows[this.#place(index)];
  }

  /** Scrolls every row up by one. */
  advance(fill: Colour): void {
    this.rows[this.#first].reset(fill);
    this.#first = this.#first + 1 < this.height ? this.#first + 1 : 0;
  }

  /** Scrolls the rows from `top` to just before `bottom`; a negative count goes down. */
  scroll(top: number, bottom: number, up: number, fill: Colour): void {
    const count = Math.min(Math.abs(up), bottom - top);
    if (top > 0) this.rowAt(top - 1).unwrap();
    if (up === 1 && bottom === this.height && 2 * top < bottom) {
      // It is quicker to turn the ring, and move back the few rows that stay.
      for (let index = top; index > 0; index--) this.#swap(index, index - 1);
      this.advance(fill);
    } else if (up > 0) {
      for (let index = top; index < bottom - count; index++) this.#swap(index, index + count);
      this.reset(bottom - count, bottom, fill);
    } else {
      for (let index = bottom - 1; index >= top + count; index--) this.#swap(index, index - count);
      this.reset(top, top + count, fill);
      this.rowAt(bottom - 1).unwrap();
    }
  }

  reset(top: number, bottom: number, fill: Colour): void {
    for (let index = top; index < bottom; index++) this.rowAt(index).reset(fill);
  }

  /** Keeps the top rows. */
  resize(height: number): void {
    const all = [...this.rows.slice(this.#first), ...this.rows.slice(0, this.#first), ...this.#spare];
    while (all.length < height) all.push(this.makeRow());
    this.rows = all.slice(0, height);
    this.#spare = all.slice(height);
    for (let index = this.height; index < height; index++) this.rows[index].reset(DEFAULT_COLOUR);
    this.height = height;
    this.#first = 0;
  }

  #place(index: number): number {
    const place = this.#first + index;
    return place < this.height ? place : place - this.height;
  }

  #swap(index: number, other: number): void {
    const { rows } = this;
    const one = this.#place(index);
    const two = this.#place(other);
    const row = rows[one];
    rows[one] = rows[two];
    rows[two] = row;
  }
}
