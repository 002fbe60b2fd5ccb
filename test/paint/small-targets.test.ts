// Random streams with wide glyphs and pauses, on targets of any size. The test folds the source's screen by itself.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { convert, snapshot } from "../../src/index.js";
import { utf8 } from "../support/cases.js";
import { onXterm } from "../support/headless.js";
import { cellsOf } from "../support/looks.js";
import { chunkSizes, convertInChunks, seeded } from "../support/streams.js";

const SOURCE = { from: "xterm", size: "14x6" };
const STAND_INS = { 中: ["Z", "h"], 文: ["W", "e"] };

const csi = (...ends: string[]) => ends.map((end) => `\x1b[${end}`);
const words = fc.stringMatching(/^[a-z中文]{1,9}$/u);
const wide = fc.constantFrom("中", "文中", "a文", "中文中文");
const move = fc
  .tuple(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 14 }))
  .map(([row, col]) => `\x1b[${row};${col}H`);
const edit = fc.constantFrom(
  ...["\r", "\b", "\x1bM", "\r\n", "\r\n\r\n\r\n"],
  ...csi("K", "1K", "J", "2J", "L", "2M", "@", "P", "X", "S", "T", "1m", "m", "2;4r", "1;3r", "r", "?1049h", "?1049l"),
);
const streamOf = (...parts) => fc.array(fc.oneof(...parts), { maxLength: 40, size: "max" }).map((all) => all.join(""));
const drawings = streamOf(words, wide, move, edit, edit);
const logs = streamOf(words, words, wide, fc.constant("\r\n"));

const between = (min: number, max: number) => fc.integer({ min, max });
const anySize = fc.record({ cols: between(2, 16), rows: between(1, 8) });
const SIZES = {
  amiga: anySize,
  "amiga-os4": anySize,
  "amiga-ansi": anySize,
  "ansi-bbs": anySize,
  symshell: fc.record({ cols: between(10, 16), rows: between(4, 8) }),
  cpc: fc.constant({ cols: 20, rows: 25 }),
  "conio-color": fc.constant({ cols: 16, rows: 16 }),
};

/** The rows that a screen takes on a target of that width, and the one of them that has the cursor. */
function fold({ lines, rows, cols, cursor }, width: number, spell = (cells: string[]) => cells) {
  const folded: string[] = [];
  let place = { row: 0, col: 0 };
  for (let row = 0; row < rows; row++) {
    const cells = cellsOf(lines[row] ?? "");
    const needed = Math.max(cells.length, row === cursor.row ? cursor.col + 1 : 1);
    for (let start = 0, end = 0; start < needed; start = end) {
      end = Math.min(cols, start + width) - (cells[start + width] === "" ? 1 : 0);
      if (row === cursor.row && cursor.col >= start) place = { row: folded.length, col: cursor.col - start };
      folded.push(spell(cells).slice(start, end).join("").trimEnd());
    }
  }
  return { folded, place };
}

const inAscii = (cells: string[]) =>
  cells.map((cell, at) => STAND_INS[cell]?.[0] ?? (cell || STAND_INS[cells[at - 1]][1]));
const rowsOf = ({ grid }) =>
  grid.map((cells) =>
    cells
      .map(({ text }, at) => text || (/[中文]/.test(cells[at - 1]?.text) ? "" : " "))
      .join("")
      .trimEnd(),
  );
const withoutLastBlanks = (rows: string[]) => rows.slice(0, rows.findLastIndex(Boolean) + 1);
const letters = (text: string) => text.replace(/\s/g, "");

describe("on xterm", () => {
  const paint = (stream: string, toSize, chunkSize) =>
    rowsOf(onXterm([convertInChunks(Buffer.from(stream), { ...SOURCE, toSize }, chunkSize).output], toSize));

  test("the last screen stands whole at the end", () => {
    const property = fc.property(drawings, anySize, chunkSizes, (stream, size, chunkSize) => {
      const wanted = withoutLastBlanks(fold(snapshot(Buffer.from(stream), SOURCE), size.cols).folded);
      const shown = withoutLastBlanks(paint(stream, size, chunkSize));
      expect(shown.slice(Math.max(0, shown.length - wanted.length))).toEqual(wanted);
    });
    fc.assert(property, seeded(500));
  });

  test("each glyph of a log is shown once, in order", () => {
    const property = fc.property(logs, anySize, chunkSizes, (stream, size, chunkSize) => {
      expect(letters(paint(stream, size, chunkSize).join(""))).toBe(letters(stream));
    });
    fc.assert(property, seeded(500));
  });
});

describe.each(Object.entries(SIZES))("on %s", (to, sizes) => {
  test("the rows around the cursor are the source's", () => {
    const property = fc.property(drawings, sizes, chunkSizes, (stream, size, chunkSize) => {
      const { folded, place } = fold(snapshot(Buffer.from(stream), SOURCE), size.cols, inAscii);
      const { output } = convertInChunks(Buffer.from(stream), { ...SOURCE, to, toSize: size }, chunkSize);
      const { lines, cursor } = snapshot(output, { from: to, size });
      const first = Math.max(0, cursor.row - place.row);
      const rows = Array.from({ length: size.rows - first }, (_, at) => first + at);
      expect(rows.map((row) => lines[row] ?? "")).toEqual(
        rows.map((row) => folded[row + place.row - cursor.row] ?? ""),
      );
      expect(cursor.col).toBe(place.col);
    });
    fc.assert(property, seeded(300));
  });
});

// To write its last cell SymShell scrolls up and down again, so a transcript of it cannot count what was shown.
const { symshell, ...ONLY_SCROLLING_UP } = { ...SIZES, portfolio: anySize };

test.each(Object.entries(ONLY_SCROLLING_UP))("on %s, each glyph of a log is shown once, in order", (to, sizes) => {
  const property = fc.property(logs, sizes, chunkSizes, (log, size, chunkSize) => {
    const { output } = convertInChunks(Buffer.from(`${log}\r\n`), { ...SOURCE, to, toSize: size }, chunkSize);
    expect(letters(utf8(convert(output, { from: to, size, to: "text" })))).toBe(
      inAscii(cellsOf(letters(log))).join(""),
    );
  });
  fc.assert(property, seeded(200));
});

test("the top row is painted after a scroll that leaves the target's cursor anywhere", () => {
  const first = "\x1b[?1049h\r\nthis line is lost\r\nsecond\x1b[H";
  const options = { from: "xterm", size: "20x4", to: "symshell", toSize: "20x4" };
  const { output } = convertInChunks(Buffer.from(`${first}\r\n\r\n\r\n\r\n`), options, first.length);
  expect(snapshot(output, { from: "symshell", size: "20x4" }).lines).toEqual(["this line is lost", "second"]);
});

test("a crop that cuts a wide glyph shows a mark in its place, and counts it", () => {
  const { output, losses } = convertInChunks(Buffer.from("abc中\r"), { ...SOURCE, toSize: "4x6", fit: "crop" }, 99);
  expect(rowsOf(onXterm([output], { cols: 4, rows: 6 }))[0]).toBe("abc?");
  expect(losses).toContainEqual({ kind: "glyph", count: 1, example: "a wide glyph at the right edge" });
});
