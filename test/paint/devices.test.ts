// Three made-up machines, with the habits of a Commodore, an Atari and a terminal with a line-drawing mode. Each is
// judged by a model of its own, which refuses whatever the real one would garble.
import fc from "fast-check";
import { expect, test } from "vitest";
import { ASCII, Attr, charset, type Device, glyphBytes, withWrapOff } from "../../src/dialect.js";
import { registerDialect, snapshot } from "../../src/index.js";
import { latin1 } from "../support/cases.js";
import { some } from "../support/effort.js";
import { looks } from "../support/looks.js";
import { chunkSizes, convertInChunks, seeded } from "../support/streams.js";

const [COLS, ROWS] = [10, 4];
const [UP, DOWN, LEFT, RIGHT, INSERT, DELETE, REVERSE, PLAIN, INK, PAPER, NEWLINE, LINES_ON, LINES_OFF, JUMP] =
  "\x01\x02\x03\x04\x05\x06\x07\x08\x09\x0a\x0b\x0c\x0d\x0e";
/** PULL prints a quote, and pulls the rest of the row left. */
const [SET, CLEAR, PULL] = "\x10\x11\x12";
const PALETTE = [0x000000, 0xffffff, 0xcd0000, 0x0000ee];
const steps = (code: string) => (count: number) => code.repeat(count);
const COMMON = {
  glyphs: glyphBytes(charset({ 0x20: ASCII })),
  autoWrap: true,
  newline: NEWLINE,
  up: steps(UP),
  down: steps(DOWN),
  left: steps(LEFT),
  right: steps(RIGHT),
  attrs: Attr.inverse,
};
const reverseCode = (to, from) => (to.attrs === from?.attrs ? "" : to.attrs ? REVERSE : PLAIN);

const DEVICES: Record<string, Device> = {
  "toy-commodore": {
    ...COMMON,
    inverseGlyphs: new Map([[0x2588, 0x20]]),
    glyphs: undefined,
    glyphSets: [
      { glyphs: new Map([...COMMON.glyphs, [0x22, PULL]]), select: `${SET}0` },
      {
        glyphs: new Map([
          [0x20, " "],
          [0x2660, "a"],
        ]),
        select: `${SET}1`,
      },
    ],
    disturbingGlyphs: new Set([0x22]),
    clear: CLEAR,
    inks: { palette: PALETTE, ink: 1, paper: 0, screenPaper: { set: (entry) => PAPER + entry } },
    pen: (to, from) => (to.ink === from?.ink ? "" : INK + to.ink) + reverseCode(to, from),
    penAfterNewline: (pen) => ({ ...pen, attrs: 0 }),
    lastColumn: {
      width: 2,
      always: true,
      write: ({ pen, glyph }) => pen(1) + glyph(1) + pen(0) + LEFT + INSERT + glyph(0),
    },
  },
  "toy-atari": {
    ...COMMON,
    leftMargin: 2,
    inverseGlyphs: new Map([[0x2588, 0x20]]),
    encodeGlyph: (code, _bytes, pen) => ({ bytes: String.fromCharCode(code | (pen.attrs ? 0x80 : 0)), shift: 0 }),
    lastColumn: {
      width: 2,
      always: true,
      write: ({ pen, glyph, lastIsBlank }) =>
        (lastIsBlank ? "" : DELETE) + pen(1) + glyph(1) + LEFT + INSERT + pen(0) + glyph(0),
    },
  },
  "toy-terminal": {
    ...COMMON,
    autoWrap: false,
    glyphs: new Map([...COMMON.glyphs, [0x2500, "q"], [0x2588, "0"]]),
    moveTo: (row, col) => `${JUMP}${row}${col}`,
    pen: reverseCode,
    encodeGlyph(code, bytes, _pen, shift) {
      const wanted = code > 0x7f ? 1 : 0;
      return { bytes: (wanted === shift ? "" : wanted ? LINES_ON : LINES_OFF) + bytes, shift: wanted };
    },
    endShift: () => LINES_OFF,
    cost: (bytes) => bytes.length + (bytes.includes(RIGHT) ? 50 : 0),
  },
};
for (const [name, device] of Object.entries(DEVICES))
  registerDialect({ api: 2, name, summary: name, size: { cols: COLS, rows: ROWS }, device: () => device });

