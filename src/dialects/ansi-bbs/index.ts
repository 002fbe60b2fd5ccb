import { Attr } from "../../ir/pen.js";
import { type Device, withWrapOff } from "../../paint/device.js";
import { byteString } from "../../util/bytes.js";
import { CR } from "../../util/control-codes.js";
import type { Clue, Dialect, Sample, TargetOptions } from "../dialect.js";
import { ANSI_MOVES, brightInkSgr, CSI, sequenceCodes, VGA_COLOURS } from "../kit/ansi.js";
import { ansiClues, countSequences, cp437Clues } from "../kit/clues.js";
import { glyphBytesIn } from "../kit/code-page.js";
import { counted, countMatches } from "../kit/controls.js";
import { CP437_ALIASES } from "../kit/cp437.js";
import { DOS_KEYBOARD } from "../kit/dos-console.js";
import { artNameClues, longLineClues, ODD_BYTE } from "../kit/odds.js";
import { BBS_GLYPHS, BBS_SEQUENCES, CELL_HEIGHT, CELL_WIDTH, ICE_COLORS, optionsForFont, TERMINFO } from "./machine.js";
import { AnsiBbsParser } from "./parser.js";

const device = ({ codePage }: TargetOptions): Device => ({
  ...ANSI_MOVES,
  glyphs: glyphBytesIn(BBS_GLYPHS, codePage, CP437_ALIASES),
  autoWrap: true,
  lastColumn: withWrapOff(`${CSI}=7l`, `${CSI}=7h`),
  newline: "\r\n",
  erasesWith: "pen",
  clear: `${CSI}2J`,
  eraseToRowEnd: `${CSI}K`,
  // SGR 7 is left out, since ANSI.SYS and the art viewers disagree on it.
  inks: { palette: VGA_COLOURS, ink: 7, paper: 0, papers: 8, isInAnsiOrder: true },
  attrs: Attr.blink | Attr.conceal,
  pen: brightInkSgr,
  bell: "\x07",
  reset: `${CSI}0m${CSI}=7h${CSI}2J`,
});

/** An editor of pictures skips blanks with CUF, and never leaves out a parameter or erases. */
function editorClues(sample: Sample): Clue[] {
  const isDrawn =
    countSequences(sample, /^\d+C$/) >= 4 &&
    countSequences(sample, /^[\d;]+m$/) >= 8 &&
    countSequences(sample, /^m$|K$/) === 0 &&
    sample.bytes.includes(CR);
  return isDrawn ? [{ weight: 2.5, reason: "colours and skips, as in a picture" }] : [];
}

function clues(sample: Sample): Clue[] {
  const { encoding, text } = sample;
  const glyphs = encoding === "graphics" ? 0 : countMatches(byteString(text), ODD_BYTE);
  return [
    ...artNameClues(sample, 6),
    ...ansiClues(sample),
    ...editorClues(sample),
    ...cp437Clues(sample),
    ...counted(glyphs, -0.7, "controls that it would draw"),
    ...longLineClues(sample),
    // A PC is the likeliest source of graphics, but for plain text it comes after a modern terminal.
    { weight: encoding === "graphics" ? 1.5 : -0.7, reason: "" },
  ];
}

const ansiBbs: Dialect = {
  name: "ansi-bbs",
  summary: "DOS ANSI.SYS and BBS art",
  size: { cols: 80, rows: 25 },
  options: [ICE_COLORS, CELL_WIDTH, CELL_HEIGHT],
  createParser: (sink, options) => new AnsiBbsParser(sink, options),
  device,
  get codes() {
    return sequenceCodes(BBS_SEQUENCES);
  },
  charset: BBS_GLYPHS,
  charsets: "any",
  keyboard: {
    ...DOS_KEYBOARD,
    keys: { ...DOS_KEYBOARD.keys, F11: "\0\x85", F12: "\0\x86", Insert: "\0\x52", BackTab: "\0\x0f" },
  },
  term: "ansi.sys",
  terminfo: TERMINFO,
  reply: (_kind, row, col) => `${CSI}${row + 1};${col + 1}R`,
  optionsForFont,
  clues,
  files: { sauceTypes: ["ASCII", "ANSi", "ANSiMation"] },
  capture: { codePage: "cp437", newline: "\r\n", sauce: true, art: true, endsAtSub: true, guessesLineEnds: true },
};

export const dialects = [ansiBbs];
