import { WIDE_TAIL } from "../ir/sink.js";
import { VACANT } from "./glyphs.js";

const FIRST_CLUSTER = WIDE_TAIL + 1;
const MOST_CLUSTERS = 1 << 16;
const LONGEST_CLUSTER = 32;

/** Numbers the glyphs that carry combining marks, so that a cell stays one integer. */
export class Clusters {
  private readonly texts: string[] = [];
  private readonly numbers = new Map<string, number>();

  /** The glyph with `mark` added, or `undefined` past the limits. */
  join(glyph: number, mark: number): number | undefined {
    const text = this.text(glyph) + String.fromCodePoint(mark);
    if (!this.numbers.has(text) && text.length <= LONGEST_CLUSTER && this.texts.length < MOST_CLUSTERS) {
      this.numbers.set(text, FIRST_CLUSTER + this.texts.length);
      this.texts.push(text);
    }
    return this.numbers.get(text);
  }

  /** What a cell's glyph reads as. */
  text(glyph: number): string {
    if (glyph >= FIRST_CLUSTER) return this.texts[glyph - FIRST_CLUSTER];
    if (glyph === WIDE_TAIL) return "";
    return glyph === VACANT ? " " : String.fromCodePoint(glyph);
  }
}
