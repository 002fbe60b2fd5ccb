// The targets for what termconv writes. Each output is read back, and set against another way to the same answer.
import assert from "node:assert";
import { GifReader } from "omggif";
import { PNG } from "pngjs";
import { Converter, convert, explain, openCapture, parse, renderScreen, snapshot } from "../src/core.ts";
import { readMarkup, runsIn, styleReader, textIn } from "./markup.mjs";
import { assertNoControls, inChunks, linesOf, MACHINES, onStreams, smallest, textOf, written } from "./streams.mjs";

const SGR = /\x1b\[[\d;]*m/g;
const DEPTHS = ["none", "16", "256", "truecolor"];

const colourOptions = ({ pick }) => ({ colors: pick(["theme", "machine"]), colorDepth: pick(DEPTHS) });
const transcriptOptions = ({ maybe, oneIn }) => ({ join: maybe(["always", "never"]), lineBuffered: oneIn(4) });
const pixelOptions = ({ maybe, oneIn }) => ({ border: oneIn(4), scale: oneIn(4) ? maybe([2, 3]) : undefined });

/** Now and then a stream is repeated, so that its output outgrows what a writer holds back. */
const sometimesLong = (bytes, dice, length) =>
  bytes.length > 0 && dice.oneIn(200) ? Buffer.alloc(length, bytes) : bytes;

/** A soft hyphen, which a browser would hide, may be written as a hyphen, and a hard space as a space. */
const shownLines = (text) => linesOf(text.replaceAll("\u00ad", "-").replaceAll("\u00a0", " "));

/** Text has an enlarged glyph once, in its first cell. */
function linesOfScreen({ lines, runs }) {
  const rows = lines.map((line) => [...line]);
  for (const { row, col, len, attrs } of runs)
    if (/double-(bottom|right)/.test(attrs)) rows[row]?.fill(" ", col, col + len);
  return shownLines(rows.map((cells) => cells.join("")).join("\n"));
}

function ansiText(bytes, source, dice) {
  const options = { ...source, ...transcriptOptions(dice), ...colourOptions(dice) };
  const text = textOf(written(bytes, { ...options, to: "ansi-text" }, dice));
  assertNoControls(text.replace(SGR, ""));
  const plain = textOf(written(bytes, { ...options, to: "text" }, dice));
  // It also has the lines that show only colours.
  assert.deepEqual(...[text.replace(SGR, ""), plain].map((transcript) => shownLines(transcript).filter(Boolean)));
  for (const line of text.split("\n")) assert.match(line.match(SGR)?.at(-1) ?? "\x1b[m", /\[0?m/, "a style is left on");
}

const longHex = (colour) => colour.replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3");

/** Each glyph of a page that is not blank, with its style. */
function glyphsOfPage(runs) {
  const styleOf = styleReader(runs);
  return runsIn(runs, "pre").flatMap((run) => {
    const { color, background, "font-weight": weight, "font-style": slant, "text-decoration": lines } = styleOf(run);
    const style = {
      ink: longHex(color),
      paper: longHex(background),
      bold: weight === "bold",
      italic: slant === "italic",
      underline: /underline/.test(lines),
    };
    return (run.text.match(/\S/gu) ?? []).map((glyph) => ({ glyph, ...style }));
  });
}

/** The same of a screen. The ink of a glyph that is faint or hidden is left out. */
function glyphsOfScreen({ lines, runs, ...normal }) {
  return lines.flatMap((line, at) =>
    [...line.matchAll(/\S/g)].map(({ 0: glyph, index }) => {
      const run = runs.find(({ row, col, len }) => row === at && index >= col && index < col + len);
      const { fg, bg, attrs = [] } = { ...normal, ...run };
      const [ink, paper] = attrs.includes("inverse") ? [bg, fg] : [fg, bg];
      const [bold, italic, underline] = ["bold", "italic", "underline"].map((name) => attrs.includes(name));
      return { glyph, ...(!/faint|conceal/.test(attrs) && ink !== paper && { ink }), paper, bold, italic, underline };
    }),
  );
}

/** Bold brightens these only if they were given by their numbers, which a snapshot does not say. */
const BRIGHTER = {
  "#000000": "#7f7f7f",
  "#cd0000": "#ff0000",
  "#00cd00": "#00ff00",
  "#cdcd00": "#ffff00",
  "#0000ee": "#5c5cff",
  "#cd00cd": "#ff00ff",
  "#00cdcd": "#00ffff",
  "#e5e5e5": "#ffffff",
};

/** A log that only writes and changes style, and fits its screen, has the same glyphs on its page as on that screen. */
function checkStyles(bytes, dice) {
  const parts = bytes.toString("latin1").match(/\x1b\[[\d;]*m|[ -~]|\n/g) ?? [];
  const log = Buffer.from(parts.slice(0, 300).join("").replaceAll("\n", "\r\n"));
  const options = { from: "xterm", size: "20x310", reveal: true };
  const page = written(
    log,
    { ...options, lineBuffered: dice.oneIn(4), join: "never", to: "html", colors: "machine" },
    dice,
  );
  const [runs, screen] = [readMarkup(textOf(page)), snapshot(log, options)];
  assert.deepEqual(linesOf(textIn(runs, "pre").replace(/^\n/, "")), linesOf(screen.lines.join("\n")));
  const [shown, wanted] = [glyphsOfPage(runs), glyphsOfScreen(screen)];
  assert.equal(shown.length, wanted.length);
  for (const [at, glyph] of wanted.entries()) {
    const isBrightened = (side) => glyph.bold && glyph[side] in BRIGHTER && BRIGHTER[glyph[side]] === shown[at][side];
    const brightened = ["ink", "paper"].filter(isBrightened).map((side) => [side, shown[at][side]]);
    assert.deepEqual(shown[at], { ...shown[at], ...glyph, ...Object.fromEntries(brightened) });
  }
}

function html(input, source, dice) {
  const bytes = sometimesLong(input, dice, 100_000);
  const options = { ...source, ...transcriptOptions(dice), title: String(input.subarray(-30)) };
  const runs = readMarkup(textOf(written(bytes, { ...options, ...pixelOptions(dice), to: "html" }, dice)));
  runsIn(runs, "pre").forEach(styleReader(runs));
  const transcript = textOf(convert(bytes, { ...options, to: "text" }));
  // A page also has the lines that show only colours, and a picture keeps the rows that a transcript may join.
  const [shown, wanted] = [textIn(runs, "pre"), transcript].map((text) => shownLines(text).filter(Boolean));
  if (options.join) assert.deepEqual(shown, wanted);
  else assert.deepEqual(...[shown, wanted].map((lines) => lines.join("").match(/\S/gu)?.sort()));
  checkStyles(input, dice);
}

function readCast(file) {
  const text = textOf(file);
  assertNoControls(text);
  const [header, ...events] = text.split(/(?<=\n)/).map((line) => JSON.parse(line));
  assert.equal(header.version, 2);
  for (const [at, [seconds, code, data]] of events.entries()) {
    assert.ok(Number.isFinite(seconds) && seconds >= (events[at - 1]?.[0] ?? 0), `event ${at} is out of order`);
    assert.match(`${code} ${data}`, /^(o .+|r \d+x\d+|m .*)$/s);
  }
  return { header, events };
}

/** What a player shows at the end of a recording is what the machine shows. */
async function asciicast(input, source, dice) {
  const bytes = sometimesLong(input, dice, 20_000);
  const options = {
    ...source,
    ...colourOptions(dice),
    to: "asciicast",
    baud: dice.pick([300, 9600, 1e6]),
    reveal: true,
  };
  const file = inChunks(bytes, options, dice);
  const [{ header, events }, whole] = [file, convert(bytes, options)].map(readCast);
  assert.deepEqual([header, events], [whole.header, whole.events]);
  const output = events.flatMap(([, code, data]) => (code === "o" ? [data] : [])).join("");
  assert.doesNotMatch(output.replace(/\x1b\[[\d;?]*[A-Za-z]/g, ""), /(?![\r\n\x07\b])\p{Cc}/u);
  assert.deepEqual(Buffer.from((await openCapture(file, { from: "xterm" })).bytes), Buffer.from(output));
  if (events.some(([, code]) => code === "r")) return;
  const wanted = snapshot(bytes, source);
  const played = snapshot(Buffer.from(output), { from: "xterm", size: `${header.width}x${header.height}` });
  if (wanted.cols === played.cols && wanted.rows === played.rows)
    assert.deepEqual(linesOfScreen(played), linesOfScreen(wanted));
}

function ir(bytes, options, dice) {
  const file = inChunks(bytes, { ...options, to: "ir" }, dice);
  assertNoControls(textOf(file));
  for (const line of linesOf(textOf(file))) assert.equal(typeof JSON.parse(line).op, "string");
  assert.deepEqual(snapshot(file, { from: "ir" }), snapshot(bytes, options));
  assert.equal(parse(bytes, options)[0].op, "start");
}

/** The commands cover every byte once, and each leaves the cursor on the screen. */
function commands(bytes, options) {
  const listed = explain(bytes, options);
  let end = 0;
  for (const { offset, length, name, meaning, status, cursor } of listed) {
    assert.ok(offset === end && length > 0, `the command at ${offset}, of ${length} bytes, follows ${end}`);
    assert.match(status, /^(ok|unfinished|ignored|malformed|lost)$/);
    assert.ok(cursor.row >= 0 && cursor.col >= 0 && typeof name === "string" && typeof meaning === "string");
    if (name === "text") assert.match(meaning, /^\P{Cc}+$/u);
    end += length;
  }
  assert.equal(end, bytes.length);
  const { cursor, rows, cols } = snapshot(bytes, options);
  const last = listed.at(-1)?.cursor ?? cursor;
  assert.deepEqual([Math.min(last.row, rows - 1), Math.min(last.col, cols - 1)], [cursor.row, cursor.col]);
}

function pngSize(file) {
  const { width, height } = PNG.sync.read(Buffer.from(file));
  return [width, height];
}

function pictures(bytes, source, dice) {
  const options = { ...source, ...pixelOptions(dice), baud: 30_000, title: String(bytes.subarray(-30)) };
  const [png, svg, gif] = ["png", "svg", "gif"].map((to) => written(bytes, { ...options, to }, dice));
  const { width, height } = readMarkup(textOf(svg))[0].within[0];
  assert.deepEqual(pngSize(png), [width, height]);
  const reader = new GifReader(gif);
  const canvas = new Uint8Array(4 * reader.width * reader.height);
  for (let frame = 0; frame < reader.numFrames(); frame++) reader.decodeAndBlitFrameRGBA(frame, canvas);
}

function screens(bytes, source, dice) {
  const options = { ...source, ...colourOptions(dice), ...pixelOptions(dice), reveal: true };
  const as = (format) => renderScreen(bytes, { ...options, format });
  const screen = snapshot(bytes, source);
  const lines = linesOfScreen(screen);
  assert.deepEqual(JSON.parse(textOf(as("json"))), JSON.parse(JSON.stringify(screen)));
  assert.deepEqual(shownLines(textOf(as("text"))), lines);
  assert.deepEqual(shownLines(textOf(as("ansi")).replace(SGR, "")), lines);
  assert.deepEqual(shownLines(textIn(readMarkup(textOf(as("html"))), "pre").replace(/^\n/, "")), lines);
  readMarkup(textOf(as("svg")));
  const unrevealed = shownLines(textOf(renderScreen(bytes, source)));
  const mayHide = [screen, ...screen.runs].some(({ fg, bg, attrs }) => fg === bg || attrs?.includes("conceal"));
  if (!mayHide) assert.deepEqual(unrevealed, lines);
  const { width, height } = new GifReader(as("gif"));
  assert.deepEqual(pngSize(as("png")), [width, height]);
  const strips = [...textOf(as("sixel")).matchAll(/\x1bP0;1q"1;1;(\d+);(\d+)[!-~\n]*\x1b\\\n/gy)];
  assert.deepEqual([Number(strips[0][1]), strips.reduce((sum, strip) => sum + Number(strip[2]), 0)], [width, height]);
}

/** Whatever the options, a machine is sent only commands that it knows. */
function machines(bytes, source, dice) {
  const target = dice.pick(MACHINES);
  const own = { size: smallest(target), charset: dice.maybe(target.charsets && ["cp866"]) };
  const options = {
    ...colourOptions(dice),
    to: target.name,
    toSize: own.size,
    toCharset: own.charset,
    toPalette: dice.maybe(target.palettes),
    fit: dice.pick(["wrap", "crop"]),
    clear: dice.oneIn(2),
  };
  const sent = inChunks(bytes, { ...source, ...options }, dice);
  const faults = explain(sent, { from: target.name, ...own }).filter(({ status }) =>
    /unfinished|malformed/.test(status),
  );
  assert.deepEqual(faults, [], `${JSON.stringify(options)} sends ${JSON.stringify(faults[0])}`);
}

/** As in an emulator: keys, replies and changes of window come between the chunks, and none of them draws. */
function emulator(bytes, source, dice) {
  const to = dice.pick(["xterm", "xterm", "text", "html", "asciicast", "ir", dice.pick(MACHINES).name]);
  const [busy, idle] = [to, "text"].map((to) => new Converter({ ...source, to, onReply() {} }));
  for (const chunk of dice.cut(bytes)) {
    busy.keys(chunk, { stream: dice.oneIn(2) });
    const size = dice.oneIn(8) && { cols: 2 + dice.below(40), rows: 2 + dice.below(10) };
    for (const converter of [busy, idle]) {
      if (size) converter.resize(size);
      converter.write(chunk);
    }
  }
  for (const converter of [busy, idle]) converter.end();
  assert.deepEqual(busy.snapshot(), idle.snapshot());
}

export const WRITER_TARGETS = {
  "to-ansi-text": onStreams(ansiText),
  "to-html": onStreams(html),
  "to-asciicast": onStreams(asciicast),
  "to-ir": onStreams(ir),
  "to-machines": onStreams(machines),
  explain: onStreams(commands),
  pictures: onStreams(pictures),
  screens: onStreams(screens),
  emulator: onStreams(emulator),
};
