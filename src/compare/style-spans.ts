import { type AttrName, attrBits, attrNames, hexColour, type Rgb, RULED_ATTRS } from "../ir/pen.js";
import { PenCache } from "../ir/pen-cache.js";
import { codePoints } from "../screen/glyphs.js";
import { LF } from "../util/control-codes.js";
import { Output, PreparedBytes } from "../util/output.js";

/** The ink of a blank, and the colours of a style that is not given. */
export const NO_COLOUR = -1;

interface Style {
  readonly ink: Rgb;
  readonly paper: Rgb;
  readonly attrs: number;
}

export function parseStyle(style: string): Style {
  const colours = (style.match(/#\w+/g) ?? []).map((colour) => Number.parseInt(colour.slice(1), 16));
  const names = style.split(" ").filter((word) => /^(?!on$)[a-z-]+$/.test(word));
  return { ink: colours.at(-2) ?? NO_COLOUR, paper: colours.at(-1) ?? NO_COLOUR, attrs: attrBits(names as AttrName[]) };
}

// A span is four numbers: the index of the cell after it, and its style.
const [STRIDE, INK, PAPER, ATTRS] = [4, 1, 2, 3];
const [COLON, DASH] = codePoints(":-");

function spell(ink: Rgb, paper: Rgb, attrs: number): PreparedBytes {
  const words = [...(ink === NO_COLOUR ? [] : [hexColour(ink)]), "on", hexColour(paper), ...attrNames(attrs)];
  return new PreparedBytes(` ${words.join(" ")}`);
}

/** What starts each style of a line: an LF, and in a golden file the line's number. */
export class StyleStart {
  private readonly spelt = new Output();
  private number = 0;

  constructor(private readonly isNumbered: boolean) {
    this.spelt.byte(LF);
    this.nextLine();
  }

  /** Nine times in ten only the last digit changes, which is far quicker than spelling the number for each style. */
  nextLine(): void {
    if (!this.isNumbered) return;
    const { spelt } = this;
    if (this.number++ > 0 && this.number % 10 !== 0) spelt.bytes[spelt.length - 1]++;
    else {
      spelt.length = 1;
      spelt.decimal(this.number);
    }
  }

  writeTo(out: Output): void {
    out.allAscii(this.spelt.view, 0, this.spelt.length);
  }
}

/** Writes a sign and a cell's number. Most numbers have two digits, and those take one store and no loop. */
function writeCell(out: Output, sign: number, cell: number): void {
  if (cell < 10 || cell > 99) {
    out.byte(sign);
    out.decimal(cell);
    return;
  }
  const tens = (cell / 10) | 0;
  out.reserve(4);
  out.view.setInt32(out.length, sign | ((0x30 + tens) << 8) | ((0x30 + cell - 10 * tens) << 16), true);
  out.length += 3;
}

/** Gathers the styles of a line's cells, and lists those that are not the normal one, as a `PackedLine` has them. */
export class StyleSpans {
  private readonly spans: number[] = [];
  /** For each span, its flashing and its shape as they are spelt, or "". See `FLASHING`. */
  private readonly extras: string[] = [];
  private used = 0;
  private readonly normal: Style;
  private readonly spelt = new PenCache(spell);

  constructor(normal: string) {
    this.normal = parseStyle(normal);
  }

  /** Adds the line's next `count` cells. If the ink is `NO_COLOUR`, they are all blank. */
  add(count: number, ink: Rgb, paper: Rgb, attrs: number, extra = ""): void {
    if (count === 0) return;
    const { spans, used } = this;
    spans[used] = count + (used > 0 ? spans[used - STRIDE] : 0);
    spans[used + INK] = ink;
    spans[used + PAPER] = paper;
    spans[used + ATTRS] = ink === NO_COLOUR ? attrs & RULED_ATTRS : attrs;
    this.extras[used / STRIDE] = extra;
    this.used = used + STRIDE;
  }

  /** Lists the line's styles, and forgets them. `rest` is the paper around the line. */
  write(out: Output, start: StyleStart, rest: Rgb, restExtra: string): void {
    const { spans, used } = this;
    if (rest !== this.normal.paper || restExtra !== "") {
      start.writeTo(out);
      out.prepared(this.spelt.get(NO_COLOUR, rest, 0));
      out.raw(restExtra);
    }
    for (let first = 0; first < used; first += STRIDE) {
      if (this.isPlain(first, rest, restExtra)) continue;
      let last = first;
      for (let next = first + STRIDE; next < used && this.covers(first, next); next += STRIDE)
        if (!this.isPlain(next, rest, restExtra)) last = next;
      start.writeTo(out);
      writeCell(out, COLON, 1 + (first > 0 ? spans[first - STRIDE] : 0));
      writeCell(out, DASH, spans[last]);
      out.prepared(this.spelt.get(spans[first + INK], spans[first + PAPER], spans[first + ATTRS]));
      if (this.extras[first / STRIDE] !== "") out.raw(this.extras[first / STRIDE]);
      first = last;
    }
    this.used = 0;
  }

  private isPlain(span: number, rest: Rgb, restExtra: string): boolean {
    const { spans, normal } = this;
    if (spans[span + PAPER] !== rest) return false;
    const extra = this.extras[span / STRIDE];
    if (spans[span + INK] === NO_COLOUR) return spans[span + ATTRS] === 0 && extra === restExtra;
    if (extra !== "") return false;
    return rest === normal.paper && spans[span + INK] === normal.ink && spans[span + ATTRS] === normal.attrs;
  }

  /** Whether the one span's style says all that can be seen of the other's. */
  private covers(one: number, other: number): boolean {
    const { spans, extras } = this;
    if (spans[one + PAPER] !== spans[other + PAPER] || extras[one / STRIDE] !== extras[other / STRIDE]) return false;
    if (spans[other + INK] === NO_COLOUR) return spans[other + ATTRS] === (spans[one + ATTRS] & RULED_ATTRS);
    return spans[one + INK] === spans[other + INK] && spans[one + ATTRS] === spans[other + ATTRS];
  }
}
