/** In a cell's `attrs`, the id of its link lies above the attributes. The id 0 is no link. */
const ID_SHIFT = 14;
const MOST_IDS = 0xffff;
export const LINK_BITS = MOST_IDS << ID_SHIFT;

/** The limit on the length of all addresses together. */
const MOST_CHARACTERS = 1 << 23;
/** A sweep reads every row and address, so it comes after as many new addresses as it has kept, within these limits. */
const SWEEP_INTERVAL = { least: 128, most: 1024 };

/**
 * Numbers the addresses of links, so that a pen stays three integers. An id is used again only when no row holds it.
 * While the table is full of links that are in use, text gets no new one.
 */
export class Links {
  /** How many addresses the stream has brought. One that comes back after a sweep has dropped it counts again. */
  count = 0;
  /** How many of those found the table full. */
  refused = 0;
  readonly #addresses: (string | undefined)[] = [undefined];
  #ids = new Map<string, number>();
  readonly #freeIds: number[] = [];
  #kept = new Set<number>();
  #characters = 0;
  #nextSweep = SWEEP_INTERVAL.least;

  /** `keepAll` must call `Row.keepLinks` for every row that will be read again. */
  constructor(private readonly keepAll: () => void) {}

  /** The bits that stand for that address in `attrs`. */
  bitsOf(address: string): number {
    return (this.#ids.get(address) ?? this.#add(address)) << ID_SHIFT;
  }

  /** For the `attrs` that `Row.linkedRunAt` gives. */
  addressOf(attrs: number): string | undefined {
    return this.#addresses[attrs >> ID_SHIFT];
  }

  keep(attrs: number): void {
    this.#kept.add(attrs >> ID_SHIFT);
  }

  #add(address: string): number {
    if (++this.count === this.#nextSweep) this.#sweep();
    if (this.#ids.size === MOST_IDS || this.#characters + address.length > MOST_CHARACTERS) {
      this.refused++;
      return 0;
    }
    const id = this.#freeIds.pop() ?? this.#addresses.length;
    this.#addresses[id] = address;
    this.#ids.set(address, id);
    this.#characters += address.length;
    return id;
  }

  /** The tables are made anew, since one that is changed without end leaves garbage that is slow to be collected. */
  #sweep(): void {
    this.keepAll();
    const ids = new Map<string, number>();
    for (const [address, id] of this.#ids) {
      if (this.#kept.has(id)) {
        ids.set(address, id);
        continue;
      }
      this.#addresses[id] = undefined;
      this.#freeIds.push(id);
      this.#characters -= address.length;
    }
    [this.#ids, this.#kept] = [ids, new Set()];
    this.#nextSweep += Math.min(Math.max(ids.size, SWEEP_INTERVAL.least), SWEEP_INTERVAL.most);
  }
}
