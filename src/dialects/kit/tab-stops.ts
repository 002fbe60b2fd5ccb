const NO_STOP = -1;

/** The tab stops that all rows share. */
export class TabStops {
  readonly #stops: Uint8Array;

  constructor(width: number) {
    this.#stops = new Uint8Array(width);
  }

  set(col: number, isStop: boolean): void {
    this.#stops[col] = isStop ? 1 : 0;
  }

  clear(): void {
    this.#stops.fill(0);
  }

  setEvery(step: number, first = 0): void {
    this.clear();
    for (let col = first; col < this.#stops.length; col += step) this.#stops[col] = 1;
  }

  /**
   * Describes the stops for an end state. It says nothing if the first `cols` columns are as `setEvery(step, first)`
   * left them. Without a `step`, they are expected to have no stops.
   */
  inWords(cols: number, step = cols, first = 0): string[] {
    const columns = Array.from({ length: cols - 1 }, (_, at) => at + 1);
    if (columns.every((col) => (this.#stops[col] === 1) === (col % step === first))) return [];
    const stops = columns.filter((col) => this.#stops[col] === 1).map((col) => col + 1);
    return [stops.length > 0 ? `tab stops are left in columns ${stops.join(", ")}` : "no tab stops are left"];
  }

  /** The nearest stop right of `col` and left of `end`, or -1. */
  after(col: number, end: number): number {
    for (let stop = col + 1; stop < end; stop++) if (this.#stops[stop] === 1) return stop;
    return NO_STOP;
  }

  /** The nearest stop left of `col`, or -1. */
  before(col: number): number {
    for (let stop = col - 1; stop >= 0; stop--) if (this.#stops[stop] === 1) return stop;
    return NO_STOP;
  }
}
