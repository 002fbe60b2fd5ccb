import { Attr, DEFAULT_COLOUR, hexColour, type Rgb } from "../../ir/pen.js";
import { WIDE_TAIL } from "../../ir/sink.js";
import type { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";
import type { Output } from "../../util/output.js";
import type { LineWriter } from "../../views/line-writer.js";
import { seenAttrs, seenInk, seenPaper } from "../../views/seen.js";
import { drawnInk, escapeMarkup, FONTS, fontStyles, isCommonGlyph } from "../markup.js";

/** A glyph that may come from another font gets a box of exactly its cells, so that columns stay aligned. */
const GRID_CSS =
  `pre{margin:0;font:16px/19px ${FONTS};font-variant-ligatures:none;unicode-bidi:bidi-override}` +
  "pre span,pre i,pre b{display:inline-block;vertical-align:top;height:19px}" +
  "pre i,pre b{font:inherit;text-decoration:inherit;width:1ch;text-align:center;overflow:hidden}pre b{width:2ch}" +
  "@keyframes blink{50%{color:transparent}}";

export const pageStart = (title: string, css: string): string =>
  `<!doctype html>\n<html>\n<head>\n<meta charset="utf-8">\n<title>${escapeMarkup(title)}</title>\n` +
  `<style>${GRID_CSS}${css}</style>\n</head>\n<body>\n`;

export const PAGE_END = "</body>\n</html>\n";

/** One glyph as HTML, `width` cells wide. */
export function glyphHtml(text: string, width: number): string {
  if (text.length === 1 && isCommonGlyph(text.charCodeAt(0))) return escapeMarkup(text);
  return width === 2 ? `<b>${escapeMarkup(text)}</b>` : `<i>${escapeMarkup(text)}</i>`;
}

export const cellCss = (ink: Rgb, paper: Rgb, attrs: number): string =>
  [
    `color:${drawnInk(ink, paper, attrs)}`,
    `background:${hexColour(paper)}`,
    ...fontStyles(attrs),
    ...(attrs & Attr.blink ? ["animation:blink 1s step-end infinite"] : []),
  ].join(";");

/** One self-contained page, in the machine's colours. */
export class HtmlWriter implements LineWriter {
  readonly styled = true;
  /** The page's own style, which is the screen's as the first line leaves it. */
  private normal: string | undefined;

  constructor(
    private readonly out: Output,
    private readonly title: string,
  ) {}

  cells(screen: Screen, row: Row, from: number, to: number): void {
    for (let col = from; col < to; ) {
      const css = cellCss(seenInk(screen, row, col), seenPaper(screen, row, col), seenAttrs(row, col));
      let html = "";
      for (const end = row.runEnd(col, to); col < end; col++) {
        const width = row.glyph(col + 1) === WIDE_TAIL ? 2 : 1;
        if (row.glyph(col) !== WIDE_TAIL) html += glyphHtml(screen.clusters.text(row.glyph(col)), width);
      }
      this.write(screen, css === this.begin(screen) ? html : `<span style="${css}">${html}</span>`);
    }
  }

  spaces(screen: Screen, count: number): void {
    this.write(screen, " ".repeat(count));
  }

  endLine(screen: Screen): void {
    this.write(screen, "\n");
  }

  end(screen: Screen): void {
    this.write(screen, `</pre>\n${PAGE_END}`);
  }

  private write(screen: Screen, html: string): void {
    this.begin(screen);
    this.out.text(html);
  }

  private begin(screen: Screen): string {
    if (this.normal === undefined) {
      this.normal = cellCss(screen.inkRgb(DEFAULT_COLOUR), screen.paperRgb(DEFAULT_COLOUR), 0);
      // A browser drops one line end straight after <pre>, which must not be the transcript's.
      this.out.text(`${pageStart(this.title, `body{margin:16px;${this.normal}}`)}<pre>\n`);
    }
    return this.normal;
  }
}
