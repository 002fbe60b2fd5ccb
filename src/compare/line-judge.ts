import { LEFT_OUT } from "../views/left-out.js";
import { CellPairs } from "./cell-pairs.js";
import { collapsed } from "./masks.js";
import { countedNote, type Look, type Rules } from "./rules.js";
import { isEmptyLine, type PackedLine, type Packing, partsOf, REMARK_MARK, TEXT_MARK, unpack } from "./seen-line.js";

/** A line that is set against many others. */
export interface Prepared {
  readonly line: PackedLine;
  /** A hash that is equal for any two lines that look the same, so that most pairs need no closer look. */
  readonly outline: number;
}

function hashOf(start: number, text: string): number {
  let hash = start;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  return hash;
}

/** Says whether two packed lines look the same. */
export class LineJudge {
  private readonly cellPairs: CellPairs | undefined;

  constructor(
    private readonly rules: Rules,
    private readonly packing: Packing,
  ) {
    const { lookAlikes, masks } = rules;
    this.cellPairs = lookAlikes && masks.isEmpty ? new CellPairs(rules, lookAlikes, packing) : undefined;
  }

  get wantsPause(): boolean {
    return this.rules.masks.wantsPause;
  }

  /** `isSettled` says that these are the next lines of both sides, rather than a pair that an alignment is trying. */
  same(one: PackedLine, other: PackedLine, isSettled = false): boolean {
    if (one === other) return true;
    const verdict = this.cellPairs?.match(one, other, isSettled);
    if (verdict !== undefined) return verdict;
    const { masks } = this.rules;
    const short = masks.isEmpty ? undefined : collapsed(one, masks);
    return (
      (short !== undefined && short === collapsed(other, masks)) ||
      this.rules.sameLook(this.lookOf(one), this.lookOf(other), isSettled)
    );
  }

  prepare(line: PackedLine): Prepared {
    // Any cell may have a stand-in on another machine, so only the note tells such lines apart.
    if (this.rules.lookAlikes && !line.startsWith(REMARK_MARK))
      return { line, outline: hashOf(0, countedNote(partsOf(line, this.packing).note)) };
    const { cells, note, rest, isMasked } = this.lookOf(line);
    let outline = hashOf(hashOf(0, note), rest);
    for (const { text, style } of cells) if (!isMasked || text !== " ") outline = hashOf(hashOf(outline, text), style);
    return { line, outline };
  }

  samePrepared(one: Prepared, other: Prepared): boolean {
    return one.outline === other.outline && this.same(one.line, other.line);
  }

  isBlank(line: PackedLine): boolean {
    return (
      isEmptyLine(line) ||
      (line.startsWith(TEXT_MARK) && this.lookOf(line).cells.every((cell) => this.rules.lookAlikes?.isPaper(cell)))
    );
  }

  /** Whether a line is one of those that end a transcript, after all of its text. */
  endsText(line: PackedLine): boolean {
    return this.rules.by === "transcript" && line.startsWith(REMARK_MARK) && !line.startsWith(REMARK_MARK + LEFT_OUT);
  }

  /**
   * Whether a line is a step of a masked counter, of which a stream may have any number. Such a line is lost text that a
   * mask matches. One of `others` looks the same, and was either lost in the same row or kept.
   */
  isExtraStep(line: PackedLine, others: readonly PackedLine[]): boolean {
    if (this.rules.masks.isEmpty || line.startsWith(TEXT_MARK) || !this.lookOf(line).isMasked) return false;
    const asKept = line.slice(line.indexOf(TEXT_MARK));
    return others.findLast((other) => this.same(other.startsWith(TEXT_MARK) ? asKept : line, other)) !== undefined;
  }

  private lookOf(line: PackedLine): Look {
    return this.rules.lookOf(unpack(line, this.packing));
  }
}
