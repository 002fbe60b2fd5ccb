// The Hazeltine 1500. Its commands start with a tilde, which it therefore cannot show.
import { Attr } from "../../../ir/pen.js";
import { clearScreen, eraseBelow, eraseToRowEnd } from "../capabilities.js";
import type { Action } from "../console.js";
import type { BuiltIn } from "./index.js";
import { type Extras, SCREEN, setting } from "./shared.js";

/** A program may add 96 to a column, and any multiple of 32 to a row, to keep clear of the controls. */
const [COLUMN_CYCLE, ROW_CYCLE] = [96, 32];

const usingForeground =
  (on: boolean): Action =>
  (console) =>
    console.changeAttrs(on ? Attr.bold : 0, Attr.bold);

const clearForeground: Action = (console) => {
  console.eraseCellsWith(Attr.bold);
  console.address(0, 0);
};

/** The commands, keyed by the byte after the lead-in. */
const COMMANDS: Extras = {
  "\x05": [
    "u7",
    "ask where the cursor is",
    ({ carriage, cursor }) => carriage.sink.query("cursor", cursor.row, cursor.col),
  ],
  "\x06": setting("unlock the keyboard"),
  "\x0b": ["cud1", "down one row", ({ cursor }) => cursor.down(1)],
  "\x0c": ["cuu1", "up one row", (console) => console.stepUp()],
  "\x0f": ["el", "erase to the end of the row", eraseToRowEnd],
  "\x11": [
    "cup",
    "to the column $1 and row $2",
    (console, col, row) => console.address(row % ROW_CYCLE, col % COLUMN_CYCLE),
    2,
  ],
  "\x12": ["home", "to the top left", (console) => console.address(0, 0)],
  "\x13": ["dl1", "delete a row", (console) => console.shiftRows(1)],
  "\x15": setting("lock the keyboard"),
  "\x17": ["ed", "erase to the end of the screen", eraseBelow],
  "\x18": ["ed", "erase to the end of the screen", eraseBelow],
  "\x19": ["rmso", "write in the background", usingForeground(false)],
  "\x1a": ["il1", "insert a row", (console) => console.shiftRows(-1)],
  "\x1c": ["clear", "clear the screen and go home", clearScreen],
  "\x1d": ["clearfg", "erase the text in the foreground and go home", clearForeground],
  "\x1f": ["smso", "write in the foreground, which is brighter", usingForeground(true)],
};

/** The later models can take ESC as the lead-in. */
export const hazeltineCommands = (leadIn: string): Extras =>
  Object.fromEntries(Object.entries(COMMANDS).map(([code, command]) => [leadIn + code, command]));

export const hz1500: BuiltIn = {
  entry: {
    names: ["hz1500"],
    description: "Hazeltine 1500",
    capabilities: {
      ...SCREEN,
      am: true,
      hz: true,
      cup: "~\x11%p2%p2%?%{30}%>%t%' '%+%;%'`'%+%c%p1%'`'%+%c",
      home: "~\x12",
      cuu1: "~\f",
      cud1: "~\v",
      cub1: "\b",
      cuf1: "\x10",
      clear: "~\x1c",
      el: "~\x0f",
      ed: "~\x18$<10>",
      il1: "~\x1a$<40>",
      dl1: "~\x13$<40>",
      smso: "~\x1f",
      rmso: "~\x19",
      kcuu1: "~\f",
      kcud1: "\n",
      kcub1: "\b",
      kcuf1: "\x10",
      khome: "~\x12",
    },
  },
  lore: {
    capabilities: {
      bold: "~\x1f",
      sgr0: "~\x19",
      u6: "%p2%?%p2%{32}%<%t%'`'%+%;%c%p1%'`'%+%c\r",
    },
    wrapsRight: true,
    isSevenBit: true,
    readsBack: true,
    extras: hazeltineCommands("~"),
  },
};
