import { Attr } from "../../../ir/pen.js";
import { SPACE } from "../../../screen/glyphs.js";
import type { Capabilities } from "../../kit/terminfo.js";
import { clearScreen, diverting } from "../capabilities.js";
import { STATUS_LINE } from "../console.js";
import type { Lore } from "../model.js";
import type { BuiltIn } from "./index.js";
import { ADM_EDITING, EDITING_EXTRAS, INSERT_MODE } from "./lear-siegler.js";
import { attributeByte, ESC, type Extras, each, functionKeys, reversing, setting } from "./shared.js";

/** What the TeleVideos and the Wyses share. */
export const TELEVIDEO_EDITING: Capabilities = {
  ...ADM_EDITING,
  ht: "\t",
  cbt: `${ESC}I`,
  hts: `${ESC}1`,
  ri: `${ESC}j`,
  kbs: "\b",
  khome: "\x1e",
  kich1: `${ESC}Q`,
  kdch1: `${ESC}W`,
};

/** The bits of the byte after `ESC G`. */
export const ATTRIBUTE_BITS = [Attr.conceal, Attr.blink, Attr.inverse, Attr.underline, 0, 0, Attr.faint];

export const CURSOR_REPORT: Capabilities = { u7: `${ESC}?`, u6: "%p1%' '%+%c%p2%' '%+%c\r" };

export const TELEVIDEO_EXTRAS: Extras = {
  ...EDITING_EXTRAS,
  "\x1a": ["clear", "clear the screen and go home", clearScreen],
  ...each(",", ["clear", "clear the screen and go home", clearScreen]),
  ...each("2", ["tbc", "clear the tab stop here", ({ cursor }) => cursor.tabs.set(cursor.col, false)]),
  ...each("i", ["ht", "to the next tab stop", ({ cursor }) => cursor.tab(1)]),
  ...each("D", setting("use the duplex $1", 1)),
  ...each("Ol", setting("choose how the keyboard and the line work")),
  "\x0e": setting("use no flow control"),
  "\x0f": setting("use flow control"),
  // `ESC -` takes a page before its row and column. termconv keeps only one page.
  ...Object.fromEntries(
    [..."0123"].map((page) => [
      `${ESC}-${page}`,
      [
        "cup",
        "to the row $1 and column $2 of a page",
        (console, row, col) => console.address(row - SPACE, col - SPACE),
        2,
      ],
    ]),
  ),
};

const TELEVIDEO: Capabilities = {
  ...TELEVIDEO_EDITING,
  ...functionKeys("@ABCDEFGH"),
  xmc: 1,
  ich1: `${ESC}Q`,
  tbc: `${ESC}3`,
  kcud1: "\x16",
  smso: `${ESC}G4`,
  rev: `${ESC}G4`,
  smul: `${ESC}G8`,
  rmso: `${ESC}G0`,
  rmul: `${ESC}G0`,
  sgr0: `${ESC}G0`,
};

const LORE: Lore = {
  capabilities: CURSOR_REPORT,
  wrapsRight: true,
  isSevenBit: true,
  extras: {
    ...TELEVIDEO_EXTRAS,
    ...attributeByte(ATTRIBUTE_BITS, true),
    "\x16": ["cud1", "down one row", ({ cursor }) => cursor.down(1)],
    ...each(".", ["cursor", "use the cursor $1", ({ terminal }, style) => terminal.showCursor(style !== 0x30), 1]),
    ...each("b", ["screen", "show dark text on a light screen", reversing(true)]),
    ...each("d", ["screen", "show light text on a dark screen", reversing(false)]),
    ...each("f", ["tsl", "write on the status line", diverting("\r", STATUS_LINE)]),
    ...each("g", setting("show the status line")),
    ...each("h", setting("hide the status line")),
  },
};

export const tvi925: BuiltIn = {
  entry: {
    names: ["tvi925"],
    description: "TeleVideo 925",
    capabilities: { ...TELEVIDEO, bw: true, clear: "\x1a", cud1: "\x16", is2: `${ESC}l${ESC}"` },
  },
  lore: LORE,
};

export const tvi950: BuiltIn = {
  entry: {
    names: ["tvi950"],
    description: "TeleVideo 950",
    capabilities: {
      ...TELEVIDEO,
      ...INSERT_MODE,
      ...functionKeys("@ABCDEFGHIJ"),
      msgr: true,
      xenl: true,
      xon: true,
      clear: `${ESC}*`,
      el: `${ESC}t`,
      ed: `${ESC}y`,
      kcbt: `${ESC}I`,
      smacs: `${ESC}$`,
      acsc: "jHkGlFmEnIqKtMuLvOwNxJ",
    },
  },
  lore: {
    ...LORE,
    // ncurses's entry has a second percent sign, which the terminal would print.
    capabilities: { ...CURSOR_REPORT, rmacs: `${ESC}%` },
    extras: {
      ...LORE.extras,
      ...each("CXw", setting("turn off the block mode, the monitor mode or paging")),
      ...each("e", setting("erase with the glyph $1", 1)),
      ...each("0", setting("program the send key", 2)),
      ...each("x", setting("choose the delimiter $1", 3)),
    },
  },
};
