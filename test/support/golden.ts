import { report } from "../../src/compare/report.js";
import { Rules } from "../../src/compare/rules.js";
import { runNow, subjectOf } from "../../src/compare/subject.js";
import { checkGolden } from "../../src/golden/check.js";
import { GoldenReader } from "../../src/golden/reader.js";
import { withSettings } from "../../src/golden/settings.js";
import { writeGolden } from "../../src/golden/writer.js";
import { compare } from "../../src/index.js";
import { bytes, inChunks } from "./cases.js";

export const diff = (a: string, b: string, options = {}) => compare(bytes(a), bytes(b), { from: "amiga", ...options });

export function goldenOf(input: Uint8Array, options, chunkSizes: number | number[] = 1 << 14) {
  const open = () => {
    const chunks = inChunks(input, chunkSizes);
    return (reader) => {
      reader.write(chunks.shift() ?? new Uint8Array());
      return chunks.length > 0;
    };
  };
  let text = "";
  const write = (piece: string) => {
    text += piece;
  };
  runNow(writeGolden({ ...subjectOf("x", input, options), open }, options, new Rules(options), write));
  return text;
}

/** The report of a check with no flags, which is empty if it passes. The file is read `step` bytes at a time. */
export function checkAgainst(file: string | Uint8Array, input: Uint8Array, step = 1 << 14) {
  const content = Buffer.from(file);
  const golden = new GoldenReader((at) => content.subarray(at, at + step));
  const options = withSettings({}, golden.header.settings);
  return report(runNow(checkGolden("x.golden", golden, subjectOf("x", input, options), new Rules(options))));
}

/** The lines of a stream's history, as its golden file has them. */
export const historyOf = (input: string, options = {}) =>
  /\ntext: .*\n([\s\S]*?)\n\n/
    .exec(goldenOf(bytes(input), { from: "amiga", by: "history", ...options }))[1]
    .split("\n");
