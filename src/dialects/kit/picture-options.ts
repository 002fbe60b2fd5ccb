// The options that the dialects of pictures share, and the evidence for them in a file.

import type { Display } from "../../ir/display.js";
import { WIDEST_PICTURE } from "../../ir/sink.js";
import { bytesOf } from "../../util/bytes.js";
import { textWidth } from "../../util/width.js";
import type { DialectOption, DialectOptions, FileFacts } from "../dialect.js";
import { hasArtName, hasNfoName } from "./odds.js";

export const LATE_WRAP: DialectOption = {
  name: "late-wrap",
  summary: "in a picture, a line end after a full row skips no row, and a wider row widens the screen",
};

export const ASPECT: DialectOption = {
  name: "aspect",
  summary: "the pixels of a picture: square, or legacy, as tall as on a monitor of 4 by 3",
  choices: ["square", "legacy"],
};

/** `screenHeight` is how many lines of pixels, at the height of `display`, fill a monitor that shows 80 columns. */
export function withAspect(
  display: Display,
  glyphHeight: number,
  screenHeight: number,
  given: DialectOptions,
): Display {
  if (given[ASPECT.name] !== "legacy") return display;
  const stretch = (80 * display.cellWidth * 3) / 4 / screenHeight;
  return { ...display, glyphHeight, cellHeight: Math.round(display.cellHeight * stretch) };
}

const COLS = 80;
const TAB_WIDTH = 8;
/** Longer lines than this are paragraphs, or the rows of a picture that leaves wrapping to the screen. */
const LONGEST_ROW = 3 * COLS;

const UNSEEN = /\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)|(?:\x1b\[|\x9b(?=\d))[0-?]*[@ABD-~]/g;

/** How many cells each line of a byte string takes, on a screen where none wraps. */
export function lineWidths(text: string, isUtf8 = false): number[] {
  const drawn = isUtf8 ? new TextDecoder().decode(bytesOf(text)) : text;
  return drawn
    .split("\x1a", 1)[0]
    .replace(UNSEEN, "")
    .split(/\r{0,2}\n|\r/)
    .map((line) => {
      let width = 0;
      for (const [piece, count] of line.matchAll(/\x1b\[(\d*)C|\t|[^\t\x1b]+/g)) {
        if (piece === "\t") width += TAB_WIDTH - (width % TAB_WIDTH);
        else width += count === undefined ? textWidth(piece) : Number(count) || 1;
      }
      return width;
    });
}

export const widestOf = (widths: readonly number[]): number => widths.reduce((most, width) => Math.max(most, width), 0);

/**
 * Rows count as one width if they are `nearly` as wide as the widest. There must be `rows` of them, and `share` of all.
 */
const ONE_WIDTH = { nearly: 0.8, rows: 2, share: 0.1 };

/** An editor of art leaves out the line end after a full row, so its long lines have all manner of lengths. */
function isOneWidth(widths: readonly number[]): boolean {
  const least = Math.max(COLS, ONE_WIDTH.nearly * widestOf(widths));
  return widths.filter((width) => width > least).length >= Math.max(ONE_WIDTH.rows, ONE_WIDTH.share * widths.length);
}

/**
 * Whether each row of a picture is a line of its file, as in an NFO, whose viewers never wrap. `isModern` says that it
 * was made for today's terminals, which wrap late.
 */
export function hasRowsAsLines(text: string, file: FileFacts, isModern = false): boolean {
  const { name, sauce, isSession, isUtf8 } = file;
  const [isNfo, hasSequences] = [hasNfoName(name), /\x1b\[|\x9b\d+[;m]/.test(text)];
  if (isSession || !(isNfo || isModern || !(hasSequences || sauce))) return false;
  const widths = lineWidths(text, isUtf8);
  const widest = widestOf(widths);
  const cols = sauce?.cols ?? COLS;
  if (widest <= cols) return widest === cols && (isNfo || isModern || isPlainText(file));
  if (sauce?.cols !== undefined || widest > WIDEST_PICTURE) return false;
  if (hasSequences) return !/\x1b\[[\d;]*[ADHfu]/.test(text.replace(/\x1b\[(?:1;1)?H/g, "")) && isOneWidth(widths);
  const [rows, wide] = [0, cols].map((least) => widths.filter((width) => width > least).length);
  const [couldBeRows, isMostlyWide] = [widest <= LONGEST_ROW, 2 * wide >= rows];
  if (isNfo) return couldBeRows || rows > 1;
  if (isPlainText(file)) return couldBeRows || !isMostlyWide;
  return couldBeRows && wide > 1 && isMostlyWide;
}

/** A file that its name or the user says is ANSI is not plain text, and wraps as ANSI.SYS does. */
const isPlainText = ({ name = "", isNamed }: FileFacts): boolean =>
  !/\.ans(\.gz)?$/i.test(name) && (hasArtName(name) || !isNamed);
