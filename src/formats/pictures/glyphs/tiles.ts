import { clamp } from "../../../dialects/kit/carriage.js";
import { type Display, TERMINAL_DISPLAY } from "../../../ir/display.js";
import { ALL_ATTRS, Attr, PART_ATTRS } from "../../../ir/pen.js";
import { WIDE_TAIL } from "../../../ir/sink.js";
import type { Losses } from "../../../paint/losses.js";
import { VACANT } from "../../../screen/glyphs.js";
import type { Row } from "../../../screen/row.js";
import type { Screen } from "../../../screen/screen.js";
import { codePointName } from "../../../util/errors.js";
import type { PictureOptions } from "../../format.js";
import { type Bitmap, cropped, drawBitmap, enlargedPart, isEmpty, SHAPING_ATTRS } from "./bitmap.js";
import { CellFont } from "./cell-font.js";
import { TYPEFACES } from "./typefaces.js";

/** The tile with no ink. It has no size, and so suits any cell. */
export const BLANK = 0;
/** A row holds a tile's number in 16 bits. */
const MOST_TILES = 0xffff;
/** A code point is below this, and so is the number of a cluster. */
const GLYPH_LIMIT = 1 << 21;
const MOST_STRETCH = 4;
const BLINK_MS = 500;

/** Numbers the bitmaps that a screen's cells are drawn with. Each fills one cell, so a wide glyph has two. */
export class Tiles {
  /** A caller sets this once it has used the height of a cell, which then stops following the screen's number of rows. */
  isHeightFixed = false;
  private readonly display: Display;
  private readonly bitmaps: Bitmap[] = [drawBitmap(0, 0, () => false)];
  /** Each tile's number, keyed by its pixels, so that equal tiles share a number. */
  private readonly numbers = new Map<string, number>();
  /** Each tile's number, keyed by a cell's glyph and style. It is complemented (`~`) if no font has the glyph. */
  private known = new Map<number, number>();
  private readonly solid = new Set<number>();
  private readonly counted = new Set<number>();
  private font: CellFont;
  private cols = 0;
  private rows = 0;
  private stretch = 1;

  constructor(
    private readonly screen: Screen,
    private readonly options: PictureOptions,
    private readonly losses: Losses,
    /** How missing glyphs are counted. An animation reads the same cells many times, so it counts each glyph once. */
    private readonly counts: "each cell" | "each glyph" = "each cell",
  ) {
    // The first version of the IR says that a glyph was redefined, but not how.
    losses.drawsShapes = !screen.setup.version1;
    this.display = screen.setup.display ?? TERMINAL_DISPLAY;
    this.font = new CellFont(this.display, options, screen.ownCharset.glyphs);
    if (options.font) screen.listen({ charsetChanged: () => this.followCharset() });
  }

  /** The width of a cell in pixels, which on some machines depends on the screen's current number of columns. */
  get cellWidth(): number {
    this.followSize();
    return this.font.width * this.stretch;
  }

  get cellHeight(): number {
    this.followSize();
    return this.font.height;
  }

  get borderWidth(): number {
    return 2 * this.cellHeight;
  }

  get blinkMs(): number {
    return this.display.blinkMs ?? BLINK_MS;
  }

  bitmap(tile: number): Bitmap {
    return this.bitmaps[tile];
  }

  /** Whether every pixel of the tile is ink. */
  isSolid(tile: number): boolean {
    return this.solid.has(tile);
  }

  /** The tile of a cell with those attributes. A glyph that no font has is a box, and is counted. */
  at(row: Row, col: number, attrs: number): number {
    const tile = this.lookUp(row, col, attrs);
    if (tile >= 0) return tile;
    if (row.glyph(col) !== WIDE_TAIL) this.countMissing(row.glyph(col));
    return ~tile;
  }

  /** As `at`, but returns `undefined` for a glyph that no font has, and counts no loss. */
  find(row: Row, col: number, attrs: number): number | undefined {
    const tile = this.lookUp(row, col, attrs);
    return tile < 0 ? undefined : tile;
  }

  /** A glyph's whole bitmap, for text that is in no row. It is `undefined` if no font has the glyph. */
  draw(text: string, cells: number, attrs: number, shape: readonly number[] | undefined): Bitmap | undefined {
    this.followSize();
    const { bitmap, isMissing } = this.font.draw(text, cells, attrs & SHAPING_ATTRS, this.stretch, shape);
    return isMissing ? undefined : attrs & PART_ATTRS ? enlargedPart(bitmap, attrs) : bitmap;
  }

