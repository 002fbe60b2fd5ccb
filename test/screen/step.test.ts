import { expect, test } from "vitest";
import { resolveSource } from "../../src/convert/source.js";
import { LineReader } from "../../src/golden/line-reader.js";
import { Rules } from "../../src/golden/rules.js";
import { compare } from "../../src/index.js";
import { stepFor } from "../../src/screen/step.js";

test.each([
  [{ cols: 1, rows: 1 }, 16_384],
  [{ cols: 80, rows: 25 }, 16_384],
  [{ cols: 200, rows: 60 }, 2797],
  [{ cols: 1000, rows: 10_000 }, 4],
])("a screen of %j is read %d bytes at a time", (size, step) => {
  expect(stepFor(size)).toBe(step);
});

test("a comparison on a large screen reads every byte", () => {
  const [one, other] = ["a", "b"].map((last) => Buffer.from(`${"line\r\n".repeat(50)}${last}`));
  const options = { from: "xterm", size: "1000x1000" };
  expect([compare(one, one, options).equal, compare(one, other, options).equal]).toEqual([true, false]);
});

test("a comparison takes short steps where the screen may grow, and shorter ones once it has", () => {
  const packing = { normal: "#ffffff on #000000", withStyles: true };
  const [amiga, xterm] = ["amiga", "xterm"].map(
    (from) => new LineReader(resolveSource({ from }), new Rules({}), packing),
  );
  expect([amiga.step, xterm.step]).toEqual([16_384, 2048]);
  xterm.write(Buffer.from("\x1b[8;500;1000t"));
  expect(xterm.step).toBe(68);
});
