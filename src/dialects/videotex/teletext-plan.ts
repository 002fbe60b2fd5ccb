// Chooses the codes for a row of teletext. Each takes up a cell, so a search finds the row that looks most like the one
// wanted.

import { Attr } from "../../ir/pen.js";
import type { Device } from "../../paint/device.js";
import { SPACE } from "../../screen/glyphs.js";
import type { Row } from "../../screen/row.js";
import { countBits } from "../kit/bits.js";
import { CodedRows, type RowCoder, type RowPlan, type Surroundings } from "./coded-rows.js";
// biome-ignore format: a list
import {
  BLACK, BLINK, BLUE, BOTTOM, COLOURS, CONCEAL, codeOf, FULL, glyphOf, INK, isBlank, isHidden, PAPER, paperOf, patternOf,
  SEPARATED, TOP, WHITE, withGlyph,
} from "./look.js";
import { REACHES_DOWN } from "./page.js";
import { COLS, ERASED } from "./page-row.js";
import { ENGLISH, HELD, HOLDING, IS_LOWER, Serial, STORED, type TeletextRule } from "./teletext-rule.js";

/** What each fault in a cell costs. A code costs 1, so that of two rows which look alike the plainer is taken. */
const COST = { unit: COLS + 1, colour: 30, channel: 4, block: 12, style: 20, height: 40, slight: 5, letter: 200 };
const NEVER = Number.POSITIVE_INFINITY;
/** How many faulty candidates the search keeps. It keeps all that have no fault. */
const MOST_FAULTY = 40;
/** This bit of a state says that terminals differ on whether hold is still on. */
const HOLD_IS_UNSURE = 1 << 28;

const apart = (one: number, other: number, base: number): number =>
  one === other ? 0 : base + COST.channel * countBits(one ^ other);
const isLetter = (look: number): boolean => !isBlank(look) && patternOf(glyphOf(look)) === undefined;

function mosaicCost(wanted: number, got: number): number {
  const [want, have] = [patternOf(glyphOf(wanted)) ?? 0, patternOf(glyphOf(got)) ?? 0];
  const [ink, paper] = [wanted & INK, paperOf(wanted)];
  const [gotInk, gotPaper] = [got & INK, paperOf(got)];
  return (
    countBits(want & have) * apart(ink, gotInk, COST.block) +
    countBits(want & ~have) * apart(ink, gotPaper, COST.block) +
    countBits(~want & have) * apart(paper, gotInk, COST.block) +
    countBits(~(want | have) & FULL) * apart(paper, gotPaper, COST.block) +
    (want === have ? 0 : COST.colour) +
    (paper === gotPaper ? 0 : COST.slight)
  );
}

function letterCost(wanted: number, got: number): number {
  // A highlight that cannot have its paper still stands out if its letters have that colour.
  if (
    paperOf(wanted) !== BLACK &&
    paperOf(got) === BLACK &&
    (got & INK) === paperOf(wanted) &&
    (wanted & INK) === BLACK
  )
    return apart(paperOf(wanted), BLACK, COST.colour);
  return apart(wanted & INK, got & INK, COST.colour) + apart(paperOf(wanted), paperOf(got), COST.colour);
}

/** Text that can be read is never lost or hidden, and hidden text is never shown. */
function costOf(wanted: number, got: number): number {
  if (wanted === got) return 0;
  const paperCost = apart(paperOf(wanted), paperOf(got), COST.colour);
  if (isBlank(wanted)) return isBlank(got) ? paperCost : NEVER;
  const isText = isLetter(wanted);
  if (isBlank(got) && isText) return paperCost + (isHidden(wanted) ? COST.height : COST.letter);
  if (isBlank(got)) return mosaicCost(wanted, got);
  if (got & ~wanted & TOP || (isText ? glyphOf(wanted) !== glyphOf(got) : isLetter(got))) return NEVER;
  if (isHidden(wanted) !== isHidden(got)) return NEVER;
  const differs = wanted ^ got;
  return (
    (isText ? letterCost(wanted, got) : mosaicCost(wanted, got)) +
    (differs & TOP ? COST.height : 0) +
    (differs & BLINK ? COST.style : 0) +
    (differs & (SEPARATED | CONCEAL) ? COST.slight : 0)
  );
}

