// The three ways in which a page of teletext is saved: a .tti file, a raw frame, and an editor's link.
import { codePointOf, SPACE } from "../../screen/glyphs.js";
import { bytesOf } from "../../util/bytes.js";
import { DEL, ESC } from "../../util/control-codes.js";
import { once } from "../../util/once.js";
import { withoutTopBits } from "../kit/bits.js";
import type { Charset } from "../kit/charset.js";
import { countMatches } from "../kit/controls.js";
import { isUtf8Text } from "../kit/odds.js";
import { COLS } from "../videotex/page-row.js";
import { ENGLISH, Serial, STORED } from "../videotex/teletext-rule.js";

export const ROWS = 25;
/** No raw frame or link is longer than this. */
export const LONGEST_FRAME = 2048;

export interface Frame {
  /** The cells, row after row. */
  readonly cells: Uint8Array;
  language: number;
  readonly lacksBlackInk?: boolean;
}

/** A page with that byte string as its first cells, and spaces in the rest. */
export function frameOf(cells = "", language = 0): Frame {
  return { cells: bytesOf(cells.slice(0, ROWS * COLS).padEnd(ROWS * COLS)), language };
}

const NATIONAL_CODES = [0x23, 0x24, 0x40, 0x5b, 0x5c, 0x5d, 0x5e, 0x5f, 0x60, 0x7b, 0x7c, 0x7d, 0x7e];
/** English, French, Swedish and Finnish, Czech and Slovak, German, Portuguese and Spanish, Italian, and ASCII. */
const LANGUAGES = [
  "",
  "éïàëêùî#èâôûç",
  "#¤ÉÄÖÅÜ_éäöåü",
  "#ůčťžýířéáěúš",
  "#$§ÄÖÜ^_°äöüß",
  "ç$¡áéíóú¿üñèà",
  "£$é°ç→↑#ùàòèì",
  String.fromCharCode(...NATIONAL_CODES),
];

/** The letters of each language. */
export const letterSets = once((): Charset[] =>
  LANGUAGES.map((own) => {
    const letters = ENGLISH.slice();
    for (const [at, char] of [...own].entries()) letters[NATIONAL_CODES[at]] = codePointOf(char);
    return letters;
  }),
);

/** The language in a page's status, which is in hex. A status cannot choose ASCII. */
export const languageIn = (status: string): number => ((Number.parseInt(status, 16) >> 7) & 7) % 7;

