// What is fuzzed. Each target takes bytes, and throws anything but a TermconvError if it has found a fault.
import assert from "node:assert";
import { readdirSync, readFileSync } from "node:fs";
import { openSourceLister } from "../src/assembly/source-lister.ts";
import { feed, openCapture } from "../src/capture/capture.ts";
import { FILTER_LIST } from "../src/capture/filters.ts";
import { openParser, resolveSource } from "../src/convert/source.ts";
import { assemble, Converter, compare, convert, detect, snapshot } from "../src/core.ts";
import { findDialect, listDialects } from "../src/dialects/registry.ts";
import { BUILT_IN } from "../src/dialects/terminfo/built-in/index.ts";
import { GoldenReader } from "../src/golden/golden-reader.ts";
import { Screen } from "../src/screen/screen.ts";
import { takeSnapshot } from "../src/views/snapshot.ts";
import { TERMINFO_SEEDS, TERMINFO_TARGETS } from "./terminfo.mjs";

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

function listingOf(bytes, options) {
  const lines = [];
  const lister = openSourceLister(resolveSource(options), (line) => lines.push(line));
  lister.write(bytes);
  lister.end();
  return lines.join("\n");
}

/** Few mutants of a whole listing are still right, so each line is also tried by itself. */
function listing(bytes) {
  const [, named] = /-f (\S+)/.exec(bytes.toString("latin1")) ?? [];
  const from = dialects.find(({ name }) => name === named)?.name ?? dialects[bytes.length % dialects.length].name;
  for (const part of [bytes, ...String(bytes).split("\n").slice(-8)]) {
    try {
      assemble(part, { from });
    } catch (error) {
      if (error.name !== "TermconvError") throw error;
      assert.match(error.message, /^line \d+, column \d+: \P{Cc}+$/u);
    }
  }
}

function lookAlike(bytes) {
  const [one, other] = [bytes.length, bytes[0] ?? 0].map((number) => machines[number % machines.length].name);
  compare(bytes, bytes, { from: one, second: { from: other }, lookAlike: true, ignoreStyle: bytes[1] > 127 });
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
    assert.deepEqual(Buffer.from(assemble(listingOf(bytes, options), options)), bytes);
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
  for (const line of takeSnapshot(screen).lines) assert.doesNotMatch(line, /\p{Cc}/u);
}

function pictures(bytes) {
  const sources = dialects.filter(({ capture }) => capture?.encoding !== "json");
  const dialect = sources[bytes.length % sources.length];
  const options = { from: dialect.name, size: smallest(dialect), border: bytes[0] > 127, baud: 30_000 };
  for (const to of ["png", "gif", "svg", "html"]) {
    const whole = Buffer.from(convert(bytes, { ...options, to }));
    assert.deepEqual(inChunks(bytes, { ...options, to }), whole);
    if (to === "svg" || to === "html") assert.doesNotMatch(String(whole), /(?!\n)\p{Cc}|<script/u);
  }
}

const FONT_SEEDS = [
  `STARTFONT 2.1\nFONTBOUNDINGBOX 8 8 0 -1\nSTARTCHAR A\nENCODING 65\nDWIDTH 8 0\nBBX 8 2 0 0\nBITMAP\nFF\n81\nENDCHAR\nENDFONT\n`,
  "\x72\xb5\x4a\x86\0\0\0\0\x20\0\0\0\x01\0\0\0\x01\0\0\0\x02\0\0\0\x02\0\0\0\x08\0\0\0\xff\x81A\xff",
  `\x36\x04\x02\x01${"\x81".repeat(256)}${"A\0\xff\xff".repeat(256)}`,
].map((font) => Buffer.from(font, "latin1"));

export const SEEDS = {
  ...TERMINFO_SEEDS,
  font: () => FONT_SEEDS,
  listing: () => readdirSync("fixtures/listings").map((name) => readFileSync(`fixtures/listings/${name}`)),
};

function font(bytes) {
  const text = Buffer.from("A\x1b[1;3;4m\xc5\xb1g", "latin1");
  for (const to of ["png", "html"]) convert(text, { from: "amiga", size: "5x1", to, font: bytes });
}

export const TARGETS = {
  ...Object.fromEntries(dialects.map((dialect) => [dialect.name, parser(dialect)])),
  ...TERMINFO_TARGETS,
  capture,
  listing,
  "look-alike": lookAlike,
  pictures,
  font,
  detect,
  golden(bytes) {
    for (const golden = new GoldenReader((at) => bytes.subarray(at, at + 64)); !golden.ended; ) golden.take();
  },
};
