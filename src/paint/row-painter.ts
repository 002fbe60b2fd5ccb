import { DEFAULT_COLOUR, RULED_ATTRS } from "../ir/pen.js";
import { MAX_SIZE, WIDE_TAIL } from "../ir/sink.js";
import {
  ATTRS_SHIFT,
  CELL_WORDS,
  GLYPH_MASK,
  INK_WORD,
  isBlankGlyph,
  type Line,
  PAPER_WORD,
  SPACE,
  VACANT,
} from "../screen/line.js";
import type { Pen } from "./device.js";
import type { FarScreen } from "./far-screen.js";
import type { Speller } from "./glyphs.js";
import type { Losses } from "./losses.js";
import { type Brush, type Brushes, isBlockGlyph, PICTURE, shadeOf } from "./pens.js";

const QUESTION_MARK = 0x3f;

/** Makes one row of the target show a stretch of one of the source's, by sending only what differs. */
export class RowPainter {
  /** The target may scroll when its bottom-right cell is written. */
  mayScroll = false;
  /** The row will never be painted again, so there is no need to remember it. */
  forGood = false;
  /** Set when the top row was given up to reach the bottom-right cell. */
  lostTopRow = false;
  /** Set when the bottom-right cell could not be written at all. */
  skippedCorner = false;
  private readonly run = new Int32Array(MAX_SIZE.cols);

  constructor(
    private readonly far: FarScreen,
    private readonly brushes: Brushes,
    private readonly speller: Speller,
    private readonly losses: Losses,
  ) {}

  /** Shows the `width` cells from column `offset` of `line` on row `y`, and the background right of them. */
  paint(line: Line, offset: number, width: number, y: number): void {
    const { far } = this;
    const shown = far.line(y);
    const stored = Math.max(0, Math.min(width, line.length - offset));
    for (let x = 0; x < stored; ) {
      if (line.glyph(offset + x) === VACANT) {
        const paper = line.paper(offset + x);
        const from = x++;
        while (x < stored && line.glyph(offset + x) === VACANT && line.paper(offset + x) === paper) x++;
        this.blank(y, shown, from, x, this.brushes.for(DEFAULT_COLOUR, paper, 0));
      } else if (x < shown.length && this.shows(shown, x, line, offset + x)) {
        x++;
      } else {
        x = this.writeRun(y, shown, x, line, offset, stored);
      }
    }
    const fill = this.brushes.for(DEFAULT_COLOUR, line.fill, 0);
    const seamless = shadeOf(fill.ink, fill.paper, fill.attrs) === far.background.paper;
    this.blank(y, shown, stored, seamless ? far.cols : width, fill);
    if (!seamless) this.blank(y, shown, width, far.cols, far.background);
  }

  /** Whether `paint` would have anything to send. */
  differs(line: Line, offset: number, width: number, y: number): boolean {
    const shown = this.far.line(y);
    for (let x = 0; x < width; x++) if (!this.shows(shown, x, line, offset + x)) return true;
    return false;
  }

  /** Leaves a row that the source no longer covers. */
  vacate(y: number): void {
    this.blank(y, this.far.line(y), 0, this.far.cols, this.far.background);
  }

  private brushAt(line: Line, col: number): Brush {
    const attrs = line.attrs(col) | (isBlockGlyph(line.glyph(col)) ? PICTURE : 0);
    return this.brushes.for(line.ink(col), line.paper(col), attrs);
  }

  private shows(shown: Line, x: number, line: Line, col: number): boolean {
    const glyph = line.glyph(col);
    const { ink, paper, attrs } = this.brushAt(line, col);
    if (glyph === shown.glyph(x) && ink === shown.ink(x) && paper === shown.paper(x) && attrs === shown.attrs(x)) {
      return true;
    }
    return isBlankGlyph(glyph) && attrs === shown.attrs(x) && isBlankIn(shown, x, shadeOf(ink, paper, attrs));
  }

  /** Writes glyphs of one pen from `x` on, for as long as they differ from what is shown. Returns where it stopped. */
  private writeRun(y: number, shown: Line, x: number, line: Line, offset: number, limit: number): number {
    const { run } = this;
    const { cells } = line;
    const brush = this.brushAt(line, offset + x);
    const { sourceInk, sourcePaper } = brush;
    const picture = (brush.sourceAttrs & PICTURE) !== 0;
    const attrs = brush.sourceAttrs & ~PICTURE;
    const known = shown.length;
    let count = 0;
    for (let at = (offset + x) * CELL_WORDS; x + count < limit; at += CELL_WORDS) {
      const glyph = cells[at] & GLYPH_MASK;
      if (cells[at] >> ATTRS_SHIFT !== attrs || glyph === VACANT) break;
      if (cells[at + INK_WORD] !== sourceInk || cells[at + PAPER_WORD] !== sourcePaper) break;
      if ((glyph >= 0x80 || picture) && glyph !== SPACE && isBlockGlyph(glyph) !== picture) break;
      const mayStop = x + count < known && count > 0 && glyph !== WIDE_TAIL;
      if (mayStop && this.shows(shown, x + count, line, offset + x + count)) break;
      run[count++] = glyph;
    }
    // The edge of a fold or crop can cut a wide glyph in two.
    if (run[0] === WIDE_TAIL) run[0] = SPACE;
    if (line.glyph(offset + x + count) === WIDE_TAIL) {
      run[count - 1] = QUESTION_MARK;
      this.losses.add("glyph", "a wide glyph at the right edge");
    }
    this.far.moveTo(y, x);
    this.far.usePen(brush);
    this.put(shown, count, brush);
    this.countLosses(brush, count);
    return x + count;
  }

