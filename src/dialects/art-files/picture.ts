// A picture that was saved as its cells, and the parser that draws one.

import { Attr, DEFAULT_COLOUR, paletteColour, type Rgb, rgbColour } from "../../ir/pen.js";
import { isPictureSize, LOST_SHAPE, mostPictureRows, type Sink, type Size, WIDEST_PICTURE } from "../../ir/sink.js";
import { plural, TermconvError } from "../../util/errors.js";
import { Output } from "../../util/output.js";
import { Attribute, displayFor, ICE_COLORS, swapOrder } from "../ansi-bbs/machine.js";
import { NORMAL_INK, NORMAL_PAPER } from "../ansi-bbs/rendition.js";
import type { Description, Parser, ParserOptions } from "../dialect.js";
import { VGA_COLOURS } from "../kit/ansi.js";
import { glyphsIn } from "../kit/code-page.js";
import { CP437 } from "../kit/cp437.js";
import { sauceLength } from "../kit/end-of-file.js";
import { lookAlikeOf } from "./look-alikes.js";

export interface Font {
  /** A byte for each row of each glyph. */
  readonly bitmaps: Uint8Array;
  readonly height: number;
  /** The offset of the bitmaps in the file. */
  readonly offset: number;
}

export interface Picture extends Size {
  /** A glyph's byte and a PC's colour byte for each cell. The last cells may be missing. */
  readonly cells: Uint8Array;
  /** An ink and a paper for each cell, in place of its colour byte. */
  readonly colours?: Int32Array;
  /** The colours are in the PC's order, not in SGR's. */
  readonly palette?: readonly Rgb[] | undefined;
  /** With 512 glyphs, the bit for a bright ink picks the second half. */
  readonly font?: Font | undefined;
  /** Blink means a bright paper. If the file does not say, the option `ice-colors` decides. */
  readonly isIce?: boolean;
  readonly fault?: { readonly reason: string; readonly offset: number } | undefined;
}

export type Decode = (file: Uint8Array, options: ParserOptions) => Picture;

/** Refuses a size that is too large. A decoder must call this before it allocates cells. */
export function checkedSize(cols: number, rows: number): Size {
  if (isPictureSize({ cols, rows: Math.max(rows, 1) })) return { cols, rows: Math.max(rows, 1) };
  const limit =
    cols < 1 || cols > WIDEST_PICTURE
      ? `from 1 to ${WIDEST_PICTURE} columns`
      : `at most ${mostPictureRows(cols)} rows at that width`;
  throw new TermconvError(`this picture claims ${cols}x${rows} cells, and one can have ${limit}: it may be damaged`);
}

/** The largest picture, with two colours of 24 bits for each cell, takes 20 MB. */
const MOST_MIB = 32;
const CODES = 256;
const NO_PEN = -1;

/** Prints a picture's cells, and gives each glyph its bitmap just before that is needed. */
class CellPrinter {
  private readonly glyphs = new Int32Array(WIDEST_PICTURE);
  private readonly codes = new Uint8Array(WIDEST_PICTURE);
  private count = 0;
  /** The code point of each glyph. If the picture has a font, an entry is 0 until its glyph is first used. */
  private readonly characters: Int32Array;
  /** For each code, the glyph of the font whose bitmap the sink was last given. */
  private readonly defined = new Int32Array(CODES).fill(-1);
  private ink = NO_PEN;
  private paper = NO_PEN;
  private attrs = 0;

  constructor(
    private readonly sink: Sink,
    private readonly picture: Picture,
    private readonly isIce: boolean,
    private readonly standard: Int32Array,
  ) {
    const { font } = picture;
    this.characters = font ? new Int32Array(font.bitmaps.length / font.height) : standard;
  }

  print(cell: number): void {
    const { cells, colours, font } = this.picture;
    const code = cells[2 * cell];
    const attribute = cells[2 * cell + 1];
    const isSecondHalf = this.characters.length > CODES && (attribute & Attribute.bright) !== 0;
    const glyph = isSecondHalf ? code + CODES : code;
    if (colours) this.usePen(rgbColour(colours[2 * cell]), rgbColour(colours[2 * cell + 1]), 0);
    else this.useAttribute(attribute);
    if (font && this.defined[code] !== glyph) this.define(font, glyph);
    this.codes[this.count] = code;
    this.glyphs[this.count++] = this.characters[glyph];
  }

