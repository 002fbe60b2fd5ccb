import { type Colour, DEFAULT_COLOUR, paletteColour } from "../ir/pen.js";
import { isBlankGlyph } from "../screen/glyphs.js";
import type { ScreenListener } from "../screen/listener.js";
import { PenRun } from "../screen/pen-runs.js";
import type { Screen } from "../screen/screen.js";
import { borderLook, colourLook } from "./end-state.js";

export const FOR_A_TIME = " for a time";

/** A part of the screen that has a colour of its own. */
interface Part {
  readonly name: string;
  readonly first: string;
  now: string;
  /** The value of `Screen.outputs` when the part last changed. */
  since: number;
}

/**
 * Tells of each colour that the border or the palette showed for a time, as in a warning. Only text and bells show that
 * time passes, so a colour that is replaced before either comes does not count. This must listen before a history does.
 */
export class PassingColours implements ScreenListener {
  /** Remarks on colours that ended together are held and sorted, since the order of their commands does not matter. */
  private readonly held = new Set<string>();
  private heldAt = 0;
  private readonly run = new PenRun();
  private entries: Part[] = [];
  private border: Part | undefined;

  constructor(
    private readonly screen: Screen,
    private readonly tell: (words: string) => void,
  ) {
    const part = (name: string, first: string): Part => ({ name, first, now: first, since: 0 });
    screen.listen(this);
    screen.whenStarted(() => {
      this.entries = screen.colours.map((_, index) => part(`colour ${index}`, this.lookOf(index)));
      this.border = part("the border", borderLook(screen));
    });
  }

  recoloured(index?: number): void {
    if (index !== undefined) this.change(this.entries[index], this.lookOf(index), paletteColour(index));
    // This is how a terminal flashes, with only a pause between the two commands.
    else if (!this.screen.reversed) this.hold("the colours were reversed");
  }

  bordered(): void {
    this.change(this.border, borderLook(this.screen));
  }

  clearing(): void {
    this.flush();
  }

  flush(): void {
    for (const words of [...this.held].sort()) this.tell(words + FOR_A_TIME);
    this.held.clear();
  }

  private hold(words: string): void {
    if (this.screen.outputs !== this.heldAt) this.flush();
    this.heldAt = this.screen.outputs;
    this.held.add(words);
  }

  private lookOf(index: number): string {
    const { colours, flashes } = this.screen;
    return colourLook(colours[index], flashes[index] ?? colours[index]);
  }

  private change(part: Part | undefined, look: string, colour?: Colour): void {
    if (!part || look === part.now) return;
    const { outputs } = this.screen;
    if (part.now !== part.first && outputs > part.since && (colour === undefined || this.shows(colour)))
      this.hold(`${part.name} showed ${part.now}`);
    part.now = look;
    part.since = outputs;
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
