// terminfo's tests cover its own rule. This one is in the manner of teletext, and needs what that rule does not.
import fc from "fast-check";
import { expect, test } from "vitest";
import { ATTRIBUTE_TAG, AttributeCells, type RowRule, tagOf } from "../../src/dialects/kit/attribute-cells.js";
import { Attr, DEFAULT_COLOUR, paletteColour } from "../../src/ir/pen.js";
import { PenRun } from "../../src/screen/pen-runs.js";
import { Screen } from "../../src/screen/screen.js";
import { takeSnapshot } from "../../src/views/snapshot.js";
import { seeded } from "../support/streams.js";

const [COLS, ROWS] = [6, 3];
/** Red ink, a paper of the present ink, mosaics and double height. */
const CODES = "rpm^";

/** An attribute ends with its row. A row with tall text hides the next, which is told so by a number that changes with it. */
const rule: RowRule = (cells, index, carried) => {
  const isLower = carried > 0;
  const row = cells.stored.rowAt(isLower ? index - 1 : index);
  let [ink, paper, isMosaic, isTall] = [DEFAULT_COLOUR, DEFAULT_COLOUR, false, false];
  for (let col = 0; col < COLS; col++) {
    const code = CODES[tagOf(row.runAt(col, new PenRun())) - ATTRIBUTE_TAG];
    if (code === "p") paper = ink;
    const glyph = isLower && !isTall ? 0x20 : row.glyph(col) || 0x20;
    cells.usePen(ink, paper, isTall ? Attr[isLower ? "double-bottom" : "double-top"] : 0);
    cells.draw(index, col, Int32Array.of(isMosaic && glyph !== 0x20 ? 0x2588 : glyph), 1);
    if (code === "r") ink = paletteColour(0);
    isMosaic ||= code === "m";
    isTall ||= code === "^";
  }
  return isTall && !isLower ? row.revision + 1 : 0;
};

function drawn(writes: readonly (readonly [row: number, col: number, chars: string])[]) {
  const screen = new Screen();
  const cells = new AttributeCells(screen, rule);
  cells.sink.start({
    cols: COLS,
    rows: ROWS,
    ink: paletteColour(1),
    paper: paletteColour(2),
    palette: [0xff0000, 0xffffff, 0],
  });
  for (const [row, col, chars] of writes) {
    cells.sink.move(row, col);
    for (const char of chars) {
      cells.expect(CODES.includes(char) ? CODES.indexOf(char) : undefined);
      cells.sink.text(Int32Array.of(CODES.includes(char) ? 0x20 : char.charCodeAt(0)), 1);
    }
  }
  return takeSnapshot(screen);
}

test("an attribute colours the older text after it, as far as the end of its row", () => {
  const { runs, cursor } = drawn([
    [0, 2, "AB"],
    [1, 0, "C"],
    [0, 1, "r"],
  ]);
  expect(runs).toEqual([{ row: 0, col: 2, len: 2, fg: "#ff0000", bg: "#000000", attrs: [] }]);
  expect(cursor).toMatchObject({ row: 0, col: 2 });
});

test("a code that was shown as a mosaic is a letter again once the attribute has gone", () => {
  expect(drawn([[0, 0, "mAB"]]).lines).toEqual([" ██"]);
  expect(
    drawn([
      [0, 0, "mAB"],
      [0, 0, "X"],
    ]).lines,
  ).toEqual(["XAB"]);
});

test("a row can hide the next, which comes back", () => {
  const tall = [
    [1, 0, "UNDER"],
    [0, 0, "^AB"],
  ] as const;
  expect(drawn(tall).lines).toEqual([" AB", " AB"]);
  expect(drawn([...tall, [0, 0, "X"]]).lines).toEqual(["XAB", "UNDER"]);
});

test("the screen depends only on what is stored, and not on the order in which that came", () => {
  const write = fc.tuple(fc.nat(ROWS - 1), fc.nat(COLS - 1), fc.constantFrom(...CODES, ..."ABCD"));
  const property = fc.property(fc.array(write, { maxLength: 40, size: "max" }), (writes) => {
    const last = new Map(writes.map((one) => [one[0] * COLS + one[1], one]));
    const inOrder = [...last].sort(([one], [other]) => one - other).map(([, one]) => one);
    expect(drawn([...writes, [0, 0, ""]])).toEqual(drawn([...inOrder, [0, 0, ""]]));
  });
  fc.assert(property, seeded(500));
});
