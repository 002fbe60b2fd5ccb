import type { Size } from "../ir/sink.js";

const LONGEST_STEP = 16 * 1024;
const MOST_CELLS_DRAWN = 2 ** 25;

/** How many bytes to read before the output is taken. A few bytes can draw a screenful, so a large screen takes fewer. */
export const stepFor = ({ cols, rows }: Size, longest = LONGEST_STEP): number =>
  Math.min(longest, Math.ceil(MOST_CELLS_DRAWN / (cols * rows)));
