import type { KeyName } from "./keyboard.js";
import type { FLAG_NAMES, NUMBER_NAMES, STRING_NAMES } from "./terminfo-names.js";

/** Each of these types has the standard names, and the extended ones of ncurses that termconv heeds. */
type FlagName = (typeof FLAG_NAMES)[number] | "XT" | "RGB";
type NumberName = (typeof NUMBER_NAMES)[number] | "U8";
export type StringName = (typeof STRING_NAMES)[number] | "smxx" | "rmxx";

/** A terminfo entry, under terminfo's own names. Each string is a byte string. */
export type Capabilities = { readonly [Name in FlagName]?: boolean } & { readonly [Name in NumberName]?: number } & {
  readonly [Name in StringName]?: string;
};

export const KEY_CAPABILITIES: Readonly<Partial<Record<KeyName, StringName>>> = {
  Up: "kcuu1",
  Down: "kcud1",
  Left: "kcub1",
  Right: "kcuf1",
  Backspace: "kbs",
  Delete: "kdch1",
  BackTab: "kcbt",
  Insert: "kich1",
  Home: "khome",
  End: "kend",
  PageUp: "kpp",
  PageDown: "knp",
  ...Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`F${index + 1}`, `kf${index + 1}`])),
};

/** What every machine that reads ECMA-48 has. */
export const ANSI_CAPABILITIES: Capabilities = {
  msgr: true,
  bel: "\x07",
  cr: "\r",
  home: "\x1b[H",
  cup: "\x1b[%i%p1%d;%p2%dH",
  cuu1: "\x1b[A",
  cud1: "\x1b[B",
  cuf1: "\x1b[C",
  cub1: "\b",
  cuu: "\x1b[%p1%dA",
  cud: "\x1b[%p1%dB",
  cuf: "\x1b[%p1%dC",
  cub: "\x1b[%p1%dD",
  el: "\x1b[K",
  smam: "\x1b[?7h",
  rmam: "\x1b[?7l",
  sgr0: "\x1b[0m",
  bold: "\x1b[1m",
  rev: "\x1b[7m",
  smso: "\x1b[7m",
  rmso: "\x1b[0m",
  invis: "\x1b[8m",
  u7: "\x1b[6n",
};

export const ANSI_COLOUR_CAPABILITIES: Capabilities = {
  colors: 8,
  pairs: 64,
  setaf: "\x1b[3%p1%dm",
  setab: "\x1b[4%p1%dm",
  op: "\x1b[37;40m",
  blink: "\x1b[5m",
};
