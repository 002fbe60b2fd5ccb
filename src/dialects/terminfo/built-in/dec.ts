import { CSI } from "../../kit/ansi.js";
import { ANSI_CAPABILITIES, type Capabilities } from "../../kit/terminfo.js";
import type { BuiltIn } from "./index.js";
import { ESC, type Extras, ROW_AND_COLUMN, SCREEN } from "./shared.js";

/** What the VT52 and the H19 share. */
export const VT52_MOVES: Capabilities = {
  ...SCREEN,
  it: 8,
  cup: `${ESC}Y${ROW_AND_COLUMN}`,
  home: `${ESC}H`,
  cuu1: `${ESC}A`,
  cud1: `${ESC}B`,
  cuf1: `${ESC}C`,
  ri: `${ESC}I`,
  ht: "\t",
  el: `${ESC}K`,
  ed: `${ESC}J`,
  smacs: `${ESC}F`,
  rmacs: `${ESC}G`,
  kbs: "\b",
  kcuu1: `${ESC}A`,
  kcud1: `${ESC}B`,
  kcuf1: `${ESC}C`,
  kcub1: `${ESC}D`,
};

const LAST_TAB_STOP = 72;

export const VT52_TAB: Extras = {
  "\t": [
    "ht",
    "to the next tab stop, or right one column after the last",
    ({ cursor }) => (cursor.col < LAST_TAB_STOP ? cursor.tab(1) : cursor.forward(1)),
  ],
};

export const vt52: BuiltIn = {
  entry: {
    names: ["vt52"],
    description: "DEC VT52",
    capabilities: {
      ...VT52_MOVES,
      cub1: `${ESC}D`,
      clear: `${ESC}H${ESC}J`,
      acsc: "+h.k0affggolpnqprrss",
      smkx: `${ESC}=`,
      rmkx: `${ESC}>`,
      u9: `${ESC}Z`,
      kf1: `${ESC}P`,
      kf2: `${ESC}Q`,
      kf3: `${ESC}R`,
    },
  },
  lore: {
    isSevenBit: true,
    offScreen: "keeps the row",
    identity: `${ESC}/K`,
    // Unicode has only one numerator with a fraction's stroke, and only five of the VT52's eight bars.
    lines: { 95: "  █⅟³⁵⁷°±→…÷↓⎺⎺⎻⎻─⎼⎼⎽₀₁₂₃₄₅₆₇₈₉¶" },
    extras: VT52_TAB,
  },
};

const { invis: _, ...ANSI } = ANSI_CAPABILITIES;

const keys = (start: string, ends: Readonly<Record<string, string | number>>, last = ""): Capabilities =>
  Object.fromEntries(Object.entries(ends).map(([name, end]) => [name, start + end + last]));

const ARROWS = { kcuu1: "A", kcud1: "B", kcuf1: "C", kcub1: "D" };

/** The VT100 has flow control, so its delays are left out. */
const VT100: Capabilities = {
  ...ANSI,
  ...SCREEN,
  ...keys(`${ESC}O`, { kf1: "P", kf2: "Q", kf3: "R", kf4: "S" }),
  am: true,
  xenl: true,
  xon: true,
  mc5i: true,
  it: 8,
  clear: `${CSI}H${CSI}J`,
  cud1: "\n",
  ed: `${CSI}J`,
  el1: `${CSI}1K`,
  csr: `${CSI}%i%p1%d;%p2%dr`,
  ri: `${ESC}M`,
  sc: `${ESC}7`,
  rc: `${ESC}8`,
  ht: "\t",
  hts: `${ESC}H`,
  tbc: `${CSI}3g`,
  smul: `${CSI}4m`,
  blink: `${CSI}5m`,
  acsc: "``aaffggjjkkllmmnnooppqqrrssttuuvvwwxxyyzz{{||}}~~",
  mc4: `${CSI}4i`,
  mc5: `${CSI}5i`,
  kbs: "\b",
};

export const vt100: BuiltIn = {
  entry: {
    names: ["vt100", "vt100-am"],
    description: "DEC VT100",
    capabilities: {
      ...VT100,
      ...keys(`${ESC}O`, { ...ARROWS, kf5: "t", kf6: "u", kf7: "v", kf8: "l", kf9: "w", kf10: "x" }),
      rmso: `${CSI}m`,
      rmul: `${CSI}m`,
      sgr0: `${CSI}m\x0f`,
      enacs: `${ESC}(B${ESC})0`,
      smacs: "\x0e",
      rmacs: "\x0f",
      smkx: `${CSI}?1h${ESC}=`,
      rmkx: `${CSI}?1l${ESC}>`,
      u9: `${ESC}Z`,
    },
  },
  lore: { identity: `${CSI}?1;2c` },
};

export const vt220: BuiltIn = {
  entry: {
    names: ["vt220", "vt200"],
    description: "DEC VT220",
    capabilities: {
      ...VT100,
      ...keys(CSI, ARROWS),
      ...keys(CSI, { kich1: 2, kdch1: 3, kpp: 5, knp: 6 }, "~"),
      ...keys(CSI, { kf6: 17, kf7: 18, kf8: 19, kf9: 20, kf10: 21, kf11: 23, kf12: 24 }, "~"),
      mir: true,
      ind: `${ESC}D`,
      nel: `${ESC}E`,
      ich: `${CSI}%p1%d@`,
      dch: `${CSI}%p1%dP`,
      dch1: `${CSI}P`,
      ech: `${CSI}%p1%dX`,
      il: `${CSI}%p1%dL`,
      il1: `${CSI}L`,
      dl: `${CSI}%p1%dM`,
      dl1: `${CSI}M`,
      smir: `${CSI}4h`,
      rmir: `${CSI}4l`,
      civis: `${CSI}?25l`,
      cnorm: `${CSI}?25h`,
      rmso: `${CSI}27m`,
      rmul: `${CSI}24m`,
      sgr0: `${CSI}m${ESC}(B`,
      smacs: `${ESC}(0`,
      rmacs: `${ESC}(B`,
      u9: `${CSI}c`,
    },
  },
  lore: { identity: `${CSI}?62;1;2;6;7;8;9c` },
};
