// A line of over 16,384 cells is compared in parts, but a report counts it as the one line that it is.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compare } from "../../src/index.js";
import { folderWith, termconv } from "../support/command.js";
import { checkAgainst, goldenOf } from "../support/golden.js";

const LONG = "x".repeat(50_000);
const reportOf = (a: string, b: string) => compare(Buffer.from(a), Buffer.from(b), { from: "xterm" }).report;

test("the lines after a long one keep their numbers", () => {
  const start = `one\r\n${LONG}\r\n${LONG}\r\n${"same\r\n".repeat(100)}`;
  const report = reportOf(`${start}old`, `${start}new`);
  expect(report).toContain("@@ -101,4 +101,4 @@");
  expect(report).toContain("First difference: line 104, column 1");
  expect(checkAgainst(goldenOf(Buffer.from(`${start}old`), { from: "xterm" }), Buffer.from(`${start}new`))).toContain(
    "First difference: line 104, column 1",
  );
});

test.each([
  ["text", LONG],
  ["wide glyphs", "中".repeat(50_000)],
  ["a link", `\x1b]8;;https://example.org\x07x\x1b]8;;\x07${LONG.slice(1)}`],
])("a difference late in a long line of %s has its line and its column", (_, text) => {
  const report = reportOf(`one\r\n${text}ab`, `one\r\n${text}a\x1b[1mb`);
  expect(report).toContain("First difference: line 2, column 50002");
  expect(report).toContain("? column 50002: ");
});

test("a page numbers each part by its line, and says where it leaves parts out", () => {
  const long = LONG.repeat(10);
  const cwd = folderWith({ a: `old\r\n${long}\r\nold`, b: `new\r\n${long}\r\nnew` });
  termconv("diff -f xterm --html page a b", { cwd });
  const page = readFileSync(join(cwd, "page"), "utf8");
  expect([...new Set(page.match(/(?<=class="number">)\d+/g))]).toEqual(["1", "2", "3"]);
  expect(page.match(/(?<=class="skip">)[^<]+/g)).toEqual(["Part of a line with no difference"]);
});
