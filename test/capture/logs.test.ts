// The guesses about a modern log: its line ends, its size and its overstrike.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { convert } from "../../src/index.js";
import { numbered, read } from "../support/capture.js";
import { bytes, utf8 } from "../support/cases.js";
import { folderWith, script, termconv } from "../support/command.js";
import { slowTest } from "../support/effort.js";

const XTERM = { from: "xterm" };
const wide = (start: string, cols: number) => `${start.padEnd(cols - 2, ".-")}=>`;

describe("line ends", () => {
  test.each([
    ["one CR LF among bare LFs", "head\r\nb\nc\n", "head\nb\nc\n"],
    ["a script that addresses the cursor", "\x1b[2;1Hone\ntwo\n", "\none\ntwo\n"],
    ["a CR LF past the look-ahead", `${"x\n".repeat(40_000)}a\r\nb\nc`, `${"x\n".repeat(40_000)}a\nb\nc\n`],
    [
      "one sentence with a bare LF",
      "a\r\nb\r\nthis line ends in a bare LF\nc\r\n",
      "a\nb\nthis line ends in a bare LF\nc\n",
    ],
    ["one word with a bare LF", "a\r\nb\r\n\tdone\nc\r\n", "a\nb\n        done\nc\n"],
    ["a tty's log, where LF goes down", "a\r\nb\r\nc\nd\r\n", "a\nb\nc\n d\n"],
    ["curses, which steps back after LF", "\x1b[1;3H|\n\b|\n\b|\nx", "  |\n  |\n  |\n   x\n"],
    ["curses with a region", "\x1b[1;9r\x1b[1;3Ha\nb", "  a\n   b\n"],
    [
      "many lines that end in CR",
      "one\rtwo\r\rthree\rfour\rfive\rsix\rseven\reight\r",
      "one\ntwo\n\nthree\nfour\nfive\nsix\nseven\neight\n",
    ],
    ["the states of a line that an LF ends", "Connecting\rFetching  \rLinking   \rDone      \n", "Done\n"],
    ["a progress line", numbered(20, (step) => `copying ${step}%\r`), "copying 20%\n"],
  ])("%s", async (_name, stream, text) => {
    for (const options of [XTERM, {}]) expect((await read(stream, options, 1000)).text).toBe(text);
  });

  test("a few CRs under -f get a hint, and --undo cr takes it", async () => {
    const stream = "The first line of it.\rThe second.\rAnd a third one here.\r";
    expect((await read(stream, XTERM)).notes.join()).toContain("try --undo cr");
    for (const from of ["xterm", "amiga", "cpc"])
      expect((await read(`${stream}a\r\nb`, { from, undo: ["cr"] }, 1)).text).toBe(
        `${stream.replaceAll("\r", "\n")}a\nb\n`,
      );
  });

  test("a pipe that pauses between the states of a line keeps it one line", () => {
    const feed = "printf 'Resolving\\rFetching \\rLinking  \\r'; sleep 1; echo 'done     '";
    expect(script(`(${feed}) | termconv -t text`, folderWith()).out).toBe("done\n");
  });

  test("are not guessed under --raw or --keep lf, or in the library", async () => {
    const stream = "head\r\nb\nc\n";
    expect((await read(stream, { raw: true })).text).toBe("head\nb\n c\n");
    expect((await read(stream, { keep: ["lf"] })).text).toBe("head\nb\n c\n");
    expect(utf8(convert(bytes(stream), { ...XTERM, to: "text" }))).toBe("head\nb\n c\n");
  });
});

