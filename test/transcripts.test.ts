import { describe, expect, test } from "vitest";
import { Converter, convert, snapshot } from "../src/index.js";
import { bytes, utf8 } from "./support/cases.js";
import { onXterm } from "./support/headless.js";
import { textOf } from "./support/looks.js";
import { convertInChunks } from "./support/streams.js";

const text = (input: string, from = "amiga", options = {}) =>
  utf8(convert(bytes(input), { from, to: "text", ...options }));
const small = { size: "10x4" };

test.each([
  ["lines that scroll off", "1\n2\n3\n4\n5\n6\n", "1\n2\n3\n4\n5\n6\n"],
  ["a screen before it is cleared, unless it is blank", "a\f\f\fb", "a\nb\n"],
  ["what was overwritten, once", "10%\r50%\rdone  \n", "done\n"],
  ["wrapped rows, joined", "012345678  abcdefghijk\nz", "012345678  abcdefghijk\nz\n"],
  ["a full row and its LF, as one line", "0123456789\nnext", "0123456789\nnext\n"],
  ["nothing, for nothing", "", ""],
])("a transcript holds %s", (_what, input, expected) => {
  expect(text(input, "amiga", small)).toBe(expected);
});

test.each([
  ["cpc", "\r\n"],
  ["conio", "\r"],
  ["symshell", "\r\n"],
  ["portfolio", "\r\n"],
])("%s joins the rows of long lines, at the bottom of the screen too", (from, end) => {
  const lines = Array.from({ length: 60 }, (_, at) => `${at} ${"word ".repeat(at % 30)}end`);
  expect(text(lines.join(end) + end, from)).toBe(`${lines.join("\n")}\n`);
});

test.each([
  ["xterm", "\x1b[4Hstatus\x1b[1;2r1\r\n2\r\n3\r\n4", "1\n2\n3\n4\n\nstatus\n"],
  ["xterm", "1\r\n2\r\n3\r\nstatus\x1b[1;3r\x1b[2S\x1b[2H4\r\n5", "1\n2\n3\n4\n5\nstatus\n"],
  ["amiga", "\x9b4Hstatus\x9b2t\x9bH1\n2\n3\n4", "1\n2\n3\n4\n\nstatus\n"],
])("lines that are fed out of a region at the top of %s are kept: %j", (from, input, expected) => {
  expect(text(input, from, small)).toBe(expected);
});

test.each([
  ["to its end", "\x1b[1;5H\x1b[K", "0123\nab\n"],
  ["whole", "\x1b[H\x1b[2Knew", "new\nab\n"],
  ["in its last cell", "\x1b[1;10H\x1b[X", "012345678\nab\n"],
  ["with the rest of the screen", "\x1b[1;5H\x1b[J\x1b[2Hcd", "0123\ncd\n"],
  ["with the whole screen", "\x1b[2J\x1b[Hx\x1b[2Hy", "0123456789ab\nx\ny\n"],
  ["only in its middle", "\x1b[1;5H\x1b[2X", "0123  6789ab\n"],
])("a wrapped row goes on in the next only if its end stays: erased %s", (_how, erasure, expected) => {
  expect(text(`0123456789ab${erasure}`, "xterm", small)).toBe(expected);
});

test("what the alternate screen showed comes between what was before it and after it", () => {
  expect(text("before\r\n\x1b[?1049h\x1b[Hpager\x1b[?1049lafter", "xterm")).toBe("before\npager\nafter\n");
});

test.each([
  ["amiga", "\n"],
  ["cpc", "\r\n"],
  ["conio", "\r"],
])("--line-buffered writes each line of %s as the cursor leaves it", (from, end) => {
  const converter = new Converter({ from, to: "text", lineBuffered: true });
  for (let line = 0; line < 40; line++)
    expect(utf8(converter.write(bytes(`line ${line}${end}`)))).toBe(`line ${line}\n`);
  expect(utf8(converter.end())).toBe("");
});

test("ansi-text has SGR and no other sequence, and ends each line's styles", () => {
  expect(text("\x9b1ma\nb\x9b0m\x9b5Cc", "amiga", { to: "ansi-text" })).toBe(
    "\x1b[1ma\x1b[0m\n\x1b[1mb\x1b[0m     c\n",
  );
});

test("in a page, text stays text", () => {
  const page = text("<script>&]]>\x9b32m!", "amiga", { to: "html", title: "</title>" });
  expect(page).toContain('&lt;script&gt;&amp;]]&gt;<span style="color:#ffffff;background:#aaaaaa">!</span>\n</pre>');
  expect(page).toContain("<title>&lt;/title&gt;</title>");
});

