import { checkedList } from "../convert/arguments.js";
import { pickName } from "../util/names.js";
import { textWidth } from "../util/width.js";
import { type JoinMode, joinMode } from "../views/joining.js";
import type { TranscriptOptions } from "../views/transcript.js";
import { type Counted, compileMask, MASKED, maskedUnits, withoutPadding } from "./masks.js";
import { isBlankText, lineText, type SeenLine } from "./seen-line.js";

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
  /** Regular expressions. What they match in a line, such as a time, is equal to any other match. */
  readonly mask?: readonly (string | RegExp)[] | undefined;
}

/** A line as far as it counts. */
export interface Look {
  readonly cells: Counted[];
  /** All that counts of the line but its cells. */
  readonly frame: string;
  readonly rest: string;
  readonly isMasked: boolean;
}

export const sameCell = (one: Counted, other: Counted): boolean => one.text === other.text && one.style === other.style;

/** The cells of two lines that are set against each other. */
export const cellsToCompare = (one: Look, other: Look): Counted[][] =>
  one.isMasked && other.isMasked ? withoutPadding([one.cells, other.cells], one.rest) : [one.cells, other.cells];

export function lookAlike(one: Look, other: Look): boolean {
  if (one.frame !== other.frame) return false;
  const [a, b] = cellsToCompare(one, other);
  return a.length === b.length && a.every((cell, at) => sameCell(cell, b[at]));
}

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

  lookOf(line: SeenLine): Look {
    const { ignoreStyle, masks } = this;
    const masked = masks.length > 0 ? maskedUnits(lineText(line), masks) : undefined;
    const cells: Counted[] = [];
    let [unit, end] = [0, 0];
    for (let index = 0; index < line.cells.length; index++) {
      const { text, style } = line.cells[index];
      const start = end;
      end += textWidth(text);
      if (!masked?.[unit])
        cells.push({ index, start, end, text: isBlankText(text) ? " " : text, style: ignoreStyle ? "" : style });
      else if (cells.at(-1)?.text === MASKED) cells[cells.length - 1].end = end;
      else cells.push({ index, start, end, text: MASKED, style: "" });
      unit += text.length;
    }
    const rest = ignoreStyle ? "" : line.rest;
    while (cells.at(-1)?.text === " " && cells.at(-1)?.style === rest) cells.pop();
    // The first word of a note only says how the text was lost.
    const note = line.isRemark ? `* ${line.note}` : (line.note?.replace(/^\w+/, "") ?? "");
    return { cells, rest, frame: `${note}\n${rest}`, isMasked: masked?.includes(1) ?? false };
  }
}
