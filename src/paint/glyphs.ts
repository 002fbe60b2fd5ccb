import type { Clusters } from "../screen/clusters.js";
import { isAsciiGlyph } from "../util/ascii.js";
import { utf8String } from "../util/bytes.js";
import { codePointName } from "../util/errors.js";
import { cellWidth } from "../util/width.js";
import { LOOK_ALIKES, mosaicStandIns } from "./look-alikes.js";

/** Spells any text in ASCII, as any-ascii does. */
export type Transliterate = (text: string) => string;

/** How the target draws one of the source's glyphs. */
export interface Spelling {
  /** The bytes for its first cell, and for the second if it is wide. */
  readonly head: string;
  readonly tail: string;
  readonly loss: string | undefined;
}

const MOST_SPELLINGS = 8192;

const codeOf = (char: string): number => char.codePointAt(0) ?? 0;

/** Turns glyphs into a target's bytes. Whatever stands in for a glyph fills the same number of cells. */
export class Speller {
  /** The byte for each ASCII glyph that needs only one, and else 0. */
  readonly ascii = new Uint8Array(0x80);
  /** Every ASCII glyph is its own byte. */
  readonly keepsAscii: boolean;
  private readonly spellings = new Map<number, Spelling>();

  constructor(
    private readonly glyphs: ReadonlyMap<number, string> | undefined,
    private readonly clusters: Clusters,
    private readonly transliterate?: Transliterate,
  ) {
    for (let code = 0x20; code < 0x7f; code++) {
      const bytes = glyphs ? glyphs.get(code) : String.fromCharCode(code);
      if (bytes?.length === 1) this.ascii[code] = bytes.charCodeAt(0);
    }
    this.keepsAscii = this.ascii.every((byte, code) => byte === code || !isAsciiGlyph(code));
  }

  spell(glyph: number): Spelling {
    let spelling = this.spellings.get(glyph);
    if (spelling === undefined) {
      if (this.spellings.size === MOST_SPELLINGS) this.spellings.clear();
      const text = this.clusters.text(glyph);
      spelling = this.glyphs ? this.search(text, this.glyphs) : { head: utf8String(text), tail: "", loss: undefined };
      this.spellings.set(glyph, spelling);
    }
    return spelling;
  }

  private search(text: string, glyphs: ReadonlyMap<number, string>): Spelling {
    const has = (char: string): boolean => glyphs.has(codeOf(char));
    const bytes = (char: string): string => glyphs.get(codeOf(char)) ?? " ";
    const composed = [...text].length > 1 ? text.normalize("NFC") : text;
    const [base, ...marks] = composed;
    if (marks.length === 0 && has(base)) return { head: bytes(base), tail: " ", loss: undefined };
    if (base === "\u00a0") return { head: bytes(" "), tail: " ", loss: undefined };

    const lookAlikes = LOOK_ALIKES.find(([similar]) => similar.includes(base))?.[1] ?? mosaicStandIns(codeOf(base));
    // any-ascii names a symbol between colons, and its first letters would tell the reader nothing.
    const ascii = this.transliterate?.(base).replace(/^:\w+:$/, "") ?? "";
    const letters = [...ascii].filter(has);
    const single = [base, ...lookAlikes].find(has);
    const [head = "?", tail = " "] = single === undefined ? letters : [single];
    const shown = cellWidth(codeOf(base)) === 2 ? head + tail : head;
    return {
      head: bytes(head),
      tail: bytes(tail),
      loss: `${composed} ${codePointName(codeOf(base))} became "${shown}"`,
    };
  }
}
