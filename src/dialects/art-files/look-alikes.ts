// Finds the character that a bitmap in a picture's own font looks like.

import { codePointOf } from "../../screen/glyphs.js";
import { once } from "../../util/once.js";
import { countBits } from "../kit/bits.js";
import { QUARTER_BLOCKS } from "../kit/charset.js";
import { CP437 } from "../kit/cp437.js";
import { AMIGA_PRINTS, PC_PRINTS } from "./font-prints.js";

/** A bitmap's print is 24 bits of its FNV-1a hash, written as four characters. */
export function printOf(rows: Iterable<number>): string {
  let hash = 0x811c9dc5;
  for (const row of rows) hash = Math.imul(hash ^ row, 0x01000193);
  return btoa(String.fromCharCode(hash >>> 24, (hash >> 16) & 0xff, (hash >> 8) & 0xff));
}

/** The characters that have each print in the fonts that artists use. */
const known = once(() => {
  const characters = new Map<string, number[]>();
  const add = (prints: string, characterOf: (code: number) => number): void => {
    for (const [code, print] of (prints.match(/..../g) ?? []).entries())
      characters.set(print, [...(characters.get(print) ?? []), characterOf(code)]);
  };
  for (const prints of PC_PRINTS) add(prints, (code) => CP437[code]);
  for (const prints of AMIGA_PRINTS) add(prints, (code) => (code === 0xad ? codePointOf("‐") : code));
  return characters;
});

/** Gives a block's row of pixels at a height in the cell, which runs from 0 at the top to 1. */
type Block = (down: number) => number;

const halves =
  (upper: number, lower: number, split = 0.5): Block =>
  (down) =>
    down < split ? upper : lower;

const QUADRANTS = [0x00, 0xf0, 0x0f, 0xff];

/** Halves and quadrants come before eighths, so that they win a tie. */
const blocks = once((): [string, Block][] => [
  ...[...QUARTER_BLOCKS].map((char, bits): [string, Block] => [
    char,
    halves(QUADRANTS[bits & 3], QUADRANTS[bits >> 2]),
  ]),
  ...[..."▁▂▃▄▅▆▇"].map((char, at): [string, Block] => [char, halves(0x00, 0xff, (7 - at) / 8)]),
  ...[..."▏▎▍▌▋▊▉"].map((char, at): [string, Block] => [char, () => (0xff80 >> at) & 0xff]),
  ["▔", halves(0xff, 0x00, 1 / 8)],
  ["▕", () => 0x01],
]);

/** Fonts differ by a row in where they split a cell, so a match may be out by one row, unless the block is thin. */
function blockOf(rows: Uint8Array): string | undefined {
  const ink = rows.reduce((sum, row) => sum + countBits(row), 0);
  const isSplitOnce = rows.filter((row, y) => y > 0 && row !== rows[y - 1]).length <= 1;
  let [best, least]: [string | undefined, number] = [
    undefined,
    1 + Math.min(8, Math.min(ink, 8 * rows.length - ink) >> 2),
  ];
  for (const [char, block] of isSplitOnce ? blocks() : []) {
    const wrong = rows.reduce((sum, row, y) => sum + countBits(row ^ block((y + 0.5) / rows.length)), 0);
    if (wrong < least) [best, least] = [char, wrong];
  }
  return best;
}

/** A shade has the same ink in each patch of four pixels by two. */
function shadeOf(rows: Uint8Array): string | undefined {
  const patches = new Set<number>();
  for (let y = 0; y + 1 < rows.length; y++)
    for (const mask of [0xf0, 0x0f]) patches.add(countBits(rows[y] & mask) + countBits(rows[y + 1] & mask));
  return patches.size === 1 ? " ░░░▒▓▓▓"[[...patches][0]] : undefined;
}

/** If several characters have the bitmap, `usual` is preferred. It is the PC's character for the glyph's code. */
export function lookAlikeOf(rows: Uint8Array, usual: number): number | undefined {
  const found = rows.some((row) => row !== 0) ? known().get(printOf(rows)) : undefined;
  if (found) return found.includes(usual) ? usual : found[0];
  const char = blockOf(rows) ?? shadeOf(rows);
  return char === undefined ? undefined : codePointOf(char);
}
