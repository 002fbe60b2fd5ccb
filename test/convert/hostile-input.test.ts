// Each target of the fuzzer, on the same few mutants every time.

import { expect, test } from "vitest";
import { PARSER_TARGETS } from "../../fuzz/parsers.mjs";
import { diceFor, isRead, mutant, TARGETS } from "../../fuzz/targets.mjs";
import { scaled, some } from "../support/effort.js";
import { seeded } from "../support/streams.js";

// The parsers have many properties of their own.
const names = Object.keys(TARGETS);
const parsers = names.filter((name) => name in PARSER_TARGETS);
const others = names.filter((name) => !parsers.includes(name));

test.each([...some(parsers, 8), ...some(others, 3)])("hostile input finds no fault in %s", async (name) => {
  const target = TARGETS[name];
  const { numRuns, seed } = seeded(name.startsWith("command-") ? 10 : scaled(150, 50));
  const [seeds, dice] = [target.seeds(), diceFor(seed)];
  // A target that refused every input would check nothing.
  const unchanged = name.startsWith("command-") ? [] : [seeds[0], seeds.at(-1)];
  const inputs = [...unchanged, ...Array.from({ length: numRuns }, () => mutant(seeds, dice))];
  const read = [];
  for (const input of inputs) {
    const naming = (cause) => Promise.reject(new Error(`the input is ${input.toString("hex")}`, { cause }));
    read.push(await isRead(target, input).catch(naming));
  }
  expect(read).toContain(true);
});
