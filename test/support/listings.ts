import { checkedSource } from "../../src/convert/source.js";
import { assemble } from "../../src/index.js";
import { openSourceLister } from "../../src/listing/source-lister.js";
import { latin1 } from "./cases.js";

/** The lines of `explain --format source`, less the first. */
export function listingOf(input: Uint8Array, options) {
  const lines: string[] = [];
  const lister = openSourceLister(checkedSource(options), (line) => lines.push(line));
  lister.write(input);
  lister.end();
  return lines;
}

/** A listing's bytes, as a byte string. */
export const assembled = (listing: string | Uint8Array, from: string, more = {}) =>
  latin1(assemble(listing, { from, ...more }));
