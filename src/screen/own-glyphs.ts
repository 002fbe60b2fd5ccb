/** A cell's glyph as its machine knows it. */
export interface OwnGlyph {
  readonly code: number;
  /** The rows of its bitmap, if the stream had redefined it when the cell was drawn. */
  readonly shape: readonly number[] | undefined;
}

/** In a cell, stands for no glyph of the machine's own. */
export const NO_OWN_GLYPH = 0;
/** A cell holds its code plus one in this many bits, and above them the number of its shape. */
const CODE_BITS = 9;
const STOCK_SHAPE = 0;
/** Past this many different shapes, a redefined glyph has its stock one. */
const MOST_SHAPES = 1 << 14;

export const ownCodeOf = (packed: number): number => (packed & ((1 << CODE_BITS) - 1)) - 1;

/** Numbers the shapes that a stream gives its glyphs, so that a cell can hold its own glyph in one integer. */
export class OwnGlyphs {
  readonly #shapes: (readonly number[] | undefined)[] = [undefined];
  readonly #numbers = new Map<string, number>();
  readonly #shapeOfCode = new Uint16Array(256);
  readonly #drawnRedefined = new Set<number>();

  redefine(code: number, rows: Uint8Array): void {
    const key = rows.join();
    if (!this.#numbers.has(key) && this.#numbers.size < MOST_SHAPES)
      this.#numbers.set(key, this.#shapes.push([...rows]) - 1);
    this.#shapeOfCode[code] = this.#numbers.get(key) ?? STOCK_SHAPE;
  }

  /** What a cell holds if that glyph is drawn now. */
  pack(code: number): number {
    const shape = this.#shapeOfCode[code];
    const packed = (code + 1) | (shape << CODE_BITS);
    if (shape !== STOCK_SHAPE && this.#drawnRedefined.size < MOST_SHAPES) this.#drawnRedefined.add(packed);
    return packed;
  }

  /** The bitmap that this glyph has now, unless that is its stock one. */
  shapeOf(code: number): OwnGlyph["shape"] {
    return this.#shapes[this.#shapeOfCode[code]];
  }

  /** Whether any glyph has been drawn in a shape of the stream's own. */
  get hasDrawnShapes(): boolean {
    return this.#drawnRedefined.size > 0;
  }

  /** The bitmap in a cell that holds this, unless that is its stock one. */
  shapeIn(packed: number): OwnGlyph["shape"] {
    return this.#shapes[packed >> CODE_BITS];
  }

  /** The glyphs that now have a shape of the stream's own. */
  redefined(): OwnGlyph[] {
    return [...this.#shapeOfCode].flatMap((at, code) =>
      at === STOCK_SHAPE ? [] : [{ code, shape: this.#shapes[at] }],
    );
  }

  /** Each redefined shape that a glyph has been drawn in. */
  drawn(): OwnGlyph[] {
    return [...this.#drawnRedefined].flatMap((packed) => this.unpack(packed) ?? []);
  }

  unpack(packed: number): OwnGlyph | undefined {
    return packed === NO_OWN_GLYPH ? undefined : { code: ownCodeOf(packed), shape: this.shapeIn(packed) };
  }
}

const NO_CODE = -1;
const MOST_CODES = 256;
const HINTS = 1024;

/** Maps a machine's own glyph numbers to code points, and back. */
export class OwnCharset {
  /** Empty until the stream's first `charset` op. */
  glyphs = new Int32Array(0);
  /** The code that was last found for a code point with these low bits. */
  readonly #hints = new Uint16Array(HINTS);

  become(glyphs: ArrayLike<number>): void {
    const length = Math.min(glyphs.length, MOST_CODES);
    if (this.glyphs.length !== length) this.glyphs = new Int32Array(length);
    for (let code = 0; code < length; code++) this.glyphs[code] = glyphs[code];
  }

  /** The code that reads as that code point, or -1. The set must give no two codes the same one. */
  codeOf(glyph: number): number {
    const hint = this.#hints[glyph % HINTS];
    if (hint < this.glyphs.length && this.glyphs[hint] === glyph) return hint;
    const code = this.glyphs.indexOf(glyph);
    if (code !== NO_CODE) this.#hints[glyph % HINTS] = code;
    return code;
  }
}
