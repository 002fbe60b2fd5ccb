import { Attr, type Colour, DEFAULT_COLOUR, LATER_PARTS, rgbColour } from "../ir/pen.js";
import type { Sink } from "../ir/sink.js";
import { intercept } from "../ir/tee.js";
import { VACANT } from "../screen/glyphs.js";
import type { Area, ScreenListener } from "../screen/listener.js";
import type { Columns, Row } from "../screen/row.js";
import { Screen } from "../screen/screen.js";
import { TEXT_ONLY, usedRows } from "./line-writer.js";
import { LostText } from "./lost-text.js";

const [OLD, FRESH] = ["0", "1"];
/** Stands between lines that never stood together, so that no ordinary pattern runs from one to the other. */
const BREAK = "\n\0\n";

/** Text, and which of its characters were drawn lately. */
class Passage {
  constructor(
    public text = "",
    private ages = "",
  ) {}

  copy(): Passage {
    return new Passage(this.text, this.ages);
  }

  add(text: string, isFresh: boolean): void {
    this.text += text;
    this.ages += (isFresh ? FRESH : OLD).repeat(text.length);
  }

  addBreak(): void {
    this.add(BREAK, false);
  }

  append(other: Passage): void {
    this.text += other.text;
    this.ages += other.ages;
  }

  endFreshness(): void {
    this.ages = OLD.repeat(this.text.length);
  }

  /** Keeps the last lines, to about that many characters, and returns whether there were more. */
  shorten(length: number): boolean {
    const { text, ages } = this;
    if (text.length <= 2 * length) return false;
    const lineStart = text.lastIndexOf("\n", text.length - length) + 1;
    const from = text.length - lineStart > 2 * length ? text.length - length : lineStart;
    this.text = BREAK.slice(1) + text.slice(from);
    this.ages = OLD.repeat(BREAK.length - 1) + ages.slice(from);
    return true;
  }

  withoutTrailingBlanks(): Passage {
    const trimmed = new Passage();
    let at = 0;
    for (const line of this.text.split("\n")) {
      const { length } = line.trimEnd();
      if (at > 0) trimmed.add("\n", false);
      trimmed.append(new Passage(line.slice(0, length), this.ages.slice(at, at + length)));
      at += line.length + 1;
    }
    return trimmed;
  }

  /** `pattern` must have the global flag. With `fresh`, a match counts only if one of its characters is fresh. */
  matches(pattern: RegExp, fresh: boolean): boolean {
    const { text, ages } = this;
    let nextFresh = -1;
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      if (!fresh) return true;
      if (nextFresh < match.index) nextFresh = ages.indexOf(FRESH, match.index);
      if (nextFresh < 0) return false;
      if (nextFresh < pattern.lastIndex) return true;
      pattern.lastIndex = match.index + ((text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1);
    }
    return false;
  }
}

/** A longer line is passed on in parts, so that memory stays bounded. */
const LONGEST_LINE = 64 * 1024;

/** The text that a stream has shown, for searching. Unlike a transcript, it can be read at any moment. */
export class ShownText implements ScreenListener {
  /** Where the stream's ops must go. */
  readonly sink: Sink;
  /** Colours are not searched, so here a cell's ink tells when it was drawn. */
  private readonly screen = new Screen();
  private age = 1;
  private isInvisible = false;
  private readonly past = new Passage();
  private readonly overwritten = new Passage();
  /** The start of a wrapped line that goes on at the top of the screen, a region or a window. */
  private start = new Passage();
  private startRow = 0;
  private readonly lost: LostText;

  constructor() {
    const { screen } = this;
    this.lost = new LostText(screen, TEXT_ONLY, (index, cells) => this.addLine(this.overwritten, index, cells));
    screen.listen(this);
    this.sink = intercept(screen, { pen: (ink, paper, attrs) => this.setPen(ink, paper, attrs) });
    this.sendPen();
  }

