// The targets for links, overlines, lines of double size and hidden text. An input is a log in a shorthand, so that it is
// known how each glyph must look.
import assert from "node:assert";
import headless from "@xterm/headless";
import { convert, convertCapture, renderScreen } from "../src/core.ts";
import { checkAgainst, goldenOf } from "../test/support/golden.ts";
import { diceFor } from "./dice.mjs";
import { STREAMS, XTERM_STREAMS } from "./fixtures.mjs";
import { readMarkup, runsIn, styleReader, textIn } from "./markup.mjs";
import { assertSafeForTerminal, inChunks, linesOf, MACHINES, smallest, textOf } from "./streams.mjs";

const SOURCE = { from: "xterm", size: "20x3" };
const SHORTHAND = /\[([^\]\p{Cc}\ufffd\uffff\ufffe]{0,80})\]|[a-z #\n^_{}0*]/gu;
const STYLES = {
  "^": ["53", { overline: true }],
  _: ["55", { overline: false }],
  "{": ["8", { hidden: true }],
  "}": ["28", { hidden: false }],
  "*": ["1;31;44", {}],
  0: ["", { overline: false, hidden: false }],
};
const SEEDS = [
  'see [https://a.example/?x=1&y="2"]the ^page[] and_ more text that wraps\n#big *line\n{pin}s 0end',
  "[javascript:alert(1)]a[mailto:é@b]b{c[file:///<d>]d}\n\n\n^e#f\n[ http://x]g[HTTP://Y]h",
].map((text) => Buffer.from(text));

/** The log's commands, and its letters with their looks. `[ADDRESS]` starts a link, and `#` doubles the row's width. */
function logOf(input) {
  const [parts, letters] = [[], []];
  let [pen, row, col] = [{ overline: false, hidden: false, link: undefined }, { isDouble: false }, 0];
  for (const [token, address] of [...String(input).matchAll(SHORTHAND)].slice(0, 200)) {
    if (address !== undefined) {
      parts.push(`\x1b]8;;${address}\x1b\\`);
      pen = { ...pen, link: address || undefined };
    } else if (token in STYLES) {
      parts.push(`\x1b[${STYLES[token][0]}m`);
      pen = { ...pen, ...STYLES[token][1] };
    } else if (token === "#") {
      // Text beyond the middle of the row would be lost.
      if (col >= 10) continue;
      parts.push("\x1b#6");
      row.isDouble = true;
    } else {
      if (token === "\n" || col === (row.isDouble ? 10 : 20)) [row, col] = [{ isDouble: false }, 0];
      if (token !== "\n") col++;
      if (/[a-z]/.test(token)) letters.push({ glyph: token, ...pen, row, part: parts.length });
      parts.push(token === "\n" ? "\r\n" : token);
    }
  }
  return { parts, letters, log: Buffer.from(parts.join("")) };
}

/** The letters that xterm.js shows, with its scrollback. */
function onXterm(output, cols) {
  const terminal = new headless.Terminal({ cols, rows: 3, scrollback: 500, allowProposedApi: true, logLevel: "off" });
  terminal._core.writeSync(output);
  const [letters, buffer] = [[], terminal.buffer.active];
  for (let row = 0; row < buffer.length; row++)
    for (let col = 0; col < cols; col++) {
      const cell = buffer.getLine(row).getCell(col);
      if (!/[a-z]/.test(cell.getChars()) || cell.isInvisible()) continue;
      const link = terminal._core._oscLinkService.getLinkData(cell.hasExtendedAttrs() && cell.extended.urlId)?.uri;
      letters.push({ glyph: cell.getChars(), overline: cell.isOverline() !== 0, link });
    }
  terminal.dispose();
  return letters;
}

function onPage(page) {
  const runs = readMarkup(textOf(page));
  const styleOf = styleReader(runs);
  return runsIn(runs, "pre").flatMap((run) => {
    const link = run.within.find((element) => element.tag === "a")?.href;
    const overline = /overline/.test(styleOf(run)["text-decoration"]);
    return (run.text.match(/[a-z]/g) ?? []).map((glyph) => ({ glyph, overline, link }));
  });
}

const forTerminal = (link) => link?.replace(/[^ -~]+/g, encodeURIComponent);
const forPage = (link) => (/^(https?|mailto|file):/i.test(link) ? link : undefined);

/** Each writer shows each visible letter once, with its overline and its link. A page has no link that runs a script. */
function marks(input) {
  const [dice, { log, letters }] = [diceFor(input), logOf(input)];
  const reveal = dice.oneIn(4);
  const as = (to) => inChunks(log, { ...SOURCE, to, reveal }, dice);
  const wanted = (linkFor) =>
    letters
      .filter(({ hidden }) => reveal || !hidden)
      .map(({ glyph, overline, link }) => ({ glyph, overline, link: linkFor(link) }));
  const painted = as("xterm");
  assertSafeForTerminal(painted);
  assert.deepEqual(onXterm(painted, 20), wanted(forTerminal));
  assert.deepEqual(
    onXterm(textOf(as("ansi-text")).replaceAll("\n", "\r\n"), 200),
    wanted(() => undefined),
  );
  const events = linesOf(textOf(as("asciicast")))
    .slice(1)
    .map((line) => JSON.parse(line)[2]);
  assert.deepEqual(onXterm(events.join(""), 20), wanted(forTerminal));
  assert.deepEqual(onPage(as("html")), wanted(forPage));
  // An SVG has its links as boxes that lie over the text.
  const svg = readMarkup(textOf(as("svg")));
  const boxes = runsIn(svg, "a").map(({ within }) => within.find(({ tag }) => tag === "a").href);
  assert.deepEqual(
    textIn(svg, "text").match(/[a-z]/g) ?? [],
    wanted(forPage).map(({ glyph }) => glyph),
  );
  assert.ok(boxes.every(forPage) && wanted(forPage).every(({ link }) => !link || boxes.includes(link)), `${boxes}`);
  assert.deepEqual(onPage(convert(as("ir"), { from: "ir", to: "html", reveal })), wanted(forPage));
}

/** A golden file passes its own log, and fails one in which a single letter has another link, overline or size. */
function goldenMarks(input) {
  const [dice, { parts, log, letters }] = [diceFor(input), logOf(input)];
  const by = dice.pick(["history", "transcript", "screen"]);
  const file = goldenOf(log, { ...SOURCE, size: by === "screen" ? "20x210" : SOURCE.size, by });
  assert.match(file, /^termconv golden 3\n/);
  assert.equal(checkAgainst(file, log), "");
  const visible = letters.filter(({ hidden }) => !hidden);
  if (visible.length === 0) return;
  const { glyph, overline, link = "", row, part } = dice.pick(visible);
  const changed = dice.pick([
    `\x1b[${overline ? 55 : 53}m${glyph}\x1b[${overline ? 53 : 55}m`,
    `\x1b]8;;${link}x\x1b\\${glyph}\x1b]8;;${link}\x1b\\`,
    ...(row.isDouble ? [] : [`${glyph}\x1b#6`]),
  ]);
  const report = checkAgainst(file, Buffer.from(parts.with(part, changed).join("")));
  assert.notEqual(report, "", `by ${by}, ${JSON.stringify(changed)} passes as part ${part}`);
}

const INEXACT = ["text", "ansi-text", "html", "svg", "asciicast", "png", "gif", "kitty", "sixel"];
const HIDDEN = ["8", "8;7;4", "31;41", "38;5;99;48;5;99", "7;38;2;1;2;3;48;2;1;2;3"];
/** These rightly show hidden text: a repeat of the last character, a change of a rectangle's style, and new colours. */
const MAY_SHOW = /\x1b\[[^@-~]*(b|\$[rt])|\x1b\](4|P)/;

/** Two streams that differ only in their hidden text give the same result, also by way of any machine. */
async function hiddenText(bytes) {
  const [text, dice] = [bytes.toString("latin1"), diceFor(bytes)];
  if (MAY_SHOW.test(text)) return;
  const [at, style] = [dice.below(text.length + 1), dice.pick(HIDDEN)];
  // The first two commands end any that is unfinished.
  const streams = ["QZQZQ", "XJXJX"].map((secret) =>
    Buffer.from(`${text.slice(0, at)}\x18\x1b\\\x1b[0;${style}m${secret}\x1b[m${text.slice(at)}`, "latin1"),
  );
  const source = { from: "xterm", size: dice.pick(["7x3", "20x4"]) };
  const [machine, to, lineBuffered] = [dice.pick(MACHINES), dice.pick(INEXACT), dice.oneIn(4)];
  const size = smallest(machine);
  const ways = {
    [to]: async (stream) => (await convertCapture(stream, { ...source, to, lineBuffered })).bytes,
    "a still": (stream) => renderScreen(stream, { ...source, format: to === "svg" ? to : "html" }),
    "a terminal with no colours": (stream) => convert(stream, { ...source, colorDepth: "none" }),
    [machine.name]: (stream) =>
      convert(convert(stream, { ...source, to: machine.name, toSize: size }), { from: machine.name, size, to: "text" }),
  };
  for (const [name, way] of Object.entries(ways)) {
    const [one, other] = [await way(streams[0]), await way(streams[1])];
    assert.ok(Buffer.from(one).equals(other), `${name} gives away ${JSON.stringify(streams[0].toString("latin1"))}`);
  }
}

export const MARK_TARGETS = {
  marks: { seeds: () => SEEDS, check: marks },
  "golden-marks": { seeds: () => SEEDS, check: goldenMarks },
  "hidden-text": { seeds: () => [...STREAMS, ...XTERM_STREAMS], check: hiddenText },
};
