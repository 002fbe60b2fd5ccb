import fc from "fast-check";
import { expect, test } from "vitest";
import { Converter, convert, renderScreen } from "../../src/index.js";
import { bytes } from "../support/cases.js";
import { termconv } from "../support/command.js";
import { scaled } from "../support/effort.js";
import { firstDifference, gifOf, readGif, screenPng } from "../support/pictures.js";

const total = (frames) => frames.reduce((sum, { delay }) => sum + delay, 0);
const cast = (...events) =>
  [{ version: 2, width: 4, height: 2 }, ...events].map((line) => `${JSON.stringify(line)}\n`).join("");

test("each frame holds only the cell that changed, at the speed of the line", () => {
  const frames = gifOf("ab\ncd", "amiga", { baud: 100, size: "5x3" });
  expect(frames.map(({ part }) => part)).toEqual([
    [0, 0, 40, 48],
    [8, 0, 8, 16],
    [0, 16, 8, 16],
    [8, 16, 8, 16],
  ]);
  expect(frames.slice(0, -1).map(({ delay }) => delay)).toEqual([10, 20, 10]);
  expect(frames.at(-1).delay).toBeGreaterThanOrEqual(300);
});

test("a frame may lie far from the corner", () =>
  expect(gifOf("a\x1b[20;40Hb", "xterm", { baud: 100 }).at(-1).part).toEqual([312, 304, 8, 16]));

test("cells follow a change of set in the machine's own font", () => {
  const font = Uint8Array.from({ length: 4096 }, (_, at) => ((at >> 3) % 256 === 0x20 ? 0 : at < 2048 ? 0x0f : 0x33));
  const input = "12\r\r\r\x0e\r";
  expect(
    firstDifference(gifOf(input, "petscii", { font, baud: 100 }).at(-1), screenPng(input, "petscii", { font })),
  ).toBeUndefined();
});

const PIECES = {
  xterm: [
    "ab",
    "▒中",
    "\r\n",
    "\x1b[H",
    "\x1b[2J",
    "\x1b[41m",
    "\x1b[1;32m",
    "\x1b[m",
    "\x1b[L",
    "\x1b[P",
    "\x1b[K",
    "\x1b[?5h",
    "\x1b[?5l",
    "\x1b[?1049h",
    "\x1b[?1049l",
  ],
  cpc: [
    "ab",
    "\r\n",
    "\x04\0",
    "\x04\x02",
    "\x0f\x02",
    "\x0e\x03",
    "\x1c\x01\x06\x06",
    "\x1c\0\x03\x03",
    "\x1d\x09\x09",
    "\x19a12345678",
    "\x0c",
  ],
  petscii: ["AB", "\r", "\x0e", "\x8e", "\x12", "\x1c", "\x93", "\x14"],
};

test.each(Object.keys(PIECES))("at every moment, a GIF of %s shows the PNG of the screen so far", (from) => {
  const stream = fc.array(fc.constantFrom(...PIECES[from]), { minLength: 4, maxLength: 10 });
  fc.assert(
    fc.property(stream, fc.boolean(), (pieces, border) => {
      const options = { border, ...(from === "xterm" && { size: "5x2", scale: 2 }) };
      const input = Buffer.from(pieces.join(""), from === "xterm" ? "utf8" : "latin1");
      const frames = gifOf(input, from, { ...options, baud: 100 });
      for (let at = 0, length = 0; at < pieces.length; at++) {
        length += Buffer.byteLength(pieces[at], from === "xterm" ? "utf8" : "latin1");
        const shown = frames.find((_, index) => total(frames.slice(0, index + 1)) > 10 * (length - 1));
        expect(firstDifference(shown, screenPng(input.subarray(0, length), from, options))).toBeUndefined();
      }
    }),
    { seed: Number(process.env.SEED ?? 17), numRuns: scaled(from === "xterm" ? 60 : 12) },
  );
});

test("a recording keeps its own timing, unless a speed is given", () => {
  const input = cast([0.5, "o", "a"], [0.505, "o", "b"], [2, "o", "c"], [1000, "o", "d"]);
  const delays = (flags: string) =>
    readGif(termconv(`-qt gif${flags}`, { input }).bytes)
      .map(({ delay }) => delay)
      .slice(0, -1);
  expect(delays("")).toEqual([50, 150, 65_535]);
  expect(delays(" --baud 50")).toEqual([20, 20, 20]);
});

