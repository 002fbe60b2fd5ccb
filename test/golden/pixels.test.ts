// All that is plain to see counts in every view, and so does what termconv could not draw.
import { createHash } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compare, convert, renderScreen } from "../../src/index.js";
import { bytes, latin1 } from "../support/cases.js";
import { folderWith, termconv } from "../support/command.js";
import { some } from "../support/effort.js";
import { checkAgainst, diff, goldenOf, historyOf } from "../support/golden.js";
import { readGif } from "../support/pictures.js";
import { SHAPES, seeded } from "../support/streams.js";

const VIEWS = ["screen", "transcript", "history"];
const symbol = (code: string, rows: string) => `\x19${code}${rows.repeat(8 / rows.length)}`;
const [STRIPES, DOTS] = [symbol("\xf0", "\xff\0"), symbol("\xf0", "\x55")];

describe.each(some(VIEWS, 2))("by %s", (by) => {
  const expectToDiffer = (a: string, b: string, options, words: string) => {
    const all = { ...options, by };
    expect(diff(a, b, all)).toEqual({ equal: false, report: expect.stringContaining(words) });
    expect(diff(b, b, all).report).toBe("");
    const [one, other] = [a, b].map((input) => goldenOf(bytes(input), all, 1));
    expect(checkAgainst(one, bytes(b))).toContain(words);
    expect(checkAgainst(other, bytes(a))).not.toBe("");
    // A file with other line ends is compared line by line.
    for (const file of [other, other.replaceAll("\n", "\r\n")]) expect(checkAgainst(file, bytes(b))).toBe("");
  };

  test.each(
    some(
      [
        ["a flashing pen", "Menu", "\x1c\x01\x18\x01Menu", "flashing to #000080 on #000080"],
        ["the colour that a pen flashes to", "\x1c\x01\x18\x06a", "\x1c\x01\x18\x03a", "flashing to #800000 on"],
        ["a flashing paper with no text", "", "\x1c\0\x01\x06", "#ff0000"],
        [
          "a bar that shows in only one half of a flash",
          "\x1c\x02\x01\x06",
          "\x1c\x02\x01\x06\x0e\x02  ",
          "flashing to on #ff0000",
        ],
        [
          "the paper under a glyph",
          "\x1c\x02\x06\x06\x0e\x02a",
          "\x1c\x02\x06\x03\x0e\x02a",
          "flashing to #ffff00 on #800000",
        ],
        [
          "the ink under a transparent glyph",
          "\x16\x01\x0f\x02O\x0f\x01\b/",
          "\x16\x01\x0f\x03O\x0f\x01\b/",
          "in #ff0000",
        ],
        [
          "the shape under another",
          `\x16\x01${DOTS}\xf0\b\xf0`,
          `\x16\x01${STRIPES}\xf0\b${DOTS}\xf0`,
          "FF 00 FF 00 in",
        ],
        ["the paper of an empty screen", "", "\x1c\0\x06\x06", "#ff0000"],
        ["the border", "a", "a\x1d\x06\x06", "the border is left as #ff0000"],
        ["a flashing border", "a\x1d\x01\x01", "a\x1d\x01\x06", "flashing between #000080 and #ff0000"],
        ["a shape", `${STRIPES}\xf0`, `${DOTS}\xf0`, "shaped 55 55"],
        ["which cell has which shape", `${STRIPES}\xf0${DOTS}\xf0`, `${STRIPES}\t\xf0\r${DOTS}\xf0\t`, "shaped 55"],
        ["a space with a shape", symbol(" ", "\x55"), `${symbol(" ", "\x55")} `, "shaped 55"],
        ["a glyph at the graphics cursor", "a\x05A", "a\x05B", "05 42"],
        ["a glyph under a transparent one", "\x16\x01/", "\x16\x01O\b/", 'under a transparent one: "O"'],
      ],
      3,
    ),
  )("a CPC's screens differ in %s", (_, a, b, words) => expectToDiffer(a, b, { from: "cpc" }, words));

  const sixel = (end: string) => `\x1bPq${"~".repeat(5000)}${end}\x1b\\`;
  test.each(
    some(
      [
        ["xterm", "\x1b[4;31m \x1b[m", "\x1b[4;32m \x1b[m", "underline became"],
        ["xterm", "Saved", "Saved\x1b[1;1;1;5$z", "an erased rectangle: CSI 1;1;1;5 $z"],
        ["xterm", "Saved\x1b[1;1;1;4$z", "Saved\x1b[1;1;1;5$z", "1;1;1;5"],
        ["xterm", "\x1b[41m\x1b[88$x\x1b[m", "\x1b[42m\x1b[88$x\x1b[m", "with the pen"],
        ["xterm", sixel("@"), sixel("A"), "an image: 5002 bytes with the checksum"],
        ["xterm", `${sixel("@")}\n`, `\n${sixel("@")}`, "left out in row 2"],
        ["xterm", "\x1b]4;1;red\x07\x1b[2Ja", "\x1b]4;1;tan\x07\x1b[2Ja", '"4;1;tan"'],
        ["xterm", "\x1b#6a", "\x1b#6a\x1b#5", "aa"],
        ["xterm", "a", "\x1b[53ma", "overline"],
        ["xterm", "\x1b]8;;http://a\x07x", "\x1b]8;;http://b\x07x", 'a link leads from "x" to "http://b"'],
        ["xterm", "x\x1b]8;;http://a\x07y", "\x1b]8;;http://a\x07xy", 'a link leads from "xy"'],
        ["xterm", "\x1b]11;red\x07", "\x1b]11;red\x07\x1b]111\x07", '"111"'],
        ["wy60", "a\x1b`8\x1b`9", "a\x1b`8", "left turned off"],
        ["kaypro", "\x1b*AB", "\x1b*AC", "a pixel: 1B 2A 41 43"],
        ["kaypro", "\x1b=8 Ready\x1e", "\x1b=8 Error\x1e", "Error"],
        ["wy60", "\x1bFReady\ra", "\x1bFError\ra", "Error"],
        ["ansi-bbs", "a\x1aone", "a\x1atwo", '"two"'],
        ["portfolio-calls", '{"fn":"text","page":1,"text":"a"}\n', '{"fn":"text","page":1,"text":"b"}\n', '"b"'],
      ],
      3,
    ),
  )("of %s, %j and %j differ", (from, a, b, words) =>
    expectToDiffer(a, b, { from, ...(from === "ansi-bbs" && { raw: true }) }, words),
  );

  test("the IR carries all of it", () => {
    const ir = (input: string) => convert(bytes(input), { from: "cpc", to: "ir" });
    const original = `${DOTS}\xf0\x1d\x06\x06\x1c\x01\x18\x01\x05A`;
    const second = { from: "ir" };
    if (by !== "history") expect(compare(bytes(original), ir(original), { from: "cpc", second, by }).report).toBe("");
    for (const [from, to] of [
      [DOTS, STRIPES],
      ["\x06\x06", "\x06\x03"],
      ["\x18\x01", "\x18\x18"],
      ["A", "B"],
    ]) {
      expect(compare(ir(original), ir(original.replace(from, to)), { from: "ir", by }).equal).toBe(false);
      expect(compare(bytes(original), ir(original.replace(from, to)), { from: "cpc", second, by }).equal).toBe(false);
    }
  });

  test("--ignore-style lets colours differ, but no shape and no drawing", () => {
    const options = { from: "cpc", by, ignoreStyle: true };
    const colourful = "\x1d\x06\x06\x1c\x01\x18\x01\x1c\0\x03\x03\x0f\x02a\x05A";
    expect(diff("a\x05A", colourful, options).report).toBe("");
    expect(checkAgainst(goldenOf(bytes("a\x05A"), options), bytes(colourful))).toBe("");
    for (const [a, b] of [
      [`${STRIPES}\xf0`, `${DOTS}\xf0`],
      [`${STRIPES}\xf0${DOTS}\xf0`, `${DOTS}\xf0${STRIPES}\xf0${DOTS}`],
      ["\x05A", "\x05B"],
    ]) {
      expect(diff(a, b, options).equal).toBe(false);
      expect(checkAgainst(goldenOf(bytes(a), options), bytes(b))).not.toBe("");
    }
  });

  test("a mask covers text that was left out, and no number of a command", () => {
    const masked = (a: string, b: string, from: string) => diff(a, b, { from, by, mask: ["\\d+"] }).equal;
    expect(masked("\x1bFup 9 s\r", "\x1bFup 10 s\r", "wy60")).toBe(true);
    expect(masked("\x1bFup 9 s\r", "\x1bFup 9 m\r", "wy60")).toBe(false);
    expect(masked("\x1b[1;1;1;4$z", "\x1b[1;1;1;5$z", "xterm")).toBe(false);
  });
});

