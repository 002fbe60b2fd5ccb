import { Attr } from "../../../ir/pen.js";
import { SPACE } from "../../../screen/glyphs.js";
import { showingCursor } from "../capabilities.js";
import type { Action } from "../console.js";
import type { Extra } from "../model.js";
import type { BuiltIn } from "./index.js";
import { ADM_MOVES, STEP_LEFT } from "./lear-siegler.js";
import { ESC, type Extras, each, losing, setting } from "./shared.js";

const ATTRIBUTES = [
  ["reverse", Attr.inverse],
  ["half brightness", Attr.faint],
  ["blinking", Attr.blink],
  ["underline", Attr.underline],
] as const;

/** `ESC B` and a digit turns something on, and `ESC C` turns it off, on the models of 1984 and later. */
const SWITCHES: Extras = {
  ...Object.fromEntries(
    ATTRIBUTES.flatMap(([words, attr], digit): [string, Extra][] => [
      [`${ESC}B${digit}`, ["attr", `start ${words}`, (console) => console.changeAttrs(attr, 0)]],
      [`${ESC}C${digit}`, ["attr", `end ${words}`, (console) => console.changeAttrs(0, attr)]],
    ]),
  ),
  [`${ESC}B4`]: ["cnorm", "show the cursor", showingCursor(true)],
  [`${ESC}C4`]: ["civis", "hide the cursor", showingCursor(false)],
  [`${ESC}B5`]: ["video", "take two bytes for each block of pixels", losing("the video mode")],
  [`${ESC}C5`]: setting("take one byte for each block of pixels"),
  [`${ESC}B6`]: ["sc", "save the cursor", (console) => console.save()],
  [`${ESC}C6`]: ["rc", "restore the cursor", (console) => console.restore()],
  [`${ESC}B7`]: setting("keep the status line"),
  [`${ESC}C7`]: setting("do not keep the status line"),
};

const BLOCK: Extra = [
  "block",
  "a block of pixels",
  (console) => {
    console.lose("a block of pixels", true);
    console.print(SPACE);
  },
];

const clear: Action = (console) => {
  console.endAttrs();
  console.clear();
};

const insertRow: Action = (console) => {
  const { row, col } = console.cursor;
  console.shiftRows(-1);
  console.cursor.moveTo(row, col);
};

export const kaypro: BuiltIn = {
  entry: {
    names: ["kaypro", "kaypro2"],
    description: "Kaypro, with the attributes of the later models",
    capabilities: { ...ADM_MOVES, clear: "\x1a", el: "\x18", ed: "\x17", il1: `${ESC}E`, dl1: `${ESC}R` },
  },
  lore: {
    // ncurses's entry pads the clear, but a Kaypro II draws a NUL.
    capabilities: { ...STEP_LEFT, kbs: "\b", bw: true, clear: "\x1a" },
    wrapsRight: true,
    offScreen: "is ignored",
    hasStatusLine: true,
    extras: {
      "\x1a": ["clear", "clear the screen, end all attributes and go home", clear],
      ...each("E", ["il1", "insert a row, and keep the column", insertRow]),
      ...SWITCHES,
      ...each("* ", ["pixel", "set or clear a pixel", losing("a pixel", true), 2]),
      ...each("LD", ["line", "draw or delete a line of pixels", losing("a line of pixels", true), 4]),
      ...each("A", setting("show the Latin alphabet")),
      ...each("G", ["greek", "show the Greek alphabet", losing("the Greek alphabet")]),
      ...Object.fromEntries(Array.from({ length: 0x80 }, (_, low) => [String.fromCharCode(0x80 + low), BLOCK])),
    },
  },
};
