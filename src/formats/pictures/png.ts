import type { Rgb } from "../../ir/pen.js";
import { viewOf } from "../../util/ascii.js";
import { bigEndian } from "../../util/bytes.js";
import { Output } from "../../util/output.js";
import type { Strips } from "../format.js";
import type { Band } from "./bands.js";
import type { Tiles } from "./glyphs/tiles.js";
import { fullSize, INK, type Layout, PAPER, type Picture, RUN_WORDS } from "./picture.js";
import { type Line, Raster, RGB_CHANNELS } from "./raster.js";
import { type Compress, crc32, openCompressor } from "./zlib.js";

const SIGNATURE = "\x89PNG\r\n\x1a\n";
const [TRUE_COLOUR, INDEXED, WITH_ALPHA] = [2, 3, 6];
const MOST_INDEXED = 256;
const NO_FILTER = 0;
/** A line that is filtered by the one above it is all zeros if the two are the same. */
const FILTER_UP = 2;

function writeChunk(out: Output, type: string, data: ArrayLike<number>): void {
  out.append(bigEndian(4, data.length));
  const start = out.length;
  out.raw(type);
  out.append(data);
  out.append(bigEndian(4, crc32(out.bytes.subarray(start, out.length))));
}

/** The index of each colour, unless there are too many for a palette. */
function paletteOf({ rows, paper, border }: Picture, { margin }: Layout): Map<Rgb, number> | undefined {
  const colours = new Set(margin > 0 ? [paper, border[0]] : [paper]);
  for (const { runs } of rows) {
    for (let run = 0; run < runs.length; run += RUN_WORDS) colours.add(runs[run + INK]).add(runs[run + PAPER]);
    if (colours.size > MOST_INDEXED) return undefined;
  }
  return new Map([...colours].map((rgb, index) => [rgb, index]));
}

/** About 400 rows of art. Node compresses each batch by itself, so a smaller one would make a larger file. */
const BATCH_BYTES = 2 << 20;
/** The last picture's batch is used again, so that a folder of them does not pile up garbage. */
let spareBatch: Uint8Array | undefined;

/** Gathers lines of pixels, each after the byte of its filter, and compresses them into a file's data chunks. */
class LineEncoder {
  private readonly compress: Compress;
  private batch = spareBatch ?? new Uint8Array(BATCH_BYTES);
  private used = 0;

  /** `scale` is how many times each line is repeated. */
  constructor(
    out: Output,
    private readonly scale: number,
  ) {
    this.compress = openCompressor((data) => writeChunk(out, "IDAT", data));
    spareBatch = undefined;
  }

  /** A line has one plane of indexes, or planes of red, green and blue. */
  add(lines: readonly Line[]): void {
    for (const planes of lines) {
      const length = planes.length * planes[0].length;
      const start = this.startLine(NO_FILTER, length);
      if (planes.length === 1) this.batch.set(planes[0], start);
      else interleave(planes, this.batch, start);
      for (let copy = 1; copy < this.scale; copy++) {
        const at = this.startLine(FILTER_UP, length);
        this.batch.fill(0, at, at + length);
      }
    }
  }

  end(): void {
    this.compress(this.batch.subarray(0, this.used), true);
    spareBatch = this.batch;
  }

  /** Returns where the line's pixels go in the batch. */
  private startLine(filter: number, length: number): number {
    if (this.used + 1 + length > this.batch.length) {
      this.compress(this.batch.subarray(0, this.used), false);
      this.used = 0;
      if (length >= this.batch.length) this.batch = new Uint8Array(1 + length);
    }
    this.batch[this.used] = filter;
    this.used += 1 + length;
    return this.used - length;
  }
}

function interleave([red, green, blue]: Line, into: Uint8Array, start: number): void {
  for (let x = 0, at = start; x < red.length; x++) {
    into[at++] = red[x];
    into[at++] = green[x];
    into[at++] = blue[x];
  }
}

/** Writes the start of the file, and returns what paints its pixels in the form that it has declared. */
function startPng(out: Output, picture: Picture, layout: Layout, tiles: Tiles): Raster {
  const palette = paletteOf(picture, layout);
  const bits = palette && palette.size <= 16 ? 4 : 8;
  out.raw(SIGNATURE);
  writeChunk(out, "IHDR", [...bigEndian(4, ...fullSize(layout)), bits, palette ? INDEXED : TRUE_COLOUR, 0, 0, 0]);
  if (palette) writeChunk(out, "PLTE", bigEndian(3, ...palette.keys()));
  const channels = palette ? [(rgb: Rgb) => palette.get(rgb) ?? 0] : RGB_CHANNELS;
  return new Raster(picture, layout, tiles, channels, { bits, scale: layout.scale });
}

/** Pauses only after it has written something, since each pause passes up through the whole job, which takes time. */
export function* writePng(out: Output, picture: Picture, layout: Layout, tiles: Tiles): Strips {
  const encoder = new LineEncoder(out, layout.scale);
  const raster = startPng(out, picture, layout, tiles);
  for (let strip = 0; strip < raster.stripCount; strip++) {
    const before = out.length;
    encoder.add(raster.paint(strip));
    if (out.length > before) yield;
  }
  encoder.end();
  writeChunk(out, "IEND", []);
}

/** A whole PNG file of that size. The pixels that the band does not cover are transparent. */
export function pngOfBand(band: Band, width = band.width, height = band.height): Uint8Array {
  const out = new Output();
  const lineLength = 1 + 4 * width;
  const lines = new Uint8Array(lineLength * height);
  const view = viewOf(lines);
  for (let y = 0, at = 0; y < band.height; y++)
    for (let x = 0; x < band.width; x++) view.setInt32(y * lineLength + 1 + 4 * x, (band.pixels[at++] << 8) | 0xff);
  out.raw(SIGNATURE);
  writeChunk(out, "IHDR", [...bigEndian(4, width, height), 8, WITH_ALPHA, 0, 0, 0]);
  openCompressor((data) => writeChunk(out, "IDAT", data))(lines, true);
  writeChunk(out, "IEND", []);
  return out.take();
}
