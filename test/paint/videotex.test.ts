import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { convert, explain, snapshot } from "../../src/index.js";
import { bytes, latin1, utf8 } from "../support/cases.js";
import { firstDifference, looks } from "../support/looks.js";
import { chunkSizes, convertInChunks, SHAPES, seeded, streamsOf } from "../support/streams.js";

function paint(input: string, to: string, options = {}) {
  const from = options.from ?? "xterm";
  const { output, losses } = convertInChunks(
    from === "xterm" ? Buffer.from(input) : bytes(input),
    { from, to, ...options },
    1 << 20,
  );
  const screen = snapshot(output, { from: to });
  const first = to === "minitel" && screen.lines[0] === "" ? 1 : 0;
  return {
    sent: latin1(output),
    lines: screen.lines.slice(first),
    grid: looks(screen).slice(first),
    lost: Object.fromEntries(losses.map(({ kind, count }) => [kind, count])),
  };
}

const [RED, GREEN, PLAIN] = ["\x1b[91m", "\x1b[92m", "\x1b[0m"];
const numbered = (count: number) => Array.from({ length: count }, (_, at) => `line ${at}`);

/** Paints a full screen, and then an edit of it. */
function edited(to: string, rows: number, edit: string) {
  const first = numbered(rows).join("\r\n");
  const { output } = convertInChunks(bytes(first + edit), { from: "xterm", size: `40x${rows}`, to }, first.length);
  return { sent: latin1(output), lines: snapshot(output, { from: to }).lines };
}

test("a window in mode 7 is never scrolled down", () => {
  const { sent, lines } = edited("bbc", 25, "\x1b[3H\x1b[L");
  expect([sent.includes("\x1c"), lines.slice(1, 4)]).toEqual([false, ["line 1", "", "line 2"]]);
});

test.each([`  ${RED}███${GREEN}██ a  ${RED}██${GREEN}██`, `████a███${RED}███`])(
  "Viewdata's hold is not trusted after a letter's colour, in %j",
  (input) => {
    // A terminal that turns hold off there draws the same.
    const { sent, grid } = paint(input, "viewdata");
    const sinceLetters = sent.split(/\x1b[A-G]/).at(-1);
    const heldAgain = grid[0].slice(-40).filter(({ char }) => char === "█").length - sent.split("\x7f").length + 1;
    expect([sent.includes("\x1b^"), /\x7f\x1b[Q-W]/.test(sinceLetters.split("\x1b^")[0]), heldAgain > 0]).toEqual([
      true,
      false,
      true,
    ]);
  },
);

test("a colour that has no cell is reported as it is drawn", () => {
  const { losses } = convertInChunks(bytes("\x1b[30;41mabc"), { from: "xterm", to: "bbc" }, 99);
  expect(JSON.stringify(losses)).toContain("#ff0000 became #000000");
});

test("a Spectrum's text stays readable where only brightness told it from its paper", () => {
  const [[cell]] = paint("\x1b[97;47mab", "spectrum").grid;
  expect([cell.char, cell.ink === cell.paper]).toEqual(["a", false]);
});

describe.each(["bbc", "viewdata"])("where a colour costs a cell, on %s", (to) => {
  test("it goes on a space", () => {
    const { lines, grid, lost } = paint(`a ${RED}red ${GREEN}green${PLAIN} b`, to);
    expect([lines, lost]).toEqual([["a red green b"], {}]);
    expect([0, 2, 6, 12].map((col) => grid[0][col].ink)).toEqual(["#ffffff", "#ff0000", "#00ff00", "#ffffff"]);
  });

  test("with no space, the text stays and the colour is counted", () => {
    const { lines, lost } = paint(`${RED}red${PLAIN}white`, to);
    expect([lines, lost]).toEqual([["redwhite"], { colour: 3 }]);
  });

  test("a paper takes three, and ends with one", () => {
    const { grid, lost } = paint(`a \x1b[93;101m  hot${PLAIN} b`, to);
    expect([grid[0][4], grid[0][7], lost]).toMatchObject([
      { ink: "#ffff00", paper: "#ff0000" },
      { paper: "#000000" },
      {},
    ]);
  });

  test("a held mosaic fills the cell between two colours", () => {
    const { lines, grid, lost } = paint(`  ${RED}███${GREEN}██`, to);
    expect([lines, grid[0][4].ink, grid[0][5].ink, lost]).toEqual([["  █████"], "#ff0000", "#00ff00", {}]);
  });

  test("a block with no room for its code gives way to text, and is counted", () => {
    expect(paint("a█b", to)).toMatchObject({ lines: ["a b"], lost: { glyph: 1 } });
  });

  test("concealed text with no room for its code is left out", () => {
    const { sent, lines } = paint("a\x1b[8mzz\x1b[0mb", to);
    expect([lines, sent.includes("z")]).toEqual([["a  b"], false]);
  });

  test("a tall letter stays tall, unless that would hide the row below", () => {
    const from = "minitel";
    expect(
      paint("\x1fCC\x1bMA", to, { from })
        .grid.flat()
        .filter(({ char }) => char === "A")
        .map(({ attrs }) => attrs),
    ).toEqual(["double-top", "double-bottom"]);
    const { lines, lost } = paint("\x1fCC\x1bMA\x1bL b", to, { from });
    expect([lines.filter(Boolean), lost]).toEqual([["  A", "    b"], { style: 2 }]);
  });
});

