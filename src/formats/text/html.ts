import { TERMINAL_DISPLAY } from "../../ir/display.js";
import type { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";
import { LF } from "../../util/control-codes.js";
import { HiddenText } from "../../views/hidden-text.js";
import type { LineWriter } from "../../views/line-writer.js";
import { linkedCells } from "../../views/linked-cells.js";
import type { Recording, StillContext } from "../format.js";
import { linkAttributes, PAGE_END, pageStart, StyleClasses } from "../markup.js";
import { type Lettering, PageBody } from "./page-body.js";
import { machineColours, type PageColours, themeColours } from "./page-colours.js";
import { PixelLettering } from "./pixel-lettering.js";
import { PlainLettering } from "./plain-lettering.js";

/** This much of a page is held back, so that most pages have all of their styles in the head. */
const MOST_HELD = 256 * 1024;

interface PageOptions extends StillContext {
  readonly recording?: Recording;
  readonly isStill?: boolean;
  readonly asksForTheme?: boolean;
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

  /** A terminal's text is a log. Art and cells of another shape are a picture, unless the theme is asked for. */
  get isPicture(): boolean {
    const { screen, picture, isStill, asksForTheme } = this.options;
    const { cellWidth, cellHeight, fullCols } = screen.setup.display ?? TERMINAL_DISPLAY;
    const asksForPixels = picture.font !== undefined || picture.border || picture.scale > 1;
    const hasOwnLook = screen.setup.art || cellHeight !== 2 * cellWidth || fullCols !== undefined;
    return isStill || asksForPixels || (hasOwnLook && !asksForTheme);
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

  recolour(): void {
    this.lettering?.recolour?.();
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
      : new PlainLettering(options.screen, this.plainColours(), this.body, options.lineBuffered === true);
    return this.lettering;
  }

  private plainColours(): PageColours {
    const { screen, colors, recording } = this.options;
    return colors === "machine" ? machineColours(screen) : themeColours(screen, recording?.theme !== undefined);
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
