import { checkedList } from "../convert/arguments.js";
import { messageOf, quote, TermconvError } from "../util/errors.js";
import { pickName } from "../util/names.js";
import { type JoinMode, joinMode } from "../views/joining.js";
import type { TranscriptOptions } from "../views/transcript.js";
import { type Cell, isBlankText, lineText, type PackedLine, type SeenLine, unpack } from "./seen-line.js";

export interface ComparisonOptions {
  /** The default is `transcript`, in which a line that scrolled away or was cleared still counts. */
  readonly by?: "transcript" | "screen" | undefined;
  /** Whether a transcript joins wrapped rows. The default, `auto`, joins text and keeps the rows of pictures. */
  readonly join?: JoinMode | undefined;
  /** Only the text counts. */
  readonly ignoreStyle?: boolean | undefined;
  /** Regular expressions. What they match in a line, such as a time, is equal to any other match. */
  readonly mask?: readonly (string | RegExp)[] | undefined;
}

/** A line from a stream, or from a golden file. */
export type AnyLine = PackedLine | SeenLine;

export const seen = (line: AnyLine): SeenLine => (typeof line === "string" ? unpack(line) : line);

/** A cell that counts, or a masked stretch, with the index of its first cell. */
export interface Counted extends Cell {
  readonly index: number;
}

const MASKED = "\0";

function compile(mask: string | RegExp): RegExp {
  if (typeof mask !== "string") return new RegExp(mask, `${mask.flags.replace(/[gy]/g, "")}g`);
  try {
    return new RegExp(mask, "g");
  } catch (error) {
    throw new TermconvError(
      `the mask ${quote(mask)} is not a regular expression (${messageOf(error).split(": ").at(-1)}): mend it`,
    );
  }
}

/** What counts as a difference. */
export class Rules implements TranscriptOptions {
  readonly by: "transcript" | "screen";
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
    this.by = pickName(by, ["transcript", "screen"], "comparison");
    this.join = joinMode(join);
    this.ignoreStyle = ignoreStyle;
    this.masks = checkedList(mask, "mask", ["String", "RegExp"]).map(compile);
  }

  /** For streams of two dialects, whose wrapped rows must be joined alike though only one may be art. */
  acrossDialects(): Rules {
    return new Rules(this.options, true);
  }

  counted(line: SeenLine): Counted[] {
    const masked = this.maskedUnits(line);
    const counted: Counted[] = [];
    let unit = 0;
    for (const [index, { text, style }] of line.cells.entries()) {
      if (!masked?.[unit])
        counted.push({ index, text: isBlankText(text) ? " " : text, style: this.ignoreStyle ? "" : style });
      else if (counted.at(-1)?.text !== MASKED) counted.push({ index, text: MASKED, style: "" });
      unit += text.length;
    }
    const rest = this.ignoreStyle ? "" : line.rest;
    while (counted.at(-1)?.text === " " && counted.at(-1)?.style === rest) counted.pop();
    return counted;
  }

  /** Equal for lines that look the same. */
  key(line: AnyLine): string {
    const whole = seen(line);
    let [key, last] = ["", ""];
    for (const { text, style } of this.counted(whole)) {
      key += style === last ? text : `\x01${style}\x01${text}`;
      last = style;
    }
    return this.ignoreStyle ? key : `${key}\x02${whole.rest}`;
  }

  private maskedUnits(line: SeenLine): Uint8Array | undefined {
    if (this.masks.length === 0) return undefined;
    const text = lineText(line);
    const masked = new Uint8Array(text.length);
    for (const mask of this.masks) {
      for (const { index = 0, 0: match } of text.matchAll(mask)) masked.fill(1, index, index + match.length);
    }
    return masked;
  }
}
