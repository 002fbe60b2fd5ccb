import fc from "fast-check";
import { expect, test } from "vitest";
import { diff } from "../support/golden.js";
import { seeded } from "../support/streams.js";

const masked = (a: string, b: string, mask = "\\d+") => diff(a, b, { from: "xterm", size: "30x2", mask: [mask] });

test.each([
  ["text at a fixed column", "took 5\x1b[20GOK", "took 15\x1b[20GOK"],
  ["a unit before the gap", "took 5 ms   OK", "took 150 ms OK"],
  ["text that flows on", "took 5 ms  OK", "took 150 ms  OK"],
  ["a gap that closes", "5  |", "150|"],
  ["a number set to the right", "[  5%] a", "[100%] a"],
  ["both kinds in one line", "5 a   b 1 c", "500 a b 22 c"],
  ["a coloured bar to the edge", "\x1b[44m5 s\x1b[K", "\x1b[44m15 s\x1b[K"],
])("a mask allows for %s", (_, a, b) => {
  expect([masked(a, b).report, masked(b, a).report]).toEqual(["", ""]);
});

test.each([
  ["text that has moved", "took 5\x1b[20GOK", "took 15\x1b[22GOK"],
  ["a gap that changed on its own", "5 a b", "6 a  b"],
  ["a gap before the mask", "a 5", "a  5"],
  ["a gap in another colour", "5\x1b[41m   \x1b[mx", "55\x1b[42m  \x1b[mx"],
  ["a coloured block that has gone", "12\x1b[41m   \x1b[mOK", "12345OK"],
  ["a gap in a line with no match", "a b", "a  b"],
  ["a match that is missing", "a 5 b", "a   b"],
])("a mask does not hide %s", (_, a, b) => {
  expect([masked(a, b).equal, masked(b, a).equal]).toEqual([false, false]);
});

test("a wide glyph in a mask takes two columns", () => {
  expect(masked("<\xe4\xb8\xad>\x1b[9Gx", "<abcd>\x1b[9Gx", "<.*>").equal).toBe(true);
});

test("the report passes over such blanks, in a changed line and in those around it", () => {
  const { report } = masked("x\r\n5\x1b[9Ga\r\n5\x1b[9GOK", "y\r\n15\x1b[9Ga\r\n15\x1b[9GOX");
  expect(report).toContain(" 5       a\n-5       OK\n?         ^\n+15      OX\n?         ^\n");
});

test("a line that is compared in short is judged as one that is unpacked", () => {
  const line = fc.array(fc.constantFrom("1", "22", "a", " ", "\x1b[31m", "\x1b[44m", "\x1b[m"), { maxLength: 5 });
  const masks = fc.constantFrom("\\d+", "\\d*", "\\d *", " +$");
  const property = fc.property(line, line, line, line, masks, (start, one, other, end, mask) => {
    const [a, b] = [one, other].map((middle) => [...start, ...middle.slice(0, 2), ...end].join(""));
    // A glyph that may be wide keeps a line from the short way.
    expect(masked(a, b, mask).equal).toBe(masked(`\xe2\x95\x94${a}`, `\xe2\x95\x94${b}`, mask).equal);
  });
  fc.assert(property, seeded(600));
});

test("a masked line that is not lost text counts each time", () => {
  expect(diff("5 ms\n6 ms\nend\n", "5 ms\nend\n", { mask: ["\\d+"] }).equal).toBe(false);
});

test("where styles are ignored, a mask does not match blanks that only their colour keeps", () => {
  const options = { from: "xterm", size: "30x2", ignoreStyle: true };
  expect(diff("\x1b[44m  \x1b[m\r\nx", "\r\nx", { ...options, mask: ["^."] }).report).toBe("");
  expect(diff("a\x1b[44m  \x1b[m", "\x1b[44m  \x1b[m", { ...options, mask: ["^."] }).report).not.toBe("");
});
