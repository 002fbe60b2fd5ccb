// A target for each dialect's parser.
import assert from "node:assert";
import { assemble, compare, convert, snapshot } from "../src/core.ts";
import { listingOf } from "../test/support/listings.ts";
import { diceFor } from "./dice.mjs";
import { latin1, STREAMS, VECTORS } from "./fixtures.mjs";
import { assertSafeForTerminal, DIALECTS, inChunks, MACHINES, smallest, written } from "./streams.mjs";

/** The codes that no vector has. */
const MORE_SEEDS = {
  pipe: ["|CLa|CR|PI|[X05|[Y02b|[A01|[B02|[C03|[D01|[K|$D12-|$X30=|PA"],
  cpm: [
    '\x1a\x1b=!"\x1bB0a\x1bC0\x18\x1bE\x1b*!!\r\nA>X\r\r\n\x1bE\x1bY!"\x1bpb\x1bq\x1bFa\x1bG\x1bx1\x1bY8 c\x1bH\x1bJ',
    "~\x1c~\x11\x02\x01~\x1fa~\x19~x~\x1d\x1b(B\x1b)0\x1b[2;3r\x1b[5ip\x1b[4i\x1b[?2l\x1b+\x1bH\x02:\x1bG4\x1b)\x1bz@k\x7f",
  ],
  avatar: [
    "ab\x16\x09c\x19d\x03\x16\x0e\x16\x0a\x01\x01\x01\x03\x05\x16\x0b\x01\x01\x02\x03\x05\x16\x0c\x1e\x02\x02\x16\x0d\x9c#\x02\x09",
    "\x16\x19\x08x\x16\x19\x03a\r\n\xff\xff",
  ],
};

export function seedsFor({ name }) {
  if (name === "ir")
    return VECTORS.filter((_, at) => at % 9 === 0).map(({ from, bytes }) =>
      Buffer.from(convert(bytes, { from, to: "ir" })),
    );
  const own = VECTORS.filter(({ from }) => from.split("-")[0] === name.split("-")[0]);
  return [...(MORE_SEEDS[name] ?? []).map(latin1), ...own.map(({ bytes }) => bytes), ...STREAMS];
}

function check(dialect, bytes) {
  const dice = diceFor(bytes);
  const options = { from: dialect.name, size: smallest(dialect) };
  const target = dice.pick(MACHINES);
  const painting = { ...options, colors: dice.pick(["theme", "machine"]), fit: dice.pick(["wrap", "crop"]) };
  assert.deepEqual(snapshot(inChunks(bytes, { ...options, to: "ir" }, dice), { from: "ir" }), snapshot(bytes, options));
  written(bytes, { ...options, to: "text" }, dice);
  assertSafeForTerminal(inChunks(bytes, { ...painting, toSize: "9x2" }, dice));
  inChunks(bytes, { ...painting, to: target.name, toSize: smallest(target) }, dice);
  if (!dice.oneIn(4)) return;
  compare(bytes, bytes.subarray(0, -3), options);
  assert.deepEqual(Buffer.from(assemble(listingOf(bytes, options).join("\n"), options)), bytes);
}

export const PARSER_TARGETS = Object.fromEntries(
  DIALECTS.map((dialect) => [
    dialect.name,
    { seeds: () => seedsFor(dialect), check: (bytes) => check(dialect, bytes) },
  ]),
);
