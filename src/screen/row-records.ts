import type { Row } from "./row.js";

/** What one listener knows of each row of a screen. A record goes with its row as that scrolls, and ends with it. */
export class RowRecords<Value> {
  private readonly identities: number[] = [];
  private readonly values: Value[] = [];

  get({ slot, identity }: Row): Value | undefined {
    return slot < this.identities.length && this.identities[slot] === identity ? this.values[slot] : undefined;
  }

  set({ slot, identity }: Row, value: Value): void {
    this.identities[slot] = identity;
    this.values[slot] = value;
  }
}
