import { type Display, SQUARE_DISPLAY } from "../../ir/display.js";
import type { Rgb } from "../../ir/pen.js";
import type { Code } from "../dialect.js";
import { ASCII, charset } from "../kit/charset.js";
import { ControlTable, codes } from "../kit/controls.js";

export const SIZE = { cols: 32, rows: 22 };
export const [BLACK, WHITE] = [0, 7];
/** Added to a colour, this gives its bright entry. */
export const BRIGHT = 8;

/** Colour n has a bit for each of blue, red and green. */
export const COLOURS: readonly Rgb[] = Array.from(
  { length: 2 * BRIGHT },
  (_, n) => (n & BRIGHT ? 0xff : 0xd7) * ((n & 1) | ((n & 2) << 15) | ((n & 4) << 6)),
);

/** The two colours of a flashing cell change places every 16 frames. */
export const DISPLAY: Display = { ...SQUARE_DISPLAY, blinkMs: 320, blinkSwaps: true };

// biome-ignore format: a table
export const Zx = {
  COMMA: 6, LEFT: 8, RIGHT: 9, ENTER: 13, INK: 16, PAPER: 17, FLASH: 18, BRIGHT: 19, INVERSE: 20, OVER: 21, AT: 22, TAB: 23,
} as const;

export const CONTROLS = new ControlTable({
  [Zx.COMMA]: ["COMMA", "print spaces up to column 16, or to the end of the row"],
  [Zx.LEFT]: ["LEFT", "left one column"],
  [Zx.RIGHT]: ["RIGHT", "recolour the cell, and do not move"],
  [Zx.ENTER]: ["ENTER", "to the start of the next row"],
  [Zx.INK]: ["INK", "ink $n (8 keeps each cell's, and 9 contrasts)", "n"],
  [Zx.PAPER]: ["PAPER", "paper $n (8 keeps each cell's, and 9 contrasts)", "n"],
  [Zx.FLASH]: ["FLASH", "flash $n (8 keeps each cell's)", "n"],
  [Zx.BRIGHT]: ["BRIGHT", "bright $n (8 keeps each cell's)", "n"],
  [Zx.INVERSE]: ["INVERSE", "inverse $n", "n"],
  [Zx.OVER]: ["OVER", "overprinting $n", "n"],
  [Zx.AT]: ["AT", "to row $row, column $col, from 0", "row", "col"],
  [Zx.TAB]: ["TAB", "print spaces up to column $n", "n", "unused"],
});

export const [FIRST_BLOCK, FIRST_USER_GRAPHIC, FIRST_KEYWORD] = [128, 144, 165];

/**
 * The glyph that each byte prints. No byte can define the user-defined graphics, so they stay the capitals of power-on.
 */
export const GLYPHS = charset({ 0x20: ASCII, 0x5e: "↑_£", 0x7f: "© ▝▘▀▗▐▚▜▖▞▌▛▄▟▙█ABCDEFGHIJKLMNOPQRSTU" });
/** `GLYPHS` without the repeated space and capitals, so that each glyph has one byte. */
export const OWN_GLYPHS = GLYPHS.map((glyph, byte) => (byte === FIRST_BLOCK || byte >= FIRST_USER_GRAPHIC ? 0 : glyph));

export const KEYWORDS = (
  "RND,INKEY$,PI,FN,POINT,SCREEN$,ATTR,AT,TAB,VAL$,CODE,VAL,LEN,SIN,COS,TAN,ASN,ACS,ATN,LN,EXP,INT,SQR,SGN,ABS,PEEK,IN," +
  "USR,STR$,CHR$,NOT,BIN,OR,AND,<=,>=,<>,LINE,THEN,TO,STEP,DEF FN,CAT,FORMAT,MOVE,ERASE,OPEN #,CLOSE #,MERGE,VERIFY,BEEP," +
  "CIRCLE,INK,PAPER,FLASH,BRIGHT,INVERSE,OVER,OUT,LPRINT,LLIST,STOP,READ,DATA,RESTORE,NEW,BORDER,CONTINUE,DIM,REM,FOR," +
  "GO TO,GO SUB,INPUT,LOAD,LIST,LET,PAUSE,NEXT,POKE,PRINT,PLOT,RUN,SAVE,RANDOMIZE,IF,CLS,DRAW,CLEAR,RETURN,COPY"
).split(",");

export function spectrumCodes(): Code[] {
  const upTo = (most: number): { usual: [number, number] } => ({ usual: [0, most] });
  const known = {
    "INK.n": upTo(9),
    "PAPER.n": upTo(9),
    "INVERSE.n": upTo(1),
    "OVER.n": upTo(1),
    "TAB.n": {},
    n: upTo(8),
  };
  const keyword: Code = {
    bytes: "A5-FF",
    name: "KEYWORD",
    meaning: "print a keyword of BASIC, from 165 for RND to 255 for COPY",
    form: {
      parameters: [{ name: "n", least: FIRST_KEYWORD, most: 0xff }],
      spell: ([byte]) => codes(byte),
      read: (bytes) => (bytes.length === 1 ? [bytes.charCodeAt(0)] : undefined),
    },
  };
  return [...CONTROLS.codesWith({ ...known, row: upTo(SIZE.rows - 1), col: upTo(SIZE.cols - 1) }), keyword];
}

/** Whether the parameters are valid. With any others, the machine stops its program. */
export function isInRange(code: number, first: number, second: number): boolean {
  if (code === Zx.AT) return first < SIZE.rows && second < SIZE.cols;
  if (code === Zx.INK || code === Zx.PAPER) return first <= 9;
  return code < Zx.FLASH || code === Zx.TAB || first <= 1 || (first === 8 && code <= Zx.BRIGHT);
}
