import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkedSource, openParser, parseInto } from "../../src/convert/source.js";
import { xtermDevice } from "../../src/dialects/xterm/device.js";
import { TextWriter } from "../../src/formats/text/text.js";
import { convert } from "../../src/index.js";
import { Losses } from "../../src/paint/losses.js";
import { Painter } from "../../src/paint/painter.js";
import { RowRecords } from "../../src/screen/row.js";
import { Screen } from "../../src/screen/screen.js";
import { Output } from "../../src/util/output.js";
import { Transcript } from "../../src/views/transcript.js";
import { bytes, inChunks, utf8 } from "../support/cases.js";
import { ROOT } from "../support/command.js";
import { chunkSizes, convertInChunks, SHAPES, seeded, streamsOf } from "../support/streams.js";

const drawn = (input: string, from: string, size?: string) =>
  parseInto(checkedSource({ from, size }), bytes(input), new Screen());

test("no class extends Screen", () => {
  const classes = String(execFileSync("grep", ["-rhoE", "class \\w+ extends \\w+", "src"], { cwd: ROOT }));
  expect(classes).toContain("extends CommandParser");
  expect(classes).not.toMatch(/extends Screen\b/);
});

test.each(["xterm", "cpc", "amiga-os4"])(
  "one Screen of %s feeds a painter and two transcripts, and none disturbs another",
  (from) => {
    const options = { from, size: SHAPES[from].size };
    const property = fc.property(streamsOf(from), chunkSizes, (input, chunkSize) => {
      const screen = new Screen();
      const [painted, text, eager] = [new Output(), new Output(), new Output()];
      const first = new Transcript(screen, new TextWriter({ screen, out: eager, losses: new Losses() }), {
        lineBuffered: true,
      });
      const painter = new Painter(screen, xtermDevice({}), painted, new Losses(), {
        size: undefined,
        colors: "theme",
        fit: "wrap",
        clear: false,
      });
      const last = new Transcript(screen, new TextWriter({ screen, out: text, losses: new Losses() }));
      const parser = openParser(checkedSource(options), screen);
      for (const chunk of inChunks(input, chunkSize)) {
        parser.write(chunk);
        painter.flush();
      }
      for (const part of [parser, first, painter, last]) part.end();
      expect(utf8(painted.take())).toBe(utf8(convertInChunks(input, options, chunkSize).output));
      expect(utf8(text.take())).toBe(utf8(convert(input, { ...options, to: "text" })));
      expect(utf8(eager.take())).toBe(utf8(convert(input, { ...options, to: "text", lineBuffered: true })));
    });
    fc.assert(property, seeded(60));
  },
);

test("a listener hears of a change while the old cells can still be read", () => {
  const screen = new Screen();
  const heard: string[] = [];
  const note = (event: string, row: number) =>
    heard.push(`${event} ${screen.clusters.text(screen.rowAt(row).glyph(0))}`);
  screen.listen({
    writing: (row) => note("writing", row),
    erasing: ({ top }) => note("erasing", top),
    scrolling: ({ top }) => note("scrolling", top),
    feeding: ({ top }) => note("feeding", top),
    clearing: () => note("clearing", 0),
  });
  parseInto(checkedSource({ from: "xterm" }), bytes("a\rb\r\x1b[Kc\x1b[Md\r\x1b[Se\x1b[2J"), screen);
  expect(heard.filter((event) => !event.endsWith(" "))).toEqual([
    "writing a",
    "erasing b",
    "scrolling c",
    "feeding d",
    "clearing e",
  ]);
});

test("a record goes with its row as that moves, and ends with it", () => {
  const screen = new Screen();
  const parser = openParser(checkedSource({ from: "xterm", size: "4x3" }), screen);
  const records = new RowRecords<string>();
  const all = () => [0, 1, 2].map((row) => records.get(screen.rowAt(row)) ?? "-").join("");
  for (const row of [0, 1, 2]) records.set(screen.rowAt(row), "abc"[row]);
  const after = ["x", "\x1b[S", "\x1b[L", "\x1b[?47h", "\x1b[?47l", "\x1b[2J"].map((step) => {
    parser.write(bytes(step));
    return all();
  });
  expect(after).toEqual(["abc", "bc-", "-bc", "---", "-bc", "---"]);
});

test("rows that a resize takes away come back blank", () => {
  const screen = drawn("a\r\nb\r\nc", "xterm", "4x3");
  screen.resize(4, 1);
  screen.resize(4, 3);
  expect([0, 1, 2].map((row) => screen.rowAt(row).length)).toEqual([1, 0, 0]);
});

describe("a glyph that the CPC redefines", () => {
  const symbol = (code: string, row: number) => `\x19${code}${String.fromCharCode(row).repeat(8)}`;
  const shapes = (screen: Screen, row: number, count: number) =>
    Array.from({ length: count }, (_, col) => screen.ownGlyph(screen.rowAt(row), col)?.shape?.[7]);

  test("keeps in each cell the shape that it had when it was printed", () => {
    const screen = drawn(`A${symbol("A", 1)}BAB${symbol("A", 2)}A`, "cpc");
    expect(shapes(screen, 0, 5)).toEqual([undefined, undefined, 1, undefined, 2]);
    expect(screen.ownGlyph(screen.rowAt(0), 2)).toEqual({ code: 0x41, shape: Array(8).fill(1) });
  });

  test("moves with its window, and goes when its cell is written over", () => {
    const screen = drawn(`${symbol("A", 1)}\x1a\0\x03\0\x01\nAAA\r\n\0\x1eB`, "cpc");
    expect([shapes(screen, 0, 3), shapes(screen, 1, 3)]).toEqual([[undefined, 1, 1], Array(3).fill(undefined)]);
  });

  test("comes through the IR", () => {
    const ir = convert(bytes(`${symbol("A", 9)}BAAB`), { from: "cpc", to: "ir" });
    expect(shapes(parseInto(checkedSource({ from: "ir" }), ir, new Screen()), 0, 4)).toEqual([
      undefined,
      9,
      9,
      undefined,
    ]);
  });
});
