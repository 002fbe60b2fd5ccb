// Judges whether a file is a stream or binary data. Some machines give every byte a meaning, so it is not enough that a
// parser accepts it.

import type { Dialect, Sample } from "../dialects/dialect.js";
import { countMatches } from "../dialects/kit/controls.js";
import { byteString } from "../util/bytes.js";
import { BEL, CSI_BYTE, ESC, isControlCode, NUL } from "../util/control-codes.js";
import { isEightBitText } from "./encoding.js";

/** A stream has at most this share of bytes that do nothing, or at most this many. */
const MOST_WASTE = { share: 0.03, count: 3 };
/** No program needs more different controls for one screen. Data has all 32. */
const MOST_KINDS = 20;
/** A stream of this length draws with at least this share of its bytes. */
const LEAST_DRAWN = { length: 256, share: 0.08 };
/**
 * A stream of `length` bytes needs a share of line ends and `commands`, or a share of `known` words and blocks, or else
 * is a mosaic of at most so many `glyphs`.
 */
const LEAST_LAYOUT = { length: 2048, commands: 0.004, known: 0.8, glyphs: 32 };
/** A text has a share of `words`, or of `printable` ASCII. A list has at most `listKinds` different control codes. */
const TEXT = { words: 0.6, printable: 0.8, listKinds: 4 };
/** A picture has more than `least` rows that fit the screen, and they hold this `share` of its bytes. */
const ROWS = { least: 3, share: 0.9 };
/** Up to `length` bytes of noise are allowed if at least `lines` clean lines follow. */
const NOISE = { length: 2048, lines: 2 };
/** A sprite has at least `cells` cells, and the share `graphics` of them hold a PC's graphics. */
const SPRITE = { cells: 3, graphics: 0.5 };
/** A damaged text has at least `least` lines, with on average at most `length` bytes and `waste` wasted bytes each. */
const LINES = { least: 8, length: 130, waste: 4 };

