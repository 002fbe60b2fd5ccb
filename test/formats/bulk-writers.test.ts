// The HTML of a log and an asciicast's events are written as bytes, so they are judged here by slower, plainer means.
import fc from "fast-check";
import { expect, test } from "vitest";
import { writeOutputEvent } from "../../src/formats/recordings/asciicast.js";
import { Converter, convert } from "../../src/index.js";
import { Output } from "../../src/util/output.js";
import { seeded } from "../support/streams.js";

const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const bodyOf = (input: string, options = {}) =>
  /<pre>\n(.*)<\/pre>/s.exec(
    Buffer.from(convert(Buffer.from(input), { from: "xterm", to: "html", colors: "machine", ...options })).toString(),
  )[1];

test("a page escapes the four characters of HTML in any column, and no other", () => {
  const line = fc.array(fc.constantFrom(..."<>&\"!#$%'=;?@:6b~é"), { minLength: 1, maxLength: 70, size: "max" });
  fc.assert(
    fc.property(line, (chars) => {
      expect(bodyOf(chars.join(""))).toBe(`${chars.map((char) => ENTITIES[char] ?? char).join("")}\n`);
    }),
    seeded(100),
  );
});

test("each of a flood of colours keeps its own", () => {
  const colours = Array.from({ length: 20_000 }, (_, at) => [1 + (at >> 8), at & 0xff, 7]);
  const body = bodyOf(colours.map((rgb) => `\x1b[38;2;${rgb.join(";")}mx\r\n`).join(""), { lineBuffered: true });
  const written = [...body.matchAll(/"color:#(\w+)/g)].map(([, hex]) => hex);
  expect(written).toEqual(colours.map((rgb) => Buffer.from(rgb).toString("hex")));
});

test("a wide glyph takes two cells, and a skipped cell is a space", () => {
  expect(bodyOf("中─\x1b[2C中<")).toBe("<b>中</b><i>─</i>  <b>中</b>&lt;\n");
});

test("an event is the JSON of its time and its text", () => {
  const seconds = fc.oneof(
    fc.integer({ min: 0, max: 2e9 }).map((ticks) => ticks / 1e6),
    fc.constantFrom(0, 10, 100.5, 0.000001, 5e9, 1e300, Number.POSITIVE_INFINITY),
  );
  const text = fc.string({ unit: fc.oneof(fc.constantFrom(..."é中😀"), fc.string({ unit: "binary-ascii" })) });
  fc.assert(
    fc.property(seconds, text, (time, data) => {
      const [out, frame] = [new Output(), new Output()];
      frame.text(data);
      writeOutputEvent(out, time, frame);
      expect(Buffer.from(out.take()).toString()).toBe(
        `${JSON.stringify([Math.min(time, 9e9), "o", data]).replaceAll("\x7f", "\\u007f")}\n`,
      );
      expect(frame.length).toBe(0);
    }),
    seeded(300),
  );
});

test("spaces that come after a pause keep the exact colour of the block before them", () => {
  const stream = Buffer.from("\x1c\x12b  ", "latin1");
  const converter = new Converter({ from: "petscii" });
  const paused = [...[...stream].map((byte) => converter.write(Uint8Array.of(byte))), converter.end()];
  expect(Buffer.concat(paused).toString()).toMatch(/38;2;129;51;56m\P{ASCII} {2}/u);
});

test("a change of size has the time of its frame's start", () => {
  const cast = convert(Buffer.from(`${"x".repeat(40)}\x04\x02!`), { from: "cpc", to: "asciicast" });
  expect(Buffer.from(cast).toString()).toContain('\n[0.033333,"r","80x25"]\n');
});

test("a recording's times never go back", () => {
  const converter = new Converter({ from: "xterm", to: "asciicast" });
  const parts = [converter.write(Buffer.from("abc"))];
  converter.resize("40x10");
  parts.push(converter.write(Buffer.from("\x1b[?3h")));
  const lines = Buffer.concat([...parts, converter.end()])
    .toString()
    .trim()
    .split("\n");
  const times = lines.slice(1).map((line) => JSON.parse(line)[0]);
  expect(lines.filter((line) => line.includes('"r"'))).toHaveLength(2);
  expect(times).toEqual(times.toSorted((one, other) => one - other));
});
