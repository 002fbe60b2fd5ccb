import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compare, snapshot } from "../../src/index.js";
import { folderWith, ROOT, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { diff } from "../support/golden.js";
import { firstDifference, looks } from "../support/looks.js";
import { SHAPES, seeded, streamsOf } from "../support/streams.js";

describe("comparing", () => {
  test("the same screen drawn in another order is equal", () => {
    expect(diff("one\n\x9b1mtwo\x9b0m  \n", "\x9b2H\x9b1mtwo\x9bH\x9b0mone")).toEqual({ equal: true, report: "" });
  });

  test("a changed cell is marked, and traced to its bytes", () => {
    expect(diff("one\ncat\n", "one\ncat\x9b2Du\n").report).toBe(
      [
        "--- a",
        "+++ b",
        "@@ -1,2 +1,2 @@",
        " one",
        "-cat",
        "? ^",
        "+cut",
        "? ^",
        "First difference: line 2, column 2",
        '  a: drawn at offset 5, by the command at 4: 63 61 74  text  "cat"',
        '  b: drawn at offset 10, by the command at 10: 75  text  "u"',
        "The command that differs:",
        "  a: nothing like it there",
        "  b: offset 7: 9B 32 44  CUB  left 2",
        '  b: offset 10: 75  text  "u"',
        "",
      ].join("\n"),
    );
  });

  test("a changed colour is told in words, and traced to the command that set it", () => {
    const { report } = diff("a \x9b32mb", "a \x9b33mb");
    expect(report).toContain("? column 3: #ffffff on #aaaaaa became #6688bb on #aaaaaa");
    expect(report).toContain("b: offset 2: 9B 33 33 6D  SGR");
    expect(diff("a \x9b32mb", "a \x9b33mb", { ignoreStyle: true }).equal).toBe(true);
  });

  test("a style that starts within a word counts", () => {
    expect([diff("\x9b32ma\x9b1mb", "\x9b32mab").equal, diff("\x9b32ma\x9b33mb", "\x9b32mab").equal]).toEqual([
      false,
      false,
    ]);
  });

  slowTest("changes far apart have hunks of their own, however long the lines", () => {
    const log = (mark: string) =>
      Array.from({ length: 400 }, (_, at) => `${at % 100 === 50 ? mark : ""}${at}${"x".repeat(2000)}\n`).join("");
    expect(diff(log(""), log("!")).report.match(/^@@.*/gm)).toEqual(
      [48, 148, 248, 348].map((at) => `@@ -${at},7 +${at},7 @@`),
    );
  });

  test("an erased cell is traced to the erase", () => {
    expect(diff("abc", "abc\x9b2D\x9bK").report).toMatch(/b: drawn at offset 7, by the command at 6: 9B 4B {2}EL/);
  });

  test("what was cleared counts in a transcript, but not on the screen", () => {
    expect(diff("a\fend", "b\fend").equal).toBe(false);
    expect(diff("a\fend", "b\fend", { by: "screen" }).equal).toBe(true);
  });

  test.each(["40x25", "80x24"])("a screen of %s differs from one of 80x25, unless only the text counts", (size) => {
    const second = { from: "amiga", size };
    expect(diff("a", "a", { by: "screen", second })).toEqual({ equal: false, report: expect.stringContaining(size) });
    expect(diff("a", "a", { by: "screen", second, ignoreStyle: true }).equal).toBe(true);
    expect(diff("a", "a", { second }).equal).toBe(true);
  });

  test("a mask hides its matches whatever their length, and nothing else", () => {
    expect(diff("took 9 ms ok", "took 120 ms ok", { mask: ["\\d+"] }).equal).toBe(true);
    expect(diff("took 9 ms ok", "took 120 ms no", { mask: ["\\d+"] }).report).toContain("line 1, column 13");
  });

  test("a port can be compared with its original", () => {
    expect(diff("a\r\nb", "a\rb", { from: "cpc", second: { from: "conio" }, ignoreStyle: true }).equal).toBe(true);
  });

  slowTest("one line in a long log is found and traced, and logs that differ everywhere are cut short", () => {
    const log = Array.from({ length: 40_000 }, (_, at) => `line number ${at}\n`).join("");
    const { report } = diff(log, log.replace("number 30000\n", "number 30000\nextra\n"));
    expect(report).toContain("@@ -29999,6 +29999,7 @@");
    expect(report).toContain(`b: drawn at offset ${log.indexOf("line number 30001")}`);
    const everywhere = diff(log, log.toUpperCase()).report;
    expect(everywhere).toMatch(/-line number 0\n[\s\S]*\+LINE NUMBER 0\n[\s\S]*shortened/);
    expect(everywhere.split("\n").length).toBeLessThan(500);
  });

  test.each(["amiga", "cpc", "xterm"])("two %s screens are equal just when they look the same", (from) => {
    const options = { from, size: SHAPES[from].size, by: "screen" };
    const property = fc.property(streamsOf(from), streamsOf(from), fc.nat(3), (first, more, length) => {
      const second = Buffer.concat([first, more.subarray(0, length)]);
      const [a, b] = [snapshot(first, options), snapshot(second, options)];
      fc.pre(a.bg === b.bg);
      const { equal, report } = compare(first, second, options);
      expect(equal).toBe(a.cols === b.cols && firstDifference(looks(a), looks(b)) === undefined);
      expect(report).not.toMatch(/(?!\n)\p{Cc}/u);
    });
    fc.assert(property, seeded(150));
  });
});

describe("termconv diff", () => {
  test("a malformed record is told of, and fails under --strict", () => {
    const cwd = folderWith({ a: '{"fn":"cls"}', b: '{"fn":"box"}' });
    expect(termconv("diff a b", { cwd })).toMatchObject({ status: 0, err: expect.stringMatching(/b: .*line 1/) });
    expect(termconv("diff --strict a b", { cwd }).status).toBe(1);
  });

  test("0 is the same, 1 different, and 2 trouble", () => {
    const cwd = folderWith({ a: "x", b: "<y>" });
    const status = (args: string) => termconv(`diff -f amiga ${args}`, { cwd, input: "x" }).status;
    expect(["a a", "a -", "a b --html page", "a missing", "a a --mask ("].map(status)).toEqual([0, 0, 1, 2, 2]);
    expect(readFileSync(join(cwd, "page"), "utf8")).toMatch(/<mark>.*x.*<mark>.*&lt;y&gt;/);
  });
});

describe("termconv golden", () => {
  test("the demo streams match theirs", () => {
    expect(termconv("golden fixtures/demo", { cwd: ROOT })).toMatchObject({ status: 0, out: "14 passed, 0 failed\n" });
  });

  test("a later run needs no flags, and --update writes only what changed", () => {
    const cwd = folderWith({ "c/a": "at 10:00\x1f\x3c\x02x", "c/deep/b": "b" });
    expect(termconv("golden -f cpc --size 80x25 --mask \\d+ --update c", { cwd }).out).toMatch(
      /0 passed, 0 failed, 2 updated\n$/,
    );
    writeFileSync(join(cwd, "c/a"), "at 9:30\x1f\x3c\x02x");
    expect(termconv("golden c", { cwd }).status).toBe(0);
    writeFileSync(join(cwd, "c/deep/b"), "]]>&");
    const { status, out } = termconv("golden --reporter junit c", { cwd });
    expect([status, out]).toEqual([1, expect.stringMatching(/tests="2" failures="1"[\s\S]*\+]]&gt;&amp;/)]);
    expect(termconv("golden --update c", { cwd }).out).toMatch(/1 passed, 0 failed, 1 updated\n$/);
    expect(readFileSync(join(cwd, "c/deep/b.golden"), "utf8")).toContain("dialect: cpc\nsize: 80x25\n");
  });

  test("by screen, a change of mode alone fails", () => {
    const cwd = folderWith({ a: "\x04\x01x" });
    termconv("golden -f cpc --by screen --update a", { cwd });
    writeFileSync(join(cwd, "a"), "\x04\x02x");
    expect(termconv("golden a", { cwd })).toMatchObject({ status: 1, out: expect.stringMatching(/40x25.*80x25/) });
  });

  test("a missing golden file, one with no capture, and nothing at all are failures", () => {
    const cwd = folderWith({ "new/a": "a", "orphan/a.golden": "", "empty/.keep": "" });
    expect(termconv("golden new", { cwd })).toMatchObject({ status: 1, out: expect.stringMatching(/is missing/) });
    expect(termconv("golden orphan", { cwd })).toMatchObject({
      status: 1,
      out: expect.stringMatching(/has no capture/),
    });
    expect(termconv("golden empty", { cwd })).toMatchObject({
      status: 2,
      err: expect.stringMatching(/nothing to check/),
    });
  });

  const GOOD =
    "termconv golden 1\ndialect: amiga\nby: transcript\n\ntext: 80x25\n|a\n\nstyles: #000000 on #aaaaaa\n\nend\n";
  test.each(
    some(
      [
        [GOOD.replace("golden 1", "golden 4"), /line 1 gives version 4/],
        [GOOD.replace("|a\n", "<<<<<<< HEAD\n|a\n"), /line 6 holds a merge marker/],
        [GOOD.replace("end\n", ""), /ends where "end" should be/],
        [GOOD.replace("\nend", "7:1-2 #000000 on #aaaaaa\nend"), /line 9 is damaged/],
        ["", /damaged/],
      ],
      3,
    ),
  )("a bad golden file is trouble: %#", (content, message) => {
    const cwd = folderWith({ a: "a", "a.golden": content, good: "a", "good.golden": GOOD });
    expect(termconv("golden .", { cwd })).toMatchObject({
      status: 2,
      out: "1 passed, 1 failed\n",
      err: expect.stringMatching(message),
    });
  });
});

