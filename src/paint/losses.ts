import type { UnsupportedKind } from "../ir/sink.js";
import type { Links } from "../screen/links.js";
import { plural, printable } from "../util/errors.js";

export type LossKind =
  "glyph" | "colour" | "style" | "link" | "cell" | "fold" | "size" | "cursor" | "bell" | "key" | UnsupportedKind;

/** How often one kind of thing did not come through, and the first time that it did not. */
export interface Loss {
  readonly kind: LossKind;
  readonly count: number;
  readonly example: string;
}

const PHRASES: Record<LossKind, readonly [noun: string, fate: string]> = {
  glyph: ["glyph", "replaced"],
  colour: ["cell", "changed in colour"],
  style: ["cell", "lost a style"],
  link: ["link", "written as plain text"],
  cell: ["cell", "not shown"],
  fold: ["row", "of a picture scrambled by folding"],
  size: ["picture", "shrunk to fit the terminal"],
  cursor: ["cursor position", "not reached"],
  bell: ["bell", "dropped"],
  key: ["key", "missing from the machine's keyboard"],
  ignored: ["code", "ignored"],
  malformed: ["place", "malformed"],
  lost: ["drawing", "left out"],
};

export function describeLoss({ kind, count, example }: Loss): string {
  const [noun, fate] = PHRASES[kind];
  return `${plural(count, noun)} ${fate} (first: ${printable(example)})`;
}

export class Losses {
  /** Set by an output that draws the shapes that a stream gives its glyphs. */
  drawsShapes = false;
  /** How many hidden characters were written as blanks. That is no loss, since the screen did not show them either. */
  hidden = 0;
  #byKind = new Map<LossKind, { kind: LossKind; count: number; example: string }>();

  has(kind: LossKind): boolean {
    return this.#byKind.has(kind);
  }

  /** Only the first example of a kind is kept. */
  add(kind: LossKind, example: string, count = 1): void {
    const loss = this.#byKind.get(kind);
    if (loss) loss.count += count;
    else this.#byKind.set(kind, { kind, count, example });
  }

  /** Counts an output's lost links at its end. No address is named, since the screen never showed one. */
  addLinks({ count, refused }: Pick<Links, "count" | "refused">, hasLinks = false): void {
    if (hasLinks && refused > 0) this.add("link", "the screen held too many", refused);
    if (!hasLinks && count > 0) this.add("link", "the target has none", count);
  }

  protected become(other: Losses): void {
    this.#byKind = other.#byKind;
    this.hidden = other.hidden;
  }

  list(): Loss[] {
    return [...this.#byKind.values()].map((loss) => ({ ...loss }));
  }
}
