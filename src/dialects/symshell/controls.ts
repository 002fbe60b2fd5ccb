import { isControlCode } from "../../util/control-codes.js";
import { without } from "../kit/charset.js";
import { ControlTable } from "../kit/controls.js";
import { CP437 } from "../kit/cp437.js";

export const SYMSHELL_GLYPHS = without(CP437, isControlCode);

export const SymShell = {
  NUL: 0x00,
  CURSOR_OFF: 0x02,
  CURSOR_ON: 0x03,
  SAVE: 0x04,
  RESTORE: 0x05,
  OUTPUT_ON: 0x06,
  LEFT: 0x08,
  RIGHT: 0x09,
  DOWN: 0x0a,
  UP: 0x0b,
  CLEAR: 0x0c,
  RETURN: 0x0d,
  MOVE: 0x0e,
  ERASE_CELL: 0x10,
  ERASE_LEFT: 0x11,
  ERASE_RIGHT: 0x12,
  ERASE_ABOVE: 0x13,
  ERASE_BELOW: 0x14,
  OUTPUT_OFF: 0x15,
  SET_TAB: 0x16,
  CLEAR_TAB: 0x17,
  CLEAR_TABS: 0x18,
  TAB: 0x19,
  FILL: 0x1a,
  SIZE: 0x1c,
  SCROLL: 0x1d,
  HOME: 0x1e,
  LOCATE: 0x1f,
} as const;

export const SYMSHELL_CONTROLS = new ControlTable({
  [SymShell.NUL]: ["NUL", "ends a string"],
  [SymShell.CURSOR_OFF]: ["CURSOR OFF", "hide the cursor"],
  [SymShell.CURSOR_ON]: ["CURSOR ON", "show the cursor"],
  [SymShell.SAVE]: ["SAVE", "save the cursor's position"],
  [SymShell.RESTORE]: ["RESTORE", "restore the cursor's position"],
  [SymShell.OUTPUT_ON]: ["OUTPUT ON", "turn output on"],
  [SymShell.LEFT]: ["LEFT", "left one column, wrapping"],
  [SymShell.RIGHT]: ["RIGHT", "right one column, wrapping"],
  [SymShell.DOWN]: ["DOWN", "down one row, scrolling at the bottom"],
  [SymShell.UP]: ["UP", "up one row, scrolling at the top"],
  [SymShell.CLEAR]: ["CLEAR", "clear the window and go home"],
  [SymShell.RETURN]: ["RETURN", "to column 1"],
  [SymShell.MOVE]: ["MOVE", "move by code $n (1-80 right, 81-160 left, 161-185 down, 186-210 up)", "n"],
  [SymShell.ERASE_CELL]: ["ERASE CELL", "blank the cursor's cell"],
  [SymShell.ERASE_LEFT]: ["ERASE LEFT", "blank the row through the cursor"],
  [SymShell.ERASE_RIGHT]: ["ERASE RIGHT", "blank the row from the cursor"],
  [SymShell.ERASE_ABOVE]: ["ERASE ABOVE", "blank the window through the cursor"],
  [SymShell.ERASE_BELOW]: ["ERASE BELOW", "blank the window from the cursor"],
  [SymShell.OUTPUT_OFF]: ["OUTPUT OFF", "drop every byte until 06"],
  [SymShell.SET_TAB]: ["SET TAB", "set a tab stop here"],
  [SymShell.CLEAR_TAB]: ["CLEAR TAB", "clear the tab stop here"],
  [SymShell.CLEAR_TABS]: ["CLEAR TABS", "clear all tab stops"],
  [SymShell.TAB]: ["TAB", "to the next tab stop, or else to a new line"],
  [SymShell.FILL]: [
    "FILL",
    "fill $x1,$y1 to $x2,$y2 with glyph $c (only in symshell-manual)",
    "c",
    "x1",
    "y1",
    "x2",
    "y2",
  ],
  [SymShell.SIZE]: ["SIZE", "resize to $w by $h, and clear", "w", "h"],
  [SymShell.SCROLL]: ["SCROLL", "scroll in direction $d (1 up, 2 down)", "d"],
  [SymShell.HOME]: ["HOME", "to the top left"],
  [SymShell.LOCATE]: ["LOCATE", "to column $col, row $row", "col", "row"],
});

export const SIZES = { min: { cols: 10, rows: 4 }, max: { cols: 80, rows: 25 } };

/** MOVE's parameter is the distance plus this base for its direction. */
export const MoveBase = { right: 0, left: 80, down: 160, up: 185, end: 210 } as const;

/** The values of SCROLL's parameter. */
export const ScrollWay = { up: 1, down: 2 } as const;
