import { table } from "../convert/catalogue.js";
import type { Stream } from "../convert/feed.js";
import { NO_BYTES } from "../util/bytes.js";
import { SUB } from "../util/control-codes.js";
import { Gunzip, isGzip } from "../util/gunzip.js";
import type { Filter } from "./filter.js";
import { markPadding } from "./padding.js";

export function* gunzip(input: Stream): Stream {
  const unpacker = new Gunzip(table("pako")());
  for (const { bytes, padding, wait } of markPadding(input, 1)) {
    if (padding && bytes[0] === SUB) break;
    for (const part of unpacker.write(bytes)) yield { bytes: part };
    yield { bytes: NO_BYTES, wait };
  }
  unpacker.end();
}

export const gzip: Filter = {
  name: "gzip",
  summary: "gzip compression",
  done: "unpacked gzip",
  recognise: ({ text }) => isGzip(text),
  apply: (input, findings) => {
    findings.declared = false;
    return gunzip(input);
  },
};
