import type { Display } from "../../ir/display.js";
import type { Size } from "../../ir/sink.js";
import { SPACE } from "../../screen/glyphs.js";
import { DEL } from "../../util/control-codes.js";
import type { Code } from "../dialect.js";
import { ASCII, type Charset, charset } from "../kit/charset.js";
import { ControlTable, codes } from "../kit/controls.js";
import { CodeTable, type PlainCode } from "../videotex/code-table.js";
import { COLOURS, MOSAICS, patternIn } from "../videotex/look.js";
import { ENGLISH, STORED, serialCodes } from "../videotex/teletext-rule.js";

/**
 * The physical colour that each entry of the palette starts with. In this order, a mode with fewer colours has the first
 * entries, so the normal ink and the starting palette are the same in all modes.
 */
export const ENTRY_COLOURS = [0, 7, 1, 3, 2, 4, 5, 6, 8, 9, 10, 11, 12, 13, 14, 15];
export const [PAPER_ENTRY, INK_ENTRY] = [0, 1];
/** A physical colour with this bit flashes with its opposite. */
export const FLASHING = 8;

export const rgbOf = (physical: number): number => COLOURS[physical & 7];
export const flashOf = (physical: number): number => rgbOf(physical & FLASHING ? ~physical : physical);
export const PALETTE = ENTRY_COLOURS.map(rgbOf);

export interface Mode extends Size {
  /** The palette's entry for each logical colour. */
  readonly entries: readonly number[];
  readonly hasGraphics: boolean;
}

const entriesOf = (...physical: number[]): number[] => physical.map((colour) => ENTRY_COLOURS.indexOf(colour));
const [TWO, FOUR, ALL] = [entriesOf(0, 7), entriesOf(0, 1, 3, 7), entriesOf(...ENTRY_COLOURS.keys())];
const mode = (cols: number, rows: number, entries: number[]): Mode => ({
  cols,
  rows,
  entries,
  hasGraphics: rows === 32,
});

// biome-ignore format: a table
export const MODES: readonly Mode[] = [
  mode(80, 32, TWO), mode(40, 32, FOUR), mode(20, 32, ALL), mode(80, 25, TWO),
  mode(40, 32, TWO), mode(20, 32, FOUR), mode(40, 25, TWO), mode(40, 25, ALL),
];
export const TELETEXT = 7;

/** The modes that `--size` can choose. */
export const SIZED_MODES = [TELETEXT, 0, 1, 2, 3];
export const modeOf = ({ cols, rows }: Size): number =>
  SIZED_MODES.find((number) => MODES[number].cols === cols && MODES[number].rows === rows) ?? TELETEXT;

export const DISPLAY: Display = {
  typeface: "square",
  cellWidth: 8,
  cellHeight: 16,
  fullCols: 80,
  fullRows: 32,
  flashes: ENTRY_COLOURS.map(flashOf),
};

// biome-ignore format: a table
export const Vdu = {
  NUL: 0, PRINTER: 1, PRINTER_ON: 2, PRINTER_OFF: 3, TEXT_CURSOR: 4, GRAPHICS_CURSOR: 5, ENABLE: 6, BELL: 7, LEFT: 8, RIGHT: 9,
  DOWN: 10, UP: 11, CLS: 12, RETURN: 13, PAGED: 14, UNPAGED: 15, CLG: 16, COLOUR: 17, GCOL: 18, PALETTE: 19,
  DEFAULT_COLOURS: 20, DISABLE: 21, MODE: 22, DEFINE: 23, GRAPHICS_WINDOW: 24, PLOT: 25, DEFAULT_WINDOWS: 26, IGNORED: 27,
  WINDOW: 28, ORIGIN: 29, HOME: 30, TAB: 31, DELETE: DEL,
} as const;

const numbered = (name: string, count: number): string[] =>
  Array.from({ length: count }, (_, at) => `${name}${at + 1}`);

