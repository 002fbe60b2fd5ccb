import { Attr } from "../../ir/pen.js";
import { type Device, withWrapOff } from "../../paint/device.js";
import type { Clue, Dialect, Sample } from "../dialect.js";
import { ANSI_MOVES, brightInkSgr, CSI, sequenceCodes, VGA_COLOURS } from "../kit/ansi.js";
import { glyphBytes } from "../kit/charset.js";
import { ansiClues, cp437Clues, lineEndClues } from "../kit/clues.js";
import { CP437_ALIASES } from "../kit/cp437.js";
import { DOS_KEYBOARD } from "../kit/dos-console.js";
import { AnsiBbsParser, BBS_GLYPHS, BBS_SEQUENCES, ICE_COLORS } from "./parser.js";
import { TERMINFO } from "./terminfo.js";

const device = (): Device => ({
  ...ANSI_MOVES,
  glyphs: glyphBytes(BBS_GLYPHS, CP437_ALIASES),
  autoWrap: true,
  lastColumn: withWrapOff(`${CSI}=7l`, `${CSI}=7h`),
  newline: "\r\n",
  erasesWith: "pen",
  clear: `${CSI}2J`,
  eraseToRowEnd: `${CSI}K`,
  // SGR 7 is left out, since ANSI.SYS and the art viewers disagree on it.
  inks: { palette: VGA_COLOURS, ink: 7, paper: 0, papers: 8 },
  attrs: Attr.blink | Attr.conceal,
  pen: brightInkSgr,
  bell: "\x07",
  reset: `${CSI}0m${CSI}=7h${CSI}2J`,
});

function clues(sample: Sample): Clue[] {
  const { sauceFont } = sample;
  const ansi = ansiClues(sample);
  return [
    ...(sauceFont === undefined ? [] : [{ weight: 500, reason: "it has a SAUCE record" }]),
    ...ansi,
    ...cp437Clues(sample),
    ...lineEndClues(sample),
    // For text with no controls, 80 columns are a safer guess than a smaller machine's.
    { weight: 0.3, reason: "" },
  ];
}

export const ansiBbs: Dialect = {
  name: "ansi-bbs",
  summary: "DOS ANSI.SYS and BBS art",
  size: { cols: 80, rows: 25 },
  options: [ICE_COLORS],
  createParser: (sink, options) => new AnsiBbsParser(sink, options),
  device,
  get codes() {
    return sequenceCodes(BBS_SEQUENCES);
  },
  charset: BBS_GLYPHS,
  keyboard: {
    ...DOS_KEYBOARD,
    keys: { ...DOS_KEYBOARD.keys, F11: "\0\x85", F12: "\0\x86", Insert: "\0\x52", BackTab: "\0\x0f" },
  },
  term: "ansi.sys",
  terminfo: TERMINFO,
  reply: (_kind, row, col) => `${CSI}${row + 1};${col + 1}R`,
  clues,
  capture: { codePage: "cp437", newline: "\r\n", sauce: true },
};
