import type { Colour, Pen, Rgb } from "../ir/pen.js";
import type { Size } from "../ir/sink.js";
import type { PaintingTools, RowPainting } from "./row-painter.js";

export type { Pen };

/** One colour of the source's pen, in every form that a target may want. */
export interface SourceColour {
  readonly colour: Colour;
  readonly rgb: Rgb;
  /** It is the source's normal ink or paper, and the target's own should stand for it. */
  readonly normal: boolean;
}

/** What the source's pen looks like. */
export interface SourcePen {
  readonly ink: SourceColour;
  readonly paper: SourceColour;
  readonly attrs: number;
  /** The paper is not the screen's normal one. */
  readonly highlighted: boolean;
  /** Its background stands out from the one around it, so a target with no colours shows it in inverse. */
  readonly standsOut: boolean;
  /** The source does not show text in this pen. If the pen that is chosen would, the painter writes blanks instead. */
  readonly hidden: boolean;
  /** The glyphs are blocks, which are looked at rather than read. */
  readonly picture: boolean;
  /** See `Setup.themed`. */
  readonly themed: boolean;
}

/** A machine's numbered colours. */
export interface Inks {
  readonly palette: readonly Rgb[];
  /** The entries that a fresh machine writes with. */
  readonly ink: number;
  readonly paper: number;
  /** How many entries, from the first, can be paper. The default is all. */
  readonly papers?: number | undefined;
  /**
   * The whole screen has one paper, so any other must be an ink shown in inverse, and a pen's `paper` never changes.
   * `set` makes an entry that paper, on a machine that can.
   */
  readonly screenPaper?: { set?(entry: number): string } | undefined;
  /** The screen holds pixels, and so loses a glyph that is written in its paper's colour. So does any with `settable`. */
  readonly storesPixels?: boolean | undefined;
  /** Its entries are a terminal's, in their order, so a terminal's ink keeps its number. */
  readonly isInAnsiOrder?: boolean;
  /** Its colours are few or dull, so the one that is nearest to the eye may have the wrong hue. This puts hue first. */
  readonly matchesHue?: boolean | undefined;
  /** Its normal paper is the nearest to many colours, so a highlight takes the nearest of the others. */
  readonly keepsHighlights?: boolean;
  /** For a machine on which not every ink can stand on every paper: the entry that does, in that ink's place. */
  inkOn?(paper: number, ink: number): number;
  /** For a machine whose entries can be given other colours. */
  readonly settable?: SettableInks | undefined;
}

export interface SettableInks {
  readonly colours: readonly Rgb[];
  /** How many entries a screen of this size has. */
  count(size: Size): number;
  /** Gives an entry the colour with that index in `colours`. On a machine that can, it takes that and `flash` in turn. */
  set(entry: number, colour: number, flash: number): string;
  /** The colour that each entry of a fresh machine flashes with, which for a steady one is its own. */
  readonly flashes?: readonly Rgb[];
  /** For a machine that has a border in these colours. */
  readonly border?: { readonly fresh: Rgb; set(colour: number, flash: number): string };
}

/** For a machine whose glyphs can be given other bitmaps. A cell keeps the one that it was drawn with. */
export interface Shapes {
  /** The code point of each of its own codes. */
  readonly glyphs: ArrayLike<number>;
  define(code: number, rows: readonly number[]): string;
}

/** The bytes that draw a glyph, and the shift state that they leave. */
export interface EncodedGlyph {
  readonly bytes: string;
  readonly shift: number;
  /** The loss to count, if the bytes draw some other glyph. */
  readonly loss?: string;
}

/** One of the character sets of a machine that has only one at a time, for its whole screen. */
export interface GlyphSet {
  readonly glyphs: ReadonlyMap<number, string>;
  readonly select: string;
  /** A fresh machine has this one. */
  readonly isFresh?: boolean;
  /** Selecting it also brings back the screen's normal paper. */
  readonly resetsPaper?: boolean;
}

/** The last cells of a row, counted from the first of them. Call the two functions in the order of their bytes. */
export interface LastCells {
  /** The bytes that change to that cell's pen. */
  pen(index: number): string;
  /** The bytes that draw its glyph. */
  glyph(index: number): string;
  /** The bytes that draw again, with its pen, the cell above the last. It is only for the bottom row. */
  above(): string;
  readonly count: number;
  /** The last column shows nothing now. */
  readonly lastIsBlank: boolean;
  /** The bytes so far may have changed the pen, so the next call of `pen` gives all of it. */
  forgetPen(): void;
  /** Counts a cell that cannot be given its pen. */
  loseColour(reason: string): void;
}

