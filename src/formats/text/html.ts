import { TERMINAL_DISPLAY } from "../../ir/display.js";
import type { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";
import { LF } from "../../util/control-codes.js";
import { HiddenText } from "../../views/hidden-text.js";
import type { LineWriter } from "../../views/line-writer.js";
import type { PictureContext } from "../format.js";
import { PAGE_END, pageStart } from "../markup.js";
import { type Lettering, PageBody } from "./page-body.js";
import { PixelLettering } from "./pixel-lettering.js";
import { PlainLettering } from "./plain-lettering.js";
import { StyleClasses } from "./style-classes.js";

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
  readonly drawsShapes = true;
  readonly hidden: HiddenText;
  private readonly classes: StyleClasses;
  private lettering: Lettering | undefined;
  private readonly body: PageBody;
  private hasHead = false;

  constructor(private readonly options: PageOptions) {
    this.hidden = new HiddenText(options);
    this.classes = new StyleClasses(options.lineBuffered ? 0 : undefined);
    this.body = new PageBody(this.classes);
  }

  /** A terminal's text is a log. Art is a picture, and so is whatever has cells of another shape or asks for pixels. */
  get isPicture(): boolean {
    const { screen, picture, isStill } = this.options;
    const { cellWidth, cellHeight, fullCols } = screen.setup.display ?? TERMINAL_DISPLAY;
    const asksForPixels = picture.font !== undefined || picture.border || picture.scale > 1;
    return isStill || screen.setup.art || asksForPixels || cellHeight !== 2 * cellWidth || fullCols !== undefined;
  }

  cells(screen: Screen, row: Row, from: number, to: number): void {
    this.begin().cells(screen, row, from, to);
    this.releaseIfDue();
  }

  spaces(_screen: Screen, count: number): void {
    this.begin().spaces(count);
    this.releaseIfDue();
  }

  endLine(screen: Screen): void {
    this.begin().endLine?.(screen);
    this.body.out.byte(LF);
    this.releaseIfDue();
  }

  end({ links }: Screen): void {
    this.options.losses.addLinks(links);
    const fonts = this.begin().fontCss();
    const late = this.hasHead ? this.classes.takeRules() + fonts : "";
    if (!this.hasHead) this.release(fonts);
    // HTML has no place for a style after the head, but SVG has, and it holds for the whole page.
    const trailer = late && `<svg display="none"><style>\n${late}</style></svg>\n`;
    this.options.out.text(`</pre>\n${trailer}${PAGE_END}`);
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
