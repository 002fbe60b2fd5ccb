import { Attr } from "../../ir/pen.js";
import type { Sink } from "../../ir/sink.js";
import type { Device, Pen } from "../../paint/device.js";
import { once } from "../../util/once.js";
import { Attribute, swapOrder } from "../ansi-bbs/machine.js";
import type { ParserOptions, TargetOptions } from "../dialect.js";
import { CSI } from "../kit/ansi.js";
import { codes, countMatches } from "../kit/controls.js";
import { board } from "./board.js";
import { isMostly, standingClear } from "./clues.js";
import { type BoardCode, byteField, CodeTrie } from "./codes.js";
import { boardDevice } from "./device.js";
import { BoardParser, WAITS } from "./parser.js";

const CTRL_A = "\x01";
/** The inks' letters are in the order of SGR. */
const INK_LETTERS = "KRGYBMCW";
const INK_NAMES = ["BLACK", "RED", "GREEN", "BROWN", "BLUE", "MAGENTA", "CYAN", "GREY"];
const [RIGHT_BIAS, LONGEST_RIGHT] = [0x7f, 128];
/** Synchronet's own stack of colours has this limit. */
const MOST_PUSHED = 100;
const HIGHLIGHTS = Attribute.blink | Attribute.paper | Attribute.brightPaper;

class SynchronetParser extends BoardParser {
  readonly #pushed: number[] = [];

  constructor(sink: Sink, options: ParserOptions) {
    super(sink, options, table());
  }

