/** A set of pairs of bytes, to search every byte of a stream for. It takes no branch until it finds one. */
export class BytePairs {
  /** The first byte is the low one. */
  private readonly table = new Uint8Array(1 << 16);

  /** Adds each of the first bytes with each of the second. */
  add(firsts: Iterable<number>, seconds: Iterable<number>): this {
    for (const second of seconds) for (const first of firsts) this.table[(second << 8) | first] = 1;
    return this;
  }

  /** The index, from `from` on and before `to`, of the first byte that ends one of the pairs, or else `to`. */
  find(view: DataView, from: number, to: number): number {
    const { table } = this;
    let at = Math.max(1, from);
    for (; at + 8 <= to; at += 8) {
      const first = view.getInt32(at - 1, true);
      const second = view.getInt32(at + 3, true);
      const found =
        table[first & 0xffff] |
        table[(first >> 8) & 0xffff] |
        table[first >>> 16] |
        table[view.getUint16(at + 2, true)] |
        table[second & 0xffff] |
        table[(second >> 8) & 0xffff] |
        table[second >>> 16] |
        table[view.getUint16(at + 6, true)];
      if (found !== 0) break;
    }
    while (at < to && table[view.getUint16(at - 1, true)] === 0) at++;
    return Math.min(at, to);
  }
}

export const bytesWhere = (test: (byte: number) => boolean): number[] =>
  Array.from({ length: 0x100 }, (_, byte) => byte).filter(test);
