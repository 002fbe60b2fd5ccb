import { SPACE } from "../screen/glyphs.js";
import type { OwnGlyph, OwnGlyphs } from "../screen/own-glyphs.js";
import type { Shapes } from "./device.js";

/** Added to a cell's packed own glyph, it stands for that glyph in that bitmap. It is past all other glyphs. */
const SHAPED = 0x1000000;
const NO_BREAK_SPACE = 0xa0;

/** The bitmaps that the target's glyphs have been given. The caller must send all the bytes that it returns. */
export class TargetShapes {
  private readonly defined = new Map<number, OwnGlyph["shape"]>();
  /** The code points whose stock bitmaps are gone, since no control brings one back. */
  private readonly gone = new Set<number>();

  constructor(
    private readonly device: Shapes,
    private readonly source: OwnGlyphs,
  ) {}

  isStock(code: number): boolean {
    return !this.defined.has(code);
  }

  /** What a cell is to the painter, which must draw it again if only its bitmap has changed. */
  glyphOf(glyph: number, own: number): number {
    return this.source.unpack(own)?.shape ? SHAPED + own : glyph;
  }

  /** Gives a glyph the bitmap that it now has in the source. */
  follow(code: number): string {
    return this.define(code, this.source.shapeOf(code));
  }

  /** The same for all, since an older cell may have needed an older bitmap. */
  followAll(): string {
    return [...this.defined.keys()].map((code) => this.follow(code)).join("");
  }

  /** The plain glyph to send for one of `glyphOf`, and what must come before it. */
  prepare(glyph: number): { before: string; plain: number; isLost: boolean } {
    const own = glyph >= SHAPED ? this.source.unpack(glyph - SHAPED) : undefined;
    if (own) return { before: this.define(own.code, own.shape), plain: this.device.glyphs[own.code], isLost: false };
    const plain = glyph === SPACE && this.gone.has(SPACE) ? NO_BREAK_SPACE : glyph;
    return { before: "", plain, isLost: this.gone.has(plain) };
  }

  private define(code: number, shape: OwnGlyph["shape"]): string {
    if (shape === undefined || this.defined.get(code) === shape) return "";
    this.defined.set(code, shape);
    this.gone.add(this.device.glyphs[code]);
    return this.device.define(code, shape);
  }
}
