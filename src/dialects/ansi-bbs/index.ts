import { Attr } from "../../ir/pen.js";
import { type Device, withWrapOff } from "../../paint/device.js";
import { byteString } from "../../util/bytes.js";
import { CR } from "../../util/control-codes.js";
import type { Clue, Dialect, DialectOptions, FileFacts, Sample, TargetOptions } from "../dialect.js";
import { ANSI_MOVES, brightInkSgr, CSI, sequenceCodes, VGA_COLOURS } from "../kit/ansi.js";
import { ansiClues, countSequences, cp437Clues, latinClues } from "../kit/clues.js";
import { glyphBytesIn } from "../kit/code-page.js";
import { counted, countMatches } from "../kit/controls.js";
import { CP437_ALIASES } from "../kit/cp437.js";
import { DOS_KEYBOARD } from "../kit/dos-console.js";
import { artNameClues, hasArtName, hasNfoName, longLineClues, ODD_BYTE } from "../kit/odds.js";
import { hasRowsAsLines, LATE_WRAP } from "../kit/picture-options.js";
import {
  BBS_GLYPHS,
  BBS_SEQUENCES,
  CONTROL_GLYPHS,
  MODERN_CODES,
  optionsForFont,
  SCREEN_OPTIONS,
  TERMINFO,
} from "./machine.js";
import { AnsiBbsParser, countRows } from "./parser.js";

export const device = ({ codePage }: TargetOptions): Device => ({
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

export function clues(sample: Sample): Clue[] {
  const { encoding, text } = sample;
  const glyphs = encoding === "graphics" ? 0 : countMatches(byteString(text), ODD_BYTE);
  return [
    ...artNameClues(sample, 6),
    ...ansiClues(sample),
    ...editorClues(sample),
    ...cp437Clues(sample),
    // An NFO is read in the set of its words, so its accents count as much for this dialect as for a terminal.
    ...(hasNfoName(sample.name) ? latinClues(sample) : []),
    ...counted(glyphs, -0.7, "controls that it would draw"),
    ...longLineClues(sample),
    // A PC is the likeliest source of graphics, but for plain text it comes after a modern terminal.
    { weight: encoding === "graphics" ? 1.5 : -0.7, reason: "" },
  ];
}

/** The colours and resets that ANSI.SYS lacks, and a link. Colours of 24 bits and of 256 always work. */
const MODERN_CODE = /\x1b\[(?:\d*;)*?(?:9[0-7]|10[0-7]|[34]9|2[258])[;m]|\x1b\]8;/;
const EXTENDED_COLOUR = /[34]8(?<=[[;]..);(?:5;\d+|2;\d+;\d+;\d+)/g;
/** A BEL between two glyphs of a row is a bullet, since no program rings there. */
const BULLET = /[^\0-\x1f]\x07 ?(?:\x1b\[[\d;]*m)*[^\0- ]/;

/** An editor of art sets colours, skips blanks with CUF, and sends next to no other sequence. */
const isByEditor = (art: string): boolean =>
  /\x1b\[\d+C/.test(art) && countMatches(art, /\x1b\[[\d;]+m/g) >= 8 && !/\x1b\[(?![\d;]+[mtC]|[=?]\d+[hl])/.test(art);

/** An editor of art saves each cell's byte as it is, so a control in its file is a glyph. */
function controlGlyphsIn(text: string): string | false {
  const art = text.split("\x1a", 1)[0];
  // Few pictures have such a control, so that is asked first. Many lone CRs would be the line ends of a Mac.
  const hasGlyphs =
    /[\x08\x09]|\r[^\r\n]/.test(art) && countMatches(art, /\r[^\r\n]/g) <= countMatches(art, /\r\n/g) / 4;
  if (hasGlyphs && isByEditor(art)) return "all";
  return art.includes("\x07") && "bell";
}

const holdsModernCodes = (text: string): boolean =>
  MODERN_CODE.test(text) && MODERN_CODE.test(text.replace(EXTENDED_COLOUR, "0"));

/** Modern codes are also on if only the start of an unnamed stream was seen. They do a picture for ANSI.SYS no harm. */
export function inferModernCodes(
  text: string,
  { isWhole, isNamed }: FileFacts,
  hasSome = holdsModernCodes(text),
): DialectOptions {
  return { [MODERN_CODES.name]: hasSome || !(isWhole || isNamed) };
}

function inferOptions(text: string, file: FileFacts): DialectOptions {
  const { name, sauce, isSession, encoding } = file;
  const hasModernCodes = holdsModernCodes(text);
  const drawn = hasModernCodes ? text.replace(/\x1b\][^\x07\x1b]*\x07/g, "") : text;
  const isPicture = sauce || hasArtName(name) || (encoding === "graphics" && !isSession && BULLET.test(drawn));
  return {
    ...inferModernCodes(text, file, hasModernCodes),
    [CONTROL_GLYPHS.name]: isPicture && !isSession && controlGlyphsIn(drawn),
    [LATE_WRAP.name]: hasRowsAsLines(text, file, hasModernCodes || text.search(EXTENDED_COLOUR) >= 0 || file.isUtf8),
  };
}

/** The fields that every dialect for a PC with ANSI.SYS shares. */
export const PC_TERMINAL = {
  size: { cols: 80, rows: 25 },
  charsets: "any",
  keyboard: {
    ...DOS_KEYBOARD,
    keys: { ...DOS_KEYBOARD.keys, F11: "\0\x85", F12: "\0\x86", Insert: "\0\x52", BackTab: "\0\x0f" },
  },
  term: "ansi.sys",
  telnetType: "ansi",
  terminfo: TERMINFO,
  reply: (_kind, row, col) => `${CSI}${row + 1};${col + 1}R`,
  optionsForFont,
} satisfies Partial<Dialect>;

export const ansiBbs: Dialect = {
  name: "ansi-bbs",
  summary: "DOS ANSI.SYS and BBS art",
  aliases: ["dos", "ansi-art", "bbs", "ms-dos", "pc", "ibm-pc", "ans"],
  ...PC_TERMINAL,
  options: [...SCREEN_OPTIONS, LATE_WRAP, CONTROL_GLYPHS, MODERN_CODES],
  createParser: (sink, options) => new AnsiBbsParser(sink, options),
  device,
  get codes() {
    return sequenceCodes(BBS_SEQUENCES);
  },
  charset: BBS_GLYPHS,
  inferOptions,
  countRows,
  clues,
  capture: { codePage: "cp437", newline: "\r\n", sauce: true, art: true, endsAtSub: true, guessesLineEnds: true },
};

export const dialects = [ansiBbs];
