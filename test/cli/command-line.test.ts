import { expect, test } from "vitest";
import { COMMANDS, CONVERT } from "../../src/cli/definitions.js";
import { readPlainLine } from "../../src/cli/plain-line.js";
import { termconv } from "../support/command.js";

test.each([
  ["-f amiga", { operands: [], flags: { from: ["amiga"] } }],
  ["a.log -t text dir/b -f cpc", { operands: ["a.log", "dir/b"], flags: { from: ["cpc"], to: "text" } }],
  ["-f list -t diff a.log", { operands: ["a.log"], flags: { from: ["list"], to: "diff" } }],
])("%s is a plain line", (line, read) => {
  expect(readPlainLine(line.split(" "))).toEqual(read);
});

test.each([
  ...[
    "-f",
    "a.log -t",
    "-f -t",
    "-f a -f b",
    "-t a -t b",
    "-famiga",
    "-q a.log",
    "-",
    "-- a.log",
    "a.log --help",
    "-f  a.log",
  ],
  ...["-f amiga screen a.log", "dif a.log b.log", "SCREEN a.log"],
])("%s is left to commander", (line) => {
  expect(readPlainLine(line.split(" "))).toBeUndefined();
});

test("no line at all is left to commander, which may show the help, and so is every command", () => {
  for (const line of [[], ...Object.keys(COMMANDS).map((name) => [name])]) expect(readPlainLine(line)).toBeUndefined();
});

test.each([["", CONVERT], ...Object.entries(COMMANDS)])(
  "the help of termconv %s leaves no flag out",
  (name, { options }) => {
    const { out } = termconv([name, "--help"].filter(Boolean));
    for (const { flags } of options()) expect(out).toContain(`\n  ${flags} `);
    expect(out).toContain("--plugin");
  },
);

test("the help starts with examples, the common flags and the commands", () => {
  const { out } = termconv(["--help"]);
  expect(out.match(/^\w.*:$/gm).slice(0, 4)).toEqual(["Examples:", "Options:", "Commands:", "Source:"]);
  expect(out.match(/^ {2}-\S+/gm).slice(0, 3)).toEqual(["  -f,", "  -t,", "  -o,"]);
  expect(out.match(/^\w.*:$/gm).at(-1)).toBe("Options of single machines:");
});
