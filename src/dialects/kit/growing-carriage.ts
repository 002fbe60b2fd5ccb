import { type Colour, DEFAULT_COLOUR } from "../../ir/pen.js";
import type { Setup, Sink } from "../../ir/sink.js";
import { TermconvError } from "../../util/errors.js";
import type { ParserOptions } from "../dialect.js";
import { Carriage } from "./carriage.js";
import type { Charset } from "./charset.js";

/** A move this far below the picture, such as to row 255 or 999, asks for the bottom row and not for more rows. */
const LONGEST_JUMP = 200;

/** A picture's carriage, whose screen grows rather than scrolls until it has `mostRows`. */
class GrowingCarriage extends Carriage {
  readonly #leastRows: number;
  /** The lowest row that text or a line end has reached. */
  #lowest = 0;
  /** The cursor has been sent to a row of the picture that the screen does not hold. */
  #isOutOfReach = false;
  #ink = DEFAULT_COLOUR;
  #paper = DEFAULT_COLOUR;
  #attrs = 0;
  #fill = DEFAULT_COLOUR;
  #link: string | undefined;

  constructor(
    sink: Sink,
    setup: Setup,
    private readonly mostRows: number,
  ) {
    super(sink, setup);
    this.#leastRows = setup.rows;
  }

  /** The height is doubled, since each resize takes time in proportion to it. */
  override reach(row: number): boolean {
    if (row >= this.rows && this.rows < this.mostRows && row < this.#lowest + LONGEST_JUMP)
      this.resize({ cols: this.cols, rows: Math.min(this.mostRows, Math.max(row + 1, 2 * this.rows)) });
    return row < this.rows;
  }

  override hasRow(row: number): boolean {
    return this.reach(row) || row < this.#lowest + LONGEST_JUMP;
  }

  override print(bytes: Uint8Array, from: number, charset: Charset, right?: number): number {
    this.#noteDrawing();
    return super.print(bytes, from, charset, right);
  }

  override printGathered(count: number): void {
    this.#noteDrawing();
    super.printGathered(count);
  }

  override noteScroll(count: number): void {
    this.rowsGone += count;
  }

  override eraseInRow(from: number, to: number): void {
    this.#checkReach();
    super.eraseInRow(from, to);
  }

  override moveTo(row: number, col: number): void {
    this.#isOutOfReach ||= row < 0 ? this.rowsGone > 0 : this.hasRow(row) && !this.reach(row);
    super.moveTo(this.reach(row) ? row : Math.max(this.row, this.#lowest, this.#leastRows - 1), col);
  }

  override newline(soft?: boolean): void {
    this.#lowest = Math.max(this.#lowest, this.row + 1);
    // Once the screen must scroll after all, a new row has to be as blank as the rows that it grew by.
    const scrolls = !this.reach(this.row + 1);
    const wouldFill = scrolls && this.#fill !== DEFAULT_COLOUR;
    if (scrolls) this.noteScroll(1);
    if (wouldFill) super.pen(this.#ink, this.#paper, this.#attrs, DEFAULT_COLOUR);
    super.newline(soft);
    if (wouldFill) super.pen(this.#ink, this.#paper, this.#attrs, this.#fill, this.#link);
  }

  override pen(ink: Colour, paper: Colour, attrs: number, fill: Colour, link?: string): void {
    this.#ink = ink;
    this.#paper = paper;
    this.#attrs = attrs;
    this.#fill = fill;
    this.#link = link;
    super.pen(ink, paper, attrs, fill, link);
  }

  override eraseBelow(): void {
    super.eraseBelow();
    this.#lowest = Math.min(this.#lowest, this.row);
  }

  override clear(): void {
    super.clear();
    this.#lowest = 0;
    this.rowsGone = 0;
    this.#isOutOfReach = false;
    this.trim();
  }

  override trim(): void {
    const rows = Math.max(this.#leastRows, this.#lowest + 1, this.row + 1);
    this.resize({ cols: this.cols, rows: Math.min(rows, this.rows) });
  }

  #noteDrawing(): void {
    this.#checkReach();
    this.#lowest = Math.max(this.#lowest, this.row);
  }

  /** Refuses to draw on a row that is out of reach. The move there is allowed, since a clear often follows it. */
  #checkReach(): void {
    if (!this.#isOutOfReach) return;
    const limit = `a move can reach only ${this.mostRows.toLocaleString("en")} rows of a picture`;
    throw new TermconvError(`${limit}, and this one goes further: give --size for the screen that it scrolls on`);
  }
}

export const artCarriage = (sink: Sink, setup: Setup, { guesses }: ParserOptions): Carriage =>
  guesses?.growsTo ? new GrowingCarriage(sink, setup, guesses.growsTo) : new Carriage(sink, setup);
