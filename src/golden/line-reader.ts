import { openParser, type Source } from "../convert/source.js";
import type { Parser } from "../dialects/dialect.js";
import { type Observer, type Size, sizeName } from "../ir/sink.js";
import { Screen } from "../screen/screen.js";
import { type LineWriter, writeScreen } from "../views/line-writer.js";
import { openTranscript } from "../views/open-transcript.js";
import type { Rules } from "./rules.js";
import { type PackedLine, PackedLineWriter } from "./seen-line.js";

/** A point in a stream, and how many lines had been finished there. */
interface Milestone {
  readonly offset: number;
  readonly lines: number;
}

/** Hands `writer` the lines of a screen that are compared. Returns a function to call for the last of them. */
export function watch(screen: Screen, rules: Rules, writer: LineWriter): () => void {
  if (rules.by === "screen") return () => writeScreen(screen, writer, screen.rows);
  const transcript = openTranscript(screen, writer, rules);
  return () => transcript.end();
}

const MILESTONE_GAP = 32 * 1024;

/** Turns a stream into the lines that are compared. */
export class LineReader {
  private readonly writer = new PackedLineWriter();
  private readonly screen: Screen;
  private readonly finishLines: () => void;
  private readonly parser: Parser;
  private readonly milestones: Milestone[] = [{ offset: 0, lines: 0 }];
  private readonly batches: PackedLine[][] = [];
  private offset = 0;

  constructor(source: Source, rules: Rules, observer?: Observer) {
    this.screen = new Screen(observer);
    this.finishLines = watch(this.screen, rules, this.writer);
    this.parser = openParser(source, this.screen);
  }

  get pending(): boolean {
    return this.parser.pending;
  }

  get size(): string {
    return sizeName(this.screen);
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
    this.finishLines();
  }

  take(): PackedLine[] {
    return ([] as PackedLine[]).concat(...this.batches.splice(0), this.writer.take());
  }

  /** An offset shortly before that line was finished. */
  offsetBefore(line: number): number {
    return this.milestones.findLast(({ lines }) => lines <= line)?.offset ?? 0;
  }
}
