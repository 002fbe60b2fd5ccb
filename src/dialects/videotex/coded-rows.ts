// Paints the rows of a machine whose cells hold codes, from which it works out their look.
import { attrNames, hexColour, PART_ATTRS } from "../../ir/pen.js";
import type { EncodedGlyph } from "../../paint/device.js";
import type { PaintingTools, RowPainting } from "../../paint/row-painter.js";
import type { CornerResult } from "../../paint/target-writer.js";
import { type Slice, sliceFrom } from "../../paint/viewport.js";
import { wantedGlyph, wantedPen } from "../../paint/wanted-row.js";
import { VACANT } from "../../screen/glyphs.js";
import { PenRun } from "../../screen/pen-runs.js";
import { type Row, RowRecords } from "../../screen/row.js";
import { codePointName } from "../../util/errors.js";
// biome-ignore format: a list
import {
  attrsOf, BOTTOM, COLOURS, glyphOf, INVERSE, isBlank, isHidden, PARTS, penOf, RIGHT, seenInk, seenPaper, UNDERLINE, withGlyph,
} from "./look.js";
import { COLS, ERASED } from "./page-row.js";

/** What is around a row of the target. */
export interface Surroundings {
  /** The stored cells of the row that is `count` rows higher, if the screen has one. */
  above(count: number): Row | undefined;
  /** The looks that are wanted in the next row. There are none if no glyph may reach down into that. */
  readonly below: Int32Array | undefined;
  /** The row is the last, and no scroll will bring another below it. */
  readonly isLast: boolean;
  /** See `Device.fixedTop`. */
  readonly isFixed: boolean;
}

/** The cells to store in a row, and how they will look. */
export interface RowPlan {
  readonly cells: Int32Array;
  readonly looks: Int32Array;
}

/** Chooses a row's cells, and sends them. Only the coder knows what the numbers of cells and shift states mean. */
export interface RowCoder {
  plan(wanted: Int32Array, around: Surroundings): RowPlan;
  /** The bytes for `count` equal cells side by side. */
  encode(cell: number, count: number, shift: number, isAtEdge: boolean): EncodedGlyph;
  /** A stored cell that is as good as an erased one. */
  readonly space?: number;
  /**
   * How many cells are stored by writing this cell. With 0, it is stored by writing its neighbour to the left or below.
   */
  widthOf?(cell: number): number;
  /** Erases the rest of any row but a fixed one. */
  readonly eraseRest?: string;
  /**
   * Draws the bottom-right cell without a scroll, and leaves the cursor on it. A machine that scrolls at once needs
   * this.
   */
  corner?(cell: number, above: number): string;
}

/** No coder uses this number, so a cell that holds it is always written again. */
const UNKNOWN_CELL = 1;
const BLANK_ROW = new Int32Array(COLS);
const run = new PenRun();

function hasParts(row: Row): boolean {
  for (let col = 0; col < row.length; col = run.end) if (row.runAt(col, run).attrs & PART_ATTRS) return true;
  return false;
}

function lostColour(wanted: number, got: number): string | undefined {
  const seen = seenPaper(wanted) === seenPaper(got) && !isBlank(wanted) && !isBlank(got) ? seenInk : seenPaper;
  if (seen(wanted) === seen(got)) return undefined;
  return `${hexColour(COLOURS[seen(wanted)])} became ${hexColour(COLOURS[seen(got)])}, with no cell free for its code`;
}

function lostStyle(wanted: number, got: number): string | undefined {
  const lost = (wanted ^ got) & (isBlank(wanted) ? UNDERLINE : ~INVERSE);
  return attrsOf(lost) === 0 ? undefined : attrNames(attrsOf(lost))[0];
}

function lostGlyph(wanted: number, got: number): string | undefined {
  if (isBlank(wanted) || glyphOf(wanted) === glyphOf(got) || isHidden(wanted) || wanted & (BOTTOM | RIGHT))
    return undefined;
  return `${String.fromCodePoint(glyphOf(wanted))} ${codePointName(glyphOf(wanted))} gave its cell to a code`;
}