test.each(["screen", "transcript"])("by %s, a machine is not compared on what the other cannot have", (by) => {
  const original = bytes(`\x1d\x06\x06\x1c\x01\x18\x01${symbol("A", "\x55")}A menu\x05B`);
  for (const to of ["amiga", "petscii", "xterm"])
    for (const flag of ["lookAlike", "ignoreStyle"]) {
      const port = convert(original, { from: "cpc", to });
      const options = { from: "cpc", second: { from: to }, by, [flag]: true };
      expect(compare(original, port, options).report).toBe("");
      expect(compare(bytes(`${latin1(original)}!`), port, options).equal).toBe(false);
    }
});

test("by screen, a drawing is gone with its screen, and one that is repeated counts once", () => {
  const same = (a: string, b: string) => diff(a, b, { from: "xterm", by: "screen" }).equal;
  const image = "\x1bPq~\x1b\\";
  expect(same("", `${image}\x1b[2J`)).toBe(true);
  expect(same("", `\x1b[?1049h${image}\x1b[?1049l`)).toBe(true);
  expect(same("", `${image}\x1b[?1049h\x1b[2J\x1b[?1049l`)).toBe(false);
  expect(same(image, image + image)).toBe(true);
  const many = Array.from({ length: 5000 }, (_, at) => `\x1b[${at}$x`).join("");
  expect(same(`\x1b[1;1$z${many}`, `\x1b[1;2$z${many}`)).toBe(false);
});