test.each([
  ["7", "color:#000000;background:#aaaaaa"],
  ["7;31;44", "color:#0000aa;background:#aa0000"],
  ["7;8;31;44", "color:#aa0000;background:#aa0000"],
  ["3;4;32", "color:#00aa00;background:#000000;font-style:italic;text-decoration:underline"],
])("a page shows SGR %s", (codes, css) => {
  expect(text(`a\x9b${codes}mb \x9b0mc`, "amiga-ansi", { to: "html" })).toContain(`a<span style="${css}">b </span>c`);
});

test("an asciicast is paced by the baud rate, and plays the same screen", () => {
  const [header, ...events] = text("x".repeat(60), "amiga", { to: "asciicast", baud: 300 })
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(header).toMatchObject({ version: 2, width: 80, height: 25 });
  expect([events.length, events.at(-1)[0]]).toEqual([60, 2]);
  expect(
    textOf(
      onXterm(
        events.map((event) => event[2]),
        { cols: 80, rows: 25 },
      ).grid,
    )[0],
  ).toBe("x".repeat(60));
});

describe("rules that no vector pins", () => {
  const lines = (input: string, from: string) => snapshot(bytes(input), { from, ...small }).lines;

  test("symshell-manual fills, and drops the rest of a line after a NUL", () => {
    expect(lines("\x1a#\x02\x02\x63\x03a\0junk\r\nb", "symshell-manual")).toEqual(["a", "b#########", " #########"]);
  });

  test("ansi-bbs follows ANSI.SYS", () => {
    expect(lines("0123456789\r\nx", "ansi-bbs")).toEqual(["0123456789", "", "x"]);
    expect(lines("old\x1b[1Ja\x1b[9;1Hb\x9b\x0c\x1bc", "ansi-bbs")).toEqual(["ab¢♀c"]);
    expect(lines('\x1b[0;68;"del *.*;m";13pa\x1ab', "ansi-bbs")).toEqual(["a"]);
  });

  test.each(["ansi-bbs", "amiga-ansi", "xterm"])("%s restores the row and the column that it saved", (from) => {
    expect(lines("\x1b[2;4H\x1b[s\x1b[Ha\x1b[ub\x1b[u\x1b[Bc", from)).toEqual(["a", "   b", "   c"]);
    expect(lines("\x1b[2;4H\x1b[ua", from)).toEqual(["a"]);
  });

  test.each([
    ["\n", ["x"]],
    ["\r\n", ["x"]],
    ["\r\r\n", ["x"]],
    ["\r", ["x"]],
    ["\n\n", ["", "x"]],
    ["\r\n\r\n", ["", "x"]],
    ["\x9bm\n", ["", "x"]],
    ["a\r\n", ["a", "x"]],
  ])("on the Amiga only an LF straight after a wrap, or after its CRs, does not move: %j", (between, below) => {
    const input = `0123456789${between}x`;
    for (const from of ["amiga", "amiga-os4"]) {
      expect(lines(input, from)).toEqual(["0123456789", ...below]);
      const { output } = convertInChunks(bytes(input), { from, to: "ir", ...small }, 1);
      expect(snapshot(output, { from: "ir" }).lines).toEqual(["0123456789", ...below]);
    }
  });

  test("in an art viewer, a full row and CR LF leave an empty row", () => {
    expect(lines("0123456789\r\nx", "amiga-ansi")).toEqual(["0123456789", "", "x"]);
  });

  test("in ansi-bbs bold is a bright ink, and blink can be a bright paper", () => {
    const runs = (input: string, iceColors: boolean) => snapshot(bytes(input), { from: "ansi-bbs", iceColors }).runs[0];
    expect(runs("\x1b[1;5;31;44mx", false)).toMatchObject({ fg: "#ff5555", bg: "#0000aa", attrs: ["blink"] });
    expect(runs("\x1b[1;5;7;31;44mx", true)).toMatchObject({ fg: "#5555ff", bg: "#ff5555", attrs: [] });
    expect(runs("\x1b[1;1;2;3tx", false)).toMatchObject({ fg: "#010203" });
  });

  test("a Portfolio call may spell an accent as a combining mark", () => {
    expect(lines('{"fn":"text","text":"cafe\\u0301"}', "portfolio-calls")).toEqual(["café"]);
  });

  test("the Amiga's other palettes", () => {
    expect(snapshot(bytes(""), { from: "amiga", palette: "workbench13" })).toMatchObject({
      fg: "#ffffff",
      bg: "#0055aa",
    });
    expect(snapshot(bytes(""), { from: "amiga", palette: "ansi" })).toMatchObject({ fg: "#aaaaaa", bg: "#000000" });
  });
});
