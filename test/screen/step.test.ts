import { expect, test } from "vitest";
import { stepFor } from "../../src/convert/feed.js";
import { checkedSource, openParser } from "../../src/convert/source.js";
import { compare } from "../../src/index.js";
import { Screen } from "../../src/screen/screen.js";
import { bytes } from "../support/cases.js";
import { jsonLines, start } from "../support/ops.js";

/** Reads a stream in steps, as the command does. Returns how many cells each step has cleared. */
function cellsInEachStep(input: Uint8Array, from: string, size?: string, earlier = "") {
  const screen = new Screen();
  const parser = openParser(checkedSource({ from, size }), screen);
  parser.write(bytes(earlier));
  const steps: number[] = [];
  screen.listen({
    clearing() {
      steps[steps.length - 1] += screen.cols * screen.rows;
    },
  });
  for (let rest = input; rest.length > 0; ) {
    const step = stepFor(rest, screen, parser);
    expect(step).toBeGreaterThan(0);
    steps.push(0);
    parser.write(rest.subarray(0, step));
    rest = rest.subarray(step);
  }
  return steps;
}

const CLEARS = "\x1b[2J".repeat(200);
/** What a step draws is held until the step ends, and the command has 100 MiB in all. */
const MOST_CELLS = 20_000_000;

test.each([
  ["80x25", CLEARS.repeat(100)],
  ["300x100", CLEARS.repeat(20)],
  ["1000x1000", CLEARS],
])("on a screen of %s, no step draws more than memory can hold", (size, input) => {
  expect(Math.max(...cellsInEachStep(bytes(input), "xterm", size))).toBeLessThan(MOST_CELLS);
});

test.each([
  ...["", "t", "at", "  text "].map((before) => ["", `${before}\x1b[8;500;1000t`]),
  ["\x1b[8;500;1000", "t"],
  ["", "\x1b[8;500;1000\nt"],
])("nor does one in which, after %j, the screen grows by %j", (earlier, growing) => {
  const steps = cellsInEachStep(bytes(growing + CLEARS), "xterm", undefined, earlier);
  expect(steps.reduce((sum, cells) => sum + cells)).toBe(200 * 500 * 1000);
  expect(Math.max(...steps)).toBeLessThan(MOST_CELLS);
});

test("nor does one in which the IR starts a large screen", () => {
  const clear = { op: "erase", top: 0, left: 0, bottom: 500, right: 1000 };
  const steps = cellsInEachStep(jsonLines([start(1000, 500), ...Array(200).fill(clear)]), "ir");
  expect(Math.max(...steps)).toBeLessThan(MOST_CELLS);
});

test("a log is read many lines at a time, even where its words could end a change of size", () => {
  const lines = 3000;
  expect(cellsInEachStep(bytes("id 12\ttask 3\ttrue\n".repeat(lines)), "xterm").length).toBeLessThan(lines / 100);
});

test("a comparison on a large screen reads every byte", () => {
  const [one, other] = ["a", "b"].map((last) => Buffer.from(`${"line\r\n".repeat(50)}${last}`));
  const options = { from: "xterm", size: "1000x1000" };
  expect([compare(one, one, options).equal, compare(one, other, options).equal]).toEqual([true, false]);
});
