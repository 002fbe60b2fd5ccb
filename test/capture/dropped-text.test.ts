import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { Converter, openCapture, snapshot } from "../../src/index.js";
import { numbered, read, withSauce } from "../support/capture.js";
import { bytes, inChunks, latin1 } from "../support/cases.js";
import { folderWith, script, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { onXterm } from "../support/headless.js";
import { textOf } from "../support/looks.js";

describe("the time before each line", () => {
  const stamped = (text: string) => `[10:00:00.123] ${text}\r\n[10:00:01.123] ok\r\n`;

  test.each([
    ["ASCII", undefined, "a"],
    ["Latin-1", undefined, "Gr\xf6\xdfe"],
    ["Latin-1 in colour", undefined, "\x1b[31mGr\xf6\xdfe\x1b[0m\x1b[K\t\x07"],
    ["code page 437 in colour", undefined, "\x1b[1;31m\xc9\xcd\xcd\xcd\xcd\xcd\xcd\xbb\x1b[0m"],
    ["a modern log that moves its cursor", "xterm", "\xe9\x1b[2C"],
    ["plain text for an Amiga", "amiga", "Gr\xf6\xdfe"],
    ["plain text for a CPC", "cpc", "a"],
  ])("is text in %s", async (_, from, text) => {
    expect((await read(stamped(text), { from })).text.match(/10:00:0/g)).toHaveLength(2);
  });

  test.each([
    [undefined, "\x9b1ma\x9b0m"],
    ["amiga", "\x1b[1ma"],
    ["cpc", "\x0f\x02a"],
    ["adm3a", "ax\x1b= !\x20"],
  ])("is a recorder's beside the codes of %s: %j", async (from, text) => {
    expect((await read(stamped(text), { from })).text).toBe("a\nok\n");
  });

  test("gets a hint for an old machine, and none in a modern log", async () => {
    expect((await read(stamped("a"), { from: "amiga" })).notes).toEqual([
      expect.stringMatching(/try --undo timestamps$/),
    ]);
    expect((await read(stamped("a"))).notes).toEqual([]);
  });

  slowTest("is still dropped for a golden file that was stored without it", () => {
    const cwd = folderWith({ new: stamped("a"), old: stamped("a") });
    termconv("golden -u -f amiga --by transcript --undo timestamps new", { cwd });
    const stored = readFileSync(join(cwd, "new.golden"), "utf8").replace(/undo: .*\n/, "");
    writeFileSync(join(cwd, "new.golden"), stored);
    writeFileSync(join(cwd, "old.golden"), stored.replace("golden 3", "golden 1").replace(/filters: .*\n/, ""));
    expect(termconv("golden .", { cwd })).toMatchObject({ status: 0, out: "2 passed, 0 failed\n" });
  });
});

describe.each(["ansi-bbs", "amiga-ansi"])("after a 1A in %s", (from) => {
  const SESSION = "one\r\n\x1atwo\r\n\x1a\x1athree";
  const SAUCE = latin1(withSauce("\x1a"));
  const lossesOf = (input: string, chunkSize: number) => {
    const converter = new Converter({ from, to: "text" });
    for (const chunk of inChunks(bytes(input), chunkSize)) converter.write(chunk);
    converter.end();
    return converter.losses;
  };

  test.each([1, 1000])("a session is read to its end, in chunks of %i", async (chunkSize) => {
    expect(await read(SESSION, { from }, chunkSize)).toMatchObject({
      text: "one\ntwo\nthree\n",
      notes: [expect.stringContaining("--keep stray-eof")],
    });
    expect((await read(`one\r\n${SAUCE}\r\ntwo\r\n`, { from }, chunkSize)).text).toMatch(/two\n$/);
  });

  test.each([
    ["a file of art", SESSION, { name: "a.ans" }],
    ["a file with a SAUCE record", SESSION + SAUCE, {}],
    ["CP/M's last record", SESSION.padEnd(128, "."), {}],
    ["a few stray bytes", "one\r\n\x1athree", {}],
  ])("%s ends, unless more is asked for", async (_, input, options) => {
    expect((await read(input, { from, ...options })).text).toBe("one\n");
    expect((await read(input, { from, ...options, undo: ["stray-eof"] })).text).toContain("three");
  });

  slowTest("a golden file of version 1 still ends there", () => {
    const cwd = folderWith({ a: "one\r\n" });
    termconv(`golden -u -f ${from} --size 80x25 a`, { cwd });
    const stored = readFileSync(join(cwd, "a.golden"), "utf8");
    writeFileSync(join(cwd, "a.golden"), stored.replace("golden 3", "golden 1").replace(/filters: .*\n/, ""));
    writeFileSync(join(cwd, "a"), SESSION);
    expect(termconv("golden a", { cwd })).toMatchObject({ status: 0, out: "1 passed, 0 failed\n" });
  });

  test.each([1, 1000])("text that is not drawn is reported, and a trailer is not, in chunks of %i", (chunkSize) => {
    for (const rest of ["x", "\0\0text", "SAUCE", `${SAUCE}more`])
      expect(lossesOf(`one\x1a${rest}`, chunkSize), rest).toMatchObject([
        { kind: "lost", count: 1, example: expect.stringMatching(/after the 1A.* at offset 3$/) },
      ]);
    for (const rest of [
      "",
      "\x1a".repeat(20_000),
      "\x1a\x1a\0\0",
      "\r\n",
      SAUCE,
      `COMNT${"c".repeat(128)}${SAUCE.slice(1)}\x1a`,
    ])
      expect(lossesOf(`one\x1a${rest}`, chunkSize), rest).toEqual([]);
  });
});

describe.each([1, 1000])("after padding in a gzip file, in chunks of %i", (chunkSize) => {
  test.each(["\0".repeat(10), "\x1a".repeat(2000)])("another file is read", async (padding) => {
    const file = Buffer.concat([gzipSync("one\n"), bytes(padding), gzipSync("two\n"), bytes(padding)]);
    expect((await read(file, {}, chunkSize)).text).toBe("one\ntwo\n");
  });

  test("any other bytes are refused", async () => {
    await expect(read(Buffer.concat([gzipSync("one\n"), bytes("\0\0\0two\n")]), {}, chunkSize)).rejects.toThrow(
      /damaged/,
    );
  });
});

describe.each(some(["ansi-bbs", "amiga-ansi"], 2))("a move in tall art of %s", (from) => {
  const art = (rows: number, end: string) => numbered(rows, (row) => `${row}\r\n`) + end;
  const rowOfEdit = async (input: string) =>
    (await read(input, { from, scrolls: "if tall" })).text.split("\n").findIndex((line) => line.includes("EDIT")) + 1;

  test.each([
    [1500, "\x1b[1400AEDIT", 101],
    [12_000, "\x1b[9000AEDIT", 3001],
    [12_000, "\x1b[5000;1HEDIT", 5000],
    [12_000, "\x1b[s\r\n\r\n\x1b[uEDIT", 12_001],
    [12_000, "\x1b[H\x1b[2J\x1b[2HEDIT", 12_002],
  ])("after %i rows, %j lands on row %i", async (rows, end, row) => {
    expect(await rowOfEdit(art(rows, end))).toBe(row);
  });

  slowTest.each(some(["EDIT\x1b[2400B", "EDIT"], 2))("a terminal gets every row of it, with %j on row 101", (end) => {
    const cwd = folderWith({ a: art(2500, `\x1b[2400A${end}`) });
    for (const flags of ["--colors theme", "--to-size 80x25"]) {
      const { grid } = onXterm([termconv(`-f ${from} ${flags} a`, { cwd }).bytes], { cols: 80, rows: 25 });
      expect(`${textOf(grid).slice(0, 2500).join("\n")}\n`).toBe(
        numbered(2500, (row) => `${row === 101 ? "EDIT" : row}\n`),
      );
    }
  });

  test.each(["\x1b[11000AEDIT", "\x1b[100;1HEDIT", "\x1b[H\x1b[K", "\x1b[5BEDIT"])(
    "%j is refused where no screen has that row",
    async (end) => {
      await expect(rowOfEdit(art(12_000, end))).rejects.toThrow("a move can reach only 10,000 rows");
    },
  );

  slowTest("from a long pipe, lands on its row or is refused", () => {
    const piped = (end: string) =>
      script(`set -o pipefail; cat a | termconv -f ${from} -t text | tail -900`, folderWith({ a: art(400_000, end) }));
    expect(piped("\x1b[900AEDIT").out.split("\n")[0]).toBe("EDIT01");
    expect(piped("\x1b[1400AEDIT")).toMatchObject({ status: 2, err: expect.stringContaining("only 1,000 rows") });
  });

  slowTest("a comparison names the picture that is too tall for its width", () => {
    const cwd = folderWith({ short: "x", wide: withSauce(art(2001, "\x1a"), { cols: 1000 }) });
    const { status, err } = termconv(`diff -f ${from} --by screen short wide`, { cwd });
    expect([status, err]).toEqual([2, expect.stringContaining("wide: the picture has over 2,000 rows")]);
  });

  test("the library gives no snapshot of a picture that has lost its top, unless that was cleared", async () => {
    const opened = await Promise.all(["", "\x1b[2Jend"].map((end) => openCapture(bytes(art(10_001, end)), { from })));
    expect(() => snapshot(opened[0].bytes, opened[0].options)).toThrow("over 10,000 rows");
    expect(snapshot(opened[1].bytes, opened[1].options).lines).toEqual(["end"]);
  });
});