const KINDS = ["glyph", "colour", "style"] as const;

export class CodedRows implements RowPainting {
  /** How many losses of each kind have been counted for each slice of a row, since a row may be painted many times. */
  readonly #counted = new RowRecords<number[]>();
  #dependent: Row[] = [];
  private readonly wanted = new Int32Array(COLS);
  readonly #below = new Int32Array(COLS);
  /** For each kind of loss, what each cell has already lost in translation from the source. */
  private readonly lost = KINDS.map(() => new Array<string | undefined>(COLS).fill(undefined));

  constructor(
    private readonly tools: PaintingTools,
    private readonly coder: RowCoder,
  ) {}

  /** An enlarged glyph ties its row to the rows above and below, even just after the glyph has gone. */
  dependentRows(): readonly Row[] {
    const { source } = this.tools;
    const earlier = this.#dependent;
    this.#dependent = [];
    for (let index = 0; index < source.rows; index++) {
      if (!hasParts(source.rowAt(index))) continue;
      for (let near = Math.max(0, index - 1); near <= index + 1 && near < source.rows; near++)
        this.#dependent.push(source.rowAt(near));
    }
    return [...earlier, ...this.#dependent];
  }

  paint(row: Row, slice: Slice, y: number, mayScroll: boolean): CornerResult {
    this.tools.writer.reach(y);
    const { cells, looks } = this.#plan(row, slice, y, mayScroll);
    if (this.#dependent.length === 0 && hasParts(row)) this.#dependent.push(row);
    this.#countLosses(row, slice, looks);
    this.#write(cells, y, mayScroll);
    return "drawn";
  }

  paintForLastTime(row: Row, sourceCols: number): void {
    this.paint(row, sliceFrom(0, sourceCols, COLS), this.tools.writer.cursorY, true);
  }

  vacate(y: number): void {
    this.#write(BLANK_ROW, y, false);
  }

  shows(row: Row, slice: Slice, y: number): boolean {
    const shown = this.tools.writer.screen.recall(y);
    return shown !== undefined && this.#plan(row, slice, y, true).cells.every((cell, x) => this.#has(shown, x, cell));
  }

  /** The painter asks this only of a row that is joined to the one above, and these machines join none. */
  onlyAdds(): boolean {
    return false;
  }

  #plan(row: Row, slice: Slice, y: number, mayScroll: boolean): RowPlan {
    const { source, writer } = this.tools;
    const { screen, device } = writer;
    const isFolded = source.cols > COLS;
    const below = isFolded ? undefined : this.#looksBelow(row, slice);
    const wanted = this.#looksOf(row, slice, this.wanted);
    // The halves of a glyph may not be next to each other once their rows are folded.
    for (let x = 0; x < COLS && isFolded; x++)
      if (wanted[x] & PARTS)
        wanted[x] = wanted[x] & (BOTTOM | RIGHT) ? wanted[x] & ~withGlyph(-1, PARTS) : wanted[x] & ~PARTS;
    return this.coder.plan(wanted, {
      above: (count) => (y - count >= screen.top ? screen.rowAt(y - count) : undefined),
      below,
      isLast: y === screen.bottom && (!mayScroll || device.cannotScroll === true),
      isFixed: this.#isFixed(y),
    });
  }

  #isFixed(y: number): boolean {
    const { device, screen } = this.tools.writer;
    return device.fixedTop === true && y === screen.top;
  }

