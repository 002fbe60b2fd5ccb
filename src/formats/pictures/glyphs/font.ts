import { TermconvError } from "../../../util/errors.js";
import type { Bitmap } from "./bitmap.js";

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
