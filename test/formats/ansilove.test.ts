import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { convertCapture } from "../../src/index.js";
import { adf, cellsOf, idf, idfRun, Tundra, tundra, xbin } from "../support/art-files.js";
import { folderWith, isInstalled, termconv } from "../support/command.js";
import { scaled, slowTest, some } from "../support/effort.js";
import { firstDifference, readPng, sauce } from "../support/pictures.js";

const hasAnsilove = isInstalled("ansilove -v");
if (!hasAnsilove) console.warn("ansilove is not installed, so the pictures are not compared with its own");

function ansilove(cwd: string, file: string, ...flags: string[]) {
  execFileSync("ansilove", ["-q", ...flags, "-o", "theirs.png", file], { cwd });
  return readPng(readFileSync(join(cwd, "theirs.png")));
}

/** Reads a font off a picture of every glyph. BinaryText has no controls, so all 256 can be drawn. */
function fontOf(name: string) {
  const cwd = folderWith({ "all.bin": Uint8Array.from({ length: 512 }, (_, at) => (at % 2 ? 0x0f : at / 2)) });
  const picture = ansilove(cwd, "all.bin", "-f", name, "-c", "256");
  const rowsOf = (code: number) => picture.shape(0xffffff, 8 * code, 0, 8, picture.height);
  const asByte = (row: string) => Number.parseInt(row.replaceAll("#", "1").replaceAll(".", "0"), 2);
  return Uint8Array.from(Array.from({ length: 256 }, (_, code) => rowsOf(code).map(asByte)).flat());
}

function expectSame(files: Record<string, string | Uint8Array>, font: string, ...flags: string[]) {
  const cwd = folderWith(files);
  writeFileSync(join(cwd, "font"), fontOf(font));
  expect(termconv(["-qt", "png", "--font", "font", "--out-dir", "ours", ...Object.keys(files)], { cwd })).toMatchObject(
    { status: 0 },
  );
  for (const name of Object.keys(files)) {
    const ours = readPng(readFileSync(join(cwd, `ours/${name}.png`)));
    expect(firstDifference(ours, ansilove(cwd, name, "-f", font, ...flags)), name).toBeUndefined();
  }
}

// Only what ANSI.SYS and ansilove agree on: docs/dialects/ansi-bbs.md lists the rest.
const CONTROLS = [8, 9, 10, 13, 26, 27];
const glyph = fc.constantFrom(
  ...Array.from({ length: 256 }, (_, byte) => byte).filter((byte) => !CONTROLS.includes(byte)),
);
const style = fc
  .tuple(fc.subarray([1, 5]), fc.nat(7), fc.nat(7))
  .map(([attrs, ink, paper]) => `\x1b[${[0, ...attrs, 30 + ink, 40 + paper].join(";")}m`);
const text = fc.array(glyph, { minLength: 1, maxLength: 30 }).map((codes) => String.fromCharCode(...codes));
const piece = fc.oneof(
  style,
  text,
  text,
  fc.nat(60).map((count) => `\r\n\x1b[${count + 1}C`),
  fc.constantFrom("\r\n", "\r\n\r\n", "\x1b[2A", "\x1b[3B", "\x1b[s\r\nab\x1b[u"),
);
const randomArt = (end: string) =>
  Object.fromEntries(
    fc
      .sample(fc.array(piece, { minLength: 20, maxLength: 250, size: "max" }), {
        seed: Number(process.env.SEED ?? 17),
        numRuns: scaled(12),
      })
      .map((pieces, at) => [`${at}.ans`, `x${pieces.join("")}${end}`]),
  );

const SAMPLES = join(process.env.TERMCONV_MORE_SAMPLES ?? "/", "ansi-bbs");

describe.skipIf(!hasAnsilove)("with its font, a PNG equals ansilove's in every pixel", () => {
  test("on random art", () => expectSame(randomArt(sauce({})), "80x25"));
  test("with iCE colours", () => expectSame(randomArt(sauce({ flags: 1 })), "80x25", "-i"));
  test("with cells of 9 pixels", () => expectSame(randomArt(sauce({ flags: 4 })), "80x25", "-b", "9"));
  slowTest("with the font of 50 rows", () => expectSame(randomArt(sauce({ font: "IBM VGA50" })), "80x50"));
  slowTest("with 160 columns", () => expectSame(randomArt(sauce({ cols: 160 })), "80x25", "-c", "160"));
  slowTest("on a picture of more rows than a screen grows to", () =>
    expectSame({ "tall.ans": `${"\x1b[32m\xdb\xdb\xb1 tall\r\n\x1b[35m\r\n".repeat(600)}   ${sauce({})}` }, "80x25"),
  );

  slowTest("past the rows that a conversion keeps, on coloured paper", () =>
    expectSame({ "blue.ans": `\x1b[44m${"\xb0\r\n".repeat(1003)}${sauce({})}` }, "80x25"),
  );
  test("on blocks that happen to be UTF-8", () => expectSame({ "a.ans": `\xdb\xb0 \xdf\xb2${sauce({})}` }, "80x25"));

  test.skipIf(!existsSync(SAMPLES))("on real art", () => {
    const names = readdirSync(SAMPLES).filter((name) => name.endsWith(".ans"));
    expect(names).not.toEqual([]);
    expectSame(Object.fromEntries(names.map((name) => [name, readFileSync(join(SAMPLES, name))])), "80x25");
  });
});

