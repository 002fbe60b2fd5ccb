import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withDelaysFilled } from "../../../src/dialects/terminfo/parameters.js";
import { TerminfoDatabase } from "../../../src/host/terminfo-database.js";
import { Converter, convert, snapshot } from "../../../src/index.js";
import { bytes, FIXTURES, latin1 } from "../../support/cases.js";
import { some } from "../../support/effort.js";
import { firstDifference, look, looks } from "../../support/looks.js";
import { chunkSizes, convertInChunks, seeded } from "../../support/streams.js";
import { at, BUILT_IN_TERMINALS, drawn, HAS_ALL_ENTRIES, terminalWith } from "../../support/terminfo.js";

const vectorsIn = (file: string) =>
  readFileSync(join(FIXTURES, "terminfo", file), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

function expectAsNcursesDrew({ hex, screen, marked }, from: string) {
  const input = Buffer.from(hex, "hex");
  const got = snapshot(input, { from });
  const cells = looks(got);
  expect(firstDifference(looks(screen), cells, ["char"])).toBeUndefined();
  expect(got.cursor).toMatchObject(screen.cursor);
  for (const [row, col] of marked) expect(cells[row][col]).not.toEqual(look(cells[row][col].text, got.fg, got.bg, []));
  expect(snapshot(convertInChunks(input, { from, to: "ir" }, 1).output, { from: "ir" })).toEqual(got);
}

describe("what ncurses drew", () => {
  test.each(some(vectorsIn("built-in.jsonl"), 3))("$name", (vector) => {
    expectAsNcursesDrew(vector, vector.args[1].replace("terminfo:", ""));
    expectAsNcursesDrew(vector, vector.args[1]);
    expectAsNcursesDrew(vector, "cpm");
  });

  test.runIf(HAS_ALL_ENTRIES).each(vectorsIn("database.jsonl"))("$name", (vector) => {
    expectAsNcursesDrew(vector, vector.args[1]);
  });
});

const FULL = `${at(0, 0)}abc\r\ndef\r\nghi\r\njkl`;
const ROW = "0123456789";
const COUNTED = "\x1bn%p1%{48}%+%c";

test.each([
  ["am wraps at once", { am: true }, `${ROW}\r\nx`, `${ROW}||x`],
  ["am scrolls from the last cell", { am: true }, `a${at(3, 9)}x`, "||         x"],
  ["xenl makes the wrap wait", { am: true, xenl: true }, `${ROW}\r\nx`, `${ROW}|x`],
  ["without am the last column is overwritten", {}, `${ROW}xy`, "012345678y"],
  ["bw steps back over the edge", { cub1: "\b", bw: true }, "\n\bx", "         x"],
  ["without bw the step stops", { cub1: "\b" }, "\n\bx", "|x"],
  ["rmam and smam", { am: true, rmam: "\x1bw", smam: "\x1bv" }, `\x1bw${ROW}x\x1bv\r\n${ROW}y`, `012345678x|${ROW}|y`],
  ["a cud1 that is not ind does not scroll", { cud1: "\x16", ind: "\n" }, `${FULL}\x16x`, "abc|def|ghi|jklx"],
  ["a cud1 that is ind scrolls", { cud1: "\x16", ind: "\x16" }, `${FULL}\x16x`, "def|ghi|jkl|   x"],
  ["a cuu1 that is ri scrolls", { cuu1: "\v", ri: "\v" }, "a\vx", " x|a"],
  ["a cuu1 that is not ri stops", { cuu1: "\v", ri: "\x1bj" }, "a\vx", "ax"],
  ["ll may say that cuu1 wraps", { cuu1: "\v", home: "\x1e", ll: "\x1e\v" }, "\x1e\vx", "|||x"],
  ["an address off the screen stops at its edge", {}, `${at(40, 40)}x`, "|||         x"],
  ["an address may be binary, column first", { cup: "\x10%p2%c%p1%c" }, "\x10\x03\x01x\x10\0\x80y", "y|   x"],
  ["an address may be decimal", { cup: "\x1b&a%p2%dc%p1%dY" }, "\x1b&a7c2Yx", "||       x"],
  ["an address of two digits leaves a third", { cup: "\x1bY%p1%02d%p2%02d" }, "\x1bY01023", "|  3"],
  ["hpa and vpa", { hpa: "\x10%p1%c", vpa: "\v%p1%c" }, "\x10\x04\v\x02x", "||    x"],
  ["a command may start with a glyph", { cup: "~\x11%p2%c%p1%c", el: "~\x0f" }, "abc~\x11\x01\x80~\x0f", "a"],
  ["el", { el: "\x18" }, `${FULL}${at(1, 1)}\x18`, "abc|d|ghi|jkl"],
  ["el1", { el1: "\x18" }, `${FULL}${at(1, 1)}\x18`, "abc|  f|ghi|jkl"],
  ["ed", { ed: "\x17" }, `${FULL}${at(1, 1)}\x17`, "abc|d"],
  ["ech", { ech: COUNTED }, `${ROW}${at(0, 1)}\x1bn3x`, "0x  456789"],
  ["clear", {}, `${FULL}\x1ax`, "x"],
  ["il1", { il1: "\x1bE" }, `${FULL}${at(1, 2)}\x1bEx`, "abc|x|def|ghi"],
  ["dl", { dl: COUNTED }, `${FULL}${at(1, 0)}\x1bn2`, "abc|jkl"],
  ["ich", { ich: COUNTED }, `${ROW}${at(0, 1)}\x1bn2`, "0  1234567"],
  ["dch1", { dch1: "\x1bW" }, `abc${at(0, 1)}\x1bW`, "ac"],
  ["the insert mode", { smir: "\x1bq", rmir: "\x1br" }, "abc\r\x1bqxy\x1brz", "xyzbc"],
  ["an insert mode with one code", { smir: "\x1bq", rmir: "\x1bq" }, "\x1bqabc\r\x1bqxy\x1bqz", "xyzbc"],
  ["csr", { csr: "\x1bs%p1%d,%p2%d." }, `${FULL}\x1bs1,2.${at(2, 0)}\nx`, "abc|ghi|x|jkl"],
  ["indn", { indn: COUNTED }, `${FULL}\x1bn2`, "ghi|jkl"],
  ["rin", { rin: COUNTED }, `${FULL}\x1bn2`, "||abc|def"],
  ["a cud that is indn scrolls", { cud: COUNTED, indn: COUNTED }, `${FULL}${at(2, 0)}\x1bn3x`, "ghi|jkl||x"],
  ["a cuu that is rin scrolls", { cuu: COUNTED, rin: COUNTED }, `a\n\x1bn2x`, " x|a"],
  ["a wrap scrolls a region", { am: true, csr: "\x1bs%p1%d,%p2%d." }, `\x1bs0,1.\n${ROW}x`, `${ROW}|x`],
  ["but not after a row of spaces", { am: true, csr: "\x1bs%p1%d,%p2%d." }, `\x1bs0,1.a\r\n${" ".repeat(10)}x`, "a||x"],
  ["rep", { rep: "\x1br%p1%c%p2%{48}%+%c" }, "\x1brx4", "xxxx"],
  ["tabs at it", { ht: "\t", it: 3 }, "\ta\tb", "   a  b"],
  ["tab stops", { ht: "\t", hts: "\x1b1", tbc: "\x1b3", cbt: "\x1bI" }, "\x1b3  \x1b1\r\tabc\x1bIx", "  xbc"],
  ["sc and rc", { sc: "\x1b7", rc: "\x1b8" }, "a\x1b7\r\nb\x1b8c", "ac|b"],
  ["lines after smacs", { smacs: "\x1b$", rmacs: "\x1b%", acsc: "lAqBkC" }, "\x1b$ABC\x1b%A", "┌─┐A"],
  ["lines that need no shift", { acsc: "l\x81q\x82" }, "\x81\x82", "┌─"],
  ["padding is dropped", { el: "\x1b$<2>T", pad: "\x7f" }, "ab\0\x7f\bx\r\x1b\x7f\x7fTc", "c"],
  ["the longest match is taken", { home: "\x1bH", el: "\x1bHK" }, "ab\x1bHK\x1bHc", "cb"],
  ["the shorter is taken at the end", { el: "\x1bK", home: "\x1bKH" }, "ab\b\x1bK", "a"],
  ["the status line draws nothing", { tsl: "\x1bf", fsl: "\r" }, "a\x1bfstatus\rb", "ab"],
  ["nor does the printer", { mc5: "\x1b`", mc4: "\x1ba", mc5i: true }, "a\x1b`paper\x1b\x1bab", "ab"],
  ["an unknown escape draws nothing", {}, "a\x1bZb\x02c", "abc"],
])("%s", (_, capabilities, input, text) => {
  const from = terminalWith(capabilities);
  expect(drawn(input, from).text).toBe(text);
  expect(drawn(convertInChunks(bytes(input), { from, to: "ir" }, 1).output, "ir").text).toBe(text);
});

const SWITCHED = { smso: "\x1bj", rmso: "\x1bk", smul: "\x1bl", rmul: "\x1bm" };
const CHOSEN = { smso: "\x1bG4", smul: "\x1bG8", rmso: "\x1bG0", rmul: "\x1bG0" };
const COOKIES = { ...CHOSEN, xmc: 1, el: "\x1bT", dch1: "\x1bW" };
const ANSI = { cup: "\x1b[%i%p1%d;%p2%dH", clear: "\x1b[2J", sgr0: "\x1b[m" };

test.each([
  [
    "attributes add up",
    SWITCHED,
    "\x1bja\x1blb\x1bkc\x1bmd",
    "abcd",
    ["0:0+1 inverse", "0:1+1 inverse underline", "0:2+1 underline"],
  ],
  ["or replace each other", CHOSEN, "\x1bG4a\x1bG8b\x1bG0c", "abc", ["0:0+1 inverse", "0:1+1 underline"]],
  ["standout may be the underline", { ...SWITCHED, smso: "\x1bl" }, "\x1bla", "a", ["0:0+1 underline"]],
  ["sgr", { sgr: "\x1bA%p2%{2}%*%p6%+%d" }, "\x1bA3a\x1bA1b\x1bA0c", "abc", ["0:0+1 bold underline", "0:1+1 bold"]],
  ["setaf", { colors: 8, setaf: "\x1bb%p1%d", op: "\x1bo" }, "\x1bb1a\x1bob", "ab", ["0:0+1 #cd0000 on #000000"]],
  ["setb has blue first", { colors: 8, setb: "\x1bc%p1%d" }, "\x1bc1a", "a", ["0:0+1 #e5e5e5 on #0000ee"]],
  [
    "an sgr0 that is a program",
    { ...SWITCHED, sgr0: "\x1bo%{0}%PA" },
    "\x1bja\x1bob\x1bjc\x1bo%{0}%PAd",
    "abcd",
    ["0:0+1 inverse", "0:2+1 inverse"],
  ],
  ["a cookie takes a cell", COOKIES, "a\x1bG4bc\x1bG0d", "a bc d", ["0:2+2 inverse"]],
  ["a cookie changes older text", COOKIES, `abcdef${at(0, 4)}\x1bG0${at(0, 1)}\x1bG8`, "a cd f", ["0:2+2 underline"]],
  [
    "a field runs on to the next row",
    COOKIES,
    `${at(0, 8)}\x1bG4a\r\nb\x1bG0`,
    "         a|b",
    ["0:9+1 inverse", "1:0+1 inverse"],
  ],
  ["overwriting a cookie ends its field", COOKIES, "\x1bG4ab\x1bG0\rx", "xab", []],
  ["deleting one does too", COOKIES, "\x1bG4ab\x1bG0c\r\x1bW", "ab c", []],
  [
    "erasing its end lengthens a field",
    COOKIES,
    '\x1bG4a\x1bG0\r\nb\x1b= "\x1bT',
    " a|b",
    ["0:1+1 inverse", "1:0+1 inverse"],
  ],
  [
    "a cookie that is a printed space is text",
    { ...ANSI, xmc: 1, smso: "\x1b[7m ", rmso: "\x1b[m " },
    "\x1b[7m a\x1b[m b",
    " a b",
    ["0:0+2 inverse"],
  ],
  ["an entry with C1 controls is not in UTF-8", { ...ANSI, ri: "\x9b1T" }, "a\x9b1T", "|a", []],
  ["smcup cannot undo am", { ...ANSI, am: true, smcup: "\x1b[?7l" }, `\x1b[?7l${ROW}x`, `${ROW}|x`, []],
  ["a DECSTBM in ed does not go home", { ...ANSI, ed: "\x1b[J\x1b[r" }, "ab\x1b[J\x1b[rc", "abc", []],
  ["ECMA-48 is read beyond the entry", ANSI, "\x1b[2;3H\x1b[4ma\x1b[m\x1b[2Cb", "|  a  b", ["1:2+1 underline"]],
  ["but not its colours, on a terminal with none", ANSI, "\x1b[31ma", "a", []],
  ["and the entry wins where they differ", ANSI, "\nab\x1b[2Jc", "c", []],
])("%s", (_, capabilities, input, text, styles) => {
  expect(drawn(input, terminalWith(capabilities))).toMatchObject({ text, styles });
});

function lossesOf(input: string, from: string, options = {}) {
  const converter = new Converter({ from, ...options });
  for (const byte of bytes(input)) converter.write(Uint8Array.of(byte));
  converter.end();
  return converter.losses.map(({ kind, count, example }) => `${count} ${kind}: ${example}`);
}

test.each([
  [`${at(1, 1)}a\x1bZ`, /^1 lost: the code 1B 5A, which its entry lacks; .* at offset 5$/],
  ["a\x18\xe9", /^2 lost: the code 18, which its entry lacks; .* at offset 1$/],
  ["a\x13\x11", /^2 ignored: flow control, at offset 1$/],
  ["a\x1bfstatus\r", /^1 lost: text on the status line, at offset 1$/],
  [`${at(1, 1)}\x1b=`, /^1 ignored: the stream ends inside a command, at offset 4$/],
])("what %j does not draw is counted at its offset", (input, loss) => {
  expect(lossesOf(input, terminalWith({ tsl: "\x1bf", fsl: "\r" }))).toEqual([expect.stringMatching(loss)]);
});

test("a key's text with no end is not passed over in silence", () => {
  expect(lossesOf("a\x1bz@text\r\nmore", "wy50")).toEqual([
    "1 malformed: a command with no end hides the rest, at offset 1",
  ]);
});

describe("the top bit", () => {
  test.each(["adm3a", "adm31", "tvi925", "tvi950", "h19", "vt52", "wy50"])("is dropped by %s", (from) => {
    expect(drawn("worl\xe4 Sta\xf2\x8d\x8anext", from).text).toBe("world Star|next");
  });

  test("is dropped in commands too, and far into a chunk", () => {
    expect(drawn(`${"\0".repeat(32 * 1024 - 2)}\x9b\xbd\xa1\xa2\xe1`, "adm3a").text).toBe("|  a");
  });

  test("stays for a character set that is given", () => {
    expect(snapshot(bytes("\xe4"), { from: "adm3a", charset: "latin1" }).lines).toEqual(["ä"]);
  });
});

test("an end of attributes that gets no cell is reported, and an option gives it one", () => {
  const input = `\x1a\x1bG0Name${at(0, 5)}:`;
  const options = { from: "tvi925", dialectOptions: { "all-cookies": true } };
  expect(lossesOf(input, "tvi925")).toEqual([expect.stringMatching(/^1 lost: .*--option all-cookies.*offset 1$/)]);
  expect(lossesOf("\x1bG0\x1aName", "tvi925")).toEqual([]);
  expect(lossesOf(input, "tvi925", options)).toEqual([]);
  expect(snapshot(bytes(input), options).lines).toEqual([" Name:"]);
});

test.each(["wy50", "wy60"])("%s has 132 columns for those who ask", (from) => {
  expect(lossesOf("\x1b`;", from)).toEqual([expect.stringContaining("--size 132x24")]);
  expect(lossesOf("\x1b`;", from, { size: "132x24" })).toEqual([]);
  const options = { from: "xterm", size: "132x24", to: from, toSize: "132x24", clear: true };
  const written = convert(bytes("\x1b[9;120Hfar\x1b[3;95Ha\x1b[15;96Hb"), options);
  expect(latin1(written)).toContain("\x1ba9R120Cfar");
  const { lines } = snapshot(written, { from, size: "132x24" });
  expect([lines[8].indexOf("far"), lines[2].indexOf("a"), lines[14].indexOf("b")]).toEqual([119, 94, 95]);
});

test.runIf(HAS_ALL_ENTRIES).each(some(BUILT_IN_TERMINALS, 3))(
  "%s prints nothing of ncurses's set-up strings",
  (from) => {
    const names = "is1 is2 is3 rs1 rs2 rs3 smcup rmcup smkx rmkx smxon rmxon smln rmln cnorm civis cvvis flash dsl";
    const { capabilities } = new TerminfoDatabase({}).find(from);
    for (const name of names.split(" ")) {
      const input = `${withDelaysFilled(capabilities[name] ?? "")}ready`;
      expect(drawn(input, from).text.trim(), name).toBe("ready");
      expect(lossesOf(input, from).join(), name).not.toMatch(/lacks|malformed/);
    }
  },
);

describe("the codes that terminfo leaves out", () => {
  test.each([
    ["adm3a", `${at(0, 79)}\fx\x0e\x0f`, "|x", []],
    [
      "kaypro",
      "\x1bB0a\x1bB3b\x1bC0c\x1bC3\x1bB1d\x1bC1\x1bB2e",
      "abcde",
      ["0:0+1 inverse", "0:1+1 inverse underline", "0:2+1 underline", "0:3+1 faint", "0:4+1 blink"],
    ],
    ["kaypro", "a\x1bB6\r\nb\x1bC6c\bd", "ad|b", []],
    ["kaypro", "a\x1b*!!\x1bL!!##b\x85c", "ab c", []],
    ["kaypro", `a${at(24, 0)}status\x18${at(0, 1)}b`, "ab", []],
    ["adm31", "ab\x1b:c\x1b)d\x1b(e\x1ff\x1bG4g", "cde|fg", ["0:1+1 faint", "1:1+1 inverse"]],
    ["adm31", "abc\r\x1bQx\f\x1bt", "xa", []],
    ["tvi925", "\x1bG<a\x1bG0\x1b-0!#b", " a|   b", ["0:1+1 inverse underline"]],
    ["tvi950", "a\x1ab\x1bfstatus\r\x1b$FKG\x1b%F", "b┌─┐F", []],
    ["h19", "abc\x1bD\x1bD\x1bo\r\ndef\x1bl\x1bjx\x1bH\x1bky", "  c|   y", []],
    ["h19", "a\r\nb\x1bH\x1bLc\r\n\x1bM\x1bF`a\x1bG", "c|│─", []],
    ["h19", "ab\r\ncd\x1bD\x1bD\x1bb\x1bx1\x1bY8 status\x1bY  e", "e| d", []],
    ["h19", "\x1bpa\x1bzb", "b", []],
    ["h19", "keep\x1bj\x1bx1\x1bY8 \x1bEstatus\x1bk me", "keep me", []],
    ["h19", "gone\x1bEtop\x1bY~%a\x1bY8'b\x1bx1\x1by1\x1bY8)c", "top  a b c", []],
    ["h19", "a\x1bx1\x1bY8 \x1bYZ#b\x1bj\x1bH\x1bkc", "a", []],
    ...["h19", "vt52"].map((from) => [from, "\x1bY g\ta\tb\t\tc", `${" ".repeat(72)}a b  c`, []]),
    ["vt52", "\x1bFbj~tp\x1bGj", "⅟÷¶₀─j", []],
    ["vt52", "\n\x1bYZ#a", "|   a", []],
    ["kaypro", "a\r\n\bX", `a${" ".repeat(78)}X`, []],
    ["kaypro", `abc${at(1, 5)}\x1bEX\x1bRY`, "abc|Y", []],
    ["kaypro", `abc${at(1, 5)}\x1bEX`, "abc|     X", []],
    ["kaypro", "\x1bB0\x1bB3title\x1aplain", "plain", []],
    ["kaypro", `a${at(25, 3)}b${at(2, 80)}c`, "abc", []],
    ["hz1500", "old~\x1c~\x11\x04\x01a~\x11db~\x1fb~\x19~\x11\x85#c", "|    a|    b|     c", ["2:4+1 bold"]],
    ["hz1500", "~\x11\n\nab\b~\x0f~\x12c\x10d~\ve~\ff", `c d f|   e${"|".repeat(9)}          a`, []],
    ["hz1500", "Name ~\x1fAda~\x19 age ~\x1f36~\x19~\x1dn", "name     age", []],
    ["hz1500", "a\r\nb\r\nc~\x12~\x13~\v~\x1ad\r\n~\x18", "b|d", []],
    ...["wy50", "wy60"].flatMap((from) => [
      [from, "\x1b`6\x1b)menu\x1b+a\x1b)\x1b*b\x1b)\x1ac", "c", ["0:0+1 inverse"]],
      [from, "\x1b)menu\x1b+a", "a", []],
      [from, "\x1b)menu\x1b*a\n\x1eb", "b", []],
      [from, "\x1bA04a\x1bA18b\x1bA00c", "abc", ["0:0+2 inverse"]],
    ]),
    [
      "wy50",
      "\x1bG8a\x1bG0\x1b`6\x1b)b\x1b(\x1bH2\x1bH\x02:3\x1bH\x03:",
      " a b┌─┐:",
      ["0:1+1 underline", "0:3+1 inverse"],
    ],
    ["wy60", "\x1bG8a\x1bG0\x1ba2R3Cb\x1bA11\x1bz@hello\x7f\x1bFstatus\rc", "a|  bc", ["0:0+1 underline"]],
    ["wy60", "a\x1bzPlabel\rb\x1bz`key\r\x7fc\x1bZ1@key\x7fd\x1bx0\x1bDFe", "abcde", []],
    ["wy60", "\x1bcEZD?\x1bcDZ\x1bH\x02:\x1bH\x03:", "┌─┐Z─:", []],
  ])("%s %j", (from, input, text, styles) => {
    expect(drawn(input, from)).toMatchObject({ text, styles });
  });

  test.each([
    ["kaypro", "\x1bC4", "\x1bB4"],
    ["tvi925", "\x1b.0", "\x1b.1"],
    ["h19", "\x1bx5", "\x1by5"],
    ["wy50", "\x1b`0", "\x1b`1"],
  ])("%s hides and shows its cursor", (from, hide, show) => {
    expect([hide, hide + show].map((input) => drawn(input, from).cursor.visible)).toEqual([false, true]);
  });

  test.runIf(HAS_ALL_ENTRIES)("are added to the database's entry of the same terminal", () => {
    expect(drawn("\x1bB3a", "terminfo:kaypro").styles).toEqual(["0:0+1 underline"]);
  });
});

describe("a relative of the ADM-3A", () => {
  test.each([
    [{}, "a\x1b)b\x1b(c\x1bTd\x1e\x1bW", "bcd", ["0:0+1 faint"]],
    [{ el: "\x1b)" }, "ab\b\x1b)", "a", []],
    [{ rev: "\x1bG4", sgr0: "\x1b(\x1bG0" }, "\x1bG8a\x1b)\x1b(\x1bG0b", "ab", ["0:0+1 underline"]],
    [
      { xmc: 1, smso: "\x1b0P\x1b)", rmso: "\x1b(" },
      "a\x1b0P\x1b)b\x1b(c\x1b)d\x1b(e",
      "abcde",
      ["0:1+1 inverse", "0:3+1 faint"],
    ],
    [{ acsc: "+\x1f" }, "a\x1fb", "a→b", []],
  ])("has its family's codes where its entry is silent: %j", (capabilities, input, text, styles) => {
    const from = terminalWith(capabilities);
    expect(drawn(input, from)).toMatchObject({ text, styles });
    expect(lossesOf(input, from)).toEqual([]);
  });

  test("is one that addresses its cursor alike", () => {
    expect(lossesOf("\x1b)", terminalWith({ cup: "\x1bY%p1%c%p2%c" }))).toEqual([expect.stringContaining("lacks")]);
  });

  test.runIf(HAS_ALL_ENTRIES).each(["wy100", "soroc120", "qvt102"])("such as %s dims text", (from) => {
    expect(drawn("a\x1b)dim\x1b(b", from)).toMatchObject({ text: "adimb", styles: ["0:1+3 faint"] });
    expect(lossesOf("a\x1b)dim\x1b(b", from)).toEqual([]);
  });
});

test.each(["kaypro", "terminfo:kaypro"])("%s gets no padding, which it would draw", (to) => {
  expect(latin1(convert(bytes("hello"), { from: "xterm", to, clear: true, baud: 38400 }))).toBe("\x1ahello");
});

test.each(some(BUILT_IN_TERMINALS, 3))("chunks never change what %s draws", (from) => {
  const code = fc.tuple(
    fc.constantFrom(..."=YGBCHEfFz`a[()*TWQqr"),
    fc.string({ unit: fc.constantFrom(..." !#014;RCm\x02"), maxLength: 3 }),
  );
  const part = fc.oneof(
    code.map((parts) => `\x1b${parts.join("")}`),
    fc.constantFrom("text ", "\r\n"),
    fc.nat(255).map((byte) => String.fromCharCode(byte)),
  );
  const property = fc.property(fc.array(part, { maxLength: 40, size: "max" }), chunkSizes, (parts, sizes) => {
    const [input, options] = [bytes(parts.join("")), { from, size: "10x4" }];
    const { output } = convertInChunks(input, { ...options, to: "ir" }, sizes);
    expect(snapshot(output, { from: "ir" })).toEqual(snapshot(input, options));
    expect(convert(output, { from: "ir", to: "text" })).toEqual(convert(input, { ...options, to: "text" }));
  });
  fc.assert(property, seeded(100));
});
