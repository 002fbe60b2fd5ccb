import type { Pen } from "./pen.js";

const HASH_BITS = 13;
/** Pens are cached in tables of this size by their hash, so that any number of them takes the same memory. */
export const HASHES = 1 << HASH_BITS;

export const hashPen = (ink: number, paper: number, attrs: number): number =>
  (Math.imul(ink, 0x9e3779b1) + Math.imul(paper, 0x85ebca6b) + Math.imul(attrs, 0xc2b2ae35)) >>> (32 - HASH_BITS);

/** Remembers what has been worked out for the pens in use. */
export class PenCache<Value> {
  readonly #table = new Array<(Pen & { readonly value: Value }) | undefined>(HASHES).fill(undefined);
  readonly #hashesInUse: number[] = [];

  constructor(private readonly make: (ink: number, paper: number, attrs: number) => Value) {}

  get(ink: number, paper: number, attrs: number): Value {
    const hash = hashPen(ink, paper, attrs);
    const known = this.#table[hash];
    if (known !== undefined && known.ink === ink && known.paper === paper && known.attrs === attrs) return known.value;
    return this.#remember(hash, ink, paper, attrs);
  }

  clear(): void {
    for (const hash of this.#hashesInUse.splice(0)) this.#table[hash] = undefined;
  }

  #remember(hash: number, ink: number, paper: number, attrs: number): Value {
    const value = this.make(ink, paper, attrs);
    if (this.#table[hash] === undefined) this.#hashesInUse.push(hash);
    this.#table[hash] = { ink, paper, attrs, value };
    return value;
  }
}
