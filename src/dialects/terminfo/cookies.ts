// terminfo's magic cookies: attributes that take up a cell, and apply up to the next one on the screen.
import { Attr, DEFAULT_COLOUR, RULED_ATTRS } from "../../ir/pen.js";
import { MAX_SIZE } from "../../ir/sink.js";
import { SPACE, VACANT } from "../../screen/glyphs.js";
import { PenRun } from "../../screen/pen-runs.js";
import type { DialectOption } from "../dialect.js";
import { ATTRIBUTE_TAG, type AttributeCells, tagOf } from "../kit/attribute-cells.js";

export const ALL_COOKIES: DialectOption = {
  name: "all-cookies",
  summary: "give an end of attributes its cell even before the stream has started any",
};

/** The tag of a space that stands in a vacant cell, to show the field that it lies in. */
const FILLER = 2 * ATTRIBUTE_TAG;
const SEEN_ON_BLANKS = Attr.inverse | RULED_ATTRS;

const run = new PenRun();
const glyphs = new Int32Array(MAX_SIZE.cols);

/** A cookie's code is the attributes of the field that it starts, and those are carried from row to row. */
export function drawFields(cells: AttributeCells, index: number, carried: number, closed: number): number {
  const { cols } = cells.stored;
  const row = cells.stored.rowAt(index);
  let field = carried;
  for (let col = 0, end = 0; col < cols; col = end) {
    const tag = tagOf(row.runAt(col, run));
    end = Math.min(run.end, cols);
    // Blanks show a field only once it is closed, or each one would flood the rest of the screen for a moment.
    const onBlanks = col < closed && field & SEEN_ON_BLANKS ? field : 0;
    if (tag & ATTRIBUTE_TAG) field = tag - ATTRIBUTE_TAG;
    else if (run.attrs === (tag === FILLER ? onBlanks : field | tag)) continue;
    else if (tag === FILLER && onBlanks === 0) cells.erase(index, col, end);
    else restyle(cells, index, col, end, field, onBlanks);
  }
  return field;
}

/** The cells share a pen, but text and vacant cells may be mixed among them. */
function restyle(
  cells: AttributeCells,
  index: number,
  from: number,
  to: number,
  field: number,
  onBlanks: number,
): void {
  const row = cells.stored.rowAt(index);
  const tag = tagOf(row.runAt(from, run));
  const { ink } = run;
  const limit = onBlanks === 0 ? Math.min(to, row.length) : to;
  for (let col = from, end = from; col < limit; col = end) {
    const isVacant = row.glyph(col) === VACANT;
    for (; end < limit && (row.glyph(end) === VACANT) === isVacant; end++) glyphs[end - col] = row.glyph(end) || SPACE;
    if (isVacant && onBlanks === 0) continue;
    if (isVacant || tag === FILLER) cells.usePen(DEFAULT_COLOUR, DEFAULT_COLOUR, onBlanks, FILLER);
    else cells.usePen(ink, DEFAULT_COLOUR, field | tag, tag);
    cells.draw(index, col, glyphs, end - col, true);
  }
}