export const STARTS_AS_TTI = /^(?:\xef\xbb\xbf)?[\r\n]*[A-Z]{2},/;
/** Matches a file from an old Mac. It looks at a line that is no row, since in a row a bare CR is an attribute. */
export const ENDS_LINES_WITH_CR = /^(?!OL)[A-Z]{2},[^\r\n]*\r[^\r\n]/;
const LINK = /^(?:\xef\xbb\xbf)?\s*(?:https?:\/\/[^\s#]*)?#([\da-f]):([\w-]{1120}(?:[\w-]{47})?)(?![\w-])/i;
export const MAGIC = new RegExp(
  `${STARTS_AS_TTI.source}(?<=(?:CT|D[ES]|FL|MS|OL|P[FNS]|R[DEM]|S[CP]),)(?:(?<=OL,)|[^]*?[\\r\\n]OL,)\\d+,|${LINK.source.replace("da-f", "da-fA-F")}`,
);

const UTF8_LEAD = 0xc2;
/** An old editor writes this for double height, whose real code is CR and would end the line. */
const OLD_DOUBLE = 0x10;

/** An editor that saves UTF-8 has put C2 before each attribute. */
function isSavedAsUtf8(line: Uint8Array, from: number, to: number): boolean {
  for (let at = from; at < to; at++)
    if (line[at] > DEL && (line[at++] !== UTF8_LEAD || at === to || line[at] >> 5 !== STORED >> 5)) return false;
  return true;
}

/** Fills a row with the text of an `OL` line. */
export function readRow(line: Uint8Array, from: number, to: number, { cells }: Frame, row: number): void {
  const end = (row + 1) * COLS;
  let cell = row * COLS;
  let isUtf8: boolean | undefined;
  for (let at = from; at < to && cell < end; at++) {
    const byte = line[at];
    if (byte === UTF8_LEAD) isUtf8 ??= isSavedAsUtf8(line, from, to);
    if (byte === ESC && at + 1 < to) cells[cell++] = line[++at] & 0x3f;
    else if (byte !== UTF8_LEAD || !isUtf8) cells[cell++] = byte === OLD_DOUBLE ? Serial.DOUBLE : byte;
  }
  while (cell < end) cells[cell++] = SPACE;
}

/** Some editors end each row of a frame as a line of text. */
const ROWS_AS_LINES = /^(?:.{40}\r\n){23}|^(?:.{40}\n){23}/s;

function rawRows(file: string): string[] {
  const length = (ROWS_AS_LINES.exec(file)?.[0].length ?? 23 * COLS) / 23;
  return Array.from({ length: ROWS }, (_, row) => file.slice(row * length, row * length + COLS));
}

export const rawFrame = (file: string): Frame =>
  frameOf(rawRows(ADDED_END.test(file.slice(FRAME_LENGTHS[0])) ? file.slice(0, FRAME_LENGTHS[0]) : file).join(""));

const BASE_64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/** The language for each digit at the start of a link: English, German, Swedish, Italian, French and ASCII. */
const LINK_LANGUAGES = [0, 4, 2, 6, 1, 7];

/** A link of edit.tf or zxnet has the cells packed at seven bits each. */
export function frameInLink(file: string): Frame | undefined {
  const [, digit, packed] = LINK.exec(file) ?? [];
  if (packed === undefined) return undefined;
  const bits = Array.from(packed, (char) => BASE_64.indexOf(char).toString(2).padStart(6, "0")).join("");
  const cells = String.fromCharCode(...(bits.match(/.{7}/g) ?? []).map((cell) => Number.parseInt(cell, 2)));
  const status = /:PS=([\da-f]+)/i.exec(file)?.[1] ?? "";
  const flags = Number.parseInt(digit, 16);
  return { ...frameOf(cells, LINK_LANGUAGES[flags & 7] || languageIn(status)), lacksBlackInk: !(flags & 8) };
}

const FRAME_LENGTHS = [960, 1000, 1024];
/** What an editor may put after the last cell. */
const ADDED_END = /^\r?\n?\x1a?$/;
const LONGEST_AS_LINES = ROWS * (COLS + 2);
/**
 * A frame needs `rows` rows that start with a colour, or else `colours` colours. The share `usual` of its controls must
 * be ones that pages use.
 */
const LEAST = { rows: 4, colours: 10, usual: 0.9 };

/**
 * Other files have a frame's length too. In a frame, colours gather at the starts of rows, and other controls are rare.
 */
export function isRawFrame(file: string, length = 0): boolean {
  if (length > LONGEST_AS_LINES) return false;
  const isFrameLength = (own: number): boolean => length >= own && ADDED_END.test(file.slice(own, length));
  if (!ROWS_AS_LINES.test(file) && !FRAME_LENGTHS.some(isFrameLength)) return false;
  const raw = rawRows(file);
  const rows = raw.map(withoutTopBits);
  const cells = rows.join("");
  const [colours, controls] = [/[\x01-\x07\x11-\x17]/g, /[\x01-\x1f]/g].map((pattern) => countMatches(cells, pattern));
  const starts = rows.filter((row) => /^[\x01-\x07\x11-\x17]/.test(row)).length;
  const unusual = countMatches(cells, /[\n\v\x0e\x0f\x1b]/g);
  // No text has so many colours with bit 7, such wide gaps, and no line end.
  const hasNoLines = !/[\x01-\x1f\x9b]|\0[^\0]/.test(raw.join("")) && !isUtf8Text(file);
  if (hasNoLines && colours >= LEAST.colours && / {20}/.test(cells)) return true;
  // Chance would put one colour in forty at the start of a row.
  return (
    starts >= LEAST.rows &&
    starts * COLS > 3 * colours &&
    unusual <= (1 - LEAST.usual) * controls &&
    / {2}|[`-\x7f]{3}/.test(cells)
  );
}
