import type { Size } from "../ir/sink.js";
import type { Area, ScreenListener } from "../screen/listener.js";
import type { Screen } from "../screen/screen.js";
import { LineBuilder, type LineWriter, rowsWithLines, usedRows } from "./line-writer.js";
import type { TranscriptOptions } from "./transcript.js";
import { WrittenRows } from "./written-rows.js";

/**
 * The transcript that IR and golden files of version 1 have, so its rule must never change. It keeps only the rows that
 * leave the top of the main screen, and joins each that has wrapped to whichever it writes next.
 */
export class Version1Transcript implements ScreenListener {
  private readonly line: LineBuilder;
  private readonly written: WrittenRows;

  constructor(
    private readonly screen: Screen,
    private readonly writer: LineWriter,
    private readonly options: TranscriptOptions,
  ) {
    this.line = new LineBuilder(screen, writer);
    this.written = new WrittenRows(screen);
    screen.listen(this);
  }

  feeding(_top: Area, count: number): void {
    if (!this.screen.alternate) this.writeRows(0, count);
  }

  clearing(): void {
    this.writeRows(0, usedRows(this.screen, this.writer));
    this.line.end();
  }

  switching(): void {
    this.clearing();
  }

  resizing({ cols, rows }: Size): void {
    if (cols < this.screen.cols || rows < usedRows(this.screen, this.writer)) this.clearing();
    this.written.startCarrying(0, Math.min(rows, this.screen.rows), 0);
  }

  resized(): void {
    this.written.finishCarrying();
  }

  moving(row: number): void {
    if (this.options.lineBuffered && row > this.screen.row)
      this.writeRows(this.written.firstMissingAbove(this.screen.row), row);
  }

  lineEnded(): void {
    const { row } = this.screen;
    if (this.options.lineBuffered) this.writeRows(this.written.firstMissingAbove(row), row);
  }

  recoloured(): void {
    this.writer.recolour?.();
  }

  end(): void {
    this.writeRows(0, rowsWithLines(this.screen, this.writer));
    this.line.end();
    this.writer.end?.(this.screen);
  }

  private writeRows(from: number, to: number): void {
    for (let index = from; index < to; index++) {
      const row = this.screen.rowAt(index);
      const goesOn = row.wrapped && this.options.join !== "never";
      if (!this.written.has(index)) this.line.add(this.writer.hidden?.shown(row) ?? row, 0, this.screen.cols, goesOn);
      this.written.add(index);
    }
  }
}
