// How an entry's attributes and colours are laid out, for reading and for writing.
import { Attr } from "../../ir/pen.js";
import type { StringName } from "../kit/terminfo.js";
import type { Model } from "./model.js";

/**
 * Each attribute: the capability that starts it, its name, its bit, and its parameter in `sgr` if it has one. If two
 * capabilities have the same bytes, the first is used.
 */
export const ATTRIBUTES: readonly (readonly [name: StringName, words: string, attr: number, parameter?: number])[] = [
  ["rev", "reverse", Attr.inverse, 3],
  ["smul", "underline", Attr.underline, 2],
  ["bold", "bold", Attr.bold, 6],
  ["dim", "half brightness", Attr.faint, 5],
  ["blink", "blinking", Attr.blink, 4],
  ["smso", "standout", Attr.inverse, 1],
  ["invis", "invisible text", Attr.conceal, 7],
  ["sitm", "italics", Attr.italic],
  ["smxx", "strike-through", Attr.strike],
];

export const [PROTECT_PARAMETER, LINES_PARAMETER] = [8, 9];

/** The parameters of `sgr`, with those of these numbers set. */
export const sgrParameters = (set: readonly (number | undefined)[]): number[] =>
  Array.from({ length: 9 }, (_, index) => Number(set.includes(index + 1)));

/** The attribute that a capability really shows. Standout may be the terminal's underline, for example. */
export function attrOf(model: Model, name: StringName): number {
  const text = model.spell(name);
  return ATTRIBUTES.find(([other]) => model.spell(other) === text)?.[2] ?? 0;
}

/** Whether the string chooses one of several looks, as `ESC G 4` does beside `ESC G 0`, and so ends any other. */
export function replacesOthers(model: Model, name: StringName): boolean {
  const [text, end] = [model.spell(name), model.spell("rmso")];
  const isSharedEnd = end === model.spell("rmul") || end === model.spell("sgr0");
  return !model.isEcma && isSharedEnd && end.length === text.length && end.slice(0, -1) === text.slice(0, -1);
}

/** Converts a colour's number between `setaf` and `setf`, in which red and blue change places. */
export const swapRedAndBlue = (index: number): number => (index & ~5) | ((index & 1) << 2) | ((index >> 2) & 1);