/** A way to write the last column that neither wraps nor scrolls. */
export interface LastColumn {
  /** How many cells it writes, the last among them. */
  readonly width: number;
  /** It is for every row, and not only where a wrap would scroll the screen. */
  readonly always?: boolean;
  /** The cells start further left if that is needed to begin on a glyph that is not among `disturbingGlyphs`. */
  readonly startsUndisturbed?: boolean;
  /** The cursor starts on the first of the cells, and must end on the last. */
  write(cells: LastCells): string;
}

/** Moves, erases and other controls. Each is a byte string, and rows and columns count from 0. */
export interface Controls {
  /** To the start of the next row, scrolling at the bottom. */
  readonly newline: string;
  readonly carriageReturn?: string;
  readonly home?: string;
  moveTo?(row: number, col: number): string;
  toColumn?(col: number): string;
  up?(count: number): string;
  down?(count: number): string;
  left?(count: number): string;
  right?(count: number): string;

  /** The paper that erasing and scrolling leave: the pen's, always the normal one (the default), or either. */
  readonly erasesWith?: "pen" | "normal" | "unknown";
  /** Blanks the screen and goes home. */
  readonly clear?: string;
  /** After `clear`, its pen is not known. */
  readonly clearChangesPen?: boolean;
  /** These blank cells from the cursor on, and leave it where it is. */
  readonly eraseToRowEnd?: string;
  eraseCells?(count: number): string;

  /** At the cursor's row, from its start. */
  insertRows?(count: number): string;
  deleteRows?(count: number): string;
  /**
   * Scrolls the rows from `top` to just before `bottom`; a negative count goes down. It may leave the cursor
   * anywhere. Returns `undefined` for a scroll that the machine cannot do.
   */
  scroll?(top: number, bottom: number, up: number, size: Size): string | undefined;

  /** The attributes that it can show. */
  readonly attrs?: number;
  /** Takes the place of `inks`, for a target with colours of any kind. A fresh one has the pen 0, 0, 0. */
  choosePen?(source: SourcePen): Pen;
  /** Changes the pen. `from` is `undefined` when the machine's pen is not known. */
  pen?(to: Pen, from: Pen | undefined): string;
  /** The text that follows leads to that address, or without one to none. */
  link?(address: string | undefined): string;

  readonly showCursor?: string;
  readonly hideCursor?: string;
  readonly bell?: string;
  /** Makes it wait for a key. */
  readonly pause?: string;
  /** Brings a machine that is in use to its fresh state. The default is `clear`. */
  readonly reset?: string;
  /** For a machine whose size the stream can set. Setting it clears the screen and shows the cursor. */
  readonly modes?: {
    readonly fresh: Size;
    sizeFor(source: Size): Size;
    set(size: Size): string;
    /**
     * For a machine whose modes differ in more than their size: the device that it is in that one. `glyphs` are those that
     * the source has named with the op `charset`. One mode is always one object.
     */
    deviceFor?(size: Size, glyphs: ArrayLike<number>): Device;
  };
}

/**
 * What a target can do, in the manner of terminfo. Leave out what the machine lacks, and the painter finds another way.
 * It never asks for a move that would pass an edge. Each flag stands by itself, and is off unless it is given.
 */
export interface Device extends Controls {
  /** The bytes that draw each code point. Without it the target takes UTF-8. */
  readonly glyphs?: ReadonlyMap<number, string> | undefined;
  /**
   * Takes the place of `glyphs`, and needs `clear`. The first set is used, unless another has more of the glyphs that the
   * source names with the op `charset`.
   */
  readonly glyphSets?: readonly GlyphSet[];
  /** Code points whose bytes may disturb the cells to their right, which are then drawn again. */
  readonly disturbingGlyphs?: ReadonlySet<number>;
  /** Code points that it can draw as the inverse of another: █ as a space, say. */
  readonly inverseGlyphs?: ReadonlyMap<number, number>;
  /**
   * For glyphs whose bytes depend on the pen, or on a shift state such as a line-drawing mode. `bytes` are those in
   * `glyphs`. The shift state is the device's own number, and 0 on a fresh machine.
   */
  encodeGlyph?(codePoint: number, bytes: string, pen: Pen, shift: number): EncodedGlyph;
  /** Draws `count` cells with the glyph that `bytes` draw. It is for a machine with a code for runs, and no shift state. */
  repeat?(bytes: string, count: number): string;
  /** Returns to the shift state 0. */
  endShift?(shift: number): string;
  /** For controls whose bytes depend on the shift state, or that change it. `scrolls` is for a `newline` at the bottom. */
  encodeControl?(bytes: string, shift: number, scrolls: boolean): EncodedGlyph;
  /** Any other control may end the shift state, or be misread in it, so it is ended first. */
  readonly shiftIsFragile?: boolean;
  /** The cursor must not move while an attribute is on. */
  readonly movesOnlyPlain?: boolean;
  /** Those of a pen's attributes that it can show together. The default is all that are in `attrs`. */
  together?(attrs: number): number;
  /** It sends XOFF and XON to hold up what it is sent. */
  readonly hasFlowControl?: boolean;
  /** What sending these bytes costs, delays included. The default is their length. */
  cost?(bytes: string): number;
  readonly inks?: Inks | undefined;
  /** How to redefine glyphs. That is done only for a source of the same kind, which is known by its palette. */
  readonly shapes?: Shapes;
  /** Takes the place of `pen`, for a machine on which a cell's look depends on the cells before it. */
  paintRows?(tools: PaintingTools): RowPainting;
  /** A fresh machine shows no cursor. */
  readonly hidesCursor?: boolean;

