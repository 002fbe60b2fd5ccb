import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { snapshot } from "../../src/index.js";
import { numbered, read, withSauce } from "../support/capture.js";
import { bytes } from "../support/cases.js";
import { ENV, folderWith, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { onXterm } from "../support/headless.js";

const picture = (rows: number, end = "\r\n") => numbered(rows, (row) => `\xdb\xdb\xdb row ${row}`.padEnd(70) + end);

describe("a picture is shown whole", () => {
  test.each([
    ["with no record", picture(40), 41],
    ["without its CRs", picture(40, "\n"), 41],
    ["with CRs alone", `${picture(40, "\r")}end`, 41],
    ["that ends in blank lines", withSauce(`${picture(40)}\r\n\r\n\r\n`, { lines: 40 }), 44],
    ["with a record of no type, whose numbers mean nothing", withSauce(picture(40), { type: 0, cols: 9 }), 41],
    ["past the look-ahead and its record", withSauce(picture(1500), { lines: 24 }), 1501],
    ["past the look-ahead, in gzip", gzipSync(bytes(picture(1500, "\n"))), 1501],
  ])("%s", async (_name, file, rows) => {
    for (const options of [{}, { from: "ansi-bbs" }]) {
      const screen = await read(file, options, 5000);
      expect(screen).toMatchObject({ from: "ansi-bbs", cols: 80, rows });
      expect(screen.lines.slice(0, 2)).toEqual(["███ row 1", "███ row 2"]);
    }
  });

  test.each(["ansi-bbs", "amiga-ansi"])("in %s, it can go back to its top and on to rows below", async (from) => {
    const { lines, rows } = await read(`${numbered(40, (row) => `${row}\r\n`)}\x1b[1;4Htop\x1b[60;1Hend`, { from });
    expect([rows, lines[0], lines[59]]).toEqual([60, "1  top", "end"]);
  });

  test.each(["ansi-bbs", "amiga-ansi"])("in %s, neither a probe nor what was cleared makes it taller", async (from) => {
    expect((await read("a\x1b[s\x1b[255B\x1b[6n\x1b[ub", { from })).rows).toBe(25);
    expect(await read(`${picture(60)}\x1b[2Ja`, { from })).toMatchObject({ rows: 25, lines: ["a"] });
  });

  slowTest("up to the limit, past which `screen` and `diff --by screen` refuse it, and a transcript has it all", () => {
    const cwd = folderWith({ "a.ans": picture(10_005), "b.ans": `x${picture(10_005)}` });
    for (const command of ["screen a.ans", "diff --by screen a.ans b.ans"])
      expect(termconv(command, { cwd })).toMatchObject({
        status: 2,
        out: "",
        err: expect.stringMatching(/over 10,000 rows/),
      });
    expect(termconv("diff a.ans b.ans", { cwd }).status).toBe(1);
    expect(termconv("detect a.ans", { cwd }).out).toMatch(/ansi-bbs \(confidence/);
    expect(termconv("-t text a.ans", { cwd }).out).toBe(numbered(10_005, (row) => `███ row ${row}\n`));
  });

  test.each([
    ["--size", picture(40), { size: "80x25" }, 25],
    ["--raw", picture(40), { raw: true }, 25],
    ["an ANSiMation's record", withSauce(picture(40), { fileType: 2, lines: 24 }), {}, 24],
    ["a session that addresses the cursor", `\xff\xfb\x01${picture(40)}\x1b[25;1H`, {}, 25],
  ])("but it scrolls under %s", async (_name, file, options, rows) => {
    const screen = await read(file, options);
    expect([screen.rows, screen.lines[0]]).toEqual([rows, `███ row ${42 - rows}`]);
  });

  test("in a transcript too, if it addresses each of many rows", () => {
    const cwd = folderWith({ "a.ans": numbered(1200, (row) => `\x1b[${row}H\xdb ${row}`) });
    expect(termconv("-t text a.ans", { cwd }).out).toBe(numbered(1200, (row) => `█ ${row}\n`));
  });

  slowTest("and another machine is sent all of its rows", () => {
    const { bytes: sent } = termconv("-q -t amiga", { input: picture(40) });
    expect(sent.toString("latin1").match(/row \d+/g)?.length).toBe(40);
  });
});

describe("a SAUCE record", () => {
  test("at the end of a long gzip file is obeyed", async () => {
    const file = gzipSync(withSauce(`\x1b[5;44m${picture(1500)}\x1a`, { cols: 100, flags: 1 }));
    const { cols, runs } = await read(file);
    expect([cols, runs[0].bg]).toEqual([100, "#5555ff"]);
  });

  slowTest("at the end of a pipe is read, or told of if the pipe is too long to hold", () => {
    const piped = (rows: number) =>
      termconv("-t text", { input: withSauce(`${picture(rows)}\x1a`, { cols: 100 }) }).err;
    expect(piped(1500)).toMatch(/read its SAUCE record/);
    expect(piped(50_000)).toMatch(/SAUCE record came too late/);
  });

  test.each([
    ["IBM VGA 866", "\x8f\xe0\xa8 \xdb", "При █", false],
    ["IBM VGA50 850", "\x9b\xd6", "øÍ", false],
    ["IBM EGA", "\x9b\xd6", "¢╓", false],
    ["IBM VGA MAZ", "\x9b", "¢", true],
    ["C64 PETSCII shifted", "a", "a", true],
    ["Amiga Topaz 2+", "|\x85\x9ba\xe9|", "|▯▯aé|", false],
    ["Amiga Topaz 2+", "|\x85\x9b32ma|", "|▯a|", false],
  ])("with the font %s", async (font, art, line, isNoted) => {
    const { lines, notes } = await read(withSauce(art, { font }));
    expect([lines, notes.some((note) => note.includes(font) && note.includes("--charset"))]).toEqual([[line], isNoted]);
  });

  test("gives way to --charset", async () => {
    const file = withSauce("\x8f", { font: "IBM VGA 866" });
    expect((await read(file, { charset: "cp437" })).lines).toEqual(["Å"]);
  });
});

describe("a picture in UTF-8", () => {
  const art = Buffer.from(`\x1b[91m${"█".repeat(80)}\x1b[39m\r\n⣿ ´中e\u0301\n${"▀".repeat(81)}`);

  test.each([
    [withSauce(art, { font: "IBM VGA" }), {}],
    [withSauce(art, { font: "Amiga Topaz 2" }), {}],
    [art, { name: "A.ANS" }],
  ])("keeps its glyphs, its rows and its colours", async (file, options) => {
    const { from, text, runs } = await read(file, options, 1);
    expect([from, text]).toEqual(["ansi-bbs", `${"█".repeat(80)}\n⣿ ´中e\u0301\n${"▀".repeat(80)}\n▀\n`]);
    expect(runs).toMatchObject([{ row: 0, len: 80, fg: "#ff5555" }]);
  });
});

test.each([
  ["\x1b[38;5;208;48;2;0;0;200m", "#ff8700", "#0000c8"],
  ["\x1b[38:2::1:2:3;48:5:9m", "#010203", "#ff5555"],
  ["\x1b[38;2;1;2;3;1m", "#010203", "#000000"],
  ["\x1b[33m\x1b[1;240;170;10t\x1b[1m", "#ffff55", "#000000"],
  ["\x1b[1;33m\x1b[1;240;170;10t", "#f0aa0a", "#000000"],
  ["\x1b[44m\x1b[0;1;2;3t\x1b[5m", "#aaaaaa", "#5555ff"],
  ["\x1b[1;1;2;3t\x1b[32;39;91m", "#00aa00", "#000000"],
])("in ansi-bbs with iCE colours, %j is %s on %s", (pen, fg, bg) => {
  const { runs } = snapshot(bytes(`${pen}x`), { from: "ansi-bbs", iceColors: true });
  expect(runs).toMatchObject([{ fg, bg, attrs: [] }]);
});

describe("a picture's paper", () => {
  const input = "\x1b[33m\xdb\xdb\xdb hi\r\n\r\nend\r\n";
  /** For each row, the papers of an xterm's 81st column and of the one before. */
  function papers(args: string[], env = {}) {
    const { bytes: output } = termconv(args, { input, env: { ...ENV, ...env } });
    const { grid } = onXterm([output], { cols: 90, rows: 30, convertEol: true });
    return grid.slice(0, 4).map((row) => [79, 80].map((col) => /#0{6}|palette (0|16)/.test(JSON.stringify(row[col]))));
  }
  const [BLACK, THEME] = [
    [true, false],
    [false, false],
  ];

  test.each(some([[[]], [["-t", "ansi-text"]], [["--color-depth", "256"]]], 3))(
    "is its own, as far as its last row: %j",
    (args) => {
      expect(papers(args)).toEqual([BLACK, BLACK, BLACK, THEME]);
    },
  );

  test.each(
    some(
      [
        [["--colors", "theme"], {}],
        [["--raw"], {}],
        [[], { NO_COLOR: "1" }],
      ],
      3,
    ),
  )("is the theme's with %j and %j", (args, env) => {
    expect(papers(args, env)).toEqual([THEME, THEME, THEME, THEME]);
  });

  test("fills the screen under --colors machine", () => {
    expect(papers(["--colors", "machine"])).toEqual([BLACK, BLACK, BLACK, BLACK]);
  });

  test("with 16 colours, keeps the PC's numbers", () => {
    expect(termconv("--color-depth 16", { input }).out).toContain("\x1b[33;40m███");
  });
});

test("a picture that was saved as Unicode by way of Latin-1 is turned back", async () => {
  const file = withSauce(Buffer.from("\xde\xdb\xdb\xdb \xdc\xb2"), { font: "IBM VGA" });
  for (const options of [{}, { charset: "cp437" }]) expect((await read(file, options)).lines).toEqual(["▐███ ▄▓"]);
});

test("a PC's picture that was converted to UTF-8 still wraps at the edge", async () => {
  const { from, lines } = await read(Buffer.from(`\x1b[1m${"█".repeat(80)}\x03\r\nend`), { name: "a.ans" });
  expect([from, lines]).toEqual(["ansi-bbs", ["█".repeat(80), "♥", "end"]]);
});

test("a picture whose rows are all too wide gets a screen that suits them", async () => {
  const file = `${"\xdb".repeat(100)}\r\n`.repeat(3);
  for (const options of [{}, { from: "ansi-bbs" }, { name: "a.ans" }])
    expect(await read(file, options)).toMatchObject({ cols: 100, lines: Array(3).fill("█".repeat(100)), notes: [] });
});

test("a wide picture for a modern terminal gets a window that it fits", async () => {
  const art = `${"▀".repeat(100)}\n`.repeat(2);
  expect(await read(Buffer.from(art), { name: "a.txt" })).toMatchObject({ from: "xterm", cols: 100, text: art });
  expect(await read(Buffer.from(art), { name: "a.nfo" })).toMatchObject({ from: "ansi-bbs", cols: 100, text: art });
});
