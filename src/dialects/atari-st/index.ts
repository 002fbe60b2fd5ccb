import { once } from "../../util/once.js";
import type { Dialect, DialectOption } from "../dialect.js";
import { functionKeys, type Keyboard } from "../kit/keyboard.js";
import { advice, clues, isRuledOut, needsWrap } from "./clues.js";
import { atariStDevice } from "./device.js";
import { codesOf, glyphs, HIGH, LOW, MEDIUM, type Mode } from "./machine.js";
import { AtariStParser } from "./parser.js";
import { COLOUR_TERMINFO, MONOCHROME_TERMINFO, WRAPPING } from "./terminfo.js";

const START_WRAP: DialectOption = { name: "start-wrap", summary: "an Atari ST starts with wrapping on" };

/** The ST gives its special keys no byte. These are what a terminal program sends, and ncurses's `st52` expects. */
const keyboard = once(
  (): Keyboard => ({
    charset: glyphs(),
    keys: {
      Up: "\x1bA",
      Down: "\x1bB",
      Right: "\x1bC",
      Left: "\x1bD",
      Home: "\x1bE",
      Insert: "\x1bI",
      Return: "\r",
      Backspace: "\b",
      Delete: "\x7f",
      Tab: "\t",
      Escape: "\x1b",
      ...functionKeys([..."PQRSTUVWXY"].map((letter) => `\x1b${letter}`)),
    },
  }),
);

function dialect(name: string, summary: string, mode: Mode): Dialect {
  return {
    name,
    family: "atari-st",
    summary,
    size: mode.size,
    sizes: [mode.size],
    options: [START_WRAP],
    createParser: (sink, { dialectOptions }) =>
      new AtariStParser(sink, mode, dialectOptions?.[START_WRAP.name] === true),
    device: () => atariStDevice(mode),
    get codes() {
      return codesOf(mode);
    },
    get charset() {
      return glyphs();
    },
    get keyboard() {
      return keyboard();
    },
    processor: "68000",
    term: "st52",
    terminfo: mode === LOW ? COLOUR_TERMINFO : MONOCHROME_TERMINFO,
    terminfoFor: (given) => (given[START_WRAP.name] ? WRAPPING : {}),
    inferOptions: (text, { isNamed, hasOwnSuffix }) => ({
      [START_WRAP.name]: (!isNamed || hasOwnSuffix) && needsWrap(text, mode),
    }),
    advice: (text, given) => advice(text, mode, START_WRAP.name in given),
    isRuledOut,
    clues: (sample) => clues(sample, mode),
    files: { suffixes: ["vt52"], programs: ["prg", "tos", "st", "ste", "falcon", "ttp"], diskImages: ["st", "msa"] },
    capture: { newline: "\r\n", binary: true },
  };
}

const atariSt: Dialect = {
  ...dialect("atari-st", "Atari ST VT52 console in monochrome", HIGH),
  aliases: ["tos", "atari-ste", "520st", "1040st"],
};
const atariStMedium = dialect("atari-st-medium", "Atari ST VT52 console in medium resolution: 4 colours", MEDIUM);
const atariStLow = dialect("atari-st-low", "Atari ST VT52 console in low resolution: 16 colours", LOW);

export const dialects = [atariSt, atariStMedium, atariStLow];
