// Blocks, shades, diagonals, Braille and the Symbols for Legacy Computing, computed so that they join.
import { type Bitmap, drawBitmap } from "./bitmap.js";
import { drawBox, type Grid } from "./boxes.js";

/** A pixel. `x` and `y` count from the cell's top left, and `u` and `v` give its centre as fractions of the cell. */
interface Point extends Grid {
  readonly x: number;
  readonly y: number;
  readonly u: number;
  readonly v: number;
}

type Shape = (point: Point) => boolean;

// Making shapes from others.

const either =
  (...shapes: Shape[]): Shape =>
  (point) =>
    shapes.some((shape) => shape(point));
const both =
  (one: Shape, other: Shape): Shape =>
  (point) =>
    one(point) && other(point);
const not =
  (shape: Shape): Shape =>
  (point) =>
    !shape(point);
/** The union of the shapes whose bits are set in `bits`. */
const picked = (shapes: Shape[], bits: number): Shape => either(...shapes.filter((_, bit) => bits & (1 << bit)));

// Blocks, in eighths of the cell.

const left =
  (eighths: number): Shape =>
  ({ u }) =>
    u <= eighths / 8;
const upper =
  (eighths: number): Shape =>
  ({ v }) =>
    v <= eighths / 8;
const right = (eighths: number): Shape => not(left(8 - eighths));
const lower = (eighths: number): Shape => not(upper(8 - eighths));

/** Two columns of that many rows, with a bit for each piece from the top left. */
const mosaic =
  (rows: number, bits: number): Shape =>
  ({ u, v }) =>
    (bits & (1 << (2 * Math.floor(v * rows) + Math.floor(u * 2)))) !== 0;

/** The sextants leave out the two that are half blocks. */
const sextant = (index: number): Shape => mosaic(3, index + 1 + Math.floor(index / 20));

const light: Shape = ({ x, y }) => (x + 2 * (y % 2)) % 4 === 0;
const medium: Shape = ({ x, y }) => (x + y) % 2 === 0;
const chequer: Shape = ({ u, v }) => (Math.floor(u * 4) + Math.floor(v * 4)) % 2 === 0;

// Lines, which are as thick as those of a box.

/** Whether a pixel is on a line in that eighth of the cell, counted from 0. A thick line grows towards the middle. */
const isOnLine = (at: number, size: number, thickness: number, eighth: number): boolean => {
  const first = eighth < 4 ? Math.floor((eighth * size) / 8) : Math.ceil(((eighth + 1) * size) / 8) - thickness;
  return at >= first && at < first + thickness;
};
const upright =
  (eighth: number): Shape =>
  ({ x, width, stem }) =>
    isOnLine(x, width, stem, eighth);
const level =
  (eighth: number): Shape =>
  ({ y, height, bar }) =>
    isOnLine(y, height, bar, eighth);

/** A line between two points, which are given as fractions of the cell. */
const line =
  (u1: number, v1: number, u2: number, v2: number): Shape =>
  ({ u, v, width, stem }) => {
    const along = (v - v1) / (v2 - v1);
    const aside = (u - u1 - along * (u2 - u1)) * width;
    return along >= 0 && along <= 1 && Math.abs(aside) <= (stem > 1 ? stem / 2 + 0.01 : 0.51);
  };
const [rising, falling] = [line(0, 1, 1, 0), line(0, 0, 1, 1)];

/** The sides of a diamond that touches the middle of each edge: upper left, upper right, lower left, lower right. */
const DIAMOND = [line(0.5, 0, 0, 0.5), line(0.5, 0, 1, 0.5), line(0, 0.5, 0.5, 1), line(1, 0.5, 0.5, 1)];
const DIAMOND_SIDES = [1, 2, 4, 8, 5, 10, 12, 3, 9, 6, 14, 13, 11, 7, 15];

// Triangles and wedges.

/** With the right angle at the upper left, and then clockwise. */
const TRIANGLES: Shape[] = [
  ({ u, v }) => u + v <= 1,
  ({ u, v }) => u >= v,
  ({ u, v }) => u + v >= 1,
  ({ u, v }) => u <= v,
];
/** With its point in the middle, and its base at the left, the top, the right and the bottom. */
const QUARTERS = [3, 0, 1, 2].map((at) => both(TRIANGLES[at], TRIANGLES[(at + 1) % 4]));

