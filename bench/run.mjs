// npm run bench [-- PATTERN]: measures whole processes, and prints ratios that were taken in this one run.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { echoDelay } from "./echo.mjs";
import { underFlood } from "./flood.mjs";
import { makeArt } from "./make-art.mjs";
import { bestOf, makeWorkloads, node, ROUNDS, row, termconv } from "./measure.mjs";
import { besidePeers, growth } from "./paths.mjs";

const MEBIBYTES = 128;
const LISTED_MEBIBYTES = 16;
const PICTURES = 200;
const FLOOD_SECONDS = 30;
const LEGACY = [
  "symshell",
  "cpc",
  "conio",
  "amiga",
  "portfolio",
  "ansi-bbs",
  "atari-st-medium",
  "bbc",
  "spectrum",
  "minitel",
  "viewdata",
];
const wanted = new RegExp(process.argv[2] ?? "");
const folder = mkdtempSync(join(tmpdir(), "termconv-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
process.on("SIGINT", () => process.exit(130));

function conversion(file, to) {
  const [kind, from] = file.split(".");
  return {
    name: `${file} to ${to}`,
    kind,
    command: termconv("-f", from, "-t", to, join(folder, String(MEBIBYTES), file)),
  };
}

function throughput() {
  const logs = [
    "amiga",
    "xterm",
    "symshell",
    "cpc",
    "conio",
    "petscii",
    "atascii",
    "atari-st-medium",
    "adm3a",
    "cpm",
    ...["bbc", "bbc.mode-1", "spectrum", "minitel", "viewdata", "teletext"],
  ].map((from) => `log.${from}`);
  const chosen = [
    ...[...logs.slice(1), "tui.symshell", "tui.conio"].map((file) => conversion(file, "xterm")),
    ...logs.map((file) => conversion(file, "text")),
    ...LEGACY.map((to) => conversion("log.xterm", to)),
  ].filter(({ name }) => wanted.test(`dialects: ${name}`));
  if (chosen.length === 0) return;

  const workloads = makeWorkloads(folder, MEBIBYTES);
  const peers = ["log", "tui"].map((kind) => ({
    name: `peer ${kind}.amiga`,
    kind,
    command: [node, "bench/peer.mjs", join(workloads, `${kind}.amiga`)],
  }));
  const jobs = [...peers, ...chosen];
  const results = bestOf(ROUNDS, jobs);
  row(`\nother dialects, ${MEBIBYTES} MiB, best of ${ROUNDS}`, "CPU s", "MB/s", "x peer", "peak MiB");
  for (const [index, { name, kind }] of jobs.entries()) {
    const { cpu, mebibytes } = results[index];
    const peer = results[peers.findIndex((job) => job.kind === kind)];
    row(
      name,
      cpu.toFixed(2),
      ((MEBIBYTES * 2 ** 20) / 1e6 / cpu).toFixed(0),
      (peer.cpu / cpu).toFixed(2),
      mebibytes.toFixed(0),
    );
  }
}

function pictures() {
  const [art, out, tall] = ["art", "out", "tall.ans"].map((name) => join(folder, name));
  mkdirSync(art);
  for (let seed = 1; seed <= PICTURES; seed++)
    writeFileSync(join(art, `${seed}.ans`), makeArt(seed, 20 + (seed % 10) * 10));
  writeFileSync(tall, makeArt(1, 10_000));
  const jobs = [
    { name: `${PICTURES} pictures with --index`, command: termconv("-q", "--index", "--out-dir", out, art) },
    { name: "10,000 rows to PNG", command: termconv("-qt", "png", tall) },
    { name: "10,000 rows to SVG", command: termconv("-qt", "svg", tall) },
  ];
  const results = bestOf(ROUNDS, jobs);
  row("\npictures", "CPU s", "peak MiB");
  for (const [index, { cpu, mebibytes }] of results.entries())
    row(jobs[index].name, cpu.toFixed(2), mebibytes.toFixed(0));
}

function listings() {
  const workloads = makeWorkloads(folder, LISTED_MEBIBYTES);
  row(`\nlistings of ${LISTED_MEBIBYTES} MiB, CPU s`, "explain", "source", "assemble", "x explain", "peak MiB");
  for (const name of ["log.amiga", "tui.amiga", "log.cpc", "log.petscii"]) {
    const [from, file] = [name.split(".")[1], join(workloads, name)];
    const toSource = termconv("explain", "--raw", "--format", "source", "-f", from, file);
    execFileSync("sh", ["-c", '"$@" > "$0"', `${file}.txt`, ...toSource]);
    const [listed, source, assembled] = bestOf(ROUNDS, [
      { command: termconv("explain", "--raw", "-f", from, file) },
      { command: toSource },
      { command: termconv("assemble", "-f", from, `${file}.txt`) },
    ]);
    const figures = [listed.cpu, source.cpu, assembled.cpu, listed.cpu / assembled.cpu];
    row(name, ...figures.map((figure) => figure.toFixed(2)), assembled.mebibytes.toFixed(0));
  }
}

function startUp() {
  const small = join(folder, "small");
  writeFileSync(small, "\x1b[1mhello\x1b[0m\n");
  const addressed = join(folder, "addressed");
  writeFileSync(addressed, "\x1b=!!hello\r\n");
  const jobs = [
    { name: "node -e 0", command: [node, "-e", "0"] },
    { name: "termconv -f amiga", command: termconv("-f", "amiga", small) },
    { name: "termconv -q -f amiga", command: termconv("-q", "-f", "amiga", small) },
    { name: "termconv -f adm3a", command: termconv("-f", "adm3a", addressed) },
    { name: "termconv -f terminfo:vt100", command: termconv("-f", "terminfo:vt100", small) },
    { name: "termconv -f wy60", command: termconv("-f", "wy60", addressed) },
    { name: "termconv, detecting", command: termconv(small) },
  ];
  const results = bestOf(4 * ROUNDS, jobs);
  row("\nstart-up", "CPU ms", "x node");
  for (const [index, { cpu }] of results.entries())
    row(jobs[index].name, (cpu * 1000).toFixed(0), (cpu / results[0].cpu).toFixed(2));
}

async function echo() {
  const bare = await echoDelay(["cat"]);
  for (const from of ["amiga", "cpm"]) {
    const through = await echoDelay(termconv("run", "-f", from, "--", "cat"));
    console.log(`\necho: run -f ${from} adds ${(through - bare).toFixed(2)} ms to a key (median)`);
  }
}

async function flood() {
  const floods = {
    "telnet options": ["amiga", "\xff\xfb\x01\xff\xfc\x01"],
    queries: ["amiga", "\x9b6n"],
    "text and queries": ["amiga", "a line of \x9b1mtext\x9b0m\n\x9b0 q"],
    "screenfuls by REP": ["xterm", "x\x1b[65535b"],
  };
  row(`\nconnect, flooded for ${FLOOD_SECONDS} s`, "peak MiB", "quit ms");
  for (const [name, [from, unit]] of Object.entries(floods)) {
    const { mebibytes, quitMs } = await underFlood(termconv("connect", "-f", from), unit, FLOOD_SECONDS);
    row(name, mebibytes.toFixed(0), quitMs.toFixed(0));
  }
}

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}`);
besidePeers(folder, wanted);
if (wanted.test("start-up")) startUp();
growth(folder, wanted);
throughput();
if (wanted.test("galleries")) pictures();
if (wanted.test("listings")) listings();
if (wanted.test("echo")) await echo();
if (wanted.test("flood")) await flood();
