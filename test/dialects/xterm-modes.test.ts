// What the screens of a real xterm in fixtures/cases do not show: sizes, colours, transcripts and what is counted.
import { expect, test } from "vitest";
import { convert, snapshot } from "../../src/index.js";
import { utf8 } from "../support/cases.js";
import { onXterm } from "../support/headless.js";
import { convertInChunks } from "../support/streams.js";

const options = { from: "xterm", size: "6x3" };
const screenOf = (stream: string) => snapshot(Buffer.from(stream), options);
const transcriptOf = (stream: string) => utf8(convert(Buffer.from(stream), { ...options, to: "text" }));
const lossesOf = (stream: string) => convertInChunks(Buffer.from(stream), { ...options, to: "text" }, 1).losses;

test.each([
  ["HPB and VPB", "\r\n\nabc\x1b[2j\x1b[kx", ["", " x", "abc"]],
  ["the blank of the line-drawing set", "\x1b(0q_q", ["─ ─"]],
  ["single and locking shifts", "\x1b*0\x1b+A\x1bNqq\x1bO##\x1bnq", ["─q£#─"]],
  ["DECRC restores which set is in use", "\x1b)0\x0e\x1b7\x0f\x1b)B\x1b8q", ["─"]],
  ["DECRC restores protection", '\x1b[1"q\x1b7\x1b[0"q\x1b8a\x1b[0"qb\x1b[?2J', ["a"]],
  ["a cell that SPA protects withstands any erasing", "\x1bVa\x1bWb\x1b[2K", ["a"]],
  ["a protected cell moves with its row", '\n\x1b[1"qa\x1b[0"qb\x1b[S\x1b[?2J', ["a"]],
  ["each screen has its own protected cells", '\x1b[?1049h\x1b[1"qa\x1b[0"q\x1b[?1049lb\x1b[?2J', []],
  ["a mark joins the glyph at a side margin", "\x1b[?69h\x1b[1;2sae\u0301x", ["ae\u0301", "x"]],
  ["a wide glyph wraps at a side margin", "\x1b[?69h\x1b[1;3sab中", ["ab", "中"]],
  ["an APC string may end in BEL", "\x1b_ci;t=1\x07one", ["one"]],
  ["a DCS string may not", "\x1bPtmux;\x07one\x1b\\two", ["two"]],
])("%s", (_name, stream, lines) => {
  expect(screenOf(stream).lines).toEqual(lines);
});

test.each([
  ["a\x1b[?3hb", 132, 3, ["b"]],
  ["a\x1b[?3hb\x1b[?3lc", 80, 3, ["c"]],
  ["a\x1b[?3lb", 6, 3, ["ab"]],
  ["a\x1b[?40h\x1b[?3lb", 80, 3, ["b"]],
  ["a\x1b[?40l\x1b[?3hb", 6, 3, ["ab"]],
  ["ab\x1b[?95h\x1b[?3hc", 132, 3, ["cb"]],
  ["\x1b[?3h\x1bc", 80, 3, []],
  ["a\x1b[8;5;9t\x1b[9;99Hb", 9, 5, ["a", "", "", "", "        b"]],
  ["\x1b[8;;9t", 9, 3, []],
])("%j leaves a screen of %ix%i", (stream, cols, rows, lines) => {
  expect(screenOf(stream)).toMatchObject({ cols, rows, lines });
});

test("the reversed screen swaps the normal colours, in the cells already drawn too", () => {
  const stream = "a\x1b[31mb\x1b[?5h";
  const reversed = { fg: "#000000", bg: "#e5e5e5", runs: [{ col: 1, len: 1, fg: "#cd0000", bg: "#e5e5e5" }] };
  expect(screenOf(stream)).toMatchObject(reversed);
  expect(snapshot(convert(Buffer.from(stream), { ...options, to: "ir" }), { from: "ir" })).toMatchObject(reversed);
  for (const end of ["\x1b[?5l", "\x1bc"]) expect(screenOf(stream + end).bg).toBe("#000000");
  const shown = (painted: Uint8Array | string) => onXterm([painted], { cols: 6, rows: 3 }).grid[0][0];
  expect(shown(convert(Buffer.from(stream), options))).toEqual(shown("\x1b[38;2;0;0;0;48;2;229;229;229ma"));
});

test("a line that wraps between side margins is one line of a transcript, and none is lost", () => {
  expect(transcriptOf("\x1b[?69h\x1b[1;3sabcdefg\r\n1\r\n2\r\n3")).toBe("abcdefg\n1\n2\n3\n");
});

test.each([
  ["\x1b#6", "a line of double size"],
  ["\x1b[?2l", "VT52 mode"],
  ["\x1b[?42h", "national character sets"],
  ["\x1b(K", "a national character set"],
  ["\x1b[65;1;1;2;2$x", "a filled rectangle"],
  ["\x1bP0;1q#0~~\x1b\\", "an image"],
  ["\x1b]4;1;rgb:00/ff/00\x07", "a change of the palette"],
  ["\x1b[8;9999;9t", "a window of 9x9999"],
])("%j draws and is not obeyed, so it is counted", (stream, what) => {
  expect(lossesOf(`a${stream}`)).toEqual([{ kind: "lost", count: 1, example: `${what}, at offset 1` }]);
});

test.each([
  "\x1b]11;?\x07",
  "\x1b]104\x07",
  "\x1bP+q544e\x1b\\",
  "\x1b[?12;1006;2026h",
  "\x1b[2 q",
  "\x1b#5",
  "\x1b[?2h",
])("%j draws nothing, and is no loss", (stream) => {
  expect(lossesOf(stream).filter(({ kind }) => kind !== "ignored")).toEqual([]);
});

test.each(["a\x1bXone\ntwo\n", "a\x1b^one\ntwo\x1b[m"])("the lines that %j hides are reported", (stream) => {
  expect(lossesOf(stream)[0]).toMatchObject({ kind: "malformed", example: expect.stringMatching(/hides lines.* 1$/) });
});
