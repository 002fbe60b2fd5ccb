// The targets for the whole job on a capture: with no options, from a pipe, on a long log, and at a recording's pace.
import assert from "node:assert";
import { readCapture } from "../src/capture/capture.ts";
import { Job, readingFor } from "../src/capture/job.ts";
import { bytesInput } from "../src/capture/stream.ts";
import { gather } from "../src/cli/io/gather.ts";
import { runNow } from "../src/convert/feed.ts";
import { checkOptions } from "../src/convert/options.ts";
import { resolveTarget } from "../src/convert/target.ts";
import { convert, convertCapture, openCapture, snapshot } from "../src/core.ts";
import { diceFor } from "./dice.mjs";
import { filesLike, latin1, STREAMS, VECTORS, XTERM_STREAMS } from "./fixtures.mjs";
import { assertNoControls, assertSafeForTerminal, linesOf, textOf } from "./streams.mjs";

function jobOn(input, given, pace) {
  const options = checkOptions(given);
  const target = resolveTarget(options, { isFile: true });
  return new Job(runNow(readCapture(input, readingFor(options, target), () => {})), target, pace);
}

const PAUSE = { bytes: new Uint8Array(), wait: { isPause: true } };

/** The transcript of a pipe that brings these pieces, which is gathered first as the command does it. */
function piped(pieces, gathering) {
  const job = jobOn(runNow(gather({ stream: pieces, live: true }, gathering)), { to: "text" });
  runNow(job.steps());
  return textOf(job.out.take());
}

const transcriptOf = async (file, options) => textOf((await convertCapture(file, { ...options, to: "text" })).bytes);

/** With no options, any file is safe to show, and `openCapture` tells how it was read. */
async function anyFile(file) {
  const { bytes, notes } = await convertCapture(file);
  assertSafeForTerminal(bytes);
  assertNoControls(notes.join(""));
  const opened = await openCapture(file);
  if (opened.notes.some((note) => note.includes("changes its window"))) return;
  const glyphsOf = (text) => text.replace(/\s/g, "");
  const again = textOf(convert(opened.bytes, { ...opened.options, to: "text" }));
  assert.equal(glyphsOf(again), glyphsOf(await transcriptOf(file)));
}

/** A pipe gives what its file gives, if it is read to its end first, or if it has no pause. */
async function pipe(file) {
  const dice = diceFor(file);
  const wanted = await transcriptOf(file);
  const pieces = dice.cut(file).map((bytes) => ({ bytes }));
  const pausing = pieces.flatMap((piece) => (dice.oneIn(4) ? [piece, PAUSE] : [piece]));
  assert.equal(piped(pieces, "burst"), wanted);
  assert.equal(piped(pausing, "all"), wanted);
  assertNoControls(piped(pausing, "burst"));
}

const WORDS = "Größe der Datei: 880 KB, Prüfung läuft, Café geöffnet";
const BOX = `\xc9${"\xcd".repeat(12)}\xbb\r\n\xba BIOS setup \xba\r\n\xc8${"\xcd".repeat(12)}\xbc\r\n`;

/** Two things that come late in a log, each with the line that it must give. Only UTF-8 shows that a PC's box is no art. */
function latePair({ below, pick }) {
  const [row, col] = [26 + below(30), 81 + below(100)];
  const size = [latin1(`\x1b[${row};${col}Hstatus\r\n`), `${" ".repeat(col - 1)}status`];
  const [utf8, western] = [Buffer.from, latin1].map((encode) => [encode(`${WORDS}\r\n`), WORDS]);
  const pair = pick([
    [utf8, western],
    [utf8, size],
    [western, size],
    [utf8, [latin1(BOX), "║ BIOS setup ║"]],
  ]);
  return pick([pair, pair.toReversed()]);
}

