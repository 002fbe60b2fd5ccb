import type { Colour } from "../ir/pen.js";
import { Line } from "./line.js";

/** Rows in a ring, so that scrolling copies no cells and scrolling them all costs the same at any height. */
export class Grid {
  private lines: Line[] = [];
  private first = 0;

  constructor(rows: number) {
    this.resize(rows);
  }

  get rows(): number {
    return this.lines.length;
  }

  line(row: number): Line {
    return this.lines[this.slot(row)];
  }

  /** Scrolls every row up by one. */
  advance(fill: Colour): void {
    this.lines[this.first].reset(fill);
    this.first = this.slot(1);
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
    this.first = 0;
  }

  private slot(row: number): number {
    const slot = this.first + row;
    return slot < this.lines.length ? slot : slot - this.lines.length;
  }

  private swap(row: number, other: number): void {
    const line = this.line(row);
    this.lines[this.slot(row)] = this.line(other);
    this.lines[this.slot(other)] = line;
  }
}
