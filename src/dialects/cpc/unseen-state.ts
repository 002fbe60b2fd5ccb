import { colourValue, DEFAULT_COLOUR, hexColour } from "../../ir/pen.js";
import { SPACE } from "../../screen/glyphs.js";
import { hexByte, plural } from "../../util/errors.js";
import type { EndState } from "../dialect.js";
import { holding } from "../kit/end-state.js";
import type { ReadBack } from "../kit/read-back.js";
import { colourRgb, POWER_ON_BORDER, POWER_ON_INKS, POWER_ON_SECOND_INKS, ROWS } from "./machine.js";

const MOST_GRAPHICS_GLYPHS = 256;

/** The state of a CPC that is not in any cell: flashing inks, the border and the graphics cursor. */
export class UnseenState {
  graphicsMode = 0;
  /** A bit for each ink that text has been drawn in or on. */
  usedInks = 0;
  private readonly firstInks = [...POWER_ON_INKS];
  private readonly secondInks = [...POWER_ON_SECOND_INKS];
  private border = [POWER_ON_BORDER, POWER_ON_BORDER];
  private readonly graphicsGlyphs: number[] = [];
  private graphicsGlyphCount = 0;

  setInk(ink: number, first: number, second: number): void {
    this.firstInks[ink] = colourRgb(first);
    this.secondInks[ink] = colourRgb(second);
  }

  setBorder(first: number, second: number): void {
    this.border = [colourRgb(first), colourRgb(second)];
  }

  drawGraphicsGlyph(code: number): void {
    if (this.graphicsGlyphCount++ < MOST_GRAPHICS_GLYPHS) this.graphicsGlyphs.push(code);
  }

  inWords(drawn: ReadBack, cols: number, inkCount: number): Required<EndState> {
    const mayFlash = this.firstInks.some((_, ink) => ink < inkCount && this.flashes(ink));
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
        ...this.firstInks.flatMap((_, ink) =>
          this.flashes(ink) && this.usedInks & (1 << ink) ? `text was drawn with the flashing ink ${ink}` : [],
        ),
        ...Array.from({ length: mayFlash ? ROWS : 0 }, (_, index) => this.flashingCells(drawn, index, cols)).flat(),
        ...holding({ [`the border is left ${borderLook}`]: border.some((rgb) => rgb !== POWER_ON_BORDER) }),
      ],
    };
  }

  private flashes(ink: number): boolean {
    return this.firstInks[ink] !== this.secondInks[ink];
  }

  private flashingCells(drawn: ReadBack, index: number, cols: number): string[] {
    const row = drawn.rowAt(index);
    const flashes = (col: number): boolean =>
      col >= 0 &&
      col < cols &&
      (this.flashes(colourValue(row.paper(col))) ||
        (row.glyph(col) > SPACE && this.flashes(row.ink(col) === DEFAULT_COLOUR ? 1 : colourValue(row.ink(col)))));
    const edges = Array.from({ length: cols + 1 }, (_, col) => col).filter((col) => flashes(col) !== flashes(col - 1));
    const ranges = edges.flatMap((col, at) => (at % 2 === 0 ? `${col + 1}-${edges[at + 1]}` : []));
    return ranges.length > 0 ? [`row ${index + 1} is left flashing in columns ${ranges.join(", ")}`] : [];
  }

  private flashing(ink: number): string[] {
    const [first, second] = [this.firstInks[ink], this.secondInks[ink]];
    if (first === POWER_ON_INKS[ink] && second === POWER_ON_SECOND_INKS[ink]) return [];
    if (first !== second) return [`ink ${ink} is left flashing between ${hexColour(first)} and ${hexColour(second)}`];
    return POWER_ON_INKS[ink] === POWER_ON_SECOND_INKS[ink] ? [] : [`ink ${ink} is left steady`];
  }
}
