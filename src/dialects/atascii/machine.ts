import { type Display, SQUARE_DISPLAY } from "../../ir/display.js";
import type { Size } from "../../ir/sink.js";
import { once } from "../../util/once.js";
import type { Code } from "../dialect.js";
import { ASCII, charset } from "../kit/charset.js";
import { ControlTable } from "../kit/controls.js";

export const SIZE: Size = { cols: 40, rows: 24 };
export const [INK, PAPER] = [0x8cd8ff, 0x1c71c6];
export const DISPLAY: Display = { ...SQUARE_DISPLAY, border: 0x000000 };
/** The bit of a byte that shows its glyph in inverse. */
export const INVERSE = 0x80;

export const Atari = {
  ESC: 0x1b,
  UP: 0x1c,
  DOWN: 0x1d,
  LEFT: 0x1e,
  RIGHT: 0x1f,
  CLEAR: 0x7d,
  BACKSPACE: 0x7e,
  TAB: 0x7f,
  EOL: 0x9b,
  DELETE_LINE: 0x9c,
  INSERT_LINE: 0x9d,
  CLEAR_TAB: 0x9e,
  SET_TAB: 0x9f,
  BELL: 0xfd,
  DELETE: 0xfe,
  INSERT: 0xff,
} as const;

export function isControl(byte: number): boolean {
  const plain = byte & ~INVERSE;
  return (plain >= Atari.ESC && plain <= Atari.RIGHT) || plain >= Atari.CLEAR;
}

/** The glyphs of the bytes below 80. */
export const glyphs = once(() =>
  charset({ 0x00: "♥├🮇┘┤┐╱╲◢▗◣▝▘🮂▂▖♣┌─┼•▄▎┬┴▌└␛↑↓←→", 0x20: ASCII, 0x60: "♦", 0x7b: "♠|🢰◀▶" }),
);

export const inverseText = (): Code => ({
  bytes: "80-FC",
  name: "INVERSE",
  meaning: "the glyphs of 00-7C in inverse; in a listing, the text after this name",
  glyphs: glyphs().map((_, byte, plain) => (byte < INVERSE || isControl(byte) ? 0 : plain[byte - INVERSE])),
});

/** A font in memory has the bytes 20 to 5F first, and then the graphics. */
export const fontOrder = (): number[] =>
  [0x20, 0x40, 0x00, 0x60].flatMap((at) => [...glyphs().subarray(at, at + 0x20)]);

export const controls = once(
  () =>
    new ControlTable({
      [Atari.ESC]: ["ESC", "print glyph $g, even if it is a control", "g"],
      [Atari.UP]: ["UP", "up one row, or from the first to the last"],
      [Atari.DOWN]: ["DOWN", "down one row, or from the last to the first"],
      [Atari.LEFT]: ["LEFT", "left one column, wrapping in its row"],
      [Atari.RIGHT]: ["RIGHT", "right one column, wrapping in its row"],
      [Atari.CLEAR]: ["CLEAR", "clear the screen, and go home"],
      [Atari.BACKSPACE]: ["BACKSPACE", "left in the logical line, and blank that cell"],
      [Atari.TAB]: ["TAB", "to the next tab stop"],
      [Atari.EOL]: ["EOL", "to the start of the next row"],
      [Atari.DELETE_LINE]: ["DELETE-LINE", "delete the logical line"],
      [Atari.INSERT_LINE]: ["INSERT-LINE", "insert a row"],
      [Atari.CLEAR_TAB]: ["CLEAR-TAB", "clear the tab stop here"],
      [Atari.SET_TAB]: ["SET-TAB", "set a tab stop here"],
      [Atari.BELL]: ["BELL", "beep"],
      [Atari.DELETE]: ["DELETE-CHAR", "take this cell out of its logical line"],
      [Atari.INSERT]: ["INSERT-CHAR", "put a blank into the logical line"],
    }),
);
