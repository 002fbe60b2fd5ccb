// A target for each machine that can be painted on.
import { checkRoundTrip } from "../src/testing.ts";
import { SHAPES, UNWRITABLE } from "../test/support/streams.ts";
import { diceFor } from "./dice.mjs";
import { seedsFor } from "./parsers.mjs";
import { MACHINES } from "./streams.mjs";

/** These read glyphs beyond ASCII that they cannot be sent, such as UTF-8, or another terminal's graphics. */
const READ_MORE = ["cpm", "vt100", "vt220"];

/** The machine's parser draws what its device was told to. Half of the streams are made of pieces of the input. */
function roundTrip(machine, input) {
  const { name } = machine;
  const dice = diceFor(input);
  const { size, pieces = [] } = SHAPES[name] ?? { size: machine.sizes?.min && "10x4" };
  const own = dice.cut(input.subarray(0, 200)).map((piece) => piece.toString("latin1", 0, 12));
  const options = { size, pieces: [...pieces, ...own], unwritable: UNWRITABLE[name] };
  try {
    checkRoundTrip(name, { ...options, runs: 1, seed: dice.below(2 ** 31) });
  } catch (error) {
    if (!READ_MORE.includes(name) || !/^the text:\nexpected .*[^\n -~]/.test(error.cause?.message)) throw error;
  }
}

export const DEVICE_TARGETS = Object.fromEntries(
  MACHINES.map((machine) => [
    `on-${machine.name}`,
    { seeds: () => seedsFor(machine), check: (input) => roundTrip(machine, input) },
  ]),
);
