// A window's width is an accident, so a line of text that it wrapped reaches a terminal as one line.
import fc from "fast-check";
import { expect, test } from "vitest";
import { convert, convertCapture } from "../../src/index.js";
import { numbered, piped } from "../support/capture.js";
import { bytes, latin1, utf8 } from "../support/cases.js";
import { onXterm } from "../support/headless.js";
import { seeded } from "../support/streams.js";

const LONG = `${"0".repeat(70)} /usr/include/stdio.h ${"x".repeat(100)}`;
const written = async (file: string, options = {}) => utf8((await convertCapture(bytes(file), options)).bytes);
const recorded = (body: string) =>
  `Script started on 2026-01-01 10:00:00+00:00 [TERM="xterm" TTY="/dev/pts/1" COLUMNS="40" LINES="5"]\n${body}`;

function shown(stream: string, cols: number, rows = 9) {
  const lines = onXterm([stream], { cols, rows }).grid.map((cells) =>
    cells
      .map((cell) => cell.char)
      .join("")
      .trimEnd(),
  );
  return lines.join("\n").trimEnd();
}

test.each([1, 60])("%i long lines come out as they went in", async (count) => {
  const log = numbered(count, (number) => `${number} ${LONG}\r\n`);
  expect(await written(log)).toBe(log);
  expect(await written(log, { from: "amiga" })).toBe(log);
  expect(await written(recorded(log))).toBe(log);
});

test("a colour goes on across the wrap, and so does a wide glyph", async () => {
  const log = latin1(Buffer.from(`\x1b[31m${"a".repeat(79)}中${LONG}\x1b[0m\r\n`));
  expect(await written(log)).toBe(utf8(bytes(log)));
});

test("a given size, --raw, a machine of fixed width, a picture and convert() keep their rows", async () => {
  for (const options of [
    { size: "80x25" },
    { raw: true },
    { from: "atari-st" },
    { from: "ansi-bbs" },
    { toSize: "80x25" },
  ])
    expect(await written(LONG, options)).not.toContain("include");
  expect(utf8(convert(bytes(LONG), { from: "xterm" }))).not.toContain("include");
  expect(await written("\xe2\x96\x88".repeat(90))).toContain("█\r\n█");
});

test("text that a recording wrapped is wrapped once, at the target's width", () => {
  const line = fc
    .stringMatching(/^[a-z]([a-z ]{0,8}[a-z]){0,20}$/, { size: "max" })
    .map((text) => text.replace(/ +/g, " "));
  const property = fc.asyncProperty(
    fc.array(line, { maxLength: 9 }),
    fc.constantFrom(17, 30, 55),
    async (lines, cols) => {
      const log = lines.map((text) => `${text}\r\n`).join("");
      expect(shown(await written(recorded(log), { toSize: `${cols}x9` }), cols)).toBe(shown(log, cols));
    },
  );
  return fc.assert(property, seeded(300));
});

test("a pipe may pause anywhere in a long line", () => {
  const log = `\x1b[m${LONG}\r\n${"y".repeat(80)}\r\n${LONG}\r\n`;
  for (let at = 3; at < log.length; at += 1) {
    const { text } = piped([log.slice(0, at), log.slice(at)], { from: "xterm" });
    expect(shown(text, 250), `${at}`).toBe(shown(log, 250));
  }
});

test("a change to a line that has been sent whole is drawn below it, in a window of any width", () => {
  const { text } = piped([`\x1b[mabove\r\n${LONG}`, "\b\b\bEND", "\b!\r\n"], { from: "xterm" });
  for (const cols of [80, 120, 250]) {
    const lines = shown(text, cols).replaceAll("\n", "");
    expect(lines).toBe(`above${LONG}above${LONG.slice(0, -3)}EN!`);
  }
});
