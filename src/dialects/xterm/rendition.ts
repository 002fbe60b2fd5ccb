import { Attr, type Colour, DEFAULT_COLOUR, paletteColour, rgbColour } from "../../ir/pen.js";
import type { Sink } from "../../ir/sink.js";
import { attrsEndedBy, SGR_ATTRS } from "../kit/ansi.js";
import { Prefix, type Sequence } from "../kit/sequence.js";

const [EXTENDED_INK, EXTENDED_PAPER, UNDERLINE_COLOUR] = [38, 48, 58];
const [BY_RGB, BY_INDEX] = [2, 5];

/** The state that SGR changes. */
export class Rendition {
  ink: Colour = DEFAULT_COLOUR;
  paper: Colour = DEFAULT_COLOUR;
  attrs = 0;

  constructor(private readonly sink: Sink) {}

  set(ink: Colour, paper: Colour, attrs: number): void {
    this.ink = ink;
    this.paper = paper;
    this.attrs = attrs;
    this.sink.pen(ink, paper, attrs, paper);
  }

  select(sequence: Sequence): void {
    for (let index = 0; index < sequence.length; ) {
      const code = sequence.value(index);
      let end = index + 1;
      while (end < sequence.length && sequence.prefixes[end] === Prefix.colon) end++;
      if (code === EXTENDED_INK || code === EXTENDED_PAPER || code === UNDERLINE_COLOUR) {
        end = this.extendedColour(sequence, index, end);
      } else {
        // `4:0` is the style of underline that is none.
        this.apply(code === 4 && end > index + 1 && sequence.value(index + 1) === 0 ? 24 : code);
      }
      index = end;
    }
    this.set(this.ink, this.paper, this.attrs);
  }

  private apply(code: number): void {
    if (code === 0) {
      this.ink = DEFAULT_COLOUR;
      this.paper = DEFAULT_COLOUR;
      this.attrs = 0;
    } else if (code < 10) this.attrs |= SGR_ATTRS[code];
    else if (code === 21) this.attrs |= Attr.underline;
    else if (code >= 22 && code <= 29) this.attrs &= ~attrsEndedBy(code);
    else if (code >= 30 && code <= 37) this.ink = paletteColour(code - 30);
    else if (code === 39) this.ink = DEFAULT_COLOUR;
    else if (code >= 40 && code <= 47) this.paper = paletteColour(code - 40);
    else if (code === 49) this.paper = DEFAULT_COLOUR;
    else if (code >= 90 && code <= 97) this.ink = paletteColour(code - 90 + 8);
    else if (code >= 100 && code <= 107) this.paper = paletteColour(code - 100 + 8);
  }

  /** `joinedEnd` is the index after the parameters that colons join to this one. Returns the index of the next. */
  private extendedColour(sequence: Sequence, index: number, joinedEnd: number): number {
    const model = sequence.value(index + 1);
    const joined = joinedEnd > index + 1;
    // The form with colons may name a colour space before the red.
    const first = index + (model === BY_RGB && joinedEnd - index > 5 ? 3 : 2);
    const byte = (offset: number): number => sequence.value(first + offset) & 0xff;
    if (model !== BY_RGB && model !== BY_INDEX) return joined ? joinedEnd : index + 2;
    const colour = model === BY_INDEX ? paletteColour(byte(0)) : rgbColour((byte(0) << 16) | (byte(1) << 8) | byte(2));
    if (sequence.value(index) === EXTENDED_INK) this.ink = colour;
    if (sequence.value(index) === EXTENDED_PAPER) this.paper = colour;
    return joined ? joinedEnd : first + (model === BY_INDEX ? 1 : 3);
  }
}
