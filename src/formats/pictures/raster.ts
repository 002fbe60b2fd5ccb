import type { Rgb } from "../../ir/pen.js";
import { viewOf } from "../../util/ascii.js";
import type { Tiles } from "./glyphs/tiles.js";
import { INK, type Layout, PAPER, type Picture, type PictureRow, RUN_WORDS, rowWidth } from "./picture.js";

const WORD = 4;
const HIGH_HALF = 0xf0;

/** How a line of pixels is stored. Painting it in the form that a file needs saves a pass over every pixel. */
export interface Packing {
  /** The bits of a pixel. With 4, the left pixel of two is in the high half of their byte. */
  readonly bits: 4 | 8;
  /** How many times each pixel is repeated across. */
  readonly scale: number;
}

/** Gives the value that a colour's pixels have in one plane. */
type Channel = (rgb: Rgb) => number;

/** The pixels of one row of cells, in one plane. Its methods count pixels before they are scaled. */
export class Strip {
  readonly lines: readonly Uint8Array[];
  private readonly view: DataView;
  /** From one line to the next. A cell is painted in whole words, which may pass its right edge. */
  private readonly stride: number;
  /** The bits that a pixel takes once it is scaled. */
  private readonly pixelBits: number;
  /** A value times this fills a word. */
  private readonly spread: number;

  constructor(
    private readonly tiles: Tiles,
    width: number,
    private readonly packing: Packing,
    /** A tile has one for a cell that starts with a byte, and one for the middle of a byte. Planes may share them. */
    private readonly masks: Int32Array[] = [],
  ) {
    this.pixelBits = packing.bits * packing.scale;
    this.spread = packing.bits === 4 ? 0x11111111 : 0x01010101;
    const length = Math.ceil((width * this.pixelBits) / 8);
    this.stride = length + WORD;
    const bytes = new Uint8Array(this.stride * tiles.cellHeight);
    this.view = viewOf(bytes);
    this.lines = Array.from({ length: tiles.cellHeight }, (_, y) =>
      bytes.subarray(y * this.stride).subarray(0, length),
    );
  }

  /** Paints a row with its left edge at `left`, and may spoil what lies to its right. `half` is 0 or `OTHER`. */
  paint(row: PictureRow, left: number, half: number, channel: Channel, from = 0, to = row.tiles.length): void {
    const { runs, tiles, cellWidth } = row;
    const { view, stride, pixelBits, spread, masks } = this;
    const height = this.lines.length;
    for (let run = 0, col = from; col < to; run += RUN_WORDS) {
      if (runs[run] <= col) continue;
      const paper = Math.imul(channel(runs[run + PAPER + half]), spread);
      const change = paper ^ Math.imul(channel(runs[run + INK + half]), spread);
      for (const end = Math.min(to, runs[run]); col < end; col++) {
        const firstBit = (left + col * cellWidth) * pixelBits;
        const shift = firstBit & 7;
        const words = (shift + cellWidth * pixelBits + 31) >> 5;
        const key = 2 * tiles[col] + (shift >> 2);
        const mask = masks[key] ?? this.makeMask(key, tiles[col], shift, words);
        for (let word = 0, at = 0; word < words; word++) {
          const kept = word === 0 && shift > 0 ? HIGH_HALF : 0;
          for (let y = 0, place = (firstBit >> 3) + word * WORD; y < height; y++, place += stride) {
            let pixels = paper ^ (change & mask[at++]);
            if (kept !== 0) pixels = (pixels & ~kept) | (view.getUint8(place) & kept);
            view.setInt32(place, pixels, true);
          }
        }
      }
    }
  }

  /** Gives that value to all the pixels from `left` to the right edge. */
  fillFrom(left: number, value: number): void {
    const [firstBit, byte] = [left * this.pixelBits, Math.imul(value, this.spread)];
    const first = firstBit >> 3;
    for (const line of this.lines) {
      if (firstBit & 7) line[first] = (line[first] & HIGH_HALF) | value;
      line.fill(byte, Math.ceil(firstBit / 8));
    }
  }

  /** A tile's words, column after column, in which the bits of the ink's pixels are set. */
  private makeMask(key: number, tile: number, shift: number, words: number): Int32Array {
    const { width, height, pixels } = this.tiles.bitmap(tile);
    const { bits, scale } = this.packing;
    // The blank tile serves cells of any width.
    const mask = new Int32Array(width === 0 ? Math.ceil(this.view.byteLength / WORD) : words * height);
    for (let at = 0; at < pixels.length; at++) {
      for (let copy = 0; copy < scale * pixels[at]; copy++) {
        const bit = shift + ((at % width) * scale + copy) * bits;
        const inByte = bits === 8 ? 0xff : HIGH_HALF >> (bit & 7);
        mask[(bit >> 5) * height + Math.floor(at / width)] |= inByte << (bit & 24);
      }
    }
    this.masks[key] = mask;
    return mask;
  }
}

export const RGB_CHANNELS: readonly Channel[] = [16, 8, 0].map((shift) => (rgb: Rgb) => (rgb >> shift) & 0xff);

/** One line of pixels, in each plane. */
export type Line = readonly Uint8Array[];

/** Paints a picture a strip at a time: the top of its border, each row of cells, and the bottom of its border. */
export class Raster {
  readonly stripCount: number;
  private readonly planes: readonly Strip[];
  private readonly lines: readonly Line[];

  constructor(
    private readonly picture: Picture,
    private readonly layout: Layout,
    tiles: Tiles,
    private readonly channels: readonly Channel[],
    packing: Packing,
  ) {
    this.stripCount = picture.rows.length + 2;
    const masks: Int32Array[] = [];
    this.planes = channels.map(() => new Strip(tiles, layout.width + 2 * layout.margin, packing, masks));
    this.lines = this.planes[0].lines.map((_, y) => this.planes.map((plane) => plane.lines[y]));
  }

  /** The lines of that strip, which the next call paints over. */
  paint(index: number): readonly Line[] {
    const { rows, paper, border } = this.picture;
    const { width, margin } = this.layout;
    const row = index > 0 && index <= rows.length ? rows[index - 1] : undefined;
    for (let at = 0; at < this.planes.length; at++) {
      const plane = this.planes[at];
      const channel = this.channels[at];
      if (row) plane.paint(row, margin, 0, channel);
      if (row && rowWidth(row) < width) plane.fillFrom(margin + rowWidth(row), channel(paper));
      if (margin > 0) plane.fillFrom(row ? margin + width : 0, channel(border[0]));
    }
    return row ? this.lines : Array(margin).fill(this.lines[0]);
  }
}
