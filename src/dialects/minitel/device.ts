import { Attr, PART_ATTRS } from "../../ir/pen.js";
import type { Device, EncodedGlyph } from "../../paint/device.js";
import { BS, ESC, HT, SI, SO } from "../../util/control-codes.js";
import { counting } from "../kit/ansi.js";
import { codes, stepping } from "../kit/controls.js";
import { CURSOR_OFF, CURSOR_ON, HOME } from "../videotex/code-table.js";
import { CodedRows, type RowCoder } from "../videotex/coded-rows.js";
// biome-ignore format: a list
import {
  BLACK, BLINK, COLOURS, CONCEAL, codeOf, INK, INVERSE, LEFT, mosaicBytes, PAPER, paperOf, patternOf, SEPARATED, TOP,
  UNDERLINE, WHITE,
} from "../videotex/look.js";
import { ERASED } from "../videotex/page-row.js";
import { BIAS, CONCEAL_AGAIN, DELIMITER, Esc, FIRST_ROW, LAST_ROW, MOSAIC, Pro, REP, US, ZONE } from "./machine.js";
import { letters, plannedGlyph, planRow, widthOf } from "./plan.js";
import { ENLARGED, FRESH_PEN, IN_G1, inSet, WAITING, withAttribute } from "./terminal.js";

// The shift state is the machine's pen, XORed with `FRESH_PEN` so that it starts at 0. This bit adds scroll mode.
const SCROLLING = 1 << 20;

/** Writes the codes that change a pen, and follows what they do to it. */
class PenCodes {
  bytes = "";
  pen: number;

  constructor(shift: number) {
    this.pen = shift ^ FRESH_PEN;
  }

  get encoded(): EncodedGlyph {
    return { bytes: this.bytes, shift: (this.pen & ~WAITING) ^ FRESH_PEN };
  }

  send(byte: number): void {
    this.bytes += codes(ESC, byte);
    this.pen = withAttribute(this.pen, byte) ?? this.pen;
  }

  useSet(isG1: boolean): void {
    if (isG1 === ((this.pen & IN_G1) !== 0)) return;
    this.bytes += codes(isG1 ? SO : SI);
    this.pen = inSet(this.pen, isG1);
  }

  /** Sends the codes that make the pen equal to `wanted` in the given `bits`. */
  take(wanted: number, bits: number): void {
    const differs = (this.pen ^ wanted) & bits;
    if (differs & INK) this.send(Esc.INK + (wanted & INK));
    if (differs & PAPER) this.send(Esc.PAPER + paperOf(wanted));
    if (differs & BLINK) this.send(wanted & BLINK ? Esc.BLINK : Esc.STEADY);
    if (differs & INVERSE) this.send(wanted & INVERSE ? Esc.INVERSE : Esc.NORMAL);
    if (differs & ENLARGED) this.send(Esc.SIZE + (wanted & TOP ? 1 : 0) + (wanted & LEFT ? 2 : 0));
    if (differs & UNDERLINE) this.send(wanted & UNDERLINE ? Esc.LINED : Esc.UNLINED);
    if (differs & CONCEAL) this.send(wanted & CONCEAL ? Esc.CONCEAL : Esc.UNCONCEAL);
  }

  useMode(scrolls: boolean): void {
    if (scrolls === ((this.pen & SCROLLING) !== 0)) return;
    this.bytes += scrolls ? Pro.SCROLL_MODE : Pro.PAGE_MODE;
    this.pen ^= SCROLLING;
  }
}

const REPEAT_LENGTH = 2;

