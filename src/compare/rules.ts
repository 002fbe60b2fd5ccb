import type { View } from "../convert/option-types.js";
import type { Options } from "../convert/options.js";
import type { Source } from "../convert/source.js";
import { textWidth } from "../util/width.js";
import type { JoinMode } from "../views/joining.js";
import { LEFT_OUT } from "../views/left-out.js";
import type { TranscriptOptions } from "../views/transcript.js";
import { type Aspect, remarkWithout, unsharedAspects } from "./aspects.js";
import { blankOf, identical, LookAlikes, type SameCell } from "./look-alikes.js";
import { Masks } from "./mask-runner.js";
import { type Counted, MASKED, withoutPadding } from "./masks.js";
import {
  FLASHING,
  inkless,
  isBlankText,
  LINK,
  lineText,
  type PackedLine,
  REMARK_MARK,
  type SeenLine,
  SHAPED,
  TEXT_MARK,
} from "./seen-line.js";

/** The parts of a line that a comparison looks at. */
export interface Look {
  readonly cells: Counted[];
  /** The part of the line's note that counts. */
  readonly note: string;
  readonly rest: string;
  readonly isMasked: boolean;
}

/** What a golden file has lines for. */
export interface Holdings {
  readonly by: View;
  readonly hasStyles: boolean;
  /** See `Rules.seesAll`. */
  readonly hasAll: boolean;
}

/** What depends on the two sides of a comparison. */
interface Pairing {
  readonly masks?: Masks;
  /** What the first side holds, if it is a golden file. */
  readonly stored?: Holdings | undefined;
  readonly isTwoDialects?: boolean;
  readonly unshared?: readonly Aspect[];
  readonly lookAlikes?: LookAlikes | undefined;
}

/** The cells of two lines that are set against each other. */
export const cellsToCompare = (one: Look, other: Look): Counted[][] =>
  one.isMasked && other.isMasked ? withoutPadding([one.cells, other.cells], one.rest) : [one.cells, other.cells];

/** Blanks at the end of a line are there only for their style, so where that is ignored no mask may match them. */
const withoutLastBlanks = (line: SeenLine): string =>
  lineText({ ...line, cells: line.cells.slice(0, line.cells.findLastIndex(({ text }) => !isBlankText(text)) + 1) });

/** The first word of a note only says how the text was lost. */
export const countedNote = (note: string | undefined): string => note?.replace(/^\w+/, "") ?? "";

const shapeIn = (style: string): string => (style.includes(SHAPED) ? style.slice(style.indexOf(SHAPED)) : "");
const WHOLE_FLASH = new RegExp(`${FLASHING}[^,]*`);

/** The remarks of a history that a transcript has too. */
const LAST_SCREEN_REMARK = /^the (border|background) is left /;
const DRAWN_SHAPE = /^glyph \d+ (was drawn|is shown) /;

const quotesStream = (words: string): boolean => words.startsWith(LEFT_OUT) || words.startsWith(LINK);

/** What counts as a difference. */
export class Rules implements TranscriptOptions {
  readonly by: View;
  readonly join: JoinMode;
  readonly ignoreStyle: boolean;
  readonly masks: Masks;
  readonly lookAlikes: LookAlikes | undefined;
  /**
   * Whether the view has all that golden files have from version 3 on: flashing, the border, shapes, the ink of an
   * underlined blank, overlines, links, what was left out, and in a history passing colours and coloured spaces.
   */
  readonly seesAll: boolean;
  /**
   * Whether coloured blanks are enough to make a line. They are in any transcript, even in one that is stored without
   * styles.
   */
  readonly seesColours: boolean;
  /** The first side has no styles to give the shapes of its cells, so remarks list them. */
  readonly listsShapes: boolean;

  readonly ignoresPaper: boolean;
  readonly splitsHighlights: boolean;
  /** Wrapped rows must be joined alike though only one side may be art. */
  readonly ignoresArt: boolean;
  readonly marksEveryRow = true;

  private readonly ignored: readonly Aspect[];
  /** The first side is a history, of which only the transcript counts. */
  private readonly dropsSteps: boolean;

  constructor(
    private readonly options: Options,
    { masks, stored, isTwoDialects = false, unshared = [], lookAlikes }: Pairing = {},
  ) {
    const { by = "transcript", join = "auto", ignoreStyle = false, mask = [] } = options;
    // A stream is read as its golden file was, whatever part of that is then compared.
    const hasStyles = stored?.hasStyles ?? !ignoreStyle;
    this.by = by;
    this.join = join;
    this.ignoreStyle = ignoreStyle;
    this.masks = masks ?? new Masks(mask);
    this.lookAlikes = lookAlikes;
    this.seesAll = stored?.hasAll ?? true;
    this.dropsSteps = stored?.by === "history" && by === "transcript";
    this.seesColours = hasStyles || (by !== "history" && !this.dropsSteps);
    this.listsShapes = !hasStyles;
    this.splitsHighlights = !this.seesAll;
    this.ignoresPaper = isTwoDialects ? ignoreStyle : !hasStyles;
    this.ignoresArt = isTwoDialects && !stored;
    this.ignored = ignoreStyle ? [...unshared, "colours"] : unshared;
  }

