import { collapsed, MASKED } from "./masks.js";
import { type Look, lookAlike, type Rules } from "./rules.js";
import { isEmptyLine, type PackedLine, type Packing, REMARK_MARK, TEXT_MARK, unpack } from "./seen-line.js";

/** A line that is set against many others. */
export interface Prepared {
  readonly line: PackedLine;
  /** Lines that look alike have the same. */
  readonly outline: string;
}

/** Says whether two packed lines look the same. */
export class LineJudge {
  constructor(
    private readonly rules: Rules,
    private readonly packing: Packing,
  ) {}

  same(one: PackedLine, other: PackedLine): boolean {
    if (one === other) return true;
    const { masks } = this.rules;
    const short = masks.length > 0 ? collapsed(one, masks) : undefined;
    return (
      (short !== undefined && short === collapsed(other, masks)) || lookAlike(this.lookOf(one), this.lookOf(other))
    );
  }

  prepare(line: PackedLine): Prepared {
    const { cells, frame, isMasked } = this.lookOf(line);
    let [outline, last] = [frame, ""];
    for (const { text, style } of cells) {
      if (isMasked && text === " ") continue;
      outline += style === last ? text : `${MASKED}${style}${MASKED}${text}`;
      last = style;
    }
    return { line, outline };
  }

  samePrepared(one: Prepared, other: Prepared): boolean {
    return one.outline === other.outline && this.same(one.line, other.line);
  }

  isBlank(line: PackedLine): boolean {
    return isEmptyLine(line) || (line.startsWith(TEXT_MARK) && this.lookOf(line).cells.length === 0);
  }

  /** Whether a line is one more step of a masked counter, of which there may be any number. */
  repeats(line: PackedLine, last: PackedLine): boolean {
    const wasLost = !line.startsWith(TEXT_MARK) && !line.startsWith(REMARK_MARK);
    return wasLost && this.rules.masks.length > 0 && this.lookOf(line).isMasked && this.same(line, last);
  }

  private lookOf(line: PackedLine): Look {
    return this.rules.lookOf(unpack(line, this.packing));
  }
}
