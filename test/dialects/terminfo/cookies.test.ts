import fc from "fast-check";
import { expect, test } from "vitest";
import { cookieCells } from "../../../src/dialects/terminfo/cookies.js";
import { compare, explain } from "../../../src/index.js";
import { Attr, DEFAULT_COLOUR, paletteColour } from "../../../src/ir/pen.js";
import { Screen } from "../../../src/screen/screen.js";
import { takeSnapshot } from "../../../src/views/snapshot.js";
import { seeded } from "../../support/streams.js";

const COLS = 6;
const COOKIES = { "0": 0, r: Attr.inverse, u: Attr.underline, b: Attr.blink };

/** The screen after each step. Most steps add to its end, as a log does. */
function screensOf(byRule: boolean, rows: number, steps: readonly (string | number)[]) {
  const screen = new Screen();
  const cells = cookieCells(screen, byRule);
  const { sink } = cells;
  sink.start({ cols: COLS, rows, ink: paletteColour(0), paper: paletteColour(1), palette: [0xffffff, 0, 0xff0000] });
  return steps.map((step) => {
    if (typeof step === "number") sink.move(Math.floor(step / COLS) % rows, step % COLS);
    else if (step === "\n" || screen.col === COLS) sink.newline(step !== "\n");
    else if (step === "K") sink.erase(screen.row, screen.col, screen.row + 1, COLS);
    else if (step === "P") sink.pen(DEFAULT_COLOUR, paletteColour(2), Attr.faint, DEFAULT_COLOUR);
    else {
      cells.expect(COOKIES[step]);
      sink.text(Int32Array.of(step in COOKIES ? 0x20 : step.charCodeAt(0)), 1);
      cells.expect(undefined);
    }
    return takeSnapshot(screen);
  });
}

test("the short way of a log draws what the rule for each row does", () => {
  const step = fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom(..."AAB\n\n00rub") },
    { weight: 1, arbitrary: fc.constantFrom(..."KP") },
    { weight: 1, arbitrary: fc.nat(4 * COLS) },
  );
  const property = fc.property(
    fc.integer({ min: 1, max: 4 }),
    fc.array(step, { maxLength: 40, size: "max" }),
    (rows, steps) => {
      expect(screensOf(false, rows, steps)).toEqual(screensOf(true, rows, steps));
    },
  );
  fc.assert(property, seeded(3000));
});

test.each(["", "\x1b=%%below\x1b=  "])("a history does not see text being given its field: %j", (start) => {
  const field = (text: string) => Buffer.from(`${start}a\x1bG4${text}\x1bG0 b`);
  const options = { from: "tvi925", by: "history" } as const;
  expect(compare(field("hello"), field("hel\0lo"), options).equal).toBe(true);
  expect(compare(field("hello"), Buffer.alloc(0), options).report).not.toMatch(/hel.*overwritten/);
});

test("a history does not depend on where text that overwrites a cookie is cut", () => {
  const part = fc.constantFrom("\x1bG0", "\x1bG2", "\x1bG4", "a", "bc", "def", "\x1e", "\r", "\n", "\b", "\x0c");
  const property = fc.property(fc.array(part, { maxLength: 14, size: "max" }), (parts) => {
    const whole = `\x1bG2${parts.join("")}`;
    const [one, other] = [whole, whole.replace(/[a-f]/g, "$&\0")].map((text) => Buffer.from(text));
    expect(compare(one, other, { from: "tvi925", size: "8x3", by: "history" }).report).toBe("");
  });
  fc.assert(property, seeded(1500));
});

test("explain gives the text that overwrote a cookie, and not the cells that this drew again", () => {
  const entries = [...explain(Buffer.from("\x1bG2a\x1ebcd"), { from: "tvi925" })];
  expect(entries.at(-1)).toMatchObject({ name: "text", meaning: "bcd" });
});
