import { costOf, type Device } from "./device.js";

/** Stands for a row or a column of the target's cursor that is not known. No arithmetic on a real one comes near it. */
export const UNKNOWN = -(2 ** 30);

/** The bytes of a move, or `undefined` if there is no such way. */
type Way = string | undefined;

const then = (first: Way, second: Way): Way =>
  first === undefined || second === undefined ? undefined : first + second;

/** The bytes that move right by writing again what a row already shows, over no more than `most` cells. */
type Reprint = (row: number, from: number, to: number, most: number) => Way;

/** From this many rows on, a device's own move down is taken to be cheaper than new lines. */
const MANY_ROWS = 8;

/** Finds the cheapest way from one cell to another. Rows count from the top of the screen, and columns from the margin. */
export class Router {
  readonly #margin: number;
  /** The device has no quick way to the start of a row but a new line from the row above. */
  readonly #onlySteps: boolean;

  constructor(
    private readonly device: Device,
    private readonly reprint: Reprint,
  ) {
    this.#margin = device.leftMargin ?? 0;
    this.#onlySteps = (device.carriageReturn ?? device.toColumn ?? device.moveTo) === undefined;
  }

  /** The way that does not depend on where the cursor is. */
  address(row: number, col: number): Way {
    return this.device.moveTo?.(row, this.#margin + col);
  }

  /** `row` and `col` may be `UNKNOWN`. */
  route(row: number, col: number, toRow: number, toCol: number, mayUseNewline: boolean): Way {
    const { device } = this;
    let best: Way;
    if (row !== UNKNOWN) {
      const down = toRow - row;
      if (mayUseNewline && down > 0 && (down < MANY_ROWS || !device.down))
        best = then(device.newline.repeat(down), this.#along(toRow, 0, toCol));
      const vertical = down === 0 ? "" : down > 0 ? device.down?.(down) : device.up?.(-down);
      if (vertical !== undefined) best = this.#cheaper(best, then(vertical, this.#along(toRow, col, toCol)));
      if (mayUseNewline && down <= 0 && toRow > 0 && this.#onlySteps)
        best = this.#cheaper(best, then(device.up?.(1 - down), then(device.newline, this.#along(toRow, 0, toCol))));
    }
    if (device.home !== undefined && (row !== 0 || col !== 0) && ((toRow === 0 && toCol === 0) || !device.moveTo))
      best = this.#cheaper(best, then(device.home, this.route(0, 0, toRow, toCol, mayUseNewline)));
    return this.#cheaper(best, this.address(toRow, toCol));
  }

  #along(row: number, col: number, toCol: number): Way {
    const { device } = this;
    if (col === toCol) return "";
    let best = device.toColumn?.(this.#margin + toCol);
    if (col !== UNKNOWN && col < toCol) {
      best = this.#cheaper(best, device.right?.(toCol - col));
      const rival = best ?? this.address(row, toCol);
      const most = rival === undefined ? Number.POSITIVE_INFINITY : costOf(device, rival);
      return this.#cheaper(this.reprint(row, col, toCol, most), best);
    }
    if (col !== UNKNOWN) best = this.#cheaper(best, device.left?.(col - toCol));
    return this.#cheaper(then(device.carriageReturn, this.#along(row, 0, toCol)), best);
  }

  /** Returns the first if both cost the same. */
  #cheaper(one: Way, other: Way): Way {
    if (one === undefined || other === undefined) return one ?? other;
    return costOf(this.device, other) < costOf(this.device, one) ? other : one;
  }
}
