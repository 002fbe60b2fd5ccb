import { IrReader } from "../ir/reader.js";
import { firstRecord } from "../util/json-lines.js";
import type { Dialect } from "./dialect.js";

/** The IR itself, as a source. Its `start` op gives the size. */
export const irLines: Dialect = {
  name: "ir",
  summary: "termconv's own operations, as JSON Lines",
  size: { cols: 80, rows: 25 },
  createParser: (sink) => new IrReader(sink),
  clues: ({ bytes }) => [
    firstRecord(bytes)?.values.op === "start"
      ? { weight: 1000, reason: "its first line is a start op" }
      : { weight: -1000, reason: "" },
  ],
  capture: { encoding: "json" },
};
