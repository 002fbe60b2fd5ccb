import { Attr, type Colour, DEFAULT_COLOUR, PART_ATTRS } from "../ir/pen.js";
import { WIDE_TAIL } from "../ir/sink.js";
import type { Output } from "../util/output.js";
import { firstNonSpace, GlyphStore } from "./glyph-store.js";
import { isBlankGlyph, SPACE, VACANT } from "./glyphs.js";
import type { Links } from "./links.js";
import { NO_OWN_GLYPH } from "./own-glyphs.js";
import { PenRun, PenRuns } from "./pen-runs.js";

/** The columns from `left` to just before `right`. */
export interface Columns {
  readonly left: number;
  readonly right: number;
}

export const overlaps = (one: Columns, other: Columns): boolean => one.left < other.right && other.left < one.right;

export const contains = (outer: Columns, inner: Columns): boolean =>
  outer.left <= inner.left && inner.right <= outer.right;

export const sameColumns = (one: Columns, other: Columns): boolean =>
  one.left === other.left && one.right === other.right;

/** Whether the cells from `from` to just before `to` lie on both sides of the left or the right edge of these columns. */
export const crossesEdge = (from: number, to: number, { left, right }: Columns): boolean =>
  (from < left && to > left) || (from < right && to > right);

const NO_WRAPS: readonly Columns[] = [];
const NO_SLOT = -1;

/** One row of cells. Those from `length` on are vacant in `fill` and not stored, so erasing a row costs nothing. */
export class Row {
  /** Changes when this object is used for a new row, as it is once its row has scrolled away or been cleared. */
  identity = 0;
  /** Changes whenever a cell may have. */
  revision = 0;
  /** As `revision`, except that it stays the same when cells are only added after the last. */
  edits = 0;
  /** How often a `newline` has brought the cursor here. */
  newlines = 0;
  length = 0;
  fill: Colour = DEFAULT_COLOUR;
  /** Its text once ran on into the next row. `wrapEnd` says whether it still does. */
  wrapped = false;
  /** The windows, narrower than the screen, in which this row's text has run on into the next row. */
  windowWraps: readonly Columns[] = NO_WRAPS;
  #wrappedAt = 0;
  /** Only this file may use it. */
  readonly glyphs = new GlyphStore();
  readonly #pens = new PenRuns();

  /** `slot` tells this object from the others of its screen, for `RowRecords`. */
  constructor(readonly slot = NO_SLOT) {}

  glyph(col: number): number {
    return col < this.length ? this.glyphs.get(col) : VACANT;
  }

  /** The cell's own glyph, as `OwnGlyphs` packs it. `Screen.ownGlyph` gives it unpacked. */
  own(col: number): number {
    return col < this.length ? this.glyphs.getOwn(col) : NO_OWN_GLYPH;
  }

  get hasOwnGlyphs(): boolean {
    return this.glyphs.hasOwn;
  }

  ink(col: number): Colour {
    return this.runAt(col, scratchRun).ink;
  }

  paper(col: number): Colour {
    return this.runAt(col, scratchRun).paper;
  }

  attrs(col: number): number {
    return this.runAt(col, scratchRun).attrs;
  }

  /** The column after the cells from `col` on that share its pen, or `limit`. */
  runEnd(col: number, limit: number): number {
    return Math.min(limit, this.runAt(col, scratchRun).end);
  }

