import type { Colour, Rgb } from "../ir/pen.js";
import type { Size } from "../ir/sink.js";

/** A pen of the target. Its colours are the device's own numbers. */
export interface Pen {
  readonly ink: number;
  readonly paper: number;
  readonly attrs: number;
}

/** One colour of the source's pen, in every form that a target may want. */
export interface Tint {
  readonly colour: Colour;
  readonly rgb: Rgb;
  /** It is the source's normal ink or paper, and the target's own should stand for it. */
  readonly normal: boolean;
}

/** What the source's pen looks like. */
export interface Look {
  readonly ink: Tint;
  readonly paper: Tint;
  readonly attrs: number;
  /** The paper is not that of the screen around it. */
  readonly highlighted: boolean;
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
  readonly papers?: number;
  /** For a machine whose entries can be given other colours. */
  readonly mixer?: {
    readonly colours: readonly Rgb[];
    /** How many entries a screen of this size has. */
    count(size: Size): number;
    /** Gives an entry the colour with that index in `colours`. */
    set(entry: number, colour: number): string;
  };
}

/**
 * What a target can do, in the manner of terminfo. Every control is a byte string, and its length is its
 * cost. Leave out what the machine lacks, and the painter finds another way. Rows and columns count from 0.
 * The painter never asks for a move that would pass an edge.
 */
export interface Device {
  /** The bytes that draw each code point. Without it the target takes UTF-8. */
  readonly glyphs?: ReadonlyMap<number, string>;
  /** The picture starts at the cursor, among other output, rather than on a screen of its own. */
  readonly inline?: boolean;

  /**
   * What follows a glyph in the last column:
   * - `wraps`: the cursor goes to the next row at once, scrolling at the bottom.
   * - `parks`: the same, but the scroll waits for the next glyph.
   * - `waits`: the wrap waits for the next glyph, and so does the scroll of a `newline`.
   * - `stays`: the cursor stays on its row.
   */
  readonly edge: "wraps" | "parks" | "waits" | "stays";
  /** Makes a wrap or scroll that is waiting happen now. */
  readonly settle?: string;
  /** Sent before and after a glyph in the last column, these keep it from wrapping. */
  readonly holdWrap?: readonly [string, string];
  /** A `newline` is not safe straight after a wrap. */
  readonly moveAfterWrap?: boolean;

  /** To column 0 of the next row, scrolling at the bottom. */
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
  /** These blank cells from the cursor on, and leave it where it is. */
  readonly eraseToRowEnd?: string;
  eraseCells?(count: number): string;

  /** At the cursor's row, from column 0. */
  insertRows?(count: number): string;
  deleteRows?(count: number): string;
  /**
   * Scrolls the rows from `top` to just before `bottom`; a negative count goes down. It may leave the cursor
   * anywhere. Returns `undefined` for a scroll that the machine cannot do.
   */
  scroll?(top: number, bottom: number, up: number, size: Size): string | undefined;

  readonly inks?: Inks;
  /** The attributes that it can show. */
  readonly attrs?: number;
  /** Takes the place of `inks`, for a target with colours of any kind. A fresh one has the pen 0, 0, 0. */
  choosePen?(look: Look): Pen;
  /** Changes the pen. `from` is `undefined` when the machine's pen is not known. */
  pen?(to: Pen, from: Pen | undefined): string;

  readonly showCursor?: string;
  readonly hideCursor?: string;
  readonly bell?: string;
  /** Brings a machine that is in use to its fresh state. The default is `clear`. */
  readonly reset?: string;
  /** For a machine whose size the stream can set. Setting it clears the screen and shows the cursor. */
  readonly modes?: {
    readonly fresh: Size;
    sizeFor(source: Size): Size;
    set(size: Size): string;
  };
}