test("empty lines at the end of a transcript do not count before its remarks either, but do before a drawing", () => {
  expect(diff("\x1d\x06\x06a", `\x1d\x06\x06a${"\r\n".repeat(40)}`, { from: "cpc" }).report).toBe("");
  expect(diff(`a${"\r\n".repeat(30)}\x05A`, `a${"\r\n".repeat(31)}\x05A`, { from: "cpc" }).equal).toBe(false);
});

test.each([
  ["cpc", "\x1d\x06\x06\x07\x1d\x01\x01", "* the border showed as #ff0000 for a time"],
  ["cpc", "\x1c\x01\x06\x06a\x1c\x01\x18\x18", "* colour 1 showed as #ff0000 for a time"],
  ["cpc", "\x1c\0\x01\x06a\x1c\0\x01\x01", "* colour 0 showed flashing between #000080 and #ff0000 for a time"],
  ["xterm", "\x1b[?5h\x1b[?5l", "* the colours were reversed for a time"],
  ["cpc", "\x0e\x03  \x0e\0\r\x12", "erased in row 1 |"],
  ["cpc", "\x0e\x03  \x0e\x02\r  ", "erased in row 1 |"],
  ["xterm", "\r\n\r\n\x1b[7m  \x1b[m\x1b[2H\x1b[J", "erased in row 3 |"],
  ["xterm", "\x1b[41m\x1b[K\x1b[m\r\nwait\x1b[H\x1b[K", "erased in row 1 |"],
  ["cpc", "\x1a\x05\x14\x05\x0a\x0e\x03\x0c\x0e\0\x0c", "erased in row 6 |"],
  ["cpc", "\x05A\x0c", "* the screen was cleared"],
  ["cpc", "\x04\0Title\x04\x01", "* the screen was 20 columns wide"],
  ["cpc", `${STRIPES}\xf0\r${DOTS}\xf0`, "overwritten in row 1 |⭡"],
  ["cpc", "\x1c\x02\x18\x06\x0f\x02a\r\x0f\x01a", "overwritten in row 1 |a"],
])("the history of %s %j has what passed", (from, input, line) => {
  expect(historyOf(input, { from })).toContain(line);
});

test.each([
  ["an ink that nothing showed", "\x1c\x02\x06\x06a\x1c\x02\x14\x14"],
  ["a colour that was replaced at once", "a\x1c\x01\x06\x06\x1c\x01\x18\x18"],
  ["a mode that showed nothing", "\x04\0\x04\x02a"],
  ["a background that text is put on", "\x0e\x03\x0c\x0e\0a b"],
  ["a bar that text is put on", "\x0e\x03  \rab"],
  ["a bar that is erased in its own colour", "\x0e\x03\r\n\n  \x1f\x01\x02\x14"],
])("a history has no line for %s", (_, input) => {
  expect(historyOf(input, { from: "cpc" }).filter((line) => /for a time|wide|in row \d \|/.test(line))).toEqual([]);
});

const sgr = (...codes: string[]) => codes.map((code) => `\x1b[${code}m`);
const MORE = {
  cpc: [
    ...[STRIPES, DOTS, symbol(" ", "\x55"), symbol("a", "\x0f"), "\xf0", "\x0f\x02", "\x0f\x0e", "\x0e\x0f", "\x0c"],
    ...["\x1d\x06\x06", "\x1d\x01\x06", "\x1c\x01\x18\x06", "\x1c\0\x01\x06", "\x1c\x02\x01\x03", "\x1c\x02\x01\x01"],
  ],
  xterm: sgr("4", "4;31", "9;2", "4;5", "7", "8"),
  amiga: sgr("4", "4;33", "7"),
};

