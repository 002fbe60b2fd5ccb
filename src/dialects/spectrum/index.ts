import { Attr } from "../../ir/pen.js";
import type { Device, Pen } from "../../paint/device.js";
import { byteString } from "../../util/bytes.js";
import type { Clue, Dialect, Sample } from "../dialect.js";
import { glyphBytes } from "../kit/charset.js";
import { noAnsiClues } from "../kit/clues.js";
import { codes, countCommands, counted, countMatches } from "../kit/controls.js";
import { rarityClues } from "../kit/odds.js";
import { BLACK, BRIGHT, COLOURS, isInRange, OWN_GLYPHS, SIZE, spectrumCodes, WHITE, Zx } from "./machine.js";
import { SpectrumParser } from "./parser.js";

/** A cell's two colours are both bright or both normal. Black goes with either. */
const isBright = ({ ink, paper }: Pen): boolean => (paper % BRIGHT === BLACK ? ink : paper) >= BRIGHT;

function inkOn(paper: number, ink: number): number {
  if (paper % BRIGHT === BLACK || ink === paper) return ink;
  const suited = (ink % BRIGHT) + (paper & BRIGHT);
  return suited === paper ? BLACK : suited;
}

const SETTINGS: readonly (readonly [code: number, valueIn: (pen: Pen) => number])[] = [
  [Zx.INK, ({ ink }) => ink % BRIGHT],
  [Zx.PAPER, ({ paper }) => paper % BRIGHT],
  [Zx.FLASH, ({ attrs }) => Number((attrs & Attr.blink) !== 0)],
  [Zx.BRIGHT, (pen) => Number(isBright(pen))],
  [Zx.INVERSE, ({ attrs }) => Number((attrs & Attr.inverse) !== 0)],
];

const pen = (to: Pen, from?: Pen): string =>
  SETTINGS.map(([code, valueIn]) => (from && valueIn(from) === valueIn(to) ? "" : codes(code, valueIn(to)))).join("");

const moveTo = (row: number, col: number): string => codes(Zx.AT, row, col);
/** There is no code that clears, but each comma prints half a row of spaces. */
const CLEAR = moveTo(0, 0) + codes(Zx.COMMA).repeat(2 * SIZE.rows) + moveTo(0, 0);

/** A wrap waits, and AT or ENTER cancels it, so the device can treat the cursor as staying on its row. */
const device = (): Device => ({
  glyphs: glyphBytes(OWN_GLYPHS),
  newline: codes(Zx.ENTER),
  newlineScrollWaits: true,
  endWait: codes(Zx.ENTER) + moveTo(SIZE.rows - 1, 0),
  moveTo,
  // Spaces take the pen's paper, but a row that scrolls in is white.
  erasesWith: "unknown",
  clear: CLEAR,
  inks: { palette: COLOURS, ink: BLACK, paper: WHITE, matchesHue: true, inkOn },
  attrs: Attr.blink | Attr.inverse,
  pen,
  reset: pen({ ink: BLACK, paper: WHITE, attrs: 0 }) + codes(Zx.OVER, 0) + CLEAR,
});

function clues(sample: Sample): Clue[] {
  const count = (least: number, most: number): number =>
    countCommands(sample, ([code, first, second]) => code >= least && code <= most && isInRange(code, first, second));
  const stream = byteString(sample.bytes);
  const unused = countCommands(sample, ([code]) => code < 0x20 && !Object.values<number>(Zx).includes(code));
  const bad = countCommands(sample, ([code, first, second]) => code <= Zx.TAB && !isInRange(code, first, second));
  return [
    ...counted(count(Zx.AT, Zx.AT), 3, "AT inside the screen"),
    ...counted(count(Zx.INK, Zx.PAPER), 3.5, "INK and PAPER"),
    ...counted(count(Zx.FLASH, Zx.OVER), 2, "FLASH, BRIGHT, INVERSE and OVER"),
    ...counted(
      Math.min(9, countMatches(stream, /(?<=\r)[^\r]{0,40}\r(?!\n)/g)),
      1,
      "short lines that end in ENTER alone",
    ),
    ...counted(bad, -5, "parameters that would stop the program"),
    ...counted(unused, -5, 'codes that would print "?"'),
    ...noAnsiClues(sample),
    ...rarityClues(sample),
  ];
}

const spectrum: Dialect = {
  name: "spectrum",
  summary: "ZX Spectrum 48K upper screen",
  aliases: ["zx", "zx-spectrum", "sinclair", "speccy", "zx48"],
  size: SIZE,
  sizes: [SIZE],
  createParser: (sink) => new SpectrumParser(sink),
  device,
  get codes() {
    return spectrumCodes();
  },
  charset: OWN_GLYPHS,
  keyboard: {
    charset: OWN_GLYPHS.map((glyph, byte) => (byte < 0x80 ? glyph : 0)),
    standIns: { "^": 0x5e },
    keys: { Left: "\b", Right: "\t", Down: "\n", Up: "\v", Return: "\r", Backspace: "\f", F1: "\x07" },
  },
  // The system's `dumb` has a bell and a line feed, each of which would print "?".
  terminfo: { am: true, xenl: true, nel: "\r", cub1: "\b" },
  isRuledOut: (text) => !/[\x10-\x15][\0-\t]|\x16[\0-\x15][\0-\x1f]/.test(text),
  clues,
  files: { diskImages: ["trd", "scl"], tapes: ["tap", "tzx", "csw"], snapshots: ["sna", "z80", "szx"] },
  capture: { newline: "\r", binary: true, drawsPadding: true },
};

export const dialects = [spectrum];
