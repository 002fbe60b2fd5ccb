// A dialect's glyphs, device and keyboard under another code page than its own.
import { isControlCode } from "../../util/control-codes.js";
import { REPLACEMENT } from "../../util/utf8.js";
import { cellWidth, isGlyph } from "../../util/width.js";
import type { CodePage } from "../dialect.js";
import { type Charset, glyphBytes } from "./charset.js";
import type { Keyboard } from "./keyboard.js";

const [SOFT_HYPHEN, HYPHEN] = [0xad, 0x2010];

/**
 * The glyphs of a machine that gives every byte a cell. A soft hyphen therefore shows, and a combining mark is negated
 * for `Carriage.print`. The controls of `own` stay controls, except those above 7F to which the code page gives a
 * glyph.
 */
export function glyphsIn(own: Charset, codePage: CodePage | undefined): Charset {
  const characters = codePage?.characters;
  if (!characters) return own;
  return own.map((glyph, byte) => {
    const code = characters[byte];
    if (!isGlyph(code) || code === REPLACEMENT || isControlCode(byte))
      return byte < 0x80 ? glyph : glyph && REPLACEMENT;
    return code === SOFT_HYPHEN ? HYPHEN : cellWidth(code) === 0 ? -code : code;
  });
}

/** The glyphs that can be written or typed. */
const usableGlyphs = (own: Charset, codePage: CodePage): Charset =>
  glyphsIn(own, codePage).map((glyph, byte) => (own[byte] === 0 || glyph < 0 || glyph === REPLACEMENT ? 0 : glyph));

/** The `glyphs` of a device. The aliases apply only in the device's own code page. */
export const glyphBytesIn = (
  own: Charset,
  codePage: CodePage | undefined,
  aliases: Readonly<Record<string, number>>,
): Map<number, string> => (codePage?.characters ? glyphBytes(usableGlyphs(own, codePage)) : glyphBytes(own, aliases));

/** The glyphs of a terminal, which are whatever the code page can print in one cell. */
export const printableIn = ({ characters }: CodePage): Charset | undefined =>
  characters?.map((code) => (isGlyph(code) && code !== REPLACEMENT && cellWidth(code) === 1 ? code : 0));

export function keyboardIn(keyboard: Keyboard, codePage: CodePage | undefined): Keyboard {
  if (!codePage) return keyboard;
  const { charset: own, ...rest } = keyboard;
  const charset = own && codePage.characters ? usableGlyphs(own, codePage) : printableIn(codePage);
  return charset ? { ...rest, charset } : rest;
}
