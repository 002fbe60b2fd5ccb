import type { Sink } from "../../ir/sink.js";
import { tee } from "../../ir/tee.js";
import type { Row } from "../../screen/row.js";
import { Screen } from "../../screen/screen.js";

/** A row as a parser may read it. A cell that was erased or never written has the glyph 0. */
type DrawnRow = Pick<Row, "glyph" | "ink" | "paper" | "attrs">;

/** Lets a parser read the cells that it has drawn, for a machine whose rules depend on them. */
export class ReadBack {
  /** Where the parser must send its ops. */
  readonly sink: Sink;
  readonly screen: Screen;

  constructor(sink: Sink) {
    // The ops mostly go straight to a screen, and a second screen would only double the work.
    this.screen = sink instanceof Screen ? sink : new Screen();
    this.sink = sink === this.screen ? sink : tee(sink, this.screen);
  }

  rowAt(index: number): DrawnRow {
    return this.screen.rowAt(index);
  }

  /** Whether nothing has been drawn on that row or below it. */
  isEmptyFrom(index: number): boolean {
    for (let at = index; at < this.screen.rows; at++) if (this.screen.rowAt(at).length > 0) return false;
    return true;
  }

  /** The machine's own number for a cell's glyph, if it was printed with one. */
  codeAt(index: number, col: number): number | undefined {
    return this.screen.ownGlyph(this.screen.rowAt(index), col)?.code;
  }
}
