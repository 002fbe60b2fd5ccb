// Avatar, as FSC-0025 and FSC-0037 define it. The caller's terminal reads these codes, so a parameter may be any byte.

import { Attr } from "../../ir/pen.js";
import type { Sink } from "../../ir/sink.js";
import type { Device, Pen } from "../../paint/device.js";
import { SPACE } from "../../screen/glyphs.js";
import { SUB } from "../../util/control-codes.js";
import { once } from "../../util/once.js";
import { Attribute } from "../ansi-bbs/machine.js";
import type { ParserOptions, TargetOptions } from "../dialect.js";
import { CSI } from "../kit/ansi.js";
import { clamp } from "../kit/carriage.js";
import { codes, countMatches } from "../kit/controls.js";
import { DOS_CONTROLS } from "../kit/dos-console.js";
import { board } from "./board.js";
import { isMostly } from "./clues.js";
import { type BoardCode, byteField, CodeTrie } from "./codes.js";
import { attributeOf, boardDevice } from "./device.js";
import { BoardParser } from "./parser.js";

const [CLEAR, COMMAND, REPEAT] = ["\x0c", "\x16", "\x19"];
const CYAN = 0x03;
const WITHOUT_BLINK = 0x7f;
/** Where the bytes of a pattern start in its code. */
const PATTERN_START = 3;

/**
 * Patterns nest, so a few bytes could stand for any amount of drawing. A file starts with a budget of steps, and each of
 * its bytes adds to that. A step is a byte of a pattern, or a cell that a code in one draws.
 */
const BUDGET = { first: 500_000, perByte: 16, deepest: 4 };

class AvatarParser extends BoardParser {
  isInserting = false;
  #depth = 0;
  #spent = 0;
  #isCutShort = false;
  /** The offset in the stream of the outermost pattern. */
  #patternOffset = 0;

  constructor(sink: Sink, options: ParserOptions) {
    super(sink, options, table());
  }

  /** A repeated control is obeyed each time. */
  repeatByte(byte: number, count: number): void {
    this.#spend(count);
    const isControl = byte !== SUB && DOS_CONTROLS.includes(byte);
    for (let left = count; left > 0 && (isControl || this.isInserting); left--) {
      if (isControl) this.control(byte, 0);
      else this.#insert(byte);
    }
    if (!isControl && !this.isInserting) this.repeat(byte, count);
  }