/** The codes that can be of any use for these looks. */
function usefulCodes(wanted: Int32Array, needsHeight: boolean): number[] {
  const colours = new Set([WHITE]);
  let [styles, hasMosaics] = [needsHeight ? TOP : 0, false];
  for (const look of wanted) {
    colours.add(paperOf(look));
    styles |= isBlank(look) ? look & PAPER : look;
    if (isBlank(look)) continue;
    colours.add(look & INK);
    hasMosaics ||= !isLetter(look);
  }
  // There is no black ink, and any paper needs some other ink.
  if (styles & PAPER) colours.add(BLUE);
  colours.delete(BLACK);
  const when = (condition: unknown, ...codes: number[]): number[] => (condition ? codes : []);
  return [
    ...colours,
    ...when(hasMosaics, ...[...colours].map((colour) => Serial.MOSAICS + colour), Serial.HOLD, Serial.RELEASE),
    ...when(styles & PAPER, Serial.NEW_PAPER, Serial.BLACK_PAPER),
    ...when(styles & BLINK, Serial.FLASH, Serial.STEADY),
    ...when(styles & SEPARATED, Serial.SEPARATED, Serial.CONTIGUOUS),
    ...when(styles & CONCEAL, Serial.CONCEAL),
    ...when(styles & (TOP | BOTTOM), Serial.DOUBLE, Serial.NORMAL),
  ].map((code) => STORED | code);
}

/** A candidate for a row, from its start up to one cell. */
interface Path {
  readonly before: Path | undefined;
  readonly cell: number;
  readonly look: number;
  readonly state: number;
  readonly cost: number;
}

/**
 * Keeps the best paths. One with neither hold nor double height can go on to any text, so the best of those is always
 * kept.
 */
function promising(paths: Path[]): Path[] {
  if (paths.length <= MOST_FAULTY) return paths;
  paths.sort((one, other) => one.cost - other.cost);
  const safe = paths.find(({ state }) => !(state & (HOLDING | TOP)));
  return paths.filter((path, at) => at < MOST_FAULTY || path.cost < COST.unit || path === safe);
}

const cellOf = (look: number): number => {
  if (isBlank(look)) return glyphOf(look) === SPACE ? STORED | SPACE : ERASED;
  const glyph = glyphOf(look);
  return (
    STORED |
    (ENGLISH[glyph] === glyph ? glyph : isLetter(look) ? ENGLISH.indexOf(glyph) : codeOf(patternOf(glyph) ?? 0))
  );
};

/** A code may take the place of anything but text that can be read. A mosaic may also have its colours swapped. */
function choicesFor(look: number, codes: readonly number[]): number[] {
  const own = cellOf(look);
  if (isLetter(look) && !isHidden(look) && !(look & BOTTOM)) return [own];
  if (isBlank(look)) return [own, ...codes];
  return [
    own,
    STORED | SPACE,
    ...(isLetter(look) ? [] : [STORED | codeOf(FULL ^ (patternOf(glyphOf(look)) ?? 0))]),
    ...codes,
  ];
}

function search(rule: TeletextRule, wanted: Int32Array, start: number, needsHeight: boolean): RowPlan {
  const codes = usefulCodes(wanted, needsHeight);
  const best = new Map<number, Path>();
  let paths: Path[] = [{ before: undefined, cell: ERASED, look: 0, state: start, cost: 0 }];
  for (const look of wanted) {
    const choices = choicesFor(look, codes);
    if (choices.length > 1) paths = promising(paths);
    best.clear();
    for (const cell of choices) {
      const isCode = cell !== ERASED && cell < (STORED | SPACE);
      for (const before of paths) {
        const got = rule.show(before.state, cell, 0);
        const isUnsure =
          isCode && before.state & HOLD_IS_UNSURE && before.state & HELD && cell !== (STORED | Serial.HOLD);
        const cost = before.cost + (isCode ? 1 : 0) + COST.unit * costOf(look, got);
        if (cost === NEVER || isUnsure) continue;
        const state = isCode
          ? withDoubt(rule, rule.after(before.state, cell), cell ^ STORED)
          : rule.after(before.state, cell);
        // If a code costs the same in two places, the later is taken, since it is next to the text that it is for.
        const rival = best.get(state)?.cost ?? NEVER;
        if (cost < rival || (isCode && cost === rival)) best.set(state, { before, cell, look: got, state, cost });
      }
    }
    paths = [...best.values()];
  }
  const total = ({ cost, state }: Path): number =>
    cost + (needsHeight && !(state & REACHES_DOWN) ? COST.unit * COST.height : 0);
  const plan = { cells: new Int32Array(COLS), looks: new Int32Array(COLS) };
  let path = paths.reduce((one, other) => (total(other) < total(one) ? other : one));
  for (let x = COLS - 1; path.before; path = path.before, x--) [plan.cells[x], plan.looks[x]] = [path.cell, path.look];
  return plan;
}

