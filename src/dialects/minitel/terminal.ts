import type { Sink } from "../../ir/sink.js";
import { SPACE } from "../../screen/glyphs.js";
import { Carriage, clamp } from "../kit/carriage.js";
// biome-ignore format: a list
import {
  BLINK, CONCEAL, INK, INVERSE, LEFT, MOSAICS, onPaper, PAGE_SETUP, PAPER, patternIn, SEPARATED, TOP, UNDERLINE,
  WHITE, withGlyph,
} from "../videotex/look.js";
import { Page } from "../videotex/page.js";
import { COLS } from "../videotex/page-row.js";
import { DELIMITER, Esc, FIRST_ROW, G0, LAST_ROW, MOSAIC, SIZE, ZoneRule } from "./machine.js";

// A pen has the bits of a look, and the next two. `UNDERLINE` underlines letters, and separates mosaics.
export const IN_G1 = 1 << 15;
/** A zone change is waiting for a space. */
export const WAITING = 1 << 16;
export const FRESH_PEN = WHITE;
export const ENLARGED = TOP | LEFT;

const PAGE = { top: FIRST_ROW, left: 0, bottom: LAST_ROW + 1, right: COLS };
const TEXT_BITS = INK | BLINK | INVERSE | ENLARGED;

/** The pen after SO or SI. */
export const inSet = (pen: number, isG1: boolean): number =>
  (pen & ~(ENLARGED | INVERSE | IN_G1 | (isG1 || pen & IN_G1 ? UNDERLINE : 0))) | (isG1 ? IN_G1 : 0);

/** The pen after ESC and `byte`, or `undefined` if that is no attribute's code. */
export function withAttribute(pen: number, byte: number): number | undefined {
  const colour = byte & INK;
  if (byte - colour === Esc.INK) return (pen & ~INK) | colour;
  if (byte - colour === Esc.PAPER) return (pen & ~PAPER) | onPaper(colour) | WAITING;
  if ((byte & ~3) === Esc.SIZE)
    return pen & IN_G1 ? pen : (pen & ~ENLARGED) | (byte & 1 ? TOP : 0) | (byte & 2 ? LEFT : 0);
  switch (byte) {
    case Esc.BLINK:
    case Esc.STEADY:
      return byte === Esc.BLINK ? pen | BLINK : pen & ~BLINK;
    case Esc.INVERSE:
    case Esc.NORMAL:
      return byte === Esc.INVERSE && !(pen & IN_G1) ? pen | INVERSE : pen & ~INVERSE;
    case Esc.CONCEAL:
    case Esc.UNCONCEAL:
      return (byte === Esc.CONCEAL ? pen | CONCEAL : pen & ~CONCEAL) | WAITING;
    case Esc.LINED:
    case Esc.UNLINED:
      return (byte === Esc.LINED ? pen | UNDERLINE : pen & ~UNDERLINE) | (pen & IN_G1 ? 0 : WAITING);
    default:
      return undefined;
  }
}

/** The Minitel's screen, cursor and pen. Call `page.settle` before any method except those that print. */
export class Terminal {
  readonly carriage: Carriage;
  readonly page: Page;
  readonly rule = new ZoneRule();
  pen = FRESH_PEN;
  scrolls = false;
  inserts = false;
  /** The position and the pen that an LF returns to from row 0. */
  private readonly saved = { row: FIRST_ROW, col: 0, pen: FRESH_PEN };

  constructor(sink: Sink) {
    this.carriage = new Carriage(sink, { ...SIZE, ...PAGE_SETUP, topMargin: FIRST_ROW });
    this.page = new Page(this.carriage, this.rule);
    this.carriage.place(FIRST_ROW, 0);
  }

  /** Prints a code of the present set. In G0, `glyph` may take the place of its own. */
  print(code: number, glyph = G0[code]): void {
    const { carriage, page } = this;
    const cell = this.#cellFor(code, glyph);
    if (cell & ENLARGED || this.inserts) this.#putCarefully(cell);
    else page.put(cell);
    if (carriage.col === COLS) this.#wrap();
  }

  /** Prints a run of plain text from `from` on, if it can. Returns the index of the next byte. */
  printText(bytes: Uint8Array, from: number): number {
    if (this.pen & (IN_G1 | WAITING | ENLARGED) || this.inserts) return from;
    const next = this.page.putText(bytes, from, this.pen & TEXT_BITS);
    if (this.carriage.col === COLS) this.#wrap();
    return next;
  }