const randomBytes = (length: number, max = 255) => fc.uint8Array({ minLength: length, maxLength: length, max });
const byte = fc.nat(255);

/** Each kind of run, some of which cross the end of a row. */
function xbinRuns(cells: Uint8Array) {
  const data = [];
  for (let at = 0; at < cells.length; ) {
    const [kind, count] = [cells[at] & 0xc0, Math.min(1 + (cells[at + 1] & 0x3f), (cells.length - at) / 2)];
    const length = { 0: 2 * count, 64: count + 1, 128: count + 1, 192: 2 }[kind];
    data.push(kind | (count - 1), ...cells.subarray(at, at + length));
    at += 2 * count;
  }
  return data;
}

// ansilove never blinks, and takes any glyph 01 of an IDF for a run. It draws none of Tundra's 01, 02, 04 and 06.
const RANDOM_FILES = {
  xb: fc
    .tuple(fc.integer({ min: 1, max: 90 }), fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 32 }))
    .chain(([cols, rows, height]) =>
      fc
        .tuple(randomBytes(2 * cols * rows), randomBytes(48, 63), randomBytes(512 * height), fc.subarray([4, 16]))
        .map(([cells, palette, font, flags]) =>
          xbin(cols, rows, flags.includes(4) ? xbinRuns(cells) : cells, {
            flags: flags.reduce((all, flag) => all | flag, 8),
            height,
            palette,
            font: font.subarray(0, (flags.includes(16) ? 512 : 256) * height),
          }),
        ),
    ),
  adf: fc.tuple(randomBytes(480), randomBytes(4096), randomBytes(192, 63)).map((parts) => adf(...parts)),
  idf: fc
    .tuple(randomBytes(200), fc.tuple(byte, byte), randomBytes(4096), randomBytes(48, 63))
    .map(([cells, run, ...rest]) =>
      idf(80, [...cells.map((one) => (one === 1 ? 2 : one)), ...idfRun(140, ...run)], ...rest),
    ),
  tnd: fc
    .array(fc.tuple(fc.nat(4), fc.integer({ min: 7, max: 255 }), fc.nat(0xffffff), fc.nat(0xffffff)), {
      minLength: 200,
      maxLength: 200,
    })
    .map((steps) =>
      tundra(
        ...steps.map(
          ([kind, glyph, one, other]) =>
            [
              [glyph],
              Tundra.ink(glyph, one),
              Tundra.paper(glyph, one),
              Tundra.both(glyph, one, other),
              Tundra.move(one % 4, other % 80),
            ][kind],
        ),
        Tundra.move(7, 0),
        "end",
        // After any move, ansilove leaves out the last row.
        Tundra.move(8, 0),
      ),
    ),
  bin: randomBytes(640).map((cells) => Buffer.from(cells)),
};

describe.skipIf(!hasAnsilove)("a picture that is saved as cells", () => {
  test.each(some(Object.keys(RANDOM_FILES), 3))("equals ansilove's in every pixel, as a random .%s", async (suffix) => {
    const name = `a.${suffix}`;
    const own = {
      tnd: () => ({ font: fontOf("80x25") }),
      bin: () => ({ font: fontOf("80x25"), from: "bintext", iceColors: true }),
    }[suffix]?.();
    for (const file of fc.sample(RANDOM_FILES[suffix], { seed: Number(process.env.SEED ?? 17), numRuns: scaled(40) })) {
      const ours = await convertCapture(file, { name, to: "png", ...own });
      expect(firstDifference(readPng(ours.bytes), ansilove(folderWith({ [name]: file }), name, "-i"))).toBeUndefined();
      expect(ours.losses).toEqual([]);
    }
  });

  test.each([
    ["80x25", "Hi ║é▒\u263a", "Hi \xba\x82\xb1\x01"],
    ["80x50", "Hi ║é▒\u263a", "Hi \xba\x82\xb1\x01"],
    ["topaz+", "Hi ¯é·", "Hi \xaf\xe9\xb7"],
  ])("has the text of %s, wherever its font keeps those glyphs", async (name, text, codes) => {
    const glyphs = fontOf(name);
    const height = glyphs.length / 256;
    const font = [...glyphs.subarray(5 * height), ...glyphs.subarray(0, 5 * height)];
    const cells = cellsOf(codes).map((value, at) => (at % 2 ? value : (value - 5) & 0xff));
    const { bytes, losses } = await convertCapture(xbin(codes.length, 1, cells, { font, height }), { to: "text" });
    expect([String(Buffer.from(bytes)), losses]).toEqual([`${text}\n`, []]);
  });
});
