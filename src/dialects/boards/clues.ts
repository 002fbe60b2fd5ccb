// Evidence for detection. A board's file is ANSI with codes, so these only have to tell it from plain ANSI and text.

import type { FileHints } from "../dialect.js";
import { countMatches } from "../kit/controls.js";
import { hasArtName } from "../kit/odds.js";

/** How a board's colour codes are told from bytes that only look like them. */
export interface Signs {
  readonly colours: RegExp;
  /** Whether nearly all of the bytes that could start a code do. */
  isConsistent(text: string, count: number): boolean;
  /** No text has its codes by chance, so a long one needs no more of them than a short one. */
  readonly startsWithControl?: boolean;
  /** Its codes take any byte. */
  readonly isBinary?: boolean;
}

const LEAST = { codes: 4, kinds: 2 };
const BYTES_PER_CODE = 200;

export const isMostly = (count: number, text: string, all: RegExp, share = 0.9): boolean =>
  count >= share * countMatches(text, all);

/** How many of the board's colour codes the text has. It is 0 if they seem to be chance. */
export function countCodes(text: string, { name = "", hasOwnSuffix }: FileHints, signs: Signs): number {
  const found: string[] = text.match(signs.colours) ?? [];
  if (found.length === 0 || !signs.isConsistent(text, found.length)) return 0;
  // Art has a few such glyphs, and damaged or binary files have many.
  if (
    !signs.isBinary &&
    2 * countMatches(text, /[\0\x02\x04-\x06\x0e\x12-\x15\x17\x18]/g) > found.length + text.length / 200
  )
    return 0;
  if (hasOwnSuffix) return found.length;
  const isScreen = hasArtName(name) || /[\xb0-\xb2\xc4\xcd\xdb-\xdf]{3}/.test(text);
  const isDense = isScreen || signs.startsWithControl || found.length * BYTES_PER_CODE >= text.length;
  const isEnough = found.length >= (isScreen ? LEAST.kinds : LEAST.codes) && new Set(found).size >= LEAST.kinds;
  return isDense && isEnough ? found.length : 0;
}
