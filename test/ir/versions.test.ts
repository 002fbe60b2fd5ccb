import { expect, test } from "vitest";
import { convert, parse } from "../../src/index.js";
import { bytes, utf8 } from "../support/cases.js";

const start = (version: number) => ({ op: "start", version, cols: 4, rows: 2, ink: "#ffffff", paper: "#000000" });
const text = (...ops) =>
  utf8(convert(Buffer.from(ops.map((op) => JSON.stringify(op)).join("\n")), { from: "ir", to: "text" }));
const word = (text: string) => ({ op: "text", text });
const ALL = { top: 0, left: 0, bottom: 2, right: 4 };
const NEWLINE = { op: "newline" };

test("version 2 is written, and says why rows move", () => {
  const ops = parse(bytes("\x1b[2;3r\x1b[3H\r\n\x1b[2H\x1b[M"), { from: "xterm", size: "4x4" });
  const scroll = { op: "scroll", top: 1, left: 0, bottom: 3, right: 4, up: 1, back: 0 };
  expect(ops[0]).toMatchObject({ op: "start", version: 2 });
  expect(ops.filter(({ op }) => op === "scroll")).toEqual([{ ...scroll, fed: true, soft: false }, scroll]);
});

test("a logical line is stated, with no moves", () => {
  const ops = parse(bytes("abcd\n"), { from: "amiga", size: "4x4" });
  expect(ops.slice(-2)).toEqual([
    { op: "newline", soft: true },
    { op: "join", row: 0, left: 0, right: 4, joined: false },
  ]);
});

test("a scroll of the top rows is an edit in version 2, and fed them out in version 1", () => {
  const ops = [word("a"), { op: "scroll", ...ALL, up: 1 }];
  expect([text(start(1), ...ops), text(start(2), ...ops)]).toEqual(["a\n", ""]);
});

test("in version 1, a scroll feeds rows out at whatever width the screen then has", () => {
  const resized = [{ op: "resize", cols: 8, rows: 2 }, word("ERROR"), { op: "scroll", ...ALL, right: 8, up: 1 }];
  expect(text(start(1), ...resized)).toBe("ERROR\n");
});

test("version 1 has the transcript that it always had", () => {
  const alternate = [{ op: "buffer", alternate: true }, word("a"), NEWLINE, word("b"), NEWLINE, word("c")];
  const blocks = [word("████"), { op: "newline", soft: true }, word("█")];
  expect([text(start(1), ...alternate), text(start(2), ...alternate)]).toEqual(["b\nc\n", "a\nb\nc\n"]);
  expect([text(start(1), ...blocks), text(start(2), ...blocks)]).toEqual(["█████\n", "████\n█\n"]);
});

test("a new charset changes the cells that have the machine's own glyphs, and no others", () => {
  const ops = [
    { ...word("AB"), codes: [0, 1] },
    word("A"),
    { ...word("Z"), codes: [9] },
    { op: "charset", glyphs: "ab" },
  ];
  expect(text(start(2), ...ops)).toBe("abAZ\n");
});

test.each([
  [{ op: "scroll", ...ALL, up: -1, fed: true }, /can only go up/],
  [{ op: "join", row: 2, left: 0, right: 4, joined: true }, /"row" must be/],
  [{ op: "join", row: 0, left: 2, right: 2, joined: true }, /"right" must be/],
  [{ ...word("ab"), codes: [1] }, /one number for each glyph/],
  [{ ...word("abcde"), codes: [1, 2, 3, 4, 5] }, /runs off the screen/],
  [{ op: "charset", glyphs: "a\x1b" }, /U\+001B, which is no glyph/],
  [{ op: "charset", glyphs: "中" }, /no glyph of one cell/],
  [{ op: "shape", code: 256, rows: [] }, /"code" must be/],
  [{ op: "shape", code: 1, rows: Array(33).fill(0) }, /"rows" is over/],
])("a bad op is refused with its line: %j", (op, message) => {
  expect(() => text(start(2), op)).toThrow(message);
  expect(() => text(start(2), op)).toThrow(/^line 2 /);
});
