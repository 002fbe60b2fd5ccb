import { eraseToRowStart, showingCursor, wrapping } from "../capabilities.js";
import type { Action } from "../console.js";
import { VT52_MOVES, VT52_TAB } from "./dec.js";
import type { BuiltIn } from "./index.js";
import { ESC, each, losing, ROW_AND_COLUMN, setting } from "./shared.js";

/** The digits after `ESC x` or `ESC y` that stand for the 25th line, and for a hidden cursor. */
const [STATUS_LINE, NO_CURSOR] = [0x31, 0x35];
/** The digits that stand for an LF after each CR, and for a CR before each LF. */
const LINE_END_MODES = [0x38, 0x39];

const settingMode =
  (on: boolean): Action =>
  (console, mode) => {
    if (mode === STATUS_LINE) console.hasStatusLine = on;
    if (mode === NO_CURSOR) showingCursor(!on)(console, 0, 0);
    if (on && LINE_END_MODES.includes(mode)) console.lose("a mode that changes the line ends");
  };

const reset: Action = (console) => {
  console.terminal.reset();
  console.endAttrs();
  console.address(0, 0);
  console.powerOn();
};

/** When the cursor is on the 25th line, a clear leaves the main screen alone. */
const clear: Action = (console) => void (console.isBelow || console.clear());

export const h19: BuiltIn = {
  entry: {
    names: ["h19", "heath", "h19-b", "heathkit", "heath-19", "z19", "zenith"],
    description: "Heathkit H19 and Zenith Z19",
    capabilities: {
      ...VT52_MOVES,
      ...Object.fromEntries([..."STUVWPQR"].map((letter, index) => [`kf${index + 1}`, ESC + letter])),
      am: true,
      mir: true,
      msgr: true,
      cub1: "\b",
      clear: `${ESC}E`,
      dch1: `${ESC}N`,
      smir: `${ESC}@`,
      rmir: `${ESC}O`,
      ip: "$<1.5/>",
      smso: `${ESC}p`,
      rmso: `${ESC}q`,
      acsc: "+h.kaiggjdkclfmenbozqas{tvutvuwsx`~^",
      khome: `${ESC}H`,
    },
  },
  lore: {
    capabilities: { u7: `${ESC}n`, u6: `${ESC}Y${ROW_AND_COLUMN}`, u9: `${ESC}Z` },
    identity: `${ESC}/K`,
    isSevenBit: true,
    offScreen: "keeps the row",
    lines: { 94: "·◥│─┼┐┘└┌±→▒÷↓▗▖▘▝▀▐◤┬┤┴├╳╱╲⎺⎽▏▕¶" },
    extras: {
      ...VT52_TAB,
      ...each("E", ["clear", "clear the screen and go home", clear]),
      ...each("D", ["cub1", "left one column", ({ cursor }) => cursor.back(1)]),
      ...each("L", ["il1", "insert a row", (console) => console.shiftRows(-1)]),
      ...each("M", ["dl1", "delete a row", (console) => console.shiftRows(1)]),
      ...each("b", ["ed1", "erase from the start of the screen", (console) => console.edit().eraseAbove()]),
      ...each("l", ["el2", "erase the row", (console) => console.edit().eraseInRow(0, console.carriage.cols)]),
      ...each("o", ["el1", "erase from the start of the row", eraseToRowStart]),
      ...each("j", ["sc", "save the cursor", (console) => console.save()]),
      ...each("k", ["rc", "restore the cursor", (console) => console.restore()]),
      ...each("v", ["smam", "wrap at the edge", wrapping(true)]),
      ...each("w", ["rmam", "do not wrap at the edge", wrapping(false)]),
      ...each("x", ["mode", "set the mode $1", settingMode(true), 1]),
      ...each("y", ["mode", "reset the mode $1", settingMode(false), 1]),
      ...each("z", ["reset", "reset everything", reset]),
      ...each("<", ["ansi", "read ANSI sequences from now on", losing("the ANSI mode: read it as h19-a")]),
      ...each("r", setting("use the speed $1", 1)),
      ...each("=>tu{}", setting("choose how the keyboard works")),
    },
  },
};
