import type { Carriage } from "../kit/carriage.js";
import type { ReadBack } from "../kit/read-back.js";
import { type Area, type Corner, decode } from "./call.js";

const FRAMES = { single: "┌─┐│└┘", double: "╔═╗║╚╝" };
/** The columns that a window needs beside its text: a frame and a space on each side. */
export const WINDOW_MARGIN = 4;

export const widthOf = ({ left, right }: Area): number => right - left + 1;
export const heightOf = ({ top, bottom }: Area): number => bottom - top + 1;
export const longest = (texts: readonly string[]): number =>
  texts.reduce((most, { length }) => Math.max(most, length), 0);

/** The area of a window that shows `count` of these rows. */
export function windowArea(corner: Corner, title: string, rows: readonly string[], count = rows.length): Area {
  const width = Math.max(title.length, longest(rows)) + WINDOW_MARGIN;
  return { ...corner, bottom: corner.top + count + 1, right: corner.left + width - 1 };
}

/** Draws as the services do: with no wrap and no scroll, clipping what lies off the screen. */
export class Canvas {
  /** Whether something has been clipped since the caller last reset this flag. */
  clipped = false;

  constructor(
    private readonly carriage: Carriage,
    private readonly drawn: ReadBack,
  ) {}

  /** Writes Unicode text at a position. */
  put(row: number, col: number, text: string): void {
    const { carriage } = this;
    const count = row < carriage.rows ? Math.min(text.length, carriage.cols - col) : 0;
    if (count < text.length) this.clipped = true;
    if (count <= 0) return;
    for (let at = 0; at < count; at++) carriage.glyphs[at] = text.charCodeAt(at);
    carriage.place(row, col);
    carriage.printGathered(count);
  }

  /** The cells of an area, row by row. */
  read({ top, left, bottom, right }: Area): string {
    const { carriage } = this;
    let cells = "";
    for (let row = top; row <= bottom; row++) {
      let text = "";
      const end = row < carriage.rows ? Math.min(right + 1, carriage.cols) : 0;
      for (let col = left; col < end; col++) text += String.fromCodePoint(this.drawn.rowAt(row).glyph(col) || 0x20);
      cells += text.padEnd(right - left + 1);
    }
    return cells;
  }

  lay(area: Area, cells: string): void {
    const width = widthOf(area);
    for (let row = 0; row < heightOf(area); row++)
      this.put(area.top + row, area.left, cells.slice(row * width, (row + 1) * width));
  }

  /** Draws a frame, and fills it with `rows`, which are byte strings, and blanks. */
  window(area: Area, double: boolean, title = "", rows: readonly string[] = []): void {
    const [topLeft, across, topRight, side, bottomLeft, bottomRight] = FRAMES[double ? "double" : "single"];
    const inner = widthOf(area) - 2;
    const label = title === "" ? "" : ` ${decode(title)} `;
    const edge = (across.repeat((inner - label.length) >> 1) + label).padEnd(inner, across);
    this.put(area.top, area.left, topLeft + edge + topRight);
    for (let row = 1; row < heightOf(area) - 1; row++) {
      const text = row <= rows.length ? ` ${decode(rows[row - 1].slice(0, this.carriage.cols))}` : "";
      this.put(area.top + row, area.left, side + text.padEnd(inner) + side);
    }
    this.put(area.bottom, area.left, bottomLeft + across.repeat(inner) + bottomRight);
  }
}
