/** The place of each capability in a compiled entry, as term(5) orders them. Only those that a dialect uses are here. */
export const FLAG_SLOTS = { bw: 0, am: 1, msgr: 14 } as const;
export const NUMBER_SLOTS = { cols: 0, it: 1, lines: 2, colors: 13, pairs: 14 } as const;
// biome-ignore format: a table
export const STRING_SLOTS = {
  cbt: 0, bel: 1, cr: 2, tbc: 4, clear: 5, el: 6, ed: 7, cup: 10, cud1: 11, home: 12, civis: 13, cub1: 14, cnorm: 16,
  cuf1: 17, cuu1: 19, dch1: 21, dl1: 22, blink: 26, bold: 27, smcup: 28, dim: 30, invis: 32, rev: 34, smso: 35,
  smul: 36, ech: 37, sgr0: 39, rmcup: 40, rmso: 43, rmul: 44, il1: 53, kbs: 55, kdch1: 59, kcud1: 61, kf1: 66,
  kf10: 67, kf2: 68, kf3: 69, kf4: 70, kf5: 71, kf6: 72, kf7: 73, kf8: 74, kf9: 75, khome: 76, kich1: 77, kcub1: 79,
  knp: 81, kpp: 82, kcuf1: 83, kcuu1: 87, nel: 103, dch: 105, dl: 106, cud: 107, ich: 108, indn: 109, il: 110,
  cub: 111, cuf: 112, rin: 113, cuu: 114, rs1: 122, rc: 126, sc: 128, ind: 129, ri: 130, hts: 132, ht: 134,
  acsc: 146, kcbt: 148, smam: 151, rmam: 152, kend: 164, kf11: 216, kf12: 217, u7: 294, op: 297, sitm: 311,
  ritm: 321, setaf: 359, setab: 360,
} as const;

/** A terminfo entry, under terminfo's own names. Each string is a byte string. */
export type Capabilities = { readonly [Name in keyof typeof FLAG_SLOTS]?: boolean } & {
  readonly [Name in keyof typeof NUMBER_SLOTS]?: number;
} & { readonly [Name in keyof typeof STRING_SLOTS]?: string };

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
