import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseInto, resolveSource } from "../../src/convert/source.js";
import { Converter, convert, convertCapture, explain, parse, snapshot } from "../../src/index.js";
import { Screen } from "../../src/screen/screen.js";
import { takeSnapshot } from "../../src/views/snapshot.js";
import { read } from "../support/capture.js";
import { bytes, FIXTURES, latin1, utf8 } from "../support/cases.js";
import { goldenOf, historyOf } from "../support/golden.js";
import { onXterm } from "../support/headless.js";
import { listingOf } from "../support/listings.js";
import { looks, textOf } from "../support/looks.js";
import { gifOf, screenPng, tallPng } from "../support/pictures.js";
import { chunkSizes, convertInChunks, seeded, streamsOf } from "../support/streams.js";

const table = (name: string) =>
  readFileSync(`${FIXTURES}/charsets/${name}.tsv`, "utf8")
    .trim()
    .split("\n")
    .filter((line) => !line.startsWith("#"))
    .map((line) => line.split("\t"));
const charOf = (code: string) => String.fromCodePoint(Number.parseInt(code.slice(2), 16));
const fromHex = (hex: string) => latin1(Buffer.from(hex.replaceAll(" ", ""), "hex"));
const linesOf = (from: string, input: string) => snapshot(bytes(input), { from }).lines;
const transcript = (from: string, input: string, options = {}) =>
  utf8(convert(bytes(input), { from, to: "text", ...options }));
const demo = (name: string) => readFileSync(`${FIXTURES}/demo/${name}`);
const withParity = (text: string) =>
  bytes(text).map((byte) => byte | ((byte.toString(2).replaceAll("0", "").length & 1) << 7));

describe("each glyph is the one in its table", () => {
  test("on a BBC Micro", () => {
    for (const [hex, bitmap, letter, mosaic] of table("bbc-charset")) {
      const drawn = ["\x16\x04", " ", "\x97"].map((start) => [...linesOf("bbc", `${start}${fromHex(hex)}A`)[0]].at(-2));
      expect(drawn, hex).toEqual([bitmap, letter, mosaic].map(charOf));
    }
  });

  test("on a Spectrum", () => {
    for (const [hex, code] of table("spectrum-charset")) {
      const drawn = linesOf("spectrum", `(${fromHex(hex)})`)[0].slice(1, -1);
      expect(code.startsWith("U+") ? drawn : drawn.trim(), hex).toBe(code.startsWith("U+") ? charOf(code) : code);
    }
  });

  test("on a Minitel", () => {
    for (const [set, hex, code] of table("minitel-charset"))
      expect(linesOf("minitel", `${set === "G1" ? "\x0e" : ""}${fromHex(hex)}\x0fx`)[1], hex).toBe(`${charOf(code)}x`);
  });

  test("on Viewdata", () => {
    for (const [hex, letter, mosaic] of table("viewdata-charset"))
      expect(linesOf("viewdata", `${fromHex(hex)}\x1bW${fromHex(hex)}A`), hex).toEqual([
        `${charOf(letter)} ${charOf(mosaic)}A`,
      ]);
  });

  test("in each language of teletext", () => {
    for (const [number, name, ...codes] of table("viewdata-national")) {
      const file = `PN,10000\nPS,${(0x8000 + (Number(number) << 7)).toString(16)}\nOL,1,#$@[\\]^_\`{|}~ abc#$@abc\n`;
      const own = codes.map(charOf).join("");
      expect(linesOf("teletext", file)[1], name).toBe(`${own} abc${own.slice(0, 3)}abc`);
    }
  });
});

