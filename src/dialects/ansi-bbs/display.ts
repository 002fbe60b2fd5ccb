import { type Display, SPACED_CELL_WIDTH } from "../../ir/display.js";
import type { DialectOption, DialectOptions } from "../dialect.js";

export const CELL_WIDTH: DialectOption = {
  name: "cell-width",
  summary: "in a picture of ansi-bbs, the pixels across a cell: 8, or 9 as on a VGA",
  choices: ["8", String(SPACED_CELL_WIDTH)],
};

export const CELL_HEIGHT: DialectOption = {
  name: "cell-height",
  summary: "in a picture of ansi-bbs, the pixels down a cell: 16, or 8 as with 50 rows",
  choices: ["16", "8"],
};

/** A VGA blinks after every 16 of its 70 frames a second. */
const BLINK_MS = 230;

export function displayFor(given: DialectOptions = {}): Display {
  const cellHeight = Number(given[CELL_HEIGHT.name] ?? 16);
  const cellWidth = Number(given[CELL_WIDTH.name] ?? 8);
  return { typeface: cellHeight === 8 ? "square" : "thick", cellWidth, cellHeight, blinkMs: BLINK_MS };
}

export const optionsForFont = (font: string): DialectOptions | undefined =>
  /^IBM (VGA50|EGA43)\b/.test(font) ? { [CELL_HEIGHT.name]: "8" } : undefined;