describe("what leaves a region", () => {
  const log = (word: string) => `head\x1b[2;3r\x1b[2H${word}\r\ntwo\r\nthree\r\nfour`;

  test.each([
    ["xterm", log("one"), log("oNe")],
    ["xterm", log(`one${"x".repeat(30)}`), log(`oNe${"x".repeat(30)}`)],
    ["cpc", "\x1a\x02\x05\0\x01\none\r\n2\r\n3", "\x1a\x02\x05\0\x01\noNe\r\n2\r\n3"],
    ["cpc", "\x1a\x02\x05\0\x01\none wraps\r\n2\r\n3", "\x1a\x02\x05\0\x01\noNe wraps\r\n2\r\n3"],
    ["xterm", "xone\r\x1b[P", "xoNe\r\x1b[P"],
  ])("is compared, and traced to its byte: %s %j", (from, a, b) => {
    const { equal, report } = diff(a, b, { from, size: from === "cpc" ? undefined : "10x4" });
    expect([equal, report]).toEqual([false, expect.stringContaining(`b: drawn at offset ${b.indexOf("N")},`)]);
  });

  slowTest("is left out for a golden file of version 1, until --update brings that forward", () => {
    const version1 =
      "termconv golden 1\ndialect: xterm\nby: transcript\nignore-style: yes\n\ntext: 80x25\n|head\n|three\n|four\n\nend\n";
    const cwd = folderWith({ a: log("one"), "a.golden": version1 });
    const golden = (flags = "") => termconv(`golden a${flags}`, { cwd });
    expect(golden().status).toBe(0);
    expect(golden(" --update").out).toMatch(/1 updated/);
    expect(readFileSync(join(cwd, "a.golden"), "utf8")).toBe(
      version1
        .replace("golden 1", "golden 3")
        .replace("by:", "filters: none\nby:")
        .replace("|head", "|one\n|two\n|head"),
    );
    expect(golden(" --update").out).toMatch(/1 passed, 0 failed, 0 updated/);
    writeFileSync(join(cwd, "a"), log("ERROR"));
    expect(golden().status).toBe(1);
  });
});

