// What a file of art leaves unsaid, and termconv finds with no flag.
import { describe, expect, test } from "vitest";
import { convertCapture, openCapture, snapshot } from "../../src/index.js";
import { piped, read, withSauce } from "../support/capture.js";
import { bytes, latin1, utf8 } from "../support/cases.js";
import { folderWith, script } from "../support/command.js";
import { slowTest } from "../support/effort.js";
import { readPng, sauce } from "../support/pictures.js";

const BLOCKS = "\xdb".repeat(80);
const rowsOf = (...widths: number[]) => widths.map((width) => `${"\xdb".repeat(width)}\r\n`).join("");
const widthsOf = async (file, options = {}) => (await read(file, options)).lines.map(({ length }) => length);

describe("a PETSCII file", () => {
  const ART = "\x93\x12\x1f    \x92\x05\xd5\xc9\r\x12\x1c    \x92\x9e\xca\xcb\r";

  test("is on black, unless its machine is named or it writes in black", async () => {
    expect(await read(ART)).toMatchObject({ from: "petscii", bg: "#000000", notes: [] });
    expect((await read(ART, { from: "petscii" })).bg).toBe("#2e2c9b");
    expect((await read(ART, { dialectOptions: { paper: "white" } })).bg).toBe("#ffffff");
    expect(await read("\x93\x12\x05MENU\x92\r\x90PLEASE CHOOSE\rOR WAIT\r")).toMatchObject({ bg: "#2e2c9b" });
  });

  test.each([
    [`${ART}\x1e\xce\xcd \xca\x05ANNA\r`, "╱╲ ╰ANNA"],
    [`${ART}"\x1e\xd1\r`, '"•'],
    [`${ART}"\x1e\xd1\xd1"\xa6\r`, '"••"▒'],
    ["\x93\x12\x1f  \x92\r\x05\r\xd7ELCOME TO THE \xc2\xc2\xd3\r", "Welcome to the BBS"],
    [`${ART}\x0e\xd1\r`, "Q"],
  ])("is in the set that suits it (%#)", async (file, line) => {
    expect((await read(file, { name: "a.seq" })).lines[2]).toBe(line);
  });

  test("is not taken for ATASCII, whose line end is its light grey", async () => {
    const file = "\x1f\x12\xea\x9b\xef\x05\xef\xef\xef\x9a\xf4\xea".repeat(100);
    expect((await read(file, { name: "a.seq" })).from).toBe("petscii");
    expect((await read(file.replaceAll("\x9a", "\x92\x9a"))).from).toBe("petscii");
  });
});

test("an ST picture that runs past the edge wraps, unless the user says otherwise", async () => {
  const file = `\x1bE\x1bb1\x1bc2${["top", "middle", "bottom"].map((word) => word.padEnd(80)).join("")}`;
  for (const options of [{}, { name: "a.vt52", from: "atari-st-medium" }])
    expect(await read(file, options)).toMatchObject({ lines: ["top", "middle", "bottom"], notes: [] });
  for (const options of [{ from: "atari-st-medium" }, { dialectOptions: { "start-wrap": false } }])
    expect((await read(file, options)).lines).toHaveLength(1);
});

describe("an NFO keeps its rows", () => {
  test.each([[[80, 80, 3]], [[100, 3, 81]], [[3, 900, 80, 3]]])("of the widths %j", async (widths) => {
    for (const name of ["a.nfo", "FILE_ID.DIZ", "a.asc", undefined])
      expect(await widthsOf(rowsOf(...widths), { name })).toEqual(widths);
  });

  test("however late its widest row comes, and however long its plain start is", async () => {
    const late = [...Array(2000).fill(40), 130, 3];
    expect(await widthsOf(rowsOf(...late), { name: "a.nfo" })).toEqual(late);
    const plain = `${"x".repeat(90)}\r\n${"words\r\n".repeat(900)}${rowsOf(5)}`;
    expect((await widthsOf(plain, { name: "a.nfo" })).slice(0, 2)).toEqual([90, 5]);
  });

  test("with tabs, colours, UTF-8, a record, or the signs of an Amiga", async () => {
    expect(await widthsOf(`\xdb\xdb\xdb${"\t".repeat(10)}\r\n\t\xdb\r\n`, { name: "a.nfo" })).toEqual([3, 9]);
    expect(await widthsOf(`\x1b[1m\x1b[10C${rowsOf(90, 100)}`, { name: "a.nfo" })).toEqual([100, 100]);
    expect(await read(Buffer.from(`${"█".repeat(90)}\n█\n`), { name: "a.nfo" })).toMatchObject({ cols: 90 });
    expect(await widthsOf(withSauce(`${rowsOf(44, 44)}\x1a`, { cols: 44, fileType: 0 }), { name: "a.diz" })).toEqual([
      44, 44,
    ]);
    for (const width of [80, 90])
      expect(await widthsOf(`${"\xaf".repeat(width)}\n_/\xaf\n`, { name: "a.nfo" })).toEqual([width, 3]);
  });

  test("however many accents it has", async () => {
    const rows = `${"caf\xe9 ".repeat(18)}.\r\n`.repeat(20);
    expect(await widthsOf(rows, { name: "a.nfo" })).toEqual(Array(20).fill(91));
    expect((await read(rows, { name: "a.nfo" })).text).toContain("café café");
  });

  test("but ANSI art wraps as on a PC, and so does a picture with no line ends", async () => {
    expect(await widthsOf(rowsOf(80, 3), { name: "a.ans" })).toEqual([80, 0, 3]);
    expect(await widthsOf(`\x1b[1m${rowsOf(80, 3)}`)).toEqual([80, 0, 3]);
    expect(await widthsOf(rowsOf(80, 3), { from: "ansi-bbs" })).toEqual([80, 0, 3]);
    expect(await widthsOf(BLOCKS.repeat(4), { name: "a.nfo" })).toEqual([80, 80, 80, 80]);
    expect(await widthsOf(`\x1b[1m${rowsOf(163, 3, 83)}`, { name: "a.diz" })).toEqual([80, 80, 3, 3, 80, 3]);
    expect(await widthsOf(rowsOf(80, 3), { name: "a.nfo", dialectOptions: { "late-wrap": false } })).toEqual([
      80, 0, 3,
    ]);
  });

  test("and is no ATASCII for being full of 9B", async () => {
    const file = `\xdb\xdb\xdb ${"\x9b".repeat(30)} \xdb\r\n`.repeat(12);
    for (const name of ["a.nfo", undefined]) expect((await read(file, { name })).from).toBe("ansi-bbs");
  });
});

