import type { Size } from "../ir/sink.js";

const LONGEST_STEP = 16 * 1024;
/** The usual screens get the longest step, since short ones slow a log. */
const SMALL_SCREEN = 80 * 25;
const MOST_CELLS_DRAWN = 2 ** 23;

/**
 * How many of these bytes to read before the output is taken. A few bytes can draw a screenful, so a large screen takes
 * fewer, and a step ends where the parser says that the screen may become large.
 */
export function stepFor(
  bytes: Uint8Array,
  { cols, rows }: Size,
  parser: { untilGrowth?(bytes: Uint8Array): number },
): number {
  const cells = cols * rows;
  const step = cells <= SMALL_SCREEN ? LONGEST_STEP : Math.ceil(MOST_CELLS_DRAWN / cells);
  return parser.untilGrowth?.(bytes.subarray(0, step)) ?? Math.min(step, bytes.length);
}
