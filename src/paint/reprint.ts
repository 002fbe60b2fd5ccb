import { isBlankGlyph } from "../screen/glyphs.js";
import { PenRun } from "../screen/pen-runs.js";
import type { Row } from "../screen/row.js";
import { isAsciiGlyph } from "../util/ascii.js";
import type { GlyphEncoder } from "./glyph-encoder.js";
import { blankColourOf, NOT_BLANK, samePen, type TargetPen } from "./target-pen.js";

const run = new PenRun();

/** Whether writing these cells again in `pen` would leave them looking the same. */
export function canReprint(shown: Row, from: number, to: number, pen: TargetPen): boolean {
  for (let col = from; col < to; col++) {
    const glyph = shown.glyph(col);
    shown.runAt(col, run);
    const sameBlank = isBlankGlyph(glyph) && pen.blankColour !== NOT_BLANK && blankColourOf(run) === pen.blankColour;
    if (!sameBlank && !(isAsciiGlyph(glyph) && samePen(run, pen))) return false;
  }
  return true;
}

/** The bytes that write these cells again, and so move the cursor over them, unless that would change `shift`. */
export function reprint(
  encoder: GlyphEncoder,
  shown: Row,
  from: number,
  to: number,
  pen: TargetPen,
  shift: number,
): string | undefined {
  let bytes = "";
  for (let col = from; col < to; col++) {
    const glyph = encoder.lookUp(shown.glyph(col));
    const encoded = encoder.encode(glyph, pen, shift);
    if (glyph.disturbing || (encoded && encoded.shift !== shift)) return undefined;
    bytes += (encoded ?? glyph).bytes;
  }
  return bytes;
}
