// The decoders of the five formats, whose layouts are those of libansilove.
//
// A cell is a glyph's byte and a colour byte, with the ink in bits 0 to 3 and the paper in bits 4 to 7. A palette has
// red, green and blue bytes from 0 to 63. A font has a byte for each row of each glyph. Numbers have their lowest byte
// first, except in TundraDraw. A file may end in 1A and a SAUCE record, which the parser has already taken off.

import type { Rgb } from "../../ir/pen.js";
import { viewOf } from "../../util/ascii.js";
import { byteString, littleEndian } from "../../util/bytes.js";
import { SUB } from "../../util/control-codes.js";
import { TermconvError } from "../../util/errors.js";
import { checkedSize, type Decode, type Font, type Picture } from "./picture.js";

export const MAGIC = { xbin: /^XBIN\x1a/, icedraw: /^\x041\.[34]\0\0\0\0/, tundra: /^\x18TUNDRA24/ };

const PALETTE_BYTES = 16 * 3;
const FONT_HEIGHT = 16;
const FONT_BYTES = 256 * FONT_HEIGHT;

function checkStart(file: Uint8Array, what: string, least: number, magic = /^/): void {
  if (!magic.test(byteString(file.subarray(0, 16))))
    throw new TermconvError(`this is no ${what}, as it lacks that format's mark: leave out -f, or get a whole copy`);
  if (file.length < least)
    throw new TermconvError(`this ${what} is cut off before its cells, at ${file.length} bytes: get a whole copy`);
}

/** Each channel has six bits. */
const colourAt = (file: Uint8Array, at: number): Rgb =>
  file.subarray(at, at + 3).reduce((rgb, level) => (rgb << 8) | (((level << 2) | (level >> 4)) & 0xff), 0);

const paletteAt = (file: Uint8Array, at: number): Rgb[] =>
  Array.from({ length: 16 }, (_, entry) => colourAt(file, at + 3 * entry));

const fontAt = (file: Uint8Array, offset: number, height = FONT_HEIGHT, glyphs = 256): Font => ({
  bitmaps: file.subarray(offset, offset + glyphs * height),
  height,
  offset,
});

/** A file may end in the 1A of DOS, or in XMODEM's run of them. */
function paddingOf(file: Uint8Array): number {
  let end = file.length;
  while (file[end - 1] === SUB) end--;
  return file.length - end;
}

const cutOff = (offset: number): Picture["fault"] => ({ reason: "the file ends before its picture does", offset });

/** Reads cells that run to the end of the file, where DOS may have put a 1A and an editor some padding. */
function wholeRows(file: Uint8Array, from: number, cols: number): Picture {
  const spare = file.subarray(file.length - ((file.length - from) % (2 * cols)));
  const isPadding = spare.every((byte) => byte === SUB || byte === 0);
  const cells = file.subarray(from, file.length - (isPadding ? spare.length : spare.length % 2));
  const reason = `its last row is short, so it is cut off or is not ${cols} columns wide`;
  const fault = isPadding ? undefined : { reason, offset: file.length - spare.length };
  return { ...checkedSize(cols, Math.ceil(cells.length / (2 * cols))), cells, fault };
}

/** A BinaryText is nothing but its cells. */
export const decodeBin: Decode = (file, { size }) => wholeRows(file, 0, size.cols);

const XbinFlag = { palette: 1, font: 2, compressed: 4, ice: 8, manyGlyphs: 16 } as const;
const XBIN_HEADER = 11;
const TALLEST_FONT = 32;
/** These bits of a run's first byte say what its cells share. The others are its length, less one. */
const [SAME_GLYPH, SAME_COLOURS, RUN_LENGTH] = [0x40, 0x80, 0x3f];

