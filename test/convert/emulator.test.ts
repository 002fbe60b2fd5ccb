// The library as an emulator uses it.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { Converter, convert, explain, listNames, openCapture, snapshot } from "../../src/index.js";
import { CELL_FORMATS } from "../support/art-files.js";
import { withSauce } from "../support/capture.js";
import { bytes, FIXTURES, latin1, utf8 } from "../support/cases.js";
import { termconv } from "../support/command.js";
import { some } from "../support/effort.js";
import { onXterm } from "../support/headless.js";
import { textOf } from "../support/looks.js";

describe("keys", () => {
  const typed = (converter: Converter, text?: string, options?) =>
    latin1(converter.keys(text === undefined ? text : bytes(text), options));

  test.each([
    [{ from: "amiga" }, "\x1b[A\xc3\xb6\x7f\r\x1bOP\x1b", "\x9bA\xf6\b\r\x9b0~\x1b"],
    [{ from: "cpc" }, "\x1b[D\xc2\xa3\xe4\xb8\xad", "\xf2\xa3"],
    [{ from: "amiga", to: "text" }, "\x1b[B", "\x9bB"],
    [{ from: "xterm", to: "amiga" }, "\x9bA\xf6", "\x1b[A\xc3\xb6"],
    [{ from: "amiga", charset: "koi8-r", toCharset: "cp866" }, "\x84", "\xe4"],
  ])("go to the source in its own codes: %j", (options, keys, sent) => {
    expect(typed(new Converter(options), keys)).toBe(sent);
  });

  test("may be cut inside a sequence or a character", () => {
    const converter = new Converter({ from: "amiga" });
    expect(["\x1b[", "A\xc3", "\xb6"].map((part) => typed(converter, part))).toEqual(["", "\x9bA", "\xf6"]);
  });

  test("from a stream, an Esc waits for more or for a call with none", () => {
    const converter = new Converter({ from: "amiga" });
    expect(["\x1b", "[A\x1b"].map((part) => typed(converter, part, { stream: true }))).toEqual(["", "\x9bA"]);
    expect(typed(converter)).toBe("\x1b");
  });

  test("follow the source's mode, and are the caller's to keep", () => {
    const converter = new Converter({ from: "xterm" });
    const first = converter.keys(bytes("\x1b[A"));
    converter.write(bytes("\x1b[?1h"));
    expect([typed(converter, "\x1b[A"), latin1(first)]).toEqual(["\x1bOA", "\x1b[A"]);
  });
});

describe("onReply", () => {
  test.each(["xterm", "cpc", "text", "gif"])("answers each question from where it was asked, for %s", (to) => {
    const replies = [];
    const converter = new Converter({
      from: "amiga",
      size: "40x9",
      to,
      onReply: (reply) => replies.push(latin1(reply)),
    });
    converter.write(bytes("ab\x9b6n\n\x9b0 q\x9b6"));
    converter.end(bytes("n"));
    expect(replies).toEqual(["\x9b1;3R", "\x9b1;1;9;40 r", "\x9b2;1R"]);
  });

  test("may write to the converter at once, as a machine that echoes does", () => {
    const output = [];
    const converter = new Converter({ from: "amiga", onReply: () => output.push(converter.write(bytes("echo"))) });
    output.push(converter.write(bytes("ask \x9b6nmore ")));
    expect(utf8(Buffer.concat(output))).toBe("ask more echo");
  });

  test("gets its replies in order even then", () => {
    const replies = [];
    const onReply = (reply) => replies.push(latin1(reply)) === 1 && converter.write(bytes("ccc\x9b6n"));
    const converter = new Converter({ from: "amiga", onReply });
    converter.write(bytes("a\x9b6nb\x9b6n"));
    expect(replies).toEqual(["\x9b1;2R", "\x9b1;3R", "\x9b1;6R"]);
  });

  test("says that the source is running, so that 1A ends nothing", () => {
    const input = bytes("a\x1ab");
    expect(utf8(convert(input, { from: "ansi-bbs", to: "text" }))).toBe("a\n");
    expect(utf8(convert(input, { from: "ansi-bbs", to: "text", onReply() {} }))).toMatch(/b\n/);
  });
});

describe("resize", () => {
  test.each([{ size: "20x5" }, { toSize: "20x5" }, {}])(
    "reaches a source in a window, and the terminal: %j",
    (options) => {
      const replies = [];
      const converter = new Converter({ from: "amiga", ...options, onReply: (reply) => replies.push(latin1(reply)) });
      const before = converter.write(bytes("one\n"));
      converter.resize({ cols: 8, rows: 4 });
      const after = converter.write(bytes("0123456789\x9b0 q"));
      expect(replies).toEqual(["\x9b1;1;4;8 r"]);
      expect(converter.snapshot()).toMatchObject({ cols: 8, rows: 4, lines: ["one", "01234567", "89"] });
      const { grid, top } = onXterm([before, after], { cols: 8, rows: 4 });
      expect(textOf(grid.slice(top))).toEqual(["one", "01234567", "89", ""]);
    },
  );

  test("leaves a machine its own screen, which is folded into the new window", () => {
    const converter = new Converter({ from: "cpc" });
    const before = converter.write(bytes("0123456789"));
    converter.resize("6x30");
    expect(converter.snapshot().cols).toBe(40);
    const { grid, top } = onXterm([before, converter.write(new Uint8Array())], { cols: 6, rows: 30 });
    expect(textOf(grid.slice(top, top + 3))).toEqual(["012345", "6789", ""]);
  });

  test("does not change the screen of an old machine that is the target", () => {
    const converter = new Converter({ from: "amiga", to: "cpc" });
    converter.resize("30x10");
    expect(snapshot(converter.end(bytes("x")), { from: "cpc" })).toMatchObject({ cols: 40, rows: 25 });
  });
});

