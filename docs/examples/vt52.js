// A VT52, as a source and as a target:  termconv --plugin docs/examples/vt52.js -f amiga -t vt52
import { ASCII, Carriage, charset, glyphBytes, rgbColour } from "termconv/dialect";

const ESC = 0x1b;
const GLYPHS = charset({ 0x20: ASCII });
/** Rows and columns are sent with this added. */
const BIAS = 0x20;
const FRESH_COLOURS = { ink: rgbColour(0xe0f0ff), paper: rgbColour(0x000000), palette: [] };

/** Each escape sequence: its name, what it means, and what it does. */
const ESCAPES = {
  A: ["UP", "cursor up", (c) => c.moveTo(c.row - 1, c.col)],
  B: ["DOWN", "cursor down", (c) => c.moveTo(c.row + 1, c.col)],
  C: ["RIGHT", "cursor right", (c) => c.moveTo(c.row, c.col + 1)],
  D: ["LEFT", "cursor left", (c) => c.moveTo(c.row, c.col - 1)],
  H: ["HOME", "cursor home", (c) => c.moveTo(0, 0)],
  I: ["INDEX-UP", "reverse line feed", (c) => c.reverseLineFeed()],
  J: ["ERASE-BELOW", "erase to the end of the screen", (c) => c.eraseBelow()],
  K: ["ERASE-RIGHT", "erase to the end of the line", (c) => c.eraseInRow(c.col, c.cols)],
  Y: ["MOVE", "move to a row and column", (c, row, col) => c.moveTo(row - BIAS, col - BIAS)],
};

const CONTROLS = {
  0x07: ["BEL", "bell", (c) => c.sink.bell()],
  0x08: ["BS", "cursor left", ESCAPES.D[2]],
  0x09: ["HT", "to the next multiple of 8", (c) => c.moveTo(c.row, (c.col | 7) + 1)],
  0x0a: ["LF", "down one row", (c) => c.lineFeed()],
  0x0d: ["CR", "to the first column", (c) => c.moveTo(c.row, 0)],
};

class Vt52Parser {
  /** The bytes of a sequence that is not yet whole. They outlive a chunk, so chunking cannot matter. */
  held = [];

  constructor(sink, { size }) {
    this.carriage = new Carriage(sink, { ...size, ...FRESH_COLOURS });
  }

  get pending() {
    return this.held.length > 0;
  }

  write(bytes) {
    const { carriage } = this;
    for (let at = 0; at < bytes.length; ) {
      const byte = bytes[at];
      if (!this.pending && GLYPHS[byte] !== 0) {
        at = carriage.print(bytes, at, GLYPHS);
        // There is no wrap: the cursor stays in the last column.
        carriage.moveTo(carriage.row, carriage.col);
        continue;
      }
      if (this.pending || byte === ESC) this.hold(byte, at);
      else if (byte in CONTROLS) CONTROLS[byte][2](carriage);
      else carriage.ignoreByte(byte, at);
      at++;
    }
    carriage.offset += bytes.length;
  }

  hold(byte, at) {
    this.held.push(byte);
    const letter = String.fromCharCode(this.held[1]);
    if (this.held.length < (letter === "Y" ? 4 : 2)) return;
    const [, , row, col] = this.held.splice(0);
    if (letter in ESCAPES) ESCAPES[letter][2](this.carriage, row, col);
    else this.carriage.ignore("an unknown escape sequence", at - 1);
  }

  end() {
    if (this.pending) this.carriage.cutOff(this.carriage.offset - this.held.length);
  }

  describe([first, second]) {
    const letter = String.fromCharCode(second);
    const [name, meaning] = (first === ESC ? ESCAPES[letter] : CONTROLS[first]) ?? [];
    return meaning && { name, meaning };
  }
}

const hex = (byte) => Number(byte).toString(16).padStart(2, "0");
const repeating = (sequence) => (count) => sequence.repeat(count);

/** @type {import("termconv/dialect").Dialect} */
export default {
  api: 2,
  name: "vt52",
  summary: "DEC VT52",
  size: { cols: 80, rows: 24 },
  createParser: (sink, options) => new Vt52Parser(sink, options),
  // It cannot insert a line. The painter does without whatever is not here.
  device: () => ({
    glyphs: glyphBytes(GLYPHS),
    newline: "\r\n",
    carriageReturn: "\r",
    home: "\x1bH",
    moveTo: (row, col) => `\x1bY${String.fromCharCode(BIAS + row, BIAS + col)}`,
    up: repeating("\x1bA"),
    left: repeating("\b"),
    clear: "\x1bH\x1bJ",
    eraseToRowEnd: "\x1bK",
    scroll: (top, bottom, up, { rows }) =>
      top === 0 && bottom === rows && up < 0 ? `\x1bH${"\x1bI".repeat(-up)}` : undefined,
    bell: "\x07",
  }),
  // `termconv list` shows this table, and a listing uses its names, as in MOVE 3,10 "Hello".
  codes: [
    ...Object.entries(CONTROLS).map(([byte, [name, meaning]]) => ({ bytes: hex(byte), name, meaning })),
    ...Object.entries(ESCAPES).map(([letter, [name, meaning]]) => ({
      bytes: letter === "Y" ? "ESC Y row col" : `ESC ${letter}`,
      name,
      meaning,
      parameters: { row: { bias: BIAS }, col: { bias: BIAS } },
    })),
  ],
  charset: GLYPHS,
  keyboard: {
    charset: GLYPHS,
    keys: { Up: "\x1bA", Down: "\x1bB", Right: "\x1bC", Left: "\x1bD", Return: "\r", Backspace: "\b", Escape: "\x1b" },
  },
  term: "vt52",
  clues: ({ commands }) => {
    const moves = commands.filter(({ bytes }) => bytes[0] === ESC && bytes[1] === 0x59).length;
    return moves > 0 ? [{ weight: 4 * Math.sqrt(moves), reason: `ESC Y (${moves})` }] : [];
  },
};
