// The pipe codes of Renegade and Mystic, and WWIV, which has those and colours of its own.

import { Attr } from "../../ir/pen.js";
import type { Sink } from "../../ir/sink.js";
import type { Device, Pen } from "../../paint/device.js";
import { LF } from "../../util/control-codes.js";
import { once } from "../../util/once.js";
import { Attribute, swapOrder } from "../ansi-bbs/machine.js";
import type { ParserOptions, TargetOptions } from "../dialect.js";
import { CSI } from "../kit/ansi.js";
import { countMatches } from "../kit/controls.js";
import { board } from "./board.js";
import { isMostly, standingClear } from "./clues.js";
import { type BoardCode, byteField, CodeTrie, twoDigits } from "./codes.js";
import { boardDevice, breakingFalseCodes } from "./device.js";
import { BoardParser, WAITS } from "./parser.js";

const [FIRST_PAPER, LAST_COLOUR] = [16, 31];
const BAR = 0x7c;

const COLOUR: BoardCode<BoardParser> = {
  parts: ["|", twoDigits("n", 0, LAST_COLOUR)],
  name: "COLOUR",
  meaning: "colour $n: 0 to 15 are inks, 16 to 23 papers, and 24 to 31 papers with blink",
  run({ rendition }, values) {
    if (values[0] < FIRST_PAPER) rendition.setAttribute(values[0], Attribute.ink | Attribute.bright);
    else rendition.setAttribute((values[0] - FIRST_PAPER) << 4, Attribute.paper | Attribute.blink);
  },
};

const move = (letter: string, name: string, down: number, right: number): BoardCode<BoardParser> => ({
  parts: [`|[${letter}`, twoDigits("n")],
  name,
  meaning: `${name.toLowerCase()} $n`,
  run: (parser, values) => parser.moveBy(down * values[0], right * values[0]),
});

const PIPE_CODES: readonly BoardCode<BoardParser>[] = [
  COLOUR,
  { parts: ["|CL"], name: "CL", meaning: "clear the screen and go home", run: ({ carriage }) => carriage.clear() },
  { parts: ["|CR"], name: "NEWLINE", meaning: "start a new line", run: ({ carriage }) => carriage.newline() },
  { parts: ["|PI"], name: "PI", meaning: "print a bar", run: (parser) => parser.repeat(BAR, 1) },
  {
    parts: ["|[X", twoDigits("col")],
    name: "COLUMN",
    meaning: "to column $col",
    run: ({ carriage }, values) => carriage.moveTo(carriage.row, values[0] - 1),
  },
  {
    parts: ["|[Y", twoDigits("row")],
    name: "ROW",
    meaning: "to row $row",
    run: (parser, values) => parser.moveTo(Math.max(0, values[0] - 1), parser.carriage.col),
  },
  ...[move("A", "UP", -1, 0), move("B", "DOWN", 1, 0), move("C", "RIGHT", 0, 1), move("D", "LEFT", 0, -1)],
  { parts: ["|[K"], name: "ERASE", meaning: "erase to the end of the row", run: (parser) => parser.eraseRight() },
  {
    parts: ["|$D", twoDigits("n"), byteField("glyph")],
    name: "REPEAT",
    meaning: "print the byte $glyph, $n times",
    run: (parser, values) => parser.repeat(values[1], values[0]),
  },
  {
    parts: ["|$X", twoDigits("col"), byteField("glyph")],
    name: "FILL",
    meaning: "print the byte $glyph up to and in column $col",
    run: (parser, values) => parser.fillTo(values[1], values[0]),
  },
  ...["PA", "PN"].map((name) => ({
    parts: [`|${name}`],
    name,
    meaning: WAITS,
    run: (parser: BoardParser) => parser.pause(),
  })),
  ...["DE", "PO"].map((name) => ({ parts: [`|${name}`], name, meaning: "about pauses: draws nothing" })),
];

/** A new user's ten colours. */
const WWIV_COLOURS = [0x07, 0x0b, 0x0e, 0x05, 0x1f, 0x02, 0x0c, 0x09, 0x06, 0x03];

class WwivParser extends BoardParser {
  #resetsAtLineEnd = false;

  constructor(sink: Sink, options: ParserOptions) {
    super(sink, options, wwivTable());
  }

  useColour(number: number): void {
    this.#resetsAtLineEnd ||= this.rendition.attribute !== WWIV_COLOURS[number];
    this.rendition.setAttribute(WWIV_COLOURS[number]);
  }

