// What the boards share as targets. A move that a board has no code for is written in ANSI.

import { Attr } from "../../ir/pen.js";
import type { Device, Pen } from "../../paint/device.js";
import { device as ansiDevice } from "../ansi-bbs/index.js";
import { Attribute, swapOrder } from "../ansi-bbs/machine.js";
import type { TargetOptions } from "../dialect.js";
import type { CodeTrie, State } from "./codes.js";

export const attributeOf = ({ ink, paper, attrs }: Pen): number =>
  swapOrder(ink) | (swapOrder(paper) << 4) | (attrs & Attr.blink ? Attribute.blink : 0);

/** A caller may have no ANSI, so a row of spaces is better than a sequence. */
const COST_OF_ANSI = 80;

export const boardDevice = (options: TargetOptions, own: Partial<Device>): Device => ({
  ...ansiDevice(options),
  attrs: Attr.blink,
  cost: (bytes) => bytes.length + (bytes.includes("\x1b") ? COST_OF_ANSI : 0),
  ...own,
});

/**
 * Keeps text from spelling a printable code. The shift state is how much of a code the text has spelt. A colour code is
 * put in before the text completes one, or could be completed by a real code's first byte. Macros such as `@USER@` stay
 * whole.
 */
export function breakingFalseCodes(
  { states, start }: CodeTrie<never>,
  breaker: (pen: Pen) => string,
): Required<Pick<Device, "encodeGlyph">> {
  const starters = start.next.flatMap((state, byte) => (state ? [byte] : []));
  const isRisky = (state: State<never>): boolean =>
    state.code !== undefined || starters.some((byte) => state.next[byte] !== undefined);
  return {
    encodeGlyph(_codePoint, bytes, pen, shift) {
      const byte = bytes.charCodeAt(0);
      const next = states[shift].next[byte];
      if (next && !isRisky(next)) return { bytes, shift: next.number };
      return { bytes: next ? breaker(pen) + bytes : bytes, shift: start.next[byte]?.number ?? 0 };
    },
  };
}
