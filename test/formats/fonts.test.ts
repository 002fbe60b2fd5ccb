import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Converter, convert, TermconvError } from "../../src/index.js";
import { bytes } from "../support/cases.js";
import { folderWith, termconv } from "../support/command.js";
import { scaled, some } from "../support/effort.js";
import { readPng, screenPng, shapeOf } from "../support/pictures.js";

const GREY = 0xaaaaaa;
/** A glyph that shows its own place in the font. */
const marked = (index: number, height: number) => [0x81, index >> 8, index & 0xff, ...Array(height - 3).fill(0x3c)];
const dump = (count: number, height: number, blanks = [0x20]) =>
  Uint8Array.from(
    Array.from({ length: count }, (_, at) => (blanks.includes(at) ? Array(height).fill(0) : marked(at, height))).flat(),
  );

const longs = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
const psf1 = (mode: number, table = "") =>
  Buffer.concat([Buffer.of(0x36, 4, mode, 16), dump(mode & 1 ? 512 : 256, 16), Buffer.from(table, "utf16le")]);
const psf2 = (glyphs: Uint8Array, count: number, width: number, height: number, table?: string[]) =>
  Buffer.concat([
    longs(0x864ab572, 0, 32, table ? 1 : 0, count, glyphs.length / count, height, width),
    glyphs,
    ...(table ?? []).flatMap((text) => [
      ...text.split("|").flatMap((part, at) => [Buffer.alloc(at && 1, 0xfe), Buffer.from(part)]),
      Buffer.of(0xff),
    ]),
  ]);
const bdfGlyph = (code: number, advance: number, box: string, rows: string) =>
  `STARTCHAR x\nENCODING ${code}\nDWIDTH ${advance} 0\nBBX ${box}\nBITMAP\n${rows.replaceAll(" ", "\n")}\nENDCHAR\n`;
const bdf = (registry: string, ...glyphs: string[]) =>
  `STARTFONT 2.1\nFONTBOUNDINGBOX 16 16 0 -2\nCHARSET_REGISTRY "${registry}"\nCHARSET_ENCODING "1"\nCHARS 2\n${bdfGlyph(77, 8, "8 1 0 0", "FF")}${glyphs.join("")}ENDFONT\n`;

/** The place in the font of the glyph in the first cell. */
function placeOf(input: string, from: string, font: Uint8Array, options = {}, [across, down] = [1, 1]) {
  const picture = screenPng(input, from, { font, ...options });
  const row = (y: number) =>
    Number.parseInt(
      [0, 1, 2, 3, 4, 5, 6, 7].map((x) => +(picture.at(x * across, y * down) === picture.at(0, 0))).join(""),
      2,
    );
  return row(0) === 0x81 ? (row(1) << 8) | row(2) : "not from the font";
}

describe("a raw dump is in the order of the machine's own codes", () => {
  test.each([
    ["ansi-bbs", "\xdb", dump(256, 16), 0xdb, {}, [1, 1]],
    ["ansi-bbs", "\x80", dump(256, 14), 0x80, { charset: "cp866" }, [1, 1]],
    ["ansi-bbs", "A", dump(128, 16), 0x41, {}, [1, 1]],
    ["ansi-bbs", "\xdb", dump(512, 16), 0xdb, {}, [1, 1]],
    ["amiga", "\xe9", dump(256, 8), 0xe9, {}, [1, 2]],
    ["amiga", "\xe9", dump(256, 16, [0x10, 0x20]), 0xe9, {}, [1, 1]],
    ["amiga", "\xe9", dump(224, 8, [0]), 0xc9, {}, [1, 2]],
    ["amiga", "A", dump(96, 8, [0]), 0x21, {}, [1, 2]],
    ["cpc", "\xa4", dump(256, 8), 0xa4, {}, [2, 2]],
    ["xterm", "A", dump(256, 16), 0x41, {}, [1, 1]],
    ["xterm", "\xe9", dump(256, 16), 0xe9, { charset: "koi8-r" }, [1, 1]],
    ["petscii", "A", dump(512, 8, [0x20, 0x120]), 1, {}, [1, 1]],
    ["petscii", "\x0eA", dump(512, 8, [0x20, 0x120]), 0x101, {}, [1, 1]],
    ["petscii", "\x0e\xc1", dump(512, 8, [0x20, 0x120]), 0x141, {}, [1, 1]],
    ["petscii", "\xc1\x0e", dump(256, 8), 0x41, {}, [1, 1]],
    ["petscii", "A", Buffer.concat([Buffer.of(0, 0x38), dump(128, 8)]), 1, {}, [1, 1]],
    ["atascii", "A", dump(128, 8), 0x41, {}, [1, 1]],
    ["atascii", "A", dump(128, 8, [0]), 0x21, {}, [1, 1]],
    ["atascii", "\x01", dump(128, 8, [0]), 0x41, {}, [1, 1]],
  ])("%s %j %#", (from, input, font, place, options, pixel) => {
    expect(placeOf(input, from, font, options, pixel)).toBe(place);
  });

  test("one with a header is refused", () => {
    const font = Buffer.concat([Buffer.alloc(128), dump(256, 8)]);
    expect(() => screenPng("A", "cpc", { font })).toThrow(/with no header/);
  });

  test("xterm has no codes of its own above ASCII", () => {
    expect(placeOf("\xc3\xa9", "xterm", dump(256, 16))).toBe("not from the font");
  });

  test.each([
    ["ansi-bbs", dump(256, 8), "640x400"],
    ["ansi-bbs", dump(256, 14), "640x350"],
    ["conio", dump(256, 16), "512x512"],
    ["portfolio", dump(256, 8).map((row) => row & 0xfc), "240x64"],
    ["portfolio", dump(256, 8), "320x64"],
  ])("%s keeps its shape as nearly as whole pixels can: %#", (from, font, size) => {
    expect(screenPng("A", from, { font }).size).toBe(size);
  });
});

