import { type Display, SPACED_CELL_WIDTH } from "../../ir/display.js";
import { ESC } from "../../util/control-codes.js";
import type { DialectOption, DialectOptions } from "../dialect.js";
import { COMMON_SEQUENCES, type SequenceTable } from "../kit/ansi.js";
import { without } from "../kit/charset.js";
import { CP437 } from "../kit/cp437.js";
import { DOS_CONTROLS } from "../kit/dos-console.js";
import { ASPECT, withAspect } from "../kit/picture-options.js";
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

const CELL_WIDTH: DialectOption = {
  name: "cell-width",
  summary: "in a picture of ansi-bbs, the pixels across a cell: 8, or 9 as on a VGA",
  choices: ["8", String(SPACED_CELL_WIDTH)],
};

/** The lines of pixels on the whole screen, by the height of a cell. An EGA's cell has 14, and that of a VGA in graphics mode 19. */
const SCREEN_HEIGHTS: Readonly<Record<string, number>> = { 8: 400, 14: 350, 16: 400, 19: 480 };

const CELL_HEIGHT: DialectOption = {
  name: "cell-height",
  summary: "in a picture of ansi-bbs, the pixels down a cell: 16, or 8 as with 50 rows, 14 as on an EGA, or 19",
  choices: Object.keys(SCREEN_HEIGHTS),
};

export const CONTROL_GLYPHS: DialectOption = {
  name: "control-glyphs",
  summary: "in ansi-bbs, the controls that are glyphs: none, the bell (•), or all: also 08, 09, and 0D inside a row",
  choices: ["none", "bell", "all"],
};

export const MODERN_CODES: DialectOption = {
  name: "modern-codes",
  summary: "in ansi-bbs, the bright colours, resets and links of today's terminals work",
};

/** How a PC's text screen looks, whatever kind of file fills it. */
export const SCREEN_OPTIONS = [ICE_COLORS, CELL_WIDTH, CELL_HEIGHT, ASPECT];

/** The bits of a PC's colour byte. */
export const Attribute = {
  ink: 0x07,
  bright: 0x08,
  paper: 0x70,
  blink: 0x80,
  brightPaper: 0x100,
  all: 0x1ff,
  normal: 0x07,
} as const;

/** Turns the number of a colour in the PC's order into that in SGR's, or back. Red and blue change places. */
export const swapOrder = (colour: number): number => (colour & 0b1010) | ((colour & 1) << 2) | ((colour >> 2) & 1);

/** A VGA blinks after every 16 of its 70 frames a second. */
const BLINK_MS = 230;

export function displayFor(given: DialectOptions = {}, cellHeight = Number(given[CELL_HEIGHT.name] ?? 16)): Display {
  const display: Display = {
    typeface: cellHeight <= 8 ? "square" : "thick",
    cellWidth: Number(given[CELL_WIDTH.name] ?? 8),
    cellHeight,
    ...(cellHeight !== 8 && cellHeight !== 16 && { glyphHeight: cellHeight }),
    blinkMs: BLINK_MS,
  };
  return withAspect(display, cellHeight, SCREEN_HEIGHTS[cellHeight] ?? SCREEN_HEIGHTS[16], given);
}

const FONT_HEIGHTS: Readonly<Record<string, string>> = { VGA50: "8", EGA43: "8", EGA: "14", VGA25G: "19" };

export function optionsForFont(font: string): DialectOptions | undefined {
  const height = FONT_HEIGHTS[/^IBM ([EV]GA\w*)/i.exec(font)?.[1].toUpperCase() ?? ""];
  return height === undefined ? undefined : { [CELL_HEIGHT.name]: height };
}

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
