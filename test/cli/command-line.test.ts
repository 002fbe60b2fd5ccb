import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMANDS, CONVERT } from "../../src/cli/args/definitions.js";
import { readPlainLine } from "../../src/cli/args/plain-line.js";
import { folderWith, termconv } from "../support/command.js";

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

test("a repeated flag keeps its values from both sides of the command", () => {
  const cwd = folderWith({ a: "x", b: "y", c: "z" });
  expect(termconv("-f amiga diff -f cpc a a", { cwd }).status).toBe(1);
  expect(termconv("-f amiga diff a a", { cwd }).status).toBe(0);
  expect(termconv("--exclude a screen --exclude b -qf xterm --out-dir out .", { cwd }).status).toBe(0);
  expect(readdirSync(join(cwd, "out"))).toEqual(["c.text"]);
});

test("after --, a file that is named as a command is converted", () => {
  const cwd = folderWith({ screen: "mine" });
  expect(termconv("-t text -- screen", { cwd }).out).toBe("mine\n");
  expect(termconv("screen -- screen", { cwd }).out).toBe("mine\n");
  expect(termconv("-- list", { cwd }).out).toContain("amiga-os4");
});

test("an empty --out-dir is refused", () => {
  const { status, err } = termconv(["--out-dir", "", "a.log"], { cwd: folderWith({ "a.log": "a" }) });
  expect([status, err]).toEqual([2, "termconv: --out-dir is empty: name a folder, or . for this one\n"]);
});

test.each([79, 80])("a tab after %d characters keeps two fields apart, unless the width is known", (count) => {
  const [field, input] = ["1".repeat(count), `${"1".repeat(count)}\t23\n`];
  expect(termconv("-f xterm -t text", { input }).out).toBe(`${field} 23\n`);
  expect(termconv("-f xterm -t text --size 80x24", { input }).out).toBe(`${field}23\n`);
});
