import type { DialectOptions } from "../dialects/dialect.js";
import { CP437 } from "../dialects/kit/cp437.js";
import { MAX_SIZE } from "../ir/sink.js";
import { byteString, littleEndian } from "../util/bytes.js";
import { SUB } from "../util/control-codes.js";

/** What the record at the end of a BBS art file says. */
export interface Sauce {
  readonly title: string;
  readonly author: string;
  readonly group: string;
  /** These two are missing in a record of no type, which says nothing about the file. */
  readonly type: string | undefined;
  readonly font: string | undefined;
  /** In an animation, `lines` is the height of a screen that scrolls, and not the length of the picture. */
  readonly isAnimation: boolean;
  /** The record's flags as dialect options. A dialect that lacks an option ignores it. */
  readonly options: DialectOptions;
  /** Left out where the record gives none, or one that cannot be true. */
  readonly cols: number | undefined;
  readonly lines: number | undefined;
  /** How many bytes at the end of the file are not art. */
  readonly length: number;
}

export const SAUCE_RECORD = 128;
const COMMENT_LINE = 64;
const COMMENT_MARK = "COMNT";
export const LONGEST_SAUCE = 1 + COMMENT_MARK.length + 255 * COMMENT_LINE + SAUCE_RECORD;

const DATA_TYPES = ["none", "character", "bitmap", "vector", "audio", "BinaryText", "XBin", "archive", "executable"];
const CHARACTER_TYPES = [
  "ASCII",
  "ANSi",
  "ANSiMation",
  "RIP script",
  "PCBoard",
  "Avatar",
  "HTML",
  "source",
  "TundraDraw",
];

const NINE_PIXELS = 2;

const optionsIn = (flags: number): DialectOptions => ({
  "ice-colors": (flags & 1) === 1,
  ...(((flags >> 1) & 3) === NINE_PIXELS && { "cell-width": "9" }),
});

export const endsInSauce = (tail: Uint8Array): boolean =>
  tail.length >= SAUCE_RECORD && byteString(tail.subarray(-SAUCE_RECORD)).startsWith("SAUCE00");

/** Reads the record, if the file's `tail` ends in one. */
export function readSauce(tail: Uint8Array): Sauce | undefined {
  if (!endsInSauce(tail)) return undefined;
  const record = tail.subarray(-SAUCE_RECORD);
  const [dataType, fileType] = [record[94], record[95]];
  const isTyped = dataType !== 0;
  const type = (dataType === 1 ? CHARACTER_TYPES[fileType] : DATA_TYPES[dataType]) ?? `${dataType}/${fileType}`;
  const field = (at: number, length: number): string =>
    String.fromCodePoint(...[...record.subarray(at, at + length)].map((byte) => CP437[byte])).trim();
  const upTo = (at: number, most: number): number | undefined => {
    const value = littleEndian(record, at, 2);
    return isTyped && value >= 1 && value <= most ? value : undefined;
  };

  let start = tail.length - SAUCE_RECORD;
  const comments = start - record[104] * COMMENT_LINE - COMMENT_MARK.length;
  if (comments >= 0 && byteString(tail.subarray(comments, comments + COMMENT_MARK.length)) === COMMENT_MARK)
    start = comments;
  if (tail[start - 1] === SUB) start--;
  return {
    title: field(7, 35),
    author: field(42, 20),
    group: field(62, 20),
    type: isTyped ? type : undefined,
    font: isTyped ? byteString(record.subarray(106)).split("\0")[0].trim() : undefined,
    isAnimation: isTyped && type === "ANSiMation",
    options: isTyped ? optionsIn(record[105]) : {},
    cols: upTo(96, MAX_SIZE.cols),
    lines: upTo(98, MAX_SIZE.rows - 1),
    length: tail.length - start,
  };
}
