import type { QueryKind } from "../../ir/sink.js";
import { ESC } from "../../util/control-codes.js";
import { BROKEN_OFF, INVALID, Utf8Decoder } from "../../util/utf8.js";
import type { Clue, Dialect, Sample } from "../dialect.js";
import { CSI, sequenceCodes } from "../kit/ansi.js";
import { ansiClues, countSequences } from "../kit/clues.js";
import { countCommands, counted } from "../kit/controls.js";
import { XTERM_SEQUENCES } from "./controls.js";
import { xtermDevice } from "./device.js";
import { KEYBOARD } from "./keyboard.js";
import { XtermParser } from "./parser.js";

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
  unixTty: true,
  createParser: (sink, options) => new XtermParser(sink, options),
  device: xtermDevice,
  get codes() {
    return sequenceCodes(XTERM_SEQUENCES);
  },
  keyboard: KEYBOARD,
  term: "xterm-256color",
  reply,
  clues,
  capture: { encoding: "utf8", sparesControls: true, newline: "\r\n", takesRecordedSize: true },
};
