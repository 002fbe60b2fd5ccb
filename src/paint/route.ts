import type { Device } from "./device.js";

export const UNKNOWN = -1;

type Way = string | undefined;

const shorter = (one: Way, other: Way): Way =>
  one === undefined || (other !== undefined && other.length < one.length) ? other : one;

const then = (first: Way, second: Way): Way =>
  first === undefined || second === undefined ? undefined : first + second;

/** The bytes that move right by writing again what a row already shows, if they are no more than `most`. */
export type Reprint = (row: number, from: number, to: number, most: number) => Way;

/** Finds the cheapest way from one cell to another. */
export class Router {
  constructor(
    private readonly device: Device,
    private readonly reprint: Reprint,
  ) {}

  /** `row` and `col` may be `UNKNOWN`. There is no way if the device lacks the moves. */
  route(row: number, col: number, toRow: number, toCol: number): Way {
    const { device } = this;
    let best: Way;
    if (row !== UNKNOWN) {
      const down = toRow - row;
      if (down > 0 && (down < 8 || !device.down)) best = then(device.newline.repeat(down), this.along(toRow, 0, toCol));
      const vertical = down === 0 ? "" : down > 0 ? device.down?.(down) : device.up?.(-down);
      if (vertical !== undefined) best = shorter(best, then(vertical, this.along(toRow, col, toCol)));
    }
    if (device.home !== undefined && (row !== 0 || col !== 0)) {
      const fromHome = (toRow === 0 && toCol === 0) || !device.moveTo ? this.route(0, 0, toRow, toCol) : undefined;
      best = shorter(best, then(device.home, fromHome));
    }
    return shorter(best, device.moveTo?.(toRow, toCol));
  }

  private along(row: number, col: number, toCol: number): Way {
    const { device } = this;
    if (col === toCol) return "";
    let best = device.toColumn?.(toCol);
    if (col !== UNKNOWN && col < toCol) {
      best = shorter(best, device.right?.(toCol - col));
      return shorter(this.reprint(row, col, toCol, best?.length ?? Number.POSITIVE_INFINITY), best);
    }
    if (col !== UNKNOWN) best = shorter(best, device.left?.(col - toCol));
    return shorter(then(device.carriageReturn, this.along(row, 0, toCol)), best);
  }
}
