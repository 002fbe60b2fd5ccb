import { ASCII, type Charset, charset } from "../kit/charset.js";

export const LINE_DRAWING = charset({ 0x20: ASCII, 95: " ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·" });
const UNITED_KINGDOM = charset({ 0x20: ASCII, 35: "£" });
export const ASCII_GLYPHS = charset({ 0x20: ASCII });

const NO_SHIFT = -1;

/** What a terminal draws for each byte: in its ordinary set, and in the one for lines. */
export interface GlyphSets {
  readonly ascii: Charset;
  readonly lines: Charset;
}

/** The sets G0 to G3, and which of them draws the bytes of ASCII. */
export class CharacterSets {
  /** The set in use. */
  glyphs: Charset;
  private sets: Charset[];
  private locked = 0;
  private single = NO_SHIFT;

  constructor(private readonly own: GlyphSets) {
    const { ascii } = own;
    this.glyphs = ascii;
    this.sets = [ascii, ascii, ascii, ascii];
  }

  get isShiftedOnce(): boolean {
    return this.single !== NO_SHIFT;
  }

  get drawsLines(): boolean {
    return this.glyphs === this.own.lines;
  }

  /** Returns false for a set that is not known, which is read as ASCII. */
  designate(index: number, letter: string): boolean {
    this.load(index, letter === "0" ? this.own.lines : letter === "A" ? UNITED_KINGDOM : this.own.ascii);
    return "0AB12".includes(letter);
  }

  load(index: number, glyphs: Charset): void {
    this.sets[index] = glyphs;
    this.shift(this.locked);
  }

  shift(index: number): void {
    this.locked = index;
    this.glyphs = this.sets[this.isShiftedOnce ? this.single : index];
  }

  /** Selects a set for the next glyph alone. Without an index, it ends that single shift. */
  shiftOnce(index = NO_SHIFT): void {
    this.single = index;
    this.shift(this.locked);
  }

  become(other: CharacterSets): void {
    this.sets = [...other.sets];
    this.locked = other.locked;
    this.shiftOnce();
  }

  reset(): void {
    this.become(new CharacterSets(this.own));
  }
}
