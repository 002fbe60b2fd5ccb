// Guesses the character set of a capture that does not declare one.

import { table } from "../convert/catalogue.js";
import { findCodePage, LATIN_1, readsCodePage, UTF_8, WINDOWS_1252 } from "../convert/code-pages.js";
import type { Dialect, TextEncoding } from "../dialects/dialect.js";
import { countMatches } from "../dialects/kit/controls.js";
import { hasNfoName } from "../dialects/kit/odds.js";
import { bytesOf } from "../util/bytes.js";
import { quote } from "../util/errors.js";
import type { Head } from "./head.js";
import type { Sauce } from "./sauce.js";
import { findStrays } from "./strays.js";

/** chardet is slow, so it gets at most this many bytes, which are enough for it. */
const SAMPLE_SIZE = 4096;
/** chardet is not asked about fewer bytes above ASCII, and not believed at a lower confidence (out of 100). */
const LEAST_HIGH_BYTES = 12;
const LEAST_CONFIDENCE = { inText: 15, overGraphics: 50 };
/** Another Latin set must beat the Western one by this much confidence, since the two share most of their letters. */
const WESTERN_BIAS = 5;
export const WIDE_SETS = /^(shift_jis|euc-|big5|gb)/;
const WESTERN = /^(ISO-8859-1|windows-1252)$/;

/** Recognises Russian in code page 866. chardet does not know that page, whose box glyphs are those of 437. */
function isRussianDos(text: string, leastWords: number): boolean {
  const words = text.match(/(?<![a-zA-Z\x80-\xaf\xe0-\xf1])[\x80-\xaf\xe0-\xf1]{4,}(?![a-zA-Z\xf2-\xff])/g) ?? [];
  const letters = words.filter((word) => !/(.)\1\1/s.test(word));
  const all = letters.join("");
  const commonest = countMatches(all, /[\xa0\xa5\xa8\xad\xae\x80\x85\x88\x8d\x8e]/g);
  return letters.length >= leastWords && commonest > 0.25 * all.length && /[\xe0-\xe2\x90-\x92]/.test(all);
}

function askChardet(text: string, encoding: TextEncoding): string | undefined {
  const lines = text.split("\n").filter((line) => /[\x80-\xff]/.test(line));
  const sample = lines.join("\n").slice(0, SAMPLE_SIZE);
  if (countMatches(sample, /[\x80-\xff]/g) < LEAST_HIGH_BYTES) return undefined;
  const matches = table("chardet")()
    .analyse(bytesOf(sample))
    .filter(({ name }) => !/^UTF|2022/.test(name));
  const western = matches.find(({ name }) => WESTERN.test(name))?.confidence ?? 0;
  const best = matches.find(({ name }) => !WESTERN.test(name));
  const least = encoding === "graphics" ? LEAST_CONFIDENCE.overGraphics : LEAST_CONFIDENCE.inText;
  const bar = encoding === "western" ? Math.max(least, western + WESTERN_BIAS) : least;
  return best && best.confidence >= bar ? best.name : undefined;
}

/** Guesses the character set of 8-bit text. */
export function guessCharset(text: string, encoding: TextEncoding): string | undefined {
  let name: string | undefined;
  // Code page 850 has the letters that 437 lacks in place of some of its boxes.
  if (encoding === "dos") name = /[a-z][\x9b\xc6\xe4\xd0\xe7][a-z]/.test(text) ? "cp850" : "cp437";
  else if (encoding === "western") name = askChardet(text, encoding) ?? WINDOWS_1252;
  else if (encoding === "foreign") name = isRussianDos(text, 2) ? "cp866" : askChardet(text, encoding);
  // Japanese and Chinese look like box graphics, except that they have no runs of one glyph.
  else if (encoding === "graphics" && !/([\xb0-\xdf])\1\1/.test(text)) name = askChardet(text, encoding);
  return name?.toLowerCase();
}

/** Whether bytes that look like graphics are text in a set with several bytes to a character. */
export function isInWideSet(text: string): boolean {
  return WIDE_SETS.test(guessCharset(text, "graphics") ?? "");
}

export const charsetNote = (name: string): string => `read as ${name} text: --charset overrides that`;

interface Evidence {
  readonly dialect: Dialect;
  /** The user has named that dialect. */
  readonly named: boolean;
  readonly name: string;
  readonly undoesUnicode: boolean;
  readonly head: Head;
  readonly encoding: TextEncoding;
  readonly sauce: Sauce | undefined;
  readonly note: (message: string) => void;
}

export interface ChosenCharset {
  readonly name: string;
  /** Naming the dialect would not give this character set again. */
  readonly isGuess: boolean;
  /**
   * The set applies only to the bytes that are not UTF-8, and a later part of the stream may turn out to be in another.
   */
  readonly isForStrays?: boolean;
}

