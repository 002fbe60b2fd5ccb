import { once } from "../../util/once.js";
import type { Dialect } from "../dialect.js";
import { without } from "../kit/charset.js";
import type { Keyboard } from "../kit/keyboard.js";
import type { Capabilities } from "../kit/terminfo.js";
import { clues, isOwnFont, isRuledOut } from "./clues.js";
import { atasciiDevice } from "./device.js";
import { controls, fontOrder, glyphs, inverseText, isControl, SIZE } from "./machine.js";
import { AtasciiParser } from "./parser.js";

const keyboard = once(
  (): Keyboard => ({
    charset: without(glyphs(), isControl),
    keys: {
      Up: "\x1c",
      Down: "\x1d",
      Left: "\x1e",
      Right: "\x1f",
      Return: "\x9b",
      Escape: "\x1b",
      Backspace: "\x7e",
      Tab: "\x7f",
      Delete: "\xfe",
      Insert: "\xff",
      End: "\x7d",
    },
    modified: { Backspace: "\x9c", Insert: "\x9d", Tab: ["\x9f", "", "", "\x9e"] },
  }),
);

/** Scrolling and editing are left out, since what they do depends on what the screen holds. */
const TERMINFO: Capabilities = {
  am: true,
  bel: "\xfd",
  clear: "\x7d",
  cuu1: "\x1c",
  cud1: "\x1d",
  cub1: "\x1e",
  cuf1: "\x1f",
  nel: "\x9b",
};

function dialect(name: string, summary: string, leftMargin: number): Dialect {
  return {
    name,
    family: "atascii",
    summary,
    size: SIZE,
    sizes: [SIZE],
    createParser: (sink) => new AtasciiParser(sink, leftMargin),
    device: () => atasciiDevice(leftMargin),
    get codes() {
      return [...controls().codes, inverseText()];
    },
    get charset() {
      return glyphs();
    },
    fontOrder,
    get keyboard() {
      return keyboard();
    },
    processor: "6502",
    term: "atascii",
    terminfo: TERMINFO,
    optionsForFont: (font) => (isOwnFont(font) ? {} : undefined),
    isRuledOut,
    // Nothing in a stream shows the margin.
    clues: (sample) => [...clues(sample), { weight: leftMargin > 0 ? -0.1 : 0, reason: "" }],
    files: { suffixes: ["ata", "atascii"], programs: ["xex"], diskImages: ["atr", "xfd"] },
    capture: { newline: "\x9b", binary: true, art: true, drawsPadding: true },
  };
}

const atascii: Dialect = {
  ...dialect("atascii", "Atari 8-bit screen editor", 0),
  aliases: [
    "atari800",
    "atari",
    "atari-8-bit",
    "atari400",
    "atari800xl",
    "atari-xl",
    "atari-xe",
    "800xl",
    "130xe",
    "a8",
  ],
};
const atasciiBasic = dialect("atascii-basic", "Atari 8-bit screen editor, with the left margin of BASIC and DOS", 2);

export const dialects = [atascii, atasciiBasic];
