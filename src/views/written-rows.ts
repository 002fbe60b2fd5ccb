import { RowRecords } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";

/** Which rows of a screen a transcript has written, and that have not changed since. */
export class WrittenRows {
  private readonly revisions = new RowRecords<number>();
  private carried: number[] = [];

  constructor(private readonly screen: Screen) {}

  has(index: number): boolean {
    const row = this.screen.rowAt(index);
    return this.revisions.get(row) === row.revision;
  }

  add(index: number): void {
    const row = this.screen.rowAt(index);
    this.revisions.set(row, row.revision);
  }

  /** The first of the rows just above `index` that have not been written. */
  firstMissingAbove(index: number): number {
    let first = index;
    while (first > 0 && !this.has(first - 1)) first--;
    return first;
  }

  /**
   * Before a change that only cuts rows or moves cells `up` among them: notes which of the rows from `top` to just before
   * `bottom` will hold nothing new. `finishCarrying` marks them once the change is made.
   */
  startCarrying(top: number, bottom: number, up: number): void {
    for (let index = top; index + up < bottom; index++)
      if (this.has(index) && this.has(index + up)) this.carried.push(index);
  }

  finishCarrying(): void {
    if (this.carried.length > 0) for (const index of this.carried.splice(0)) this.add(index);
  }
}
