import { isBlockGlyph, SPACE, VACANT } from "../screen/glyphs.js";
import { PenRun } from "../screen/pen-runs.js";
import type { Row } from "../screen/row.js";
import type { GlyphEncoder } from "./glyph-encoder.js";
import type { Losses } from "./losses.js";
import type { PenMapper } from "./pen-mapper.js";
import { type Change, findChanges, looksSame, redrawChanges } from "./row-differ.js";
import type { CornerResult, TargetWriter } from "./target-writer.js";
import { type Slice, sliceFrom } from "./viewport.js";
import { RowTranslator, type WantedRow } from "./wanted-row.js";

/** Spaces take the pen of a block before them, so they cannot be painted apart from it. */
function followsBlock(row: Row, col: number): boolean {
  let before = col - 1;
  while (before > 0 && row.glyph(before) === SPACE) before--;
  return before >= 0 && isBlockGlyph(row.glyph(before));
}

/** Makes one row of the target show a slice of one of the source's, by sending only what differs. */
export class RowPainter {
  private readonly translator: RowTranslator;
  private readonly run = new PenRun();

  constructor(
    private readonly writer: TargetWriter,
    private readonly pens: PenMapper,
    private readonly encoder: GlyphEncoder,
    losses: Losses,
  ) {
    this.translator = new RowTranslator(writer.device, pens, encoder, losses);
  }

  /**
   * `mayScroll` says that the target may scroll when its bottom-right cell is written. The row's first `unchanged` cells
   * are known to be shown already.
   */
  paint(row: Row, slice: Slice, y: number, mayScroll: boolean, unchanged: number): CornerResult {
    if (slice.start > 0 || row.length > slice.end || followsBlock(row, unchanged))
      return this.paintFrom(0, row, slice, y, mayScroll);
    const { screen, background } = this.writer;
    const shown = screen.rowAt(y);
    if (shown.length !== unchanged || this.encoder.shapes) return this.paintFrom(unchanged, row, slice, y, mayScroll);
    const x = this.appendText(row, unchanged, y);
    const isRestBlank = shown.fill === background.paper && this.pens.forVacant(row.fill).blankColour === shown.fill;
    return x === row.length && isRestBlank ? "drawn" : this.paintFrom(x, row, slice, y, mayScroll);
  }

  /** Blanks a row that the source no longer covers. */
  vacate(y: number): void {
    const { screen, background } = this.writer;
    this.apply(this.translator.empty(screen.cols, background), y, 0, false);
  }

  /** Whether row `y` shows the slice, or did when it scrolled off. */
  shows(row: Row, slice: Slice, y: number): boolean {
    const shown = this.writer.screen.recall(y);
    return shown !== undefined && looksSame(shown, this.translate(row, slice));
  }

  /**
   * The way of each line of a log: onto the empty row where the cursor stands, never to be painted again. Plain text
   * needs no comparing there, and `apply` takes over only at the first cell that is anything else.
   */
  paintForLastTime(row: Row, sourceCols: number): void {
    const { writer, pens } = this;
    const { cursorY: y, screen, background } = writer;
    const { fill } = screen.rowAt(y);
    const x = this.encoder.shapes ? 0 : this.streamText(row, fill);
    if (x === screen.cols) return;
    if (x === row.length && fill === background.paper) {
      const rest = pens.forVacant(row.fill);
      if (rest.blankColour === fill || x === sourceCols || writer.streamSpaces(x, sourceCols, rest)) return;
    }
    this.paintFrom(x, row, sliceFrom(0, sourceCols, screen.cols), y, true);
  }

  private paintFrom(x: number, row: Row, slice: Slice, y: number, mayScroll: boolean): CornerResult {
    // A device's own way to write the last column may need the cells before it.
    const needed = this.writer.device.lastColumn ? 0 : x;
    return this.apply(this.translate(row, slice, needed), y, x, mayScroll);
  }

  /** Text that goes where the target has nothing needs no comparing. Returns the column where it stopped. */
  private appendText(row: Row, from: number, y: number): number {
    let x = from;
    while (x < row.length) {
      const { ink, paper, attrs, end } = row.runAt(x, this.run);
      const pen = this.pens.forText(ink, paper, attrs);
      if (!pen.hides) x = this.writer.append(y, row, x, end, pen);
      if (x < end) break;
    }
    return x;
  }

  /** Returns the column where it stopped. */
  private streamText(row: Row, fill: number): number {
    const { writer, pens, run } = this;
    const { length } = row;
    let x = 0;
    while (x < length) {
      const { ink, paper, attrs, end } = row.runAt(x, run);
      const pen = pens.forText(ink, paper, attrs);
      if (pen.hides) break;
      const from = x;
      x = writer.stream(row, from, end, pen);
      if (x === end) continue;
      let vacantEnd = x;
      while (vacantEnd < end && row.glyph(vacantEnd) === VACANT) vacantEnd++;
      if (pen.blankColour === fill || (vacantEnd > x && writer.streamSpaces(x, vacantEnd, pen))) x = vacantEnd;
      if (x === from) break;
    }
    return x;
  }

  private translate(row: Row, slice: Slice, from = 0): WantedRow {
    const { screen, background } = this.writer;
    return this.translator.translate(row, slice, screen.cols, background, from);
  }

  /** After the first glyph that disturbs the row, nothing right of it can be relied on. */
  private changesFor(shown: Row, wanted: WantedRow, start: number): Change[] {
    const changes = findChanges(shown, wanted, start);
    if (!this.writer.device.disturbingGlyphs) return changes;
    const disturbs = ({ kind, from, to }: Change): boolean =>
      kind === "text" && wanted.glyphs.subarray(from, to).some((glyph) => this.encoder.lookUp(glyph).disturbing);
    const at = changes.findIndex(disturbs);
    if (at < 0) return changes;
    const end = Math.max(shown.length, changes[changes.length - 1].to);
    return [...changes.slice(0, at + 1), ...redrawChanges(wanted, changes[at].to, end)];
  }

  private apply(wanted: WantedRow, y: number, start: number, mayScroll: boolean): CornerResult {
    const { writer } = this;
    let result: CornerResult = "drawn";
    for (const { kind, from, to, pen, mayEraseRest } of this.changesFor(writer.screen.rowAt(y), wanted, start)) {
      if (kind === "blank" && writer.erase(y, from, to, pen, mayEraseRest)) continue;
      result = writer.write(y, wanted, from, to, pen, mayScroll);
    }
    return result;
  }
}
