import fc from "fast-check";
import { expect, test } from "vitest";
import { XTERM_COLOURS } from "../../src/dialects/xterm/pens.js";
import { convert, parse, snapshot } from "../../src/index.js";
import { bytes, utf8 } from "../support/cases.js";
import { onXterm } from "../support/headless.js";
import { firstDifference, looks } from "../support/looks.js";
import { convertInChunks, seeded } from "../support/streams.js";

const options = { from: "xterm", size: "10x5" };
const colours = {
  palette: (index) => `#${XTERM_COLOURS[index].toString(16).padStart(6, "0")}`,
  normal: ["#e5e5e5", "#000000"],
};

const count = fc.constantFrom("", "0", "1", "2", "3", "9", "10", "99");
// At a pending wrap xterm.js differs from xterm on ED, EL, CBT and a saved cursor, so a move ends the wrap first.
// A real xterm's screens in fixtures/cases judge those.
const END_WRAP = "\x1b[C";
// ED 1 is kept away from the corner, since xterm.js throws on it in the bottom-right cell.
const before = (ending: string) => (ending === "1J" ? "\x1b[99;9H\x1b[2A" : /[JKZ]/.test(ending) ? END_WRAP : "");
const counted = fc
  .tuple(count, fc.constantFrom(..."@ABCDEFGIJKLMPSTXZ`abdeg"))
  .map(([n, final]) => `${before(n + final)}\x1b[${n}${final}`);
const paired = fc.tuple(count, count, fc.constantFrom(..."HHfr")).map(([a, b, final]) => `\x1b[${a};${b}${final}`);
const mode = fc
  .tuple(fc.constantFrom("4", "?7", "?25", "20"), fc.constantFrom("h", "l"))
  .map(([which, final]) => `\x1b[${which}${final}`);
const sgr = fc
  .array(
    fc.constantFrom(
      "",
      "0",
      "1",
      "2",
      "3",
      "4",
      "4:0",
      "4:3",
      "5",
      "7",
      "8",
      "9",
      "22",
      "24",
      "27",
      "31",
      "42",
      "39",
      "49",
      "93",
      "104",
      "38;5;208",
      "48:5:17",
      "38;2;1;2;3",
      "48:2::4:5:6",
      "58;5;1",
    ),
    { maxLength: 3 },
  )
  .map((codes) => `\x1b[${codes.join(";")}m`);
const single = fc.constantFrom(
  "\r",
  "\n",
  "\r\n",
  "\b",
  "\t",
  "\v",
  "\x1bD",
  "\x1bE",
  "\x1bM",
  "\x1bH",
  "\x1b(0",
  "\x1b(B",
  `${END_WRAP}\x1b[s\x1b[Hx\x1b[u`,
  "\x1b]0;t\x07",
  "\x1bPq\x1b\\",
  "é",
  "\x1b[20l\x1bc",
);
const text = fc.stringMatching(/^[a-z ]{1,12}$/);

function expectAgreement(stream: string) {
  // The CR LF tells termconv that a tty has been at the stream, so that LF means the same to both.
  const input = Buffer.from(`\r\n${stream}`);
  const screen = snapshot(input, options);
  const shown = onXterm([input], { cols: 10, rows: 5 }, colours);
  expect(firstDifference(shown.grid.slice(shown.top), looks(screen))).toBeUndefined();
  expect(screen.cursor).toMatchObject(shown.cursor);
}

test("random sequences draw what xterm.js draws", () => {
  const streams = fc.array(fc.oneof(text, text, counted, counted, paired, mode, sgr, single), {
    maxLength: 40,
    size: "max",
  });
  fc.assert(
    fc.property(streams, (parts) => expectAgreement(parts.join(""))),
    seeded(1500),
  );
});

test.each([
  "main\x1b[?1049halt\x1b[?1049l!",
  "main\x1b[44m\x1b[?1049halt",
  "\x1b[2;4r\x1b[?6h\x1b[1;1Ha\x1b[9;1Hb\nc",
  "\x1b[31m\x1b[2;2H\x1b7\x1b[0m\x1b[Ha\x1b8b",
  "\x1b)0a\x0elqk\x0fb",
  "x\x1b[999b",
])("%j draws what xterm.js draws", expectAgreement);

test("a wide glyph takes two cells", () => {
  expect(snapshot(Buffer.from("中a"), options).cursor.col).toBe(3);
});

test("UTF-8 text comes through as itself, cut at any byte", () => {
  const input = `e\u0301 👩‍💻 ${"漢字".repeat(30)} x ${"long ".repeat(40)}end\n\n`;
  expect(utf8(convertInChunks(Buffer.from(input), { from: "xterm", to: "text" }, 1).output)).toBe(input);
});

test("invalid UTF-8 becomes U+FFFD, and is counted", () => {
  const input = bytes("a\xffb\xe2\x82c\xed\xa0\x80\xc3");
  const { output, losses } = convertInChunks(input, { from: "xterm", to: "text" }, 1);
  expect(utf8(output)).toBe(`${new TextDecoder().decode(input)}\n`);
  expect(losses).toEqual([{ kind: "malformed", count: 6, example: "invalid UTF-8 became U+FFFD, at offset 1" }]);
});

test("each edge of UTF-8 is divided as the standard decoder divides it", () => {
  const overlong = ["c0af", "c1bf", "e080af", "e09fbf", "f08080af", "f08fbfbf", "c09b", "e0829b"];
  const outOfRange = ["eda080", "edbfbf", "f4908080", "f5808080", "f888808080"];
  const valid = ["c2a1", "dfb1", "e0a080", "ed9fbb", "ee8080", "f0908080", "f48fbfbd"];
  for (const hex of [...overlong, ...outOfRange, ...valid]) {
    const input = Buffer.from(`61${hex}7a`, "hex");
    const { output, losses } = convertInChunks(input, { from: "xterm", to: "text" }, 1);
    expect([utf8(output), losses.length === 0], hex).toEqual([
      `${new TextDecoder().decode(input)}\n`,
      valid.includes(hex),
    ]);
  }
});

test("titles and queries become ops, and other strings are never shown", () => {
  const input = Buffer.from("\x1b]2;hi\x1b\\ab\x1b[6n\x1b_secret\x1b\\\x1b]8;;http://x\x07\u009dsecret\u009c");
  expect(parse(input, options)).toEqual(
    expect.arrayContaining([
      { op: "title", text: "hi" },
      { op: "query", kind: "cursor", row: 0, col: 2 },
    ]),
  );
  expect(utf8(convert(input, options))).toBe("ab");
});
