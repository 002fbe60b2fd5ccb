import type { Output } from "../ir/output.js";
import { WIDE_TAIL } from "../ir/sink.js";
import { CELL_WORDS, GLYPH_MASK, type Line, SPACE, VACANT } from "../screen/line.js";
import type { Screen } from "../screen/screen.js";
import type { TranscriptWriter } from "../screen/transcript.js";

/** Appends the glyphs of the cells from `from` to just before `to`, as UTF-8. */
export function writeGlyphs(out: Output, screen: Screen, line: Line, from: number, to: number): void {
  const { cells } = line;
  const stored = line.length;
  let bytes = out.reserve(to - from);
  let length = out.length;
  for (let col = from; col < to; col++) {
    const glyph = col < stored ? cells[col * CELL_WORDS] & GLYPH_MASK : VACANT;
    if (glyph < 0x80) {
      bytes[length++] = glyph === VACANT ? SPACE : glyph;
      continue;
    }
    out.length = length;
    if (glyph < WIDE_TAIL) out.codePoint(glyph);
    else out.text(screen.clusters.text(glyph));
    bytes = out.reserve(to - col);
    length = out.length;
  }
  out.length = length;
}

export class TextWriter implements TranscriptWriter {
  readonly styled = false;

  constructor(private readonly out: Output) {}

  cells(screen: Screen, line: Line, length: number): void {
    writeGlyphs(this.out, screen, line, 0, length);
  }

  spaces(_screen: Screen, count: number): void {
    this.out.raw(" ".repeat(count));
  }

  endLine(): void {
    this.out.byte(0x0a);
  }
}
