import { openParser, type Source } from "../convert/source.js";
import type { Parser } from "../dialects/dialect.js";
import { type Observer, type Size, sizeName } from "../ir/sink.js";
import { Screen } from "../screen/screen.js";
import { Transcript, type TranscriptWriter, writeScreen } from "../views/transcript.js";
import type { Rules } from "./rules.js";
import { type PackedLine, PackedLineWriter } from "./seen-line.js";

/** A point in a stream, and how many lines had been finished there. */
export interface Milestone {
  readonly offset: number;
  readonly lines: number;
}

/** A screen that hands `writer` the lines that are compared, the last of them when `finish` is called. */
export function watch(
  by: Rules["by"],
  writer: TranscriptWriter,
  observer?: Observer,
): { screen: Screen; finish(): void } {
  if (by === "transcript") {
    const screen = new Transcript(writer, observer);
    return { screen, finish: () => screen.end() };
  }
  const screen = new Screen(observer);
  return { screen, finish: () => writeScreen(screen, writer, screen.rows) };
}

const MILESTONE_GAP = 32 * 1024;

/** Turns a stream into the lines that are compared. */
export class LineReader {
  private readonly writer = new PackedLineWriter();
  private readonly watched: ReturnType<typeof watch>;
  private readonly parser: Parser;
  private readonly milestones: Milestone[] = [{ offset: 0, lines: 0 }];
  private readonly batches: PackedLine[][] = [];
  private offset = 0;

  constructor(source: Source, rules: Rules, observer?: Observer) {
    this.watched = watch(rules.by, this.writer, observer);
    this.parser = openParser(source, this.watched.screen);
  }

  get pending(): boolean {
    return this.parser.pending;
  }

  get size(): string {
    return sizeName(this.watched.screen);
  }

  write(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at += MILESTONE_GAP) {
      if (this.offset - (this.milestones.at(-1)?.offset ?? 0) >= MILESTONE_GAP) {
        this.milestones.push({ offset: this.offset, lines: this.writer.count });
      }
      const step = bytes.subarray(at, at + MILESTONE_GAP);
      this.parser.write(step);
      this.offset += step.length;
      // In small steps, the strings stay young and in the cache.
      this.batches.push(this.writer.take());
    }
  }

  resize(size: Size): void {
    this.parser.resize?.(size);
  }

  end(): void {
    this.parser.end();
    this.watched.finish();
  }

  take(): PackedLine[] {
    return ([] as PackedLine[]).concat(...this.batches.splice(0), this.writer.take());
  }

  /** The last milestone before that line was finished. */
  milestoneBefore(line: number): Milestone {
    return this.milestones.findLast(({ lines }) => lines <= line) ?? this.milestones[0];
  }
}
