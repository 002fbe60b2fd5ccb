import type { Rgb } from "../../ir/pen.js";
import type { Code } from "../dialect.js";
import { charset } from "../kit/charset.js";
import { ControlTable } from "../kit/controls.js";

export const CONIO_COLOURS: readonly Rgb[] = [
  0x000000, 0x00aa00, 0xff0000, 0xffaa00, 0x005500, 0x00ff00, 0xff5500, 0xffff00, 0x0000ff, 0x00aaff, 0xff00ff,
  0xffaaff, 0x0055ff, 0x00ffff, 0xff55ff, 0xffffff,
];

/** A video mode. The screen is `side` cells each way. */
export interface Mode {
  readonly side: number;
  readonly ink: number;
  readonly paper: number;
  readonly coloured: boolean;
}

export const Conio = {
  NUL: 0x00,
  CRTN: 0x01,
  LEFT: 0x02,
  RGHT: 0x06,
  BELL: 0x07,
  BKSP: 0x08,
  HTAB: 0x09,
  DOWN: 0x0a,
  UPCU: 0x0b,
  CLRS: 0x0c,
  NEWL: 0x0d,
  EON: 0x0e,
  EOFF: 0x0f,
  DLE: 0x10,
  XON: 0x11,
  INK: 0x12,
  XOFF: 0x13,
  PAPR: 0x14,
  HOME: 0x15,
  ATYX: 0x17,
} as const;

/** Programs add this to colours and coordinates, since lower bytes may be skipped. */
export const PARAMETER_BIAS = 0x20;

export const CONIO_CONTROLS = new ControlTable({
  [Conio.NUL]: ["NUL", "nothing: it asks for a key"],
  [Conio.CRTN]: ["CRTN", "to the first column"],
  [Conio.LEFT]: ["LEFT", "left one column, wrapping"],
  [Conio.RGHT]: ["RGHT", "right one column, wrapping"],
  [Conio.BELL]: ["BELL", "beep"],
  [Conio.BKSP]: ["BKSP", "left, and blank that cell"],
  [Conio.HTAB]: ["HTAB", "to the next multiple of 8"],
  [Conio.DOWN]: ["DOWN", "down one row"],
  [Conio.UPCU]: ["UPCU", "up one row"],
  [Conio.CLRS]: ["CLRS", "clear the screen, go home, end inverse"],
  [Conio.NEWL]: ["NEWL", "to the start of the next row"],
  [Conio.EON]: ["EON", "inverse on"],
  [Conio.EOFF]: ["EOFF", "inverse off"],
  [Conio.DLE]: ["DLE", "print glyph $g", "g"],
  [Conio.XON]: ["XON", "show the cursor"],
  [Conio.INK]: ["INK", "ink is colour $n", "n"],
  [Conio.XOFF]: ["XOFF", "hide the cursor"],
  [Conio.PAPR]: ["PAPR", "paper is colour $n", "n"],
  [Conio.HOME]: ["HOME", "to the top left"],
  [Conio.ATYX]: ["ATYX", "to row $r, column $c, from 0", "r", "c"],
});

export function conioCodes({ side }: Mode): Code[] {
  const place = { bias: PARAMETER_BIAS, most: side - 1 };
  return CONIO_CONTROLS.codesWith({ r: place, c: place, n: { bias: PARAMETER_BIAS, most: CONIO_COLOURS.length - 1 } });
}

/** The firmware font. 80 is blank, and A0 a hollow square. */
export const CONIO_GLYPHS = charset({
  0x00: "▣↞⇦⏻⇲↠⇨⍾⌫⇥⇩⇧⎘⏎⇒⇐",
  0x10: "♥★✏♦♣⇱↡♠⇤↟⊖⬉◢◣░▒",
  0x20: " !\"#$%&'()*+,-./",
  0x30: "0123456789:;<=>?",
  0x40: "@ABCDEFGHIJKLMNO",
  0x50: "PQRSTUVWXYZ[\\]^_",
  0x60: "`abcdefghijklmno",
  0x70: "pqrstuvwxyz{|}~⌧",
  0x80: "\u00a0▝▘▀▗▐▚▜▖▞▌▛▄▟▙█",
  0x90: "α✓ΓπΣσ≤τ≥ϴΩδ∞≈∈∩",
  0xa0: "□¡¢£€¥¦§¨©ª«¬≠®¯",
  0xb0: "°±²³´µ¶·ωΔº»•œŋ¿",
  0xc0: "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ",
  0xd0: "ÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß",
  0xe0: "àáâãäåæçèéêëìíîï",
  0xf0: "ðñòóôõö÷øùúûüýþÿ",
});
