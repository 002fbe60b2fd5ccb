// How a stream leaves its machine, in words. But for the text and the cursor, what is as it was at the start goes unsaid.
import { Attr, attrNames, DEFAULT_COLOUR, hexColour } from "../ir/pen.js";
import type { OwnGlyph } from "../screen/own-glyphs.js";
import type { Screen } from "../screen/screen.js";
import { hexByte, plural } from "../util/errors.js";
import { type LineWriter, usedRows } from "./line-writer.js";

/** A cursor that follows text is placed by that text, so that a mask can hide how long it is. */
function cursorPlace(screen: Screen): string {
  const { row, col } = screen;
  if (row === screen.rows) return `below the last row, in column ${col + 1}`;
  // A line that has wrapped in a window is written whole, so only the column tells how far it has scrolled that window.
  const end = row > 0 && screen.rowAt(row - 1).windowWraps.length > 0 ? 0 : screen.rowAt(row).textEnd();
  if (end > 0 && col === end) return `in row ${row + 1}, just after its text`;
  if (end > 0 && col === end + 1) return `in row ${row + 1}, one blank after its text`;
  return `in row ${row + 1}, column ${col + 1}`;
}

function penState(screen: Screen, styled: boolean): string[] {
  const { ink, paper, attrs } = screen.currentPen();
  const colours = [screen.inkRgb(ink), screen.paperRgb(paper)].map(hexColour);
  if (attrs & Attr.inverse) colours.reverse();
  const style = [colours.join(" on "), ...attrNames(attrs & ~Attr.inverse)].join(" ");
  if (colours[0] === colours[1] || attrs & Attr.conceal)
    return [`the pen is left invisible${styled ? `: ${style}` : ""}`];
  const normal = [screen.inkRgb(DEFAULT_COLOUR), screen.paperRgb(DEFAULT_COLOUR)].map(hexColour).join(" on ");
  return styled && style !== normal ? [`the pen is left as ${style}`] : [];
}

const paletteState = ({ colours, setup }: Screen): string[] =>
  colours.flatMap((rgb, at) => (rgb === setup.palette[at] ? [] : [`colour ${at} is left as ${hexColour(rgb)}`]));

const glyphsInWords = (glyphs: readonly OwnGlyph[], words: string): string[] =>
  glyphs.map(({ code, shape = [] }) => `glyph ${code} ${words} ${shape.map(hexByte).join(" ")}`).sort();

/** What text can change too. */
export function drawnState(screen: Screen, writer: LineWriter): string[] {
  const rows = usedRows(screen, writer);
  return [
    rows === 0 ? "the screen is left blank" : `the screen is left with ${plural(rows, "row")} in use`,
    `the cursor is left ${cursorPlace(screen)}`,
    ...glyphsInWords(screen.ownGlyphs.drawn(), "was drawn as"),
  ];
}

/** What only a command can change. */
export const setState = (screen: Screen, styled: boolean): string[] => [
  ...(screen.cursorVisible ? [] : ["the cursor is left hidden"]),
  ...penState(screen, styled),
  ...(styled ? paletteState(screen) : []),
  ...glyphsInWords(screen.ownGlyphs.redefined(), "is left redefined as"),
];