function unpackRuns(file: Uint8Array, from: number, length: number): Uint8Array {
  const cells = new Uint8Array(length);
  let [at, filled] = [from, 0];
  while (at < file.length && filled < length) {
    const run = file[at++];
    const glyph = run & SAME_GLYPH ? file[at++] : undefined;
    const colours = run & SAME_COLOURS ? file[at++] : undefined;
    for (let left = run & RUN_LENGTH; left >= 0 && filled < length && at <= file.length; left--) {
      cells[filled] = glyph ?? file[at++];
      cells[filled + 1] = colours ?? file[at++];
      if (at <= file.length) filled += 2;
    }
  }
  return cells.subarray(0, filled);
}

/**
 * The header is `XBIN` and 1A, two bytes each for the width and the height, the font's height, and the flags. The
 * palette and the font follow if their flags are set, and then the cells.
 */
export const decodeXbin: Decode = (file) => {
  checkStart(file, "XBin", XBIN_HEADER, MAGIC.xbin);
  const [cols, rows] = [littleEndian(file, 5, 2), littleEndian(file, 7, 2)];
  if (cols === 0 || rows === 0) throw new TermconvError("this XBin has no cells: it holds only a font or a palette");
  const size = checkedSize(cols, rows);
  const [height, flags] = [file[9] || FONT_HEIGHT, file[10]];
  const glyphs = flags & XbinFlag.font ? (flags & XbinFlag.manyGlyphs ? 512 : 256) : 0;
  if (glyphs > 0 && height > TALLEST_FONT)
    throw new TermconvError(
      `this XBin is damaged: its font claims ${height} rows, and one has at most ${TALLEST_FONT}`,
    );
  const fontStart = XBIN_HEADER + (flags & XbinFlag.palette ? PALETTE_BYTES : 0);
  const [start, length] = [fontStart + glyphs * height, 2 * cols * rows];
  checkStart(file, "XBin", start);
  const cells = flags & XbinFlag.compressed ? unpackRuns(file, start, length) : file.subarray(start, start + length);
  return {
    ...size,
    cells,
    palette: flags & XbinFlag.palette ? paletteAt(file, XBIN_HEADER) : undefined,
    font: glyphs > 0 ? fontAt(file, fontStart, height, glyphs) : undefined,
    // Some editors never set the flag, so without it the user's option decides.
    ...((flags & XbinFlag.ice) !== 0 && { isIce: true }),
    fault: cells.length < length ? cutOff(file.length) : undefined,
  };
};

/** An EGA has 64 colours, and uses these 16 for text. */
const EGA_ENTRIES = [0, 1, 2, 3, 4, 5, 20, 7, 56, 57, 58, 59, 60, 61, 62, 63];
const ADF_FONT = 1 + 64 * 3;
export const ADF = { cols: 80, cellsAt: ADF_FONT + FONT_BYTES };

/** An ArtWorx file has the byte 01, a palette of 64 colours, a font of 16 rows, and the cells. */
export const decodeAdf: Decode = (file) => {
  checkStart(file, "ArtWorx picture", ADF.cellsAt);
  const palette = EGA_ENTRIES.map((entry) => colourAt(file, 1 + 3 * entry));
  return { ...wholeRows(file, ADF.cellsAt, ADF.cols), palette, font: fontAt(file, ADF_FONT), isIce: true };
};

const IDF_HEADER = 12;
const IDF_RUN = 6;

/** Calls `put` with each cell's offset, its place in the picture and its count. Returns the total of the counts. */
function readIdfRuns(data: Uint8Array, put?: (at: number, from: number, count: number) => void): number {
  let cells = 0;
  for (let at = 0; at + 2 <= data.length; at += 2) {
    const isRun = data[at] === 1 && data[at + 1] === 0 && at + IDF_RUN <= data.length;
    const count = isRun ? data[at + 2] | (data[at + 3] << 8) : 1;
    if (isRun) at += IDF_RUN - 2;
    put?.(at, cells, count);
    cells += count;
  }
  return cells;
}

/**
 * An iCE Draw file has 04 and `1.4`, two bytes each for its left, top, right and bottom, the cells, a font of 16 rows,
 * and the palette. Among the cells, `01 00`, a count of two bytes and a cell make a run.
 */
