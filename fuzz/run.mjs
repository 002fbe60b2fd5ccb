// npm run fuzz [-- SECONDS [PATTERN]]: mutates the fixtures, and keeps each input that reaches a new block of code.
// With --inputs COUNT, a target also goes on until it has had that many inputs.
// npm run fuzz -- fixtures/fuzz/FILE tries a kept input again.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { Session } from "node:inspector/promises";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect, parseArgs } from "node:util";
import { build } from "rolldown";

const { values, positionals } = parseArgs({ options: { inputs: { type: "string" } }, allowPositionals: true });
const [seconds = "120", pattern = ""] = positionals;
const leastInputs = Number(values.inputs ?? 0);
/** CPU time, which a busy machine does not stretch. */
const SLOW_MICROSECONDS = 5_000_000;
/** Coverage is slow to take, so it is taken for this many inputs at once. */
const BATCH = 20;

const bundle = `dist/fuzz/${process.pid}.mjs`;
await build({
  input: "fuzz/targets.mjs",
  platform: "node",
  // gifenc has no named exports under Node, so it is bundled, as in the library.
  external: [/^(?!gifenc)(@[\w-]+\/)?[a-z][\w-]*$/],
  output: { file: bundle, codeSplitting: false },
});
const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
const { TARGETS, diceFor, isRead, mutant } = await import(pathToFileURL(bundle).href);
rmSync(bundle);

async function reachesNewCode(seen) {
  const before = seen.size;
  const { result } = await session.post("Profiler.takePreciseCoverage");
  for (const { ranges } of result.find(({ url }) => url.endsWith(bundle))?.functions ?? []) {
    for (const { startOffset, endOffset, count } of ranges)
      seen.add(`${startOffset}-${endOffset}-${Math.min(count, 1)}`);
  }
  return seen.size > before;
}

/** The count of refusals shows a target whose inputs seldom get past the first check. */
async function fuzz(name, target) {
  const [corpus, seen, dice] = [target.seeds(), new Set(), diceFor(Date.now())];
  let [runs, refused] = [0, 0];
  for (const end = performance.now() + 1000 * Number(seconds); performance.now() < end || runs < leastInputs; ) {
    const batch = Array.from({ length: BATCH }, () => mutant(corpus, dice));
    for (const input of batch) {
      const started = process.cpuUsage();
      runs++;
      try {
        if (!(await isRead(target, input))) refused++;
        if (process.cpuUsage(started).user > SLOW_MICROSECONDS) throw new Error("it took too long");
      } catch (error) {
        const path = `fixtures/fuzz/${name}.${Date.now()}`;
        mkdirSync("fixtures/fuzz", { recursive: true });
        writeFileSync(path, input);
        process.exitCode = 1;
        return { runs, verdict: `a fault, kept in ${path}:\n${inspect(error).slice(0, 1500)}` };
      }
    }
    if (await reachesNewCode(seen)) corpus.push(...batch);
  }
  return { runs, verdict: `${refused} refused, no fault` };
}

if (Number.isNaN(Number(seconds))) {
  const path = seconds;
  await isRead(TARGETS[basename(path).replace(/\.\d+$/, "")], readFileSync(path));
  console.log(`${path}: no fault`);
} else {
  const counts = [];
  for (const [name, target] of Object.entries(TARGETS).filter(([name]) => new RegExp(pattern).test(name))) {
    const { runs, verdict } = await fuzz(name, target);
    console.log(`${name}: ${runs} inputs, ${verdict}`);
    counts.push(runs);
  }
  if (counts.length === 0) throw new Error(`no target matches ${pattern}`);
  const total = counts.reduce((sum, count) => sum + count);
  console.log(`${counts.length} targets had ${total} inputs, and each at least ${Math.min(...counts)}.`);
}
