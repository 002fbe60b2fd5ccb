// The font for one side of a report's page. An old machine's text is drawn with the same bitmaps as its pictures.
import { cellCss, escapeMarkup, FONTS, fontStyles, monospaceCss } from "../formats/markup.js";
import { SOFT_HYPHEN } from "../formats/pictures/glyphs/cell-font.js";
import { Tiles } from "../formats/pictures/glyphs/tiles.js";
import { WebFonts } from "../formats/pictures/truetype.js";
import { readersGlyphCss } from "../formats/text/pixel-lettering.js";
import { ReadersGlyphs } from "../formats/text/readers-glyphs.js";
import { Attr } from "../ir/pen.js";
import { Losses } from "../paint/losses.js";
import type { Screen } from "../screen/screen.js";
import { textWidth } from "../util/width.js";
import { type Cell, SHAPED, steadyStyle } from "./seen-line.js";
import { NO_COLOUR, parseStyle } from "./style-spans.js";

/**
 * These are in pixels. Text shrinks to the least size and then wraps, but a font with wide cells shrinks to the least
 * width.
 */
const [LEAST_SIZE, LEAST_WIDTH, USUAL_SIZE] = [12, 7, 16];
/** Wrapping would spoil a picture, so a picture may shrink further than text. */
const LEAST_PICTURE_SIZE = 8;
/** A terminal's window may be of any width, so its text shrinks only to fit this many columns. */
const USUAL_COLS = 80;
/** The width of a monospaced font's cell, in ems, with a little to spare. */
const MONOSPACE_WIDTH = 0.61;

interface Lettered {
  readonly html: string;
  readonly css: string;
  /** The glyph needs an element of its own, and cannot share one with its neighbours. */
  readonly isAlone?: boolean;
}

export interface PageFont {
  letter(cell: Cell): Lettered;
  /** The rules for the lines that `selector` matches, once they have all been lettered. */
  css(selector: string): string;
}

function penOf(style: string): ReturnType<typeof parseStyle> {
  const pen = parseStyle(steadyStyle(style));
  return pen.ink === NO_COLOUR ? { ...pen, ink: pen.paper } : pen;
}

/** The size at which a row of that many ems fills its side. */
const fitting = (ems: number, least: number, most: number): string => `clamp(${least}px,99.9cqw/${ems},${most}px)`;

function readersFont(name: string): PageFont {
  const glyphs = new ReadersGlyphs(name);
  const size = fitting(USUAL_COLS * MONOSPACE_WIDTH, LEAST_SIZE, USUAL_SIZE);
  return {
    letter({ text, style }) {
      const { ink, paper, attrs } = penOf(style);
      return { html: glyphs.html(text, textWidth(text)), css: cellCss(ink, paper, attrs) };
    },
    css: (selector) => `${glyphs.css()}${selector}{${monospaceCss(size)};font-family:${FONTS}}\n`,
  };
}

function machineFont(screen: Screen, name: string, isPicture: boolean): PageFont {
  const tiles = new Tiles(screen, { scale: 1, border: false }, new Losses());
  const { cellWidth, cellHeight } = tiles;
  const fonts = new WebFonts(cellHeight, name);
  const known = new Map<Cell, Lettered>();
  function letterAnew({ text: given, style }: Cell): Lettered {
    const { ink, paper, attrs } = penOf(style);
    const [text, cells] = [given.replace(SOFT_HYPHEN, "-"), Math.max(1, textWidth(given))];
    const rows = style.split(SHAPED)[1]?.split(" ");
    const bitmap = tiles.draw(
      text,
      cells,
      attrs,
      rows?.map((hex) => Number.parseInt(hex, 16)),
    );
    const [html, colours] = [escapeMarkup(text), cellCss(ink, paper, attrs & (Attr.faint | Attr.conceal | Attr.blink))];
    if (!bitmap) {
      const css = [colours, readersGlyphCss((cells * cellWidth) / cellHeight), ...fontStyles(attrs)].join(";");
      return { html, css, isAlone: true };
    }
    const face = fonts.faceFor(text, bitmap.pixels.join(""), () => bitmap);
    return { html, css: face === 0 ? colours : `${colours};font-family:${fonts.family(face)}` };
  }
  const cols = isPicture ? screen.cols : Math.min(screen.cols, USUAL_COLS);
  const least = Math.min(isPicture ? LEAST_PICTURE_SIZE : LEAST_SIZE, (LEAST_WIDTH * cellHeight) / cellWidth);
  const most = cellHeight * (cellHeight < LEAST_SIZE ? 2 : 1);
  return {
    letter(cell) {
      const lettered = known.get(cell) ?? letterAnew(cell);
      known.set(cell, lettered);
      return lettered;
    },
    css: (selector) =>
      `${fonts.css()}${selector}{font:${fitting((cols * cellWidth) / cellHeight, least, most)}/1 ${fonts.family(0)},monospace;` +
      "font-variant-ligatures:none;text-rendering:geometricPrecision;unicode-bidi:bidi-override}\n",
  };
}

/**
 * `name` keeps this side's fonts apart from the other's. Today's terminal, the one machine with a theme, uses the
 * reader's font.
 */
export const pageFontFor = (screen: Screen | undefined, name: string, isPicture: boolean): PageFont =>
  screen && !screen.setup.themed ? machineFont(screen, name, isPicture) : readersFont(name);
