import { checkedList } from "../convert/arguments.js";
import type { Source } from "../convert/source.js";
import { pickName } from "../util/names.js";
import { textWidth } from "../util/width.js";
import { type JoinMode, joinMode } from "../views/joining.js";
import type { TranscriptOptions } from "../views/transcript.js";
import { type Counted, compileMask, MASKED, maskedUnits, withoutPadding } from "./masks.js";
import { Port } from "./port.js";
import { blankStyle, type Cell, isBlankText, lineText, type SeenLine } from "./seen-line.js";

const VIEWS = ["transcript", "screen", "history"] as const;

export interface ComparisonOptions {
  /**
   * The default is `transcript`, in which a line that scrolled away or was cleared still counts. In `history`, so do
   * text that was overwritten or erased, bells, and the state that the machine is left in.
   */
  readonly by?: (typeof VIEWS)[number] | undefined;
  /** Whether a transcript joins wrapped rows. The default, `auto`, joins text and keeps the rows of pictures. */
  readonly join?: JoinMode | undefined;
  /** Only the text counts. */
  readonly ignoreStyle?: boolean | undefined;
  /** Between two machines, a glyph or a colour equals the one that termconv writes for it on the other. */
  readonly lookAlike?: boolean | undefined;
  /** Regular expressions. What they match in a line, such as a time, is equal to any other match. */
  readonly mask?: readonly (string | RegExp)[] | undefined;
}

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

/** What counts as a difference. */
export class Rules implements TranscriptOptions {
  readonly by: (typeof VIEWS)[number];
  readonly join: JoinMode;
  readonly ignoreStyle: boolean;
  readonly masks: readonly RegExp[];

  readonly ignoresPaper: boolean;
  readonly marksEveryRow = true;

  constructor(
    private readonly options: ComparisonOptions,
    readonly ignoresArt = false,
    /** From the first side's machine to the second's, and back. */
    readonly ports?: readonly [Port, Port],
  ) {
    const { by = "transcript", join, ignoreStyle = false, mask = [] } = options;
    this.ignoresPaper = ignoreStyle;
    this.by = pickName(by, VIEWS, "comparison");
    this.join = joinMode(join);
    this.ignoreStyle = ignoreStyle;
    this.masks = checkedList(mask, "mask", ["String", "RegExp"]).map(compileMask);
  }

  /** Whether colours alone can give the view a line. A transcript has always had those lines, though they are empty. */
  get seesColours(): boolean {
    return !(this.ignoreStyle && this.by === "history");
  }

  /** For streams of two dialects, whose wrapped rows must be joined alike though only one may be art. */
  acrossDialects(): Rules {
    return new Rules(this.options, true);
  }

  /** With `lookAlike`, for the machines of the two sides. */
  between(first: () => Source, second: Source): Rules {
    if (!this.options.lookAlike) return this;
    const source = first();
    if (source.dialect.name === second.dialect.name) return this;
    return new Rules(this.options, this.ignoresArt, [new Port(source, second), new Port(second, source)]);
  }

  /** `one` is of the first side, here and in `sameLook`. */
  sameCell(one: Cell, other: Cell): boolean {
    if (one.text === other.text && one.style === other.style) return true;
    const { ports } = this;
    if (!ports || one.text === MASKED || other.text === MASKED) return false;
    return ports[0].gives(one, other) || ports[1].gives(other, one);
  }

  /** Whether a cell is only the other machine's paper, which a port may have to paint. */
  isPaper(cell: Cell): boolean {
    return this.ports?.some((port) => port.gives(port.paper, cell)) ?? false;
  }

  /** Whether two lines have the same background after their text. */
  sameRest(one: Pick<Look, "rest">, other: Pick<Look, "rest">): boolean {
    return this.ignoreStyle || this.sameCell({ text: " ", style: one.rest }, { text: " ", style: other.rest });
  }

  sameLook(one: Look, other: Look): boolean {
    if (one.note !== other.note) return false;
    const [a, b] = cellsToCompare(one, other);
    if (!this.ports)
      return one.rest === other.rest && a.length === b.length && a.every((cell, at) => this.sameCell(cell, b[at]));
    // A stand-in may be a blank, and a paper that the other machine cannot erase with is written as spaces.
    const [blank, otherBlank] = [one, other].map(({ rest }) => ({ text: " ", style: rest }));
    const longer = a.length > b.length ? a : b;
    const endsInSpaces = a.length !== b.length && longer.at(-1)?.text === " ";
    return (
      longer.every((_, at) => this.sameCell(a[at] ?? blank, b[at] ?? otherBlank)) &&
      (endsInSpaces || this.sameRest(one, other))
    );
  }

  lookOf(line: SeenLine): Look {
    const { ignoreStyle, masks } = this;
    const masked = masks.length > 0 ? maskedUnits(lineText(line), masks) : undefined;
    const cells: Counted[] = [];
    let [unit, end] = [0, 0];
    for (let index = 0; index < line.cells.length; index++) {
      const { text, style } = line.cells[index];
      const start = end;
      end += textWidth(text);
      const halves = end - start === 2 && this.ports?.map((port) => port.halvesOf(text)).find(Boolean);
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
