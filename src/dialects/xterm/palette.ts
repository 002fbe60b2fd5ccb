import type { Rgb } from "../../ir/pen.js";

export const BASIC_COLOURS: readonly Rgb[] = [
  0x000000, 0xcd0000, 0x00cd00, 0xcdcd00, 0x0000ee, 0xcd00cd, 0x00cdcd, 0xe5e5e5, 0x7f7f7f, 0xff0000, 0x00ff00,
  0xffff00, 0x5c5cff, 0xff00ff, 0x00ffff, 0xffffff,
];
const CUBE_LEVELS = [0x00, 0x5f, 0x87, 0xaf, 0xd7, 0xff];

const cube = (index: number): Rgb =>
  (CUBE_LEVELS[Math.floor(index / 36)] << 16) | (CUBE_LEVELS[Math.floor(index / 6) % 6] << 8) | CUBE_LEVELS[index % 6];

/** xterm's own 256 colours. A theme may change the first 16. */
export const XTERM_COLOURS: readonly Rgb[] = [
  ...BASIC_COLOURS,
  ...Array.from({ length: 216 }, (_, index) => cube(index)),
  ...Array.from({ length: 24 }, (_, index) => (8 + 10 * index) * 0x010101),
];

export const THEMED_COLOURS = BASIC_COLOURS.length;
export const [BLACK, LIGHT_GREY, BRIGHT_WHITE] = [0, 7, 15];
