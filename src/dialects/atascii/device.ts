import { Attr } from "../../ir/pen.js";
import type { Device, EncodedGlyph, LastCells, Pen } from "../../paint/device.js";
import { once } from "../../util/once.js";
import { glyphBytes, inversePairs } from "../kit/charset.js";
import { codes, shortWayRound, stepping } from "../kit/controls.js";
import { Atari, glyphs, INVERSE, isControl, SIZE } from "./machine.js";

const ALIASES = { "│": 0x7c, "●": 0x14, "◆": 0x60, "◄": 0x7e, "►": 0x7f };
const INVERSE_UNKNOWN = codes("?".charCodeAt(0) | INVERSE);

function encodeByte(byte: number): EncodedGlyph {
  if (byte === Atari.EOL) return { bytes: INVERSE_UNKNOWN, shift: 0, loss: '␛ in inverse became "?"' };
  return { bytes: isControl(byte) ? codes(Atari.ESC, byte) : codes(byte), shift: 0 };
}

const encodings = once(() => Array.from({ length: 256 }, (_, byte) => encodeByte(byte)));

const encodeGlyph = (_codePoint: number, bytes: string, { attrs }: Pen): EncodedGlyph =>
  encodings()[bytes.charCodeAt(0) | (attrs & Attr.inverse ? INVERSE : 0)];

/** A glyph printed in the last column would link two rows, so it is written one column early and pushed into place. */
const writeLastCells = ({ pen, glyph, lastIsBlank }: LastCells): string =>
  (lastIsBlank ? "" : codes(Atari.DELETE)) + pen(1) + glyph(1) + codes(Atari.LEFT, Atari.INSERT) + pen(0) + glyph(0);

export const atasciiDevice = (leftMargin: number): Device => ({
  glyphs: glyphBytes(glyphs(), ALIASES),
  inverseGlyphs: inversePairs("█ ▀▄▐▌▛▗▜▖▙▝▟▘◤◢◥◣▊🮇▆🮂🮅▂🮊▎◘•"),
  encodeGlyph,
  attrs: Attr.inverse,
  autoWrap: true,
  lastColumn: { width: 2, always: true, write: writeLastCells },
  leftMargin,
  newline: codes(Atari.EOL),
  up: shortWayRound(Atari.UP, Atari.DOWN, SIZE.rows),
  down: shortWayRound(Atari.DOWN, Atari.UP, SIZE.rows),
  left: shortWayRound(Atari.LEFT, Atari.RIGHT, SIZE.cols - leftMargin),
  right: shortWayRound(Atari.RIGHT, Atari.LEFT, SIZE.cols - leftMargin),
  clear: codes(Atari.CLEAR),
  insertRows: stepping(Atari.INSERT_LINE),
  deleteRows: stepping(Atari.DELETE_LINE),
  bell: codes(Atari.BELL),
  // The EOL uses up an ESC that is waiting.
  reset: codes(Atari.EOL, Atari.CLEAR),
});
