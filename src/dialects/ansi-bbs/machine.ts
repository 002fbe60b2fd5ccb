import { type Display, SPACED_CELL_WIDTH } from "../../ir/display.js";
import { ESC } from "../../util/control-codes.js";
import type { DialectOption, DialectOptions } from "../dialect.js";
import { COMMON_SEQUENCES, type SequenceTable } from "../kit/ansi.js";
import { without } from "../kit/charset.js";
import { CP437 } from "../kit/cp437.js";
import { DOS_CONTROLS } from "../kit/dos-console.js";
import { ANSI_CAPABILITIES, ANSI_COLOUR_CAPABILITIES, type Capabilities } from "../kit/terminfo.js";

export const BBS_GLYPHS = without(CP437, (byte) => byte === ESC || DOS_CONTROLS.includes(byte));

export const BBS_SEQUENCES: SequenceTable = {
  ...COMMON_SEQUENCES,
  "09": ["HT", "print spaces up to a multiple of 8"],
  "0A": ["LF", "down one row"],
  "1A": ["SUB", "ends the file"],
  "CSI J": ["ED", "clear the screen and go home"],
  "CSI K": ["EL", "erase to the end of the row"],
  "CSI p": ["KEY", "redefine a key"],
  "CSI s": ["SCP", "save the cursor's position"],
  "CSI t": ["RGB", "24-bit paper (0) or ink (1): $list"],
  "CSI u": ["RCP", "restore the cursor's position"],
};

export const ICE_COLORS: DialectOption = {
  name: "ice-colors",
  summary: "in ansi-bbs, blink means a bright background",
};

export const CELL_WIDTH: DialectOption = {
  name: "cell-width",
  summary: "in a picture of ansi-bbs, the pixels across a cell: 8, or 9 as on a VGA",
  choices: ["8", String(SPACED_CELL_WIDTH)],
};

export const CELL_HEIGHT: DialectOption = {
  name: "cell-height",
  summary: "in a picture of ansi-bbs, the pixels down a cell: 16, or 8 as with 50 rows",
  choices: ["16", "8"],
};

/** A VGA blinks after every 16 of its 70 frames a second. */
const BLINK_MS = 230;

export function displayFor(given: DialectOptions = {}): Display {
  const cellHeight = Number(given[CELL_HEIGHT.name] ?? 16);
  const cellWidth = Number(given[CELL_WIDTH.name] ?? 8);
  return { typeface: cellHeight === 8 ? "square" : "thick", cellWidth, cellHeight, blinkMs: BLINK_MS };
}

export const optionsForFont = (font: string): DialectOptions | undefined =>
  /^IBM (VGA50|EGA43)\b/.test(font) ? { [CELL_HEIGHT.name]: "8" } : undefined;

/** ncurses's `ansi.sys` is missing from most systems, and promises an underline that a colour screen does not have. */
export const TERMINFO: Capabilities = {
  ...ANSI_CAPABILITIES,
  ...ANSI_COLOUR_CAPABILITIES,
  am: true,
  ind: "\n",
  nel: "\r\n",
  clear: "\x1b[2J",
  sc: "\x1b[s",
  rc: "\x1b[u",
  // Pairs of a VT100's line-drawing letter and the byte of code page 437 that draws it.
  acsc: "+\x10,\x11-\x18.\x190\xdb`\x04a\xb1f\xf8g\xf1h\xb0j\xd9k\xbfl\xdam\xc0n\xc5q\xc4t\xc3u\xb4v\xc1w\xc2x\xb3y\xf3z\xf2{\xe3}\x9c~\xfa",
};
