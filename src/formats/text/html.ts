import { TERMINAL_DISPLAY } from "../../ir/display.js";
import { Attr } from "../../ir/pen.js";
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
import { fixedInk } from "../../views/seen.js";
import type { Recording, StillContext } from "../format.js";
import { BLINK_CSS, linkAttributes, MONOSPACE, markupStart, PAGE_END, pageStart, StyleClasses } from "../markup.js";
import { END_TAG, type Lettering, PageBody } from "./page-body.js";
import { machineColours, type PageColours, themeColours } from "./page-colours.js";
import { PixelLettering } from "./pixel-lettering.js";
import { BOX_CSS, ReadersGlyphs } from "./readers-glyphs.js";

const MOST_KNOWN_GLYPHS = 8192;

const END = new PreparedBytes(END_TAG);
const run = new PenRun();

/** A log, in the reader's own font. */
class PlainLettering implements Lettering {
  readonly linkCss = "color:inherit;text-decoration:none;border-bottom:1px dotted";
  private blinks = false;
  private readonly glyphs = new ReadersGlyphs();
  /** The page's own style has none. */
  private readonly startTags = new PenCache((ink, paper, attrs) => {
    const css = this.colours.css(ink, paper, attrs);
    this.blinks ||= (attrs & Attr.blink) !== 0;
    return css === "" ? undefined : new PreparedBytes(this.body.startTag(css));
  });
  /** The markup of each glyph that cannot go out as it is. A wide one is kept under its negative. */
  private readonly known = new Map<number, PreparedBytes>();

  constructor(
    private readonly colours: PageColours,
    private readonly body: PageBody,
  ) {}

  /** From a tablet's width on, the text is as large as leaves room for 80 columns. */
  pageCss(_screen: Screen, isWhole: boolean): string {
    return [
      this.colours.pageCss,
      `pre{font:clamp(12px,2vw,16px)${MONOSPACE};white-space:break-spaces;word-wrap:anywhere}`,
      this.glyphs.hasBoxes || !isWhole ? BOX_CSS : "",
      this.blinks || !isWhole ? BLINK_CSS : "",
    ].join("");
  }

  cells(screen: Screen, row: Row, from: number, to: number): void {
    const { colours } = this;
    const { out } = this.body;
    for (let col = from; col < to; col = run.end) {
      run.ink = fixedInk(screen, row.runAt(col, run));
      const ink = colours.keyOf(run.ink, screen.inkRgb(run.ink));
      const paper = colours.keyOf(run.paper, screen.paperRgb(run.paper));
      const isInverse = run.attrs & Attr.inverse;
      const startTag = this.startTags.get(isInverse ? paper : ink, isInverse ? ink : paper, run.attrs & ~Attr.inverse);
      if (startTag) out.prepared(startTag);
      this.writeGlyphs(screen, row, col, Math.min(run.end, to), out);
      if (startTag) out.prepared(END);
    }
  }

  spaces(count: number): void {
    this.body.out.repeat(SPACE, count);
  }

  fontCss(): string {
    return this.glyphs.css();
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
      markup = new PreparedBytes(utf8String(this.glyphs.html(screen.clusters.text(glyph), isWide ? 2 : 1)));
      if (this.known.size < MOST_KNOWN_GLYPHS) this.known.set(key, markup);
    }
    return markup;
  }
}

/** This much of a page is held back, so that most pages have all of their styles in the head. */
const MOST_HELD = 256 * 1024;

interface PageOptions extends StillContext {
  readonly recording?: Recording;
  readonly isStill?: boolean;
  /** Each line must be whole when it is written, style and all. */
  readonly lineBuffered?: boolean | undefined;
}

/** One self-contained page. */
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
    if (!this.hasHead) this.release(fonts, true);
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
    if (!this.hasHead && (this.body.out.length > MOST_HELD || this.options.lineBuffered)) this.release("", false);
  }

  private begin(): Lettering {
    const { options } = this;
    this.lettering ??= this.isPicture
      ? new PixelLettering(options, this.body)
      : new PlainLettering(this.plainColours(), this.body);
    return this.lettering;
  }

  private plainColours(): PageColours {
    const { screen, colors, recording } = this.options;
    return colors === "machine" ? machineColours(screen) : themeColours(screen, recording?.theme !== undefined);
  }

  /** Writes the head and what was held. */
  private release(fonts: string, isWhole: boolean): void {
    const { out, title, screen } = this.options;
    // A browser drops one line end straight after <pre>, which must not be the transcript's.
    out.text(
      `${pageStart(title, this.begin().pageCss(screen, isWhole) + this.classes.takeRules() + fonts, "und")}<pre>\n`,
    );
    out.append(this.body.out.take());
    this.body.out = out;
    this.hasHead = true;
  }
}