  protected override control(byte: number, at: number): void {
    if (byte === LF && this.#resetsAtLineEnd) this.rendition.setAttribute(Attribute.normal);
    if (byte === LF) this.#resetsAtLineEnd = false;
    super.control(byte, at);
  }
}

const WWIV_CODES: readonly BoardCode<WwivParser>[] = [
  {
    parts: ["\x03", byteField("n", 0, 9, 0x30)],
    name: "HEART",
    meaning: "the caller's colour $n, until the line ends",
    run: (parser, values) => parser.useColour(values[0]),
  },
  {
    parts: ["|#", byteField("n", 0, 9, 0x30)],
    name: "USER",
    meaning: "the caller's colour $n, until the line ends",
    run: (parser, values) => parser.useColour(values[0]),
  },
  COLOUR,
  {
    parts: ["\x03", byteField("other")],
    name: "",
    meaning: "nothing",
    run: (parser) => parser.ignore("no such colour"),
  },
];

const pipeTable = once(() => new CodeTrie(PIPE_CODES));
const wwivTable = once(() => new CodeTrie(WWIV_CODES));

const colourCode = (number: number): string => `|${String(number).padStart(2, "0")}`;
const inkCode = ({ ink }: Pen): string => colourCode(swapOrder(ink));
/**
 * Synchronet ends a pipe colour with its line, and other boards do not. So after a line end the pen is unknown, unless
 * it was the normal one.
 */
const UNKNOWN_PEN: Pen = { ink: -1, paper: -1, attrs: 0 };

/** Few boards have the codes for blink, so ANSI turns it on and off. A paper's code may end it. */
function pen(to: Pen, from: Pen | undefined): string {
  const stopsBlink = from === undefined || (from.attrs & ~to.attrs & Attr.blink) !== 0;
  const known = stopsBlink ? UNKNOWN_PEN : from;
  const colours =
    (to.ink === known.ink ? "" : inkCode(to)) +
    (to.paper === known.paper ? "" : colourCode(FIRST_PAPER + swapOrder(to.paper)));
  const startsBlink = to.attrs & Attr.blink && !(known.attrs & Attr.blink && to.paper === known.paper);
  return `${stopsBlink ? `${CSI}0m` : ""}${colours}${startsBlink ? `${CSI}5m` : ""}`;
}

const deviceFor =
  (table: () => CodeTrie<never>, own: Partial<Device> = {}) =>
  (options: TargetOptions): Device =>
    boardDevice(options, {
      ...breakingFalseCodes(table(), inkCode),
      ...own,
      pen,
      penAfterNewline: (now) => (now.ink === 7 && now.paper === 0 ? now : { ...UNKNOWN_PEN, attrs: now.attrs }),
    });

const PIPE_COLOUR = /\|(?:[01]\d|2[0-3])/g;

const WWIV_COLOUR = new RegExp(`(?:\\x03|\\|#)\\d|${PIPE_COLOUR.source}`, "g");
/**
 * Matches what follows a colour code: a word, a bracket or a rule. A number in a table is followed instead by a space,
 * a unit such as ms, or more digits.
 */
const COLOURED = "(?:[A-Z[(<*=]|[a-z]{3}|--)";

/** Tables have bars before numbers too, but those go on as numbers, or stand among many bars that start no code. */
function hasPipeCodes(text: string, count: number): boolean {
  const clear = countMatches(text, /\|(?:[01]\d|2[0-3])(?![\d|.,:/-])/g) - countMatches(text, /\d\|[0-2]\d\r?\n/g);
  const others = countMatches(text, /\|(?:[A-Z]{2}(?![a-z])|[[$#@{])/g);
  const isDrawn = /[\xb0-\xdf]\|[0-2]\d|\|[0-2]\d[\xb0-\xdf]|\|[0-2]\d\|[0-2]\d[^\d|\r\n.,:/-]/.test(text);
  const isTable = !isDrawn && !isMostly(count + others, text, /\|/g, 0.7);
  return /\|0[1-9]/.test(text) && clear >= (isDrawn ? 2 : 3) && !isTable;
}

export const pipe = board({
  name: "pipe",
  summary: "the pipe codes of Renegade, Mystic and other boards",
  aliases: ["renegade", "mystic"],
  createParser: (sink, options) => new BoardParser(sink, options, pipeTable()),
  device: deviceFor(pipeTable, { pause: "|PA" }),
  table: pipeTable,
  signs: {
    colours: PIPE_COLOUR,
    isConsistent: hasPipeCodes,
    unlikeSeparator: standingClear(PIPE_COLOUR, COLOURED, /\|[0-2]\d\|[0-2]\d[A-Z][a-z]/),
  },
  files: {},
  capture: { hasPlainCodes: true },
});

function hasWwivCodes(text: string): boolean {
  const hearts = countMatches(text, /\x03\d/g);
  // IRC also starts a colour with 03, but has two digits or a comma after it, and ends the colour with a bare 03 or a
  // 0F.
  const isIrc = 2 * countMatches(text, /\x03\d(?:\d|,\d)/g) > hearts;
  return /\|#\d/.test(text) || (hearts > 0 && !isIrc && isMostly(hearts, text, /\x03/g));
}

export const wwiv = board({
  name: "wwiv",
  summary: "WWIV's heart and pipe codes",
  createParser: (sink, options) => new WwivParser(sink, options),
  device: deviceFor(wwivTable),
  notGlyphs: "\x03\x0f",
  table: wwivTable,
  // WWIV's pattern includes the pipe codes, so it has the most matches in a file with both kinds.
  signs: {
    colours: WWIV_COLOUR,
    unlikeSeparator: standingClear(
      WWIV_COLOUR,
      COLOURED,
      /\x03\d|\|#\d[A-Z][a-z]|(?<![^\n])\|#\d (?![^|\n]{0,200}\|(?![#\d]))/,
    ),
    isConsistent: hasWwivCodes,
  },
  files: { suffixes: ["msg"] },
  capture: { hasPlainCodes: true },
});
