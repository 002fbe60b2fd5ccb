// Box-drawing glyphs, computed so that they join in a cell of any size.
import { type Bitmap, drawBitmap } from "./bitmap.js";

/** The size of a cell. `stem` is the width of a light vertical line, and `bar` the height of a light horizontal one. */
export interface Grid {
  readonly width: number;
  readonly height: number;
  readonly stem: number;
  readonly bar: number;
}

const [NONE, DOUBLE] = [0, 3];
const FIRST_BOX = 0x2500;

/** For U+2500 on, the weights of the arms that go up, right, down and left. */
const ARMS = `
  0101 0202 1010 2020 0101 0202 1010 2020 0101 0202 1010 2020 0110 0210 0120 0220
  0011 0012 0021 0022 1100 1200 2100 2200 1001 1002 2001 2002 1110 1210 2110 1120
  2120 2210 1220 2220 1011 1012 2011 1021 2021 2012 1022 2022 0111 0112 0211 0212
  0121 0122 0221 0222 1101 1102 1201 1202 2101 2102 2201 2202 1111 1112 1211 1212
  2111 1121 2121 2112 2211 1122 1221 2212 1222 2122 2221 2222 0101 0202 1010 2020
  0303 3030 0310 0130 0330 0013 0031 0033 1300 3100 3300 1003 3001 3003 1310 3130
  3330 1013 3031 3033 0313 0131 0333 1303 3101 3303 1313 3131 3333 0110 0011 1001
  1100 ---- ---- ---- 0001 1000 0100 0010 0002 2000 0200 0020 0201 1020 0102 2010`
  .trim()
  .split(/\s+/);

const DASHED = ["╌╍╎╏", "┄┅┆┇", "┈┉┊┋"];
const ROUNDED = "╭╮╯╰";

/** The pixels from `from` to just before `to`. */
type Span = readonly [from: number, to: number];

const within = (at: number, [from, to]: Span): boolean => at >= from && at < to;

/** Where the lines of each weight lie across a cell of that size. */
function linesAcross(size: number, light: number): Span[][] {
  const middle = (size - light) >> 1;
  // Two thick lines with a thick gap would fill a small cell.
  const gap = size < 5 * light ? 1 : light;
  const first = (size - 2 * light - gap) >> 1;
  return [
    [],
    [[middle, middle + light]],
    [[middle - 1, middle + light + 1]],
    [
      [first, first + light],
      [first + light + gap, first + 2 * light + gap],
    ],
  ];
}

/**
 * Returns the span at which one line of an arm ends, in the middle of the cell. `sides` are the weights of the two arms
 * at right angles to it, and `near` is the weight of the one on this line's side.
 */
function meeting(
  crossing: Span[][],
  weight: number,
  sides: number[],
  near: number,
  goesOn: boolean,
  fromEnd: boolean,
): Span {
  const lines = crossing[Math.max(1, ...sides)];
  const nearest = lines[fromEnd ? lines.length - 1 : 0];
  const stopsShort = weight === DOUBLE ? near === DOUBLE : !goesOn && sides.every((side) => side === DOUBLE);
  return stopsShort ? nearest : [lines[0][0], lines[lines.length - 1][1]];
}

function drawArms(weights: number[], { width, height, stem, bar }: Grid): (x: number, y: number) => boolean {
  const [columns, rows] = [linesAcross(width, stem), linesAcross(height, bar)];
  const strokes = weights.flatMap((weight, direction) => {
    const isUpright = direction % 2 === 0;
    const fromEnd = direction === 1 || direction === 2;
    const sides = isUpright ? [weights[3], weights[1]] : [weights[0], weights[2]];
    const goesOn = weights[(direction + 2) % 4] !== NONE;
    return (isUpright ? columns : rows)[weight].map((line, index) => {
      const [from, to] = meeting(isUpright ? rows : columns, weight, sides, sides[index], goesOn, fromEnd);
      const along: Span = fromEnd ? [from, Math.max(width, height)] : [0, to];
      return isUpright ? [line, along] : [along, line];
    });
  });
  return (x, y) => strokes.some(([across, down]) => within(x, across) && within(y, down));
}

/** Cuts the corner off, and fills the inside of the bend. */
function drawBend([up, right]: number[], { width, height, stem, bar }: Grid): (x: number, y: number) => boolean {
  const [[left]] = linesAcross(width, stem)[1];
  const [[top]] = linesAcross(height, bar)[1];
  const cut = Math.max(stem, bar) > 1 || width > 6 ? 2 : 1;
  return (x, y) => {
    const across = right ? x - left : left + stem - 1 - x;
    const down = up ? top + bar - 1 - y : y - top;
    const isInside = across < stem || down < bar || across + down < cut + Math.max(stem, bar);
    return across >= 0 && down >= 0 && across + down >= cut && isInside;
  };
}

export function drawBox(code: number, grid: Grid): Bitmap | undefined {
  const arms = code >= FIRST_BOX ? ARMS[code - FIRST_BOX] : undefined;
  if (arms === undefined || arms === "----") return undefined;
  const { width, height } = grid;
  const [weights, char] = [[...arms].map(Number), String.fromCodePoint(code)];
  const isInk = (ROUNDED.includes(char) ? drawBend : drawArms)(weights, grid);
  const dashes = DASHED.findIndex((chars) => chars.includes(char)) + 2;
  if (dashes < 2) return drawBitmap(width, height, isInk);
  const isGap = (at: number, size: number): boolean => ((at + 1) * dashes) % size < dashes;
  return drawBitmap(width, height, (x, y) => isInk(x, y) && !(weights[0] ? isGap(y, height) : isGap(x, width)));
}
