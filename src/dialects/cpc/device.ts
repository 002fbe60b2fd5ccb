import type { Device } from "../../paint/device.js";
import { glyphBytes } from "../kit/charset.js";
import { codes } from "../kit/controls.js";
import { CPC_GLYPHS } from "./charset.js";
import { COLOURS, FAR_EDGE, MODES, modeOf, POWER_ON_INKS } from "./machine.js";

const WHOLE_WINDOW = codes(26, 0, FAR_EDGE, 0, FAR_EDGE);
/** Enough do-nothing bytes to finish any command that was half sent. */
const FINISH_COMMAND = "\x1b".repeat(9);

const setInk = (ink: number, colour: number): string => codes(28, ink, colour, colour);
const stepping = (code: number) => (count: number) => codes(code).repeat(count);

/** A window rolls when the cursor is found outside it, which a NUL makes happen at once. */
function scroll(top: number, bottom: number, up: number, { rows }: { rows: number }): string {
  const roll = up > 0 ? codes(31, 1, bottom - top + 1, 0) : codes(30, 11, 0);
  const rolls = roll + codes(up > 0 ? 10 : 11, 0).repeat(Math.abs(up) - 1);
  return bottom - top === rows ? rolls : codes(26, 0, FAR_EDGE, top, bottom - 1) + rolls + WHOLE_WINDOW;
}

export const cpcDevice = (): Device => ({
  glyphs: glyphBytes(CPC_GLYPHS, { "\u00b5": 0xb7, "\u2126": 0xbf, "’": 0x27 }, (byte) =>
    byte < 0x20 ? codes(1, byte) : codes(byte),
  ),
  autoWrap: true,
  wrapWaits: true,
  newlineScrollWaits: true,
  endWait: "\0",
  newline: "\r\n",
  carriageReturn: "\r",
  home: codes(30),
  moveTo: (row, col) => codes(31, col + 1, row + 1),
  up: stepping(11),
  down: stepping(10),
  left: stepping(8),
  right: stepping(9),
  erasesWith: "pen",
  clear: codes(12),
  eraseToRowEnd: codes(18),
  scroll,
  inks: {
    palette: POWER_ON_INKS,
    ink: 1,
    paper: 0,
    settable: { colours: COLOURS, count: (size) => MODES[modeOf(size)].inks, set: setInk },
  },
  pen: (to, from) => {
    if (to.ink === from?.paper && to.paper === from.ink) return codes(24);
    return (to.paper === from?.paper ? "" : codes(14, to.paper)) + (to.ink === from?.ink ? "" : codes(15, to.ink));
  },
  showCursor: codes(3),
  hideCursor: codes(2),
  bell: codes(7),
  reset:
    FINISH_COMMAND +
    codes(6, 4, 1, 14, 0, 15, 1) +
    POWER_ON_INKS.map((rgb, ink) => setInk(ink, COLOURS.indexOf(rgb))).join(""),
  modes: {
    fresh: MODES[1],
    sizeFor: (source) => MODES.find(({ cols }) => cols >= source.cols) ?? MODES[2],
    set: (size) => codes(4, modeOf(size)),
  },
});
