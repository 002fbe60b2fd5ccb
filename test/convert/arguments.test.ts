import { expect, test } from "vitest";
import { Carriage, charset, glyphBytes } from "../../src/dialect.js";
import {
  assemble,
  Converter,
  compare,
  convert,
  convertCapture,
  createNodeStream,
  createWebStream,
  detect,
  explain,
  openCapture,
  parse,
  portfolioResults,
  registerDialect,
  renderScreen,
  snapshot,
  TermconvError,
} from "../../src/index.js";
import { connect, launch } from "../../src/session.js";
import { checkChunking } from "../../src/testing.js";
import "../../src/vitest.js";
import { bytes, utf8 } from "../support/cases.js";
import { some } from "../support/effort.js";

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
  renderScreen: (options) => renderScreen(input, options),
  explain: (options) => explain(input, options),
  assemble: (options) => assemble("", options),
};

test.each(some(Object.entries(TAKE_OPTIONS), 2))("%s needs options that name a source", (_name, call) => {
  for (const options of [undefined, null, "amiga"]) expectRefusal(() => call(options), /must be an object/);
  expectRefusal(() => call({}), /need "from"/);
  expectRefusal(() => call({ from: 7 }), /"from" must be a string, not 7/);
  expectRefusal(() => call({ from: "amigo" }), /unknown dialect/);
  expectRefusal(() => call({ from, szie: "80x25" }), /unknown option "szie": did you mean "size"\?/);
  expectRefusal(() => call({ from, size: { cols: 1.5, rows: 2 } }), /a size needs two whole numbers/);
});

test.each([
  [{ colorDepth: "bogus" }, /unknown colour depth "bogus"/],
  [{ colorDepth: "bogus", colors: "machine" }, /unknown colour depth/],
  [{ to: null }, /"to" must be a string/],
  [{ toSize: null }, /a size needs two whole numbers/],
  [{ size: { cols: "80", rows: 25 } }, /as in { cols: 80, rows: 25 }/],
  [{ undo: [1] }, /must be an array of String, not an array of Number/],
  [{ startSet: "lower" }, /did you mean "start-set" in "dialectOptions"/],
  [{ from: "ansi-bbs", dialectOptions: { iceColors: true } }, /did you mean ice-colors/],
  [{ from: "ansi-bbs", dialectOptions: { "cell-width": 9 } }, /one of "8", "9"/],
  [{ format: "ansi" }, /did you mean "to"/],
  [{ to: "html", title: 7 }, /"title" must be a string/],
  [{ to: "asciicast", baud: 0 }, /above 0/],
  [{ baud: "fast" }, /above 0/],
  [{ clear: "false" }, /"clear" must be true or false, not the string "false"/],
  [{ lineBuffered: 1 }, /"lineBuffered" must be true or false, not 1/],
  [{ iceColors: "yes" }, /"iceColors" must be true or false/],
  [{ dialectOptions: ["ice-colors"] }, /"dialectOptions" must be an object, not an array/],
  [{ colours: "machine" }, /did you mean "colors"/],
  [{ "to-size": "9x9" }, /did you mean "toSize"/],
  [{ dialect: "cpc" }, /did you mean "from"/],
  [{ format: "png" }, /no option "format": did you mean "to"/],
  [{ nonsense: 1 }, /unknown option "nonsense": choose from from, size/],
  [{ toString: 1 }, /unknown option "toString"/],
])("convert refuses %j", (options, message) => {
  expectRefusal(() => convert(input, { from, ...options }), message);
});

test.each([
  [{ mask: "\\d+" }, /"mask" must be an array/],
  [{ mask: [7] }, /"mask" must be an array/],
  [{ view: "history" }, /unknown option "view": did you mean "by"/],
  [{ ignoreStyle: "false" }, /"ignoreStyle" must be true or false/],
  [{ second: { from, sise: "9x9" } }, /did you mean "size"/],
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

test("every other door checks its options", async () => {
  for (const call of [openCapture, convertCapture]) {
    await expect(call(input, { filename: "a.ans" })).rejects.toThrow(/did you mean "name"/);
    await expect(call(input, { raw: "no" })).rejects.toThrow(TermconvError);
  }
  await expect(launch(["true"], { timout: 5 })).rejects.toThrow(/did you mean "timeout"/);
  await expect(connect("localhost:1", { from, baud: "9600" })).rejects.toThrow(/"baud" must be a number/);
  const session = await launch(["true"]);
  await expect(session.waitFor("a", { frehs: true })).rejects.toThrow(/did you mean "fresh"/);
  await expect(session.waitForExit({ from })).rejects.toThrow(/unknown option "from"/);
  await session.close();
  expectRefusal(() => expect(input).toMatchScreen(input, { from, view: "history" }), /did you mean "by"/);
  expectRefusal(() => expect(input).toMatchScreen({ from, ignoreStyle: "false" }), /true or false/);
  expectRefusal(() => new Converter({ from }).keys(input, { steam: true }), /did you mean "stream"/);
  expectRefusal(() => renderScreen(input, { from, to: "png" }), /did you mean "format"/);
  expectRefusal(() => checkChunking(from, { run: 1 }), /did you mean "runs"/);
});

test("what openCapture returns can be passed to any function, with options that are for another", async () => {
  const cast = bytes('{"version":2,"width":9,"height":2,"title":"T"}\n[0,"o","a\\nb"]\n');
  const { bytes: stream, options } = await openCapture(cast);
  expect(options).toMatchObject({ title: "T", guesses: { bareNewlines: true } });
  const all = { ...JSON.parse(JSON.stringify(options)), to: "text", format: "text", by: "screen" };
  for (const call of Object.values(TAKE_OPTIONS)) call(all);
  expect([snapshot(stream, all).lines, utf8((await convertCapture(stream, all)).bytes)]).toEqual([
    ["a", "b"],
    "a\nb\n",
  ]);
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
