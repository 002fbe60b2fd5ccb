import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compare } from "../../src/index.js";
import { bytes, FIXTURES } from "../support/cases.js";
import { folderWith, script, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { checkAgainst, goldenOf } from "../support/golden.js";
import { SHAPES, seeded, streamsOf } from "../support/streams.js";

const VIEWS = ["screen", "transcript", "history"];

describe.each(some(Object.keys(SHAPES), 3))("a golden file of %s", (from) => {
  const optionsOf = fc
    .record({ by: fc.constantFrom(...VIEWS), ignoreStyle: fc.boolean() })
    .map((options) => ({ ...options, from, size: SHAPES[from].size }));

  test("matches its stream with no flags, even after an editor has had it", () => {
    const property = fc.property(
      streamsOf(from, ["|", "* ", "end"]),
      optionsOf,
      fc.integer({ min: 1, max: 99 }),
      (input, options, step) => {
        const file = goldenOf(input, options);
        const edited = `\ufeff${file.replace(/ *\n/g, "\r\n")}`;
        for (const saved of [file, edited, Buffer.from(edited, "utf16le")])
          expect(checkAgainst(saved, input, step)).toBe("");
      },
    );
    fc.assert(property, seeded(40));
  });

  test("fails just the streams that differ from its own", () => {
    const property = fc.property(
      streamsOf(from),
      streamsOf(from),
      fc.nat(3),
      optionsOf,
      (first, more, length, options) => {
        const second = Buffer.concat([first, more.subarray(0, length)]);
        expect(checkAgainst(goldenOf(first, options), second) === "").toBe(compare(first, second, options).equal);
      },
    );
    fc.assert(property, seeded(30));
  });
});

slowTest.each(VIEWS)("any capture passes straight after an update, by %s and with no flags", (by) => {
  const wrappers = [
    (data) => data,
    gzipSync,
    (data) => Buffer.from(data.toString("latin1")),
    (data) => Buffer.concat([data, Buffer.alloc(256 - (data.length % 128), 0x1a)]),
  ];
  const streams = Object.keys(SHAPES).flatMap((from) => fc.sample(streamsOf(from), seeded(12)));
  const cwd = folderWith(
    Object.fromEntries(streams.map((data, at) => [`c/${at}`, wrappers[at % wrappers.length](data)])),
  );
  script(`cp -r ${FIXTURES}/samples c/; find c -name '*.json' -delete`, cwd);
  const [, refused, written, skipped] = /(\d+) failed, (\d+) updated(, \d skipped)\n$/.exec(
    termconv(`golden -q --by ${by} -u c`, { cwd }).out,
  );
  expect(Number(written)).toBeGreaterThan(streams.length);
  // What cannot be read at all has no golden file, and is refused again.
  const { out } = termconv("golden -q c", { cwd });
  expect(out).toBe(`${written} passed, ${refused} failed${skipped}\n`);
  expect(termconv("golden -q -u c", { cwd }).out).toBe(`${written} passed, ${refused} failed, 0 updated${skipped}\n`);
});

describe("a golden file records", () => {
  function project(content: string | Uint8Array, flags = "") {
    const cwd = folderWith({ a: content });
    const golden = (more = "") => termconv(`golden a${more}`, { cwd });
    expect(golden(` -u${flags}`).status).toBe(0);
    const file = () => readFileSync(join(cwd, "a.golden"), "utf8");
    return { golden, file, change: (next: string | Uint8Array) => writeFileSync(join(cwd, "a"), next, "latin1") };
  }

  test("the size that was detected", () => {
    const { golden, file } = project("\f\x1f\x46\x16hello");
    expect([file(), golden().status]).toEqual([expect.stringContaining("\nsize: 80x25\n"), 0]);
  });

  test("that no filter ran, so that none hides a change, even in an update", () => {
    const { golden, file, change } = project("caf\xe9\n", " -f amiga");
    expect(file()).toContain("\nfilters: none\n");
    change("caf\xc3\xa9\n");
    expect(golden()).toMatchObject({ status: 1, out: expect.stringContaining("+cafÃ©") });
    golden(" -u");
    expect(file()).toMatch(/filters: none\n[\s\S]*\|cafÃ©\n/);
  });

  test.each(
    some(
      [
        ["timestamps", "amiga", "\x9bKa\nb\n", "[10:00:00] \x9bKa\n[10:00:01] b\n"],
        ["bom", "amiga", "a", "\xef\xbb\xbfa"],
        ["script", "amiga", "a", "Script started on 2026-01-01 10:00\na"],
        ["padding", "cpc", "a", "a".padEnd(128, "\x1a")],
      ],
      6,
    ),
  )("that %s did not run", (name, from, plain, wrapped) => {
    const { golden, change } = project(plain, ` -f ${from} --by history`);
    change(wrapped);
    expect(golden().status).toBe(1);
    const other = project(wrapped, ` -f ${from} --by history`);
    expect([other.file(), other.golden().status]).toEqual([expect.stringContaining(`\nfilters: ${name}\n`), 0]);
  });

  slowTest("the filters that ran, in order, and a check runs those even where it would not guess them", () => {
    const { golden, file, change } = project(
      gzipSync(gzipSync(Buffer.from("[10:00:00] \x1b[Ké\r\n[10:00:01] \r\n"))),
      " -f amiga --undo crlf --by transcript",
    );
    expect(file()).toContain("\nfilters: gzip, gzip, unicode, timestamps, crlf\n");
    change(gzipSync(gzipSync(Buffer.from("[11:00:00] é\n"))));
    expect(golden().status).toBe(0);
    expect(golden(" --keep timestamps").status).toBe(1);
  });

  slowTest("a filter that no longer suits its capture, until an update looks afresh", () => {
    const { golden, file, change } = project(gzipSync("a"), " -f amiga");
    change("plain text");
    expect(golden()).toMatchObject({ status: 1, out: expect.stringMatching(/no longer suits .*\(gzip\).*--update/) });
    golden(" -u");
    expect(file()).toMatch(/filters: none\n[\s\S]*\|plain text\n/);
    change(Buffer.from("\ufeffé", "utf16le"));
    golden(" -u");
    expect([file(), golden().status]).toEqual([expect.stringMatching(/filters: utf16, unicode\n[\s\S]*\|é\n/), 0]);
  });
});

slowTest("a capture with a golden file is checked whatever its name", () => {
  const names = ["README.bin", "LICENSE", "a.md", ".hidden", ".folder/a", "deep/a.timing"];
  const cwd = folderWith({
    ...Object.fromEntries(names.map((name) => [`c/${name}`, "old"])),
    "c/.other": "",
    "c/.folder/b": "",
    "c/._a.golden": "",
    "c/odd": "old",
  });
  script(
    `cd c; termconv golden -f amiga -u ${names.join(" ")} odd; mv odd odd.was; mv odd.golden odd.golden.golden; mv odd.was odd.golden`,
    cwd,
  );
  expect(termconv("golden c", { cwd }).out).toBe("7 passed, 0 failed, 3 skipped\n");
  for (const name of [...names, "odd.golden"]) writeFileSync(join(cwd, "c", name), "new");
  expect(termconv("golden c", { cwd }).out).toMatch(/\n0 passed, 7 failed, 3 skipped\n$/);
});

describe("a long golden file", () => {
  const log = Array.from({ length: 5000 }, (_, at) => `\x9b32mok\x9bm test ${at}\n`).join("");
  const file = goldenOf(bytes(log), { from: "amiga" });

  test("holds the styles of every line", () => {
    expect(checkAgainst(file, bytes(log))).toBe("");
    expect(checkAgainst(file, bytes(log.replace("2mok\x9bm test 4000", "3mok\x9bm test 4000")))).toContain(
      "line 4001, column 1",
    );
  });

  slowTest("holds the styles of lines that have very many", () => {
    const striped = (last: string) => bytes(`${`${"\x9b32ma\x9b33mb".repeat(2000)}\n`.repeat(12)}\x9b${last}mc`);
    const own = goldenOf(striped("32"), { from: "amiga" });
    expect([checkAgainst(own, striped("32")), checkAgainst(own, striped("30"))]).toEqual([
      "",
      expect.stringContaining("line 13, column 1"),
    ]);
  });

  test("names a damaged line, even past the end of a shortened report", () => {
    const lines = file.split("\n");
    const at = lines.findIndex((line) => line.startsWith("4900:"));
    const damaged = (line: string) => () => checkAgainst(lines.with(at, line).join("\n"), bytes(log.toUpperCase()));
    expect(damaged("4900:1-2 #red")).toThrow(`line ${at + 1} is damaged`);
    expect(damaged("7:1-2 on #000000")).toThrow(`line ${at + 1} is damaged: it is out of order`);
    expect(damaged("=======")).toThrow(`line ${at + 1} holds a merge marker`);
  });

  slowTest("of endless lines is checked, and its differences told, in a small heap", () => {
    const cwd = folderWith({ a: "abcdefghij".repeat(300_000) });
    const nodeFlags = ["--max-old-space-size=96"];
    termconv("golden -f xterm -u a", { cwd });
    expect(termconv("golden a", { cwd, nodeFlags }).status).toBe(0);
    writeFileSync(join(cwd, "a"), `X${"abcdefghij".repeat(300_000)}`);
    expect(termconv("golden a", { cwd, nodeFlags })).toMatchObject({
      status: 1,
      out: expect.stringMatching(/\n\+Xabc[\s\S]*shortened/),
    });
  });

  slowTest("is written and checked in a small heap", () => {
    const cwd = folderWith({ a: log.repeat(60) });
    const nodeFlags = ["--max-old-space-size=32"];
    expect(termconv("golden -f amiga --by history -u a", { cwd, nodeFlags }).status).toBe(0);
    expect(termconv("golden a", { cwd, nodeFlags }).out).toBe("1 passed, 0 failed\n");
  });
});

describe("a damaged golden file", () => {
  const GOOD = goldenOf(bytes("1 a\n\x9b1mb"), { from: "amiga", by: "history", mask: ["\\d"] });

  test.each([
    ["by: history", "by: histroy", 3],
    ["by: history", "size: big", 3],
    ["by: history", "raw: no", 3],
    ["by: history", "by: history\nby: screen", 4],
    ["by: history", "filters: zip", 3],
    ['"\\\\d"', '"("', 4],
    ["|b", "b", 8],
    ["styles: #", "styles: ", 13],
    ["2:1-1", "3:1-1", 14],
    ["end\n", "end\nmore\n", 17],
  ])("names its line: %j as %j", (good, bad, line) => {
    expect(() => checkAgainst(GOOD.replace(good, bad), bytes("x"))).toThrow(`line ${line} is damaged`);
  });

  test.each(
    some(
      [
        ["|b\n", "<<<<<<< ours\n|b\n=======\n|c\n>>>>>>> theirs\n"],
        ["2:1-1", "<<<<<<< ours\n2:1-1"],
        [
          "by: history\n",
          "<<<<<<< ours\nby: history\n||||||| base\nsize: 9x9\n=======\nby: screen\njoin: never\n>>>>>>> theirs\n",
        ],
      ],
      3,
    ),
  )("is written again by --update, with its flags: %j", (good, bad) => {
    const cwd = folderWith({ a: "1 a\n\x9b1mb", "a.golden": GOOD.replace(good, bad) });
    expect(termconv("golden a", { cwd })).toMatchObject({
      status: 2,
      err: expect.stringMatching(/a.golden: line \d+ holds a merge marker/),
    });
    expect(termconv("golden -u a", { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, "a.golden"), "utf8")).toBe(GOOD.replace("by:", "filters: none\nby:"));
  });
});

test.each(
  some(["dialect: amigo", "dialect: amiga\npalette: zz", "dialect: cpc\nsize: 9x9", "dialect: cpc\noption: zz"], 4, 2),
)("a source that does not exist is named by its line, and is not updated away: %j", (lines) => {
  const cwd = folderWith({
    a: "a",
    "a.golden": goldenOf(bytes("a"), { from: "amiga" }).replace("dialect: amiga", lines),
  });
  const err = expect.stringContaining(`a.golden: line ${lines.split("\n").length + 1}: `);
  for (const flags of ["", " -u"]) expect(termconv(`golden a${flags}`, { cwd })).toMatchObject({ status: 2, err });
});

slowTest("a new golden file holds the end of a capture that takes several reads", () => {
  const cwd = folderWith({ a: `${"x\r".repeat(600_000)}end\n`, b: "b" });
  expect(termconv("golden -f amiga -u a b", { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, "a.golden"), "utf8")).toContain("\n|end\n");
});
