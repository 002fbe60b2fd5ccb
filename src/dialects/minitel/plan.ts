// Chooses the cells for a row of a Minitel. Text takes its paper from its zone, and only a blank or a mosaic can start one.
import { SPACE } from "../../screen/glyphs.js";
import { once } from "../../util/once.js";
import { glyphBytes } from "../kit/charset.js";
import type { RowPlan, Surroundings } from "../videotex/coded-rows.js";
// biome-ignore format: a list
import {
  BLACK, BLINK, BOTTOM, CONCEAL, FULL, glyphOf, INVERSE, isBlank, LEFT, MOSAICS, onPaper, PAPER, PARTS, PEN, paperOf, patternOf,
  RIGHT, SEPARATED, seenInk, seenPaper, TOP, UNDERLINE, WHITE, withGlyph,
} from "../videotex/look.js";
import { COLS, ERASED } from "../videotex/page-row.js";
import { composed, DELIMITER, G0, MOSAIC, ZONE, ZoneRule } from "./machine.js";

/** The bytes of each letter and sign. */
export const letters = once(() => new Map([...glyphBytes(G0), ...composed()]));

// A planned cell is a stored cell with the next three bits. To make room for them, its glyph is an index into `glyphs`.
const PLANNED = 1 << 24;
/** These mark a part of an enlarged glyph that is stored by writing the cell to its left, or the one below it. */
const [STORED_FROM_LEFT, STORED_FROM_BELOW] = [1 << 25, 1 << 26];
const glyphs = once(() => [...letters().keys(), ...MOSAICS]);

const planned = (glyph: number, pen: number): number => PLANNED | withGlyph(glyphs().indexOf(glyph), pen);
export const plannedGlyph = (cell: number): number => (cell === ERASED ? SPACE : glyphs()[glyphOf(cell % PLANNED)]);

const rule = new ZoneRule();

/** An underlined space has to be text, since a delimiter is never underlined. */
const isFree = (look: number): boolean => isBlank(look) && !(look & UNDERLINE);
/** The full block is also a letter, and is written as one when it needs an attribute that mosaics lack. */
function isMosaic(look: number): boolean {
  const pattern = glyphOf(look) > SPACE ? patternOf(glyphOf(look)) : undefined;
  return pattern !== undefined && !(pattern === FULL && look & (PARTS | UNDERLINE | INVERSE));
}

/** The zone that suits the most cells from `from` up to the next blank. If none needs a paper, it is `present`. */
function zoneFor(wanted: Int32Array, from: number, present: number): number {
  const votes = new Array<number>(8).fill(0);
  let [lined, isAllConcealed, isText] = [0, true, true];
  let x = from;
  for (; x < COLS && !isFree(wanted[x]); x++) {
    const look = wanted[x];
    isAllConcealed &&= isBlank(look) || (look & CONCEAL) !== 0;
    isText &&= !isMosaic(look);
    if (!isMosaic(look)) lined += look & UNDERLINE ? 1 : -1;
    if (!isText) continue;
    // In inverse, the zone's paper can also be the colour of the letters.
    votes[seenPaper(look)] += 2 * COLS + (look & INVERSE ? 0 : 1);
    if (seenInk(look) !== seenPaper(look)) votes[seenInk(look)] += 2 * COLS + (look & INVERSE ? 1 : 0);
    if (isBlank(look))
      for (const colour of votes.keys())
        if (colour !== seenPaper(look) && colour !== seenInk(look)) votes[colour] += 2 * COLS;
  }
  const conceal = isAllConcealed && wanted.subarray(from, x).some((look) => !isBlank(look)) ? CONCEAL : 0;
  const most = Math.max(...votes);
  return onPaper(most === 0 ? present : votes.indexOf(most)) | (lined > 0 ? UNDERLINE : 0) | conceal;
}

