import { MAX_SIZE, type Size } from "../ir/sink.js";
import { isBlankGlyph } from "../screen/glyphs.js";
import type { Area, ScreenListener } from "../screen/listener.js";
import { Row, RowRecords, skipSpaces } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import { type LineWriter, usedRows } from "./line-writer.js";
import { haveSameGround, haveSameStyle, isMarked } from "./seen.js";

const [UNRECORDED, RECORDED] = [0, 1];

/** Which cells of a screen a history has not recorded as they now stand. In a new row that is all of them. */
class UnrecordedCells {
  private readonly flags = new RowRecords<Uint8Array>();
  /** The arrays are kept by the rows' slots, so that a new row reuses the array of the one that it replaces. */
  private readonly arrays: Uint8Array[] = [];

  constructor(private readonly screen: Screen) {}

  /** The first unrecorded column from `from` on, or else `to`. */
  next(row: Row, from: number, to: number): number {
    const flags = this.flags.get(row);
    let col = from;
    if (flags) while (col < to && flags[col] === RECORDED) col++;
    return col;
  }

  add(row: Row, from: number, to: number): void {
    this.flags.get(row)?.fill(UNRECORDED, from, to);
  }

  noteRecorded(row: Row): void {
    this.flagsOf(row).fill(RECORDED, 0, this.screen.cols);
  }

  /** Follows cells that move as the op `scroll` says. Whole rows take their flags with them. */
  move(area: Area, up: number, back: number): void {
    const { screen } = this;
    const { top, left, bottom, right } = area;
    if (up !== 0 && !screen.isFullWidth(area)) {
      for (let index = up > 0 ? top : bottom - 1; index + up >= top && index + up < bottom; index += Math.sign(up)) {
        const [row, source] = [screen.rowAt(index), this.flags.get(screen.rowAt(index + up))];
        if (source) this.flagsOf(row).set(source.subarray(left, right), left);
        else this.add(row, left, right);
      }
    }
    for (let index = top; index < bottom && back !== 0 && Math.abs(back) < right - left; index++) {
      const flags = this.flags.get(screen.rowAt(index));
      if (back > 0) flags?.copyWithin(left, left + back, right);
      else flags?.copyWithin(left - back, left, right + back);
    }
  }

  private flagsOf(row: Row): Uint8Array {
    const known = this.flags.get(row);
    if (known) return known;
    const length = Math.max(MAX_SIZE.cols, this.screen.cols);
    this.arrays[row.slot] ??= new Uint8Array(length);
    this.flags.set(row, this.arrays[row.slot].fill(UNRECORDED));
    return this.arrays[row.slot];
  }
}

/** The ways in which text is lost. They are told apart for the reader, and do not make two histories differ. */
export const LOSSES = ["overwritten", "erased", "removed"] as const;
type Fate = (typeof LOSSES)[number];

const notes: string[] = [];

/** Each note is made once, since a full-screen program needs one for almost every command. */
function noteFor(fate: Fate, index: number): string {
  const at = index * LOSSES.length + LOSSES.indexOf(fate);
  notes[at] ??= `${fate} in row ${index + 1}`;
  return notes[at];
}

const NO_ROW = -1;

/**
 * Reports a row as it stood just before it lost text that had not been recorded. Text that a transcript keeps is not lost.
 * This must listen to the screen before the transcript does.
 *
 * Changes that go from left to right along one row are a stroke, which is judged as a whole once it is over. So it does
 * not matter how text is cut into ops, and no row is recorded half old and half new.
 */
export class LostText implements ScreenListener {
  private readonly unrecorded: UnrecordedCells;
  private strokeRow = NO_ROW;
  /** Where each of the stroke's changes starts and ends. */
  private readonly strokeEdges: number[] = [];
  private edgeCount = 0;
  /** The stroke's row as it was, if the stroke can reach any of its text. */
  private readonly before = new Row();
  private hasBefore = false;
  /** A row as erasing leaves it. */
  private readonly erased = new Row();
  /** A row as the last clearing left it. A blank with its paper is background, and is not part of a bar. */
  private readonly ground = new Row();
  private isChangingCharset = false;
  private recodedRow = NO_ROW;
  /** The last two texts that a new charset took from each row. */
  private readonly recodedTexts = new RowRecords<readonly string[]>();

