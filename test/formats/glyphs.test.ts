import { describe, expect, test } from "vitest";
import { findDialect, listDialects } from "../../src/convert/catalogue.js";
import { BUILT_IN } from "../../src/dialects/terminfo/built-in/index.js";
import { Converter, parse } from "../../src/index.js";
import { CELL_FORMATS } from "../support/art-files.js";
import { readPng, screenPng } from "../support/pictures.js";

const range = (first: number, last: number) =>
  Array.from({ length: last + 1 - first }, (_, at) => String.fromCodePoint(first + at));

/** Draws the characters in a row, as that dialect's screen looks, and gives each one's pixels. */
function draw(chars: string[], from: string, dialectOptions = {}) {
  const [start] = parse(new Uint8Array(), { from, dialectOptions });
  const ops = [
    { ...start, cols: chars.length, rows: 1, leftMargin: 0, ink: "#ffffff", paper: "#000000" },
    { op: "text", text: chars.join("") },
  ];
  const converter = new Converter({ from: "ir", to: "png" });
  const picture = readPng(converter.end(Buffer.from(ops.map((op) => JSON.stringify(op)).join("\n"))));
  const width = picture.width / chars.length;
  return {
    losses: converter.losses,
    cells: chars.map((_, at) => picture.shape(0xffffff, at * width, 0, width, picture.height)),
  };
}

function expectBitmaps(chars: string[], from: string, dialectOptions?) {
  const { losses, cells } = draw(chars, from, dialectOptions);
  expect(losses).toEqual([]);
  expect(chars.filter((char, at) => cells[at].join("").includes("#") === /[\s\u2800]/.test(char))).toEqual([]);
  return cells;
}

const charsOf = (table) => [...new Set(Array.from(table))].filter(Boolean).map((code) => String.fromCodePoint(code));
const EIGHT_BIT = [...listDialects(), ...BUILT_IN.map(({ entry }) => findDialect(entry.names[0]))].filter(
  ({ charset }) => charset,
);

test.each(EIGHT_BIT.map(({ name }) => name).filter((name) => !CELL_FORMATS.includes(name)))(
  "every glyph of %s has a bitmap",
  (name) => {
    // A Commodore has two sets, and each of its dialects starts in one.
    const chars = charsOf(findDialect(name).charset);
    const cells = expectBitmaps(chars, name);
    const letters = cells.filter((_, at) => /[!-~]/.test(chars[at])).map(String);
    expect(new Set(letters).size).toBe(letters.length);
  },
);

test("so has every glyph of the font of 50 rows, the Amiga's stand-in and a terminal's line drawing", () => {
  expectBitmaps(charsOf(findDialect("ansi-bbs").charset), "ansi-bbs", { "cell-height": "8" });
  expectBitmaps([..."▯\ufffd"], "amiga-ansi");
  expectBitmaps([..."◆▒␉␌␍␊°±␤␋⎺⎻⎼⎽≤≥π≠£·→←↑↓░☃"], "vt100");
});

test.each([
  ["Latin", [...range(0x20, 0x7e), ...range(0xa0, 0x24f), ...range(0x1e00, 0x1eff)]],
  ["Greek and Cyrillic", [...range(0x3a3, 0x482), ...range(0x391, 0x3a1)]],
  ["punctuation", [...range(0x2010, 0x2027), ...range(0x2030, 0x205e), "€", "™"]],
  ["arrows and symbols", [...range(0x2190, 0x22ff), ...range(0x25a0, 0x25fc), ..."✓✔✗✘★☐☑⚠❯➜⌘"]],
  ["boxes, blocks and Braille", [...range(0x2500, 0x259f), ...range(0x2800, 0x28ff)]],
  ["the Symbols for Legacy Computing", [...range(0x1fb00, 0x1fb92), ...range(0x1fb94, 0x1fbae)]],
])("xterm has %s", (_, chars) => void expectBitmaps(chars, "xterm"));

const edges = (cell: string[]) => {
  const column = (x: number) => cell.map((row) => row.at(x)).join("");
  return [cell[0], column(-1), cell.at(-1), column(0)];
};

