import { DEFAULT_COLOUR, hexColour, LATER_PARTS } from "../../ir/pen.js";
import { WIDE_TAIL } from "../../ir/sink.js";
import { PenRun } from "../../screen/pen-runs.js";
import type { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";
import type { PictureContext, PictureOptions } from "../format.js";
import { escapeMarkup, FONTS, fontStyles, type PenColours, penColours } from "../markup.js";
import { drawBitmap, inkAt } from "../pictures/glyphs/bitmap.js";
import { SOFT_HYPHEN } from "../pictures/glyphs/cell-font.js";
import { BLANK, Tiles } from "../pictures/glyphs/tiles.js";
import { WebFonts } from "../pictures/truetype.js";
import type { Lettering, PageBody } from "./page-body.js";

/** A lower cell is doubled, since its text would be too small to read. */
const LEAST_HEIGHT = 12;

/** Where a row is no whole number of the screen's pixels, its paper would fall short of the next. */
const ODD_ZOOM = `not (${[1, 1.25, 1.5, 1.75, 2, 2.5, 3].map((zoom) => `(resolution:${zoom}x)`).join(" or ")})`;
const UNDER_ROW = "position:absolute;z-index:-1;left:0;right:0;height:1em";

/** For a glyph from the reader's fonts among the machine's. `width` is in heights of a cell. */
export const readersGlyphCss = (width: number): string =>
  `display:inline-block;vertical-align:top;overflow:hidden;text-align:center;width:${width * 1.25}em;font:80%/1.25 ${FONTS.replaceAll('"', "'")}`;

const [pen, plain] = [new PenRun(), new PenRun()];

/** A picture, in the same pixels as its PNG. The text is real, and its glyphs come from fonts inside the page. */
export class PixelLettering implements Lettering {
  readonly linkCss = "color:inherit;text-decoration:none";
  private readonly tiles: Tiles;
  private readonly fonts: WebFonts;
  private readonly options: PictureOptions;
  private readonly zoom: number;
  private readonly normal: string;

  constructor(
    { screen, picture, losses }: PictureContext,
    private readonly body: PageBody,
  ) {
    this.options = picture;
    this.tiles = new Tiles(screen, picture, losses);
    this.fonts = new WebFonts(this.tiles.cellHeight);
    this.tiles.isHeightFixed = true;
    this.zoom = picture.scale * (this.tiles.cellHeight < LEAST_HEIGHT ? 2 : 1);
    this.normal = this.colourCss(penColours(screen, plain));
    // The first font has the plain space, so that no other glyph is ever taken for trailing blanks.
    this.faceCss(" ", [BLANK]);
  }

  /** In a narrow window the picture shrinks, but by no more than a half. Everything is sized by the font for that. */
  pageCss(screen: Screen): string {
    const { tiles, zoom } = this;
    const margin = this.options.border ? tiles.borderWidth : 0;
    const [height, width] = [tiles.cellHeight * zoom, screen.cols * tiles.cellWidth];
    const size = `clamp(${height / 2}px,100cqw*${tiles.cellHeight}/${width + 2 * margin},${height}px)`;
    const border = hexColour(screen.borderColours?.[0] ?? screen.paperRgb(DEFAULT_COLOUR));
    const frame = margin ? `border:${this.ems(margin)} solid ${border};` : "";
    return (
      `html,body{background:${hexColour(screen.paperRgb(DEFAULT_COLOUR))}}body{margin:0;container-type:inline-size}\n` +
      `pre{position:relative;z-index:0;margin:0;width:max-content;min-width:${this.ems(width)};${frame}${this.normal};font:${size}/1 ${this.fonts.family(0)},${FONTS};` +
      "font-variant-ligatures:none;text-rendering:geometricPrecision;-webkit-font-smoothing:none;unicode-bidi:bidi-override}\n" +
      `@media (max-width:${(width + 2 * margin) * zoom - 1}px),${ODD_ZOOM}{span{padding-bottom:1px}}\n` +
      "@keyframes blink{50%{color:var(--ink);background:var(--paper)}}\n"
    );
  }

  cells(screen: Screen, row: Row, from: number, to: number): void {
    const { tiles } = this;
    let [html, style] = ["", ""];
    for (let col = from; col < to; ) {
      const end = Math.min(to, row.runAt(col, pen).end);
      const colours = penColours(screen, pen);
      const [ink, , otherInk] = colours;
      // A full block is also painted as paper, which leaves no seams at any zoom.
      const [usual, solid] = [colours, [ink, ink, otherInk, otherInk] as const].map((one) => this.colourCss(one));
      for (; col < end; col++) {
        if (row.glyph(col) === WIDE_TAIL) continue;
        // An enlarged glyph is read once, so its later parts are drawn as spaces in fonts of their own.
        const text = pen.attrs & LATER_PARTS ? " " : screen.clusters.text(row.glyph(col)).replace(SOFT_HYPHEN, "-");
        const cols = row.glyph(col + 1) === WIDE_TAIL ? [col, col + 1] : [col];
        const parts = cols.map((at) => tiles.find(row, at, pen.attrs));
        const isFound = parts.every((tile) => tile !== undefined);
        const colourCss = isFound && parts.every((tile) => tiles.isSolid(tile)) ? solid : usual;
        const fontCss = isFound ? this.faceCss(text, parts) : this.readersFontCss(cols.length, pen.attrs);
        const css = [colourCss === this.normal ? "" : colourCss, fontCss].filter(Boolean).join(";");
        if (html !== "" && (css !== style || !isFound)) {
          this.body.add(html, style);
          html = "";
        }
        [html, style] = [html + escapeMarkup(text), css];
      }
    }
    if (html !== "") this.body.add(html, style);
  }

  spaces(count: number): void {
    this.body.add(" ".repeat(count), this.faceCss(" ", [BLANK]));
  }

  /** The page has the paper of its first row. One that has changed since is laid under the row. */
  endLine(screen: Screen): void {
    const now = this.colourCss(penColours(screen, plain));
    if (now !== this.normal) this.body.add("", `${UNDER_ROW};${now}`);
  }

  fontCss(): string {
    return this.fonts.css();
  }

  private colourCss(colours: PenColours): string {
    const [ink, paper, otherInk, otherPaper] = colours.map(hexColour);
    const steady = `color:${ink};background:${paper}`;
    if (ink === otherInk && paper === otherPaper) return steady;
    return `${steady};--ink:${otherInk};--paper:${otherPaper};animation:blink ${2 * this.tiles.blinkMs}ms step-end infinite`;
  }

  private faceCss(text: string, parts: readonly number[]): string {
    const { tiles } = this;
    const { cellWidth, cellHeight } = tiles;
    const face = this.fonts.faceFor(text, `${parts} ${cellWidth}`, () =>
      drawBitmap(parts.length * cellWidth, cellHeight, (x, y) =>
        inkAt(tiles.bitmap(parts[Math.floor(x / cellWidth)]), x % cellWidth, y),
      ),
    );
    return face === 0 ? "" : `font-family:${this.fonts.family(face)}`;
  }

  /** A glyph with no bitmap, such as an emoji, is left to the reader's fonts, in a box of exactly its cells. */
  private readersFontCss(cells: number, attrs: number): string {
    return [readersGlyphCss((cells * this.tiles.cellWidth) / this.tiles.cellHeight), ...fontStyles(attrs)].join(";");
  }

  private ems(pixels: number): string {
    return `calc(${pixels}em/${this.tiles.cellHeight})`;
  }
}
