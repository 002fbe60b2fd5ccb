import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { compare, convert, convertCapture, explain, openCapture, snapshot } from "../../src/index.js";
import {
  adf,
  CELL_FORMATS,
  cellFile,
  cellsOf,
  fontWith,
  GREYS,
  idf,
  idfRun,
  Tundra,
  tundra,
  xbin,
} from "../support/art-files.js";
import { read, withSauce } from "../support/capture.js";
import { bytes, latin1, utf8 } from "../support/cases.js";
import { assembled, listingOf } from "../support/listings.js";
import { readPng, shapeOf, tallPng } from "../support/pictures.js";
import { convertInChunks } from "../support/streams.js";

const withRecord = (art: Uint8Array, record) => withSauce(Buffer.concat([art, bytes("\x1a")]), record);
const textOf = async (file: Uint8Array, options = {}) => {
  const { bytes: text, losses } = await convertCapture(file, { to: "text", ...options });
  return { text: utf8(text), losses: losses.map(({ kind, count }) => `${count} ${kind}`) };
};

describe.each(CELL_FORMATS)("%s", (from) => {
  const file = cellFile(from);
  const screen = snapshot(file, { from });

  test("is the same in any chunks, and by way of the IR or a listing", () => {
    expect(screen.lines).toEqual(["hi"]);
    const ir = convertInChunks(file, { from, to: "ir" }, [1, 7]).output;
    expect(snapshot(ir, { from: "ir" })).toEqual(screen);
    expect(latin1(convert(ir, { from: "ir", to: "png" }))).toBe(latin1(convert(file, { from, to: "png" })));
    expect(assembled(listingOf(file, { from }).join("\n"), from)).toBe(latin1(file));
    expect(explain(file, { from })).toMatchObject([{ name: "PICTURE", meaning: expect.stringMatching(/^1 row of/) }]);
  });

  test.each([
    ["a 1A", Buffer.concat([file, bytes("\x1a")])],
    ["the padding of XMODEM", Buffer.concat([file, bytes("\x1a".repeat(77))])],
    ["a SAUCE record", withRecord(file, { type: 0 })],
  ])("is the same with %s after it", (_, saved) => {
    const result = convertInChunks(saved, { from, to: "png" }, 1 << 16);
    expect([latin1(result.output), result.losses]).toEqual([latin1(convert(file, { from, to: "png" })), []]);
  });

  test("is found with no flag, even in gzip", async () => {
    const saved = from === "bintext" ? withRecord(file, { type: 5, fileType: 80 }) : file;
    for (const input of [saved, gzipSync(saved)]) expect(await read(input)).toMatchObject({ from, text: "hi\n" });
  });
});

test("every byte is a glyph, and the colours are in the PC's order", () => {
  const { cols, rows, lines, runs } = snapshot(xbin(3, 2, [10, 0x01, 13, 0x4e, 26, 0x97, ...cellsOf("\x1b\x07x")]), {
    from: "xbin",
  });
  expect([cols, rows, lines]).toEqual([3, 2, ["◙♪→", "←•x"]]);
  expect(runs).toMatchObject([
    { fg: "#0000aa" },
    { fg: "#ffff55", bg: "#aa0000" },
    { bg: "#0000aa", attrs: ["blink"] },
  ]);
});

test("an XBin's flag, and a BinaryText's record, make blink a bright paper", async () => {
  const bright = [{ row: 0, col: 0, len: 1, fg: "#aaaaaa", bg: "#5555ff", attrs: [] }];
  expect(snapshot(xbin(1, 1, [65, 0x97], { flags: 8 }), { from: "xbin" }).runs).toEqual(bright);
  expect(snapshot(xbin(1, 1, [65, 0x97]), { from: "xbin", iceColors: true }).runs).toEqual(bright);
  const bin = (flags) => read(withRecord(Buffer.from([65, 0x97, 32, 7]), { type: 5, fileType: 1, flags }));
  expect(await bin(1)).toMatchObject({ cols: 2, rows: 1, runs: bright });
  expect((await bin(0)).runs[0].attrs).toEqual(["blink"]);
});

test("an XBin's four kinds of run may cross the end of a row", () => {
  const runs = [0x01, ...cellsOf("ab"), 0x41, 0x63, 1, 2, 0x81, 4, 0x64, 0x65, 0xc2, 0x66, 7];
  const screen = snapshot(xbin(3, 3, runs, { flags: 4 }), { from: "xbin" });
  expect(screen.lines).toEqual(["abc", "cde", "fff"]);
  expect(screen.runs.map(({ fg }) => fg)).toEqual(["#0000aa", "#00aa00", "#aa0000"]);
});

