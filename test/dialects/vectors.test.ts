import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { convert, portfolioResults, snapshot } from "../../src/index.js";
import { bytes, cases, FIXTURES, skippedSamples, vectors } from "../support/cases.js";
import { some } from "../support/effort.js";
import { firstDifference, judgedFields, looks } from "../support/looks.js";

test.each(cases)("$name", ({ input, options, screen }) => {
  const drawn = snapshot(input, options);
  expect([drawn.cols, drawn.rows]).toEqual([screen.cols, screen.rows]);
  expect(firstDifference(looks(screen), looks(drawn), judgedFields(screen))).toBeUndefined();
  expect(drawn.cursor).toMatchObject(screen.cursor ?? {});
});

for (const from of new Set(skippedSamples.map(({ options }) => options.from))) {
  const reason = `the borrowed samples of ${from} are skipped: there is no such dialect`;
  console.warn(reason);
  test.todo(reason);
}

test("going by way of the IR gives the same bytes as going directly", () => {
  for (const { name, input, options } of some(cases, 20)) {
    const ir = convert(input, { ...options, to: "ir" });
    expect(snapshot(ir, { from: "ir" }), name).toEqual(snapshot(input, options));
    expect(convert(ir, { from: "ir" }), name).toEqual(convert(input, options));
  }
});

test.each(vectors.filter(({ returns }) => returns))("$name returns what the services would", ({ input, returns }) => {
  const anyReason = (result) => (result?.error ? { error: expect.any(String) } : result);
  expect(portfolioResults(input)).toEqual(returns.map(anyReason));
});

describe("each glyph is the one in its table", () => {
  const printers = {
    amiga: (byte) => (byte < 0x20 || (byte >= 0x80 && byte < 0xa0) ? undefined : [byte]),
    symshell: (byte) => (byte < 0x20 ? undefined : [byte]),
    cpc: (byte) => [1, byte],
    conio: (byte) => [0x10, byte],
    atascii: (byte) => (byte === 0x9b ? undefined : [0x1b, byte]),
    "atari-st": (byte) => [byte],
  };
  test.each(Object.entries(printers))("%s", (from, print) => {
    for (const line of readFileSync(`${FIXTURES}/charsets/${from}-charset.tsv`, "utf8").trim().split("\n")) {
      const [hex, code] = line.split("\t");
      const command = print(Number.parseInt(hex, 16));
      if (!command) continue;
      const glyph = String.fromCodePoint(Number.parseInt(code.slice(2), 16));
      expect(snapshot(Buffer.concat([Buffer.from(command), bytes("x")]), { from }).lines, hex).toEqual([`${glyph}x`]);
    }
  });
});

test.each([
  ["upper", "\x8e", 1],
  ["lower", "\x0e", 2],
])("each byte of PETSCII prints the glyph in the table of the %s set", (_name, select, column) => {
  for (const line of readFileSync(`${FIXTURES}/charsets/petscii-charset.tsv`, "utf8").trim().split("\n")) {
    const fields = line.split("\t");
    const glyph = String.fromCodePoint(Number.parseInt(fields[column].slice(2), 16));
    for (const hex of fields[3].split(" ")) {
      const stream = Buffer.concat([bytes(select), Buffer.from(hex, "hex"), bytes("!")]);
      expect(snapshot(stream, { from: "petscii" }).lines, hex).toEqual([`${glyph}!`]);
    }
  }
});
