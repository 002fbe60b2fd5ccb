import isFullWidth from "is-fullwidth-code-point";

/** One more than the last code point. */
export const CODE_POINTS = 0x110000;
const FIRST_COMBINING_MARK = 0x300;
const ZERO_WIDTH = /^[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]$/u;
const UNMEASURED = 0;
/** Each width plus one, filled in as code points are met. */
let measured: Uint8Array | undefined;

/** How many cells a printable code point takes on a terminal: 0, 1 or 2. */
export function cellWidth(codePoint: number): number {
  if (codePoint < FIRST_COMBINING_MARK) return 1;
  measured ??= new Uint8Array(CODE_POINTS);
  if (measured[codePoint] === UNMEASURED) {
    measured[codePoint] = 1 + (ZERO_WIDTH.test(String.fromCodePoint(codePoint)) ? 0 : isFullWidth(codePoint) ? 2 : 1);
  }
  return measured[codePoint] - 1;
}

export function textWidth(text: string): number {
  let width = 0;
  for (const char of text) width += cellWidth(char.codePointAt(0) ?? 0);
  return width;
}

/** False for the controls, and for what is no character at all. */
export const isGlyph = (code: number): boolean =>
  code >= 0x20 && !(code >= 0x7f && code < 0xa0) && !(code >= 0xd800 && code < 0xe000) && code < CODE_POINTS;
