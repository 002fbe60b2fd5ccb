import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findDialect } from "../../src/convert/catalogue.js";
import { Converter, convert, convertCapture, detect, snapshot } from "../../src/index.js";
import { Screen } from "../../src/screen/screen.js";
import { takeSnapshot } from "../../src/views/snapshot.js";
import { bytes, latin1 } from "../support/cases.js";
import { start, termconv, until } from "../support/command.js";
import { some } from "../support/effort.js";
import { serve } from "../support/live.js";
import { chunkSizes, convertInChunks, seeded } from "../support/streams.js";
import { at, drawn } from "../support/terminfo.js";

const vt52At = (row: number, col: number) => at(row, col).replace("=", "Y");
const COMMAND = "\r\nA>NEXT\r\r\n";
const FULL_ROW = "x".repeat(80);

function expectDrawn(input: string, text: string, styles: string[] = []) {
  expect(drawn(input, "cpm")).toMatchObject({ text, styles });
  expect(drawn(convertInChunks(bytes(input), { from: "cpm", to: "ir" }, 1).output, "ir")).toMatchObject({
    text,
    styles,
  });
}

/** Each clears the screen, and writes a marked "Me" and a plain "nu" from row 1, column 2. */
const PROGRAMS = {
  kaypro: [`\x1a${at(1, 2)}\x1bB0Me\x1bC0nu\x18`, "inverse"],
  televideo: [`\x1b*${at(1, 2)}\x1bG8Me\x1bG0nu\x1bT`, "underline"],
  soroc: [`\x1b(\x1b*${at(1, 2)}\x1b)Me\x1b(nu\x1bY`, "faint"],
  osborne: [`\x1a${at(1, 2)}\x1blMe\x1bmnu`, "underline"],
  wyse: ["\x1b`6\x1b+\x1ba2R3C\x1b)Me\x1b(nu\x1b`7", "inverse"],
  h19: [`\x1bq\x1bE${vt52At(1, 2)}\x1bpMe\x1bqnu\x1bK`, "inverse"],
  vt52: [`\x1bH\x1bJ\x1bB\x1bC\x1bC\x1bpMe\x1bqnu`, "inverse"],
  hazeltine: ["~\x19~\x1c~\x11\x02\x01~\x1fMe~\x19nu~\x0f", "bold"],
  esprit: ["\x1b\x1c\x1b\x11b!\x1b\x1fMe\x1b\x19nu", "bold"],
  adds: [`\x1b0A\f${vt52At(1, 2)}\x0eMe\x0fnu\x1bK`, "inverse"],
  ansi: ["\x1b(B\x1b)0\x1b[2J\x1b[2;3H\x1b[1mMe\x1b[mnu\x1b[K", "bold"],
};

describe.each(Object.entries(PROGRAMS))("a program for the %s", (_, [program, style]) => {
  const expectMenu = (input: string) => expectDrawn(input, "|  Menu", [`1:2+2 ${style}`]);

  test("is read, with or without the top bit", () => {
    expectMenu(`old${program}`);
    expectMenu(latin1(bytes(`old${program}`).map((byte) => byte | 0x80)));
    const converter = new Converter({ from: "cpm" });
    converter.end(bytes(program));
    expect(converter.losses).toEqual([]);
  });

  test("is read after one for any other terminal", () => {
    for (const [earlier] of Object.values(PROGRAMS)) expectMenu(earlier + COMMAND + program);
  });
});

