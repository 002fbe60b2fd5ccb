import { PenCache } from "../ir/pen-cache.js";
import { type Clusters, codePointOf, NO_BREAK_SPACE, SPACE } from "../screen/glyphs.js";
import type { OwnGlyph, OwnGlyphs } from "../screen/own-glyphs.js";
import { isAsciiGlyph } from "../util/ascii.js";
import { utf8String } from "../util/bytes.js";
import { DEL } from "../util/control-codes.js";
import { codePointName } from "../util/errors.js";
import { cellWidth } from "../util/width.js";
import type { Device, EncodedGlyph, Pen, Shapes } from "./device.js";
import { LOOK_ALIKES, mosaicStandIns } from "./look-alikes.js";

/** Spells any text in ASCII, as any-ascii does. */
export type Transliterate = (text: string) => string;

/** What the target draws for one cell. */
interface TargetGlyph {
  readonly codePoint: number;
  readonly bytes: string;
  /** It is drawn with the pen's inverse turned round. */
  readonly inverted: boolean;
  /** See `Device.disturbingGlyphs`. */
  readonly disturbing: boolean;
  readonly loss: string | undefined;
}

/** Stands for a wide glyph of which only the left half has room. It is past every glyph that a screen can hold. */
export const CUT_GLYPH = 0x200000;
/** Added to a wide glyph, it stands for the second of the two narrow ones that take its place. */
export const SECOND_HALF = 0x400000;

const MOST_REMEMBERED = 8192;

/** Finds what a target draws for each of the source's glyphs. Whatever stands in for one fills the same cells. */
export class GlyphEncoder {
  /** Every ASCII glyph is its own byte, whatever the pen. */
  keepsAscii = false;
  readonly hasWideGlyphs: boolean;
  /** Set once the source has redefined a glyph, if the target can do the same. */
  shapes: TargetShapes | undefined = undefined;
  private glyphs: ReadonlyMap<number, string> | undefined;
  readonly #asciiBytes = new Uint8Array(DEL);
  readonly #ascii = new Array<TargetGlyph | undefined>(DEL).fill(undefined);
  readonly #remembered = new Map<number, TargetGlyph>();
  #tables: PenCache<Uint8Array> | undefined;

  constructor(
    private readonly device: Device,
    private readonly clusters: Clusters,
    private readonly transliterate?: Transliterate,
  ) {
    this.hasWideGlyphs = !device.glyphs && !device.glyphSets;
    this.use(device.glyphs);
  }

  /** The target has these glyphs from now on. */
  use(glyphs: ReadonlyMap<number, string> | undefined): void {
    this.glyphs = glyphs;
    this.#remembered.clear();
    this.#tables = undefined;
    this.#ascii.fill(undefined);
    for (let code = SPACE; code < DEL && !this.device.encodeGlyph && !this.device.repeat; code++) {
      const bytes = glyphs ? glyphs.get(code) : String.fromCharCode(code);
      this.#asciiBytes[code] = bytes?.length === 1 ? bytes.charCodeAt(0) : 0;
    }
    this.keepsAscii = this.#asciiBytes.every((byte, code) => byte === code || !isAsciiGlyph(code));
  }

  /** From now on, no glyph can be sent without a look at its bitmap. */
  useShapes(shapes: TargetShapes): TargetShapes {
    this.shapes = shapes;
    this.#asciiBytes.fill(0);
    this.#tables = undefined;
    this.keepsAscii = false;
    return shapes;
  }

  /** The byte of an ASCII glyph that always takes just one, and 0 for any other glyph. */
  singleByte(glyph: number): number {
    return glyph < DEL ? this.#asciiBytes[glyph] : 0;
  }

  /** The byte of each ASCII glyph that in this pen, and in the first shift state, takes one byte and does nothing else. */
  tableFor({ ink, paper, attrs }: Pen): Uint8Array {
    this.#tables ??= new PenCache((ink, paper, attrs) => this.#makeTable({ ink, paper, attrs }));
    return this.device.encodeGlyph ? this.#tables.get(ink, paper, attrs) : this.#tables.get(0, 0, 0);
  }

