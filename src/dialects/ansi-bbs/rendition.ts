import { Attr, type Colour, colourValue, isPaletteColour, paletteColour, rgbColour } from "../../ir/pen.js";
import type { Sink } from "../../ir/sink.js";
import { attrsEndedBy, SGR_ATTRS, VGA_COLOURS } from "../kit/ansi.js";
import { CUBE_AND_GREYS, EXTENDED_INK, EXTENDED_PAPER, extendedColour, parameterEnd } from "../kit/extended-colour.js";
import type { Sequence } from "../kit/sequence.js";
import { Attribute, swapOrder } from "./machine.js";

export const [NORMAL_INK, NORMAL_PAPER] = [paletteColour(7), paletteColour(0)];
const BRIGHT = 8;
const OBEYED = Attr.bold | Attr.blink | Attr.inverse | Attr.conceal;

const brightened = (colour: Colour, bright: boolean): Colour =>
  bright && isPaletteColour(colour) ? colour | BRIGHT : colour;

/** The palette has only the first 16 of xterm's 256 colours. */
function onVga(colour: Colour | undefined): Colour | undefined {
  const beyond = colour !== undefined && isPaletteColour(colour) ? colourValue(colour) - VGA_COLOURS.length : -1;
  return beyond < 0 ? colour : rgbColour(CUBE_AND_GREYS[beyond]);
}

/** The state that SGR changes. A board's colour codes change it too. */
export class Rendition {
  private ink = NORMAL_INK;
  private paper = NORMAL_PAPER;
  /** The 24-bit colours from `CSI t`, which override the ink and the paper. */
  private rgbInk: Colour | undefined;
  private rgbPaper: Colour | undefined;
  /** Bold means a bright ink. Inverse swaps the two colours before the ink is brightened. */
  private attrs = 0;
  private link: string | undefined;

  /** A `modern` picture was made for today's terminals, so it may use SGR 22 to 29, 39, 49 and the bright colours. */
  constructor(
    private readonly sink: Pick<Sink, "pen">,
    private readonly ice: boolean,
    private readonly modern: boolean,
  ) {}

  select(sequence: Sequence): void {
    for (let index = 0, end = 0; index < sequence.length; index = end) {
      const code = sequence.value(index);
      end = parameterEnd(sequence, index);
      if (code === EXTENDED_INK) this.#setInk(onVga(extendedColour(sequence, index, end)));
      else if (code === EXTENDED_PAPER) this.#setPaper(onVga(extendedColour(sequence, index, end)));
      else if (end === index + 1) this.#apply(code);
    }
    this.#send();
  }

  /** Obeys PabloDraw's `CSI t`. Returns false if the parameters do not have that form. */
  selectRgb(sequence: Sequence): boolean {
    const channel = (index: number): number => Math.min(sequence.value(index), 0xff);
    if (sequence.length !== 4 || sequence.value(0) > 1) return false;
    const colour = rgbColour((channel(1) << 16) | (channel(2) << 8) | channel(3));
    if (sequence.value(0) === 1) this.rgbInk = colour;
    else this.rgbPaper = colour;
    this.#send();
    return true;
  }

  /** The pen as a PC's colour byte, in which a 24-bit colour counts as the normal one. A bright paper is a ninth bit. */
  get attribute(): number {
    const { attrs } = this;
    const ink = isPaletteColour(this.ink) ? swapOrder(colourValue(this.ink)) : Attribute.normal;
    const paper = isPaletteColour(this.paper) ? swapOrder(colourValue(this.paper)) : 0;
    const flags = (attrs & Attr.bold ? Attribute.bright : 0) | (attrs & Attr.blink ? Attribute.blink : 0);
    return ink | ((paper & 7) << 4) | flags | (paper & BRIGHT ? Attribute.brightPaper : 0);
  }

  /** Changes the bits of `attribute` that are in `mask`. A change of them all also ends inverse and conceal. */
  setAttribute(value: number, mask: number = Attribute.all): void {
    const attribute = (this.attribute & ~mask) | (value & mask);
    const paper = swapOrder((attribute >> 4) & 7) | (attribute & Attribute.brightPaper ? BRIGHT : 0);
    if (mask & Attribute.ink) this.#setInk(paletteColour(swapOrder(attribute & Attribute.ink)));
    if (mask & (Attribute.paper | Attribute.brightPaper)) this.#setPaper(paletteColour(paper));
    const kept = mask === Attribute.all ? 0 : this.attrs & (Attr.inverse | Attr.conceal);
    this.attrs = kept | (attribute & Attribute.bright ? Attr.bold : 0) | (attribute & Attribute.blink ? Attr.blink : 0);
    this.#send();
  }

  setLink(link: string | undefined): void {
    this.link = link;
    this.#send();
  }

  #apply(code: number): void {
    if (code === 0) {
      this.#setInk(NORMAL_INK);
      this.#setPaper(NORMAL_PAPER);
      this.attrs = 0;
    } else if (code < SGR_ATTRS.length) {
      this.attrs |= SGR_ATTRS[code] & OBEYED;
      if (code === 1) this.rgbInk = undefined;
      if (code === 5 && this.ice) this.rgbPaper = undefined;
    } else if (code >= 30 && code <= 37) this.#setInk(paletteColour(code - 30));
    else if (code >= 40 && code <= 47) this.#setPaper(paletteColour(code - 40));
    else if (code === 27) this.attrs &= ~Attr.inverse;
    else if (this.modern) this.#applyModern(code);
  }

  #applyModern(code: number): void {
    if (code >= 22 && code <= 29) this.attrs &= ~attrsEndedBy(code);
    else if (code === 39) this.#setInk(NORMAL_INK);
    else if (code === 49) this.#setPaper(NORMAL_PAPER);
    else if (code >= 90 && code <= 97) this.#setInk(paletteColour(code - 90 + BRIGHT));
    else if (code >= 100 && code <= 107) this.#setPaper(paletteColour(code - 100 + BRIGHT));
  }

  #setInk(colour: Colour | undefined): void {
    this.ink = colour ?? this.ink;
    this.rgbInk = undefined;
  }

  #setPaper(colour: Colour | undefined): void {
    this.paper = colour ?? this.paper;
    this.rgbPaper = undefined;
  }

  #send(): void {
    const { attrs, ice } = this;
    const front = this.rgbInk ?? this.ink;
    const back = this.rgbPaper ?? this.paper;
    const swapped = (attrs & Attr.inverse) !== 0;
    const ink = brightened(swapped ? back : front, (attrs & Attr.bold) !== 0);
    const paper = brightened(swapped ? front : back, ice && (attrs & Attr.blink) !== 0);
    this.sink.pen(ink, paper, attrs & (ice ? Attr.conceal : Attr.conceal | Attr.blink), paper, this.link);
  }
}
