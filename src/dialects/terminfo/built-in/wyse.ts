import { Attr } from "../../../ir/pen.js";
import { SPACE } from "../../../screen/glyphs.js";
import { ASCII, charset } from "../../kit/charset.js";
import { CP437 } from "../../kit/cp437.js";
import type { Capabilities } from "../../kit/terminfo.js";
import { diverting, showingCursor } from "../capabilities.js";
import { type Action, STATUS_LINE } from "../console.js";
import type { Extra, Lore } from "../model.js";
import type { BuiltIn } from "./index.js";
import { INSERT_MODE } from "./lear-siegler.js";
import {
  attributeByte,
  ESC,
  type Extras,
  each,
  functionKeys,
  reversing,
  setting,
  settingAttributes,
} from "./shared.js";
import { ATTRIBUTE_BITS, CURSOR_REPORT, TELEVIDEO_EDITING, TELEVIDEO_EXTRAS } from "./televideo.js";

/** The glyphs of a Wyse's graphics mode, from the byte `0` on. */
const GRAPHICS = "┬└┌┐├┘│█┼┤─▒═┴║░";
const FIRST_GRAPHIC = 0x30;
const WIDE = 132;
const GRAPHICS_SET = charset({ [SPACE]: ASCII, [FIRST_GRAPHIC]: GRAPHICS });

const WYSE: Capabilities = {
  ...TELEVIDEO_EDITING,
  ...INSERT_MODE,
  ...functionKeys("@ABCDEFGHIJK"),
  bw: true,
  msgr: true,
  mc5i: true,
  tbc: `${ESC}0`,
  civis: `${ESC}\`0`,
  cnorm: `${ESC}\`1`,
  mc4: "\x14",
  kcbt: `${ESC}I`,
  kpp: `${ESC}J`,
  knp: `${ESC}K`,
};

const showingProtected =
  (look: number): Action =>
  (console) => {
    console.protectedLook = look;
  };

const widening: Action = (console) => {
  if (console.carriage.cols < WIDE) console.lose(`a change to ${WIDE} columns: read it with --size ${WIDE}x24`);
};

const darkening =
  (on: boolean): Action =>
  (console) => {
    console.isDark = on;
  };

/** The features, keyed by the character after ESC and a grave accent. */
const FEATURES: Extras = {
  0: ["civis", "hide the cursor", showingCursor(false)],
  1: ["cnorm", "show the cursor", showingCursor(true)],
  ...Object.fromEntries([..."2345"].map((digit) => [digit, setting("choose the cursor's shape")])),
  6: ["look", "show protected text in reverse", showingProtected(Attr.inverse)],
  7: ["look", "show protected text dimly", showingProtected(Attr.faint)],
  A: ["look", "show protected text as any other", showingProtected(0)],
  8: ["setting", "turn the display off", darkening(true)],
  9: ["setting", "turn the display on", darkening(false)],
  "@": setting("scroll in jumps"),
  ":": setting("use 80 columns"),
  ";": ["width", "use 132 columns", widening],
};

const graphic = (glyph: string, at: number): [string, Extra] => [
  `${ESC}H${String.fromCharCode(FIRST_GRAPHIC + at)}`,
  ["graphic", `draw ${glyph}`, (console) => console.print(glyph.charCodeAt(0))],
];

const programKey: Action = (console) => console.divert("\x7f");
/** After `ESC z`, the bytes 40 to 4F name function keys, and 60 to 6F name them with Shift. The rest name labels. */
const isKey = (field: number): boolean => (field & 0xd0) === 0x40;

const HOME: Extra = ["home", "to the top left", (console) => console.address(0, 0)];

const clearAll: Action = (console) => {
  console.markProtected(false);
  console.clear();
};

export const WYSE_EXTRAS: Extras = {
  ...TELEVIDEO_EXTRAS,
  ...each("*+", ["clear", "clear the screen, stop marking text as protected and go home", clearAll]),
  ...Object.fromEntries(Object.entries(FEATURES).map(([char, extra]) => [`${ESC}\`${char}`, extra])),
  ...Object.fromEntries([...GRAPHICS].map(graphic)),
  "\x1e": HOME,
  ...each("{", HOME),
  [`${ESC}A0`]: settingAttributes(ATTRIBUTE_BITS, "use the attributes $1 in the text area"),
  ...Object.fromEntries(
    [..."123"].map((field) => [`${ESC}A${field}`, setting("use the attributes $1 in a field around the screen", 1)]),
  ),
  [`${ESC}x0`]: setting("use the whole screen as one window"),
  ...each("F", ["tsl", "write on the status line", diverting("\r", STATUS_LINE)]),
  ...each("z", [
    "pfx",
    "program or label the key $1",
    (console, key) => (isKey(key) ? programKey(console, key, 0) : console.divert("\r", "the label of a key")),
    1,
  ]),
};

