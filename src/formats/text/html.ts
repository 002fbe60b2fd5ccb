import { TERMINAL_DISPLAY } from "../../ir/display.js";
import { Attr, DEFAULT_COLOUR } from "../../ir/pen.js";
import { PenCache } from "../../ir/pen-cache.js";
import { WIDE_TAIL } from "../../ir/sink.js";
import { SPACE } from "../../screen/glyphs.js";
import { PenRun } from "../../screen/pen-runs.js";
import type { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";
import { utf8String } from "../../util/bytes.js";
import { LF } from "../../util/control-codes.js";
import { type Output, PreparedBytes } from "../../util/output.js";
import { HiddenText } from "../../views/hidden-text.js";
import type { LineWriter } from "../../views/line-writer.js";
import { linkedCells } from "../../views/linked-cells.js";
import { fixedInk, inkOfRun, paperOfRun } from "../../views/seen.js";
import type { PictureContext } from "../format.js";
import {
  cellCss,
  GRID_CSS,
  glyphHtml,
  LINE_HEIGHT,
  linkAttributes,
  markupStart,
  PAGE_END,
  pageStart,
  StyleClasses,
} from "../markup.js";
import { drawGraphic } from "../pictures/glyphs/graphics.js";
import { WebFonts } from "../pictures/truetype.js";
import { END_TAG, type Lettering, PageBody } from "./page-body.js";
import { PixelLettering } from "./pixel-lettering.js";

/** Few computers have a font with the graphics from here on: Powerline's, and the Symbols for Legacy Computing. */
const FIRST_RARE_GRAPHIC = 0xe000;
const GRID = { width: 10, height: LINE_HEIGHT, stem: 1, bar: 1 };
const MOST_KNOWN_GLYPHS = 8192;

const END = new PreparedBytes(END_TAG);
const run = new PenRun();

/** A log, in the reader's own font. */
class PlainLettering implements Lettering {
  readonly linkCss = "color:inherit;text-decoration:none;border-bottom:1px dotted";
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
      run.ink = fixedInk(screen, row.runAt(col, run));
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

/** This much of a page is held back, so that most pages have all of their styles in the head. */
const MOST_HELD = 256 * 1024;

interface PageOptions extends PictureContext {
  readonly isStill?: boolean;
  /** Each line must be whole when it is written, style and all. */
  readonly lineBuffered?: boolean | undefined;
}

/** One self-contained page, in the machine's colours. */
export class HtmlWriter implements LineWriter {
  readonly styled = true;
  readonly seesPixels = true;
  readonly hidden: HiddenText;
  private readonly classes: StyleClasses;
  private lettering: Lettering | undefined;
  private readonly body: PageBody;
  private hasHead = false;
  /** The address of the last cell. Its element stays open while a wrapped line goes on. */
  private link: string | undefined;
  private isInAnchor = false;

  constructor(private readonly options: PageOptions) {
    this.hidden = new HiddenText(options);
    this.classes = new StyleClasses(options.lineBuffered ? 0 : undefined);
    this.body = new PageBody(this.classes);
    options.screen.whenStarted(() => {
      this.hidden.keepsParts = this.isPicture;
    });
  }

  /** A terminal's text is a log. Art is a picture, and so is whatever has cells of another shape or asks for pixels. */
  get isPicture(): boolean {
    const { screen, picture, isStill } = this.options;
    const { cellWidth, cellHeight, fullCols } = screen.setup.display ?? TERMINAL_DISPLAY;
    const asksForPixels = picture.font !== undefined || picture.border || picture.scale > 1;
    return isStill || screen.setup.art || asksForPixels || cellHeight !== 2 * cellWidth || fullCols !== undefined;
  }

  cells(screen: Screen, row: Row, from: number, to: number): void {
    let col = from;
    if (row.mayHaveLinks)
      for (const link of linkedCells(screen, row, from, to)) {
        if (col < link.from) this.linkedTo(undefined).cells(screen, row, col, link.from);
        this.linkedTo(link.address).cells(screen, row, link.from, link.to);
        col = link.to;
      }
    if (col < to) this.linkedTo(undefined).cells(screen, row, col, to);
    this.releaseIfDue();
  }

  spaces(_screen: Screen, count: number): void {
    this.linkedTo(undefined).spaces(count);
    this.releaseIfDue();
  }

  endLine(screen: Screen): void {
    this.linkedTo(undefined).endLine?.(screen);
    this.body.out.byte(LF);
    this.releaseIfDue();
  }

  end({ links }: Screen): void {
    this.options.losses.addLinks(links, true);
    const fonts = this.begin().fontCss();
    const late = this.hasHead ? this.classes.takeRules() + fonts : "";
    if (!this.hasHead) this.release(fonts);
    // HTML has no place for a style after the head, but SVG has, and it holds for the whole page.
    const trailer = late && `<svg display="none"><style>\n${late}</style></svg>\n`;
    this.options.out.text(`</pre>\n${trailer}${PAGE_END}`);
  }

  /** The lettering, for cells that lead to that address or to none. */
  private linkedTo(address: string | undefined): Lettering {
    const lettering = this.begin();
    if (address === this.link) return lettering;
    const attributes = address && linkAttributes(address, this.options.losses);
    if (this.isInAnchor) this.body.out.raw("</a>");
    if (attributes) this.body.out.text(`<a ${attributes} ${this.classes.attribute(lettering.linkCss)}>`);
    [this.link, this.isInAnchor] = [address, Boolean(attributes)];
    return lettering;
  }

  private releaseIfDue(): void {
    if (!this.hasHead && (this.body.out.length > MOST_HELD || this.options.lineBuffered)) this.release("");
  }

  private begin(): Lettering {
    const { options } = this;
    this.lettering ??= this.isPicture
      ? new PixelLettering(options, this.body)
      : new PlainLettering(options.screen, this.body);
    return this.lettering;
  }

  /** Writes the head and what was held. */
  private release(fonts: string): void {
    const { out, title, screen } = this.options;
    // A browser drops one line end straight after <pre>, which must not be the transcript's.
    out.text(`${pageStart(title, this.begin().pageCss(screen) + this.classes.takeRules() + fonts, "und")}<pre>\n`);
    out.append(this.body.out.take());
    this.body.out = out;
    this.hasHead = true;
  }
}