export const CONTROLS = new ControlTable({
  [Vdu.NUL]: ["NUL", "nothing"],
  [Vdu.PRINTER]: ["PRINTER", "send $c to the printer only", "c"],
  [Vdu.PRINTER_ON]: ["PRINTER-ON", "copy to the printer"],
  [Vdu.PRINTER_OFF]: ["PRINTER-OFF", "stop copying to the printer"],
  [Vdu.TEXT_CURSOR]: ["TEXT-CURSOR", "print at the text cursor"],
  [Vdu.GRAPHICS_CURSOR]: ["GRAPHICS-CURSOR", "print at the graphics cursor"],
  [Vdu.ENABLE]: ["ENABLE", "turn output on"],
  [Vdu.BELL]: ["BEL", "bell"],
  [Vdu.LEFT]: ["LEFT", "left one cell"],
  [Vdu.RIGHT]: ["RIGHT", "right one cell"],
  [Vdu.DOWN]: ["LF", "down one row"],
  [Vdu.UP]: ["UP", "up one row"],
  [Vdu.CLS]: ["CLS", "erase the window and go to its top left"],
  [Vdu.RETURN]: ["CR", "to the window's left edge"],
  [Vdu.PAGED]: ["PAGED", "wait for Shift after each page"],
  [Vdu.UNPAGED]: ["UNPAGED", "scroll without waiting"],
  [Vdu.CLG]: ["CLG", "clear the graphics area"],
  [Vdu.COLOUR]: ["COLOUR", "logical colour $n for the ink, or from 128 on for the paper", "n"],
  [Vdu.GCOL]: ["GCOL", "graphics colour $n, with action $a", "a", "n"],
  [Vdu.PALETTE]: ["PALETTE", "logical colour $l shows as physical colour $p", "l", "p", ...numbered("u", 3)],
  [Vdu.DEFAULT_COLOURS]: ["DEFAULT-COLOURS", "restore the palette, the ink and the paper"],
  [Vdu.DISABLE]: ["DISABLE", "turn output off"],
  [Vdu.MODE]: ["MODE", "set mode $m, and clear", "m"],
  [Vdu.DEFINE]: ["DEFINE", "define character $c; 0 and 1 set the cursor", "c", ...numbered("r", 8)],
  [Vdu.GRAPHICS_WINDOW]: ["GRAPHICS-WINDOW", "set the graphics window", ...numbered("g", 8)],
  [Vdu.PLOT]: ["PLOT", "plot, with action $k", "k", "x1", "x2", "y1", "y2"],
  [Vdu.DEFAULT_WINDOWS]: ["DEFAULT-WINDOWS", "the window is the whole screen; go home"],
  [Vdu.IGNORED]: ["ESC", "nothing"],
  [Vdu.WINDOW]: [
    "WINDOW",
    "the window is columns $left to $right, rows $top to $bottom, from 0",
    "left",
    "bottom",
    "right",
    "top",
  ],
  [Vdu.ORIGIN]: ["ORIGIN", "set the graphics origin", "x1", "x2", "y1", "y2"],
  [Vdu.HOME]: ["HOME", "to the window's top left"],
  [Vdu.TAB]: ["TAB", "to column $x, row $y of the window, from 0", "x", "y"],
  [Vdu.DELETE]: ["DELETE", "left one cell, and erase it"],
});

export function bbcCodes(): Code[] {
  const attributes = serialCodes((code) => codes(STORED + code)).map(
    ([bytes, name, meaning]): PlainCode => [bytes, name, `in mode 7: ${meaning}`],
  );
  return [...CONTROLS.codesWith({ m: { usual: [0, TELETEXT] } }), ...new CodeTable(attributes).codes];
}

/** The glyphs of modes 0 to 6. */
export const BITMAP_GLYPHS = charset({ 0x20: ASCII, 0x60: "£" });

/** The code that each byte stores in mode 7. Three are swapped, so that they show nearly what the keyboard does. */
export const TELETEXT_CODES = Uint8Array.from(
  { length: 256 },
  (_, byte) => ({ 35: 0x5f, 95: 0x60, 96: 0x23 })[byte] ?? byte & 0x7f,
);

/** The letters of mode 7. */
export const TELETEXT_GLYPHS = BITMAP_GLYPHS.map((glyph, byte) => glyph && ENGLISH[TELETEXT_CODES[byte]]);

/** Adds a glyph for each control, as the op `charset` requires. */
export const withControls = (glyphs: Charset): Charset =>
  glyphs.slice(0, DEL).map((glyph, byte) => glyph || 0x2400 + byte);

/** The characters that a listing can use in mode 7: the letters, and the mosaics at the bytes with bit 7. */
export const TELETEXT_ALPHABET = TELETEXT_GLYPHS.map((glyph, byte) =>
  byte > STORED + SPACE && byte & SPACE ? MOSAICS[patternIn(byte)] : glyph,
);

/** There are 32 user characters. The bytes from E0 on name them, and those from 80 to DF repeat them. */
export const SLOTS = 32;
export const FIRST_SLOT = 256 - SLOTS;
/** This stands for a user character that is not made of quarter blocks. */
export const OTHER_SHAPE = "▒";
