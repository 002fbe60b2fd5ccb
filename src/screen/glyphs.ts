// The kinds of glyph that a cell can hold.
import { WIDE_TAIL } from "../ir/sink.js";

/** The glyph of a cell that was erased or never written. Unlike a space, it is not part of the text. */
export const VACANT = 0;
export const SPACE = 0x20;
export const NO_BREAK_SPACE = 0xa0;

export const codePointOf = (char: string): number => char.codePointAt(0) ?? 0;
export const codePoints = (text: string): number[] => Array.from(text, codePointOf);

export const isBlankGlyph = (glyph: number): boolean => glyph === VACANT || glyph === SPACE || glyph === NO_BREAK_SPACE;

/** Blocks, shades and mosaics, which are looked at rather than read. */
export const isBlockGlyph = (glyph: number): boolean =>
  (glyph >= 0x2580 && glyph <= 0x259f) || (glyph >= 0x1fb00 && glyph <= 0x1fb9f);

const FIRST_CLUSTER = WIDE_TAIL + 1;
const MOST_CLUSTERS = 1 << 16;
const LONGEST_CLUSTER = 32;

/** Numbers the glyphs that carry combining marks, so that a cell stays one integer. */
export class Clusters {
  readonly #texts: string[] = [];
  readonly #numbers = new Map<string, number>();

  /** The glyph with `mark` added, or `undefined` past the limits. */
  join(glyph: number, mark: number): number | undefined {
    const text = this.text(glyph) + String.fromCodePoint(mark);
    if (!this.#numbers.has(text) && text.length <= LONGEST_CLUSTER && this.#texts.length < MOST_CLUSTERS) {
      this.#numbers.set(text, FIRST_CLUSTER + this.#texts.length);
      this.#texts.push(text);
    }
    return this.#numbers.get(text);
  }

  /** What a cell's glyph reads as. */
  text(glyph: number): string {
    if (glyph >= FIRST_CLUSTER) return this.#texts[glyph - FIRST_CLUSTER];
    if (glyph === WIDE_TAIL) return "";
    return glyph === VACANT ? " " : String.fromCodePoint(glyph);
  }
}
