import { hexColour } from "../../ir/pen.js";
import { hexByte, plural } from "../../util/errors.js";
import type { EndState } from "../dialect.js";
import { holding } from "../kit/end-state.js";
import { colourRgb, POWER_ON_BORDER, POWER_ON_INKS, POWER_ON_SECOND_INKS } from "./machine.js";

const MOST_GRAPHICS_GLYPHS = 256;

/** What a CPC shows or remembers that no cell holds. */
export class UnseenState {
  graphicsMode = 0;
  private readonly firstInks = [...POWER_ON_INKS];
  private readonly secondInks = [...POWER_ON_SECOND_INKS];
  private border = [POWER_ON_BORDER, POWER_ON_BORDER];
  private readonly graphicsGlyphs: number[] = [];
  private graphicsGlyphCount = 0;

  setInk(ink: number, first: number, second: number): void {
    this.firstInks[ink] = colourRgb(first % 32);
    this.secondInks[ink] = colourRgb(second % 32);
  }

  setBorder(first: number, second: number): void {
    this.border = [colourRgb(first % 32), colourRgb(second % 32)];
  }

  drawGraphicsGlyph(code: number): void {
    if (this.graphicsGlyphCount++ < MOST_GRAPHICS_GLYPHS) this.graphicsGlyphs.push(code);
  }

  inWords(): Required<EndState> {
    const { graphicsMode, graphicsGlyphCount: count, border } = this;
    const glyphs = this.graphicsGlyphs.map(hexByte).join(" ");
    const [first, second] = border.map(hexColour);
    const borderLook = first === second ? `as ${first}` : `flashing between ${first} and ${second}`;
    return {
      modes: holding({
        [`the graphics write mode is left as ${graphicsMode}`]: graphicsMode !== 0,
        [`the graphics cursor drew ${plural(count, "glyph")}: ${glyphs}`]: count > 0,
      }),
      colours: [
        ...this.firstInks.flatMap((_, ink) => this.flashing(ink)),
        ...holding({ [`the border is left ${borderLook}`]: border.some((rgb) => rgb !== POWER_ON_BORDER) }),
      ],
    };
  }

  private flashing(ink: number): string[] {
    const [first, second] = [this.firstInks[ink], this.secondInks[ink]];
    if (first === POWER_ON_INKS[ink] && second === POWER_ON_SECOND_INKS[ink]) return [];
    if (first !== second) return [`ink ${ink} is left flashing between ${hexColour(first)} and ${hexColour(second)}`];
    return POWER_ON_INKS[ink] === POWER_ON_SECOND_INKS[ink] ? [] : [`ink ${ink} is left steady`];
  }
}
