// npm run survey -- FOLDER [NAME...]: tries each terminal of the terminfo database as a source and as a target.
// It needs Python and Debian's ncurses-term. What ncurses draws is slow to make, so it is kept in FOLDER for the next run.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { convert, snapshot } from "../dist/lib/index.js";

const CASES_EACH = 3;
const SAMPLES = "fixtures/samples/xterm";
const LEAST_SHARE = 0.98;

const [folder, ...chosen] = process.argv.slice(2);
if (!folder) {
  console.error("usage: npm run survey -- FOLDER [NAME...]");
  process.exit(2);
}
mkdirSync(folder, { recursive: true });

function fromCurses(file, ...args) {
  const path = join(folder, file);
  if (!existsSync(path)) writeFileSync(path, execFileSync("python3", ["scripts/curses-cases.py", ...args]));
  return readFileSync(path, "utf8").trim().split("\n");
}

const rowsOf = ({ lines, rows }) => Array.from({ length: rows }, (_, row) => (lines[row] ?? "").trimEnd());

function misread({ args, hex, screen, marked }) {
  const drawn = snapshot(Buffer.from(hex, "hex"), { from: args[1] });
  const [wanted, got] = [rowsOf(screen), rowsOf(drawn).map((line) => line.replaceAll("\u00a0", " ").trimEnd())];
  if (drawn.cols !== screen.cols || drawn.rows !== screen.rows) return `the size is ${drawn.cols}x${drawn.rows}`;
  const wrong = wanted.findIndex((line, row) => line !== got[row]);
  if (wrong >= 0) return `row ${wrong}: ${JSON.stringify(got[wrong])}, not ${JSON.stringify(wanted[wrong])}`;
  if (drawn.cursor.row !== screen.cursor.row || drawn.cursor.col !== screen.cursor.col) return "the cursor is astray";
  const isStyled = ([row, col]) =>
    drawn.runs.some((run) => run.row === row && col >= run.col && col < run.col + run.len);
  return marked.every(isStyled) ? undefined : "standout looks like plain text";
}

function sourceFault(name) {
  const cases = fromCurses(`${name}.jsonl`, name, "--count", String(CASES_EACH));
  return cases.map((line) => misread(JSON.parse(line))).find(Boolean);
}

const samples = readdirSync(SAMPLES)
  .filter((file) => file.endsWith(".bin"))
  .map((file) => ({ file, bytes: readFileSync(join(SAMPLES, file)) }));

/** Each sample is drawn on an xterm of the terminal's size, so that nothing has to be folded. */
function targetFault(name) {
  const to = `terminfo:${name}`;
  const { cols, rows } = snapshot(new Uint8Array(), { from: to });
  for (const { file, bytes } of samples) {
    const source = { from: "xterm", size: { cols, rows } };
    const got = rowsOf(snapshot(convert(bytes, { ...source, to }), { from: to })).map((line) => [...line]);
    const isAstray = (line, row) => [...line].some((char, col) => /[a-z]/i.test(char) && got[row][col] !== char);
    const wanted = rowsOf(snapshot(bytes, source));
    const row = wanted.findIndex(isAstray);
    if (row >= 0)
      return `${file}, row ${row}: ${JSON.stringify(got[row].join(""))}, not ${JSON.stringify(wanted[row])}`;
  }
}

const names = chosen.length > 0 ? chosen : fromCurses("names.txt", "--list");
for (const [role, faultOf] of Object.entries({ source: sourceFault, target: targetFault })) {
  let right = 0;
  for (const name of names) {
    const fault = faultOf(name);
    if (fault) console.log(`  ${name} as a ${role}: ${fault}`);
    else right++;
  }
  console.log(`${right} of ${names.length} terminals are right as a ${role}.`);
  if (right < LEAST_SHARE * names.length) process.exitCode = 1;
}
