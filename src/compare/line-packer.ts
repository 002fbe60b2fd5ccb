import { Attr, DEFAULT_COLOUR, hexColour, type Rgb, RULED_ATTRS } from "../ir/pen.js";
import { WIDE_TAIL } from "../ir/sink.js";
import { SPACE, VACANT } from "../screen/glyphs.js";
import { PenRun } from "../screen/pen-runs.js";
import { type Row, skipSpaces } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import { LF, NUL } from "../util/control-codes.js";
import { hexByte, printable } from "../util/errors.js";
import { Output } from "../util/output.js";
import { CODE_POINTS, isGlyph } from "../util/width.js";
import type { HistoryWriter } from "../views/history.js";
import { linkedCells } from "../views/linked-cells.js";
import { inkOfRun, paperOfRun } from "../views/seen.js";
import {
  FLASHING,
  type LaterPart,
  LINK,
  type PackedLine,
  type Packing,
  REMARK_MARK,
  SHAPED,
  TEXT_MARK,
} from "./seen-line.js";
import { NO_COLOUR, StyleSpans, StyleStart } from "./style-spans.js";

/** A longer line is compared in parts, so that memory stays bounded. */
const LONGEST_LINE = 16_384;

const paperFlash = (paper: Rgb, flashed: Rgb): string =>
  paper === flashed ? "" : `${FLASHING}on ${hexColour(flashed)}`;

/** The column after those from `from` on that have the same bitmap, or else all have their stock ones. */
function shapeEnd({ ownGlyphs }: Screen, row: Row, from: number, limit: number): number {
  let end = from + 1;
  while (end < limit && ownGlyphs.shapeIn(row.own(end)) === ownGlyphs.shapeIn(row.own(from))) end++;
  return end;
}

/** The parts of `Rules` that decide how a stream's lines are packed. */
interface Sight {
  readonly seesColours: boolean;
  readonly seesAll: boolean;
  countedRemark(words: string): string | undefined;
}

/** The two parts of a golden file. An LF comes after each line of `text`, and before each line of `styles`. */
export interface FileParts {
  readonly text: Output;
  readonly styles: Output;
}

/** Turns the cells that a view gives it into `PackedLine`s, or into the lines of a golden file. */
export class LinePacker implements HistoryWriter {
  readonly styled: boolean;
  readonly seesPixels: boolean;
  /** How many lines have been ended, with each part of a very long line as one. */
  count = 0;
  onLaterPart: ((part: LaterPart) => void) | undefined = undefined;
  private laterParts = 0;
  private lastPart: LaterPart | undefined = undefined;
  private readonly out: Output;
  private readonly decoder = new TextDecoder();
  private readonly spans: StyleSpans | undefined;
  private readonly styleStart: StyleStart;
  private readonly run = new PenRun();
  private unfinished = "";
  private isOpen = false;
  /** The line's length in columns, and how many of its glyphs take two. */
  private lineLength = 0;
  private wideGlyphs = 0;
  /** Blanks that are written only if a glyph follows, since editors trim them. */
  private heldBlanks = 0;
  /** The line has a note, and so is no part of the transcript. */
  private isNoted = false;
  /** The line's links, each with the cell of the line after its last. */
  private readonly links: { text: string; end: number; readonly address: string }[] = [];

  /** With `file`, the lines go there, and there are none to take. */
  constructor(
    { normal, withStyles }: Packing,
    private readonly sight: Sight,
    private readonly file?: FileParts,
  ) {
    this.out = file?.text ?? new Output();
    this.styleStart = new StyleStart(file !== undefined);
    this.styled = sight.seesColours;
    this.seesPixels = sight.seesAll;
    this.spans = withStyles ? new StyleSpans(normal) : undefined;
  }

  cells(screen: Screen, row: Row, from: number, to: number): void {
    if (this.lineLength >= LONGEST_LINE) this.cutLine(screen);
    this.open();
    const hasShapes = this.seesPixels && row.hasOwnGlyphs && screen.ownGlyphs.hasDrawnShapes;
    for (let col = from, end = from; col < to; col = end) {
      const run = row.runAt(col, this.run);
      end = Math.min(run.end, to);
      if (hasShapes) end = shapeEnd(screen, row, col, end);
      const shape = hasShapes ? screen.ownGlyphs.shapeIn(row.own(col)) : undefined;
      this.addRun(screen, row, col, end, run, shape);
    }
    if (row.mayHaveLinks && this.sight.seesAll && !this.isNoted) this.addLinks(screen, row, from, to);
    this.lineLength += to - from;
  }

  spaces(screen: Screen, count: number): void {
    if (this.lineLength >= LONGEST_LINE) this.cutLine(screen);
    this.open();
    this.spans?.add(count, NO_COLOUR, screen.paperRgb(DEFAULT_COLOUR), 0, this.restFlash(screen));
    this.heldBlanks += count;
    this.lineLength += count;
  }

  endLine(screen: Screen): void {
    this.open();
    this.spans?.write(
      this.file?.styles ?? this.out,
      this.styleStart,
      screen.paperRgb(DEFAULT_COLOUR),
      this.restFlash(screen),
    );
    this.close();
    if (this.links.length > 0)
      for (const { text, address } of this.links.splice(0)) this.remark(screen, `${LINK}"${text}" to "${address}"`);
  }

