import type { Rgb } from "../../ir/pen.js";
import { CUBE_AND_GREYS } from "../kit/extended-colour.js";

export const BASIC_COLOURS: readonly Rgb[] = [
  0x000000, 0xcd0000, 0x00cd00, 0xcdcd00, 0x0000ee, 0xcd00cd, 0x00cdcd, 0xe5e5e5, 0x7f7f7f, 0xff0000, 0x00ff00,
  0xffff00, 0x5c5cff, 0xff00ff, 0x00ffff, 0xffffff,
];

/** xterm's own 256 colours. A theme may change the first 16. */
export const XTERM_COLOURS: readonly Rgb[] = [...BASIC_COLOURS, ...CUBE_AND_GREYS];

export const THEMED_COLOURS = BASIC_COLOURS.length;
export const [BLACK, LIGHT_GREY] = [0, 7];
