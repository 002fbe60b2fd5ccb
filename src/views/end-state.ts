// How a stream leaves its machine, in words. The text and the cursor are always described, and the rest only if it has changed.
import { Attr, attrNames, DEFAULT_COLOUR, hexColour, type Rgb } from "../ir/pen.js";
import type { OwnGlyph } from "../screen/own-glyphs.js";
import type { Screen } from "../screen/screen.js";
import { hexByte, plural } from "../util/errors.js";
import { type LineWriter, usedRows } from "./line-writer.js";

/** A cursor that follows text is placed by that text, so that a mask can hide how long it is. */
export function cursorPlace(screen: Screen): string {
  const { row, col } = screen;
  if (row === screen.rows) return `below the last row, in column ${col + 1}`;
  // A line that has wrapped in a window is written whole, so only the column tells how far it has scrolled that window.
  const end = row > 0 && screen.rowAt(row - 1).windowWraps.length > 0 ? 0 : screen.rowAt(row).textEnd();
  if (end > 0 && col === end) return `in row ${row + 1}, just after its text`;
  if (end > 0 && col === end + 1) return `in row ${row + 1}, one blank after its text`;
  return `in row ${row + 1}, column ${col + 1}`;
}

function penInWords(screen: Screen): { style: string; isInvisible: boolean; isNormal: boolean } {
  const { ink, paper, attrs } = screen.currentPen();
  const colours = [screen.inkRgb(ink), screen.paperRgb(paper)].map(hexColour);
  if (attrs & Attr.inverse) colours.reverse();
  const style = [colours.join(" on "), ...attrNames(attrs & ~Attr.inverse)].join(" ");
  const normal = [screen.inkRgb(DEFAULT_COLOUR), screen.paperRgb(DEFAULT_COLOUR)].map(hexColour).join(" on ");
  return { style, isInvisible: colours[0] === colours[1] || (attrs & Attr.conceal) !== 0, isNormal: style === normal };
}

/** The pen's style, unless that is the normal one. */
export function penStyle(screen: Screen): string | undefined {
  const { style, isNormal } = penInWords(screen);
  return isNormal ? undefined : style;
}

function penState(screen: Screen, styled: boolean): string[] {
  const { style, isInvisible, isNormal } = penInWords(screen);
  if (isInvisible) return [`the pen is left invisible${styled ? `: ${style}` : ""}`];
  return styled && !isNormal ? [`the pen is left as ${style}`] : [];
}

export const colourLook = (first: Rgb, second: Rgb): string =>
  first === second ? `as ${hexColour(first)}` : `flashing between ${hexColour(first)} and ${hexColour(second)}`;

export const borderLook = ({ borderColours }: Screen): string =>
  borderColours ? colourLook(...borderColours) : "as the background";

export const borderState = (screen: Screen): string[] =>
  screen.borderColours?.some((rgb) => rgb !== screen.setup.display?.border)
    ? [`the border is left ${borderLook(screen)}`]
    : [];

/** The colours around the text, which no line of it may show. */
export function surroundState(screen: Screen): string[] {
  const papers = [screen.paperRgb(DEFAULT_COLOUR), screen.paperRgb(DEFAULT_COLOUR, true)] as const;
  const hasChanged = papers.some((rgb) => rgb !== screen.startRgb(screen.setup.paper));
  return [...borderState(screen), ...(hasChanged ? [`the background is left ${colourLook(...papers)}`] : [])];
}

const paletteState = ({ colours, setup }: Screen): string[] =>
  colours.flatMap((rgb, at) => (rgb === setup.palette[at] ? [] : [`colour ${at} is left as ${hexColour(rgb)}`]));

const glyphsInWords = (glyphs: readonly OwnGlyph[], words: string): string[] =>
  glyphs.map(({ code, shape = [] }) => `glyph ${code} ${words} ${shape.map(hexByte).join(" ")}`).sort();

export const drawnShapes = (screen: Screen): string[] => glyphsInWords(screen.ownGlyphs.drawn(), "was drawn as");

/** Says where on the screen each redefined glyph is shown. */
export function shownShapes(screen: Screen): string[] {
  const shown: string[] = [];
  for (let index = 0; index < screen.rows; index++) {
    const row = screen.rowAt(index);
    for (let col = 0, end = 1; col < row.length; col = end++) {
      const glyph = screen.ownGlyphs.unpack(row.own(col));
      if (!glyph?.shape) continue;
      while (row.own(end) === row.own(col)) end++;
      shown.push(...glyphsInWords([glyph], `is shown in row ${index + 1}, columns ${col + 1}-${end}, as`));
    }
  }
  return shown;
}

/** The part of the state that plain text can change as well as commands. */
export function drawnState(screen: Screen, writer: LineWriter): string[] {
  const rows = usedRows(screen, writer);
  return [
    rows === 0 ? "the screen is left blank" : `the screen is left with ${plural(rows, "row")} in use`,
    `the cursor is left ${cursorPlace(screen)}`,
    ...drawnShapes(screen),
  ];
}

/** The part of the state that only a command can change. */
export const setState = (screen: Screen, styled: boolean): string[] => [
  ...(screen.cursorVisible === !screen.setup.hidesCursor
    ? []
    : [`the cursor is left ${screen.cursorVisible ? "visible" : "hidden"}`]),
  ...penState(screen, styled),
  ...(styled ? paletteState(screen) : []),
  ...glyphsInWords(screen.ownGlyphs.redefined(), "is left redefined as"),
];
