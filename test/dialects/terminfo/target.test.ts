import { describe, expect, test } from "vitest";
import { convert, snapshot } from "../../../src/index.js";
import { checkRoundTrip } from "../../../src/testing.js";
import { latin1, samples } from "../../support/cases.js";
import { scaled, some } from "../../support/effort.js";
import { onXterm } from "../../support/headless.js";
import { looks, textOf } from "../../support/looks.js";
import { convertInChunks } from "../../support/streams.js";
import { BUILT_IN_TERMINALS, drawn, HAS_ALL_ENTRIES, terminalWith } from "../../support/terminfo.js";

const xtermSamples = samples.filter(({ name }) => name.startsWith("xterm/"));

/** The cells of the screen that have such a glyph have it in the grid too. */
function expectKept(glyphs: RegExp, screen, grid, name: string) {
  const wanted = looks(screen);
  const judged = (cells) =>
    cells.map((row, y) => row.map((cell, x) => (glyphs.test(wanted[y][x].char) ? cell : { char: "?" })));
  expect(textOf(judged(grid)), name).toEqual(textOf(judged(wanted)));
}

const write = (text: string, to: string, options = {}) =>
  convertInChunks(Buffer.from(text), { from: "xterm", size: "10x4", to, toSize: "10x4", ...options }, 1000);

describe("the xterm samples keep every letter in its place", () => {
  const others = "hp2621 ibm3151 dg210 viewpoint xerox820 sun ansi dg211 d470c-7b apple2e-p cbunix".split(" ");
  test.each(some([...BUILT_IN_TERMINALS, ...(HAS_ALL_ENTRIES ? others : [])], 9))("on %s", (to) => {
    expect(xtermSamples).toHaveLength(6);
    for (const { name, input, options, screen } of some(xtermSamples, 3, to.length)) {
      const { output } = convertInChunks(input, { ...options, to, toSize: "80x24" }, 200);
      expectKept(/[a-z ]/i, screen, looks(snapshot(output, { from: to, size: "80x24" })), name);
    }
  });

  test.each(some(["vt100", "vt220"], 2))("on xterm.js, as a %s, with the lines too", (to) => {
    for (const { name, input, options, screen } of xtermSamples) {
      const { grid, top } = onXterm([convertInChunks(input, { ...options, to }, 200).output], { cols: 80, rows: 24 });
      expectKept(/[ -~─│┌┐└┘├┤]/, screen, grid.slice(top), name);
    }
  });
});

test.each(some(["adm3a", "adm31", "kaypro", "tvi925", "tvi950", "h19", "vt52", "wy50", "wy60"], 3))(
  "%s draws whatever is painted on it",
  (name) => checkRoundTrip(name, { size: "10x4", runs: scaled(60) }),
);

const STYLED = "\x1b[7ma\x1b[4mb\x1b[0;4mc\x1b[md┌─┐e";

test.each([
  ["wy60", "abcd┌─┐e", ["0:0+1 inverse", "0:1+1 inverse underline", "0:2+1 underline"]],
  ["vt100", "abcd┌─┐e", ["0:0+1 inverse", "0:1+1 inverse underline", "0:2+1 underline"]],
  ["h19", "abcd┌─┐e", ["0:0+2 inverse"]],
  ["wy50", "abcd┌─┐e", ["0:0+2 inverse"]],
  ["tvi950", "abcd┌─┐e", []],
  ["adm3a", "abcd+-+e", []],
])("%s gets the attributes and lines that it has, and the rest is reported", (to, text, styles) => {
  const { output, losses } = write(STYLED, to);
  expect(drawn(output, to, "10x4")).toMatchObject({ text, styles });
  expect(losses.some(({ kind }) => kind === "style")).toBe(styles.length < 3);
  expect(losses.some(({ kind }) => kind === "glyph")).toBe(text.includes("+"));
});

