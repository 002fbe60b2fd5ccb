import { WIDE_TAIL } from "../../ir/sink.js";
import { SPACE, VACANT } from "../../screen/glyphs.js";
import type { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";
import { LF } from "../../util/control-codes.js";
import type { Output } from "../../util/output.js";
import { HiddenText } from "../../views/hidden-text.js";
import type { LineWriter } from "../../views/line-writer.js";
import type { PictureContext } from "../format.js";

/** Appends the glyphs of the cells from `from` to just before `to`, as UTF-8. */
export function writeGlyphs(out: Output, screen: Screen, row: Row, from: number, to: number): void {
  for (let col = row.copyAscii(out, from, to); col < to; col = row.copyAscii(out, col + 1, to)) {
    const glyph = row.glyph(col);
    if (glyph < WIDE_TAIL) out.codePoint(glyph === VACANT ? SPACE : glyph);
    else out.text(screen.clusters.text(glyph));
  }
}

export class TextWriter implements LineWriter {
  readonly styled = false;
  readonly hidden: HiddenText;
  private readonly out: Output;

  constructor(private readonly context: PictureContext) {
    this.hidden = new HiddenText(context);
    this.out = context.out;
  }

  cells(screen: Screen, row: Row, from: number, to: number): void {
    writeGlyphs(this.out, screen, row, from, to);
  }

  spaces(_screen: Screen, count: number): void {
    this.out.repeat(SPACE, count);
  }

  endLine(): void {
    this.out.byte(LF);
  }

  end({ links }: Screen): void {
    this.context.losses.addLinks(links);
  }
}
