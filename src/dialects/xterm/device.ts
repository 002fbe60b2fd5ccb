import { ALL_ATTRS } from "../../ir/pen.js";
import type { Device } from "../../paint/device.js";
import type { TargetOptions } from "../dialect.js";
import { CSI, counting } from "../kit/ansi.js";
import { changePen, choosePen } from "./pens.js";

const columnAddress = counting("G");

/**
 * There is no `moveTo`, since the picture may start on any row, and no `left` or bare LF, since where those lead depends
 * on the terminal's width and on its tty. There is no bare CR either, since a pager would show it as `^M`.
 */
export const xtermDevice = ({ colorDepth = "truecolor" }: TargetOptions): Device => ({
  sharesScreen: true,
  hasScrollback: true,
  anySize: true,
  suitsTty: true,
  suitsPager: true,
  newline: "\r\n",
  toColumn: (col) => columnAddress(col + 1),
  up: counting("A"),
  down: counting("B"),
  right: counting("C"),
  erasesWith: "pen",
  eraseToRowEnd: `${CSI}K`,
  eraseCells: counting("X"),
  insertRows: counting("L"),
  deleteRows: counting("M"),
  attrs: ALL_ATTRS,
  choosePen: (source) => choosePen(source, colorDepth),
  pen: changePen,
  showCursor: `${CSI}?25h`,
  hideCursor: `${CSI}?25l`,
  bell: "\x07",
  reset: `${CSI}0m${CSI}H${CSI}2J`,
});
