import { TERMINAL_DISPLAY } from "../../ir/display.js";
import type { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";
import { Output } from "../../util/output.js";
import type { LineWriter } from "../../views/line-writer.js";
import type { PictureContext } from "../format.js";
import { PAGE_END, pageStart } from "../markup.js";
import type { AddMarkup, Lettering } from "./lettering.js";
import { PixelLettering } from "./pixel-lettering.js";
import { PlainLettering } from "./plain-lettering.js";
import { StyleClasses } from "./style-classes.js";

/** This much of a page is held back, so that most pages have all of their styles in the head. */
const MOST_HELD = 256 * 1024;

export interface PageOptions extends PictureContext {
  readonly isStill?: boolean;
  /** Each line must be whole when it is written, style and all. */
  readonly lineBuffered?: boolean | undefined;
}

/** One self-contained page, in the machine's colours. */
export class HtmlWriter implements LineWriter {
  readonly styled = true;
  readonly drawsShapes = true;
  private readonly classes: StyleClasses;
  private lettering: Lettering | undefined;
  private held: Output | undefined = new Output();

  constructor(private readonly options: PageOptions) {
    this.classes = new StyleClasses(options.lineBuffered ? 0 : undefined);
  }

  /** A terminal's text is a log. Art is a picture, and so is whatever has cells of another shape or asks for pixels. */
  get isPicture(): boolean {
    const { screen, picture, isStill } = this.options;
    const { cellWidth, cellHeight, fullCols } = screen.setup.display ?? TERMINAL_DISPLAY;
    const asksForPixels = picture.font !== undefined || picture.border || picture.scale > 1;
    return isStill || screen.setup.art || asksForPixels || cellHeight !== 2 * cellWidth || fullCols !== undefined;
  }

  cells(screen: Screen, row: Row, from: number, to: number): void {
    this.begin().cells(screen, row, from, to, this.add);
  }

  spaces(_screen: Screen, count: number): void {
    this.begin().spaces(count, this.add);
  }

  endLine(screen: Screen): void {
    this.begin().endLine?.(screen, this.add);
    this.add("\n", "");
  }

  end(): void {
    const fonts = this.begin().fontCss();
    const late = this.held ? "" : this.classes.takeRules() + fonts;
    this.release(fonts);
    // HTML has no place for a style after the head, but SVG has, and it holds for the whole page.
    const trailer = late && `<svg display="none"><style>\n${late}</style></svg>\n`;
    this.options.out.text(`</pre>\n${trailer}${PAGE_END}`);
  }

  private readonly add: AddMarkup = (html, css) => {
    const { held, options } = this;
    (held ?? options.out).text(css === "" ? html : `<span ${this.classes.attribute(css)}>${html}</span>`);
    if (held && (held.length > MOST_HELD || options.lineBuffered)) this.release("");
  };

  private begin(): Lettering {
    const { options } = this;
    this.lettering ??= this.isPicture ? new PixelLettering(options) : new PlainLettering(options.screen);
    return this.lettering;
  }

  /** Writes the head and what was held, unless that has been done. */
  private release(fonts: string): void {
    const { out, title, screen } = this.options;
    if (!this.held) return;
    // A browser drops one line end straight after <pre>, which must not be the transcript's.
    out.text(`${pageStart(title, this.begin().pageCss(screen) + this.classes.takeRules() + fonts, "und")}<pre>\n`);
    out.append(this.held.take());
    this.held = undefined;
  }
}