  #looksBelow(row: Row, slice: Slice): Int32Array {
    const { source } = this.tools;
    let index = 1;
    while (index < source.rows && source.rowAt(index - 1) !== row) index++;
    const next = index < source.rows ? source.rowAt(index) : undefined;
    return next && (hasParts(row) || hasParts(next)) ? this.#looksOf(next, slice, this.#below) : BLANK_ROW;
  }

  #looksOf(row: Row, slice: Slice, looks: Int32Array): Int32Array {
    const { translator, encoder, writer } = this.tools;
    const [glyphs, colours, styles] = this.lost;
    const wanted = translator.translate(row, slice, COLS, writer.background, 0);
    for (let x = 0; x < COLS; x++) {
      const glyph = wantedGlyph(wanted, x);
      const pen = wantedPen(wanted, x);
      const found = glyph === VACANT ? undefined : encoder.lookUp(glyph);
      looks[x] = withGlyph(found?.codePoint ?? VACANT, penOf(pen.ink, pen.paper, pen.attrs));
      glyphs[x] = found?.loss;
      colours[x] = pen.lostColour;
      styles[x] = pen.lostStyle;
    }
    return looks;
  }

  #countLosses(row: Row, { start }: Slice, looks: Int32Array): void {
    const { wanted, lost } = this;
    const counted = this.#counted.get(row) ?? [];
    for (const [kind, lossOf] of [lostGlyph, lostColour, lostStyle].entries()) {
      const slot = start * KINDS.length + kind;
      let count = 0;
      for (let x = 0; x < COLS; x++) {
        const loss = (wanted[x] === looks[x] ? undefined : lossOf(wanted[x], looks[x])) ?? lost[kind][x];
        if (loss !== undefined && ++count > (counted[slot] ?? 0)) this.tools.losses.add(KINDS[kind], loss);
      }
      if (count > 0 || counted[slot]) counted[slot] = count;
    }
    this.#counted.set(row, counted);
  }

  #has(shown: Row, x: number, cell: number): boolean {
    return shown.glyph(x) === cell || (cell === ERASED && shown.glyph(x) === this.coder.space);
  }

  #write(cells: Int32Array, y: number, mayScroll: boolean): void {
    const { coder } = this;
    const { writer } = this.tools;
    const { screen, freshPen } = writer;
    const shown = screen.rowAt(y);
    const guardsCorner = coder.corner !== undefined && y === screen.bottom && !mayScroll;
    const length = cells.findLastIndex((cell) => cell !== ERASED) + 1;
    for (let x = 0, end = 1; x < COLS; x = end++) {
      const cell = cells[x];
      if (this.#has(shown, x, cell)) continue;
      const width = coder.widthOf?.(cell) ?? 1;
      const { eraseRest: bytes } = coder;
      if (x >= length && bytes !== undefined && !this.#isFixed(y)) {
        writer.put(y, x, 0, (shift) => ({ bytes, shift }));
        shown.truncate(x);
        return;
      }
      end = x + Math.max(1, width);
      while (
        width === 1 &&
        end < (guardsCorner ? COLS - 1 : COLS) &&
        cells[end] === cell &&
        !this.#has(shown, end, cell)
      )
        end++;
      shown.write(x, cells, x, end - x, freshPen.ink, freshPen.paper, 0);
      if (width === 0) this.#forget(y + 1, x);
      else if (guardsCorner && end === COLS) this.#writeCorner(cell, y);
      else writer.put(y, x, end - x, (shift) => coder.encode(cell, (end - x) / width, shift, end === COLS));
    }
  }

  #writeCorner(cell: number, y: number): void {
    const { writer } = this.tools;
    const bytes = this.coder.corner?.(cell, writer.screen.rowAt(y - 1).glyph(COLS - 1)) ?? "";
    writer.put(y, COLS - 1, 0, (shift) => ({ bytes, shift }));
  }

  /** Marks a cell to be sent again, since writing it also stores the cell above it. */
  #forget(y: number, x: number): void {
    const { screen } = this.tools.writer;
    if (y <= screen.bottom && x < screen.rowAt(y).length) screen.rowAt(y).setGlyph(x, UNKNOWN_CELL);
  }
}
