// Infers the window that a log was made in. A stretch of the log is tried at one width after another, until nothing
// contradicts the width.
import type { Size } from "../../ir/sink.js";
import { textWidth } from "../../util/width.js";

/** A move beyond `LARGEST`, or to one of `FAR_EDGES`, asks for the far edge and does not say where that is. */
const LARGEST: Size = { cols: 499, rows: 199 };
const FAR_EDGES = { cols: [255], rows: [99, 100] };
const LEAST_PADDED_ROWS = 3;

export const isCol = (col: number): boolean => col <= LARGEST.cols && !FAR_EDGES.cols.includes(col);
export const isRow = (row: number): boolean => row <= LARGEST.rows && !FAR_EDGES.rows.includes(row);

/** How far two texts agree in their letters. Numbers and spinners change from one frame to the next. */
function likeness(one: string, other: string): number {
  const [a, b] = [one, other].map((text) => text.slice(0, 60).replace(/[^a-zA-Z]+/g, ""));
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Text that starts on row `top`, and wraps onto as many more as it needs. */
interface Line {
  readonly top: number;
  text: string;
  width: number;
}

/** Follows a log in a window of one width and endless height, and notes each sign that the real one was larger. */
class Trial {
  readonly cols: number;
  /** The least size that suits all that has been seen. */
  readonly needed: { cols: number; rows: number };
  private lines = new Map<number, Line>();
  private row = 0;
  private col = 0;
  #saved = { row: 0, col: 0 };
  /** The line that was last written, until an LF ends it. */
  private open: Line | undefined;
  /**
   * How the cursor has moved since the last text. A move counts only once text follows, so a probe for the corner does
   * not count.
   */
  private arrival: { by: "address" | "return" } | { by: "up"; from: number } | undefined;
  #lastText = "";
  /** The cursor is right of the trial's width. The text that is written there shows how far the window goes. */
  #isBeyond = false;
  #isAtFarEdge = false;
  #isEditing = false;
  /** The height of the last frame that was drawn from the top with no address, or 0. */
  #frameHeight = 0;
  #isPlainFrame = false;
  /** The row at which the alternate screen began, while its first page is being written. */
  #pageTop: number | undefined;

  /** `isExact` says that a program has been seen to wrap at just this width. */
  constructor(
    size: Size,
    public isExact: boolean,
  ) {
    this.cols = size.cols;
    this.needed = { ...size };
  }

  get hasFailed(): boolean {
    return this.needed.cols > this.cols && !this.#isBeyond;
  }

  control(char: string): void {
    if (char === "\b") this.#back(1);
    else if (char === "\t") this.col += 8 - (this.col % 8);
    else if (char === "\r") this.#toColumn(1);
    else if (char === "\n") this.#newline();
    else if (char === "\x1b7") this.#saved = { row: this.row, col: this.col };
    else if (char === "\x1b8") this.#goTo(this.#saved.row + 1, this.#saved.col + 1, false);
    else if (char === "\x1bM") this.#up(1);
  }

  sequence(parameters: string, final: string): void {
    if (parameters === "?2004") this.#isEditing = final === "h";
    if (parameters === "?1049") this.#pageTop = final === "h" ? this.row : undefined;
    if (final === "K" && this.arrival?.by === "return" && this.open) this.#endPage();
    if (parameters === "?1049" || (final === "J" && parameters === "2")) this.#clear();
    if (/[^\d;]/.test(parameters)) return;
    const [first, second] = parameters.split(";").map(Number);
    const count = first || 1;
    if (final === "H" || final === "f") this.#goTo(count, second || 1, true);
    else if (final === "d") this.#goTo(count, this.col + 1, true);
    else if (final === "G" || final === "`") this.#toColumn(count);
    else if (final === "C") this.#toColumn(Math.min(this.col, this.#isBeyond ? this.col : this.cols - 1) + 1 + count);
    else if (final === "D") this.#back(count);
    else if (final === "A" || final === "F") this.#up(count);
    else if (final === "B" || final === "E") this.row += count;
    else if (final === "r" && isRow(second)) this.#heighten(second);
    else if (final === "s" || final === "u") this.control(final === "s" ? "\x1b7" : "\x1b8");
    else if (final === "J" && this.row === 0 && this.col === 0) this.#clear();
    if (final === "E" || final === "F") this.col = 0;
  }

  text(text: string): void {
    const { arrival, cols } = this;
    if (this.#isAtFarEdge) return;
    if (arrival?.by === "up") this.#judgeRedraw(text, arrival.from);
    else if (arrival?.by === "return") this.#judgeReturn(text);
    else if (arrival) this.#judgeAddress(text);
    const known = this.lines.get(this.row);
    const line =
      known && (this.col > 0 || (known === this.open && known.top < this.row))
        ? known
        : { top: this.row, text: "", width: 0 };
    const start = (this.row - line.top) * cols + this.col;
    const end = start + (/[^ -~]/.test(text) ? textWidth(text) : text.length);
    if (end > line.width && start < LARGEST.cols) line.text = line.text.slice(0, start).padEnd(start) + text;
    line.width = Math.max(line.width, end);
    const wraps = this.#isBeyond ? 0 : Math.max(0, Math.floor((end - 1) / cols));
    for (let row = this.row; row <= line.top + wraps; row++) this.lines.set(row, line);
    if (this.#isBeyond) this.#widen(this.col + end - start);
    [this.row, this.col] = this.#isBeyond ? [this.row, this.col + end - start] : [line.top + wraps, end - wraps * cols];
    [this.open, this.#lastText, this.arrival] = [line, text, undefined];
  }

  /** Call this at the end of the text. */
  end(): void {
    this.#endPage();
    this.#endFrame();
  }

  /** A pager fills the alternate screen from top to bottom, and then waits at its prompt. */
  #endPage(): void {
    const height = this.row - (this.#pageTop ?? this.row) + 1;
    if (isRow(height)) this.#heighten(height);
    // A pager forces each of its wraps, so a line with no forced wrap must have fitted the window.
    for (let row = this.row - height + 1; row < this.row; row++) this.#widen(this.lines.get(row)?.width ?? 0);
    this.#pageTop = undefined;
  }

  #widen(cols: number): void {
    if (cols <= LARGEST.cols && !this.isExact) this.needed.cols = Math.max(this.needed.cols, cols);
  }

  #heighten(rows: number): void {
    this.needed.rows = Math.max(this.needed.rows, rows);
  }

  /** Notes that a program has forced a wrap after this many columns. */
  #noteWrap(cols: number): void {
    if (cols < this.cols) return;
    this.#widen(cols);
    this.isExact ||= cols === this.needed.cols;
  }

  #clear(): void {
    this.lines = new Map();
    this.#frameHeight = 0;
  }

  /** The rows of a picture are all of one width, and were not meant to wrap. */
  #newline(): void {
    const { open } = this;
    const above = open && open.top < this.row ? this.lines.get(open.top - 1) : undefined;
    if (open && above?.width === open.width && /[\u2580-\u259f]/.test(open.text.slice(this.cols)))
      this.#widen(open.width);
    this.row++;
    [this.col, this.open, this.arrival, this.#isBeyond, this.#isAtFarEdge] = [0, undefined, undefined, false, false];
  }

  /** `less` forces a wrap with a space and a step back. */
  #back(count: number): void {
    if (count === 1 && this.open && /. $/.test(this.#lastText)) this.#noteWrap(this.open.width - 1);
    // Far to the right and back again is a way to reach the right edge, wherever that is.
    if (this.#isBeyond && this.#lastText === "") this.#isAtFarEdge = true;
    this.col = Math.max(0, this.col - count);
    this.#lastText = "";
  }

  #up(count: number): void {
    this.arrival = { by: "up", from: this.arrival?.by === "up" ? this.arrival.from : this.row };
    this.row -= count;
  }

  #toColumn(col: number): void {
    if (col === 1 && this.col > 0) this.arrival ??= { by: "return" };
    else if (col > 1 && this.arrival?.by === "return") this.arrival = undefined;
    if (col > this.cols) this.#lastText = "";
    [this.col, this.#isBeyond, this.#isAtFarEdge] = [col - 1, col > this.cols, !isCol(col)];
  }

  #goTo(row: number, col: number, isAddress: boolean): void {
    if (row === 1 && col === 1) this.#endFrame();
    else this.#isPlainFrame = false;
    this.#pageTop = this.#pageTop !== undefined && row === 1 && this.lines.size === 0 ? 0 : undefined;
    this.#toColumn(col);
    this.row = row - 1;
    this.#isAtFarEdge ||= isAddress && !isRow(row);
    this.arrival = isAddress ? { by: "address" } : undefined;
  }

  /** A program such as `top` goes home, and writes rows of the window's width. A second such frame gives its height. */
  #endFrame(): void {
    const lines = new Set(
      Array.from({ length: Math.min(this.row + 1, 4 * LARGEST.rows) }, (_, row) => this.lines.get(row)),
    );
    const widths = [...lines].map((line) => line?.width ?? 0);
    const widest = Math.max(0, ...widths);
    const height = this.#isPlainFrame ? this.row + 1 : 0;
    const padded = widths.filter((width) => width === widest).length;
    if (height > 0 && padded >= Math.max(LEAST_PADDED_ROWS, widths.length / 2)) this.#widen(widest);
    if (height === this.#frameHeight && widest <= this.cols && isRow(height)) this.#heighten(height);
    [this.#frameHeight, this.#isPlainFrame] = [height, true];
  }

  /**
   * Judges text that is addressed to where the last line has wrapped. vim does that to force a wrap, with its last
   * glyph doubled.
   */
  #judgeAddress(text: string): void {
    const { open, row, col } = this;
    if (isRow(row + 1)) this.#heighten(row + 1);
    if (!open || row !== open.top + 1 || col >= open.width - this.cols) return;
    if (col === 0 && /(.)(?!\1)(.)\2$/.test(open.text)) this.#widen(open.width - 1);
    else if (text[0] !== open.text[this.cols + col]) this.#widen(open.width);
  }

  /** A line that is drawn again from its start did not wrap. A line editor wraps with a space and a CR, and goes on. */
  #judgeReturn(text: string): void {
    const { open, cols } = this;
    if (!open || open.top === this.row) return;
    const [narrow, wide] = [(this.row - open.top) * cols, 0].map((from) => likeness(text, open.text.slice(from)));
    const endsInOneSpace = /\S $/.test(open.text) || this.#lastText === " ";
    // zsh ends an unfinished line with a mark, and as many spaces as then fill a row.
    const spaces = this.#lastText.length - this.#lastText.trimEnd().length;
    if (text === " " && spaces + 1 >= cols && /^(.*[%#])? +$/.test(this.#lastText)) this.#noteWrap(spaces + 1);
    else if (endsInOneSpace && wide < 2 && text.trim() !== "") this.#noteWrap(open.width - 1);
    else if (!this.#isEditing && wide >= narrow) this.#widen(open.width);
  }

  /** A program that goes up counts the rows that its lines took. Had they not wrapped, it would land further up. */
  #judgeRedraw(text: string, from: number): void {
    const { lines, row } = this;
    const [count, landing] = [from - row, lines.get(row)];
    if (!landing || !isRow(count) || this.#isEditing || (landing === this.open && landing === lines.get(from))) return;
    const passed: (Line | undefined)[] = [];
    for (let at = from; passed.length <= count; at = (lines.get(at)?.top ?? at) - 1) passed.push(lines.get(at));
    const wide = passed[count] ? likeness(text, passed[count].text) : -1;
    const narrow = likeness(text, landing.text.slice((row - landing.top) * this.cols));
    // With nothing else to go by, long lines that follow each other belong to one block.
    const cutsBlock = landing.top < row || (passed[count] !== landing && (passed[count]?.width ?? 0) > this.cols);
    if (wide > narrow || (wide === narrow && cutsBlock)) for (const line of passed) this.#widen(line?.width ?? 0);
    else if (narrow > 0) this.#heighten(count + 1);
  }
}

const TOKEN = /\x1b\[([0-?]*)[ -/]*([@-~])|\x1b[\]P_X^][^\x07\x1b]*|\x1b[ -/]*[0-~]|[\b\t\n\r]|([^\0-\x1f\x7f]+)/g;
/** A stream that does not match this shows nothing of its size. */
const TELLING = /\x1b\[[\d;]*[AFGHdfr`]|\x1b\[\d{2,}C|\r(?!\r*\n)| \x08|\x1b\[\?1049h|[\u2580-\u259f]/;
/** Each trial but the last stops at the first thing that needs a wider window. */
const MOST_TRIALS = 8;

function run(text: string, trial: Trial, toEnd: boolean): void {
  for (const [token, parameters, final, glyphs] of text.matchAll(TOKEN)) {
    if (glyphs !== undefined) trial.text(glyphs);
    else if (final !== undefined) trial.sequence(parameters, final);
    else trial.control(token);
    if (trial.hasFailed && !toEnd) return;
  }
  trial.end();
}

export function inferWindow(text: string, least: Size): Size {
  if (!TELLING.test(text)) return least;
  let trial = new Trial(least, false);
  for (let count = 1; ; count++) {
    run(text, trial, count === MOST_TRIALS);
    const { cols, rows } = trial.needed;
    if (cols === trial.cols || count === MOST_TRIALS) return { cols, rows };
    trial = new Trial({ cols, rows: least.rows }, trial.isExact);
  }
}
