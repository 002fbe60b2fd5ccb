import type { Sink } from "../../ir/sink.js";
import type { Device, Pen } from "../../paint/device.js";
import { SPACE } from "../../screen/glyphs.js";
import { hexByte } from "../../util/errors.js";
import { once } from "../../util/once.js";
import { Attribute } from "../ansi-bbs/machine.js";
import type { ParserOptions, TargetOptions } from "../dialect.js";
import { brightInkSgr, CSI } from "../kit/ansi.js";
import { board } from "./board.js";
import { type BoardCode, CodeTrie, type Field } from "./codes.js";
import { attributeOf, boardDevice, breakingFalseCodes } from "./device.js";
import { BoardParser, WAITS } from "./parser.js";

const [SAVE, RESTORE] = [0x00, 0xff];

class PcboardParser extends BoardParser {
  saved: number = Attribute.normal;
  obeysColours = true;

  constructor(sink: Sink, options: ParserOptions) {
    super(sink, options, table());
  }

  colour(value: number): void {
    if (!this.obeysColours) for (let at = 0; at < "@X00".length; at++) this.repeat(this.held[at], 1);
    else if (value === SAVE) this.saved = this.rendition.attribute;
    else this.rendition.setAttribute(value === RESTORE ? this.saved : value);
  }
}

const ATTRIBUTE: Field = { name: "attribute", least: 1, most: 0xfe, spellings: (value) => [hexByte(value)] };

/** A number, and the `@` that ends its macro. */
const closing = (name: string): Field => ({
  name,
  least: 0,
  most: 255,
  spellings: (value) => [1, 2, 3].map((digits) => `${String(value).padStart(digits, "0")}@`),
});

const obeyingColours = (on: boolean) => (parser: PcboardParser) => {
  parser.obeysColours = on;
};

const PAUSES = ["MORE", "PAUSE", "WAIT"];
const PACING = ["AUTOMORE", "POFF", "PON", "QOFF", "QON"];

const CODES: readonly BoardCode<PcboardParser>[] = [
  {
    parts: ["@X", ATTRIBUTE],
    name: "COLOUR",
    meaning: "set the colour byte to $attribute",
    run: (parser, values) => parser.colour(values[0]),
  },
  { parts: ["@X00"], name: "SAVE", meaning: "save the colours", run: (parser) => parser.colour(SAVE) },
  { parts: ["@XFF"], name: "RESTORE", meaning: "restore the colours", run: (parser) => parser.colour(RESTORE) },
  { parts: ["@CLS@"], name: "CLS", meaning: "clear the screen and go home", run: ({ carriage }) => carriage.clear() },
  { parts: ["@CLREOL@"], name: "CLREOL", meaning: "erase to the end of the row", run: (parser) => parser.eraseRight() },
  {
    parts: ["@POS:", closing("col")],
    name: "POS",
    meaning: "print spaces up to column $col",
    run: (parser, values) => parser.fillTo(SPACE, values[0] - 1),
  },
  { parts: ["@BEEP@"], name: "BEEP", meaning: "bell", run: ({ carriage }) => carriage.sink.bell() },
  { parts: ["@XOFF@"], name: "XOFF", meaning: "show colour codes as text", run: obeyingColours(false) },
  { parts: ["@XON@"], name: "XON", meaning: "obey colour codes", run: obeyingColours(true) },
  { parts: ["@DELAY:", closing("tenths")], name: "DELAY", meaning: "a delay of $tenths, which draws nothing" },
  ...PAUSES.map((name) => ({
    parts: [`@${name}@`],
    name,
    meaning: WAITS,
    run: (parser: BoardParser) => parser.pause(),
  })),
  ...PACING.map((name) => ({ parts: [`@${name}@`], name, meaning: "about pauses: draws nothing" })),
];

const table = once(() => new CodeTrie(CODES));

/** Black on black and blinking white on grey have the numbers of SAVE and RESTORE, so they are written in ANSI. */
function pen(to: Pen): string {
  const attribute = attributeOf(to);
  return attribute === SAVE || attribute === RESTORE ? brightInkSgr(to, undefined) : `@X${hexByte(attribute)}`;
}

const device = (options: TargetOptions): Device =>
  boardDevice(options, {
    ...breakingFalseCodes(table(), pen),
    pen,
    pause: "@WAIT@",
    clear: "@CLS@",
    eraseToRowEnd: "@CLREOL@",
    reset: `@X07${CSI}=7h@CLS@`,
  });

export const pcboard = board({
  name: "pcboard",
  summary: "PCBoard's @X codes",
  createParser: (sink, options) => new PcboardParser(sink, options),
  device,
  table,
  signs: { colours: /@X[\dA-F]{2}|@CLS@/g, isConsistent: (text) => /@X[\dA-F]{2}/.test(text) },
  files: { suffixes: ["pcb"], sauceTypes: ["PCBoard"] },
  capture: { hasPlainCodes: true },
});
