import type { Size } from "../ir/sink.js";
import { fanOut } from "../util/fan-out.js";
import type { Columns } from "./row.js";

/** A rectangle of cells, which stops short of `bottom` and `right`. One that an event gives is reused after it. */
export interface Area extends Columns {
  readonly top: number;
  readonly bottom: number;
}

/**
 * What a `Screen` tells. An event that ends in -ing comes before the change, while the old cells can still be read, and
 * one that ends in -ed comes after it. A listener reads the screen, but never changes it.
 */
export interface ScreenListener {
  /** Glyphs go into the cells from `from` to just before `to`. */
  writing?(row: number, from: number, to: number): void;
  /** The area's top `count` rows leave it, and the others move up. */
  feeding?(area: Area, count: number): void;
  fed?(area: Area, count: number): void;
  /** An edit moves the area's cells, as the op `scroll` says. */
  scrolling?(area: Area, up: number, back: number): void;
  scrolled?(area: Area, up: number, back: number): void;
  /** A part of the screen is erased. For all of it, `clearing` comes instead. */
  erasing?(area: Area): void;
  clearing?(): void;
  cleared?(): void;
  /** The cursor goes to that row, by any op but `newline`. */
  moving?(row: number): void;
  /** An op has said that a line ends above the cursor, rather than wraps. */
  lineEnded?(): void;
  /** The op `join` has said that the text in those cells does not go on in the next row. */
  unjoined?(row: number, columns: Columns): void;
  penSet?(): void;
  /** That palette entry gets another colour, or with no index the normal ink and paper do. */
  recolouring?(index?: number): void;
  /** This also comes by itself, when only the colour that an entry flashes with has changed. */
  recoloured?(index?: number): void;
  bordered?(): void;
  /** These two enclose the op `charset`. Between them, `writing` comes for each cell that it changes. */
  charsetChanging?(): void;
  charsetChanged?(): void;
  /** That glyph gets another bitmap, for the cells that are drawn after it. */
  reshaping?(code: number): void;
  reshaped?(code: number): void;
  resizing?(size: Size): void;
  resized?(): void;
  /** The display switches between the main screen and the alternate one. */
  switching?(): void;
  switched?(): void;
  rang?(): void;
  /** The machine waits for a key before it draws any more. */
  waiting?(): void;
  /** The machine draws something that cells cannot hold, as the op `unsupported` says. */
  leftOut?(reason: string, detail: string, isDrawing: boolean): void;
  /** The ids of unused links are about to be freed. A listener must call `keepLinks` on its copies of rows. */
  sweepingLinks?(): void;
}

const EVENTS: Record<keyof ScreenListener, true> = {
  writing: true,
  feeding: true,
  fed: true,
  scrolling: true,
  scrolled: true,
  erasing: true,
  clearing: true,
  cleared: true,
  moving: true,
  lineEnded: true,
  unjoined: true,
  penSet: true,
  recolouring: true,
  recoloured: true,
  bordered: true,
  charsetChanging: true,
  charsetChanged: true,
  reshaping: true,
  reshaped: true,
  resizing: true,
  resized: true,
  switching: true,
  switched: true,
  rang: true,
  waiting: true,
  leftOut: true,
  sweepingLinks: true,
};

export const joinListeners = (first: ScreenListener, second: ScreenListener): ScreenListener =>
  fanOut(EVENTS, first, second);
