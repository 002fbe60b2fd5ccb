import { Attr, DEFAULT_COLOUR } from "../ir/pen.js";
import { WIDE_TAIL } from "../ir/sink.js";
import { SPACE, VACANT } from "../screen/glyphs.js";
import { PenRun } from "../screen/pen-runs.js";
import type { Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import { printable } from "../util/errors.js";
import { Output } from "../util/output.js";
import { CODE_POINTS, isGlyph } from "../util/width.js";
import type { HistoryWriter } from "../views/history.js";
import { inkOfRun, paperOfRun } from "../views/seen.js";
import { type PackedLine, type Packing, REMARK_MARK, TEXT_MARK } from "./seen-line.js";
import { NO_COLOUR, StyleSpans } from "./style-spans.js";

/** A longer line is compared in parts, so that memory stays bounded. */
const LONGEST_LINE = 16_384;
const LINE_END = "\0";

export class LinePacker implements HistoryWriter {
  /** How many lines have been ended. */
  count = 0;
  private readonly out = new Output();
  private readonly decoder = new TextDecoder();
  private readonly spans: StyleSpans | undefined;
  private readonly run = new PenRun();
  private unfinished = "";
  private isOpen = false;
  private lineLength = 0;
  /** Blanks that are written only if a glyph follows, since editors trim them. */
  private heldBlanks = 0;

  constructor(
    { normal, withStyles }: Packing,
    readonly styled: boolean,
  ) {
    this.spans = withStyles ? new StyleSpans(normal) : undefined;
  }

  cells(screen: Screen, row: Row, from: number, to: number): void {
    if (this.lineLength >= LONGEST_LINE) this.endLine(screen);
    this.open();
    for (let col = from, end = from; col < to; col = end) {
      const run = row.runAt(col, this.run);
      end = Math.min(run.end, to);
      this.addRun(screen, row, col, end, run);
    }
    this.lineLength += to - from;
  }

  spaces(screen: Screen, count: number): void {
    if (this.lineLength >= LONGEST_LINE) this.endLine(screen);
    this.open();
    this.spans?.add(count, NO_COLOUR, screen.paperRgb(DEFAULT_COLOUR), 0);
    this.heldBlanks += count;
    this.lineLength += count;
  }

  endLine(screen: Screen): void {
    this.open();
    this.spans?.write(this.out, screen.paperRgb(DEFAULT_COLOUR));
    this.close();
  }

  note(screen: Screen, words: string): void {
    if (this.isOpen) this.endLine(screen);
    this.out.raw(`${words} `);
  }

  remark(screen: Screen, words: string): void {
    if (this.isOpen) this.endLine(screen);
    this.out.text(REMARK_MARK + printable(words).trim());
    this.close();
  }

  /** The lines that have been ended since the last call. */
  take(): PackedLine[] {
    const lines = (this.unfinished + this.decoder.decode(this.out.take())).split(LINE_END);
    this.unfinished = lines.pop() ?? "";
    return lines;
  }

  private open(): void {
    if (!this.isOpen) this.out.raw(TEXT_MARK);
    this.isOpen = true;
  }

  private close(): void {
    this.out.raw(LINE_END);
    this.isOpen = false;
    this.lineLength = 0;
    this.heldBlanks = 0;
    this.count++;
  }

  private addRun(screen: Screen, row: Row, from: number, to: number, run: PenRun): void {
    const { spans } = this;
    const ink = inkOfRun(screen, run);
    const paper = paperOfRun(screen, run);
    const attrs = run.attrs & ~Attr.inverse;
    let start = from;
    let end = Math.max(from, Math.min(to, row.length));
    while (end > start && row.glyph(end - 1) <= SPACE) end--;
    while (start < end && row.glyph(start) <= SPACE) start++;
    this.heldBlanks += start - from;
    const glyphCount = start < end ? this.glyphs(screen, row, start, end) : 0;
    this.heldBlanks += to - end;
    spans?.add(start - from, NO_COLOUR, paper, attrs);
    spans?.add(glyphCount, ink, paper, attrs);
    spans?.add(to - end, NO_COLOUR, paper, attrs);
  }

  /** Returns how many there were, of which a wide one has two columns. */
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
    return count;
  }
}
