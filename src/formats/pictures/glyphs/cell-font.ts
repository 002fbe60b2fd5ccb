import { type Display, SPACED_CELL_WIDTH } from "../../../ir/display.js";
import { Attr, RULED_ATTRS } from "../../../ir/pen.js";
import { codePoints } from "../../../screen/glyphs.js";
import type { PictureOptions } from "../../format.js";
import {
  type Bitmap,
  cropped,
  drawBitmap,
  inkAt,
  overlaid,
  resized,
  separated,
  unpackBitmap,
  withRules,
  withWeightAndSlant,
} from "./bitmap.js";
import type { Grid } from "./boxes.js";
import { fontFor, glyphOrders, type SizedFont } from "./font.js";
import { drawGraphic } from "./graphics.js";
import { narrowed, squeezed } from "./squeeze.js";
import { TYPEFACES, type Typeface } from "./typefaces.js";

const isShade = (code: number): boolean => code >= 0x2591 && code <= 0x2593;
/** A soft hyphen takes a cell on a terminal, though Unicode and browsers hide it. */
export const SOFT_HYPHEN = "\xad";
/** Variation selectors, joiners and the like. */
const UNSEEN = /\p{Default_Ignorable_Code_Point}/gu;

interface Drawn {
  readonly bitmap: Bitmap;
  /** No font has the glyph, so the bitmap is a box. */
  readonly isMissing: boolean;
}

/** The glyphs of the default fonts, as they were drawn. The pictures of a folder mostly use the same few. */
const remembered = new Map<string, Drawn>();
const MOST_REMEMBERED = 2048;

/** Draws glyphs at the size of a machine's cell: from the user's font, or computed, or from the default font. */
export class CellFont {
  readonly width: number;
  readonly height: number;
  private readonly typeface: Typeface;
  private readonly given: SizedFont | undefined;
  private readonly grid: Grid;
  private readonly gap: number;
  /** All that decides how a default font draws, as a part of the keys in `remembered`. */
  private readonly look: string;

  /** `charset` is the set that the stream has chosen, and is empty if it has no such choice. */
  constructor(
    private readonly display: Display,
    private readonly options: PictureOptions,
    charset: ArrayLike<number>,
    /** The font that this one replaces, whose glyph size must be kept. */
    earlier?: CellFont,
  ) {
    const typeface = TYPEFACES[display.typeface];
    const { font, codes, fontOrder } = options;
    const { glyphHeight, cellHeight } = display;
    this.typeface = typeface;
    this.given =
      font &&
      fontFor(
        font,
        glyphOrders(charset.length > 0 ? charset : codes, fontOrder?.(charset)),
        typeface.width,
        glyphHeight ?? typeface.height,
      );
    const { width, height } = earlier?.grid ?? this.given ?? { ...typeface, height: glyphHeight ?? typeface.height };
    const times = Math.max(1, Math.floor(width / typeface.width));
    this.grid = { width, height, stem: typeface.stem * times, bar: typeface.bar * times };
    this.gap = display.cellWidth === SPACED_CELL_WIDTH && width === 8 ? 1 : 0;
    // Pixels are repeated a whole number of times, so the cell has the nearest such size to the machine's shape.
    const natural = glyphHeight ?? cellHeight;
    const whole = height * Math.max(1, Math.round(natural / height));
    const wanted = (whole * display.cellWidth) / natural;
    this.height = Math.round((whole * cellHeight) / natural);
    this.width = (width + this.gap) * Math.max(1, Math.round(wanted / (width + this.gap)));
    this.look = [display.typeface, width, height, this.gap, this.width, this.height].join();
  }

  inCharset(charset: ArrayLike<number>): CellFont {
    return new CellFont(this.display, this.options, charset, this);
  }

  /** `text` is a character and its marks, or nothing. `shape` takes its place, if the stream has given one. */
  draw(text: string, cells: number, attrs: number, stretch: number, shape?: readonly number[]): Drawn {
    if (this.given || shape) return this.drawAnew(text, cells, attrs, stretch, shape);
    const key = `${this.look} ${cells} ${attrs} ${stretch} ${text}`;
    const drawn = remembered.get(key) ?? this.drawAnew(text, cells, attrs, stretch);
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(key, drawn);
    return drawn;
  }

  private drawAnew(text: string, cells: number, attrs: number, stretch: number, shape?: readonly number[]): Drawn {
    const { grid, gap } = this;
    const seen = text.replace(SOFT_HYPHEN, "-").replace(UNSEEN, "");
    const [code = 0, ...marks] = codePoints(seen);
    const found = shape
      ? resized(unpackBitmap(shape, 8, shape.length), grid.width, grid.height)
      : this.compose(code, marks, cells);
    const plain = found ?? this.box(cells);
    const isGraphic = drawGraphic(code, NO_CELL) !== undefined;
    const styled = isGraphic ? (attrs & Attr.separated ? separated(plain) : plain) : withWeightAndSlant(plain, attrs);
    const last = isGraphic && !isShade(code) ? styled.width - 1 : Number.POSITIVE_INFINITY;
    const spaced = gap
      ? drawBitmap(styled.width + cells, grid.height, (x, y) => inkAt(styled, Math.min(x, last), y))
      : styled;
    const ruled = attrs & RULED_ATTRS ? withRules(spaced, attrs) : spaced;
    return { bitmap: resized(ruled, cells * this.width * stretch, this.height), isMissing: !found };
  }

  private compose(code: number, marks: number[], cells: number): Bitmap | undefined {
    if (code === 0) return drawBitmap(cells * this.grid.width, this.grid.height, () => false);
    if (marks.length === 0) return this.glyph(code, cells);
    const [whole, ...rest] = codePoints(String.fromCodePoint(code, ...marks).normalize());
    return rest.reduce(
      (bitmap: Bitmap | undefined, mark) => {
        const over = this.glyph(mark, cells);
        return bitmap && over && overlaid(bitmap, over);
      },
      this.glyph(whole, cells),
    );
  }

  private glyph(code: number, cells: number): Bitmap | undefined {
    const { grid, typeface } = this;
    const [width, height] = [cells * grid.width, grid.height];
    const given = this.given?.glyph(code);
    if (given) return given.width > width ? narrowed(given, width) : centred(given, width, height);
    const found = drawGraphic(code, grid) ?? typeface.glyph(code);
    if (!found || (found.width === width && found.height === height)) return found;
    // A letter of the default font keeps its strokes even, if there is room for that.
    const small = squeezed(found, width, height);
    return centred(resized(small, width - (width % small.width), height - (height % small.height)), width, height);
  }

  private box(cells: number): Bitmap {
    const { width, height } = this.grid;
    const [left, top, right, bottom] = [width >> 3, height >> 3, cells * width - 2, height - 1 - (height >> 3)];
    const isInside = (x: number, y: number): boolean => x >= left && x <= right && y >= top && y <= bottom;
    return drawBitmap(
      cells * width,
      height,
      (x, y) => isInside(x, y) && (x === left || x === right || y === top || y === bottom),
    );
  }
}

/** A grid with no pixels, for asking `drawGraphic` whether it knows a glyph without drawing it. */
const NO_CELL: Grid = { width: 0, height: 0, stem: 1, bar: 1 };

const centred = (bitmap: Bitmap, width: number, height: number): Bitmap =>
  cropped(bitmap, (bitmap.width - width) >> 1, (bitmap.height - height) >> 1, width, height);
