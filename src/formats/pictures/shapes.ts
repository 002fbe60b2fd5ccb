import { boxRectangles, CELL_HEIGHT, CELL_WIDTH, type Rectangle } from "./box-shapes.js";

/** A glyph as SVG path data in relative steps from the cell's top left. */
export interface Shape {
  readonly path: string;
  /** `shade` is the share of ink in a filled shape. A shape without one is a line. */
  readonly shade?: number;
}

const [W, H] = [CELL_WIDTH, CELL_HEIGHT];

/** Each rectangle ends with a move back to the cell's corner. */
const filled = (rectangles: readonly Rectangle[], shade = 1): Shape => ({
  path: rectangles.map(([x, y, width, height]) => `m${x} ${y}h${width}v${height}h${-width}zm${-x} ${-y}`).join(""),
  shade,
});

const [UPPER, LOWER, LEFT, RIGHT, WHOLE]: Rectangle[] = [
  [0, 0, W, H / 2],
  [0, H / 2, W, H / 2],
  [0, 0, W / 2, H],
  [W / 2, 0, W / 2, H],
  [0, 0, W, H],
];

/** For U+2596 on: 1 is the upper left quarter, 2 the upper right, 4 the lower left and 8 the lower right. */
const QUADRANTS = [4, 8, 1, 13, 9, 7, 11, 2, 6, 14];

const quarters = (bits: number): Shape =>
  filled(
    [0, 1, 2, 3]
      .filter((bit) => bits & (1 << bit))
      .map((bit) => [((bit & 1) * W) / 2, ((bit >> 1) * H) / 2, W / 2, H / 2]),
  );

/** With the right angle at the upper left, and then clockwise. */
const TRIANGLES = [`h${W}l${-W} ${H}z`, `h${W}v${H}z`, `m${W} 0v${H}h${-W}z`, `v${H}h${W}z`];

/** The four sides of a diamond that touches the middle of each edge: upper left, upper right, lower left, lower right. */
const DIAMOND = [0, 1, 2, 3].map((side) => {
  const [x, y] = [side & 1 ? W : 0, side & 2 ? H : 0];
  return `m${W / 2} ${y}l${x - W / 2} ${H / 2 - y}m${-x} ${-H / 2}`;
});
/** For U+1FBA0 on, a bit for each of those sides. */
const DIAMOND_SIDES = [1, 2, 4, 8, 5, 10, 12, 3, 9, 6, 14, 13, 11, 7, 15];

const [RISING, FALLING] = [`m0 ${H}l${W} ${-H}m${-W} 0`, `l${W} ${H}`];

const SINGLES: Readonly<Record<string, Shape>> = {
  "▀": filled([UPPER]),
  "▐": filled([RIGHT]),
  "░": filled([WHOLE], 0.25),
  "▒": filled([WHOLE], 0.5),
  "▓": filled([WHOLE], 0.75),
  "▔": filled([[0, 0, W, H / 8]]),
  "▕": filled([[(W * 7) / 8, 0, W / 8, H]]),
  "⎺": filled([[0, 0, W, 2]]),
  "⎻": filled([[0, H / 4, W, 2]]),
  "⎼": filled([[0, (H * 3) / 4 - 2, W, 2]]),
  "⎽": filled([[0, H - 2, W, 2]]),
  "⎸": filled([[0, 0, 2, H]]),
  "⎹": filled([[W - 2, 0, 2, H]]),
  "╱": { path: RISING },
  "╲": { path: FALLING },
  "╳": { path: RISING + FALLING },
  "🮕": filled(
    [0, 1, 2, 3, 4, 5, 6, 7].map((at) => [
      (((at % 2) * 2 + ((at >> 1) % 2)) * W) / 4,
      ((at >> 1) * H) / 4,
      W / 4,
      H / 4,
    ]),
  ),
  ...Object.fromEntries([..."🮌🮍🮎🮏"].map((char, at) => [char, filled([[LEFT, RIGHT, UPPER, LOWER][at]], 0.5)])),
  ...Object.fromEntries([..."◤◥◢◣"].map((char, at) => [char, { path: TRIANGLES[at], shade: 1 }])),
  ...Object.fromEntries([..."🮜🮝🮞🮟"].map((char, at) => [char, { path: TRIANGLES[at], shade: 0.5 }])),
};

/** The shape of a glyph that has to meet its neighbours exactly, which no font can promise. */
export function shapeOf(glyph: number): Shape | undefined {
  if (glyph >= 0x2581 && glyph <= 0x2588)
    return filled([[0, (H * (0x2588 - glyph)) / 8, W, (H * (glyph - 0x2580)) / 8]]);
  if (glyph >= 0x2589 && glyph <= 0x258f) return filled([[0, 0, (W * (0x2590 - glyph)) / 8, H]]);
  if (glyph >= 0x2596 && glyph <= 0x259f) return quarters(QUADRANTS[glyph - 0x2596]);
  if (glyph >= 0x1fba0 && glyph <= 0x1fbae) {
    return { path: DIAMOND.filter((_, side) => DIAMOND_SIDES[glyph - 0x1fba0] & (1 << side)).join("") };
  }
  const box = boxRectangles(glyph);
  if (box) return filled(box);
  return glyph > 0x2000 && glyph < 0x20000 ? SINGLES[String.fromCodePoint(glyph)] : undefined;
}
