import { type Colour, DEFAULT_COLOUR, paletteColour } from "../ir/pen.js";
import { isBlankGlyph } from "../screen/glyphs.js";
import type { ScreenListener } from "../screen/listener.js";
import { PenRun } from "../screen/pen-runs.js";
import type { Screen } from "../screen/screen.js";
import { borderLook, colourLook } from "./end-state.js";

const MOST_KEPT = 1 << 14;

/** A part of the screen that has a colour of its own. */
interface Part {
  readonly name: string;
  readonly first: string;
  now: string;
  /** `Screen.outputs` when it took that look. */
  since: number;
}

/**
 * The colours that the border and the palette showed for a time, as in a warning. A stream tells no time but by its text
 * and bells, so one that is replaced before any of those does not count. They are told at the end, since it does not matter
 * in which order they were set.
 */
export class PassingColours implements ScreenListener {
  private readonly passed = new Set<string>();
  private readonly run = new PenRun();
  private entries: Part[] = [];
  private border: Part | undefined;
  private wasReversed = false;

  constructor(private readonly screen: Screen) {
    const part = (name: string, first: string): Part => ({ name, first, now: first, since: 0 });
    screen.whenStarted(() => {
      this.entries = screen.colours.map((_, index) => part(`colour ${index}`, this.lookOf(index)));
      this.border = part("the border", borderLook(screen));
      screen.listen(this);
    });
  }

  recoloured(index?: number): void {
    if (index !== undefined) this.change(this.entries[index], this.lookOf(index), paletteColour(index));
    else this.wasReversed ||= !this.screen.reversed;
  }

  bordered(): void {
    this.change(this.border, borderLook(this.screen));
  }

  inWords(): string[] {
    return [...[...this.passed].sort(), ...(this.wasReversed ? ["the colours were reversed for a time"] : [])];
  }

  private lookOf(index: number): string {
    const { colours, flashes } = this.screen;
    return colourLook(colours[index], flashes[index] ?? colours[index]);
  }

  private change(part: Part | undefined, look: string, colour?: Colour): void {
    if (!part || look === part.now) return;
    const words = `${part.name} showed ${part.now} for a time`;
    const { passed, screen } = this;
    const isNew = part.now !== part.first && passed.size < MOST_KEPT && !passed.has(words);
    if (isNew && screen.outputs > part.since && (colour === undefined || this.shows(colour))) passed.add(words);
    part.now = look;
    part.since = screen.outputs;
  }

  private shows(colour: Colour): boolean {
    const { screen, run } = this;
    const { setup } = screen;
    for (let index = 0; index < screen.rows; index++) {
      const row = screen.rowAt(index);
      for (let col = 0; col < screen.cols; col = run.end) {
        const { ink, paper, end } = row.runAt(col, run);
        if ((paper === DEFAULT_COLOUR ? setup.paper : paper) === colour) return true;
        if ((ink === DEFAULT_COLOUR ? setup.ink : ink) !== colour) continue;
        for (let at = col; at < Math.min(end, row.length); at++) if (!isBlankGlyph(row.glyph(at))) return true;
      }
    }
    return false;
  }
}
