import { byteString } from "../../util/bytes.js";
import { hexBytes } from "../../util/errors.js";
import type { Code, Description } from "../dialect.js";

/** A command with no parameters: its bytes as a byte string, its name and its meaning. */
export type PlainCode = readonly [bytes: string, name: string, meaning: string];

/** The commands that are always the same bytes. */
export class CodeTable {
  readonly #known: ReadonlyMap<string, Description>;

  constructor(codes: readonly PlainCode[]) {
    this.#known = new Map(codes.map(([bytes, name, meaning]) => [bytes, { name, meaning }]));
  }

  get codes(): Code[] {
    return [...this.#known].map(([bytes, description]) => ({ bytes: hexBytes(bytes), ...description }));
  }

  describe(bytes: Uint8Array): Description | undefined {
    return this.#known.get(byteString(bytes));
  }
}

/** The commands that Viewdata and the Minitel share. */
export const MOVES: readonly PlainCode[] = [
  ["\b", "LEFT", "left one cell"],
  ["\t", "RIGHT", "right one cell"],
  ["\n", "LF", "down one row"],
  ["\v", "UP", "up one row"],
  ["\f", "CLEAR", "erase the page, and go home"],
  ["\r", "CR", "to the start of the row"],
  ["\x11", "CURSOR-ON", "show the cursor"],
  ["\x14", "CURSOR-OFF", "hide the cursor"],
  ["\x1e", "HOME", "to the top left of the page"],
];

export const [CURSOR_ON, CURSOR_OFF, HOME] = [0x11, 0x14, 0x1e];

/** A `cup` for terminfo that goes home, and then down and right. Each bit of a parameter sends that many steps. */
export function cupBySteps(): string {
  const steps = (parameter: number, step: string): string =>
    [1, 2, 4, 8, 16, 32, 64].map((count) => `%?%p${parameter}%{${count}}%&%t${step.repeat(count)}%;`).join("");
  return `\x1e${steps(1, "\n")}${steps(2, "\t")}`;
}

/** The serial line of both Viewdata and the Minitel. */
export const LINE = { baud: 1200, serial: "7E1" };
