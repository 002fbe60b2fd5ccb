// What an xterm draws and cells cannot hold, or termconv does not draw. Each is counted as lost, by the name given here.
import type { Sequence } from "../kit/sequence.js";

const BY_ENDING: Readonly<Record<string, string>> = {
  "ESC #3": "a line of double size",
  "ESC #4": "a line of double size",
  "ESC #6": "a line of double size",
  "ESC %@": "a switch from UTF-8",
  "CSI $r": "a change of a rectangle's styles",
  "CSI $t": "a change of a rectangle's styles",
  "CSI $v": "a copy of a rectangle",
  "CSI $x": "a filled rectangle",
  "CSI $z": "an erased rectangle",
  "CSI ${": "an erased rectangle",
  "CSI #}": "a pen from the stack",
  "CSI $|": "a change of width",
  "CSI *|": "a change of height",
};

export const undrawnSequence = (kind: "ESC" | "CSI", { intermediate, letter }: Sequence): string | undefined =>
  BY_ENDING[`${kind} ${String.fromCharCode(intermediate)}${letter}`];

/** By the letter that opens the string, and its start. */
const STRINGS: readonly (readonly [RegExp, string])[] = [
  [/^P[\d;]*[qp]|^\]1337;File=|^_G(?![^;]*a=q)/, "an image"],
  [/^\](4;\d+|1[01]);[^?]/, "a change of the palette"],
];

export const undrawnString = (text: string): string | undefined => STRINGS.find(([start]) => start.test(text))?.[1];
