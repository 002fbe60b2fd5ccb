import { bytesInput } from "../../src/capture/stream.js";
import { report } from "../../src/compare/report.js";
import { Rules } from "../../src/compare/rules.js";
import { cleanSubject } from "../../src/compare/subject.js";
import { runNow } from "../../src/convert/feed.js";
import { checkOptions } from "../../src/convert/options.js";
import { resolveSource } from "../../src/convert/source.js";
import { checkGolden } from "../../src/golden/check.js";
import { writeGolden } from "../../src/golden/writer.js";
import { compare } from "../../src/index.js";
import { bytes, inChunks } from "./cases.js";

export const diff = (a: string, b: string, options = {}) => compare(bytes(a), bytes(b), { from: "amiga", ...options });

export function goldenOf(input: Uint8Array, given, chunkSizes: number | number[] = 1 << 14) {
  const options = checkOptions(given);
  const open = () => inChunks(input, chunkSizes).map((chunk) => ({ bytes: chunk }));
  const pieces: string[] = [];
  runNow(
    writeGolden(cleanSubject("x", resolveSource(options), open), options, new Rules(options), (text) =>
      pieces.push(text),
    ),
  );
  return pieces.join("");
}

/** The report of a check, which is empty if it passes. The file is read `step` bytes at a time. */
export function checkAgainst(file: string | Uint8Array, input: Uint8Array, step = 1 << 14, given = {}) {
  const content = Buffer.from(file);
  const readAt = (at: number) => content.subarray(at, at + step);
  const stream = { name: "x", open: () => bytesInput(input), isClean: true };
  const { comparison, reason } = runNow(
    checkGolden({ name: "x.golden", readAt, updating: false, given: checkOptions(given), stream }),
  );
  return comparison ? report(comparison) : reason;
}

/** The lines of a stream's history, as its golden file has them. */
export const historyOf = (input: string, options = {}) =>
  /\ntext: .*\n([\s\S]*?)\n\n/
    .exec(goldenOf(bytes(input), { from: "amiga", by: "history", ...options }))[1]
    .split("\n");
