type ByteTest = (byte: number) => boolean;

/** Any byte that passes the first test, followed by any that passes the second. */
type Rule = readonly [first: ByteTest, second: ByteTest];

/** A rule has a bit of its own among the low ones, and another this much higher. */
const MOST_RULES = 3;
const RULE_BITS = (1 << MOST_RULES) - 1;
const IS_PAIR = 0x80;

const bitsOf = (tests: readonly ByteTest[]): number[] =>
  Array.from({ length: 0x100 }, (_, byte) => tests.reduce((bits, test, at) => bits | (Number(test(byte)) << at), 0));

/** Searches a whole stream for certain pairs of bytes. It looks up two bytes at a time, and does not branch on them. */
export class BytePairs {
  /** Indexed by two bytes, the first in the low half. It has the rules that the second byte starts and the first ends. */
  private readonly table = new Uint8Array(1 << 16);

  constructor(...rules: readonly [Rule, Rule?, Rule?]) {
    const [starts, ends] = [0, 1].map((side) => bitsOf(rules.flatMap((rule) => rule?.[side] ?? [])));
    for (let both = 0; both < this.table.length; both++) {
      const first = both & 0xff;
      const second = both >> 8;
      this.table[both] = starts[second] | (ends[first] << MOST_RULES) | (starts[first] & ends[second] ? IS_PAIR : 0);
    }
  }

  /** The index, from `from` on and before `to`, of the first byte that ends one of the pairs, or else `to`. */
  find(view: DataView, from: number, to: number): number {
    const { table } = this;
    let at = Math.max(1, from);
    for (let last = at < to ? table[view.getUint8(at - 1) << 8] : 0; at + 8 <= to; at += 8) {
      const low = view.getInt32(at, true);
      const high = view.getInt32(at + 4, true);
      const four =
        table[low & 0xffff] | (table[low >>> 16] << 8) | (table[high & 0xffff] << 16) | (table[high >>> 16] << 24);
      const across = ((four << 8) | last) & (four >>> MOST_RULES) & (RULE_BITS * 0x01010101);
      if ((across | (four & 0x80808080)) !== 0) break;
      last = four >>> 24;
    }
    while (at < to && table[view.getUint16(at - 1, true)] < IS_PAIR) at++;
    return Math.min(at, to);
  }
}