function play(name: string, output: Uint8Array) {
  const margin = name === "toy-atari" ? 2 : 0;
  const blank = () => ({ char: " ", reverse: false, ink: 1 });
  const blankRow = () => Array.from({ length: COLS }, blank);
  const state = {
    rows: Array.from({ length: ROWS }, blankRow),
    row: 0,
    col: margin,
    reverse: false,
    ink: 1,
    paper: 0,
    lines: false,
    set: undefined,
  };
  const stream = [...latin1(output)];
  const print = (char: string) => {
    if (state.col === COLS - 1 && name !== "toy-terminal") throw new Error("a glyph in the last column joins two rows");
    const glyph = state.lines ? { q: "─", 0: "█" }[char] : String.fromCharCode(char.charCodeAt(0) & 0x7f);
    state.rows[state.row][state.col] = { char: glyph, reverse: state.reverse || char > "\x7f", ink: state.ink };
    state.col = Math.min(state.col + 1, COLS - 1);
  };
  const actions = {
    [UP]: () => state.row--,
    [DOWN]: () => state.row++,
    [LEFT]: () => state.col--,
    [RIGHT]: () => state.col++,
    [JUMP]: () => Object.assign(state, { row: Number(stream.shift()), col: Number(stream.shift()) }),
    [INSERT]: () => {
      state.rows[state.row].splice(state.col, 0, blank());
      const { char, reverse } = state.rows[state.row].pop();
      if (name === "toy-atari" && (char !== " " || reverse)) throw new Error("a glyph falls off the row");
    },
    [DELETE]: () => state.rows[state.row].splice(state.col, 1) && state.rows[state.row].push(blank()),
    [SET]: () => (state.set = Number(stream.shift())),
    [CLEAR]: () => Object.assign(state, { rows: state.rows.map(blankRow), row: 0, col: 0 }),
    [PULL]: () => {
      const isInGap = state.col === COLS - 2;
      print('"');
      if (!isInGap) actions[DELETE]();
    },
    [REVERSE]: () => (state.reverse = true),
    [PLAIN]: () => (state.reverse = false),
    [INK]: () => (state.ink = Number(stream.shift())),
    [PAPER]: () => (state.paper = Number(stream.shift())),
    [LINES_ON]: () => (state.lines = true),
    [LINES_OFF]: () => (state.lines = false),
    [NEWLINE]: () => {
      if (state.row < ROWS - 1) state.row++;
      else state.rows = [...state.rows.slice(1), blankRow()];
      state.col = margin;
      if (name === "toy-commodore") state.reverse = false;
    },
  };
  while (stream.length > 0) {
    const char = stream.shift();
    (actions[char] ?? print)(char);
    if (state.row < 0 || state.row >= ROWS || state.col < margin || state.col >= COLS) throw new Error("past an edge");
  }
  return { ...state, margin };
}

const paint = (to: string, text: string, options = {}, chunkSize = 1000) =>
  convertInChunks(Buffer.from(text), { from: "xterm", to, ...options }, chunkSize);

test.each(some(Object.keys(DEVICES), 3))("%s shows random screens, its last column too", (to) => {
  const cols = to === "toy-atari" ? COLS - 2 : COLS;
  const move = fc.tuple(fc.nat(ROWS), fc.constantFrom(1, 4, cols - 1, cols)).map(([row, col]) => `\x1b[${row};${col}H`);
  const other = fc.constantFrom(
    "\r\n",
    "\r\n\n",
    "█",
    '"',
    "──",
    ...["7m", "m", "K", "2J", "L", "P"].map((end) => `\x1b[${end}`),
  );
  const streams = fc.array(fc.oneof(fc.stringMatching(/^[a-z ]{1,12}$/), move, other, other), {
    maxLength: 40,
    size: "max",
  });
  // What the eye gets: a glyph, and whether the cell is lit behind it. A block is a lit space.
  const seen = (char: string, lit: boolean) => (char === "█" ? ` ${!lit}` : `${char.replace("─", "-")}${lit}`);
  const property = fc.property(streams, chunkSizes, (parts, chunkSize) => {
    const screen = snapshot(Buffer.from(parts.join("")), { from: "xterm", size: { cols, rows: ROWS } });
    const { rows, row, col, margin, lines, reverse } = play(to, paint(to, parts.join(""), {}, chunkSize).output);
    expect(rows.map((cells) => cells.slice(margin).map((cell) => seen(cell.char, cell.reverse)))).toEqual(
      looks(screen).map((cells) => cells.map(({ char, paper }) => seen(char, paper !== screen.bg))),
    );
    expect([row, col - margin, lines, reverse]).toEqual([screen.cursor.row, screen.cursor.col, false, false]);
  });
  fc.assert(property, seeded(400));
});

