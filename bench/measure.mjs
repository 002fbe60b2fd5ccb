import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, openSync } from "node:fs";
import { join } from "node:path";

// It slows every start of Node.
const { NODE_EXTRA_CA_CERTS, ...env } = process.env;
const GNU_TIME = "/usr/bin/time";
const hasGnuTime = process.platform === "linux" && existsSync(GNU_TIME);

export const ROUNDS = Number(process.env.ROUNDS ?? 5);
export const node = process.execPath;
export const termconv = (...args) => [node, "bin/termconv.js", ...args];

/** A name that starts with a line end starts a new table. */
export const row = (name, ...cells) =>
  console.log(name.padEnd(name[0] === "\n" ? 35 : 34) + cells.map((cell) => String(cell).padStart(10)).join(""));

/** Returns the folder that holds the workloads of that size. They are made once. */
export function makeWorkloads(folder, mebibytes) {
  const into = join(folder, String(mebibytes));
  if (!existsSync(into)) execFileSync(node, ["bench/make-workloads.mjs", into, String(mebibytes)]);
  return into;
}

export const isInstalled = (name) => spawnSync("sh", ["-c", `command -v ${name}`]).status === 0;

/** Runs a whole process with its output discarded. Without GNU time there is no figure for memory. */
export function measure(command, stdin) {
  const timed = hasGnuTime ? [GNU_TIME, "-f", "%M", ...command] : command;
  const started = performance.now();
  const { stderr, status } = spawnSync("bash", ["-c", 'TIMEFORMAT="%3U %3S"; time "$@"', "bash", ...timed], {
    env,
    stdio: [stdin ? openSync(stdin, "r") : "ignore", "ignore", "pipe"],
  });
  const wall = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${command.join(" ")} failed: ${stderr}`);
  const [times, kibibytes] = String(stderr).trim().split("\n").reverse();
  const [user, system] = times.split(" ").map(Number);
  return { cpu: user + system, wall, mebibytes: hasGnuTime ? Number(kibibytes) / 1024 : Number.NaN };
}

/** Takes the jobs in turn, round after round, and keeps each one's best time and worst memory. */
export function bestOf(rounds, jobs) {
  const results = jobs.map(() => ({ cpu: Number.POSITIVE_INFINITY, wall: Number.POSITIVE_INFINITY, mebibytes: 0 }));
  for (let round = 0; round < rounds; round++) {
    for (const [index, { command, stdin }] of jobs.entries()) {
      const [best, now] = [results[index], measure(command, stdin)];
      results[index] = {
        cpu: Math.min(best.cpu, now.cpu),
        wall: Math.min(best.wall, now.wall),
        mebibytes: Math.max(best.mebibytes, now.mebibytes),
      };
    }
  }
  return results;
}
