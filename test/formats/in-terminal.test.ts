import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Converter, convert, renderScreen } from "../../src/index.js";
import { bytes, FIXTURES, latin1 } from "../support/cases.js";
import { ENV, folderWith, isInstalled, termconv, until } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { onTerminal } from "../support/live.js";
import { firstDifference, imagesIn, screenPng, stacked, tallPng } from "../support/pictures.js";

const hasSixel2png = isInstalled("command -v sixel2png");
const demo = (file: string) => readFileSync(join(FIXTURES, "demo", file));
const TALL = Array.from(
  { length: 130 },
  (_, row) => `\x1b[3${row % 8};4${(row + 3) % 8}m\xb1\xdc row ${row}\x1b[m`,
).join("\r\n");
const PICTURES = [
  ["cpc", demo("cpc.bin"), {}],
  ["ansi-bbs", bytes(TALL), {}],
  ["petscii", demo("petscii.seq"), { border: true, scale: 3 }],
  ["portfolio", bytes("a"), {}],
];

/** A sixel gives each of red, green and blue in whole percents. */
const inPercents = (picture) => ({
  ...picture,
  data: Buffer.from(picture.data).map((level) => Math.round((Math.round(level / 2.55) * 255) / 100)),
});

test.each(some(PICTURES, 3))("kitty and iTerm2 get the PNG's pixels: %s", (from, input, options) => {
  for (const to of ["kitty", "iterm2"]) {
    const images = imagesIn(convert(input, { from, to, ...options }));
    expect(firstDifference(stacked(images), tallPng(input, from, options))).toBeUndefined();
  }
});

test("kitty's chunks are short, and ask for no answer", () => {
  const chunks = [
    ...latin1(convert(bytes(TALL), { from: "ansi-bbs", to: "kitty" })).matchAll(/\x1b_G(.*?);(.*?)\x1b\\/g),
  ];
  expect(chunks.map(([, keys]) => keys).slice(0, 2)).toEqual(["a=T,f=100,q=2,m=1", "q=2,m=1"]);
  for (const [, keys, data] of chunks)
    expect(keys.endsWith("1") ? data.length === 4096 : data.length <= 4096).toBe(true);
});

test("a screen is drawn whole, and several files follow each other", () => {
  const [picture] = imagesIn(renderScreen(bytes("a"), { from: "cpc", format: "kitty" }));
  expect(firstDifference(picture, screenPng("a", "cpc"))).toBeUndefined();
  const { bytes: written, status } = termconv("-f cpc -t kitty a b", { cwd: folderWith({ a: "a", b: "a\r\nb" }) });
  expect([status, imagesIn(written).map(({ size }) => size)]).toEqual([0, ["640x16", "640x32"]]);
});

slowTest("a file's name chooses sixel, and no PNG gets a terminal's codes", () => {
  const cwd = folderWith({ a: "a" });
  termconv("-f cpc a -o a.six", { cwd });
  expect(readFileSync(join(cwd, "a.six"))).toEqual(termconv("-f cpc -t sixel a", { cwd }).bytes);
  expect(termconv("-f cpc -t image a -o a.png", { cwd, env: { ...ENV, TERM: "xterm-kitty" } }).status).toBe(2);
  expect(termconv("run -t kitty true").err).toBe("termconv: kitty shows nothing until the session has ended\n");
});

describe.skipIf(!hasSixel2png)("sixel2png", () => {
  test.each(some(PICTURES, 3))("gives back the PNG's pixels: %s", (from, input, options) => {
    const images = imagesIn(convert(input, { from, to: "sixel", ...options }));
    expect(firstDifference(stacked(images), inPercents(tallPng(input, from, options)))).toBeUndefined();
  });

  test("finds tall art in strips that xterm does not cut", () => {
    const images = imagesIn(convert(bytes(TALL), { from: "ansi-bbs", to: "sixel" }));
    expect(images.map(({ height }) => height)).toEqual([960, 960, 160]);
  });

  test("finds the commonest of too many colours exact and the others near, which is a loss", () => {
    const cells = Array.from(
      { length: 600 },
      (_, at) => `\x1b[48;2;${(at % 25) * 10};${Math.floor(at / 25) * 10};90m `,
    );
    const input = bytes(`${cells.join("")}\x1b[48;2;255;0;255m${" ".repeat(40)}`);
    const converter = new Converter({ from: "xterm", to: "sixel" });
    const [[picture], png] = [imagesIn(converter.end(input)), tallPng(input, "xterm")];
    expect(picture.at(639, 127)).toBe(0xff00ff);
    expect(picture.data.every((level, at) => Math.abs(level - png.data[at]) < 24)).toBe(true);
    expect(converter.losses).toMatchObject([{ kind: "colour", example: "a sixel image has 256 colours" }]);
  });
});

