import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { assemble, Converter, compare, convert, explain, renderScreen, snapshot } from "../../src/index.js";
import { bytes, latin1 } from "../support/cases.js";
import { termconv } from "../support/command.js";
import { some } from "../support/effort.js";
import { chunkSizes, convertInChunks, seeded, streamsOf } from "../support/streams.js";

describe.each(["amiga", "amiga-os4"])("%s as a target", (to) => {
  const HUES = bytes([31, 32, 33, 34, 35, 36, 91, 97, 41, 42, 44, 46].map((code) => `\x1b[0;${code}mx`).join(""));
  const pensIn = (output: Uint8Array) =>
    [...latin1(output).matchAll(/[[;][34](\d)(?=[;m])/g)].map(([, pen]) => Number(pen));

  test.each(["theme", "machine"])(
    "has only four pens, and all text shows on a screen of four colours: %s",
    (colors) => {
      const output = convert(HUES, { from: "xterm", to, colors });
      expect(Math.max(...pensIn(output))).toBe(3);
      const { runs } = snapshot(output, { from: to, palette: "workbench4" });
      expect(runs.filter(({ row, col, fg, bg }) => row === 0 && col < 12 && fg === bg)).toEqual([]);
    },
  );

  test("keeps a bar of any colour apart from its paper", () => {
    const bars = bytes([41, 42, 43, 44, 45, 46, 47, 101].map((code) => `\x1b[${code}m `).join(""));
    const { runs } = snapshot(convert(bars, { from: "xterm", to }), { from: to });
    expect(runs.filter(({ bg }) => bg !== "#aaaaaa").reduce((sum, { len }) => sum + len, 0)).toBe(8);
  });

  test("takes the palette of an Amiga that is the source, but only four pens for ANSI's hues", () => {
    for (const palette of ["workbench13", "ansi"])
      expect(pensIn(convert(bytes("\x1b[33ma"), { from: "amiga", palette, to }))).toEqual([3]);
    expect(Math.max(...pensIn(convert(HUES, { from: "amiga-ansi", to })))).toBe(3);
  });

  test.each(["amiga", "amiga-os4"])("keeps all eight pens of %s, unless it is told of a smaller screen", (from) => {
    const input = bytes("\x1b[34ma\x1b[37;45mb");
    expect(pensIn(convert(input, { from, to }))).toEqual([4, 7, 5]);
    expect(Math.max(...pensIn(convert(input, { from, to, toPalette: "workbench4" })))).toBeLessThan(4);
  });

  test.each(
    some(
      [
        ["workbench", ["#ee4444", "#000000"]],
        ["ansi", ["#aa0000", "#aaaaaa"]],
        ["workbench13", ["#ff8800", "#ffffff"]],
      ],
      3,
    ),
  )("takes the palette %s", (palette, inks) => {
    const { bytes: output } = termconv(`-f xterm -t ${to} --to-palette ${palette}`, { input: "\x1b[31mr\x1b[0;4mn" });
    expect(snapshot(output, { from: to, palette }).runs.map(({ fg }) => fg)).toEqual(inks);
  });
});

test.each(
  some(
    [
      ["-t amiga --to-palette workbnch", "did you mean workbench?"],
      ["-t cpc --to-palette ansi", "cpc has no other palette as a target"],
      ["-t html --to-palette ansi", "html has no other palette as a target"],
    ],
    3,
  ),
)("%s is refused", (flags, message) => {
  expect(termconv(`-f xterm ${flags}`)).toMatchObject({ status: 2, err: expect.stringContaining(message) });
});

describe.each([["amiga"], ["amiga-os4"], ["amiga-ansi"], ["amiga", "ansi"]])("--clear on %s %s", (to, palette) => {
  const input = bytes(`\x1b[1;32mone\x1b[0m\n${"long ".repeat(20)}\n`.repeat(15));
  const output = Buffer.from(convert(input, { from: "xterm", to, toPalette: palette, clear: true }));

  test("ends in a form feed, and has no ESC c, nor any code that the machine ignores", () => {
    const commands = explain(output, { from: to });
    expect(commands.filter(({ name, status }) => name === "RIS" || status !== "ok")).toEqual([]);
    expect(commands[commands.findIndex(({ name }) => name === "FF") + 1].meaning).toMatch(
      /^select styles and pens (1;)?3\d$/,
    );
  });

  test("undoes whatever a program left", () => {
    const mess = bytes("old\x9b1;2;3;4;5;6;7;8;9;32;43;>3m\x9b s\x9b20;>1;?7l\x9b5t\x9b9u\x9b0 p\x0e\x9b3");
    const options = { from: to, palette };
    const fresh = convert(input, { from: "xterm", to, toPalette: palette });
    expect(snapshot(Buffer.concat([mess, output]), options)).toEqual(snapshot(fresh, options));
  });
});

describe("a CPC to itself", () => {
  const cpc = (listing: string) => assemble(listing, { from: "cpc" });
  const toItself = (input: Uint8Array, sizes: number | number[] = 1 << 20, more = {}) =>
    convertInChunks(input, { from: "cpc", to: "cpc", ...more }, sizes);
  const pixels = (input: Uint8Array) => latin1(renderScreen(input, { from: "cpc", format: "png", border: true }));
  const [RING, BAR] = ["255,129,129,129,129,129,129,255", "24,24,24,24,24,24,24,24"];

  test.each([
    `SYMBOL 250,${RING} BYTES 250 BORDER 6,6`,
    "BORDER 3,26 INK 1,2,20 INK 9,1,1",
    'MODE 0 INK 14,24,24 PEN 15 "flashes" PEN 14 "steady"',
    `"A" SYMBOL 65,${RING} "A" SYMBOL 65,${BAR} "A"`,
    `SYMBOL 65,${RING} "AA" SYMBOL 65,${BAR} CR "A"`,
    `SYMBOL 65,${RING} LOCATE 1,3 "A" SYMBOL 65,${BAR} LOCATE 1,1 "A"`,
    `SYMBOL 7,${RING} SOH 7 SYMBOL 200,${BAR}`,
    `SYMBOL 32,${RING} "a b" LOCATE 9,1 "c"`,
    `"A" SYMBOL 65,${RING} ${'"A" CR LF '.repeat(30)}`,
  ])("keeps its pixels and its state: %s", (listing) => {
    for (const size of [1, 1 << 20]) {
      const { output, losses } = toItself(cpc(listing), size);
      expect(pixels(output)).toBe(pixels(cpc(listing)));
      expect(losses).toEqual([]);
      const states = compare(cpc(`${listing} CLS PEN 1`), Buffer.concat([output, cpc("CLS PEN 1")]), {
        from: "cpc",
        by: "history",
      });
      expect(states.report).not.toMatch(/^[-+]\* /m);
    }
  });

  test("draws any stream's pixels, or counts a loss", () => {
    const more = [`SYMBOL 97,${RING}`, `SYMBOL 97,${BAR}`, `SYMBOL 32,${BAR}`, '"aa a"', "BORDER 1,2"].map((text) =>
      latin1(cpc(text)),
    );
    const runs = seeded(60);
    let exact = 0;
    fc.assert(
      fc.property(streamsOf("cpc", more), chunkSizes, (input, sizes) => {
        const { output, losses } = toItself(input, sizes);
        if (losses.some(({ kind }) => kind === "glyph")) return;
        exact++;
        expect(pixels(output) === pixels(input)).toBe(true);
      }),
      runs,
    );
    expect(exact).toBeGreaterThan(0.75 * runs.numRuns);
  });

  test("counts a stock glyph that has to be drawn again once it is redefined", () => {
    const { losses } = toItself(cpc(`WINDOW 2,9,2,3 LF "A" SYMBOL 65,${RING} LF "x"`));
    expect(losses).toEqual([
      { kind: "glyph", count: 1, example: "U+0041 had to be drawn again after it was redefined" },
    ]);
  });

  test("--clear brings back the border and the inks that flash", () => {
    const mess = cpc("BORDER 6,6 INK 14,0,0");
    const { output } = toItself(cpc('"x"'), 9, { clear: true });
    expect(compare(Buffer.concat([mess, output]), cpc('"x"'), { from: "cpc", by: "history" }).report).toBe("");
  });

  test("another machine still counts a shape as lost, and another source sets no border", () => {
    const converter = new Converter({ from: "cpc", to: "amiga" });
    converter.end(cpc(`SYMBOL 65,${RING} "A"`));
    expect(converter.losses.map(({ kind }) => kind)).toEqual(["lost"]);
    const ops = [
      { op: "start", version: 2, cols: 40, rows: 25, ink: 1, paper: 0, palette: ["#000000", "#ffffff"] },
      { op: "shape", code: 65, rows: [1] },
      { op: "text", text: "A", codes: [65] },
    ];
    expect(latin1(convert(bytes(ops.map((op) => JSON.stringify(op)).join("\n")), { from: "ir", to: "cpc" }))).toBe("A");
    expect(latin1(convert(bytes("A"), { from: "petscii", to: "cpc" }))).toBe("A");
  });
});

describe("folding", () => {
  const lossesOf = (from: string, input: Uint8Array, more = {}) =>
    convertInChunks(input, { from, to: "conio", size: "80x25", ...more }, 99).losses.filter(
      ({ kind }) => kind === "fold",
    );
  const BOX = `┌${"─".repeat(40)}┐\n│${" ".repeat(40)}│\n└─┘\n`;

  test("a picture is reported, for each row once, with the cure", () => {
    const { err } = termconv("-f xterm -t conio --size 80x25", { input: Buffer.from(BOX.repeat(20)) });
    expect(err).toContain(
      "40 rows of a picture scrambled by folding (first: 42 columns on a screen of 32; --fit crop keeps its shape)",
    );
    expect(lossesOf("ansi-bbs", bytes("/\\".repeat(20)))).toHaveLength(1);
  });

  test("text is no loss, nor is a picture that fits or is cropped", () => {
    expect(lossesOf("xterm", Buffer.from(`├── \x1b[7m${"word".repeat(15)}`))).toEqual([]);
    expect(lossesOf("ansi-bbs", bytes("\xdb".repeat(32)))).toEqual([]);
    expect(lossesOf("ansi-bbs", bytes("Hello, world. ".repeat(5)))).toEqual([]);
    expect(lossesOf("xterm", Buffer.from(BOX), { fit: "crop" })).toEqual([]);
  });
});
