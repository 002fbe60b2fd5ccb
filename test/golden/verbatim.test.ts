// The check that follows a golden file byte for byte. If it wrongly said no, a check would only be slow, and no other test
// would notice.
import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesSubject } from "../../src/compare/compare.js";
import { Rules } from "../../src/compare/rules.js";
import { runNow } from "../../src/convert/feed.js";
import { checkOptions } from "../../src/convert/options.js";
import { GoldenReader } from "../../src/golden/reader.js";
import { isVerbatim } from "../../src/golden/verbatim.js";
import { bytes } from "../support/cases.js";
import { goldenOf } from "../support/golden.js";
import { SHAPES, seeded, streamsOf } from "../support/streams.js";

function follows(file: Uint8Array, input: Uint8Array, given, step: number) {
  const options = checkOptions(given);
  const golden = new GoldenReader((at) => file.subarray(at, at + step));
  return runNow(isVerbatim(bytesSubject("x", input, options), new Rules(options), golden));
}

test.each(["amiga", "xterm", "cpc"])("it accepts what was written for %s, however the file is read", (from) => {
  const property = fc.property(
    streamsOf(from),
    fc.constantFrom("history", "screen"),
    fc.boolean(),
    fc.integer({ min: 2, max: 99 }),
    (input, by, ignoreStyle, step) => {
      const options = { from, by, ignoreStyle, size: SHAPES[from].size };
      expect(follows(Buffer.from(goldenOf(input, options)), input, options, step)).toBe(true);
    },
  );
  fc.assert(property, seeded(100));
});

test("it counts the lines of a long file", () => {
  const [input, options] = [bytes("plain text \x9b1mbold\x9b0m\n".repeat(1200)), { from: "amiga", by: "history" }];
  const file = goldenOf(input, options);
  expect(file).toContain("\n1200:12-15 ");
  expect(follows(Buffer.from(file), input, options, 1000)).toBe(true);
});

test.each([false, true])("it notices any one other byte, and a file that is cut or goes on (%s)", (ignoreStyle) => {
  const [input, options] = [bytes("one \x9b1mtwo\x9b0m\nthree\rfour"), { from: "amiga", by: "history", ignoreStyle }];
  const file = Buffer.from(goldenOf(input, options));
  const accepts = (other: Uint8Array) => {
    try {
      return follows(other, input, options, 23);
    } catch (error) {
      expect(error.message).toContain("is damaged");
      return false;
    }
  };
  expect(accepts(file)).toBe(true);
  expect(accepts(Buffer.concat([file, bytes("x")]))).toBe(false);
  for (let at = file.indexOf("text: "); at < file.length; at++) {
    expect(accepts(file.map((byte, index) => (index === at ? byte ^ 1 : byte))), `byte ${at}`).toBe(false);
    expect(accepts(file.subarray(0, at)), `cut at ${at}`).toBe(false);
  }
});
