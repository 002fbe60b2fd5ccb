// How a row of teletext is shown: in the BBC Micro's mode 7, on Viewdata, and in page files.

import { SPACE } from "../../screen/glyphs.js";
import { ASCII, type Charset, charset } from "../kit/charset.js";
import type { PlainCode } from "./code-table.js";
// biome-ignore format: a list
import {
  BLINK, BOTTOM, COLOUR_NAMES, CONCEAL, FULL, INK, MOSAICS, onPaper, PAPER, paperOf, patternIn, SEPARATED, TOP, WHITE,
  withGlyph,
} from "./look.js";
import { type CellRule, REACHES_DOWN } from "./page.js";
import { ERASED } from "./page-row.js";

/** The codes that take up a cell. A colour's number is added to `LETTERS` and to `MOSAICS`. */
// biome-ignore format: a table
export const Serial = {
  LETTERS: 0x00, MOSAICS: 0x10, FLASH: 0x08, STEADY: 0x09, NORMAL: 0x0c, DOUBLE: 0x0d, CONCEAL: 0x18, CONTIGUOUS: 0x19,
  SEPARATED: 0x1a, BLACK_PAPER: 0x1c, NEW_PAPER: 0x1d, HOLD: 0x1e, RELEASE: 0x1f,
} as const;

const OTHER_CODES: Readonly<Record<number, readonly [name: string, meaning: string]>> = {
  [Serial.FLASH]: ["FLASH", "flash"],
  [Serial.STEADY]: ["STEADY", "stop flashing"],
  [Serial.NORMAL]: ["NORMAL-HEIGHT", "normal height"],
  [Serial.DOUBLE]: ["DOUBLE-HEIGHT", "double height"],
  [Serial.CONCEAL]: ["CONCEAL", "conceal, until the next colour"],
  [Serial.CONTIGUOUS]: ["CONTIGUOUS", "mosaics have no gaps"],
  [Serial.SEPARATED]: ["SEPARATED", "mosaics have gaps"],
  [Serial.BLACK_PAPER]: ["BLACK-PAPER", "black paper"],
  [Serial.NEW_PAPER]: ["NEW-PAPER", "the paper takes the ink's colour"],
  [Serial.HOLD]: ["HOLD", "show the last mosaic in the cells of codes"],
  [Serial.RELEASE]: ["RELEASE", "show spaces in the cells of codes"],
};

/** The name and the meaning of a code from 00 to 1F. One that does nothing but take its cell has none. */
export function serialCode(code: number, hasBlackInk = false): readonly [name: string, meaning: string] | undefined {
  const colour = COLOUR_NAMES[code & INK];
  if (code & 8 || !(code & INK || hasBlackInk)) return OTHER_CODES[code];
  const name = colour.toUpperCase();
  return code & Serial.MOSAICS ? [`${name}-MOSAICS`, `mosaics in ${colour}`] : [name, `letters in ${colour}`];
}

/** Lists the codes that have names. `spell` gives the bytes that store each one. */
export const serialCodes = (spell: (code: number) => string, hasBlackInk = false): PlainCode[] =>
  Array.from({ length: SPACE }, (_, code): PlainCode[] => {
    const found = serialCode(code, hasBlackInk);
    return found ? [[spell(code), ...found]] : [];
  }).flat();

export const ENGLISH = charset({ 0x20: ASCII, 0x23: "£", 0x5b: "←½→↑#—", 0x7b: "¼‖¾÷■" });

/** A cell that is not erased holds this bit and its code of seven bits. */
export const STORED = 0x80;
const CODE = 0x7f;

// A state has the colours and attributes of a look, with `TOP` for double height. It also has the bits below.
const IN_MOSAICS = 1 << 15;
export const HOLDING = 1 << 16;
const HELD_SHIFT = 17;
const HELD_IS_SEPARATED = 1 << 23;
export const HELD = (FULL << HELD_SHIFT) | HELD_IS_SEPARATED;
/** The row is under one with double height. */
export const IS_LOWER = 1 << 24;
const IS_LAST_ROW = 1 << 25;
const SHOWN = INK | PAPER | BLINK | CONCEAL;

interface TeletextTraits {
  /**
   * The machine has a BBC Micro's chip. On it, the row under a tall one shows its own codes, and a held mosaic is
   * forgotten at any code while hold is off.
   */
  readonly isSaa5050?: boolean;
  readonly hasBlackInk?: boolean;
}

