// The ADM-3A, whose codes the Kaypro, the TeleVideos and the Wyses took up, and the ADM-31, which added editing.
import { Attr } from "../../../ir/pen.js";
import type { Capabilities } from "../../kit/terminfo.js";
import { clearScreen, eraseBelow, eraseToRowEnd } from "../capabilities.js";
import type { BuiltIn } from "./index.js";
import {
  attributeByte,
  ESC,
  type Extras,
  each,
  functionKeys,
  losing,
  ROW_AND_COLUMN,
  SCREEN,
  setting,
} from "./shared.js";

/** The ADM-3A's moves, except for the step left, which the Kaypro's entry lacks. */
export const ADM_MOVES: Capabilities = {
  ...SCREEN,
  am: true,
  cup: `${ESC}=${ROW_AND_COLUMN}`,
  home: "\x1e",
  cuu1: "\v",
  cud1: "\n",
  cuf1: "\f",
  kcuu1: "\v",
  kcud1: "\n",
  kcuf1: "\f",
};
export const STEP_LEFT: Capabilities = { cub1: "\b", kcub1: "\b" };

export const ADM_EDITING: Capabilities = {
  ...ADM_MOVES,
  ...STEP_LEFT,
  el: `${ESC}T`,
  ed: `${ESC}Y`,
  dch1: `${ESC}W`,
  il1: `${ESC}E`,
  dl1: `${ESC}R`,
};
export const INSERT_MODE: Capabilities = { mir: true, smir: `${ESC}q`, rmir: `${ESC}r` };

/** What the ADM-31 and its successors share. They clear to spaces or to nulls, which look alike. */
export const EDITING_EXTRAS: Extras = {
  ...each("*+:;", ["clear", "clear the screen and go home", clearScreen]),
  ...each("Tt", ["el", "erase to the end of the row", eraseToRowEnd]),
  ...each("Yy", ["ed", "erase to the end of the screen", eraseBelow]),
  ...each("Q", ["ich1", "insert a cell", (console) => console.edit().shiftCells(-1)]),
  ...each(")", ["prot", "mark text as protected, which dims it", (console) => console.markProtected(true)]),
  ...each("(", ["unprot", "stop marking text as protected", (console) => console.markProtected(false)]),
  ...each("&", ["protect", "guard protected text", losing("the guarding of protected text")]),
  ...each("'", setting("stop guarding protected text")),
  ...each('"', setting("unlock the keyboard")),
  ...each("#", setting("lock the keyboard")),
  "\x1f": ["nel", "to the start of the next row", ({ cursor }) => cursor.newline(false)],
};

export const adm3a: BuiltIn = {
  entry: {
    names: ["adm3a"],
    description: "Lear Siegler ADM-3A",
    capabilities: { ...ADM_MOVES, ...STEP_LEFT, clear: "\x1a$<1/>" },
  },
  lore: {
    wrapsRight: true,
    isSevenBit: true,
    extras: { "\x0e": setting("unlock the keyboard"), "\x0f": setting("lock the keyboard") },
  },
};

export const adm31: BuiltIn = {
  entry: {
    names: ["adm31"],
    description: "Lear Siegler ADM-31",
    capabilities: {
      ...ADM_EDITING,
      ...INSERT_MODE,
      ...functionKeys("123456789"),
      clear: `${ESC}*`,
      smso: `${ESC}G1`,
      smul: `${ESC}G1`,
      rmso: `${ESC}G0`,
      rmul: `${ESC}G0`,
      sgr0: `${ESC}G0`,
      is2: `${ESC}u${ESC}0`,
    },
  },
  lore: {
    wrapsRight: true,
    isSevenBit: true,
    extras: { ...EDITING_EXTRAS, ...attributeByte([Attr.underline, Attr.blink, Attr.inverse], false) },
  },
};
