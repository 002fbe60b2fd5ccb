// The package `sixel` is no use here: it assigns to an undeclared global, which stops any bundle that is an ES module.
import { nearestColorIndex, quantize } from "gifenc";
import type { Rgb } from "../../ir/pen.js";
import type { Output } from "../../util/output.js";
import type { Band } from "./bands.js";

/** The colour registers of most terminals. */
export const USUAL_REGISTERS = 256;
/** A sixel is a column of this many pixels. */
export const SIXEL_HEIGHT = 6;
/** The 1 keeps a terminal from painting its background below a last sixel that is only partly used. */
const START = "\x1bP0;1q";
/** The character of a sixel with no pixels. Each pixel adds a bit to it, from the top. */
const EMPTY = 0x3f;
/** `!4?` is the first count that is shorter than its run. */
const LEAST_COUNTED = 4;

const channelsOf = (rgb: Rgb): [number, number, number] => [rgb >> 16, (rgb >> 8) & 0xff, rgb & 0xff];

function countColours({ pixels }: Band): Map<Rgb, number> {
  const counts = new Map<Rgb, number>();
  for (let at = 0, end = 0; at < pixels.length; at = end) {
    while (pixels[end] === pixels[at]) end++;
    counts.set(pixels[at], (counts.get(pixels[at]) ?? 0) + end - at);
  }
  return counts;
}

/** If there are too many colours, the commonest stay exact, so that a background is the same from one band to the next. */
function paletteOf(counts: ReadonlyMap<Rgb, number>, registers: number): Rgb[] {
  const colours = [...counts].sort(([, one], [, other]) => other - one).map(([rgb]) => rgb);
  if (colours.length <= registers) return colours;
  const rest = colours.splice(registers >> 1).flatMap((rgb) => [...channelsOf(rgb), 0xff]);
  const merged = quantize(Uint8Array.from(rest), registers - colours.length);
  return [...new Set([...colours, ...merged.map(([red, green, blue]) => (red << 16) | (green << 8) | blue)])];
}

/** The sixels from that line down, for each register that they use. */
function layersOf(
  { pixels, width, height }: Band,
  top: number,
  indexOf: ReadonlyMap<Rgb, number>,
): Map<number, Uint8Array> {
  const layers = new Map<number, Uint8Array>();
  for (let y = top; y < Math.min(height, top + SIXEL_HEIGHT); y++) {
    const line = pixels.subarray(y * width, (y + 1) * width);
    for (let x = 0; x < width; ) {
      const rgb = line[x];
      const index = indexOf.get(rgb) ?? 0;
      const layer = layers.get(index) ?? new Uint8Array(width);
      layers.set(index, layer);
      while (line[x] === rgb) layer[x++] |= 1 << (y - top);
    }
  }
  return layers;
}

function writeRuns(out: Output, sixels: Uint8Array): void {
  const length = sixels.findLastIndex((sixel) => sixel !== 0) + 1;
  for (let at = 0, end = 0; at < length; at = end) {
    while (sixels[end] === sixels[at]) end++;
    if (end - at >= LEAST_COUNTED) out.raw(`!${end - at}`);
    out.repeat(EMPTY + sixels[at], end - at >= LEAST_COUNTED ? 1 : end - at);
  }
}

/** Returns how many pixels have changed colour for want of registers. */
export function writeSixel(out: Output, band: Band, registers: number): number {
  const counts = countColours(band);
  const colours = paletteOf(counts, registers);
  const palette = colours.map(channelsOf);
  const indexOf = new Map(colours.map((rgb, index) => [rgb, index]));
  let changed = 0;
  for (const [rgb, count] of counts) {
    if (indexOf.has(rgb)) continue;
    indexOf.set(rgb, nearestColorIndex(palette, channelsOf(rgb)));
    changed += count;
  }
  out.raw(`${START}"1;1;${band.width};${band.height}`);
  for (const [index, channels] of palette.entries())
    out.raw(`#${index};2;${channels.map((level) => Math.round(level / 2.55)).join(";")}`);
  for (let top = 0; top < band.height; top += SIXEL_HEIGHT) {
    const layers = [...layersOf(band, top, indexOf)];
    for (const [at, [index, sixels]] of layers.entries()) {
      // A `$` goes back to the left edge, and a `-` also goes down.
      out.raw(`${at > 0 ? "$" : top > 0 ? "-" : ""}#${index}`);
      writeRuns(out, sixels);
    }
  }
  out.raw("\x1b\\");
  return changed;
}