export class TeletextRule implements CellRule {
  readonly codeShift = 0;
  letters: Charset = ENGLISH;
  readonly isSaa5050: boolean;
  hasBlackInk: boolean;

  constructor({ isSaa5050 = false, hasBlackInk = false }: TeletextTraits = {}) {
    this.isSaa5050 = isSaa5050;
    this.hasBlackInk = hasBlackInk;
  }

  start(above: number, isLastRow: boolean): number {
    return WHITE | (above & REACHES_DOWN ? IS_LOWER : 0) | (isLastRow && !this.isSaa5050 ? IS_LAST_ROW : 0);
  }

  show(before: number, cell: number, above: number): number {
    if (before & IS_LOWER && !this.isSaa5050)
      return above & TOP ? above ^ (TOP | BOTTOM) : (above & PAPER) | (cell === ERASED ? 0 : withGlyph(SPACE, WHITE));
    if (cell === ERASED) return before & PAPER;
    const code = cell & CODE;
    const state = code < SPACE ? this.#setAt(before, code) : before;
    let pen = state & (SHOWN | TOP);
    if (state & IS_LOWER) {
      if (!(state & TOP)) return withGlyph(SPACE, pen);
      pen ^= TOP | BOTTOM;
    }
    if (!(state & IN_MOSAICS)) return code < SPACE ? blank(pen, code) : withGlyph(this.letters[code], pen);
    if (code & SPACE) return mosaic(patternIn(code), state & SEPARATED, pen);
    if (code >= SPACE) return withGlyph(this.letters[code], pen);
    return state & HOLDING && state & HELD
      ? mosaic((state >> HELD_SHIFT) & FULL, state & HELD_IS_SEPARATED, pen)
      : blank(pen, code);
  }

  after(state: number, cell: number): number {
    const code = cell === ERASED ? SPACE : cell & CODE;
    if (code < SPACE) return this.#setAfter(this.#setAt(state, code), code);
    if (!(state & IN_MOSAICS && code & SPACE)) return state;
    return (
      (state & ~HELD) | (patternIn(code) << HELD_SHIFT) | (state & SEPARATED && code > SPACE ? HELD_IS_SEPARATED : 0)
    );
  }

  textPen(state: number): number {
    return state & (IN_MOSAICS | IS_LOWER) ? -1 : state & (SHOWN | TOP);
  }

  /** What a code does to its own cell. */
  #setAt(before: number, code: number): number {
    const state = code === Serial.HOLD ? before | HOLDING : before;
    const holds = state & HOLDING && state & IN_MOSAICS && !(code === Serial.DOUBLE && !(state & TOP));
    const kept = this.isSaa5050 && !holds ? state & ~HELD : state;
    switch (code) {
      case Serial.STEADY:
        return kept & ~BLINK;
      case Serial.NORMAL:
        return kept & TOP ? kept & ~(TOP | HELD) : kept;
      case Serial.CONCEAL:
        return kept | CONCEAL;
      case Serial.CONTIGUOUS:
        return kept & ~SEPARATED;
      case Serial.SEPARATED:
        return kept | SEPARATED;
      case Serial.BLACK_PAPER:
        return kept & ~PAPER;
      case Serial.NEW_PAPER:
        return (kept & ~PAPER) | onPaper(kept & INK);
      default:
        return kept;
    }
  }

  #setAfter(state: number, code: number): number {
    if (code === Serial.FLASH) return state | BLINK;
    if (code === Serial.RELEASE) return state & ~HOLDING;
    if (code === Serial.DOUBLE && !(state & (TOP | IS_LAST_ROW)))
      return (state & ~HELD) | TOP | (state & IS_LOWER ? 0 : REACHES_DOWN);
    if (code & 8 || !(code & INK || this.hasBlackInk)) return state;
    const mode = code & Serial.MOSAICS ? IN_MOSAICS : 0;
    const forgotten = mode === (state & IN_MOSAICS) ? 0 : HELD;
    return (state & ~(INK | CONCEAL | IN_MOSAICS | forgotten)) | mode | (code & INK);
  }
}

/**
 * The blank in a code's cell. Its ink is that of the text after it, but never the paper's colour, lest it count as
 * hidden text.
 */
function blank(pen: number, code: number): number {
  const ink = code & 8 ? pen & INK : code & INK;
  return withGlyph(SPACE, (pen & ~INK) | (ink === paperOf(pen) ? ink ^ INK : ink));
}

const mosaic = (pattern: number, separated: number, pen: number): number =>
  withGlyph(MOSAICS[pattern], separated && pattern ? pen | SEPARATED : pen);
