// Bold, italic and rules, made from a glyph's plain bitmap.
import { Attr } from "../../../ir/pen.js";
import { type Bitmap, drawBitmap, inkAt, inkBounds } from "./bitmap.js";

/** The attributes that change a bitmap. The others change only colours. */
export const SHAPING_ATTRS = Attr.bold | Attr.italic | Attr.underline | Attr.strike;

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

export function withRules(bitmap: Bitmap, attrs: number): Bitmap {
  const { width, height } = bitmap;
  const underline = attrs & Attr.underline ? Math.floor((height * 7) / 8) : -1;
  const strike = attrs & Attr.strike ? Math.floor((height * 9) / 16) : -1;
  return drawBitmap(width, height, (x, y) => y === underline || y === strike || inkAt(bitmap, x, y));
}