test.each(["bbc", "viewdata", "minitel", "spectrum"])(
  "every line of a long log reaches %s, and the last ones stay",
  (to) => {
    const lines = numbered(60);
    for (const from of ["xterm", "cpc"]) {
      const options = {
        from,
        size: from === "cpc" ? "20x25" : undefined,
        to,
        ...(to === "bbc" && { toSize: "40x25" }),
      };
      const output = convert(bytes(lines.join("\r\n")), options);
      const read = utf8(convert(output, { from: to, to: "text" }))
        .split("\n")
        .filter(Boolean);
      if (from === "xterm" || to === "minitel" || to === "bbc") expect(read, from).toEqual(lines);
      expect(snapshot(output, { from: to }).lines.slice(-22), from).toEqual(lines.slice(-22));
    }
  },
);

describe("a Minitel", () => {
  test("gets a paper from the space before its text", () => {
    const { grid, lost } = paint(`a \x1b[101mhot${PLAIN} b`, "minitel");
    expect([grid[0].slice(1, 7).map(({ paper }) => paper === "#ff0000"), lost]).toEqual([
      [false, true, true, true, false, false],
      {},
    ]);
  });

  test("gets a highlight with no space before it in inverse", () => {
    const { grid, lost } = paint(`a\x1b[101mhot${PLAIN}b`, "minitel");
    expect([grid[0][1], lost]).toMatchObject([{ char: "h", ink: "#000000", paper: "#ff0000" }, { colour: 3 }]);
  });

  test("never shows concealed text that has no space before it", () => {
    expect(paint("a\x1b[8mzz\x1b[0m", "minitel").sent).not.toContain("z");
  });

  test("gets accents and runs in its own codes", () => {
    expect(paint("é------ É", "minitel").sent).toBe("\x19Be-\x12E E\x11");
  });

  test("is left in page mode, and prints its last cell there", () => {
    const { sent, lines } = paint(`${numbered(30).join("\r\n")}\x1b[24;40HZ`, "minitel");
    expect(sent.match(/\x1b:.C|Z/g)).toEqual(["\x1b:iC", "\x1b:jC", "Z"]);
    expect(lines.at(-1)).toBe(`${"line 29".padEnd(39)}Z`);
  });

  test("gives its service row only to a source with 25 rows", () => {
    const linesFrom = (size: string) =>
      snapshot(convert(bytes("a\r\nb"), { from: "xterm", size, to: "minitel" }), { from: "minitel" }).lines;
    expect([linesFrom("40x24"), linesFrom("40x25")]).toEqual([
      ["", "a", "b"],
      ["a", "b"],
    ]);
  });

  test("keeps that row on a shorter machine while there is room", () => {
    for (const size of [1, 6, 100]) {
      const { output } = convertInChunks(bytes("\x1f@ATOP\nbody"), { from: "minitel", to: "viewdata" }, size);
      expect(snapshot(output, { from: "viewdata" }).lines).toEqual(["TOP", "body"]);
    }
  });

  test("is left with black paper, for the next stream's mosaics", () => {
    const sent = paint("\x1b[92;101m▌", "minitel").sent + paint("\r\n▌", "minitel").sent;
    expect(looks(snapshot(bytes(sent), { from: "minitel" }))[2][0]).toMatchObject({ char: "▌", paper: "#000000" });
  });

  test("gets a tall line again when only its lower half has moved into place", () => {
    const tall = (row) => `\x1f${row}A\x1bMA tall line of some length`;
    const first = tall("C");
    const input = bytes(`${first}\x1fBA\x1b[K\x1fCA\x1b[L${tall("D")}`);
    const { output } = convertInChunks(input, { from: "minitel", to: "minitel" }, [first.length, 1000]);
    const [wanted, drawn] = [input, output].map((stream) => looks(snapshot(stream, { from: "minitel" })));
    expect(firstDifference(wanted, drawn)).toBeUndefined();
  });

  test("keeps its last row when those above it scroll down", () => {
    expect(edited("minitel", 24, "\x1b[2;23r\x1b[T").lines.slice(-2)).toEqual(["line 21", "line 23"]);
  });

  test("loses that row first on a shorter machine", () => {
    const { lines, lost } = paint("top\x1fXAbottom\x1f@A.", "viewdata", { from: "minitel" });
    expect([lines[0], lines[23], lost]).toEqual(["top", "bottom", { cell: 1 }]);
    expect(paint("PN,1\nOL,24,links", "viewdata", { from: "teletext" }).lines[23]).toBe("links");
  });
});

