import type { Rgb } from "../../ir/pen.js";
import type { Size } from "../../ir/sink.js";
import { ControlTable } from "../kit/controls.js";

export const ROWS = 25;
/** For WINDOW, where 128 and more would mean 0. */
export const FAR_EDGE = 127;

/** By mode number. */
export const MODES: readonly (Size & { readonly inks: number })[] = [
  { cols: 20, rows: ROWS, inks: 16 },
  { cols: 40, rows: ROWS, inks: 4 },
  { cols: 80, rows: ROWS, inks: 2 },
];

export const modeOf = ({ cols }: Size): number => MODES.findIndex((mode) => mode.cols === cols);

const LEVELS = [0x00, 0x80, 0xff];

/** Colour n is 9 x green + 3 x red + blue. */
export const COLOURS: readonly Rgb[] = Array.from(
  { length: 27 },
  (_, n) => (LEVELS[Math.floor(n / 3) % 3] << 16) | (LEVELS[Math.floor(n / 9)] << 8) | LEVELS[n % 3],
);

const REPEATED_COLOURS = [13, 7, 25, 1, 19];

export const colourRgb = (n: number): Rgb => COLOURS[n < COLOURS.length ? n : REPEATED_COLOURS[n - COLOURS.length]];

export const POWER_ON_INKS = [1, 24, 20, 6, 26, 0, 2, 8, 10, 12, 14, 16, 18, 22, 24, 16].map(colourRgb);

export const CPC_CONTROLS = new ControlTable({
  0: ["NUL", "bring the cursor into the window, which can wrap or roll"],
  1: ["SOH", "print glyph $c", "c"],
  2: ["STX", "hide the cursor"],
  3: ["ETX", "show the cursor"],
  4: ["MODE", "set mode $m, and clear", "m"],
  5: ["ENQ", "draw glyph $c at the graphics cursor", "c"],
  6: ["ACK", "turn output on, and show the cursor"],
  7: ["BEL", "bell"],
  8: ["BS", "left one column"],
  9: ["TAB", "right one column"],
  10: ["LF", "down one row"],
  11: ["VT", "up one row"],
  12: ["CLS", "erase the window and go to its top left"],
  13: ["CR", "to the window's left edge"],
  14: ["PAPER", "paper is ink $n", "n"],
  15: ["PEN", "pen is ink $n", "n"],
  16: ["DLE", "erase the cursor's cell"],
  17: ["DC1", "erase the row through the cursor"],
  18: ["DC2", "erase the row from the cursor"],
  19: ["DC3", "erase the window through the cursor"],
  20: ["DC4", "erase the window from the cursor"],
  21: ["NAK", "turn output off, and hide the cursor"],
  22: ["SYN", "transparency $n (odd is on)", "n"],
  23: ["ETB", "graphics write mode $n", "n"],
  24: ["CAN", "swap pen and paper"],
  25: ["SYMBOL", "redefine glyph $c", "c", "r1", "r2", "r3", "r4", "r5", "r6", "r7", "r8"],
  26: ["WINDOW", "the window is columns $x1 to $x2, rows $y1 to $y2, from 0", "x1", "x2", "y1", "y2"],
  27: ["ESC", "nothing"],
  28: ["INK", "ink $i is colours $a and $b", "i", "a", "b"],
  29: ["BORDER", "the border is colours $a and $b", "a", "b"],
  30: ["RS", "to the window's top left"],
  31: ["LOCATE", "to column $x, row $y of the window", "x", "y"],
});
