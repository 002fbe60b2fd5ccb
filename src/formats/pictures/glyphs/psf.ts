// The fonts of the Linux console, in versions 1 and 2.
import { codePoints } from "../../../screen/glyphs.js";
import { littleEndian } from "../../../util/bytes.js";
import { unpackBitmap } from "./bitmap.js";
import { checkGlyphSize, damagedFont, MOST_GLYPHS, type SizedFont, tooManyGlyphs } from "./font.js";

interface Header {
  readonly start: number;
  readonly count: number;
  readonly glyphBytes: number;
  readonly width: number;
  readonly height: number;
  readonly hasTable: boolean;
}

const VERSION_1 = 0x36;
const VERSION_2_HEADER = 32;
/** A character has up to four bytes, and an end mark. */
const MOST_TABLE_BYTES = 5 * MOST_GLYPHS;

function readHeader(bytes: Uint8Array): Header {
  if (bytes[0] === VERSION_1) {
    const [, , mode, height] = bytes;
    return { start: 4, count: mode & 1 ? 512 : 256, glyphBytes: height, width: 8, height, hasTable: (mode & 6) !== 0 };
  }
  if (bytes.length < VERSION_2_HEADER) throw damagedFont("PSF", `it ends at offset ${bytes.length}, in its header`);
  const [start, flags, count, glyphBytes, height, width] = [8, 12, 16, 20, 24, 28].map((at) =>
    littleEndian(bytes, at, 4),
  );
  return { start, count, glyphBytes, width, height, hasTable: (flags & 1) !== 0 };
}

/** Each glyph has its characters, then any sequences, and then an end mark. The units are of one byte or of two. */
function readTable(table: Uint8Array, count: number, unit: number): Map<number, number> {
  const indexes = new Map<number, number>();
  const [endMark, decoder] = [unit === 1 ? 0xff : 0xffff, new TextDecoder(unit === 1 ? "utf-8" : "utf-16le")];
  for (let index = 0, at = 0; index < count; index++, at += unit) {
    const start = at;
    let sequences = table.length;
    for (; littleEndian(table, at, unit) !== endMark; at += unit) {
      if (at >= table.length) throw damagedFont("PSF", `its table of characters ends at glyph ${index}`);
      if (at > MOST_TABLE_BYTES) throw tooManyGlyphs();
      if (littleEndian(table, at, unit) === endMark - 1) sequences = Math.min(sequences, at);
    }
    for (const code of codePoints(decoder.decode(table.subarray(start, Math.min(at, sequences)))))
      indexes.set(code, index);
  }
  return indexes;
}

export function readPsf(bytes: Uint8Array): SizedFont {
  const { start, count, glyphBytes, width, height, hasTable } = readHeader(bytes);
  checkGlyphSize("PSF", width, height);
  if (count === 0 || glyphBytes < height * Math.ceil(width / 8)) throw damagedFont("PSF", "its sizes do not agree");
  const end = start + count * glyphBytes;
  if (end > bytes.length) throw damagedFont("PSF", `it ends at offset ${bytes.length}, and its glyphs at ${end}`);
  const indexes = hasTable ? readTable(bytes.subarray(end), count, bytes[0] === VERSION_1 ? 2 : 1) : undefined;
  return {
    width,
    height,
    ...(!indexes && { codeCount: count }),
    glyph(key) {
      const index = indexes ? (indexes.get(key) ?? count) : key;
      return index < count ? unpackBitmap(bytes.subarray(start + index * glyphBytes), width, height) : undefined;
    },
  };
}