  #makeTable(pen: Pen): Uint8Array {
    const table = new Uint8Array(256);
    for (let code = SPACE; code < DEL && !this.device.repeat && !this.shapes; code++) {
      if (this.glyphs?.has(code) === false) continue;
      const glyph = this.lookUp(code);
      const { bytes, shift = 0, loss }: Partial<EncodedGlyph> = this.encode(glyph, pen, 0) ?? glyph;
      if (bytes?.length === 1 && shift === 0 && !loss && !glyph.disturbing) table[code] = bytes.charCodeAt(0);
    }
    return table;
  }

  lookUp(glyph: number): TargetGlyph {
    if (glyph < DEL) {
      this.#ascii[glyph] ??= this.#find(glyph);
      return this.#ascii[glyph];
    }
    let found = this.#remembered.get(glyph);
    if (found === undefined) {
      if (this.#remembered.size === MOST_REMEMBERED) this.#remembered.clear();
      found = this.#find(glyph);
      this.#remembered.set(glyph, found);
    }
    return found;
  }

  /** For a device whose bytes depend on its pen or its shift state. For any other, the glyph's own bytes hold. */
  encode({ codePoint, bytes }: TargetGlyph, pen: Pen, shift: number): EncodedGlyph | undefined {
    return this.device.encodeGlyph?.(codePoint, bytes, pen, shift);
  }

  #find(glyph: number): TargetGlyph {
    if (glyph === CUT_GLYPH) return this.#drawn("?", "a wide glyph at the right edge");
    const text = this.clusters.text(glyph % SECOND_HALF);
    if (this.hasWideGlyphs) return this.#drawn(text);
    const { standIn, loss } = this.#substitute(text);
    return glyph >= SECOND_HALF ? this.#drawn(standIn[1] ?? " ") : this.#drawn(standIn[0], loss);
  }

  #drawn(text: string, loss?: string): TargetGlyph {
    const { glyphs } = this;
    const inverse = glyphs?.has(codePointOf(text)) ? undefined : this.#inverseFor(codePointOf(text));
    const codePoint = inverse ?? codePointOf(text);
    const bytes = glyphs ? (glyphs.get(codePoint) ?? " ") : utf8String(text);
    return {
      codePoint,
      bytes,
      inverted: inverse !== undefined,
      disturbing: this.device.disturbingGlyphs?.has(codePoint) ?? false,
      loss,
    };
  }

  /** The glyph whose inverse draws this one, if the present set has it. */
  #inverseFor(codePoint: number): number | undefined {
    const inverse = this.device.inverseGlyphs?.get(codePoint);
    return inverse !== undefined && this.glyphs?.has(inverse) !== false ? inverse : undefined;
  }

  #substitute(text: string): { standIn: string[]; loss?: string } {
    const { glyphs } = this;
    const has = (char: string): boolean =>
      !!glyphs?.has(codePointOf(char)) || this.#inverseFor(codePointOf(char)) !== undefined;
    const composed = [...text].length > 1 ? text.normalize("NFC") : text;
    const [base, ...marks] = composed;
    if (marks.length === 0 && has(base)) return { standIn: [base] };
    if (base === "\u00a0") return { standIn: [" "] };

    const lookAlikes =
      LOOK_ALIKES.find(([similar]) => similar.includes(base))?.[1] ?? mosaicStandIns(codePointOf(base));
    // any-ascii names a symbol between colons, and its first letters would tell the reader nothing.
    const ascii = this.transliterate?.(base).replace(/^:\w+:$/, "") ?? "";
    const single = [base, ...lookAlikes].find(has);
    const [first = "?", second = " "] = single === undefined ? [...ascii].filter(has) : [single];
    const standIn = cellWidth(codePointOf(base)) === 2 ? [first, second] : [first];
    return { standIn, loss: `${composed} ${codePointName(codePointOf(base))} became "${standIn.join("")}"` };
  }
}

/** Added to a cell's packed own glyph, it stands for that glyph in that bitmap. It is past all other glyphs. */
const SHAPED = 0x1000000;

/** The bitmaps that the target's glyphs have been given. The caller must send all the bytes that it returns. */
export class TargetShapes {
  readonly #defined = new Map<number, OwnGlyph["shape"]>();
  /** The code points whose stock bitmaps are gone, since no control brings one back. */
  readonly #gone = new Set<number>();

  constructor(
    private readonly device: Shapes,
    private readonly source: OwnGlyphs,
  ) {}

  isStock(code: number): boolean {
    return !this.#defined.has(code);
  }

  /** What a cell is to the painter, which must draw it again if only its bitmap has changed. */
  glyphOf(glyph: number, own: number): number {
    return this.source.unpack(own)?.shape ? SHAPED + own : glyph;
  }

  /** Gives a glyph the bitmap that it now has in the source. */
  follow(code: number): string {
    return this.#define(code, this.source.shapeOf(code));
  }

  /** The same for all, since an older cell may have needed an older bitmap. */
  followAll(): string {
    return [...this.#defined.keys()].map((code) => this.follow(code)).join("");
  }

  /** The plain glyph to send for one of `glyphOf`, and what must come before it. */
  prepare(glyph: number): { before: string; plain: number; isLost: boolean } {
    const own = glyph >= SHAPED ? this.source.unpack(glyph - SHAPED) : undefined;
    if (own) return { before: this.#define(own.code, own.shape), plain: this.device.glyphs[own.code], isLost: false };
    const plain = glyph === SPACE && this.#gone.has(SPACE) ? NO_BREAK_SPACE : glyph;
    return { before: "", plain, isLost: this.#gone.has(plain) };
  }

  #define(code: number, shape: OwnGlyph["shape"]): string {
    if (shape === undefined || this.#defined.get(code) === shape) return "";
    this.#defined.set(code, shape);
    this.#gone.add(this.device.glyphs[code]);
    return this.device.define(code, shape);
  }
}