test("a snapshot is the screen now, and stays so", () => {
  const converter = new Converter({ from: "cpc", to: "text" });
  converter.write(bytes("one\x1f\x01"));
  const first = converter.snapshot();
  converter.end(bytes("\x01two"));
  expect([first.lines[0], converter.snapshot().lines[0]]).toEqual(["one", "two"]);
});

test.each([
  [() => new Converter({ from: "amiga", onReply: 1 }), '"onReply" must be a function'],
  [() => new Converter({ from: "amiga" }).keys("a"), "the keys must be a Uint8Array"],
  [() => new Converter({ from: "amiga" }).resize("0x5"), "amiga has no size 0x5"],
  [() => new Converter({ from: "cpc" }).resize({ cols: 0, rows: 5 }), "no window has the size 0x5"],
  [() => new Converter({ from: "cpc" }).resize(undefined), "is not a size"],
  [() => openCapture("text"), "must be a Uint8Array"],
  [() => openCapture(bytes("a"), { undo: "crlf" }), '"undo" must be an array'],
  [() => openCapture(bytes("a"), { from: "amigo" }), "did you mean amiga?"],
  [() => openCapture(gzipSync("abc").subarray(0, 15)), "the gzip data is"],
])("a bad argument throws: %#", async (call, message) => {
  await expect(async () => call()).rejects.toThrow(message);
});

describe("openCapture", () => {
  const files = ["samples/captures", "demo"].flatMap((folder) =>
    readdirSync(join(FIXTURES, folder))
      .filter((name) => !/README|^refuse$|\.(golden|args|json|timing)$/.test(name))
      .map((name) => [name, join(FIXTURES, folder)]),
  );

  test.each(some(files, 15))("reads %s as the command does", async (name, cwd) => {
    const file = readFileSync(join(cwd, name));
    const { bytes: stream, options, notes } = await openCapture(file, { name });
    const { out, err } = termconv(["screen", "--format", "json", name], { cwd });
    expect(snapshot(stream, options)).toEqual(JSON.parse(out));
    expect(err.split("\n").filter((line) => line && !line.includes("(first: "))).toEqual(
      notes.map((note) => `termconv: ${name}: ${note}`),
    );
    expect(file).toEqual(readFileSync(join(cwd, name)));
  });

  test("gives a picture its size and title, and takes its record off", async () => {
    const art = "\xdb\r\n".repeat(40);
    const { bytes: stream, options, isArt } = await openCapture(withSauce(art, {}));
    expect([latin1(stream).replace("\x1a", ""), options.title, isArt]).toEqual([art, "Title", true]);
    expect(snapshot(stream, options).lines.filter(Boolean)).toHaveLength(40);
  });

  test.each([
    [{}, "a\r\n"],
    [{ keep: ["bom"] }, "\xef\xbb\xbfa\r\n"],
    [{ raw: true }, "\xef\xbb\xbfa\r\n"],
    [{ undo: ["crlf"] }, "a\n"],
  ])("takes %j", async (options, expected) => {
    expect(latin1((await openCapture(bytes("\xef\xbb\xbfa\r\n"), { from: "xterm", ...options })).bytes)).toBe(expected);
  });

  test("drops padding, but for what finishes a command", async () => {
    const { bytes: stream } = await openCapture(bytes("hello\x1f\x05".padEnd(128, "\x1a")), { from: "cpc" });
    expect(latin1(stream)).toBe("hello\x1f\x05\x1a");
  });

  test("says when a recording's window changes", async () => {
    const cast = '{"version":2,"width":30,"height":7}\n[0.1,"o","a"]\n';
    expect((await openCapture(bytes(cast))).notes.join()).not.toContain("changes its window");
    const { notes, options } = await openCapture(bytes(`${cast}[0.2,"r","40x9"]\n[0.3,"o","b"]\n`));
    expect(notes.join()).toContain("changes its window, but these bytes are all read at 30x7");
    expect(options.size).toEqual({ cols: 30, rows: 7 });
  });
});

test("explain gives each command with its place", () => {
  expect(explain(bytes("\x1f\x05\x02Hi\x1b"), { from: "cpc" })).toEqual([
    {
      offset: 0,
      length: 3,
      name: "LOCATE",
      meaning: "to column 5, row 2 of the window",
      status: "ok",
      cursor: { row: 1, col: 4 },
    },
    { offset: 3, length: 2, name: "text", meaning: "Hi", status: "ok", cursor: { row: 1, col: 6 } },
    { offset: 5, length: 1, name: "ESC", meaning: "nothing", status: "ignored", cursor: { row: 1, col: 6 } },
  ]);
});

test("listNames parts the sources from the targets", () => {
  const { sources, targets } = listNames();
  expect(sources.filter((name) => !targets.includes(name))).toEqual(["portfolio-calls", ...CELL_FORMATS, "teletext"]);
  expect(targets.filter((name) => !sources.includes(name))).toEqual(
    "text ansi-text html png svg gif kitty iterm2 sixel asciicast".split(" "),
  );
});
