import { Attr, DEFAULT_COLOUR } from "../ir/pen.js";
import { WIDE_TAIL, WIDEST_PICTURE } from "../ir/sink.js";
import { isBlockGlyph, SPACE, VACANT } from "../screen/glyphs.js";
import { PenRun } from "../screen/pen-runs.js";
import { type Row, RowRecords } from "../screen/row.js";
import { countCharacters } from "../views/hidden-text.js";
import type { Contrast } from "./contrast.js";
import type { Device } from "./device.js";
import { CUT_GLYPH, type GlyphEncoder, SECOND_HALF } from "./glyph-encoder.js";
import type { Losses } from "./losses.js";
import type { PenMapper } from "./pen-mapper.js";
import { type TargetPen, targetPen } from "./target-pen.js";
import type { Slice } from "./viewport.js";

const FULL_BLOCK = 0x2588;

/** What one row of the target should show: the source's glyphs, in the target's pens. */
export interface WantedRow {
  /** The glyphs and pens of the first `length` cells. */
  readonly glyphs: Int32Array;
  readonly pens: readonly TargetPen[];
  readonly length: number;
  /** From there to `width` the cells are vacant in `fill`. */
  readonly width: number;
  readonly fill: TargetPen;
  /** From there to the target's last column they are not the source's, and have the target's own background. */
  readonly cols: number;
  readonly background: TargetPen;
}

export const wantedGlyph = ({ glyphs, length }: WantedRow, x: number): number => (x < length ? glyphs[x] : VACANT);

export function wantedPen(wanted: WantedRow, x: number): TargetPen {
  if (x < wanted.length) return wanted.pens[x];
  return x < wanted.width ? wanted.fill : wanted.background;
}

/** Turns slices of the source's rows into wanted rows. Each is only good until the next is made. */
export class RowTranslator {
  private readonly glyphs = new Int32Array(WIDEST_PICTURE);
  private readonly pens: TargetPen[] = [];
  private readonly run = new PenRun();
  readonly #inverses = new WeakMap<TargetPen, TargetPen>();
  /** How many hidden characters of each row have been counted, since a row may be painted many times. */
  readonly #counted = new RowRecords<number>();

  constructor(
    private readonly device: Device,
    private readonly mapper: PenMapper,
    private readonly contrast: Contrast,
    private readonly encoder: GlyphEncoder,
    private readonly losses: Losses,
  ) {}

  /** The first `skipped` cells are left as they were, for a caller that will not read them. */
  translate(row: Row, { start, end, width }: Slice, cols: number, background: TargetPen, skipped: number): WantedRow {
    const { glyphs, pens, mapper } = this;
    const stored = Math.max(start, Math.min(end, row.length));
    let hasHidden = false;
    for (let col = start + skipped; col < stored; ) {
      const { ink, paper, attrs, end: runEnd } = row.linkedRunAt(col, this.run);
      const textPen = mapper.forText(ink, paper, attrs);
      let pen = textPen;
      hasHidden ||= pen.hides !== undefined;
      for (const limit = Math.min(runEnd, stored); col < limit; col++) {
        const glyph = row.glyph(col);
        // A space keeps the pen before it, which spares a change of pen between two blocks.
        if (glyph !== SPACE) pen = isBlockGlyph(glyph) ? mapper.forBlocks(ink, paper, attrs) : textPen;
        glyphs[col - start] = glyph === WIDE_TAIL && col > start ? this.#secondHalfOf(row.glyph(col - 1)) : glyph;
        pens[col - start] = pen;
      }
    }
    for (const { from, to } of this.contrast.insetsOf(row))
      for (let col = Math.max(from, start + skipped); col < Math.min(to, stored); col++) {
        const { ink, paper, attrs } = row.linkedRunAt(col, this.run);
        pens[col - start] = mapper.forInset(ink, paper, attrs);
      }
    const length = stored - start;
    // The edge of a crop can cut a wide glyph in two.
    if (length > 0 && row.glyph(start) === WIDE_TAIL) glyphs[0] = SPACE;
    if (length > 0 && row.glyph(stored) === WIDE_TAIL) glyphs[length - 1] = CUT_GLYPH;
    const { shapes } = this.encoder;
    for (let x = skipped; x < length && shapes && row.hasOwnGlyphs; x++)
      glyphs[x] = shapes.glyphOf(glyphs[x], row.own(start + x));
    if (hasHidden) this.#blankHidden(row, skipped, length);
    if (this.device.inverseGlyphs) this.#invertPens(row, start, skipped, length);
    return { glyphs, pens, length, width, fill: mapper.forVacant(row.fill), cols, background };
  }

  /** A row that the source does not cover. */
  empty(cols: number, background: TargetPen): WantedRow {
    return { glyphs: this.glyphs, pens: this.pens, length: 0, width: 0, fill: background, cols, background };
  }

  #isLacking(glyph: number): boolean {
    return !this.encoder.hasWideGlyphs && this.encoder.lookUp(glyph % SECOND_HALF).loss !== undefined;
  }

  #blankHidden(row: Row, from: number, to: number): void {
    const { glyphs, pens, run } = this;
    for (let x = from; x < to; x++) {
      const { hides } = pens[x];
      // The note of a glyph that the target lacks would name it.
      if (hides && glyphs[x] !== VACANT && (hides !== "as text" || this.#isLacking(glyphs[x]))) glyphs[x] = SPACE;
    }
    let count = 0;
    for (let col = 0; col < row.length; col = run.end) {
      const { ink, paper, attrs, end } = row.runAt(col, run);
      if (this.mapper.forText(ink, paper, attrs).hides === "as blanks") count += countCharacters(row, col, end);
    }
    this.losses.hidden += Math.max(0, count - (this.#counted.get(row) ?? 0));
    this.#counted.set(row, count);
  }

  /** Two narrow glyphs that stand in for a wide one are cells of their own, and one can outlive the other. */
  #secondHalfOf(glyph: number): number {
    return this.encoder.hasWideGlyphs ? WIDE_TAIL : SECOND_HALF + glyph;
  }

  #invertPens(row: Row, start: number, from: number, to: number): void {
    const { glyphs, pens } = this;
    for (let x = from; x < to; x++) {
      if (this.encoder.singleByte(glyphs[x]) !== 0) continue;
      const { inverted, codePoint } = this.encoder.lookUp(glyphs[x]);
      if (!inverted) continue;
      const pen = codePoint === SPACE && glyphs[x] === FULL_BLOCK ? this.#penOfFullBlock(row, start + x) : pens[x];
      pens[x] = this.#inverseOf(pen);
    }
  }

  /** A full block shows only one of its colours, which the other must not push out on a target with one paper. */
  #penOfFullBlock(row: Row, col: number): TargetPen {
    const { ink, paper, attrs } = row.runAt(col, this.run);
    if (!(attrs & Attr.inverse)) return this.mapper.forBlocks(ink, DEFAULT_COLOUR, attrs);
    if (paper === DEFAULT_COLOUR) return this.mapper.forBlocks(ink, paper, attrs);
    return this.mapper.forBlocks(paper, DEFAULT_COLOUR, attrs & ~Attr.inverse);
  }

  #inverseOf(pen: TargetPen): TargetPen {
    let inverse = this.#inverses.get(pen);
    if (inverse === undefined) {
      inverse = targetPen({ ...pen, attrs: pen.attrs ^ Attr.inverse });
      this.#inverses.set(pen, inverse);
    }
    return inverse;
  }
}
