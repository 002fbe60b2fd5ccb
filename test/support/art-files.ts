// Writes the formats of art that hold cells.

const bytes = (text: string) => Buffer.from(text, "latin1");

export const CELL_FORMATS = ["xbin", "bintext", "artworx", "icedraw", "tundra"];

const word = (value: number) => [value & 0xff, value >> 8];
const long = (value: number) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);
const join = (...parts) =>
  Buffer.concat(parts.map((part) => (typeof part === "string" ? bytes(part) : Buffer.from(part))));

/** A glyph's byte and a colour byte for each character. */
export const cellsOf = (text: string, attribute = 0x07) => [...bytes(text)].flatMap((code) => [code, attribute]);

/** A font in which no glyph looks like anything, but for those that are given. */
export function fontWith(glyphs: Record<number, number[]> = {}, height = 16, count = 256) {
  const font = Uint8Array.from({ length: count * height }, (_, at) => (Math.imul(at + 1, 0x9e3779b1) >>> 13) & 0xff);
  for (const [code, rows] of Object.entries(glyphs)) font.set(rows, Number(code) * height);
  return font;
}

export const GREYS = Array.from({ length: 48 }, (_, at) => 4 * Math.floor(at / 3));

/** `data` is the cells, or their runs under the flag 4. */
export function xbin(cols: number, rows: number, data, { flags = 0, height = 16, palette = [], font = [] } = {}) {
  const all = flags | (palette.length > 0 ? 1 : 0) | (font.length > 0 ? 2 : 0);
  return join("XBIN\x1a", [...word(cols), ...word(rows), height, all], palette, font, data);
}

/** `palette` has all 64 colours. */
export const adf = (cells, font = fontWith(), palette = Array.from({ length: 192 }, (_, at) => Math.floor(at / 3))) =>
  join([1], palette, font, cells);

export const idfRun = (count: number, glyph: number, attribute: number) => [1, 0, ...word(count), glyph, attribute];

export const idf = (cols: number, data, font = fontWith(), palette = GREYS) =>
  join("\x041.4", [0, 0, cols - 1, 0].flatMap(word), data, font, palette);

export const Tundra = {
  move: (row: number, col: number) => [1, ...long(row), ...long(col)],
  ink: (glyph: number, ink: number) => [2, glyph, ...long(ink)],
  paper: (glyph: number, paper: number) => [4, glyph, ...long(paper)],
  both: (glyph: number, ink: number, paper: number) => [6, glyph, ...long(ink), ...long(paper)],
};

export const tundra = (...commands) => join("\x18TUNDRA24", ...commands);

/** A small picture in that format, which says "hi". */
export const cellFile = (format: string) =>
  ({
    xbin: xbin(2, 1, cellsOf("hi")),
    bintext: join(cellsOf("hi".padEnd(160))),
    artworx: adf(cellsOf("hi".padEnd(80)), fontWith({ 32: Array(16).fill(0) })),
    icedraw: idf(2, cellsOf("hi")),
    tundra: tundra(Tundra.ink(0x68, 0xff8000), "i"),
  })[format];
