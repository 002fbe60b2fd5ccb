import { cellWidth } from "../util/width.js";

/**
 * A line as a golden file has it, in one string so that two are compared at the speed of memory. Its text comes first,
 * as `|text`, `NOTE |text` or `* NOTE`. Each of its styles follows an LF, without the line's number. Two lines that are
 * packed alike look the same. Two that are packed differently may still look the same.
 */
export type PackedLine = string;

/** Where a `PackedLine` starts, counted from 0. `cell` is 0 except in the later parts of a very long line. */
export interface Place {
  readonly line: number;
  readonly cell: number;
}

/** A later part of a very long line. `number` says how many `PackedLine`s come before it. */
export interface LaterPart extends Place {
  readonly number: number;
}

/** How both sides of a comparison pack their lines. */
export interface Packing {
  /** The style that goes without saying, or "" if none does. */
  readonly normal: string;
  readonly withStyles: boolean;
}

export const EVERY_STYLE: Packing = { normal: "", withStyles: true };
export const NO_STYLES: Packing = { normal: "", withStyles: false };

export const TEXT_MARK = "|";
export const REMARK_MARK = "* ";
/** Starts the remark that follows a line for each of its links. */
export const LINK = "a link leads from ";

/** These start the parts of a style that few cells have: its colours in the other half of a flash, and its bitmap. */
export const FLASHING = ", flashing to ";
export const SHAPED = ", shaped ";

/** A style reads as it does in reports and golden files: `#ffffff on #aaaaaa bold`, or `on #aaaaaa` for a blank. */
export interface Cell {
  readonly text: string;
  readonly style: string;
}

export interface SeenLine {
  readonly cells: readonly Cell[];
  /** The style of the blanks right of the cells. */
  readonly rest: string;
  /** In a history, what became of the line, as in "erased in row 2". A remark is nothing but its note. */
  readonly note?: string | undefined;
  readonly isRemark?: boolean;
}

/** Matches a code unit that may be anything but one whole cell, such as a combining mark. */
export const NOT_ONE_CELL = /[^\0-\u02ff]/;

export const isBlankText = (text: string): boolean => text === " " || text === "\u00a0";
export const isEmptyLine = (line: PackedLine): boolean => /^\|(\n on #.*)?$/.test(line);

/** A style without its flashing and its shape. */
export const steadyStyle = (style: string): string => style.split(",", 1)[0];

/** A style without its shape, its ink and the attributes that only a glyph shows. */
export function inkless(style: string): string {
  const steady = steadyStyle(style)
    .replace(/^#\w+ /, "")
    .replace(/ (?!#|underline|strike|overline)[\w-]+/g, "");
  const flashed = style.includes(FLASHING) ? style.match(/on #\w+/g)?.[1] : undefined;
  return flashed === undefined || steady.startsWith(flashed) ? steady : steady + FLASHING + flashed;
}

/** What can be seen of a style where there is no glyph. A rule and a shape are drawn in the ink. */
export function blankStyle(style: string): string {
  if (style.includes(SHAPED)) return style;
  return / (underline|strike|overline)/.test(style) ? style.replace(/ (bold|italic)/g, "") : inkless(style);
}

/** Splits text into glyphs, each with its combining marks. */
function cellTexts(text: string): string[] {
  const texts: string[] = [];
  for (const char of text) {
    if (texts.length > 0 && cellWidth(char.codePointAt(0) ?? 0) === 0) texts[texts.length - 1] += char;
    else texts.push(char);
  }
  return texts;
}

const MOST_SHARED_CELLS = 1 << 14;
const sharedCells = new Map<string, Map<string, Cell>>();
let sharedCount = 0;

/** Returns a maker of the cells of one style. Equal cells are one object, since a line can have thousands. */
function cellsIn(style: string, blank: string): (text: string) => Cell {
  if (sharedCount > MOST_SHARED_CELLS) {
    sharedCells.clear();
    sharedCount = 0;
  }
  const known = sharedCells.get(style + blank) ?? new Map<string, Cell>();
  sharedCells.set(style + blank, known);
  return (text) => {
    if (!known.has(text)) {
      known.set(text, { text, style: isBlankText(text) ? blank : style });
      sharedCount++;
    }
    return known.get(text) as Cell;
  };
}

/** The cells from `from` to just before `to`, counted from 0, and their style. */
interface Span {
  readonly from: number;
  readonly to: number;
  readonly style: string;
}

/** A line that is no remark, before it is cut into cells. A span may reach past the text, and covers any earlier one. */
interface LineParts extends Pick<SeenLine, "rest" | "note"> {
  readonly text: string;
  readonly spans: readonly Span[];
}

function partEnd(line: PackedLine, from: number): number {
  const end = line.indexOf("\n", from);
  return end < 0 ? line.length : end;
}

export function partsOf(line: PackedLine, { normal }: Packing): LineParts {
  const mark = line.indexOf(TEXT_MARK);
  const textEnd = partEnd(line, mark);
  const spans: Span[] = [];
  let rest: string | undefined;
  // Each style is either `\n:FIRST-LAST STYLE`, or `\n STYLE` for the rest of the line.
  for (let start = textEnd, end = start; start < line.length; start = end) {
    const space = line.indexOf(" ", start);
    end = partEnd(line, space);
    const style = line.slice(space + 1, end);
    if (space === start + 1) rest = style;
    else {
      const dash = line.indexOf("-", start);
      spans.push({ from: Number(line.slice(start + 2, dash)) - 1, to: Number(line.slice(dash + 1, space)), style });
    }
  }
  const note = mark > 0 ? line.slice(0, mark - 1) : undefined;
  return { text: line.slice(mark + 1, textEnd), spans, rest: rest ?? blankStyle(normal), note };
}

export function unpack(line: PackedLine, packing: Packing): SeenLine {
  if (line.startsWith(REMARK_MARK))
    return { cells: [], rest: "", note: line.slice(REMARK_MARK.length), isRemark: true };
  const { text, spans, rest, note } = partsOf(line, packing);
  const plain = cellsIn(packing.normal, rest);
  const cells = cellTexts(text).map(plain);
  for (const { from, to, style } of spans) {
    const styled = cellsIn(style, blankStyle(style));
    while (cells.length < to) cells.push(plain(" "));
    for (let at = from; at < to; at++) cells[at] = styled(cells[at].text);
  }
  return { cells, rest, note };
}

export const lineText = ({ cells }: SeenLine): string => cells.map(({ text }) => text).join("");
