import type { Device } from "../../paint/device.js";
import { isControlCode } from "../../util/control-codes.js";
import { glyphBytes } from "../kit/charset.js";
import { codes, stepping } from "../kit/controls.js";
import {
  COLOURS,
  CPC_GLYPHS,
  Cpc,
  FAR_EDGE,
  GLYPH_ROWS,
  MODES,
  modeOf,
  POWER_ON_BORDER,
  POWER_ON_INKS,
  POWER_ON_SECOND_INKS,
} from "./machine.js";

const WHOLE_WINDOW = codes(Cpc.WINDOW, 0, FAR_EDGE, 0, FAR_EDGE);
/** Enough ignored bytes to complete any command that was only partly sent. */
const FINISH_COMMAND = codes(Cpc.IGNORED).repeat(9);

const setInk = (ink: number, colour: number, flash: number): string => codes(Cpc.INK, ink, colour, flash);
const setBorder = (colour: number, flash: number): string => codes(Cpc.BORDER, colour, flash);
const define = (code: number, rows: readonly number[]): string =>
  codes(Cpc.SYMBOL, code, ...Array.from({ length: GLYPH_ROWS }, (_, at) => rows[at] ?? 0));

/** A window scrolls when the firmware finds the cursor outside it. A NUL makes the firmware look at once. */
function scroll(top: number, bottom: number, up: number, { rows }: { rows: number }): string {
  const roll = up > 0 ? codes(Cpc.LOCATE, 1, bottom - top + 1, Cpc.VALIDATE) : codes(Cpc.HOME, Cpc.UP, Cpc.VALIDATE);
  const rolls = roll + codes(up > 0 ? Cpc.DOWN : Cpc.UP, Cpc.VALIDATE).repeat(Math.abs(up) - 1);
  return bottom - top === rows ? rolls : codes(Cpc.WINDOW, 0, FAR_EDGE, top, bottom - 1) + rolls + WHOLE_WINDOW;
}

export const cpcDevice = (): Device => ({
  glyphs: glyphBytes(CPC_GLYPHS, { "\u00b5": 0xb7, "\u2126": 0xbf, "’": 0x27 }, (byte) =>
    isControlCode(byte) ? codes(Cpc.PRINT_GLYPH, byte) : codes(byte),
  ),
  autoWrap: true,
  wrapWaits: true,
  newlineScrollWaits: true,
  endWait: codes(Cpc.VALIDATE),
  newline: codes(Cpc.RETURN, Cpc.DOWN),
  carriageReturn: codes(Cpc.RETURN),
  home: codes(Cpc.HOME),
  moveTo: (row, col) => codes(Cpc.LOCATE, col + 1, row + 1),
  up: stepping(Cpc.UP),
  down: stepping(Cpc.DOWN),
  left: stepping(Cpc.LEFT),
  right: stepping(Cpc.RIGHT),
  erasesWith: "pen",
  clear: codes(Cpc.CLS),
  eraseToRowEnd: codes(Cpc.ERASE_RIGHT),
  scroll,
  inks: {
    palette: POWER_ON_INKS,
    ink: 1,
    paper: 0,
    settable: {
      colours: COLOURS,
      count: (size) => MODES[modeOf(size)].inks,
      set: setInk,
      flashes: POWER_ON_SECOND_INKS,
      border: { fresh: POWER_ON_BORDER, set: setBorder },
    },
  },
  shapes: { glyphs: CPC_GLYPHS, define },
  pen: (to, from) => {
    if (to.ink === from?.paper && to.paper === from.ink) return codes(Cpc.SWAP_INKS);
    return (
      (to.paper === from?.paper ? "" : codes(Cpc.PAPER, to.paper)) +
      (to.ink === from?.ink ? "" : codes(Cpc.PEN, to.ink))
    );
  },
  showCursor: codes(Cpc.CURSOR_ON),
  hideCursor: codes(Cpc.CURSOR_OFF),
  bell: codes(Cpc.BELL),
  reset:
    FINISH_COMMAND +
    codes(Cpc.OUTPUT_ON, Cpc.MODE, 1, Cpc.PAPER, 0, Cpc.PEN, 1) +
    POWER_ON_INKS.map((rgb, ink) => setInk(ink, COLOURS.indexOf(rgb), COLOURS.indexOf(POWER_ON_SECOND_INKS[ink]))).join(
      "",
    ) +
    setBorder(COLOURS.indexOf(POWER_ON_BORDER), COLOURS.indexOf(POWER_ON_BORDER)),
  modes: {
    fresh: MODES[1],
    sizeFor: (source) => MODES.find(({ cols }) => cols >= source.cols) ?? MODES[2],
    set: (size) => codes(Cpc.MODE, modeOf(size)),
  },
});