describe("PSF", () => {
  test("with no table goes by the machine's codes, in gzip too", () => {
    for (const font of [psf1(0), psf1(1), gzipSync(psf1(0)), psf2(dump(256, 16), 256, 8, 16)])
      expect(placeOf("\xb0", "ansi-bbs", font)).toBe(0xb0);
  });

  test("with a table goes by characters, and takes no sequence for one", () => {
    const first = psf1(2, `x\uffffЖ░\ufffeAB\uffff${"\uffff".repeat(254)}`);
    for (const font of [first, psf2(dump(2, 16), 2, 8, 16, ["x", "Ж░|AB"])])
      expect(["\xb0", "x", "A"].map((char) => placeOf(char, "ansi-bbs", font))).toEqual([1, 0, "not from the font"]);
  });

  test("of another size gives its size to the cells, and to the graphics that it lacks", () => {
    const font = psf2(
      Uint8Array.from({ length: 48 }, (_, at) => (at % 2 ? 0x10 : 0x80)),
      1,
      12,
      24,
      ["x"],
    );
    const picture = screenPng("x\xdbA", "ansi-bbs", { font, size: "4x1" });
    expect([picture.size, ...picture.shape(GREY, 0, 23, 25, 1)]).toEqual(["48x24", "#..........#############."]);
    expect(picture.shape(GREY, 24, 0, 12, 24).join("")).toContain("#");
  });
});

describe("BDF", () => {
  test("places a glyph by its box, from the baseline", () => {
    const font = bytes(bdf("ISO10646", bdfGlyph(0xe9, 8, "3 2 2 -1", "A0 40")).replaceAll("\n", "\r\n"));
    expect(screenPng("\x82", "ansi-bbs", { font }).shape(GREY, 0, 12, 8, 4)).toEqual(shapeOf([0, 0x28, 0x10, 0]));
  });

  test("is as high as its ascent and descent", () => {
    const font = bytes(bdf("ISO10646").replace("16 16 0 -2\n", "16 20 0 -4\nFONT_ASCENT 14\nFONT_DESCENT 2\n"));
    expect(screenPng("M", "ansi-bbs", { font }).size).toBe("640x400");
  });

  test("goes by the set that it names, or is refused", () => {
    const fontIn = (registry: string) =>
      bytes(bdf(registry, bdfGlyph(0xb3, 8, "8 1 0 0", "A5")).replace('ENCODING "1"', 'ENCODING "2"'));
    const rowOf = (input, from) => screenPng(input, from, { font: fontIn("ISO8859") }).shape(0, 0, 13, 8, 1);
    expect(rowOf(Buffer.from("ł"), "xterm")).toEqual(shapeOf([0x5a]));
    expect(rowOf("\xb3", "ansi-bbs")).toEqual(screenPng("\xb3", "ansi-bbs").shape(0, 0, 13, 8, 1));
    expect(() => screenPng("a", "xterm", { font: fontIn("JISX0208.1983") })).toThrow(/in JISX0208.1983-2: give/);
  });

  test("that is narrow keeps the strokes of the glyphs that it lacks", () => {
    const font = bytes(bdf("ISO10646").replace("DWIDTH 8", "DWIDTH 6"));
    const middle = screenPng(Buffer.from("П"), "xterm", { font }).shape(0, 0, 9, 6, 1)[0];
    expect(middle.match(/\.+/g)).toHaveLength(2);
  });

  test("in another set goes by the machine's codes", () => {
    const font = bytes(bdf("IBM", bdfGlyph(0x82, 8, "8 1 0 13", "C3")));
    expect(screenPng("\x82", "ansi-bbs", { font }).shape(GREY, 0, 0, 8, 1)).toEqual(shapeOf([0xc3]));
  });

  test("gives a wide glyph that would be a box", () => {
    const font = bytes(bdf("ISO10646", bdfGlyph(0x4e2d, 16, "16 1 0 13", "F00F")));
    const converter = new Converter({ from: "xterm", to: "png", font });
    expect(readPng(converter.end(Buffer.from("中"))).shape(0xe5e5e5, 0, 0, 16, 1)).toEqual(["####........####"]);
    expect(converter.losses).toEqual([]);
  });
});