/** However late a log shows its character set or its size, it is read right, from a file or a pipe, and loses no line. */
async function longLog(input) {
  const dice = diceFor(input);
  const words = input.toString("latin1").match(/[a-z]{1,9}/gi) ?? ["ok"];
  const [end, colour] = [dice.pick(["\n", "\r\n"]), dice.pick(["", "\x1b[32m"])];
  let count = 0;
  const linesFor = (length) =>
    Array.from({ length }, () => `step ${++count} ${dice.pick(words)} ${dice.pick(words)}`.padEnd(60, "."));
  // Those that are judged first end after 4 KiB and after 64 KiB.
  const lengths = [dice.pick([60, 1050, 1600]) + dice.below(40), dice.oneIn(4) ? 1100 : 30, 3];
  const [plain, late] = [lengths.map(linesFor), latePair(dice)];
  const parts = plain.flatMap((lines, at) => [latin1(colour + lines.join(end) + end), late[at]?.[0] ?? latin1("")]);
  const file = Buffer.concat(parts);
  const pieces = parts.flatMap((bytes) => (dice.oneIn(2) ? [{ bytes }, PAUSE] : [{ bytes }]));
  for (const [kind, text] of [
    ["file", await transcriptOf(file)],
    ["pipe", piped(pieces, "burst")],
  ]) {
    const lines = linesOf(text);
    // Just after a move, a bare LF may keep its column.
    const steps = lines.flatMap((line) => /step \d+ \w+ \w+\.+/.exec(line) ?? []);
    const lost = plain.flat().find((line, at) => line !== steps[at]);
    assert.ok(!lost && steps.length === count, `a ${kind} loses or repeats "${lost}"`);
    for (const [, wanted] of late) assert.ok(lines.includes(wanted), `a ${kind} of ${lengths} lines lacks "${wanted}"`);
  }
}

/** Plays a file against a clock that only its sleeps move. Gives what had been sent at each time, in milliseconds. */
function played(file, options, speed) {
  let now = 0;
  const sleeps = [];
  performance.now = () => now;
  try {
    const job = jobOn(bytesInput(file), { from: "xterm", ...options }, { speed, sleep: (ms) => sleeps.push(ms) });
    const sent = [];
    const send = () => sent.push({ ms: now, text: textOf(job.out.take()) });
    for (const wait of job.steps()) {
      if (!wait) continue;
      send();
      now += sleeps.pop() ?? 0;
    }
    send();
    return sent;
  } finally {
    delete performance.now;
  }
}

/** `--play` shows each event of a recording at its own time, and a file with no times at the speed of its line. */
function play(input) {
  const dice = diceFor(input);
  const [speed, limit] = [dice.pick([0.5, 1, 3]), dice.maybe([0.2, 2])];
  const gaps = [...input.subarray(0, 20)].map((byte) => (byte % 4 === 0 ? 0 : byte ** 2 / 1000));
  const sumTo = (at, most = Number.POSITIVE_INFINITY) =>
    gaps.slice(0, at + 1).reduce((sum, gap) => sum + Math.min(gap, most), 0);
  const letters = gaps.map((_, at) => String.fromCharCode(0x3b1 + at));
  const isVersion3 = dice.oneIn(2);
  const size = isVersion3 ? { version: 3, term: { cols: 9, rows: 3 } } : { version: 2, width: 9, height: 3 };
  const events = gaps.map((gap, at) => [isVersion3 ? gap : sumTo(at), "o", letters[at] + dice.pick(["", "\r\n"])]);
  const recording = [{ ...size, idle_time_limit: limit }, ...events].map((line) => `${JSON.stringify(line)}\n`);
  const sent = played(Buffer.from(recording.join("")), {}, speed);
  for (const [at, letter] of letters.entries()) {
    const [ms, due] = [sent.find(({ text }) => text.includes(letter))?.ms, (1000 * sumTo(at, limit)) / speed];
    assert.ok(Math.abs(ms - due) < 1, `event ${at} is shown at ${ms} ms, and not at ${due}`);
  }

  const [baud, options] = [dice.pick([300, 9600]), { raw: true, size: "9x3" }];
  const paced = played(input, { ...options, baud }, speed);
  assert.ok(Math.abs(paced.at(-1).ms - (10_000 * input.length) / baud / speed) < 1, `it takes ${paced.at(-1).ms} ms`);
  const lastScreen = (bytes) => snapshot(bytes, { from: "xterm", size: "9x3" }).lines;
  const whole = convert(input, { from: "xterm", size: "9x3" });
  assert.deepEqual(lastScreen(Buffer.from(paced.map(({ text }) => text).join(""))), lastScreen(whole));
}

const anyFiles = () => [...STREAMS, ...filesLike(/captures/), ...VECTORS.map(({ bytes }) => bytes)];

export const JOB_TARGETS = {
  "any-file": { seeds: anyFiles, check: anyFile },
  pipes: { seeds: anyFiles, check: pipe },
  "long-logs": { seeds: () => STREAMS, check: longLog },
  play: { seeds: () => XTERM_STREAMS, check: play },
};
