// Box-drawing glyphs as rectangles, for SVG.

export const CELL_WIDTH = 10;
export const CELL_HEIGHT = 20;

export type Rectangle = readonly [x: number, y: number, width: number, height: number];

const [NONE, LIGHT, HEAVY, DOUBLE] = [0, 1, 2, 3];

/** For U+2500 on, the weights of the arms that go up, right, down and left. Dashed lines are drawn solid. */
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

const STROKE = 1;
/** How far each line of a double arm lies from the middle. */
const GAP = 2;

const halfWidth = (weight: number): number => (weight === HEAVY ? 2 : STROKE);

/** One line of an arm, from `start` past the middle out to the cell's edge, and `aside` from the centre line. */
function stroke(direction: number, start: number, aside: number, half: number): Rectangle {
  const [midX, midY] = [CELL_WIDTH / 2, CELL_HEIGHT / 2];
  if (direction === 0) return [midX + aside - half, 0, 2 * half, midY - start];
  if (direction === 1) return [midX + start, midY + aside - half, midX - start, 2 * half];
  if (direction === 2) return [midX + aside - half, midY + start, 2 * half, midY - start];
  return [0, midY + aside - half, midX - start, 2 * half];
}

function arm(weights: readonly number[], direction: number): Rectangle[] {
  const weight = weights[direction];
  const opposite = weights[(direction + 2) % 4];
  // The arms on the side of lower coordinates, and of higher ones.
  const sides = direction % 2 === 0 ? [weights[3], weights[1]] : [weights[0], weights[2]];
  if (weight === NONE) return [];
  if (weight === DOUBLE) {
    return sides.map((side, index) => {
      const start = side === DOUBLE ? GAP - STROKE : sides.includes(DOUBLE) ? -GAP - STROKE : -STROKE;
      return stroke(direction, start, index === 0 ? -GAP : GAP, STROKE);
    });
  }
  const meetsDouble = sides.every((side) => side === DOUBLE) && opposite === NONE;
  const overlap = sides.includes(DOUBLE) ? GAP + STROKE : halfWidth(Math.max(LIGHT, ...sides));
  return [stroke(direction, meetsDouble ? GAP : -overlap, 0, halfWidth(weight))];
}

export function boxRectangles(glyph: number): Rectangle[] | undefined {
  const arms = glyph >= 0x2500 ? ARMS[glyph - 0x2500] : undefined;
  if (arms === undefined || arms === "----") return undefined;
  const weights = [...arms].map(Number);
  return weights.flatMap((_, direction) => arm(weights, direction));
}
