// Which view a golden file holds, and what a check makes of a file that holds more or less than it asks for.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { convert } from "../../src/index.js";
import { screenDifference } from "../../src/testing/matcher.js";
import "../../src/vitest.js";
import { bytes, FIXTURES } from "../support/cases.js";
import { folderWith, termconv } from "../support/command.js";
import { some } from "../support/effort.js";
import { checkAgainst, diff, goldenOf } from "../support/golden.js";
import { SHAPES, seeded, streamsOf } from "../support/streams.js";

const STEPS_ONLY = /Only the history differs.*\n.*--mask.*--by transcript/;

/** Calls the matcher as a new run of the test "a" would. */
function match(cwd: string, update: string, input: string, ...given) {
  const context = { snapshotState: { snapshotUpdateState: update }, testPath: join(cwd, "t.js"), currentTestName: "a" };
  return screenDifference(context, bytes(input), given[0], given[1]);
}
const viewIn = (path: string) => /^by: (.*)/m.exec(readFileSync(path, "utf8"))[1];

test("the command writes a history, unless the file has another view", () => {
  const cwd = folderWith({ a: "a", b: "b", c: "c", "c.golden": "" });
  termconv("golden -f cpc -u --by screen b", { cwd });
  writeFileSync(join(cwd, "b"), "new");
  expect(termconv("golden -f cpc -u .", { cwd }).out).toMatch(/3 updated\n$/);
  expect(["a", "b", "c"].map((name) => viewIn(join(cwd, `${name}.golden`)))).toEqual(["history", "screen", "history"]);
});

test("so does the matcher, also when its test no longer names the view", () => {
  const [cwd, other] = [folderWith(), folderWith()];
  const own = (folder: string) => join(folder, "__screens__/t.js/a-1.golden");
  match(cwd, "new", "a", { from: "cpc" });
  expect(match(cwd, "none", "error\r\x12a", { from: "cpc" })).toMatch(STEPS_ONLY);
  match(other, "new", "a", { from: "cpc", by: "transcript" });
  expect(match(other, "none", "error\r\x12a", { from: "cpc" })).toBe("");
  match(other, "all", "b", { from: "cpc" });
  expect([cwd, other].map((folder) => viewIn(own(folder)))).toEqual(["history", "transcript"]);
  expect(match(cwd, "none", "error\r\x12a", bytes("a"), { from: "cpc" })).toBe("");
});

test("the command takes a mask with the flags that a test gave it", () => {
  const cwd = folderWith({ a: "5 MS, 7 kB" });
  match(cwd, "new", "1 ms, 2 kB", "a.golden", { from: "amiga", mask: [/\d ms/i, /\d kB/g] });
  expect(readFileSync(join(cwd, "a.golden"), "utf8")).toContain('mask: "\\\\d kB"\nmask-regexp: "/\\\\d ms/i"\n');
  expect(termconv("golden -u a", { cwd }).out).toBe("1 passed, 0 failed, 0 updated\n");
  expect(() => checkAgainst('termconv golden 3\nmask-regexp: "/a/z"\n', bytes(""))).toThrow(/line 2 is damaged/);
});

test("a report says when only the history differs, and not when the transcript does too", () => {
  const lines = "line\n".repeat(3000);
  const steps = Array.from({ length: 500 }, (_, at) => `${at}%\r`).join("");
  const reports = (a: string, b: string) => [
    diff(a, b, { by: "history" }).report,
    checkAgainst(goldenOf(bytes(a), { from: "amiga", by: "history" }), bytes(b)),
  ];
  for (const report of reports(`${lines}ok`, `${steps}${lines}ok`)) expect(report).toMatch(STEPS_ONLY);
  for (const report of reports(`${lines}ok`, `${steps}${lines}no`)) expect(report).not.toMatch(STEPS_ONLY);
  expect(diff("a", "b").report).not.toMatch(STEPS_ONLY);
});

test.each(some(Object.keys(SHAPES), 12, 3))("the history of %s can be checked by its transcript alone", (from) => {
  const streams = streamsOf(from, from === "cpc" ? ["\x1d\x06\x06", "\x19aUUUUUUUU", "\x05a", "\x1c\0\x03\x06"] : []);
  const property = fc.property(streams, streams, fc.boolean(), (a, end, ignoreStyle) => {
    const options = { from, size: SHAPES[from].size, ignoreStyle };
    const file = goldenOf(a, { ...options, by: "history" });
    expect(checkAgainst(file, a, 50, { by: "transcript" })).toBe("");
    expect(checkAgainst(file, a, 50, { ignoreStyle: true })).toBe("");
    if (ignoreStyle) return;
    const b = Buffer.concat([a, end.subarray(0, 3)]);
    const byTranscript = checkAgainst(goldenOf(a, options), b);
    expect(checkAgainst(file, b, 50, { by: "transcript" }) === "").toBe(byTranscript === "");
  });
  fc.assert(property, seeded(100));
});

