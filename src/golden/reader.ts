import type { StoredLines } from "../compare/comparison.js";
import { NO_STYLES, type PackedLine, type Packing, REMARK_MARK, TEXT_MARK } from "../compare/seen-line.js";
import { resolveSource, type Source } from "../convert/source.js";
import { ATTR_NAMES } from "../ir/pen.js";
import { quote } from "../util/errors.js";
import { LOSSES } from "../views/lost-text.js";
import { type Header, readHeader } from "./header.js";
import { checkSetting, recordedOptions } from "./settings.js";
import { type ReadAt, TextCursor } from "./text-cursor.js";

const STYLE = `(?:#[\\da-f]{6} )?on #[\\da-f]{6}(?: (?:${ATTR_NAMES.join("|")}))*`;
const WHOLE_STYLE = new RegExp(`^${STYLE}$`);
const STYLE_LINE = new RegExp(`^(\\d+)(?::(\\d+)-(\\d+))? ${STYLE}$`);
const NOTED_TEXT = new RegExp(`^(?:${LOSSES.join("|")}) in row \\d+ \\|`);
const MOST_CELLS = 1 << 17;
/** Within these, a line's styles may come in any order. */
const BATCH = { lines: 1024, characters: 256 * 1024 };

const isTextLine = (line: string | undefined): line is string =>
  line !== undefined && (line.startsWith(TEXT_MARK) || line.startsWith(REMARK_MARK) || NOTED_TEXT.test(line));

/** Reads a golden file of any length, with one cursor in its text and one in its styles. It refuses a line that is wrong. */
export class GoldenReader implements StoredLines {
  readonly header: Header;
  readonly size: string;
  readonly packing: Packing = NO_STYLES;
  ended = false;
  private readonly text: TextCursor;
  private readonly styles: TextCursor;
  private linesRead = 0;
  /** Lines whose text has been read, but not their styles. */
  private unstyled: PackedLine[] = [];

  constructor(readAt: ReadAt) {
    this.text = new TextCursor(readAt);
    this.header = readHeader(this.text, checkSetting);
    [this.size] = this.text.expect(/^text: (\d+x\d+)$/, '"text:"');
    const styles = new TextCursor(readAt);
    this.styles = styles;
    while (styles.number < this.text.number || isTextLine(styles.line)) styles.advance();
    if (this.header.settings["ignore-style"]) return;
    const { number } = styles;
    const [normal] = styles.expect(/^styles: (.*)$/, '"styles:"');
    if (!WHOLE_STYLE.test(normal)) throw styles.damaged(`${quote(normal)} is not a style`, number);
    this.packing = { normal, withStyles: true };
  }

  recordedSource(): Source {
    return resolveSource(recordedOptions(this.header.settings));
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
    const count = this.packing.withStyles ? this.addStyles(lines, isLast) : lines.length;
    this.unstyled = lines.splice(count);
    this.linesRead += count;
    if (isLast && this.unstyled.length === 0) this.end();
    return lines;
  }

  /** Returns how many of the lines now have all their styles. */
  private addStyles(lines: PackedLine[], isLast: boolean): number {
    const { styles } = this;
    const isRemark = lines.map((line) => line.startsWith(REMARK_MARK));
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
      const isText = at >= 0 && at < lines.length && !isRemark[at];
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