test.each([
  ["ESC E clears before any sign", "old\x1bEnew", "new"],
  ["ESC E inserts a row after an ADM-3A's code", `\x1aone${at(0, 0)}\x1bEtop`, "top|one"],
  ["and clears again after a VT52's", "\x1aone\x1bK\x1bEtwo", "two"],
  ["and after a command to CP/M", `\x1aone${COMMAND}\x1bEtwo`, "two"],
  ["whose prompt may have a user number", "\x1aone\r\nB12>X\r\r\n\x1bEtwo", "two"],
  ["or a directory", "\x1aone\r\nA0:WORK>X\r\r\n\x1bEtwo", "two"],
  ["but not after a prompt that a program has placed", `\x1a\r\nA>X${at(1, 0)}\n\x1e\x1bEtop`, "top||A>X"],
  ["nor after a menu", "\x1a\r\nA> one\r\n\x1bEtop", "|A> one|top"],
  ["nor after a line that only looks like one", "\x1a\r\nQ>X\r\nxA>\r\n\x1bEtop", "|Q>X|xA>|top"],
  ["ESC E is a new line after ANSI", "\x1b[mone\x1bEtwo", "one|two"],
  ["ESC Y erases on a TeleVideo", `\x1aone\r\ntwo${at(0, 1)}\x1bY  x`, "o  x"],
  ["ESC Y with no address erases", "one\r\x1bYtop", "top"],
  ["ESC B and a digit steps down on a VT52", "\x1bKa\x1bB0\x1bC1", "a| 0 1"],
  ["ESC B with no digit steps down", "a\x1bBb", "a| b"],
  ["ESC = with no address is the keypad's", "\x1b=A>\x1b=\x1bKb", "A>b"],
  ["and so it is among the application's keys", "\x1b[?1h\x1b=12 files", "12 files"],
  ["ESC ( chooses a set after ANSI", "\x1b[m\x1b(0lqk~\x1b(Bq", "┌─┐·q"],
  ["ESC ( ends dim text on a TeleVideo", "\x1a\x1b(B\x1b(0", "B0"],
  ["ESC q inserts on a TeleVideo", "\x1aac\b\x1bqb\x1brd", "abd"],
  ["ESC f hides the cursor on an Amstrad", `\x1bfa${vt52At(1, 0)}\x1bfb\x1be\x1bc0c`, "a|bc"],
  ["and writes a TeleVideo's status line", "\x1aa\x1bfstatus\rb", "ab"],
  ["ESC M is a step up after ANSI", "\x1b[m\na\x1bMb", " b|a"],
  ["ESC M deletes a row on an H19", "\x1bEa\r\nb\x1bH\x1bM", "b"],
  ["ESC * is a pixel on a Kaypro", "\x1bC0a\x1b*!!\x18b", "ab"],
  ["but a clear before a line of text", "\x1bC0a\x1b*Menu", "Menu"],
  ["a Kaypro keeps its column as it inserts", "\x18ab\x1bEc", "  c|ab"],
  ["a TeleVideo does not", "\x1bTab\x1bEc", "c|ab"],
  ["the graphics are an H19's", "\x1bE\x1bFa`~\x1bGa", "─│¶a"],
  ["or a VT52's, after its clear", "\x1bE\x1bH\x1bJ\x1bFaj\x1bGa", "█÷a"],
  ["an H19 wraps at once", `\x1bE${FULL_ROW}\x1bBa`, `${FULL_ROW}||a`],
  ["a VT52 stays in the last column", `\x1bH\x1bJ${FULL_ROW}\r\x1bBa`, `${FULL_ROW}|a`],
  ["and loses no text there", `\x1bH\x1bJ${FULL_ROW}a`, `${FULL_ROW}|a`],
  ["ANSI has a VT52 mode", `\x1b[?2l${vt52At(1, 1)}a\x1b<\x1bMb`, "  b| a"],
  ["a tilde is text", "~a~~\r\n~", "~a~~|~"],
  ["also before another terminal's control", "\x1aab\r~\x18\x1b[m~\x0f", "~~"],
  ["and on a Hazeltine", "~\x1c~a", "~a"],
  ["a line feed keeps its column", "ab\ncd", "ab|  cd"],
  ["text for the printer is not drawn", "a\x1b[5ipaper\x1b[4ib", "ab"],
  ["another terminal does not inherit attributes", "\x1bp\x1b@\x1bF\x1aab\ra", "ab"],
  ["or a scroll region", `\x1b[1;2r\x1aa${at(1, 0)}\nb`, "a||b"],
  ["or a mode for line ends", "\x1b[20h\x1aab\ncd", "ab|  cd"],
  ["ESC ( B is ANSI's as a first code", "\x1b(Bplain", "plain"],
  ["a clear ends a TeleVideo's attributes", "\x1bG4\x1aa", "a"],
])("%s", (_, input, text) => expectDrawn(input, text));