/** For U+1FB3C on, what lies below a line between two points, each as halves across and thirds down. */
const WEDGES =
  "0213 0223 0113 0123 0013 0110 0120 0210 0220 0310 0221 1322 0322 1321 0321 1320 1021 0021 1022 0022 1023 0122"
    .split(" ")
    .map((digits): Shape => {
      const [u1, v1, u2, v2] = [...digits].map((digit, at) => Number(digit) / (2 + (at % 2)));
      return ({ u, v }) => v > v1 + ((u - u1) * (v2 - v1)) / (u2 - u1);
    });

/** The bit of each dot, by rows. */
const BRAILLE_DOTS = [0, 3, 1, 4, 2, 5, 6, 7];

const braille =
  (bits: number): Shape =>
  ({ u, v, height }) => {
    const isDot =
      (u * 2) % 1 > 0.25 && (u * 2) % 1 < 0.75 && (v * 4) % 1 > (height > 8 ? 0.25 : 0.5) && (v * 4) % 1 <= 0.75;
    return isDot && (bits & (1 << BRAILLE_DOTS[2 * Math.floor(v * 4) + Math.floor(u * 2)])) !== 0;
  };

const range = (count: number, first = 0): number[] => Array.from({ length: count }, (_, at) => first + at);
const HALVES = [left(4), right(4), upper(4), lower(4)];

/** Shapes by the code point of the first. */
const RUNS: readonly (readonly [number, readonly Shape[]])[] = [
  [0x23b8, [upright(0), upright(7), level(0), level(2), level(5), level(7)]],
  [0x2571, [rising, falling, either(rising, falling)]],
  [0x2580, [upper(4), ...range(8, 1).map(lower), ...range(7, 1).reverse().map(left), right(4)]],
  [0x2591, [light, medium, not(light), upper(1), right(1)]],
  [0x2596, [4, 8, 1, 13, 9, 7, 11, 2, 6, 14].map((bits) => mosaic(2, bits))],
  [0x25e2, [2, 3, 0, 1].map((at) => TRIANGLES[at])],
  [0x2800, range(256).map(braille)],
  // The arrows of Powerline's prompts.
  [0xe0b0, [({ u, v }) => u <= 1 - Math.abs(2 * v - 1), either(line(0, 0, 1, 0.5), line(1, 0.5, 0, 1))]],
  [0xe0b2, [({ u, v }) => u >= Math.abs(2 * v - 1), either(line(1, 0, 0, 0.5), line(0, 0.5, 1, 1))]],
  [0x1fb00, [...range(60).map(sextant), ...WEDGES, ...WEDGES.map(not), ...QUARTERS.map(not), ...QUARTERS]],
  [0x1fb70, [...range(6, 1).map(upright), ...range(6, 1).map(level)]],
  [0x1fb7c, [9, 5, 6, 10, 12].map((bits) => picked([upright(0), upright(7), level(0), level(7)], bits))],
  [0x1fb81, [({ v }) => [0, 2, 4, 7].includes(Math.floor(v * 8))]],
  [0x1fb82, [upper, right].flatMap((side) => [2, 3, 5, 6, 7].map(side))],
  [0x1fb8c, [...HALVES.map((half) => both(half, medium)), not(medium)]],
  [0x1fb91, [either(upper(4), not(medium)), either(lower(4), not(medium))]],
  [0x1fb94, [either(right(4), not(medium)), chequer, not(chequer), ({ v }) => Math.floor(v * 4) % 2 === 1]],
  [0x1fb98, [({ x, y }) => ((x - y) & 3) < 2, ({ x, y }) => ((x + y) & 3) >= 2]],
  [0x1fb9a, [picked(QUARTERS, 10), picked(QUARTERS, 5), ...TRIANGLES.map((triangle) => both(triangle, medium))]],
  [0x1fba0, DIAMOND_SIDES.map((bits) => picked(DIAMOND, bits))],
];

/** The bitmap of a glyph that has to meet its neighbours exactly, which no font can promise. */
export function drawGraphic(code: number, grid: Grid): Bitmap | undefined {
  const run = RUNS.find(([first, shapes]) => code >= first && code < first + shapes.length);
  if (!run) return drawBox(code, grid);
  const shape = run[1][code - run[0]];
  const { width, height, stem, bar } = grid;
  return drawBitmap(width, height, (x, y) =>
    shape({ width, height, stem, bar, x, y, u: (x + 0.5) / width, v: (y + 0.5) / height }),
  );
}