describe("a log's size", () => {
  const frame = (rows: number, cols: number) =>
    `\x1b[H${numbered(rows - 1, (row) => `${wide(`${row}`, cols)}\r\n`)}end`;

  test.each([
    ["an address", "\x1b[1;85HHP 10\x1b[28;1Hstatus", "89x28"],
    ["a column", "name\x1b[100G[ OK ]\n", "105x25"],
    ["a region", "\x1b[1;40r", "80x40"],
    ["rows that would have wrapped onto the next", `\x1b[1;1H${wide("a", 120)}\x1b[2;1Hb`, "120x25"],
    ["a line that is drawn again after a CR", `${wide("step 1", 110)}\r${wide("step 2", 110)}\n`, "110x25"],
    ["a line that is drawn again from below", `${wide("job", 94)}\n\x1b[A\x1b[2Kjob done\n`, "94x25"],
    ["two such lines", `${wide("one", 90)}\n${wide("two", 100)}\n\x1b[2Aone done\ntwo done\n`, "100x25"],
    ["two such lines that give way to another", `${wide("a", 90)}\n${wide("b", 95)}\n\x1b[2A\x1b[Jdone\n`, "95x25"],
    ["a tall block that is drawn again", `${numbered(40, (row) => `job ${row}\n`)}\x1b[40Ajob 1 done`, "80x41"],
    ["frames that are drawn from the top", frame(40, 120).repeat(3), "120x40"],
    ["one frame of padded rows", `\x1b[H\x1b[2J${numbered(9, (row) => `${`${row}`.padEnd(131)}\x1b[K\r\n`)}`, "131x25"],
    ["a pager's first page", `\x1b[?1049h\r${numbered(42, (row) => `${row}\r\n`)}:\r\x1b[Ka\r\nb\r\n:`, "80x43"],
    ["a pager's long lines", `\x1b[?1049h${numbered(29, (row) => `${wide(`${row}`, 90 + row)}\r\n`)}:`, "119x30"],
    ["less, which wraps with a space and a backspace", `${wide("a", 132)} \b${wide("b", 132)} \bc\r\n`, "132x25"],
    ["vim, which wraps with its last glyph doubled", `\x1b[1;1H${wide("a", 120)}>\x1b[2;1Hb`, "120x25"],
    ["a line editor, which wraps with a space and a CR", `${wide("$ echo", 100)} \rmore\r\n`, "100x25"],
    ["zsh, which ends a line with a mark and spaces", `abc%${" ".repeat(119)}\r \r$ `, "120x25"],
  ])("is inferred from %s", async (_name, stream, size) => {
    for (const options of [XTERM, {}]) {
      const { cols, rows } = await read(stream, options);
      expect(`${cols}x${rows}`).toBe(size);
    }
  });

  test.each([
    ["a probe for the corner", "\x1b7\x1b[999;999H\x1b[6n\x1b8a"],
    ["an address with no text", "\x1b[50;150H\x1b[Ha"],
    ["text at the far edge", "\x1b[999;1Hstatus\x1b[1;1H\x1b[999C\x1b[5D[ok]"],
    ["a move far to the right and back", "Starting\x1b[300C\x1b[8D[ ok ]\r\n\x1b[H\x1b[500Bx"],
    ["long lines", `${wide("a", 200)}\r\n${wide("b", 300)}\r\r\n`],
    ["a program that counts wrapped rows", `keep\n${wide("job", 100)}\n\x1b[2A\x1b[Jjob done\n`],
    ["less at 80 columns", `${wide("a", 80)} \b${wide("b", 80)} \b:\r\x1b[Kc`],
    ["vim at 80 columns", `\x1b[1;1H${wide("a", 80)}>\x1b[2;1Hb`],
    ["a line editor at 80 columns", `\x1b[?2004h${wide("$ echo", 200)}\r\x1b[2A$ Echo`],
  ])("stays 80x25 after %s", async (_name, stream) => {
    expect(await read(stream, XTERM)).toMatchObject({ cols: 80, rows: 25 });
  });

  test("is not inferred under --raw or --size, or where it was recorded", async () => {
    const stream = "\x1b[30;100Hx";
    const cast = `{"version":2,"width":90,"height":20}\n${JSON.stringify([0, "o", stream])}\n`;
    expect(await read(stream, { raw: true })).toMatchObject({ cols: 80, rows: 25 });
    expect(await read(stream, { size: "70x10" })).toMatchObject({ cols: 70, rows: 10 });
    expect(await read(cast)).toMatchObject({ cols: 90, rows: 20 });
  });

  test("where it is unknown, an erase at a wrap loses no glyph", async () => {
    const stream = `${wide("grep", 80)}\x1b[m\x1b[Kmore\n`;
    expect((await read(stream)).text).toBe(`${wide("grep", 80)}more\n`);
    expect(utf8(convert(bytes(stream), { ...XTERM, to: "text" }))).toBe(`${wide("grep", 80)}more\n`);
    for (const options of [{ size: "80x25" }, { raw: true }])
      expect((await read(stream, options)).text).toBe(`${wide("grep", 80).slice(0, -1)}more\n`);
  });

  const redrawn = (cols: number) => `${wide("job", cols)}\n\x1b[A\x1b[2Kjob done\n`;

  test("is told of, and never overrides a target's", () => {
    const input = redrawn(94);
    expect(termconv("-t text", { input })).toMatchObject({
      out: "job done\n",
      err: expect.stringMatching(/read at 94x25.*--size/),
    });
    const { out, err } = termconv("--to-size 80x24", { input });
    expect([out.includes("job.-"), err]).toEqual([true, expect.stringMatching(/try --size 94x25/)]);
    expect(termconv("--to-size 100x30", { input }).err).toBe("");
    expect(termconv("detect", { input }).out).toMatch(/xterm --size 94x25 /);
  });

  slowTest("is one for both files of a diff", () => {
    const cwd = folderWith({
      a: redrawn(94),
      b: redrawn(120),
      c: "job done\n",
      d: "\xdb\xdb\xdb\r\n",
      e: `\xdb\xdb\xdb${"\r\n".repeat(30)}`,
    });
    for (const files of ["a b", "c b", "a c", "d e"])
      expect(termconv(`diff --by screen ${files}`, { cwd }).status, files).toBe(0);
  });

  slowTest("is kept in a golden file, as a guessed character set is, until an update", () => {
    const cwd = folderWith({ a: `it\x92s\n${redrawn(94)}` });
    const header = () => readFileSync(join(cwd, "a.golden"), "utf8").split("text:")[0];
    termconv("golden -u --by screen a", { cwd });
    expect(header()).toMatch(/inferred-size: 94x25\ncharset: windows-1252\n/);
    writeFileSync(join(cwd, "a"), `it\x92s\n${redrawn(90)}`, "latin1");
    expect(termconv("golden a", { cwd }).status).toBe(0);
    termconv("golden -u a", { cwd });
    expect(header()).toContain("inferred-size: 90x25\n");
  });

  slowTest(
    "and a picture's height are not guessed for a golden file of version 1, whose failure names --update",
    () => {
      const golden = (dialect: string, lines: string[]) =>
        `termconv golden 1\ndialect: ${dialect}\nby: screen\nignore-style: yes\n\ntext: 80x25\n${Array.from({ length: 25 }, (_, at) => `|${lines[at] ?? ""}\n`).join("")}\nend\n`;
      const cwd = folderWith({
        log: redrawn(94),
        "log.golden": golden("xterm", [wide("job", 94).slice(0, 80), "job done"]),
        art: numbered(30, (row) => `${row}\r\n`),
        "art.golden": golden(
          "ansi-bbs",
          Array.from({ length: 24 }, (_, at) => `${at + 7}`),
        ),
        misread: "head\r\nb\nc\n",
        "misread.golden": golden("xterm", ["head", "b", " c"]),
      });
      expect(termconv("golden log art", { cwd }).out).toBe("2 passed, 0 failed\n");
      expect(termconv("golden misread", { cwd })).toMatchObject({
        status: 1,
        out: expect.stringMatching(/misread.*--update/),
      });
    },
  );
});

describe("overstrike", () => {
  const styles = async (stream: string | Buffer, options = {}, chunkSize = undefined) => {
    const { lines, runs } = await read(stream, options, chunkSize);
    return [lines, runs.map(({ row, col, len, attrs }) => `${row}:${col}+${len} ${attrs}`)];
  };

  test.each([1, 1000])("is bold and underline, in chunks of %i", async (chunkSize) => {
    const page = Buffer.from("N\bNÄ\bÄ _\bf_\bé x\b_ _\bb\bb +\bo\nword\b\b\b\b____ go\b\bgo");
    expect(await styles(page, {}, chunkSize)).toEqual([
      ["NÄ fé x b o", "word go"],
      ["0:0+2 bold", "0:3+2 underline", "0:6+1 underline", "0:8+1 bold,underline", "1:0+4 underline", "1:5+2 bold"],
    ]);
  });

  test.each([1, 1000])("leaves control sequences alone, in chunks of %i", async (chunkSize) => {
    expect((await read("N\bNA\bAM\bME\bE\nabc\x1b[0m\b\bXY end", {}, chunkSize)).lines).toEqual(["NAME", "aXY end"]);
  });

  test("may be a single glyph", async () => {
    expect(await styles("option _\bx\n")).toEqual([["option x"], ["0:7+1 underline"]]);
  });

  test("keeps a glyph in the last column", async () => {
    expect((await read(`${" ".repeat(78)}a\bab\bbc\bc\n`)).text).toBe(`${" ".repeat(78)}abc\n`);
  });

  test("is read in the text's own character set", async () => {
    expect(await styles("g\bg\xfc\b\xfc", { charset: "latin1" })).toEqual([["gü"], ["0:0+2 bold"]]);
  });

  test.each([
    ["$ l\bls\r\n", {}],
    ["|\b/\b-\b\\\b|", {}],
    ["100 files\b\b\b\b\b\b\b\b\b101 files", {}],
    ["a\bab\bb\x1b[0;1m", {}],
    ["wait 10%\b\b\b10%", {}],
    ["a\bab\bb", { raw: true }],
    ["a\bab\bb", { from: "amiga" }],
  ])("%j with %j is none", async (stream, options) => {
    expect((await styles(stream, options))[1]).toEqual([]);
  });
});