test("ANSI has its colours, and no window to resize", () => {
  expectDrawn("\x1b[31ma", "a", ["0:0+1 #cd0000 on #000000"]);
  expect(snapshot(bytes("\x1b[8;9;9t"), { from: "cpm" })).toMatchObject({ cols: 80, rows: 24 });
});

test.each([
  [`${at(2, 3)}\x1b?`, '"#\r'],
  [`${vt52At(2, 3)}\x1bn\x1bZ`, '\x1bY"#\x1b/K'],
  ["\x1b[3;4H\x1b[6n\x1a", "\x1b[3;4R"],
  ["~\x11\x03\x02~\x05~\x11(\x02~\x05", "cb\r(b\r"],
])("%j is answered in the codes that it was asked in", (input, answer) => {
  let replies = "";
  new Converter({ from: "cpm", onReply: (reply) => (replies += latin1(reply)) }).end(bytes(input));
  expect(replies).toBe(answer);
});

test("chunks never change what any bytes draw", () => {
  const unit = fc.constantFrom(..." !#0148;?Bm2l\x02\x11\x1b\x1c~");
  const part = fc.oneof(
    fc
      .tuple(fc.constantFrom(..."=YGBCHJEFLz`a[()*TWqpx0cw"), fc.string({ unit, maxLength: 3 }))
      .map((code) => `\x1b${code.join("")}`),
    fc.string({ unit, maxLength: 3 }).map((rest) => `~${rest}`),
    fc.constantFrom("text ", "\r\n", COMMAND, "\x1a", "\x18", "\f", "\x1b(A"),
    fc.nat(255).map((byte) => String.fromCharCode(byte)),
  );
  const property = fc.property(fc.array(part, { maxLength: 40, size: "max" }), chunkSizes, (parts, sizes) => {
    const [input, options] = [bytes(parts.join("")), { from: "cpm", size: "10x4" }];
    const { output } = convertInChunks(input, { ...options, to: "ir" }, sizes);
    expect(snapshot(output, { from: "ir" })).toEqual(snapshot(input, options));
  });
  fc.assert(property, seeded(3000));
});

test("as a target it is an ADM-3A", () => {
  const written = (to: string) => latin1(convert(bytes("\x1b[9;9Hhi\x1b[Ho"), { from: "xterm", to, clear: true }));
  expect(written("cpm")).toBe(written("adm3a"));
});

test("`explain` names each command as its own terminal does", () => {
  const rows = termconv("explain -f cpm", { input: "\x1a\x1bE~x\x1bK\x1bE\x1bBa~\x1c\x1b[K" })
    .out.trimEnd()
    .split("\n");
  const names = rows.slice(1).map((row) => /\d+,\d+ +(\S+)/.exec(row)[1]);
  expect(names).toEqual(["clear", "il1", "text", "el", "clear", "cud1", "text", "clear", "el"]);
});

test.each(some(["connect", "pipe"], 2))(
  "a tilde is drawn at a pause in a %s, and taken back if it was a lead-in",
  async (way) => {
    const far = await serve("");
    const running = start(way === "pipe" ? "-f cpm" : `connect -f cpm ${far.address}`);
    await until(() => expect(way === "pipe" || far.sockets.length === 1).toBe(true));
    const input = way === "pipe" ? running.child.stdin : far.sockets[0];
    input.write("\x1a\x1b=  a~");
    await until(() => expect(running.out).toContain("a~"));
    input.end("\x11\x02\x01b");
    await running.ended;
    expect(snapshot(Buffer.from(running.out), { from: "xterm" }).lines.map((line) => line.trimEnd())).toEqual([
      "a",
      "  b",
    ]);
  },
);

