// The targets for what only the command writes.
import assert from "node:assert";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runCommandLine } from "../src/cli/args/command-line.ts";
import { fail } from "../src/cli/io/messages.ts";
import { addToCatalogue, table } from "../src/convert/catalogue.ts";
import { formatOptions } from "../src/convert/dialect-options.ts";
import { assemble, compare, convertCapture, explain } from "../src/core.ts";
import { sizeName } from "../src/ir/sink.ts";
import { latin1 } from "./fixtures.mjs";
import { readMarkup, runsIn, textIn } from "./markup.mjs";
import { mutant } from "./mutate.mjs";
import { sauceRecord } from "./readers.mjs";
import { assertNoControls, linesOf, MACHINES, onStreams, textOf } from "./streams.mjs";

/** Runs the command in this process, since starting one for each input would take most of the time. */
async function run(args) {
  const [streams, { exitCode }] = [[process.stdout, process.stderr], process];
  const saved = streams.map(({ write, isTTY }) => ({ write, isTTY }));
  const [stdout, stderr] = streams.map((stream) => {
    const chunks = [];
    stream.write = (data, done) => {
      chunks.push(Buffer.from(data));
      done?.();
    };
    stream.isTTY = false;
    return chunks;
  });
  process.exitCode = 0;
  try {
    const codePages = table("codePages");
    const running = runCommandLine(args);
    // The command looks for this table beside its own bundle.
    addToCatalogue({ tables: { codePages } });
    await running.catch(fail);
    return { status: process.exitCode, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr) };
  } finally {
    for (const [at, stream] of streams.entries()) Object.assign(stream, saved[at]);
    process.exitCode = exitCode;
  }
}

async function termconv(args, statuses = [0]) {
  const { status, stdout, stderr } = await run(args);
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

const inFolder = (check) => async (bytes, options, dice) => {
  const cwd = mkdtempSync(join(tmpdir(), "termconv-fuzz-"));
  try {
    await check(cwd, bytes, options, dice);
  } finally {
    rmSync(cwd, { recursive: true });
  }
};

const hostileName = (bytes, { pick }) =>
  pick(["a", "<b>&", '"x', "#?%", "\x1b[2J", "javascript:"]) + String(bytes.subarray(-12)).replace(/[\0/]/g, "");

const hex = (bytes) => [...bytes].map((byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ");

/** Each format lists what the library does. The stream may be repeated, to span several of the command's reads. */
async function listings(cwd, bytes, options, dice) {
  const input = bytes.length > 0 && dice.oneIn(20) ? Buffer.alloc(dice.pick([9000, 70_000]), bytes) : bytes;
  const file = join(cwd, "input");
  writeFileSync(file, input);
  const as = async (format) => (await termconv(["explain", ...flagsFor(options), "--format", format, file])).out;
  const wanted = explain(input, options);
  const [records, rows] = [(await as("json")).match(/[^\n]+/g) ?? [], linesOf(await as("text")).slice(1)];
  assert.deepEqual([records.length, rows.length], [wanted.length, wanted.length]);
  for (const [at, command] of wanted.entries()) {
    const { offset, length, cursor } = command;
    const first = (most) => hex(input.subarray(offset, offset + Math.min(length, most)));
    assert.deepEqual(JSON.parse(records[at]), { ...command, file, bytes: first(256) });
    const start = `${offset} ${first(8)}${length > 8 ? " .." : ""} ${cursor.row + 1},${cursor.col + 1}`;
    assert.equal(rows[at].trim().replace(/ +/g, " ").slice(0, start.length), start);
    if (command.name === "text" && /^[ -~]*$/.test(command.meaning))
      assert.ok(rows[at].endsWith(`"${command.meaning}"`));
  }
  assert.deepEqual(Buffer.from(assemble(await as("source"), options)), input);
}

async function diffPage(cwd, bytes, options, dice) {
  const [name, other] = [join(cwd, hostileName(bytes, dice)), mutant([bytes], dice)];
  const by = dice.pick(["transcript", "screen", "history"]);
  writeFileSync(name, bytes);
  writeFileSync(join(cwd, "other"), other);
  const args = ["diff", ...flagsFor(options), "--by", by, "--html", join(cwd, "page"), name, join(cwd, "other")];
  await termconv(args, [compare(bytes, other, { ...options, by }).equal ? 0 : 1]);
  readMarkup(textOf(readFileSync(join(cwd, "page"))));
}

async function junit(cwd, bytes, options, dice) {
  const [name, other] = [join(cwd, hostileName(bytes, dice)), mutant([bytes], dice)];
  writeFileSync(name, bytes);
  await termconv(["golden", ...flagsFor(options), "--update", name]);
  writeFileSync(name, other);
  const { equal } = compare(bytes, other, { ...options, by: "history" });
  const { out } = await termconv(["golden", "--reporter", "junit", name], [equal ? 0 : 1]);
  assert.equal(runsIn(readMarkup(out), "failure").length, equal ? 0 : 1);
}

/** A picture with any name and any title is shown or refused, and each link leads to a file. */
async function gallery(cwd, bytes, _options, dice) {
  mkdirSync(join(cwd, "art"));
  const record = sauceRecord(Buffer.concat([bytes.subarray(-30), latin1('"><script>'), bytes]));
  writeFileSync(join(cwd, "art", hostileName(bytes, dice)), Buffer.concat([bytes, record]));
  const { status } = await termconv(["--index", "--out-dir", join(cwd, "site"), join(cwd, "art")], [0, 2]);
  const page = textOf(readFileSync(join(cwd, "site/index.html")));
  assert.equal(/Refused/.test(textIn(readMarkup(page), "h2")), status === 2);
  for (const [, link] of page.matchAll(/(?:href|src)="([^#"][^"]*)"/g)) {
    assert.doesNotMatch(link, /[:?#]/);
    assert.ok(existsSync(join(cwd, "site", decodeURIComponent(link))), link);
  }
}

/** `convertCapture` gives the bytes that the command writes to a file, or both refuse. */
async function sameAsLibrary(cwd, bytes, { from }, dice) {
  const [name, result] = [join(cwd, dice.pick(["a", "a.ans", "a.seq", "a.log"])), join(cwd, "result")];
  const options = {
    from: dice.maybe([from]),
    to: dice.pick(["xterm", "text", "html", "ir", dice.pick(MACHINES).name]),
  };
  writeFileSync(name, bytes);
  const wanted = await convertCapture(bytes, { ...options, name }).catch((error) => {
    if (error.name !== "TermconvError") throw error;
  });
  await termconv(["-f", options.from ?? "auto", "-t", options.to, name, "-o", result], [wanted ? 0 : 2]);
  if (wanted) assert.ok(readFileSync(result).equals(wanted.bytes), `${JSON.stringify(options)} gives other bytes`);
}

export const COMMAND_TARGETS = {
  "command-convert": onStreams(inFolder(sameAsLibrary)),
  "command-explain": onStreams(inFolder(listings)),
  "command-diff": onStreams(inFolder(diffPage)),
  "command-junit": onStreams(inFolder(junit)),
  "command-gallery": onStreams(inFolder(gallery)),
};
