import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { describe, expect, test } from "vitest";
import { Converter, convert, listNames, renderScreen, snapshot } from "../../src/index.js";
import { bytes, inChunks, latin1, utf8 } from "../support/cases.js";
import { ENV, folderWith, termconv } from "../support/command.js";
import { some } from "../support/effort.js";
import { onXterm } from "../support/headless.js";
import { looks } from "../support/looks.js";

/** Each hides 4711 between "PIN " and " 90". Digits are the same bytes on every machine. */
const HIDDEN = [
  ["xterm", "concealed", "PIN \x1b[8m4711\x1b[m 90\r\n"],
  ["xterm", "concealed in inverse", "PIN \x1b[7;8;32m4711\x1b[m 90\r\n"],
  ["xterm", "red on red", "PIN \x1b[31;41m4711\x1b[m 90\r\n"],
  ["xterm", "one colour under two names", "PIN \x1b[38;2;0;0;0;40m4711\x1b[m 90\r\n"],
  ["amiga", "pen 0", "PIN \x9b30m4711\x9b0m 90\n"],
  ["amiga", "bold pen 3 on pen 3", "PIN \x9b1;33;43m4711\x9b0m 90\n"],
  ["ansi-bbs", "black on black", "PIN \x1b[30m4711\x1b[0m 90\r\n"],
  ["cpc", "an ink with the paper's colour", "\x1c\x02\x01\x01PIN \x0f\x024711\x0f\x01 90\r\n"],
  ["petscii", "blue on blue", "PIN \x1f4711\x9a 90\r"],
];

const readable = (grid) =>
  grid
    .flat()
    .map(({ char, ink, paper, attrs }) => (ink === paper || attrs.includes("conceal") ? " " : char))
    .join("");

const FORMATS = ["text", "ansi-text", "html", "svg", "asciicast"];
const MACHINES = [...listNames().targets, "vt100", "wy60", "adm3a"].filter(
  (name) => ![...FORMATS, "png", "gif", "sixel", "kitty", "iterm2", "ir", "xterm"].includes(name),
);

describe.each(HIDDEN)("text that %s hides as %s", (from, _, stream) => {
  const input = bytes(stream);

  test.each(FORMATS)("is blanks in %s, and counted, unless it is revealed", (to) => {
    const converter = new Converter({ from, to });
    expect(utf8(converter.end(input))).not.toContain("4711");
    expect([converter.hidden, converter.losses]).toEqual([4, []]);
    expect(utf8(convert(input, { from, to, reveal: true }))).toContain("4711");
  });

  test.each(["text", "ansi", "html", "svg"])("is blanks in a still in %s", (format) => {
    expect(utf8(renderScreen(input, { from, format }))).not.toContain("4711");
    expect(utf8(renderScreen(input, { from, format, reveal: true }))).toContain("4711");
  });

  test("keeps its columns in a transcript, and stays in the exact forms", () => {
    expect(utf8(convert(input, { from, to: "text" }))).toBe("PIN      90\n");
    expect(snapshot(input, { from }).lines).toEqual(["PIN 4711 90"]);
    expect(utf8(convert(input, { from, to: "ir" }))).toContain("4711");
  });

  test("cannot be read on any old machine, unless it is revealed", () => {
    for (const to of some(MACHINES, 3, stream.length)) {
      const seen = (reveal) => readable(looks(snapshot(convert(input, { from, to, reveal }), { from: to })));
      expect(seen(false), to).toMatch(/ {6}90/);
      expect(seen(true), to).toContain("4711 90");
    }
  });

  test.each(["truecolor", "256", "16", "none"])("cannot be read on a terminal with %s colours", (colorDepth) => {
    const palette = (index) => (index === 0 ? "#000000" : `palette ${index}`);
    const seen = (reveal) => {
      const converter = new Converter({ from, colorDepth, reveal });
      const chunks = [...inChunks(input, 3).map((chunk) => converter.write(chunk)), converter.end()];
      return readable(onXterm(chunks, { cols: 80, rows: 25 }, { palette }).grid).trim();
    };
    expect([seen(false), seen(true)]).toEqual(["PIN      90", "PIN 4711 90"]);
  });

  test("is revealed in the pixels of a PNG and a GIF", () => {
    const colours = (reveal) => {
      const { width, data } = PNG.sync.read(Buffer.from(convert(input, { from, to: "png", reveal })));
      const cell = width / snapshot(input, { from }).cols;
      const pixels = [...new Uint32Array(Uint8Array.from(data).buffer)];
      return new Set(pixels.filter((_, at) => Math.floor((at % width) / cell) === 4)).size;
    };
    expect([colours(false), colours(true)]).toEqual([1, 2]);
    expect(convert(input, { from, to: "gif", reveal: true })).not.toEqual(convert(input, { from, to: "gif" }));
  });
});

