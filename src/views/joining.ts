// Whether a transcript joins a wrapped row to the next.
import { isBlockGlyph, VACANT } from "../screen/glyphs.js";
import type { Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import { pickName } from "../util/names.js";
import { hasColouredPaper } from "./seen.js";

/** `auto` joins the rows of text, and keeps those of a picture apart. */
export type JoinMode = "auto" | "always" | "never";

export const joinMode = (given = "auto"): JoinMode => pickName(given, ["auto", "always", "never"], "way to join");

const codesOf = (text: string): Set<number> => new Set([...text].map((char) => char.charCodeAt(0)));
const RIGHT_SIDES = codesOf("│┐┘┤║╗╝╣╮╯");
const LEFT_SIDES = codesOf("│┌└├║╔╚╠╭╰");

const isGraphic = (screen: Screen, row: Row, col: number): boolean =>
  row.glyph(col) !== VACANT && (isBlockGlyph(row.glyph(col)) || hasColouredPaper(screen, row, col));

/**
 * For a row that wrapped after column `end - 1`, and goes on at column `left` of `next`. There is no `next` if the
 * wrap itself pushes the row out, as it does where there is only one.
 */
export function joinsAt(
  screen: Screen,
  mode: JoinMode,
  row: Row,
  end: number,
  next: Row | undefined,
  left: number,
): boolean {
  if (mode !== "auto") return mode === "always";
  if (screen.setup.art || isGraphic(screen, row, end - 1)) return false;
  if (next === undefined) return true;
  const betweenSidesOfBox = RIGHT_SIDES.has(row.glyph(end - 1)) && LEFT_SIDES.has(next.glyph(left));
  return !betweenSidesOfBox && !isGraphic(screen, next, left);
}
