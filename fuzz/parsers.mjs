// A target for each dialect's parser.
import assert from "node:assert";
import { assemble, compare, convert, snapshot } from "../src/core.ts";
import { listingOf } from "../test/support/listings.ts";
import { diceFor } from "./dice.mjs";
import { STREAMS, VECTORS } from "./fixtures.mjs";
import { DIALECTS, inChunks, MACHINES, smallest, written } from "./streams.mjs";

const SAFE_FOR_A_TERMINAL = /^(\x1b\[(\d*[ABCGKLMX]|[\d;]*m|\?25[hl])|[\r\n\x07]|\P{Cc})*$/u;

function seedsFor({ name }) {
  if (name === "ir")
    return VECTORS.filter((_, at) => at % 9 === 0).map(({ from, bytes }) =>
      Buffer.from(convert(bytes, { from, to: "ir" })),
    );
  const own = VECTORS.filter(({ from }) => from.split("-")[0] === name.split("-")[0]);
  return [...own.map(({ bytes }) => bytes), ...STREAMS];
}

function check(dialect, bytes) {
  const dice = diceFor(bytes);
  const options = { from: dialect.name, size: smallest(dialect) };
  const target = dice.pick(MACHINES);
  const painting = { ...options, colors: dice.pick(["theme", "machine"]), fit: dice.pick(["wrap", "crop"]) };
  assert.deepEqual(snapshot(inChunks(bytes, { ...options, to: "ir" }, dice), { from: "ir" }), snapshot(bytes, options));
  written(bytes, { ...options, to: "text" }, dice);
  assert.match(inChunks(bytes, { ...painting, toSize: "9x2" }, dice).toString(), SAFE_FOR_A_TERMINAL);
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
