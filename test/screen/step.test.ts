import { expect, test } from "vitest";
import { checkedSource, openParser } from "../../src/convert/source.js";
import { compare } from "../../src/index.js";
import { Screen } from "../../src/screen/screen.js";
import { stepFor } from "../../src/screen/step.js";
import { bytes } from "../support/cases.js";

test("a larger screen is read in shorter steps", () => {
  const sizes = [1, 80, 200, 1000].map((cols) => ({ cols, rows: 10 * cols }));
  const steps = sizes.map((size) => stepFor(new Uint8Array(1 << 20), size, {}));
  expect(steps).toEqual([...new Set(steps)].sort((one, other) => other - one));
  expect(steps.at(-1)).toBeGreaterThan(0);
});

test("a comparison on a large screen reads every byte", () => {
  const [one, other] = ["a", "b"].map((last) => Buffer.from(`${"line\r\n".repeat(50)}${last}`));
  const options = { from: "xterm", size: "1000x1000" };
  expect([compare(one, one, options).equal, compare(one, other, options).equal]).toEqual([true, false]);
});

const START = '{"op":"start","version":2,"cols":1000,"rows":500,"ink":"#ffffff","paper":"#000000","palette":[]}\n';

test("a table of numbers and words is read in one step", () => {
  const screen = new Screen();
  const table = bytes("id 12\ttask 3\ttrue\n".repeat(100));
  expect(stepFor(table, screen, openParser(checkedSource({ from: "xterm" }), screen))).toBe(table.length);
});

test.each([
  ...["", "t", "at", "  text "].map((before) => ["xterm", "", `${before}\x1b[8;500;1000t`]),
  ["xterm", "\x1b[8;500;1000", "t"],
  ["xterm", "", "\x1b[8;500;1000\nt"],
  ["ir", "", START],
])("after %s has read %j, a step ends with %j, which enlarges the screen", (from, earlier, growing) => {
  const screen = new Screen();
  const parser = openParser(checkedSource({ from }), screen);
  parser.write(bytes(earlier));
  for (let rest = bytes(growing + "x".repeat(100)); screen.cols < 1000; ) {
    const step = stepFor(rest, screen, parser);
    parser.write(rest.subarray(0, step));
    rest = rest.subarray(step);
    expect(rest.length).toBeGreaterThanOrEqual(100);
  }
});
