// A screen's cells with all that decides their pixels, kept apart from the screen so that it can go on changing.

import { DEFAULT_COLOUR, LATER_PARTS, type Rgb } from "../../ir/pen.js";
import { WIDEST_PICTURE } from "../../ir/sink.js";
import { PenRun } from "../../screen/pen-runs.js";
import { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";
import { type LinkedCells, linkedCells } from "../../views/linked-cells.js";
import { rowText } from "../../views/snapshot.js";
import type { PictureOptions } from "../format.js";
import { penColours } from "../markup.js";
import { BLANK, type Tiles } from "./glyphs/tiles.js";

/** A run is the column after its last cell, and then its `PenColours`. */
export const RUN_WORDS = 5;
export const [INK, PAPER] = [1, 2];
/** Added to `INK` or `PAPER`, this gives that colour in the other half of a blink. */
export const OTHER = 2;

export interface PictureRow {
  readonly tiles: Uint16Array;
  readonly runs: Int32Array;
  readonly cellWidth: number;
  readonly blinks: boolean;
  /** These are empty unless the text was asked for. */
  readonly text: string;
  readonly links: readonly LinkedCells[];
}

/** A colour in each half of a blink. */
type Flashing = readonly [Rgb, Rgb];

export interface Picture {
  readonly rows: readonly PictureRow[];
  /** The colour beside a row that is narrower than the others. */
  readonly paper: Rgb;
  readonly border: Flashing;
}

/** The sizes of a picture, in pixels before they are scaled. `width` and `height` leave out the border. */
export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly margin: number;
  readonly scale: number;
}

export const rowWidth = ({ tiles, cellWidth }: PictureRow): number => tiles.length * cellWidth;

export function layoutOf(width: number, rows: number, tiles: Tiles, { border, scale }: PictureOptions): Layout {
  return { width, height: rows * tiles.cellHeight, margin: border ? tiles.borderWidth : 0, scale };
}

/** The width and height in the file. */
export const fullSize = ({ width, height, margin, scale }: Layout): [number, number] => [
  (width + 2 * margin) * scale,
  (height + 2 * margin) * scale,
];

const pen = new PenRun();
const copy = new Row();
/** A row's runs are gathered here, since an array that grows for each row would make much garbage. */
const gathered = new Int32Array(WIDEST_PICTURE * RUN_WORDS);

/** The text of a row, in which an enlarged glyph stands only once. */
function textOf(screen: Screen, row: Row): string {
  copy.become(row);
  for (let col = 0; col < row.length; col = pen.end)
    if (row.runAt(col, pen).attrs & LATER_PARTS) copy.blank(col, pen.end);
  return rowText(screen, copy);
}

export function readRow(screen: Screen, row: Row, tiles: Tiles, withText = false): PictureRow {
  const { cols } = screen;
  const cells = new Uint16Array(cols);
  let words = 0;
  let blinks = false;
  for (let col = 0; col < cols; ) {
    const end = Math.min(cols, row.runAt(col, pen).end);
    let hasInk = false;
    for (const last = Math.min(end, row.length); col < last; col++) {
      cells[col] = tiles.at(row, col, pen.attrs);
      hasInk ||= cells[col] !== BLANK;
    }
    col = end;
    const { 0: ink, 1: paper, 2: otherInk, 3: otherPaper } = penColours(screen, pen);
    gathered[words++] = end;
    gathered[words++] = hasInk ? ink : paper;
    gathered[words++] = paper;
    gathered[words++] = hasInk ? otherInk : otherPaper;
    gathered[words++] = otherPaper;
    blinks ||= paper !== otherPaper || (hasInk && ink !== otherInk);
  }
  const text = withText ? textOf(screen, row) : "";
  const links = linkedCells(screen, row, 0, withText ? row.length : 0);
  return { tiles: cells, runs: gathered.slice(0, words), cellWidth: tiles.cellWidth, blinks, text, links };
}

export function pictureOf(screen: Screen, rows: readonly PictureRow[]): Picture {
  const paper = screen.paperRgb(DEFAULT_COLOUR);
  return { rows, paper, border: screen.borderColours ?? [paper, screen.paperRgb(DEFAULT_COLOUR, true)] };
}

/** About how much memory a row takes. */
export const rowBytes = ({ tiles, runs, text, links }: PictureRow): number =>
  links.reduce(
    (sum, { address }) => sum + 64 + 2 * address.length,
    512 + tiles.byteLength + runs.byteLength + 2 * text.length,
  );

/** Rows are held as cells until the stream ends, since a file starts with its size. */
export const MOST_HELD_BYTES = 96 << 20;

export const inMillions = (count: number): string => `${(count / 1e6).toLocaleString("en")} million`;

/** The cure for a picture with too many pixels: a smaller scale, if it has one above 1, or else `otherwise`. */
export const smallerScale = ({ scale }: Layout, otherwise: string): string =>
  scale > 1 ? `give a smaller --scale, or ${otherwise}` : otherwise;