const LORE: Lore = {
  capabilities: CURSOR_REPORT,
  wrapsRight: true,
  longAddress: { cup: `${ESC}a%i%p1%dR%p2%dC`, cols: WIDE },
};

export const wy50: BuiltIn = {
  entry: {
    names: ["wy50", "wyse50"],
    description: "Wyse 50",
    capabilities: {
      ...WYSE,
      xon: true,
      ma: 1,
      clear: `${ESC}+$<20>`,
      ed: `${ESC}Y$<20>`,
      ind: "\n$<2>",
      ll: "\x1e\v",
      dch1: `${ESC}W$<1>`,
      ip: "$<1>",
      // The terminal's true attributes take up a cell, so programs are given the style of protected text instead.
      smso: `${ESC}\`6${ESC})`,
      rev: `${ESC}\`6${ESC})`,
      dim: `${ESC}\`7${ESC})`,
      rmso: `${ESC}(`,
      sgr0: `${ESC}(${ESC}H\x03`,
      smacs: `${ESC}H\x02`,
      rmacs: `${ESC}H\x03`,
      acsc: "a;j5k3l2m1n8q:t4u9v=w0x6",
      mc5: "\x18",
      is2: `\x0e\x14${ESC}'${ESC}(`,
    },
  },
  lore: {
    ...LORE,
    hasCookies: true,
    isSevenBit: true,
    lines: { [FIRST_GRAPHIC]: GRAPHICS },
    extras: { ...WYSE_EXTRAS, ...attributeByte(ATTRIBUTE_BITS, true) },
  },
};

export const wy60: BuiltIn = {
  entry: {
    names: ["wy60", "wyse60"],
    description: "Wyse 60",
    capabilities: {
      ...WYSE,
      clear: `${ESC}+$<100>`,
      ed: `${ESC}Y$<100>`,
      home: `${ESC}{`,
      ll: `${ESC}{\v`,
      ht: "\t$<1>",
      ind: "\n$<5>",
      ri: `${ESC}j$<7>`,
      dch1: `${ESC}W$<11>`,
      il1: `${ESC}E$<4>`,
      dl1: `${ESC}R$<5>`,
      ip: "$<3>",
      smam: `${ESC}d/`,
      rmam: `${ESC}d.`,
      invis: `${ESC}G1`,
      blink: `${ESC}G2`,
      rev: `${ESC}G4`,
      smul: `${ESC}G8`,
      dim: `${ESC}Gp`,
      smso: `${ESC}Gt`,
      rmso: `${ESC}G0`,
      rmul: `${ESC}G0`,
      sgr0: `${ESC}(${ESC}H\x03${ESC}G0${ESC}cD`,
      sgr: [
        `%?%p8%t${ESC})%e${ESC}(%;%?%p9%t${ESC}cE%e${ESC}cD%;${ESC}G%'0'`,
        "%?%p2%t%{8}%|%;%?%p1%p3%|%p6%|%t%{4}%|%;%?%p4%t%{2}%|%;%?%p1%p5%|%t%'@'%|%;%?%p7%t%{1}%|%;%c",
      ].join(""),
      smacs: `${ESC}cE`,
      rmacs: `${ESC}cD`,
      acsc: "+/,.0[a2fxgqh1ihjYk?lZm@nEqDtCu4vAwBx3yszr{c~~",
      mc5: `${ESC}d#`,
      smcup: `${ESC}w0`,
      rmcup: `${ESC}w1`,
    },
  },
  lore: {
    ...LORE,
    // The Wyse 60's second set is the upper half of code page 437.
    lines: { [SPACE + 1]: String.fromCodePoint(...CP437.subarray(0xa1, 0xff)) },
    extras: {
      ...WYSE_EXTRAS,
      ...attributeByte(ATTRIBUTE_BITS, false),
      [`${ESC}H\x02`]: ["graphics", "start the graphics mode", (console) => console.useGlyphs(GRAPHICS_SET)],
      [`${ESC}H\x03`]: ["graphics", "end the graphics mode", (console) => console.drawLines(false)],
      [`${ESC}^0`]: ["screen", "show light text on a dark screen", reversing(false)],
      [`${ESC}^1`]: ["screen", "show dark text on a light screen", reversing(true)],
      ...Object.fromEntries([..."BC"].map((set) => [`${ESC}c${set}`, setting("use the font bank $1 for a set", 1)])),
      [`${ESC}c2`]: setting("use the flow control $1", 1),
      [`${ESC}d$`]: setting("do not print what is received"),
      [`${ESC}d*`]: setting("do not turn pages"),
      ...each("Z", ["pfx", "program the key $2", programKey, 2]),
      ...each("ew~", setting("choose the feature $1", 1)),
    },
  },
};
