import type { Colour } from "../ir/pen.js";
import { Line } from "./line.js";

/** Rows in a ring, so that scrolling copies no cells and scrolling them all costs the same at any height. */
export class Grid {
  rows = 0;
  private lines: Line[] = [];
  private first = 0;

  constructor(rows: number) {
    this.resize(rows);
  }

  line(row: number): Line {
    return this.lines[this.slot(row)];
  }

  /** Scrolls every row up by one. */
  advance(fill: Colour): void {
    this.lines[this.first].reset(fill);
    this.first = this.first + 1 < this.rows ? this.first + 1 : 0;
  }

  /** Scrolls the rows from `top` to `bottom`; a negative count goes down. */
  scroll(top: number, bottom: number, up: number, fill: Colour): void {
    const count = Math.min(Math.abs(up), bottom - top);
    if (top > 0) this.line(top - 1).wrapped = false;
    if (up > 0) {
      for (let row = top; row < bottom - count; row++) this.swap(row, row + count);
      this.reset(bottom - count, bottom, fill);
    } else {
      for (let row = bottom - 1; row >= top + count; row--) this.swap(row, row - count);
      this.reset(top, top + count, fill);
      this.line(bottom - 1).wrapped = false;
    }
  }

  reset(top: number, bottom: number, fill: Colour): void {
    for (let row = top; row < bottom; row++) this.line(row).reset(fill);
  }

  /** Keeps the top rows. */
  resize(rows: number): void {
    this.lines = Array.from({ length: rows }, (_, row) => (row < this.rows ? this.line(row) : new Line()));
    this.rows = rows;
    this.first = 0;
  }

  private slot(row: number): number {
    const slot = this.first + row;
    return slot < this.rows ? slot : slot - this.rows;
  }

  private swap(row: number, other: number): void {
    const { lines } = this;
    const one = this.slot(row);
    const two = this.slot(other);
    const line = lines[one];
    lines[one] = lines[two];
    lines[two] = line;
  }
}
