// The ways in which a row works on many cells at once, against reading it cell by cell.
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkedSource, openParser } from "../../src/convert/source.js";
import "../../src/index.js";
import { SPACE, VACANT } from "../../src/screen/glyphs.js";
import { Row, skipSpaces } from "../../src/screen/row.js";
import { Screen } from "../../src/screen/screen.js";
import { Output } from "../../src/util/output.js";
import { SHAPES, seeded, streamsOf } from "../support/streams.js";

function forRandomRows(from: string, check: (row: Row, cols: number[]) => void) {
  const property = fc.property(streamsOf(from), (input) => {
    const screen = new Screen();
    openParser(checkedSource({ from, size: SHAPES[from].size }), screen).write(input);
    const cols = Array.from({ length: screen.cols + 1 }, (_, col) => col);
    for (let index = 0; index < screen.rows; index++) check(screen.rowAt(index), cols);
  });
  fc.assert(property, seeded(300));
}

test.each(["amiga", "xterm", "cpc"])("a copy of a row of %s has the same cells, whatever it held before", (from) => {
  const copy = new Row();
  const cellsOf = (row: Row, cols: number[]) =>
    cols.map((col) => [
      [row.glyph(col), row.own(col), row.copyAscii(new Output(), col, cols.length)],
      [row.ink(col), row.paper(col), row.attrs(col), row.runEnd(col, cols.length)],
    ]);
  forRandomRows(from, (row, cols) => expect(cellsOf(copy.become(row), cols)).toEqual(cellsOf(row, cols)));
});

test.each(["amiga", "xterm"])("skipping spaces in a row of %s stops at the first other glyph", (from) => {
  forRandomRows(from, (row, cols) => {
    const ranges = cols.flatMap((start) => cols.slice(start).map((to) => [start, to]));
    const stopIn = ([start, to]: number[]) =>
      cols.slice(start, to).find((col) => ![SPACE, VACANT].includes(row.glyph(col))) ?? to;
    expect(ranges.map(([start, to]) => skipSpaces(row, start, to))).toEqual(ranges.map(stopIn));
  });
});
