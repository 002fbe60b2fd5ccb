// The paths that users meet on their largest files, each beside its peer, and each again on ten times the input.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { makeArt } from "./make-art.mjs";
import { bestOf, isInstalled, makeWorkloads, node, ROUNDS, row, termconv } from "./measure.mjs";

const PICTURES = 200;
/** In MiB. Ten times this much of a full-screen program has a golden file of over 1 GB. */
const MOST_BEFORE_GROWTH = 32;
/** It matches in every line of the log. */
const MASK = ":\\d+";

const xtermJs = (file) => ({ name: "xterm.js", command: [node, "bench/peer.mjs", file] });
const luit = (file) => ({ name: "luit", command: ["luit", "-c", "-encoding", "ISO8859-1"], stdin: file });
const aha = (file) => ({ name: "aha", command: ["aha"], stdin: file });
const diff = (file, ...flags) => termconv("diff", "-f", "amiga", ...flags, file, `${file}.other`);
const unmasked = (file) => ({ name: "no mask", command: diff(file) });
const ansilove = (art) => ({
  name: "ansilove",
  command: ["sh", "-c", 'for file in "$0"/*; do ansilove -q -o "$0.png" "$file"; done', art],
});

const run = ([program, ...args]) => execFileSync(program, args, { stdio: "ignore" });
const writeTo = (file, command) => run(["sh", "-c", '"$@" > "$0"', file, ...command]);

/** In a second copy of the log, each line's number starts with another digit. */
const renumber = (file) => writeTo(`${file}.other`, ["env", "LC_ALL=C", "sed", "s/\\.c:[0-9]/.c:0/", file]);

const onLog = (name, command, more) => ({
  name,
  input: "log.amiga",
  mebibytes: 32,
  command,
  peers: [xtermJs],
  ...more,
});

const toXterm = (input) =>
  onLog(`${input} to xterm`, (file) => termconv("-f", "amiga", file), {
    input,
    mebibytes: 128,
    peers: [xtermJs, luit],
  });

/** xterm.js cannot read every machine, so it is given the same messages from an Amiga. */
const converted = (from, to) =>
  onLog(`log.${from} to ${to}`, (file) => termconv("-f", from, "-t", to, file), {
    input: `log.${from}`,
    peerInput: "log.amiga",
    mebibytes: 128,
  });

const golden = (input, by) =>
  onLog(`golden, ${input} by ${by}`, (file) => termconv("golden", file), {
    input,
    mebibytes: 128,
    prepare: (file) => run(termconv("golden", "-f", "amiga", "--by", by, "-u", file)),
  });

/** The port is termconv's own conversion of a modern log for an Amiga, so the two look alike to the end. */
const lookAlike = onLog(
  "diff --look-alike",
  (file) => termconv("diff", "--look-alike", "-f", "xterm", "-f", "amiga", file, `${file}.other`),
  {
    input: "log.xterm",
    peerInput: "log.amiga",
    mebibytes: 8,
    prepare: (file) => run(termconv("-f", "xterm", "-t", "amiga", file, "-o", `${file}.other`)),
  },
);

const PATHS = [
  toXterm("log.amiga"),
  toXterm("tui.amiga"),
  { ...converted("xterm", "html"), peerInput: undefined, peers: [aha], weighsOutput: true },
  converted("xterm", "petscii"),
  converted("xterm", "atascii"),
  converted("tvi925", "xterm"),
  onLog("explain", (file) => termconv("explain", "-f", "amiga", file)),
  golden("log.amiga", "history"),
  golden("tui.amiga", "history"),
  golden("log.amiga", "screen"),
  lookAlike,
  onLog("asciicast", (file) => termconv("-f", "amiga", "-t", "asciicast", file)),
  onLog("diff --mask, equal logs", (file) => diff(file, "--mask", MASK), {
    prepare: (file) => copyFileSync(file, `${file}.other`),
    peers: [unmasked],
  }),
  onLog("diff --mask, numbers differ", (file) => diff(file, "--mask", MASK), { prepare: renumber }),
  {
    name: `${PICTURES} pictures to PNG`,
    command: (art) => termconv("-qt", "png", "--out-dir", `${art}.out`, art),
    peers: [ansilove],
  },
];

/** Makes a path's input, `times` as large as usual, in a folder of its own. */
function makeInput({ input, mebibytes, prepare }, folder, times) {
  const work = join(folder, "path");
  rmSync(work, { recursive: true, force: true });
  mkdirSync(work);
  const file = join(work, input ?? "art");
  if (input === undefined) {
    mkdirSync(file);
    for (let seed = 1; seed <= times * PICTURES; seed++)
      writeFileSync(join(file, `${seed}.ans`), makeArt(seed, 20 + (seed % 10) * 10));
  } else {
    const once = readFileSync(join(makeWorkloads(folder, mebibytes), input));
    for (let copy = 0; copy < times; copy++) writeFileSync(file, once, { flag: "a" });
  }
  prepare?.(file);
  return file;
}

function outputSize(file, { command, stdin }) {
  writeTo(`${file}.out`, stdin ? ["sh", "-c", '"$@" < "$0"', stdin, ...command] : command);
  return statSync(`${file}.out`).size;
}

export function besidePeers(folder, wanted) {
  const chosen = PATHS.filter(({ name }) => wanted.test(`peers: ${name}`));
  if (chosen.length > 0)
    row(`\nbeside its peer, best of ${ROUNDS}`, "MiB", "CPU s", "peak MiB", "peer", "CPU s", "x peer");
  for (const path of chosen) {
    const file = makeInput(path, folder, 1);
    const job = { command: path.command(file) };
    const peers = path.peers
      .map((peer) => peer(path.peerInput ? join(makeWorkloads(folder, path.mebibytes), path.peerInput) : file))
      .filter(({ name, command }) => isInstalled(command[0] === "sh" ? name : command[0]));
    const [own, ...others] = bestOf(ROUNDS, [job, ...peers]);
    const beside = others.map(({ cpu }, at) => [peers[at].name, cpu.toFixed(2), (cpu / own.cpu).toFixed(2)]);
    row(path.name, path.mebibytes ?? "", own.cpu.toFixed(2), own.mebibytes.toFixed(0), ...(beside[0] ?? []));
    for (const cells of beside.slice(1)) row("", "", "", "", ...cells);
    if (path.weighsOutput && peers.length > 0)
      row(
        "  the size of its output",
        "",
        "",
        "",
        peers[0].name,
        "",
        (outputSize(file, job) / outputSize(file, peers[0])).toFixed(2),
      );
  }
}

export function growth(folder, wanted) {
  const chosen = PATHS.filter(({ name }) => wanted.test(`growth: ${name}`));
  if (chosen.length > 0) row("\nten times the input, one run", "CPU s", "10x CPU s", "ratio", "peak MiB");
  for (const path of chosen) {
    const small = { ...path, mebibytes: Math.min(path.mebibytes, MOST_BEFORE_GROWTH) };
    const [one, ten] = [1, 10].map(
      (times) => bestOf(1, [{ command: path.command(makeInput(small, folder, times)) }])[0],
    );
    row(path.name, one.cpu.toFixed(2), ten.cpu.toFixed(2), (ten.cpu / one.cpu).toFixed(1), ten.mebibytes.toFixed(0));
  }
  rmSync(join(folder, "path"), { recursive: true, force: true });
}
