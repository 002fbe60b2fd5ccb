import type { Grid } from "../screen/grid.js";
import { NOWHERE } from "../screen/line.js";
import type { FarScreen } from "./far-screen.js";

/** Neighbouring rows that the target already shows, but `up` rows too low. */
interface Shift {
  readonly first: number;
  end: number;
  readonly up: number;
  /** Roughly the bytes that painting them again would take. */
  worth: number;
}

function findShifts(grid: Grid, origin: number, far: FarScreen): Shift[] {
  const shifts: Shift[] = [];
  const shows = (y: number): boolean => y >= Math.max(origin, far.top) && y <= far.bottom;
  for (let row = 0; row < grid.rows; row++) {
    const { shownAt, length } = grid.line(row);
    const y = origin + row;
    if (shownAt === NOWHERE || shownAt === y || !shows(shownAt) || !shows(y)) continue;
    const previous = shifts.at(-1);
    if (previous?.end === y && previous.up === shownAt - y) {
      previous.end++;
      previous.worth += length;
    } else {
      shifts.push({ first: y, end: y + 1, up: shownAt - y, worth: length });
    }
  }
  return shifts;
}

/**
 * Moves rows with the target's own scrolls where that is cheaper than painting them. However many scrolls the
 * source made since the last batch, each group of rows moves once. Returns whether anything moved.
 */
export function shiftRows(grid: Grid, origin: number, far: FarScreen): boolean {
  const shifts = findShifts(grid, origin, far);
  // In this order no group is scrolled over before it has moved.
  const ordered = [...shifts.filter(({ up }) => up > 0), ...shifts.filter(({ up }) => up < 0).reverse()];
  let moved = false;
  for (const { first, end, up, worth } of ordered) {
    const [from, to] = [first + Math.min(up, 0), end + Math.max(up, 0)];
    if (worth > 0) far.reach(to - 1);
    if (far.scroll(from, to, up, worth)) {
      moved = true;
    } else if (shifts.length === 1 && origin <= far.top && !far.device.inline) {
      let spoilt = 0;
      for (let y = far.top; y <= far.bottom; y++) if (y < from || y >= to) spoilt += far.line(y).length;
      moved = far.scroll(far.top, far.bottom + 1, up, worth - spoilt);
    }
  }
  return moved;
}
