// What a terminal draws for each byte, from the pairs in its entry's `acsc`.
import { isAsciiGlyph } from "../../util/ascii.js";
import type { CodePage } from "../dialect.js";
import { type Charset, charset } from "../kit/charset.js";
import { printableIn } from "../kit/code-page.js";
import { CP437 } from "../kit/cp437.js";
import { ASCII_GLYPHS, type GlyphSets, LINE_DRAWING } from "../xterm/character-sets.js";
import type { Model } from "./model.js";

/** The keys of `acsc`, and their glyphs. If an entry maps two keys to one byte, the first key here is used. */
const KEYS = "qxlkmjntuvw0a`fg~+,-.hiopr|syz{}";
const GLYPHS = [..."─│┌┐└┘┼├┤┴┬█▒◆°±·→←↑↓░☃⎺⎻⎼≠⎽≤≥π£"];
const BOX_KEYS = 6;
/** These bytes stay controls in any set. */
const CONTROLS = "\0\x07\b\t\n\f\r\x0e\x0f\x1b";
const LATIN_1 = Int32Array.from({ length: 256 }, (_, byte) => byte);

/** Each byte that the entry gives a glyph, with that glyph. */
export function lineGlyphs({ caps: { acsc = "" } }: Model): Map<number, number> {
  const glyphs = new Map<number, number>();
  if (acsc === "") return glyphs;
  const bytes = new Map(Array.from(acsc.matchAll(/(.)(.)/gs), ([, key, byte]) => [key, byte]));
  const boxBytes = [...KEYS.slice(0, BOX_KEYS)].map((key) => bytes.get(key));
  // If an entry uses one byte for two corners, that byte is a plain sign such as a plus, and is left out.
  const isShared = (byte: string): boolean => boxBytes.indexOf(byte) !== boxBytes.lastIndexOf(byte);
  for (const [at, key] of [...KEYS].entries()) {
    const byte = bytes.get(key);
    if (byte === undefined || isShared(byte) || CONTROLS.includes(byte) || glyphs.has(byte.charCodeAt(0))) continue;
    glyphs.set(byte.charCodeAt(0), GLYPHS[at].charCodeAt(0));
  }
  return glyphs;
}

const hasC1Controls = (model: Model): boolean =>
  model.isEcma && (["cup", "el", "sgr0", "ind", "ri"] as const).some((name) => /[\x81-\x9f]/.test(model.spell(name)));

/** A terminal of ECMA-48's kind is read in UTF-8, unless its entry has a use for the bytes above ASCII. */
export const readsUtf8 = (model: Model): boolean =>
  model.isEcma && !hasC1Controls(model) && [...lineGlyphs(model).keys()].every((byte) => byte < 0x80);

/** The code page with which xterm's parser reads the bytes that have no glyph here. Without one it reads UTF-8. */
export const ownCodePage = (model: Model): CodePage | undefined =>
  readsUtf8(model) ? undefined : { name: "latin1", characters: LATIN_1 };

const CP437_LINE = 0xc4;
const isPc = (model: Model): boolean => lineGlyphs(model).get(CP437_LINE) === CP437[CP437_LINE];

/** The glyphs that need no shift. */
export function plainGlyphs(model: Model, codePage?: CodePage): Charset {
  const given = codePage && printableIn(codePage);
  const glyphs = Int32Array.from(given ?? ASCII_GLYPHS);
  if (!codePage) {
    const first = hasC1Controls(model) ? 0xa0 : 0x80;
    if (isPc(model)) glyphs.set(CP437.subarray(first), first);
    else if (!model.has("smacs"))
      for (const [byte, glyph] of lineGlyphs(model)) if (!isAsciiGlyph(byte)) glyphs[byte] = glyph;
  }
  return glyphs;
}

/** `startsCommand` picks the bytes that must have no glyph in either set. */
export function glyphSets(
  model: Model,
  codePage: CodePage | undefined,
  startsCommand: (byte: number) => boolean,
): GlyphSets {
  const ascii = plainGlyphs(model, codePage);
  const isDec = model.isEcma && !isPc(model);
  const lines = ascii.map((glyph, byte) => (isDec && LINE_DRAWING[byte]) || glyph);
  for (const [byte, glyph] of lineGlyphs(model)) {
    // DEC's set and code page 437 are known exactly, so they are trusted over the entry's coarser names for glyphs.
    const isKnown = isDec ? LINE_DRAWING[byte] > 0x7f && model.caps.acsc?.includes("qq") : isPc(model) && byte >= 0x80;
    if (!isKnown) lines[byte] = glyph;
  }
  for (const [byte, glyph] of charset(model.lore.lines ?? {}).entries()) if (glyph !== 0) lines[byte] = glyph;
  const spared = (set: Charset): Charset => set.map((glyph, byte) => (startsCommand(byte) ? 0 : glyph));
  return { ascii: spared(ascii), lines: spared(lines) };
}
