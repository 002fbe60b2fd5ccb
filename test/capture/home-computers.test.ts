// Files of the Commodore 64 and the Ataris, read with no flags.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { convert, detect } from "../../src/index.js";
import { read, withSauce } from "../support/capture.js";
import { bytes, FIXTURES, samples } from "../support/cases.js";
import { folderWith, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";

const familyOf = (name: string) => /^(petscii|atascii|atari-st)/.exec(name)?.[0];
const PICTURE = "\x93\x1c\x12 MENU \x92\r\x05\xb0\xc0\xc0\xc0\xc0\xae\r";

describe("detection", () => {
  test.each([
    [PICTURE, "petscii"],
    [`\x0e${PICTURE}\xc8ELLO\r`, "petscii"],
    [`${PICTURE}\xc8ELLO\r`, "petscii-bbs"],
    [`${PICTURE}\x07`, "petscii-bbs"],
    [`\x02\x1f${PICTURE}`, "petscii-bbs"],
    [`${PICTURE}5" DISK\x1c\r`, "petscii-bbs"],
    [`${PICTURE}"A" ""\x14\x1c\r`, "petscii"],
    ["\xc8ELLO THERE\r\xd7ELCOME TO THE BOARD\r\xc2YE\r", "petscii-bbs"],
    ["10 PRINT A\x9b20 GOTO 10\x9b30 END\x9b", "atascii"],
    ["\x7d\x1d\x1d\x1d\x1f\x1f\x1f\xc8\xe9\x1e\x1e\x1e", "atascii"],
    ["\x1bE\x1bY#%hello\x1bK", "atari-st"],
    ["a \x1bpword\x1bq\r\n", "atari-st"],
    ["\x1bb\x01\x1bc\x03red\r\n", "atari-st-medium"],
    ["\x1bb4blue \x1bb5purple\r\n", "atari-st-low"],
    ["\x1bb4only blue\r\n\x1bb?black", "atari-st-low"],
    [`\x1bE\x1bb5\x1bY  ${"=".repeat(40)}\x1bb6\x1bY! text`, "atari-st-low"],
    [`\x1bE\x1bb5\x1bY !${"=".repeat(40)}\x1bb6\x1bY! text`, "atari-st-medium"],
    ["48K RAM BOARD\x9b16K CARTRIDGE\x9b64K UPGRADE\x9b128K XE\x9b", "atascii"],
    ["A) Read\x9bB) Post\x9bC) Chat\x9bD) Download\x9b", "atascii"],
    ["CONNECT 1200\r\nWelcome!\x9bName?\x9bHello\x9bGoodbye\x9bNO CARRIER\r\n", "atascii"],
    [`${"A long paragraph. ".repeat(20)}\x9b\x9b`.repeat(3), "atascii"],
    [`}${"\x1d".repeat(5)}${" o\x1e".repeat(30)}`, "atascii"],
    ["\x1bb4blue \x1bb5purple\x1bY X", "atari-st-medium"],
    [`\x1bb4blue \x1bb5${"x".repeat(50)}`, "atari-st-medium"],
  ])("%j is %s", (stream, dialect) => {
    expect(detect(bytes(stream)).dialect).toBe(dialect);
  });

  test.each([
    "\x93Quoted\x94, he said \x96 it\x92s fine\x85\r\n",
    "\x93HELLO\x94 \x96 IT\x92S FINE\r\n",
    "K\x91re S\x9bren, vi m\x9bdes i K\x9bbenhavn p\x86 l\x9brdag, f\x9br b\x9brnene skal k\x9bre hjem.\r\n",
    "Home \x9b Shop \x9b Shoes \x9b Red \x9b Size 9\n",
    "\xc9COLE NORMALE\r\xc9TAT CIVIL\r\xc4NDERUNG DER \xd6FFNUNG\r",
    "$ echo foo bar\x1bb\x1bb\x1bf\x1bd\r\nls -l\r\n",
    "\x1bcreset, and a line\n",
    "\x1bc1 file\n\x1b[1mbold\x1b[m\n",
    "\x9b32mok\x9b0m\x9b1;1H\x9bK",
    "S\x9bren k\x9bber \x9bl\r\nog g\x86r hjem\r\n",
    "\x8f\xe0\xa8\xa2\xa5\xe2 \x9c\x9e\x95\x90\r\x8c\xa8\xe0 \x97\x98\r".repeat(20),
    Buffer.from("✓ ┌─┐ ▒ Ü\r✓ done\r").toString("latin1"),
  ])("%j is none of theirs", async (stream) => {
    expect(familyOf((await read(stream)).from)).toBeUndefined();
  });

  test("each sample is taken for one of these machines only if it is one", async () => {
    for (const { name, input, options } of samples)
      expect(familyOf((await read(input)).from), name).toBe(familyOf(options.from));
  });

  test.each(["petscii", "petscii-bbs", "atascii", "atari-st-medium"])("what is written for %s is known again", (to) => {
    for (const from of ["amiga", "cpc"]) {
      const written = convert(readFileSync(join(FIXTURES, `demo/${from}.bin`)), { from, to });
      expect(familyOf(detect(written).dialect), from).toBe(familyOf(to));
    }
  });

  test.each([
    ["a.seq", "HELLO\r", "petscii"],
    ["A.SEQ.gz", "HELLO", "petscii"],
    ["gene.seq", ">chr1\nGATTACA\n", "xterm"],
    ["gene.seq", "gattaca", "xterm"],
    ["a.ata", "Hello", "atascii"],
    ["a.atascii", "Hello\x9b", "atascii"],
    ["a.vt52", "Hello\r\n", "atari-st"],
    ["a.vt52", "\x1b[1mHello\x1b[m\r\n", "xterm"],
  ])("the name %s makes %j %s", async (name, stream, from) => {
    expect((await read(stream, { name })).from).toBe(from);
  });

  test.each([
    ["C64 PETSCII shifted", "\x05A\r", "petscii", "a"],
    ["C64 PETSCII unshifted", "\x05A\r", "petscii", "A"],
    ["Atari ATASCII", "A\0\x9b", "atascii", "A♥"],
  ])("a SAUCE record with the font %s names the machine", async (font, stream, from, line) => {
    const { lines, notes, ...rest } = await read(withSauce(`${stream}\x1a`, { font, cols: 40, lines: 30 }));
    expect([rest.from, lines, notes.filter((note) => note.includes("font"))]).toEqual([from, [line], []]);
  });

  test("plain text is not said to look the same on a machine with other glyphs", () => {
    expect(termconv("detect a.ata", { cwd: folderWith({ "a.ata": "{a}\n" }) }).out).toMatch(
      /atascii .*runner-up: \S+;/,
    );
  });

  slowTest("a plug-in gets the streams of the terminal whose name it takes, though the ST reads them too", () => {
    const input = "\x1bH\x1bJ\x1bY#%hello\x1bY$%there\x1bK";
    expect(termconv("detect", { input }).out).toMatch(/ vt52 .*runner-up: atari-st.*the model is a guess/);
    const { out } = termconv(["detect", "--plugin", join(FIXTURES, "../docs/examples/vt52.js")], { input });
    expect(out).toMatch(/ vt52 .*runner-up: atari-st/);
  });
});

describe("a clean stream", () => {
  const padded = (start: string, filler: string) => start.padEnd(128, filler);

  test.each([
    ["petscii", "\xff\xfb \xff\xfcA\x11\x13\xff"],
    ["petscii", padded('"', "\x1a")],
    ["petscii-bbs", "\xff\xfeA\x11B\x13\xff"],
    ["atascii", "\xff\xfd\x01\x11\x13\x1a\r\r\nA\nB\x9b"],
    ["atascii", padded("A\x9b", "\x1a")],
    ["atascii", padded("A\x9b", "\0")],
    ["atari-st-low", "\xff\xfb\x1bb\x11A\x1bc\x13B\x1bb\x1aC"],
  ])("of %s is read as it is: %j", async (from, stream) => {
    const [filtered, raw] = [await read(stream, { from }), await read(stream, { from, raw: true })];
    expect({ ...filtered, notes: filtered.notes.filter((note) => !note.endsWith("--undo padding")) }).toEqual(raw);
  });

  test("that may be padded gets a hint, and the cure works", async () => {
    const stream = padded("A\x9b", "\x1a");
    expect((await read(stream, { from: "atascii" })).notes).toEqual([expect.stringMatching(/1A.*--undo padding$/)]);
    expect((await read(stream, { from: "atascii", undo: ["padding"] })).lines).toEqual(["A"]);
    expect((await read(stream.slice(0, -1), { from: "atascii" })).notes).toEqual([]);
  });

  test("inside telnet is still taken out of it", async () => {
    expect((await read("\xff\xfb\x01\xff\xfb\x03A\xff\xffB", { from: "petscii" })).lines).toEqual(["AπB"]);
  });
});

test("the header of an .s00 file is taken off, and names the machine", async () => {
  const file = `C64File\0${"NOTES".padEnd(18, "\0")}HELLO`;
  expect(await read(file)).toMatchObject({ from: "petscii", lines: ["HELLO"], notes: [expect.stringMatching(/s00/)] });
});

test.each([
  ["petscii", "\x1fHIDDEN", {}, "--paper black"],
  ["petscii", "\x1f \x05SHOWN", {}, undefined],
  ["petscii", "\x1fSHOWN", { paper: "black" }, undefined],
  ["atari-st", `${"x".repeat(40)}\x1bp${"x".repeat(41)}`, {}, "--start-wrap"],
  ["atari-st", `${"x".repeat(80)}\r\n`, {}, undefined],
  ["atari-st", `\x1bE${"x".repeat(80)}\x1bY!!${"x".repeat(79)}`, {}, undefined],
  ["atari-st", `\x1bY!(${"x".repeat(76)}`, {}, "--start-wrap"],
  ["atari-st", "\x1bb1\x1bc3red", {}, "more colours"],
  ["atari-st-medium", "\x1bb1\x1bc3red\x1bb3hidden", {}, undefined],
  ["atari-st", `\x1bw${"x".repeat(81)}`, {}, undefined],
  ["atari-st", "x".repeat(81), { "start-wrap": true }, undefined],
])("%s with %j and %j is told of %s", async (from, stream, dialectOptions, cure) => {
  expect((await read(stream, { from, dialectOptions })).notes).toEqual(cure ? [expect.stringContaining(cure)] : []);
});

describe("what is no stream", () => {
  const BASIC = '\x01\x08\x0e\x08\x0a\0\x99 "HI"\0\0\0';

  test.each(
    some(
      [
        ["game.prg", BASIC, "", /a program/],
        ["game.prg", BASIC, "-f petscii ", /a program/],
        ["GAME.PRG", "\0\xc0\xa9\x01\x60", "", /a program/],
        ["game", BASIC, "", /a program/],
        ["game.p00", `C64File\0${"GAME".padEnd(18, "\0")}${BASIC}`, "", /a program/],
        ["game.xex", "\xff\xff\x01\x20\x05\x20", "-f atascii ", /a program/],
        ["side.d64", "\x01\x0aHELLO".padEnd(1000, "\0"), "-f petscii ", /a disk image: extract/],
        ["side", "\x01\x0aHELLO".padEnd(174_848, "\0"), "", /a disk image: extract/],
        ["side", "\x96\x02\x80\x16\x80".padEnd(200, "\0"), "-f atascii ", /an Atari disk image/],
        ["side", "\x0e\x0f\0\x09\0\x01\0\0\0\x4f", "", /an Atari ST disk image/],
        ["desk", "\x60\x1a\0\0\x01\0".padEnd(40, "\0"), "", /an Atari ST program/],
      ],
      9,
    ),
  )("%s is refused: %#", (name, content, flags, message) => {
    const cwd = folderWith({ [name]: content });
    const { status, err } = termconv(`${flags}${name}`, { cwd });
    expect([status, err]).toEqual([2, expect.stringMatching(new RegExp(`${name}: .*${message.source}.*--raw`))]);
    expect(termconv(`--raw -f petscii ${name}`, { cwd }).status).toBe(0);
  });

  test("text with such a name is still read, and so is a stream of an older dialect", async () => {
    expect((await read(Buffer.from("┌─ “Terms”\n"), { name: "site.tos" })).lines).toEqual(["┌─ “Terms”"]);
    expect((await read("USE menu\r\n".padEnd(128, "\0"), { name: "menu.prg" })).lines).toEqual(["USE menu"]);
    expect((await read(BASIC, { from: "petscii" })).lines).toEqual([' "hi"']);
    expect((await read("? 'dBase'\r\n", { name: "menu.prg" })).lines).toEqual(["? 'dBase'"]);
    expect((await read("\x0e\0A", { name: "menu.prg", from: "cpc" })).lines).toEqual(["A"]);
  });
});
