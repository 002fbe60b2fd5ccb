// The Commodore 64 and the Ataris as sources: what the vectors, which are only last screens, do not show.
import { describe, expect, test } from "vitest";
import { Converter, compare, convert, parse, snapshot } from "../../src/index.js";
import { bytes, latin1, utf8 } from "../support/cases.js";
import { termconv } from "../support/command.js";
import { some } from "../support/effort.js";
import { goldenOf } from "../support/golden.js";

const transcript = (from: string, stream: string, options = {}) =>
  utf8(convert(bytes(stream), { from, to: "text", ...options }));

describe("options", () => {
  test("PETSCII starts on any paper, and in either set", () => {
    const { out } = termconv("screen --format json -f petscii --paper light-grey --start-set lower", {
      input: "A\xc1",
    });
    expect(JSON.parse(out)).toMatchObject({ bg: "#b2b2b2", lines: ["aA"] });
    expect(snapshot(bytes("A"), { from: "petscii-bbs", dialectOptions: { "start-set": "upper" } }).lines).toEqual([
      "A",
    ]);
    expect(() => snapshot(bytes(""), { from: "petscii", dialectOptions: { paper: "blak" } })).toThrow(/mean black/);
  });

  test("an ST starts with wrapping on", () => {
    const input = `${"x".repeat(40)}yz`;
    expect(termconv("screen -f atari-st-low --start-wrap", { input }).out).toBe(`${"x".repeat(40)}\nyz\n`);
    expect(termconv("screen -f atari-st-low", { input })).toMatchObject({
      out: `${"x".repeat(39)}z\n`,
      err: expect.stringContaining("--start-wrap"),
    });
  });
});

describe("transcripts", () => {
  const lines = Array.from({ length: 60 }, (_, at) => `${at}`.padEnd(5 + ((at * 17) % 100), "X"));

  test.each([
    ["petscii", "\r", 40, ""],
    ["atascii", "\x9b", 40, ""],
    ["atascii-basic", "\x9b", 38, "  "],
  ])("%s keeps every row as lines scroll off, and joins them if asked", (from, end, cols, indent) => {
    const unfilled = lines.filter(({ length }) => length % cols > 0);
    const rows = unfilled.flatMap((line) => line.match(new RegExp(`.{1,${cols}}`, "g")));
    expect(transcript(from, unfilled.join(end))).toBe(rows.map((row) => `${indent}${row}\n`).join(""));
    const joined = transcript(from, unfilled.join(end), { join: "always" });
    expect(joined).toBe(unfilled.map((line) => `${indent}${line}\n`).join(""));
  });

  test("a margin comes through the IR, so a line still joins with no gap", () => {
    const ir = convert(bytes("x".repeat(39)), { from: "atascii-basic", to: "ir" });
    expect(utf8(convert(ir, { from: "ir", to: "text", join: "always" }))).toBe(`  ${"x".repeat(39)}\n`);
  });

  test("a Commodore's row that is taken over by the line above no longer goes on in the next", () => {
    const stream = `\x11${"B".repeat(45)}\x13${"A".repeat(41)}`;
    expect(transcript("petscii", stream, { join: "always" })).toBe(`${"A".repeat(41)}${"B".repeat(39)}\nBBBBB\n`);
  });

  test("an ST joins a wrapped line unasked", () => {
    expect(transcript("atari-st-low", `\x1bv${"x".repeat(50)}\r\n`)).toBe(`${"x".repeat(50)}\n`);
  });

  test.each([
    ["petscii", "\x13\x94"],
    ["atascii", "\x1c\x1f\xff"],
  ])("in %s, a line that an insertion makes longer is one line", (from, insert) => {
    const start = from === "petscii" ? `${"A".repeat(38)}C\x9d\x94B` : `${"A".repeat(38)}C\x1e\xffB\x1d`;
    expect(transcript(from, start + insert, { join: "always" })).toBe(` ${"A".repeat(38)}BC\n`);
  });

  test("a line that has scrolled off keeps the set that it was in", () => {
    expect(transcript("petscii", `A${"\r".repeat(25)}B\x0e`).replace(/\n+/g, " ")).toBe("A b ");
  });
});

