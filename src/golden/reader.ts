import type { StoredLines } from "../compare/comparison.js";
import type { Holdings } from "../compare/rules.js";
import {
  FLASHING,
  NO_STYLES,
  type PackedLine,
  type Packing,
  REMARK_MARK,
  SHAPED,
  TEXT_MARK,
} from "../compare/seen-line.js";
import { ATTR_NAMES } from "../ir/pen.js";
import { quote } from "../util/errors.js";
import { LOSSES } from "../views/lost-text.js";
import { type Header, readHeader } from "./header.js";
import { checkSetting, recordedOptions } from "./settings.js";
import { findLine, type ReadAt, TextCursor } from "./text-cursor.js";

const COLOURS = "(?:#[\\da-f]{6} )?on #[\\da-f]{6}";
const STEADY_STYLE = `${COLOURS}(?: (?:${ATTR_NAMES.join("|")}))*`;
const STYLE = `${STEADY_STYLE}(?:${FLASHING}${COLOURS})?(?:${SHAPED}[\\dA-F]{2}(?: [\\dA-F]{2})*)?`;
const WHOLE_STYLE = new RegExp(`^${STEADY_STYLE}$`);
const STYLE_LINE = new RegExp(`^(\\d+)(?::(\\d+)-(\\d+))? ${STYLE}$`);
const STYLES_START = /^styles: (.*)$/;
const NOTED_TEXT = new RegExp(`^(?:${LOSSES.join("|")}) in row \\d+ \\|`);
const MOST_CELLS = 1 << 17;
/** Lines are read in batches of this size. Within a batch, the styles may come in any order. */
const BATCH = { lines: 1024, characters: 256 * 1024 };

const isTextLine = (line: string | undefined): line is string =>
  line !== undefined && (line.startsWith(TEXT_MARK) || line.startsWith(REMARK_MARK) || NOTED_TEXT.test(line));

/** Reads a golden file of any length, with one cursor in its text and one in its styles. It refuses a line that is wrong. */
export class GoldenReader implements StoredLines {
  readonly header: Header;
  readonly size: string;
  readonly packing: Packing = NO_STYLES;
  /** The number of the line after `text:`, and the position of `styles:`, or 0 if that is not known. */
  readonly textStart: number;
  readonly stylesStart: number = 0;
  ended = false;
  private readonly text: TextCursor;
  private readonly styles: TextCursor;
  private linesRead = 0;
  /** Lines whose text has been read, but not their styles. */
  private unstyled: PackedLine[] = [];

  constructor(readonly readAt: ReadAt) {
    this.text = new TextCursor(readAt);
    this.header = readHeader(this.text, checkSetting);
    this.textStart = this.text.number + 1;
    [this.size] = this.text.expect(/^text: (\d+x\d+)$/, '"text:"');
    this.styles = this.text;
    if (this.header.settings["ignore-style"]) return;
    const start = findLine(readAt, this.text.number, "s");
    const styles = new TextCursor(readAt, start);
    this.stylesStart = start?.position ?? 0;
    this.styles = styles;
    while (styles.line !== undefined && (styles.number < this.text.number || isTextLine(styles.line))) styles.advance();
    const { number } = styles;
    const [normal] = styles.expect(STYLES_START, '"styles:"');
    if (!WHOLE_STYLE.test(normal)) throw styles.damaged(`${quote(normal)} is not a style`, number);
    this.packing = { normal, withStyles: true };
  }

  get holdings(): Holdings {
    const { version, settings } = this.header;
    return {
      by: recordedOptions(settings).by ?? "transcript",
      hasStyles: this.packing.withStyles,
      hasAll: version >= 3,
    };
  }

  again(): GoldenReader {
    return new GoldenReader(this.readAt);
  }

  take(): PackedLine[] {
    const { text } = this;
    const lines = this.unstyled;
    let characters = lines.reduce((sum, { length }) => sum + length, 0);
    for (; lines.length < BATCH.lines && characters < BATCH.characters && isTextLine(text.line); text.advance()) {
      lines.push(text.line);
      characters += text.line.length;
    }
    const isLast = !isTextLine(text.line);
    if (isLast && this.packing.withStyles && !text.line?.startsWith("styles: ")) text.expect(STYLES_START, '"styles:"');
    const count = this.packing.withStyles ? this.addStyles(lines, isLast) : lines.length;
    this.unstyled = lines.splice(count);
    this.linesRead += count;
    if (isLast && this.unstyled.length === 0) this.end();
    return lines;
  }

  /** Returns how many of the lines now have all their styles. */
  private addStyles(lines: PackedLine[], isLast: boolean): number {
    const { styles } = this;
    for (let [characters, last] = [0, 0]; styles.line !== undefined && styles.line !== "end"; styles.advance()) {
      const found = STYLE_LINE.exec(styles.line);
      if (!found) throw styles.damaged(`${quote(styles.line)} stands where a style or "end" should be`);
      const at = Number(found[1]) - 1 - this.linesRead;
      if (at >= lines.length && !isLast) break;
      if (at > last && at < lines.length && characters > BATCH.characters) return at;
      last = Math.max(last, at);
      characters += styles.line.length;
      if (at < 0 && this.linesRead > 0) throw styles.damaged("it is out of order");
      const [from, to] = [Number(found[2]), Number(found[3])];
      const isText = at >= 0 && at < lines.length && !lines[at].startsWith(REMARK_MARK);
      if (!isText || from < 1 || from > to || to > MOST_CELLS) throw styles.damaged("the text has no such cells");
      lines[at] += `\n${styles.line.slice(found[1].length)}`;
    }
    return lines.length;
  }

  private end(): void {
    const { styles } = this;
    styles.expect(/^end$/, '"end"');
    if (styles.line !== undefined) throw styles.damaged('it comes after "end"');
    this.ended = true;
  }
}