  private countLosses({ lostColour, lostStyle }: Partial<Brush>, count: number): void {
    if (lostColour !== undefined) this.losses.add("colour", lostColour, count);
    if (lostStyle !== undefined) this.losses.add("style", lostStyle, count);
  }

  /** Makes the cells from `from` to `to` look like spaces in `pen`, by erasing or by writing spaces. */
  private blank(y: number, shown: Line, from: number, to: number, pen: Pen): void {
    const { far } = this;
    const shade = shadeOf(pen.ink, pen.paper, pen.attrs);
    let [first, end] = [from, shown.fill === shade ? Math.min(to, shown.length) : to];
    while (first < end && isBlankIn(shown, first, shade)) first++;
    while (end > first && isBlankIn(shown, end - 1, shade)) end--;
    if (first >= end) return;

    far.moveTo(y, first);
    far.useShade(pen);
    this.countLosses(pen, end - first);
    const { eraseToRowEnd, eraseCells, inline } = far.device;
    // An inline picture does not own the cells to its right, so it may only give them the normal paper.
    const toRowEnd = to === far.cols && (!inline || pen.paper === far.freshPen.paper);
    const erasure = toRowEnd && eraseToRowEnd ? eraseToRowEnd : eraseCells?.(end - first);
    const cheaper = erasure !== undefined && (erasure.length <= end - first || end === far.cols);
    if (cheaper && far.canEraseWith(pen)) {
      far.send(erasure);
      shown.erase(
        first,
        erasure === eraseToRowEnd ? to : end,
        pen.paper,
        inline && !toRowEnd ? far.cols + 1 : far.cols,
      );
    } else {
      this.run.fill(SPACE, 0, end - first);
      this.put(shown, end - first, far.pen ?? pen);
    }
  }

  /** Sends the first `count` glyphs of `run` at the cursor, with the care that the last column needs. */
  private put(shown: Line, count: number, pen: Pen): void {
    const { far } = this;
    const { edge, holdWrap } = far.device;
    const { x } = far;
    const atEdge = x + count === far.cols;
    const wouldScroll = atEdge && edge === "wraps" && far.y === far.bottom && !this.mayScroll;
    if (holdWrap && (wouldScroll || (atEdge && edge === "stays"))) {
      this.send(0, count - 1);
      far.out.raw(holdWrap[0]);
      this.send(count - 1, count);
      far.out.raw(holdWrap[1]);
      this.note(shown, count, pen);
      far.x = far.cols - 1;
    } else if (wouldScroll && !this.canScrollBack()) {
      this.send(0, count - 1);
      this.note(shown, count - 1, pen);
      if (!isBlankGlyph(this.run[count - 1])) this.skippedCorner = true;
    } else {
      this.send(0, count);
      this.note(shown, count, pen);
      if (atEdge) far.wrap();
      if (wouldScroll) {
        far.scrollBack();
        this.lostTopRow = true;
      }
    }
  }

  private canScrollBack(): boolean {
    const { device, rows } = this.far;
    const { insertRows, deleteRows } = device;
    return rows > 1 && (device.scroll?.(0, rows, -1, this.far) !== undefined || (!!insertRows && !!deleteRows));
  }

  private note(shown: Line, count: number, { ink, paper, attrs }: Pen): void {
    if (!this.forGood || shown.length > 0) shown.write(this.far.x, this.run, count, ink, paper, attrs);
    this.far.advance(count);
  }

  private send(from: number, to: number): void {
    const { run } = this;
    const { out } = this.far;
    const { ascii } = this.speller;
    let bytes = out.reserve(to - from);
    let length = out.length;
    for (let at = from; at < to; at++) {
      const glyph = run[at];
      const byte = glyph < 0x80 ? ascii[glyph] : 0;
      if (byte !== 0) {
        bytes[length++] = byte;
        continue;
      }
      out.length = length;
      this.spell(at);
      bytes = out.reserve(to - at);
      length = out.length;
    }
    out.length = length;
  }

  private spell(at: number): void {
    const isTail = this.run[at] === WIDE_TAIL;
    const { head, tail, loss } = this.speller.spell(this.run[isTail ? at - 1 : at]);
    this.far.out.raw(isTail ? tail : head);
    if (loss !== undefined && !isTail) this.losses.add("glyph", loss);
  }
}

function isBlankIn(shown: Line, x: number, shade: number): boolean {
  const attrs = shown.attrs(x);
  return (
    isBlankGlyph(shown.glyph(x)) && !(attrs & RULED_ATTRS) && shadeOf(shown.ink(x), shown.paper(x), attrs) === shade
  );
}
