import type { Rgb } from "../../ir/pen.js";
import { viewOf } from "../../util/ascii.js";
import type { Tiles } from "./glyphs/tiles.js";
import { INK, type Layout, PAPER, type Picture, type PictureRow, RUN_WORDS, rowWidth } from "./picture.js";

const WORD = 4;
const EVERY_BYTE = 0x01010101;

/** The pixels of one row of cells, a byte each. */
export class Strip {
  readonly bytes: Uint8Array;
  /** From one line of pixels to the next. A cell is painted in whole words, which may pass its right edge. */
  readonly stride: number;
  private readonly view: DataView;
  /** For each tile, its lines in words, with FF for ink. */
  private readonly masks: Int32Array[] = [];

  constructor(
    private readonly tiles: Tiles,
    width: number,
  ) {
    this.stride = width + WORD;
    this.bytes = new Uint8Array(this.stride * tiles.cellHeight);
    this.view = viewOf(this.bytes);
  }

  /** Paints a row with its left edge at `left`. `half` is 0 or `OTHER`, and `byteOf` gives a colour's byte. */
  paint(
    row: PictureRow,
    left: number,
    half: number,
    byteOf: (rgb: Rgb) => number,
    from = 0,
    to = row.tiles.length,
  ): void {
    const { runs, tiles, cellWidth } = row;
    const { view, stride } = this;
    const [words, height] = [Math.ceil(cellWidth / WORD), this.tiles.cellHeight];
    for (let run = 0, col = from; col < to; run += RUN_WORDS) {
      if (runs[run] <= col) continue;
      const paper = Math.imul(byteOf(runs[run + PAPER + half]), EVERY_BYTE);
      const change = paper ^ Math.imul(byteOf(runs[run + INK + half]), EVERY_BYTE);
      for (const end = Math.min(to, runs[run]); col < end; col++) {
        const mask = this.masks[tiles[col]] ?? this.makeMask(tiles[col], words);
        for (let y = 0, at = 0, start = left + col * cellWidth; y < height; y++, start += stride)
          for (let word = 0; word < words; word++)
            view.setInt32(start + word * WORD, paper ^ (change & mask[at++]), true);
      }
    }
  }

  /** Gives the columns of pixels from `left` to just before `right` that byte. */
  fill(byte: number, left: number, right: number): void {
    for (let start = 0; start < this.bytes.length && left < right; start += this.stride)
      this.bytes.fill(byte, start + left, start + right);
  }

  private makeMask(tile: number, words: number): Int32Array {
    const { width, height, pixels } = this.tiles.bitmap(tile);
    // The blank tile serves cells of any width.
    const mask = new Int32Array(width === 0 ? Math.ceil(this.bytes.length / WORD) : words * height);
    for (let at = pixels.indexOf(1); at >= 0; at = pixels.indexOf(1, at + 1)) {
      const x = at % width;
      mask[Math.floor(at / width) * words + (x >> 2)] |= 0xff << (8 * (x & 3));
    }
    this.masks[tile] = mask;
    return mask;
  }
}

/** Gives the byte that a colour has in one plane. */
export type Channel = (rgb: Rgb) => number;

export const RGB_CHANNELS: readonly Channel[] = [16, 8, 0].map((shift) => (rgb: Rgb) => (rgb >> shift) & 0xff);

/** A picture's lines from the top, with its border and before it is scaled. Each starts at `start` in every plane. */
export function* pixelLines(
  picture: Picture,
  { width, margin }: Layout,
  tiles: Tiles,
  channels: readonly Channel[],
): Iterable<{ readonly planes: readonly Strip[]; readonly start: number }> {
  const right = margin + width;
  const planes = channels.map(() => new Strip(tiles, right + margin));
  const lines = Array.from({ length: tiles.cellHeight }, (_, y) => ({ planes, start: y * planes[0].stride }));
  const border = (): typeof lines => {
    for (const [at, plane] of planes.entries()) plane.fill(channels[at](picture.border[0]), 0, right + margin);
    return Array(margin).fill(lines[0]);
  };
  yield* border();
  for (const row of picture.rows) {
    for (const [at, plane] of planes.entries()) {
      plane.paint(row, margin, 0, channels[at]);
      plane.fill(channels[at](picture.paper), margin + rowWidth(row), right);
      plane.fill(channels[at](picture.border[0]), right, right + margin);
    }
    yield* lines;
  }
  yield* border();
}
