// Which character a bitmap in a picture's own font looks like.

import { codePointOf } from "../../screen/glyphs.js";
import { once } from "../../util/once.js";
import { countBits } from "../kit/bits.js";
import { QUARTER_BLOCKS } from "../kit/charset.js";
import { CP437 } from "../kit/cp437.js";
import { AMIGA_PRINTS, PC_PRINTS } from "./font-prints.js";

/** 24 bits of a bitmap's FNV-1a hash, as four characters. */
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

/** A block's bits in its row of pixels whose middle is that far down the cell, from 0 to 1. */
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

/** Fonts differ by a row in where they part a cell, so a block may be out by that much, though not a thin one. */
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

/** `usual` is the character that a PC has for the glyph's code. It is chosen if the bitmap is that of several. */
export function lookAlikeOf(rows: Uint8Array, usual: number): number | undefined {
  const found = rows.some((row) => row !== 0) ? known().get(printOf(rows)) : undefined;
  if (found) return found.includes(usual) ? usual : found[0];
  const char = blockOf(rows) ?? shadeOf(rows);
  return char === undefined ? undefined : codePointOf(char);
}
