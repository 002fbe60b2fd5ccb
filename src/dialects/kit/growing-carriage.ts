import { type Colour, DEFAULT_COLOUR } from "../../ir/pen.js";
import type { Setup, Sink } from "../../ir/sink.js";
import type { ParserOptions } from "../dialect.js";
import { Carriage } from "./carriage.js";
import type { Charset } from "./charset.js";

/** A move this far below the picture, such as to row 255 or 999, asks for the bottom row and not for more rows. */
const LONGEST_JUMP = 200;

/** For a picture: the screen grows rather than scrolls, until it has `mostRows`. */
class GrowingCarriage extends Carriage {
  private readonly leastRows: number;
  /** The lowest row that text or a line end has reached. */
  private lowest = 0;
  private ink = DEFAULT_COLOUR;
  private paper = DEFAULT_COLOUR;
  private attrs = 0;
  private fill = DEFAULT_COLOUR;

  constructor(
    sink: Sink,
    setup: Setup,
    private readonly mostRows: number,
  ) {
    super(sink, setup);
    this.leastRows = setup.rows;
  }

  /** The rows are doubled, since each resize costs as much as there are rows. */
  override reach(row: number): boolean {
    if (row >= this.rows && this.rows < this.mostRows && row < this.lowest + LONGEST_JUMP)
      this.resize({ cols: this.cols, rows: Math.min(this.mostRows, Math.max(row + 1, 2 * this.rows)) });
    return row < this.rows;
  }

  override print(bytes: Uint8Array, from: number, charset: Charset, right?: number): number {
    this.lowest = Math.max(this.lowest, this.row);
    return super.print(bytes, from, charset, right);
  }

  override printGathered(count: number): void {
    this.lowest = Math.max(this.lowest, this.row);
    super.printGathered(count);
  }

  override moveTo(row: number, col: number): void {
    super.moveTo(this.reach(row) ? row : Math.max(this.row, this.lowest, this.leastRows - 1), col);
  }

  override newline(soft?: boolean): void {
    this.lowest = Math.max(this.lowest, this.row + 1);
    // Once it must scroll after all, a new row is as blank as those that it grew by.
    const wouldFill = !this.reach(this.row + 1) && this.fill !== DEFAULT_COLOUR;
    if (wouldFill) super.pen(this.ink, this.paper, this.attrs, DEFAULT_COLOUR);
    super.newline(soft);
    if (wouldFill) super.pen(this.ink, this.paper, this.attrs, this.fill);
  }

  override pen(ink: Colour, paper: Colour, attrs: number, fill: Colour): void {
    this.ink = ink;
    this.paper = paper;
    this.attrs = attrs;
    this.fill = fill;
    super.pen(ink, paper, attrs, fill);
  }

  override eraseBelow(): void {
    super.eraseBelow();
    this.lowest = Math.min(this.lowest, this.row);
  }

  override clear(): void {
    super.clear();
    this.lowest = 0;
    this.trim();
  }

  override trim(): void {
    const rows = Math.max(this.leastRows, this.lowest + 1, this.row + 1);
    this.resize({ cols: this.cols, rows: Math.min(rows, this.rows) });
  }
}

export const artCarriage = (sink: Sink, setup: Setup, { guesses }: ParserOptions): Carriage =>
  guesses?.growsTo ? new GrowingCarriage(sink, setup, guesses.growsTo) : new Carriage(sink, setup);
