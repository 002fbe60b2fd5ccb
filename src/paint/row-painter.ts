import { type Colour, RULED_ATTRS } from "../ir/pen.js";
import { MAX_SIZE, WIDE_TAIL } from "../ir/sink.js";
import { isBlankGlyph, type Line, SPACE, VACANT } from "../screen/line.js";
import type { Pen } from "./device.js";
import type { FarScreen } from "./far-screen.js";
import type { Speller } from "./glyphs.js";
import type { Losses } from "./losses.js";
import { type Brush, type Brushes, isBlockGlyph, PICTURE, shadeOf } from "./pens.js";

const QUESTION_MARK = 0x3f;
/** No glyph below this is wide, or a block. */
const FIRST_WIDE_GLYPH = 0x1100;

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
  /** How many columns at the right `pass` cannot write in bulk: the last if a wrap must be held, or all. */
  private readonly carefulCols: number;
  private readonly run = new Int32Array(MAX_SIZE.cols);

  constructor(
    private readonly far: FarScreen,
    private readonly brushes: Brushes,
    private readonly speller: Speller,
    private readonly losses: Losses,
  ) {
    const { holdWrap, edge } = far.device;
    this.carefulCols = !speller.keepsAscii ? MAX_SIZE.cols : holdWrap && edge === "stays" ? 1 : 0;
  }

  /** Shows the `width` cells from column `offset` of `line` on row `y`, and the background right of them. */
  paint(line: Line, offset: number, width: number, y: number): void {
    const { far } = this;
    const shown = far.line(y);
    const stored = Math.max(0, Math.min(width, line.length - offset));
    for (let x = 0; x < stored; ) {
      const limit = line.runEnd(offset + x, offset + stored) - offset;
      if (line.glyph(offset + x) === VACANT) {
        x = this.blankRun(y, shown, x, line, offset, limit);
      } else if (x < shown.length && this.shows(shown, x, line, offset + x)) {
        x++;
      } else {
        x = this.writeRun(y, shown, x, line, offset, limit);
      }
    }
    this.blankRest(y, shown, stored, width, line.fill);
  }

  /**
   * The way of each line of a log, onto the empty row where the cursor stands and never to be looked at again.
   * There is nothing to compare or remember, so ASCII goes out in bulk.
   */
  pass(line: Line, width: number): void {
    const { far, brushes } = this;
    const { pens, length } = line;
    const { y } = far;
    const shown = far.line(y);
    const plainEnd = far.cols - this.carefulCols;
    pens.settle();
    for (let run = 0, x = 0; x < length; run = pens.after(run)) {
      const end = pens.end(run);
      const limit = Math.min(end, plainEnd);
      const brush = brushes.for(pens.ink(run), pens.paper(run), pens.attrs(run));
      while (x < end) {
        if (x < limit && (line.allAscii || isSimple(line, x))) x = this.passSimple(line, x, limit, brush);
        else if (line.glyph(x) === VACANT) x = this.blankRun(y, shown, x, line, 0, end);
        else x = this.writeRun(y, shown, x, line, 0, end);
      }
    }
    if (brushes.blank(line.fill).shade !== shown.fill || shown.fill !== far.background.paper) {
      this.blankRest(y, shown, length, width, line.fill);
    }
  }

  /** Writes glyphs from `from` on for as long as they are simple, and returns where it stopped. */
  private passSimple(line: Line, from: number, limit: number, brush: Brush): number {
    const { far } = this;
    const { out } = far;
    if (far.x !== from) far.moveTo(far.y, from);
    far.usePen(brush);
    let x = limit;
    if (line.allAscii) out.allAscii(line.view, from, limit - from);
    else x = from + out.ascii(line.view, from, limit - from);
    while (x < limit && isSimple(line, x)) {
      const { head, loss } = this.speller.spell(line.glyph(x++));
      if (loss !== undefined) this.losses.add("glyph", loss);
      out.raw(head);
      x += out.ascii(line.view, x, limit - x);
    }
    far.advance(x - from);
    if (x === far.cols) far.wrap();
    if (brush.lossy) this.countLosses(brush, x - from);
    return x;
  }

  private blankRun(y: number, shown: Line, x: number, line: Line, offset: number, limit: number): number {
    let end = x + 1;
    while (end < limit && line.glyph(offset + end) === VACANT) end++;
    this.blank(y, shown, x, end, this.brushes.blank(line.paper(offset + x)));
    return end;
  }

  private blankRest(y: number, shown: Line, from: number, width: number, paper: Colour): void {
    const { far } = this;
    const fill = this.brushes.blank(paper);
    const seamless = fill.shade === far.background.paper;
    this.blank(y, shown, from, seamless ? far.cols : width, fill);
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
    const { ink, paper, attrs, shade } = this.brushAt(line, col);
    if (glyph === shown.glyph(x) && ink === shown.ink(x) && paper === shown.paper(x) && attrs === shown.attrs(x)) {
      return true;
    }
    return isBlankGlyph(glyph) && attrs === shown.attrs(x) && isBlankIn(shown, x, shade);
  }

  /** Writes glyphs of one pen from `x` on, for as long as they differ from what is shown. Returns where it stopped. */
  private writeRun(y: number, shown: Line, x: number, line: Line, offset: number, limit: number): number {
    const { run } = this;
    const brush = this.brushAt(line, offset + x);
    const picture = (brush.sourceAttrs & PICTURE) !== 0;
    run[0] = line.glyph(offset + x);
    let count = 1;
    for (; x + count < limit; count++) {
      const glyph = line.glyph(offset + x + count);
      if (glyph === VACANT || (glyph !== SPACE && isBlockGlyph(glyph) !== picture)) break;
      if (x + count < shown.length && glyph !== WIDE_TAIL && this.shows(shown, x + count, line, offset + x + count))
        break;
      run[count] = glyph;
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

  private countLosses({ lostColour, lostStyle }: Brush, count: number): void {
    if (lostColour !== undefined) this.losses.add("colour", lostColour, count);
    if (lostStyle !== undefined) this.losses.add("style", lostStyle, count);
  }

  /** Makes the cells from `from` to `to` look like spaces in `pen`, by erasing or by writing spaces. */
  private blank(y: number, shown: Line, from: number, to: number, pen: Brush): void {
    const { far } = this;
    const { shade } = pen;
    let first = from;
    let end = shown.fill === shade ? Math.min(to, shown.length) : to;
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

/** A glyph of one cell that takes its run's own brush. */
function isSimple(line: Line, col: number): boolean {
  const glyph = line.glyph(col);
  return glyph !== VACANT && glyph < FIRST_WIDE_GLYPH;
}
