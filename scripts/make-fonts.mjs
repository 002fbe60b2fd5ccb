// Samples the default fonts of pictures from their npm packages. The build runs it, and its result is not committed.
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";

const SAMPLED = "src/formats/pictures/glyphs/sampled.ts";

/** Latin, Greek, Cyrillic, Hebrew, punctuation, arrows, symbols and emoji. Boxes, blocks and Braille are computed. */
const UNIFONT_RANGES = [
  [0x20, 0x52f],
  [0x5d0, 0x5ea],
  [0x1e00, 0x24ff],
  [0x25a0, 0x27ff],
  [0x2900, 0x2bff],
  [0xfb00, 0xfb06],
  [0xfffd, 0xfffd],
  [0x1f004, 0x1f004],
  [0x1f0cf, 0x1f0cf],
  [0x1f170, 0x1f19a],
  [0x1f1e6, 0x1f1ff],
  [0x1f300, 0x1f64f],
  [0x1f680, 0x1f6ff],
  [0x1f900, 0x1f9ff],
];

/** `pixel` is the width and height of one pixel in the font's own units. */
const FONTS = [
  { name: "workbench", pixel: [64, 128], ranges: [[0x20, 0xffff]] },
  { name: "sixtyfour", pixel: [128, 128], ranges: [[0x20, 0xffff]] },
  { name: "unifontex", pixel: [64, 64], ranges: UNIFONT_RANGES },
];

const folderOf = (name) => `node_modules/@fontsource/${name}`;

/** The straight edges of an outline. A curve only rounds a pixel's corner, so its chord will do. */
function edgesOf({ commands }) {
  const edges = [];
  let [start, here] = [[], []];
  for (const { command, args } of commands) {
    const next = command === "closePath" ? start : args.slice(-2);
    if (command === "moveTo") start = next;
    else edges.push([...here, ...next]);
    here = next;
  }
  return edges;
}

function isInside(edges, x, y) {
  let winding = 0;
  for (const [x1, y1, x2, y2] of edges)
    if (y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) winding += Math.sign(y2 - y1);
  return winding !== 0;
}

/** Three bytes of code point, the bytes in a row, and then the rows. */
function record(font, code, [across, down]) {
  const { path, advanceWidth } = font.glyphForCodePoint(code);
  const edges = edgesOf(path);
  const rowBytes = advanceWidth > 8 * across ? 2 : 1;
  // A combining mark takes no room, and is drawn back over the glyph before it.
  const left = advanceWidth === 0 && path.bbox.minX < 0 ? -8 * across : 0;
  const rows = new Uint8Array((rowBytes * font.unitsPerEm) / down);
  for (let bit = 0; bit < 8 * rows.length; bit++) {
    const [x, y] = [bit % (8 * rowBytes), Math.floor(bit / (8 * rowBytes))];
    if (isInside(edges, left + (x + 0.5) * across, font.ascent - (y + 0.5) * down)) rows[bit >> 3] |= 0x80 >> (bit & 7);
  }
  return Buffer.of(code >> 16, (code >> 8) & 0xff, code & 0xff, rowBytes, ...rows);
}

function sample(fontkit, { name, pixel, ranges }) {
  const records = new Map();
  const files = readdirSync(`${folderOf(name)}/files`).filter((file) => file.endsWith(".woff"));
  for (const file of files.sort()) {
    const font = fontkit.openSync(`${folderOf(name)}/files/${file}`);
    for (const code of font.characterSet) {
      const isWanted = ranges.some(([first, last]) => code >= first && code <= last) && !records.has(code);
      // Unifont shows a control or a gap in Unicode as a box with a name in it.
      const isGlyph = /[^\p{Cc}\p{Cf}\p{Cn}]/u.test(String.fromCodePoint(code));
      if (isWanted && isGlyph && font.glyphForCodePoint(code).id !== 0) records.set(code, record(font, code, pixel));
    }
  }
  return Buffer.concat([...records.values()]).toString("base64");
}

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

export async function makeFonts() {
  const inputs = ["scripts/make-fonts.mjs", ...FONTS.map(({ name }) => folderOf(name))];
  if (inputs.every((input) => changedAt(input) < changedAt(SAMPLED))) return;
  const fontkit = await import("fontkit");
  const constants = FONTS.map(
    (font) => `export const ${font.name.toUpperCase()}: string = "${sample(fontkit, font)}";\n`,
  );
  writeFileSync(
    SAMPLED,
    `// Made by scripts/make-fonts.mjs, from fonts under the SIL Open Font Licence.\n${constants.join("")}`,
  );
}

export function fontNotices() {
  const notice = ({ name }) => {
    const { family, license } = JSON.parse(readFileSync(`${folderOf(name)}/metadata.json`, "utf8"));
    return `${family}\n${license.attribution}\n\n${readFileSync(`${folderOf(name)}/LICENSE`)}`;
  };
  return `The bitmaps that termconv draws pictures with are sampled from these fonts.\n\n${FONTS.map(notice).join("\n\n")}`;
}