  note(screen: Screen, words: string): void {
    if (this.isOpen) this.endLine(screen);
    this.out.raw(words);
    this.out.byte(SPACE);
    this.isNoted = true;
  }

  remark(screen: Screen, words: string): void {
    const counted = this.sight.countedRemark(printable(words).trim());
    if (counted === undefined) return;
    if (this.isOpen) this.endLine(screen);
    this.out.text(REMARK_MARK + counted);
    this.close();
  }

  get waitingBytes(): number {
    return this.out.length;
  }

  /** The lines that have been ended since the last call. */
  take(): PackedLine[] {
    const lines = (this.unfinished + this.decoder.decode(this.out.take())).split("\0");
    this.unfinished = lines.pop() ?? "";
    return lines;
  }

  private cutLine(screen: Screen): void {
    const start =
      this.lastPart?.number === this.count ? this.lastPart : { line: this.count - this.laterParts, cell: 0 };
    const cell = start.cell + this.lineLength - this.wideGlyphs;
    this.endLine(screen);
    this.laterParts++;
    this.lastPart = { number: this.count, line: start.line, cell };
    this.onLaterPart?.(this.lastPart);
  }

  private open(): void {
    if (!this.isOpen) this.out.raw(TEXT_MARK);
    this.isOpen = true;
  }

  private close(): void {
    this.out.byte(this.file ? LF : NUL);
    this.isOpen = false;
    this.isNoted = false;
    this.lineLength = 0;
    this.wideGlyphs = 0;
    this.heldBlanks = 0;
    this.count++;
    this.styleStart.nextLine();
  }

  private addLinks(screen: Screen, row: Row, from: number, to: number): void {
    const offset = this.lineLength - from;
    for (const cells of linkedCells(screen, row, from, to)) {
      let link = this.links.at(-1);
      if (link?.address !== cells.address || link.end !== offset + cells.from) {
        link = { text: "", end: 0, address: cells.address };
        this.links.push(link);
      }
      link.end = offset + cells.to;
      for (let col = cells.from; col < cells.to; col++) link.text += screen.clusters.text(row.glyph(col));
    }
  }

  private mayFlash(screen: Screen): boolean {
    return screen.flashes.length > 0 && this.sight.seesAll;
  }

  private restFlash(screen: Screen): string {
    return this.mayFlash(screen)
      ? paperFlash(screen.paperRgb(DEFAULT_COLOUR), screen.paperRgb(DEFAULT_COLOUR, true))
      : "";
  }

  private addRun(screen: Screen, row: Row, from: number, to: number, run: PenRun, shape?: readonly number[]): void {
    let start = skipSpaces(row, from, to);
    let end = to;
    while (start < end && row.glyph(start) <= SPACE) start++;
    while (end > start && row.glyph(end - 1) <= SPACE) end--;
    this.heldBlanks += start - from;
    const glyphCount = start < end ? this.glyphs(screen, row, start, end) : 0;
    this.heldBlanks += to - end;

    const { spans } = this;
    if (!spans) return;
    const ink = inkOfRun(screen, run);
    const paper = paperOfRun(screen, run);
    const attrs = run.attrs & ~(this.sight.seesAll ? Attr.inverse : Attr.inverse | Attr.overline);
    let extra = "";
    let blankExtra = "";
    if (this.mayFlash(screen)) {
      const flashedInk = inkOfRun(screen, run, true);
      const flashedPaper = paperOfRun(screen, run, true);
      if (flashedInk !== ink || flashedPaper !== paper)
        extra = `${FLASHING}${hexColour(flashedInk)} on ${hexColour(flashedPaper)}`;
      blankExtra = paperFlash(paper, flashedPaper);
    }
    if (shape) extra += SHAPED + shape.map(hexByte).join(" ");
    if (shape || (attrs & RULED_ATTRS && this.sight.seesAll)) {
      // A shape or a rule is drawn in the ink, so here the ink of the blanks can be seen too.
      spans.add(start - from + glyphCount + to - end, ink, paper, attrs, extra);
      return;
    }
    spans.add(start - from, NO_COLOUR, paper, attrs, blankExtra);
    spans.add(glyphCount, ink, paper, attrs, extra);
    spans.add(to - end, NO_COLOUR, paper, attrs, blankExtra);
  }

  /** Writes the glyphs of those columns, and returns how many there were. A wide glyph counts once. */
  private glyphs(screen: Screen, row: Row, from: number, to: number): number {
    const { out } = this;
    let count = to - from;
    out.repeat(SPACE, this.heldBlanks);
    this.heldBlanks = 0;
    for (let col = row.copyAscii(out, from, to); col < to; col = row.copyAscii(out, col + 1, to)) {
      const glyph = row.glyph(col);
      if (glyph === WIDE_TAIL) count--;
      else if (glyph === VACANT || glyph === SPACE) out.byte(SPACE);
      else if (isGlyph(glyph)) out.codePoint(glyph);
      else out.text(glyph < CODE_POINTS ? printable(String.fromCodePoint(glyph)) : screen.clusters.text(glyph));
    }
    this.wideGlyphs += to - from - count;
    return count;
  }
}
