// ncurses's `st52` has 24 rows, and counts on wrapping that nothing has turned on.
import type { Capabilities } from "../kit/terminfo.js";

export const MONOCHROME_TERMINFO: Capabilities = {
  msgr: true,
  it: 8,
  bel: "\x07",
  cr: "\r",
  ht: "\t",
  ind: "\n",
  nel: "\r\n",
  ri: "\x1bI",
  home: "\x1bH",
  cup: "\x1bY%p1%{32}%+%c%p2%{32}%+%c",
  cuu1: "\x1bA",
  cud1: "\x1bB",
  cuf1: "\x1bC",
  cub1: "\x1bD",
  clear: "\x1bE",
  ed: "\x1bJ",
  el: "\x1bK",
  il1: "\x1bL",
  dl1: "\x1bM",
  civis: "\x1bf",
  cnorm: "\x1be",
  rev: "\x1bp",
  smso: "\x1bp",
  rmso: "\x1bq",
  sgr0: "\x1bq",
};

/** These are added for a machine that starts with wrapping on. */
export const WRAPPING: Capabilities = { am: true, smam: "\x1bv", rmam: "\x1bw" };

/** In low resolution the colours from 1 to 7 are ANSI's, and black is the last. */
const ANSI_COLOUR = "%?%p1%t%p1%{48}%+%c%e?%;";

export const COLOUR_TERMINFO: Capabilities = {
  ...MONOCHROME_TERMINFO,
  colors: 8,
  pairs: 64,
  setaf: `\x1bb${ANSI_COLOUR}`,
  setab: `\x1bc${ANSI_COLOUR}`,
  op: "\x1bb?\x1bc0",
  sgr0: "\x1bq\x1bb?\x1bc0",
};
