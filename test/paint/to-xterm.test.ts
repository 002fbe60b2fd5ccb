import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { convert, parse, snapshot } from "../../src/index.js";
import { bytes, cases, latin1, utf8 } from "../support/cases.js";
import { some } from "../support/effort.js";
import { onXterm } from "../support/headless.js";
import { firstDifference, judgedFields, plainLooks, textOf } from "../support/looks.js";
import { jsonLines } from "../support/ops.js";
import { chunkSizes, convertInChunks, SHAPES, seeded, streamsOf } from "../support/streams.js";

const PROMPT = "earlier output\r\n$ termconv\r\n";
const isBare = (cell) => cell.char === " " && cell.paper === "paper" && cell.attrs === "";

/** The smallest terminal that holds every size that the stream takes. */
function justFitting(input, options) {
  const sizes = parse(input, options).filter(({ op }) => op === "start" || op === "resize");
  return { cols: Math.max(...sizes.map(({ cols }) => cols)), rows: Math.max(...sizes.map(({ rows }) => rows)) };
}

/** A terminal's screen in fixed colours, where bold has made each of the eight dark ones bright. */
function withBrightBold(input, options) {
  const isDarkBold = ({ op, ink, attrs }) => op === "pen" && attrs.includes("bold") && ink < 8;
  const ops = parse(input, options).map((op) => (isDarkBold(op) ? { ...op, ink: op.ink + 8 } : op));
  return snapshot(jsonLines(ops), { from: "ir" });
}

/** In machine colours every cell of the picture has a paper, so it ends with the last row that has one. */
function expectPicture({ grid }, screen, name: string, firstRow = 0) {
  const end = grid.findLastIndex((cells) => !cells.every(isBare)) + 1;
  const picture = grid.slice(end - screen.rows + firstRow, end);
  expect(firstDifference(plainLooks(screen).slice(firstRow), picture, judgedFields(screen)), name).toBeUndefined();
  expect(picture.flatMap((cells) => cells.slice(screen.cols)).every(isBare), `${name}: right of the picture`).toBe(
    true,
  );
}

describe("xterm.js shows the machine's screen", () => {
  test("on a terminal that just fits", () => {
    for (const { name, input, options, screen } of some(cases, 36)) {
      const shown = onXterm([convert(input, { ...options, colors: "machine" })], justFitting(input, options));
      expectPicture(shown, screen, name);
      expect(shown.cursorHidden, name).toBe(false);
    }
  });

  test("below a prompt, on a large terminal whose tty turns LF into CR LF", () => {
    for (const { name, input, options, screen } of some(cases, 48, 1)) {
      const shown = onXterm([PROMPT, convert(input, { ...options, colors: "machine" })], {
        cols: 132,
        rows: 50,
        convertEol: true,
      });
      expectPicture(shown, screen, name);
      expect(textOf(shown.grid.slice(0, 2)), name).toEqual(["earlier output", "$ termconv"]);
    }
  });

  test("on a terminal that is too short", () => {
    for (const { name, input, options, screen } of some(
      cases.filter(({ options }) => /^(cpc|conio)/.test(options.from)),
      10,
    )) {
      const { output } = convertInChunks(input, { ...options, colors: "machine", toSize: "80x24" }, 16);
      expectPicture(onXterm([PROMPT, output], { cols: 80, rows: 24 }), screen, name);
    }
  });

  test.each(some(Object.keys(SHAPES), 3))("for random %s streams, however they are cut", (from) => {
    const options = { from, size: SHAPES[from].size, colors: "machine" };
    const property = fc.property(streamsOf(from), chunkSizes, fc.constantFrom(0, 3, 40), (input, chunkSize, rows) => {
      const screen = from === "xterm" ? withBrightBold(input, options) : snapshot(input, options);
      const terminal = rows === 0 ? justFitting(input, options) : { cols: 90, rows };
      const { output } = convertInChunks(
        input,
        { ...options, size: options.size, toSize: rows === 0 ? undefined : terminal },
        chunkSize,
      );
      // On a short terminal, a service row has gone out before the lines that scrolled under it.
      const hasLeft = from === "minitel" && rows === 3 && parse(input, options).some(({ fed }) => fed);
      expectPicture(onXterm([PROMPT, output], terminal), screen, from, hasLeft ? 1 : 0);
    });
    fc.assert(property, seeded(60));
  });
});

test("a cursor that waits to wrap keeps its column when its row scrolls away", () => {
  const options = { from: "xterm", size: "10x4" };
  const painted = convert(bytes("\x1b[4;1Habcdefghij\x1b[S"), { ...options, toSize: "10x4" });
  expect(snapshot(painted, options).cursor).toMatchObject({ row: 3, col: 9 });
});

test("plain text comes out as itself", () => {
  expect(latin1(convert(bytes("one\n\n  two  \nthree"), { from: "amiga" }))).toBe("one\r\n\r\n  two  \r\nthree");
});

