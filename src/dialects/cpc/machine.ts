import type { Display } from "../../ir/display.js";
import type { Rgb } from "../../ir/pen.js";
import type { Size } from "../../ir/sink.js";
import type { ByteParameter, Code } from "../dialect.js";
import { charset } from "../kit/charset.js";
import { ControlTable } from "../kit/controls.js";

export const ROWS = 25;
/** The largest edge that WINDOW can take. The firmware treats 128 and more as 0. */
export const FAR_EDGE = 127;
/** How many bytes SYMBOL takes for a glyph: one for each row of pixels. */
export const GLYPH_ROWS = 8;

/** The size and the number of inks of each mode, by its number. */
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

/** The firmware uses the low five bits of a colour's number. The numbers from 27 to 31 repeat other colours. */
export function colourRgb(number: number): Rgb {
  const n = number % 32;
  return COLOURS[n < COLOURS.length ? n : REPEATED_COLOURS[n - COLOURS.length]];
}

export const POWER_ON_INKS = [1, 24, 20, 6, 26, 0, 2, 8, 10, 12, 14, 16, 18, 22, 24, 16].map(colourRgb);
/** The second colour of each ink. Only the last two inks flash, so the others repeat their first colour. */
export const POWER_ON_SECOND_INKS = [...POWER_ON_INKS.slice(0, 14), colourRgb(1), colourRgb(11)];
export const POWER_ON_BORDER = colourRgb(1);

export const DISPLAY: Display = {
  typeface: "square",
  cellWidth: 8,
  cellHeight: 16,
  fullCols: MODES[2].cols,
  blinkMs: 200,
  border: POWER_ON_BORDER,
  flashes: POWER_ON_SECOND_INKS,
};

export const Cpc = {
  VALIDATE: 0,
  PRINT_GLYPH: 1,
  CURSOR_OFF: 2,
  CURSOR_ON: 3,
  MODE: 4,
  GRAPHICS_GLYPH: 5,
  OUTPUT_ON: 6,
  BELL: 7,
  LEFT: 8,
  RIGHT: 9,
  DOWN: 10,
  UP: 11,
  CLS: 12,
  RETURN: 13,
  PAPER: 14,
  PEN: 15,
  ERASE_CELL: 16,
  ERASE_LEFT: 17,
  ERASE_RIGHT: 18,
  ERASE_ABOVE: 19,
  ERASE_BELOW: 20,
  OUTPUT_OFF: 21,
  TRANSPARENCY: 22,
  GRAPHICS_MODE: 23,
  SWAP_INKS: 24,
  SYMBOL: 25,
  WINDOW: 26,
  IGNORED: 27,
  INK: 28,
  BORDER: 29,
  HOME: 30,
  LOCATE: 31,
} as const;

