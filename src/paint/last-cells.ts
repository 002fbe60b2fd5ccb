import { WIDE_TAIL } from "../ir/sink.js";
import { SPACE } from "../screen/glyphs.js";
import { PenRun } from "../screen/pen-runs.js";
import type { Row } from "../screen/row.js";
import type { LastColumn } from "./device.js";
import type { GlyphEncoder } from "./glyph-encoder.js";
import type { PenState } from "./pen-state.js";
import { blankColourOf } from "./target-pen.js";
import { type WantedRow, wantedGlyph, wantedPen } from "./wanted-row.js";

const run = new PenRun();
const cell = new Int32Array(1);

/** The end of a row, as a device's own way to write the last column needs it. It is a part of `TargetWriter`. */
export class LastCellsOfRow {
  /** The column at which the cursor has to be. */
  readonly start: number;
  private readonly first: number;

  constructor(
    private readonly wanted: WantedRow,
    private readonly shown: Row,
    private readonly way: LastColumn,
    private readonly pen: PenState,
    encoder: GlyphEncoder,
  ) {
    let first = wanted.cols - way.width;
    while (way.startsUndisturbed && first > 0 && encoder.lookUp(wantedGlyph(wanted, first)).disturbing) first--;
    this.first = first;
    // A wide glyph is drawn from its first cell, so all of it has to be inside the device's own way.
    this.start = wantedGlyph(wanted, first) === WIDE_TAIL ? first - 1 : first;
  }

  /** Returns the bytes, and notes in the shown row what they draw. */
  write(): string {
    const { wanted, shown, pen, first, start } = this;
    const last = wanted.cols - 1;
    const bytes = this.way.write({
      pen: (index) => pen.beforeControl() + pen.changeTo(wantedPen(wanted, first + index)).text,
      glyph: (index) => pen.encode(wantedGlyph(wanted, index === 0 ? start : first + index)),
      count: wanted.cols - first,
      lastIsBlank: shown.glyph(last) <= SPACE && blankColourOf(shown.runAt(last, run)) === pen.fresh.paper,
      forgetPen: () => {
        pen.current = undefined;
      },
      loseColour: (reason) => pen.countLosses({ lostColour: reason }, 1),
    });
    for (let x = start; x <= last; x++) {
      const { ink, paper, attrs } = wantedPen(wanted, x);
      cell[0] = wantedGlyph(wanted, x) || SPACE;
      shown.write(x, cell, 0, 1, ink, paper, attrs);
    }
    return bytes;
  }
}
