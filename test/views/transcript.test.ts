import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Converter, convert } from "../../src/index.js";
import { bytes, dataCases, utf8 } from "../support/cases.js";
import { termconv } from "../support/command.js";
import { chunkSizes, convertInChunks, SHAPES, seeded, streamsOf } from "../support/streams.js";

const text = (input: string, from: string, options = {}) =>
  utf8(convert(bytes(input), { from, to: "text", ...options }));

test.each(dataCases("transcripts"))("$name", ({ input, options, text }) => {
  expect(utf8(convert(input, { ...options, to: "text" }))).toBe(text);
  const { output: ir } = convertInChunks(input, { ...options, to: "ir" }, 1);
  expect(utf8(convert(ir, { from: "ir", to: "text", join: options.join }))).toBe(text);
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

describe("numbered lines that are fed through", () => {
  /** Two different numbers below `limit`, the smaller first. With `orSame` they may be equal. */
  const span = (limit: number, orSame: boolean) =>
    fc.uniqueArray(fc.nat(limit - (orSame ? 0 : 1)), { minLength: 2, maxLength: 2 }).map((pair) => {
      const [low, high] = pair.sort((one, other) => one - other);
      return [low, orSame ? high - 1 : high];
    });
  const everyRow = (rows: number, draw: (row: number) => string) =>
    Array.from({ length: rows }, (_, row) => draw(row + 1)).join("");
  const codes = String.fromCharCode;

  // Each draws a `#` outside the area on every row where it can, and then opens the area.
  const AREAS = {
    "a region of xterm": fc.tuple(span(8, false), fc.boolean()).map(([[top, bottom], alternate]) => ({
      options: { from: "xterm", size: "12x8" },
      opening:
        (alternate ? "\x1b[?1049h" : "") +
        everyRow(8, (row) => (row <= top || row > bottom + 1 ? `\x1b[${row}H#` : "")) +
        `\x1b[${top + 1};${bottom + 1}r\x1b[${top + 1}H`,
      lineEnd: "\r\n",
    })),
    "a window of the CPC": fc.tuple(span(20, true), span(25, true)).map(([[left, right], [top, bottom]]) => ({
      options: { from: "cpc", size: "20x25" },
      opening: `${everyRow(25, (row) => `${codes(31, 1, row)}#${codes(31, 20, row)}#`)}${codes(26, left, right, top, bottom, 12)}`,
      lineEnd: "\r\n",
    })),
    "a text area of the Amiga": fc
      .tuple(fc.constantFrom("amiga", "amiga-os4"), fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 8 }))
      .map(([from, cols, rows]) => ({
        options: { from, size: "12x8" },
        opening: `${everyRow(8, (row) => (cols < 11 ? `\x9b${row};11H#` : ""))}\x9b${cols}u\x9b${rows}t\x9bH`,
        lineEnd: "\n",
      })),
  };
  const lengths = fc.array(fc.oneof(fc.nat(4), fc.nat(45)), { maxLength: 60, size: "max" });

  test.each(Object.entries(AREAS))("%s are in the transcript once, whole and in order", (_name, areas) => {
    const modes = fc.record({ to: fc.constantFrom("text", "ansi-text"), lineBuffered: fc.boolean() });
    const property = fc.property(
      areas,
      lengths,
      modes,
      chunkSizes,
      ({ options, opening, lineEnd }, lengths, mode, chunkSize) => {
        const lines = lengths.map((length, number) => `<${number}${"x".repeat(length)}>`);
        const { output } = convertInChunks(bytes(opening + lines.join(lineEnd)), { ...options, ...mode }, chunkSize);
        const written = utf8(output).split("\n");
        expect(written.map((line) => line.replace(/[# ]/g, "")).filter(Boolean)).toEqual(lines);
      },
    );
    fc.assert(property, seeded(300));
  });
});

const csi = (...ends: string[]) => ends.map((end) => `\x1b[${end}`);
const MORE_PIECES = {
  xterm: csi("1;2r", "3;4r", "2;4r"),
  amiga: csi("6u", "3u", "2t", "1t", "u", "t"),
  "amiga-os4": csi("6u", "3u", "2t", "1t", "u", "t"),
  cpc: ["\0\x0d\0\x02", "\0\x02\0\x03", "\x02\x05\0\0", "\x04\x13\x01\x02", "\0\x13\x17\x18"].map(
    (edges) => `\x1a${edges}`,
  ),
};

test.each(Object.entries(MORE_PIECES))(
  "joining the rows of %s neither loses a glyph nor doubles one",
  (from, pieces) => {
    const glyphs = (input, join: string) =>
      [...utf8(convert(input, { from, size: SHAPES[from].size, to: "text", join })).replace(/\s/g, "")].sort();
    const property = fc.property(streamsOf(from, [...pieces, ...pieces, "0123456789ABCDEFGHIJKLM"]), (input) => {
      expect(glyphs(input, "always")).toEqual(glyphs(input, "never"));
    });
    fc.assert(property, seeded(400));
  },
);

test("a line of any length comes through a region whole", () => {
  const line = "0123456789".repeat(2500);
  expect(text(`head\x1b[2;3r\x1b[2H${line}\r\n\r\n`, "xterm", { size: "10x4" })).toBe(`${line}\nhead\n`);
});

test("a line that is too long to wait is cut where another has to be written", () => {
  const line = "0123456789".repeat(1100);
  expect(text(`head\x1b[2;3r\x1b[2H${line}`, "xterm", { size: "10x4" })).toBe(
    `${line.slice(20)}\nhead\n${line.slice(0, 20)}\n`,
  );
});

test("the starts of lines in many windows are all written, though not all can wait", () => {
  const windows = Array.from({ length: 20 }, (_, at) => `${String.fromCharCode(26, 2 * at, 2 * at, 0, 0, 65 + at)}z`);
  const written = text(windows.join(""), "cpc");
  expect([...written.replace(/[^A-T]/g, "")].sort().join("")).toBe("ABCDEFGHIJKLMNOPQRST");
  expect(written.match(/[A-T]z/g)).toHaveLength(16);
});

describe("--line-buffered", () => {
  test.each([
    ["amiga", "", "\n"],
    ["cpc", "", "\r\n"],
    ["conio", "", "\r"],
    ["xterm", "\x1b[1;3r", "\r\n"],
    ["amiga", "\x9b3t\x9b20u", "\n"],
    ["cpc", "\x1a\0\x13\0\x02", "\r\n"],
  ])("writes each line of %s as the cursor leaves it, after %j", (from, opening, end) => {
    const converter = new Converter({ from, to: "text", lineBuffered: true });
    converter.write(bytes(opening));
    for (let line = 0; line < 40; line++)
      expect(utf8(converter.write(bytes(`line ${line}${end}`)))).toBe(`line ${line}\n`);
    expect(utf8(converter.end())).toBe("");
  });

  test("writes a full row of the Amiga at its LF", () => {
    const converter = new Converter({ from: "amiga", size: "4x4", to: "text", lineBuffered: true });
    expect(["abcd", "\n"].map((chunk) => utf8(converter.write(bytes(chunk))))).toEqual(["", "abcd\n"]);
  });
});

test("a screen that gets narrower is written once, before it loses anything", () => {
  const ops = [
    { op: "start", version: 2, cols: 10, rows: 4, ink: "#ffffff", paper: "#000000" },
    { op: "text", text: "0123456789" },
    { op: "resize", cols: 4, rows: 4 },
  ];
  expect(text(ops.map((op) => JSON.stringify(op)).join("\n"), "ir")).toBe("0123456789\n");
});

test("a line that has half left a screen is joined though that gets wider", () => {
  const ops = [
    { op: "start", version: 2, cols: 4, rows: 1, ink: "#ffffff", paper: "#000000" },
    { op: "text", text: "0123" },
    { op: "newline", soft: true },
    { op: "resize", cols: 8, rows: 1 },
    { op: "text", text: "456789" },
  ];
  expect(text(ops.map((op) => JSON.stringify(op)).join("\n"), "ir")).toBe("0123456789\n");
});

test("--join is a flag, with two values", () => {
  const run = (flags: string) => termconv(`-f ansi-bbs --size 2x3 ${flags}`, { input: "abc" });
  expect([run("-t text").out, run("-t text --join always").out]).toEqual(["ab\nc\n", "abc\n"]);
  expect(run("-t text --join sometimes")).toMatchObject({ status: 2, err: expect.stringMatching(/always, never/) });
  expect(run("--join never").err).toMatch(/--join does nothing for xterm/);
});