  /** What has left the screen and is on it, and what was overwritten. */
  passages(): Passage[] {
    const [shown, overwritten] = [this.past.copy(), this.overwritten.copy()];
    const { covered } = this.lost;
    this.addScreen(shown);
    if (covered) this.addLine(overwritten, covered.index, covered.cells);
    return [shown, overwritten];
  }

  /** From now on, only what is drawn anew is fresh. */
  endFreshness(): void {
    this.age++;
    this.sendPen();
    for (const passage of [this.past, this.overwritten, this.start]) passage.endFreshness();
  }

  /** Keeps about that many characters of the past, and returns whether there were more. */
  shorten(length: number): boolean {
    return [this.past, this.overwritten].map((passage) => passage.shorten(length)).includes(true);
  }

  feeding(area: Area, count: number): void {
    if (this.start.text !== "" && this.startRow !== area.top) this.endLine();
    this.startRow = area.top;
    for (let index = area.top; index < area.top + count; index++) {
      const row = this.screen.rowAt(index);
      const wrapEnd = this.screen.isFullWidth(area) ? row.wrapEnd() : row.windowWrapEnd(area);
      this.addCells(this.start, row, area);
      if (wrapEnd === 0 || this.start.text.length > LONGEST_LINE) this.endLine();
    }
  }

  clearing(): void {
    if (usedRows(this.screen, TEXT_ONLY) === 0 && this.start.text === "") return;
    this.addScreen(this.past);
    this.past.addBreak();
    this.start = new Passage();
  }

  switching(): void {
    this.clearing();
  }

  resizing(): void {
    this.clearing();
  }

  /** Two colours that only happen to be equal may yet be told apart by a change of the palette. */
  private setPen(ink: Colour, paper: Colour, attrs: number): void {
    this.isInvisible = (attrs & (Attr.conceal | LATER_PARTS)) !== 0 || (ink === paper && ink !== DEFAULT_COLOUR);
    this.sendPen();
  }

  private sendPen(): void {
    this.screen.pen(rgbColour(this.age), DEFAULT_COLOUR, this.isInvisible ? Attr.conceal : 0, DEFAULT_COLOUR);
  }

  private endLine(): void {
    this.past.append(this.start);
    this.past.add("\n", false);
    this.start = new Passage();
  }

  /** The line that passes through a row, with `cells` in that row's place. */
  private addLine(passage: Passage, index: number, cells: Row): void {
    const { screen } = this;
    let first = index;
    while (first > 0 && screen.rowAt(first - 1).wrapEnd() > 0) first--;
    if (first === this.startRow) passage.append(this.start);
    for (let at = first; at < screen.rows; at++) {
      const row = at === index ? cells : screen.rowAt(at);
      this.addCells(passage, row, screen.whole);
      if (row.wrapEnd() === 0) break;
    }
    passage.addBreak();
  }

  private addScreen(passage: Passage): void {
    const { screen } = this;
    const rows = Math.max(usedRows(screen, TEXT_ONLY), screen.cursorRow + 1);
    for (let index = 0; index < rows; index++) {
      const row = screen.rowAt(index);
      if (index === this.startRow) passage.append(this.start);
      // A prompt may end in a blank that the cursor has only passed over.
      this.addCells(passage, row, screen.whole, index === screen.row ? screen.col : 0);
      if (row.wrapEnd() === 0 && index + 1 < rows) passage.add("\n", false);
    }
  }

  private addCells(passage: Passage, row: Row, columns: Columns, least = 0): void {
    const left = Math.max(columns.left, this.screen.leftMargin);
    let end = Math.min(columns.right, Math.max(row.length, least));
    while (end > Math.max(left, least) && row.glyph(end - 1) === VACANT) end--;
    for (let from = left, to = left; from < end; from = to) {
      to = row.runEnd(from, end);
      let text = "";
      for (let col = from; col < to; col++) text += this.screen.clusters.text(row.glyph(col));
      passage.add(row.attrs(from) & Attr.conceal ? " ".repeat(to - from) : text, row.ink(from) === rgbColour(this.age));
    }
  }
}
