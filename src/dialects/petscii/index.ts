import { once } from "../../util/once.js";
import type { Dialect, DialectOption, DialectOptions, FileFacts } from "../dialect.js";
import { functionKeys, type Keyboard } from "../kit/keyboard.js";
import type { Capabilities } from "../kit/terminfo.js";
import { advice, clues, isRuledOut, likelyStart, setOfFont } from "./clues.js";
import { petsciiDevice } from "./device.js";
import {
  COLOUR_NAMES,
  controlsOf,
  KERNAL,
  printedIn,
  romOrder,
  SET_NAMES,
  SIZE,
  sentIn,
  TERMINAL,
  type Variant,
} from "./machine.js";
import { PetsciiParser } from "./parser.js";

const PAPER: DialectOption = {
  name: "paper",
  summary: "the paper that a PETSCII stream starts on",
  choices: COLOUR_NAMES,
};
const START_SET: DialectOption = {
  name: "start-set",
  summary: "the set that a PETSCII stream starts in: upper or lower",
  choices: SET_NAMES,
};

const keyboard = once(
  (): Keyboard => ({
    charset: sentIn("lower"),
    // The keys ↑, ← and Shift with minus, which stand where ASCII has these, and the one that the upper set shows as π.
    standIns: { "^": 0x5e, _: 0x5f, "|": 0xdd, π: 0xde },
    keys: {
      Up: "\x91",
      Down: "\x11",
      Left: "\x9d",
      Right: "\x1d",
      Return: ["\r", "\x8d"],
      Backspace: "\x14",
      Insert: "\x94",
      Home: "\x13",
      End: "\x93",
      Tab: "\t",
      Escape: "\x1b",
      ...functionKeys([..."\x85\x89\x86\x8a\x87\x8b\x88\x8c"]),
    },
  }),
);

/** There is no `ind`, since how far the screen scrolls depends on what it holds. */
const TERMINFO: Capabilities = {
  am: true,
  bw: true,
  msgr: true,
  clear: "\x93",
  home: "\x13",
  cuu1: "\x91",
  cud1: "\x11",
  cub1: "\x9d",
  cuf1: "\x1d",
  nel: "\r",
  rev: "\x12",
  smso: "\x12",
  rmso: "\x92",
  sgr0: "\x92",
};

function withOptions(variant: Variant, given: DialectOptions = {}): Variant {
  const paper = COLOUR_NAMES.indexOf(String(given[PAPER.name]));
  const set = SET_NAMES.find((name) => name === given[START_SET.name]);
  return { ...variant, paper: paper < 0 ? variant.paper : paper, set: set ?? variant.set };
}

/** A machine that the user has named starts as it does when it is switched on. */
function inferOptions(variant: Variant, text: string, { isNamed, isSession }: FileFacts): DialectOptions {
  if (isNamed) return {};
  const { paper, set } = likelyStart(text);
  // A session's words may be yet to come.
  const keepsSet = set === variant.set || isSession;
  return {
    [PAPER.name]: paper !== variant.paper && COLOUR_NAMES[paper],
    [START_SET.name]: !keepsSet && set,
  };
}

function dialect(name: string, summary: string, variant: Variant): Dialect {
  return {
    name,
    family: "petscii",
    summary,
    size: SIZE,
    sizes: [SIZE],
    options: [PAPER, START_SET],
    createParser: (sink, { dialectOptions }) => new PetsciiParser(sink, withOptions(variant, dialectOptions)),
    device: () => petsciiDevice(variant),
    get codes() {
      return controlsOf(variant).codes;
    },
    get charset() {
      return printedIn(variant.set);
    },
    fontOrder: romOrder,
    get keyboard() {
      return keyboard();
    },
    processor: "6502",
    term: "petscii",
    terminfo: TERMINFO,
    optionsForFont: (font) => setOfFont(font) && { [START_SET.name]: setOfFont(font) },
    inferOptions: (text, file) => inferOptions(variant, text, file),
    advice: (text, given) => (PAPER.name in given ? [] : advice(text, variant)),
    isRuledOut,
    clues: (sample) => clues(sample, variant),
    files: {
      suffixes: ["seq", "s00"],
      programs: ["prg", ...[..."0123456789"].map((digit) => `p0${digit}`)],
      diskImages: ["d64", "d71", "d81"],
    },
    capture: { newline: "\r", binary: true, art: true, drawsPadding: !variant.isTerminal },
  };
}

const petscii: Dialect = {
  ...dialect("petscii", "Commodore 64 screen editor", KERNAL),
  aliases: ["c64", "commodore", "commodore64", "cbm", "cbm64", "c128"],
};
const petsciiBbs = dialect("petscii-bbs", "Commodore 64 as a BBS terminal shows it", TERMINAL);

export const dialects = [petscii, petsciiBbs];
