// Evidence for detection. A board's file is ANSI with more codes, so it only has to be told from plain ANSI and text.

import type { FileHints } from "../dialect.js";
import { countMatches } from "../kit/controls.js";
import { hasArtName, isUtf8Text } from "../kit/odds.js";

/** How a board's colour codes are told from bytes that only look like them. */
export interface Signs {
  readonly colours: RegExp;
  /** Whether nearly all of the bytes that could start a code really start one. */
  isConsistent(text: string, count: number): boolean;
  /**
   * Matches a code that stands where no separator would. It is for a board whose mark also separates fields in tables
   * and logs.
   */
  readonly unlikeSeparator?: RegExp;
  /** In a file with the board's own suffix, this is counted in place of `colours`. */
  readonly anyCode?: RegExp;
  /**
   * The codes start with a control. No text has them by chance, so a long file needs no more of them than a short one.
   */
  readonly startsWithControl?: boolean;
  /** A parameter of the board's codes may be any byte. */
  readonly isBinary?: boolean;
}

const LEAST = { codes: 4, kinds: 2, clear: 2 };
const BYTES_PER_CODE = 200;

/**
 * Makes the pattern for `unlikeSeparator`. It matches a code that touches a PC's graphics, or that starts a word and is
 * followed by `coloured`. It also matches `other`.
 */
export function standingClear({ source: code }: RegExp, coloured: string, other: RegExp): RegExp {
  const [graphic, run] = ["[\\xb0-\\xdf\\xfe]", `(?:${code}){1,6}`];
  return new RegExp(`${graphic}${run}|${run}${graphic}|(?<!\\S)${run}${coloured}|${other.source}`, "g");
}

export const isMostly = (count: number, text: string, all: RegExp, share = 0.9): boolean =>
  count >= share * countMatches(text, all);

/** How many of the board's colour codes the text has. It is 0 if they seem to be chance. */
export function countCodes(text: string, { name = "", hasOwnSuffix }: FileHints, signs: Signs): number {
  const found: string[] = text.match((hasOwnSuffix && signs.anyCode) || signs.colours) ?? [];
  if (found.length === 0 || !signs.isConsistent(text, found.length)) return 0;
  // Art has a few controls as glyphs, but damaged or binary files have many.
  if (
    !signs.isBinary &&
    2 * countMatches(text, /[\0\x02\x04-\x06\x0e\x12-\x15\x17\x18]/g) > found.length + text.length / 200
  )
    return 0;
  const spelt = isUtf8Text(text) ? text.replace(/[\x80-\xff]/g, "a") : text;
  const clear = signs.unlikeSeparator ? countMatches(spelt, signs.unlikeSeparator) : found.length;
  if (hasOwnSuffix) return clear > 0 ? found.length : 0;
  const isScreen = hasArtName(name) || /[\xb0-\xb2\xc4\xcd\xdb-\xdf]{3}/.test(text);
  const isDense = isScreen || signs.startsWithControl || found.length * BYTES_PER_CODE >= text.length;
  const isEnough = found.length >= (isScreen ? LEAST.kinds : LEAST.codes) && new Set(found).size >= LEAST.kinds;
  return isDense && isEnough && clear >= (isScreen ? 1 : LEAST.clear) ? found.length : 0;
}