test("every line of a long log reaches the scrollback, in order", () => {
  const lines = Array.from({ length: 200 }, (_, at) => `line ${at}`);
  for (const [from, end] of [
    ["amiga", "\n"],
    ["cpc", "\r\n"],
    ["conio", "\r"],
    ["symshell", "\r\n"],
  ]) {
    const { output } = convertInChunks(bytes(lines.join(end)), { from, toSize: "80x24" }, 100);
    expect(textOf(onXterm([output], { cols: 80, rows: 24 }).grid), from).toEqual(lines);
  }
});

test("a clear leaves the rows above the picture alone", () => {
  const { output } = convertInChunks(bytes("one\ntwo\n\fthree"), { from: "amiga" }, 4);
  expect(textOf(onXterm([PROMPT, output], { cols: 80, rows: 5 }).grid)).toEqual([
    "earlier output",
    "$ termconv",
    "three",
    "",
    "",
  ]);
});

test("a wider source is folded, or cropped around the cursor", () => {
  const input = bytes("0123456789abcdefghij\r\nxy\x1f\x12\x01");
  const shown = (fit) =>
    textOf(onXterm([convert(input, { from: "symshell", toSize: "8x6", fit })], { cols: 8, rows: 6 }).grid);
  expect(shown("wrap")).toEqual(["01234567", "89abcdef", "ghij", "xy", "", ""]);
  expect(shown("crop")[0]).toBe("defghij");
});

describe("theme colours", () => {
  const luminance = (hex: string) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, at) => {
      const value = Number.parseInt(hex.slice(1 + 2 * at, 3 + 2 * at), 16) / 255;
      return sum + weight * (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
    }, 0);
  const contrast = (one, other) =>
    (Math.max(luminance(one), luminance(other)) + 0.05) / (Math.min(luminance(one), luminance(other)) + 0.05);

  test("the normal ink is the terminal's own", () => {
    const input = bytes("\x9b0 pcompiling a.c\n\x9bF\x9bKcompiling b.c\n\x9b32mGr\xf6\xdfe\x9b31m done\n\x9b p");
    const { grid } = onXterm([convert(input, { from: "amiga" })], { cols: 80, rows: 3 });
    expect(textOf(grid)).toEqual(["compiling b.c", "Größe done", ""]);
    expect(grid[1][6]).toMatchObject({ ink: "ink", paper: "paper" });
  });

  test("every other ink can be read on a dark theme and on a light one", () => {
    for (let ink = 1; ink < 15; ink++) {
      const [[cell]] = onXterm([convert(Buffer.from([0x12, 0x20 + ink, 0x41]), { from: "conio" })], {
        cols: 32,
        rows: 2,
      }).grid;
      expect(Math.min(contrast(cell.ink, "#1e1e1e"), contrast(cell.ink, "#ffffff")), `ink ${ink}`).toBeGreaterThan(3);
    }
  });

  test.each([
    ["256", /^\x1b\[38;5;\d+mA/],
    ["16", /^\x1b\[(3[1-6]|9[0-6])mA/],
    ["none", /^A$/],
  ])("at depth %s", (colorDepth, pattern) => {
    expect(utf8(convert(bytes("\x9b34mA"), { from: "amiga", colorDepth }))).toMatch(pattern);
  });
});

test.each(Object.keys(SHAPES))(
  "no %s stream can reach the terminal as anything but text and the emitter's own sequences",
  (from) => {
    const hostile = fc.constantFrom(
      "\x1b]0;x\x07",
      "\x1b]52;c;aGk=\x1b\\",
      "\x1bP$q\x1b\\",
      "\x1b[6n",
      "\x1b[c",
      "\xc2\x9b6n",
      "\x9d",
      "\x01\x1b",
      "\x10\x1b",
    );
    const inputs = fc.array(fc.oneof(streamsOf(from), hostile.map(bytes), fc.uint8Array({ maxLength: 200 })), {
      maxLength: 6,
    });
    const property = fc.property(inputs, fc.constantFrom("theme", "machine"), (parts, colors) => {
      const output = new TextDecoder("utf-8", { fatal: true }).decode(convert(Buffer.concat(parts), { from, colors }));
      expect(output.replace(/\x1b\[(\d*[ABCGKLMX]|[\d;]*m|\?25[hl])|[\r\n\x07]/g, "")).not.toMatch(/\p{Cc}/u);
    });
    fc.assert(property, seeded(50));
  },
);

test.each([
  ["on the last screen", "abcde fg\r", "crop", 2],
  ["on rows that scroll off", "abcdefgh\n".repeat(5), "crop", 15],
  ["left of the view", "abcdefghi", "crop", 5],
  ["nowhere, if only blanks are cut", "abcde   \r", "crop", 0],
  ["nowhere, when folding", "abcdefgh\n".repeat(5), "wrap", 0],
])("cropped glyphs are counted %s", (_where, input, fit, count) => {
  const { losses } = convertInChunks(bytes(input), { from: "amiga", size: "10x2", toSize: "5x9", fit }, 1000);
  expect(losses).toEqual(count === 0 ? [] : [{ kind: "cell", count, example: "cropped by --fit crop" }]);
});
