import { DEFAULT_COLOUR } from "../../ir/pen.js";
import type { Size } from "../../ir/sink.js";
import { VACANT } from "../../screen/glyphs.js";
import type { Area, ScreenListener } from "../../screen/listener.js";
import { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";
import { TermconvError } from "../../util/errors.js";
import type { HiddenText } from "../../views/hidden-text.js";
import { TEXT_ONLY, usedRows } from "../../views/line-writer.js";
import { markedEnd } from "../../views/seen.js";
import { WrittenRows } from "../../views/written-rows.js";
import type { PictureOptions } from "../format.js";
import { BLANK, type Tiles } from "./glyphs/tiles.js";
import {
  fullSize,
  inMillions,
  type Layout,
  layoutOf,
  MOST_HELD_BYTES,
  type Picture,
  type PictureRow,
  pictureOf,
  readRow,
  rowBytes,
  rowWidth,
  smallerScale,
} from "./picture.js";

const MOST_ROWS = 50_000;
const MOST_PIXELS = 500_000_000;

interface TallOptions extends PictureOptions {
  readonly withText?: boolean;
  readonly hidden: HiddenText;
  /** Rows after these are left out, and not refused. */
  readonly cutAt?: number;
}

function hasText(row: Row): boolean {
  for (let col = 0; col < row.length; col++) if (row.glyph(col) !== VACANT) return true;
  return false;
}

/**
 * Gathers the rows that leave a screen, and then those of the last screen. A log has the same rows as its transcript. Art
 * is one picture, so of the rows that leave it keeps only those that scroll off the top.
 */
export class TallPicture implements ScreenListener {
  isRefused = false;
  /** For art that ends up blank: how many cells the first screen had that was cleared or switched away from. */
  unseenCells = 0;
  private readonly rows: PictureRow[] = [];
  /** Blank rows wait here until something follows them. Equal ones are one entry, so a flood of them costs nothing. */
  private readonly blanks: { readonly row: PictureRow; count: number }[] = [];
  private blankCount = 0;
  private width = 0;
  private bytes = 0;
  private readonly written: WrittenRows;
  private readonly part = new Row();

  constructor(
    private readonly screen: Screen,
    private readonly tiles: Tiles,
    private readonly options: TallOptions,
  ) {
    this.written = new WrittenRows(screen);
  }

  feeding(area: Area, count: number): void {
    const { screen } = this;
    const isWhole = screen.isFullWidth(area);
    if (screen.setup.art && (area.top > 0 || screen.alternate || !isWhole)) return;
    if (area.top === screen.setup.topMargin) this.addStayingRows(area.top);
    for (let index = area.top; index < area.top + count; index++) {
      const row = screen.rowAt(index);
      if (!this.written.has(index)) this.add(isWhole ? row : this.cellsIn(area, row));
    }
  }

  clearing(): void {
    const { screen } = this;
    if (!screen.setup.art) this.addScreen();
    else if (this.unseenCells === 0 && this.rows.length === 0)
      for (let index = 0; index < screen.rows; index++) this.unseenCells += markedEnd(screen, screen.rowAt(index));
  }

  switching(): void {
    this.clearing();
  }

  resizing({ cols, rows }: Size): void {
    const { screen } = this;
    if (screen.setup.art) return;
    if (cols < screen.cols || rows < usedRows(screen, TEXT_ONLY)) this.addScreen();
    this.written.startCarrying(0, Math.min(rows, screen.rows), 0);
  }

  resized(): void {
    this.written.finishCarrying();
  }

  /** Adds the last screen. Unless `whole` is set, its blank rows at the bottom are left out. */
  finish(whole: boolean): { picture: Picture; layout: Layout } {
    const { screen, rows } = this;
    for (let index = 0; index < screen.rows; index++)
      if (whole || !this.written.has(index)) this.add(screen.rowAt(index), whole);
    if (rows.length === 0) this.keep(readRow(screen, new Row(), this.tiles));
    else this.unseenCells = 0;
    return { picture: pictureOf(screen, rows), layout: this.layout() };
  }

  /** A screen with no text is only a backdrop, which a program often clears again. */
  private addScreen(): void {
    const { screen } = this;
    this.addStayingRows(usedRows(screen, TEXT_ONLY) > 0 ? usedRows(screen, { styled: true }) : 0);
  }

  private addStayingRows(count: number): void {
    const { screen, written } = this;
    for (let index = 0; index < count; index++) {
      if (!written.has(index)) this.add(screen.rowAt(index));
      written.add(index);
    }
  }

  private cellsIn({ left, right }: Area, row: Row): Row {
    this.part.reset(DEFAULT_COLOUR);
    this.part.copy(left, row, left, right - left, this.screen.cols);
    return this.part;
  }

  private layout(): Layout {
    return layoutOf(this.width, this.rows.length, this.tiles, this.options);
  }

  private add(source: Row, evenIfBlank = false): void {
    const { screen, blanks } = this;
    if (this.rows.length >= (this.options.cutAt ?? Number.POSITIVE_INFINITY) || this.isRefused) return;
    const cells = this.options.hidden.shown(source);
    const read = (): PictureRow => readRow(screen, cells, this.tiles, this.options.withText);
    // In art, spaces that were printed belong to the picture, as they do in a viewer.
    const isUsed = evenIfBlank || markedEnd(screen, cells) > 0 || (screen.setup.art && hasText(cells));
    const row = isUsed || cells.length > 0 || this.blankCount <= MOST_ROWS ? read() : undefined;
    if (row && (isUsed || row.tiles.some((tile) => tile !== BLANK))) {
      for (const blank of blanks.splice(0)) for (let done = 0; done < blank.count; done++) this.keep(blank.row);
      this.blankCount = 0;
      this.keep(row);
    } else if (row && this.blankCount++ <= MOST_ROWS) {
      const last = blanks.at(-1);
      if (last && rowWidth(last.row) === rowWidth(row) && String(last.row.runs) === String(row.runs)) last.count++;
      else blanks.push({ row, count: 1 });
    }
  }

  private keep(row: PictureRow): void {
    if (this.rows.length === this.options.cutAt) return;
    if (row !== this.rows.at(-1)) this.bytes += rowBytes(row);
    this.rows.push(row);
    this.width = Math.max(this.width, rowWidth(row));
    const layout = this.layout();
    const [width, height] = fullSize(layout);
    const cure = "use -t html for all of it, or `termconv screen` for the last screen";
    if (this.rows.length > MOST_ROWS) this.refuse(`${MOST_ROWS.toLocaleString("en")} rows: ${cure}`);
    if (width * height > MOST_PIXELS) this.refuse(`${inMillions(MOST_PIXELS)} pixels: ${smallerScale(layout, cure)}`);
    if (this.bytes > MOST_HELD_BYTES) this.refuse(`${MOST_HELD_BYTES >> 20} MiB of cells: ${cure}`);
  }

  private refuse(limitAndCure: string): never {
    this.isRefused = true;
    throw new TermconvError(`the picture would have over ${limitAndCure}`);
  }
}
