import { Attr, DEFAULT_COLOUR } from "../../ir/pen.js";
import { PenCache } from "../../ir/pen-cache.js";
import { WIDE_TAIL } from "../../ir/sink.js";
import { SPACE } from "../../screen/glyphs.js";
import { PenRun } from "../../screen/pen-runs.js";
import type { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";
import { utf8String } from "../../util/bytes.js";
import { type Output, PreparedBytes } from "../../util/output.js";
import { inkOfRun, paperOfRun } from "../../views/seen.js";
import { cellCss, GRID_CSS, glyphHtml, LINE_HEIGHT, markupStart } from "../markup.js";
import { drawGraphic } from "../pictures/glyphs/graphics.js";
import { WebFonts } from "../pictures/truetype.js";
import { END_TAG, type Lettering, type PageBody } from "./page-body.js";

/** Few computers have a font with the graphics from here on: Powerline's, and the Symbols for Legacy Computing. */
const FIRST_RARE_GRAPHIC = 0xe000;
const GRID = { width: 10, height: LINE_HEIGHT, stem: 1, bar: 1 };
const MOST_KNOWN_GLYPHS = 8192;

const END = new PreparedBytes(END_TAG);
const run = new PenRun();

/** A log, in the reader's own font. */
export class PlainLettering implements Lettering {
  private readonly normal: string;
  private readonly fonts = new WebFonts(LINE_HEIGHT);
  /** The page's own style has none. */
  private readonly startTags = new PenCache((ink, paper, attrs) => {
    const css = cellCss(ink, paper, attrs);
    return css === this.normal ? undefined : new PreparedBytes(this.body.startTag(css));
  });
  /** The markup of each glyph that cannot go out as it is. A wide one is kept under its negative. */
  private readonly known = new Map<number, PreparedBytes>();

  constructor(
    screen: Screen,
    private readonly body: PageBody,
  ) {
    this.normal = cellCss(screen.inkRgb(DEFAULT_COLOUR), screen.paperRgb(DEFAULT_COLOUR), 0);
  }

  pageCss(): string {
    return `${GRID_CSS}body{margin:16px;${this.normal}}\n`;
  }

  cells(screen: Screen, row: Row, from: number, to: number): void {
    const { out } = this.body;
    for (let col = from; col < to; col = run.end) {
      row.runAt(col, run);
      const startTag = this.startTags.get(inkOfRun(screen, run), paperOfRun(screen, run), run.attrs & ~Attr.inverse);
      if (startTag) out.prepared(startTag);
      this.writeGlyphs(screen, row, col, Math.min(run.end, to), out);
      if (startTag) out.prepared(END);
    }
  }

  spaces(count: number): void {
    this.body.out.repeat(SPACE, count);
  }

  fontCss(): string {
    const fonts = this.fonts.css();
    return fonts && `${fonts}.graphic{font:${LINE_HEIGHT}px/1 ${WebFonts.family(0)}}\n`;
  }

  /** ASCII is copied in bulk, and taken back from the first character that has a meaning in HTML. */
  private writeGlyphs(screen: Screen, row: Row, from: number, to: number, out: Output): void {
    for (let col = from; col < to; col++) {
      const start = out.length;
      row.copyAscii(out, col, to);
      out.length = markupStart(out.view, start, out.length);
      col += out.length - start;
      if (col < to && row.glyph(col) !== WIDE_TAIL) out.prepared(this.markupOf(screen, row, col));
    }
  }

  private markupOf(screen: Screen, row: Row, col: number): PreparedBytes {
    const glyph = row.glyph(col);
    const isWide = row.glyph(col + 1) === WIDE_TAIL;
    const key = isWide ? -glyph : glyph;
    let markup = this.known.get(key);
    if (markup === undefined) {
      const text = screen.clusters.text(glyph);
      const embedded = glyph >= FIRST_RARE_GRAPHIC && this.embed(glyph, text);
      markup = new PreparedBytes(utf8String(embedded || glyphHtml(text, isWide ? 2 : 1)));
      if (this.known.size < MOST_KNOWN_GLYPHS) this.known.set(key, markup);
    }
    return markup;
  }

  private embed(glyph: number, text: string): string | undefined {
    const bitmap = drawGraphic(glyph, GRID);
    if (bitmap) this.fonts.faceFor(text, "", () => bitmap);
    return bitmap && `<i><span class="graphic">${text}</span></i>`;
  }
}