/** The code page that a SAUCE record's font stands for. It is "" for one that termconv has no glyphs for. */
export function fontCodePage(font: string): string | undefined {
  if (font.startsWith("Amiga")) return LATIN_1;
  const [isPc, page] = /^IBM (?:VGA|EGA)\w*(?: (\S+))?$/i.exec(font) ?? [];
  if (isPc) return page === undefined ? "cp437" : /^\d/.test(page) ? `cp${page}` : page;
  return font === "" ? undefined : "";
}

function fromFont({ dialect, head, note }: Evidence, font: string): ChosenCharset | undefined {
  const [name, own] = [fontCodePage(font), dialect.codePage ?? dialect.capture?.codePage];
  if (name === undefined || name === own) return undefined;
  if (name === "" && dialect.optionsForFont?.(font, head.text)) return undefined;
  if (findCodePage(name) && dialect.charsets) return { name, isGuess: false };
  if (name === "" || /[\x80-\xff]/.test(head.text))
    note(
      `termconv lacks the glyphs of its font, ${quote(font)}, and reads it as ${own ?? dialect.name}: try --charset`,
    );
  return undefined;
}

/**
 * Chooses the set for a modern log. If all of it is 8-bit text, the parser reads that set, so that offsets stay those
 * of the file.
 */
function forText({ named, head, encoding, note }: Evidence): ChosenCharset | undefined {
  const name = guessCharset(head.text, encoding);
  if (name === undefined) return undefined;
  if (named || !head.complete || !findCodePage(name) || findStrays(head.bytes).hasUtf8)
    return { name, isGuess: true, isForStrays: true };
  note(charsetNote(name));
  return { name, isGuess: true };
}

function suggestCharset({ head, encoding, note }: Evidence): undefined {
  const name = guessCharset(head.text, encoding);
  if (name && findCodePage(name)) note(`it seems to be in ${name}: try --charset ${name}`);
}

/** A PC's blocks and lines that an editor took for Latin-1, and saved as UTF-8. The `unicode` filter turns them back. */
const BLOCKS_AS_LATIN = /(?:\xc3[\x84\x8d\x9b-\x9f]|\xc2[\xb0-\xb2]){3}/;

/** In UTF-8, a block followed by a shade is also a valid character of Arabic or Syriac, so such text may be art. */
const hasOnlyBlocks = (text: string): boolean => !/[\x80-\xaf\xb3-\xda\xe0-\xff]/.test(text);

/** A picture must have this many Russian words before its letters are taken for text and not for ornament. */
const LEAST_WORDS_IN_ART = 6;

/** An accent, an apostrophe or a dash of Windows among words, where a PC would show an ornament. */
const WESTERN_WORD =
  /[a-zA-Z][a-z][\xdf-\xf6\xf8-\xfc]|[\xe0-\xf6\xf8-\xfc][a-z]{2}|[a-z]\x92[a-z]|\w [\x96\x97] \w|\x93\w[ -~]*\x94|\xa9 ?\w/;

export function chooseCharset(evidence: Evidence): ChosenCharset | undefined {
  const { dialect, named, head, encoding, sauce, note } = evidence;
  const { encoding: own, art, codePage } = dialect.capture ?? {};
  if (own === "cells") return dialect.charsets && sauce?.font ? fromFont(evidence, sauce.font) : undefined;
  if (own === "utf8") return dialect.charsets && forText(evidence);
  const isUnicode = encoding === "utf8" && !evidence.undoesUnicode && !BLOCKS_AS_LATIN.test(head.text);
  if (isUnicode && !(art && hasOnlyBlocks(head.text)) && readsCodePage(dialect, { name: UTF_8 }) && (sauce || !named)) {
    note("read as UTF-8: --charset overrides that");
    return { name: UTF_8, isGuess: !sauce };
  }
  const ofFont = sauce?.font === undefined ? undefined : fromFont(evidence, sauce.font);
  if (ofFont || !art || codePage !== "cp437") return ofFont;
  const isText = encoding === "foreign" || (encoding === "western" && WESTERN_WORD.test(head.text));
  const ofText =
    isText && hasNfoName(evidence.name) && !sauce && !named ? guessCharset(head.text, encoding) : undefined;
  if (ofText && findCodePage(ofText)) {
    note(charsetNote(ofText));
    return { name: ofText, isGuess: true };
  }
  if (!isRussianDos(head.text, LEAST_WORDS_IN_ART))
    return sauce || named || encoding !== "graphics" ? undefined : suggestCharset(evidence);
  note(named ? "it seems to be in cp866: try --charset cp866" : "read as cp866: --charset overrides that");
  return named ? undefined : { name: "cp866", isGuess: true };
}
