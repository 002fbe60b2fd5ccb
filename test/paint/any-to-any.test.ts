import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findDialect } from "../../src/convert/catalogue.js";
import { Converter, convert, snapshot } from "../../src/index.js";
import { checkChunking, checkRoundTrip } from "../../src/testing.js";
import { bytes, cases, latin1, MACHINES } from "../support/cases.js";
import { scaled, some } from "../support/effort.js";
import { firstDifference, isLaterPart, looks, textOf } from "../support/looks.js";
import { chunkSizes, convertInChunks, SHAPES, seeded, streamsOf, UNWRITABLE } from "../support/streams.js";

/** A size of the target that holds the screen, if it has one. */
function sizeToHold(to: string, screen, shift: number) {
  const { sizes } = findDialect(to);
  const [cols, rows] = [screen.cols + shift, screen.rows];
  const choices = Array.isArray(sizes)
    ? sizes
    : [{ cols: Math.max(cols, sizes?.min.cols ?? 1), rows: Math.max(rows, sizes?.min.rows ?? 1) }];
  const size = choices.find((one) => one.cols >= cols && one.rows >= rows);
  return size && size.cols <= (sizes?.max?.cols ?? 1000) && size.rows <= (sizes?.max?.rows ?? 1000)
    ? { cols: size.cols, rows: size.rows }
    : undefined;
}

const isUnseen = ({ char, ink, paper, attrs }) => char === " " || ink === paper || attrs.includes("conceal");

/** A snapshot does not say whether two equal colours depend on a theme, or flash. */
const isSurelyHidden = ({ char, ink, paper, attrs }, from: string) =>
  char !== " " && (attrs.includes("conceal") || (ink === paper && from !== "xterm" && from !== "cpc"));

function expectScreenToStand(input, options, to: string, colors: string, chunkSize: number, name: string) {
  const screen = snapshot(input, options);
  const shift = to === "atascii-basic" && options.from !== to ? 2 : 0;
  const size = sizeToHold(to, screen, shift);
  if (!size) return;
  const sourceSize = options.size ?? findDialect(options.from).size;
  const reveal = input.length % 2 === 0;
  const how = { ...options, size: sourceSize, to, toSize: size, colors, reveal };
  const { output } = convertInChunks(input, how, chunkSize);
  const [wanted, drawn] = [looks(screen), looks(snapshot(output, { from: to, size }))];
  // A Commodore shows text in the lower set, and its own streams in theirs.
  const hasAll = to.startsWith("petscii") && options.from.startsWith("petscii");
  const { charset } = findDialect(to === "petscii" ? "petscii-bbs" : to);
  const glyphs = new Set([" ", ...(hasAll ? screen.lines.join("") : String.fromCodePoint(...charset))]);
  // Only in mode 7 has a BBC Micro the fractions and arrows of teletext.
  if (to === "bbc" && size.cols * size.rows !== 40 * 25) for (const char of "←½→↑—¼‖¾÷") glyphs.delete(char);
  const fault = (slide: number) => {
    for (const [row, cells] of wanted.entries()) {
      for (const [col, cell] of cells.entries()) {
        const got = drawn[row + slide][col + shift];
        const isLastCell = to === "portfolio" && row + slide === size.rows - 1 && col === size.cols - 1;
        if (isLaterPart(cell) && got.char === " ") continue;
        if (!reveal && isUnseen(cell) && isUnseen(got)) continue;
        if (!reveal && isSurelyHidden(cell, options.from)) return `row ${row} col ${col} is no longer hidden`;
        if (glyphs.has(cell.char) && cell.text !== "" && got.char !== cell.char && !isLastCell)
          return `row ${row} col ${col}: "${got.char}" for "${cell.char}"`;
        if (got.char !== " " && got.ink === got.paper && cell.ink !== cell.paper && cell.text !== "")
          return `row ${row} col ${col} cannot be read`;
      }
    }
    return undefined;
  };
  // A smaller source may have slid down the target.
  const faults = Array.from({ length: size.rows - screen.rows + 1 }, (_, slide) => fault(slide));
  expect(faults.includes(undefined) ? undefined : faults[0], `${name} to ${to}`).toBeUndefined();
}