export const decodeIdf: Decode = (whole) => {
  // The font is found from the file's end, so padding must go first. The file is made of pairs of bytes, so an odd last
  // byte is padding. So is a run of 1A that is longer than one colour.
  const padding = paddingOf(whole);
  const length = whole.length - (padding > 3 ? padding : 0);
  const file = whole.subarray(0, length - (length % 2));
  checkStart(file, "iCE Draw picture", IDF_HEADER + FONT_BYTES + PALETTE_BYTES, /^\x04/);
  const fontStart = file.length - FONT_BYTES - PALETTE_BYTES;
  const data = file.subarray(IDF_HEADER, fontStart);
  const [cols, count] = [littleEndian(file, 8, 2) + 1, readIdfRuns(data)];
  const size = checkedSize(cols, Math.ceil(count / cols));
  const cells = new Uint8Array(2 * count);
  readIdfRuns(data, (at, from, times) => {
    for (let to = 2 * from; to < 2 * (from + times); to++) cells[to] = data[at + (to & 1)];
  });
  const stored = file.subarray(-PALETTE_BYTES);
  const fault = stored.some((level) => level > 0x3f)
    ? { reason: "it does not end in a palette, so it may be cut off", offset: file.length }
    : undefined;
  return { ...size, cells, palette: paletteAt(stored, 0), font: fontAt(file, fontStart), isIce: true, fault };
};

const TUNDRA_HEADER = 9;
const [MOVE, INK, PAPER] = [1, 2, 4];
/** The length of each command, by its first byte. */
const TUNDRA_LENGTHS = [1, 9, 6, 1, 6, 1, 10];

type PutCell = (row: number, col: number, glyph: number, ink: Rgb, paper: Rgb) => void;

/** Returns the offset at which reading stopped, which is short of the end if the last command is cut off. */
function readTundra(file: Uint8Array, cols: number, put: PutCell): number {
  const [view, end] = [viewOf(file), file.length - paddingOf(file)];
  let [at, row, col, ink, paper] = [TUNDRA_HEADER, 0, 0, 0, 0];
  for (let length = 0; at < end; at += length) {
    const command = file[at];
    length = TUNDRA_LENGTHS[command] ?? 1;
    if (at + length > file.length) break;
    if (command === MOVE) {
      row = view.getUint32(at + 1);
      col = view.getUint32(at + 5);
      continue;
    }
    if (length > 1 && command & INK) ink = view.getUint32(at + 2) & 0xffffff;
    if (length > 1 && command & PAPER) paper = view.getUint32(at + length - 4) & 0xffffff;
    if (col === cols) {
      row++;
      col = 0;
    }
    put(row, col++, file[length > 1 ? at + 1 : at], ink, paper);
  }
  return at < end ? at : file.length;
}

/**
 * A TundraDraw file has 18 and `TUNDRA24`, and then glyphs and commands. 01 takes a row and a column. 02 takes a glyph
 * and its ink, 04 a glyph and its paper, and 06 a glyph and both. Each number or colour has four bytes. A move past the
 * right edge shows that the picture is wider than it was said to be.
 */
export const decodeTundra: Decode = (file, { size: given }) => {
  checkStart(file, "TundraDraw picture", TUNDRA_HEADER, MAGIC.tundra);
  let [cols, rows] = [given.cols, 0];
  const end = readTundra(file, given.cols, (row, col) => {
    rows = Math.max(rows, row + 1);
    cols = Math.max(cols, col + 1);
  });
  const size = checkedSize(cols, rows);
  const [cells, colours] = [new Uint8Array(2 * cols * rows), new Int32Array(2 * cols * rows)];
  readTundra(file, given.cols, (row, col, glyph, ink, paper) => {
    const at = 2 * (row * cols + col);
    cells[at] = glyph;
    colours[at] = ink;
    colours[at + 1] = paper;
  });
  return { ...size, cells, colours, fault: end < file.length ? cutOff(end) : undefined };
};
