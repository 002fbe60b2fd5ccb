import type { Columns } from "../screen/columns.js";
import type { Row } from "../screen/row.js";

/** The start of a wrapped line, which has left its window while the rest is still there. */
export interface HeldLine extends Columns {
  /** The row of the screen on which it goes on. */
  next: number;
  /** Copies of its rows. */
  readonly rows: Row[];
}

/** Past these a line is written as it stands, so that memory stays bounded. */
const MOST_LINES = 16;
const MOST_ROWS = 1024;

/** Keeps the starts of lines until their ends come, so that what other windows write cannot land between the two. */
export class HeldLines {
  readonly all: HeldLine[] = [];

  /** `giveUp` gets each line that can wait no longer. */
  constructor(private readonly giveUp: (line: HeldLine) => void) {}

  /** Takes out the line that goes on in those cells, if there is one. */
  take(index: number, { left, right }: Columns): HeldLine | undefined {
    const at = this.all.findIndex((line) => line.next === index && line.left === left && line.right === right);
    return at < 0 ? undefined : this.all.splice(at, 1)[0];
  }

  hold(line: HeldLine): void {
    this.all.push(line);
    this.release((other, at) => other.rows.length >= MOST_ROWS || at < this.all.length - MOST_LINES);
  }

  /** Gives up the lines that `test` picks. */
  release(test: (line: HeldLine, at: number) => boolean): void {
    if (this.all.length === 0) return;
    for (const line of this.all.filter(test)) {
      this.all.splice(this.all.indexOf(line), 1);
      this.giveUp(line);
    }
  }
}