test("on a screen with one paper, another paper is an ink in reverse, and the loss is counted", () => {
  const { output, losses } = paint("toy-commodore", "\x1b[31ma\x1b[0;44mb\x1b[0;34m█");
  expect(play("toy-commodore", output).rows[0].slice(0, 3)).toEqual([
    { char: "a", ink: 2, reverse: false },
    { char: "b", ink: 3, reverse: true },
    { char: " ", ink: 3, reverse: true },
  ]);
  expect(paint("toy-commodore", "\x1b[31;44mb").losses).toMatchObject([
    { kind: "colour", example: "#cd0000 became #000000" },
  ]);
  expect(losses.map(({ kind }) => kind)).not.toContain("glyph");
});

test("that one paper follows the source's, in the machine's colours", () => {
  const paperFor = (colors: string) =>
    play("toy-commodore", paint("toy-commodore", "a", { from: "cpc", colors }).output).paper;
  expect([paperFor("theme"), paperFor("machine")]).toEqual([0, 3]);
});

test("a machine with one set at a time takes the one that suits the source, and is drawn again in it", () => {
  const ops = [
    { op: "start", version: 2, cols: COLS, rows: ROWS, ink: "#ffffff", paper: "#000000" },
    { op: "text", text: "zb", codes: [0, 1] },
    { op: "charset", glyphs: "♠ " },
  ].map((op) => `${JSON.stringify(op)}\n`);
  const shown = (count: number) => {
    const { set, rows } = play(
      "toy-commodore",
      paint("toy-commodore", ops.slice(0, count).join(""), { from: "ir" }, 1).output,
    );
    return [set, rows[0][0].char + rows[0][1].char];
  };
  expect([shown(2), shown(3)]).toEqual([
    [0, "zb"],
    [1, "a "],
  ]);
});

test("a glyph that a device cannot draw in some pen is counted", () => {
  const encodeGlyph = (_code, bytes, pen) =>
    pen.attrs ? { bytes: "?", shift: 0, loss: "no inverse" } : { bytes, shift: 0 };
  registerDialect({
    api: 2,
    name: "toy-fussy",
    summary: "",
    size: { cols: COLS, rows: ROWS },
    device: () => ({ ...COMMON, encodeGlyph }),
  });
  expect(paint("toy-fussy", "a\x1b[7mbc").losses).toEqual([{ kind: "glyph", count: 2, example: "no inverse" }]);
});

test("a wide glyph in the bottom-right corner is written with the wrap off", () => {
  const device = () => ({ ...COMMON, glyphs: undefined, lastColumn: withWrapOff("(", ")") });
  registerDialect({ api: 2, name: "toy-wide", summary: "", size: { cols: 4, rows: 2 }, device });
  expect(String(paint("toy-wide", "top\r\nab中").output)).toBe(`top${NEWLINE}ab(中)`);
});

test("a control's cost need not be its length", () => {
  const oneStepRight = (to: string) => latin1(paint(to, "\x1b[7mab\x1b[mc\r\x1b[C", {}, [11, 9]).output);
  expect(oneStepRight("toy-commodore")).toMatch(new RegExp(`${RIGHT}$`));
  expect(oneStepRight("toy-terminal")).toMatch(new RegExp(`${JUMP}01$`));
});