  /** Fills in `run` with the pen at `col` and the column where that ends, and returns it. Links are left out. */
  runAt(col: number, run: PenRun): PenRun {
    this.linkedRunAt(col, run);
    if (this.#pens.mayHaveLinks && col < this.length) this.#pens.unlink(run);
    return run;
  }

  /** As `runAt`, but `attrs` also holds the id of a link, and the run ends where that does. */
  linkedRunAt(col: number, run: PenRun): PenRun {
    if (col < this.length) this.#pens.read(col, run);
    else run.setVacant(this.fill);
    return run;
  }

  get mayHaveLinks(): boolean {
    return this.#pens.mayHaveLinks;
  }

  /** Tells `links` that the links of these cells are still in use. */
  keepLinks(links: Links): void {
    if (!this.#pens.mayHaveLinks) return;
    for (let col = 0; col < this.length; col = scratchRun.end) links.keep(this.linkedRunAt(col, scratchRun).attrs);
  }

  /** The column after the last before `limit` that shows a glyph. */
  textEnd(limit = this.length): number {
    let end = Math.min(limit, this.length);
    while (end > 0 && isBlankGlyph(this.glyphs.get(end - 1))) end--;
    return end;
  }

  /** Appends glyphs from `from` on for as long as they are printable ASCII, and returns the column where it stopped. */
  copyAscii(out: Output, from: number, to: number): number {
    const end = Math.min(to, this.length);
    return from < end ? this.glyphs.copyAscii(out, from, end) : from;
  }

  /** As `copyAscii`, for stored cells, through a table of 256 bytes. It stops at a glyph for which that has 0. */
  translateAscii(out: Output, from: number, to: number, table: Uint8Array): number {
    return this.glyphs.translateAscii(out, from, to, table);
  }

  writeAscii(
    col: number,
    bytes: DataView,
    from: number,
    count: number,
    ink: Colour,
    paper: Colour,
    attrs: number,
  ): void {
    this.#setPen(col, col + count, ink, paper, attrs);
    this.glyphs.setAscii(col, bytes, from, count);
  }

  write(col: number, glyphs: Int32Array, from: number, count: number, ink: Colour, paper: Colour, attrs: number): void {
    if (count === 0) return;
    this.#setPen(col, col + count, ink, paper, attrs);
    for (let at = 0; at < count; at++) this.glyphs.set(col + at, glyphs[from + at]);
  }

  /** Gives a cell that has just been written its machine's own glyph. */
  setOwn(col: number, packed: number): void {
    this.glyphs.setOwn(col, packed);
  }

  /** Changes the glyph of a stored cell, and keeps all else about it. */
  setGlyph(col: number, glyph: number): void {
    this.#touch();
    this.glyphs.set(col, glyph);
  }

  /** Changes the pen of stored cells, and keeps their glyphs. */
  repaint(from: number, to: number, ink: Colour, paper: Colour, attrs: number): void {
    this.#touch();
    this.#pens.repaint(from, to, ink, paper, attrs);
  }

  /** Puts spaces in place of the glyphs of stored cells, and keeps their pens. */
  blank(from: number, to: number): void {
    this.#touch();
    this.glyphs.prepare(from, to);
    for (let col = from; col < to; col++) if (this.glyphs.get(col) !== VACANT) this.glyphs.set(col, SPACE);
  }

  /** The column at which the text runs on into the next row, or 0 if it does not, or no longer reaches that far. */
  wrapEnd(): number {
    return this.wrapped && this.#wrappedAt > 0 && this.glyph(this.#wrappedAt - 1) !== VACANT ? this.#wrappedAt : 0;
  }

  windowWrapEnd(window: Columns): number {
    const wraps = this.windowWraps.some((other) => sameColumns(other, window));
    return wraps && this.glyph(window.right - 1) !== VACANT ? window.right : 0;
  }

  /** `end` is the column at which the text wrapped, or 0 if that is not known. */
  setWrap(wrapped: boolean, end: number): void {
    this.wrapped = wrapped;
    this.#wrappedAt = end || this.length;
  }

  /** Takes back all that was said of wraps in these columns, and with `wrapped` notes a new one. */
  setWindowWrap({ left, right }: Columns, wrapped: boolean): void {
    this.#replaceWindowWraps({ left, right }, wrapped ? [{ left, right }] : NO_WRAPS);
    if (wrapped) this.wrapped = false;
  }

  /** The cells of `window` have come from `source`, and their wraps come with them. */
  copyWindowWraps(window: Columns, source: Row): void {
    const own = source.windowWraps;
    this.#replaceWindowWraps(window, own.length > 0 ? own.filter((wrap) => contains(window, wrap)) : own);
  }

  /** Another row has taken the place of the next. */
  unwrap(): void {
    this.wrapped = false;
    this.windowWraps = NO_WRAPS;
  }

  /** Makes this a new, empty row. */
  reset(fill: Colour): void {
    this.identity = (this.identity + 1) | 0;
    this.newlines = 0;
    this.length = 0;
    this.fill = fill;
    this.unwrap();
    this.#pens.clear();
    this.glyphs.clear();
  }

  /** `cols` is the width of the screen, which a row does not keep. */
  erase(from: number, to: number, fill: Colour, cols: number): void {
    if (from >= to) return;
    if (to >= cols) this.wrapped = false;
    if (to >= cols || (to >= this.length && fill === this.fill)) {
      if (fill !== this.fill && from > this.length) this.vacate(this.length, from, this.fill);
      this.#touch();
      this.truncate(from);
      this.fill = fill;
    } else {
      this.vacate(from, to, fill);
    }
  }

  /** Erases just these cells, whatever the width. */
  vacate(from: number, to: number, fill: Colour): void {
    this.#setPen(from, to, DEFAULT_COLOUR, fill, 0);
    this.glyphs.vacate(from, to);
  }

  truncate(length: number): void {
    if (length >= this.length) return;
    this.#touch();
    this.#splitWideGlyph(length);
    this.#forgetWindowWraps(length, this.length);
    this.#pens.truncate(length);
    this.length = length;
  }

  /** Moves the cells from `left` to `right` by `back` columns, and leaves `fill` behind them. */
  shift(left: number, right: number, back: number, fill: Colour, cols: number): void {
    const kept = Math.max(0, right - left - Math.abs(back));
    const from = back > 0 ? right - kept : left;
    const { wrapped } = this;
    scratchRow.reset(this.fill);
    scratchRow.copy(0, this, from, kept, cols);
    if (back < 0) this.erase(left, right - kept, fill, cols);
    this.copy(back > 0 ? left : right - kept, scratchRow, 0, kept, cols);
    if (back > 0) this.erase(left + kept, right, fill, cols);
    this.wrapped = wrapped;
  }

  /** Takes `count` cells from column `from` of another row, and puts them at `col`. */
  copy(col: number, source: Row, from: number, count: number, cols: number): void {
    const end = from + count;
    const stored = Math.max(from, Math.min(end, source.length));
    const offset = col - from;
    for (let at = from; at < stored; ) {
      const { ink, paper, attrs, end: runEnd } = source.linkedRunAt(at, scratchRun);
      const to = Math.min(runEnd, stored);
      this.#setPen(offset + at, offset + to, ink, paper, attrs);
      for (; at < to; at++) this.glyphs.set(offset + at, source.glyphs.get(at));
    }
    if (source.hasOwnGlyphs) for (let at = from; at < stored; at++) this.setOwn(offset + at, source.own(at));
    if (stored > from && source.glyph(from) === WIDE_TAIL) this.glyphs.set(col, SPACE);
    if (stored > from && source.glyph(end) === WIDE_TAIL) this.glyphs.set(offset + end - 1, SPACE);
    this.erase(offset + stored, offset + end, source.fill, cols);
  }

  /** See the op of this name. A wide glyph is not enlarged, and has two blanks after it. */
  enlarge(parts: number, cols: number): void {
    const old = scratchRow.become(this);
    let isDouble = false;
    for (let col = 0; col < old.length; col++) isDouble ||= (old.attrs(col) & PART_ATTRS) !== 0;
    if (!isDouble && parts === 0) return;
    this.truncate(0);
    const [step, times] = [isDouble ? 2 : 1, parts === 0 ? 1 : 2];
    for (let col = 0, to = 0; col < old.length; col += step, to = (col / step) * times) {
      const { ink, paper, attrs } = old.linkedRunAt(col, new PenRun());
      const isWide = old.glyph(col + 1) === WIDE_TAIL;
      const glyphs = isWide ? [old.glyph(col), WIDE_TAIL, SPACE, SPACE] : [old.glyph(col), old.glyph(col)];
      const count = (isWide ? 2 : 1) * times;
      if (to + count > cols) break;
      const left = (attrs & ~PART_ATTRS) | (isWide || glyphs[0] === VACANT ? 0 : parts);
      const right = left & Attr["double-left"] ? left ^ (Attr["double-left"] | Attr["double-right"]) : left;
      if (glyphs[0] === VACANT) this.vacate(to, to + count, paper);
      else if (isWide) this.write(to, Int32Array.from(glyphs), 0, count, ink, paper, left);
      else
        for (let at = 0; at < count; at++)
          this.write(to + at, Int32Array.from(glyphs), 0, 1, ink, paper, at ? right : left);
      if (isWide) col += step;
    }
  }

  /** Makes this a new row with the same cells as `source`, and returns it. */
  become(source: Row): this {
    this.reset(source.fill);
    this.#touch();
    this.length = source.length;
    this.#pens.become(source.#pens);
    this.glyphs.prepare(0, source.length);
    this.glyphs.become(source.glyphs, source.length);
    return this;
  }

  #replaceWindowWraps(window: Columns, wraps: readonly Columns[]): void {
    if (this.windowWraps.length === 0) this.windowWraps = wraps;
    else this.windowWraps = [...this.windowWraps.filter((wrap) => !overlaps(wrap, window)), ...wraps];
  }

  /** A window's wrap lasts only as long as its last cell, since the window itself may be long gone. */
  #forgetWindowWraps(from: number, to: number): void {
    if (this.windowWraps.length > 0)
      this.windowWraps = this.windowWraps.filter(({ right }) => right <= from || right > to);
  }

