// Evidence for detection.
import { byteString } from "../../util/bytes.js";
import type { Clue, FileHints, Sample } from "../dialect.js";
import { counted, countMatches } from "../kit/controls.js";
import { hasNfoName, isAnsi, isUtf8Text } from "../kit/odds.js";

/** An Amiga's control sequence. A line may start with a number too, but seldom with such a letter straight after it. */
const CSI = /\x9b(?:[\d;>?]+[Hfhlmnp-y]|\d\d?[@A-GLMPST]|[012][JK]|\d? [pqs])/g;
/** A line of up to three rows, and its end. */
const LINE = /(?<=^|\x9b)[^\x9b]{0,120}\x9b/g;
/** An Amiga's command with no parameters, the ø of a PC inside a word, or the › of Windows between two. */
const OTHER_USE = /\x9b[@A-HJ-MPSTm](?![a-zA-Z])|[a-zA-Z]\x9b[a-z]|[^ ] \x9b [^ ]/g;
const MODEM_MESSAGE = /(\r\n)?(CONNECT[ \d]{0,7}|NO CARRIER)\r\n/g;
/** A run of text with no control in it that is longer than a logical line can be. */
const LONG_TEXT = /[^\0-\x1f\x7d-\x7f\x9b]{121}/g;
/** A CR or an LF as other machines use them: as a pair, or beside text. */
const OTHER_LINE_END = /\r\n|[!-z]{2}[\r\n]|[\r\n][\x80-\x9f]?[!-z]{2}/g;

const LEAST_PC_LINES = 10;

export const isOwnFont = (font: string): boolean => /^Atari ATASCII/i.test(font);

export function isRuledOut(text: string, { name, hasOwnSuffix }: FileHints): boolean {
  if (hasOwnSuffix) return isAnsi(text);
  if (!/[\x1c-\x1f\x9b]/.test(text) || isAnsi(text) || isUtf8Text(text)) return true;
  // A PC's art may be full of 9B, but here a CR and an LF are two graphics, which are seldom found side by side.
  const pairs = countMatches(text, /\r\n/g);
  if (hasNfoName(name) || (pairs >= LEAST_PC_LINES && pairs > 0.9 * countMatches(text, /\n/g))) return true;
  const ends = countMatches(text, /\x9b/g) - 2 * countMatches(text, CSI);
  return ends * 2 <= countMatches(text, OTHER_LINE_END) && !/^.{0,3}\x7d.*[\x1c-\x1f]{3}/s.test(text);
}

export function clues(sample: Sample): Clue[] {
  const stream = byteString(sample.bytes).replace(MODEM_MESSAGE, "");
  const count = (pattern: RegExp): number => countMatches(stream, pattern);
  // Where 9B is a letter or starts a command, it hardly ever comes last, or twice together.
  const [endsWithLine, emptyLines] = [stream.endsWith("\x9b"), count(/\x9b\x9b/g)];
  const lines = count(LINE) - count(CSI) - (endsWithLine ? 0 : count(OTHER_USE) + 3 * count(LONG_TEXT));
  const isText = lines > 2 && 8 * (count(CSI) + count(OTHER_LINE_END)) < lines;
  const isDrawing = /^.{0,3}\x7d/s.test(stream);
  return [
    ...(isOwnFont(sample.sauceFont ?? "") ? [{ weight: 4000, reason: "SAUCE names its font" }] : []),
    ...counted(Math.max(0, lines), isText ? 6 : lines > 2 || endsWithLine ? 3 : 1, "lines that end in 9B"),
    ...(endsWithLine ? [{ weight: 2, reason: "it ends in 9B" }] : []),
    ...counted(emptyLines, 3, "empty lines"),
    ...(isDrawing ? [{ weight: 2.5, reason: "it starts by clearing the screen" }] : []),
    ...counted(count(isDrawing ? /[\x1c-\x1f]+/g : /[\x1c-\x1f]{3,}/g), 2, "runs of cursor moves"),
    ...counted(
      count(/[\xa0\xc1-\xda][\xc1-\xda\xe1-\xfa]{2,}\xa0|\xa0[\xc1-\xda][\xc1-\xda\xe1-\xfa]{2}/g),
      1.5,
      "words in inverse",
    ),
    ...counted(count(/\x12{4,}|\x0e{3,}|\x15{3,}|\xa0{4,}/g), 1, "its lines and blocks"),
    ...counted(count(OTHER_LINE_END), -2, "CR and LF beside text"),
    ...counted(
      count(
        /\x12[^\x12\x92]{1,80}\x92|[\x05\x81\x95-\x9a\x9e\x9f]\x9b[^\x9b]|\x9b[^\x9b\0-\x1f][\x05\x81\x95-\x9a\x9e]/g,
      ),
      -4,
      "the codes of PETSCII",
    ),
    ...counted(count(CSI), -3, "control sequences, which it lacks"),
    ...(sample.encoding === "utf8" ? [{ weight: -4, reason: "" }] : []),
    { weight: -2, reason: "" },
  ];
}