/** No code erases a single cell, so a plain delimiter is written instead. It has the same effect on its row. */
function encode(planned: number, count: number, shift: number, isAtEdge: boolean): EncodedGlyph {
  const cell = planned === ERASED ? DELIMITER | WHITE : planned;
  const out = new PenCodes(shift);
  // In page mode, the last cell of the page can be printed without a scroll.
  if (isAtEdge) out.useMode(false);
  out.useSet((cell & MOSAIC) !== 0);
  const glyph =
    cell & MOSAIC
      ? codes(codeOf(patternOf(plannedGlyph(planned)) ?? 0))
      : (letters().get(plannedGlyph(planned)) ?? " ");
  if (cell & MOSAIC) out.take(cell | (cell & SEPARATED ? UNDERLINE : 0), INK | PAPER | BLINK | UNDERLINE);
  else out.take(cell, INVERSE | ENLARGED | (glyph !== " " ? INK | BLINK : cell & INVERSE ? INK : 0));
  if (cell & DELIMITER) {
    out.take(cell, ZONE);
    const again = codes(ESC, Esc.PAPER + paperOf(cell)) + glyph;
    out.bytes += (out.pen & WAITING ? glyph : again) + again.repeat(count - 1);
  } else {
    const rest = glyph.repeat(count - 1);
    out.bytes += glyph + (rest.length > REPEAT_LENGTH ? codes(REP, BIAS + count - 1) : rest);
  }
  return out.encoded;
}

const CODER: RowCoder = { plan: planRow, encode, widthOf, eraseRest: "\x1b[K" };

function encodeControl(bytes: string, shift: number, scrolls: boolean): EncodedGlyph {
  const out = new PenCodes(/[\f\x1e\x1f]/.test(bytes) ? shift & SCROLLING : shift);
  if (scrolls) out.useMode(true);
  out.bytes += bytes;
  return out.encoded;
}

function endShift(shift: number): string {
  const out = new PenCodes(shift);
  out.useMode(false);
  out.useSet(false);
  out.take(FRESH_PEN, INK | BLINK | INVERSE | ENLARGED | ZONE);
  return out.bytes;
}

const address = (row: number, col: number): string => codes(US, BIAS + row, BIAS + col + 1);
const [insertRows, deleteRows] = ["L", "M"].map(counting);

function scroll(top: number, bottom: number, up: number): string | undefined {
  if (top < FIRST_ROW) return undefined;
  const count = Math.abs(up);
  const deleting = address(up > 0 ? top : bottom - count, 0) + deleteRows(count);
  const inserting = address(up > 0 ? bottom - count : top, 0) + insertRows(count);
  return bottom <= LAST_ROW ? deleting + inserting : up > 0 ? deleting : inserting;
}

/** FF leaves the service row alone, so that is first filled with blank mosaics, which equal erased cells. */
const CLEAR_ALL = `${address(0, 0)}\x0e\x18\f`;

/** `first` is the machine's row that the device counts from. */
const deviceFrom = (first: number): Device => ({
  glyphs: new Map([...mosaicBytes(), ...letters()]),
  inks: { palette: COLOURS, ink: WHITE, paper: BLACK, matchesHue: true },
  attrs: Attr.blink | Attr.inverse | Attr.underline | Attr.conceal | Attr.separated | PART_ATTRS,
  paintRows: (tools) => new CodedRows(tools, CODER),
  encodeControl,
  endShift,
  // A tall glyph wraps by two rows, and row 0 does not wrap at all.
  wrapIsUnsure: true,
  newline: "\r\n",
  carriageReturn: "\r",
  moveTo: (row, col) => address(first + row, col),
  left: stepping(BS),
  right: stepping(HT),
  scroll: (top, bottom, up) => scroll(first + top, first + bottom, up),
  hidesCursor: true,
  showCursor: codes(CURSOR_ON),
  hideCursor: codes(CURSOR_OFF),
  bell: "\x07",
  reset: `${Pro.PAGE_MODE}${Pro.ARROWS_ON}${CONCEAL_AGAIN}${codes(HOME)}\x1b[4l${codes(CURSOR_OFF)}${CLEAR_ALL}`,
  clear: first === 0 ? CLEAR_ALL : "\f",
});

export const minitelDevice = (): Device => ({
  ...deviceFrom(FIRST_ROW),
  topMargin: FIRST_ROW,
  withTopRow: { ...deviceFrom(0), fixedTop: true },
});
