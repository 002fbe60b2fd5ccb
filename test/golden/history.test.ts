import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Carriage } from "../../src/dialect.js";
import { compare, registerDialect, snapshot } from "../../src/index.js";
import { bytes, latin1 } from "../support/cases.js";
import { folderWith, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { diff, goldenOf, historyOf } from "../support/golden.js";
import { chunkSizes, SHAPES, seeded, streamsOf } from "../support/streams.js";

const isRoutine = (line: string) => /^\* the (screen is left|cursor is left (in|below))/.test(line);
const told = (input: string, options = {}) => historyOf(input, options).filter((line) => !isRoutine(line));
const same = (a: string, b: string, options = {}) => diff(a, b, { by: "history", ...options }).equal;
const XTERM = { from: "xterm", size: "10x3" };
const CPC = { from: "cpc" };

describe("lost text", () => {
  test.each([
    [
      "each step of a counter",
      "10%\r11%\r21%\rdone",
      ["overwritten in row 1 |10%", "overwritten in row 1 |11%", "overwritten in row 1 |21%", "|done"],
    ],
    ["a row as it was, and never half new", " 9%\r10%", ["overwritten in row 1 | 9%", "|10%"]],
    ["an erased error", "a\nerror\r\x9bKok", ["erased in row 2 |error", "|a", "|ok"]],
    ["text that is rubbed out letter by letter, once", "abc\b \b\b \b\b \b", ["erased in row 1 |abc"]],
    ["nothing where the same is drawn again", "abc\rabc", ["|abc"]],
    ["nothing where a blank is filled", "a c\r\x9bCb", ["|abc"]],
    ["text in another style", "\x9b4mab\r\x9bmab", ["overwritten in row 1 |ab", "|ab"]],
    ["text on another paper", "\x9b42mab\r\x9bmab", ["overwritten in row 1 |ab", "|ab"]],
    ["text in another colour", "abc\r\x9b32mabc\x9bm", ["overwritten in row 1 |abc", "|abc"]],
    ["every row of a part that is erased", "a\nb\nc\x9b2H\x9bJ", ["erased in row 2 |b", "erased in row 3 |c", "|a"]],
    ["a deleted row", "a\nb\x9bH\x9bM", ["removed in row 1 |a", "|b"]],
    ["deleted cells", "abc\r\x9bP\x9bP", ["removed in row 1 |abc", "|c"]],
    ["a cleared screen", "\fa\fb", ["|a", "* the screen was cleared", "|b"]],
  ])("holds %s", (_, input, lines) => expect(told(input)).toEqual(lines));

  test.each([
    ["a row that is pushed off the bottom", "a\nb\nc\x1b[H\x1b[L", ["removed in row 3 |c", "|", "|a", "|b"]],
    ["a cell that is pushed off the edge", "0123456789\r\x1b[@", ["removed in row 1 |0123456789", "| 012345678"]],
    ["nothing where cells only move", "012\r\x1b[@", ["| 012"]],
    ["nothing for a combining mark", "e\xcc\x81\re\xcc\x81", ["|e\u0301"]],
    ["a wide glyph whose second half is hit", "\xe4\xb8\xad\bx", ["overwritten in row 1 |中", "| x"]],
    [
      "what a row gains after it was recorded",
      "ab\rx\x1b[Cc\b ",
      ["overwritten in row 1 |ab", "erased in row 1 |xbc", "|xb"],
    ],
    [
      "unrecorded cells after they have moved",
      "abc\x1b[2Gx\r\x1b[P\x1b[X",
      ["overwritten in row 1 |abc", "erased in row 1 |xc", "| c"],
    ],
    [
      "unrecorded cells after they have moved right",
      "abc\x1b[2Gx\r\x1b[@\x1b[3G\x1b[X",
      ["overwritten in row 1 |abc", "erased in row 1 | axc", "| a c"],
    ],
    [
      "the main screen once, around the alternate one",
      "a\x1b[?1049h\rb\x1b[?1049l\r ",
      ["|a", "* the alternate screen was shown", "|b", "* the main screen was shown"],
    ],
  ])("holds %s", (_, input, lines) => expect(told(input, XTERM)).toEqual(lines));

  test("holds a cleared window, and follows cells as the window rolls", () => {
    const window = "\x1a\x02\x09\0\x01";
    const lost = (input: string) => told(window + input, CPC).filter((line) => !line.startsWith("*"));
    expect(lost("error\f")).toEqual(["erased in row 1 |  error"]);
    expect(lost("ab\r \r\nnew\r\n\0\f")).toEqual(["erased in row 1 |  ab", "|   b", "erased in row 1 |  new"]);
    expect(lost("\nab\r \r\n\0\f")).toEqual(["erased in row 2 |  ab", "|"]);
  });

  test("has the colours that it was seen in", () => {
    expect(goldenOf(bytes("\x0f\x02a\rb\x1c\x02\x06\x06"), { ...CPC, by: "history" })).toMatch(
      /^1:1-1 #00ffff|^styles: #00ffff/m,
    );
  });

  test("counts by its row, but not by how it was lost", () => {
    expect(same("abc\rxyz", "abc\r\x9bKxyz")).toBe(true);
    expect(same("abc\r   \n\n", "\nabc\r   \n")).toBe(false);
  });

  test("is not left by colours where only the text counts", () => {
    expect(same("abc\r\x9b32mabc\n\x9b43m \x9bH", "abc\r", { ignoreStyle: true })).toBe(true);
  });

  slowTest("a masked counter may take any number of steps", () => {
    const options = { mask: ["\\d+%"] };
    expect(same("1%\r50%\r99%\rdone\n", "7%\rdone\n", options)).toBe(true);
    expect(same("7%\rdone\n", "1%\r50%\r99%\rdone\n", options)).toBe(true);
    expect(same("1%\r50%\rdone\n", "1%\rNaN\r50%\rdone\n", options)).toBe(false);
    expect(same("a\rb\rdone\n", "a\r \ra\rb\rdone\n", options)).toBe(false);
    expect(same("1%\n", "1%\n2%\n", options)).toBe(false);
    expect(same("1%\n2%\nend\n", "1%\nend\n\n", options)).toBe(false);
    expect(same("1%\r2%\r3%", "3%", options)).toBe(true);
    expect(same("1%\rdone", "done", options)).toBe(false);
    const turns = (count: number) => Array.from({ length: count }, (_, at) => `\x9bH\x9bKa ${at}%\nb ${at}%`).join("");
    for (const count of [1, 2, 3000]) expect(same(turns(count), turns(5), options)).toBe(true);
  });
});

describe("the end state", () => {
  test.each([
    ["cpc", "\x02", "the cursor is left hidden"],
    ["cpc", "\x0f\0", "the pen is left invisible: #000080 on #000080"],
    ["cpc", "\x0f\x02", "the pen is left as #00ffff on #000080"],
    ["cpc", "\x15", "the cursor is left hidden", "output is left off"],
    ["cpc", "\x16\x01", "transparency is left on"],
    ["cpc", "\x17\x01", "the graphics write mode is left as 1"],
    [
      "cpc",
      "\x05A",
      "left out in row 1, column 1: a glyph at the graphics cursor: 05 41",
      "the graphics cursor drew 1 glyph: 41",
    ],
    ["cpc", "\x1a\0\x09\0\x7f", "the window is left as rows 1 to 25, columns 1 to 10"],
    ["cpc", "\x07\x07", "the bell rang", "the bell rang"],
    ["cpc", "\x1d\x06\x06", "the border is left as #ff0000"],
    ["cpc", "\x1d\x01\x06", "the border is left flashing between #000080 and #ff0000"],
    ["cpc", "\x1c\x01\x18\x06", "ink 1 is left flashing between #ffff00 and #ff0000"],
    ["cpc", "\x04\0a\x0f\x0ebc d\x0f\x01", "text was drawn with the flashing ink 14"],
    ["cpc", "\x04\0\x0f\x0e\x01a\x0f\x01\f", "the screen was cleared", "text was drawn with the flashing ink 14"],
    ["amiga", "\x9b1;2{\x9b2}", "reports of input events are left on"],
    ["cpc", "\x1c\x0e\x18\x18", "ink 14 is left steady"],
    ["cpc", "\x1c\x02\x06\x06", "colour 2 is left as #ff0000"],
    ["cpc", "\x19\xf0\x01\x02\x03\x04\x05\x06\x07\x08", "glyph 240 is left redefined as 01 02 03 04 05 06 07 08"],
    ["cpc", "\x1f\x05", "a command is left cut short"],
    ["amiga", "\x9b3", "a command is left cut short"],
    ["amiga", "\x9b8m", "the pen is left invisible: #000000 on #aaaaaa conceal"],
    ["amiga", "\x9b7;1m", "the pen is left as #aaaaaa on #000000 bold"],
    ["amiga", "\x0e", "the shifted glyphs are left on"],
    ["amiga", "\x9b20l\x9b?7l\x9b>1l", "newline mode is left off", "wrapping is left off", "scrolling is left off"],
    ["amiga", "\x9b10t", "the window is left as rows 1 to 10, columns 1 to 80"],
    ["amiga", "\x9b5W", "no tab stops are left"],
    ["amiga", "\x9b32m\x9b s\x9b31m", "the default style is left as pen 2 on pen 0"],
    ["symshell", "\x15", "output is left off"],
    ["symshell", "\x09\x16", "tab stops are left in columns 2"],
    ["conio", "\x0e", "the pen is left as #000000 on #ffffff"],
    ["ansi-bbs", "\x1b[=7l", "wrapping is left off"],
    ["xterm", "\x1b[2;5r", "the window is left as rows 2 to 5, columns 1 to 80"],
    [
      "xterm",
      "\x1b[4;20h\x1b[?6;1h",
      "insert mode is left on",
      "origin mode is left on",
      "newline mode is left on",
      "application keys are left on",
    ],
    ["xterm", "\x1b(0", "line drawing is left on"],
    ["xterm", "\x1b[?1000;2004h", "bracketed paste is left on", "mouse reporting is left on"],
    ["xterm", "\x1b[?1049h", "the alternate screen was shown", "the alternate screen is left on"],
  ])("of %s after %j is told in words", (from, input, ...words) => {
    expect(told(input, { from }).filter((line) => !line.startsWith("|"))).toEqual(
      words.map((sentence) => `* ${sentence}`),
    );
  });

  test.each([
    ...Object.keys(SHAPES).map((from) => [from, ""]),
    [
      "cpc",
      "\x02\x03\x0f\0\x0f\x01\x1d\x06\x06\x1d\x01\x01\x1c\x0e\0\0\x1c\x0e\x18\x01\x1a\0\x09\0\x09\x1a\0\x7f\0\x7f",
    ],
    ["xterm", "\x1b[?1000;2004h\x1b[?1002;2004l\x1b)0\x1b[31m\x1b[m"],
    ["amiga", "\x9b1;2{\x9b2;1}"],
    ["xterm", "\x1b[?1000;1h\x1b[20h\x1b[3g\x1bc"],
    ["portfolio-calls", '{"fn":"cls"}'],
  ])("of %s goes unsaid where it is as at the start: %j", (from, input) => {
    expect(told(input, { from })).toEqual([]);
  });

  test("has the cursor's place, which a mask before it does not move", () => {
    expect(historyOf("Ready\r\n\x1f\x05\x05", CPC)).toContain("* the cursor is left in row 5, column 5");
    expect(same("5 ms", "15 ms", { mask: ["\\d+"] })).toBe(true);
    expect(same("5> ", "15> ", { mask: ["\\d+"] })).toBe(true);
    expect(same("a\n", "a\n\n", { mask: ["\\d+"] })).toBe(false);
    expect(same("a", "a ")).toBe(false);
  });

  test("tells text that is still there from text that has gone, and one size from another", () => {
    expect(same("a\r", "a\f")).toBe(false);
    expect(same(`a${"\n".repeat(24)}`, `a${"\n".repeat(25)}`)).toBe(false);
    expect(same("\x04\x01a", "\x04\x02a", CPC)).toBe(false);
  });

  test("tells a glyph that was drawn before it was redefined", () => {
    const symbol = "\x19\xf0\x01\x02\x03\x04\x05\x06\x07\x08";
    expect(same(`${symbol}\xf0`, `\xf0${symbol}`, CPC)).toBe(false);
    expect(same(`${symbol}\xf0`, `${symbol}${symbol}\xf0`, CPC)).toBe(true);
  });

  test("keeps all but its colours where only the text counts", () => {
    expect(told("\x1d\x06\x06\x1c\x02\x01\x02\x0e\x01\x02", { ...CPC, ignoreStyle: true })).toEqual([
      "* the cursor is left hidden",
      "* the pen is left invisible",
    ]);
  });

  test("may come from a plug-in, whose words stay text", () => {
    const withState = (name: string, state: unknown) => {
      const createParser = (sink, { size }) => {
        new Carriage(sink, { ...size, ink: 0x2ffffff, paper: 0x2000000, palette: [] });
        return { pending: false, write() {}, end() {}, endState: () => state };
      };
      registerDialect({ api: 2, name, summary: "", size: { cols: 9, rows: 2 }, createParser });
      return told("", { from: name });
    };
    expect(withState("lamp", { modes: ["the lamp\n\x1bis left on"], colours: ["it is red"] })).toEqual([
      "* the lamp\\x0A\\x1Bis left on",
      "* it is red",
    ]);
    expect(() => withState("broken-lamp", { modes: "on" })).toThrow(/endState.*lists of sentences/);
  });
});

test.each([
  ["cpc", "\x1f\x03\x01B\x1f\x01\x01A\x1f\x01\x02", "A\tB\r\n"],
  ["cpc", "a\r\n\r\n", "a\x1f\x01\x03"],
  ["cpc", "a\fb", "a\x1e\x14b"],
  ["amiga", "\x9b1mx\x9b0m\r\x9bKy\n", "\x1b[1mx\x1b[m\r\x1b[Ky\n"],
  ["amiga", "long text\rok\x9bK\rno", "long text\r\x9bKok\rno"],
  ["amiga", "ab cd\rab\x9bK\rno", "ab cd\r     \rab\rno"],
  ["xterm", "a\r\nb\r\nc\x1b[H\x1b[2M", "a\r\nb\r\nc\x1b[H\x1b[M\x1b[M"],
  ["amiga", "\x9b24Ha\nb\x9b2T", "\x9b24Ha\nb\x9bT\x9bT"],
  ["xterm", "x\x1b[3b\ry", "xxxx\x1b[Gy"],
])("a history of %s does not see how %j was spelled", (from, a, b) => {
  expect(diff(a, b, { from, by: "history" }).report).toBe("");
});

test("the report says in words what happened, and names the command", () => {
  const cwd = folderWith({ a: "10%\rdone\r\n", b: "NaN\rdone\r\n\x02", c: "10%\rdone\r\n\x02\x1f\x01\x02" });
  const { status, out } = termconv("diff -f cpc --by history a b", { cwd });
  expect([status, out]).toEqual([
    1,
    expect.stringMatching(/\n\+NaN {2}\[overwritten in row 1]\n[\s\S]*\n\+\[the cursor is left hidden]\n/),
  ]);
  expect(out).toContain('b: drawn at offset 0, by the command at 0: 4E 61 4E  text  "NaN"');
  expect(termconv("diff -f cpc --by history a c", { cwd }).out).toMatch(
    /First difference: line 5\n[\s\S]*c: offset 10: 02 {2}STX/,
  );
});

describe.each(some(Object.keys(SHAPES), 4, 1))("a history of %s", (from) => {
  const options = { from, size: SHAPES[from].size, by: "history" };

  test("does not depend on chunking", () => {
    const property = fc.property(streamsOf(from, ["\r", "\x07"]), chunkSizes, (input, sizes) => {
      expect(goldenOf(input, options, sizes)).toBe(goldenOf(input, options));
    });
    fc.assert(property, seeded(60));
  });

  test("holds every glyph that a snapshot after any byte shows", () => {
    const property = fc.property(streamsOf(from, ["\r", "Q", "Z", "#"]), (input) => {
      // The start of a board's code is text only if the stream ends there.
      const isInCode = (part) => /^(pcboard|pipe|wwiv)$/.test(from) && /[@|][ -~]{0,9}$/.test(latin1(part));
      // While a row of teletext is being written over, its old cells have passing looks that nobody meant.
      const isInRow = ({ length }) =>
        /^(bbc|viewdata)$/.test(from) && (input[length] >= 0x20 || input[length] === 0x1b);
      const parts = Array.from(input, (_, at) => input.subarray(0, at + 1)).filter(
        (part) => !isInCode(part) && !isInRow(part),
      );
      const shown = parts.map((part) => snapshot(part, options).lines.join("")).join("");
      const recorded =
        goldenOf(input, options)
          .match(/(?<=\|).*/g)
          ?.join("") ?? "";
      // A character that is cut off shows as U+FFFD only in the snapshot.
      expect([...new Set(shown)].filter((char) => !recorded.includes(char) && !/[\s\ufffd]/.test(char))).toEqual([]);
    });
    fc.assert(property, seeded(25));
  });

  test("sees every difference that a transcript or a screen does", () => {
    const property = fc.property(streamsOf(from), streamsOf(from), fc.nat(4), (first, more, length) => {
      const second = Buffer.concat([first, more.subarray(0, length)]);
      const [history, ...others] = ["history", "transcript", "screen"].map(
        (by) => compare(first, second, { ...options, by }).equal,
      );
      expect(history && others.includes(false)).toBe(false);
    });
    fc.assert(property, seeded(40));
  });
});

test("text is found to be lost after any run of plain spaces, also if it is only a coloured space", () => {
  for (const gap of [1, 3, 4, 9])
    for (const text of ["x", "\x9b43m \x9b0m"])
      expect(historyOf(`${" ".repeat(gap)}${text}   \r\x9bK`)[0]).toMatch(/^erased in row 1 \|/);
  expect(historyOf("         \r\x9bK")[0]).toBe("* the screen is left blank");
});
