// The default fonts. Each takes a glyph from the first place that has one.
import type { TypefaceName } from "../../../ir/display.js";
import { bytesOf } from "../../../util/bytes.js";
import { once } from "../../../util/once.js";
import { cellWidth } from "../../../util/width.js";
import { type Bitmap, cropped, drawBitmap, inkAt, inkBounds, resized, unpackBitmap } from "./bitmap.js";
import type { Grid } from "./boxes.js";
import { smallGlyphs, squareGlyphs } from "./drawn.js";
import { SIXTYFOUR, UNIFONTEX, WORKBENCH } from "./sampled.js";
import { narrowed, shortened } from "./squeeze.js";
import { emboldened } from "./styles.js";

type Lookup = (code: number) => Bitmap | undefined;

export interface Typeface extends Grid {
  /** A wide glyph's bitmap is two cells wide. Boxes and blocks are not here, since they are computed. */
  readonly glyph: Lookup;
}

/** Reads the records that scripts/make-fonts.mjs writes. */
function sampled(base64: string, height: number): Lookup {
  const records = once(() => {
    const bytes = bytesOf(atob(base64));
    const starts = new Map<number, number>();
    for (let at = 0; at < bytes.length; at += 3 + bytes[at + 2] * height)
      starts.set((bytes[at] << 8) | bytes[at + 1], at);
    return { bytes, starts };
  });
  return (code) => {
    const { bytes, starts } = records();
    const at = starts.get(code);
    return at === undefined ? undefined : unpackBitmap(bytes.subarray(at + 3), 8 * bytes[at + 2], height);
  };
}

const [unifont, sixtyfour, workbench] = [sampled(UNIFONTEX, 16), sampled(SIXTYFOUR, 8), sampled(WORKBENCH, 8)];

const cellsOf = (code: number): number => Math.max(1, cellWidth(code));

const HYPHEN = 0x2010;
const MINUS = 0x2d;

/** Heavy signs that Unifont draws two cells wide, and which would be a blob in one. */
const LIGHTER = new Map([..."➜➔❤"].map((char, at) => [char.charCodeAt(0), "→→♥".charCodeAt(at)]));

function thin(code: number): Bitmap | undefined {
  const width = 8 * cellsOf(code);
  const found = unifont(LIGHTER.get(code) ?? code);
  if (found && found.width <= width) return cropped(found, (found.width - width) / 2, 0, width, 16);
  const own = width === 8 ? squareGlyphs().get(code) : undefined;
  return own ? cropped(own, 0, -5, 8, 16) : found && narrowed(found, width);
}

/** Unifont leaves its first column blank, so a glyph moves there to make room for thicker strokes. */
function thickened(bitmap: Bitmap | undefined): Bitmap | undefined {
  return bitmap && emboldened(cropped(bitmap, Math.min(1, inkBounds(bitmap)[0]), 0, bitmap.width, bitmap.height));
}

function fromUnifont(code: number, width: number, inkWidth: number): Bitmap | undefined {
  const found = thin(code);
  const [cells, isLetter] = [cellsOf(code), /[\p{L}\p{M}\p{N}]/u.test(String.fromCodePoint(code))];
  return found && shortened(found, width * cells, inkWidth + width * (cells - 1), isLetter);
}

function square(code: number): Bitmap | undefined {
  const found = squareGlyphs().get(code) ?? sixtyfour(code === HYPHEN ? MINUS : code);
  if (found) return resized(found, 8 * cellsOf(code), 8);
  const squeezed = fromUnifont(code, 8, 7);
  return squeezed && emboldened(squeezed);
}

/** The underscore and the overline. Line art needs them to fill the cell's width, so that they join. */
const JOINED = [0x5f, 0xaf];

function joined(code: number, bitmap: Bitmap | undefined): Bitmap | undefined {
  if (!bitmap || !JOINED.includes(code)) return bitmap;
  return drawBitmap(bitmap.width, bitmap.height, (_, y) => inkAt(bitmap, bitmap.width >> 1, y));
}

function typeface(grid: Grid, find: Lookup): Typeface {
  const known = new Map<number, Bitmap>();
  const glyph: Lookup = (code) => {
    const bitmap = known.get(code) ?? joined(code, find(code));
    if (bitmap) known.set(code, bitmap);
    return bitmap;
  };
  return { ...grid, glyph };
}

const SQUARE: Grid = { width: 8, height: 8, stem: 2, bar: 2 };

export const TYPEFACES: Readonly<Record<TypefaceName, Typeface>> = {
  thin: typeface({ width: 8, height: 16, stem: 1, bar: 1 }, thin),
  thick: typeface({ width: 8, height: 16, stem: 2, bar: 1 }, (code) => thickened(thin(code))),
  workbench: typeface({ ...SQUARE, bar: 1 }, (code) => workbench(code === HYPHEN ? MINUS : code) ?? square(code)),
  square: typeface(SQUARE, square),
  small: typeface(
    { width: 6, height: 8, stem: 1, bar: 1 },
    (code) => smallGlyphs().get(code) ?? fromUnifont(code, 6, 5),
  ),
};