const ODD_CONTROLS = /[\x01-\x06\x0e-\x19\x1c-\x1f]+/g;
/** A run of 00 that does not follow a line end or a sequence, as the padding of a slow terminal does. */
const STRAY_NULS = /(?<![\0\r\n]|\x1b(?:\[[0-?]*)?[ -~]{1,3})\0+/g;
const LINE_ENDS = ["\r*\n", "\r(?!\n)"];
const STARTS_AS_TEXT = /^(?:[^\0-\x06\x10-\x19\n]{0,300}\n){10}/;
const WORDS = /[A-Za-z][A-Za-z']{1,24}[ ,.:!?\r\n]+/g;
const KNOWN_GLYPHS = /(?:[!-~]{1,24} +){2,}|[ \xb0-\xb2\xc4\xcd\xdb-\xdf]{3,}/g;
/** Matches a dump of screen memory, in which each glyph has a colour byte after it. */
const CELLS = /(?:[^\x01-\x1f][\x01-\x09\x0b\x0c\x0e-\x1f]){16,}/g;

const lengthOf = (text: string, pattern: RegExp): number => text.length - text.replace(pattern, "").length;

/** What a dialect makes of a sample. The lengths are in bytes, and the rest are counts. */
interface Survey {
  readonly stream: string;
  /**
   * `drawn` holds the bytes that the dialect draws. `solid` counts the bytes other than 00, and `words` those in words.
   */
  readonly drawn: string;
  readonly solid: number;
  readonly words: number;
  /** The runs of 00 that are neither padding nor parameters. */
  readonly nuls: number;
  /** The sum of `nuls` and the other controls that do nothing or are drawn as a PC's symbols. */
  readonly waste: number;
  readonly lines: number;
  readonly sequences: number;
  /** The commands that lay out a screen, and that chance seldom makes. */
  readonly layout: number;
  readonly kinds: number;
}

/** A home computer's graphics have the codes of controls, and its pictures need all of its commands, each of one byte. */
const isHomeArt = ({ capture }: Dialect): boolean => capture?.art === true && capture.binary === true;

function survey({ bytes: all, text, commands }: Sample, dialect: Dialect): Survey {
  const [stream, kinds] = [byteString(all), new Set<number>()];
  let [ignored, sequences, layout, parameters] = [0, 0, 0, 0];
  for (const command of commands) {
    const { bytes } = command;
    const [first] = bytes;
    if (isControlCode(first)) kinds.add(first);
    if (first === NUL || (command.ignored && first === ESC)) continue;
    const isIdle = command.ignored && !(command.isLost && bytes.length > 1);
    if (isIdle || first === BEL) ignored++;
    else if (bytes.length > 1 || isHomeArt(dialect)) layout++;
    if (isIdle || bytes.length === 1) continue;
    if (first === ESC || first === CSI_BYTE) sequences++;
    if (bytes.includes(NUL)) parameters += countMatches(byteString(bytes), /\0+/g);
  }
  const nuls = Math.max(0, countMatches(stream, STRAY_NULS) - parameters);
  const ends = [...LINE_ENDS, dialect.capture?.newline ?? "\n"];
  const lines = Math.max(...ends.map((end) => countMatches(stream, new RegExp(`[^\\0-\\x1f]{2}${end}`, "g"))));
  // What follows a 1A is not drawn, but it shows what kind of file this is.
  const symbols = dialect.capture?.endsAtSub ? countMatches(stream, ODD_CONTROLS) : 0;
  return {
    stream,
    drawn: byteString(text).replaceAll("\0", ""),
    solid: stream.length - lengthOf(stream, /\0+/g),
    words: lengthOf(stream, WORDS),
    nuls,
    waste: nuls + Math.max(ignored, symbols),
    lines,
    sequences,
    layout: layout + lines,
    kinds: kinds.size,
  };
}

/** A serial line gives noise until the machine has set its speed. */
function isTextAfterNoise(stream: string): boolean {
  const text = stream.split(/[^ -~\t\r\n\x1b]/).at(-1) ?? "";
  return (
    stream.length - text.length <= NOISE.length && countMatches(text, /[A-Za-z]{2}[ :=].{0,200}\r*\n/g) >= NOISE.lines
  );
}

/**
 * Whether it is damaged text, UTF-16, or a list with a control code between its items. `isLetters` says that the sample
 * has no graphics.
 */
function isText({ stream, solid, words, nuls, waste, lines, kinds }: Survey, isLetters: boolean): boolean {
  const hasLines = lines >= LINES.least && lines * LINES.length >= stream.length;
  const separators = new Set(stream.match(/[\0-\x08\x0b\x0c\x0e-\x1f]/g));
  return (
    STARTS_AS_TEXT.test(stream) ||
    (hasLines && waste < LINES.waste * lines && nuls < lines) ||
    (words > TEXT.words * solid && nuls <= lines + 2) ||
    (stream.includes("\n") && nuls === 0 && words > 0 && lengthOf(stream, /[ -~\r\n\t]+/g) > TEXT.printable * solid) ||
    (isLetters && stream.includes("\n") && nuls === 0 && separators.size === 1) ||
    (isLetters && waste === nuls && kinds <= TEXT.listKinds && /[a-z]\0?[a-z]\0?[a-z]/i.test(stream))
  );
}

function wastesBytes({ solid, words, nuls, waste, lines, sequences }: Survey, leeway: number): boolean {
  const isTinyRecord = nuls > 0 && words === 0 && 4 * waste >= solid;
  const allowed = Math.max(3 * sequences, 2 * lines, leeway * MOST_WASTE.share * solid);
  return waste > allowed && (waste > MOST_WASTE.count || isTinyRecord);
}

function drawsLittle({ stream, drawn, solid, nuls, waste, lines, sequences }: Survey): boolean {
  // A program may define its glyphs and colours at length, but then every byte has a use.
  const isSetUp = sequences > 0 || (waste === 0 && drawn.length > 0);
  const isSparse = nuls > 1 + lines + sequences && stream.length > 3 * solid;
  return (
    isSparse || (stream.length >= LEAST_DRAWN.length && !isSetUp && drawn.length < LEAST_DRAWN.share * stream.length)
  );
}

const lacksLayout = ({ stream, drawn, layout }: Survey): boolean =>
  stream.length >= LEAST_LAYOUT.length &&
  layout < LEAST_LAYOUT.commands * stream.length &&
  !(drawn.length < (1 - LEAST_LAYOUT.commands) * stream.length && new Set(drawn).size <= LEAST_LAYOUT.glyphs) &&
  lengthOf(drawn, KNOWN_GLYPHS) < LEAST_LAYOUT.known * drawn.length;

/** On a machine that has a glyph for 00, any number of them may stand in rows that fit its screen. */
function isRowsOfGlyphs(stream: string, dialect: Dialect): boolean {
  const { charset, capture, size } = dialect;
  if (!isHomeArt(dialect) || !charset || charset[NUL] <= 0) return false;
  const rows = stream.split(capture?.newline ?? "\n").filter(({ length }) => length <= size.cols + 1);
  return rows.length > ROWS.least && rows.join(" ").length >= ROWS.share * stream.length;
}

/** Whether every second byte is a glyph, and the byte after it is a colour rather than a space or a line end. */
function isSprite(stream: string): boolean {
  if (stream.length % 2 > 0 || !/^(?:[^\x01-\x1f][^ \x80-\xff])+$/.test(stream)) return false;
  const cells: string[] = stream.match(/../gs) ?? [];
  const graphics = cells.filter((cell) => /^[\xb0-\xb3\xc4\xdb-\xdf\xfe]/.test(cell)).length;
  return (
    cells.length >= SPRITE.cells &&
    graphics >= SPRITE.graphics * cells.length &&
    !cells.every((cell) => /[\r\n]/.test(cell))
  );
}

/** `isClaimed` says that the file has one of this dialect's names. It is then refused only if it is plainly data. */
export function readsAsScreen(sample: Sample, dialect: Dialect, isClaimed: boolean): boolean {
  const { encoding, bytes } = sample;
  const stream = byteString(bytes);
  if (!isClaimed && isSprite(stream)) return false;
  if (isRowsOfGlyphs(stream, dialect)) return true;
  // Samples of sound can look like letters, but they have no spaces.
  const hasLetters =
    encoding === "ascii" || encoding === "utf8" || (isEightBitText(encoding) && /[ \n]/.test(stream.slice(0, 300)));
  if (hasLetters && !/[\0-\x06\x0e-\x1a\x1c-\x1f]/.test(stream)) return true;
  const found = survey(sample, dialect);
  const takesAnyByte = dialect.capture?.binary === true;
  if (takesAnyByte && !isHomeArt(dialect) && found.kinds > MOST_KINDS) return false;
  if (isText(found, hasLetters && !takesAnyByte)) return true;
  if (!takesAnyByte && isTextAfterNoise(stream)) return true;
  if (wastesBytes(found, isClaimed ? 4 : 1)) return false;
  if (isClaimed) return true;
  const isCells = !isHomeArt(dialect) && lengthOf(stream, CELLS) > 0.6 * bytes.length;
  return !(isCells || drawsLittle(found) || (lacksLayout(found) && (takesAnyByte || !hasLetters)));
}