  #cellFor(code: number, glyph: number): number {
    if (this.pen & TOP && this.carriage.row <= FIRST_ROW) this.pen &= ~ENLARGED;
    const { pen } = this;
    if (code === SPACE && pen & WAITING) {
      this.pen &= ~WAITING;
      return withGlyph(SPACE, DELIMITER | (pen & (TEXT_BITS | PAPER | CONCEAL | (pen & IN_G1 ? 0 : UNDERLINE))));
    }
    if (!(pen & IN_G1)) return withGlyph(glyph, pen & TEXT_BITS);
    this.pen &= ~WAITING;
    const pattern = patternIn(code);
    return withGlyph(
      MOSAICS[pattern],
      MOSAIC | (pen & (INK | PAPER | BLINK)) | (pen & UNDERLINE && pattern ? SEPARATED : 0),
    );
  }

  #putCarefully(given: number): void {
    const { carriage, page } = this;
    const { row, col } = carriage;
    const cell = col === COLS - 1 ? given & ~LEFT : given;
    const width = cell & LEFT ? 2 : 1;
    for (let index = cell & TOP ? row - 1 : row; index <= row; index++) {
      if (cell & TOP || this.inserts) page.settle();
      carriage.place(index, col);
      if (this.inserts && row > 0) page.shift(-width);
      for (let done = 0; done < width; done++) page.put(cell);
    }
  }

  #wrap(): void {
    const { carriage } = this;
    this.page.settle();
    if (carriage.row === 0) carriage.place(0, COLS - 1);
    else if (!(this.pen & TOP)) this.down(0, this.scrolls);
    else if (!this.scrolls && carriage.row >= LAST_ROW - 1) carriage.place(FIRST_ROW + 1, 0);
    else for (let done = 0; done < 2; done++) this.down(0);
  }

  /** In page mode a full row needs no line end, so a wrap joins its rows (`isSoft`) only in scroll mode. */
  down(col: number, isSoft = false): void {
    const { carriage, page, saved } = this;
    if (carriage.row === 0) {
      this.pen = saved.pen;
      carriage.place(saved.row, saved.col);
    } else if (carriage.row === LAST_ROW && !this.scrolls) {
      carriage.place(FIRST_ROW, col);
    } else {
      const isAtBottom = carriage.row === LAST_ROW;
      if (isAtBottom) {
        page.beforeFeed(PAGE);
        carriage.sink.feed(PAGE.top, 0, PAGE.bottom, COLS, 1, isSoft);
        carriage.place(LAST_ROW - 1, carriage.col);
      }
      carriage.newline(isSoft);
      carriage.place(carriage.row, col);
      if (isAtBottom) page.afterFeed(PAGE);
    }
  }

  up(col: number): void {
    const { carriage } = this;
    const { row } = carriage;
    if (row === 0) return;
    carriage.place(row > FIRST_ROW ? row - 1 : this.scrolls ? row : LAST_ROW, col);
    if (row === FIRST_ROW && this.scrolls) this.page.scroll(PAGE, -1);
  }

  left(): void {
    const { row, col } = this.carriage;
    if (col > 0) this.carriage.place(row, col - 1);
    else this.up(COLS - 1);
  }

  right(): void {
    const { row, col } = this.carriage;
    if (col < COLS - 1) this.carriage.place(row, col + 1);
    else if (row > 0) this.down(0);
  }

  /** Moves the cursor, and resets the pen. */
  address(row: number, col: number): void {
    const { carriage, pen } = this;
    if (row === 0 && carriage.row > 0) Object.assign(this.saved, { row: carriage.row, col: carriage.col, pen });
    this.pen = FRESH_PEN;
    carriage.place(row, col);
  }

  clear(): void {
    this.page.clearBelowTop();
    this.address(FIRST_ROW, 0);
  }

  /** Obeys CAN, which prints spaces to the end of the row and leaves the cursor where it is. */
  fillRow(): void {
    const { carriage, page } = this;
    const { row, col } = carriage;
    if (this.pen & TOP && row <= FIRST_ROW) this.pen &= ~ENLARGED;
    for (let index = this.pen & TOP ? row - 1 : row; index <= row; index++) {
      carriage.place(index, col);
      while (carriage.col < COLS)
        page.put(this.pen & IN_G1 ? this.#cellFor(SPACE, SPACE) : withGlyph(SPACE, this.pen & TEXT_BITS));
      page.settle();
    }
    carriage.place(row, col);
  }

  /** Obeys a control sequence with those parameters, of which a missing one is 0. Returns false if it does nothing. */
  edit(final: string, first: number, second: number): boolean {
    const { carriage, page } = this;
    const { row, col } = carriage;
    const count = Math.max(1, first);
    if (row === 0) return false;
    if (final === "A" || final === "B") this.#moveTo(final === "A" ? row - count : row + count, col);
    else if (final === "C" || final === "D") this.#moveTo(row, final === "C" ? col + count : col - count);
    else if (final === "H") this.#moveTo(first, second - 1);
    else if (final === "P" || final === "@") page.shift(final === "P" ? count : -count);
    else if (final === "L" || final === "M") {
      page.scroll({ ...PAGE, top: row }, final === "M" ? count : -count);
      carriage.place(row, 0);
    } else if ((final === "h" || final === "l") && first === 4) this.inserts = final === "h";
    else if ((final === "J" || final === "K") && first <= 2) this.#erase(first, final === "J");
    else return false;
    return true;
  }

  #moveTo(row: number, col: number): void {
    this.carriage.place(clamp(row, FIRST_ROW, LAST_ROW), clamp(col, 0, COLS - 1));
  }

  /** `part` is 0 from the cursor on, 1 up to it, and 2 for all. */
  #erase(part: number, isPage: boolean): void {
    const { page } = this;
    const { row, col } = this.carriage;
    if (isPage && (part === 2 || (part === 0 && row === FIRST_ROW && col === 0))) {
      page.clearBelowTop();
      return;
    }
    if (isPage && part === 1) page.erase(FIRST_ROW, 0, row, COLS);
    page.erase(row, part === 0 ? col : 0, row + 1, part === 1 ? col + 1 : COLS);
    if (isPage && part === 0) page.erase(row + 1, 0, PAGE.bottom, COLS);
  }
}