test.each([
  ["file_id.diz", " ____\n \\  /\n  \xaf\xaf\n", "amiga-ansi", "¯¯"],
  ["file_id.diz", "\xb0\xb7 intro \xb7\xb0\r\n", "amiga-ansi", "°· intro"],
  ["a.asc", ":::\xd8\xd8\xd8\xd8\xf8:::\n", "amiga-ansi", "ØØØØø"],
  ["file_id.diz", "\xaf A menu \xae\r\n-=\xf0 x \xf0=-\r\n", "ansi-bbs", "» A menu «"],
  ["a.nfo", "\xc9\xcd\xcd\xbb\n\xc8\xcd\xcd\xbc \xb7\n", "ansi-bbs", "╔══╗"],
  ["a.nfo", "It\x92s a caf\xe9 \x96 really\r\n", "ansi-bbs", "It’s a café – really"],
  ["a.ans", "\x1b[1mT \x1b[0;36m\xfa \x1b[1mH \x1b[36m\xfa\xfa\n", "ansi-bbs", "T · H ··"],
  ["a.guide", "Editor\n\f\n\xa9 1995 Us\n\f\nIt is \xa9 1996, v40\xb9 or later.\n  \xb9Versions\n", "xterm", "© 1995"],
  [undefined, `\x1b[1m${"\xc2\xbf\x1b[C\xda\xbf\x1b[C".repeat(8)}\r\n\xb3\xb3\x1b[C\xc0\xd9\r\n`, "ansi-bbs", "┬┐ ┌┐"],
  [undefined, "\xc2\xbfQu\xc3\xa9? \xc2\xbf \xd7\xa9\xd7\x9c\n", "xterm", "¿Qué? ¿ של"],
])("%s with %j is %s", async (name, file, from, text) => {
  expect(await read(file, { name })).toMatchObject({ from, text: expect.stringContaining(text) });
});

test("07 is a bullet in a picture, and a bell in a session", async () => {
  const row = "\xdb\xdb\xdb one \x07 two\r\n";
  for (const [file, name] of [[row], ["\x07\xdb\r\n", "a.ans"], [withSauce("\x07\x1a")]])
    expect((await read(file, { name })).text).toContain("•");
  expect((await read("\xdb\xdb\xdb Error!\x07\r\n")).text).not.toContain("•");
  expect(piped([row, "more"]).text).not.toContain("•");
  expect((await read(row, { raw: true, from: "ansi-bbs" })).text).not.toContain("•");
});

test("08, 09 and a lone 0D are glyphs too in what an editor of art has saved", async () => {
  const drawn = "\x1b[1;31m\xdb\x1b[2C\x1b[0m\xdb\r\n".repeat(4);
  const file = `${drawn}a\tb\bc\rd\x07\r\n\r`;
  for (const chunkSize of [1, 99])
    expect((await read(file, { name: "a.ans" }, chunkSize)).lines.slice(4)).toEqual(["a○b◘c♪d•"]);
  for (const other of [`\x1b[2J${file}`, file.replaceAll("\x1b[2C", "  ")])
    expect((await read(other, { name: "a.ans" })).lines[4]).toBe("d•      c");
});

