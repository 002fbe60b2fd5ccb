import { crc32 } from "../src/formats/pictures/zlib.ts";

/** Choices that repeat: the same seed, a number or an input, always gives the same ones. */
export function diceFor(seed) {
  let state = typeof seed === "number" ? seed : crc32(seed);
  function below(limit) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x45d9f3b);
    return ((mixed ^ (mixed >>> 16)) >>> 0) % limit;
  }
  const pick = (items) => items[below(items.length)];
  const oneIn = (count) => below(count) === 0;
  return {
    below,
    pick,
    oneIn,
    /** One of them for a third of the inputs, and otherwise nothing. */
    maybe: (items = []) => (items.length > 0 && oneIn(3) ? pick(items) : undefined),
    /** The bytes, in chunks of uneven length. */
    cut(bytes) {
      const [longest, chunks] = [pick([1, 5, 40, 400]) + (bytes.length >> 9), []];
      for (let at = 0; at < bytes.length; at += chunks.at(-1).length)
        chunks.push(bytes.subarray(at, at + 1 + below(longest)));
      return chunks;
    },
  };
}
