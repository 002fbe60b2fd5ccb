// The fast path of --look-alike, against the general one.
import fc from "fast-check";
import { expect, test } from "vitest";
import "../../src/index.js";
import { CellPairs } from "../../src/compare/cell-pairs.js";
import { Rules } from "../../src/compare/rules.js";
import { EVERY_STYLE, type Packing, unpack } from "../../src/compare/seen-line.js";
import { checkedSource } from "../../src/convert/source.js";
import { seeded } from "../support/streams.js";

const ON_CPC = "#ffff00 on #000080";
const ON_AMIGA = "#000000 on #aaaaaa";

/** Each is a cell of a CPC, and one of an Amiga that stands for it by some hypothesis or by none. */
const GLYPHS = ["aa", "aa", "  ", "  ", "┌+", "─-", "eé", "££", "£L", " \u00a0", "\u00a0 ", "a ", " a"];
const STYLES = [
  [ON_CPC, "#ffffff on #aaaaaa"],
  [ON_CPC, ON_AMIGA],
  [ON_CPC, "#ffffff on #000000"],
  [ON_CPC, ON_CPC],
  ["#000080 on #ffff00", "#aaaaaa on #ffffff"],
  ["on #000080", "on #000000"],
  [`${ON_CPC}, flashing to #ff0000 on #000080`, "#ffffff on #aaaaaa"],
  [ON_CPC, `${ON_AMIGA} underline`],
  [`${ON_CPC}, shaped FF`, "#ffffff on #aaaaaa"],
];
const RESTS = [
  ["on #000080", "on #aaaaaa"],
  ["on #000080", "on #000000"],
  ["on #ff0000", "on #aaaaaa"],
];
const NOTES = [
  ["", ""],
  ["erased in row 1 ", "overwritten in row 1 "],
  ["erased in row 1 ", "erased in row 2 "],
];

/** The first item is the commonest, so that many lines match. */
const mostlyFirst = <Item>(items: Item[]) =>
  fc.oneof({ arbitrary: fc.constant(items[0]), weight: 3 }, fc.constantFrom(...items));

const linePairs = fc
  .record({
    cells: fc.array(fc.record({ glyphs: mostlyFirst(GLYPHS), styles: mostlyFirst(STYLES) }), { maxLength: 5 }),
    rests: mostlyFirst(RESTS),
    notes: mostlyFirst(NOTES),
    isSettled: fc.boolean(),
  })
  .map(({ cells, rests, notes, isSettled }) => {
    const lines = [0, 1].map((side) => {
      const text = cells.map(({ glyphs }) => glyphs[side]).join("");
      let spans = "";
      for (let from = 0, to = 1; from < cells.length; from = to++) {
        const style = cells[from].styles[side];
        while (cells[to]?.styles[side] === style) to++;
        spans += `\n:${from + 1}-${to} ${style}`;
      }
      return `${notes[side]}|${text.replace(/ +$/, "")}\n ${rests[side]}${spans}`;
    });
    return { lines, isSettled };
  });

function judges(packing: Packing, ignoreStyle = false) {
  const [cpc, amiga] = ["cpc", "amiga"].map((from) => checkedSource({ from }));
  const [slow, fast] = [0, 1].map(() => new Rules({ lookAlike: true, ignoreStyle }).between(cpc, amiga, undefined));
  return { slow, fast, pairs: new CellPairs(fast, fast.lookAlikes, packing) };
}

test("it gives the same verdicts, and leaves the same hypotheses standing", () => {
  const verdicts = new Set();
  const property = fc.property(
    fc.array(linePairs, { minLength: 60, maxLength: 60 }),
    fc.boolean(),
    fc.boolean(),
    (all, ignoreStyle, hasNormal) => {
      const packing = hasNormal ? { normal: ON_CPC, withStyles: true } : EVERY_STYLE;
      const { slow, fast, pairs } = judges(packing, ignoreStyle);
      for (const { lines, isSettled } of all) {
        const [one, other] = lines.map((line) => line.replace(hasNormal ? /\n:\S+ #ffff00 on #000080$/gm : /^$/, ""));
        const expected = slow.sameLook(
          slow.lookOf(unpack(one, packing)),
          slow.lookOf(unpack(other, packing)),
          isSettled,
        );
        expect(pairs.match(one, other, isSettled), `${one}\n${other}`).toBe(expected);
        expect(fast.lookAlikes.fitting(() => true)).toBe(slow.lookAlikes.fitting(() => true));
        verdicts.add(expected);
      }
    },
  );
  fc.assert(property, seeded(100));
  expect(verdicts.size).toBe(2);
});

test.each([
  ["a remark", "* the bell rang"],
  ["a wide glyph", "|中"],
  ["a combining mark", "|e\u0301"],
  ["a glyph of two code units", "|🬀"],
  ["styles that are out of order", `|ab\n:2-2 ${ON_CPC}\n:1-2 ${ON_AMIGA}`],
])("it leaves %s to the general path", (_, line) => {
  const { pairs } = judges({ normal: ON_CPC, withStyles: true });
  expect([pairs.match(line, "|a", false), pairs.match("|a", line, false)]).toEqual([undefined, undefined]);
});

test("the rest of two lines may differ only if the longer one paints its paper with spaces", () => {
  const { pairs } = judges(EVERY_STYLE);
  const original = `|a\n on #000080\n:1-1 ${ON_CPC}`;
  const port = `|a\n on #ff0000\n:1-1 ${ON_CPC}`;
  expect(pairs.match(original, port, false)).toBe(false);
  expect(pairs.match(original, `${port}\n:2-9 on #000080`, false)).toBe(true);
});
