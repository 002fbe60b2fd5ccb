// What each of terminfo's commands does, and how ECMA-48 writes it. Attributes and colours are in pen-commands.ts.
import type { StringName } from "../kit/terminfo.js";
import type { Action } from "./console.js";

/**
 * In a meaning, `$n` is the first parameter, `$row` is the first counted from 1, and `$col` is the last counted from 1.
 * `standard` matches ECMA-48's form of the command in `Model.example`, with `^` for ESC.
 */
export type Capability = readonly [name: StringName, meaning: string, standard: RegExp, run: Action];

export const toNextRow: Action = ({ cursor }) => cursor.index();
export const toPreviousRow: Action = ({ cursor }) => cursor.reverseIndex();
export const clearScreen: Action = (console) => console.clear();
export const eraseToRowEnd: Action = (console) => console.edit().eraseInRow(console.cursor.col, console.carriage.cols);
export const eraseToRowStart: Action = (console) => console.edit().eraseInRow(0, console.cursor.col + 1);
export const eraseBelow: Action = (console) => console.edit().eraseBelow();
export const nothing: Action = () => {};

export const showingCursor =
  (visible: boolean): Action =>
  ({ terminal }) =>
    terminal.showCursor(visible);

export const wrapping =
  (on: boolean): Action =>
  ({ cursor }) => {
    cursor.autoWrap = on;
  };

export const diverting =
  (until: string, lost?: string): Action =>
  (console) =>
    console.divert(until, lost);

const inserting =
  (on: boolean): Action =>
  ({ terminal }) => {
    terminal.insertMode = on;
  };

/**
 * This serves an entry with one code for both `smir` and `rmir`. Before any text, the code is taken to end the mode.
 */
export const toggleInserting: Action = ({ terminal, hasText }) => {
  terminal.insertMode = hasText && !terminal.insertMode;
};

export const repeating =
  (step: Action): Action =>
  (console, count) => {
    for (let left = count; left > 0; left--) step(console, 0, 0);
  };

