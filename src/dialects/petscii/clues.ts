// Evidence for detection, and advice on the settings that a stream does not record.
import { byteString } from "../../util/bytes.js";
import type { Clue, FileHints, Sample } from "../dialect.js";
import { counted, countMatches } from "../kit/controls.js";
import { isAnsi, isUtf8Text } from "../kit/odds.js";
import { BLACK, COLOUR_CODES, COLOUR_NAMES, KERNAL, type SetName, type Variant } from "./machine.js";

const COLOUR = /[\x05\x1c\x1e\x1f\x81\x90\x95-\x9c\x9e\x9f]/g;
const CONTROL = /[\0-\x1f\x80-\x9f]/g;
const REVERSED = /\x12[^\r\x8d\x92\x12]{0,80}\x92/g;
/** A capital and small letters, as the lower set has them. Two ranges of bytes print a capital. */
const CAPITALISED = /(?<![\xc1-\xdaa-zA-Z])[\xc1-\xdaa-z][A-Z]{3}/g;
/** Most capitalised words also read as Latin-1 capitals after an accented one. These first letters are rare there. */
const NO_LATIN_WORD = /(?<![\x80-\xffa-zA-Z])[\xc2\xc3\xca-\xcc\xcf\xd0\xd2\xd4\xd5\xd7\xd9][A-Z]{3}/;
/** Words in the small letters of ASCII. Those bytes are capitals or graphics here, and few programs send them. */
const ASCII_WORDS = /[a-z]{2} [a-z]{2}|[A-Z][a-z]{3}/g;
/** A stream with none of these bytes shows no sign of being PETSCII. */
const SIGNS = /[\x05\x0e\x11-\x13\x1c-\x1f\x8d-\x9f]|[\xc1-\xda][A-Z]{3}/;
/** Text in ASCII has a word at least this often. */
const BYTES_PER_WORD = 40;

export function setOfFont(font: string): SetName | undefined {
  if (!/^C64 PETSCII/i.test(font)) return undefined;
  return /\bshifted/i.test(font) ? "lower" : "upper";
}

