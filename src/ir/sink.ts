import type { Display } from "./display.js";
import type { Colour, Rgb } from "./pen.js";

export interface Size {
  readonly cols: number;
  readonly rows: number;
}

export const MAX_SIZE: Size = { cols: 1000, rows: 10_000 };

/** A picture may be wider than any window, if it has no more than `mostPictureRows`. */
export const WIDEST_PICTURE = 4000;
const MOST_PICTURE_CELLS = 2_000_000;

/** How far the screen of a picture grows. A few KB of gzip can fill it, so a very wide one has fewer rows. */
export const mostPictureRows = (cols: number): number => Math.min(MAX_SIZE.rows, Math.floor(MOST_PICTURE_CELLS / cols));

export const isPictureSize = ({ cols, rows }: Size): boolean =>
  cols >= 1 && cols <= WIDEST_PICTURE && rows >= 1 && rows <= mostPictureRows(cols);

export const sizeName = ({ cols, rows }: Size): string => `${cols}x${rows}`;

/** The state of the screen at the start of a stream. */
export interface Setup extends Size {
  /** The normal ink and paper: palette entries or RGB. */
  readonly ink: Colour;
  readonly paper: Colour;
  readonly palette: readonly Rgb[];
  /** The source is itself a terminal with a theme, so its colours were already chosen to suit one. */
  readonly themed?: boolean;
  /** Its streams are pictures, so a transcript keeps their rows apart even where they wrap. */
  readonly art?: boolean;
  /** How many columns at the left the machine never draws in. */
  readonly leftMargin?: number;
  /** How many rows at the top are a header or a status line, which may stay when the rest of the screen scrolls. */
  readonly topMargin?: number;
  /** The machine starts with its cursor hidden. */
  readonly hidesCursor?: boolean;
  /** How the screen looks when it is drawn as a picture. The default is `TERMINAL_DISPLAY`. */
  readonly display?: Display;
  /** @internal The stream is in version 1 of the IR, or is checked against a golden file of that version. */
  readonly version1?: boolean;
}

/** In `text`, stands in the second cell of a wide glyph. It is just past the last code point. */
export const WIDE_TAIL = 0x110000;

/** The longest address that a link may have, as in VTE. */
export const LONGEST_LINK = 2083;

export type QueryKind = "cursor" | "size" | "status" | "identity";

/**
 * - `ignored`: the machine itself draws nothing for these bytes.
 * - `malformed`: the stream is damaged here.
 * - `lost`: the machine draws something that cells cannot hold.
 */
export type UnsupportedKind = "ignored" | "malformed" | "lost";

/** The reason given in the `lost` op that follows a `shape`. An output that draws shapes does not count it. */
export const LOST_SHAPE = "a redefined glyph keeps its stock shape";

/**
 * The IR, with one method for each op so that nothing is allocated. Rows and columns count from 0,
 * and a rectangle stops short of its `bottom` and `right`.
 *
 * The cursor may rest one column right of the screen or one row below it, as on machines that wrap
 * or scroll late. No `text` comes while it does.
 */
export interface Sink {
  start(setup: Setup): void;
  /**
   * Code points, one for each cell, at the cursor. The run never crosses the right edge, and the arrays are reused.
   * `codes` gives the machine's own number for each glyph, which the ops `charset` and `shape` go by.
   */
  text(glyphs: Int32Array, count: number, codes?: Uint8Array): void;
  /** `text` for printable ASCII, straight from the source's bytes. */
  ascii(bytes: DataView, from: number, count: number): void;
  /** A combining mark joins the glyph left of the cursor. */
  combine(mark: number): void;
  move(row: number, col: number): void;
  /** To column 0 of the next row, scrolling at the bottom. It is `soft` when a wrap caused it. */
  newline(soft: boolean): void;
  erase(top: number, left: number, bottom: number, right: number): void;
  /** An edit: the rectangle's contents shift `up` rows and `back` columns; negative counts go down and right. */
  scroll(top: number, left: number, bottom: number, right: number, up: number, back: number): void;
  /**
   * Scrolls to make room for more text. The rectangle's top `count` rows leave the screen and belong to the transcript,
   * and the others move up. The cursor stays. `soft` says whether the bottom row wrapped, as in `newline`. Without it,
   * that row stays joined to the next or not, as it was.
   */
  feed(top: number, left: number, bottom: number, right: number, count: number, soft?: boolean): void;
  /**
   * Says whether the text in these cells continues in the same columns of the next row, and overrides any earlier op.
   * Row -1 is the last row that was fed off the top. It can be parted from the next row, but not joined to it.
   */
  join(row: number, left: number, right: number, joined: boolean): void;
  /**
   * `fill` is the paper that erasing and scrolling leave, which on some machines is not the text's. Text in this pen
   * leads to the address `link`, which has from 1 to `LONGEST_LINK` characters, and no controls.
   */
  pen(ink: Colour, paper: Colour, attrs: number, fill: Colour, link?: string): void;
  /**
   * Draws a row's glyphs again, each in two cells, of which the left has the attributes `parts`. Those that no longer fit
   * are gone. With 0, each enlarged glyph goes back to one cell.
   */
  enlarge(row: number, parts: number): void;
  /** Changes a palette entry, and so the cells that use it. With `flash`, the entry alternates between two colours. */
  palette(index: number, rgb: Rgb, flash?: Rgb): void;
  /** Sets the colour of the border around the screen. `flash` is as for `palette`. */
  border(rgb: Rgb, flash?: Rgb): void;
  /** The normal ink and paper change places, or change back, in the cells already drawn too. */
  reverse(on: boolean): void;
  /**
   * Changes the character set, in the cells already drawn too. `glyphs` has a narrow code point for each of the
   * machine's own glyph numbers. A cell that was written with no number takes the number that its code point had in the
   * previous set, if that set had it.
   */
  charset(glyphs: ArrayLike<number>): void;
  /** From now on that glyph is drawn with this bitmap: a byte for each row, with the left pixel in the highest bit. */
  shape(code: number, rows: Uint8Array): void;
  cursor(visible: boolean): void;
  bell(): void;
  /** Changes the screen's size, and keeps the cells that fit. */
  resize(cols: number, rows: number): void;
  /** To a blank alternate screen, or back to the main one. */
  buffer(alternate: boolean): void;
  title(text: string): void;
  /** The program asked a question. `row` and `col` are the answer: a position, or for `size` two counts. The kind `key` says that it waits for a person to press one. */
  query(kind: QueryKind | "key", row: number, col: number): void;
  /**
   * For a `lost` op, `detail` tells it from others with that reason, so that a comparison sees it change. `isDrawing`
   * says that it is gone once the screen is cleared, as a setting is not. A loss that goes on for many bytes may be
   * reported as it starts, and again with its detail. Two such ops with one offset count once.
   */
  unsupported(kind: UnsupportedKind, reason: string, offset: number, detail?: string, isDrawing?: boolean): void;
}

/** The ops that draw nothing. Whoever runs a conversion may observe them. */
export interface Observer extends Partial<Pick<Sink, "unsupported">> {
  query?: ((kind: QueryKind, row: number, col: number) => void) | undefined;
}
