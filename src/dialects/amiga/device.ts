import { ALL_ATTRS, Attr } from "../../ir/pen.js";
import { type Device, withWrapOff } from "../../paint/device.js";
import type { TargetOptions } from "../dialect.js";
import { ANSI_MOVES, basicColour, brightInkSgr, CSI, counting, sgr, VGA_COLOURS } from "../kit/ansi.js";
import { glyphBytesIn } from "../kit/code-page.js";
import { AMIGA_GLYPHS, PALETTES } from "./machine.js";
import type { Variant } from "./parser.js";

const { pens, ink } = PALETTES.workbench;
const FRESH = { ink, paper: 0, attrs: 0 };
const [WRAP_OFF, WRAP_ON] = [`${CSI}?7l`, `${CSI}?7h`];

const os3 = ({ codePage }: TargetOptions): Device => ({
  ...ANSI_MOVES,
  glyphs: glyphBytesIn(AMIGA_GLYPHS, codePage, { "\u00ad": 0xad, "\u03bc": 0xb5 }),
  autoWrap: true,
  lastColumn: withWrapOff(WRAP_OFF, WRAP_ON),
  // Whether an LF straight after a wrap moves down is not known.
  moveAfterWrap: true,
  newline: "\n",
  clear: "\f",
  eraseToRowEnd: `${CSI}K`,
  insertRows: counting("L"),
  deleteRows: counting("M"),
  inks: { palette: pens, ink, paper: 0 },
  attrs: ALL_ATTRS & ~(Attr.blink | Attr.strike),
  pen: (to, from) => sgr(to, from, FRESH, basicColour),
  showCursor: `${CSI} p`,
  hideCursor: `${CSI}0 p`,
  bell: "\x07",
  reset: "\x1bc",
});

export const DEVICES: Record<Variant, (options: TargetOptions) => Device> = {
  os3,
  // A wrap would join two rows, after which erasing one would reach into the other.
  os4: (options) => ({
    ...os3(options),
    lastColumn: withWrapOff(WRAP_OFF, WRAP_ON, true),
    attrs: ALL_ATTRS,
    eraseCells: counting("X"),
  }),
  ansi: (options) => ({
    ...os3(options),
    moveAfterWrap: false,
    left: counting("D"),
    erasesWith: "unknown",
    eraseCells: counting("X"),
    inks: { palette: VGA_COLOURS, ink: 7, paper: 0, papers: 8 },
    attrs: ALL_ATTRS & ~Attr.bold,
    pen: brightInkSgr,
  }),
};
