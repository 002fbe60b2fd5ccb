import type { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";
import { Output } from "../../util/output.js";
import type { StyleClasses } from "../markup.js";

export const END_TAG = "</span>";

/** The markup inside a page's `<pre>`. */
export class PageBody {
  /** A buffer of its own at first, and the real output once the page's head has been written. */
  out = new Output();

  constructor(private readonly classes: StyleClasses) {}

  startTag(css: string): string {
    return `<span ${this.classes.attribute(css)}>`;
  }

  /** Adds markup in a style, which is "" for the page's own. */
  add(html: string, css: string): void {
    this.out.text(css === "" ? html : this.startTag(css) + html + END_TAG);
  }
}

/** How a page draws cells. It is made at the first line, whose screen gives the page its colours. */
export interface Lettering {
  /** The style of a link. */
  readonly linkCss: string;
  /** The page's own rules, as the screen now is. */
  pageCss(screen: Screen): string;
  cells(screen: Screen, row: Row, from: number, to: number): void;
  spaces(count: number): void;
  /** A palette entry has changed. */
  recolour?(): void;
  endLine?(screen: Screen): void;
  /** The fonts and the other rules that the glyphs which were drawn need. */
  fontCss(): string;
}
