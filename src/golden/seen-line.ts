import { writeGlyphs } from "../formats/text.js";
import { Output } from "../ir/output.js";
import { attrNames, DEFAULT_COLOUR, hexColour, RULED_ATTRS } from "../ir/pen.js";
import { cellWidth } from "../ir/width.js";
import type { Line } from "../screen/line.js";
import type { Screen } from "../screen/screen.js";
import { seenAttrs, seenInk, seenPaper } from "../screen/seen.js";
import type { TranscriptWriter } from "../screen/transcript.js";

/**
 * A line as it is seen, packed in a string so that two are compared at the speed of memory. Each run of text
 * follows `MARK` and 14 hex digits: ink, paper and attributes. The line ends with the 6 digits of the paper around it.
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
const RGB_DIGITS = 6;
const STYLE_DIGITS = 14;
/** A longer line is compared in parts, so that memory stays bounded. */
const LONGEST_LINE = 16_384;

export const isBlankText = (text: string): boolean => text === " " || text === "\u00a0";
export const isEmptyLine = (line: PackedLine): boolean => line.length === RGB_DIGITS;

/** What can be seen of a style where there is no glyph. */
export const blankStyle = (style: string): string =>
  style.replace(/^#\w+ /, "").replace(/ (?!#|underline|strike)\w+/g, "");

export function unpack(line: PackedLine): SeenLine {
  const cells: Cell[] = [];
  for (const run of line.slice(0, -RGB_DIGITS).split(MARK).slice(1)) {
    const [ink, paper, attrs] = [run.slice(0, 6), run.slice(6, 12), run.slice(12, STYLE_DIGITS)].map((digits) =>
      Number.parseInt(digits, 16),
    );
    const style = [`${hexColour(ink)} on ${hexColour(paper)}`, ...attrNames(attrs)].join(" ");
    const blank = [`on ${hexColour(paper)}`, ...attrNames(attrs & RULED_ATTRS)].join(" ");
    for (const text of cellTexts(run.slice(STYLE_DIGITS)))
      cells.push({ text, style: isBlankText(text) ? blank : style });
  }
  return { cells, rest: `on #${line.slice(-RGB_DIGITS)}` };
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

export class PackedLineWriter implements TranscriptWriter {
  readonly styled = true;
  /** How many lines have been ended. */
  count = 0;
  private readonly out = new Output();
  private readonly decoder = new TextDecoder();
  private unfinished = "";
  private lineLength = 0;

  cells(screen: Screen, line: Line, length: number): void {
    if (this.lineLength >= LONGEST_LINE) this.endLine(screen);
    for (let col = 0, end = 0; col < length; col = end) {
      end = line.runEnd(col, length);
      this.mark(seenInk(screen, line, col), seenPaper(screen, line, col), seenAttrs(line, col));
      writeGlyphs(this.out, screen, line, col, end);
    }
    this.lineLength += length;
  }

  spaces(screen: Screen, count: number): void {
    this.mark(0, screen.paperRgb(DEFAULT_COLOUR), 0);
    this.out.raw(" ".repeat(count));
    this.lineLength += count;
  }

  endLine(screen: Screen): void {
    this.hex(screen.paperRgb(DEFAULT_COLOUR), RGB_DIGITS);
    this.out.byte(0x0a);
    this.lineLength = 0;
    this.count++;
  }

  /** The lines that have been ended since the last call. */
  take(): PackedLine[] {
    const lines = (this.unfinished + this.decoder.decode(this.out.take())).split("\n");
    this.unfinished = lines.pop() ?? "";
    return lines;
  }

  private mark(ink: number, paper: number, attrs: number): void {
    this.out.raw(MARK);
    this.hex(ink, RGB_DIGITS);
    this.hex(paper, RGB_DIGITS);
    this.hex(attrs, 2);
  }

  private hex(value: number, digits: number): void {
    const { out } = this;
    const bytes = out.reserve(digits);
    for (let shift = 4 * (digits - 1); shift >= 0; shift -= 4) {
      const digit = (value >> shift) & 0xf;
      bytes[out.length++] = digit + (digit < 10 ? 0x30 : 0x57);
    }
  }
}
