import { readFileSync } from "node:fs";
import { join } from "node:path";
import { crc32, inflateSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Converter, convert, parse, renderScreen } from "../../src/index.js";
import { bytes } from "../support/cases.js";
import { folderWith, ROOT, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { firstDifference, gifOf, readPng, sauce, screenPng, shapeOf, tallPng } from "../support/pictures.js";

const [YELLOW, BLUE, GREY] = [0xffff00, 0x000080, 0xaaaaaa];
const lossesOf = (input: string, options) => {
  const converter = new Converter({ to: "png", ...options });
  converter.end(Buffer.from(input, options.from === "xterm" ? "utf8" : "latin1"));
  return converter.losses;
};

test.each([
  ["ansi-bbs", "", "640x400"],
  ["amiga", "", "640x400"],
  ["xterm", "", "640x400"],
  ["symshell", "", "480x320"],
  ["vt100", "", "640x384"],
  ["cpc", "\x04\0", "640x400"],
  ["cpc", "\x04\x01", "640x400"],
  ["cpc", "\x04\x02", "640x400"],
  ["conio", "", "256x256"],
  ["conio-color", "", "128x128"],
  ["petscii", "", "320x200"],
  ["atascii", "", "320x192"],
  ["atari-st", "", "640x400"],
  ["atari-st-medium", "", "640x400"],
  ["atari-st-low", "", "320x200"],
  ["portfolio", "", "240x64"],
])("a screen of %s %j is %s", (from, input, size) => {
  expect(screenPng(`${input}A`, from).size).toBe(size);
});

describe("a tall picture", () => {
  const rowsOf = (input: string, from = "xterm") => tallPng(input, from, { size: "10x3" }).height / 16;

  test.each([
    ["nothing", "", 1],
    ["a line", "a\r\n\r\n\r\n\r\n\r\n", 1],
    ["rows that were fed off, blank ones too", "a\r\n\r\n\r\n\r\n\r\nb\r\nc", 7],
    ["coloured paper", "\r\n\x1b[41m\x1b[K", 2],
    ["an underlined space", "\r\n\x1b[4m ", 2],
    ["no plain spaces", "a\r\n  ", 1],
    ["a screen that was cleared", "a\r\nb\x1b[2J\x1b[Hc", 3],
    ["no backdrop that was cleared", "\x1b[44m\x1b[2J\x1b[m\x1b[2Jc", 1],
    ["the main screen once, around the alternate one", "a\r\nb\r\n\x1b[?1049h\x1b[Hc\x1b[?1049ld", 4],
    ["a screen that a resize cuts, once", "a\r\nb\r\nc\x1b[H\x1b[8;2;5t", 3],
    ["what left a region at the top", "\x1b[1;2ra\r\nb\r\nc\r\nd", 4],
    ["what left a lower region", "\x1b[2;3r\x1b[2Ha\r\nb\r\nc\r\nd", 5],
    ["what left the alternate screen", "\x1b[?1049ha\r\nb\r\nc\r\nd\r\ne", 5],
  ])("has %s", (_, input, rows) => expect(rowsOf(input)).toBe(rows));

  test("of art has the spaces that were printed", () => expect(rowsOf("a\r\n  \r\n", "ansi-bbs")).toBe(2));

  test("of art has no screen that was cleared, and says so if that leaves it blank", () => {
    expect(rowsOf("a\r\nb\x1b[2Jc", "ansi-bbs")).toBe(1);
    expect(lossesOf("abc\x1b[2J", { from: "ansi-bbs" })).toMatchObject([{ kind: "cell", count: 3 }]);
    expect(lossesOf("abc\x1b[2Jd", { from: "ansi-bbs" })).toEqual([]);
  });

  test.each([
    ["xterm", "one\r\ntwo\x1b[H\x1b[2Jthree\r\n\x1b[?1049hfour\x1b[?1049lfive\x1b[H\x1b[2J"],
    ["amiga", "one\n\ntwo\fthree\n\f"],
    ["cpc", `\x1f\x09\x01side\x1a\x01\x04\0\x01${"1\r\n2\r\n3\r\n".repeat(3)}end`],
  ])("of a log of %s has the lines of its transcript", (from, input) => {
    const [svg, text] = ["svg", "text"].map((to) => String(Buffer.from(convert(bytes(input), { from, to }))));
    const lines = [...svg.matchAll(/<text [^>]*>(.*)<\/text>/g)].map(([, line]) => line);
    expect(lines).toEqual(text.split("\n").filter(Boolean));
  });

  test("is the same as a screen that is tall enough, blank rows of several colours included", () => {
    const input = "one\r\n\r\n\x1b[31mtwo\r\n\r\n\r\n\x1b[44m\x1b[K\x1b[m\r\n\r\nend";
    expect(
      firstDifference(tallPng(input, "xterm", { size: "9x2" }), screenPng(input, "xterm", { size: "9x8" })),
    ).toBeUndefined();
  });

  test("keeps the width and the colours that a row left with", () => {
    const picture = tallPng(`\x04\0\x8f${"\r\n".repeat(26)}\x04\x02\x1c\x01\x06\x06\x8f`, "cpc");
    expect(picture.shape(YELLOW, 0, 0, 33, 1)).toEqual([`${"#".repeat(32)}.`]);
    expect(picture.shape(0xff0000, 0, 16, 9, 1)).toEqual(["########."]);
  });

  test("is as wide as its widest row", () => {
    const ops = [
      { op: "start", version: 2, cols: 2, rows: 1, ink: "#ffffff", paper: "#000080", palette: [] },
      ...[{ op: "text", text: "██" }, { op: "newline" }, { op: "resize", cols: 3, rows: 1 }],
      ...[
        { op: "text", text: "███" },
        { op: "newline" },
        { op: "resize", cols: 1, rows: 1 },
        { op: "text", text: "█" },
      ],
    ];
    const picture = tallPng(Buffer.from(ops.map((op) => JSON.stringify(op)).join("\n")), "ir");
    expect([0, 16, 32].flatMap((y) => picture.shape(BLUE, 0, y, 24, 1)[0].indexOf("#"))).toEqual([16, -1, 8]);
  });

  test("does not depend on how the stream is cut, or on going by way of the IR", () => {
    const input = readFileSync(join(ROOT, "fixtures/demo/cpc.bin"));
    for (const to of ["png", "svg", "html"]) {
      const [options, converter] = [{ to, border: true }, new Converter({ from: "cpc", to, border: true })];
      const whole = Buffer.from(convert(input, { from: "cpc", ...options }));
      expect(
        Buffer.concat([...[...input].map((byte) => converter.write(Uint8Array.of(byte))), converter.end()]),
      ).toEqual(whole);
      expect(Buffer.from(convert(convert(input, { from: "cpc", to: "ir" }), { from: "ir", ...options }))).toEqual(
        whole,
      );
    }
  });
});

describe("pixels", () => {
  const colours = (count: number) =>
    Array.from({ length: count }, (_, at) => `\x1b[48;2;${at & 255};${at >> 8};200m `).join("");

  test.each(some([15, 16, 255, 256, 300], 3))("keep %i colours exactly, at any scale and with a border", (count) => {
    for (const [scale, border] of [
      [1, false],
      [3, true],
    ]) {
      const picture = screenPng(colours(count), "xterm", { size: "301x1", scale, border });
      const margin = border ? 32 : 0;
      const papers = Array.from({ length: count }, (_, col) => picture.at((margin + 8 * col) * scale, margin * scale));
      expect(papers).toEqual(papers.map((_, at) => ((at & 255) << 16) | ((at >> 8) << 8) | 200));
      expect(picture.at(picture.width - 1, picture.height - 1)).toBe(0);
    }
  });

  test.each([2, 3])("are repeated %i times, and never smoothed", (scale) => {
    const options = { size: "3x2", dialectOptions: { "cell-width": "9" } };
    const [small, large] = [1, scale].map((times) =>
      screenPng("a\xb1\x1b[33;44m\xc5g", "ansi-bbs", { ...options, scale: times }),
    );
    expect([small.size, large.size]).toEqual(["27x32", `${27 * scale}x${32 * scale}`]);
    const wanted = small
      .shape(GREY, 0, 0, 27, 32)
      .flatMap((row) => Array(scale).fill(row.replace(/./g, (pixel) => pixel.repeat(scale))));
    expect(large.shape(GREY, 0, 0, large.width, large.height)).toEqual(wanted);
  });

  const cell = (codes: string, char = "l") =>
    screenPng(Buffer.from(`\x1b[37;${codes}m${char}`), "xterm", { size: "2x1" });
  const INK = 0xe5e5e5;
  const shape = (codes: string, char?: string) => cell(codes, char).shape(INK, 0, 0, 8, 16);
  const count = (rows: string[]) => rows.join("").replaceAll(".", "").length;

  slowTest("are the same in a picture that is compressed in strips", () => {
    const input = Array.from({ length: 200 }, (_, row) => `\x1b[3${row % 8}m${"ab\xb1".repeat(row % 25)}\r\n`).join("");
    const [small, large] = [1, 2].map((scale) => tallPng(input, "ansi-bbs", { scale }));
    let wrong = 0;
    for (let y = 0; y < large.height; y++)
      for (let x = 0; x < large.width; x++) if (large.at(x, y) !== small.at(x >> 1, y >> 1)) wrong++;
    expect([large.size, wrong]).toEqual(["1280x6400", 0]);
  });

  test.each([1, 2, 3])("of cells that start in the middle of a byte are a GIF's, at scale %i", (scale) => {
    const art = "\x1b[31;44m\xdbA\x1b[32;45m\xb1\x1b[33;46m\xde\xddg\x1b[34;47m\xc4 W\x1b[0;42m.";
    const options = { size: "5x3", scale, border: true, dialectOptions: { "cell-width": "9" } };
    expect(
      firstDifference(screenPng(art, "ansi-bbs", options), gifOf(art, "ansi-bbs", options).at(-1)),
    ).toBeUndefined();
  });

  test("of a glyph do not depend on the pictures that were drawn before", () => {
    const looks = [{}, { "cell-width": "9" }, { "cell-height": "14" }, { "cell-height": "8" }, { aspect: "legacy" }];
    const draw = (dialectOptions) => screenPng("\xc4\xdbW", "ansi-bbs", { size: "4x1", dialectOptions });
    for (const picture of looks.map(draw)) {
      const cell = picture.width / 4;
      expect(picture.shape(GREY, cell, 0, cell, picture.height)).toEqual(Array(picture.height).fill("#".repeat(cell)));
    }
    const [thick, thin] = ["ansi-bbs", "xterm"].map((from) => screenPng("W", from, { size: "2x1" }));
    const ofPaper = (picture) => picture.shape(picture.at(15, 0), 0, 0, 8, 16);
    expect(ofPaper(thick)).not.toEqual(ofPaper(thin));
  });

  test("show a soft hyphen", () =>
    expect(firstDifference(tallPng(Buffer.from("a\xadb"), "xterm"), tallPng("a-b", "xterm"))).toBeUndefined());

  test("show each style", () => {
    const plain = shape("0");
    expect(count(shape("1;39"))).toBeGreaterThan(1.5 * count(plain));
    const italic = shape("3", "|")
      .map((row) => row.indexOf("#"))
      .filter((x) => x >= 0);
    expect(italic[0] - italic.at(-1)).toBe(2);
    expect(shape("4")).toEqual(plain.with(14, "########"));
    expect(shape("9")).toEqual(plain.with(9, "########"));
    expect(shape("53")).toEqual(plain.with(0, "########"));
    expect(cell("7").shape(0, 0, 0, 8, 16)).toEqual(plain);
    expect(cell("2").shape(0x727272, 0, 0, 8, 16)).toEqual(plain);
    expect(count(shape("8"))).toBe(0);
    expect(shape("5")).toEqual(plain);
    expect(shape("1;3;39", "▒")).toEqual(shape("0", "▒"));
  });

  test("show a combining mark, and pass over one that is never seen", () => {
    expect(shape("0", "e\u0301")).toEqual(shape("0", "é"));
    expect(count(shape("0", "x\u0301"))).toBeGreaterThan(count(shape("0", "x")));
    expect(shape("0", "♥\ufe0e")).toEqual(shape("0", "♥"));
  });

  test("a glyph that no font has is a box over its cells, and is counted", () => {
    expect(cell("0", "中").shape(INK, 0, 2, 16, 2)).toEqual([".##############.", ".#............#."]);
    expect(lossesOf("中a中ก", { from: "xterm" })).toEqual([
      { kind: "glyph", count: 3, example: expect.stringContaining("U+4E2D") },
    ]);
    expect(lossesOf("中a中ก".repeat(99), { from: "xterm", to: "gif" })).toMatchObject([{ count: 2 }]);
  });
});

test("a picture that is compressed in several batches is sound, with Node's zlib and without it", () => {
  const art = bytes(Array.from({ length: 900 }, (_, row) => `\x1b[3${row % 8}m${row} \xb1\xdb`).join("\r\n"));
  const draw = () => Buffer.from(convert(art, { from: "ansi-bbs", to: "png" }));
  /** Inflating checks the checksum of the whole stream, and `crc32` those of the chunks. */
  function linesIn(file: Buffer): Buffer {
    const data: Buffer[] = [];
    for (let at = 8, end = 0; at < file.length; at = end + 4) {
      end = at + 8 + file.readUInt32BE(at);
      expect(file.readUInt32BE(end)).toBe(crc32(file.subarray(at + 4, end)));
      if (file.toString("latin1", at + 4, at + 8) === "IDAT") data.push(file.subarray(at + 8, end));
    }
    return inflateSync(Buffer.concat(data));
  }
  const native = linesIn(draw());
  const builtIns = vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
  onTestFinished(() => builtIns.mockRestore());
  expect(native.length).toBe(900 * 16 * 321);
  expect(linesIn(draw()).equals(native)).toBe(true);
  expect(builtIns).toHaveBeenCalledWith("node:zlib");
});

describe("a CPC", () => {
  const [FIRST, SECOND] = [
    [1, 2, 4, 8, 16, 32, 64, 128],
    [255, 129, 0, 0, 0, 0, 3, 3],
  ];
  const symbol = (char: string, rows: number[]) => `\x19${char}${String.fromCharCode(...rows)}`;

  test.each([
    [0, 4],
    [1, 2],
    [2, 1],
  ])("in mode %i draws a glyph in the shape that it had when it was printed", (mode, across) => {
    const picture = screenPng(`\x04${mode}A${symbol("A", FIRST)}A${symbol("A", SECOND)}A`, "cpc");
    const cell = (col: number) => picture.shape(YELLOW, col * 8 * across, 0, 8 * across, 16);
    expect(cell(0)).toEqual(screenPng(`\x04${mode}A`, "cpc").shape(YELLOW, 0, 0, 8 * across, 16));
    expect([cell(1), cell(2)]).toEqual([shapeOf(FIRST, across, 2), shapeOf(SECOND, across, 2)]);
  });

  test.each([" ", "\x80"])(
    "draws the blank %j once it is redefined, even with transparency and in the last row",
    (char) => {
      const picture = tallPng(`${symbol(char, FIRST)}\n\x16\x01${char}`, "cpc");
      expect(picture.shape(YELLOW, 0, 16, 16, 16)).toEqual(shapeOf(FIRST, 2, 2));
    },
  );

  slowTest("counts SYMBOL as lost only where it is not drawn", () => {
    const input = `${symbol("A", FIRST)}A\x1d\x06\x06`;
    for (const to of ["png", "gif", "svg", "html"]) {
      expect(lossesOf(input, { from: "cpc", to })).toEqual([]);
      expect(lossesOf(`${input}\x05x`, { from: "cpc", to })).toEqual([
        { kind: "lost", count: 1, example: "a glyph at the graphics cursor, at offset 14" },
      ]);
      expect(termconv(`screen -f cpc --strict --format ${to}`, { input })).toMatchObject({ status: 0, err: "" });
    }
    expect(lossesOf(input, { from: "cpc", to: "text" })).toMatchObject([{ kind: "lost", count: 1 }]);
  });

  test("counts it in the first version of the IR, which lacks the shape", () => {
    const ops = parse(bytes(`${symbol("A", FIRST)}A`), { from: "cpc" }).filter(({ op }) => op !== "shape");
    const ir = ops
      .map((op) => `${JSON.stringify({ ...op, version: 1, codes: undefined, display: undefined })}\n`)
      .join("");
    expect(lossesOf(ir, { from: "ir" })).toMatchObject([{ kind: "lost", count: 1 }]);
  });

  test("flashes the same by way of the IR", () => {
    const input = bytes("\x1c\x01\x06\x12\x1d\x03\x09A");
    const gif = { to: "gif", border: true, baud: 10_000_000 };
    expect(convert(convert(input, { from: "cpc", to: "ir" }), { ...gif, from: "ir" })).toEqual(
      convert(input, { ...gif, from: "cpc" }),
    );
  });

  test("says its border and its flashing inks in the IR", () => {
    expect(parse(bytes("\x1d\x06\x06\x1d\x06\x1a\x1c\x01\0\x06"), { from: "cpc" }).slice(1)).toEqual([
      { op: "border", rgb: "#ff0000" },
      { op: "border", rgb: "#ff0000", flash: "#ffffff" },
      { op: "palette", index: 1, rgb: "#000000", flash: "#ff0000" },
    ]);
  });
});

test.each([
  ["cpc", "", BLUE, "704x464"],
  ["cpc", "\x1d\x06\x06", 0xff0000, "704x464"],
  ["petscii", "", 0x706deb, "352x232"],
  ["atascii", "", 0, "352x224"],
  ["amiga", "", GREY, "704x464"],
])("the border of %s %j is on all four sides", (from, input, colour, size) => {
  const [picture, bare] = [true, false].map((border) => screenPng(`${input}A`, from, { border }));
  const { width, height } = picture;
  const margin = (width - bare.width) / 2;
  const sides = [
    [margin - 1, 99],
    [width - margin, 99],
    [99, margin - 1],
    [99, height - margin],
    [width - 1, height - 1],
  ];
  expect([picture.size, ...sides.map(([x, y]) => picture.at(x, y))]).toEqual([size, ...Array(5).fill(colour)]);
  expect(picture.shape(bare.at(99, 99), margin, margin, bare.width, bare.height)).toEqual(
    bare.shape(bare.at(99, 99), 0, 0, bare.width, bare.height),
  );
});

test("SAUCE gives cells of 9 pixels and the font of 50 rows, and a flag overrides it", () => {
  const draw = (record, flags = "") =>
    readPng(termconv(`-qt png${flags}`, { input: `\xc4\xc4\xb2${sauce(record)}` }).bytes);
  const nine = draw({ flags: 4 });
  expect([nine.size, nine.shape(GREY, 0, 7, 18, 1), nine.shape(GREY, 26, 0, 1, 2)]).toEqual([
    "720x16",
    ["#".repeat(18)],
    [".", "."],
  ]);
  const sizes = [
    draw({ flags: 12 }),
    draw({ flags: 2 }),
    draw({ font: "IBM VGA50" }),
    draw({ font: "IBM EGA43 850" }),
    draw({ flags: 4 }, " --cell-width 8"),
  ];
  expect(sizes.map(({ size }) => size)).toEqual(["720x22", "640x16", "640x8", "640x8", "640x16"]);
});

describe("a picture that is too large", () => {
  test.each(
    some(
      [
        ["-t png --size 9x9", "x\n".repeat(50_001), /over 50,000 rows: use -t html/],
        ["-t svg --size 9x9", `${"\n".repeat(90_000)}x`, /over 50,000 rows/],
        ["-t png --scale 16", "x\n".repeat(200), /over 500 million pixels: give a smaller --scale/],
        ["screen --format png --size 1000x9000", "x", /over 500 million pixels/],
        ["-t gif --baud 300 --size 2x1", "ab\rba\r".repeat(9000), /over 20,000 frames: play it faster with --baud/],
        [
          "-t gif --size 200x50",
          "a line\nand another\nand so on, and so on\n".repeat(19_000),
          /million pixels in its frames: play it faster/,
        ],
        ["-t gif --scale 16", "x", /a frame would be 10240x6400.*smaller --scale/],
      ],
      9,
    ),
  )("is refused with the cure, and nothing is written: %s", (flags, input, message) => {
    expect(termconv(`${flags} -f amiga`, { input })).toMatchObject({
      status: 2,
      out: "",
      err: expect.stringMatching(message),
    });
  });

  slowTest("leaves an old file as it was", () => {
    const cwd = folderWith({ log: "x\n".repeat(60_000), "a.png": "old" });
    expect(termconv("-f amiga log -o a.png", { cwd }).status).toBe(2);
    expect(readFileSync(join(cwd, "a.png"), "utf8")).toBe("old");
  });

  test("does not count the blank rows at its end", () => {
    expect(tallPng(`x${"\n".repeat(200_000)}`, "amiga").height).toBe(16);
  });
});

test.each([
  [{ scale: 0 }, /"scale" must be a whole number from 1 to 16/],
  [{ scale: 1.5 }, /"scale"/],
  [{ scale: 17 }, /"scale"/],
  [{ border: "yes" }, /"border" must be true or false/],
  [{ font: "vga.psf" }, /the font must be a Uint8Array/],
])("the library refuses %j", (options, message) => {
  expect(() => convert(bytes("a"), { from: "cpc", to: "png", ...options })).toThrow(message);
  expect(() => renderScreen(bytes("a"), { from: "cpc", format: "png", ...options })).toThrow(message);
});

test("the common emoji have pictures, each its own", () => {
  const emoji = [..."🎉🚀✅❌🔥📦✨🐛💡🔍👍🙂🤖🧪🟢🟥"];
  expect(lossesOf(emoji.join(""), { from: "xterm" })).toEqual([]);
  const shapes = emoji.map((char) => tallPng(Buffer.from(char), "xterm").shape(0xe5e5e5, 0, 0, 16, 16).join(""));
  expect(new Set(shapes).size).toBe(emoji.length);
  for (const shape of shapes) expect(shape.replaceAll(".", "").length).toBeGreaterThan(20);
});