describe("a change of set", () => {
  test("is painted once, however many come together", () => {
    const converter = new Converter({ from: "petscii" });
    converter.write(bytes("HELLO"));
    expect(latin1(converter.write(bytes(`${"\x0e\x8e".repeat(500)}\x0e`)))).toBe("\x1b[Ghello");
    expect(converter.write(bytes("\x8e\x0e".repeat(500))).length).toBe(0);
    expect(parse(bytes("\x0e\x8e".repeat(500)), { from: "petscii" }).filter(({ op }) => op === "charset").length).toBe(
      3,
    );
  });

  test("leaves both readings of a row in a history, wherever the stream is cut", () => {
    const stream = bytes(`AB\r12\x13${"\x0e\x8e".repeat(5)}\x0eC`);
    for (const chunkSize of [1, 3, 99]) {
      const golden = goldenOf(stream, { from: "petscii", by: "history" }, [chunkSize]);
      expect(golden.match(/^.*\|.*/gm)).toEqual([
        "overwritten in row 1 |AB",
        "overwritten in row 1 |ab",
        "overwritten in row 1 |ab",
        "|cb",
        "|12",
      ]);
    }
  });
});

test.each([
  ["petscii", "\x0e", "the lower set is left on"],
  ["petscii-bbs", "\x8e", "the upper set is left on"],
  ["petscii", '\x1d\x9d"\x14', "quote mode is left on"],
  ["petscii", "\x94\x94", "insert mode is left on for 2 cells"],
  ["petscii", "\x08", "changing the set from the keyboard is left forbidden"],
  ["petscii-bbs", "\x02\x05", "colour 16 is left as #ffffff"],
  ["petscii-bbs", "\x16", "the bell rang"],
  ["atascii", "\x1f\x9f\x1e", "tab stops are left in columns 2, 8, 16"],
  ["atascii", "\xfd", "the bell rang"],
  ["atari-st", "\x1bv", "wrapping is left on"],
  ["atari-st", "\x1bY!#\x1bj\x1bH", "a position is left saved: row 2, column 4"],
  ["atari-st", "\x1bf", "the cursor is left hidden"],
])("a history of %s tells of %j", (from, stream, words) => {
  expect(compare(bytes(""), bytes(stream), { from, by: "history" }).report).toContain(words);
});

test("an Atari has no pen to leave behind", () => {
  const [one, other] = ["\x1f\xc2\x1e\x1eA\x1f", "A\xc2"].map(bytes);
  expect(compare(one, other, { from: "atascii", by: "history" }).equal).toBe(true);
});

test.each(
  some(
    [
      [
        "petscii",
        `${"A".repeat(41)}\x13\x94\x05`,
        ["text", "text", "text", "HOME", "INST", "WHITE"],
        /shown in reverse/,
      ],
      ["petscii-bbs", "\x02A\x02\n\x1c", ["PAPER unfinished", "text", "PAPER"], /screen is red/],
      ["atascii", `${"A".repeat(41)}\x1c\xfe\x1b\x7d\x1b\x9b`, ["text", "UP", "DELETE-CHAR", "ESC", "EOL"], /next row/],
      ["atari-st-medium", '\x1bb7\x1bZ\x1bY"#', ["INK", " ignored", "MOVE"], /row 2, column 3/],
    ],
    3,
  ),
)("explain names the commands of %s", (from, input, names, lastMeaning) => {
  const { out } = termconv(["explain", "-f", from, "--format", "json"], { input });
  const entries = out
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const listed = entries.map(({ name, status }) => (status === "ok" ? name : `${name} ${status}`));
  const once = (all: string[]) => all.filter((name, at) => name !== all[at - 1]);
  expect(once(listed)).toEqual(once(names));
  expect(entries.at(-1).meaning).toMatch(lastMeaning);
});
