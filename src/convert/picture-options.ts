import { glyphsIn } from "../dialects/kit/code-page.js";
import type { PictureOptions } from "../formats/format.js";
import type { FontFile } from "../formats/pictures/glyphs/font.js";
import { TermconvError } from "../util/errors.js";
import { checkedBytes } from "./arguments.js";
import { table } from "./catalogue.js";
import type { Source } from "./source.js";

export const LARGEST_SCALE = 16;

/** For PNG, GIF, SVG and HTML. */
export interface PixelOptions {
  /** The bytes of a PSF or BDF font, or of a raw dump in the order of the machine's own codes. */
  readonly font?: Uint8Array | undefined;
  /** How many times each pixel is repeated each way, from 1 to 16. */
  readonly scale?: number | undefined;
  /** Draw the machine's border around its screen. */
  readonly border?: boolean | undefined;
}

/** `read` is the font, if that has been read already. */
export function pictureOptions(given: PixelOptions, { dialect, options }: Source, read?: FontFile): PictureOptions {
  const { scale = 1, border = false } = given;
  if (!Number.isInteger(scale) || scale < 1 || scale > LARGEST_SCALE)
    throw new TermconvError(`the option "scale" must be a whole number from 1 to ${LARGEST_SCALE}`);
  if (typeof border !== "boolean") throw new TermconvError('the option "border" must be true or false');
  const font =
    read ?? (given.font === undefined ? undefined : table("readFontFile")(checkedBytes(given.font, "the font")));
  if (!font) return { scale, border };
  const own = dialect.charset && glyphsIn(Int32Array.from(dialect.charset), options.codePage);
  return { scale, border, font, codes: own ?? options.codePage?.characters, fontOrder: dialect.fontOrder };
}
