import { WIDE_TAIL } from "../../ir/sink.js";
import { type Line, SPACE, VACANT } from "../../screen/line.js";
import type { Screen } from "../../screen/screen.js";
import type { Output } from "../../util/output.js";
import type { TranscriptWriter } from "../../views/transcript.js";

/** Appends the glyphs of the cells from `from` to just before `to`, as UTF-8. */
export function writeGlyphs(out: Output, screen: Screen, line: Line, from: number, to: number): void {
  const stored = Math.min(to, line.length);
  if (line.allAscii && stored === to) {
    out.allAscii(line.view, from, to - from);
    return;
  }
  for (let col = from; col < to; col++) {
    if (col < stored) col += out.ascii(line.view, col, stored - col);
    if (col === to) break;
    const glyph = line.glyph(col);
    if (glyph < WIDE_TAIL) out.codePoint(glyph === VACANT ? SPACE : glyph);
    else out.text(screen.clusters.text(glyph));
  }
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