  /** The same rules for another view. */
  viewing(by: View): Rules {
    return new Rules({ ...this.options, by }, { masks: this.masks });
  }

  /**
   * The rules for comparing these two sources. A port keeps rows but not which of them wrapped, so with `lookAlike` rows are
   * not joined. A golden file is the exception, since its rows have been joined already.
   */
  between(first: Source | undefined, second: Source, stored: Holdings | undefined): Rules {
    const { options, masks } = this;
    if (!first || first.dialect.name === second.dialect.name) return new Rules(options, { masks, stored });
    const pairing = { masks, stored, isTwoDialects: true, unshared: unsharedAspects(first.dialect, second.dialect) };
    if (!options.lookAlike) return new Rules(options, pairing);
    const join = this.join === "auto" && !stored ? "never" : this.join;
    return new Rules(
      { ...options, join },
      { ...pairing, lookAlikes: new LookAlikes(first, second, !this.ignoreStyle) },
    );
  }

  /** A remark as far as it counts, or `undefined` if it does not. */
  countedRemark(words: string): string | undefined {
    return this.ignored.length === 0 ? words : remarkWithout(words, this.ignored);
  }

  /** The lines of a golden file, as far as they count. */
  countedLines(lines: PackedLine[]): PackedLine[] {
    if (!this.dropsSteps && this.ignored.length === 0) return lines;
    return lines.flatMap((line) => {
      if (line.startsWith(TEXT_MARK)) return line;
      if (!line.startsWith(REMARK_MARK)) return this.dropsSteps ? [] : line;
      const words = this.countedRemark(line.slice(REMARK_MARK.length));
      return words === undefined || (this.dropsSteps && !this.isInTranscript(words)) ? [] : REMARK_MARK + words;
    });
  }

  /** Here and below, `one` is the first side's line. See `LookAlikes.accept` for `isSettled`. */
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
    if (line.isRemark) return { cells: [], rest: "", note: this.maskedRemark(line.note ?? ""), isMasked: false };
    const masked = masks.isEmpty ? undefined : masks.unitsIn(ignoreStyle ? withoutLastBlanks(line) : lineText(line));
    const cells: Counted[] = [];
    let [unit, end] = [0, 0];
    for (let index = 0; index < line.cells.length; index++) {
      const { text, style } = line.cells[index];
      const start = end;
      end += textWidth(text);
      const halves = end - start === 2 && this.lookAlikes?.halvesOf(text);
      if (halves && !masked?.[unit])
        for (const [at, half] of halves.entries())
          cells.push({ index, start: start + at, end: start + at + 1, text: half, style: this.styleOf(half, style) });
      else if (!masked?.[unit])
        cells.push({ index, start, end, text: isBlankText(text) ? " " : text, style: this.styleOf(text, style) });
      else if (cells.at(-1)?.text === MASKED) cells[cells.length - 1].end = end;
      else cells.push({ index, start, end, text: MASKED, style: "" });
      unit += text.length;
    }
    const rest = this.styleOf(" ", line.rest);
    while (cells.at(-1)?.text === " " && cells.at(-1)?.style === rest) cells.pop();
    return { cells, rest, note: countedNote(line.note), isMasked: masked?.includes(1) ?? false };
  }

  /** A cell's style as far as it counts. A shape is the glyph itself, so it counts even where styles do not. */
  styleOf(text: string, style: string): string {
    const { ignored } = this;
    if (ignored.length === 0 && this.seesAll && !this.lookAlikes) return style;
    const shape = ignored.includes("shapes") ? "" : shapeIn(style);
    if (this.ignoreStyle) return shape;
    let kept = style.replace(shapeIn(style), "");
    if (ignored.includes("flashing")) kept = kept.replace(WHOLE_FLASH, "");
    return isBlankText(text) && shape === "" ? inkless(kept) : kept + shape;
  }

  /** In a remark, a mask covers only the text that is quoted from the stream, such as a clock on a status line. */
  private maskedRemark(words: string): string {
    const quoted = this.masks.isEmpty || !quotesStream(words) ? null : /^([^"]*")(.*)("[^"]*)$/.exec(words);
    if (!quoted) return REMARK_MARK + words;
    const masked = this.masks.unitsIn(quoted[2]);
    const kept = quoted[2].replace(/./gs, (unit, at: number) => (!masked[at] ? unit : masked[at - 1] ? "" : MASKED));
    return REMARK_MARK + quoted[1] + kept + quoted[3];
  }

  private isInTranscript(words: string): boolean {
    const isShape = this.listsShapes && DRAWN_SHAPE.test(words);
    return this.seesAll && (isShape || quotesStream(words) || LAST_SCREEN_REMARK.test(words));
  }
}
