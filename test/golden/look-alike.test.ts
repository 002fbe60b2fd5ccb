import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { assemble, compare, convert } from "../../src/index.js";
import { bytes, MACHINES } from "../support/cases.js";
import { folderWith, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";

const BOX = assemble('LOCATE 1,2 "┌──────┐" CR LF "│Menu £│" CR LF PEN 3 "└──────┘" PEN 1 CAN " ♥ " CAN "█"', {
  from: "cpc",
});

const alike = (a: Uint8Array, from: string, b: Uint8Array, second: string, more = {}) =>
  compare(a, b, { from, second: { from: second }, lookAlike: true, ...more });

test("a CPC box that is ported to the Amiga equals its original only under --look-alike", () => {
  const cwd = folderWith({ "box.cpc": BOX });
  termconv("-f cpc -t amiga box.cpc -o box.amiga", { cwd });
  const status = (flags: string) => termconv(`diff -f cpc -f amiga box.cpc box.amiga${flags}`, { cwd }).status;
  expect(["", " --ignore-style"].map(status)).toEqual([1, 1]);
  expect(["", " --ignore-style", " --by screen"].map((flags) => status(` --look-alike${flags}`))).toEqual([0, 0, 0]);
});

// The margin of atascii-basic moves the picture, which is a difference.
test.each(some([...MACHINES.filter((name) => name !== "atascii-basic"), "xterm", "adm3a"], 9))(
  "a port to %s is equal, in either mode of colours, and its glyphs on either side",
  (to) => {
    for (const colors of ["theme", "machine"]) {
      const port = convert(BOX, { from: "cpc", to, colors });
      expect(alike(BOX, "cpc", port, to).report).toBe("");
      expect(alike(port, to, BOX, "cpc", { ignoreStyle: true }).report).toBe("");
    }
  },
);

test.each([
  ["another glyph than its stand-in", "┌", "-"],
  ["two glyphs that only share a stand-in", "⍙", "Þ?"],
  ["a stand-in that is missing", "a┐", "a"],
  ["more text", "┌", "++"],
  ["a line more", "┌", "+\n+"],
  ["a glyph that both machines have", "£", "L"],
])("it still finds %s", (_, original, port) => {
  const [a, b] = [assemble(JSON.stringify(original), { from: "cpc" }), bytes(port)];
  expect(alike(a, "cpc", b, "amiga", { ignoreStyle: true }).equal).toBe(false);
});

test("it still finds a wrong colour, a wrong paper and a lost style, and points at that cell alone", () => {
  const original = assemble('"┌─┐"', { from: "cpc" });
  expect(alike(original, "cpc", bytes("+-+"), "amiga").equal).toBe(true);
  const { report } = alike(original, "cpc", bytes("+\x9b33m-\x9b0m+"), "amiga");
  expect(report).toContain("First difference: line 1, column 2");
  expect(report).not.toContain("background");
  expect(alike(original, "cpc", bytes("\x9b>3m+-+"), "amiga").equal).toBe(false);
  expect(alike(bytes("\x1b[4ma"), "xterm", bytes("a"), "amiga").equal).toBe(false);
  expect(alike(original, "cpc", bytes("+-+\n\x9b43m   "), "amiga").equal).toBe(false);
});

test.each([
  ["cpc", 'CAN "AB"'],
  ["atascii", 'INVERSE "AB"'],
  ["petscii", 'RVS-ON "AB"'],
  ["xterm", 'SGR 7 "AB"'],
])("inverse text of %s equals its port, but no plain text", (from, listing) => {
  const original = assemble(listing, { from });
  for (const to of ["amiga", "atari-st", "ansi-bbs", "conio", "cpc", "xterm"].filter((name) => name !== from)) {
    expect(alike(original, from, convert(original, { from, to }), to).report).toBe("");
    expect(alike(original, from, bytes("AB"), to).equal, to).toBe(false);
  }
});

test.each(["30", "8", "1;3;4", "34"])("a port with SGR %s is not excused by what a CPC would make of that", (code) => {
  expect(alike(bytes("Hello"), "cpc", bytes(`\x9b${code}mHello`), "amiga").equal).toBe(false);
});

test("between two Amigas, a port keeps its eight pens", () => {
  const original = bytes("\x9b34mred");
  expect(alike(original, "amiga", original, "amiga-os4").equal).toBe(true);
  expect(alike(original, "amiga", bytes("\x9b32mred"), "amiga-os4").equal).toBe(false);
});

test("a red screen does not equal a blank one", () => {
  const original = assemble('PAPER 3 CLS "Hi"', { from: "cpc" });
  expect(alike(original, "cpc", bytes("Hi"), "amiga", { by: "screen" }).equal).toBe(false);
  expect(
    alike(original, "cpc", convert(original, { from: "cpc", to: "amiga" }), "amiga", { by: "screen" }).report,
  ).toBe("");
});

test("one side is the port throughout", () => {
  const cpc = (text: string) => assemble(JSON.stringify(text), { from: "cpc" });
  expect(alike(cpc("┌\r\ne"), "cpc", bytes("+\ne"), "amiga").equal).toBe(true);
  expect(alike(cpc("+\r\ne"), "cpc", bytes("+\n\xe9"), "amiga").equal).toBe(true);
  expect(alike(cpc("┌\r\ne"), "cpc", bytes("+\n\xe9"), "amiga").equal).toBe(false);
});

test("a full row that wraps equals the row of its port", () => {
  const original = bytes(`${"X".repeat(40)}\rB${"Y".repeat(45)}`);
  for (const ignoreStyle of [false, true])
    expect(alike(original, "petscii", convert(original, { from: "petscii" }), "xterm", { ignoreStyle }).report).toBe(
      "",
    );
});

test("a mask hides only what it matches on both sides", () => {
  expect(alike(bytes("x 1"), "xterm", bytes("x y"), "amiga", { mask: ["\\d+"] }).equal).toBe(false);
  expect(alike(bytes("x 1"), "xterm", bytes("x ?"), "amiga", { mask: ["\\d+"] }).equal).toBe(false);
});

test("it knows accents, wide glyphs, masks, and a log of calls", () => {
  const text = Buffer.from("Ωł 中 e\u0301 took 12 ms");
  const port = convert(Buffer.from(String(text).replace("12", "345")), { from: "xterm", to: "amiga" });
  expect(alike(text, "xterm", port, "amiga", { mask: ["\\d+"] }).report).toBe("");
  expect(alike(text, "xterm", port, "amiga").equal).toBe(false);
  expect(alike(Buffer.from("╭"), "xterm", bytes('{"fn":"text","hex":"da"}\n'), "portfolio-calls").report).toBe("");
  expect(
    alike(convert(BOX, { from: "cpc", to: "ir" }), "ir", convert(BOX, { from: "cpc", to: "amiga" }), "amiga", {
      ignoreStyle: true,
    }).report,
  ).toBe("");
});

test("after a line that differs, it finds the lines that agree again", () => {
  const lines = (first: string, rule: string) =>
    `${first}${Array.from({ length: 9 }, (_, at) => `${rule}${at}\n`).join("")}`;
  const { report } = alike(Buffer.from(lines("", "─")), "xterm", bytes(lines("extra\n", "-")), "amiga");
  expect(report.match(/^[-+](?!--|\+\+).*/gm)).toEqual(["+extra"]);
});

slowTest("a palette and a character set are for the side that has them", () => {
  const cwd = folderWith({ box: BOX });
  termconv("-f cpc -t amiga --to-palette ansi --to-charset koi8-r box -o port", { cwd });
  const status = (flags: string) => termconv(`diff -f cpc -f amiga --look-alike ${flags} box port`, { cwd }).status;
  expect(["--palette ansi --charset koi8-r", "--palette ansi", "--charset koi8-r"].map(status)).toEqual([0, 1, 1]);
});

test("on one machine it changes nothing, and says so", () => {
  const cwd = folderWith({ a: "\x96", b: "+" });
  expect(termconv("diff -f cpc --look-alike a b", { cwd })).toMatchObject({
    status: 1,
    err: expect.stringContaining("--look-alike does nothing when both sides are cpc"),
  });
});

slowTest("a port is checked against the golden file of its original", () => {
  const cwd = folderWith({ box: BOX });
  termconv("golden -u -f cpc box", { cwd });
  writeFileSync(join(cwd, "box"), convert(BOX, { from: "cpc", to: "amiga" }));
  expect(termconv("golden -f amiga box", { cwd }).status).toBe(1);
  expect(termconv("golden -f amiga --look-alike box", { cwd }).status).toBe(0);
});