describe("a log", () => {
  const lines = Array.from({ length: 70 }, (_, at) => `line ${at}`);

  test("in a Minitel's scroll mode reaches the scrollback, though row 0 stays", () => {
    const output = convert(bytes(`\x1f@AHeader\n\x1b:iC${lines.join("\r\n")}`), { from: "minitel" });
    const shown = textOf(onXterm([output], { cols: 80, rows: 30 }).grid).filter(Boolean);
    expect(shown).toEqual([...lines.slice(0, 46), "Header", ...lines.slice(46)]);
  });

  test.each([[1], [7, 100], [10_000]])("on a terminal of 24 rows has each line once, in chunks of %j", (...sizes) => {
    const { output } = convertInChunks(
      bytes(`\x1b:iC${lines.join("\r\n")}`),
      { from: "minitel", toSize: "80x24" },
      sizes,
    );
    expect(textOf(onXterm([output], { cols: 80, rows: 24 }).grid)).toEqual(lines);
  });

  test.each([24, 20, 5])(
    "on a terminal of %i rows has the service row before its lines, and again when it changes",
    (rows) => {
      const input = bytes(`\x1f@AHeader\n\x1b:iC${lines.join("\r\n")}\x1f@ALatest\n`);
      for (const size of [1, 50, 10_000]) {
        const { output, losses } = convertInChunks(input, { from: "minitel", toSize: `80x${rows}` }, size);
        const shown = textOf(onXterm([output], { cols: 80, rows }).grid);
        expect([shown.slice(0, 47), shown.slice(-25), losses]).toEqual([
          ["Header", ...lines.slice(0, 46)],
          ["Latest", ...lines.slice(46)],
          [],
        ]);
      }
    },
  );

  test("has a Minitel's service row before the lines that scroll under it", () => {
    const input = `\x1f@AHeader\n\x1b:iC${lines.join("\r\n")}`;
    expect(transcript("minitel", input)).toBe(["Header", ...lines, ""].join("\n"));
    expect(tallPng(input, "minitel").shape(0xffffff, 0, 0, 96, 20)).toEqual(
      screenPng(input, "minitel").shape(0xffffff, 0, 0, 96, 20),
    );
  });

  test("has a BBC Micro's tall heading once, though its lower half becomes an upper one as it scrolls", () => {
    const input = `\x8dHead\n\r\x8dHead\n\r${lines.join("\n\r")}`;
    expect(transcript("bbc", input)).toBe([" Head", "", ...lines, ""].join("\n"));
  });

  test.each([
    ["minitel", "\n\x1bMBig title\x1bL\r\nnext\r\n"],
    ["viewdata", "\x1bMBig\x1bLtitle\r\n\nnext\r\n"],
  ])("of %s has a tall line once, though it is written line by line", (from, input) => {
    const { output } = convertInChunks(bytes(input), { from, to: "text", lineBuffered: true }, 1);
    expect(utf8(output).trim()).toBe("Big title\n\nnext");
  });

  test("has each of a Minitel's pages under its service row, and no page that had only that", () => {
    expect(transcript("minitel", "\x1f@ATop\n\fone\ftwo")).toBe("Top\none\nTop\ntwo\n");
  });

  test("keeps a page's full rows apart, and joins those that wrap as they scroll", () => {
    const long = "abcdefghij".repeat(5);
    const rows = `${long.slice(0, 40)}\n${long.slice(40)}\n`;
    expect(transcript("viewdata", long)).toBe(rows);
    expect(transcript("minitel", long)).toBe(`\n${rows}`);
    expect(transcript("minitel", `\x1b:iC${long}`)).toBe(`\n${long}\n`);
    for (const from of ["bbc", "spectrum"]) expect(transcript(from, long)).toBe(`${long}\n`);
  });
});

