// ncurses's `amiga` has keys that start with ESC [ where the console sends 9B, and its `amiga-8bit` erases with a
// sequence that deletes. These entries hold only what the parser does, and never move down with LF, which also returns.
import { ANSI_CAPABILITIES, ANSI_COLOUR_CAPABILITIES, type Capabilities } from "../kit/terminfo.js";
import type { Variant } from "./parser.js";

const os3: Capabilities = {
  ...ANSI_CAPABILITIES,
  am: true,
  it: 8,
  ht: "\t",
  cbt: "\x1b[Z",
  hts: "\x1bH",
  tbc: "\x1b[3g",
  nel: "\x1bE",
  ind: "\x1bD",
  ri: "\x1bM",
  indn: "\x1b[%p1%dS",
  rin: "\x1b[%p1%dT",
  clear: "\f",
  ed: "\x1b[J",
  il1: "\x1b[L",
  il: "\x1b[%p1%dL",
  dl1: "\x1b[M",
  dl: "\x1b[%p1%dM",
  ich: "\x1b[%p1%d@",
  dch1: "\x1b[P",
  dch: "\x1b[%p1%dP",
  dim: "\x1b[2m",
  sitm: "\x1b[3m",
  ritm: "\x1b[23m",
  smul: "\x1b[4m",
  rmul: "\x1b[24m",
  rmso: "\x1b[27m",
  civis: "\x1b[0 p",
  cnorm: "\x1b[ p",
  rs1: "\x1bc",
};

const ech = "\x1b[%p1%dX";

export const TERMINFO: Readonly<Record<Variant, Capabilities>> = {
  os3,
  // A wrap would join two rows, after which erasing one would reach into the other.
  os4: { ...os3, ech, blink: "\x1b[5m", am: false, smcup: "\x1b[?7l", rmcup: "\x1b[?7h" },
  ansi: { ...os3, ...ANSI_COLOUR_CAPABILITIES, ech },
};
