import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compare, convert, parse, renderScreen, snapshot } from "../../src/index.js";
import { DEFAULT_COLOUR } from "../../src/ir/pen.js";
import { IrReader } from "../../src/ir/reader.js";
import { LONGEST_LINK } from "../../src/ir/sink.js";
import { PenRun } from "../../src/screen/pen-runs.js";
import type { Row } from "../../src/screen/row.js";
import { Screen } from "../../src/screen/screen.js";
import { Transcript } from "../../src/views/transcript.js";
import { utf8 } from "../support/cases.js";
import { scaled } from "../support/effort.js";
import { looks } from "../support/looks.js";
import { jsonLines, move, newline, pen, start, text } from "../support/ops.js";
import { convertInChunks, seeded } from "../support/streams.js";

const [ONE, TWO] = ["https://example.com/1", "https://example.com/2"];
const LINKED = [
  start(8, 2),
  text("a"),
  pen({ link: ONE }),
  text("bc"),
  pen({ link: TWO }),
  text("d"),
  pen(),
  text("e"),
];
const from = "ir";

const linkAt = (screen: Screen, row: Row, col: number) =>
  screen.links.addressOf(row.linkedRunAt(col, new PenRun()).attrs);
const linksOf = (screen: Screen, row: Row) => Array.from({ length: row.length }, (_, col) => linkAt(screen, row, col));

function screenOf(ops: readonly object[]) {
  const screen = new Screen();
  new IrReader(screen).write(jsonLines(ops));
  return screen;
}

function writeLinked(screen: Screen, link: string) {
  screen.pen(DEFAULT_COLOUR, DEFAULT_COLOUR, 0, DEFAULT_COLOUR, link);
  screen.text(Int32Array.of(0x78), 1);
}

test("a cell keeps its link as it moves", () => {
  const shift = { op: "scroll", top: 0, left: 0, bottom: 2, right: 7, up: -1, back: 1 };
  const screen = screenOf([...LINKED, shift]);
  expect(linksOf(screen, screen.rowAt(1)).slice(0, 4)).toEqual([ONE, ONE, TWO, undefined]);
});

describe("in the IR", () => {
  test("a link is a field of the pen, and comes back as it went in", () => {
    const written = convert(jsonLines(LINKED), { from, to: "ir" });
    const pens = parse(written, { from }).filter(({ op }) => op === "pen");
    expect(pens.map((op) => op.link)).toEqual([ONE, TWO, undefined]);
    expect(Object.keys(pens[2])).toEqual(["op", "ink", "paper", "fill", "attrs"]);
    expect(utf8(convert(written, { from, to: "ir" }))).toBe(utf8(written));
  });

  test.each([[""], ["a\x1b\\b"], ["a\x9cb"], [7], ["x".repeat(LONGEST_LINK + 1)]])("bad link %# is refused", (link) => {
    expect(() => snapshot(jsonLines([start(8, 2), pen({ link })]), { from })).toThrow(/line 2.*"link" must be/);
  });
});

test.each(["cpc", "text", "ansi-text", "png", "gif"])("%s counts the links that it drops", (to) => {
  expect(convertInChunks(jsonLines(LINKED), { from, to }, 40).losses).toEqual([
    { kind: "link", count: 2, example: "the target has none" },
  ]);
});

test.each(["ir", "xterm", "html", "svg", "asciicast"])("%s drops none", (to) => {
  expect(convertInChunks(jsonLines(LINKED), { from, to }, 40).losses).toEqual([]);
});

test("links change nothing else in any output", () => {
  const look = fc.constantFrom(
    {},
    { ink: "#ff0000" },
    { paper: "#0000ff" },
    { attrs: ["underline"] },
    { attrs: ["conceal"] },
  );
  const piece = fc.tuple(fc.constantFrom(undefined, ONE, TWO), fc.constantFrom("a", " ", "b ", " █"));
  const stretch = fc.tuple(fc.nat(1), fc.nat(3), look, fc.array(piece, { maxLength: 3 }), fc.boolean());
  const property = fc.property(fc.array(stretch, { maxLength: 8 }), (stretches) => {
    const [linked, plain] = [true, false].map((hasLinks) =>
      jsonLines([
        start(10, 2),
        ...stretches.flatMap(([row, col, fields, pieces, endsLine]) => [
          move(row, col),
          ...pieces.flatMap(([link, glyphs]) => [pen({ ...fields, link: hasLinks ? link : undefined }), text(glyphs)]),
          ...(endsLine ? [newline()] : []),
        ]),
      ]),
    );
    for (const to of ["amiga", "text", "ansi-text"])
      expect(utf8(convert(linked, { from, to })), to).toBe(utf8(convert(plain, { from, to })));
    expect(utf8(renderScreen(linked, { from, format: "json" }))).toBe(
      utf8(renderScreen(plain, { from, format: "json" })),
    );
    const svgOf = (input) =>
      utf8(convert(input, { from, to: "svg" }))
        .replace(/<a .*?<\/a>/g, "")
        .replace(/<g [^>]*><\/g>\n/g, "");
    expect(svgOf(linked)).toBe(svgOf(plain));
    const shownOf = (input) => looks(snapshot(convert(input, { from }), { from: "xterm", size: "10x2" }));
    expect(shownOf(linked)).toEqual(shownOf(plain));
    expect(compare(linked, plain, { from, by: "history", ignoreStyle: true }).report).toBe("");
  });
  fc.assert(property, seeded(150));
});

describe("the table of addresses", () => {
  test("serves a log of any length, and no cell gets another's address", () => {
    const screen = screenOf([start(4, 3), pen({ link: ONE }), text("a"), { op: "buffer", alternate: true }]);
    const read: (string | undefined)[] = [];
    const cells = (_: Screen, row: Row) => read.push(...linksOf(screen, row));
    const transcript = new Transcript(screen, { styled: false, cells, spaces() {}, endLine() {} });
    screen.move(0, 0);
    const count = scaled(1_000_000, 80_000);
    for (let link = 1; link <= count; link++) {
      writeLinked(screen, `${link}`);
      // The transcript holds the rows of a wrapped line long after they have left the screen.
      if (link % 4 === 0) screen.newline(link % 3000 !== 0);
    }
    transcript.end();
    expect(read.length).toBe(count);
    expect(read.findIndex((link, at) => link !== `${at + 1}`)).toBe(-1);
    expect(linkAt(screen, screen.mainRowAt(0), 0)).toBe(ONE);
  });

  test.each([
    ["many", 70_000, 0],
    ["long", 5000, LONGEST_LINK],
  ])("gives no more links while it is full of %s ones, and recovers", (_kind, count, length) => {
    const screen = screenOf([start(1000, 71)]);
    const address = (at: number) => `${at}`.padEnd(length, "/");
    for (let at = 0; at < count; at++) {
      writeLinked(screen, address(at));
      if (screen.col === 1000) screen.newline(false);
    }
    const read = Array.from({ length: 71 }, (_, index) => linksOf(screen, screen.rowAt(index))).flat();
    expect(read.filter((link, at) => link !== undefined && link !== address(at))).toEqual([]);
    expect([read[0], read[count - 1]]).toEqual([address(0), undefined]);
    screen.erase(0, 0, 71, 1000);
    for (let at = 0; at < 2000; at++) {
      screen.move(0, 0);
      writeLinked(screen, address(count + at));
    }
    expect(linkAt(screen, screen.rowAt(0), 0)).toBe(address(count + 1999));
  });
});