describe("a history", () => {
  test("has a row that is written over once, as it was", () => {
    const history = historyOf("\x1bAold red\x1bBold green\r\x1bQnew\x1bCand yellow", { from: "viewdata" });
    expect(history.filter((line) => line.includes("old"))).toHaveLength(1);
    expect(history.join("\n")).toContain(" old red old green");
  });

  test.each(["bbc", "minitel", "viewdata", "spectrum"])("of %s does not depend on the chunks", (from) => {
    const property = fc.property(streamsOf(from), chunkSizes, (input, sizes) => {
      expect(goldenOf(input, { from, by: "history" }, sizes)).toBe(goldenOf(input, { from, by: "history" }));
    });
    fc.assert(property, seeded(100));
  });

  test.each([
    ["bbc", "\x15", "output is left off"],
    ["bbc", "\x16\x06", "the screen is left in mode 6"],
    ["bbc", "\x16\x01\x05", "text is left going to the graphics cursor"],
    ["bbc", "\x1c\x01\x04\x09\x02", "the window is left as rows 3 to 5, columns 2 to 10"],
    ["bbc", "\x16\x01\x13\x01\x09\0\0\0", "colour 1 is left flashing"],
    ["spectrum", "\x15\x01", "OVER is left on"],
    ["spectrum", "\x11\x08", "PAPER is left as 8"],
    ["spectrum", "\x10\x02", "the pen is left as #d70000 on #d7d7d7"],
    ["minitel", "\x0e", "mosaics are left on"],
    ["minitel", "\x1b:iC", "scroll mode is left on"],
    ["minitel", "\x1b[4h", "insert mode is left on"],
    ["minitel", "\x1b%", "output is left off"],
    ["minitel", "\x1b# _", "concealed text is left revealed"],
    ["minitel", "\x1bA", "the pen is left as #ff0000 on #000000"],
    ["viewdata", "\x11", "the cursor is left visible"],
  ])("of %s tells how %j leaves it", (from, input, words) => {
    expect(historyOf(input, { from }).join("\n")).toContain(`* ${words}`);
  });
});

test("a Minitel's reset ends insert mode", () => {
  expect(linesOf("minitel", "abc\r\x1b[4h\x1b9\x7fX")[1]).toBe("Xbc");
});

test("a row under a BBC Micro's window is shown again when a tall line has scrolled away from above it", () => {
  expect(linesOf("bbc", "\n\x8dBig\n\rtext\x1c\0\x01\x27\0\n\n")).toEqual([" Big", "", "text"]);
});

test("a code that changes the cells after it is shown at once", () => {
  const converter = new Converter({ from: "viewdata", colors: "machine" });
  const output = ["\x1bBgreen\r", "\x1bA"].map((part) => Buffer.from(converter.write(bytes(part))));
  expect(onXterm(output, { cols: 40, rows: 24 }).grid[0][1]).toMatchObject({ char: "g", ink: "#ff0000" });
});

test.each([
  ["bbc", "a\x98secret"],
  ["viewdata", "a\x1bXsecret"],
  ["minitel", "a\x1bX secret"],
  ["teletext", "OL,1,a\x1bXsecret"],
  ["spectrum", "a \x10\x07secret"],
])("concealed text of %s follows --reveal", (from, input) => {
  expect(transcript(from, input).trim()).toBe("a");
  expect(transcript(from, input, { reveal: true }).trim()).toBe("a secret");
});