/** An inverse delimiter shows its ink, so a blank can have one colour and start a zone in another. */
function blankCell(wanted: Int32Array, x: number, zone: number): number {
  const colour = seenPaper(wanted[x]);
  const next = x + 1 < COLS && !isFree(wanted[x + 1]) ? zoneFor(wanted, x + 1, colour) : onPaper(colour);
  if (glyphOf(wanted[x]) === 0 && colour === BLACK && next === 0 && !(zone & ~PAPER)) return ERASED;
  const pen = colour === paperOf(next) ? WHITE : colour | INVERSE;
  return next === zone && !(zone & UNDERLINE) ? planned(SPACE, pen) : planned(SPACE, DELIMITER | pen | next);
}

function textPen(look: number, paper: number): number {
  const [ink, behind] = [seenInk(look), seenPaper(look)];
  if (behind === paper && !(look & INVERSE && ink === paper)) return ink;
  if (ink === behind && !isBlank(look)) return paper;
  // Where the zone has neither colour, inverse at least keeps a highlight.
  return ink === paper || behind !== BLACK ? behind | INVERSE : ink;
}

/** Returns the ways in which the glyph can be enlarged. Each needs all of its parts to be wanted. */
function wholeParts(wanted: Int32Array, x: number, { below, isLast, isFixed }: Surroundings): number {
  const same = (one: number, other: number, parts: number): boolean => ((one ^ other) & ~(PAPER | UNDERLINE)) === parts;
  const look = wanted[x];
  const isWide =
    look & LEFT && x + 1 < COLS && same(look, wanted[x + 1], LEFT | RIGHT) && paperOf(look) === paperOf(wanted[x + 1]);
  const isOverBottom = (at: number): boolean => below !== undefined && same(wanted[at], below[at], TOP | BOTTOM);
  const isTall = look & TOP && !isLast && !isFixed && isOverBottom(x) && (!isWide || isOverBottom(x + 1));
  return (isWide ? LEFT : 0) | (isTall ? TOP : 0);
}

function glyphCell(wanted: Int32Array, x: number, zone: number, around: Surroundings): number {
  const look = wanted[x];
  // Text that cannot be concealed, and a half that has lost its other half, are blanks.
  if (look & ~zone & CONCEAL || look & (BOTTOM | RIGHT) || isBlank(look))
    return planned(SPACE, seenPaper(look) === paperOf(zone) ? WHITE : seenPaper(look) | INVERSE);
  if (isMosaic(look))
    return planned(glyphOf(look), MOSAIC | seenInk(look) | onPaper(seenPaper(look)) | (look & (BLINK | SEPARATED)));
  const parts = wholeParts(wanted, x, around);
  return (
    planned(glyphOf(look), textPen(look, paperOf(zone)) | (look & BLINK) | parts) |
    (parts & TOP ? STORED_FROM_BELOW : 0)
  );
}

export function planRow(wanted: Int32Array, around: Surroundings): RowPlan {
  const [cells, looks] = [new Int32Array(COLS), new Int32Array(COLS)];
  const above = around.above(1);
  for (let x = 0, state = 0; x < COLS; x++) {
    const upper = wanted[x] & BOTTOM ? (above?.glyph(x) ?? 0) : 0;
    let cell: number;
    if (state & LEFT) cell = cells[x - 1] | STORED_FROM_LEFT;
    else if (upper & STORED_FROM_BELOW && !(upper & STORED_FROM_LEFT)) cell = upper & ~STORED_FROM_BELOW;
    else cell = isFree(wanted[x]) ? blankCell(wanted, x, state & ZONE) : glyphCell(wanted, x, state & ZONE, around);
    const stored = cell && withGlyph(plannedGlyph(cell), cell & PEN);
    cells[x] = cell;
    looks[x] = rule.show(state, stored, cell & STORED_FROM_BELOW ? 0 : TOP);
    state = rule.after(state, stored);
  }
  return { cells, looks };
}

export const widthOf = (cell: number): number => (cell & STORED_FROM_BELOW ? 0 : cell & LEFT ? 2 : 1);
