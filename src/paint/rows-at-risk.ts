import type { Size } from "../ir/sink.js";
import { type Row, RowRecords } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";

/** A screen's rows, down to the last that has text. */
function usedRows(count: number, rowAt: (index: number) => Row): Row[] {
  const rows = Array.from({ length: count }, (_, index) => rowAt(index));
  return rows.slice(0, rows.findLastIndex((row) => row.textEnd() > 0) + 1);
}

/**
 * Finds the rows that must be copied into the scrollback, since a smaller window will not show all of their text. A
 * window that is dragged changes many times, so text is copied only once.
 */
export class RowsAtRisk {
  private readonly savedRevisions = new RowRecords<number>();
  private saved: Row[] = [];

  constructor(private readonly source: Screen) {}

  /** Before the screen is cut to that size. The main screen is cut too while the alternate one shows. */
  cutBy(size: Size): Row[] {
    const { source } = this;
    const main = usedRows(source.rows, (index) => source.mainRowAt(index));
    const screens = source.alternate ? [main, this.shownRows()] : [main];
    const toCopy = screens.flatMap((rows) => this.toCopy(rows, size));
    this.saved = screens.flat().filter((row) => this.isSaved(row));
    return toCopy;
  }

  /** What is left of a saved row after the cut is nothing new. */
  noteCut(): void {
    this.noteSaved(this.saved.splice(0));
  }

  /** For a screen that keeps its size, of which the window shows only that many rows from the top. */
  below(rows: number): Row[] {
    return this.toCopy(this.shownRows(), { cols: this.source.cols, rows });
  }

  private shownRows(): Row[] {
    return usedRows(this.source.rows, (index) => this.source.rowAt(index));
  }

  /** If any row is at risk, all are copied, so that the scrollback reads in order. */
  private toCopy(rows: Row[], kept: Size): Row[] {
    const isAtRisk = (row: Row, index: number): boolean =>
      row.textEnd() > (index < kept.rows ? kept.cols : 0) && !this.isSaved(row);
    if (!rows.some(isAtRisk)) return [];
    this.noteSaved(rows);
    return rows;
  }

  private isSaved(row: Row): boolean {
    return this.savedRevisions.get(row) === row.revision;
  }

  private noteSaved(rows: readonly Row[]): void {
    for (const row of rows) this.savedRevisions.set(row, row.revision);
  }
}
