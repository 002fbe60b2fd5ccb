// The words for modes that many machines have, so that a port can be compared with its original.

/** Takes sentences with a condition for each, and returns those whose condition is true. */
export const holding = (sentences: Readonly<Record<string, boolean>>): string[] =>
  Object.keys(sentences).filter((sentence) => sentences[sentence]);

export const OUTPUT_OFF = "output is left off";
export const WRAP_OFF = "wrapping is left off";

/** Edges count from 0, and the window stops short of `bottom` and `right`. */
export const windowLeft = (top: number, left: number, bottom: number, right: number): string =>
  `the window is left as rows ${top + 1} to ${bottom}, columns ${left + 1} to ${right}`;
