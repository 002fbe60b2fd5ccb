import { WIDE_TAIL } from "../../ir/sink.js";
import { BROKEN_OFF, INCOMPLETE, REPLACEMENT, Utf8Decoder } from "../../util/utf8.js";
import { cellWidth, isGlyph } from "../../util/width.js";
import type { Carriage } from "../kit/carriage.js";

/** Prints the characters above ASCII of a picture in UTF-8. */
export class UnicodeText {
  private readonly decoder = new Utf8Decoder();

  constructor(private readonly carriage: Carriage) {}

  get pending(): boolean {
    return this.decoder.needed > 0;
  }

  /** Returns the index of the next byte. The cursor may then stand past the last column. */
  read(byte: number, at: number): number {
    const code = this.decoder.push(byte);
    if (code === INCOMPLETE) return at + 1;
    if (isGlyph(code)) this.print(code);
    else this.replace(at);
    return code === BROKEN_OFF ? at : at + 1;
  }

  end(): void {
    if (this.pending) this.replace(0);
    this.decoder.needed = 0;
  }

  private replace(at: number): void {
    const { carriage } = this;
    carriage.sink.unsupported("malformed", "invalid UTF-8 became U+FFFD", carriage.offset + at);
    this.print(REPLACEMENT);
  }

  private print(code: number): void {
    const { carriage } = this;
    const width = cellWidth(code);
    if (width === 0) {
      carriage.sink.combine(code);
      return;
    }
    if (carriage.col + width > carriage.cols) carriage.newline(true);
    carriage.glyphs[0] = width > carriage.cols ? REPLACEMENT : code;
    carriage.glyphs[1] = WIDE_TAIL;
    carriage.printGathered(Math.min(width, carriage.cols));
  }
}
