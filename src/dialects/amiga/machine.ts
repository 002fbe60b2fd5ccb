import type { Rgb } from "../../ir/pen.js";
import { CSI_BYTE } from "../../util/control-codes.js";
import type { DialectOption, ParserOptions } from "../dialect.js";
import { COMMON_SEQUENCES, EDITING_SEQUENCES, type SequenceTable, VGA_COLOURS } from "../kit/ansi.js";
import { ASCII, type Charset, charset } from "../kit/charset.js";
import { glyphsIn } from "../kit/code-page.js";

const UPPER_HALF = String.fromCharCode(...Array.from({ length: 0x60 }, (_, index) => 0xa0 + index)).replace(
  "\u00ad",
  "‐",
);

/** Latin-1, where 7F is a glyph and the soft hyphen a visible dash. */
export const AMIGA_GLYPHS = charset({ 0x20: `${ASCII}▒`, 0xa0: UPPER_HALF });

/** The glyphs after SO, which prints the bytes 20 to 7F as A0 to FF. */
export const shifted = (glyphs: Charset): Charset =>
  glyphs.map((glyph, byte) => (byte >= 0x20 && byte < 0x80 ? glyphs[byte + 0x80] : glyph));

export const HIGH_CELLS: DialectOption = {
  name: "high-cells",
  summary: "in amiga-ansi, the bytes 80 to 9F take a cell each: all of them, or all but 9B",
  choices: ["all", "but-9b"],
};
/** What a font shows for a byte that it has no glyph for. */
const DEFAULT_GLYPH = 0x25af;

export function amigaGlyphs({ codePage, dialectOptions }: ParserOptions): Charset {
  const highCells = dialectOptions?.[HIGH_CELLS.name];
  if (!codePage && !highCells) return AMIGA_GLYPHS;
  return glyphsIn(AMIGA_GLYPHS, codePage).map((glyph, byte) => {
    if (byte === CSI_BYTE && highCells !== "all") return 0;
    return glyph === 0 && byte >= 0x80 && highCells ? DEFAULT_GLYPH : glyph;
  });
}

export interface Palette {
  readonly pens: readonly Rgb[];
  /** The pen of ordinary text. */
  readonly ink: number;
}

const WORKBENCH = [0xaaaaaa, 0x000000, 0xffffff, 0x6688bb];
const WORKBENCH_13 = [0x0055aa, 0xffffff, 0x000022, 0xff8800];

/** On a screen of four colours, the pens from 4 to 7 repeat those from 0 to 3. */
export const PALETTES: Readonly<Record<string, Palette>> = {
  workbench: { pens: [...WORKBENCH, 0xee4444, 0x55dd55, 0x0044dd, 0xee9900], ink: 1 },
  workbench4: { pens: [...WORKBENCH, ...WORKBENCH], ink: 1 },
  workbench13: { pens: [...WORKBENCH_13, ...WORKBENCH_13], ink: 1 },
  ansi: { pens: VGA_COLOURS.slice(0, 8), ink: 7 },
};

export const AMIGA_SEQUENCES: SequenceTable = {
  ...COMMON_SEQUENCES,
  ...EDITING_SEQUENCES,
  "00": ["NUL", "nothing"],
  "0A": ["LF", "down one row, and to column 1 if LNM is on"],
  "0B": ["VT", "up one row"],
  "0C": ["FF", "clear the window and go home"],
  "0E": ["SO", "print 20-7F as A0-FF"],
  "0F": ["SI", "print 20-7F as they are"],
  "84": EDITING_SEQUENCES["ESC D"],
  "85": EDITING_SEQUENCES["ESC E"],
  "88": EDITING_SEQUENCES["ESC H"],
  "8D": EDITING_SEQUENCES["ESC M"],
  "CSI J": ["ED", "erase to the end of the window"],
  "CSI K": ["EL", "erase to the end of the row"],
  "CSI W": ["CTC", "tab stops $list (0 sets one here, 2 clears it, 5 clears all)"],
  "CSI m": ["SGR", "select styles and pens $list"],
  "CSI t": ["aSLPP", "the text area is $mode rows (0 for all)"],
  "CSI u": ["aSLL", "the text area is $mode columns (0 for all)"],
  "CSI x": ["aSLO", "left offset of $mode pixels"],
  "CSI y": ["aSTO", "top offset of $mode pixels"],
  "CSI {": ["aSRE", "start reporting input events $list"],
  "CSI }": ["aRRE", "stop reporting input events $list"],
  "CSI SP p": ["aSCR", "hide the cursor (0), or show it"],
  "CSI SP q": ["aWSR", "ask for the window's size"],
  "CSI SP s": ["aSDSS", "make the present pens and styles the default"],
};

export const OS4_SEQUENCES: SequenceTable = {
  ...AMIGA_SEQUENCES,
  "CSI J": ["ED", "erase part $mode of the window (2 all, else to the end)"],
  "CSI K": ["EL", "erase part $mode of the line (2 the row, else to the end)"],
  "CSI X": ["ECH", "erase $n cells"],
};

const { "CSI t": _pageLength, ...WITHOUT_PAGE_LENGTH } = OS4_SEQUENCES;

export const ANSI_SEQUENCES: SequenceTable = {
  ...WITHOUT_PAGE_LENGTH,
  "1A": ["SUB", "ends the picture"],
  "CSI J": ["ED", "erase part $mode of the window (0 to the end, 1 from the start, 2 all and go home)"],
  "CSI K": ["EL", "erase part $mode of the row (0 to the end, 1 from the start, 2 all)"],
  "CSI s": ["SCP", "save the cursor's position"],
  "CSI u": ["RCP", "restore the cursor's position"],
};