  /**
   * For a `styled` writer, text is also lost when its colours change. For one that `seesPixels`, so is text whose flashing or
   * shape changes, and blanks that stand out count as text, since bars are drawn with them.
   */
  constructor(
    private readonly screen: Screen,
    private readonly writer: Pick<LineWriter, "styled" | "seesPixels" | "copied">,
    private readonly onLoss: (index: number, cells: Row, words: string) => void,
  ) {
    this.unrecorded = new UnrecordedCells(screen);
    screen.listen(this);
  }

  /** If the stroke that is under way has lost text so far, this is its row as it was before. */
  get covered(): { index: number; cells: Row } | undefined {
    const { strokeRow: index } = this;
    const isLost = index !== NO_ROW && this.hasBefore && this.lossIn(this.screen.rowAt(index));
    return isLost ? { index, cells: this.before } : undefined;
  }

  writing(row: number, from: number, to: number): void {
    if (this.isChangingCharset) this.recode(row, from);
    // A write away from the cursor only adds a combining mark, which loses no text.
    else if (row === this.screen.row && from === this.screen.col) this.change(row, from, to);
  }

  charsetChanging(): void {
    this.endStroke();
    this.isChangingCharset = true;
    this.recodedRow = NO_ROW;
  }

  charsetChanged(): void {
    this.isChangingCharset = false;
  }

  erasing({ top, left, bottom, right }: Area): void {
    if (left >= right) return;
    if (bottom - top === 1) {
      this.change(top, left, right);
      return;
    }
    this.endStroke();
    for (let index = top; index < bottom; index++) this.lose(index, left, right, "erased");
  }

  feeding(area: Area, count: number): void {
    this.endStroke();
    this.unrecorded.move(area, count, 0);
  }

  scrolling(area: Area, up: number, back: number): void {
    const { top, left, bottom, right } = area;
    this.endStroke();
    // Rows go one by one over the edge, as they would if each had a command of its own.
    const edge = up > 0 ? top : bottom - 1;
    for (let gone = 0; gone < Math.min(Math.abs(up), bottom - top); gone++)
      this.lose(edge + Math.sign(up) * gone, left, right, "removed", edge);
    const [from, to] = back > 0 ? [left, Math.min(right, left + back)] : [Math.max(left, right + back), right];
    for (let index = top; index < bottom && back !== 0; index++) this.lose(index, from, to, "removed");
    this.unrecorded.move(area, up, back);
  }

  clearing(): void {
    this.endStroke();
  }

  cleared(): void {
    this.ground.reset(this.screen.fill);
  }

  recolouring(): void {
    this.endStroke();
  }

  resizing({ cols, rows }: Size): void {
    this.endStroke();
    if (cols < this.screen.cols || rows < usedRows(this.screen, this.writer)) this.noteScreenRecorded();
  }

  switching(): void {
    this.endStroke();
    this.noteScreenRecorded();
  }

  sweepingLinks(): void {
    this.before.keepLinks(this.screen.links);
  }

  endStroke(): void {
    if (this.strokeRow === NO_ROW) return;
    const { strokeEdges: edges, edgeCount } = this;
    const row = this.screen.rowAt(this.strokeRow);
    const loss = this.hasBefore ? this.lossIn(row) : undefined;
    if (loss) this.record(this.strokeRow, this.before, loss);
    for (let at = 0; at < edgeCount; at += 2) this.unrecorded.add(row, edges[at], edges[at + 1]);
    this.strokeRow = NO_ROW;
    this.edgeCount = 0;
  }

  /** A charset that goes to and fro shows nothing new, so each of its two readings of a row is recorded once. */
  private recode(index: number, col: number): void {
    const row = this.screen.rowAt(index);
    this.unrecorded.add(row, col, col + 1);
    if (index === this.recodedRow) return;
    this.recodedRow = index;
    let text = "";
    for (let at = 0, end = row.textEnd(); at < end; at++) text += this.screen.clusters.text(row.glyph(at));
    const known = this.recodedTexts.get(row) ?? [];
    if (known.includes(text)) return;
    this.recodedTexts.set(row, [text, ...known.slice(0, 1)]);
    this.onLoss(index, row, noteFor("overwritten", index));
  }

