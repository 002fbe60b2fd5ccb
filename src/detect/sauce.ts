import type { DialectOptions } from "../dialects/dialect.js";
import { CP437 } from "../dialects/kit/cp437.js";
import { SAUCE_RECORD, sauceLength } from "../dialects/kit/end-of-file.js";
import { MAX_SIZE, WIDEST_PICTURE } from "../ir/sink.js";
import { codePointOf } from "../screen/glyphs.js";
import { byteString, littleEndian } from "../util/bytes.js";
import { isUtf8Run, withoutCutCharacter } from "./encoding.js";

/** What the record at the end of a BBS art file says. */
export interface Sauce {
  readonly title: string;
  readonly author: string;
  readonly group: string;
  /** `type` and `font` are missing in a record of no type, which says nothing about the file. */
  readonly type: string | undefined;
  readonly font: string | undefined;
  /** In an animation, `lines` is the height of a screen that scrolls, and not the length of the picture. */
  readonly isAnimation: boolean;
  /** The record's flags as dialect options. A dialect that lacks an option ignores it. */
  readonly options: DialectOptions;
  /** `cols` and `lines` are missing if the record gives no value, or an impossible one. */
  readonly cols: number | undefined;
  readonly lines: number | undefined;
  /** The width in the record, if it is too large for any picture. */
  readonly impossibleCols: number | undefined;
  /** How many bytes at the end of the file are not art. */
  readonly length: number;
}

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

const [NINE_PIXELS, LEGACY_ASPECT] = [2, 1];

const optionsIn = (flags: number): DialectOptions => ({
  "ice-colors": (flags & 1) === 1,
  ...(((flags >> 1) & 3) === NINE_PIXELS && { "cell-width": "9" }),
  ...(((flags >> 3) & 3) === LEGACY_ASPECT && { aspect: "legacy" }),
});

/** Today's editors write UTF-8, in which a field may end inside a character. */
function fieldText(bytes: Uint8Array, font: string): string {
  const whole = withoutCutCharacter(bytes);
  const runs = byteString(whole).match(/[\x80-\xff]+/g) ?? [];
  const isUtf8 = runs.length > 0 && runs.every(isUtf8Run);
  const chars = isUtf8 ? [...new TextDecoder().decode(whole)] : [...byteString(bytes)];
  const isOwnCode = (code: number): boolean => code >= 0xa0 && (isUtf8 || font.startsWith("Amiga"));
  return String.fromCodePoint(...chars.map(codePointOf).map((code) => (isOwnCode(code) ? code : CP437[code]))).trim();
}

/** Reads the record, if the file's `tail` ends in one. */
export function readSauce(tail: Uint8Array): Sauce | undefined {
  const length = sauceLength(tail);
  if (length === 0) return undefined;
  const record = tail.subarray(-SAUCE_RECORD);
  const [dataType, fileType] = [record[94], record[95]];
  const isTyped = dataType !== 0;
  const type = (dataType === 1 ? CHARACTER_TYPES[fileType] : DATA_TYPES[dataType]) ?? `${dataType}/${fileType}`;
  const font = byteString(record.subarray(106)).split("\0")[0].trim();
  const field = (at: number, count: number): string => fieldText(record.subarray(at, at + count), font);
  const upTo = (at: number, most: number): number | undefined => {
    const value = littleEndian(record, at, 2);
    return isTyped && value >= 1 && value <= most ? value : undefined;
  };

  return {
    title: field(7, 35),
    author: field(42, 20),
    group: field(62, 20),
    type: isTyped ? type : undefined,
    font: isTyped ? font : undefined,
    isAnimation: isTyped && type === "ANSiMation",
    options: isTyped ? optionsIn(record[105]) : {},
    // A BinaryText has half of its width in place of a file type.
    cols: type === "BinaryText" ? 2 * fileType || undefined : upTo(96, WIDEST_PICTURE),
    impossibleCols: upTo(96, WIDEST_PICTURE) === undefined ? upTo(96, 0xffff) : undefined,
    lines: upTo(98, MAX_SIZE.rows - 1),
    length,
  };
}
