// The Commodore 64 and the Ataris as targets: their edges, and the glyphs that could act as controls.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Converter, convert, parse, snapshot } from "../../src/index.js";
import { bytes, latin1 } from "../support/cases.js";
import { firstDifference, looks } from "../support/looks.js";
import { chunkSizes, convertInChunks, seeded, streamsOf } from "../support/streams.js";

const paint = (to: string, text: string, options = {}, chunkSize: number | number[] = 1000) =>
  convertInChunks(Buffer.from(text), { from: "xterm", to, ...options }, chunkSize);
const sent = (to: string, text: string, options = {}) => latin1(paint(to, text, options).output);
const drawnOn = (to: string, text: string, options = {}) => snapshot(paint(to, text, options).output, { from: to });
const csi = (...ends: string[]) => ends.map((end) => `\x1b[${end}`);

/** Streams that crowd the right edge and the last row. */
function edgeDrawings(cols: number, rows: number) {
  const move = fc
    .tuple(fc.constantFrom(1, 2, rows - 1, rows, rows), fc.constantFrom(1, cols - 5, cols - 2, cols - 1, cols))
    .map(([row, col]) => `\x1b[${row};${col}H`);
  const other = fc.constantFrom(
    ...["\r\n", "\x1bM", "█", '"'.repeat(cols), "x".repeat(cols - 3), "\u00a0"],
    ...csi("7m", "m", "32m", "K", "1K", "L", "M", "P", "@", "S", "?1049h"),
  );
  const text = fc.stringMatching(/^["" aZ]{1,6}$/);
  return fc.array(fc.oneof(text, text, move, other), { maxLength: 40, size: "max" }).map((parts) => parts.join(""));
}

/** What the eye gets: a glyph, and whether the cell is lit behind it. A block is a lit space. */
const litCells = (screen, margin = 0) =>
  looks(screen).map((cells) =>
    cells
      .slice(margin)
      .map(({ char, paper }) => (char === "█" ? ` ${Number(paper === screen.bg)}` : char + Number(paper !== screen.bg)))
      .join(""),
  );

const TARGETS = [
  ["petscii", 40, 25, 0],
  ["petscii-bbs", 40, 25, 0],
  ["atascii", 40, 24, 0],
  ["atascii-basic", 38, 24, 2],
  ["atari-st", 80, 25, 0],
  ["atari-st-low", 40, 25, 0],
];

test.each(TARGETS)(
  "%s shows its last column and its last cell, and no row is left joined",
  (to, cols, rows, margin) => {
    const property = fc.property(edgeDrawings(cols, rows), chunkSizes, (stream, chunkSize) => {
      const wanted = snapshot(Buffer.from(stream), { from: "xterm", size: { cols, rows } });
      const { output, losses } = paint(to, stream, {}, chunkSize);
      const drawn = snapshot(output, { from: to });
      expect(litCells(drawn, margin)).toEqual(litCells(wanted));
      expect([drawn.cursor.row, drawn.cursor.col - margin]).toEqual([wanted.cursor.row, wanted.cursor.col]);
      expect(
        parse(output, { from: to }).filter(({ op, soft }) => soft || op === "join" || op === "unsupported"),
      ).toEqual([]);
      expect(losses.filter(({ kind }) => kind === "cell" || kind === "cursor")).toEqual([]);
    });
    fc.assert(property, seeded(250));
  },
);

