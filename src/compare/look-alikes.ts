// `--look-alike`: whether one side is what termconv would make of the other.
import type { Source } from "../convert/source.js";
import type { ColourMode } from "../paint/pen-mapper.js";
import { MASKED } from "./masks.js";
import { Port } from "./port.js";
import type { Cell } from "./seen-line.js";

/** Whether two cells count as equal. `one` is the first side's cell. */
export type SameCell = (one: Cell, other: Cell) => boolean;

export const identical: SameCell = (one, other) => one.text === other.text && one.style === other.style;

/** A set of the hypotheses of `LookAlikes`, with a bit for each. */
export type Hypotheses = number;

interface Cells {
  readonly cells: readonly Cell[];
  /** The style of the blanks after the cells. */
  readonly rest: string;
}

export const blankOf = ({ rest }: Pick<Cells, "rest">): Cell => ({ text: " ", style: rest });

/** Counts the cells that differ. With `isQuick`, it stops at the first. */
function countDifferences(same: SameCell, one: Cells, other: Cells, isQuick: boolean): number {
  const [blank, otherBlank] = [blankOf(one), blankOf(other)];
  const longer = one.cells.length > other.cells.length ? one.cells : other.cells;
  // A stand-in may be a blank, and a paper that the other machine cannot erase with is written as spaces.
  const endsInSpaces = one.cells.length !== other.cells.length && longer.at(-1)?.text === " ";
  let count = endsInSpaces || same(blank, otherBlank) ? 0 : 1;
  for (let at = 0; at < longer.length && !(isQuick && count > 0); at++)
    if (!same(one.cells[at] ?? blank, other.cells[at] ?? otherBlank)) count++;
  return count;
}

/**
 * It is not known which side is the port, or in which colour mode it was made. One such hypothesis must hold for the
 * whole comparison, since almost anything would pass if each cell could choose its own. Styles are only converted from
 * the first side to the second. In the other direction, a machine with no colours would excuse any colours on the
 * second side, even hidden text.
 */
export class LookAlikes {
  private readonly ports: readonly Port[];
  private readonly hypotheses: readonly SameCell[];
  /** The set of hypotheses that every pair of lines has fitted so far. */
  private standing: Hypotheses;

  constructor(first: Source, second: Source, withStyles: boolean) {
    const [forth, back] = [new Port(first, second), new Port(second, first)];
    const modes: ColourMode[] = withStyles ? ["theme", "machine"] : ["theme"];
    const unlessMasked =
      (same: SameCell): SameCell =>
      (one, other) =>
        identical(one, other) || (one.text !== MASKED && other.text !== MASKED && same(one, other));
    this.ports = [forth, back];
    this.hypotheses = modes.flatMap((mode) => [
      unlessMasked((one, other) => forth.gives(one, other, mode)),
      unlessMasked(
        (one, other) =>
          back.gives({ text: other.text, style: "" }, { text: one.text, style: "" }, "theme") &&
          forth.gives(one, { text: one.text, style: other.style }, mode),
      ),
    ]);
    this.standing = (1 << this.hypotheses.length) - 1;
  }

  /** See `accept` for `isSettled`. */
  match(one: Cells, other: Cells, isSettled: boolean): boolean {
    return this.accept(
      this.fitting((same) => countDifferences(same, one, other, true) === 0),
      isSettled,
    );
  }

  /** The hypotheses that still stand and pass a test. */
  fitting(test: (same: SameCell) => boolean): Hypotheses {
    return this.hypotheses.reduce(
      (set, same, at) => (this.standing & (1 << at) && test(same) ? set | (1 << at) : set),
      0,
    );
  }

  /**
   * Whether two lines match, given the hypotheses that they fit. With `isSettled`, the lines are known to be a pair, so the
   * other hypotheses are dropped.
   */
  accept(fitting: Hypotheses, isSettled: boolean): boolean {
    const left = this.standing & fitting;
    if (isSettled && left !== 0) this.standing = left;
    return left !== 0;
  }

  /** The hypothesis that best fits two lines, to show where they differ. */
  closest(one: Cells, other: Cells): SameCell {
    const standing = this.hypotheses.filter((_, at) => this.standing & (1 << at));
    const counts = standing.map((same) => countDifferences(same, one, other, false));
    return standing[counts.indexOf(Math.min(...counts))];
  }

  /** Whether a cell is only the other machine's paper, which a port may have to paint. */
  isPaper(cell: Cell): boolean {
    const [first, second] = this.ports;
    return cell.text === " " && this.fitting((same) => same(first.paper, cell) || same(cell, second.paper)) !== 0;
  }

  /** The two glyphs that stand for a wide one, if either machine has no such glyph. */
  halvesOf(text: string): string[] | undefined {
    return this.ports[0].halvesOf(text) ?? this.ports[1].halvesOf(text);
  }
}
