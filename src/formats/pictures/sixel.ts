import { nearestColorIndex, quantize } from "gifenc";
import { FINALIZER, introducer, sixelEncodeIndexed } from "sixel/lib/SixelEncoder.js";
import type { Rgb } from "../../ir/pen.js";
import type { Output } from "../../util/output.js";
import type { Band } from "./bands.js";

/** The colour registers of most terminals. */
export const USUAL_REGISTERS = 256;
/** A sixel is a column of this many pixels. */
export const SIXEL_HEIGHT = 6;
/** Otherwise a terminal may paint its background below a last sixel that is only partly used. */
const KEEP_BACKGROUND = 1;

const channelsOf = (rgb: Rgb): [number, number, number] => [rgb >> 16, (rgb >> 8) & 0xff, rgb & 0xff];

function countColours({ pixels }: Band): Map<Rgb, number> {
  const counts = new Map<Rgb, number>();
  for (let at = 0, end = 0; at < pixels.length; at = end) {
    while (pixels[end] === pixels[at]) end++;
    counts.set(pixels[at], (counts.get(pixels[at]) ?? 0) + end - at);
  }
  return counts;
}

/** If there are too many, the commonest stay exact, so that a background is the same from one band to the next. */
function paletteOf(counts: ReadonlyMap<Rgb, number>, registers: number): Rgb[] {
  const colours = [...counts].sort(([, one], [, other]) => other - one).map(([rgb]) => rgb);
  if (colours.length <= registers) return colours;
  const rest = colours.splice(registers >> 1).flatMap((rgb) => [...channelsOf(rgb), 0xff]);
  const merged = quantize(Uint8Array.from(rest), registers - colours.length);
  return [...new Set([...colours, ...merged.map(([red, green, blue]) => (red << 16) | (green << 8) | blue)])];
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
  const { pixels, width, height } = band;
  const indexes = new Uint16Array(pixels.length);
  for (let at = 0; at < pixels.length; at++)
    indexes[at] = pixels[at] === pixels[at - 1] ? indexes[at - 1] : (indexOf.get(pixels[at]) ?? 0);
  out.text(introducer(KEEP_BACKGROUND) + sixelEncodeIndexed(indexes, width, height, palette) + FINALIZER);
  return changed;
}
