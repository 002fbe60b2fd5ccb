// Assembles the quoted text of a listing into bytes, and spells bytes as quoted text.
import { LOOK_ALIKES } from "../paint/look-alikes.js";
import { bytesOf } from "../util/bytes.js";
import { CR, DEL, ESC, HT, LF } from "../util/control-codes.js";
import { codePointName, hexByte, quote } from "../util/errors.js";
import type { Output } from "../util/output.js";
import { REPLACEMENT } from "../util/utf8.js";
import type { Alphabet } from "./alphabet.js";
import { CURLY_QUOTES, NOT_UTF_8, type Scanner } from "./scanner.js";

const [QUOTE, BACKSLASH] = [0x22, 0x5c];
const CONTROL_ESCAPES: Readonly<Record<string, number>> = { r: CR, n: LF, t: HT, e: ESC };

/** The machine that the text is for. */
export interface TextTarget {
  readonly name: string;
  readonly hasControl: (byte: number) => boolean;
  /** Whether a missing glyph may be in another of the machine's character sets. */
  readonly hasSets: () => boolean;
}

function missingGlyphMessage(glyph: number, { spellings }: Alphabet, { name, hasSets }: TextTarget): string {
  if (glyph === REPLACEMENT) return NOT_UTF_8;
  if (glyph === HT) return "there is a tab inside the quotes: write spaces, or the machine's command for a tab";
  const char = String.fromCodePoint(glyph);
  if (glyph < 0x20 || glyph === DEL) return `there is a control inside the quotes: write it as \\x${hexByte(glyph)}`;
  const [base] = char.normalize("NFD");
  const similar = /[“”„]/.test(char)
    ? '"'
    : /[‘’]/.test(char)
      ? "'"
      : LOOK_ALIKES.find(([all]) => all.includes(char))?.[1];
  const standIn = [char.toUpperCase(), base, base.toUpperCase(), ...(similar ?? "")].find(
    (other) => [...other].length === 1 && spellings?.has(other.codePointAt(0) ?? 0),
  );
  const otherSet = hasSets() ? "change the set first, " : "";
  const cure = standIn === undefined ? "" : `write ${standIn === '"' ? '\\"' : standIn} in its place, or `;
  const where = hasSets() ? " in the set that is in use here" : "";
  return `${name} has no ${quote(char)} (${codePointName(glyph)})${where}: ${otherSet}${cure}see \`termconv list ${name}\``;
}

function writeGlyph(glyph: number, { spellings }: Alphabet, out: Output): boolean {
  if (spellings) {
    const bytes = spellings.get(glyph);
    if (bytes !== undefined) out.raw(bytes);
    return bytes !== undefined;
  }
  if (glyph < 0x20 || glyph === DEL || glyph === REPLACEMENT) return false;
  out.codePoint(glyph);
  return true;
}

/** Writes the byte of the escape at `at`, and returns the next index. For `\"` and `\\` it returns `undefined`. */
function readEscape(scanner: Scanner, at: number, target: TextTarget, out: Output): number | undefined {
  const letter = scanner.line[at + 1] ?? "";
  if (letter === '"' || letter === "\\") return undefined;
  const digits = scanner.line.slice(at + 2, at + 4);
  if (letter === "x" && /^[\da-f]{2}$/i.test(digits)) {
    out.byte(Number.parseInt(digits, 16));
    return at + 4;
  }
  if (!Object.hasOwn(CONTROL_ESCAPES, letter))
    throw scanner.fault('this is no escape: write \\\\ for a backslash, \\" for a quote, or a byte as \\x1F', at);
  if (!target.hasControl(CONTROL_ESCAPES[letter]))
    throw scanner.fault(
      `${target.name} has no control \\${letter}: use a command of \`termconv list ${target.name}\``,
      at,
    );
  out.byte(CONTROL_ESCAPES[letter]);
  return at + 2;
}

const MARK = /^\p{M}/u;

/** Writes the bytes of the quoted text at the scanner's position. An escape may change the alphabet. */
export function readText(scanner: Scanner, alphabetNow: () => Alphabet, target: TextTarget, out: Output): void {
  const { line, at: start } = scanner;
  let alphabet = alphabetNow();
  let end = start + 1;
  while (end < line.length && line.charCodeAt(end) !== QUOTE) end += line.charCodeAt(end) === BACKSLASH ? 2 : 1;
  if (end >= line.length) {
    const curly = line.slice(start).search(CURLY_QUOTES);
    if (curly < 0) throw scanner.fault('this text has no closing quote: end it with " on the same line');
    throw scanner.fault(`${line[start + curly]} is a curly quote: end the text with a straight one (")`, start + curly);
  }
  for (let at = start + 1; at < end; ) {
    if (line.charCodeAt(at) === BACKSLASH) {
      const next = readEscape(scanner, at, target, out);
      at = next ?? at + 1;
      if (next !== undefined) {
        alphabet = alphabetNow();
        continue;
      }
    }
    const glyph = line.codePointAt(at) ?? 0;
    let next = at + (glyph > 0xffff ? 2 : 1);
    // An editor may save a letter and its accent as two code points.
    const isApart =
      line.charCodeAt(next) >= 0x300 &&
      alphabet.spellings?.has(line.charCodeAt(next)) === false &&
      MARK.test(line[next]);
    const composed = isApart ? line.slice(at, next + 1).normalize("NFC") : "";
    const wanted = composed.length === 1 ? composed.charCodeAt(0) : glyph;
    if (composed.length === 1) next++;
    if (!writeGlyph(wanted, alphabet, out)) throw scanner.fault(missingGlyphMessage(wanted, alphabet, target), at);
    at = next;
  }
  scanner.at = end + 1;
}

/** The characters that an editor would hide, reorder or take for the end of a line. */
const UNSEEN = /[\p{C}\p{Z}\ufffd]/u;
const UTF_8_UNITS = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\s\S]/g;
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Reads a byte string as UTF-8. A byte order mark is kept, since a listing must give back every byte. */
export const decodeUtf8 = (bytes: string): string => decoder.decode(bytesOf(bytes));

function spelt(char: string, bytes: string): string {
  if (char === '"' || char === "\\") return `\\${char}`;
  if (char === " " || (char !== "" && !UNSEEN.test(char))) return char;
  return Array.from(bytesOf(bytes), (byte) => `\\x${hexByte(byte)}`).join("");
}

/** Spells a byte string as it is written between the quotes, with one piece for each glyph. */
export function spellText(bytes: string, { spellings, glyphs }: Alphabet): string[] {
  if (!spellings)
    return (bytes.match(UTF_8_UNITS) ?? []).map((unit) => spelt(unit < "\x80" ? unit : decodeUtf8(unit), unit));
  return Array.from(bytes, (byte) => {
    const glyph = glyphs[byte.charCodeAt(0)];
    return spelt(glyph === 0 ? "" : String.fromCodePoint(glyph), byte);
  });
}
