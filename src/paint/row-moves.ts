import { costOf, type Device } from "./device.js";
import type { TargetScreen } from "./target-screen.js";
import type { TargetWriter } from "./target-writer.js";

/** A row of the source that the target shows in the wrong place, `y`, and roughly the bytes that painting it again would take. */
export interface ShownRow {
  readonly index: number;
  readonly y: number;
  readonly worth: number;
}

/** Neighbouring rows, from `first` to just before `end`, that the target already shows, but `up` rows too low. */
interface RowMove {
  readonly first: number;
  end: number;
  readonly up: number;
  worth: number;
}

function findMoves(rows: readonly ShownRow[], origin: number, top: number, bottom: number): RowMove[] {
  const moves: RowMove[] = [];
  const inView = (y: number): boolean => y >= Math.max(origin, top) && y <= bottom;
  for (const shown of rows) {
    const y = origin + shown.index;
    if (!inView(shown.y) || !inView(y)) continue;
    const previous = moves.at(-1);
    if (previous?.end === y && previous.up === shown.y - y) {
      previous.end++;
      previous.worth += shown.worth;
    } else {
      moves.push({ first: y, end: y + 1, up: shown.y - y, worth: shown.worth });
    }
  }
  // In this order no group is scrolled over before it has moved.
  return [...moves.filter(({ up }) => up > 0), ...moves.filter(({ up }) => up < 0).reverse()];
}

/**
 * Moves rows to their places from `origin` on with the target's own scrolls, where that is cheaper than painting them.
 * However many scrolls the source has made, each group of rows moves once. Returns whether anything moved.
 */
export function moveRows(rows: readonly ShownRow[], origin: number, writer: TargetWriter): boolean {
  const { screen } = writer;
  const moves = findMoves(rows, origin, writer.canGoUp ? writer.firstReachable : screen.top, screen.bottom);
  let moved = false;
  for (const { first, end, up, worth } of moves) {
    const [from, to] = [first + Math.min(up, 0), end + Math.max(up, 0)];
    if (worth > 0) writer.reach(to - 1);
    if (writer.scroll(from, to, up, worth)) {
      moved = true;
    } else if (moves.length === 1 && origin <= screen.top && !writer.device.sharesScreen) {
      // The machine may be able to scroll only its whole screen, after which the other rows need painting again.
      let spoilt = 0;
      for (let y = screen.top; y <= screen.bottom; y++) if (y < from || y >= to) spoilt += screen.rowAt(y).length;
      moved = writer.scroll(screen.top, screen.bottom + 1, up, worth - spoilt);
    }
  }
  return moved;
}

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
