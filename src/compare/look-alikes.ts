// `--look-alike`: whether one side is what termconv would make of the other.
import type { Source } from "../convert/source.js";
import type { ColourMode } from "../paint/pen-mapper.js";
import { MASKED } from "./masks.js";
import { Port } from "./port.js";
import type { Cell } from "./seen-line.js";

/** `one` is of the first side. */
export type SameCell = (one: Cell, other: Cell) => boolean;

export const identical: SameCell = (one, other) => one.text === other.text && one.style === other.style;

interface Cells {
  readonly cells: readonly Cell[];
  /** The style of the blanks after them. */
  readonly rest: string;
}

export const blankOf = ({ rest }: Pick<Cells, "rest">): Cell => ({ text: " ", style: rest });

/** How many cells differ, or 1 or more if `isQuick`. */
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
  private accounts: SameCell[];

  constructor(first: Source, second: Source, withStyles: boolean) {
    const [forth, back] = [new Port(first, second), new Port(second, first)];
    const modes: ColourMode[] = withStyles ? ["theme", "machine"] : ["theme"];
    const unlessMasked =
      (same: SameCell): SameCell =>
      (one, other) =>
        identical(one, other) || (one.text !== MASKED && other.text !== MASKED && same(one, other));
    this.ports = [forth, back];
    this.accounts = modes.flatMap((mode) => [
      unlessMasked((one, other) => forth.gives(one, other, mode)),
      unlessMasked(
        (one, other) =>
          back.gives({ text: other.text, style: "" }, { text: one.text, style: "" }, "theme") &&
          forth.gives(one, { text: one.text, style: other.style }, mode),
      ),
    ]);
  }

  /** With `isSettled`, the two lines are known to be a pair, so the hypotheses that they do not fit are dropped. */
  match(one: Cells, other: Cells, isSettled: boolean): boolean {
    const fits = (same: SameCell): boolean => countDifferences(same, one, other, true) === 0;
    if (!isSettled) return this.accounts.some(fits);
    const fitting = this.accounts.filter(fits);
    if (fitting.length > 0) this.accounts = fitting;
    return fitting.length > 0;
  }

  /** The account that best fits two lines, to show where they differ. */
  closest(one: Cells, other: Cells): SameCell {
    const counts = this.accounts.map((same) => countDifferences(same, one, other, false));
    return this.accounts[counts.indexOf(Math.min(...counts))];
  }

  /** Whether a cell is only the other machine's paper, which a port may have to paint. */
  isPaper(cell: Cell): boolean {
    const [first, second] = this.ports;
    return cell.text === " " && this.accounts.some((same) => same(first.paper, cell) || same(cell, second.paper));
  }

  /** The two glyphs that stand for a wide one, if either machine has no such glyph. */
  halvesOf(text: string): string[] | undefined {
    return this.ports[0].halvesOf(text) ?? this.ports[1].halvesOf(text);
  }
}