describe("with no terminal to ask, image goes by the environment", () => {
  const run = (env) => termconv("-f cpc -t image", { input: "a", env: { PATH: ENV.PATH, ...env } });

  test.each(
    some(
      [
        [{ TERM: "xterm-kitty" }, "\x1b_G"],
        [{ TERM: "xterm-256color", LC_TERMINAL: "iTerm2" }, "\x1b]1337"],
        [{ TERM: "foot" }, "\x1bP"],
      ],
      3,
    ),
  )("%j", (env, start) => expect(run(env).out.slice(0, start.length)).toBe(start));

  test.each([{ TERM: "xterm" }, { TERM: "tmux-256color", KITTY_WINDOW_ID: "1" }])("or refuses: %j", (env) => {
    expect(run(env)).toMatchObject({ status: 2, out: "", err: expect.stringContaining("name sixel, kitty or") });
  });
});

describe("on a terminal", () => {
  const [PLAIN, SIXEL] = ["\x1b[?62;22c", "\x1b[?62;4;22c"];
  const KITTY = `\x1b_Gi=31;OK\x1b\\\x1b[6;20;10t${PLAIN}`;

  /** The terminal gives those answers, one each time that it is asked for its attributes. */
  async function shown(flags: string, input: string, answers: string[], { cols = 80, rows = 25, env = "" } = {}) {
    const file = join(folderWith({ input }), "input");
    const script = `cat ${file} | ${env} termconv ${flags}; echo "status $? $(stty -a | grep -o -- '-*icanon')"`;
    const terminal = onTerminal(`unset TERM_PROGRAM LC_TERMINAL KITTY_WINDOW_ID; ${script}`, { cols, rows });
    let asked = 0;
    terminal.child.onData(() => {
      for (; asked < terminal.out.split("\x1b[c").length - 1; asked++) terminal.child.write(answers[asked] ?? "");
    });
    await until(() => expect(terminal.out).toMatch(/status \d+ .*icanon/));
    expect(terminal.out).toMatch(/status \d+ icanon/);
    return { ...terminal, drawn: terminal.out.slice(terminal.out.lastIndexOf("\x1b[c")) };
  }

  test.each(
    some(
      [
        [`\x1b_Gi=31;OK\x1b\\${SIXEL}`, "\x1b_Ga=T", ""],
        [SIXEL, "\x1bP0;1", "TERM=xterm-kitty"],
        [`\x1bP>|iTerm2 3.5.0\x1b\\${SIXEL}`, "\x1b]1337", ""],
        [`\x1bP>|XTerm(379)\x1b\\${SIXEL}`, "\x1bP0;1", "LC_TERMINAL=iTerm2"],
        ["", "\x1b_Ga=T", "TERM=xterm-kitty"],
      ],
      3,
    ),
  )("image takes the protocol that %j names", async (answer, start, env) => {
    const { drawn } = await shown("-f cpc -t image", "a", [answer], { env });
    expect(drawn).toContain(start);
    expect(drawn).not.toContain("termconv:");
  });

  test.each([
    ["", "xterm -ti vt340"],
    ["TERM=tmux-256color", "outside tmux"],
  ])("or names what is missing: %s", async (env, cure) => {
    const { out } = await shown("-f cpc -t image", "a", ["\x1b[?4;6c"], { env });
    expect(out).toMatch(new RegExp(`neither sixel nor kitty's or iTerm2's.*${cure}.*\r\nstatus 2`));
    expect(out.includes("\x1b_G")).toBe(env === "");
  });

  test("a protocol that is named is written, with a note if the terminal lacks it", async () => {
    const { drawn } = await shown("-f cpc -t sixel", "a", [PLAIN]);
    expect(drawn).toMatch(/does not say that it takes sixel.*\x1bP0;1.*status 0/s);
  });

  test("Ctrl-C ends the wait for an answer", async () => {
    const { drawn } = await shown("-f cpc -t kitty", "a", ["\x03"]);
    expect(drawn).toMatch(/^\x1b\[c\s*status 130/);
  });

  test("strips fill whole rows, and the text after them starts below", async () => {
    const { drawn, screen } = await shown("-f ansi-bbs -t image", TALL, [KITTY]);
    const images = imagesIn(drawn);
    expect(images.map(({ height }) => height)).toEqual([360, 360, 360, 360, 360, 280]);
    expect(firstDifference(stacked(images), tallPng(TALL, "ansi-bbs"))).toBeUndefined();
    expect(screen().split("\n").indexOf("status 0 icanon")).toBe(104);
  });

  test.each([
    ["", 80, 2],
    ["", 63, 1],
    ["--scale 1", 80, 1],
    ["--scale 4", 100, 3],
  ])("small cells grow to the terminal's, as far as there is room: %s in %d columns", async (flag, cols, scale) => {
    const { drawn } = await shown(`-f petscii -t image ${flag}`, "A", [KITTY], { cols });
    expect(firstDifference(stacked(imagesIn(drawn)), tallPng("A", "petscii", { scale }))).toBeUndefined();
    expect(drawn.includes("from 1280 pixels wide to 960")).toBe(flag === "--scale 4");
  });

  test("a picture that is wider than the window is shrunk, and not cut", async () => {
    const input = `\x1b[41m${" ".repeat(79)}\x1b[44m \x1b[0m${"\xb1".repeat(80)}\x1b[42m\xdc`;
    const { drawn } = await shown("-f ansi-bbs -t image", input, [KITTY], { cols: 48 });
    const picture = stacked(imagesIn(drawn));
    expect(picture.size).toBe("480x36");
    const places = [
      [473, 11],
      [474, 0],
      [479, 11],
      [0, 24],
      [5, 35],
      [6, 35],
    ];
    expect(places.map(([x, y]) => picture.at(x, y))).toEqual([0xaa0000, 0xaa, 0xaa, 0xaa00, 0xaaaaaa, 0]);
    // A shade becomes a blend of its two colours.
    expect(picture.at(100, 17) & 0xff).toSatisfy((level) => level > 0x30 && level < 0x80);
    expect(drawn).toContain("1 picture shrunk to fit the terminal (first: from 640 pixels wide to 480)");
  });

  test("iTerm2's images are whole cells", async () => {
    const { drawn } = await shown("-f cpc -t image", "a", [`\x1bP>|iTerm2 3.5\x1b\\\x1b[4;500;720t${PLAIN}`]);
    const [picture] = imagesIn(drawn);
    expect([picture.size, picture.data[3], picture.data.at(-1)]).toEqual(["648x20", 255, 0]);
    expect(drawn).toContain(";width=72;height=1;");
  });

  const XTERM = "\x1bP>|XTerm(379)\x1b\\\x1b[?1;0;4S";
  test.skipIf(!hasSixel2png).each(
    some(
      [
        [40, [`${XTERM}\x1b[?2;0;600;880S\x1b[?2;0;1000;1000S${SIXEL}`], 792],
        [
          50,
          [`${XTERM}\x1b[?2;0;600;1000S\x1b[?2;0;1000;1000S${SIXEL}`, `\x1b[28;1R\x1b[27;1R\x1b[26;1R${SIXEL}`],
          888,
        ],
      ],
      2,
    ),
  )("xterm's cells are measured in %d rows, and its limits are kept", async (rows, answers, height) => {
    const [first] = imagesIn((await shown("-f ansi-bbs -t image", TALL, answers, { rows })).drawn);
    expect(first.size).toBe(`600x${height}`);
    expect(new Set(new Uint32Array(Uint8Array.from(first.data).buffer)).size).toBeLessThanOrEqual(4);
  });

  test.each([
    ["a line\r", "xterm-kitty", /keys are waiting.*\x1b_Ga=T.*got a line\./s],
    ["half a li", "xterm-kitty", /keys are waiting.*\x1b_Ga=T.*got half a line\./s],
    ["half a li", "xterm", /keys are waiting.*name sixel.*got half a line\./s],
  ])("what was typed ahead is left for the shell: %j in %s", async (keys, term, shows) => {
    const cwd = folderWith({ a: "a" });
    const script = `until [ -e ${cwd}/go ]; do sleep .02; done; TERM=${term} termconv -f cpc -t image ${cwd}/a`;
    const terminal = onTerminal(
      `unset TERM_PROGRAM LC_TERMINAL KITTY_WINDOW_ID; ${script}; echo asking; read -r line; echo "got $line."`,
    );
    terminal.child.write(keys);
    await until(() => expect(terminal.out).toContain(keys));
    writeFileSync(join(cwd, "go"), "");
    await until(() => expect(terminal.out).toContain("asking"));
    terminal.child.write("ne\r");
    await until(() => expect(terminal.out).toMatch(shows));
  });

  test("keys that come in with the answer are told of", async () => {
    const { drawn } = await shown("-f cpc -t image", "a", [`ls${SIXEL}`]);
    expect(drawn).toMatch(/answered is lost.*\x1bP0;1/s);
  });

  test.runIf(process.platform === "linux")("a background job and a file ask nothing", async () => {
    const cwd = folderWith({ a: "a" });
    const jobs = "termconv -f cpc -t kitty a -o out; set -m; termconv -f cpc -t kitty a & wait $!";
    const terminal = onTerminal(`cd ${cwd}; ${jobs}; echo "status $?"`, { cols: 20 });
    await until(() => expect(terminal.out).toContain("status"));
    expect(terminal.out).toMatch(/^\x1b_Ga=T.*status 0/s);
    expect(readFileSync(join(cwd, "out"))).toEqual(termconv("-f cpc -t kitty a", { cwd }).bytes);
  });

  test("a signal does not leave the terminal inside an image", async () => {
    const terminal = onTerminal(`(echo a; sleep 60) | termconv -f cpc -t sixel`);
    await until(() => expect(terminal.out).toContain("\x1b[c"));
    terminal.child.write(PLAIN);
    await until(() => expect(terminal.out).toContain("does not say"));
    terminal.signal("SIGTERM");
    await until(() => expect(terminal.out).toContain("\r\n\x1b\\\r\n"));
  });
});
