import { Attr, type Colour, DEFAULT_COLOUR } from "../../ir/pen.js";
import { type Sink, WIDE_TAIL } from "../../ir/sink.js";
import { intercept } from "../../ir/tee.js";
import { SPACE } from "../../screen/glyphs.js";

/** What follows `ESC #` to size a line, and the attributes of the left cell of each of its glyphs. */
export const LINE_SIZES: Readonly<Record<string, number>> = {
  "#3": Attr["double-left"] | Attr["double-top"],
  "#4": Attr["double-left"] | Attr["double-bottom"],
  "#5": 0,
  "#6": Attr["double-left"],
};

const SIDES = Attr["double-left"] | Attr["double-right"];

/**
 * A VT100's lines of double size. The parser uses only the first half of such a line's columns, and this class draws
 * each of them in two cells. It is created only once a stream has such a line.
 */
export class DoubleLines {
  /** Where the parser must send its ops. */
  readonly sink: Sink;
  private sizes: number[];
  /** The sizes of the rows of the screen that is not showing. */
  #hidden: number[];
  readonly #pen = { ink: DEFAULT_COLOUR, paper: DEFAULT_COLOUR, attrs: 0, fill: DEFAULT_COLOUR };
  private link: string | undefined;
  private readonly glyph = new Int32Array(1);

  constructor(
    private readonly out: Sink,
    private cols: number,
    rows: number,
    private row: number,
    private col: number,
  ) {
    this.sizes = Array(rows).fill(0);
    this.#hidden = [...this.sizes];
    this.sink = intercept(out, {
      text: (glyphs, count, codes) => {
        if (this.#isPlainText(count)) out.text(glyphs, count, codes);
        else this.#enlarge(count, (at) => glyphs[at]);
      },
      ascii: (bytes, from, count) => {
        if (this.#isPlainText(count)) out.ascii(bytes, from, count);
        else this.#enlarge(count, (at) => bytes.getUint8(from + at));
      },
      combine: (mark) => this.#combine(mark),
      move: (row, col) => this.#move(row, col),
      newline: (soft) => {
        if (this.row < this.sizes.length - 1) this.row++;
        else this.#shift(0, this.sizes.length, 1);
        this.col = 0;
        out.newline(soft);
      },
      erase: (top, left, bottom, right) => this.#erase(top, left, bottom, right),
      scroll: (top, left, bottom, right, up, back) => {
        const times = up === 0 && bottom - top === 1 && this.sizes[top] !== 0 ? 2 : 1;
        const [from, to] = [this.#cellOf(left, times), this.#cellOf(right, times)];
        out.scroll(top, from, bottom, to, up, Math.sign(back) * Math.min(Math.abs(back) * times, to - from));
        if (right - left === this.cols) this.#shift(top, bottom, up);
      },
      feed: (top, left, bottom, right, count, soft) => {
        out.feed(top, left, bottom, right, count, soft);
        if (right - left === this.cols) this.#shift(top, bottom, count);
      },
      pen: (ink, paper, attrs, fill, link) => this.#setPen(ink, paper, attrs, fill, link),
      resize: (cols, rows) => this.#resize(cols, rows),
      buffer: (alternate) => {
        [this.sizes, this.#hidden] = [this.#hidden, this.sizes];
        if (alternate) this.sizes.fill(0);
        out.buffer(alternate);
      },
      enlarge: (row, attrs) => {
        this.sizes[row] = attrs;
        out.enlarge(row, attrs);
        this.#move(this.row, this.col);
      },
    });
  }

  /** How many columns the parser may use in that row. */
  widthOf(row: number): number {
    return this.sizes[row] ? Math.max(1, this.cols >> 1) : this.cols;
  }

  /** Returns rows to single size, after they have been erased whole. */
  makeSingle(top: number, bottom: number): void {
    this.sizes.fill(0, top, bottom);
    this.#move(this.row, this.col);
  }

  #cellOf(col: number, times: number): number {
    return Math.min(this.cols, col * times);
  }

  #move(row: number, col: number): void {
    this.row = row;
    this.col = col;
    this.out.move(row, this.#cellOf(col, this.sizes[row] ? 2 : 1));
  }

  /** Whether the cursor's row is of single size. If so, the cursor moves past `count` glyphs. */
  #isPlainText(count: number): boolean {
    const isPlain = this.sizes[this.row] === 0;
    // A scroll may have brought a row of another size under the cursor.
    this.#move(this.row, this.col);
    if (isPlain) this.col += count;
    return isPlain;
  }

  /** A wide glyph already takes two cells, so it stays as it is, with two blanks after it. */
  #enlarge(count: number, glyphAt: (at: number) => number): void {
    const { out, glyph, link } = this;
    const { ink, paper, attrs, fill } = this.#pen;
    for (let at = 0; at < count && 2 * this.col + 2 <= this.cols; at++, this.col++) {
      const isTail = glyphAt(at) === WIDE_TAIL;
      if (isTail || (at + 1 < count && glyphAt(at + 1) === WIDE_TAIL)) {
        out.pen(ink, paper, attrs, fill, link);
        out.text(isTail ? Int32Array.of(SPACE, SPACE) : Int32Array.of(glyphAt(at), WIDE_TAIL), 2);
        continue;
      }
      glyph[0] = glyphAt(at);
      for (const part of [this.sizes[this.row], this.sizes[this.row] ^ SIDES]) {
        out.pen(ink, paper, attrs | part, fill, link);
        out.text(glyph, 1);
      }
    }
    out.pen(ink, paper, attrs, fill, link);
  }

  #combine(mark: number): void {
    const { out, row, col } = this;
    if (this.sizes[row] !== 0 && col > 0) {
      out.move(row, this.#cellOf(col, 2) - 1);
      out.combine(mark);
      this.#move(row, col);
    }
    out.combine(mark);
  }

  #erase(top: number, left: number, bottom: number, right: number): void {
    const times = bottom - top === 1 && this.sizes[top] !== 0 ? 2 : 1;
    this.out.erase(top, this.#cellOf(left, times), bottom, this.#cellOf(right, times));
  }

  #setPen(ink: Colour, paper: Colour, attrs: number, fill: Colour, link: string | undefined): void {
    Object.assign(this.#pen, { ink, paper, attrs, fill });
    this.link = link;
    this.out.pen(ink, paper, attrs, fill, link);
  }

  #resize(cols: number, rows: number): void {
    const fitted = (sizes: number[]): number[] => Array.from({ length: rows }, (_, row) => sizes[row] ?? 0);
    [this.sizes, this.#hidden] = [fitted(this.sizes), fitted(this.#hidden)];
    [this.cols, this.row, this.col] = [cols, Math.min(this.row, rows - 1), Math.min(this.col, cols - 1)];
    this.out.resize(cols, rows);
  }

  #shift(top: number, bottom: number, up: number): void {
    const { sizes } = this;
    const count = Math.min(Math.abs(up), bottom - top);
    if (up > 0) sizes.copyWithin(top, top + count, bottom).fill(0, bottom - count, bottom);
    else sizes.copyWithin(top + count, top, bottom - count).fill(0, top, top + count);
  }
}
