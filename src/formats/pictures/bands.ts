// A picture as plain pixels, at the size that it is to be shown in, a band at a time.
import type { Rgb } from "../../ir/pen.js";
import type { Tiles } from "./glyphs/tiles.js";
import type { Layout, Picture } from "./picture.js";
import { Raster, RGB_CHANNELS } from "./raster.js";

/** Lines of pixels across the whole picture. The next band takes over its memory. */
export interface Band {
  readonly width: number;
  readonly height: number;
  readonly pixels: Int32Array;
}

/** Each line is good only until the next is asked for. */
type Lines = Iterable<Int32Array>;

function* rgbLines(picture: Picture, layout: Layout, tiles: Tiles): Lines {
  const line = new Int32Array(layout.width + 2 * layout.margin);
  const raster = new Raster(picture, layout, tiles, RGB_CHANNELS, { bits: 8, scale: 1 });
  for (let strip = 0; strip < raster.stripCount; strip++) {
    for (const [red, green, blue] of raster.paint(strip)) {
      for (let x = 0; x < line.length; x++) line[x] = (red[x] << 16) | (green[x] << 8) | blue[x];
      yield line;
    }
  }
}

function* enlarged(lines: Lines, width: number, scale: number): Lines {
  const wide = new Int32Array(width);
  for (const line of lines) {
    for (let x = 0; x < width; x++) wide[x] = line[Math.floor(x / scale)];
    for (let copy = 0; copy < scale; copy++) yield wide;
  }
}

/** Each pixel is the mean of those that it covers, since leaving some out would break the strokes of letters. */
function* shrunk(lines: Lines, from: number, width: number): Lines {
  const narrow = new Int32Array(width);
  const sums = new Float64Array(3 * (width + 1));
  // A pixel of the picture is `width` units each way, and one of the result is `from` units.
  let filled = 0;
  const addTo = (x: number, rgb: Rgb, weight: number): void => {
    for (let channel = 0; channel < 3; channel++) sums[3 * x + channel] += weight * ((rgb >> (8 * channel)) & 0xff);
  };
  const add = (line: Int32Array, height: number): void => {
    for (let x = 0; x < from; x++) {
      const first = Math.floor((x * width) / from);
      const share = Math.min(width, (first + 1) * from - x * width);
      addTo(first, line[x], share * height);
      addTo(first + 1, line[x], (width - share) * height);
    }
    filled += height;
  };
  const take = (): Int32Array => {
    const level = (at: number): number => Math.round(sums[at] / (from * filled));
    for (let x = 0; x < width; x++) narrow[x] = level(3 * x) | (level(3 * x + 1) << 8) | (level(3 * x + 2) << 16);
    sums.fill(0);
    filled = 0;
    return narrow;
  };
  for (const line of lines) {
    const share = Math.min(width, from - filled);
    add(line, share);
    if (filled === from) yield take();
    if (share < width) add(line, width - share);
  }
  if (filled > 0) yield take();
}

/** `width` is a whole multiple of the picture's width, or else less than it. Each band but the last has `height` lines. */
export function* bandsOf(
  picture: Picture,
  layout: Layout,
  tiles: Tiles,
  width: number,
  height: number,
): Iterable<Band> {
  const [own, lines] = [layout.width + 2 * layout.margin, rgbLines(picture, layout, tiles)];
  const pixels = new Int32Array(width * height);
  let count = 0;
  for (const line of width < own ? shrunk(lines, own, width) : enlarged(lines, width, width / own)) {
    pixels.set(line, count++ * width);
    if (count < height) continue;
    yield { width, height, pixels };
    count = 0;
  }
  if (count > 0) yield { width, height: count, pixels: pixels.subarray(0, count * width) };
}
