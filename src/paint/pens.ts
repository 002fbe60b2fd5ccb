import { Attr, type Colour, colourValue, DEFAULT_COLOUR, isPaletteColour, RULED_ATTRS } from "../ir/pen.js";
import type { Screen } from "../screen/screen.js";
import type { Look, Pen, Tint } from "./device.js";

/** `theme` lets the target's normal ink and paper stand for the source's; `machine` keeps the source's own. */
export type ColourMode = "theme" | "machine";

/** A target's pen, with what it could not keep of the source's. */
export interface Choice extends Pen {
  readonly lostColour?: string | undefined;
  readonly lostStyle?: string | undefined;
}

/** A choice as the painter holds it, beside the source's pen that it was made for. */
export interface Brush extends Choice {
  /** Its place in `PenChanges`. */
  readonly slot: number;
  readonly shade: number;
  readonly lossy: boolean;
  readonly sourceInk: Colour;
  readonly sourcePaper: Colour;
  readonly sourceAttrs: number;
}

/** Added to a source pen's attributes when its glyphs are blocks. */
export const PICTURE = 0x100;
/** The shade of a cell that no erase could have left. */
export const NO_SHADE = 0x7fffffff;

const SLOT_BITS = 13;
const SLOTS = 1 << SLOT_BITS;

export const isBlockGlyph = (glyph: number): boolean =>
  (glyph >= 0x2580 && glyph <= 0x259f) || (glyph >= 0x1fb00 && glyph <= 0x1fb9f);

/** A number that is equal for pens whose spaces look the same, and is the paper itself for a plain pen. */
export function shadeOf(ink: number, paper: number, attrs: number): number {
  if (attrs & RULED_ATTRS) return NO_SHADE;
  return attrs & Attr.inverse ? ~ink : paper;
}

export function brushOf(
  choice: Choice,
  sourceInk = DEFAULT_COLOUR,
  sourcePaper = DEFAULT_COLOUR,
  sourceAttrs = 0,
): Brush {
  const { ink, paper, attrs, lostColour, lostStyle } = choice;
  const [shade, lossy] = [shadeOf(ink, paper, attrs), (lostColour ?? lostStyle) !== undefined];
  const slot = slotOf(ink, paper, attrs);
  return { ink, paper, attrs, slot, shade, lossy, lostColour, lostStyle, sourceInk, sourcePaper, sourceAttrs };
}

function slotOf(ink: number, paper: number, attrs: number): number {
  return (
    (Math.imul(ink, 0x9e3779b1) + Math.imul(paper, 0x85ebca6b) + Math.imul(attrs, 0xc2b2ae35)) >>> (32 - SLOT_BITS)
  );
}

export const samePen = (one: Pen, other: Pen): boolean =>
  one === other || (one.ink === other.ink && one.paper === other.paper && one.attrs === other.attrs);

/** A string that was built from parts stays slow to read until it is copied. */
const flat = (text: string): string => text.split("").join("");

/** Remembers the bytes that change one pen to another, so that a device may take its time to spell them. */
export class PenChanges {
  private readonly slots = new Array<{ from: Brush; to: Brush; bytes: string } | undefined>(SLOTS).fill(undefined);

  constructor(private readonly spell: (to: Pen, from: Pen | undefined) => string) {}

  between(from: Brush | undefined, to: Brush): string {
    if (from === undefined) return this.spell(to, from);
    const slot = Math.imul(to.slot * SLOTS + from.slot, 0x9e3779b1) >>> (32 - SLOT_BITS);
    let change = this.slots[slot];
    if (change === undefined || !samePen(change.to, to) || !samePen(change.from, from)) {
      change = { from, to, bytes: flat(this.spell(to, from)) };
      this.slots[slot] = change;
    }
    return change.bytes;
  }
}

/** Finds the target's pen for each of the source's, and remembers the ones in use. */
export class Brushes {
  private readonly slots = new Array<Brush | undefined>(SLOTS).fill(undefined);
  private readonly filled: number[] = [];
  private lastBlank: Brush | undefined = undefined;

  constructor(
    private readonly screen: Screen,
    private readonly mode: ColourMode,
    private readonly choose: (look: Look) => Choice,
  ) {}

  for(ink: Colour, paper: Colour, attrs: number): Brush {
    const slot = slotOf(ink, paper, attrs);
    const brush = this.slots[slot];
    if (brush?.sourceInk === ink && brush.sourcePaper === paper && brush.sourceAttrs === attrs) return brush;
    return this.mix(ink, paper, attrs, slot);
  }

  /** The brush of vacant cells. */
  blank(paper: Colour): Brush {
    if (this.lastBlank === undefined || this.lastBlank.sourcePaper !== paper)
      this.lastBlank = this.for(DEFAULT_COLOUR, paper, 0);
    return this.lastBlank;
  }

  /** The choices no longer hold, since a colour has changed on one side. */
  forget(): void {
    for (const slot of this.filled) this.slots[slot] = undefined;
    this.filled.length = 0;
    this.lastBlank = undefined;
  }

  private mix(sourceInk: Colour, sourcePaper: Colour, sourceAttrs: number, slot: number): Brush {
    const brush = brushOf(
      this.choose(this.look(sourceInk, sourcePaper, sourceAttrs)),
      sourceInk,
      sourcePaper,
      sourceAttrs,
    );
    if (this.slots[slot] === undefined) this.filled.push(slot);
    this.slots[slot] = brush;
    return brush;
  }

  private look(ink: Colour, paper: Colour, attrs: number): Look {
    const { screen } = this;
    const paperRgb = screen.paperRgb(paper);
    return {
      ink: this.tint(ink, screen.setup.ink, screen.inkRgb(ink)),
      paper: this.tint(paper, screen.setup.paper, paperRgb),
      attrs: attrs & ~PICTURE,
      highlighted: paperRgb !== screen.paperRgb(DEFAULT_COLOUR),
      picture: (attrs & PICTURE) !== 0,
      themed: this.mode === "theme" && screen.setup.themed === true,
    };
  }

  /** A colour is normal if it looks as the normal one did at the start: a program that changes that means it. */
  private tint(colour: Colour, normal: Colour, rgb: number): Tint {
    const { palette, themed } = this.screen.setup;
    const normalRgb = isPaletteColour(normal) ? palette[colourValue(normal)] : colourValue(normal);
    const isNormal = themed ? colour === DEFAULT_COLOUR : rgb === normalRgb;
    return { colour: colour === DEFAULT_COLOUR ? normal : colour, rgb, normal: isNormal && this.mode === "theme" };
  }
}
