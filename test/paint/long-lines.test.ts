// A window's width is an accident, so a line of text that it wrapped reaches a terminal as one line.
import fc from "fast-check";
import { expect, test } from "vitest";
import { convert, convertCapture } from "../../src/index.js";
import { takeSnapshot } from "../../src/views/snapshot.js";
import { numbered, piped } from "../support/capture.js";
import { bytes, latin1, utf8 } from "../support/cases.js";
import { scaled } from "../support/effort.js";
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
  for (let at = 3; at < log.length; at += scaled(1, 7)) {
    const { text } = piped([log.slice(0, at), log.slice(at)], { from: "xterm" });
    expect(shown(text, 250), `${at}`).toBe(shown(log, 250));
  }
});

test.each([
  ["an erase of nothing", "", "\x1b[m\x1b[K more"],
  ["a tab", "\t", "more"],
])("%s at a pause does not repeat a long line", (_name, before, after) => {
  const { text } = piped([`\x1b[mabove\r\n${LONG}${before}`, `${after}\r\n`], { from: "xterm" });
  expect(text.replace(/ +/g, " ")).toBe(`above\r\n${LONG} more\r\n`);
});

test("a line that has been sent whole and then changes is drawn once more, in a window of any width", () => {
  const parts = [`\x1b[mabove\r\n${LONG}`, "\b\b\bEND", "\b!", "\b?\r\n", `next ${LONG}\r\n`, ""];
  const { text } = piped(parts, { from: "xterm" });
  expect(text).toContain(`next ${LONG}\r\n`);
  for (const cols of [80, 120, 250])
    expect(shown(text, cols).replace(/\s/g, "")).toBe(
      `above${LONG}${LONG.slice(0, -3)}EN?next${LONG}`.replace(/\s/g, ""),
    );
});

test("whatever a pipe changes after its pauses, a wide window ends with the text of the last screen", () => {
  const piece = fc.constantFrom(
    "word ",
    "x".repeat(70),
    "\r\n",
    "\r\n",
    "\r",
    "\b\b",
    "\x1b[K",
    "\x1b[A",
    "\x1b[2A",
    "\t",
    "\x1b[M",
  );
  const part = fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join(""));
  const property = fc.property(fc.array(part, { minLength: 1, maxLength: 8 }), (parts) => {
    const { text, screen } = piped(["\x1b[m", ...parts], { from: "xterm" });
    const seen = shown(text, 700, 40).replace(/\s/g, "");
    let at = 0;
    for (const line of takeSnapshot(screen).lines.map((row) => row.replaceAll(" ", ""))) {
      expect(seen.indexOf(line, at), line).toBeGreaterThanOrEqual(0);
      at = seen.indexOf(line, at) + line.length;
    }
  });
  fc.assert(property, seeded(200));
});

test("words on a coloured paper stay one line, and a bar does not", async () => {
  expect(await written(`\x1b[41m${LONG}\x1b[m`)).toContain(LONG);
  expect(await written(`\x1b[41m${"title".padEnd(80)}next\x1b[m`)).toContain("\r\n");
});
