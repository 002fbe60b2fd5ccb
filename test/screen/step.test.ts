import { expect, test } from "vitest";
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