test("no frame is so short that a browser would stretch it", () => {
  const input = cast(...Array.from({ length: 400 }, (_, at) => [at / 300, "o", `\r\x1b[5m${at}`]));
  const frames = readGif(termconv("-qt gif", { input }).bytes);
  expect(Math.min(...frames.map(({ delay }) => delay))).toBe(2);
});

test("it is as large as the largest window of a recording", () => {
  const input = cast(
    [0, "o", "\x1b[41m\x1b[2J"],
    [1, "r", "6x3"],
    [1, "o", "\x1b[2J"],
    [2, "r", "2x1"],
    [2, "o", "\x1b[2J"],
  );
  const frames = readGif(termconv("-qt gif", { input }).bytes);
  expect(frames.map((frame) => [frame.size, frame.at(31, 31), frame.at(47, 47)])).toEqual([
    ["48x48", 0xcd0000, 0],
    ["48x48", 0xcd0000, 0xcd0000],
    ["48x48", 0, 0],
  ]);
});

test("tall art scrolls on a screen of 25 rows", () => {
  const input = "\xdb\xdb\xb1\r\n".repeat(60);
  expect(readGif(termconv("-f ansi-bbs -t gif", { input }).bytes)[0].size).toBe("640x400");
});

test("blinking text blinks, while the stream goes on and after it", () => {
  const frames = gifOf("\x1b[5m\xdb\x1b[0m\xdb\xdb", "ansi-bbs", { baud: 100, size: "4x1" });
  const shown = frames.filter((_, at) => total(frames.slice(0, at)) >= 40).map((frame) => frame.at(0, 0));
  expect(new Set(shown)).toEqual(new Set([0, 0xaaaaaa]));
  expect(frames.slice(-4).map((frame) => [frame.at(0, 0), frame.at(8, 0), frame.delay, frame.part])).toEqual(
    [0, 0xaaaaaa, 0, 0xaaaaaa].map((colour) => [colour, 0xaaaaaa, 23, [0, 0, 8, 16]]),
  );
});

test.each([
  ["an ink", "\x1c\x01\x06\x1a\x8f", [32, 32], [0xff0000, 0xffffff]],
  ["the paper", "\x1c\0\x06\x1a", [99, 99], [0xff0000, 0xffffff]],
  ["an ink from power-on", "\x04\0\x0f\x0e\x8f", [32, 32], [0xffff00, 0x000080]],
  ["the border", "\x1d\x06\x1a", [0, 0], [0xff0000, 0xffffff]],
])("on a CPC, %s flashes", (_, input, [x, y], colours) => {
  const frames = readGif(renderScreen(bytes(input), { from: "cpc", format: "gif", border: true }));
  expect(frames.map((frame) => [frame.at(x, y), frame.delay])).toEqual(colours.map((colour) => [colour, 20]));
});

test("an ink starts to flash in the cells that are already drawn", () => {
  const frames = gifOf("\x8f\r\n\x1c\x01\x18\x06", "cpc", { baud: 100 });
  expect(frames.slice(-2).map((frame) => frame.at(0, 0))).toEqual([0xff0000, 0xffff00]);
});

test("a frame with over 255 colours gets near ones, and says so", () => {
  const input = bytes(
    Array.from({ length: 400 }, (_, at) => `\x1b[48;2;${(at % 20) * 13};${Math.floor(at / 20) * 13};0m `).join(""),
  );
  const converter = new Converter({ from: "xterm", to: "gif", size: "20x20", baud: 1e8 });
  const [frame] = readGif(converter.end(input));
  const errors = Array.from({ length: 20 }, (_, at) => Math.abs((frame.at(8 * at, 16 * at) >> 16) - 13 * at));
  expect(Math.max(...errors)).toBeLessThan(20);
  expect(converter.losses).toMatchObject([{ kind: "colour" }]);
});

test("it does not depend on how the stream is cut", () => {
  const [input, options] = [
    bytes("one two\nthree \x9b32mfour\n".repeat(9)),
    { from: "amiga", to: "gif", size: "20x3" },
  ];
  const converter = new Converter(options);
  const parts = [...input].map((byte) => converter.write(Uint8Array.of(byte)));
  expect(Buffer.concat([...parts, converter.end()])).toEqual(Buffer.from(convert(input, options)));
});
