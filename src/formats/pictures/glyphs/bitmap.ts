import { Attr, PART_ATTRS, RULED_ATTRS } from "../../../ir/pen.js";

/** A glyph in pixels, row by row, with 1 for ink. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8Array;
}

export type Rectangle = readonly [x: number, y: number, width: number, height: number];

export function drawBitmap(width: number, height: number, isInk: (x: number, y: number) => unknown): Bitmap {
  const pixels = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) if (isInk(x, y)) pixels[y * width + x] = 1;
  return { width, height, pixels };
}

/** Outside the bitmap there is no ink. */
export const inkAt = ({ width, height, pixels }: Bitmap, x: number, y: number): boolean =>
  x >= 0 && x < width && y >= 0 && y < height && pixels[y * width + x] === 1;

export const isEmpty = ({ pixels }: Bitmap): boolean => !pixels.includes(1);

/** From rows of whole bytes, with the left pixel in the highest bit. */
export function unpackBitmap(bytes: ArrayLike<number>, width: number, height: number): Bitmap {
  const rowBytes = Math.ceil(width / 8);
  return drawBitmap(width, height, (x, y) => bytes[y * rowBytes + (x >> 3)] & (0x80 >> (x & 7)));
}

/** Repeats or skips pixels to reach that size. */
export function resized(bitmap: Bitmap, width: number, height: number): Bitmap {
  if (bitmap.width === width && bitmap.height === height) return bitmap;
  const [across, down] = [bitmap.width / width, bitmap.height / height];
  return drawBitmap(width, height, (x, y) =>
    inkAt(bitmap, Math.floor((x + 0.5) * across), Math.floor((y + 0.5) * down)),
  );
}

/** The part of that size whose top left is at `left` and `top`, which may lie outside. */
export const cropped = (bitmap: Bitmap, left: number, top: number, width: number, height: number): Bitmap =>
  drawBitmap(width, height, (x, y) => inkAt(bitmap, left + x, top + y));

export const overlaid = (under: Bitmap, over: Bitmap): Bitmap =>
  drawBitmap(under.width, under.height, (x, y) => inkAt(under, x, y) || inkAt(over, x, y));

export const transposed = (bitmap: Bitmap): Bitmap =>
  drawBitmap(bitmap.height, bitmap.width, (x, y) => inkAt(bitmap, y, x));

/** The smallest rectangle around the ink. */
export function inkBounds({ width, height, pixels }: Bitmap): Rectangle {
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (let at = pixels.indexOf(1); at >= 0; at = pixels.indexOf(1, at + 1)) {
    const [x, y] = [at % width, Math.floor(at / width)];
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x + 1), y + 1];
  }
  return right === 0 ? [0, 0, 0, 0] : [left, top, right - left, bottom - top];
}

/** The ink as rectangles that do not overlap: each run of a row, with the equal runs below it. */
export function rectanglesOf(bitmap: Bitmap): Rectangle[] {
  const rectangles: [number, number, number, number][] = [];
  for (let y = 0; y < bitmap.height; y++) {
    for (let x = 0; x < bitmap.width; x++) {
      const left = x;
      while (inkAt(bitmap, x, y)) x++;
      if (x === left) continue;
      const above = rectangles.find(
        ([at, top, width, height]) => at === left && at + width === x && top + height === y,
      );
      if (above) above[3]++;
      else rectangles.push([left, y, x - left, 1]);
    }
  }
  return rectangles;
}

/** The attributes that change a bitmap. The others change only colours. */
export const SHAPING_ATTRS = Attr.bold | Attr.italic | Attr.separated | RULED_ATTRS | PART_ATTRS;

/** Widens each stroke to the right, unless that would close a gap. */
export const emboldened = (bitmap: Bitmap): Bitmap =>
  drawBitmap(
    bitmap.width,
    bitmap.height,
    (x, y) => inkAt(bitmap, x, y) || (inkAt(bitmap, x - 1, y) && !inkAt(bitmap, x + 1, y)),
  );

/** Leans the glyph by a pixel each way, and keeps it in its cell if there is room. */
function slanted(bitmap: Bitmap): Bitmap {
  const { width, height } = bitmap;
  const lean = (y: number): number => (y < (height * 3) / 8 ? 2 : y < (height * 5) / 8 ? 1 : 0);
  const leaning = drawBitmap(width + 2, height, (x, y) => inkAt(bitmap, x - lean(y), y));
  const [left, , inkWidth] = inkBounds(leaning);
  const back = inkWidth > width ? 1 : Math.min(left, Math.max(1, left + inkWidth - width));
  return drawBitmap(width, height, (x, y) => inkAt(leaning, x + back, y));
}

export function withWeightAndSlant(bitmap: Bitmap, attrs: number): Bitmap {
  const weighted = attrs & Attr.bold ? emboldened(bitmap) : bitmap;
  return attrs & Attr.italic ? slanted(weighted) : weighted;
}

/** Takes the left column and the bottom row from each of a mosaic's six blocks. */
export function separated(bitmap: Bitmap): Bitmap {
  const { width, height } = bitmap;
  const third = (y: number): number => Math.floor((3 * (y + 0.5)) / height);
  return drawBitmap(
    width,
    height,
    (x, y) => inkAt(bitmap, x, y) && x % Math.ceil(width / 2) > 0 && third(y) === third(y + 1),
  );
}

export function withRules(bitmap: Bitmap, attrs: number): Bitmap {
  const { width, height } = bitmap;
  const underline = attrs & Attr.underline ? Math.floor((height * 7) / 8) : -1;
  const strike = attrs & Attr.strike ? Math.floor((height * 9) / 16) : -1;
  const overline = attrs & Attr.overline ? 0 : -1;
  return drawBitmap(width, height, (x, y) => y === underline || y === strike || y === overline || inkAt(bitmap, x, y));
}

/** The part of the enlarged glyph that a cell with these attributes shows. */
export function enlargedPart(bitmap: Bitmap, attrs: number): Bitmap {
  const { width, height } = bitmap;
  const place = (at: number, size: number, first: number, second: number): number =>
    attrs & second ? (at + size) >> 1 : attrs & first ? at >> 1 : at;
  return drawBitmap(width, height, (x, y) =>
    inkAt(
      bitmap,
      place(x, width, Attr["double-left"], Attr["double-right"]),
      place(y, height, Attr["double-top"], Attr["double-bottom"]),
    ),
  );
}
