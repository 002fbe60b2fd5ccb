// What the bytes above ASCII in a stream look like, judged run by run from what stands beside them.

import type { TextEncoding } from "../dialects/dialect.js";
import { hasLatinSigns } from "../dialects/kit/clues.js";
import { countMatches } from "../dialects/kit/controls.js";
import { byteString } from "../util/bytes.js";

type RunKind = Exclude<TextEncoding, "ascii">;

const MOST_RUNS = 1500;
/** This is over a quarter of the runs, however many follow. */
const SURE_GRAPHICS = MOST_RUNS / 4 + 1;
const MOST_NOISY_LINES = 8;
const AFTER_SEQUENCE = /(?<=\x1b\[[\d;]{0,45}[A-Dm])/y;
/** Matches a run of bytes above ASCII. An 8-bit CSI is no part of a run. */
const RUN = /(?:[\x80-\x9a\x9c-\xff]|\x9b(?![\d;>?]*[ -~])|(?<=[\xc2-\xf4][\x80-\xbf]{0,2})\x9b)+/g;
const UTF8 = /^(?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+$/;
/** A block and a shade, or a line and its corner, are also a character in UTF-8. */
const CHANCE_PAIR = /^(?:[\xd5-\xdf][\xb0-\xbf]|\xc4[\xbf\xb4]|\xcd[\xbb\xbc\xb9]|\xc3\xb4(?![a-z]))+$/;
/** Each run that counts as UTF-8 has one of these. */
const MAY_BE_UTF8 = /[\xc2-\xd4\xe0-\xf4][\x80-\xbf]|[\xd5-\xdf][\x80-\xaf]/g;
/**
 * Matches UTF-8 that is probably chance: `¿`, `´` or `ÿ` with no word beside it, or a single letter of Hebrew or
 * Arabic.
 */
const LONE_PAIR = /^[^a-zA-Z](?:\xc2[\xbf\xb4]|\xc3\xbf)+[^a-zA-Z\d]$|^.[\xd6-\xdf][\x80-\xbf].$/s;

const LETTER = "[\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\xff\\x8a\\x8c\\x8e\\x9a\\x9c\\x9e]";
const SMALL_LETTER = "[\\xdf-\\xf6\\xf8-\\xff\\x9a\\x9c\\x9e]";
const SIGN =
  "[\\x80\\x84\\x85\\x91-\\x97\\x99\\xa0\\xa1\\xa3\\xa5\\xa7\\xa9-\\xab\\xad\\xae\\xb0-\\xb2\\xb4-\\xb7\\xbb\\xbd\\xbf\\xd7]";
const DOS_LETTER = "[\\x81-\\x83\\x86-\\x89\\x8b\\x8d\\x8f\\x90\\xa2\\xa4]";

/**
 * Each pattern is tried on a run together with the byte before it and the byte after it. The first that matches
 * decides.
 */
const SHAPES: readonly (readonly [RunKind, RegExp])[] = [
  [
    "graphics",
    /([\x80-\x9f\xa1-\xff])\1\1|[\xb0-\xb2\xdb-\xdf]{3}|^.([\xaf-\xb2\xc4\xcd\xdb-\xde])\2|^\W[\xb3\xba\xdb-\xdf\xfe]\W$/s,
  ],
  [
    "dos",
    new RegExp(
      `^(?:[a-zA-Z]${DOS_LETTER}.?.|.${DOS_LETTER}[a-z]|[a-zA-Z][\\x84\\x8a\\x8c\\x93-\\x95\\xa1\\xa3]\\xe1?[a-z])$`,
      "s",
    ),
  ],
  [
    "western",
    new RegExp(
      `^(?:[a-zA-Z]${SMALL_LETTER}{1,2}${SIGN}?.|[A-Z]${LETTER}{1,2}[^a-z]|[^a-z]${SIGN}?${LETTER}{1,2}[a-zA-Z]|.${SMALL_LETTER}[a-z]| [\\xe0\\xe5\\xe8\\xe9] )$`,
      "s",
    ),
  ],
  [
    "foreign",
    /^[a-z][\xb1\xb3\xb6\xb9\xbc\xbe\xbf\x9d\x9f][\x9c-\xff]?[a-z]$|^[a-zA-Z][\xb3\xb9\xb1][\xe0-\xfe]|^[a-zA-Z][\xe0-\xfe][\xb3\xb9\xbf]/,
  ],
  [
    "foreign",
    /^(?=.*[\x9c\x9f\xb1\xb3\xb6\xb9\xbc\xbf])(?:[a-zA-Z][\x9c-\xfe]{2,4}.|[a-z][\xb1\xb9].| [\x9c\xb6][a-z])$/s,
  ],
  ["western", new RegExp(`^(?:[ -~\\n]${SIGN}{1,2}[ -~\\r\\n]|.\\xa0+.)$`, "s")],
  ["foreign", /^[^a-zA-Z](?![\xb0-\xbf]*.$)[\x80-\xfe]{3,}[^a-zA-Z]$/s],
  ["graphics", /[\xb0-\xdf\xf9\xfa]/],
];

function kindOf(text: string, run: string, at: number): RunKind | "either" {
  // The letter that ends a colour or a move is no part of a word.
  AFTER_SEQUENCE.lastIndex = at;
  const before = AFTER_SEQUENCE.test(text) ? " " : text[at - 1];
  const framed = (before ?? "\n") + run + (text[at + run.length] ?? "\n");
  if (UTF8.test(run)) return CHANCE_PAIR.test(run) || LONE_PAIR.test(framed) ? "either" : "utf8";
  return SHAPES.find((shape) => shape[1].test(framed))?.[0] ?? "noise";
}

/** The start of a stream, less the first bytes of a character in UTF-8 that goes on past it. */
export const withoutCutCharacter = (start: Uint8Array): Uint8Array =>
  start.subarray(
    0,
    start.length -
      (/[\xc2-\xf4]$|[\xe0-\xf4][\x80-\xbf]$|[\xf0-\xf4][\x80-\xbf]{2}$/.exec(byteString(start.subarray(-3)))?.[0]
        .length ?? 0),
  );

/** Classifies the bytes above ASCII in a byte string. */
export function textEncoding(text: string): TextEncoding {
  const counts = { utf8: 0, either: 0, western: 0, dos: 0, foreign: 0, graphics: 0, noise: 0 };
  let [runs, badLines, lineEnd] = [0, 0, -1];
  // With `matchAll`, this takes a fifth longer on a folder of art.
  RUN.lastIndex = 0;
  for (let run = RUN.exec(text); run; run = RUN.exec(text)) {
    const { index } = run;
    const kind = kindOf(text, run[0], index);
    counts[kind]++;
    if (kind !== "utf8" && kind !== "either" && index > lineEnd) {
      badLines++;
      lineEnd = index + text.slice(index, index + 200).search(/\n|$/);
    }
    if (++runs === MOST_RUNS) break;
    // Art has far more runs than it takes to be sure, and then only much UTF-8 could change the answer.
    const isArt = kind === "graphics" && counts.graphics === SURE_GRAPHICS && badLines > MOST_NOISY_LINES;
    if (isArt && countMatches(text, MAY_BE_UTF8) < SURE_GRAPHICS / 4) break;
  }
  const { utf8, either, western, dos, foreign, graphics } = counts;
  if (badLines === 0) return utf8 + either > 0 ? "utf8" : "ascii";
  // Line noise comes in bursts, so it is counted by its lines.
  if (utf8 > 0 && utf8 >= Math.max(badLines / 2, graphics / 4, foreign / 2)) return "utf8";
  const words = western + dos + foreign;
  if (words < 0.6 * runs || graphics > 0.25 * runs) {
    // If nothing else is UTF-8, a pair that could be either a character or two box glyphs is taken for box glyphs.
    const drawn = graphics + (utf8 === 0 && graphics > 0 ? either : 0);
    if (drawn * 3 < runs && badLines <= MOST_NOISY_LINES) return "noise";
    return hasLatinSigns(text) ? "western" : "graphics";
  }
  if (foreign * 8 > words) return "foreign";
  return dos * 3 > words ? "dos" : "western";
}

export const isEightBitText = (encoding: TextEncoding | undefined): boolean =>
  encoding === "western" || encoding === "dos" || encoding === "foreign";

/**
 * Whether a run of bytes above ASCII is UTF-8, and not just by chance. Two symbols in a row that start with E2 prove it
 * even in a damaged run.
 */
export const isUtf8Run = (run: string): boolean =>
  (UTF8.test(run) && !CHANCE_PAIR.test(run)) || /(?:\xe2[\x80-\xbf]{2}){2}/.test(run);

/** Punctuation, a line, an emoji or an accent in UTF-8. A PC's glyphs hardly ever make one by chance. */
export const SURE_UTF8 =
  /(?<![\x80-\xff])(?:(?:\xe2[\x80-\x9e][\x80-\xbf])+|\xf0\x9f[\x80-\xbf]{2}|(?<=[a-z])\xc3[\xa0-\xaf])(?![\x80-\xff])/;
