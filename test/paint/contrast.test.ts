import { describe, expect, test } from "vitest";
import { convert, renderScreen, snapshot } from "../../src/index.js";
import { bytes, samples } from "../support/cases.js";
import { convertInChunks } from "../support/streams.js";

const PAPERS = { b: "44", c: "46", g: "47", r: "41", k: "49", i: "33;44;7" };
const SIZE = "12x6";

/** Draws rows in which each letter is a paper, on a screen that was cleared in the first one. */
const drawing = (ground: string, rows: string[]) =>
  `\x1b[?1049h\x1b[${PAPERS[ground]}m\x1b[2J${rows
    .map((row, index) => `\x1b[${index + 1}H${[...row].map((paper) => `\x1b[0;${PAPERS[paper]}m${paper}`).join("")}`)
    .join("")}\x1b[H`;

/** The first rows of a screen, with # for each cell whose background is not the normal one. */
function inverseCells(screen, rows: string[]) {
  const cells = rows.map((row) => Array(row.length).fill("."));
  for (const { row, col, len, fg, bg, attrs } of screen.runs)
    if ((attrs.includes("inverse") ? fg : bg) !== screen.bg) cells[row]?.fill("#", col, col + len);
  return cells.map((row) => row.join(""));
}

const TARGETS = [
  { to: "wy60" },
  { to: "vt100" },
  { to: "h19" },
  { to: "atari-st" },
  { to: "atascii" },
  { to: "conio-hires" },
  { to: "xterm", colorDepth: "none" },
];

const SCREENS: [string, string, string[], string[]][] = [
  ["a highlight on the normal paper", "k", ["kcck", "rrck"], [".##.", "###."]],
  ["a selection on a coloured screen", "b", ["cccb", "bbbb"], ["###.", "...."]],
  ["a selection in the normal paper", "b", ["bkkb"], [".##."]],
  ["inverse text on a coloured screen", "b", ["biib"], [".##."]],
  ["a selection inside a box", "b", ["bggggggb", "bgccgkgb", "bgbbgigb"], [".######.", ".#..#.#.", ".#..#.#."]],
  ["a box over the normal paper", "b", ["kkccckk"], ["#######"]],
  ["labels side by side", "b", ["bgcgcgcb"], [".#.#.#.."]],
  ["the first item of a menu with no frame", "k", ["kccck", "kgggk", "kgggk"], [".....", ".###.", ".###."]],
  ["another item", "k", ["kgggk", "kccck", "kgggk"], [".###.", ".....", ".###."]],
  ["stripes", "k", ["kgggk", "kccck", "kgggk", "kccck"], [".###.", ".###.", ".###.", ".###."]],
];

describe.each(TARGETS)("on $to", (target) => {
  const shown = (output: Uint8Array, rows: string[]) => inverseCells(snapshot(output, { from: target.to }), rows);
  const options = { from: "xterm", size: SIZE, ...target };

  test.each(SCREENS)("%s keeps its contrast", (_, ground, rows, expected) => {
    const input = bytes(drawing(ground, rows));
    expect(shown(convert(input, options), rows)).toEqual(expected);
    expect(shown(convertInChunks(input, options, 5).output, rows)).toEqual(expected);
  });

  test("a screen that is all in one colour is normal to its edges", () => {
    const rows = Array(6).fill(".".repeat(20));
    expect(shown(convert(bytes(`\x1b[H${drawing("b", ["b"])}`), options), rows)).toEqual(rows);
  });
});

test("the selection in dialog is plain to see", () => {
  const { input, options } = samples.find(({ name }) => name === "xterm/dialog-checklist");
  const seen = snapshot(input, options);
  const row = seen.lines.findIndex((line) => line.includes("OK"));
  const cells = inverseCells(snapshot(convert(input, { ...options, to: "vt100" }), { from: "vt100" }), seen.lines)[row];
  const [ok, cancel] = ["OK", "Cancel"].map((word) => cells[seen.lines[row].indexOf(word)]);
  expect([cells[0], ok, cancel]).toEqual([".", ".", "#"]);
});

test.each(["xterm", "ansi-text"])("lines that scroll off keep their contrast in %s with no colours", (to) => {
  const lines = `plain\r\n\x1b[44m\x1b[K${"\r\n".repeat(5)}${"a\x1b[47mb\x1b[46mc\x1b[47md\x1b[44me\r\n".repeat(12)}`;
  const written = (chunk: number) =>
    convertInChunks(bytes(lines), { from: "xterm", size: SIZE, to, colorDepth: "none" }, chunk).output;
  for (const chunk of [7, 1000]) {
    const screen = snapshot(written(chunk), { from: "xterm", size: "12x30" });
    const cells = inverseCells(
      screen,
      screen.lines.map(() => "12345"),
    );
    expect([cells[0], ...cells.slice(6, 18)]).toEqual([".....", ...Array(12).fill(".#.#.")]);
  }
});

describe.each(["xterm", "ansi-text", "vt100"])("a log for %s with no colours", (to) => {
  const marked = (lines: string[]) => {
    const output = convert(bytes(`${lines.join("\r\n")}\r\n`), {
      from: "xterm",
      size: "80x24",
      to,
      colorDepth: "none",
    });
    const screen = snapshot(output, { from: "xterm", size: "80x99" });
    return inverseCells(screen, Array(lines.length).fill("1")).join("");
  };

  test("keeps a label among labels of another colour", () => {
    expect(marked([42, 41, 42, 42].map((paper) => `\x1b[${paper}m TEST \x1b[m name`))).toBe("####");
  });

  test.each([15, 30])("keeps a block of %i coloured lines", (count) => {
    const lines = ["plain", ...Array(count).fill("\x1b[42m+ added\x1b[K\x1b[m"), "plain"];
    expect(marked(lines)).toBe(`.${"#".repeat(count)}.`);
  });
});

test("a page that is painted row by row has a ground, also as a still", () => {
  const input = bytes(`\x1b[2J\x1b[46mone${"\x1b[44m\x1b[K\r\n".repeat(5)}\x1b[m`);
  const options = { from: "xterm", size: SIZE, colorDepth: "none" };
  for (const output of [convert(input, options), renderScreen(input, { ...options, format: "ansi" })])
    expect(inverseCells(snapshot(output, { from: "xterm" }), ["1234", "1234"])).toEqual(["###.", "...."]);
});
