// The targets for what only the command writes. They run it as a process, so coverage does not guide them.
import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { formatOptions } from "../src/convert/dialect-options.ts";
import { assemble, compare, explain } from "../src/core.ts";
import { sizeName } from "../src/ir/sink.ts";
import { latin1 } from "./fixtures.mjs";
import { readMarkup, runsIn, textIn } from "./markup.mjs";
import { mutant } from "./mutate.mjs";
import { sauceRecord } from "./readers.mjs";
import { assertNoControls, linesOf, onStreams, textOf } from "./streams.mjs";

const BIN = resolve("bin/termconv.js");

function termconv(args, { input, cwd, statuses = [0] }) {
  const options = { input, cwd, env: { TERM: "xterm" }, maxBuffer: 1 << 30 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], options);
  assert.ok(statuses.includes(status), `${args.join(" ")} ends with ${status}: ${stderr}`);
  assert.doesNotMatch(String(stderr), /internal error/);
  for (const text of [stdout, stderr]) assertNoControls(textOf(text));
  return { status, out: textOf(stdout) };
}

const flagsFor = ({ from, size, palette, charset, dialectOptions }) => [
  ...["--raw", "-f", from, "--size", sizeName(size)],
  ...(palette ? ["--palette", palette] : []),
  ...(charset ? ["--charset", charset] : []),
  ...formatOptions(dialectOptions).flatMap((option) => ["--option", option]),
];

const inFolder = (check) => (bytes, options, dice) => {
  const cwd = mkdtempSync(join(tmpdir(), "termconv-fuzz-"));
  try {
    check(cwd, bytes, options, dice);
  } finally {
    rmSync(cwd, { recursive: true });
  }
};

const hostileName = (bytes, { pick }) =>
  pick(["a", "<b>&", '"x', "#?%", "\x1b[2J", "javascript:"]) + String(bytes.subarray(-12)).replace(/[\0/]/g, "");

const hex = (bytes) => [...bytes].map((byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ");

/** Each format lists what the library does. The stream may be repeated, to span several of the command's reads. */
function listings(bytes, options, dice) {
  const input = bytes.length > 0 && dice.oneIn(4) ? Buffer.alloc(dice.pick([9000, 70_000]), bytes) : bytes;
  const as = (format) => termconv(["explain", ...flagsFor(options), "--format", format], { input }).out;
  const wanted = explain(input, options);
  const [records, rows] = [as("json").match(/[^\n]+/g) ?? [], linesOf(as("text")).slice(1)];
  assert.deepEqual([records.length, rows.length], [wanted.length, wanted.length]);
  for (const [at, command] of wanted.entries()) {
    const { offset, length, cursor } = command;
    const first = (most) => hex(input.subarray(offset, offset + Math.min(length, most)));
    assert.deepEqual(JSON.parse(records[at]), { ...command, file: "-", bytes: first(256) });
    const start = `${offset} ${first(8)}${length > 8 ? " .." : ""} ${cursor.row + 1},${cursor.col + 1}`;
    assert.equal(rows[at].trim().replace(/ +/g, " ").slice(0, start.length), start);
    if (command.name === "text" && /^[ -~]*$/.test(command.meaning))
      assert.ok(rows[at].endsWith(`"${command.meaning}"`));
  }
  assert.deepEqual(Buffer.from(assemble(as("source"), options)), input);
}

function diffPage(cwd, bytes, options, dice) {
  const [name, other] = [hostileName(bytes, dice), mutant([bytes], dice)];
  const by = dice.pick(["transcript", "screen", "history"]);
  writeFileSync(join(cwd, name), bytes);
  const args = ["diff", ...flagsFor(options), "--by", by, "--html", "page", name, "-"];
  termconv(args, { cwd, input: other, statuses: [compare(bytes, other, { ...options, by }).equal ? 0 : 1] });
  readMarkup(textOf(readFileSync(join(cwd, "page"))));
}

function junit(cwd, bytes, options, dice) {
  const [name, other] = [hostileName(bytes, dice), mutant([bytes], dice)];
  writeFileSync(join(cwd, name), bytes);
  termconv(["golden", ...flagsFor(options), "--update", name], { cwd });
  writeFileSync(join(cwd, name), other);
  const { equal } = compare(bytes, other, { ...options, by: "history" });
  const { out } = termconv(["golden", "--reporter", "junit", name], { cwd, statuses: [equal ? 0 : 1] });
  assert.equal(runsIn(readMarkup(out), "failure").length, equal ? 0 : 1);
}

/** A picture with any name and any title is shown or refused, and each link leads to a file. */
function gallery(cwd, bytes, _options, dice) {
  mkdirSync(join(cwd, "art"));
  const record = sauceRecord(Buffer.concat([bytes.subarray(-30), latin1('"><script>'), bytes]));
  writeFileSync(join(cwd, "art", hostileName(bytes, dice)), Buffer.concat([bytes, record]));
  const { status } = termconv(["--index", "--out-dir", "site", "art"], { cwd, statuses: [0, 2] });
  const page = textOf(readFileSync(join(cwd, "site/index.html")));
  assert.equal(/Refused/.test(textIn(readMarkup(page), "h2")), status === 2);
  for (const [, link] of page.matchAll(/(?:href|src)="([^#"][^"]*)"/g)) {
    assert.doesNotMatch(link, /[:?#]/);
    assert.ok(existsSync(join(cwd, "site", decodeURIComponent(link))), link);
  }
}

export const COMMAND_TARGETS = {
  "command-explain": onStreams(listings),
  "command-diff": onStreams(inFolder(diffPage)),
  "command-junit": onStreams(inFolder(junit)),
  "command-gallery": onStreams(inFolder(gallery)),
};
