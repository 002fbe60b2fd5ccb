// Adobe's Glyph Bitmap Distribution Format.
import { LF } from "../../../util/control-codes.js";
import { printable, TermconvError } from "../../../util/errors.js";
import { type Bitmap, cropped, unpackBitmap } from "./bitmap.js";
import { checkGlyphSize, damagedFont, LARGEST_GLYPH, MOST_GLYPHS, type SizedFont, tooManyGlyphs } from "./font.js";

const LETTER_M = 0x4d;
/** No glyph has this many rows. The limit keeps a damaged font from being split into millions of words. */
const MOST_WORDS = 4 * LARGEST_GLYPH;

const numbersAfter = (keyword: string, text: string): number[] =>
  new RegExp(`^${keyword}[ \\t]+(.*)`, "m").exec(text)?.[1].trim().split(/\s+/, MOST_WORDS).map(Number) ?? [];

interface Glyph {
  readonly code: number;
  readonly advance: number | undefined;
  /** The width and height, and where the bottom left lies from the origin. */
  readonly box: readonly number[];
  readonly rows: readonly string[];
}

/** Returns `undefined` if the glyph is incomplete or damaged. */
function readGlyph(text: string): Glyph | undefined {
  const [[code], [advance], box] = ["ENCODING", "DWIDTH", "BBX"].map((keyword) => numbersAfter(keyword, text));
  const [start, end] = [text.search(/^BITMAP/m), text.search(/^ENDCHAR/m)];
  const rows = text.slice(start, end).trim().split(/\s+/, MOST_WORDS).slice(1);
  const [width, height] = box;
  const isRow = (row: string): boolean => /^[\da-f]+$/i.test(row) && 4 * row.length >= width;
  const hasNumbers = box.length === 4 && [code, advance ?? 0, ...box].every(Number.isInteger);
  const hasSize = [width, height, advance ?? 0].every((size) => size >= 0 && size <= 2 * LARGEST_GLYPH);
  const hasRows = start >= 0 && end > start && (width === 0 || (rows.length === height && rows.every(isRow)));
  return hasNumbers && hasSize && hasRows ? { code, advance, box, rows } : undefined;
}

function inkOf({ box: [width, height], rows }: Glyph): Bitmap {
  const bytesIn = (row: string): number[] =>
    Array.from({ length: Math.ceil(width / 8) }, (_, at) => Number.parseInt(`${row}0`.slice(2 * at, 2 * at + 2), 16));
  return unpackBitmap(rows.flatMap(bytesIn), width, height);
}

/** The font's character set, such as `ISO8859-2`, from its properties or else from the end of its name. */
function charsetOf(header: string): string | undefined {
  const [registry, encoding] = ["REGISTRY", "ENCODING"].map(
    (name) => new RegExp(`^CHARSET_${name}\\s+"?([^"\\s]*)`, "m").exec(header)?.[1],
  );
  return registry ? `${registry}-${encoding}` : /^FONT -.*-([^-\s]+-[^-\s]+)\s*$/m.exec(header)?.[1];
}

/** The glyphs by code point, or `undefined` if the font can only be in the order of the machine's own codes. */
function byCodePoints(header: string, glyphs: Map<number, string>): Map<number, string> | undefined {
  const charset = charsetOf(header) ?? "";
  if (/^(ISO10646|Unicode|ISO8859-1$)/i.test(charset)) return glyphs;
  const unknown = new TermconvError(`this font is in ${printable(charset)}: give --font one in Unicode (ISO10646)`);
  if (/^(JIS|KSC|GB|BIG5|CNS)/i.test(charset)) throw unknown;
  if ([...glyphs.keys()].some((code) => code >= 512)) return glyphs;
  if (!/^(ISO8859-|KOI8-|microsoft-cp12)/i.test(charset)) return undefined;
  try {
    const decoder = new TextDecoder(charset.replace(/^microsoft-/i, ""));
    const bytes = [...glyphs].filter(([code]) => code >= 0 && code < 256);
    return new Map(bytes.map(([code, text]) => [decoder.decode(Uint8Array.of(code)).charCodeAt(0), text]));
  } catch {
    throw unknown;
  }
}

/** The header, and then each glyph, with the line that it starts in. They come one by one, since damage ends the reading. */
function* partsOf(font: string): Generator<{ text: string; line: number }, void> {
  let [start, line] = [0, 1];
  for (const { index } of font.matchAll(/^STARTCHAR/gm)) {
    yield { text: font.slice(start, index), line };
    for (; start < index; start++) if (font.charCodeAt(start) === LF) line++;
  }
  yield { text: font.slice(start), line };
}

export function readBdf(bytes: Uint8Array): SizedFont {
  const texts = partsOf(new TextDecoder().decode(bytes));
  const header = texts.next().value?.text ?? "";
  // Each glyph is kept as text until it is drawn, which takes far less memory for a large font.
  const glyphs = new Map<number, string>();
  let last = "";
  for (const { text, line } of texts) {
    const glyph = readGlyph(text);
    if (!glyph) throw damagedFont("BDF", `the glyph in line ${line} is not whole`);
    glyphs.set(glyph.code, text);
    if (glyphs.size > MOST_GLYPHS) throw tooManyGlyphs();
    last = text;
  }
  if (!/^ENDFONT/m.test(last)) throw damagedFont("BDF", glyphs.size > 0 ? "it has no end" : "it has no glyphs");

  const [boxWidth, boxHeight, , boxBottom] = numbersAfter("FONTBOUNDINGBOX", header);
  const [ascent = boxHeight + boxBottom] = numbersAfter("FONT_ASCENT", header);
  const [descent = -boxBottom] = numbersAfter("FONT_DESCENT", header);
  const width = readGlyph(glyphs.get(LETTER_M) ?? glyphs.get(0x20) ?? [...glyphs.values()][0])?.advance || boxWidth;
  const height = ascent + descent;
  checkGlyphSize(
    "BDF",
    Math.floor(width) === width ? width : 0,
    Number.isInteger(ascent) && Number.isInteger(descent) ? height : 0,
  );

  const named = byCodePoints(header, glyphs);
  return {
    width,
    height,
    ...(!named && { codeCount: 256 }),
    glyph(key) {
      const glyph = readGlyph((named ?? glyphs).get(key) ?? "");
      if (!glyph) return undefined;
      const [, inkHeight, left, bottom] = glyph.box;
      const cells = (glyph.advance ?? width) >= 1.5 * width ? 2 : 1;
      // A combining mark takes no room, and is drawn back over the glyph before it.
      const origin = glyph.advance === 0 && left < 0 ? width : 0;
      return cropped(inkOf(glyph), -left - origin, bottom + inkHeight - ascent, cells * width, height);
    },
  };
}
