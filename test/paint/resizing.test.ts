import headless from "@xterm/headless";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Converter } from "../../src/index.js";
import { bytes } from "../support/cases.js";
import { some } from "../support/effort.js";
import { seeded } from "../support/streams.js";

/** A converter and the xterm.js that shows it, in one window. */
function windowFor(from: string, size: { cols: number; rows: number }, options = {}) {
  const converter = new Converter({ from, toSize: size, ...options });
  const terminal = new headless.Terminal({ ...size, allowProposedApi: true, scrollback: 100_000 });
  const show = (text: string) => terminal._core.writeSync(converter.write(bytes(text)));
  const rows = () => {
    const { active } = terminal.buffer;
    return Array.from({ length: active.length }, (_, row) => active.getLine(row).translateToString(true).trimEnd());
  };
  return {
    converter,
    show,
    rows,
    inWindow: () => rows().slice(terminal.buffer.active.baseY).filter(Boolean),
    resize(cols: number, rows: number, { isWritten = true } = {}) {
      terminal.resize(cols, rows);
      converter.resize({ cols, rows });
      if (isWritten) show("");
    },
  };
}

const numbered = (count: number) => Array.from({ length: count }, (_, at) => `line${at + 1}`);

const UP = { amiga: "\x9bA", "amiga-os4": "\x9bA", xterm: "\x1b[A", cpc: "\x0b", "ansi-bbs": "\x1b[A", vt52: "\x1bA" };
const DOWN = { amiga: "\x9bB", "amiga-os4": "\x9bB", xterm: "\x1b[B", cpc: "\n", "ansi-bbs": "\x1b[B", vt52: "\x1bB" };

const sizes = fc.record({ cols: fc.integer({ min: 8, max: 90 }), rows: fc.integer({ min: 2, max: 30 }) });
const steps = fc.record({
  lengths: fc.array(fc.integer({ min: 0, max: 80 }), { maxLength: 30, size: "max" }),
  /** How far above its last line the cursor is while the window changes. */
  climb: fc.oneof(fc.constant(0), fc.nat(24)),
  sizes: fc.array(sizes, { minLength: 1, maxLength: 3 }),
});

test.each(some(Object.keys(UP), 3))(
  "after any resizes, each line of %s is whole in the window or its scrollback",
  (from) => {
    const property = fc.property(
      sizes,
      fc.array(steps, { maxLength: 4 }),
      fc.constantFrom("theme", "machine"),
      (first, series, colors) => {
        const { converter, show, rows, resize } = windowFor(from, first, { colors });
        const lines = [];
        for (const { lengths, climb, sizes } of series) {
          for (const length of lengths) {
            const width = Math.min(length, converter.snapshot().cols - 2);
            lines.push(`${`<${lines.length}`.padEnd(width, "abcdefg")}>`);
            show(`${lines.at(-1)}\r\n`);
          }
          const above = Math.min(climb, converter.snapshot().cursor.row);
          show(UP[from].repeat(above));
          for (const size of sizes) {
            resize(size.cols, size.rows);
            // A narrow window folds a line, so the rows are read as one text.
            const text = rows().join("");
            expect(lines.filter((line) => !text.includes(line))).toEqual([]);
          }
          const { cursor, lines: onScreen, rows: height } = converter.snapshot();
          const last = Math.min(onScreen.length, height) - 1;
          if (cursor.row <= last) show(`${DOWN[from].repeat(last - cursor.row)}\r\n`);
        }
      },
    );
    fc.assert(property, seeded(300));
  },
);

test.each(["amiga", "xterm", "cpc"])("a shorter window shows the newest lines of %s, and no line twice", (from) => {
  const { show, rows, inWindow, resize } = windowFor(from, { cols: 80, rows: 25 });
  for (const line of numbered(20)) show(`${line}\r\n`);
  for (const height of [18, 17, 10]) resize(80, height);
  expect(inWindow()).toEqual(numbered(20).slice(11));
  show("line21\r\n");
  expect(rows().filter(Boolean)).toEqual(numbered(21));
});

test("a window that is dragged narrower copies a line that it cuts only once", () => {
  const { show, rows, resize } = windowFor("amiga", { cols: 80, rows: 25 });
  show(`\x9b3Hshort\n${"x".repeat(60)}END\n\x9bH`);
  for (let cols = 79; cols >= 40; cols--) resize(cols, 25);
  expect(rows().filter((row) => row === "short")).toHaveLength(2);
  expect(rows().join("")).toContain(`${"x".repeat(60)}END`);
});

test.each(["amiga", "xterm"])(
  "a line of %s outlasts two resizes that come before the terminal is written to",
  (from) => {
    const { show, rows, resize } = windowFor(from, { cols: 80, rows: 25 });
    const lines = numbered(3).map((line) => `${line.padEnd(69, "abcdefg")}>`);
    show(`${lines.join("\r\n")}\r\n`);
    resize(60, 25, { isWritten: false });
    resize(50, 25);
    expect(lines.filter((line) => !rows().join("").includes(line))).toEqual([]);
  },
);

test("the main screen is not lost to a resize while the alternate one shows", () => {
  const { show, rows, resize } = windowFor("xterm", { cols: 80, rows: 25 });
  show(`${numbered(20).join("\r\n")}\r\n`);
  show("\x1b[?1049h\x1b[Heditor\x1b[25Hstatus");
  resize(80, 10);
  show("\x1b[?1049l$ ");
  expect(rows()).toEqual(expect.arrayContaining([...numbered(20), "editor"]));
});
