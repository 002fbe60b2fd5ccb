// What the machine drew and termconv could not, in words, so that a comparison sees it come, go and change.
import { LOST_SHAPE } from "../ir/sink.js";
import type { ScreenListener } from "../screen/listener.js";
import type { Screen } from "../screen/screen.js";
import { Gist } from "../util/gist.js";
import { cursorPlace, penStyle } from "./end-state.js";

export const LEFT_OUT = "left out ";

/** Calls back with a description of each thing that is left out, as it is drawn. */
export function watchLeftOut(screen: Screen, onLeftOut: (words: string, isDrawing: boolean) => void): void {
  screen.listen({
    leftOut(reason, detail, isDrawing) {
      // Shapes are compared themselves, and need no remark. Only version 1 of the IR does not give them.
      if (reason === LOST_SHAPE && !screen.setup.version1) return;
      const what = reason.replace(/^line \d+: /, "") + (detail && `: ${detail}`);
      const pen = isDrawing ? penStyle(screen) : undefined;
      onLeftOut(`${LEFT_OUT}${cursorPlace(screen)}: ${what}${pen ? `, with the pen ${pen}` : ""}`, isDrawing);
    },
  });
}

/** Once there are more descriptions than this, they are replaced by a digest. */
const MOST_KEPT = 4096;

/** All that was left out and may still show on the last screen. One that is repeated counts where it came last. */
export class LeftOnScreen implements ScreenListener {
  private readonly kept = new Set<string>();
  /** The descriptions of drawings, which are dropped when their screen is cleared. */
  private readonly drawings = { main: new Set<string>(), alternate: new Set<string>() };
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
    return [...(older.length > 0 ? [`${LEFT_OUT}earlier: ${older.inWords()}`] : []), ...kept];
  }

  private add(words: string, isDrawing: boolean): void {
    const { kept, drawings, screen } = this;
    kept.delete(words);
    kept.add(words);
    if (isDrawing) drawings[screen.alternate ? "alternate" : "main"].add(words);
    if (kept.size <= MOST_KEPT) return;
    this.older.addAll(new TextEncoder().encode([...kept].join("\n")));
    for (const set of [kept, drawings.main, drawings.alternate]) set.clear();
  }

  private forget(place: "main" | "alternate"): void {
    const { kept, drawings } = this;
    for (const words of drawings[place]) if (place === "main" || !drawings.main.has(words)) kept.delete(words);
    drawings[place].clear();
  }
}