describe("a file of teletext", () => {
  const rows = Array.from({ length: 25 }, (_, at) => `\x81\x9d\x83row ${at}`.padEnd(40));
  const wanted = rows.map((_, at) => `   row ${at}`);
  const bits = [...rows.join("")].map((char) => (char.charCodeAt(0) & 0x7f).toString(2).padStart(7, "0")).join("");
  const packed = Buffer.from(bits.match(/.{8}/g).map((byte) => Number.parseInt(byte, 2))).toString("base64url");
  const tti = `DE,x\nPN,10000\n${rows.map((row, at) => `OL,${at},${row}\n`).join("")}`;

  test.each([
    ["a frame", rows.join("")],
    ["a dump of a BBC Micro's screen", rows.join("") + "\0".repeat(24)],
    ["a frame that an editor has ended", `${rows.join("")}\r\n\x1a`],
    ["a frame in lines", rows.join("\n")],
    ["a frame in lines of DOS", `${rows.join("\r\n")}\r\n`],
    ["an editor's link", `https://example.org/#0:${packed}:PN=100\n`],
  ])("is read with no flags as %s", async (_, file) => {
    expect(await read(file)).toMatchObject({ from: "teletext", lines: wanted });
  });

  test.each([
    ["plainly", bytes(tti)],
    ["after a blank line", bytes(`\r\n${tti}`)],
    ["as UTF-8 with a mark", Buffer.from(`\ufeff${tti}`)],
    ["with CR for its line ends", bytes(tti.replaceAll("\n", "\r"))],
    ["with no last line end", bytes(tti.trimEnd())],
  ])("is the same when a .tti is saved %s", async (_, file) => {
    for (const size of [1, 3, 1000])
      expect(await read(file, {}, size)).toMatchObject({ from: "teletext", lines: wanted.with(0, "") });
  });

  test("has the language and the black ink that a link's first digit gives", () => {
    const cells = [..."\x07\x1d\x01\0[".padEnd(1000)].map((char) => char.charCodeAt(0).toString(2).padStart(7, "0"));
    const page = Buffer.from(
      cells
        .join("")
        .match(/.{8}/g)
        .map((byte) => Number.parseInt(byte, 2)),
    ).toString("base64url");
    const shown = (digit) => looks(snapshot(bytes(`#${digit}:${page}`), { from: "teletext" }))[0][4];
    expect([..."012345"].map((digit) => shown(digit).char).join("")).toBe("←ÄÄ°ë[");
    expect([shown(0).ink, shown(8).ink]).toEqual(["#ff0000", "#000000"]);
  });

  test("is text in a recording of a terminal that is named", async () => {
    const cast = `{"version":2,"width":40,"height":5}\n[0,"o","PN,1\\r\\nOL,1,a"]\n`;
    expect((await read(cast, { from: "xterm" })).lines).toEqual(["PN,1", "OL,1,a"]);
  });

  test("is listed as text and codes", () => {
    expect(listingOf(bytes("PN,1\nOL,1,\x81red\n"), { from: "teletext" })).toEqual([
      '"PN,1" LF',
      '"OL,1,"',
      'RED "red" LF',
    ]);
  });

  test("has black ink, and 10 for double height", () => {
    const [, top] = looks(snapshot(bytes("OL,1,\x87\x9d\x80a\x10b"), { from: "teletext" }));
    expect([top[3].ink, top[5].attrs]).toEqual(["#000000", "double-top"]);
  });

  test("shows all of its subpages: as text, on a terminal and in a picture", async () => {
    const file = demo("teletext.tti");
    const made = async (to: string) => (await convertCapture(file, { name: "a.tti", to })).bytes;
    const marks = (text: string) => text.match(/\d\/2/g);
    expect(marks(utf8(await made("text")))).toEqual(["1/2", "2/2"]);
    expect(marks(textOf(onXterm([await made("xterm")], { cols: 80, rows: 24 }).grid).join())).toEqual(["1/2", "2/2"]);
    expect(tallPng(file, "teletext").size).toBe("640x1000");
    expect(snapshot(file, { from: "teletext" }).lines[7]).toBe("");
  });

  test.each([
    ["text", "A line of ordinary text, caf\x82 and all.\r\n".repeat(30).slice(0, 1000)],
    [
      "Russian in a PC's code page",
      "\x82\xe1\xe2\xe0\xa5\xe7\xa0 \xa2 \x91\xa0\xac\xa0\xe0\xa5.  ".repeat(60).slice(0, 1000),
    ],
    [
      "an Atari's menu",
      `\x91${"\x92".repeat(20)}\x85\x9b\xfc        MENU        \xfc\x9bPress RETURN to go on\x9b`
        .repeat(15)
        .slice(0, 1000),
    ],
    ["a table", "ID,qty,name\nAB,3,x\nOL,4,y\n".padEnd(1000, "\n")],
    ["UTF-8", latin1(Buffer.from("привет мир ".repeat(50)))],
  ])("is not taken for 1000 bytes of %s", async (_, file) => {
    expect([file.length, (await read(file)).from]).toEqual([1000, expect.not.stringContaining("teletext")]);
  });
});