describe("art in code page 437 for today's terminals", () => {
  test("has bright colours and resets, however late", async () => {
    const colours = "\x1b[94;103m\xdb\x1b[39;49;1m\xdb\x1b[22m\xdb\r\n";
    const pens = [
      { fg: "#5555ff", bg: "#ffff55", len: 1 },
      { fg: "#ffffff", len: 1 },
    ];
    for (const lead of ["", rowsOf(70).repeat(1000)])
      for (const options of [{ name: "a.ans" }, { from: "ansi-bbs" }])
        expect((await read(lead + colours, options)).runs).toMatchObject(pens);
    expect(snapshot(bytes("\x1b[94m\xdb"), { from: "ansi-bbs" }).runs).toEqual([]);
  });

  test.each(["\x07", "\x1b\\"])("has links, which end in %j", async (end) => {
    const file = bytes(`\xdb\xdb\xdb \x1b]8;;http://example.org/${end}me\x1b]8;;${end} too\r\n`);
    expect((await read(file, { name: "a.ans" })).text).toBe("███ me too\n");
    const { bytes: page } = await convertCapture(file, { name: "a.ans", to: "html" });
    expect(utf8(page)).toMatch(/<a href="http:\/\/example.org\/"[^>]*>me<\/a>/);
  });

  test("wraps late and may be wide, unless an editor has left its rows to wrap", async () => {
    const pen = "\x1b[38;2;0;90;90m";
    expect(await widthsOf(`${pen}${BLOCKS}\x1b[m\x1b[K\r\n${rowsOf(80, 3)}`, { name: "a.ans" })).toEqual([80, 80, 3]);
    expect(await widthsOf(pen + rowsOf(120, 120, 3), { name: "a.ans" })).toEqual([120, 120, 3]);
    expect(await widthsOf(pen + rowsOf(163, 80, 3), { name: "a.ans" })).toEqual([80, 80, 3, 80, 0, 3]);
  });

  test("is no log for having only ASCII", async () => {
    const art = `${"\x1b[93m. \x1b[94m| ".repeat(19)}\r\n`.repeat(9);
    expect(await read(`${art}\x1aby the artist\r\n`, { name: "a.ans" })).toMatchObject({ from: "ansi-bbs" });
    expect((await read(`\x1b[?25l${art.replaceAll("\r", "")}`, { name: "a.ans" })).from).toBe("xterm");
  });
});

describe("a SAUCE record", () => {
  test.each([
    [{ flags: 8 }, "640x19"],
    [{ flags: 12 }, "720x22"],
    [{ flags: 16 }, "640x16"],
    [{ font: "IBM EGA" }, "640x14"],
    [{ font: "IBM EGA 850", flags: 8 }, "640x19"],
    [{ font: "IBM VGA25G", flags: 8 }, "640x19"],
    [{ font: "IBM VGA50", flags: 8 }, "640x10"],
    [{ font: "Amiga Topaz 2", flags: 8 }, "640x19"],
  ])("with %j gives a row of %s", async (record, size) => {
    const block = record.font?.startsWith("Amiga") ? "\x1b[47m " : "\xdb";
    const ir = (await convertCapture(bytes(`${block}\x1b[0mHi${sauce(record)}`), { to: "ir" })).bytes;
    const picture = readPng((await convertCapture(ir, { to: "png" })).bytes);
    expect([picture.size, picture.at(0, 0), picture.at(7, picture.height - 1)]).toEqual([size, 0xaaaaaa, 0xaaaaaa]);
  });

  test("gives a width above 1,000, and one that cannot be is named", async () => {
    expect(await widthsOf(withSauce(BLOCKS.repeat(30), { cols: 1200 }))).toEqual([1200, 1200]);
    expect((await read(withSauce(BLOCKS, { cols: 8272 }))).notes).toContainEqual(
      expect.stringContaining("8272 columns"),
    );
  });

  test.each([
    [latin1(Buffer.from("Größe ★ 日本")), "IBM VGA", "Größe ★ 日本"],
    [latin1(Buffer.from(`é${"x".repeat(32)}é`)).slice(0, 35), "IBM VGA", `é${"x".repeat(32)}`],
    ["Gr\x94\xe1e \xc4\xbf", "IBM VGA", "Größe ─┐"],
    ["\xda\xbf \xdb\xb0", "IBM VGA", "┌┐ █░"],
    ["Gr\xf6\xdfe", "Amiga Topaz 2", "Größe"],
  ])("has its title in the set that it was written in (%#)", async (title, font, expected) => {
    expect((await openCapture(bytes(`a${sauce({ title, font })}`))).options.title).toBe(expected);
  });
});

slowTest("a golden file records what was found, and one of release 0.2 is read without it", () => {
  const cwd = folderWith({ art: "\x93\x12\x1f    \x92\x05\xd5\xc9\r\x12\x1c \x92\r", "a.nfo": rowsOf(80, 3) });
  const { status, out } = script(
    `set -e; termconv golden -q --update art; grep ^option art.golden; termconv golden -q art
    termconv golden -q --update --by transcript --option late-wrap=false a.nfo; termconv golden -q a.nfo
    sed -i '/^option/d; 1s/3/2/' a.nfo.golden; termconv golden -q a.nfo`,
    cwd,
  );
  expect([status, out]).toEqual([0, expect.stringContaining("option: paper=black")]);
});

test("a .seq file of graphics needs no control to be PETSCII", async () => {
  const { from, lines } = await read("\xb0\xc0\xc0\xae ab\r\xad\xc0\xc0\xbd\r", { name: "box.seq" });
  expect([from, lines[1].trimEnd()]).toEqual(["petscii", "└──┘"]);
});
