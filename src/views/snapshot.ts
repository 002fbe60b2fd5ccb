import { type AttrName, attrNames, DEFAULT_COLOUR, hexColour, RULED_ATTRS } from "../ir/pen.js";
import { isBlankGlyph, type Line } from "../screen/line.js";
import type { Screen } from "../screen/screen.js";
import { seenPaper } from "./seen.js";

/** Cells that look different from the snapshot's `fg` on `bg`. */
export interface SnapshotRun {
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
function lineText(screen: Screen, line: Line): string {
  let text = "";
  for (let col = 0, length = line.textLength(); col < length; col++) text += screen.clusters.text(line.glyph(col));
  return text;
}

/** Whether a cell shows anything but the screen's normal paper. */
function isMarked(screen: Screen, line: Line, col: number): boolean {
  if (!isBlankGlyph(line.glyph(col)) || line.attrs(col) & RULED_ATTRS) return true;
  return seenPaper(screen, line, col) !== screen.paperRgb(DEFAULT_COLOUR);
}

/** The number of cells up to the last marked one. */
export function markedLength(screen: Screen, line: Line): number {
  if (line.length < screen.cols && isMarked(screen, line, line.length)) return screen.cols;
  let length = line.length;
  while (length > 0 && !isMarked(screen, line, length - 1)) length--;
  return length;
}

function lineRuns(screen: Screen, row: number): SnapshotRun[] {
  const line = screen.grid.line(row);
  const runs: SnapshotRun[] = [];
  const styleAt = (col: number): number[] => [
    screen.inkRgb(line.ink(col)),
    screen.paperRgb(line.paper(col)),
    line.attrs(col),
  ];
  const same = (one: number[], other: number[]): boolean => one.every((value, at) => value === other[at]);
  const normal = [screen.inkRgb(DEFAULT_COLOUR), screen.paperRgb(DEFAULT_COLOUR), 0];
  const length = markedLength(screen, line);
  for (let col = 0, len = 1; col < length; col += len) {
    const style = styleAt(col);
    for (len = 1; col + len < length && same(style, styleAt(col + len)); ) len++;
    const [fg, bg, attrs] = style;
    if (!same(style, normal))
      runs.push({ row, col, len, fg: hexColour(fg), bg: hexColour(bg), attrs: attrNames(attrs) });
  }
  return runs;
}

export function takeSnapshot(screen: Screen): Snapshot {
  const rows = Array.from({ length: screen.rows }, (_, row) => row);
  const lines = rows.map((row) => lineText(screen, screen.grid.line(row)));
  while (lines.at(-1) === "") lines.pop();
  return {
    cols: screen.cols,
    rows: screen.rows,
    fg: hexColour(screen.inkRgb(DEFAULT_COLOUR)),
    bg: hexColour(screen.paperRgb(DEFAULT_COLOUR)),
    cursor: { row: screen.cursorRow, col: screen.cursorCol, visible: screen.cursorVisible },
    lines,
    runs: rows.flatMap((row) => lineRuns(screen, row)),
  };
}
