import { Transform, type TransformCallback } from "node:stream";
import { Converter, type ConvertOptions } from "./core.js";

export * from "./core.js";

export function createNodeStream(options: ConvertOptions): Transform {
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
