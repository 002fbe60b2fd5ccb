import { costOf, type Device } from "./device.js";
import type { TargetScreen } from "./target-screen.js";

/** Roughly the bytes of a move, for weighing a scroll against a repaint. */
const MOVE_COST = 6;

/** A control, to be sent at the start of row `y`. One with no `y` may be sent anywhere, and leaves the cursor anywhere. */
export interface ScrollStep {
  readonly y?: number;
  readonly bytes: string;
}

/** How to scroll the rows from `from` to just before `to`, if the device can do that for less than `worth`. */
export function planScroll(
  device: Device,
  { top, bottom, cols, rows }: TargetScreen,
  { from, to, up }: { from: number; to: number; up: number },
  worth = Number.POSITIVE_INFINITY,
): ScrollStep[] | undefined {
  const direct = device.scroll?.(from - top, to - top, up, { cols: cols + (device.leftMargin ?? 0), rows });
  if (direct !== undefined && costOf(device, direct) + MOVE_COST < worth) return [{ bytes: direct }];
  const count = Math.abs(up);
  const [deletion, insertion] = [device.deleteRows?.(count), device.insertRows?.(count)];
  if (!deletion || !insertion || costOf(device, deletion + insertion) + 2 * MOVE_COST >= worth) return undefined;
  const deleting = { y: up > 0 ? from : to - count, bytes: deletion };
  const inserting = { y: up > 0 ? to - count : from, bytes: insertion };
  // Deleting first means that nothing is ever pushed off the bottom.
  if (to - 1 < bottom || device.sharesScreen) return [deleting, inserting];
  return [up > 0 ? deleting : inserting];
}
