// The delays in terminfo's strings, such as `$<5>`, and the bytes that fill them.
import type { Capabilities } from "../kit/terminfo.js";

export interface Delay {
  readonly milliseconds: number;
  /** The delay is multiplied by the number of rows that the command changes. */
  readonly perRow: boolean;
  /** The delay is needed even if the line has flow control. */
  readonly isMandatory: boolean;
}

/** Gives the bytes that fill a delay. */
export type Pad = (delay: Delay) => string;

export const DELAY = /\$<(?:\d+(?:\.\d*)?|\.\d+)[*/]*>/;
const WHOLE_DELAY = new RegExp(`^${DELAY.source}$`);
const EVERY_DELAY = new RegExp(DELAY.source, "g");

/** ncurses counts nine bits to a byte. A byte takes ten on the line, so this leaves a margin. */
const BITS_PER_BYTE = 9;
/** No entry asks for more, and a damaged one must not fill the memory. */
const LONGEST_DELAY_MS = 5000;
const MOST_PADDING = 64 * 1024;

export function delayOf(token: string): Delay | undefined {
  if (!WHOLE_DELAY.test(token)) return undefined;
  const milliseconds = Number.parseFloat(token.slice(2));
  return { milliseconds, perRow: token.includes("*"), isMandatory: token.includes("/") };
}

export const lastDelay = (text: string): string => new RegExp(`${DELAY.source}$`).exec(text)?.[0] ?? "";

/** Replaces each delay in a string that has no parameters with its padding, or with nothing. */
export const withDelaysFilled = (text: string, pad?: Pad): string =>
  text.replace(EVERY_DELAY, (token) => {
    const delay = delayOf(token);
    return (delay && pad?.(delay)) ?? "";
  });

/** Gives the bytes that fill a delay on a line of that speed, for a command that changes `rows` rows. */
export function paddingAt(baud: number, { xon, npc, pb = 0, pad }: Capabilities, rows: number): Pad {
  return ({ milliseconds, perRow, isMandatory }) => {
    if (npc || (!isMandatory && (xon || baud < pb))) return "";
    const time = Math.min(LONGEST_DELAY_MS, milliseconds * (perRow ? rows : 1));
    return (pad?.[0] ?? "\0").repeat(Math.min(MOST_PADDING, Math.floor((time * baud) / (BITS_PER_BYTE * 1000))));
  };
}