test("--join shapes a comparison, and a golden file records it", () => {
  const options = { from: "ansi-bbs", size: "2x3", second: { from: "ansi-bbs", size: "3x3" } };
  expect([diff("abcd", "abcd", options).equal, diff("abcd", "abcd", { ...options, join: "always" }).equal]).toEqual([
    false,
    true,
  ]);
  const cwd = folderWith({ a: "abc" });
  termconv("golden -f ansi-bbs --size 2x3 --join always -u a", { cwd });
  expect(readFileSync(join(cwd, "a.golden"), "utf8")).toMatch(/join: always\n[\s\S]*\|abc\n/);
  expect(termconv("golden a", { cwd }).status).toBe(0);
});

test("a window's wrapped line differs from the same one on other rows", () => {
  const screen = (top: string) => `\x1f\x1e\x02SCORE\x1a\0\x03${top}\x09abcdef`;
  const tops = ["\0", "\x01", "\x02", "\x03"];
  for (const one of tops)
    for (const other of tops) expect(diff(screen(one), screen(other), { from: "cpc" }).equal).toBe(one === other);
});

test("both sides join their rows by one rule", () => {
  const line = "0123456789abc";
  const options = { from: "xterm", size: "10x4", ignoreStyle: true };
  expect(diff(`\x1b[41m${line}\x1b[m`, line, options).equal).toBe(true);
  expect(diff(line, line, { ...options, second: { from: "ansi-bbs", size: "10x4" } }).equal).toBe(true);
  expect(diff(line, "0123456789\x1b[2Habc", { from: "ansi-bbs", size: "10x4" }).equal).toBe(true);
});

test("a difference from a golden file of version 1 is traced by that version's lines", () => {
  const cwd = folderWith({
    a: "\x1b[?1049h1\r\n2\r\n3\r\nX",
    "a.golden": "termconv golden 1\ndialect: xterm\nsize: 4x2\nignore-style: yes\n\ntext: 4x2\n|3\n|4\n\nend\n",
  });
  expect(termconv("golden a", { cwd }).out).toMatch(/line 2, column 1\n.*drawn at offset 17,/);
});