/** What a GIF shows, whatever its bytes. */
function pixelsOf(input: Uint8Array, options) {
  const hash = createHash("sha1");
  for (const { data } of readGif(renderScreen(input, { ...options, format: "gif", border: true }))) hash.update(data);
  return hash.digest("hex");
}

test.each([
  ...Object.keys(MORE),
  ...some(
    Object.keys(SHAPES).filter((from) => !(from in MORE)),
    8,
  ),
])("streams of %s that are equal by screen have the same GIF", (from) => {
  const { size, pieces } = SHAPES[from];
  const piece = fc.oneof(fc.constantFrom(...pieces), fc.constantFrom(" ", "  ", "a", "a b", ...(MORE[from] ?? [])));
  let equalPairs = 0;
  // The second stream has one piece more, since two that have nothing in common are never equal.
  const property = fc.property(fc.array(piece, { maxLength: 12 }), piece, fc.nat(12), (parts, added, at) => {
    const [a, b] = [parts, parts.toSpliced(at, 0, added)].map((all) => bytes(all.join("")));
    if (!compare(a, b, { from, size, by: "screen" }).equal) return;
    equalPairs++;
    expect(pixelsOf(b, { from, size })).toBe(pixelsOf(a, { from, size }));
  });
  fc.assert(property, seeded(from in MORE ? 400 : 60));
  expect(equalPairs).toBeGreaterThan(0);
});

test("a report blames the command behind a shape or a flash, though a remark stands between the lines", () => {
  const blamed = (a: string, b: string) => diff(a, b, { from: "cpc" }).report.split("The command that differs:")[1];
  const stored = goldenOf(bytes(`${STRIPES}\xf0`), { from: "cpc" });
  expect(checkAgainst(stored, bytes(`${DOTS}\xf0`))).toContain("were set at offset 0: 19 F0 55");
  expect(blamed("a", "\x1c\x01\x18\x06\x1d\x01\x01a")).toMatch(/^[^\n]*\n.*nothing like it.*\n.*INK[^\n]*\n$/);
  expect(diff("cat", "\x05Acut", { from: "cpc" }).report).toContain("+cut\n? ^\n");
});

test("a shape is no loss to a check", () => {
  const cwd = folderWith({ a: `${DOTS}\xf0` });
  expect(termconv("golden -f cpc --strict -u a", { cwd })).toMatchObject({ status: 0, err: "" });
});

test("a colour that passed counts each time and on each screen, but not in which order it was set", () => {
  const same = (a: string, b: string) => diff(a, b, { from: "cpc", by: "history" }).equal;
  const [red, blue] = ["\x1d\x06\x06", "\x1d\x01\x01"];
  expect(same(`${red}a${blue}bc`, `${red}a${blue}b${red}c${blue}`)).toBe(false);
  expect(same(`${red}a${blue}\fb`, `a\f${red}b${blue}`)).toBe(false);
  const [dim, bright] = ["\x1c\x01\x06\x06", "\x1c\x01\x18\x18"];
  expect(same(`${red}${dim}a${blue}${bright}`, `${dim}${red}a${bright}${blue}`)).toBe(true);
});

test("a mask covers flashing text in a history, and --ignore-style a palette that was left out", () => {
  const took = (time: number) => `\x1c\x01\x18\x06took ${time} ms ok\r\n`;
  expect(diff(took(5), took(125), { from: "cpc", by: "history", mask: ["\\d+"] }).report).toBe("");
  expect(diff("\x1b]11;red\x07ok", "ok", { from: "xterm", ignoreStyle: true }).report).toBe("");
  expect(diff("\x1b]104\x07\x1b#5ok", "ok", { from: "xterm" }).report).toBe("");
});

test.each(some(["cpc", "xterm"], 2))("streams of %s that are equal by history are equal by screen", (from) => {
  const { size, pieces } = SHAPES[from];
  const more = [...MORE[from], ...(from === "cpc" ? ["\x05A"] : ["\x1bPq~\x1b\\", "\x1b[2J"])];
  const piece = fc.oneof(fc.constantFrom(...pieces), fc.constantFrom("a", " ", ...more));
  const property = fc.property(fc.array(piece, { maxLength: 6 }), piece, fc.nat(6), (parts, added, at) => {
    const [a, b] = [parts, parts.toSpliced(at, 0, added)].map((all) => all.join(""));
    if (diff(a, b, { from, size, by: "history" }).equal)
      expect(diff(a, b, { from, size, by: "screen" }).report).toBe("");
  });
  fc.assert(property, seeded(1000));
});