  flush(): void {
    if (this.count > 0) this.sink.text(this.glyphs, this.count, this.picture.font && this.codes);
    this.count = 0;
  }

  private useAttribute(attribute: number): void {
    const paper = swapOrder((attribute >> 4) & (this.isIce ? 0xf : 0x7));
    const blinks = !this.isIce && (attribute & Attribute.blink) !== 0;
    this.usePen(paletteColour(swapOrder(attribute & 0xf)), paletteColour(paper), blinks ? Attr.blink : 0);
  }

  private usePen(ink: number, paper: number, attrs: number): void {
    if (ink === this.ink && paper === this.paper && attrs === this.attrs) return;
    this.flush();
    this.ink = ink;
    this.paper = paper;
    this.attrs = attrs;
    this.sink.pen(ink, paper, attrs, DEFAULT_COLOUR);
  }

  private define({ bitmaps, height, offset }: Font, glyph: number): void {
    const [code, start] = [glyph % CODES, glyph * height];
    const rows = bitmaps.subarray(start, start + height);
    this.flush();
    this.sink.shape(code, rows);
    this.defined[code] = glyph;
    if (this.characters[glyph] !== 0) return;
    const lookAlike = lookAlikeOf(rows, this.standard[code]);
    this.characters[glyph] = lookAlike ?? this.standard[code];
    if (lookAlike === undefined) this.sink.unsupported("lost", LOST_SHAPE, offset + start);
  }
}

/** Gathers the whole file before drawing, since the font may come last and the height may depend on the length. */
export class PictureParser implements Parser {
  private readonly file = new Output();
  private summary: string | undefined;

  constructor(
    private readonly sink: Sink,
    private readonly options: ParserOptions,
    private readonly decode: Decode,
  ) {}

  get pending(): boolean {
    return this.summary === undefined && this.file.length > 0;
  }

  write(bytes: Uint8Array): void {
    if (this.file.length + bytes.length > MOST_MIB * 2 ** 20)
      throw new TermconvError(`this file has over ${MOST_MIB} MiB, which is more than any picture needs`);
    this.file.append(bytes);
  }

  end(): void {
    if (this.summary !== undefined) return;
    const file = this.file.take();
    const picture = this.decode(file.subarray(0, file.length - sauceLength(file)), this.options);
    const { cols, rows, font, fault } = picture;
    this.summary = `${plural(rows, "row")} of ${plural(cols, "cell")}${font ? ", in a font of its own" : ""}`;
    this.start(picture);
    this.draw(picture);
    if (fault) this.sink.unsupported("malformed", fault.reason, fault.offset);
  }

  describe(): Description | undefined {
    return { name: "PICTURE", meaning: this.summary ?? "a part of its cells" };
  }

  private start({ cols, rows, palette, font }: Picture): void {
    const { size, dialectOptions, guesses } = this.options;
    this.sink.start({
      cols,
      rows: guesses?.scrolls ? Math.min(rows, size.rows) : rows,
      ink: NORMAL_INK,
      paper: NORMAL_PAPER,
      palette: palette?.map((_, entry) => palette[swapOrder(entry)]) ?? VGA_COLOURS,
      art: true,
      display: displayFor(dialectOptions, font?.height),
    });
  }

  private draw(picture: Picture): void {
    const { sink, options } = this;
    const isIce = picture.isIce ?? options.dialectOptions?.[ICE_COLORS.name] === true;
    // A combining mark has no cell of its own to stand in.
    const standard = glyphsIn(CP437, options.codePage).map((glyph, code) => (glyph > 0 ? glyph : CP437[code]));
    const printer = new CellPrinter(sink, picture, isIce, standard);
    for (let cell = 0; cell < picture.cells.length >> 1; cell++) {
      if (cell > 0 && cell % picture.cols === 0) {
        printer.flush();
        sink.newline(false);
      }
      printer.print(cell);
    }
    printer.flush();
  }
}
