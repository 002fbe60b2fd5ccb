import { SourceWriter } from "../../src/assembly/source-writer.js";
import { Lister } from "../../src/convert/lister.js";
import { resolveSource } from "../../src/convert/source.js";
import { assemble } from "../../src/index.js";
import { latin1 } from "./cases.js";

/** The lines of `explain --format source`, less the first. */
export function listingOf(input: Uint8Array, options) {
  const [source, lines] = [resolveSource(options), [] as string[]];
  const writer = new SourceWriter(source, (line) => lines.push(line));
  const lister = new Lister(source, (entry) => writer.add(entry), "every byte");
  lister.write(input);
  lister.end();
  writer.end();
  return lines;
}

/** A listing's bytes, as a byte string. */
export const assembled = (listing: string | Uint8Array, from: string, more = {}) =>
  latin1(assemble(listing, { from, ...more }));
