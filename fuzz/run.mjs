// npm run fuzz [-- SECONDS [PATTERN]]: mutates the fixtures, and keeps each input that reaches a new block of code.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { Session } from "node:inspector/promises";
import { pathToFileURL } from "node:url";
import { build } from "rolldown";

const [seconds = "120", pattern = ""] = process.argv.slice(2);
const LONGEST_INPUT = 1500;
const SLOW_MS = 3000;
/** Coverage is slow to take, so it is taken for this many inputs at once. */
const BATCH = 20;

const bundle = `dist/fuzz/${process.pid}.mjs`;
await build({
  input: "fuzz/targets.mjs",
  platform: "node",
  // gifenc has no named exports under Node, so it is bundled, as in the library.
  external: [/^(?!gifenc)[a-z][\w-]*$/],
  output: { file: bundle, codeSplitting: false },
});
const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
const { TARGETS, SEEDS } = await import(pathToFileURL(bundle).href);
const { convert } = await import("../dist/lib/core.js");

const below = (limit) => Math.floor(Math.random() * limit);
const pick = (items) => items[below(items.length)];
const files = readdirSync("fixtures", { recursive: true })
  .map((name) => `fixtures/${name}`)
  .filter((path) => statSync(path).isFile());
const vectors = files
  .filter((path) => /vectors|terminfo\/built-in/.test(path))
  .flatMap((path) =>
    readFileSync(path, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  )
  .map(({ args, hex }) => ({ from: args[1].replace("terminfo:", ""), bytes: Buffer.from(hex, "hex") }));

function seedsFor(name) {
  if (name in SEEDS) return SEEDS[name]();
  const contents = (wanted) => files.filter((path) => wanted.test(path)).map((path) => readFileSync(path));
  const own = vectors.filter(({ from }) => from.split("-")[0] === name.split("-")[0]).map(({ bytes }) => bytes);
  if (name === "ir")
    return vectors
      .filter((_, at) => at % 9 === 0)
      .map(({ from, bytes }) => Buffer.from(convert(bytes, { from, to: "ir" })));
  if (name === "golden") return contents(/\.golden$/);
  if (name === "capture") return contents(/captures/);
  return [...own, ...contents(/\.(bin|ans|seq|ata|vt52)$/)];
}

const TOKENS = [
  "\x1b[",
  "\x9b",
  ";",
  "0",
  "1",
  "-1",
  "255",
  "999999999",
  "\r\n",
  "\n",
  "\0",
  "\x1a",
  "\xff",
  '"',
  "\xe4\xb8\xad",
  "\xcc\x81",
  "null",
  "[]",
];

function mutate(input, corpus) {
  const at = below(input.length + 1);
  const other = pick(corpus);
  const from = below(other.length + 1);
  const inserted = pick([
    Buffer.of(below(256)),
    Buffer.of(below(32)),
    Buffer.from(pick(TOKENS), "latin1"),
    other.subarray(from, from + below(80)),
    Buffer.of(),
  ]);
  const mutant = Buffer.concat([input.subarray(0, at), inserted, input.subarray(at + pick([0, 0, 1, 1, below(20)]))]);
  return below(2) === 0 ? mutate(mutant, corpus) : mutant.subarray(0, LONGEST_INPUT);
}

async function reachesNewCode(seen) {
  const before = seen.size;
  const { result } = await session.post("Profiler.takePreciseCoverage");
  for (const { ranges } of result.find(({ url }) => url.endsWith(bundle))?.functions ?? []) {
    for (const { startOffset, endOffset, count } of ranges)
      seen.add(`${startOffset}-${endOffset}-${Math.min(count, 1)}`);
  }
  return seen.size > before;
}

async function faultOf(target, input) {
  const started = performance.now();
  try {
    await target(input);
  } catch (error) {
    if (error.name !== "TermconvError") return error.stack.split("\n").slice(0, 3).join("\n").slice(0, 400);
  }
  return performance.now() - started > SLOW_MS ? "it took too long" : undefined;
}

for (const [name, target] of Object.entries(TARGETS).filter(([name]) => new RegExp(pattern).test(name))) {
  const [corpus, seen, end] = [seedsFor(name), new Set(), performance.now() + 1000 * Number(seconds)];
  let [runs, fault] = [0, undefined];
  while (performance.now() < end && !fault) {
    const batch = Array.from({ length: BATCH }, () => mutate(pick(corpus), corpus));
    for (const input of batch) {
      runs++;
      fault = await faultOf(target, input);
      if (!fault) continue;
      mkdirSync("fixtures/fuzz", { recursive: true });
      writeFileSync(`fixtures/fuzz/${name}.${Date.now()}`, input);
      process.exitCode = 1;
      break;
    }
    if (await reachesNewCode(seen)) corpus.push(...batch);
  }
  console.log(`${name}: ${runs} inputs, ${fault ? `a fault, kept in fixtures/fuzz:\n${fault}` : "no fault"}`);
}