  #touch(): void {
    this.revision = (this.revision + 1) | 0;
    this.edits = (this.edits + 1) | 0;
  }

  /** Makes cells ready for new glyphs, which the caller then puts in. */
  #setPen(from: number, to: number, ink: Colour, paper: Colour, attrs: number): void {
    this.glyphs.prepare(from, to);
    if (from !== this.length) {
      this.#touch();
      this.#replacePen(from, to, ink, paper, attrs);
      return;
    }
    this.revision = (this.revision + 1) | 0;
    this.#pens.append(to, ink, paper, attrs);
    this.length = to;
  }

  #replacePen(from: number, to: number, ink: Colour, paper: Colour, attrs: number): void {
    if (from > this.length) this.vacate(this.length, from, this.fill);
    if (to >= this.length) {
      this.truncate(from);
      this.#pens.append(to, ink, paper, attrs);
      this.length = to;
    } else {
      this.#splitWideGlyph(from);
      this.#splitWideGlyph(to);
      this.#forgetWindowWraps(from, to);
      this.#pens.repaint(from, to, ink, paper, attrs);
    }
  }

  /** A wide glyph that straddles the left edge of `col` cannot outlive a change on one side of it. */
  #splitWideGlyph(col: number): void {
    if (!this.glyphs.hadWideGlyph || col === 0 || this.glyph(col) !== WIDE_TAIL) return;
    this.glyphs.set(col - 1, SPACE);
    this.glyphs.set(col, SPACE);
  }
}

/** The first column from `from` on that is neither vacant nor a space, or else `to`. As a method it would be in every bundle. */
export function skipSpaces({ glyphs, length }: Row, from: number, to: number): number {
  const col = firstNonSpace(glyphs, from, Math.min(to, length));
  return col < length ? col : to;
}

const scratchRow = new Row();
const scratchRun = new PenRun();

/** What one listener knows of each row of a screen. A record goes with its row as that scrolls, and ends with it. */
export class RowRecords<Value> {
  readonly #identities: number[] = [];
  readonly #values: Value[] = [];

  get({ slot, identity }: Row): Value | undefined {
    return slot < this.#identities.length && this.#identities[slot] === identity ? this.#values[slot] : undefined;
  }

  set({ slot, identity }: Row, value: Value): void {
    this.#identities[slot] = identity;
    this.#values[slot] = value;
  }
}
