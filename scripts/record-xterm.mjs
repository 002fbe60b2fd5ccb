// Has a real xterm draw seeded random streams, and writes its screens as cases for the tests.
// It needs xterm and xvfb-run: node scripts/record-xterm.mjs [COUNT] [SEED] > fixtures/cases/screens/real-xterm.jsonl
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";

const [count = 400, seed = 1] = process.argv.slice(2).map(Number);
const [COLS, ROWS] = [10, 5];
const size = `${COLS}x${ROWS}`;

const amount = fc.constantFrom("", "1", "2", "3", "5", "12");
const csi = (parameters, ...endings) =>
  fc.tuple(parameters, fc.constantFrom(...endings)).map(([given, ending]) => `\x1b[${given}${ending}`);
const pair = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 2, max: 11 })).map((both) => both.join(";"));
const text = fc.stringMatching(/^[a-z#]{1,12}$/);
const part = fc.oneof(
  { arbitrary: text, weight: 6 },
  { arbitrary: csi(amount, ..."@ABCDEFGILMPSTXZ`ade", " @", " A", "'}", "'~"), weight: 5 },
  { arbitrary: csi(pair, ..."HHrs"), weight: 3 },
  pair.map((margins) => `\x1b[?69h\x1b[${margins}s`),
  csi(fc.constantFrom("", "1", "2", "?", "?1", "?2"), "J", "K", "K"),
  csi(fc.constantFrom("4", "?6", "?7", "?45", "?69"), "h", "h", "l"),
  { arbitrary: fc.constantFrom("\r", "\n", "\b", "\t", ...[..."DEHM6978"].map((final) => `\x1b${final}`)), weight: 4 },
  fc.constantFrom(
    '\x1b[1"q',
    '\x1b[0"q',
    "\x1bV",
    "\x1bW",
    "\x1b#8",
    "\x1b(A",
    "\x1b(B",
    "\x1b)A\x0e",
    "\x0f",
    "\x1b[!p",
  ),
);
// The first CR LF makes termconv read each LF as xterm does. The last glyph shows where the cursor was left.
const streams = fc
  .sample(fc.array(part, { minLength: 4, maxLength: 14, size: "max" }), { numRuns: count, seed })
  .map((parts) => `\r\n${parts.join("")}@`);

// A cell is read by asking for its checksum (DECRQCRA), which is its code point negated.
const cells = Array.from({ length: ROWS * COLS }, (_, at) => `${Math.floor(at / COLS) + 1};${(at % COLS) + 1}`);
const READ_SCREEN = `\x1b[?6l${cells.map((cell) => `\x1b[1;1;${cell};${cell}*y`).join("")}`;
/** xterm reports each glyph of the UK set with its high bit set, which is right only for £. */
const glyphOf = (sum) => {
  const code = -Number.parseInt(sum, 16) & 0xff;
  return code === 0xa3 ? "£" : String.fromCharCode(code & 0x7f || 0x20);
};
const REPLY_LENGTH = "\x1bP1!~FFFF\x1b\\".length;

const folder = mkdtempSync(join(tmpdir(), "xterm-"));
writeFileSync(join(folder, "in"), streams.map((stream) => `\x1bc${stream}${READ_SCREEN}`).join(""));
const command = `stty raw -echo; cat in & head -c ${count * cells.length * REPLY_LENGTH} >out`;
execFileSync(
  "xvfb-run",
  ["-a", "xterm", "-geometry", size, "-xrm", "*allowWindowOps: true", "-e", "sh", "-c", command],
  {
    cwd: folder,
    timeout: 120_000,
    env: { ...process.env, LC_ALL: "C.UTF-8" },
  },
);
const sums = readFileSync(join(folder, "out"), "latin1").match(/(?<=~)[\dA-F]{4}/g);
rmSync(folder, { recursive: true });
for (const [index, input] of streams.entries()) {
  const glyphs = sums.splice(0, cells.length).map(glyphOf);
  const rows = Array.from({ length: ROWS }, () => glyphs.splice(0, COLS).join("").trimEnd());
  const lines = rows.join("\n").trimEnd().split("\n");
  console.log(JSON.stringify({ name: `stream ${index}`, options: { from: "xterm", size }, input, lines }));
}