describe.each([["xterm"], ["ansi-bbs"], ["ansi-bbs", { "cell-width": "9" }], ["petscii"], ["portfolio"]])(
  "in %s %j",
  (from, options) => {
    // For up, right, down and left: no line, a single one or a double one.
    const ARMS =
      "┌0110 ┐0011 └1100 ┘1001 ├1110 ┤1011 ┬0111 ┴1101 ┼1111 ╭0110 ╮0011 ╰1100 ╯1001 ╔0220 ╗0022 ╚2200 ╝2002 ╠2220 ╣2022 ╦0222 ╩2202 ╬2222 ╒0210 ╓0120 ╞1210 ╟2120 ╡1012 ╢2021 ╤0212 ╥0121 ╧1202 ╨2101 ╪1212 ╫2121".split(
        " ",
      );

    test("boxes meet their neighbours exactly", () => {
      const [blank, upright, level, uprights, levels, ...cells] = draw(
        [..." │─║═", ...ARMS.map(([char]) => char)],
        from,
        options,
      ).cells.map(edges);
      expect([upright[0], level[1], uprights[0], levels[1]].map((edge) => edge.match(/#+/g).length)).toEqual([
        1, 1, 2, 2,
      ]);
      for (const [at, [char, ...arms]] of ARMS.entries())
        expect(cells[at], char).toEqual(
          arms.map((arm, side) => (side % 2 ? [blank, level, levels] : [blank, upright, uprights])[arm][side]),
        );
    });

    test("blocks fit together", () => {
      const [full, ...parts] = draw([..."█▀▄▌▐▚▞▘▟🬀🬻🬼🭒"], from, options).cells.map((cell) => cell.join(""));
      expect(full).toMatch(/^#+$/);
      for (let at = 0; at < parts.length; at += 2)
        expect(parts[at]).toBe(parts[at + 1].replace(/./g, (pixel) => (pixel === "#" ? "." : "#")));
    });
  },
);

test("computed glyphs have the shapes that Unicode names", () => {
  const cell = (char: string, from = "petscii") => draw([char], from).cells[0];
  expect(cell("▖")).toEqual([...Array(4).fill("........"), ...Array(4).fill("####....")]);
  expect([..."▏▍▕🮈"].map((char) => cell(char)[0])).toEqual(["#.......", "###.....", ".......#", ".....###"]);
  expect([..."▁▃▔🮂"].map((char) => edges(cell(char))[1])).toEqual([".......#", ".....###", "#.......", "##......"]);
  expect([..."░▒▓"].map((char) => cell(char).join("").replaceAll(".", "").length)).toEqual([16, 32, 48]);
  expect(cell("◤").map((row) => row.lastIndexOf("#"))).toEqual([7, 6, 5, 4, 3, 2, 1, 0]);
  expect(cell("╲").map((row) => row.indexOf("#"))).toEqual([0, 0, 1, 2, 3, 4, 5, 6]);
  expect(edges(cell("🭽"))).toEqual(["########", "##......", "##......", "########"]);
  // Sextant 235, which comes after a half block that the block leaves out.
  expect(cell("🬔").filter((_, y) => [0, 3, 7].includes(y))).toEqual(["....####", "####....", "####...."]);
  expect(cell("⢁", "xterm").filter((_, y) => y % 4 === 1)).toEqual([".##.....", "........", "........", ".....##."]);
  expect(cell("╬", "portfolio")).toEqual([
    ".#.#..",
    ".#.#..",
    "##.###",
    "......",
    "##.###",
    ".#.#..",
    ".#.#..",
    ".#.#..",
  ]);
});

test("an Amiga's line art joins", () => {
  const picture = screenPng("__\xaf\xaf|\n    |", "amiga-ansi");
  expect([picture.shape(0xaaaaaa, 0, 15, 16, 1), picture.shape(0xaaaaaa, 16, 0, 16, 1)]).toEqual([
    ["#".repeat(16)],
    ["#".repeat(16)],
  ]);
});