test("an IDF has any width, and runs of over 255", () => {
  const { rows, lines } = snapshot(idf(100, [...idfRun(299, 0x61, 15), 1, 15]), { from: "icedraw" });
  expect([rows, lines[2]]).toEqual([3, `${"a".repeat(99)}☺`]);
});

test("a TundraDraw picture keeps its colours, wraps, and takes its width from SAUCE", async () => {
  const file = tundra(
    Tundra.both(0x61, 0x123456, 0x654321),
    "b",
    Tundra.ink(2, 0xffffff),
    Tundra.move(3, 1),
    Tundra.paper(0x63, 0),
  );
  const { cols, lines, runs } = await read(withRecord(file, { fileType: 8, cols: 2 }));
  expect([cols, lines]).toEqual([2, ["ab", "☻", "", " c"]]);
  expect(runs.slice(0, 2)).toMatchObject([
    { len: 2, fg: "#123456", bg: "#654321" },
    { fg: "#ffffff", bg: "#654321" },
  ]);
  expect(snapshot(tundra(Tundra.move(0, 99), Tundra.ink(0x61, 1)), { from: "tundra" }).cols).toBe(100);
});

describe("a font of its own", () => {
  const rows = (upper: number, lower: number, split = 8) =>
    Array.from({ length: 16 }, (_, y) => (y < split ? upper : lower));

  test.each([1, 8, 14, 19, 32])("is drawn at its height of %i, in the file's palette", (height) => {
    const font = fontWith({}, height);
    const picture = tallPng(xbin(1, 1, [65, 0x1f], { font, height, palette: GREYS }), "xbin");
    expect([picture.size, picture.shape(0xf3f3f3, 0, 0, 8, height)]).toEqual([
      `8x${height}`,
      shapeOf([...font.subarray(65 * height, 66 * height)]),
    ]);
  });

  test("of 512 glyphs has its second half picked by a bright ink", async () => {
    const font = fontWith({ 65: rows(0xff, 0), 321: rows(0, 0xff) }, 16, 512);
    expect(await textOf(xbin(3, 1, [65, 7, 65, 15, 65, 7], { flags: 16, font }))).toEqual({
      text: "▀▄▀\n",
      losses: [],
    });
  });

  test("gives text the block or the shade that each bitmap looks like", async () => {
    const stripes = (one, other) => Array.from({ length: 16 }, (_, y) => (y % 2 ? one : other));
    const shapes = [
      rows(0xff, 0xff),
      rows(0, 0),
      rows(0, 0xff, 7),
      rows(0x0f, 0x0f),
      rows(0xf0, 0),
      rows(0, 0xff, 12),
      rows(0xc0, 0xc0),
    ];
    const all = [...shapes, stripes(0x88, 0x22), stripes(0xaa, 0x55), stripes(0x77, 0xdd)];
    const font = fontWith(Object.fromEntries(all.map((shape, at) => [0x30 + at, shape])));
    expect(await textOf(xbin(10, 1, cellsOf("0123456789"), { font }))).toEqual({ text: "█ ▄▐▘▂▎░▒▓\n", losses: [] });
  });

  test("gives any other bitmap the character of code page 437, as a loss but for a picture", async () => {
    const file = xbin(4, 1, cellsOf("a\xdba-"), { font: fontWith({ 45: rows(0, 0).with(3, 0xff) }) });
    expect(await textOf(file)).toEqual({ text: "a█a-\n", losses: ["3 lost"] });
    expect((await textOf(file, { to: "xterm" })).losses).toEqual(["3 lost"]);
    for (const to of ["png", "svg", "html"]) expect((await textOf(file, { to })).losses).toEqual([]);
  });

  test("counts in a comparison", () => {
    const [one, other] = [0x18, 0x1c].map((stem) =>
      xbin(1, 1, cellsOf("a"), { font: fontWith({ 97: rows(stem, 0x81) }) }),
    );
    expect([compare(one, one, { from: "xbin" }).equal, compare(one, other, { from: "xbin" }).equal]).toEqual([
      true,
      false,
    ]);
  });
});

