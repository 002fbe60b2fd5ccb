import { codePointOf } from "../../screen/glyphs.js";
import { once } from "../../util/once.js";
import type { Code } from "../dialect.js";
import { COMMON_SEQUENCES, EDITING_SEQUENCES, type SequenceTable, sequenceCodes } from "../kit/ansi.js";
import { ASCII, charset } from "../kit/charset.js";
import { codes } from "../kit/controls.js";
import { CodeTable, MOVES, type PlainCode } from "../videotex/code-table.js";
// biome-ignore format: a list
import {
  BLINK, BOTTOM, COLOUR_NAMES, CONCEAL, GLYPH_SHIFT, INK, INVERSE, LEFT, PAPER, PEN, RIGHT, SEPARATED, TOP, UNDERLINE,
} from "../videotex/look.js";
import { type CellRule, REACHES_DOWN } from "../videotex/page.js";
import { COLS, ERASED } from "../videotex/page-row.js";

export const SIZE = { cols: COLS, rows: 25 };
/** Row 0 is the service row, and the page is below it. */
export const [FIRST_ROW, LAST_ROW] = [1, 24];
/** This is added to a row, to a column counted from 1, and to a count. */
export const BIAS = 0x40;
export const [REP, SEP, SS2, OLD_SS2, SS3, US] = [0x12, 0x13, 0x19, 0x16, 0x1d, 0x1f];

/** The bytes after ESC. A colour's number is added to `INK` and to `PAPER`. */
// biome-ignore format: a table
export const Esc = {
  INK: 0x40, PAPER: 0x50, BLINK: 0x48, STEADY: 0x49, SIZE: 0x4c, CONCEAL: 0x58, UNLINED: 0x59, LINED: 0x5a, CSI: 0x5b,
  NORMAL: 0x5c, INVERSE: 0x5d, UNCONCEAL: 0x5f, WHERE: 0x61,
} as const;

export const Pro = {
  SCROLL_MODE: "\x1b:iC",
  PAGE_MODE: "\x1b:jC",
  RESET: "\x1b9\x7f",
  IDENTIFY: "\x1b9{",
  ARROWS_ON: "\x1b;iYA",
  ARROWS_OFF: "\x1b;jYA",
} as const;
export const [REVEAL, CONCEAL_AGAIN] = ["\x1b# _", "\x1b# X"];

export const G0 = charset({ 0x20: ASCII, 0x5e: "↑_─", 0x7b: "▏│▕▔█" });
/** The set G2. A code that is neither here nor an accent prints `_`. */
export const G2 = charset({ 0x20: " __£$_#§____←↑→↓°±______÷___¼½¾", 0x6a: "Œ", 0x7a: "œß", 0x7f: "█" });
/** For each accent in G2, pairs of a letter and what it becomes. */
export const ACCENTS: Readonly<Record<number, string>> = {
  65: "aàeèuù",
  66: "eé",
  67: "aâeêiîoôuû",
  72: "aäeëiïoöuü",
  75: "cç",
};

/** The characters that only G2 has, each with its bytes. */
export const composed = once((): ReadonlyMap<number, string> => {
  const signs = [...G2.entries()].filter(([, glyph]) => glyph !== 0 && !G0.includes(glyph));
  const letters = Object.entries(ACCENTS).flatMap(([accent, pairs]) =>
    (pairs.match(/../g) ?? []).map(([plain, own]): [number, string] => [
      codePointOf(own),
      codes(SS2, Number(accent)) + plain,
    ]),
  );
  return new Map([...signs.map(([byte, glyph]): [number, string] => [glyph, codes(SS2, byte)]), ...letters]);
});

// A stored cell has the bits of a look. `TOP` and `LEFT` mark both halves of an enlarged glyph, which frees the other
// two bits to mark the cells that are not text.
export const DELIMITER = BOTTOM;
export const MOSAIC = RIGHT;
/** A delimiter is a space that starts a zone. It sets these bits for the cells after it. */
export const ZONE = PAPER | UNDERLINE | CONCEAL;

/** Text has no paper of its own, but takes that of the zone in which it stands. */
export class ZoneRule implements CellRule {
  readonly codeShift = GLYPH_SHIFT;
  isRevealed = false;

  start(): number {
    return 0;
  }

  show(before: number, cell: number, above: number): number {
    if (cell === ERASED) return 0;
    const zone = this.after(before, cell) & (this.isRevealed ? ZONE & ~CONCEAL : ZONE);
    const height = cell & TOP && (above & TOP ? BOTTOM : TOP);
    const width = cell & LEFT && (before & LEFT ? RIGHT : LEFT);
    const own = cell & (~PEN | INK | BLINK | INVERSE | SEPARATED);
    return own | (cell & (DELIMITER | MOSAIC) ? zone & ~UNDERLINE : zone) | height | width;
  }

