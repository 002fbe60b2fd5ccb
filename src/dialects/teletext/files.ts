// The three ways in which a page of teletext is saved: a .tti file, a raw frame, and an editor's link.
import { codePointOf } from "../../screen/glyphs.js";
import type { Charset } from "../kit/charset.js";
import { countMatches } from "../kit/controls.js";
import { isUtf8Text } from "../kit/odds.js";
import { withoutParity } from "../videotex/code-table.js";
import { COLS } from "../videotex/page.js";
import { ENGLISH } from "../videotex/teletext-rule.js";

export const ROWS = 25;
/** A link is the longest. */
export const LONGEST_FRAME = 2048;

export interface Frame {
  /** Each row's cells as a byte string. One that is short or missing is padded with spaces. */
  readonly rows: string[];
  language: number;
}

const NATIONAL_CODES = [0x23, 0x24, 0x40, 0x5b, 0x5c, 0x5d, 0x5e, 0x5f, 0x60, 0x7b, 0x7c, 0x7d, 0x7e];
/** English, French, Swedish and Finnish, Czech and Slovak, German, Portuguese and Spanish, and Italian. */
const LANGUAGES = [
  "",
  "éïàëêùî#èâôûç",
  "#¤ÉÄÖÅÜ_éäöåü",
  "#ůčťžýířéáěúš",
  "#$§ÄÖÜ^_°äöüß",
  "ç$¡áéíóú¿üñèà",
  "£$é°ç→↑#ùàòèì",
];

export function lettersOf(language: number): Charset {
  const letters = ENGLISH.slice();
  for (const [at, char] of [...(LANGUAGES[language] ?? "")].entries()) letters[NATIONAL_CODES[at]] = codePointOf(char);
  return letters;
}

export const STARTS_AS_TTI = /^(?:\xef\xbb\xbf)?[\r\n]*[A-Z]{2},/;
const LINK = /^(?:\xef\xbb\xbf)?\s*(?:https?:\/\/[^\s#]*)?#[\da-f]:([\w-]{1120}(?:[\w-]{47})?)(?![\w-])/i;
export const MAGIC = new RegExp(
  `${STARTS_AS_TTI.source}(?:(?<=OL,)|[^]*?\\nOL,)\\d+,|${LINK.source.replace("da-f", "da-fA-F")}`,
);

/** The cells of an `OL` line. An editor that saves UTF-8 has put C2 before each attribute. */
export function rowInLine(text: string): string {
  const isUtf8 = !/[\x80-\xff]/.test(text.replace(/\xc2[\x80-\x9f]/g, ""));
  return (isUtf8 ? text.replaceAll("\xc2", "") : text).replace(/\x1b.|\x10/gs, (found) =>
    found.length === 1 ? "\r" : String.fromCharCode(found.charCodeAt(1) & 0x3f),
  );
}

/** Some editors end each row of a frame as a line of text. */
const ROWS_AS_LINES = /^(?:.{40}\r\n){23}|^(?:.{40}\n){23}/s;

export function rawFrame(file: string): Frame {
  const length = (ROWS_AS_LINES.exec(file)?.[0].length ?? 23 * COLS) / 23;
  return { rows: Array.from({ length: ROWS }, (_, row) => file.slice(row * length, row * length + COLS)), language: 0 };
}

const BASE_64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/** A link of edit.tf or zxnet has the cells packed at seven bits each. */
export function frameInLink(file: string): Frame | undefined {
  const packed = LINK.exec(file)?.[1];
  if (packed === undefined) return undefined;
  const bits = Array.from(packed, (char) => BASE_64.indexOf(char).toString(2).padStart(6, "0")).join("");
  const cells = String.fromCharCode(...(bits.match(/.{7}/g) ?? []).map((cell) => Number.parseInt(cell, 2)));
  const status = Number.parseInt(/:PS=([\da-f]+)/i.exec(file)?.[1] ?? "0", 16);
  return { rows: cells.match(/.{40}/gs) ?? [], language: (status >> 7) & 7 };
}

const FRAME_LENGTHS = [960, 1000, 1024];
const LONGEST_AS_LINES = ROWS * (COLS + 2);
/** So many rows start with a colour, or there are so many colours. This share of its attributes are ones that pages use. */
const LEAST = { rows: 4, colours: 10, usual: 0.9 };

/** Other files have these lengths too. In a frame, colours gather at the starts of rows, and there are no other controls. */
export function isRawFrame(file: string, length = 0): boolean {
  if (ROWS_AS_LINES.test(file) ? length > LONGEST_AS_LINES : !FRAME_LENGTHS.includes(length)) return false;
  const raw = rawFrame(file).rows;
  const rows = raw.map(withoutParity);
  const cells = rows.join("");
  const [colours, controls] = [/[\x01-\x07\x11-\x17]/g, /[\x01-\x1f]/g].map((pattern) => countMatches(cells, pattern));
  const starts = rows.filter((row) => /^[\x01-\x07\x11-\x17]/.test(row)).length;
  const unusual = countMatches(cells, /[\n\v\x0e\x0f\x1b]/g);
  // No text has so many of those bytes and no line end.
  if (!/[\0-\x1f]/.test(raw.join("")) && colours >= LEAST.colours && !isUtf8Text(file)) return true;
  // Chance would put one colour in forty at the start of a row.
  return (
    starts >= LEAST.rows &&
    starts * COLS > 3 * colours &&
    unusual <= (1 - LEAST.usual) * controls &&
    / {2}|[`-\x7f]{3}/.test(cells)
  );
}