  private change(index: number, from: number, to: number): void {
    const { strokeEdges: edges } = this;
    if (index !== this.strokeRow || from < edges[this.edgeCount - 1]) this.startStroke(index, from);
    if (this.edgeCount > 0 && from === edges[this.edgeCount - 1]) this.edgeCount--;
    else edges[this.edgeCount++] = from;
    edges[this.edgeCount++] = to;
  }

  private startStroke(index: number, from: number): void {
    this.endStroke();
    const row = this.screen.rowAt(index);
    this.strokeRow = index;
    this.hasBefore = from < (this.writer.seesPixels ? this.endOf(row) : row.textEnd());
    if (!this.hasBefore) return;
    this.before.become(row).setWrap(row.wrapEnd() > 0, row.wrapEnd());
    this.writer.copied?.(row, this.before);
  }

  private lossIn(row: Row): Fate | undefined {
    const { before, strokeEdges: edges } = this;
    const end = Math.min(this.endOf(before), edges[this.edgeCount - 1]);
    let loss: Fate | undefined;
    for (
      let col = this.nextText(before, row, edges[0], end);
      col < end;
      col = this.nextText(before, row, col + 1, end)
    ) {
      if (this.isUnchanged(row, col)) continue;
      if (!isBlankGlyph(row.glyph(col))) return "overwritten";
      loss = "erased";
    }
    return loss;
  }

  /** The column after the last that may hold text. */
  private endOf(row: Row): number {
    return row.fill !== this.ground.fill && this.isText(row, row.length) ? this.screen.cols : row.length;
  }

  /**
   * The first column from `from` on that is unrecorded in `row` and holds text in `cells`, or else `to`. Spaces that share
   * a pen are passed over together, since most of a full-screen program's cells are such.
   */
  private nextText(cells: Row, row: Row, from: number, to: number): number {
    for (let col = from; ; ) {
      col = this.unrecorded.next(row, col, to);
      if (col >= to || this.isText(cells, col)) return col;
      col = cells.hasOwnGlyphs ? col + 1 : skipSpaces(cells, col + 1, cells.runEnd(col, to));
    }
  }

  private isText(row: Row, col: number): boolean {
    if (!isBlankGlyph(row.glyph(col))) return true;
    const { screen, writer } = this;
    if (!writer.seesPixels) return false;
    if (this.shapeAt(row, col)) return true;
    return writer.styled && isMarked(screen, row, col, true) && !haveSameGround(screen, row, this.ground, col);
  }

  private shapeAt(row: Row, col: number): readonly number[] | undefined {
    return row.hasOwnGlyphs ? this.screen.ownGlyphs.shapeIn(row.own(col)) : undefined;
  }

  private isUnchanged(row: Row, col: number): boolean {
    const { before, screen } = this;
    const { seesPixels, styled } = this.writer;
    const shape = seesPixels ? this.shapeAt(before, col) : undefined;
    // Text that is put on a coloured space takes nothing away.
    if (!shape && isBlankGlyph(before.glyph(col))) return haveSameGround(screen, before, row, col);
    if (before.glyph(col) !== row.glyph(col) || (seesPixels && shape !== this.shapeAt(row, col))) return false;
    if (!styled) return true;
    const mayFlash = seesPixels && screen.flashes.length > 0;
    return haveSameStyle(screen, before, row, col) && (!mayFlash || haveSameStyle(screen, before, row, col, true));
  }

  private lose(index: number, from: number, to: number, loss: Fate, told = index): void {
    const { screen } = this;
    const row = screen.rowAt(index);
    this.erased.reset(screen.fill);
    const end = Math.min(to, this.endOf(row));
    for (let col = this.nextText(row, row, from, end); col < end; col = this.nextText(row, row, col + 1, end)) {
      const isBar = isBlankGlyph(row.glyph(col)) && !this.shapeAt(row, col);
      if (isBar && haveSameGround(screen, row, this.erased, col)) continue;
      this.record(index, row, loss, told);
      return;
    }
  }

  private record(index: number, cells: Row, loss: Fate, told = index): void {
    this.onLoss(index, cells, noteFor(loss, told));
    this.unrecorded.noteRecorded(this.screen.rowAt(index));
  }

  /** The transcript is about to write the whole screen, so its text is not lost whatever happens to it later. */
  private noteScreenRecorded(): void {
    for (let index = 0; index < this.screen.rows; index++) this.unrecorded.noteRecorded(this.screen.rowAt(index));
  }
}