test.each(TARGETS)("each row of a log reaches %s as it scrolls by", (to, cols, rows, margin) => {
  const line = fc.tuple(
    fc.stringMatching(/^[a"]{1,9}$/),
    fc.constantFrom(...'"b'),
    fc.constantFrom(12, cols - 1, cols),
  );
  const log = fc.array(
    line.map(([start, filler, width]) => start.padEnd(width, filler)),
    { minLength: rows + 4, maxLength: rows + 9 },
  );
  const property = fc.property(log, (lines) => {
    const shown = convert(paint(to, lines.join("\r\n"), {}, 100_000).output, { from: to, to: "text" });
    expect(String(Buffer.from(shown))).toBe(lines.map((text) => `${" ".repeat(margin)}${text}\n`).join(""));
  });
  fc.assert(property, seeded(20));
});

describe("a Commodore", () => {
  test("is left in no mode, so its bytes draw the same on a terminal, which has none", () => {
    const property = fc.property(edgeDrawings(40, 25), chunkSizes, (stream, chunkSize) => {
      const output = Buffer.concat([paint("petscii", stream, {}, chunkSize).output, bytes("\x13\x05!")]);
      const onTerminal = snapshot(Buffer.concat([bytes("\x9a"), output]), { from: "petscii-bbs" });
      const onKernal = snapshot(output, { from: "petscii", dialectOptions: { paper: "black" } });
      expect(firstDifference(looks(onTerminal), looks(onKernal))).toBeUndefined();
    });
    fc.assert(property, seeded(150));
  });

  test("gets a quote that starts no quote mode, and a terminal a plain one", () => {
    expect(sent("petscii", 'a"b')).toBe('\x0eA"\x14"B');
    expect(sent("petscii-bbs", 'a"B')).toBe('A"\xc2');
  });

  test("keeps the colours of quotes at the edge, and counts the one that a whole row of them loses", () => {
    const quotes = (count: number) => Array.from({ length: count }, (_, at) => `\x1b[${at % 2 ? 97 : 92}m"`).join("");
    const inks = (text: string) => looks(drawnOn("petscii", text))[0].map(({ ink }) => ink);
    expect(inks(`\x1b[37G${quotes(4)}`).slice(36)).toEqual(["#a9ff9f", "#ffffff", "#a9ff9f", "#ffffff"]);
    expect(inks(quotes(40)).slice(0, 3)).toEqual(["#ffffff", "#ffffff", "#a9ff9f"]);
    const own = bytes(`${'\x05""\x14\x99""\x14'.repeat(19)}\x05""\x14\x99"`);
    const { losses } = convertInChunks(own, { from: "petscii", to: "petscii" }, 1000);
    expect(losses).toEqual([{ kind: "colour", count: 1, example: expect.stringContaining("row of quotes") }]);
  });

  test("follows another Commodore's set, and is sent no switch that it does not need", () => {
    const again = (from: string, to: string, stream: string) => latin1(convert(bytes(stream), { from, to }));
    expect(again("petscii", "petscii", "A\xd3")).toBe("A\xd3");
    expect(again("petscii", "petscii-bbs", "A\xd3")).toBe("\x8eA\xd3");
    expect(again("petscii-bbs", "petscii", "A\xd3")).toBe("\x0eA\xd3");
  });

  test.each(["theme", "machine"])("as a terminal keeps its paper when the set changes, in %s colours", (colors) => {
    const stream = bytes("\x8e\x02\x1cA\x0e\x02\x1cB");
    const { output } = convertInChunks(stream, { from: "petscii-bbs", to: "petscii-bbs", colors }, [4, 4]);
    expect(snapshot(output, { from: "petscii-bbs" })).toMatchObject({ bg: "#813338", lines: ["ab"] });
  });

  test("as a terminal is sent its ink again after a DEL and after a paper, either of which may change it", () => {
    const converter = new Converter({ from: "petscii-bbs", to: "petscii-bbs" });
    const write = (stream: string) => latin1(converter.write(bytes(stream)));
    expect(write("\x02\x1cA")).toBe("\x02\x1c\x9b\x92A");
    write(`\x13${"A".repeat(40)}`);
    expect(write(`\x13${"B".repeat(40)}`)).toContain("\x1d\x14\x9b\x92B");
  });

  test("is never sent FF, which telnet would take", () => {
    expect(latin1(convert(bytes("\xff\xe1"), { from: "petscii", to: "petscii" }))).toBe("\xde\xa1");
  });

  test("shows a full block in its own colour, whatever is behind it", () => {
    const [cells] = looks(drawnOn("petscii-bbs", "\x1b[92;44m█\x1b[7;101m█"));
    expect(cells[0].paper).toBe("#a9ff9f");
    expect(cells[1].paper).toBe(looks(drawnOn("petscii-bbs", "\x1b[91m█"))[0][0].paper);
  });

  test("has stand-ins for the ASCII that it lacks, and for triangles that only the other set has", () => {
    expect(drawnOn("petscii-bbs", "_|^`{}~\\◢").lines).toEqual(["▁│↑'()▔🮘"]);
    expect(paint("petscii-bbs", "◢").losses).toMatchObject([{ kind: "glyph", example: '◢ U+25E2 became "█"' }]);
  });

  test("goes back to the start of a row by way of the row above", () => {
    const converter = new Converter({ from: "xterm", to: "petscii-bbs" });
    converter.write(Buffer.from(`\r\n${"x".repeat(30)}`));
    expect(latin1(converter.write(Buffer.from("\r")))).toBe("\x91\r");
  });
});

test.each([
  ["petscii-bbs", "31", "#813338"],
  ["petscii-bbs", "34", "#706deb"],
  ["petscii", "31", "#c46c71"],
  ["petscii-bbs", "30", "#b2b2b2"],
  ["atari-st-low", "33", "#ffff00"],
  ["atari-st-low", "36", "#00ffff"],
  ["atari-st-low", "97", "#000000"],
  ["atari-st-medium", "90", "#000000"],
  ["atari-st-medium", "94", "#000000"],
])("on %s, text in SGR %s keeps its hue or has none: %s", (to, sgr, ink) => {
  expect(looks(drawnOn(to, `\x1b[${sgr}mx`))[0][0].ink).toBe(ink);
});

test.each([
  ["petscii", "pw: \x1b[3msecret\x1b[m", "style", 6],
  ["atascii", "a \x1b[31mu\x1b[m b", "colour", 1],
  ["atascii", "\x1b[4mu\x1b[m plain text", "style", 1],
  ["symshell", "a\x1b[1mbc\x1b[md", "style", 2],
])("on %s, the cells of %j that lose their %s are counted, and no others", (to, text, kind, count) => {
  expect(paint(to, text).losses).toMatchObject([{ kind, count }]);
});

test("what a crop leaves out is counted when it has followed the cursor to the right", () => {
  const { losses } = paint("atascii", "x".repeat(70), { size: "80x24", fit: "crop" });
  expect(losses).toMatchObject([{ kind: "cell", count: 40 }]);
});

// The pairs are those of the dialects' pages, with the byte of the glyph that is shown in reverse.
test.each([
  ["petscii-bbs", "█▀▐▞▛▜▙▟▇▆▅▉▊▋", "\x12\x20\xa2\xa1\xbf\xac\xbb\xbc\xbe\xa3\xb7\xb8\xa7\xaa\xb6\x92"],
  ["atascii", "█▀▐▛▜▙▟◤◥▊▆🮅🮊◘", "\xa0\x95\x99\x89\x8f\x8b\x8c\x88\x8a\x82\x8d\x8e\x96\x94"],
  ["atari-st", "█", "\x1bp \x1bq"],
])("%s draws blocks in inverse, and loses nothing", (to, blocks, expected) => {
  const { output, losses } = paint(to, blocks);
  expect([latin1(output), losses]).toEqual([expected, []]);
});

describe("an 8-bit Atari", () => {
  test("is sent no ASCII that is one of its controls", () => {
    expect(drawnOn("atascii", "a}~{`\tb│").lines).toEqual(["a)🮂('   b|"]);
  });

  test("gets ESC before a glyph whose byte is a control, in inverse too", () => {
    expect(sent("atascii", "↑▶\x1b[7m↑▶")).toBe("\x1b\x1c\x1b\x7f\x1b\x9c\x1b\xff");
    const { output, losses } = paint("atascii", "␛\x1b[7m␛");
    expect([latin1(output), losses]).toMatchObject(["\x1b\x1b\xbf", [{ kind: "glyph", count: 1 }]]);
  });

  test("goes the short way round", () => {
    expect(sent("atascii", "\x1b[24;39H")).toBe("\x1c\x1e\x1e");
  });

  test("under BASIC takes its own screen as it is, and folds one that needs the margin", () => {
    const row = "x".repeat(38);
    const shown = (from: string, text: string) =>
      snapshot(convert(bytes(text), { from, to: "atascii-basic" }), { from: "atascii-basic" }).lines;
    expect(shown("atascii-basic", `${row}y`)).toEqual([`  ${row}`, "  y"]);
    expect(shown("atascii", `${row}y`)).toEqual([`  ${row}`, "  y"]);
  });
});

test.each(["atari-st", "atari-st-medium", "atari-st-low"])("%s is sent nothing that TOS and EmuTOS differ on", (to) => {
  const streams = fc.oneof(
    edgeDrawings(to.endsWith("low") ? 40 : 80, 25).map((text) => ["xterm", Buffer.from(text)]),
    streamsOf(to).map((input) => [to, input]),
  );
  const property = fc.property(streams, chunkSizes, ([from, input], chunkSize) => {
    const { output } = convertInChunks(input, { from, to }, chunkSize);
    let reverse = false;
    for (const [command] of latin1(output).matchAll(/\x1b(?:Y..|[bc].|.)|[\0-\x1f]/gs)) {
      expect(command).toMatch(/^(\x1b(Y[ -8][ -o]|[bc][0-?]|[ABCEHKLMefpqw])|[\x07\x08\r\n])$/);
      if (/^.[pq]$/.test(command)) reverse = command[1] === "p";
      if (command === "\x1bK") expect(reverse).toBe(false);
    }
    expect(snapshot(output, { from: to, dialectOptions: { "start-wrap": true } })).toEqual(
      snapshot(output, { from: to }),
    );
  });
  fc.assert(property, seeded(150));
});

test.each([
  ["petscii", "\x1cA\x12B\x1fC"],
  ["petscii-bbs", "\x1cA\x12B\x90C"],
  ["atascii", "a\xe1"],
  ["atari-st", "a\x1bc1 \x1bb0b\x1bpc\x1bb1 "],
  ["atari-st-low", "a\x1bc1 \x1bb0b\x1bpc\x1bb1 "],
])("%s to itself loses nothing", (name, stream) => {
  expect(convertInChunks(bytes(stream), { from: name, to: name }, 99).losses).toEqual([]);
});

test.each([
  ["petscii", '\x0e\x12\x1c"old'],
  ["petscii-bbs", "\x8e\x02\x05\x12old\x02"],
  ["atascii", "old\x1b"],
  ["atari-st-medium", "\x1bv\x1bp\x1bf\x1bf\x1bc1old\x1bY"],
])("--clear brings a %s out of any mode, and out of a command", (to, before) => {
  const drawn = snapshot(Buffer.concat([bytes(before), paint(to, "New", { clear: true }).output]), { from: to });
  expect(drawn).toEqual(drawnOn(to, "New"));
});
