import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { folderWith, isInstalled, termconv } from "../support/command.js";
import { scaled, slowTest } from "../support/effort.js";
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
const CONTROLS = [7, 8, 9, 10, 13, 26, 27];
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
  test("with the font of 50 rows", () => expectSame(randomArt(sauce({ font: "IBM VGA50" })), "80x50"));
  test("with 160 columns", () => expectSame(randomArt(sauce({ cols: 160 })), "80x25", "-c", "160"));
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
