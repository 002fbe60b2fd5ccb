import { Deflate } from "pako";
import type { Rgb } from "../../ir/pen.js";
import { viewOf } from "../../util/ascii.js";
import { bigEndian } from "../../util/bytes.js";
import { once } from "../../util/once.js";
import { Output } from "../../util/output.js";
import type { Strips } from "../format.js";
import type { Band } from "./bands.js";
import type { Tiles } from "./glyphs/tiles.js";
import { fullSize, INK, type Layout, PAPER, type Picture, RUN_WORDS } from "./picture.js";
import { pixelLines, RGB_CHANNELS, type Strip } from "./raster.js";

const table = once(() =>
  Int32Array.from({ length: 256 }, (_, byte) => {
    let value = byte;
    for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
    return value;
  }),
);

/** The checksum of zlib and PNG. */
export function crc32(bytes: Uint8Array): number {
  const steps = table();
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = steps[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** The usual 6 takes twice as long, for files that are a fifth smaller. */
const LEVEL = 3;
const PIECE_BYTES = 1 << 16;
/** About 400 rows of art. */
const MOST_AT_ONCE = 2 << 20;

/** Makes a zlib stream, and hands it on in pieces. */
interface Compressor {
  /** How much it wants at a time. The last push may be shorter, and no other is. */
  readonly batchBytes: number;
  push(bytes: Uint8Array, isLast: boolean): void;
}

/** Node's own zlib is four times as fast as pako, but without waiting it only works on all of the input at once. */
function openCompressor(length: number, onPiece: (piece: Uint8Array) => void): Compressor {
  const zlib = length <= MOST_AT_ONCE ? globalThis.process?.getBuiltinModule?.("node:zlib") : undefined;
  if (zlib) {
    const push = (bytes: Uint8Array): void => {
      const packed = zlib.deflateSync(bytes, { level: LEVEL });
      for (let at = 0; at < packed.length; at += PIECE_BYTES) onPiece(packed.subarray(at, at + PIECE_BYTES));
    };
    return { batchBytes: length + 1, push };
  }
  const deflate = new Deflate({ level: LEVEL, chunkSize: PIECE_BYTES });
  deflate.onData = onPiece;
  return { batchBytes: PIECE_BYTES, push: (bytes, isLast) => void deflate.push(bytes, isLast) };
}

const SIGNATURE = "\x89PNG\r\n\x1a\n";
const [TRUE_COLOUR, INDEXED, WITH_ALPHA] = [2, 3, 6];
const MOST_INDEXED = 256;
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

/** What the last picture left, so that a folder of them does not pile up garbage. */
let spareBatch: Uint8Array | undefined;

/** Scales and packs lines of pixels, and compresses them into a file's data chunks. */
class LineEncoder {
  private readonly compressor: Compressor;
  private readonly lineLength: number;
  private readonly batch: Uint8Array;
  private used = 0;

  /** `width` and `height` are before scaling, and `bits` are those of a pixel: 4, 8 or 24. */
  constructor(
    out: Output,
    private readonly width: number,
    height: number,
    private readonly scale: number,
    private readonly bits: number,
  ) {
    this.lineLength = 1 + Math.ceil((width * scale * bits) / 8);
    this.compressor = openCompressor(this.lineLength * height * scale, (data) => writeChunk(out, "IDAT", data));
    const length = this.compressor.batchBytes + this.lineLength;
    this.batch = spareBatch && spareBatch.length >= length ? spareBatch.fill(0, 0, length) : new Uint8Array(length);
    spareBatch = undefined;
  }

  /** Takes the line that starts at `start` in each plane: of indexes, or of red, green and blue. */
  add(planes: readonly Strip[], start: number): void {
    const { batch, width, scale } = this;
    const { bytes } = planes[0];
    let at = this.used + 1;
    if (this.bits === 4 && scale === 1) {
      for (let x = start; x < start + width; x += 2) batch[at++] = (bytes[x] << 4) | bytes[x + 1];
    } else if (this.bits === 4) {
      for (let x = 0; x < width * scale; x++)
        batch[at + (x >> 1)] |= bytes[start + Math.floor(x / scale)] << (x & 1 ? 0 : 4);
    } else {
      for (let x = start; x < start + width; x++)
        for (let copy = 0; copy < scale; copy++) for (const plane of planes) batch[at++] = plane.bytes[x];
    }
    this.endLine();
    for (let copy = 1; copy < scale; copy++) {
      batch[this.used] = FILTER_UP;
      this.endLine();
    }
  }

  end(): void {
    this.compressor.push(this.batch.subarray(0, this.used), true);
    spareBatch = this.batch;
  }

  private endLine(): void {
    this.used += this.lineLength;
    if (this.used < this.compressor.batchBytes) return;
    this.compressor.push(this.batch.subarray(0, this.used), false);
    this.batch.fill(0, 0, this.used);
    this.used = 0;
  }
}

/** A strip is one row of cells. Only a small picture has more of its pixels held than those. */
export function* writePng(out: Output, picture: Picture, layout: Layout, tiles: Tiles): Strips {
  const palette = paletteOf(picture, layout);
  const depth = palette && palette.size <= 16 ? 4 : 8;
  out.raw(SIGNATURE);
  writeChunk(out, "IHDR", [...bigEndian(4, ...fullSize(layout)), depth, palette ? INDEXED : TRUE_COLOUR, 0, 0, 0]);
  if (palette) writeChunk(out, "PLTE", bigEndian(3, ...palette.keys()));

  const { width, height, margin, scale } = layout;
  const channels = palette ? [(rgb: Rgb) => palette.get(rgb) ?? 0] : RGB_CHANNELS;
  const lines = new LineEncoder(out, width + 2 * margin, height + 2 * margin, scale, depth * channels.length);
  for (const { planes, start } of pixelLines(picture, layout, tiles, channels)) {
    if (start === 0) yield;
    lines.add(planes, start);
  }
  lines.end();
  writeChunk(out, "IEND", []);
}

/** A whole file. Where `width` and `height` are more than the band's, it is clear. */
export function pngOfBand(band: Band, width = band.width, height = band.height): Uint8Array {
  const out = new Output();
  const lineLength = 1 + 4 * width;
  const lines = new Uint8Array(lineLength * height);
  const view = viewOf(lines);
  for (let y = 0, at = 0; y < band.height; y++)
    for (let x = 0; x < band.width; x++) view.setInt32(y * lineLength + 1 + 4 * x, (band.pixels[at++] << 8) | 0xff);
  out.raw(SIGNATURE);
  writeChunk(out, "IHDR", [...bigEndian(4, width, height), 8, WITH_ALPHA, 0, 0, 0]);
  // A length of 0 gets the faster compressor, which needs all of its input at once, as it is here.
  openCompressor(0, (data) => writeChunk(out, "IDAT", data)).push(lines, true);
  writeChunk(out, "IEND", []);
  return out.take();
}
