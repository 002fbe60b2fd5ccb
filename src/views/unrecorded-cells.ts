import { MAX_SIZE } from "../ir/sink.js";
import { isBlankGlyph } from "../screen/glyphs.js";
import type { Area } from "../screen/listener.js";
import type { Row } from "../screen/row.js";
import { RowRecords } from "../screen/row-records.js";
import type { Screen } from "../screen/screen.js";

const [UNRECORDED, RECORDED] = [0, 1];

/** Which cells of a screen a history has not recorded as they now stand. In a new row that is all of them. */
export class UnrecordedCells {
  private readonly flags = new RowRecords<Uint8Array>();
  /** By slot, so that a row's array serves the rows that come after it. */
  private readonly arrays: Uint8Array[] = [];

  constructor(private readonly screen: Screen) {}

  has(row: Row, col: number): boolean {
    return this.flags.get(row)?.[col] !== RECORDED;
  }

  /** Whether there is text among those of the cells from `from` to just before `to`. */
  hasText(row: Row, from: number, to: number): boolean {
    const end = Math.min(to, row.length);
    for (let col = from; col < end; col++) if (!isBlankGlyph(row.glyph(col)) && this.has(row, col)) return true;
    return false;
  }

  add(row: Row, from: number, to: number): void {
    this.flags.get(row)?.fill(UNRECORDED, from, to);
  }

  noteRecorded(row: Row): void {
    this.flagsOf(row).fill(RECORDED, 0, this.screen.cols);
  }

  /** Follows cells that move as the op `scroll` says. Whole rows take their flags with them. */
  move(area: Area, up: number, back: number): void {
    const { screen } = this;
    const { top, left, bottom, right } = area;
    if (up !== 0 && !screen.isFullWidth(area)) {
      for (let index = up > 0 ? top : bottom - 1; index + up >= top && index + up < bottom; index += Math.sign(up)) {
        const [row, source] = [screen.rowAt(index), this.flags.get(screen.rowAt(index + up))];
        if (source) this.flagsOf(row).set(source.subarray(left, right), left);
        else this.add(row, left, right);
      }
    }
    for (let index = top; index < bottom && back !== 0 && Math.abs(back) < right - left; index++) {
      const flags = this.flags.get(screen.rowAt(index));
      if (back > 0) flags?.copyWithin(left, left + back, right);
      else flags?.copyWithin(left - back, left, right + back);
    }
  }

  private flagsOf(row: Row): Uint8Array {
    const known = this.flags.get(row);
    if (known) return known;
    this.arrays[row.slot] ??= new Uint8Array(MAX_SIZE.cols);
    this.flags.set(row, this.arrays[row.slot].fill(UNRECORDED));
    return this.arrays[row.slot];
  }
}