test.each([
  ["xterm", "black on the default background", "\x1b[30mseen"],
  ["xterm", "the default ink on white", "\x1b[47mseen"],
  ["xterm", "bold black on black", "\x1b[1;30;40mseen"],
  ["cpc", "an ink that flashes from the paper's colour", "\x1c\x02\x01\x18\x0f\x02seen"],
  ["cpc", "an ink that gets its colour afterwards", "\x1c\x01\x01\x01seen\x1c\x01\x18\x18"],
])("%s does not hide %s", (from, _, stream) => {
  for (const to of ["text", "xterm", "amiga"]) {
    const converter = new Converter({ from, to, colorDepth: "none" });
    expect([latin1(converter.end(bytes(stream))), converter.hidden]).toEqual([expect.stringContaining("seen"), 0]);
  }
});

test("a transcript keeps what is drawn in a blackout, but not what is darkened once it has been shown", () => {
  const transcript = (stream) => latin1(new Converter({ from: "cpc", to: "text" }).end(bytes(stream)));
  const [dark, light] = ["\x1c\x01\x01\x01\x1c\x02\x01\x01", "\x1c\x01\x18\x18"];
  expect(transcript(`${dark}one \x0f\x02two\x1c\x03\x01\x01`)).toBe("one two\n");
  expect(transcript(`PIN ${dark}4711`)).not.toContain("4711");
  expect(transcript(`${dark}${light}PIN \x0f\x024711`)).toBe("PIN\n");
});

test("a transcript keeps a screen that is faded out and cleared, but not what was hidden on it", () => {
  const transcript = (stream) => latin1(new Converter({ from: "cpc", to: "text" }).end(bytes(stream)));
  const darken = (ink) => `\x1c${String.fromCharCode(ink)}\x01\x01`;
  const clear = "\f\x1c\x01\x18\x18\x0f\x01Menu";
  expect(transcript(`${darken(2)}GAME OVER \x0f\x024711${darken(3)}${darken(1)}${clear}`)).toBe("GAME OVER\nMenu\n");
  expect(transcript(`PIN ${darken(1)}4711${clear}`)).not.toContain("4711");
});

test("a log with an accent and grey text is not taken for an Amiga's, which would hide that text", () => {
  const cwd = folderWith({ log: bytes("\x1b[32mstart\x1b[m\nGr\xf6\xdfe\n\x1b[1;30mdisk full\x1b[m\n") });
  expect(termconv("-t text log", { cwd }).out).toBe("start\nGröße\ndisk full\n");
});

test("a block in the colour of a coloured paper can be seen, so a transcript keeps it", () => {
  const converter = new Converter({ from: "ansi-bbs", to: "text" });
  const stream = "\x1b[31;41m\xdb47\xdb\x1b[30;40m\xdb\x1b[0;8;41m\xdb\x1b[m.";
  expect([utf8(converter.end(bytes(stream))), converter.hidden]).toEqual(["█  █  .\n", 2]);
});

