// Writes the end of a row for `TargetWriter`, on a device that has its own way to write the last column.
import { WIDE_TAIL } from "../ir/sink.js";
import { SPACE } from "../screen/glyphs.js";
import { PenRun } from "../screen/pen-runs.js";
import type { Row } from "../screen/row.js";
import { DEL } from "../util/control-codes.js";
import { PreparedBytes } from "../util/output.js";
import type { LastColumn } from "./device.js";
import type { GlyphEncoder } from "./glyph-encoder.js";
import type { PenState } from "./pen-state.js";
import { blankColourOf, targetPen } from "./target-pen.js";
import { type WantedRow, wantedGlyph, wantedPen } from "./wanted-row.js";

const run = new PenRun();
const cell = new Int32Array(1);

/** The end of a row, as a device's own way to write the last column needs it. */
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
  write(above: () => Row): string {
    const { wanted, shown, pen, first, start } = this;
    const last = wanted.cols - 1;
    const bytes = this.way.write({
      pen: (index) => pen.beforeControl() + pen.changeTo(wantedPen(wanted, first + index)).text,
      glyph: (index) => pen.encode(wantedGlyph(wanted, index === 0 ? start : first + index)),
      above: () => pen.changeTo(targetPen(above().runAt(last, run))).text + pen.encode(above().glyph(last) || SPACE),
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

/**
 * The same for a log, where one or two plain glyphs in the present pen go over blanks. What is sent then depends only on
 * their bytes, and remembering it spares a third of the time of a log whose lines wrap.
 */
export class PlainLastCells {
  /** `false` stands for bytes that depend on more. */
  readonly #known = new Map<number, PreparedBytes | false>();

  constructor(private readonly way: LastColumn) {}

  /** `table` has the byte of each plain glyph. Returns false if the cells need `LastCellsOfRow`. */
  bytesFor(row: Row, from: number, table: Uint8Array): PreparedBytes | false {
    const count = this.way.width;
    const first = table[Math.min(row.glyph(from), DEL)];
    const last = table[Math.min(row.glyph(from + count - 1), DEL)];
    if (!first || !last || count > 2) return false;
    const key = (first << 8) | last;
    let bytes = this.#known.get(key);
    if (bytes === undefined) {
      bytes = this.#write(String.fromCharCode(first, last), count);
      this.#known.set(key, bytes);
    }
    return bytes;
  }

  #write(glyphs: string, count: number): PreparedBytes | false {
    let isPlain = true;
    const needsMore = (): string => {
      isPlain = false;
      return "";
    };
    const text = this.way.write({
      pen: () => "",
      glyph: (index) => glyphs[index],
      count,
      lastIsBlank: true,
      above: needsMore,
      forgetPen: needsMore,
      loseColour: needsMore,
    });
    return isPlain && new PreparedBytes(text);
  }
}
