import { codePointOf, codePoints } from "../../screen/glyphs.js";
import { TermconvError } from "../../util/errors.js";

/** The code point of each byte's glyph, and 0 for a byte that has none. */
export type Charset = Int32Array;

export const ASCII = String.fromCharCode(...Array.from({ length: 0x5f }, (_, index) => 0x20 + index));

/** The index of each block has a bit for each of its quarters, in reading order. */
export const QUARTER_BLOCKS = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█";

/** Builds a charset from runs of glyphs, each keyed by its first byte. Later bytes' runs overwrite earlier ones. */
export function charset(runs: Readonly<Record<number, string>>): Charset {
  if (!runs) throw new TermconvError("a charset needs runs of glyphs, such as { 0x20: ASCII }");
  const table = new Int32Array(256);
  for (const [first, glyphs] of Object.entries(runs)) {
    if (!glyphs?.[Symbol.iterator] || !(Number(first) >= 0 && Number(first) + [...glyphs].length <= 256))
      throw new TermconvError(`the run of glyphs at ${first} must be a string that fits the bytes from 0 to 255`);
    table.set([...glyphs].map(codePointOf), Number(first));
  }
  return table;
}

/** A copy in which the bytes that `isControl` picks have no glyph. */
export const without = (glyphs: Charset, isControl: (byte: number) => boolean): Charset =>
  glyphs.map((glyph, byte) => (isControl(byte) ? 0 : glyph));

/**
 * The `glyphs` of a device: each code point with the bytes that draw it.
 * `aliases` names other characters that a byte's glyph is just as good for.
 */
export function glyphBytes(
  glyphs: Charset,
  aliases: Readonly<Record<string, number>> = {},
  spell: (byte: number) => string = String.fromCharCode,
): Map<number, string> {
  if (!glyphs?.entries) throw new TermconvError("glyphBytes needs a table of glyphs: make one with charset()");
  const map = new Map<number, string>();
  for (const [byte, glyph] of glyphs.entries()) if (glyph !== 0) map.set(glyph, spell(byte));
  for (const [char, byte] of Object.entries(aliases)) map.set(codePointOf(char), spell(byte));
  return map;
}

/** The `inverseGlyphs` of a device, from pairs of a glyph and the one whose inverse it is. */
export function inversePairs(pairs: string): Map<number, number> {
  const points = codePoints(pairs);
  return new Map(points.flatMap((point, at) => (at % 2 === 0 ? [[point, points[at + 1]]] : [])));
}
