import type { Sequence } from "../kit/sequence.js";

/** What an xterm does and termconv does not, by the name that it is counted under. */
export interface Undrawn {
  readonly what: string;
  /** The effect is gone once the screen is cleared. */
  readonly isDrawing?: boolean;
  /** The command only takes back an earlier one with the same `what`, and does nothing without that. */
  readonly undoes?: boolean;
}

const drawing = (what: string): Undrawn => ({ what, isDrawing: true });
const PALETTE = { what: "a change of the palette" };

const BY_ENDING: Readonly<Record<string, Undrawn>> = {
  "ESC %@": { what: "a switch from UTF-8" },
  "CSI $r": drawing("a change of a rectangle's styles"),
  "CSI $t": drawing("a change of a rectangle's styles"),
  "CSI $v": drawing("a copy of a rectangle"),
  "CSI $x": drawing("a filled rectangle"),
  "CSI $z": drawing("an erased rectangle"),
  "CSI ${": drawing("an erased rectangle"),
  "CSI #}": { what: "a pen from the stack" },
  "CSI $|": { what: "a change of width" },
  "CSI *|": { what: "a change of height" },
};

export const undrawnSequence = (kind: "ESC" | "CSI", { intermediate, letter }: Sequence): Undrawn | undefined =>
  BY_ENDING[`${kind} ${String.fromCharCode(intermediate)}${letter}`];

/** Each pattern matches the letter that opens a control string, and the string's start. */
const STRINGS: readonly (readonly [RegExp, Undrawn])[] = [
  [/^P[\d;]*[qp]|^\]1337;File=|^_G(?![^;]*a=q)/, drawing("an image")],
  [/^\](4;\d+|1[01]);[^?]|^\]P[\da-fA-F]{7}/, PALETTE],
  [/^\]1(04|1[01])(;|$)|^\]R/, { ...PALETTE, undoes: true }],
];

export const undrawnString = (text: string): Undrawn | undefined => STRINGS.find(([start]) => start.test(text))?.[1];