  private lookUp(row: Row, col: number, attrs: number): number {
    this.followSize();
    const isTail = row.glyph(col) === WIDE_TAIL;
    const glyph = row.glyph(isTail ? col - 1 : col);
    const own = row.hasOwnGlyphs ? row.own(col) : 0;
    const style = attrs & SHAPING_ATTRS;
    // The second half of a wide glyph is marked with the inverse bit, which is free since it changes no bitmap.
    const key = (own * GLYPH_LIMIT + glyph) * (ALL_ATTRS + 1) + (isTail ? style | Attr.inverse : style);
    return this.known.get(key) ?? this.learn(key, row, isTail ? col - 1 : col, style, isTail);
  }

  private countMissing(glyph: number): void {
    if (this.counted.has(glyph)) return;
    if (this.counts === "each glyph") this.counted.add(glyph);
    const name = codePointName(this.screen.clusters.text(glyph).codePointAt(0) ?? 0);
    this.losses.add("glyph", `${name} by a box; --font can give it a bitmap`);
  }

  private learn(key: number, row: Row, col: number, attrs: number, isTail: boolean): number {
    const { screen, font, cellWidth, stretch } = this;
    const cells = row.glyph(col + 1) === WIDE_TAIL ? 2 : 1;
    const text = row.glyph(col) === VACANT ? "" : screen.clusters.text(row.glyph(col));
    const { bitmap, isMissing } = font.draw(text, cells, attrs, stretch, screen.ownGlyph(row, col)?.shape);
    const cell = cells === 1 ? bitmap : cropped(bitmap, isTail ? cellWidth : 0, 0, cellWidth, font.height);
    const tile = this.numberOf(attrs & PART_ATTRS ? enlargedPart(cell, attrs) : cell);
    const value = isMissing || tile === undefined ? ~(tile ?? BLANK) : tile;
    if (this.known.size > MOST_TILES) this.known = new Map();
    this.known.set(key, value);
    return value;
  }

  private numberOf(bitmap: Bitmap): number | undefined {
    if (isEmpty(bitmap)) return BLANK;
    const key = String.fromCharCode(bitmap.width, ...packed(bitmap));
    if (!this.numbers.has(key) && this.bitmaps.length < MOST_TILES) {
      if (!bitmap.pixels.includes(0)) this.solid.add(this.bitmaps.length);
      this.numbers.set(key, this.bitmaps.push(bitmap) - 1);
    }
    return this.numbers.get(key);
  }

  private followSize(): void {
    if (this.rows !== this.screen.rows) this.followHeight();
    if (this.cols !== this.screen.cols) this.followWidth();
  }

  /** All rows of a picture have one height, which is that of the screen on which its first glyph stands. */
  private followHeight(): void {
    const { display, screen } = this;
    this.rows = screen.rows;
    if (!display.fullRows || this.bitmaps.length > 1 || this.isHeightFixed) return;
    const lines = TYPEFACES[display.typeface].height;
    const glyphHeight = Math.round(lines * clamp(display.fullRows / screen.rows, 1, MOST_STRETCH));
    const taller = { ...display, glyphHeight, cellHeight: Math.round((display.cellHeight * glyphHeight) / lines) };
    this.font = new CellFont(taller, this.options, screen.ownCharset.glyphs);
  }

  private followWidth(): void {
    this.cols = this.screen.cols;
    const stretch = clamp(Math.round((this.display.fullCols ?? 0) / this.cols), 1, MOST_STRETCH);
    if (stretch !== this.stretch) this.known = new Map();
    this.stretch = stretch;
  }

  /** After a change of character set, a font in the machine's own order has other glyphs for the same code points. */
  private followCharset(): void {
    this.font = this.font.inCharset(this.screen.ownCharset.glyphs);
    this.known = new Map();
  }
}

function packed({ pixels }: Bitmap): Uint16Array {
  const words = new Uint16Array(Math.ceil(pixels.length / 16));
  for (let at = 0; at < pixels.length; at++) words[at >> 4] |= pixels[at] << (at & 15);
  return words;
}
