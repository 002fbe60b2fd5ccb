import { Attr, STYLE_ATTRS } from "../../ir/pen.js";
import { type Device, withWrapOff } from "../../paint/device.js";
import { SI } from "../../util/control-codes.js";
import type { TargetOptions } from "../dialect.js";
import { ANSI_MOVES, basicColour, brightInkSgr, CSI, counting, sgr, VGA_COLOURS } from "../kit/ansi.js";
import { glyphBytesIn } from "../kit/code-page.js";
import { codes } from "../kit/controls.js";
import { AMIGA_GLYPHS, PALETTES } from "./machine.js";
import type { Variant } from "./parser.js";

const [WRAP_OFF, WRAP_ON] = [`${CSI}?7l`, `${CSI}?7h`];

/** The default palette has four pens, since only those are on every Amiga screen. */
function colours({ palette = "workbench4" }: TargetOptions): Pick<Device, "inks" | "pen"> {
  const { pens, ink } = PALETTES[palette];
  const fresh = { ink, paper: 0, attrs: 0 };
  const distinct = [...new Set(pens)];
  return {
    inks: { palette: distinct, ink, paper: 0, keepsHighlights: distinct.length < pens.length },
    pen: (to, from) => sgr(to, from, fresh, basicColour),
  };
}

/**
 * Resets all the state that the painter uses, without `ESC c`, which AROS prints as a `c`. AROS also prints any
 * sequence that it does not know, so the window is cleared last.
 */
const reset = (...own: string[]): string =>
  `${codes(SI)}${[...own, "20h", ">1h", "?7h", " p"].map((ending) => CSI + ending).join("")}\f`;

/** SGR 0 only goes back to the defaults, which a program may have changed with aSDSS. */
const consoleReset = (options: TargetOptions, moreStylesOff = ""): string =>
  reset(`22;23;24;27;28;${moreStylesOff}3${colours(options).inks?.ink};40;>0m`, " s", "t", "u");

const os3 = (options: TargetOptions): Device => ({
  ...ANSI_MOVES,
  ...colours(options),
  glyphs: glyphBytesIn(AMIGA_GLYPHS, options.codePage, { "\u00ad": 0xad, "\u03bc": 0xb5 }),
  autoWrap: true,
  lastColumn: withWrapOff(WRAP_OFF, WRAP_ON),
  // Whether an LF straight after a wrap moves down is not known.
  moveAfterWrap: true,
  newline: "\n",
  clear: "\f",
  eraseToRowEnd: `${CSI}K`,
  insertRows: counting("L"),
  deleteRows: counting("M"),
  attrs: STYLE_ATTRS & ~(Attr.blink | Attr.strike),
  showCursor: `${CSI} p`,
  hideCursor: `${CSI}0 p`,
  bell: "\x07",
  reset: consoleReset(options),
});

export const DEVICES: Record<Variant, (options: TargetOptions) => Device> = {
  os3,
  // A wrap would join two rows, after which erasing one would reach into the other.
  os4: (options) => ({
    ...os3(options),
    lastColumn: withWrapOff(WRAP_OFF, WRAP_ON, true),
    attrs: STYLE_ATTRS,
    reset: consoleReset(options, "25;26;29;"),
    eraseCells: counting("X"),
  }),
  ansi: (options) => ({
    ...os3(options),
    moveAfterWrap: false,
    left: counting("D"),
    erasesWith: "unknown",
    eraseCells: counting("X"),
    inks: { palette: VGA_COLOURS, ink: 7, paper: 0, papers: 8, isInAnsiOrder: true },
    attrs: STYLE_ATTRS & ~Attr.bold,
    pen: brightInkSgr,
    reset: reset("22;23;24;25;26;27;28;29;37;40m", " s"),
  }),
};
