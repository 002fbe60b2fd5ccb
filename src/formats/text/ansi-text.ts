import { changePen, choosePen, NORMAL_PEN } from "../../dialects/xterm/pens.js";
import { DEFAULT_COLOUR } from "../../ir/pen.js";
import { Contrast } from "../../paint/contrast.js";
import { PenMapper } from "../../paint/pen-mapper.js";
import { PenChanges, samePen, type TargetPen, targetPen } from "../../paint/target-pen.js";
import { isBlockGlyph } from "../../screen/glyphs.js";
import type { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";
import { LF } from "../../util/control-codes.js";
import type { Output } from "../../util/output.js";
import { HiddenText } from "../../views/hidden-text.js";
import type { LineWriter } from "../../views/line-writer.js";
import type { StillContext } from "../format.js";
import { writeGlyphs } from "./text.js";

const NORMAL = targetPen(NORMAL_PEN);

/** Text with SGR and no other sequence. Each line starts and ends in the normal pen, so a pager can show any alone. */
export class AnsiTextWriter implements LineWriter {
  readonly styled = true;
  readonly hidden: HiddenText;
  private readonly changes = new PenChanges(changePen);
  private pens: PenMapper | undefined;
  private contrast: Contrast | undefined;
  private pen = NORMAL;
  private readonly out: Output;
  /** How many cells the line has so far. */
  private width = 0;

  constructor(
    private readonly context: StillContext,
    /** Write each row to the screen's edge, so that its paper shows. */
    private readonly fullWidth = false,
    /** It is given one screen, and not the lines of a stream. */
    private readonly isStill = false,
  ) {
    this.hidden = new HiddenText(context);
    this.out = context.out;
  }

  cells(screen: Screen, row: Row, from: number, readableEnd: number): void {
    const to = this.fullWidth ? screen.cols : readableEnd;
    const pens = this.pensFor(screen);
    this.contrast?.judgeRow(row);
    const insets = this.contrast?.insetsOf(row);
    this.width += to - from;
    for (let col = from, end = from; col < to; col = end) {
      const isBlock = isBlockGlyph(row.glyph(col));
      const limit = row.runEnd(col, to);
      for (end = col + 1; end < limit && isBlockGlyph(row.glyph(end)) === isBlock; ) end++;
      const [ink, paper, attrs] = [row.ink(col), row.paper(col), row.attrs(col)];
      if (insets?.some((inset) => col >= inset.from && col < inset.to)) this.use(pens.forInset(ink, paper, attrs));
      else this.use(isBlock ? pens.forBlocks(ink, paper, attrs) : pens.forText(ink, paper, attrs));
      writeGlyphs(this.out, screen, row, col, end);
    }
  }

  spaces(screen: Screen, count: number): void {
    this.contrast?.useGround();
    this.use(this.pensFor(screen).forVacant(DEFAULT_COLOUR));
    this.out.raw(" ".repeat(count));
    this.width += count;
  }

  endLine(screen: Screen): void {
    const { colors, colorDepth } = this.context;
    const showsPaper = screen.setup.art && colors === "machine" && colorDepth !== "none";
    if (showsPaper && this.width < screen.cols) this.spaces(screen, screen.cols - this.width);
    this.width = 0;
    this.use(NORMAL);
    this.out.byte(LF);
  }

  recolour(): void {
    this.pens?.forget();
  }

  end({ links }: Screen): void {
    this.context.losses.addLinks(links);
  }

  private pensFor(screen: Screen): PenMapper {
    this.pens ??= new PenMapper(screen, this.context.colors, (pen) => choosePen(pen, this.context));
    if (this.context.colorDepth === "none" && !this.contrast) {
      this.contrast = new Contrast(screen, this.pens);
      this.contrast.isPage = this.isStill;
    }
    return this.pens;
  }

  private use(pen: TargetPen): void {
    if (!samePen(pen, this.pen)) this.out.prepared(this.changes.between(this.pen, pen));
    this.pen = pen;
  }
}
