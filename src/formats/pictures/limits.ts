import { TermconvError } from "../../util/errors.js";
import { fullSize, type Layout } from "./picture.js";

export const MOST_ROWS = 50_000;
export const MOST_PIXELS = 500_000_000;
export const MOST_FRAMES = 20_000;
/** Of one frame, which is held whole, and of the rows that all frames change. */
const MOST_FRAME_PIXELS = 32_000_000;
export const MOST_CHANGED_PIXELS = 4_000_000_000;
/** Rows are held as cells until the stream ends, since a file starts with its size. */
export const MOST_HELD_BYTES = 96 << 20;

const LONGEST_GIF_SIDE = 0xffff;

export const inMillions = (count: number): string => `${(count / 1e6).toLocaleString("en")} million`;

export const pixelsOf = (layout: Layout): number => fullSize(layout)[0] * fullSize(layout)[1];

/** The cure for a picture with too many pixels: a smaller scale, if that would do. */
export function smallerScale({ scale }: Layout, otherwise: string): string {
  return scale > 1 ? `give a smaller --scale, or ${otherwise}` : otherwise;
}

export function checkFrameSize(layout: Layout): void {
  const [width, height] = fullSize(layout);
  if (width * height <= MOST_FRAME_PIXELS && Math.max(width, height) <= LONGEST_GIF_SIDE) return;
  const limit = `a GIF has at most ${inMillions(MOST_FRAME_PIXELS)} pixels, and ${LONGEST_GIF_SIDE} each way`;
  throw new TermconvError(
    `a frame would be ${width}x${height}, and ${limit}: ${smallerScale(layout, "make a PNG, or give a smaller --size")}`,
  );
}
