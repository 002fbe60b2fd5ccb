// The fast path of `--look-alike`. A long log has millions of cells but few different ones, so each pair of cells is judged
// once, and a line is never cut into objects. The verdicts are those of `Rules.sameLook`.
import { SPACE } from "../screen/glyphs.js";
import { cellWidth } from "../util/width.js";
import type { Hypotheses, LookAlikes } from "./look-alikes.js";
import { countedNote, type Rules } from "./rules.js";
import {
  blankStyle,
  type Cell,
  isBlankText,
  NOT_ONE_CELL,
  type PackedLine,
  type Packing,
  partsOf,
  REMARK_MARK,
} from "./seen-line.js";

/** This many styles and verdicts are remembered, so that memory stays bounded. */
const MOST_REMEMBERED = 1 << 16;
const [FIRST_SURROGATE, LAST_SURROGATE] = [0xd800, 0xdfff];
const NO_END = 2 ** 30 - 1;

/** The hypotheses that two cells fit, by their code units. The first side's is in the high half of the key. */
type Verdicts = Map<number, Hypotheses>;

interface Style {
  readonly ofGlyph: string;
  readonly ofBlank: string;
  /** The verdicts for a cell of the first side in this style, by the style of the second side's cell. */
  readonly against: Map<Style, Verdicts>;
}

/** A line in which each code unit is one cell. */
class SimpleLine {
  text = "";
  note = "";
  /** The number of cells, less the last blanks that look like the rest of the line. */
  length = 0;
  /** The cells in runs: the index after each run, and its style. The last run is the rest of the line, and has no end. */
  readonly ends: number[] = [];
  readonly styles: Style[] = [];
  runs = 0;

  addRun(end: number, style: Style): void {
    this.ends[this.runs] = end;
    this.styles[this.runs++] = style;
  }
}

const codeAt = (text: string, at: number): number => (at < text.length ? text.charCodeAt(at) : SPACE);

function hasSimpleCells(text: string): boolean {
  if (!NOT_ONE_CELL.test(text)) return true;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (cellWidth(code) !== 1 || (code >= FIRST_SURROGATE && code <= LAST_SURROGATE)) return false;
  }
  return true;
}

const newStyle = (ofGlyph: string, ofBlank: string): Style => ({ ofGlyph, ofBlank, against: new Map() });

export class CellPairs {
  /** The styles that lines list, and the normal style by the rest of the line that it stands in. */
  private readonly listed = new Map<string, Style>();
  private readonly plain = new Map<string, Style>();
  private remembered = 0;
  private readonly lines = [new SimpleLine(), new SimpleLine()] as const;

  constructor(
    private readonly rules: Rules,
    private readonly lookAlikes: LookAlikes,
    private readonly packing: Packing,
  ) {}

  /** As `Rules.sameLook`, but it gives `undefined` for a remark, and for a line with a wide glyph or a combining mark. */
  match(first: PackedLine, second: PackedLine, isSettled: boolean): boolean | undefined {
    if (this.remembered > MOST_REMEMBERED) this.forget();
    const [one, other] = this.lines;
    if (!this.read(first, one) || !this.read(second, other)) return undefined;
    return one.note === other.note && this.lookAlikes.accept(this.fitting(one, other), isSettled);
  }

  private fitting(one: SimpleLine, other: SimpleLine): Hypotheses {
    const { text, length } = one.length > other.length ? one : other;
    const endsInSpaces = one.length !== other.length && isBlankText(text[length - 1] ?? " ");
    // The cell after the last stands for the rest of the line.
    const end = endsInSpaces ? length : length + 1;
    let fitting = ~0;
    for (let at = 0, run = 0, otherRun = 0; at < end && fitting !== 0; ) {
      while (one.ends[run] <= at) run++;
      while (other.ends[otherRun] <= at) otherRun++;
      const style = one.styles[run];
      const otherStyle = other.styles[otherRun];
      const verdicts = style.against.get(otherStyle) ?? this.remember(style.against, otherStyle, new Map());
      for (const stop = Math.min(end, one.ends[run], other.ends[otherRun]); at < stop && fitting !== 0; at++) {
        const key = (codeAt(one.text, at) << 16) | codeAt(other.text, at);
        fitting &= verdicts.get(key) ?? this.remember(verdicts, key, this.judge(key, style, otherStyle));
      }
    }
    return fitting;
  }

  private judge(key: number, style: Style, otherStyle: Style): Hypotheses {
    const [one, other] = [this.cellOf(key >>> 16, style), this.cellOf(key & 0xffff, otherStyle)];
    return this.lookAlikes.fitting((same) => same(one, other));
  }

  /** A cell as far as it counts. */
  private cellOf(code: number, { ofGlyph, ofBlank }: Style): Cell {
    const text = String.fromCharCode(code);
    return isBlankText(text)
      ? { text: " ", style: this.rules.styleOf(text, ofBlank) }
      : { text, style: this.rules.styleOf(text, ofGlyph) };
  }

  /** Fills in `line`, and returns whether the packed line is a simple one. */
  private read(packed: PackedLine, line: SimpleLine): boolean {
    if (packed.startsWith(REMARK_MARK)) return false;
    const { text, spans, rest, note } = partsOf(packed, this.packing);
    if (!hasSimpleCells(text)) return false;
    const plain = this.plain.get(rest) ?? this.remember(this.plain, rest, newStyle(this.packing.normal, rest));
    let styledTo = 0;
    line.runs = 0;
    for (const { from, to, style } of spans) {
      // Only a golden file that was edited has its styles out of order.
      if (from < styledTo) return false;
      line.addRun(from, plain);
      line.addRun(to, this.listed.get(style) ?? this.remember(this.listed, style, newStyle(style, blankStyle(style))));
      styledTo = to;
    }
    line.addRun(NO_END, plain);
    line.text = text;
    line.note = countedNote(note);
    line.length = this.lengthOf(line, Math.max(styledTo, text.length), plain);
    return true;
  }

  private lengthOf({ text, ends, styles, runs }: SimpleLine, cells: number, plain: Style): number {
    let length = cells;
    for (let run = runs - 1; length > 0 && isBlankText(text[length - 1] ?? " "); length--) {
      while (run > 0 && ends[run - 1] >= length) run--;
      if (this.cellOf(SPACE, styles[run]).style !== this.cellOf(SPACE, plain).style) break;
    }
    return length;
  }

  private remember<Key, Value>(map: Map<Key, Value>, key: Key, value: Value): Value {
    this.remembered++;
    map.set(key, value);
    return value;
  }

  private forget(): void {
    this.listed.clear();
    this.plain.clear();
    this.remembered = 0;
  }
}
