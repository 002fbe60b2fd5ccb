import { type AttrName, attrNames, DEFAULT_COLOUR, hexColour } from "../ir/pen.js";
import type { Row } from "../screen/row.js";
import type { Screen } from "../screen/screen.js";
import { HiddenText } from "./hidden-text.js";
import { markedEnd } from "./seen.js";

/** Cells that look different from the snapshot's `fg` on `bg`. */
interface SnapshotRun {
  row: number;
  col: number;
  len: number;
  fg: string;
  bg: string;
  attrs: AttrName[];
}

/** A screen as data, in the machine's own colours. */
export interface Snapshot {
  cols: number;
  rows: number;
  fg: string;
  bg: string;
  cursor: { row: number; col: number; visible: boolean };
  lines: string[];
  runs: SnapshotRun[];
}

/** A row's text, without its trailing blanks. */
export function rowText(screen: Screen, cells: Row): string {
  // A string that is added to glyph by glyph would keep a node in memory for each.
  return Array.from({ length: cells.textEnd() }, (_, col) => screen.clusters.text(cells.glyph(col))).join("");
}

function rowRuns(screen: Screen, row: number): SnapshotRun[] {
  const cells = screen.rowAt(row);
  const runs: SnapshotRun[] = [];
  const styleAt = (col: number): number[] => [
    screen.inkRgb(cells.ink(col)),
    screen.paperRgb(cells.paper(col)),
    cells.attrs(col),
  ];
  const same = (one: number[], other: number[]): boolean => one.every((value, at) => value === other[at]);
  const normal = [screen.inkRgb(DEFAULT_COLOUR), screen.paperRgb(DEFAULT_COLOUR), 0];
  const length = markedEnd(screen, cells);
  for (let col = 0, len = 1; col < length; col += len) {
    const style = styleAt(col);
    for (len = 1; col + len < length && same(style, styleAt(col + len)); ) len++;
    const [fg, bg, attrs] = style;
    if (!same(style, normal))
      runs.push({ row, col, len, fg: hexColour(fg), bg: hexColour(bg), attrs: attrNames(attrs) });
  }
  return runs;
}

function linesOf(screen: Screen, hidden?: HiddenText): string[] {
  const rows = Array.from({ length: screen.rows }, (_, index) => screen.rowAt(index));
  const lines = rows.map((row) => rowText(screen, hidden?.shown(row) ?? row));
  while (lines.at(-1) === "") lines.pop();
  return lines;
}

/** A snapshot's lines, with blanks for hidden text. */
export const shownLines = (screen: Screen): string[] => linesOf(screen, new HiddenText({ screen }));

export function takeSnapshot(screen: Screen): Snapshot {
  const rows = Array.from({ length: screen.rows }, (_, row) => row);
  return {
    cols: screen.cols,
    rows: screen.rows,
    fg: hexColour(screen.inkRgb(DEFAULT_COLOUR)),
    bg: hexColour(screen.paperRgb(DEFAULT_COLOUR)),
    cursor: { row: screen.cursorRow, col: screen.cursorCol, visible: screen.cursorVisible },
    lines: linesOf(screen),
    runs: rows.flatMap((row) => rowRuns(screen, row)),
  };
}
