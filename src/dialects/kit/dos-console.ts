// The teletype of the PC's BIOS and DOS, which ANSI.SYS and the Portfolio both build on.
import { BEL, BS, CR, HT, LF, SUB } from "../../util/control-codes.js";
import type { Carriage } from "./carriage.js";
import { CP437 } from "./cp437.js";
import { functionKeys, type Keyboard } from "./keyboard.js";

/** The only bytes that are not glyphs. */
export const DOS_CONTROLS = [BEL, BS, HT, LF, CR, SUB];

const TAB_WIDTH = 8;

export function dosWrap(carriage: Carriage, autoWrap: boolean): void {
  if (carriage.col < carriage.cols) return;
  if (autoWrap) carriage.newline(true);
  else carriage.place(carriage.row, carriage.cols - 1);
}

export function dosControl(carriage: Carriage, byte: number, autoWrap: boolean): void {
  const { row, col, cols } = carriage;
  if (byte === BEL) carriage.sink.bell();
  else if (byte === BS) carriage.moveTo(row, col - 1);
  else if (byte === LF) carriage.lineFeed();
  else if (byte === CR) carriage.place(row, 0);
  else if (byte === HT) {
    carriage.repeat(0x20, Math.min(TAB_WIDTH - (col % TAB_WIDTH), cols - col));
    dosWrap(carriage, autoWrap);
  }
}

/** A key with no character sends 00 and then its scan code. */
export const DOS_KEYBOARD: Keyboard = {
  charset: CP437.map((glyph, byte) => (byte === 0 ? 0 : glyph)),
  keys: {
    Return: "\r",
    Backspace: "\b",
    Tab: "\t",
    Escape: "\x1b",
    Up: "\0\x48",
    Down: "\0\x50",
    Left: "\0\x4b",
    Right: "\0\x4d",
    Home: "\0\x47",
    End: "\0\x4f",
    PageUp: "\0\x49",
    PageDown: "\0\x51",
    Delete: "\0\x53",
    ...functionKeys(Array.from({ length: 10 }, (_, index) => String.fromCharCode(0, 0x3b + index))),
  },
  sequences: { start: /^\0$/, whole: /^\0.$/s },
};
