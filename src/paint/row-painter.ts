import { WIDE_TAIL } from "../ir/sink.js";
import { isBlankGlyph, isBlockGlyph, SPACE, VACANT } from "../screen/glyphs.js";
import { PenRun } from "../screen/pen-runs.js";
import type { Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import type { Contrast } from "./contrast.js";
import type { GlyphEncoder } from "./glyph-encoder.js";
import type { Losses } from "./losses.js";
import type { PenMapper } from "./pen-mapper.js";
import { blankColourOf, NOT_BLANK, samePen, type TargetPen } from "./target-pen.js";
import type { CornerResult, TargetWriter } from "./target-writer.js";
import { type Slice, sliceFrom } from "./viewport.js";
import { type RowTranslator, type WantedRow, wantedGlyph, wantedPen } from "./wanted-row.js";

/** Cells of one pen, from `from` to just before `to`, that have to be written or made blank. */
interface Change {
  readonly kind: "text" | "blank";
  readonly from: number;
  readonly to: number;
  readonly pen: TargetPen;
  /** Every cell from `to` on is wanted blank in this pen too, so an erase may go that far. */
  readonly mayEraseRest: boolean;
}

const run = new PenRun();

function isBlankIn(shown: Row, x: number, { blankColour }: TargetPen): boolean {
  return (
    blankColour !== NOT_BLANK &&
    isBlankGlyph(shown.glyph(x)) &&
    blankColourOf(shown.linkedRunAt(x, run)) === blankColour
  );
}

function showsCell(shown: Row, x: number, glyph: number, pen: TargetPen): boolean {
  if (glyph === shown.glyph(x) && samePen(shown.linkedRunAt(x, run), pen)) return true;
  return isBlankGlyph(glyph) && isBlankIn(shown, x, pen) && shown.linkedRunAt(x, run).attrs === pen.attrs;
}

/** A space past what was drawn is written all the same, so that plain text comes out as itself. */
const needsWriting = (shown: Row, { glyphs, pens }: WantedRow, x: number): boolean =>
  x >= shown.length || !showsCell(shown, x, glyphs[x], pens[x]);

/** The column after the cells from `from` on that already look like spaces in `pen`, or `to`. */
function skipBlanks(shown: Row, from: number, to: number, pen: TargetPen): number {
  let x = from;
  while (x < to && isBlankIn(shown, x, pen)) x = x < shown.length ? x + 1 : to;
  return x;
}

function addBlanking(
  changes: Change[],
  shown: Row,
  from: number,
  to: number,
  pen: TargetPen,
  mayEraseRest: boolean,
): void {
  let end = shown.fill === pen.blankColour ? Math.min(to, shown.length) : to;
  const first = skipBlanks(shown, from, end, pen);
  while (end > first && isBlankIn(shown, end - 1, pen)) end--;
  if (first < end) changes.push({ kind: "blank", from: first, to: end, pen, mayEraseRest });
}

/** The changes from column `start` on, from left to right. None covers only half of a wide glyph that is wanted. */
function findChanges(shown: Row, wanted: WantedRow, start: number): Change[] {
  const { glyphs, pens, length, width, fill, cols, background } = wanted;
  const changes: Change[] = [];
  for (let from = start, to = start + 1; from < length; from = to++) {
    const pen = pens[from];
    if (glyphs[from] === VACANT) {
      while (to < length && samePen(pens[to], pen) && glyphs[to] === VACANT) to++;
      addBlanking(changes, shown, from, to, pen, to === cols);
    } else if (needsWriting(shown, wanted, from)) {
      for (; to < length && samePen(pens[to], pen) && glyphs[to] !== VACANT; to++)
        if (glyphs[to] !== WIDE_TAIL && !needsWriting(shown, wanted, to)) break;
      changes.push({ kind: "text", from, to, pen, mayEraseRest: false });
    }
  }
  const fillEnd = fill.blankColour === background.paper ? cols : width;
  addBlanking(changes, shown, length, fillEnd, fill, fillEnd === cols);
  addBlanking(changes, shown, fillEnd, cols, background, true);
  return changes;
}

/** The changes that draw the cells from `start` to just before `end`, whatever they show now. */
function redrawChanges(wanted: WantedRow, start: number, end: number): Change[] {
  const changes: Change[] = [];
  const isVacant = (x: number): boolean => wantedGlyph(wanted, x) === VACANT;
  for (let from = start, to = start + 1; from < end; from = to++) {
    const pen = wantedPen(wanted, from);
    while (to < end && samePen(wantedPen(wanted, to), pen) && isVacant(to) === isVacant(from)) to++;
    changes.push({ kind: isVacant(from) ? "blank" : "text", from, to, pen, mayEraseRest: false });
  }
  return changes;
}

/** Whether a person could see no difference in the cells that are the source's. */
function looksSame(shown: Row, wanted: WantedRow): boolean {
  for (let x = 0; x < wanted.width; x++) {
    const [glyph, pen] = [wantedGlyph(wanted, x), wantedPen(wanted, x)];
    if (!showsCell(shown, x, glyph, pen) && !(isBlankGlyph(glyph) && isBlankIn(shown, x, pen))) return false;
  }
  return true;
}

/** Spaces take the pen of a block before them, so they cannot be painted apart from it. */
function followsBlock(row: Row, col: number): boolean {
  let before = col - 1;
  while (before > 0 && row.glyph(before) === SPACE) before--;
  return before >= 0 && isBlockGlyph(row.glyph(before));
}

export interface PaintingTools {
  readonly source: Screen;
  readonly writer: TargetWriter;
  readonly translator: RowTranslator;
  readonly encoder: GlyphEncoder;
  readonly losses: Losses;
}

export interface RowPainting extends Pick<RowPainter, "paint" | "paintForLastTime" | "vacate" | "shows" | "onlyAdds"> {
  /** The rows that have to be painted now even if they have not changed, since they depend on their neighbours. */
  dependentRows?(): readonly Row[];
}

/** Makes one row of the target show a slice of one of the source's, by sending only what differs. */
export class RowPainter {
  constructor(
    private readonly writer: TargetWriter,
    private readonly pens: PenMapper,
    private readonly contrast: Contrast,
    private readonly encoder: GlyphEncoder,
    private readonly translator: RowTranslator,
  ) {}

  /**
   * `mayScroll` says that the target may scroll when its bottom-right cell is written. The row's first `unchanged` cells
   * are known to be shown already.
   */
  paint(row: Row, slice: Slice, y: number, mayScroll: boolean, unchanged: number): CornerResult {
    if (slice.start > 0 || row.length > slice.end || followsBlock(row, unchanged) || this.#hasInsets(row))
      return this.#paintFrom(0, row, slice, y, mayScroll);
    const { screen, background } = this.writer;
    const shown = screen.rowAt(y);
    if (shown.length !== unchanged || this.encoder.shapes) return this.#paintFrom(unchanged, row, slice, y, mayScroll);
    const x = this.#appendText(row, unchanged, y);
    const isRestBlank = shown.fill === background.paper && this.pens.forVacant(row.fill).blankColour === shown.fill;
    return x === row.length && isRestBlank ? "drawn" : this.#paintFrom(x, row, slice, y, mayScroll);
  }

  /** Blanks a row that the source no longer covers. */
  vacate(y: number): void {
    const { screen, background } = this.writer;
    this.#apply(this.translator.empty(screen.cols, background), y, 0, false);
  }

  /** Whether row `y` shows the slice, or did when it scrolled off. */
  shows(row: Row, slice: Slice, y: number): boolean {
    const shown = this.writer.screen.recall(y);
    return shown !== undefined && looksSame(shown, this.#translate(row, slice));
  }

  /** Whether painting the slice on row `y` would change nothing left of column `x`. */
  onlyAdds(row: Row, slice: Slice, y: number, x: number): boolean {
    return findChanges(this.writer.screen.rowAt(y), this.#translate(row, slice), 0).every(({ from }) => from >= x);
  }

  /**
   * Paints a line of a log onto the empty row where the cursor stands, never to be painted again. Plain text
   * needs no comparing there, and `apply` takes over only at the first cell that is anything else.
   */
  paintForLastTime(row: Row, sourceCols: number): void {
    const { writer, pens } = this;
    const { cursorY: y, screen, background } = writer;
    const { fill } = screen.rowAt(y);
    const x = this.encoder.shapes || this.#hasInsets(row) ? 0 : this.#streamText(row, fill);
    if (x === screen.cols) return;
    if (x === row.length && fill === background.paper) {
      const rest = pens.forVacant(row.fill);
      if (rest.blankColour === fill || x === sourceCols || writer.streamSpaces(x, sourceCols, rest)) return;
    }
    this.#paintFrom(x, row, sliceFrom(0, sourceCols, screen.cols), y, true);
  }

  #hasInsets(row: Row): boolean {
    return this.contrast.insetsOf(row).length > 0;
  }

  #paintFrom(x: number, row: Row, slice: Slice, y: number, mayScroll: boolean): CornerResult {
    return this.#apply(this.#translate(row, slice, this.#firstNeeded(x, row, slice)), y, x, mayScroll);
  }

  /** A device's own way to write the last column may go back to cells before column `x`, as `LastCellsOfRow` does. */
  #firstNeeded(x: number, row: Row, { start }: Slice): number {
    const { device, screen } = this.writer;
    if (!device.lastColumn) return x;
    let first = Math.min(x, screen.cols - device.lastColumn.width);
    while (first > 0 && !this.writer.isPlain(row.glyph(start + first))) first--;
    return Math.max(0, first);
  }

  /** Text that goes where the target has nothing needs no comparing. Returns the column where it stopped. */
  #appendText(row: Row, from: number, y: number): number {
    let x = from;
    while (x < row.length) {
      const { ink, paper, attrs, end } = row.linkedRunAt(x, run);
      const pen = this.pens.forText(ink, paper, attrs);
      if (!pen.hides) x = this.writer.append(y, row, x, end, pen);
      if (x < end) break;
    }
    return x;
  }

  /** Returns the column where it stopped. */
  #streamText(row: Row, fill: number): number {
    const { writer, pens } = this;
    const { length } = row;
    let x = 0;
    while (x < length) {
      const { ink, paper, attrs, end } = row.linkedRunAt(x, run);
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

  #translate(row: Row, slice: Slice, from = 0): WantedRow {
    const { screen, background } = this.writer;
    return this.translator.translate(row, slice, screen.cols, background, from);
  }

  /** After the first glyph that disturbs the row, nothing right of it can be relied on. */
  #changesFor(shown: Row, wanted: WantedRow, start: number): Change[] {
    const changes = findChanges(shown, wanted, start);
    if (!this.writer.device.disturbingGlyphs) return changes;
    const disturbs = ({ kind, from, to }: Change): boolean =>
      kind === "text" && wanted.glyphs.subarray(from, to).some((glyph) => this.encoder.lookUp(glyph).disturbing);
    const at = changes.findIndex(disturbs);
    if (at < 0) return changes;
    const end = Math.max(shown.length, changes[changes.length - 1].to);
    return [...changes.slice(0, at + 1), ...redrawChanges(wanted, changes[at].to, end)];
  }

  #apply(wanted: WantedRow, y: number, start: number, mayScroll: boolean): CornerResult {
    const { writer } = this;
    let result: CornerResult = "drawn";
    for (const { kind, from, to, pen, mayEraseRest } of this.#changesFor(writer.screen.rowAt(y), wanted, start)) {
      if (kind === "blank" && writer.erase(y, from, to, pen, mayEraseRest)) continue;
      result = writer.write(y, wanted, from, to, pen, mayScroll);
    }
    return result;
  }
}
