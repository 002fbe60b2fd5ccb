import { DEFAULT_COLOUR } from "../../ir/pen.js";
import { type Carriage, clamp } from "../kit/carriage.js";
import type { Sequence } from "../kit/sequence.js";
import type { Cursor } from "./cursor.js";
import type { Protection, Terminal } from "./terminal.js";

/** What ED and EL erase. */
const Part = { toEnd: 0, fromStart: 1, all: 2 } as const;

/** The controls that erase, insert, delete and scroll. */
export class Editor {
  private readonly cursor: Cursor;
  private readonly protection: Protection;

  /** Where the width is a guess, a wrap may be pending only because of that, so erasing must not take the last glyph. */
  constructor(
    private readonly carriage: Carriage,
    private readonly terminal: Terminal,
    private readonly sparesLastGlyph: boolean,
  ) {
    this.cursor = terminal.cursor;
    this.protection = terminal.protection;
  }

  /** Returns false if the sequence is none of these. */
  edit(sequence: Sequence): boolean {
    const { carriage, cursor } = this;
    const { letter } = sequence;
    const count = sequence.count();
    const { row, col, top, left, bottom, right } = cursor;
    switch (letter) {
      case "K":
      case "J":
        this.erase(sequence, false);
        break;
      case "X":
        cursor.cancelWrap();
        this.protection.erase(row, col, row + 1, Math.min(col + count, carriage.cols), false);
        break;
      case "@":
      case "P":
        if (!cursor.isInColumns) break;
        cursor.cancelWrap();
        this.terminal.shiftCells(letter === "P" ? count : -count);
        break;
      case "L":
      case "M":
        if (!cursor.isInRows || !cursor.isInColumns) break;
        this.#scrollRows(row, letter === "M" ? count : -count);
        cursor.moveTo(row, left);
        break;
      case "S":
        carriage.sink.feed(top, left, bottom, right, Math.min(count, bottom - top), false);
        break;
      case "T":
        // With more parameters, `CSI T` is a request to track the mouse.
        if (sequence.length > 1) return false;
        this.#scrollDown(count);
        break;
      default:
        return false;
    }
    return true;
  }

  /** Obeys ED and EL, or with `selective` DECSED and DECSEL. */
  erase(sequence: Sequence, selective: boolean): void {
    const { carriage, cursor, protection } = this;
    const { row, rows, cols } = carriage;
    const part = sequence.value(0);
    if (part > Part.all) return;
    if (!this.sparesLastGlyph) cursor.cancelWrap();
    const from = part === Part.toEnd ? carriage.col : 0;
    const to = part === Part.fromStart ? cursor.col + 1 : cols;
    if (sequence.letter === "K") {
      protection.erase(row, from, row + 1, to, selective);
    } else if (part === Part.fromStart) {
      protection.erase(0, 0, row, cols, selective);
      protection.erase(row, 0, row + 1, to, selective);
      cursor.doubleLines?.makeSingle(0, row);
    } else {
      if (from > 0) protection.erase(row, from, row + 1, cols, selective);
      const top = part === Part.all ? 0 : from > 0 ? row + 1 : row;
      protection.erase(top, 0, rows, cols, selective);
      cursor.doubleLines?.makeSingle(top, rows);
    }
  }

  /** Deletes the columns from `from` on, or with a negative count inserts them. Outside the margins it does nothing. */
  shiftColumns(from: number, back: number): void {
    const { top, bottom, right, isInRows, isInColumns } = this.cursor;
    if (isInRows && isInColumns)
      this.carriage.sink.scroll(top, from, bottom, right, 0, clamp(back, from - right, right - from));
  }

  /** Obeys DECFI, or with -1 DECBI. */
  stepSideways(step: 1 | -1): void {
    const { cursor } = this;
    if (cursor.col === (step > 0 ? cursor.right - 1 : cursor.left)) this.shiftColumns(cursor.left, step);
    else if (step > 0) cursor.forward(1);
    else cursor.back(1);
  }

  #scrollRows(top: number, up: number): void {
    const { left, bottom, right } = this.cursor;
    this.carriage.sink.scroll(top, left, bottom, right, clamp(up, top - bottom, bottom - top), 0);
  }

  /** As in xterm.js, SD is the only scroll that brings in rows of the normal paper. */
  #scrollDown(count: number): void {
    const { rendition } = this.terminal;
    const { ink, paper, attrs } = rendition;
    this.carriage.sink.pen(ink, paper, attrs, DEFAULT_COLOUR);
    this.#scrollRows(this.cursor.top, -count);
    rendition.set(ink, paper, attrs);
  }
}