/** Some part of an enlarged glyph lacks the part that should be beside it. */
function hasBrokenGlyph(grid) {
  const PARTNERS = [
    ["top", "bottom", 1, 0],
    ["bottom", "top", -1, 0],
    ["left", "right", 0, 1],
    ["right", "left", 0, -1],
  ];
  const own = ({ attrs }) => attrs.replace(/\+?underline/, "").split("+");
  const isWhole = (cell, row, col) =>
    PARTNERS.every(([part, other, down, across]) => {
      if (!cell.attrs.includes(part)) return true;
      const next = grid[row + down]?.[col + across];
      const wanted = own(cell).map((name) => name.replace(part, other));
      const sharesColour = next?.ink === cell.ink || next?.paper === cell.paper;
      return next?.char === cell.char && sharesColour && String(own(next)) === String(wanted.sort());
    });
  return grid.some((cells, row) => cells.some((cell, col) => !isWhole(cell, row, col)));
}

function expectSameSnapshot(input, options, chunkSize: number, name: string) {
  const screen = snapshot(input, options);
  const { from, size = findDialect(from).size } = options;
  const toSize = from === "cpc" && input.length % 2 === 0 ? undefined : { cols: screen.cols, rows: screen.rows };
  const { output, losses } = convertInChunks(
    input,
    { ...options, size, to: from, toSize, colors: "machine" },
    chunkSize,
  );
  const drawn = snapshot(output, { from, size: toSize });
  // A Minitel can be sent a part of an enlarged glyph only by a rule that its emulators disagree on.
  if (from === "minitel" && name === from && hasBrokenGlyph(looks(screen))) return;
  // A teletype can neither move up nor write its last cell.
  if (from === "portfolio" && losses.some(({ kind }) => kind === "cursor" || kind === "cell")) return;
  expect([drawn.cols, drawn.rows, drawn.cursor], name).toEqual([screen.cols, screen.rows, screen.cursor]);
  expect(firstDifference(looks(screen), looks(drawn)), name).toBeUndefined();
}

describe.each(MACHINES)("to %s", (to) => {
  /** In the quick run, each machine gets one of the three large tests. */
  const inTurn = (turn: number) => test.runIf(some(MACHINES, 3, turn).includes(to));

  inTurn(0)("every vector and sample stands there", () => {
    for (const [at, { name, input, options }] of some(cases, 150, MACHINES.indexOf(to)).entries()) {
      expectScreenToStand(input, options, to, at % 2 ? "theme" : "machine", at % 3 ? 1_000_000 : 9, name);
    }
  });

  inTurn(1)("random streams from every source stand there", () => {
    const sources = fc
      .constantFrom(...Object.keys(SHAPES))
      .chain((from) => fc.tuple(fc.constant(from), streamsOf(from)));
    const property = fc.property(
      sources,
      fc.constantFrom("theme", "machine"),
      chunkSizes,
      ([from, input], colors, chunkSize) => {
        const options = { from, size: SHAPES[from].size };
        expectScreenToStand(input, options, to, colors, chunkSize, from);
      },
    );
    fc.assert(property, seeded(200, 8));
  });

  inTurn(2)("from itself, the whole snapshot is the same", () => {
    for (const { name, input, options } of some(
      cases.filter(({ options }) => options.from === to && !options.palette),
      10,
    )) {
      expectSameSnapshot(input, options, 1_000_000, name);
    }
    const property = fc.property(streamsOf(to), chunkSizes, (input, chunkSize) => {
      const options = { from: to, size: SHAPES[to].size };
      const text = snapshot(input, options).lines.join("");
      fc.pre(!UNWRITABLE[to]?.some((char) => text.includes(char)));
      expectSameSnapshot(input, options, chunkSize, to);
    });
    fc.assert(property, seeded(100, 4));
  });

  test("the kit's round trip holds", () => {
    expect(() => checkRoundTrip(to, { ...SHAPES[to], unwritable: UNWRITABLE[to], runs: scaled(100, 4) })).not.toThrow();
  });

  test("a stream that starts by clearing clears what the machine showed, and only once", () => {
    const write = (text: string, clear = false) => convert(bytes(text), { from: "xterm", to, clear });
    const drawn = snapshot(Buffer.concat([write("111\r\n222\r\n333"), write("\x1b[2J\x1b[H4\r\n")]), { from: to });
    expect(drawn.lines.map((line) => line.trim())).toEqual(to === "minitel" ? ["", "4"] : ["4"]);
    // A teletype has no code that clears, and scrolls each screen away.
    if (to !== "portfolio") expect(write("\x1b[2J\x1b[H\x1b[J4")).toEqual(write("\x1b[2J4"));
    expect(write("\x1b[2J4", true)).toEqual(write("4", true));
  });

  test("plain text stays plain", () => {
    const lineEnd =
      { conio: "\r", spectrum: "\r", petscii: "\r", amiga: "\n", atascii: "\x9b" }[to.split("-")[0]] ?? "\r\n";
    // A page starts with no cursor, and does not simply scroll. See videotex.test.ts for its long texts.
    const isPage = to === "minitel" || to === "viewdata";
    const numbered = Array.from({ length: isPage ? 17 : 60 }, (_, at) => `line ${at}`);
    const lines = ["one", "", "", "", "", "  two  ", ...numbered, "end"];
    expect(latin1(convert(bytes(lines.join("\n")), { from: "xterm", to }))).toBe(
      (to === "petscii" ? "\x0e" : "") +
        (to.startsWith("petscii") ? lines.join(lineEnd).toUpperCase() : lines.join(lineEnd)) +
        (isPage ? "\x11" : ""),
    );
  });
});

