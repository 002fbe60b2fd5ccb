import { DEVICE_ATTRS } from "../../ir/pen.js";
import type { Device } from "../../paint/device.js";
import { utf8Bytes } from "../../util/bytes.js";
import { hexByte } from "../../util/errors.js";
import type { TargetOptions } from "../dialect.js";
import { CSI, counting } from "../kit/ansi.js";
import { glyphBytes } from "../kit/charset.js";
import { printableIn } from "../kit/code-page.js";
import { changePen, choosePen, NORMAL_PEN } from "./pens.js";

const columnAddress = counting("G");

/** An address may hold only printable ASCII. */
const percentEncoded = (text: string): string => Array.from(utf8Bytes(text), (byte) => `%${hexByte(byte)}`).join("");

/**
 * There is no `moveTo`, since the picture may start on any row, and no `left` or bare LF, since where those lead depends
 * on the terminal's width and on its tty. There is no bare CR either, since a pager would show it as `^M`.
 */
const CONTROLS = {
  toColumn: (col) => columnAddress(col + 1),
  up: counting("A"),
  down: counting("B"),
  right: counting("C"),
  erasesWith: "pen",
  eraseToRowEnd: `${CSI}K`,
  eraseCells: counting("X"),
  insertRows: counting("L"),
  deleteRows: counting("M"),
  showCursor: `${CSI}?25h`,
  hideCursor: `${CSI}?25l`,
  reset: `${CSI}0m${CSI}H${CSI}2J`,
  link: (address = "") => `\x1b]8;;${address.replace(/[^ -~]+/g, percentEncoded)}\x1b\\`,
} satisfies Partial<Device>;

/** A dumb terminal can only return its carriage and start a new line. */
const DUMB_CONTROLS = { carriageReturn: "\r", reset: "" } satisfies Partial<Device>;

export function xtermDevice(options: TargetOptions): Device {
  const { codePage, dumb, colorDepth } = options;
  const printable = codePage && printableIn(codePage);
  const isPlain = dumb && colorDepth === "none";
  return {
    ...(dumb ? DUMB_CONTROLS : CONTROLS),
    glyphs: printable && glyphBytes(printable),
    sharesScreen: true,
    hasScrollback: true,
    anySize: true,
    suitsTty: true,
    suitsPager: true,
    newline: "\r\n",
    attrs: DEVICE_ATTRS,
    choosePen: (source) => (isPlain ? NORMAL_PEN : choosePen(source, options)),
    pen: isPlain ? () => "" : changePen,
    bell: "\x07",
  };
}
