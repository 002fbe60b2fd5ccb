// npm run bench [-- PATTERN]: measures whole processes, and prints ratios that were taken in this one run.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { echoDelay } from "./echo.mjs";
import { underFlood } from "./flood.mjs";
import { makeArt } from "./make-art.mjs";
import { bestOf, isInstalled } from "./measure.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const MEBIBYTES = 128;
const LISTED_MEBIBYTES = 16;
const PICTURES = 200;
const FLOOD_SECONDS = 30;
const LEGACY = ["symshell", "cpc", "conio", "amiga", "portfolio", "ansi-bbs", "petscii", "atascii", "atari-st-medium"];
const wanted = new RegExp(process.argv[2] ?? "");
const folder = mkdtempSync(join(tmpdir(), "termconv-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
process.on("SIGINT", () => process.exit(130));

const node = process.execPath;
const termconv = (...args) => [node, "bin/termconv.js", ...args];
const makeWorkloads = (into, size) => execFileSync(node, ["bench/make-workloads.mjs", into, String(size)]);
const row = (name, ...cells) => console.log(name.padEnd(34) + cells.map((cell) => String(cell).padStart(10)).join(""));

function conversion(file, to, ...flags) {
  const [kind, from] = file.split(".");
  return {
    name: `${file} to ${[to, ...flags].join(" ")}`,
    kind,
    command: termconv("-f", from, "-t", to, ...flags, join(folder, file)),
  };
}

function throughput() {
  const logs = ["amiga", "xterm", "symshell", "cpc", "conio", "petscii", "atascii", "atari-st-medium", "adm3a"].map(
    (from) => `log.${from}`,
  );
  const log = join(folder, "log.amiga");
  const others = [
    { name: "iconv log.amiga", command: ["iconv", "-f", "latin1", "-t", "utf-8", log] },
    { name: "luit log.amiga", command: ["luit", "-c", "-encoding", "ISO8859-1"], stdin: log },
    { name: "ansi2txt log.amiga", command: ["ansi2txt"], stdin: log },
  ];
  const chosen = [
    ...[...logs, "tui.amiga", "tui.symshell", "tui.conio"].map((file) => conversion(file, "xterm")),
    conversion("log.amiga", "xterm", "--raw"),
    ...logs.map((file) => conversion(file, "text")),
    ...LEGACY.map((to) => conversion("log.xterm", to)),
    ...others.filter(({ command }) => isInstalled(command[0])).map((job) => ({ ...job, kind: "log" })),
  ].filter(({ name }) => wanted.test(name));
  if (chosen.length === 0) return;

  makeWorkloads(folder, MEBIBYTES);
  const peers = ["log", "tui"].map((kind) => ({
    name: `peer ${kind}.amiga`,
    kind,
    command: [node, "bench/peer.mjs", join(folder, `${kind}.amiga`)],
  }));
  const jobs = [...peers, ...chosen];
  const results = bestOf(ROUNDS, jobs);
  row(`${MEBIBYTES} MiB, best of ${ROUNDS}`, "CPU s", "MB/s", "x peer", "peak MiB");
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

function golden() {
  makeWorkloads(folder, MEBIBYTES);
  const log = join(folder, "log.amiga");
  const cases = [
    ["transcript", log],
    ["history", log],
    ["screen", log],
    ["history", join(folder, "tui.amiga")],
  ];
  row(`\ngolden, ${MEBIBYTES} MiB`, "CPU s", "x peer", "peak MiB", "update s", "peak MiB");
  for (const [by, file] of cases) {
    rmSync(`${file}.golden`, { force: true });
    const [update] = bestOf(1, [{ command: termconv("golden", "-f", "amiga", "--by", by, "-u", file) }]);
    const [peer, check] = bestOf(ROUNDS, [
      { command: [node, "bench/peer.mjs", file] },
      { command: termconv("golden", file) },
    ]);
    const figures = [check.cpu, peer.cpu / check.cpu].map((figure) => figure.toFixed(2));
    row(
      `${basename(file)} by ${by}`,
      ...figures,
      check.mebibytes.toFixed(0),
      update.cpu.toFixed(1),
      update.mebibytes.toFixed(0),
    );
  }
}

function growth() {
  makeWorkloads(folder, MEBIBYTES);
  const cases = [
    ["log.amiga", "xterm"],
    ["tui.amiga", "xterm"],
    ["log.xterm", "cpc"],
  ];
  row("\nten times the input", `${MEBIBYTES} MiB s`, "10x s", "ratio", "peak MiB");
  for (const [file, to] of cases) {
    const small = conversion(file, to);
    const big = join(folder, "big");
    execFileSync("sh", ["-c", 'cat "$0" "$0" "$0" "$0" "$0" "$0" "$0" "$0" "$0" "$0" > "$1"', join(folder, file), big]);
    const [one, ten] = bestOf(1, [small, { command: [...small.command.slice(0, -1), big] }]);
    row(small.name, one.cpu.toFixed(2), ten.cpu.toFixed(2), (ten.cpu / one.cpu).toFixed(1), ten.mebibytes.toFixed(0));
  }
}

function pictures() {
  const [art, out, tall] = ["art", "out", "tall.ans"].map((name) => join(folder, name));
  mkdirSync(art);
  for (let seed = 1; seed <= PICTURES; seed++)
    writeFileSync(join(art, `${seed}.ans`), makeArt(seed, 20 + (seed % 10) * 10));
  writeFileSync(tall, makeArt(1, 10_000));
  const oneByOne = ["sh", "-c", 'for file in "$0"/*; do ansilove -q -o "$1" "$file"; done', art, `${out}.png`];
  const jobs = [
    ...(isInstalled("ansilove") ? [{ name: `ansilove, ${PICTURES} pictures`, command: oneByOne }] : []),
    { name: `${PICTURES} pictures to PNG`, command: termconv("-qt", "png", "--out-dir", out, art), hasPeer: true },
    { name: "the same, with --index", command: termconv("-q", "--index", "--out-dir", out, art), hasPeer: true },
    { name: "10,000 rows to PNG", command: termconv("-qt", "png", tall) },
    { name: "10,000 rows to SVG", command: termconv("-qt", "svg", tall) },
  ];
  const results = bestOf(ROUNDS, jobs);
  row("\npictures", "CPU s", "x peer", "peak MiB");
  for (const [index, { cpu, mebibytes }] of results.entries()) {
    const ratio = jobs[index].hasPeer && !jobs[0].hasPeer ? (results[0].cpu / cpu).toFixed(2) : "";
    row(jobs[index].name, cpu.toFixed(2), ratio, mebibytes.toFixed(0));
  }
}

function listings() {
  makeWorkloads(folder, LISTED_MEBIBYTES);
  row(`\nlistings of ${LISTED_MEBIBYTES} MiB, CPU s`, "explain", "source", "assemble", "x explain", "peak MiB");
  for (const name of ["log.amiga", "tui.amiga", "log.cpc", "log.petscii"]) {
    const [from, file] = [name.split(".")[1], join(folder, name)];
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
  const [bare, through] = [await echoDelay(["cat"]), await echoDelay(termconv("run", "-f", "amiga", "--", "cat"))];
  console.log(`\necho: run adds ${(through - bare).toFixed(2)} ms to a key (median)`);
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

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n`);
throughput();
if (wanted.test("golden")) golden();
if (wanted.test("growth")) growth();
if (wanted.test("pictures")) pictures();
if (wanted.test("listings")) listings();
if (wanted.test("start-up")) startUp();
if (wanted.test("echo")) await echo();
if (wanted.test("flood")) await flood();
