// The command and the matcher check each other's golden files.
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { openCapture } from "../../src/index.js";
import { screenDifference } from "../../src/testing/matcher.js";
import "../../src/vitest.js";
import { bytes, FIXTURES } from "../support/cases.js";
import { folderWith, termconv } from "../support/command.js";
import { some } from "../support/effort.js";

/** As the matcher writes it, with no word of filters. */
const golden = (dialect: string, ...lines: string[]) =>
  `termconv golden 2\ndialect: ${dialect}\nby: transcript\nignore-style: yes\n\ntext: 80x25\n|${lines.join("\n|")}\n\nend\n`;

test.each(
  some(
    [
      ["wrapped", gzipSync("one\r\ntwo"), "two"],
      ["read with a guess", "one\ntwo", "two"],
      ["read with none", "one\ntwo", "   two"],
    ],
    3,
  ),
)("the command passes the matcher's file for a capture that is %s", (_name, log, second) => {
  const cwd = folderWith({ log, "log.golden": golden("ansi-bbs", "one", second) });
  expect(termconv("golden log", { cwd }).status).toBe(0);
  const other = folderWith({ log, "log.golden": golden("ansi-bbs", "one", "three") });
  expect(termconv("golden log", { cwd: other })).toMatchObject({ status: 1, out: expect.stringContaining("+two") });
});

test("the matcher makes no guess of its own for such a file, and takes one that it is given", async () => {
  const cwd = folderWith({ straight: golden("ansi-bbs", "one", "two"), stepped: golden("ansi-bbs", "one", "   two") });
  const { bytes: log, options } = await openCapture(bytes("one\ntwo"), { from: "ansi-bbs" });
  // With a state of its own, so that vitest does not count a failed snapshot.
  const context = { isNot: false, snapshotState: { snapshotUpdateState: "none" }, poll: undefined };
  expect(screenDifference(context, log, join(cwd, "straight"), {})).toContain("+   two");
  for (const name of ["straight", "stepped"]) expect(log).toMatchScreen(join(cwd, name), options);
});

test("the matcher passes the command's file for a capture, and for what openCapture makes of that", async () => {
  const file = gzipSync("one\ntwo");
  const cwd = folderWith({ log: file });
  termconv("golden -f xterm -u log", { cwd });
  const { bytes: log, options } = await openCapture(file, { from: "xterm" });
  expect(file).toMatchScreen(join(cwd, "log.golden"));
  expect(log).toMatchScreen(join(cwd, "log.golden"), options);
});

test("the matcher passes a file of version 1 that the command wrote after its filters", () => {
  const [capture, copy] = [join(FIXTURES, "release-0.1/golden/script.log.gz"), join(folderWith(), "golden")];
  copyFileSync(`${capture}.golden`, copy);
  expect(readFileSync(capture)).toMatchScreen(copy);
});

test("the matcher judges bytes by the name that it is given", () => {
  const art = bytes("one\r\n\x1atwo lines\r\nthree\r\n");
  const cwd = folderWith({ "a.ans": art });
  termconv("golden -f ansi-bbs -u a.ans", { cwd });
  expect(art).toMatchScreen(join(cwd, "a.ans.golden"), { name: "a.ans" });
});

test.each([
  [[{ from: "amiga" }, { szie: 1 }], 'unknown option "szie"'],
  [["a.golden", { from: "cpc", raw: true, undo: ["lf"] }], "leave out --undo"],
  [[bytes("a"), { from: "amiga", undo: ["zzz"] }], 'unknown filter "zzz"'],
  [[new URL("file:///a.golden"), { from: "amiga" }], "must be an object, not URL"],
])("the matcher refuses %j", (given, message) => {
  expect(() => expect(bytes("a")).toMatchScreen(...given)).toThrow(message);
});

test("a long pipe is compared to its end", () => {
  const log = `${"x\r".repeat(600_000)}end`;
  expect(termconv("diff -f amiga - log", { cwd: folderWith({ log }), input: log }).status).toBe(0);
});
