import { expect, test } from "vitest";
import { Converter, convert, parse, renderScreen, snapshot } from "../../src/index.js";
import { IrReader } from "../../src/ir/reader.js";
import { ShownText } from "../../src/views/shown-text.js";
import { utf8 } from "../support/cases.js";
import { jsonLines, move, newline, pen, start, text } from "../support/ops.js";
import { gifOf, tallPng } from "../support/pictures.js";
import { convertInChunks } from "../support/streams.js";

const from = "ir";
const HALVES = ["double-top", "double-bottom"];
const SIDES = ["double-left", "double-right"];

/** "Hi" in double size and a separated mosaic, or with `isPlain` what a target that has neither should show. */
const picture = (isPlain = false) =>
  jsonLines([
    start(8, 3),
    ...HALVES.flatMap((half, row) => [
      ...[..."Hi"].flatMap((glyph) =>
        SIDES.flatMap((side, col) => [
          pen({ paper: "#0000ff", attrs: isPlain ? [] : [half, side] }),
          text(isPlain && row + col > 0 ? " " : glyph),
        ]),
      ),
      pen(),
      newline(),
    ]),
    pen({ attrs: isPlain ? [] : ["separated"] }),
    text("▌"),
  ]);

test("a snapshot has the glyph in each of its cells, and names the parts", () => {
  const { lines, runs } = snapshot(picture(), { from });
  expect(lines).toEqual(["HHii", "HHii", "▌"]);
  expect(runs.filter(({ col }) => col < 2).map(({ attrs }) => attrs.join(" "))).toEqual([
    "double-top double-left",
    "double-top double-right",
    "double-bottom double-left",
    "double-bottom double-right",
    "separated",
  ]);
});

test("the IR keeps them", () => {
  expect(parse(convert(picture(), { from, to: "ir" }), { from })).toEqual(parse(picture(), { from }));
  expect(snapshot(convert(picture(), { from, to: "ir" }), { from })).toEqual(snapshot(picture(), { from }));
});

test.each(["xterm", "amiga", "cpc", "petscii", "vt100", "text", "ansi-text"])(
  "%s shows the glyph once, and blanks on its paper in the other cells",
  (to) => {
    const [enlarged, plain] = [picture(), picture(true)].map((input) => convert(input, { from, to }));
    expect(Buffer.from(enlarged)).toEqual(Buffer.from(plain));
  },
);

test("a picture draws each pixel of the glyph four times", () => {
  const small = tallPng(jsonLines([start(8, 3), text("Hi")]), from);
  const ink = small.at(1, 8);
  const doubled = small.shape(ink, 0, 0, 16, 16).flatMap((row) => Array(2).fill(row.replace(/./g, "$&$&")));
  expect(doubled.join("")).toContain("##");
  for (const large of [tallPng(picture(), from), gifOf(picture(), from).at(-1)])
    expect(large.shape(ink, 0, 0, 32, 32)).toEqual(doubled);
});

test("an SVG and a page of pixels have its text once", () => {
  expect(utf8(convert(picture(), { from, to: "svg" })).match(/[^>]+(?=<\/text>)/g)).toEqual(["H i"]);
  expect(utf8(renderScreen(picture(), { from, format: "html" })).replace(/<[^>]*>/g, "")).toContain("\nH i \n    \n▌");
});

test("so has a log's page, and the text that a session searches", () => {
  expect(utf8(convert(picture(), { from, to: "html" })).replace(/<[^>]*>/g, "")).toContain("\nH i \n    \n▌");
  const shown = new ShownText();
  new IrReader(shown.sink).write(picture());
  expect(shown.passages()[0].text).toBe("H i \n    \n▌");
});

test("a later part blanks what a target showed in its cell", () => {
  const input = jsonLines([start(8, 2), text("ab"), move(0, 1), pen({ attrs: ["double-right"] }), text("b")]);
  expect(snapshot(convertInChunks(input, { from }, 1).output, { from: "xterm" }).lines).toEqual(["a"]);
});

test("a machine counts the cells as having lost a style, and none as hidden text", () => {
  const converter = new Converter({ from });
  converter.write(picture());
  converter.end();
  expect(converter.losses).toEqual([{ kind: "style", count: 9, example: "double-top" }]);
  expect(converter.hidden).toBe(0);
});
