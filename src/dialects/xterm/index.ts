import { ALL_ATTRS } from "../../ir/pen.js";
import type { QueryKind } from "../../ir/sink.js";
import type { Device } from "../../paint/device.js";
import { BROKEN_OFF, INVALID, Utf8Decoder } from "../../util/utf8.js";
import type { Clue, Dialect, Sample, TargetOptions } from "../dialect.js";
import { CSI, counting, sequenceCodes } from "../kit/ansi.js";
import { ansiClues, countSequences } from "../kit/clues.js";
import { countCommands, counted } from "../kit/controls.js";
import { ESC } from "../kit/ecma48.js";
import { XTERM_SEQUENCES } from "./controls.js";
import { KEYBOARD } from "./keyboard.js";
import { XtermParser } from "./parser.js";
import { changePen, choosePen } from "./pens.js";

const columnAddress = counting("G");

/**
 * There is no `moveTo`, since the picture may start on any row, and no `left` or bare LF, since where those
 * lead depends on the terminal's width and on its tty.
 */
export const xtermDevice = ({ colorDepth = "truecolor" }: TargetOptions): Device => ({
  inline: true,
  edge: "stays",
  newline: "\r\n",
  carriageReturn: "\r",
  toColumn: (col) => columnAddress(col + 1),
  up: counting("A"),
  down: counting("B"),
  right: counting("C"),
  erasesWith: "pen",
  eraseToRowEnd: `${CSI}K`,
  eraseCells: counting("X"),
  insertRows: counting("L"),
  deleteRows: counting("M"),
  attrs: ALL_ATTRS,
  choosePen: (look) => choosePen(look, colorDepth),
  pen: changePen,
  showCursor: `${CSI}?25h`,
  hideCursor: `${CSI}?25l`,
  bell: "\x07",
  reset: `${CSI}0m${CSI}H${CSI}2J`,
});

function reply(kind: QueryKind, row: number, col: number): string {
  const replies = { cursor: `${row + 1};${col + 1}R`, size: `8;${row};${col}t`, status: "0n", identity: "?1;2c" };
  return CSI + replies[kind];
}

function encodingClues(bytes: Uint8Array): Clue[] {
  const decoder = new Utf8Decoder();
  let [valid, invalid] = [0, 0];
  for (let at = 0; at < bytes.length; at++) {
    const code = decoder.push(bytes[at]);
    if (code === INVALID || code === BROKEN_OFF) invalid++;
    else if (code >= 0xa0) valid++;
    if (code === BROKEN_OFF) at--;
  }
  if (invalid * 8 > valid) return counted(invalid, -3, "bytes that are not UTF-8");
  return counted(valid, 5, "characters in UTF-8");
}

const MODERN = /^\?(?!7[hl])\d+[\d;]*[hl]$|(^|;)([34]8[;:][25]|9[0-7]|10[0-7])[;:m]|^[\d;]*[Gdr]$/;

const clues = (sample: Sample): Clue[] => [
  // Plain text is read as a modern terminal would read it.
  { weight: 1, reason: "" },
  ...encodingClues(sample.bytes),
  ...ansiClues(sample),
  ...counted(countSequences(sample, MODERN), 3, "sequences that old machines lack"),
  ...counted(
    countCommands(sample, ([first, second]) => first === ESC && "]()78=>".includes(String.fromCharCode(second))),
    2,
    "titles, character sets and keypad modes",
  ),
];

export const xterm: Dialect = {
  name: "xterm",
  summary: "a modern terminal: UTF-8, and up to 24-bit colour",
  size: { cols: 80, rows: 25 },
  windowed: true,
  createParser: (sink, options) => new XtermParser(sink, options),
  device: xtermDevice,
  get codes() {
    return sequenceCodes(XTERM_SEQUENCES);
  },
  keyboard: KEYBOARD,
  term: "xterm-256color",
  reply,
  clues,
  capture: { encoding: "utf8", sparesControls: true, newline: "\r\n" },
};