test("--ignore-style passes other colours against a history that has them", () => {
  const file = goldenOf(bytes("\x0f\x02a\x1d\x06\x06\x0f\0"), { from: "cpc", by: "history" });
  const check = (input: string) => checkAgainst(file, bytes(input), 50, { ignoreStyle: true });
  expect(check("\x1c\x03\x06\x03\x0f\x03a\x0e\x03")).toBe("");
  expect(check("a")).toContain("-[the pen is left invisible]");
});

test("a port is checked against the transcript in a history, and a variant of the machine against all of it", () => {
  const original = bytes("\x1d\x06\x06wait\r\x12\x96\x9a\x9c\x02");
  const [file, port] = [
    goldenOf(original, { from: "cpc", by: "history" }),
    convert(original, { from: "cpc", to: "amiga" }),
  ];
  const given = { from: "amiga", lookAlike: true };
  expect(checkAgainst(file, port, 50, given)).toBe("");
  expect(checkAgainst(file, Buffer.concat([port, bytes("x")]), 50, given)).not.toBe("");
  const plain = goldenOf(bytes("hi"), { from: "cpc", by: "history", ignoreStyle: true });
  expect(checkAgainst(plain, bytes("hi\x07"), 50, { from: "amiga", by: "history" })).toContain("the bell rang");
  const amiga = goldenOf(bytes("a"), { from: "amiga", by: "history", ignoreStyle: true });
  expect(checkAgainst(amiga, bytes("a\x07"), 50, { from: "amiga-os4" })).toContain("the bell rang");
});

test("a check by a view that the file does not hold says so", () => {
  const cwd = folderWith({ a: "a", "a.golden": goldenOf(bytes("a"), { from: "cpc" }) });
  expect(termconv("golden --by history a", { cwd }).out).toContain("holds a transcript and not a history: --update");
});

const OLD = join(FIXTURES, "release-0.2/pixels");

test.each(["screen", "transcript", "history"])(
  "a %s of version 2 is not compared on what it has no lines for",
  (by) => {
    for (const name of ["cpc", "xterm"]) {
      const [file, capture] = [`${name}.${by}.golden`, name].map((path) => readFileSync(join(OLD, path)));
      for (const saved of [file, String(file).replaceAll("\n", "\r\n")]) expect(checkAgainst(saved, capture)).toBe("");
      expect(checkAgainst(file, Buffer.concat([capture, bytes("x")]))).not.toBe("");
    }
    const [file, capture] = [`xterm.${by}.golden`, "xterm"].map((path) => readFileSync(join(OLD, path), "latin1"));
    expect(
      checkAgainst(Buffer.from(file, "latin1"), bytes(capture.replace("4;31", "4;32").replace("5$z", "4$z"))),
    ).toBe("");
  },
);

test.each([
  ["a line that is none among the text", "|a\n", "|a\noops\n|b\n", /line 7 is damaged/],
  ["a line after the end", "\nend\n", "\nend\n|b\n", /comes after "end"/],
  ["a style too many", "\nend\n", "1:1-1 #ffffff on #aaaaaa\n\nend\n", /#ffffff on #aaaaaa became/],
  ["a line too many", "\n\nstyles", "\n* the bell rang\n\nstyles", /-\[the bell rang\]/],
  ["another size", "80x25", "80x24", /differ in size/],
])("a file with %s does not pass for a stream that gives the rest of it", (_, from, to, message) => {
  const file = goldenOf(bytes("a"), { from: "amiga", by: "history" }).replace(from, to);
  for (const step of [2, 7, 4096]) {
    const outcome = () => {
      throw new Error(checkAgainst(file, bytes("a"), step));
    };
    expect(outcome).toThrow(message);
  }
});

test("no changed byte of a golden file's lines goes unnoticed", () => {
  const input = bytes(`${"\n".repeat(9)}one\x9b32mtwo\x9b0mth\xe9e\nx\x9b43mfour\x9b0mx`);
  const file = Buffer.from(goldenOf(input, { from: "amiga", by: "history" }));
  for (let at = file.indexOf("|one"); at < file.length; at++) {
    if (file[at] <= 0x20) continue;
    const changed = Buffer.from(file).fill(file[at] ^ 1, at, at + 1);
    const outcome = () => {
      if (checkAgainst(changed, input, 16) !== "") throw new Error("it differs");
    };
    expect(outcome, String(changed)).toThrow();
  }
});