test.each([
  ["\x1b[31mhello\x1b[m\r~", "\x11\0\x02X"],
  ["\x1b[44m\x1b[2J\x1b[m~", "\x12"],
  [`top${at(23, 79)}~`, "\x12X"],
  ["ab\r\x1b@~", "\x12"],
  ["ab\r~", "x"],
])("a pause after %j does not change the screen", (before, after) => {
  const screen = new Screen();
  const parser = findDialect("cpm").createParser(screen, { size: { cols: 80, rows: 24 } });
  parser.write(bytes(before));
  parser.pause();
  parser.write(bytes(after));
  parser.end();
  expect(takeSnapshot(screen)).toEqual(snapshot(bytes(before + after), { from: "cpm" }));
});

describe("detection", () => {
  const twice = (name: string) => PROGRAMS[name][0].repeat(2);
  const withTopBits = (text: string) =>
    text.replace(/(?<=\x1b)[*=]|!|"/g, (char) => String.fromCharCode(char.charCodeAt(0) | 0x80));

  test.each([
    ["two families", twice("kaypro") + twice("h19"), "cpm"],
    ["a family and ANSI", twice("ansi") + twice("hazeltine"), "cpm"],
    ["a command and a family", COMMAND + twice("kaypro"), "cpm"],
    ["a command and much of one family", COMMAND + twice("televideo").repeat(300), "cpm"],
    ["an ADDS", twice("adds"), "cpm"],
    ["an Esprit", twice("esprit"), "cpm"],
    ["one terminal alone", twice("kaypro"), "kaypro"],
    ["a Hazeltine alone", twice("hazeltine"), "hz1500"],
    ["a command and ANSI", COMMAND + twice("ansi"), "xterm"],
    ["ANSI with one chance address", `${twice("ansi")}\x1b=  `, "xterm"],
    ["ANSI with a keypad", twice("ansi") + "\x1b[?1h\x1b=1) pick\x1b[?1l\x1b>\x1b=2) pick\x1b>".repeat(2), "xterm"],
    ["codes with the top bit", withTopBits(`\x1b*${at(1, 1)}Ladder${at(2, 2)}Quit`), "adm31"],
  ])("%s", (_, input, dialect) => {
    expect(detect(bytes(input)).dialect).toBe(dialect);
  });
});

describe("a recording that came through a tty", () => {
  const read = async (input: string, from: string) => {
    const { bytes: text, notes } = await convertCapture(bytes(input), { from, to: "text" });
    return { text: latin1(text), notes: notes.join() };
  };
  const throughTty = (input: string) => input.replaceAll("\n", "\r\n");
  const HAZELTINE = "~\x1cone\r\ntwo\r\n~\x11\n\x02a~\x11\x03\nb~\x11\r\nc";

  test.each(["kaypro", "cpm", "hz1500"])("needs no repair for %s if that has broken nothing", async (from) => {
    expect(await read(throughTty("A>DIR\r\nNO FILE\r\n"), from)).toEqual({ text: "A>DIR\nNO FILE\n", notes: "" });
  });

  test.each(["cpm", "hz1500"])("is repaired for %s if that has broken an address", async (from) => {
    const clean = await read(HAZELTINE, from);
    expect(clean.notes).toBe("");
    expect(await read(throughTty(HAZELTINE), from)).toEqual({ ...clean, notes: "dropped one CR before each LF" });
  });

  test("is not taken for one because of an address that looks like a line end", async () => {
    expect((await read("A>X\r\r\na\r\nb\r\nc\r\n~\x11\r\nd", "cpm")).notes).not.toContain("dropped");
  });
});

test("the padding of a CP/M file does not clear the screen", () => {
  expect(termconv("screen -f cpm", { input: "hello".padEnd(128, "\x1a") }).out).toBe("hello\n");
});
