// Chooses the character set for the bytes that are no UTF-8 in a stream that is read as UTF-8.

import { WINDOWS_1252 } from "../convert/code-pages.js";
import type { TextEncoding } from "../dialects/dialect.js";
import { SPACE } from "../screen/glyphs.js";
import { byteString } from "../util/bytes.js";
import { CR } from "../util/control-codes.js";
import { guessCharset, WIDE_SETS } from "./charset.js";
import { textEncoding } from "./encoding.js";
import type { Stray } from "./strays.js";

/** A stretch is judged by its first `strays` runs, each with `beside` bytes on either side. */
const SAMPLE = { strays: 100, beside: 24 };

function sampleOf(bytes: Uint8Array, runs: readonly Stray[]): string {
  const beside = (from: number, to: number): string =>
    byteString(bytes.subarray(Math.max(0, from), to).map((byte) => (byte < 0x80 ? byte : SPACE)));
  const parts = runs.map(({ from, to }, index) => {
    const gap = runs[index - 1]?.to ?? 0;
    const isNear = from - gap <= 2 * SAMPLE.beside;
    const before = isNear
      ? beside(gap, from)
      : `${beside(gap, gap + SAMPLE.beside)}\n${beside(from - SAMPLE.beside, from)}`;
    return before + byteString(bytes.subarray(from, to));
  });
  const end = runs[runs.length - 1].to;
  return parts.join("") + beside(end, end + SAMPLE.beside);
}

/** Lines and blocks of a PC, which noise does not make. */
const DRAWING = /([\xb0-\xdf])\1\1|[\xb3\xba][ -~]{2,}[\xb3\xba]|[\xc0\xc3\xda]\xc4|[\xc8\xc9]\xcd/;
/** Bytes that are hardly ever letters, and a character in UTF-8 that was cut short. */
const NOISE = /[\xfe\xff]|^[\xe2\xef\xf0][\x80-\xbf]+$|^[\x80\xc0-\xc3]$/;
/** A letter in a word, or a sign beside a number. */
const IN_WORD = /[a-zA-Z][\x80-\xff]|[\x80-\xff][a-z]|\d ?[\xb0\xb5]|[\xa3\xa7\xa9] ?\d/;
const DOS_SETS = ["cp437", "cp850", "cp866"];

/** Chooses a set for each stretch of one stream in turn, and remembers its earlier choices. */
export class StraySet {
  /** Guessing is slow, so the guess for a kind of text is made again only when a sample has twice as many runs. */
  private readonly guesses = new Map<TextEncoding, { readonly name: string | undefined; readonly runs: number }>();

  /** `last` starts as the set that was guessed from the stream's head. */
  constructor(private last: string | undefined) {}

  /** Returns the name of the set, or `undefined` for line noise. Only a log in UTF-8 is taken to have noise. */
  choose(bytes: Uint8Array, strays: readonly Stray[], isUtf8Log: boolean): string | undefined {
    const runs = strays.filter(({ isCsi }) => !isCsi).slice(0, SAMPLE.strays);
    if (runs.length === 0) return undefined;
    const text = sampleOf(bytes, runs);
    const encoding = textEncoding(text);
    const guess = this.guess(text, encoding, runs.length);
    if (isUtf8Log && !DRAWING.test(text)) {
      const isNoisy =
        2 * runs.filter(({ from, to }) => NOISE.test(byteString(bytes.subarray(from, to)))).length > runs.length;
      if (guess === undefined || isNoisy || (encoding !== "foreign" && !IN_WORD.test(text))) return undefined;
    }
    const needsBoxes = encoding === "graphics" && !DOS_SETS.includes(this.last ?? "");
    // A file with a PC's line ends is likelier to have its glyphs too.
    const usual = needsBoxes || bytes.includes(CR) ? "cp437" : WINDOWS_1252;
    this.last = guess ?? (needsBoxes && DRAWING.test(text) ? usual : (this.last ?? usual));
    return this.last;
  }

  private guess(text: string, encoding: TextEncoding, runs: number): string | undefined {
    const { last, guesses } = this;
    // A set with several bytes to a character can look like any kind of text.
    if (last !== undefined && WIDE_SETS.test(last) && !DRAWING.test(text)) return last;
    if (runs >= 2 * (guesses.get(encoding)?.runs ?? 0))
      guesses.set(encoding, { name: guessCharset(text, encoding), runs });
    return guesses.get(encoding)?.name;
  }
}
