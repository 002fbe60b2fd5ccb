// Each target of the fuzzer, on the same few mutants every time.

import { expect, test } from "vitest";
import { DEVICE_TARGETS } from "../../fuzz/devices.mjs";
import { PARSER_TARGETS } from "../../fuzz/parsers.mjs";
import { diceFor, isRead, mutant, TARGETS } from "../../fuzz/targets.mjs";
import { some } from "../support/effort.js";
import { seeded } from "../support/streams.js";

// The parsers and the devices have many properties of their own.
const names = Object.keys(TARGETS);
const ofMachines = names.filter((name) => name in PARSER_TARGETS || name in DEVICE_TARGETS);
const others = names.filter((name) => !ofMachines.includes(name));

test.each([...some(ofMachines, 45), ...some(others, 9)])("hostile input finds no fault in %s", async (name) => {
  const target = TARGETS[name];
  const { numRuns, seed } = seeded(150, 5);
  const [seeds, dice] = [target.seeds(), diceFor(seed)];
  // A target that refused every input would check nothing.
  const unchanged = [seeds[0], seeds.at(-1)];
  const inputs = [...unchanged, ...Array.from({ length: numRuns }, () => mutant(seeds, dice))];
  const read = [];
  for (const input of inputs) {
    const naming = (cause) => Promise.reject(new Error(`the input is ${input.toString("hex")}`, { cause }));
    read.push(await isRead(target, input).catch(naming));
  }
  expect(read).toContain(true);
});
