import { CSI } from "../kit/ansi.js";
import type { Keyboard } from "../kit/keyboard.js";

/** A cursor key's bytes, in the normal form and in the application form. */
const cursorKey = (final: string): string[] => [CSI + final, `\x1bO${final}`];
/** A key's bytes with each mix of Shift, Alt and Ctrl held. */
const modified = (plain: string): string[] =>
  [2, 3, 4, 5, 6, 7, 8].map((modifier) => `${CSI}${plain.slice(2, -1) || 1};${modifier}${plain.at(-1)}`);
const tilde = (number: number): string => `${CSI}${number}~`;

/** The keys that have a form for each modifier. */
const SEQUENCES = {
  Up: cursorKey("A"),
  Down: cursorKey("B"),
  Right: cursorKey("C"),
  Left: cursorKey("D"),
  Home: [...cursorKey("H"), tilde(1), tilde(7)],
  End: [...cursorKey("F"), tilde(4), tilde(8)],
  Insert: tilde(2),
  Delete: tilde(3),
  PageUp: tilde(5),
  PageDown: tilde(6),
  ...Object.fromEntries([..."PQRS"].map((final, index) => [`F${index + 1}`, [`\x1bO${final}`, tilde(11 + index)]])),
  ...Object.fromEntries([15, 17, 18, 19, 20, 21, 23, 24].map((number, index) => [`F${index + 5}`, tilde(number)])),
};

export const KEYBOARD: Keyboard = {
  keys: { Return: "\r", Backspace: "\x7f", Escape: "\x1b", Tab: "\t", BackTab: `${CSI}Z`, ...SEQUENCES },
  modified: {
    Backspace: ["", "", "", "\b"],
    ...Object.fromEntries(Object.entries(SEQUENCES).map(([name, sent]) => [name, modified([sent].flat()[0])])),
  },
  sequences: { start: /^\x1b(\[[ -?]*|O)$/, whole: /^\x1b(\[[ -?]*|O)[@-~]$/ },
};

/** The keyboard after DECCKM, which full-screen programs set. */
export const APPLICATION_KEYBOARD: Keyboard = {
  ...KEYBOARD,
  keys: {
    ...KEYBOARD.keys,
    Up: "\x1bOA",
    Down: "\x1bOB",
    Right: "\x1bOC",
    Left: "\x1bOD",
    Home: "\x1bOH",
    End: "\x1bOF",
  },
};