function withDoubt({ isSaa5050 }: TeletextRule, state: number, code: number): number {
  if (isSaa5050 || code === Serial.HOLD || !(state & HOLDING)) return state & ~HOLD_IS_UNSURE;
  return code <= WHITE || code === Serial.NORMAL || code === Serial.DOUBLE ? state | HOLD_IS_UNSURE : state;
}

function hasDoubleHeight(row: Row | undefined): boolean {
  for (let x = 0; row && x < row.length; x++) if (row.glyph(x) === (STORED | Serial.DOUBLE)) return true;
  return false;
}

function isLowerRow({ above }: Surroundings): boolean {
  let count = 0;
  while (hasDoubleHeight(above(count + 1))) count++;
  return count % 2 === 1;
}

/** Double height takes over the next row, so it is used only where that has nothing else to show. */
function mayBeUpperRow({ isSaa5050 }: TeletextRule, wanted: Int32Array, { below, isLast }: Surroundings): boolean {
  if (isSaa5050) return below?.every((look) => isBlank(look) || look & BOTTOM) === true;
  const isCopy = (look: number, x: number): boolean =>
    paperOf(look) === paperOf(wanted[x]) &&
    (wanted[x] & TOP && !isBlank(wanted[x]) ? look === (wanted[x] ^ (TOP | BOTTOM)) : isBlank(look));
  return !isLast && below?.every(isCopy) === true;
}

const isPlain = (look: number): boolean =>
  isBlank(look) ? !(look & PAPER) : look === withGlyph(glyphOf(look), WHITE) && isLetter(look);

function planRow(rule: TeletextRule, wanted: Int32Array, around: Surroundings): RowPlan {
  const isLower = isLowerRow(around);
  if (isLower && !rule.isSaa5050) return { cells: new Int32Array(COLS), looks: wanted };
  const mayBeUpper = !isLower && mayBeUpperRow(rule, wanted, around);
  const needsHeight = mayBeUpper && around.below?.some((look) => look & BOTTOM && !isBlank(look)) === true;
  if (!isLower && !needsHeight && wanted.every(isPlain)) return { cells: wanted.map(cellOf), looks: wanted };
  const possible = wanted.map((look) => {
    if (isLower) return (look & ~TOP) | BOTTOM;
    return look & BOTTOM ? look & PAPER : mayBeUpper ? look : look & ~TOP;
  });
  return search(rule, possible, rule.start(0, false) | (isLower ? IS_LOWER : 0), needsHeight);
}

interface TeletextBytes {
  /** The bytes that store a code of seven bits. */
  spell(code: number): string;
  /** Like `RowCoder.corner`, but given the bytes of the two cells. */
  corner?(cell: string, above: string): string;
}

/** The part of a device that is the same on any machine that shows teletext. */
export function teletextDevice(
  rule: TeletextRule,
  { spell, corner }: TeletextBytes,
): Pick<Device, "inks" | "attrs" | "paintRows"> {
  const bytesOf = (cell: number): string => spell(cell === ERASED ? SPACE : cell ^ STORED);
  const coder: RowCoder = {
    plan: (wanted, around) => planRow(rule, wanted, around),
    encode: (cell, count) => ({ bytes: bytesOf(cell).repeat(count), shift: 0 }),
    space: STORED | SPACE,
    ...(corner && { corner: (cell, above) => corner(bytesOf(cell), bytesOf(above)) }),
  };
  return {
    inks: { palette: COLOURS, ink: WHITE, paper: BLACK, matchesHue: true },
    attrs: Attr.blink | Attr.conceal | Attr.separated | Attr["double-top"] | Attr["double-bottom"],
    paintRows: (tools) => new CodedRows(tools, coder),
  };
}
