// Makes a glyph smaller without losing its strokes, as skipping pixels would.
import { type Bitmap, cropped, drawBitmap, inkAt, inkBounds, transposed } from "./bitmap.js";

/** Merges the two neighbouring rows that are most alike, until only `height` are left. */
function withRows(bitmap: Bitmap, height: number): Bitmap {
  if (bitmap.height <= height) return bitmap;
  const { width, pixels } = bitmap;
  const costs = Array.from({ length: bitmap.height - 1 }, (_, y) => {
    const [upper, lower] = [y, y + 1].map((row) => pixels.subarray(row * width, (row + 1) * width));
    // A blank row is worth keeping, since it separates an accent from its letter.
    const closesGap = upper.includes(1) !== lower.includes(1);
    const unlike = upper.reduce((count, pixel, x) => count + (pixel ^ lower[x]), 0);
    const repeatsAbove = y > 0 && upper.every((pixel, x) => pixel === pixels[(y - 1) * width + x]);
    return unlike + (closesGap ? width : 0) - (unlike === 0 && repeatsAbove ? 0.5 : 0);
  });
  const merged = costs.indexOf(Math.min(...costs));
  const fewer = drawBitmap(
    width,
    bitmap.height - 1,
    (x, y) => (y <= merged && inkAt(bitmap, x, y)) || (y >= merged && inkAt(bitmap, x, y + 1)),
  );
  return withRows(fewer, height);
}

const withColumns = (bitmap: Bitmap, width: number): Bitmap => transposed(withRows(transposed(bitmap), width));

/** Fits a wide glyph into that width, as when it has only one cell. */
export function narrowed(bitmap: Bitmap, width: number): Bitmap {
  const [left, , inkWidth] = inkBounds(bitmap);
  const ink = withColumns(cropped(bitmap, left, 0, inkWidth, bitmap.height), width);
  return cropped(ink, (ink.width - width) >> 1, 0, width, ink.height);
}

/** Fits a glyph into a cell that is narrower, lower or both. */
export const squeezed = (bitmap: Bitmap, width: number, height: number): Bitmap =>
  withColumns(withRows(bitmap, height), width);

/** For each row of a font that is 16 high, the row that it becomes in one that is 8 high with capitals of 7. */
const SHORT_ROWS = [0, 0, 0, 0, 0, 1, 2, 2, 3, 3, 4, 5, 5, 6, 7, 7];

/** A glyph of 16 rows in 8, with its ink in the first `inkWidth` of `width` columns. */
export function shortened(bitmap: Bitmap, width: number, inkWidth: number, isLetter: boolean): Bitmap {
  const [, top, , height] = inkBounds(bitmap);
  if (height === 0) return drawBitmap(width, 8, () => false);
  const last = SHORT_ROWS[top + height - 1];
  // A sign need not line up with the letters, and is clearer with more rows.
  const ink = withRows(cropped(bitmap, 0, top, bitmap.width, height), last + 1 - (isLetter ? SHORT_ROWS[top] : 0));
  return cropped(narrowed(ink, inkWidth), 0, ink.height - last - 1, width, 8);
}