test("the kit's round trip skips a broken enlarged glyph, even if another style was lost first", () => {
  const pieces = ["\f\b\x1bO\x1bH  a\r\n!"];
  expect(() => checkRoundTrip("minitel", { pieces, runs: 10 })).not.toThrow();
});

test.each(some(Object.keys(SHAPES), 3))("chunking changes neither the screen nor the transcript of %s", (from) => {
  expect(() => checkChunking(from, { ...SHAPES[from], runs: scaled(100) })).not.toThrow();
});

const fromXterm = (text: string, to: string, options = {}) =>
  convert(Buffer.from(text), { from: "xterm", to, ...options });
const drawnOn = (to: string, text: string, options = {}) => snapshot(fromXterm(text, to, options), { from: to });

describe("output is short", () => {
  const page = Array.from({ length: 24 }, (_, at) =>
    `this is row ${at} of a page of text, long enough to be worth keeping`.slice(0, 38),
  ).join("\r\n");
  const costOf = (change: string, to: string, toSize?: string) => {
    const converter = new Converter({ from: "xterm", to, toSize });
    converter.write(Buffer.from(page));
    return converter.write(Buffer.from(change)).length;
  };

  test.each(["amiga", "cpc", "xterm"])("%s moves rows itself", (to) => {
    expect(costOf("\x1b[5;1H\x1b[2L", to)).toBeLessThan(32);
    expect(costOf("\x1b[3;20r\x1b[20;1H\n\n\n", to)).toBeLessThan(40);
  });

  test("SymShell scrolls down itself", () => {
    expect(costOf("\x1b[H\x1bM", "symshell", "40x24")).toBeLessThan(8);
  });

  test("writing the same again sends only a move", () => {
    expect(costOf(`\x1b[H${page}`, "amiga")).toBe(0);
  });
});

