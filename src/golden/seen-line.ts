import { attrNames, DEFAULT_COLOUR, hexColour } from "../ir/pen.js";
import { VACANT } from "../screen/glyphs.js";
import type { Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import { LF } from "../util/control-codes.js";
import { Output } from "../util/output.js";
import { cellWidth } from "../util/width.js";
import type { LineWriter } from "../views/line-writer.js";
import { seenAttrs, seenInk, seenPaper } from "../views/seen.js";

/**
 * A line as it is seen, packed in an ASCII string so that two are compared at the speed of memory. Each run of text
 * follows `MARK` and three numbers: ink, paper and attributes. Any other character is `ESCAPE` and a number. The line
 * ends with the number of the paper around it. A number is four characters of six bits each.
 */
export type PackedLine = string;

/** A style reads as it does in reports and golden files: `#ffffff on #aaaaaa bold`, or `on #aaaaaa` for a blank. */
export interface Cell {
  readonly text: string;
  readonly style: string;
}

export interface SeenLine {
  readonly cells: readonly Cell[];
  /** The style of the blanks right of the cells. */
  readonly rest: string;
}

const MARK = "\x01";
const ESCAPE = "\x02";
const DIGITS = 4;
const ZERO = 0x30;
/** A longer line is compared in parts, so that memory stays bounded. */
const LONGEST_LINE = 16_384;

export const isBlankText = (text: string): boolean => text === " " || text === "\u00a0";
export const isEmptyLine = (line: PackedLine): boolean => line.length === DIGITS;

/** What can be seen of a style where there is no glyph. */
export const blankStyle = (style: string): string =>
  style.replace(/^#\w+ /, "").replace(/ (?!#|underline|strike)\w+/g, "");

const numberAt = (text: string, at: number): number =>
  [...text.slice(at, at + DIGITS)].reduce((value, digit) => (value << 6) | (digit.charCodeAt(0) - ZERO), 0);

export function unpack(line: PackedLine): SeenLine {
  const cells: Cell[] = [];
  for (const run of line.slice(0, -DIGITS).split(MARK).slice(1)) {
    const [ink, paper, attrs] = [0, 1, 2].map((nth) => numberAt(run, nth * DIGITS));
    const style = [`${hexColour(ink)} on ${hexColour(paper)}`, ...attrNames(attrs)].join(" ");
    const blank = blankStyle(style);
    const glyphs = run.slice(3 * DIGITS).replace(/\x02..../g, (escaped) => String.fromCodePoint(numberAt(escaped, 1)));
    for (const text of cellTexts(glyphs)) cells.push({ text, style: isBlankText(text) ? blank : style });
  }
  return { cells, rest: `on ${hexColour(numberAt(line, line.length - DIGITS))}` };
}

/** Splits text into glyphs, each with its combining marks. */
export function cellTexts(text: string): string[] {
  const texts: string[] = [];
  for (const char of text) {
    if (texts.length > 0 && cellWidth(char.codePointAt(0) ?? 0) === 0) texts[texts.length - 1] += char;
    else texts.push(char);
  }
  return texts;
}

export const lineText = ({ cells }: SeenLine): string => cells.map(({ text }) => text).join("");

export class PackedLineWriter implements LineWriter {
  readonly styled = true;
  /** How many lines have been ended. */
  count = 0;
  private readonly out = new Output();
  private readonly decoder = new TextDecoder();
  private unfinished = "";
  private lineLength = 0;

  cells(screen: Screen, row: Row, from: number, to: number): void {
    if (this.lineLength >= LONGEST_LINE) this.endLine(screen);
    for (let col = from, end = from; col < to; col = end) {
      end = row.runEnd(col, to);
      this.mark(seenInk(screen, row, col), seenPaper(screen, row, col), seenAttrs(row, col));
      this.glyphs(screen, row, col, end);
    }
    this.lineLength += to - from;
  }

  spaces(screen: Screen, count: number): void {
    this.mark(0, screen.paperRgb(DEFAULT_COLOUR), 0);
    this.out.raw(" ".repeat(count));
    this.lineLength += count;
  }

  endLine(screen: Screen): void {
    this.number(screen.paperRgb(DEFAULT_COLOUR));
    this.out.byte(LF);
    this.lineLength = 0;
    this.count++;
  }

  /** The lines that have been ended since the last call. */
  take(): PackedLine[] {
    const lines = (this.unfinished + this.decoder.decode(this.out.take())).split("\n");
    this.unfinished = lines.pop() ?? "";
    return lines;
  }

  private glyphs(screen: Screen, row: Row, from: number, to: number): void {
    const { out } = this;
    for (let col = row.copyAscii(out, from, to); col < to; col = row.copyAscii(out, col + 1, to)) {
      if (row.glyph(col) === VACANT) out.raw(" ");
      else for (const char of screen.clusters.text(row.glyph(col))) this.escape(char);
    }
  }

  private escape(char: string): void {
    this.out.raw(ESCAPE);
    this.number(char.codePointAt(0) ?? 0);
  }

  private mark(ink: number, paper: number, attrs: number): void {
    this.out.raw(MARK);
    this.number(ink);
    this.number(paper);
    this.number(attrs);
  }

  private number(value: number): void {
    const { out } = this;
    const bytes = out.reserve(DIGITS);
    const at = out.length;
    bytes[at] = ZERO + (value >> 18);
    bytes[at + 1] = ZERO + ((value >> 12) & 63);
    bytes[at + 2] = ZERO + ((value >> 6) & 63);
    bytes[at + 3] = ZERO + (value & 63);
    out.length = at + DIGITS;
  }
}