const NEVER = /$./;
export const STANDARD_CUP = /\^\[6;8[Hf]/;

/** The commands with no parameters. If two have the same bytes, the first is meant. */
// biome-ignore format: a table
export const PLAIN: readonly Capability[] = [
  ["cr", "to column 1", /\r|\^\[1?[G`]/, ({ cursor }) => cursor.carriageReturn()],
  ["cud1", "down one row", /[\n\v]|\^D|\^\[1?B/, ({ cursor }) => cursor.down(1)],
  ["cuu1", "up one row", /\^M|\^\[1?A/, (console) => console.stepUp()],
  ["cub1", "left one column", /\x08|\^\[1?D/, (console) => console.stepLeft()],
  ["cuf1", "right one column", /\^\[1?C/, (console) => console.stepRight()],
  ["nel", "to the start of the next row", /\^E|\r.|.\r/s, ({ cursor }) => cursor.newline(false)],
  ["ind", "down one row, scrolling at the bottom", /[\n\v]|\^D|\^\[1?[SM]/, toNextRow],
  ["clear", "clear the screen and go home", /\[[;1]*[Hf].*\[[02]?J|\[2J.*\[[;1]*[Hf]|\^c/, clearScreen],
  ["home", "to the top left", /\^\[[;1]*[Hf]/, (console) => console.address(0, 0)],
  ["ll", "to the start of the last row", /\^\[\d\d+(;1?)?[Hf]/, (console) => console.address(console.carriage.rows - 1, 0)],
  ["el", "erase to the end of the row", /\^\[0?K/, eraseToRowEnd],
  ["el1", "erase from the start of the row", /\^\[1K/, eraseToRowStart],
  ["ed", "erase to the end of the screen", /\^\[0?J/, eraseBelow],
  ["ich1", "insert a cell", /\^\[1?@/, (console) => console.edit().shiftCells(-1)],
  ["dch1", "delete a cell", /\^\[1?P/, (console) => console.edit().shiftCells(1)],
  ["il1", "insert a row", /\^\[1?L/, (console) => console.shiftRows(-1)],
  ["dl1", "delete a row", /\^\[1?M/, (console) => console.shiftRows(1)],
  ["ri", "up one row, scrolling at the top", /\^M|\^\[1?[TL]/, toPreviousRow],
  ["ht", "to the next tab stop", /\t|\^\[1?I/, ({ cursor }) => cursor.tab(1)],
  ["cbt", "to the previous tab stop", /\^\[1?Z/, ({ cursor }) => cursor.tab(-1)],
  ["hts", "set a tab stop here", /\^H/, ({ cursor }) => cursor.tabs.set(cursor.col, true)],
  ["tbc", "clear all tab stops", /\^\[3g/, ({ cursor }) => cursor.tabs.clear()],
  ["smir", "start inserting text", /\^\[4h/, inserting(true)],
  ["rmir", "stop inserting text", /\^\[4l/, inserting(false)],
  ["smam", "wrap at the edge", /\^\[\?7h/, wrapping(true)],
  ["rmam", "do not wrap at the edge", /\^\[\?7l/, wrapping(false)],
  ["sc", "save the cursor", /\^7|\^\[s/, (console) => console.save()],
  ["rc", "restore the cursor", /\^8|\^\[u/, (console) => console.restore()],
  ["bel", "bell", /\x07/, ({ carriage }) => carriage.sink.bell()],
  ["cnorm", "show the cursor", /\^\[\?[\d;]*25[\d;]*h/, showingCursor(true)],
  ["civis", "hide the cursor", /\^\[\?25l/, showingCursor(false)],
  ["cvvis", "show the cursor plainly", /./, showingCursor(true)],
  ["u7", "ask where the cursor is", /\^\[6n/, ({ carriage, cursor }) => carriage.sink.query("cursor", cursor.row, cursor.col)],
  ["u9", "ask what the terminal is", /\^\[0?c/, ({ carriage }) => carriage.sink.query("identity", 0, 0)],
];

// biome-ignore format: a table
export const COUNTED: readonly Capability[] = [
  ["hpa", "to column $col", /\^\[6[G`]/, ({ cursor }, col) => cursor.moveTo(cursor.row, col)],
  ["vpa", "to row $row", /\^\[6d/, ({ cursor }, row) => cursor.moveTo(row, cursor.col)],
  ["cuu", "up $n", /\^\[5A/, ({ cursor }, count) => cursor.down(-count)],
  ["cud", "down $n", /\^\[5[Be]/, ({ cursor }, count) => cursor.down(count)],
  ["cuf", "right $n", /\^\[5[Ca]/, ({ cursor }, count) => cursor.forward(count)],
  ["cub", "left $n", /\^\[5D/, ({ cursor }, count) => cursor.back(count)],
  ["ich", "insert $n cells", /\^\[5@/, (console, count) => console.edit().shiftCells(-count)],
  ["dch", "delete $n cells", /\^\[5P/, (console, count) => console.edit().shiftCells(count)],
  ["ech", "erase $n cells", /\^\[5X/, (console, count) => console.edit().eraseInRow(console.cursor.col, console.cursor.col + count)],
  ["il", "insert $n rows", /\^\[5L/, (console, count) => console.shiftRows(-count)],
  ["dl", "delete $n rows", /\^\[5M/, (console, count) => console.shiftRows(count)],
  ["indn", "scroll up $n", /\^\[5[SM]/, (console, count) => console.scroll(count)],
  ["rin", "scroll down $n", /\^\[5[TL]/, (console, count) => console.scroll(-count)],
];

// biome-ignore format: a table
export const PAIRED: readonly Capability[] = [
  ["cup", "to row $row, column $col", STANDARD_CUP, (console, row, col) => console.address(row, col)],
  ["csr", "the scroll region is rows $row to $col", /\^\[6;8r/, ({ cursor, carriage }, top, last) => cursor.setRows(top, Math.min(last + 1, carriage.rows))],
  ["rep", "repeat a glyph", NEVER, (console, byte, count) => console.print(console.terminal.sets.glyphs[byte] || 0x20, count)],
];

/** These strings set the terminal up. They draw nothing, unless they contain other commands. */
// biome-ignore format: a table
export const SETTINGS: readonly (readonly [name: StringName, meaning: string])[] = [
  ["smcup", "a full-screen program starts"], ["rmcup", "a full-screen program ends"],
  ["smkx", "the keypad sends its own codes"], ["rmkx", "the keypad is as usual"],
  ["enacs", "make line drawing ready"], ["flash", "flash the screen"], ["dsl", "hide the status line"],
  ["smdc", "start deleting"], ["rmdc", "stop deleting"], ["ip", "after an inserted glyph"],
  ["smm", "send eight bits"], ["rmm", "send seven bits"],
  ["smln", "show the key labels"], ["rmln", "hide the key labels"],
  ["smxon", "use flow control"], ["rmxon", "use no flow control"],
  ["mc0", "print the screen"], ["mc4", "stop printing"], ["oc", "restore the palette"],
  ["is1", "set up"], ["is2", "set up"], ["is3", "set up"], ["rs1", "reset"], ["rs2", "reset"], ["rs3", "reset"],
];
