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

const pack = (code: number, shape: number): number => (code + 1) | (shape << CODE_BITS);
const isRedefined = (packed: number): boolean => packed >> CODE_BITS !== STOCK_SHAPE;

export const ownCodeOf = (packed: number): number => (packed & ((1 << CODE_BITS) - 1)) - 1;

/** Numbers the shapes that a stream gives its glyphs, so that a cell can hold its own glyph in one integer. */
export class OwnGlyphs {
  private readonly shapes: (readonly number[] | undefined)[] = [undefined];
  private readonly numbers = new Map<string, number>();
  private readonly packed = new Int32Array(256).map((_, code) => pack(code, STOCK_SHAPE));
  private readonly drawnRedefined = new Set<number>();

  redefine(code: number, rows: Uint8Array): void {
    const key = rows.join();
    if (!this.numbers.has(key) && this.numbers.size < MOST_SHAPES)
      this.numbers.set(key, this.shapes.push([...rows]) - 1);
    this.packed[code] = pack(code, this.numbers.get(key) ?? STOCK_SHAPE);
  }

  /** Notes that the first `count` of these codes are drawn now, and returns what a cell holds for each code. */
  drawing(codes: Uint8Array, count: number): Int32Array {
    for (let at = 0; at < count && this.numbers.size > 0; at++) {
      const packed = this.packed[codes[at]];
      if (isRedefined(packed) && this.drawnRedefined.size < MOST_SHAPES) this.drawnRedefined.add(packed);
    }
    return this.packed;
  }

  /** The glyphs that now have a shape of the stream's own. */
  redefined(): OwnGlyph[] {
    return [...this.packed].filter(isRedefined).flatMap((packed) => this.unpack(packed) ?? []);
  }

  /** Each redefined shape that a glyph has been drawn in. */
  drawn(): OwnGlyph[] {
    return [...this.drawnRedefined].flatMap((packed) => this.unpack(packed) ?? []);
  }

  unpack(packed: number): OwnGlyph | undefined {
    return packed === NO_OWN_GLYPH ? undefined : { code: ownCodeOf(packed), shape: this.shapes[packed >> CODE_BITS] };
  }
}
