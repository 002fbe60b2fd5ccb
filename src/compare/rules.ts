import type { View } from "../convert/option-types.js";
import type { Options } from "../convert/options.js";
import type { Source } from "../convert/source.js";
import { textWidth } from "../util/width.js";
import type { JoinMode } from "../views/joining.js";
import type { TranscriptOptions } from "../views/transcript.js";
import { blankOf, identical, LookAlikes, type SameCell } from "./look-alikes.js";
import { type Counted, compileMask, MASKED, maskedUnits, withoutPadding } from "./masks.js";
import { blankStyle, isBlankText, lineText, type SeenLine } from "./seen-line.js";

/** A line as far as it counts. */
export interface Look {
  readonly cells: Counted[];
  /** What counts of its note. */
  readonly note: string;
  readonly rest: string;
  readonly isMasked: boolean;
}

/** The cells of two lines that are set against each other. */
export const cellsToCompare = (one: Look, other: Look): Counted[][] =>
  one.isMasked && other.isMasked ? withoutPadding([one.cells, other.cells], one.rest) : [one.cells, other.cells];

/** Blanks at the end of a line are there only for their style, so where that is ignored no mask may match them. */
const withoutLastBlanks = (line: SeenLine): string =>
  lineText({ ...line, cells: line.cells.slice(0, line.cells.findLastIndex(({ text }) => !isBlankText(text)) + 1) });

/** What counts as a difference. */
export class Rules implements TranscriptOptions {
  readonly by: View;
  readonly join: JoinMode;
  readonly ignoreStyle: boolean;
  readonly masks: readonly RegExp[];

  readonly ignoresPaper: boolean;
  readonly marksEveryRow = true;

  constructor(
    private readonly options: Options,
    readonly ignoresArt = false,
    readonly lookAlikes?: LookAlikes,
  ) {
    const { by = "transcript", join = "auto", ignoreStyle = false, mask = [] } = options;
    this.ignoresPaper = ignoreStyle;
    this.by = by;
    this.join = join;
    this.ignoreStyle = ignoreStyle;
    this.masks = mask.map(compileMask);
  }

  /** Whether colours alone can give the view a line. A transcript has always had those lines, though they are empty. */
  get seesColours(): boolean {
    return !(this.ignoreStyle && this.by === "history");
  }

  /** For streams of two dialects, whose wrapped rows must be joined alike though only one may be art. */
  acrossDialects(): Rules {
    return new Rules(this.options, true);
  }

  /**
   * With `lookAlike`, for the machines of the two sides. A port keeps rows, but not which of them wrapped, so they are not
   * joined, unless the first side is a golden file in which they have been.
   */
  between(first: () => Source, second: Source, isGolden: boolean): Rules {
    const { options } = this;
    const source = options.lookAlike ? first() : second;
    if (source.dialect.name === second.dialect.name) return this;
    const join = this.join === "auto" && !isGolden ? "never" : this.join;
    return new Rules({ ...options, join }, this.ignoresArt, new LookAlikes(source, second, !this.ignoreStyle));
  }

  /** `one` is of the first side, here and below. See `LookAlikes.match` for `isSettled`. */
  sameLook(one: Look, other: Look, isSettled = false): boolean {
    if (one.note !== other.note) return false;
    const [a, b] = cellsToCompare(one, other);
    if (this.lookAlikes)
      return this.lookAlikes.match({ cells: a, rest: one.rest }, { cells: b, rest: other.rest }, isSettled);
    return one.rest === other.rest && a.length === b.length && a.every((cell, at) => identical(cell, b[at]));
  }

  /** How the cells of these two lines are judged. */
  sameCellIn(one: Look, other: Look): SameCell {
    return this.lookAlikes?.closest(one, other) ?? identical;
  }

  /** Whether two lines have the same background after their text. */
  sameRest(one: SeenLine, other: SeenLine): boolean {
    const looks = [this.lookOf(one), this.lookOf(other)] as const;
    return this.sameCellIn(...looks)(blankOf(looks[0]), blankOf(looks[1]));
  }

  lookOf(line: SeenLine): Look {
    const { ignoreStyle, masks } = this;
    const masked =
      masks.length > 0 ? maskedUnits(ignoreStyle ? withoutLastBlanks(line) : lineText(line), masks) : undefined;
    const cells: Counted[] = [];
    let [unit, end] = [0, 0];
    for (let index = 0; index < line.cells.length; index++) {
      const { text, style } = line.cells[index];
      const start = end;
      end += textWidth(text);
      const halves = end - start === 2 && this.lookAlikes?.halvesOf(text);
      if (halves && !masked?.[unit])
        for (const [at, half] of halves.entries())
          cells.push({
            index,
            start: start + at,
            end: start + at + 1,
            text: half,
            style: ignoreStyle ? "" : half === " " ? blankStyle(style) : style,
          });
      else if (!masked?.[unit])
        cells.push({ index, start, end, text: isBlankText(text) ? " " : text, style: ignoreStyle ? "" : style });
      else if (cells.at(-1)?.text === MASKED) cells[cells.length - 1].end = end;
      else cells.push({ index, start, end, text: MASKED, style: "" });
      unit += text.length;
    }
    const rest = ignoreStyle ? "" : line.rest;
    while (cells.at(-1)?.text === " " && cells.at(-1)?.style === rest) cells.pop();
    // The first word of a note only says how the text was lost.
    const note = line.isRemark ? `* ${line.note}` : (line.note?.replace(/^\w+/, "") ?? "");
    return { cells, rest, note, isMasked: masked?.includes(1) ?? false };
  }
}
