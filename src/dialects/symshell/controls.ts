import { ControlTable } from "../kit/controls.js";

export const SYMSHELL_CONTROLS = new ControlTable({
  0x00: ["NUL", "ends a string"],
  0x02: ["CURSOR OFF", "hide the cursor"],
  0x03: ["CURSOR ON", "show the cursor"],
  0x04: ["SAVE", "save the cursor's position"],
  0x05: ["RESTORE", "restore the cursor's position"],
  0x06: ["OUTPUT ON", "turn output on"],
  0x08: ["LEFT", "left one column, wrapping"],
  0x09: ["RIGHT", "right one column, wrapping"],
  0x0a: ["DOWN", "down one row, scrolling at the bottom"],
  0x0b: ["UP", "up one row, scrolling at the top"],
  0x0c: ["CLEAR", "clear the window and go home"],
  0x0d: ["RETURN", "to column 1"],
  0x0e: ["MOVE", "move by code $n (1-80 right, 81-160 left, 161-185 down, 186-210 up)", "n"],
  0x10: ["ERASE CELL", "blank the cursor's cell"],
  0x11: ["ERASE LEFT", "blank the row through the cursor"],
  0x12: ["ERASE RIGHT", "blank the row from the cursor"],
  0x13: ["ERASE ABOVE", "blank the window through the cursor"],
  0x14: ["ERASE BELOW", "blank the window from the cursor"],
  0x15: ["OUTPUT OFF", "drop every byte until 06"],
  0x16: ["SET TAB", "set a tab stop here"],
  0x17: ["CLEAR TAB", "clear the tab stop here"],
  0x18: ["CLEAR TABS", "clear all tab stops"],
  0x19: ["TAB", "to the next tab stop, or else to a new line"],
  0x1a: ["FILL", "fill $x1,$y1 to $x2,$y2 with glyph $c (only in symshell-manual)", "c", "x1", "y1", "x2", "y2"],
  0x1c: ["SIZE", "resize to $w by $h, and clear", "w", "h"],
  0x1d: ["SCROLL", "scroll in direction $d (1 up, 2 down)", "d"],
  0x1e: ["HOME", "to the top left"],
  0x1f: ["LOCATE", "to column $col, row $row", "col", "row"],
});

export const SIZES = { min: { cols: 10, rows: 4 }, max: { cols: 80, rows: 25 } };

/** What MOVE's parameter counts from, for each direction. */
export const MoveBase = { right: 0, left: 80, down: 160, up: 185, end: 210 } as const;
