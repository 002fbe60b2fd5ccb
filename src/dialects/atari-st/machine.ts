import { type Display, SQUARE_DISPLAY, TERMINAL_DISPLAY } from "../../ir/display.js";
import type { Rgb } from "../../ir/pen.js";
import type { Size } from "../../ir/sink.js";
import { once } from "../../util/once.js";
import type { Code } from "../dialect.js";
import { ASCII, charset } from "../kit/charset.js";
import { type Control, ControlTable } from "../kit/controls.js";

/** A video mode with its power-on colours. The palette's first entry is the paper, and its last is the ink. */
export interface Mode {
  readonly size: Size;
  readonly palette: readonly Rgb[];
  readonly display: Display;
}

export const HIGH: Mode = {
  size: { cols: 80, rows: 25 },
  palette: [0xffffff, 0x000000],
  display: { ...TERMINAL_DISPLAY, typeface: "thick" },
};
export const MEDIUM: Mode = {
  size: HIGH.size,
  palette: [0xffffff, 0xff0000, 0x00ff00, 0x000000],
  display: { ...TERMINAL_DISPLAY, typeface: "square" },
};
export const LOW: Mode = {
  size: { cols: 40, rows: 25 },
  display: SQUARE_DISPLAY,
  palette: [
    0xffffff, 0xff0000, 0x00ff00, 0xffff00, 0x0000ff, 0xff00ff, 0x00ffff, 0xb6b6b6, 0x6d6d6d, 0xff6d6d, 0x6dff6d,
    0xffff6d, 0x6d6dff, 0xff6dff, 0x6dffff, 0x000000,
  ],
};

/** What ESC Y adds to a row or a column. */
export const POSITION_BIAS = 0x20;
/** This is added to a colour so that the parameter is not a control code, which GEMDOS might change. */
export const COLOUR_BIAS = 0x30;

export const glyphs = once(() =>
  charset({
    0x20: `${ASCII}⌂`,
    0x80: "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥ßƒ",
    0xa0: "áíóúñÑªº¿⌐¬½¼¡«»ãõØøœŒÀÃÕ¨´†¶©®™",
    0xc0: "ĳĲאבגדהוזחטיכלמנסעפצקרשתןךםףץ§∧∞",
    0xe0: "αβΓπΣσµτΦΘΩδ∮ϕ∈∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²³¯",
  }),
);

export const controls = once(
  () =>
    new ControlTable({
      7: ["BEL", "beep"],
      8: ["BS", "left one column"],
      9: ["HT", "to the next multiple of 8"],
      10: ["LF", "down one row, scrolling"],
      11: ["VT", "the same as LF"],
      12: ["FF", "the same as LF"],
      13: ["CR", "to the first column"],
    }),
);

/** The commands that follow ESC, by their letters. */
export const commands = once(() => {
  const byLetter = {
    A: ["UP", "up one row"],
    B: ["DOWN", "down one row"],
    C: ["RIGHT", "right one column"],
    D: ["LEFT", "left one column"],
    E: ["CLEAR", "clear the screen, and go home"],
    H: ["HOME", "to the top left"],
    I: ["INDEX-UP", "up one row, scrolling"],
    J: ["ERASE-BELOW", "erase to the end of the screen"],
    K: ["ERASE-RIGHT", "erase to the end of the row"],
    L: ["INSERT-LINE", "insert a row"],
    M: ["DELETE-LINE", "delete the row"],
    Y: ["MOVE", "to row $r, column $c, from 0", "r", "c"],
    b: ["INK", "ink is colour $n", "n"],
    c: ["PAPER", "paper is colour $n", "n"],
    d: ["ERASE-ABOVE", "erase from the start of the screen"],
    e: ["CURSOR-ON", "show the cursor"],
    f: ["CURSOR-OFF", "hide the cursor"],
    j: ["SAVE", "save the position"],
    k: ["RESTORE", "to the saved position, which is then forgotten"],
    l: ["ERASE-LINE", "erase the row, and go to its start"],
    o: ["ERASE-LEFT", "erase from the start of the row"],
    p: ["REVERSE-ON", "reverse on"],
    q: ["REVERSE-OFF", "reverse off"],
    v: ["WRAP-ON", "wrapping on"],
    w: ["WRAP-OFF", "wrapping off"],
  } satisfies Record<string, Control>;
  return new ControlTable(
    Object.fromEntries(Object.entries(byLetter).map(([letter, control]) => [letter.charCodeAt(0), control])),
  );
});

export function codesOf({ size }: Mode): Code[] {
  const afterEscape = commands().codesWith({
    r: { bias: POSITION_BIAS, most: size.rows - 1 },
    c: { bias: POSITION_BIAS, most: size.cols - 1 },
    // Programs send 15 for the normal ink in any mode.
    n: { bias: COLOUR_BIAS, most: LOW.palette.length - 1 },
  });
  return [...controls().codes, ...afterEscape.map((code) => ({ ...code, bytes: `1B ${code.bytes}` }))];
}