test("a picture is whole at any size, and scrolls through a machine's one screen", async () => {
  const tall = xbin(2, 40, cellsOf(Array.from({ length: 40 }, (_, row) => String(row + 10)).join("")));
  expect((await read(tall)).lines).toHaveLength(40);
  const sent = (await convertCapture(tall, { to: "ansi-bbs" })).bytes;
  expect((await read(sent, { from: "ansi-bbs" })).lines).toEqual((await read(tall)).lines);
  const wide = xbin(2500, 2, cellsOf(`${"a".repeat(2499)}z${"b".repeat(2500)}`));
  expect((await textOf(wide)).text).toBe(`${"a".repeat(2499)}z\n${"b".repeat(2500)}\n`);
  expect(snapshot(convert(wide, { from: "xbin", to: "ir" }), { from: "ir" }).cols).toBe(2500);
  expect(readPng((await convertCapture(wide, { to: "png" })).bytes).size).toBe("20000x32");
});

describe("a BinaryText with no record", () => {
  /** Upright stripes of uneven widths. */
  const picture = (cols: number) =>
    Buffer.from(
      Array.from({ length: 20 * cols }, (_, at) => [
        [0xdb, 0x20, 0xb1][(((at % cols) ** 2) >> 5) % 3],
        1 + ((((at % cols) ** 2) >> 6) % 15),
      ]).flat(),
    );

  test.each([80, 160])("is found to be %i columns wide", async (cols) => {
    const { options, notes } = await openCapture(picture(cols));
    expect([options.from, options.size.cols, notes.at(-1)]).toEqual([
      "bintext",
      cols,
      expect.stringContaining(`${cols} columns`),
    ]);
  });

  test("is found below any number of blank rows", async () => {
    const file = Buffer.concat([Buffer.from(" \x07".repeat(160 * 60)), picture(160)]);
    expect(await read(file)).toMatchObject({ from: "bintext", cols: 160 });
  });

  test("whose rows take turns is not taken for one of twice the width", async () => {
    const file = picture(80);
    for (let row = 1; row < 20; row += 2) file.fill("\xb0\x08", 160 * row, 160 * row + 12, "latin1");
    expect(await read(file)).toMatchObject({ from: "bintext", cols: 80 });
  });

  test("is refused at any other width, which --size gives", async () => {
    await expect(read(picture(40))).rejects.toThrow("binary data");
    await expect(read(picture(56))).rejects.toThrow("binary data");
    expect(await read(picture(56), { from: "bintext", size: "56x25" })).toMatchObject({ cols: 56, rows: 20 });
    expect((await read(picture(80), { from: "bintext" })).cols).toBe(160);
  });
});

test("an Amiga's disk is no ArtWorx picture", async () => {
  await expect(read(`DOS\0${"\0".repeat(4285 + 160)}`, { name: "a.adf" })).rejects.toThrow("disk image");
});

test.each([
  ["xbin", xbin(65535, 65535, [0xff, 0, 0], { flags: 4 }), /65535x65535 cells.*4000 columns/],
  ["xbin", xbin(4000, 501, []), /4000x501 cells.*500 rows/],
  ["xbin", xbin(0, 0, []), /no cells/],
  ["xbin", xbin(1, 1, [], { font: [1], height: 33 }), /claims 33 rows/],
  ["xbin", xbin(1, 1, [], { font: [1] }), /cut off/],
  ["xbin", bytes("hello, this is text"), /no XBin/],
  ["artworx", adf([]).subarray(0, 4000), /cut off/],
  [
    "icedraw",
    idf(
      80,
      Array(20)
        .fill(idfRun(65535, 1, 1))
        .flat(),
    ),
    /80x16384 cells/,
  ],
  ["tundra", tundra(Tundra.move(0xffffffff, 0), "a"), /80x4294967296 cells/],
  ["tundra", tundra(Tundra.move(0, 0x7fffffff), "a"), /4000 columns/],
  ["bintext", Buffer.alloc(2 ** 25 + 1), /over 32 MiB/],
])("a bad %s is refused (%#)", (from, file, message) => {
  expect(() => snapshot(file, { from })).toThrow(message);
});

test.each([
  ["xbin", xbin(2, 2, cellsOf("hi!").slice(0, -1))],
  ["xbin", xbin(2, 2, [0x01, ...cellsOf("hi"), 0xc1, 0x61], { flags: 4 })],
  ["bintext", Buffer.from(cellsOf("hi"))],
  ["tundra", tundra(Tundra.ink(0x68, 1), "i", [2, 0x61, 0])],
])("a %s that is cut off shows what there is, and says so (%#)", async (from, file) => {
  expect(await textOf(file, { from })).toEqual({ text: "hi\n", losses: ["1 malformed"] });
});
