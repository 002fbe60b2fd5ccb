// Whether a transcript joins a wrapped row to the next.
import { Attr, DEFAULT_COLOUR } from "../ir/pen.js";
import { codePoints, isBlankGlyph, isBlockGlyph, VACANT } from "../screen/glyphs.js";
import { PenRun } from "../screen/pen-runs.js";
import type { Columns, Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import { hasColouredPaper } from "./seen.js";

/** `auto` joins the rows of text, and keeps those of a picture apart. */
export type JoinMode = "auto" | "always" | "never";

const RIGHT_SIDES = new Set(codePoints("│┐┘┤║╗╝╣╮╯"));
const LEFT_SIDES = new Set(codePoints("│┌└├║╔╚╠╭╰"));

export interface JoinRule {
  readonly join?: JoinMode | undefined;
  /**
   * With these, a coloured paper or a source that is art is no sign of a picture. A comparison may need that for both
   * sides alike.
   */
  readonly ignoresPaper?: boolean;
  readonly ignoresArt?: boolean;
  /** Golden files before version 3 take even a highlighted word for a part of a picture. */
  readonly splitsHighlights?: boolean;
}

const isBoxGlyph = (glyph: number): boolean => glyph >= 0x2500 && glyph <= 0x257f;

const run = new PenRun();

function isGraphic(screen: Screen, row: Row, col: number, paperCounts: boolean): boolean {
  const glyph = row.glyph(col);
  if (isBlockGlyph(glyph)) return true;
  if (!paperCounts || glyph === VACANT) return false;
  const { paper, attrs } = row.runAt(col, run);
  // A word in inverse is still text, but a space in inverse is a block.
  if (attrs & Attr.inverse) return isBlankGlyph(glyph) && hasColouredPaper(screen, row, col);
  return screen.paperRgb(paper) !== screen.paperRgb(DEFAULT_COLOUR);
}

/** Digits and letters, of ASCII and of the alphabets that come before Unicode's symbols. */
const isWordGlyph = (glyph: number): boolean =>
  (glyph >= 0x30 && glyph <= 0x39) ||
  ((glyph | 0x20) >= 0x61 && (glyph | 0x20) <= 0x7a) ||
  (glyph >= 0xc0 && glyph < 0x2000);

/** Whether a row has no graphics, and most of its glyphs are letters or digits. */
function isProse(row: Row, end: number): boolean {
  let lead = 0;
  for (let col = 0; col < end; col++) {
    const glyph = row.glyph(col);
    if (isBoxGlyph(glyph) || isBlockGlyph(glyph)) return false;
    if (!isBlankGlyph(glyph)) lead += isWordGlyph(glyph) ? 1 : -1;
  }
  return lead > 0;
}

/** Whether a row that is cut before that column is part of a picture, which the cut would scramble. */
export function isPictureFrom(screen: Screen, row: Row, from: number): boolean {
  const end = row.textEnd();
  if (end > from && screen.setup.art && !isProse(row, end)) return true;
  for (let col = from; col < end; col++)
    if (isBoxGlyph(row.glyph(col)) || isGraphic(screen, row, col, isBlankGlyph(row.glyph(col)))) return true;
  return false;
}

/** A modern log wraps rules and tables that were made for a wider terminal, so there only two sides of a box count. */
const isDrawing = ({ setup }: Screen, before: number, after: number): boolean =>
  setup.themed ? RIGHT_SIDES.has(before) && LEFT_SIDES.has(after) : isBoxGlyph(before) && isBoxGlyph(after);

/** Whether the wrap cuts a word that follows a plain space. That is text, and no bar, even if the word is highlighted. */
function cutsWord(screen: Screen, row: Row, end: number, next: Row | undefined): boolean {
  if (!isWordGlyph(row.glyph(end - 1)) || !isWordGlyph(next?.glyph(0) ?? VACANT)) return false;
  let before = end - 1;
  while (before >= 0 && !isBlankGlyph(row.glyph(before))) before--;
  return before >= 0 && !isGraphic(screen, row, before, true);
}

/**
 * Whether to join a row that wrapped after column `end - 1` to those columns of `next`. There is no `next` if the wrap
 * itself pushes the row out, as it does in a window of one row.
 */
export function joinsAt(
  screen: Screen,
  rule: JoinRule,
  row: Row,
  end: number,
  next: Row | undefined,
  columns: Columns,
): boolean {
  const { join = "auto" } = rule;
  if (join !== "auto") return join === "always";
  // A window often has a paper of its own, and text on it is still text.
  const paperCounts = !rule.ignoresPaper && screen.isFullWidth(columns);
  if (screen.setup.art && !rule.ignoresArt) return false;
  const isAtGraphic =
    isGraphic(screen, row, end - 1, paperCounts) ||
    (next !== undefined && isGraphic(screen, next, columns.left, paperCounts));
  if (isAtGraphic) return !rule.splitsHighlights && !screen.setup.version1 && cutsWord(screen, row, end, next);
  return next === undefined || !isDrawing(screen, row.glyph(end - 1), next.glyph(columns.left));
}