describe("with no flags", () => {
  test.each(["bbc.bin", "spectrum.bin", "minitel.vdt", "viewdata.bin", "teletext.tti"])(
    "%s is known by its bytes",
    async (name) => {
      expect(await read(demo(name))).toMatchObject({ from: name.split(".")[0], isGuess: false });
    },
  );

  test.each(["minitel.vdt", "viewdata.bin"])("%s is the same with even parity", async (name) => {
    const { from, lines, runs } = await read(demo(name));
    expect(await read(withParity(latin1(demo(name))))).toMatchObject({ from, lines, runs });
  });

  test.each([
    ["odd", (even) => even.map((byte) => byte ^ 0x80)],
    ["mark", (even) => even.map((byte) => byte | 0x80)],
    ["even, and then padded", (even) => Buffer.concat([even, bytes("\r\n\x1a\x1a")])],
    ["even, with noise", (even) => Buffer.concat([bytes("\x01"), even])],
  ])("Viewdata is the same with parity that is %s", async (_, change) => {
    const { lines } = await read(demo("viewdata.bin"));
    expect(await read(change(withParity(latin1(demo("viewdata.bin")))))).toMatchObject({ from: "viewdata", lines });
  });

  test("a page that moves by bare LFs gets no advice, and one for a Minitel 2 does", async () => {
    expect((await read("\x1fAAone\ntwo\x1fCA\x1bBthree\nfour")).notes).toEqual([]);
    expect((await read("\x1f#   BI\x1f#!0abc", { from: "minitel" })).notes).toEqual([
      expect.stringContaining("Minitel 2"),
    ]);
  });

  test("a page's name outweighs its few clues, but not another machine's codes", async () => {
    expect((await read("\f\x0e___", { name: "A.VTX" })).from).toBe("minitel");
    const chessboard = `\x0f${"\x1bA \x1b] \x1b\\ \x1bB \x1b] \x1b\\ ".repeat(9)}`;
    expect((await read(chessboard, { name: "a.vdt" })).from).toBe("minitel");
    expect((await read(demo("viewdata.bin"), { name: "a.seq" })).from).toBe("viewdata");
  });

  test.each([
    ["a Minitel's message", "Anne \x12Qle 7 juillet`\x12g\nBonjour a tous\r\n", "minitel"],
    ["a Minitel's colour bars", "\f\x1bT \x1bQ \x1bU \x1bR \x1bV \x1bS \x1bW \x1bS ", "minitel"],
    ["a BBC Micro's coloured lines", "\x81Red line\r\n\x82Green line\r\n\x83Yellow line\r\n\x86Cyan line\r\n", "bbc"],
    ["a BBC Micro's listing", ">LIST\n\r   10 PRINT\n\r   20 GOTO 10\n\r   30 END\n\r>RUN\n\r\n\rEscape\n\r", "bbc"],
    ["a serial log with LF and then CR", "[0] eth0: up {ok}\n\r".repeat(20), "xterm"],
    ["Russian with capitals", "\x82\xe1\xe2\xe0\xa5\xe7\xa0.\r\n\x91\xa5\xa3\xae\xa4\xad\xef.\r\n".repeat(9), "xterm"],
    [
      "quotations and dashes",
      "Notes\r\n\x93Hello,\x94 she said.\r\n\x95 one\r\n\x96 two\r\n\x93...no\x94\r\n",
      "xterm",
    ],
    ["a Commodore's menu in cyan", "\x93\x0e\x9fMAIN MENU\r\r\x9e1. \x9fREAD MAIL\r\x9e2. \x9fFILES\r", "petscii"],
    ["a Viewdata picture in one colour", `\f${`\x1bW ${"j\x7f".repeat(19)}`.repeat(9)}`, "viewdata"],
    ["a Viewdata logo of three rows", `\f${`\x1bW${"7sojc;5?so".padEnd(39)}`.repeat(3)}`, "viewdata"],
    ["a Viewdata logo with gaps", `\f${`\x1bQ\x1bZ${">s{j#+~#m75".padEnd(38)}`.repeat(3)}`, "viewdata"],
    ["a list with bullets", "Notes\r\n\x95 one\r\n\x95 two\r\n\x95 three\r\n", "xterm"],
    ["a VT52's menu", "\x1bH\x1bJ\x1bY!!one\x1bB\x1bDtwo\x1bY#!\x1bAthree\x1bCfour\x1bY$!five", "vt52"],
  ])("%s is known for what it is", async (_, input, from) => {
    expect((await read(input)).from).toBe(from);
  });

  test.each([
    ["a.tzx", "ZXTape!\x1a\x01\x14\x10", /ZX Spectrum's tape/],
    ["a", `\x13\0\0\0${"name".padEnd(17)}\x07\0\xff\0\x0a`, /ZX Spectrum's tape/],
    ["a.tap", "\x05\0\xffabc\x01", /a tape image/],
    ["a.sna", "\x3f\x58\x27\0\x9b", /a snapshot/],
    ["a.Z80", "\0\x5c\0\x01", /a snapshot/],
    ["a.uef", "UEF File!\0\x0a\0", /BBC Micro's tape/],
    ["a.ssd", "GAMES\0\0\0!BOOT  $", /a disk image/],
  ])("%s is refused by name", async (name, input, message) => {
    await expect(read(input, { name })).rejects.toThrow(message);
  });

  test("a board's screen is no snapshot", async () => {
    expect((await read("\x1b[1mMenu\r\0\n", { name: "MAIN.SCR" })).lines).toEqual(["Menu"]);
  });

  test("a Z80's source is no snapshot, though CP/M has left junk after it", async () => {
    expect((await read(`${"\tnop\t; rest\r\n".repeat(12)}\0x`, { name: "A.Z80" })).from).toBe("xterm");
  });
});

test.each(["bbc", "spectrum", "minitel", "viewdata"])("no filter takes a code of %s for its own", async (from) => {
  for (const filler of "\0\x1a") {
    const input = "\xff\xfb\x01a\x11\x02b\x13\x01\0\0\0\0c\r\n".padEnd(128, filler);
    const { lines, cursor, runs } = snapshot(bytes(input), { from });
    expect(await read(input, { from })).toMatchObject({ lines, cursor, runs });
  }
});

describe("a picture", () => {
  test.each([
    ["bbc", "a", "640x500"],
    ["bbc", "\x16\0a", "640x512"],
    ["bbc", "\x16\x02a", "640x512"],
    ["bbc", "\x16\x03a", "640x500"],
    ["spectrum", "a", "256x176"],
    ["minitel", "a", "640x500"],
    ["viewdata", "a", "640x480"],
  ])("of %s %j has the machine's shape", (from, input, size) => {
    expect(screenPng(input, from).size).toBe(size);
  });

  test("has gaps in a separated mosaic", () => {
    const cell = (input: string) =>
      screenPng(input, "viewdata")
        .shape(0xffffff, 32, 0, 16, 20)
        .filter((_, y) => y % 2 === 0);
    const [gap, block] = [".".repeat(16), "..######..######"];
    expect(cell("\x1bW\x1bZ\x7f")).toEqual([block, block, gap, block, block, block, gap, block, block, gap]);
    expect(cell("\x1bW\x1bY\x7f")).toEqual(Array(10).fill("#".repeat(16)));
  });

  test("has a BBC Micro's own characters", () => {
    const picture = screenPng("\x16\0\x17\xe1\x81\x42\0\0\0\0\0\x01\x81", "bbc");
    expect(picture.shape(0xffffff, 0, 0, 8, 3)).toEqual(["#......#", "#......#", ".#....#."]);
  });

  test.each([
    ["spectrum", "\x10\x02\x12\x01 ", [0xd7d7d7, 0xd70000]],
    ["bbc", "\x16\x02\x11\x89 ", [0xff0000, 0x00ffff]],
  ])("of %s flashes between two colours", (from, input, colours) => {
    expect(gifOf(input, from).map((frame) => frame.at(1, 1))).toEqual(colours);
  });
});

describe("a session", () => {
  const keysOf = (from: string, typed: string, output = "") => {
    const converter = new Converter({ from });
    converter.write(bytes(output));
    return latin1(converter.keys(Buffer.from(typed)));
  };

  test("has each of a Minitel's function keys on a PC", () => {
    const typed = ["\r", "\x1b[5~", "\x1bOQ", "\x1bOP", "\x1b", "\x1b[H", "\x7f", "\x1b[6~", "\x1b[F"];
    expect(typed.map((key) => keysOf("minitel", key))).toEqual([..."ABCDEFGHI"].map((letter) => `\x13${letter}`));
  });

  test.each([
    ["minitel", "é£a", "", "\x19Be\x19#a"],
    ["minitel", "\x1b[A", "", ""],
    ["minitel", "\x1b[A", "\x1b;iYA", "\x1b[A"],
    ["viewdata", "*1#\r£\x7f", "", "*1__#\x7f"],
    ["bbc", "£\x1b[D\x1b[A\x7f\x1bOP", "", "`\x88\x8b\x7f\x81"],
    ["spectrum", "£\x1b[C\x1b[B\x7f^", "", "`\t\n\f^"],
  ])("sends %s the keys %j after %j", (from, typed, output, sent) => {
    expect(keysOf(from, typed, output)).toBe(sent);
  });

  test("takes a Minitel's own keys for a terminal's", () => {
    const keys = new Converter({ from: "xterm", to: "minitel" }).keys(withParity("\x19Bex\x13G\x1b:sB\x13S\x13A"));
    expect(utf8(keys)).toBe("éx\x7f\r");
  });

  test.each([
    ["with even parity", withParity("\x1bAone\r\ntwo")],
    ["with attributes of eight bits", bytes(" \b\x81one\r\ntwo")],
  ])("reads Viewdata %s", (_, input) => {
    const screen = parseInto(resolveSource({ from: "viewdata" }, undefined, true), input, new Screen());
    expect(takeSnapshot(screen).lines).toEqual([" one", "two"]);
  });

  test("answers a Minitel's questions", () => {
    let replies = "";
    new Converter({ from: "minitel", onReply: (reply) => (replies += latin1(reply)) }).end(bytes("\x1fCE\x1ba\x1b9{"));
    expect(replies).toBe("\x1fCE\x01Cu<\x04");
  });
});

test.each([
  ["bbc", "\x81a\x16\x04\x81", ["RED", "text", "MODE", "text"]],
  ["spectrum", "\xf5a\n\x16\x01\x02", ["KEYWORD", "text", "", "AT"]],
  ["minitel", "\x1fAB\x1bT\x19Be\x12C\x1b[2J\x1b\x0e", ["US", "BLUE-PAPER", "text", "REP", "ED", "", "MOSAICS"]],
  ["viewdata", "\x1bQa\x8d\x1e", ["RED-MOSAICS", "text", "DOUBLE-HEIGHT", "HOME"]],
  ["teletext", "PN,10000\nOL,1,a\n", ["PN", "OL"]],
])("explain names the commands of %s", (from, input, names) => {
  expect(explain(bytes(input), { from }).map(({ name }) => name)).toEqual(names);
});

test.each([
  ["bbc", "\x16\x01\x19\x05\0\0\0\0", "lost"],
  ["bbc", "\x16\x01\x05a", "lost"],
  ["bbc", "\x17\xe0anything", "lost"],
  ["spectrum", "\x15\x01a\bb", "lost"],
  ["spectrum", "\x16\x16\0", "malformed"],
  ["minitel", "\x1b:2}", "lost"],
])("%s reports %j", (from, input, kind) => {
  expect(parse(bytes(input), { from }).filter(({ op }) => op === "unsupported")).toMatchObject([{ kind }]);
});
