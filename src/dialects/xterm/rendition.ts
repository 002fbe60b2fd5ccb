import { Attr, type Colour, DEFAULT_COLOUR, paletteColour } from "../../ir/pen.js";
import type { Sink } from "../../ir/sink.js";
import { attrsEndedBy, SGR_ATTRS } from "../kit/ansi.js";
import { EXTENDED_INK, EXTENDED_PAPER, extendedColour, parameterEnd } from "../kit/extended-colour.js";
import type { Sequence } from "../kit/sequence.js";

/** The state that SGR changes. */
export class Rendition {
  ink: Colour = DEFAULT_COLOUR;
  paper: Colour = DEFAULT_COLOUR;
  attrs = 0;
  /** Older terminals of the kind lack these. */
  hasColours = true;
  erasesWithPaper = true;

  constructor(private readonly sink: Sink) {}

  set(ink: Colour, paper: Colour, attrs: number): void {
    this.ink = this.hasColours ? ink : DEFAULT_COLOUR;
    this.paper = this.hasColours ? paper : DEFAULT_COLOUR;
    this.attrs = attrs;
    this.sink.pen(this.ink, this.paper, attrs, this.erasesWithPaper ? this.paper : DEFAULT_COLOUR);
  }

  select(sequence: Sequence): void {
    for (let index = 0; index < sequence.length; ) {
      const code = sequence.value(index);
      const end = parameterEnd(sequence, index);
      if (code === EXTENDED_INK) this.ink = extendedColour(sequence, index, end) ?? this.ink;
      else if (code === EXTENDED_PAPER) this.paper = extendedColour(sequence, index, end) ?? this.paper;
      // `4:0` is the style of underline that is none.
      else this.apply(code === 4 && end > index + 1 && sequence.value(index + 1) === 0 ? 24 : code);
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
}