  textPen(state: number, bits: number): number {
    return state & LEFT ? -1 : bits | (state & (this.isRevealed ? ZONE & ~CONCEAL : ZONE));
  }

  /** The state is the zone, with `LEFT` after the left half of a wide glyph. */
  after(state: number, cell: number): number {
    const rest = (state & REACHES_DOWN) | (cell & TOP && REACHES_DOWN) | (cell & ~state & LEFT);
    if (cell & DELIMITER) return rest | (cell & ZONE);
    return rest | (cell & MOSAIC || cell === ERASED ? (state & (UNDERLINE | CONCEAL)) | (cell & PAPER) : state & ZONE);
  }
}

const escaped = (byte: number, name: string, meaning: string): PlainCode => [codes(0x1b, byte), name, meaning];

export const codeTable = once(
  () =>
    new CodeTable([
      ["\x07", "BEL", "bell"],
      ...MOVES,
      ["\x0e", "MOSAICS", "print from the set G1"],
      ["\x0f", "LETTERS", "print from the set G0"],
      ["\x18", "CAN", "print spaces to the end of the row, and do not move"],
      ...COLOUR_NAMES.map((name, n) => escaped(Esc.INK + n, name.toUpperCase(), `${name} ink`)),
      escaped(Esc.BLINK, "BLINK", "blink"),
      escaped(Esc.STEADY, "STEADY", "stop blinking"),
      ...["normal size", "double height", "double width", "double size"].map((size, n) =>
        escaped(Esc.SIZE + n, size.toUpperCase().replace(" ", "-"), size),
      ),
      ...COLOUR_NAMES.map((name, n) =>
        escaped(Esc.PAPER + n, `${name.toUpperCase()}-PAPER`, `${name} paper, from the next space or mosaic`),
      ),
      escaped(Esc.CONCEAL, "CONCEAL", "conceal, from the next space"),
      escaped(Esc.UNLINED, "UNLINED", "end underlining or separated mosaics"),
      escaped(Esc.LINED, "LINED", "underline from the next space, or separate mosaics"),
      escaped(Esc.NORMAL, "INVERSE-OFF", "end inverse"),
      escaped(Esc.INVERSE, "INVERSE", "inverse"),
      escaped(Esc.UNCONCEAL, "CONCEAL-OFF", "stop concealing, from the next space"),
      escaped(Esc.WHERE, "WHERE", "ask where the cursor is"),
      [REVEAL, "REVEAL", "show all concealed text"],
      [CONCEAL_AGAIN, "HIDE", "hide it again"],
      [Pro.SCROLL_MODE, "SCROLL-MODE", "scroll at the ends of the page"],
      [Pro.PAGE_MODE, "PAGE-MODE", "wrap at the ends of the page"],
      [Pro.RESET, "RESET", "reset the pen and the modes"],
      [Pro.IDENTIFY, "IDENTIFY", "ask for the terminal's identity"],
      [Pro.ARROWS_ON, "ARROWS-ON", "the arrow keys send sequences"],
      [Pro.ARROWS_OFF, "ARROWS-OFF", "the arrow keys send nothing"],
    ]),
);

const shared: SequenceTable = { ...COMMON_SEQUENCES, ...EDITING_SEQUENCES };
export const SEQUENCES: SequenceTable = {
  ...Object.fromEntries([..."@ABCDHLMP"].map((final) => [`CSI ${final}`, shared[`CSI ${final}`]])),
  "CSI J": ["ED", "erase in the page $mode (0 from the cursor, 1 up to it, 2 all)"],
  "CSI K": ["EL", "erase in the row $mode"],
  "CSI h": ["SM", "set mode $mode (4 inserts)"],
  "CSI l": ["RM", "reset mode $mode"],
};

export const minitelCodes = (): Code[] => [
  ...codeTable().codes,
  {
    bytes: "1F row col",
    name: "US",
    meaning: "to that row, from 0, and column, from 1; reset the pen",
    parameters: { row: { bias: BIAS, most: LAST_ROW }, col: { bias: BIAS, most: COLS, usual: [1, COLS] } },
  },
  {
    bytes: "12 n",
    name: "REP",
    meaning: "print the last character n more times",
    parameters: { n: { bias: BIAS, most: 63 } },
  },
  { bytes: "19", name: "SS2", meaning: "one character from G2, or an accent and its letter" },
  ...sequenceCodes(SEQUENCES),
];
