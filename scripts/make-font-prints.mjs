// Writes the hashes by which a picture's own font is known to have the usual glyphs. It needs ansilove, which draws
// each font. A hash cannot be turned back into a glyph, so the result holds no font, and is committed.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PNG } from "pngjs";
import { rolldown } from "rolldown";

const PC_FONTS = ["80x25", "80x50"];
const AMIGA_FONTS = ["topaz", "topaz+", "topaz500", "topaz500+", "microknight", "microknight+", "mosoul", "pot-noodle"];
const NO_GLYPH = "----";

const { output } = await (await rolldown({ input: "src/dialects/art-files/look-alikes.ts" })).generate();
const { printOf } = await import(`data:text/javascript,${encodeURIComponent(output[0].code)}`);

const cwd = mkdtempSync(join(tmpdir(), "font-prints-"));
writeFileSync(
  join(cwd, "all.bin"),
  Uint8Array.from({ length: 512 }, (_, at) => (at % 2 ? 0x0f : at / 2)),
);

function printsOf(font, hasGlyph) {
  execFileSync("ansilove", ["-q", "-f", font, "-c", "256", "-o", "all.png", "all.bin"], { cwd });
  const { data, width, height } = PNG.sync.read(readFileSync(join(cwd, "all.png")));
  const rowOf = (code, y) =>
    [0, 1, 2, 3, 4, 5, 6, 7].reduce((row, x) => 2 * row + (data[4 * (y * width + 8 * code + x)] > 0), 0);
  const printAt = (code) => printOf(Array.from({ length: height }, (_, y) => rowOf(code, y)));
  return Array.from({ length: 256 }, (_, code) => (hasGlyph(code) ? printAt(code) : NO_GLYPH)).join("");
}

const list = (name, fonts, hasGlyph) =>
  `export const ${name} = [\n${fonts.map((font) => `  // ${font}\n  "${printsOf(font, hasGlyph)}",\n`).join("")}];\n`;

writeFileSync(
  "src/dialects/art-files/font-prints.ts",
  [
    "// Made by scripts/make-font-prints.mjs. Each string has the `printOf` of a font's 256 glyphs, in order.\n",
    list("PC_PRINTS", PC_FONTS, () => true),
    list("AMIGA_PRINTS", AMIGA_FONTS, (code) => (code & 0x7f) > 0x20 && code !== 0x7f),
  ].join("\n"),
);
rmSync(cwd, { recursive: true });
