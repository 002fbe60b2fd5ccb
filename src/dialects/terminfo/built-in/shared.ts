// What several built-in terminals have in common.
import { STYLE_ATTRS } from "../../../ir/pen.js";
import type { Capabilities } from "../../kit/terminfo.js";
import { nothing } from "../capabilities.js";
import type { Action } from "../console.js";
import type { Extra } from "../model.js";

export const ESC = "\x1b";

export const SCREEN: Capabilities = { cols: 80, lines: 24, bel: "\x07", cr: "\r", ind: "\n" };

/** A row and a column, each as one byte that counts from the space. */
export const ROW_AND_COLUMN = "%p1%' '%+%c%p2%' '%+%c";

export type Extras = Readonly<Record<string, Extra>>;

/** Gives each of these characters, after an ESC, the same command. */
export const each = (letters: string, extra: Extra): Extras =>
  Object.fromEntries([...letters].map((letter) => [ESC + letter, extra]));

export const setting = (meaning: string, operands = 0): Extra => ["setting", meaning, nothing, operands];

export const losing =
  (what: string, isDrawing = false): Action =>
  (console) =>
    console.lose(what, isDrawing);

export const reversing =
  (on: boolean): Action =>
  ({ carriage }) =>
    carriage.sink.reverse(on);

/** The attributes that the bits of a byte stand for, from the lowest on. */
const attrsIn = (byte: number, bits: readonly number[]): number =>
  bits.reduce((attrs, attr, bit) => (byte & (1 << bit) ? attrs | attr : attrs), 0);

/** A command with a byte that sets all attributes at once. */
export const settingAttributes = (bits: readonly number[], meaning: string, isCookie = false): Extra => [
  "attr",
  meaning,
  (console, byte) =>
    isCookie ? console.placeCookie(attrsIn(byte, bits)) : console.changeAttrs(attrsIn(byte, bits), STYLE_ATTRS),
  1,
];

export const attributeByte = (bits: readonly number[], isCookie: boolean): Extras => ({
  [`${ESC}G`]: settingAttributes(bits, `use the attributes $1${isCookie ? ", from this cell on" : ""}`, isCookie),
});

/** F1, F2 and so on, as Ctrl-A, a character and a CR. */
export const functionKeys = (letters: string): Capabilities =>
  Object.fromEntries([...letters].map((letter, index) => [`kf${index + 1}`, `\x01${letter}\r`]));
