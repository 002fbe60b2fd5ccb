// What the machine drew and termconv could not, in words, so that a comparison sees it come, go and change.
import { LOST_SHAPE } from "../ir/sink.js";
import type { ScreenListener } from "../screen/listener.js";
import type { Screen } from "../screen/screen.js";
import { Gist } from "../util/gist.js";
import { cursorPlace, penStyle } from "./end-state.js";

export const LEFT_OUT = "left out ";

/** Calls back with the words for each, as it comes. */
export function watchLeftOut(screen: Screen, onLeftOut: (words: string, isDrawing: boolean) => void): void {
  screen.listen({
    leftOut(reason, detail, isDrawing) {
      // Shapes are compared as they are, but for those of IR 1, which does not give them.
      if (reason === LOST_SHAPE && !screen.setup.version1) return;
      const what = reason.replace(/^line \d+: /, "") + (detail && `: ${detail}`);
      const pen = isDrawing ? penStyle(screen) : undefined;
      onLeftOut(`${LEFT_OUT}${cursorPlace(screen)}: ${what}${pen ? `, with the pen ${pen}` : ""}`, isDrawing);
    },
  });
}

/** Past this many, the oldest are only summed up. */
const MOST_KEPT = 4096;

/** All that was left out and may still show on the last screen. One that is repeated counts where it came last. */
export class LeftOnScreen implements ScreenListener {
  private readonly kept = new Map<string, "setting" | "main" | "alternate">();
  private readonly older = new Gist();

  constructor(private readonly screen: Screen) {
    screen.listen(this);
    watchLeftOut(screen, (words, isDrawing) => this.add(words, isDrawing));
  }

  cleared(): void {
    this.forget(this.screen.alternate ? "alternate" : "main");
  }

  switched(): void {
    this.forget("alternate");
  }

  inWords(): string[] {
    const { older, kept } = this;
    return [...(older.length > 0 ? [`${LEFT_OUT}earlier: ${older.inWords()}`] : []), ...kept.keys()];
  }

  private add(words: string, isDrawing: boolean): void {
    const { kept, screen } = this;
    kept.delete(words);
    kept.set(words, !isDrawing ? "setting" : screen.alternate ? "alternate" : "main");
    if (kept.size <= MOST_KEPT) return;
    this.older.addAll(new TextEncoder().encode([...kept.keys()].join("\n")));
    kept.clear();
  }

  private forget(place: "main" | "alternate"): void {
    for (const [words, where] of this.kept) if (where === place) this.kept.delete(words);
  }
}
