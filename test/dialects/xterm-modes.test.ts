// What the screens of a real xterm in fixtures/cases do not show: sizes, colours, transcripts and what is counted.
import { expect, test } from "vitest";
import { convert, snapshot } from "../../src/index.js";
import { utf8 } from "../support/cases.js";
import { isInstalled } from "../support/command.js";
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
  ["the Linux console's palette reset has no terminator", "\x1b]Rone", ["one"]],
  ["nor has a change of its palette", "\x1b]P1ff8000face", ["face"]],
  ["a real xterm has no window names", "\x1bkme\x1b\\$", ["me$"]],
  ["XTRESTORE turns wrapping on again", "\x1b[?7s\x1b[?7l\x1b[?7rabcdefg", ["abcdef", "g"]],
  ["and off again", "\x1b[?7l\x1b[?7s\x1b[?7h\x1b[?7rabcdefg", ["abcdeg"]],
  ["and leaves the alternate screen", "a\x1b[?47s\x1b[?47hb\x1b[?47r", ["a"]],
  ["XTSAVE saves no cursor", "a\x1b7b\x1b[?7sc\x1b8d", ["adc"]],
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
  ["\x1b]P1ff8000", "a change of the palette"],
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

test.runIf(isInstalled("infocmp screen && infocmp tmux")).each(["screen", "tmux"])(
  "under %s, a window's name is no text",
  (from) => {
    expect(snapshot(Buffer.from("\x1bkme@host:~\x1b\\$ \x1bkls\x07ls"), { from }).lines).toEqual(["$ ls"]);
  },
);

test("an overline is a style, which SGR 55 ends and a terminal gets", () => {
  const stream = "\x1b[53ma\x1b[55mb\x1b[53;4mc\x1b[24md";
  const attrs = screenOf(stream).runs.map(({ col, attrs }) => `${col} ${attrs}`);
  expect(attrs).toEqual(["0 overline", "2 underline,overline", "3 overline"]);
  expect(snapshot(convert(Buffer.from(stream), options), options).runs).toEqual(screenOf(stream).runs);
  expect(utf8(convert(Buffer.from(stream), { ...options, to: "html" }))).toContain(
    "text-decoration:underline overline",
  );
  const { losses } = convertInChunks(Buffer.from("\x1b[53ma"), { ...options, to: "amiga" }, 9);
  expect(losses).toEqual([{ kind: "style", count: 1, example: "overline" }]);
});

test.each([
  ["wraps at half the columns", "\x1b#6abcde", ["aabbcc", "de"]],
  ["is addressed in its own columns", "\x1b#6\x1b[2Ga\x1b[9Gb", ["  aabb"]],
  ["doubles what it held, and loses its right half", "abcde\x1b#6", ["aabbcc"]],
  ["goes back to single size", "\x1b#6ab\x1b#5c", ["abc"]],
  ["keeps its size when it is erased", "\x1b#6ab\x1b[2K\rc", ["cc"]],
  ["loses it when the screen is", "\x1b#6ab\x1b[2J\rc", ["c"]],
  ["is erased in its own columns", "\x1b#6abc\x1b[2G\x1b[K", ["aa"]],
  ["deletes whole glyphs", "\x1b#6abc\r\x1b[P", ["bbcc"]],
  ["takes its size along as it scrolls", "\n\x1b#6a\n\n\x1b[Hb\x1b[2Hc", ["bb", "c"]],
  ["also in a region", "\x1b[1;2r\x1b[2H\x1b#6a\r\nb", ["aa", "b"]],
  ["and as rows are inserted", "\x1b#6a\x1b[Lb\x1b[2Hc", ["b", "cc"]],
  ["belongs to its own screen", "\x1b#6a\x1b[?1049hb\x1b[?1049lc", ["aacc"]],
])("a line of double width %s", (_name, stream, lines) => {
  expect(screenOf(stream).lines).toEqual(lines);
  expect(snapshot(convert(Buffer.from(stream), { ...options, to: "ir" }), { from: "ir" })).toEqual(screenOf(stream));
  expect(lossesOf(stream)).toEqual([]);
});

test("a line of double height has a half in each of two rows, and is read once", () => {
  const stream = "\x1b#3a\r\n\x1b#4a";
  expect(screenOf(stream).runs.map(({ attrs }) => attrs.join(" "))).toEqual([
    "double-top double-left",
    "double-top double-right",
    "double-bottom double-left",
    "double-bottom double-right",
  ]);
  expect(transcriptOf(stream).trim()).toBe("a");
});
