import { DEFAULT_COLOUR } from "../../ir/pen.js";
import { WIDE_TAIL } from "../../ir/sink.js";
import type { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";
import { seenAttrs, seenInk, seenPaper } from "../../views/seen.js";
import { cellCss, GRID_CSS, glyphHtml, LINE_HEIGHT } from "../markup.js";
import { drawGraphic } from "../pictures/glyphs/graphics.js";
import { WebFonts } from "../pictures/web-fonts.js";
import type { AddMarkup, Lettering } from "./lettering.js";

/** Few computers have a font with the graphics from here on: Powerline's, and the Symbols for Legacy Computing. */
const FIRST_RARE_GRAPHIC = 0xe000;
const GRID = { width: 10, height: LINE_HEIGHT, stem: 1, bar: 1 };

/** A log, in the reader's own font. */
export class PlainLettering implements Lettering {
  private readonly normal: string;
  private readonly fonts = new WebFonts(LINE_HEIGHT);

  constructor(screen: Screen) {
    this.normal = cellCss(screen.inkRgb(DEFAULT_COLOUR), screen.paperRgb(DEFAULT_COLOUR), 0);
  }

  pageCss(): string {
    return `${GRID_CSS}body{margin:16px;${this.normal}}\n`;
  }

  cells(screen: Screen, row: Row, from: number, to: number, add: AddMarkup): void {
    for (let col = from; col < to; ) {
      const css = cellCss(seenInk(screen, row, col), seenPaper(screen, row, col), seenAttrs(row, col));
      let html = "";
      for (const end = row.runEnd(col, to); col < end; col++) {
        const glyph = row.glyph(col);
        if (glyph === WIDE_TAIL) continue;
        const text = screen.clusters.text(glyph);
        const embedded = glyph >= FIRST_RARE_GRAPHIC && this.embed(glyph, text);
        html += embedded || glyphHtml(text, row.glyph(col + 1) === WIDE_TAIL ? 2 : 1);
      }
      add(html, css === this.normal ? "" : css);
    }
  }

  spaces(count: number, add: AddMarkup): void {
    add(" ".repeat(count), "");
  }

  fontCss(): string {
    const fonts = this.fonts.css();
    return fonts && `${fonts}.graphic{font:${LINE_HEIGHT}px/1 ${WebFonts.family(0)}}\n`;
  }

  private embed(glyph: number, text: string): string | undefined {
    const bitmap = drawGraphic(glyph, GRID);
    if (bitmap) this.fonts.faceFor(text, "", () => bitmap);
    return bitmap && `<i><span class="graphic">${text}</span></i>`;
  }
}
