// The targets for what termconv reads, other than a machine's own stream.
import assert from "node:assert";
import { readCapture } from "../src/capture/capture.ts";
import { FILTER_LIST } from "../src/capture/filters.ts";
import { Job } from "../src/capture/job.ts";
import { runNow } from "../src/convert/feed.ts";
import { checkOptions } from "../src/convert/options.ts";
import { resolveTarget } from "../src/convert/target.ts";
import * as library from "../src/core.ts";
import { takeSnapshot } from "../src/views/snapshot.ts";
import { diceFor } from "./dice.mjs";
import { filesLike, latin1, STREAMS, VECTORS } from "./fixtures.mjs";
import { assertNoControls, DIALECTS, linesOf, MACHINES, textOf } from "./streams.mjs";

const piecesOf = (chunks) => chunks.map((bytes) => ({ bytes }));

/** Converts a file as the command does. */
function converted(chunks, { timing, ...options }, to) {
  const file = Buffer.concat(chunks);
  const tail = (count) => file.subarray(-count);
  const input = {
    stream: piecesOf(chunks),
    live: false,
    length: file.length,
    tail,
    timing: timing && piecesOf([timing]),
  };
  const opened = runNow(readCapture(input, checkOptions(options), (note) => assert.doesNotMatch(note, /\p{Cc}/u)));
  const job = new Job(opened, resolveTarget({ to }));
  runNow(job.steps());
  return { screen: takeSnapshot(job.conversion.screen), text: textOf(job.conversion.out.take()) };
}

/** A file reads the same in any chunks, its text stays text, and its times make a recording that can be played. */
async function checkCapture(file, options, dice) {
  const whole = converted([file], options, "text");
  assertNoControls(whole.text + whole.screen.lines.join(""));
  assert.deepEqual(converted(dice.cut(file), options, "text"), whole);
  const { text } = converted([file], options, "asciicast");
  assertNoControls(text);
  const times = linesOf(text)
    .slice(1)
    .map((line) => JSON.parse(line)[0]);
  assert.ok(
    times.every((seconds, at) => Number.isFinite(seconds) && seconds >= (times[at - 1] ?? 0)),
    `the times are ${times}`,
  );
}

function capture(file) {
  const dice = diceFor(file);
  const [undo, keep] = [0, 1].map(() => (dice.oneIn(3) ? [dice.pick(FILTER_LIST).name] : []));
  const from = dice.pick([undefined, "amiga", "xterm", dice.pick(MACHINES).name]);
  return checkCapture(file, { from, undo, keep }, dice);
}

/** The filters that no sample is for, each with a file that needs it. */
const DAMAGED = [
  "C64File\0NAME\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x93HELLO\r",
  "0x1b, 0x5b, $33 &31 \\x6d 41",
  "N\bNA\bAM\bME\bE\n_\bf_\bi_\bl_\be\n",
  'echo "*E[32m*"a*"**b*N"\n',
  "one\rtwo\rthree\rfour\r",
  `\x02\0\0\0${"\0".repeat(16)}o\0\0\0hi`,
].map(latin1);

const RECORDINGS = [
  '{"version":1,"width":9,"height":3,"title":"t","stdout":[[0.5,"a\\u001b[1m"],[1e3,"\\u4e2d\\r\\n"]]}',
  '{"version":2,"width":9,"height":3,"title":"t"}\n[0.5,"o","abc\\r\\n"]\n[1,"r","5x2"]\n[1,"m","x"]\n[1e308,"o","\\ud83d"]\n',
  '{"version":3,"term":{"cols":9,"rows":3}}\n# a\n[0.5,"o","\\u001b[7ma"]\n[1,"r","20x4"]\n[1e300,"o","b"]\n[0,"x","0"]\n',
].map(latin1);

/** The end of a file of art, whose title, author and group are these bytes. */
export function sauceRecord(names, font = "IBM VGA") {
  const record = Buffer.alloc(129);
  record.write("\x1aSAUCE00");
  record.set(names.subarray(0, 75), 8);
  record.set([1, 1, 80, 0, 2], 95);
  record.write(font, 107);
  return record;
}

/** The input overwrites the record's fields, so that the record keeps its length. */
function sauce(input) {
  const dice = diceFor(input);
  const record = Buffer.alloc(128);
  input.copy(record);
  record.write("SAUCE00");
  if (dice.oneIn(2)) record[96 + dice.below(10)] = dice.below(256);
  const comments = dice.oneIn(2) ? `COMNT${" ".repeat(64 * record[104])}` : "";
  return checkCapture(Buffer.concat([latin1(`\x1b[5;41m\xdb\xb0art\r\n\x1a${comments}`), record]), {}, dice);
}

const [SCRIPT_LOG] = filesLike(/script-advanced\.log$/);

