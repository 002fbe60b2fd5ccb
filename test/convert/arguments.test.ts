import { expect, test } from "vitest";
import { Carriage, charset, glyphBytes } from "../../src/dialect.js";
import {
  Converter,
  compare,
  convert,
  createNodeStream,
  createWebStream,
  detect,
  parse,
  portfolioResults,
  registerDialect,
  snapshot,
  TermconvError,
} from "../../src/index.js";
import { bytes, utf8 } from "../support/cases.js";
import { SLOW } from "../support/effort.js";

const input = bytes("caf\xe9");
const from = "amiga";

function expectRefusal(misuse: () => unknown, message: RegExp) {
  expect(misuse).toThrow(TermconvError);
  expect(misuse).toThrow(message);
}

const TAKE_BYTES = {
  convert: (given) => convert(given, { from }),
  write: (given) => new Converter({ from }).write(given),
  snapshot: (given) => snapshot(given, { from }),
  parse: (given) => parse(given, { from }),
  "compare, first": (given) => compare(given, input, { from }),
  "compare, second": (given) => compare(input, given, { from }),
  detect,
  portfolioResults,
};

test.each(Object.entries(TAKE_BYTES))("%s takes nothing but bytes", (_name, call) => {
  const buffer = new ArrayBuffer(2);
  for (const given of [
    undefined,
    null,
    "text",
    [65],
    buffer,
    new DataView(buffer),
    Uint16Array.of(65),
    Promise.resolve(),
  ])
    expectRefusal(() => call(given), /must be a Uint8Array/);
});

const TAKE_OPTIONS = {
  convert: (options) => convert(input, options),
  Converter: (options) => new Converter(options),
  createNodeStream,
  createWebStream,
  snapshot: (options) => snapshot(input, options),
  parse: (options) => parse(input, options),
  compare: (options) => compare(input, input, options),
};

test.each(Object.entries(TAKE_OPTIONS))("%s needs options that name a source", (name, call) => {
  for (const options of [undefined, null, "amiga"]) expectRefusal(() => call(options), /must be an object/);
  expectRefusal(() => call({}), /need "from"/);
  // The suggestion reads the whole terminfo database.
  if (SLOW || name === "convert") expectRefusal(() => call({ from: 7 }), /unknown dialect/);
  expectRefusal(() => call({ from, size: { cols: 1.5, rows: 2 } }), /"1.5x2" is not a size/);
});

test.each([
  [{ colorDepth: "bogus" }, /unknown colour depth "bogus"/],
  [{ colorDepth: "bogus", colors: "machine" }, /unknown colour depth/],
  [{ to: null }, /"to" must be a string/],
  [{ toSize: null }, /is not a size/],
  [{ to: "html", title: 7 }, /"title" must be a string/],
  [{ to: "asciicast", baud: 0 }, /above 0/],
  [{ baud: "fast" }, /above 0/],
])("convert refuses %j", (options, message) => {
  expectRefusal(() => convert(input, { from, ...options }), message);
});

test.each([
  [{ mask: "\\d+" }, /"mask" must be an array/],
  [{ mask: [7] }, /"mask" must be an array/],
  [{ names: "ab" }, /"names" must be an array/],
  [{ second: "cpc" }, /"second" must be an object/],
])("compare refuses %j", (options, message) => {
  expectRefusal(() => compare(input, input, { from, ...options }), message);
});

test("the other arguments are checked too", () => {
  expectRefusal(() => portfolioResults(input, { cols: 0, rows: 8 }), /has no size 0x8/);
  expectRefusal(() => charset(undefined), /needs runs/);
  expectRefusal(() => charset({ 255: "ab" }), /at 255 must be a string that fits/);
  expectRefusal(() => glyphBytes(undefined), /needs a table/);
  expectRefusal(() => new Carriage(), /needs the parser's sink/);
  expectRefusal(() => registerDialect(undefined), /needs a "name"/);
});

test("a stream that has ended takes no more, but may be ended again", () => {
  const converter = new Converter({ from, to: "html" });
  converter.end(input);
  expectRefusal(() => converter.write(input), /has ended/);
  expectRefusal(() => converter.end(input), /has ended/);
  expect(converter.end().length).toBe(0);
});

test.each([Uint8ClampedArray, Int8Array])("other arrays of bytes are read as their bytes: %o", (Kind) => {
  expect(utf8(convert(Kind.from(bytes("a caf\xe9")).subarray(2), { from }))).toBe("café");
});