  repeatPattern(length: number): void {
    const { carriage } = this;
    const [pattern, count] = [
      this.held.slice(PATTERN_START, PATTERN_START + length),
      this.held[PATTERN_START + length],
    ];
    const { offset } = carriage;
    if (this.#depth++ === 0) this.#patternOffset = this.codeOffset;
    let left = count;
    for (; left > 0 && this.#depth <= BUDGET.deepest && this.#spend(length + 1); left--) {
      carriage.offset = this.#patternOffset;
      this.write(pattern);
    }
    carriage.offset = offset;
    if (left > 0) this.#isCutShort = true;
    if (--this.#depth > 0 || !this.#isCutShort) return;
    carriage.sink.unsupported("lost", "a pattern that repeats more often than any screen needs", this.#patternOffset);
    this.#isCutShort = false;
  }

  /** `values` holds the count and the box's top, left, bottom and right, counted from 1. */
  scrollBox(values: Int32Array, direction: number): void {
    const { sink, rows, cols, rowsGone } = this.carriage;
    const top = clamp(values[1] - 1 - rowsGone, 0, rows);
    const left = clamp(values[2] - 1, 0, cols);
    const bottom = clamp(values[3] - rowsGone, top, rows);
    const right = clamp(values[4], left, cols);
    if (top === bottom || left === right) return;
    if (values[0] === 0 || values[0] >= bottom - top) sink.erase(top, left, bottom, right);
    else sink.scroll(top, left, bottom, right, direction * values[0], 0);
  }

  /** Fills a box that starts at the cursor, and leaves the cursor where it is. */
  fillBox(attribute: number, byte: number, height: number, width: number): void {
    const { carriage } = this;
    const { row, col } = carriage;
    const fitting = Math.min(width, carriage.cols - col);
    this.rendition.setAttribute(attribute);
    this.#spend(height * fitting);
    for (let at = row; at < row + height && fitting > 0 && carriage.reach(at); at++) {
      carriage.place(at, col);
      carriage.repeat(this.glyphOf(byte), fitting);
    }
    carriage.place(row, col);
  }

  protected override startsLine(): boolean {
    return false;
  }

  protected override ground(bytes: Uint8Array, at: number): number {
    if (!this.isInserting || this.pending || this.ended || this.glyphs[bytes[at]] <= 0) return super.ground(bytes, at);
    this.#insert(bytes[at]);
    return at + 1;
  }

  protected override obey(code: BoardCode<this>, values: Int32Array): void {
    if (code !== RUN && code !== PATTERN) this.isInserting = false;
    // Nearly any code can erase or move a row.
    this.#spend(this.carriage.cols);
    super.obey(code, values);
  }

  #insert(byte: number): void {
    this.carriage.shiftCells(-1);
    this.repeat(byte, 1);
  }

  /** Returns whether any of the budget is left. Only what a pattern does is counted. */
  #spend(steps: number): boolean {
    if (this.#depth > 0) this.#spent += steps;
    return this.#spent <= BUDGET.first + BUDGET.perByte * this.#patternOffset;
  }
}

type OwnCode = BoardCode<AvatarParser>;
type Run = (parser: AvatarParser, values: Int32Array) => void;

/** Each of `fields` is one byte. */
function command(byte: number, name: string, meaning: string, run: Run, ...fields: string[]): OwnCode {
  return { parts: [COMMAND + codes(byte), ...fields.map((field) => byteField(field))], name, meaning, run };
}

const RUN: OwnCode = {
  parts: [REPEAT, byteField("glyph"), byteField("n")],
  name: "REPEAT",
  meaning: "the byte $glyph, $n times",
  run: (parser, values) => parser.repeatByte(values[0], values[1]),
};

const PATTERN: OwnCode = {
  parts: [COMMAND + REPEAT, byteField("length")],
  name: "PATTERN",
  meaning: "the next $length bytes, as often as the byte after them says",
  tail: (values) => values[0] + 1,
  run: (parser, values) => parser.repeatPattern(values[0]),
};

const BOX = ["n", "top", "left", "bottom", "right"];
const IN_BOX = "rows $top to $bottom and columns $left to $right";

// biome-ignore format: a table
const CODES: readonly OwnCode[] = [
  { parts: [CLEAR], name: "CLS", meaning: "cyan on black; clear the screen and go home", run({ rendition, carriage }) {
    rendition.setAttribute(CYAN);
    carriage.clear();
  } },
  RUN,
  command(0x01, "COLOUR", "set the colour byte to $attribute, without blink",
    ({ rendition }, values) => rendition.setAttribute(values[0] & WITHOUT_BLINK), "attribute"),
  command(0x02, "BLINK", "blink", ({ rendition }) => rendition.setAttribute(Attribute.blink, Attribute.blink)),
  command(0x03, "UP", "up one row", (parser) => parser.moveBy(-1, 0)),
  command(0x04, "DOWN", "down one row", (parser) => parser.moveBy(1, 0)),
  command(0x05, "LEFT", "left one column", (parser) => parser.moveBy(0, -1)),
  command(0x06, "RIGHT", "right one column", (parser) => parser.moveBy(0, 1)),
  command(0x07, "ERASE", "erase to the end of the row", (parser) => parser.eraseRight()),
  command(0x08, "LOCATE", "to row $row, column $col",
    (parser, values) => parser.moveTo(Math.max(0, values[0] - 1), values[1] - 1), "row", "col"),
  command(0x09, "INSERT", "each glyph pushes its row right, until a code that is no repeat", (parser) => {
    parser.isInserting = true;
  }),
  command(0x0a, "SCROLL-UP", `scroll ${IN_BOX} up $n`, (parser, values) => parser.scrollBox(values, 1), ...BOX),
  command(0x0b, "SCROLL-DOWN", `scroll ${IN_BOX} down $n`, (parser, values) => parser.scrollBox(values, -1), ...BOX),
  command(0x0c, "BLANK", "set the colour byte to $attribute, and blank $height rows of $width",
    (parser, values) => parser.fillBox(values[0] & WITHOUT_BLINK, SPACE, values[1], values[2]), "attribute", "height", "width"),
  command(0x0d, "FILL", "set the colour byte to $attribute, and fill $height rows of $width with the byte $glyph",
    (parser, values) => parser.fillBox(values[0], values[1], values[2], values[3]), "attribute", "glyph", "height", "width"),
  command(0x0e, "DELETE", "delete the cursor's cell", ({ carriage }) => carriage.shiftCells(1)),
  PATTERN,
  { parts: [COMMAND, byteField("other")], name: "", meaning: "nothing", run: (parser) => parser.ignore("no such Avatar code") },
];

const table = once(() => new CodeTrie(CODES));

const pen = (to: Pen): string =>
  `${COMMAND}\x01${codes(attributeOf(to) & WITHOUT_BLINK)}${to.attrs & Attr.blink ? `${COMMAND}\x02` : ""}`;

const steps = (byte: string) => (count: number) => (COMMAND + byte).repeat(count);

const [SHORTEST_RUN, LONGEST_RUN] = [4, 0xff];

function repeat(bytes: string, count: number): string {
  if (count > LONGEST_RUN) return repeat(bytes, LONGEST_RUN) + repeat(bytes, count - LONGEST_RUN);
  return count < SHORTEST_RUN ? bytes.repeat(count) : REPEAT + bytes + codes(count);
}

const device = (options: TargetOptions): Device =>
  boardDevice(options, {
    pen,
    repeat,
    moveTo: (row, col) =>
      Math.max(row, col) < 0xff ? `${COMMAND}\x08${codes(row + 1, col + 1)}` : `${CSI}${row + 1};${col + 1}H`,
    up: steps("\x03"),
    down: steps("\x04"),
    left: steps("\x05"),
    right: steps("\x06"),
    // A clear leaves black, but any other erase leaves the pen's paper.
    erasesWith: "unknown",
    clear: CLEAR,
    clearChangesPen: true,
    eraseToRowEnd: `${COMMAND}\x07`,
    reset: `${CSI}=7h${CLEAR}${COMMAND}\x01\x07`,
  });

/** Matches each code with its parameters, so that a byte 16 among the parameters is not taken for a code. */
const WHOLE_CODE = /\x19..|\x16(?:\x01.|[\x02-\x07\x09\x0e]|\x08..|[\x0a\x0b].{5}|\x0c...|\x0d....|\x19.)/gs;

export const avatar = board({
  name: "avatar",
  summary: "Avatar, with the additions of AVT/0+",
  createParser: (sink, options) => new AvatarParser(sink, options),
  device,
  notGlyphs: CLEAR + COMMAND + REPEAT,
  table,
  signs: {
    colours: /\x16\x01[\0-\x7f]/g,
    isConsistent: (text, count) =>
      count >= 9 * countMatches(text.replace(WHOLE_CODE, ""), /[\x16\0]/g) - 9 &&
      isMostly(count, text, /\x16\x01/g, 0.5),
    anyCode: WHOLE_CODE,
    startsWithControl: true,
    isBinary: true,
  },
  files: { suffixes: ["avt"], sauceTypes: ["Avatar"] },
  capture: { endsAtSub: false, binary: true, newline: "\r\n" },
});