export const CPC_CONTROLS = new ControlTable({
  [Cpc.VALIDATE]: ["NUL", "bring the cursor into the window, which can wrap or roll"],
  [Cpc.PRINT_GLYPH]: ["SOH", "print glyph $c", "c"],
  [Cpc.CURSOR_OFF]: ["STX", "hide the cursor"],
  [Cpc.CURSOR_ON]: ["ETX", "show the cursor"],
  [Cpc.MODE]: ["MODE", "set mode $m, and clear", "m"],
  [Cpc.GRAPHICS_GLYPH]: ["ENQ", "draw glyph $c at the graphics cursor", "c"],
  [Cpc.OUTPUT_ON]: ["ACK", "turn output on, and show the cursor"],
  [Cpc.BELL]: ["BEL", "bell"],
  [Cpc.LEFT]: ["BS", "left one column"],
  [Cpc.RIGHT]: ["TAB", "right one column"],
  [Cpc.DOWN]: ["LF", "down one row"],
  [Cpc.UP]: ["VT", "up one row"],
  [Cpc.CLS]: ["CLS", "erase the window and go to its top left"],
  [Cpc.RETURN]: ["CR", "to the window's left edge"],
  [Cpc.PAPER]: ["PAPER", "paper is ink $n", "n"],
  [Cpc.PEN]: ["PEN", "pen is ink $n", "n"],
  [Cpc.ERASE_CELL]: ["DLE", "erase the cursor's cell"],
  [Cpc.ERASE_LEFT]: ["DC1", "erase the row through the cursor"],
  [Cpc.ERASE_RIGHT]: ["DC2", "erase the row from the cursor"],
  [Cpc.ERASE_ABOVE]: ["DC3", "erase the window through the cursor"],
  [Cpc.ERASE_BELOW]: ["DC4", "erase the window from the cursor"],
  [Cpc.OUTPUT_OFF]: ["NAK", "turn output off, and hide the cursor"],
  [Cpc.TRANSPARENCY]: ["SYN", "transparency $n (odd is on)", "n"],
  [Cpc.GRAPHICS_MODE]: ["ETB", "graphics write mode $n", "n"],
  [Cpc.SWAP_INKS]: ["CAN", "swap pen and paper"],
  [Cpc.SYMBOL]: ["SYMBOL", "redefine glyph $c", "c", "r1", "r2", "r3", "r4", "r5", "r6", "r7", "r8"],
  [Cpc.WINDOW]: ["WINDOW", "the window is columns $x1 to $x2, rows $y1 to $y2, from 0", "x1", "x2", "y1", "y2"],
  [Cpc.IGNORED]: ["ESC", "nothing"],
  [Cpc.INK]: ["INK", "ink $i is colours $a and $b", "i", "a", "b"],
  [Cpc.BORDER]: ["BORDER", "the border is colours $a and $b", "a", "b"],
  [Cpc.HOME]: ["RS", "to the window's top left"],
  [Cpc.LOCATE]: ["LOCATE", "to column $x, row $y of the window", "x", "y"],
});

export function cpcCodes(): Code[] {
  const upTo = (most: number): ByteParameter => ({ usual: [0, most] });
  const [ink, colour, edge] = [POWER_ON_INKS.length - 1, COLOURS.length - 1, FAR_EDGE].map(upTo);
  return CPC_CONTROLS.codesWith({
    m: upTo(MODES.length - 1),
    "PEN.n": ink,
    "PAPER.n": ink,
    i: ink,
    a: colour,
    b: colour,
    x: { usual: [1, MODES[2].cols] },
    // The row below the screen is a usual value too, since programs scroll with it.
    y: { usual: [1, ROWS + 1] },
    ...{ x1: edge, x2: edge, y1: edge, y2: edge },
  });
}

/** The ROM font, after the table in Unicode's Symbols for Legacy Computing proposal. 5E is an arrow; `^` is A0. */
export const CPC_GLYPHS = charset({
  0x00: "▯⎾⏊⏌⌁⊠✓⍾←→↓⇡↡↲⊗⊙",
  0x10: "⊟◷◶◵◴⍻⎍⊣⧖⍿␦⊖◰◱◲◳",
  0x20: " !\"#$%&'()*+,-./",
  0x30: "0123456789:;<=>?",
  0x40: "@ABCDEFGHIJKLMNO",
  0x50: "PQRSTUVWXYZ[\\]↑_",
  0x60: "`abcdefghijklmno",
  0x70: "pqrstuvwxyz{|}~░",
  0x80: "\u00a0▘▝▀▖▌▞▛▗▚▐▜▄▙▟█",
  0x90: "·╵╶└╷│┌├╴┘─┴┐┤┬┼",
  0xa0: "^´¨£©¶§‘¼½¾±÷¬¿¡",
  0xb0: "αβγδεθλμπσφψχωΣΩ",
  0xc0: "🮠🮡🮣🮢🮧🮥🮦🮤🮨🮩🮮╳╱╲🮕▒",
  0xd0: "⎺⎹⎽⎸◤◥◢◣🮎🮍🮏🮌🮜🮝🮞🮟",
  0xe0: "☺☹♣♦♥♠○●□■♂♀♩♪☼⍙",
  0xf0: "⭡⭣⭠⭢▲▼▶◀🯆🯅🯇🯈⍢✶⭥⭤",
});