describe("a bad font", () => {
  const whole = bdf("ISO10646", bdfGlyph(65, 8, "8 2 0 0", "FF FF"));

  test.each(
    some(
      [
        ["", /no known kind of font/],
        [dump(256, 16).subarray(1), /4095 bytes/],
        ["\0\x01\0\0\0\x0a\0".padEnd(4096, "\0"), /an outline font/],
        ["a line of text!\n".repeat(256), /this is text/],
        [psf1(0).subarray(0, 999), /PSF font is damaged, as it ends at offset 999/],
        [psf1(2, "a\uffff"), /table of characters ends at glyph 1/],
        [psf2(dump(1, 16), 1, 8, 16).subarray(0, 20), /in its header/],
        [psf2(dump(1, 16), 1, 9, 16), /sizes do not agree/],
        [psf2(dump(1, 16), 1, 0, 16), /no size/],
        [psf2(dump(1, 99), 1, 8, 99), /at most 64 pixels/],
        [gzipSync(psf1(0)).subarray(0, 99), /gzip data is cut short/],
        [gzipSync(Buffer.alloc(40 << 20)), /32 MiB at most/],
        [whole.replace("ENDFONT\n", ""), /BDF font is damaged, as it has no end/],
        [whole.replace("FF\nFF", "FF"), /the glyph in line 13 is not whole/],
        [whole.replace("FF\nFF", "FF\nZZ"), /line 13/],
        [whole.replace(/FONTBOUND.*/, ""), /no size/],
      ],
      12,
    ),
  )("gets one line and status 2, before any output: %#", (font, message) => {
    const { status, out, err } = termconv("-f cpc -t png --font my.font", {
      cwd: folderWith({ "my.font": font }),
      input: "a",
    });
    expect([status, out]).toEqual([2, ""]);
    expect(err).toMatch(/^termconv: my\.font: .*\n$/);
    expect(err).toMatch(message);
  });

  test.each(some(["missing", ".", "/dev/zero"], 3))("%s too", (path) => {
    expect(termconv(`screen -f cpc --format png --font ${path}`)).toMatchObject({
      status: 2,
      err: expect.stringMatching(/^termconv: [^\n]*\n$/),
    });
  });

  test("never gives any fault but a TermconvError", () => {
    const fonts = [bytes(whole), psf1(2, "A\uffff".repeat(256)), psf2(dump(2, 16), 2, 8, 16, ["A", "M"])];
    const changes = fc.array(fc.tuple(fc.nat(250), fc.oneof(fc.nat(255), fc.constantFrom(...bytes("-019 \n.")))), {
      maxLength: 4,
    });
    const property = fc.property(fc.constantFrom(...fonts), changes, (original, edits) => {
      const font = Uint8Array.from(original);
      for (const [at, byte] of edits) font[at % font.length] = byte;
      try {
        expect(
          readPng(convert(bytes("AM\xdb"), { from: "ansi-bbs", size: "4x1", to: "png", font })).width,
        ).toBeGreaterThan(0);
      } catch (error) {
        if (!(error instanceof TermconvError)) throw error;
      }
    });
    fc.assert(property, { seed: Number(process.env.SEED ?? 17), numRuns: scaled(500) });
  });
});
