// Writes the least TrueType font that a browser takes. It has square pixels, no hints and no dates, so equal glyphs give
// equal bytes. A font library would add far more to a browser bundle than this file does.
import { codePoints } from "../../screen/glyphs.js";
import { bigEndian, byteString, bytesOf } from "../../util/bytes.js";
import { Output } from "../../util/output.js";
import { type Bitmap, drawBitmap, inkBounds, rectanglesOf } from "./glyphs/bitmap.js";

/** The font's units in a pixel. */
const UNIT = 64;
const ON_CURVE = 1;

const words = (...values: number[]): number[] => bigEndian(2, ...values);
const longs = (...values: number[]): number[] => bigEndian(4, ...values);
const zeros = (count: number): number[] => Array(count).fill(0);
const padded = (bytes: number[]): number[] => bytes.concat(zeros(-bytes.length & 3));

function checksum(bytes: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < bytes.length; at++) sum = (sum + (bytes[at] << (24 - 8 * (at & 3)))) | 0;
  return sum;
}

/** A contour for each rectangle, clockwise. */
function outline(bitmap: Bitmap, ascent: number): number[] {
  const rectangles = rectanglesOf(bitmap);
  if (rectangles.length === 0) return [];
  const [left, top, width, height] = inkBounds(bitmap);
  const xs = rectangles.flatMap(([x, , across]) => [x, x + across, x + across, x]);
  const ys = rectangles.flatMap(([, y, , down]) => [y, y, y + down, y + down]).map((y) => ascent - y);
  const steps = (places: number[]): number[] =>
    places.flatMap((place, at) => words((place - (places[at - 1] ?? 0)) * UNIT));
  const bounds = [left, ascent - top - height, left + width, ascent - top].map((pixels) => pixels * UNIT);
  const ends = rectangles.map((_, at) => 4 * at + 3);
  return padded([words(rectangles.length, ...bounds, ...ends, 0), xs.map(() => ON_CURVE), steps(xs), steps(ys)].flat());
}

function names(family: string): number[] {
  const texts = [family, "Regular", family, family, "1", family].map((text) => words(...bytesOf(text)));
  const records = texts.flatMap((text, at) =>
    words(3, 1, 0x409, at + 1, text.length, texts.slice(0, at).flat().length),
  );
  return [words(0, texts.length, 6 + records.length), records, ...texts].flat();
}

function fontFile(tables: Readonly<Record<string, number[]>>): Uint8Array {
  const entries = Object.entries(tables);
  const power = Math.floor(Math.log2(entries.length));
  const out = new Output();
  out.append([...longs(0x10000), ...words(entries.length, 16 << power, power, 16 * entries.length - (16 << power))]);
  let [offset, head] = [12 + 16 * entries.length, 0];
  for (const [tag, bytes] of entries) {
    out.raw(tag);
    out.append(longs(checksum(bytes), offset, bytes.length));
    if (tag === "head") head = offset;
    offset += padded(bytes).length;
  }
  for (const [, bytes] of entries) out.append(padded(bytes));
  const file = out.take();
  file.set(longs(0xb1b0afba - checksum(file)), head + 8);
  return file;
}

/** The glyphs are by code point, and all `height` high, which is the font's em and its whole line. */
function trueType(family: string, glyphs: ReadonlyMap<number, Bitmap>, height: number): Uint8Array {
  const sorted = [...glyphs].sort(([one], [other]) => one - other);
  const ascent = height - (height >> 2);
  const outlines = [[], ...sorted.map(([, bitmap]) => outline(bitmap, ascent))];
  const widest = UNIT * sorted.reduce((most, [, { width }]) => Math.max(most, width), 1);
  const contours = outlines.reduce((most, [high = 0, low = 0]) => Math.max(most, (high << 8) | low), 0);
  const [above, below] = [ascent * UNIT, (ascent - height) * UNIT];
  const groups = sorted.flatMap(([code], at) => longs(code, code, at + 1));
  const [first, last] = [sorted[0][0], sorted[sorted.length - 1][0]].map((code) => Math.min(code, 0xffff));
  let end = 0;
  const ends = outlines.flatMap(({ length }) => {
    end += length;
    return longs(end);
  });
  // The tags are in the order of their bytes, as they must be.
  return fontFile({
    "OS/2": [
      words(4, widest, 400, 5),
      zeros(50),
      [...bytesOf("    ")],
      words(0xc0, first, last, above, below, 0, above, -below),
      longs(1, 0),
      words(0, 0, 0, 0x20, 1),
    ].flat(),
    cmap: [words(0, 1, 3, 10), longs(12), words(12, 0), longs(16 + groups.length, 0, sorted.length), groups].flat(),
    glyf: outlines.flat().concat(zeros(4)),
    head: [
      longs(0x10000, 0x10000, 0, 0x5f0f3cf5),
      words(3, height * UNIT),
      zeros(16),
      words(0, below, widest, above, 0, 8, 2, 1, 0),
    ].flat(),
    hhea: [longs(0x10000), words(above, below, 0, widest, 0, 0, widest, 1), zeros(14), words(outlines.length)].flat(),
    hmtx: [
      words(widest, 0),
      ...sorted.map(([, bitmap]) => words(bitmap.width * UNIT, inkBounds(bitmap)[0] * UNIT)),
    ].flat(),
    loca: longs(0).concat(ends),
    maxp: [longs(0x10000), words(outlines.length, 4 * contours, contours, 0, 0, 2), zeros(16)].flat(),
    name: names(family),
    post: [longs(0x30000), zeros(28)].flat(),
  });
}

const NO_ROOM = drawBitmap(0, 0, () => false);

/** The glyphs that a page uses, as fonts inside it. A character with several shapes has each in another font. */
export class WebFonts {
  private readonly faces: Map<number, Bitmap>[] = [];
  private readonly faceOf = new Map<string, number>();
  private readonly shapeCounts = new Map<number, number>();

  /** `name` tells its families from those of other fonts in the same page. */
  constructor(
    private readonly height: number,
    private readonly name = "termconv",
  ) {}

  /** The number of the font in which `text` has the shape that `shape` names. Its marks are a part of that shape. */
  faceFor(text: string, shape: string, draw: () => Bitmap): number {
    const key = `${shape} ${text}`;
    const known = this.faceOf.get(key);
    if (known !== undefined) return known;
    const [code, ...marks] = codePoints(text);
    const face = this.shapeCounts.get(code) ?? 0;
    this.shapeCounts.set(code, face + 1);
    this.faces[face] ??= new Map();
    this.faces[face].set(code, draw());
    for (const mark of marks) this.faces[face].set(mark, NO_ROOM);
    this.faceOf.set(key, face);
    return face;
  }

  family(face: number): string {
    return this.name + face;
  }

  css(): string {
    const rule = (glyphs: Map<number, Bitmap>, face: number): string => {
      const family = this.family(face);
      const data = btoa(byteString(trueType(family, glyphs, this.height)));
      return `@font-face{font-family:${family};src:url(data:font/ttf;base64,${data})}\n`;
    };
    return this.faces.map(rule).join("");
  }
}
