import type { Size } from "../ir/sink.js";
import type { ScreenListener } from "../screen/listener.js";
import type { Screen } from "../screen/screen.js";
import { type LineWriter, readableEnd, usedRows } from "./line-writer.js";
import { LostText } from "./lost-text.js";
import { Transcript, type TranscriptOptions } from "./transcript.js";

export interface HistoryWriter extends LineWriter {
  /** Says what became of the next line. */
  note(screen: Screen, words: string): void;
  /** A line that tells of something, and has no cells. */
  remark(screen: Screen, words: string): void;
}

/** Writes a transcript, and among its lines the text that was lost and what else a person would have noticed. */
export class History implements ScreenListener {
  private readonly lost: LostText;
  private readonly transcript: Transcript;
  private wasBlank = true;
  /** Since the screen was cleared, the machine has drawn something that termconv left out. */
  private hasDrawing = false;
  /** The value of `Screen.outputs` when the width last changed. */
  private widthSince = 0;

  constructor(
    private readonly screen: Screen,
    private readonly writer: HistoryWriter,
    options: TranscriptOptions,
  ) {
    this.lost = new LostText(screen, writer, (_index, cells, words) => {
      writer.note(screen, words);
      writer.cells(screen, cells, 0, readableEnd(screen, cells, writer));
      writer.endLine(screen);
    });
    this.transcript = new Transcript(screen, writer, options);
    screen.listen(this);
  }

  clearing(): void {
    this.wasBlank = !this.hasDrawing && usedRows(this.screen, this.writer) === 0;
    this.hasDrawing = false;
  }

  leftOut(_reason: string, _detail: string, isDrawing: boolean): void {
    if (isDrawing && this.writer.seesPixels) this.hasDrawing = true;
  }

  resizing({ cols }: Size): void {
    const { screen, writer } = this;
    if (cols === screen.cols || !writer.seesPixels) return;
    if (screen.outputs > this.widthSince) writer.remark(screen, `the screen was ${screen.cols} columns wide`);
    this.widthSince = screen.outputs;
  }

  cleared(): void {
    if (!this.wasBlank) this.writer.remark(this.screen, "the screen was cleared");
  }

  switched(): void {
    this.writer.remark(this.screen, `the ${this.screen.alternate ? "alternate" : "main"} screen was shown`);
  }

  waiting(): void {
    this.writer.remark(this.screen, "it waited for a key");
  }

  rang(): void {
    this.writer.remark(this.screen, "the bell rang");
  }

  /** `state` says how the machine is left. */
  end(state: readonly string[]): void {
    this.lost.endStroke();
    // The state gives the cursor's place, so the empty lines between the text and the cursor are not written.
    this.transcript.clearing();
    for (const words of state) this.writer.remark(this.screen, words);
  }
}
