import { ASCII, type Charset, charset } from "../kit/charset.js";

const LINE_DRAWING = charset({ 0x20: ASCII, 95: " ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·" });
const UNITED_KINGDOM = charset({ 0x20: ASCII, 35: "£" });
export const ASCII_GLYPHS = charset({ 0x20: ASCII });

const NO_SHIFT = -1;

/** The sets G0 to G3, and which of them draws the bytes of ASCII. */
export class CharacterSets {
  /** The set in use. */
  glyphs: Charset;
  private sets: Charset[];
  private locked = 0;
  private single = NO_SHIFT;

  /** `ascii` is the lower half of the stream's code page. */
  constructor(private readonly ascii = ASCII_GLYPHS) {
    this.glyphs = ascii;
    this.sets = [ascii, ascii, ascii, ascii];
  }

  get isShiftedOnce(): boolean {
    return this.single !== NO_SHIFT;
  }

  get drawsLines(): boolean {
    return this.glyphs === LINE_DRAWING;
  }

  /** Returns false for a set that is not known, which is read as ASCII. */
  designate(index: number, letter: string): boolean {
    this.sets[index] = letter === "0" ? LINE_DRAWING : letter === "A" ? UNITED_KINGDOM : this.ascii;
    this.shift(this.locked);
    return "0AB12".includes(letter);
  }

  shift(index: number): void {
    this.locked = index;
    this.glyphs = this.sets[this.isShiftedOnce ? this.single : index];
  }

  /** For the next glyph alone. With no index, that glyph has been drawn. */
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
    this.become(new CharacterSets(this.ascii));
  }
}