  /** After a glyph in the last column, the next goes on the next row. Without this the cursor stays on its row. */
  readonly autoWrap?: boolean;
  /** The wrap of `autoWrap` waits for the next glyph. */
  readonly wrapWaits?: boolean;
  /** On the bottom row, the scroll that a wrap causes waits for the next glyph. */
  readonly wrapScrollWaits?: boolean;
  /** On the bottom row, the scroll of a `newline` waits for the next glyph. */
  readonly newlineScrollWaits?: boolean;
  /** Makes a wrap or scroll that is waiting happen now. */
  readonly endWait?: string | undefined;
  /** The wrap from the bottom row goes to the top, and nothing scrolls. */
  readonly wrapsToTop?: boolean;
  /** Where a wrap leads depends on more than the row, so the cursor is addressed after one. Nothing scrolls. */
  readonly wrapIsUnsure?: boolean;
  /** The screen never scrolls, not even for a `newline`, so the device needs `clear`. What does not fit goes on a new page. */
  readonly cannotScroll?: boolean;
  /** A `newline` is not safe straight after a wrap. */
  readonly moveAfterWrap?: boolean | undefined;
  readonly lastColumn?: LastColumn | undefined;
  /** The pen that a `newline` leaves, if it changes it. */
  penAfterNewline?(pen: Pen): Pen;
  /** How many columns at the left cannot be used. A row starts after them, but `moveTo` and `toColumn` count them. */
  readonly leftMargin?: number;
  /** How many rows at the top are kept for other uses. The controls count rows from below them. */
  readonly topMargin?: number;
  /** The device to use for a source that also needs the rows of `topMargin`. */
  readonly withTopRow?: Device;
  /** Its top row stays when the others scroll, and only `moveTo` goes in or out of it. `clear` goes to the next. */
  readonly fixedTop?: boolean;

  /** The picture starts at the cursor, among other output, rather than on a screen of its own. */
  readonly sharesScreen?: boolean | undefined;
  /** Rows that scroll off can still be read, so a source that is too tall is painted whole at the end. */
  readonly hasScrollback?: boolean | undefined;
  /** Unless it is given a size, it is as large as the source needs. */
  readonly anySize?: boolean | undefined;
  /** Its bytes suit the terminal that the command runs in. */
  readonly suitsTty?: boolean | undefined;
  /** A pager may show its bytes, so a new row is drawn with only text and pens, and each line starts in the fresh pen. */
  readonly suitsPager?: boolean;
}

const MONOCHROME_PEN: Pen = { ink: 1, paper: 0, attrs: 0 };

/** The pen of a machine that has just started. */
export function freshPen({ inks, choosePen }: Device): Pen {
  if (inks) return { ink: inks.ink, paper: inks.paper, attrs: 0 };
  return choosePen ? { ink: 0, paper: 0, attrs: 0 } : MONOCHROME_PEN;
}

export const costOf = (device: Device, bytes: string): number => (device.cost ? device.cost(bytes) : bytes.length);

/** The part of a screen of this size that can be drawn on. */
export const usableSize = ({ leftMargin = 0, topMargin = 0 }: Device, { cols, rows }: Size): Size => ({
  cols: Math.max(1, cols - leftMargin),
  rows: rows - topMargin,
});

/** The `lastColumn` of a machine on which two controls turn wrapping off and on. */
export const withWrapOff = (off: string, on: string, always = false): LastColumn => ({
  width: 1,
  always,
  write: ({ pen, glyph }) => pen(0) + off + glyph(0) + on,
});