export function isRuledOut(text: string, { hasOwnSuffix, filters }: FileHints): boolean {
  if (filters?.includes("s00")) return false;
  // Other text files, such as gene sequences, also have the ending .seq.
  const hasWords = /[a-z]{2}/.test(text) && (!/[\xa1-\xdf]{3}/.test(text) || isUtf8Text(text));
  if (!SIGNS.test(text)) return !hasOwnSuffix || hasWords || /\n|\x1b\[/.test(text);
  if (isAnsi(text)) return true;
  const words = countMatches(text, ASCII_WORDS) - countMatches(text, REVERSED);
  return !hasOwnSuffix && (words * BYTES_PER_WORD > text.length || isUtf8Text(text));
}

const isMostlyText = (stream: string): boolean => countMatches(stream, /[A-Z]/g) > countMatches(stream, /[\xa1-\xff]/g);

/** The editor would show the controls that follow a quote. A listing of BASIC wants that, but it closes its quotes. */
function hasQuotedControls(stream: string): boolean {
  return stream.split(/[\r\x8d]/).some((line) => {
    const parts = line.split('"');
    const quoted = parts.filter((_, at) => at % 2 === 1 && (!isMostlyText(line) || at === parts.length - 1));
    return quoted.some((part) => /[\x01-\x09\x11-\x13\x1c-\x1f\x81-\x9f]/.test(part));
  });
}

/** What is drawn before the stream chooses a set. */
const beforeSet = (stream: string): string =>
  stream
    .split(/[\x0e\x8e]/, 1)[0]
    .replace(/[\r\x8d\x11\x1d]/g, " ")
    .replace(CONTROL, "");

/**
 * The bytes of the capitals in the lower set are graphics in the upper. So each stretch of them is weighed: it starts a
 * word, or could be one in capitals, or else is a piece of a drawing.
 */
function isInLowerSet(stream: string): boolean {
  const text = beforeSet(stream).replace(/[\xc1-\xda]/g, (char) => String.fromCharCode(char.charCodeAt(0) - 0x60));
  const words: string[] = text.match(/(?<![a-zA-Z])[a-z](?![A-Z]*([A-Z])\1\1)[A-Z]{3,}/g) ?? [];
  const spoken = words.filter((word) => /[aeiouy]/i.test(word)).length;
  const pieces: string[] = text.match(/(?<![a-z])[a-z]+(?![a-zA-Z])/g) ?? [];
  const drawn = pieces.filter((piece) => !/^(?!.*(.)\1\1)(?=.*[aeiou]).{3,}$/.test(piece)).length;
  return 2 * spoken > drawn;
}

/** Whether the stream seems to be for a BBS terminal and not for the screen editor. Most streams show no sign. */
const isForTerminal = (stream: string): boolean =>
  new RegExp(`\\x07|\\x02${COLOUR.source}`).test(stream) || hasQuotedControls(stream) || isInLowerSet(stream);

/** A program for a fresh C64 may write in black, since it knows its paper to be blue. */
function writesInBlack(stream: string): boolean {
  const letters = (text: string): number => countMatches(text, /[A-Z]/g);
  const black = (stream.match(/\x90[^\x05\x1c\x1e\x1f\x81\x95-\x9c\x9e\x9f]*/g) ?? []).join("");
  return isMostlyText(stream) && 2 * letters(black) > letters(stream) && !stream.includes("\x1f");
}

/** A file records neither its paper nor, always, its set. Art is drawn on black, and in the set that has the graphics. */
export function likelyStart(text: string): { readonly paper: number; readonly set: SetName } {
  return { paper: writesInBlack(text) ? KERNAL.paper : BLACK, set: isInLowerSet(text) ? "lower" : "upper" };
}

function openingClues(stream: string): Clue[] {
  const [opening = ""] = /^[\0-\x1f\x80-\x9f]{1,5}/.exec(stream) ?? [];
  // On other machines 0E starts something that 0F ends.
  const choosesSet = /[\x0e\x8e]/.test(opening) && !stream.includes("\x0f");
  return [
    ...(opening.includes("\x93") ? [{ weight: 3, reason: "it starts by clearing the screen" }] : []),
    ...(choosesSet ? [{ weight: 3, reason: "it starts by choosing a set" }] : []),
  ];
}

export function clues(sample: Sample, { isTerminal }: Variant): Clue[] {
  const stream = byteString(sample.bytes);
  const count = (pattern: RegExp): number => countMatches(stream, pattern);
  // The codes above 7F are letters in many code pages, so they count only if there is also an unambiguous code.
  const hasCodes = /[\x05\x0e\x11-\x14\x1c-\x1f]|^[\x81\x8e-\x9f]{0,3}[\x8e\x92\x93]/.test(stream);
  const colours = hasCodes ? new Set(stream.match(COLOUR)).size : 0;
  const isSure = hasCodes || NO_LATIN_WORD.test(stream);
  const words = isSure ? count(colours > 1 ? CAPITALISED : /(?<![\x80-\xffa-zA-Z])[\xc1-\xda][A-Z]{3}/g) : 0;
  const lines = hasCodes || (words > 0 && !/[a-z]{2}/.test(stream)) ? count(/\r(?!\n)|\x8d/g) : 0;
  const isOwnFont = setOfFont(sample.sauceFont ?? "") !== undefined;
  return [
    ...(isOwnFont ? [{ weight: 4000, reason: "SAUCE names its font" }] : []),
    ...(sample.filters?.includes("s00") ? [{ weight: 20, reason: "it had the header of an .s00 file" }] : []),
    ...counted(count(REVERSED), 4, "text between reverse on and off"),
    ...counted(colours > 1 ? colours : 0, 2, "different colour codes"),
    ...openingClues(stream),
    ...counted(words, 3, "words in its lower set"),
    ...counted(count(/[\xc0\xc3\x60\xa2-\xa4\xaf\xb7\xb8]{4,}/g), 1.5, "its lines and blocks"),
    ...counted(count(/\x11{2,}|\x1d{3,}|\x9d{2,}|\x91{2,}|\x9d\x94/g), 1.5, "runs of cursor moves"),
    ...counted(lines, 1.8, "lines that end in CR alone"),
    ...counted(count(ASCII_WORDS), -2, "words in ASCII"),
    ...counted(count(/[^\r\x93]\n/g), -1.5, "LF with no CR"),
    ...(sample.encoding === "utf8" ? [{ weight: -4, reason: "" }] : []),
    { weight: isTerminal === isForTerminal(stream) ? -3 : -3.2, reason: "" },
  ];
}

export function advice(text: string, { paper, isTerminal }: Variant): string[] {
  const writesInPaper = new RegExp(`${COLOUR_CODES[paper]}[\\x12\\x92 ]{0,40}[!-\\x7f\\xa1-\\xff]`).test(text);
  if (isTerminal || !writesInPaper) return [];
  const name = COLOUR_NAMES[paper];
  return [`some of it is ${name} on ${name}, and cannot be seen: most art expects --paper black`];
}