describe("what a target lacks", () => {
  test("glyphs go to the nearest, one cell for one cell", () => {
    expect(drawnOn("amiga", "╔═╗ ő 中| ☃|").lines).toEqual(["+-+ o Zh| ?|"]);
    expect(drawnOn("cpc", "╔═╗ é ^").lines).toEqual(["┌─┐ e ^"]);
    expect(drawnOn("symshell", "╭━╮ e\u0301").lines).toEqual(["┌─┐ é"]);
  });

  test("a glyph whose byte is a control code is not sent as one", () => {
    expect(latin1(fromXterm("◘○◙♪→•", "portfolio"))).not.toMatch(/[\0-\x1f]{2}|[\x07-\x0a\r\x1a]/);
    expect(latin1(fromXterm("✓", "cpc"))).toBe("\x01\x06");
  });

  test("colours are picked by what they look like, not by number", () => {
    const output = convert(bytes("\x1b[31mr\x1b[34mb"), { from: "xterm", to: "amiga", toPalette: "workbench" });
    expect(snapshot(output, { from: "amiga" }).runs.map(({ fg }) => fg)).toEqual(["#ee4444", "#0044dd"]);
  });

  test("a CPC's spare inks are given the colours that appear", () => {
    expect(drawnOn("cpc", "\x1b[92mg\x1b[95mm").runs.map(({ fg }) => fg)).toEqual(["#00ff00", "#ff00ff"]);
  });

  test("a highlight becomes inverse where there are no colours", () => {
    expect(latin1(fromXterm("a\x1b[44mb\x1b[0mc", "conio-hires"))).toBe("a\x0eb\x0fc");
  });

  test("losses are counted by kind, with a first example", () => {
    const { losses } = convertInChunks(Buffer.from("\x1b[1;31m€€\x07"), { from: "xterm", to: "symshell" }, 99);
    expect(Object.fromEntries(losses.map(({ kind, count }) => [kind, count]))).toEqual({
      glyph: 2,
      colour: 2,
      style: 2,
      bell: 1,
    });
    expect(losses.find(({ kind }) => kind === "glyph").example).toBe('€ U+20AC became "E"');
  });
});

describe("sizes", () => {
  test("a CPC is put in a mode as wide as the source, or in the one that is asked for", () => {
    expect(snapshot(convert(bytes("a"), { from: "symshell", to: "cpc" }), { from: "cpc" }).cols).toBe(80);
    expect(drawnOn("cpc", "a", { toSize: "20x25" }).cols).toBe(20);
  });

  test("a wider source is folded, and loses no text", () => {
    const output = convert(bytes("0123456789abcdefghijABC\r\nnext"), { from: "symshell", to: "conio-color" });
    expect(snapshot(output, { from: "conio-color" }).lines).toEqual(["0123456789abcdef", "ghijABC", "next"]);
  });

  test("a taller source shows the rows around the cursor", () => {
    const shown = (input: string) =>
      textOf(
        looks(
          snapshot(convertInChunks(bytes(input), { from: "conio", to: "symshell" }, 4).output, { from: "symshell" }),
        ),
      );
    expect(shown("top\x17? bottom").at(-1)).toBe("bottom");
    expect(shown("top\x17? bottom\x17! ")[0]).toBe("top");
  });
});

test("a Portfolio box is drawn on SymShell", () => {
  const output = convert(Buffer.from('{"fn":"box","bottom":1,"right":3,"double":true}'), {
    from: "portfolio-calls",
    to: "symshell",
  });
  expect(snapshot(output, { from: "symshell" }).lines).toEqual(["╔══╗", "╚══╝"]);
});

test("an Amiga is sent no LF straight after a wrap", () => {
  expect(latin1(fromXterm("0123456789\r\n\r\nx", "amiga", { toSize: "10x4" }))).toBe("0123456789\x1b[2H\nx");
});

test.each(MACHINES)("--clear brings a %s in use to its fresh state", (to) => {
  const inUse = convert(Buffer.from("\x1b[?25l\x1b[31;44mold\r\ntext"), { from: "xterm", to, colors: "machine" });
  const drawn = snapshot(Buffer.concat([inUse, fromXterm("new", to, { clear: true })]), { from: to });
  expect(drawn).toMatchObject({ runs: [], cursor: { visible: true }, bg: snapshot(bytes(""), { from: to }).bg });
  expect(drawn.lines.join("")).toBe(to === "atascii-basic" ? "  new" : "new");
});
