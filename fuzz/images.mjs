// The targets for pictures in a terminal. The readers of its three protocols share no code with the writers.
import assert from "node:assert";
import { PNG } from "pngjs";
import { paneOf, protocolsOf } from "../src/cli/terminal/pictures.ts";
import { keysAmong } from "../src/cli/terminal/questions.ts";
import { addToCatalogue } from "../src/convert/catalogue.ts";
import { Converter, convert } from "../src/core.ts";
import { terminalFormat } from "../src/formats/all.ts";
import { PROTOCOLS } from "../src/formats/pictures/in-terminal.ts";
import { diceFor } from "./dice.mjs";
import { latin1 } from "./fixtures.mjs";
import { onStreams, textOf } from "./streams.mjs";

function readKitty(image) {
  const chunks = [...image.matchAll(/\x1b_G([^;]*);([\w+/=]{1,4096})\x1b\\/gy)];
  const keysOf = (_, at) => `${at === 0 ? "a=T,f=100," : ""}q=2,m=${Number(at < chunks.length - 1)}`;
  assert.deepEqual(
    chunks.map(([, keys]) => keys),
    chunks.map(keysOf),
  );
  return PNG.sync.read(Buffer.concat(chunks.map(([, , data]) => Buffer.from(data, "base64"))));
}

function readIterm2(image) {
  const [, size, data] = /^\x1b\]1337;File=inline=1;size=(\d+)(?:;\w+=\d+)*:([\w+/=]+)\x07$/.exec(image);
  const file = Buffer.from(data, "base64");
  assert.equal(file.length, Number(size));
  return PNG.sync.read(file);
}

/** Each pixel must be painted exactly once. */
function readSixel(image) {
  const [start, ...size] = /^\x1bP0;1q"1;1;(\d+);(\d+)/.exec(image);
  const [width, height] = size.map(Number);
  const [pixels, registers] = [new Uint32Array(width * height), []];
  let [x, top, colour, painted] = [0, 0, 0, 0];
  const commands = image.slice(start.length).matchAll(/#(\d+)(?:;2;(\d+;\d+;\d+))?|(?:!(\d+))?([?-~])|[$-]/gy);
  for (const [command, register, percents, count = 1, sixel] of commands) {
    if (percents) {
      const levels = percents.split(";").map((percent) => Math.round(percent * 2.55));
      registers[register] = Buffer.of(...levels, 0xff).readUInt32LE();
    }
    if (register) colour = registers[register];
    else if (!sixel) [x, top] = [0, command === "-" ? top + 6 : top];
    else {
      for (let bits = sixel.charCodeAt(0) - 0x3f, y = top; bits > 0; bits >>= 1, y++) {
        if (!(bits & 1)) continue;
        pixels.fill(colour, y * width + x, y * width + x + Number(count));
        painted += Number(count);
      }
      x += Number(count);
      assert.ok(x <= width, "a sixel lies beyond the edge");
    }
  }
  assert.ok(painted === pixels.length && !pixels.includes(0), "a pixel is painted twice, or never");
  return { width, height, data: Buffer.from(pixels.buffer), colours: registers.length };
}

const READERS = { kitty: readKitty, iterm2: readIterm2, sixel: readSixel };
const IMAGE = /\x1bP.*?\x1b\\|(?:\x1b_G.*?\x1b\\)+|\x1b\].*?\x07/gs;

/** Around its strips, a terminal is sent only moves of the cursor. */
function stripsOf(bytes, options) {
  const converter = new Converter(options);
  const text = textOf(converter.end(bytes));
  assert.match(text.replace(IMAGE, ""), /^([\r\n]|\x1b[78]|\x1b\[[1-9]\d*[AB])*$/);
  return { strips: text.match(IMAGE).map(READERS[options.to]), losses: converter.losses };
}

/** The strips, one below the other, are the PNG. A sixel's levels may be off by one. */
const samePixels = (to) => (bytes, source, dice) => {
  const options = { ...source, border: dice.oneIn(4), scale: dice.oneIn(8) ? 2 : undefined };
  const png = PNG.sync.read(Buffer.from(convert(bytes, { ...options, to: "png" })));
  const { strips, losses } = stripsOf(bytes, { ...options, to });
  assert.ok(strips.every(({ width, height }) => width === png.width && height <= 960));
  const data = Buffer.concat(strips.map((strip) => strip.data));
  assert.equal(data.length, png.data.length);
  if (data.equals(png.data) || losses.some(({ example }) => example.startsWith("a sixel image has"))) return;
  assert.equal(to, "sixel", "the pixels differ");
  for (let at = 0; at < data.length; at++) if (Math.abs(data[at] - png.data[at]) > 1) assert.fail(`byte ${at} differs`);
};

const ANSWERS = [
  "\x1b_Gi=31;OK\x1b\\\x1b[6;20;10t\x1b[?62;22c",
  "\x1bP>|iTerm2 3.5\x1b\\\x1b[4;500;720t\x1b[?62;4c",
  "\x1bP>|XTerm(379)\x1b\\\x1b[?1;0;4S\x1b[?2;0;600;880S\x1b[?2;0;1000;1000S\x1b[?62;4;22c",
  "\x1bP>|XTerm(379)\x1b\\\x1b[?2;0;60;100S\x1b[?2;0;100;100S\x1b[?63;4c\x1b[9;1R\x1b[7;1R\x1b[5;1R",
  "ls\x1b[4;48;64t\x1b[?1;0;16S\x1b[?4;6c",
].map(latin1);
const PICTURE = latin1("\x1b[31;44mab\x1b[32;45mc\r\n".repeat(4));

/** Whatever a terminal answers, the picture is well formed, and keeps to the limits that were read from the answers. */
async function terminalAnswers(input) {
  const [answers, dice] = [input.toString("latin1"), diceFor(input)];
  assert.match(keysAmong(`ls${answers}\r`), /^ls.*\r$/s, "keys were taken for an answer");
  const to = protocolsOf(answers, {}).at(0) ?? dice.pick(PROTOCOLS);
  const terminal = { columns: dice.pick([0, 1, 9, 80]), rows: dice.pick([0, 1, 3, 25]), ask: async () => answers };
  const pane = { ...(await paneOf(answers, to, terminal)), enlarges: dice.oneIn(2) };
  addToCatalogue({ formats: [terminalFormat(to, pane)] });
  try {
    const { strips } = stripsOf(PICTURE, { from: "xterm", size: "4x2", to });
    const fits = ({ width, colours = 0 }) => width <= (pane.width ?? width) && colours <= (pane.registers ?? 256);
    assert.ok(strips.every(fits), `a strip of ${to} does not suit ${JSON.stringify(pane)}`);
  } finally {
    addToCatalogue({ formats: [terminalFormat(to)] });
  }
}

export const IMAGE_TARGETS = {
  ...Object.fromEntries(PROTOCOLS.map((to) => [`to-${to}`, onStreams(samePixels(to))])),
  "terminal-answers": { seeds: () => ANSWERS, check: terminalAnswers },
};