  push(): void {
    if (this.#pushed.length < MOST_PUSHED) this.#pushed.push(this.rendition.attribute);
  }

  pop(): void {
    const attribute = this.#pushed.pop();
    if (attribute === undefined) this.resetIf(HIGHLIGHTS | Attribute.bright);
    else this.rendition.setAttribute(attribute);
  }

  resetIf(bits: number): void {
    if (this.rendition.attribute & bits) this.rendition.setAttribute(Attribute.normal);
  }
}

type OwnCode = BoardCode<SynchronetParser>;

/** Makes a code whose letter may be in either case. */
const code = (letter: string, name: string, meaning: string, run?: OwnCode["run"]): OwnCode => ({
  parts: [CTRL_A + letter],
  aliases: [CTRL_A + letter.toLowerCase()],
  name,
  meaning,
  ...(run && { run }),
});

const setting =
  (value: number, mask = value): OwnCode["run"] =>
  ({ rendition }) =>
    rendition.setAttribute(value, mask);

const CODES: readonly OwnCode[] = [
  ...INK_NAMES.map((name, ink) =>
    code(
      INK_LETTERS[ink],
      name,
      `${name.toLowerCase()} ink, as bright as it was`,
      setting(swapOrder(ink), Attribute.ink),
    ),
  ),
  {
    parts: [CTRL_A, byteField("n", 0, 7, 0x30)],
    name: "PAPER",
    meaning: "paper $n, in the order of SGR",
    run: ({ rendition }, values) => rendition.setAttribute(swapOrder(values[0]) << 4, Attribute.paper),
  },
  code("H", "BRIGHT", "bright ink", setting(Attribute.bright)),
  code("I", "BLINK", "blink", setting(Attribute.blink)),
  code("E", "BRIGHT-PAPER", "bright paper", setting(Attribute.brightPaper)),
  code("N", "NORMAL", "grey on black", setting(Attribute.normal, Attribute.all)),
  code("+", "PUSH", "push the colours", (parser) => parser.push()),
  code("-", "POP", "pop the colours, or else end a bright ink, blink or a paper", (parser) => parser.pop()),
  code("_", "PLAIN", "grey on black, if there is blink or a paper", (parser) => parser.resetIf(HIGHLIGHTS)),
  code("L", "CLS", "clear the screen and go home", ({ carriage }) => carriage.clear()),
  code("'", "HOME", "to the top left", (parser) => parser.moveTo(0, 0)),
  code(">", "ERASE", "erase to the end of the row", (parser) => parser.eraseRight()),
  code("J", "ERASE-BELOW", "erase to the end of the screen", ({ carriage }) => carriage.eraseBelow()),
  code("<", "LEFT", "left one column", (parser) => parser.moveBy(0, -1)),
  code("[", "RETURN", "to column 1", ({ carriage }) => carriage.place(carriage.row, 0)),
  code("]", "DOWN", "down one row", ({ carriage }) => carriage.lineFeed()),
  code("/", "FRESH-LINE", "start a new line, unless in column 1", ({ carriage }) => {
    if (carriage.col > 0) carriage.newline();
  }),
  {
    parts: [CTRL_A, byteField("n", 1, LONGEST_RIGHT, RIGHT_BIAS)],
    name: "RIGHT",
    meaning: "right $n",
    run: (parser, values) => parser.moveBy(0, values[0]),
  },
  code("A", "SMILE", "print the glyph of 01", (parser) => parser.repeat(1, 1)),
  { parts: [`${CTRL_A}Z`], name: "END", meaning: "ends the file", run: (parser) => parser.endFile() },
  code("P", "PAUSE", WAITS, (parser) => parser.pause()),
  {
    ...code("Q", "PACE", "about pauses and delays: draws nothing"),
    aliases: [..."qSs,;.~"].map((one) => CTRL_A + one),
  },
  {
    parts: [CTRL_A, byteField("other")],
    name: "",
    meaning: "nothing",
    run: (parser) => parser.ignore("a Ctrl-A code that draws nothing here"),
  },
];

const table = once(() => new CodeTrie(CODES));

const FRESH: Pen = { ink: 7, paper: 0, attrs: 0 };
const isBright = ({ ink }: Pen): boolean => ink > 7;

function pen(to: Pen, from: Pen | undefined): string {
  const keeps = from !== undefined && (from.attrs & ~to.attrs) === 0 && (isBright(to) || !isBright(from));
  const now = keeps ? from : FRESH;
  const letters = [
    !keeps && "N",
    isBright(to) && !isBright(now) && "H",
    to.attrs & ~now.attrs & Attr.blink && "I",
    (to.ink & 7) !== (now.ink & 7) && INK_LETTERS[to.ink & 7],
    to.paper !== now.paper && String(to.paper),
  ];
  return letters.map((letter) => (letter ? CTRL_A + letter : "")).join("");
}

const right = (count: number): string =>
  count > LONGEST_RIGHT ? right(LONGEST_RIGHT) + right(count - LONGEST_RIGHT) : CTRL_A + codes(RIGHT_BIAS + count);

function device(options: TargetOptions): Device {
  const plain = boardDevice(options, {
    pen,
    right,
    left: (count) => `${CTRL_A}<`.repeat(count),
    pause: `${CTRL_A}P`,
    home: `${CTRL_A}'`,
    clear: `${CTRL_A}L`,
    eraseToRowEnd: `${CTRL_A}>`,
    reset: `${CTRL_A}N${CSI}=7h${CTRL_A}L`,
  });
  const glyphs = [...(plain.glyphs ?? [])].map(([glyph, bytes]) => [glyph, bytes.replace(CTRL_A, "$&A")] as const);
  return { ...plain, glyphs: new Map(glyphs) };
}

/** Matches any of Synchronet's codes, including those about the caller and the time, which `CODES` lacks. */
const KNOWN = /\x01[A-Z\d!-/:-@[-`~\x80-\xff]/gi;

export const synchronet = board({
  name: "synchronet",
  summary: "Synchronet's Ctrl-A codes",
  createParser: (sink, options) => new SynchronetParser(sink, options),
  device,
  table,
  signs: {
    colours: /\x01[KRGYBMCWHN0-7]/gi,
    isConsistent: (text, count) =>
      isMostly(countMatches(text, KNOWN), text, /\x01/g) && isMostly(count, text, /\x01[A-Z\d]/gi, 0.5),
    unlikeSeparator: standingClear(
      /\x01[KRGYBMCWHNLkrgybmcwhnl\x80-\xff]/,
      "",
      /\x01[nh]\x01[krgybmcwh]|\x01N\x01H|\x01[\x80-\xaf]/,
    ),
    startsWithControl: true,
  },
  files: { suffixes: ["msg"] },
});
