import { Transform, type TransformCallback } from "node:stream";
import { addToCatalogue } from "./convert/catalogue.js";
import { Converter, type ConvertOptions } from "./core.js";
import { resolvers } from "./host/terminfo-database.js";

addToCatalogue({ resolvers });

export * from "./core.js";

// The compiler takes no notice of the "browser" condition unless it is told to, so this file's declarations must also
// do for a project with no Node types. Only a doc comment survives into them.
// biome-ignore lint/suspicious/noTsIgnore: there is an error only in such a project
/** @ts-ignore */
export function createNodeStream(options: ConvertOptions): import("node:stream").Transform {
  const converter = new Converter(options);
  const pass = (produce: () => Uint8Array, done: TransformCallback): void => {
    let bytes: Uint8Array;
    try {
      bytes = produce();
    } catch (error) {
      done(error as Error);
      return;
    }
    done(null, bytes.length > 0 ? bytes : undefined);
  };
  return new Transform({
    transform: (chunk: Uint8Array, _encoding, done) => pass(() => converter.write(chunk), done),
    flush: (done) => pass(() => converter.end(), done),
  });
}