const OPTION_NAMES =
  `from size palette charset dialectOptions iceColors to toSize toCharset toPalette fit clear lineBuffered
  join title baud onReply colors colorDepth font scale border format by ignoreStyle lookAlike mask second names name raw
  undo keep reveal guesses`.split(/\s+/);
const NUMBERS = [0, -1, 1.5, 1e9, Number.NaN, Number.POSITIVE_INFINITY];
const STRINGS = ["", "0x0", "__proto__", "constructor", "\x1b[2J", "\ud800"];
const ODD_VALUES = [...NUMBERS, ...STRINGS, null, true, [], [null], {}, { cols: "9" }, /x/, Buffer.of(1), () => {}];
const compareWithRest = (bytes, options) => library.compare(bytes, bytes.subarray(1), options);
const CALLS = [
  library.convert,
  library.snapshot,
  library.parse,
  library.explain,
  library.renderScreen,
  library.openCapture,
  library.convertCapture,
  library.assemble,
  compareWithRest,
];

/** An option of the wrong kind is refused or does no harm. */
async function libraryOptions(bytes) {
  const dice = diceFor(bytes);
  const to = dice.pick(["xterm", "cpc", "text", "html", "gif", "asciicast"]);
  const [name, call, from] = [dice.pick(OPTION_NAMES), dice.pick(CALLS), dice.pick(DIALECTS).name];
  const refusals = [];
  const values = [...ODD_VALUES, String(bytes)];
  for (const value of values) {
    try {
      await call(bytes.subarray(0, 40), { from, to, [name]: value });
    } catch (error) {
      error.stack = `${call.name} from ${from} to ${to}, with ${name}: ${JSON.stringify(value)}\n${error.stack}`;
      if (error.name !== "TermconvError") throw error;
      assert.doesNotMatch(error.message, /\p{Cc}/u);
      refusals.push(error);
    }
  }
  if (refusals.length === values.length) throw refusals[0];
}

/** Few mutants of a whole listing are still right, so each line is also tried by itself. */
function listing(bytes) {
  const [, named] = /-f (\S+)/.exec(bytes.toString("latin1")) ?? [];
  const from = DIALECTS.find(({ name }) => name === named)?.name ?? diceFor(bytes).pick(DIALECTS).name;
  for (const part of [bytes, ...String(bytes).split("\n").slice(-8)]) {
    try {
      library.assemble(part, { from });
    } catch (error) {
      if (error.name !== "TermconvError") throw error;
      assert.match(error.message, /^line \d+, column \d+: \P{Cc}+$/u);
    }
  }
}

const FONTS = [
  `STARTFONT 2.1\nFONTBOUNDINGBOX 8 8 0 -1\nSTARTCHAR A\nENCODING 65\nDWIDTH 8 0\nBBX 8 2 0 0\nBITMAP\nFF\n81\nENDCHAR\nENDFONT\n`,
  "\x72\xb5\x4a\x86\0\0\0\0\x20\0\0\0\x01\0\0\0\x01\0\0\0\x02\0\0\0\x02\0\0\0\x08\0\0\0\xff\x81A\xff",
  `\x36\x04\x02\x01${"\x81".repeat(256)}${"A\0\xff\xff".repeat(256)}`,
  "\x81".repeat(1024),
].map(latin1);

function font(bytes) {
  const [text, from] = [latin1("A\x1b[1;3;4m\xc5\xb1g"), diceFor(bytes).pick(MACHINES).name];
  for (const to of ["png", "svg", "html"]) library.convert(text, { from, to, font: bytes });
}

export const READER_TARGETS = {
  capture: { seeds: () => [...filesLike(/captures/), ...DAMAGED], check: capture },
  "capture-asciicast": {
    seeds: () => [...filesLike(/\.cast$/), ...RECORDINGS],
    check: (file) => checkCapture(file, { from: "xterm" }, diceFor(file)),
  },
  "capture-sauce": {
    seeds: () =>
      ["IBM VGA", "IBM VGA50 866", "Amiga Topaz 1+"].map((name) => sauceRecord(latin1("Title"), name).subarray(1)),
    check: sauce,
  },
  "capture-timing": {
    seeds: () => [...filesLike(/\.timing$/), latin1("O 0.1 50\nS 0.2 SIGWINCH ROWS=4 COLS=9\nI 0.3 2\nO 9.0 150\n")],
    check: (timing) => checkCapture(SCRIPT_LOG, { from: "xterm", timing }, diceFor(timing)),
  },
  "library-options": { seeds: () => STREAMS, check: libraryOptions },
  "portfolio-results": {
    seeds: () => VECTORS.filter(({ from }) => from === "portfolio-calls").map(({ bytes }) => bytes),
    check: (log) => library.portfolioResults(log),
  },
  listing: { seeds: () => filesLike(/listings\//), check: listing },
  font: { seeds: () => FONTS, check: font },
  detect: { seeds: () => STREAMS, check: (bytes) => library.detect(bytes) },
};