describe("a BBC Micro", () => {
  test.each([
    ["cpc", "20x25", "\x16\x02"],
    ["cpc", "40x25", ""],
    ["conio", undefined, "\x16\x01"],
    ["cpc", "80x25", "\x16\x03"],
    ["xterm", "80x30", "\x16\0"],
    ["xterm", "132x50", "\x16\0"],
  ])("is put in the mode that suits %s at %s", (from, size, mode) => {
    expect(paint("a", "bbc", { from, size }).sent).toBe(`${mode}a`);
  });

  test("gets each block as a character that is defined once", () => {
    const { sent, lines, lost } = paint("▌▚▌▒", "bbc", { toSize: "80x25" });
    expect([lines, sent.match(/\x17/g).length, lost]).toEqual([["▌▚▌▒"], 3, {}]);
  });

  test("from another keeps mode 6, and its own characters through a change of mode", () => {
    const shape = "\x17\xe3anything";
    const { sent, lines } = paint(`${shape}\x16\x06[\x83]`, "bbc", { from: "bbc" });
    expect([lines, sent.match(/\x16./gs), sent.includes(shape)]).toEqual([["[▒]"], ["\x16\x06"], true]);
  });
});

describe("a Spectrum", () => {
  test("gets an ink as bright as its paper", () => {
    const { grid } = paint("\x1b[91;106ma\x1b[91;46mb\x1b[91;40mc", "spectrum");
    expect(grid[0].slice(0, 3).map(({ ink, paper }) => `${ink} ${paper}`)).toEqual([
      "#ff0000 #00ffff",
      "#d70000 #00d7d7",
      "#ff0000 #000000",
    ]);
  });

  test("has no flashing blank where flashing text was erased", () => {
    const { output } = convertInChunks(bytes("\x1b[5ma b\x1b[m\r\x1b[K"), { from: "xterm", to: "spectrum" }, 7);
    expect(snapshot(output, { from: "spectrum" }).runs).toEqual([]);
    expect(latin1(output)).toMatch(/\x12\0.* {3}/s);
  });
});

test("blocks and mosaics stand in for each other", () => {
  expect(paint("N°", "viewdata").lines).toEqual(["No"]);
  expect(paint("🬀🬂🬭🬹🬋", "spectrum").lines).toEqual(["▘▀▄▄▀"]);
  expect(paint("▘▀▄▚▌", "minitel").lines).toEqual(["🬀🬂🬹🬧▌"]);
});

/** What each machine's rules call undefined or open, or would stop it, as names in a listing. */
const NEVER_SENT = {
  spectrum: /^(RIGHT|LEFT|KEYWORD|)$/,
  bbc: /^(PAGED|PRINTER.*|DISABLE|CLG|PLOT|GRAPHICS.*)$/,
  minitel: /^(ICH|PRO.|MUTE|)$/,
  viewdata: /^(ENQ|)$/,
};

test.each(Object.entries(NEVER_SENT))("%s is sent only what is safe", (to, unsafe) => {
  const sources = fc.constantFrom(...Object.keys(SHAPES)).chain((from) => fc.tuple(fc.constant(from), streamsOf(from)));
  const property = fc.property(sources, chunkSizes, ([from, input], sizes) => {
    const { output } = convertInChunks(input, { from, size: SHAPES[from].size, to }, sizes);
    const commands = explain(output, { from: to });
    expect(commands.filter(({ name, status }) => unsafe.test(name) || /ignored|malformed/.test(status))).toEqual([]);
  });
  fc.assert(property, seeded(200));
});

test.each(["bbc", "minitel", "viewdata"])("a page of teletext goes to %s whole", (to) => {
  const page = "OL,1,\x84\x9d\x83\x8dTall\nOL,4,\x91\x9a\x7f\x7f\x99\x92\x7f\x87\x88 flash\x89\x98hidden";
  const [wanted, { output, losses }] = [
    snapshot(bytes(page), { from: "teletext" }),
    convertInChunks(bytes(page), { from: "teletext", to }, 99),
  ];
  expect([
    firstDifference(looks(wanted).slice(to === "viewdata" ? 1 : 0), looks(snapshot(output, { from: to }))),
    losses,
  ]).toEqual([undefined, []]);
});