test.each(["png", "gif", "amiga", "wy60"])("%s does not name a hidden character as one that it lacks", (to) => {
  const lossesOf = (stream) => {
    const converter = new Converter({ from: "xterm", to });
    converter.end(Buffer.from(stream));
    return converter.losses.map(({ kind }) => kind).filter((kind) => kind === "glyph");
  };
  expect(["pw ก", "pw \x1b[8mก"].map(lossesOf)).toEqual([["glyph"], []]);
});

test("a terminal follows an ink that starts and stops flashing", () => {
  const converter = new Converter({ from: "cpc" });
  const chunks = [];
  const seenAfter = (text) => {
    chunks.push(converter.write(bytes(text)));
    return readable(onXterm(chunks, { cols: 80, rows: 25 }).grid).trim();
  };
  expect(["\x1c\x01\x01\x01word", "\x1c\x01\x01\x18", "\x1c\x01\x01\x01"].map(seenAfter)).toEqual(["", "word", ""]);
});

test("hidden text stays hidden and is counted once as it scrolls, wraps, is folded or is painted again", () => {
  const line = `${"-".repeat(76)}\x1b[8m4711漢4711\x1b[m.\r\n`;
  for (const options of [{ to: "text" }, { to: "svg" }, { colorDepth: "none" }, { to: "cpc", toSize: "40x25" }]) {
    for (const chunk of [7, 1e6]) {
      const converter = new Converter({ from: "xterm", size: "80x25", ...options });
      const written = inChunks(Buffer.from(line.repeat(40)), chunk).map((part) => converter.write(part));
      expect(utf8(Buffer.concat([...written, converter.end()]))).not.toMatch(/4711|漢/);
      expect(converter.hidden).toBe(40 * 9);
    }
  }
});

test("a page and an SVG do not depend on the hidden characters, even in their fonts", () => {
  for (const to of ["html", "svg"]) {
    const [one, other] = ["abc", "xyz"].map((word) => convert(bytes(`-\x1b[8m${word}`), { from: "ansi-bbs", to }));
    expect(utf8(one)).toBe(utf8(other));
  }
});

test("hidden text at the end of a line leaves no trace of its length, and blocks in art are not counted", () => {
  const converter = new Converter({ from: "ansi-bbs", to: "text" });
  expect(utf8(converter.end(bytes("PIN \x1b[30m4711\xdb\xdc")))).toBe("PIN\n");
  expect(converter.hidden).toBe(4);
});

describe("the command", () => {
  const input = "PIN \x1b[8m4711\x1b[m \x1b[34;44m4711\x1b[m 90\r\n";
  const note = "termconv: standard input: left out 8 hidden characters, which --reveal shows\n";

  test.each(
    some(
      [
        ["--strict -t text", {}],
        ["screen", {}],
        ["-f xterm", { NO_COLOR: "1" }],
        ["-f xterm", { TERM: "dumb" }],
        ["-f xterm", { TERM: "linux" }],
        ["-f xterm", { TERM: "rxvt-unicode-256color" }],
      ],
      6,
    ),
  )("`termconv %s` with %j writes blanks and one note, and --reveal the text", (args, env) => {
    const options = { input, env: { ...ENV, ...env } };
    expect(termconv(args, options)).toMatchObject({ status: 0, out: expect.not.stringContaining("4711"), err: note });
    expect(termconv(`${args} --reveal`, options)).toMatchObject({ out: expect.stringMatching(/4711.*4711/), err: "" });
  });

  test("a golden file keeps hidden text, and sees it change", () => {
    const cwd = folderWith({ a: input, b: input.replace("4711", "4712") });
    termconv("golden -u a", { cwd });
    expect(readFileSync(join(cwd, "a.golden"), "utf8")).toContain("PIN 4711 4711 90");
    expect(termconv("diff a b", { cwd }).status).toBe(1);
  });
});