test.each([
  ["setaf", { setaf: "\x1bb%p1%d", setab: "\x1bc%p1%d", op: "\x1bo", sgr0: "\x1be", smul: "\x1bu" }],
  ["setf", { setf: "\x1bb%p1%d", setb: "\x1bc%p1%d", op: "\x1bo", sgr0: "\x1be", smul: "\x1bu" }],
  [
    "an op that ends the attributes too",
    {
      cup: "\x1b[%i%p1%d;%p2%dH",
      setaf: "\x1b[3%p1%dm",
      setab: "\x1b[4%p1%dm",
      op: "\x1b[m",
      sgr0: "\x1b[m",
      smul: "\x1b[4m",
    },
  ],
])("colours are written with %s", (_, capabilities) => {
  const to = terminalWith({ colors: 8, ...capabilities });
  expect(drawn(write("\x1b[4;31;44ma\x1b[39;49mb\x1b[mc", to).output, to).styles).toEqual([
    "0:0+1 #cd0000 on #0000ee underline",
    "0:1+1 underline",
  ]);
});

test("an attribute is off while the cursor moves, unless the entry has msgr", () => {
  const sent = (msgr: boolean) =>
    latin1(write("\x1b[7ma\x1b[3;6Hb", terminalWith({ msgr, smso: "\x1bj", rmso: "\x1bk" })).output);
  expect(sent(false)).toContain('\x1bja\x1bk\x1b="%\x1bjb');
  expect(sent(true)).toContain('\x1bja\x1b="%b');
});

test("a string that would print is never sent as a control", () => {
  const to = terminalWith({ cuf1: " ", smso: " \x1bj", rmso: "\x1bk" });
  const { output } = convertInChunks(Buffer.from("abc\r\x1b[C\x1b[7mx"), { from: "xterm", size: "10x4", to }, 4);
  expect(drawn(output, to).text).toBe("axc");
});

describe("the last cell", () => {
  const CORNER = "top\x1b[4;9Hyz";
  test.each([
    ["rmam", { rmam: "\x1bw", smam: "\x1bv" }],
    ["ich1", { cub1: "\b", ich1: "\x1bQ" }],
    ["the insert mode", { cub1: "\b", smir: "\x1bq", rmir: "\x1br" }],
  ])("is written by %s without a scroll", (_, capabilities) => {
    const to = terminalWith({ am: true, ...capabilities });
    expect(drawn(write(CORNER, to).output, to).text).toBe("top|||        yz");
  });

  test("is reported where there is no way", () => {
    const { output, losses } = write(CORNER, "adm3a");
    expect(drawn(output, "adm3a", "10x4").text).toBe("top|||        y");
    expect(losses.map(({ kind }) => kind)).toContain("cell");
  });
});

test("padding is sent at the speed that is given, and only without flow control", () => {
  const nuls = (to: string, baud?: number) =>
    convert(Buffer.from("a"), { from: "xterm", size: "80x24", to, clear: true, baud }).filter((byte) => byte === 0)
      .length;
  // The Wyse 60 needs 100 ms to clear its screen.
  expect([nuls("wy60"), nuls("wy60", 9600), nuls("wy60", 38400), nuls("wy50", 9600)]).toEqual([0, 106, 426, 0]);
});

test("a delay for each row is multiplied by the rows", () => {
  const { output } = write("a", terminalWith({ clear: "\x1a$<3*>" }), { clear: true, baud: 9000 });
  expect(latin1(output)).toBe(`\x1a${"\0".repeat(12)}a`);
});

test.each([
  ["an HP's arrow keys are turned on", "\x1b&s1A", "\x1b&s1A\x1aa"],
  ["a VT52's keypad is left alone", "\x1b=", "\x1aa"],
])("when a terminal is reset, %s", (_, smkx, sent) => {
  expect(latin1(write("a", terminalWith({ smkx, kcuu1: "\x1bA" }), { clear: true }).output)).toBe(sent);
});

test("a printing terminal is served as a teletype", () => {
  const { output } = write(
    "one\r\ntwo\x1b[1;1H\x1b[7mO\x1b[m\x1b[3;1H",
    terminalWith({ hc: true, os: true, cup: undefined, clear: undefined }),
  );
  expect(latin1(output)).toBe("One\r\ntwo\r\n");
});
