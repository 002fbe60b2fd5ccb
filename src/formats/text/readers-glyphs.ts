import { escapeMarkup, LINE_EMS, LINE_HEIGHT } from "../markup.js";
import { drawGraphic } from "../pictures/glyphs/graphics.js";
import { WebFonts } from "../pictures/truetype.js";

/** Any monospaced font has these at exactly one cell's width: Latin, Greek and Cyrillic. */
const COMMON = /^[ -\u017f\u0391-\u03c9\u0400-\u045f]?$/;
/** Few computers have a font with the graphics from here on: Powerline's, and the Symbols for Legacy Computing. */
const FIRST_RARE_GRAPHIC = 0xe000;
const GRID = { width: 10, height: LINE_HEIGHT, stem: 1, bar: 1 };
const HEIGHT = `${LINE_EMS}em`;

export const BOX_CSS =
  "pre i,pre b{display:inline-block;vertical-align:top;font:inherit;text-decoration:inherit;width:1ch;" +
  `height:${HEIGHT};text-align:center;overflow:hidden}pre b{width:2ch}\n`;

/** Glyphs in the reader's own font. One that may come from another gets a box of exactly its cells, so columns stay aligned. */
export class ReadersGlyphs {
  /** The page needs `BOX_CSS`. */
  hasBoxes = false;
  private readonly fonts: WebFonts;

  constructor(private readonly name = "graphic") {
    this.fonts = new WebFonts(LINE_HEIGHT, name);
  }

  /** One glyph, `width` cells wide. Without `keepsColumns`, what follows it may as well move a little. */
  html(text: string, width: number, keepsColumns = true): string {
    const [code = 0, ...marks] = Array.from(text, (char) => char.codePointAt(0));
    const bitmap = code >= FIRST_RARE_GRAPHIC && marks.length === 0 && drawGraphic(code, GRID);
    if (COMMON.test(text) || !(bitmap || keepsColumns)) return escapeMarkup(text);
    this.hasBoxes = true;
    if (!bitmap) return width === 2 ? `<b>${escapeMarkup(text)}</b>` : `<i>${escapeMarkup(text)}</i>`;
    this.fonts.faceFor(text, "", () => bitmap);
    return `<i><span class="${this.name}">${text}</span></i>`;
  }

  /** The font of the rare graphics that were used. */
  css(): string {
    const fonts = this.fonts.css();
    return fonts && `${fonts}.${this.name}{display:block;font:${HEIGHT}/1 ${this.fonts.family(0)}}\n`;
  }
}
