// Targets whose input is a stream in any dialect. Its first line names the dialect, and its checksum chooses the options.
import assert from "node:assert";
import { findDialect, listDialects } from "../src/convert/catalogue.ts";
import { isCells } from "../src/convert/source.ts";
import { Converter, convert } from "../src/core.ts";
import { BUILT_IN } from "../src/dialects/terminfo/built-in/index.ts";
import { diceFor } from "./dice.mjs";
import { latin1, STREAMS, VECTORS } from "./fixtures.mjs";

/** The formats of cells are no streams, and have targets of their own. */
export const DIALECTS = [
  ...listDialects().filter((dialect) => !isCells(dialect)),
  ...BUILT_IN.map(({ entry }) => findDialect(entry.names[0])),
];
export const MACHINES = DIALECTS.filter(({ device }) => device);
/** IR is left out, since few of its mutants can be read. */
const SOURCES = DIALECTS.filter(({ name }) => name !== "ir");

export const smallest = ({ sizes, size }) => sizes?.min ?? sizes?.[0] ?? (size.rows > 8 ? { cols: 7, rows: 3 } : size);

function sourceOptions(dialect, { maybe, oneIn }) {
  const options = (dialect.options ?? []).map(({ name, choices = [true] }) => [name, maybe(choices)]);
  return {
    from: dialect.name,
    size: oneIn(4) ? dialect.size : smallest(dialect),
    palette: maybe(dialect.palettes),
    charset: maybe(dialect.charsets && ["cp866", "windows-1252", ...(dialect.charsets === "any" ? ["utf-8"] : [])]),
    dialectOptions: Object.fromEntries(options),
  };
}

const named = (from, bytes) => Buffer.concat([latin1(`${from}\n`), bytes]);

const seeds = () => [
  ...VECTORS.map(({ from, bytes }) => named(from, bytes)),
  ...STREAMS.flatMap((bytes) => ["xterm", "xterm", "amiga", "ansi-bbs", "any"].map((from) => named(from, bytes))),
];

/** `check` gets the stream, its options and the dice. Any bytes are a stream, so here even a refusal is a fault. */
export const onStreams = (check) => ({
  seeds,
  async check(input) {
    const dice = diceFor(input);
    const start = input.indexOf("\n") + 1;
    const dialect =
      SOURCES.find(({ name }) => `${name}\n` === input.toString("latin1", 0, start)) ?? dice.pick(SOURCES);
    const options = sourceOptions(dialect, dice);
    try {
      await check(input.subarray(start), options, dice);
    } catch (cause) {
      throw new Error(`with ${JSON.stringify(options)}\n${cause.stack}`);
    }
  },
});

export function inChunks(bytes, options, dice) {
  const converter = new Converter(options);
  return Buffer.concat([...dice.cut(bytes).map((chunk) => converter.write(chunk)), converter.end()]);
}

/** The output, which must be the same however the input is cut. */
export function written(bytes, options, dice) {
  const whole = Buffer.from(convert(bytes, options));
  assert.ok(inChunks(bytes, options, dice).equals(whole), `-t ${options.to} depends on the chunks`);
  return whole;
}

/** Bytes that are not UTF-8 throw. */
export const textOf = (bytes) => new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);

export const linesOf = (text) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => line.trimEnd());

export function assertNoControls(text) {
  const at = text.search(/(?!\n)\p{Cc}/u);
  if (at >= 0) assert.fail(`a control character ends ${JSON.stringify(text.slice(Math.max(0, at - 60), at + 1))}`);
}

const PAINTERS_OWN = /\x1b\[(\d*[ABCGKLMX]|[\d;]*m|\?25[hl])|\x1b\]8;;[ -~]*\x1b\\|[\r\x07]/g;

/** An xterm is sent only text and the painter's own sequences. */
export const assertSafeForTerminal = (bytes) => assertNoControls(textOf(bytes).replace(PAINTERS_OWN, ""));
