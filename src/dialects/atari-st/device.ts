import { Attr } from "../../ir/pen.js";
import { type Device, type Pen, withWrapOff } from "../../paint/device.js";
import { glyphBytes, inversePairs } from "../kit/charset.js";
import { codes } from "../kit/controls.js";
import { COLOUR_BIAS, glyphs, type Mode, POSITION_BIAS } from "./machine.js";

const ALIASES = { μ: 0xe6, "\u2126": 0xea, Δ: 0x7f };

const repeating = (command: string) => (count: number) => command.repeat(count);

const pen = (to: Pen, from?: Pen): string =>
  (to.ink === from?.ink ? "" : `\x1bb${codes(COLOUR_BIAS + to.ink)}`) +
  (to.paper === from?.paper ? "" : `\x1bc${codes(COLOUR_BIAS + to.paper)}`) +
  (to.attrs === from?.attrs ? "" : to.attrs ? "\x1bp" : "\x1bq");

export const atariStDevice = ({ palette }: Mode): Device => ({
  glyphs: glyphBytes(glyphs(), ALIASES),
  inverseGlyphs: inversePairs("█ "),
  // Whatever ran before may have left wrapping on, so it is turned off before each glyph in the last column.
  lastColumn: withWrapOff("\x1bw", "", true),
  newline: "\r\n",
  carriageReturn: "\r",
  home: "\x1bH",
  moveTo: (row, col) => `\x1bY${codes(POSITION_BIAS + row, POSITION_BIAS + col)}`,
  up: repeating("\x1bA"),
  down: repeating("\x1bB"),
  right: repeating("\x1bC"),
  left: repeating("\b"),
  erasesWith: "pen",
  clear: "\x1bE",
  eraseToRowEnd: "\x1bK",
  insertRows: repeating("\x1bL"),
  deleteRows: repeating("\x1bM"),
  inks: { palette, ink: palette.length - 1, paper: 0, storesPixels: true, matchesHue: true },
  attrs: Attr.inverse,
  pen,
  showCursor: "\x1be",
  hideCursor: "\x1bf",
  bell: "\x07",
  // The NULs finish any command that was half sent.
  reset: `\0\0\x1bw${pen({ ink: palette.length - 1, paper: 0, attrs: 0 })}\x1bE\x1be`,
});
