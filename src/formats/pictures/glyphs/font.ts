import { ASCII, charset } from "../../../dialects/kit/charset.js";
import { SPACE } from "../../../screen/glyphs.js";
import { TermconvError } from "../../../util/errors.js";
import { type Bitmap, cropped, isEmpty, unpackBitmap } from "./bitmap.js";

export const LARGEST_FONT = 32 << 20;
export const LARGEST_GLYPH = 64;
/** More than Unicode has characters. */
export const MOST_GLYPHS = 200_000;

/** A font whose glyph size is known. */
export interface SizedFont {
  readonly width: number;
  readonly height: number;
  /**
   * Set if the glyphs are keyed by the machine's own codes, and says how many there are. Otherwise a key is a code
   * point.
   */
  readonly codeCount?: number;
  glyph(key: number): Bitmap | undefined;
}

/** A raw dump has no size yet, since the height of its glyphs depends on how many glyphs the machine has. */
export type FontFile = SizedFont | { readonly dump: Uint8Array };

export const isRawHeight = (height: number): boolean => Number.isInteger(height) && height >= 6 && height <= 32;

export const damagedFont = (kind: string, fault: string): TermconvError =>
  new TermconvError(`this ${kind} font is damaged, as ${fault}: get a whole copy, or leave out --font`);

export const tooLargeFont = (): TermconvError =>
  new TermconvError(`a font may have ${LARGEST_FONT >> 20} MiB at most: give a bitmap font to --font`);

export const tooManyGlyphs = (): TermconvError =>
  new TermconvError(
    `a font may have ${MOST_GLYPHS.toLocaleString("en")} characters at most: give a smaller one to --font`,
  );

export function checkGlyphSize(kind: string, width: number, height: number): void {
  if (!(width >= 1 && height >= 1)) throw damagedFont(kind, "its glyphs have no size");
  if (width > LARGEST_GLYPH || height > LARGEST_GLYPH)
    throw new TermconvError(
      `its glyphs are ${width}x${height}: give a font of at most ${LARGEST_GLYPH} pixels each way`,
    );
}

/** The code point at each place of a font, and 0 where the machine has none. */
type GlyphOrder = readonly number[];

/**
 * The glyph orders that a font file may have, the likeliest first: all 256 codes, the first 128, the machine's `own`
 * order, the codes from the space on, and 256 codes followed by a second set.
 */
export function glyphOrders(
  codes: ArrayLike<number> = charset({ 0x20: ASCII }),
  own?: ArrayLike<number>,
): GlyphOrder[] {
  const all = Array.from({ length: 256 }, (_, code) => Math.abs(codes[code] ?? 0));
  return [
    all,
    all.slice(0, 128),
    ...(own ? [Array.from(own)] : []),
    all.slice(SPACE, 128),
    all.slice(SPACE),
    [...all, ...Array(256).fill(0)],
  ];
}

const dumpFont = (dump: Uint8Array, height: number): SizedFont => ({
  width: 8,
  height,
  codeCount: dump.length / height,
  glyph: (code) => unpackBitmap(dump.subarray(code * height), 8, height),
});

/** Of two codes with one code point, such as NUL and the space, the later is the usual one. */
const byCodePoints = (font: SizedFont, order: GlyphOrder): SizedFont => ({
  width: font.width,
  height: font.height,
  glyph: (code) => (order.includes(code) ? font.glyph(order.lastIndexOf(code)) : undefined),
});

/** A dump has eight columns even for a machine with fewer. */
function withoutSpareColumns(font: SizedFont, dump: Uint8Array, width: number): SizedFont {
  if (width >= 8 || dump.some((row) => row & (0xff >> width))) return font;
  const glyph: SizedFont["glyph"] = (code) => {
    const bitmap = font.glyph(code);
    return bitmap && cropped(bitmap, 0, 0, width, font.height);
  };
  return { ...font, width, glyph };
}

/** Fits a font to a machine whose own font has that size, and returns it keyed by code points. */
export function fontFor(file: FontFile, orders: readonly GlyphOrder[], width: number, height: number): SizedFont {
  if (!("dump" in file) && file.codeCount === undefined) return file;
  const readings = orders.flatMap((order) => {
    if (!("dump" in file)) return [{ font: byCodePoints(file, order), fits: file.codeCount === order.length }];
    const rows = file.dump.length / order.length;
    if (!isRawHeight(rows)) return [];
    const font = withoutSpareColumns(byCodePoints(dumpFont(file.dump, rows), order), file.dump, width);
    return [{ font, fits: (rows === height || rows === 8) && order !== orders.at(-1) }];
  });
  // A dump has no header, so each reading is scored. In the right one, the space is blank.
  const scores = readings.map(({ font, fits }) => {
    const space = font.glyph(SPACE);
    return (space && isEmpty(space) ? 2 : 0) + (fits ? 1 : 0);
  });
  const best = Math.max(...scores);
  // A dump with no evidence for any reading is accepted only if its size suits a set of 256 glyphs.
  if (best > 0 || (best === 0 && (!("dump" in file) || file.dump.length % 256 === 0)))
    return readings[scores.indexOf(best)].font;
  throw new TermconvError(
    "the size of the font does not suit this machine: give --font a dump of 128 or 256 glyphs, with no header",
  );
}
