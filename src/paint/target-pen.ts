import { Attr, RULED_ATTRS } from "../ir/pen.js";
import { HASHES, hashPen } from "../ir/pen-cache.js";
import { LINK_BITS } from "../screen/links.js";
import { PreparedBytes } from "../util/output.js";
import type { Pen } from "./device.js";

/** A target's pen, with what it could not keep of the source's. */
export interface PenChoice extends Pen {
  readonly lostColour?: string | undefined;
  readonly lostStyle?: string | undefined;
}

/** A choice, with what the painter often asks of it worked out. For a target with links, its `attrs` hold the source's. */
export interface TargetPen extends PenChoice {
  readonly hash: number;
  /** See `blankColourOf`. */
  readonly blankColour: number;
  readonly lossy: boolean;
  /**
   * For a pen whose text is hidden: whether it writes only spaces, or text that the target hides. A later part of an
   * enlarged glyph is written as spaces too, but is no hidden text.
   */
  readonly hides: "as blanks" | "as text" | "a later part" | undefined;
}

/** The blank colour of a cell that no erase could have left. */
export const NOT_BLANK = 0x7fffffff;

/** A number that is equal for pens whose spaces look the same, and is the paper itself for a plain pen. */
export function blankColourOf({ ink, paper, attrs }: Pen): number {
  // On some machines, a blank that blinks can be seen.
  if (attrs & (RULED_ATTRS | LINK_BITS | Attr.blink)) return NOT_BLANK;
  return attrs & Attr.inverse ? ~ink : paper;
}

export function targetPen(choice: PenChoice, hides?: TargetPen["hides"]): TargetPen {
  const { ink, paper, attrs, lostColour, lostStyle } = choice;
  const lossy = (lostColour ?? lostStyle) !== undefined;
  const hash = hashPen(ink, paper, attrs);
  return { ink, paper, attrs, hash, blankColour: blankColourOf(choice), lossy, hides, lostColour, lostStyle };
}

export const samePen = (one: Pen, other: Pen): boolean =>
  one === other || (one.ink === other.ink && one.paper === other.paper && one.attrs === other.attrs);

/** Remembers the bytes that change one pen to another, so that a device may take its time to work them out. */
export class PenChanges {
  readonly #cache = new Array<{ from: Pen; to: Pen; bytes: PreparedBytes } | undefined>(HASHES).fill(undefined);

  constructor(private readonly encode: (to: Pen, from: Pen | undefined) => string) {}

  between(from: TargetPen | undefined, to: TargetPen): PreparedBytes {
    if (from === undefined) return new PreparedBytes(this.encode(to, from));
    const hash = hashPen(to.hash, from.hash, 0);
    let change = this.#cache[hash];
    if (change === undefined || !samePen(change.to, to) || !samePen(change.from, from)) {
      change = { from, to, bytes: new PreparedBytes(this.encode(to, from)) };
      this.#cache[hash] = change;
    }
    return change.bytes;
  }
}
