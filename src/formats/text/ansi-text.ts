import type { ColorDepth } from "../../dialects/dialect.js";
import { changePen, choosePen, NORMAL_PEN } from "../../dialects/xterm/pens.js";
import { DEFAULT_COLOUR } from "../../ir/pen.js";
import {
  type Brush,
  Brushes,
  brushOf,
  type ColourMode,
  isBlockGlyph,
  PenChanges,
  PICTURE,
  samePen,
} from "../../paint/pens.js";
import type { Line } from "../../screen/line.js";
import type { Screen } from "../../screen/screen.js";
import type { Output } from "../../util/output.js";
import type { TranscriptWriter } from "../../views/transcript.js";
import { writeGlyphs } from "./text.js";

const NORMAL = brushOf(NORMAL_PEN);

/** Text with SGR and no other sequence. Each line starts and ends in the normal pen, so a pager can show any alone. */
export class AnsiTextWriter implements TranscriptWriter {
  readonly styled = true;
  private readonly changes = new PenChanges(changePen);
  private brushes: Brushes | undefined;
  private pen = NORMAL;

  constructor(
    private readonly out: Output,
    private readonly mode: ColourMode,
    private readonly depth: ColorDepth,
    /** Write each row to the screen's edge, so that its paper shows. */
    private readonly fullWidth = false,
  ) {}

  cells(screen: Screen, line: Line, readable: number): void {
    const length = this.fullWidth ? screen.cols : readable;
    for (let col = 0, end = 0; col < length; col = end) {
      const picture = isBlockGlyph(line.glyph(col));
      const limit = line.runEnd(col, length);
      for (end = col + 1; end < limit && isBlockGlyph(line.glyph(end)) === picture; ) end++;
      this.use(this.brushesFor(screen).for(line.ink(col), line.paper(col), line.attrs(col) | (picture ? PICTURE : 0)));
      writeGlyphs(this.out, screen, line, col, end);
    }
  }

  spaces(screen: Screen, count: number): void {
    this.use(this.brushesFor(screen).for(DEFAULT_COLOUR, DEFAULT_COLOUR, 0));
    this.out.raw(" ".repeat(count));
  }

  endLine(): void {
    this.use(NORMAL);
    this.out.byte(0x0a);
  }

  recolour(): void {
    this.brushes?.forget();
  }

  private brushesFor(screen: Screen): Brushes {
    this.brushes ??= new Brushes(screen, this.mode, (look) => choosePen(look, this.depth));
    return this.brushes;
  }

  private use(pen: Brush): void {
    if (!samePen(pen, this.pen)) this.out.raw(this.changes.between(this.pen, pen));
    this.pen = pen;
  }
}
