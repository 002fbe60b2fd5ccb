// What is fuzzed. Each target takes bytes, and throws anything but a TermconvError if it has found a fault.
import assert from "node:assert";
import { feed, openCapture } from "../src/capture/capture.ts";
import { FILTER_LIST } from "../src/capture/filters.ts";
import { Lister } from "../src/convert/lister.ts";
import { openParser, resolveSource } from "../src/convert/source.ts";
import { Converter, compare, convert, detect, snapshot } from "../src/core.ts";
import { findDialect, listDialects } from "../src/dialects/registry.ts";
import { BUILT_IN } from "../src/dialects/terminfo/built-in/index.ts";
import { screenSvg } from "../src/formats/pictures/svg.ts";
import { GoldenReader } from "../src/golden/golden-reader.ts";
import { Screen } from "../src/screen/screen.ts";
import { TERMINFO_TARGETS } from "./terminfo.mjs";

export { TERMINFO_SEEDS as SEEDS } from "./terminfo.mjs";

const dialects = [...listDialects(), ...BUILT_IN.map(({ entry }) => findDialect(entry.names[0]))];
const machines = dialects.filter(({ device }) => device);
const SAFE_FOR_A_TERMINAL = /^(\x1b\[(\d*[ABCGKLMX]|[\d;]*m|\?25[hl])|[\r\n\x07]|\P{Cc})*$/u;

const smallest = ({ sizes, size }) => sizes?.min ?? sizes?.[0] ?? (size.rows > 8 ? { cols: 7, rows: 3 } : size);

function inChunks(bytes, options) {
  const converter = new Converter(options);
  const step = 1 + (bytes.length % 23);
  const parts = [];
  for (let at = 0; at < bytes.length; at += step) parts.push(converter.write(bytes.subarray(at, at + step)));
  return Buffer.concat([...parts, converter.end()]);
}

function parser(dialect) {
  const options = { from: dialect.name, size: smallest(dialect) };
  return (bytes) => {
    const target = machines[bytes.length % machines.length];
    const [colors, fit] = [bytes.length & 16 ? "theme" : "machine", bytes.length & 32 ? "wrap" : "crop"];
    assert.deepEqual(snapshot(inChunks(bytes, { ...options, to: "ir" }), { from: "ir" }), snapshot(bytes, options));
    assert.deepEqual(
      inChunks(bytes, { ...options, to: "text" }),
      Buffer.from(convert(bytes, { ...options, to: "text" })),
    );
    assert.match(inChunks(bytes, { ...options, colors, fit, toSize: "9x2" }).toString(), SAFE_FOR_A_TERMINAL);
    inChunks(bytes, { ...options, colors, fit, to: target.name, toSize: smallest(target) });
    if (bytes.length % 4 > 0) return;
    compare(bytes, bytes.subarray(0, -3), options);
    const lister = new Lister(resolveSource(options), () => {});
    lister.write(bytes);
    lister.end();
  };
}

async function capture(bytes) {
  const forced = FILTER_LIST[bytes.length % (3 * FILTER_LIST.length)];
  const from = [undefined, "amiga", "cpc", "xterm", "ansi-bbs"][bytes.length % 5];
  async function* stream() {
    for (let at = 0; at < bytes.length; at += 50) yield { bytes: bytes.subarray(at, at + 50) };
  }
  const opened = await openCapture(
    { stream: stream(), live: false },
    { from, undo: forced ? [forced.name] : [], note() {} },
  );
  const screen = new Screen();
  const reader = openParser(resolveSource(opened.source), screen);
  for await (const piece of opened.stream) feed(reader, piece, opened);
  reader.end();
  for (const line of screenSvg(screen)) assert.doesNotMatch(line.trimEnd(), /\p{Cc}/u);
}

export const TARGETS = {
  ...Object.fromEntries(dialects.map((dialect) => [dialect.name, parser(dialect)])),
  ...TERMINFO_TARGETS,
  capture,
  detect,
  golden(bytes) {
    for (const golden = new GoldenReader((at) => bytes.subarray(at, at + 64)); !golden.ended; ) golden.take();
  },
};
