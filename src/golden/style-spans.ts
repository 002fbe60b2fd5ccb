import { type AttrName, attrBits, attrNames, type Rgb, RULED_ATTRS } from "../ir/pen.js";
import type { Output } from "../util/output.js";

/** The ink of a blank, and the colours of a style that is not given. */
export const NO_COLOUR = -1;

interface Style {
  readonly ink: Rgb;
  readonly paper: Rgb;
  readonly attrs: number;
}

export function parseStyle(style: string): Style {
  const colours = (style.match(/#\w+/g) ?? []).map((colour) => Number.parseInt(colour.slice(1), 16));
  const names = style.split(" ").filter((word) => /^(?!on$)[a-z]+$/.test(word));
  return { ink: colours.at(-2) ?? NO_COLOUR, paper: colours.at(-1) ?? NO_COLOUR, attrs: attrBits(names as AttrName[]) };
}

// A span is four numbers: the index of the cell after it, and its style.
const [WORDS, INK, PAPER, ATTRS] = [4, 1, 2, 3];
const HEX_DIGITS = Uint8Array.from("0123456789abcdef", (digit) => digit.charCodeAt(0));
const attrWords: string[] = [];

function writeColour(out: Output, rgb: Rgb): void {
  out.raw(" #");
  const bytes = out.reserve(6);
  for (let shift = 20; shift >= 0; shift -= 4) bytes[out.length++] = HEX_DIGITS[(rgb >> shift) & 15];
}

function writeNumber(out: Output, value: number): void {
  if (value >= 10) writeNumber(out, Math.floor(value / 10));
  out.byte(HEX_DIGITS[value % 10]);
}

/** Gathers the styles of a line's cells, and lists those that are not the normal one, as a `PackedLine` has them. */
export class StyleSpans {
  private readonly spans: number[] = [];
  private used = 0;
  private readonly normal: Style;

  constructor(normal: string) {
    this.normal = parseStyle(normal);
  }

  /** The next cells, which are all blank or else start and end with a glyph. */
  add(count: number, ink: Rgb, paper: Rgb, attrs: number): void {
    if (count === 0) return;
    const { spans, used } = this;
    spans[used] = count + (used > 0 ? spans[used - WORDS] : 0);
    spans[used + INK] = ink;
    spans[used + PAPER] = paper;
    spans[used + ATTRS] = ink === NO_COLOUR ? attrs & RULED_ATTRS : attrs;
    this.used = used + WORDS;
  }

  /** `rest` is the paper around the line. */
  write(out: Output, rest: Rgb): void {
    const { spans, used } = this;
    if (rest !== this.normal.paper) {
      out.raw("\n on");
      writeColour(out, rest);
    }
    for (let first = 0; first < used; first += WORDS) {
      if (this.isPlain(first, rest)) continue;
      let last = first;
      for (let next = first + WORDS; next < used && this.covers(first, next); next += WORDS)
        if (!this.isPlain(next, rest)) last = next;
      out.raw("\n:");
      writeNumber(out, 1 + (first > 0 ? spans[first - WORDS] : 0));
      out.raw("-");
      writeNumber(out, spans[last]);
      this.writeStyle(out, first);
      first = last;
    }
    this.used = 0;
  }

  private writeStyle(out: Output, span: number): void {
    const { spans } = this;
    const attrs = spans[span + ATTRS];
    if (spans[span + INK] !== NO_COLOUR) writeColour(out, spans[span + INK]);
    out.raw(" on");
    writeColour(out, spans[span + PAPER]);
    attrWords[attrs] ??= ["", ...attrNames(attrs)].join(" ");
    out.raw(attrWords[attrs]);
  }

  private isPlain(span: number, rest: Rgb): boolean {
    const { spans, normal } = this;
    if (spans[span + PAPER] !== rest) return false;
    if (spans[span + INK] === NO_COLOUR) return spans[span + ATTRS] === 0;
    return rest === normal.paper && spans[span + INK] === normal.ink && spans[span + ATTRS] === normal.attrs;
  }

  /** Whether the one span's style says all that can be seen of the other's. */
  private covers(one: number, other: number): boolean {
    const { spans } = this;
    if (spans[one + PAPER] !== spans[other + PAPER]) return false;
    if (spans[other + INK] === NO_COLOUR) return spans[other + ATTRS] === (spans[one + ATTRS] & RULED_ATTRS);
    return spans[one + INK] === spans[other + INK] && spans[one + ATTRS] === spans[other + ATTRS];
  }
}
