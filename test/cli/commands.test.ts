import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { progressLine } from "../../src/cli/io/progress.js";
import { BIN, ENV, folderWith, ROOT, start, termconv, until } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { onTerminal } from "../support/live.js";

const contentOf = (folder: string, name: string) => readFileSync(join(folder, name), "latin1");

test("one machine's lines become another's, and nothing else", () => {
  expect(termconv("-f xterm -t conio", { input: "one\ntwo\n" })).toMatchObject({
    status: 0,
    out: "one\rtwo\r",
    err: "",
  });
});

test.each(
  some(
    [
      ["-f amgia", /unknown dialect "amgia": did you mean amiga\?/],
      ["-t portfolio-calls", /only a source/],
      ["-f cpc --size 41x25", /cpc has no size 41x25: use 20x25, 40x25, 80x25/],
      ["--size 99999x99999", /1000x10000/],
      ["--size big", /not a size/],
      ["-f cpc --palette ansi", /only one palette/],
      ["--undo hx", /did you mean hex/],
      ["missing.bin", /missing\.bin: no such file/],
      ["docs", /docs: this is a folder/],
      ["--bogus", /unknown option/],
      ["-o /no/such/folder/x", /\/no\/such\/folder\/x: no such file/],
      ["--plugin nothing.js", /plug-in nothing\.js: no such file/],
    ],
    6,
    1,
  ),
)("%s gets one line and status 2", (args, message) => {
  const { status, out, err } = termconv(args, { cwd: ROOT });
  expect([status, out, err.split("\n").length]).toEqual([2, "", 2]);
  expect(err).toMatch(message);
});

test("names ignore letter case", () => {
  expect(termconv("-f AMIGA -t Text", { input: "\xe9" }).out).toBe("é\n");
});

describe("losses", () => {
  const input = Buffer.from("€");

  test("are summed up on one line, which --quiet hides and --strict makes an error", () => {
    expect(termconv("-f xterm -t cpc", { input })).toMatchObject({
      status: 0,
      err: 'termconv: standard input: 1 glyph replaced (first: € U+20AC became "E")\n',
    });
    expect(termconv("-f xterm -t cpc --quiet --strict", { input })).toMatchObject({ status: 1, err: "" });
  });

  test("what the machine ignores only counts under --strict", () => {
    expect(termconv("-f amiga", { input: "a\x9b5G" })).toMatchObject({ status: 0, err: "" });
    expect(termconv("-f amiga --strict", { input: "a\x9b5G" })).toMatchObject({
      status: 1,
      err: expect.stringMatching(/at offset 1/),
    });
  });

  test("each malformed Portfolio record is named with its line and field", () => {
    const { status, out, err } = termconv("screen", {
      input: '{"fn":"text","text":"a"}\n{"fn":"box"}\n{"fn":"goto","row":"x"}',
    });
    expect([status, out]).toEqual([0, "a\n"]);
    expect(err).toMatch(/line 2: "bottom"[\s\S]*line 3: "row"/);
  });
});

test("NO_COLOR leaves the colours out, and TERM says how many there are", () => {
  const withEnv = (env) => termconv("-f amiga", { input: "\x9b34;1mx", env: { ...ENV, COLORTERM: "", ...env } }).out;
  expect(withEnv({ NO_COLOR: "1" })).toBe("\x1b[1mx\x1b[0m");
  expect(withEnv({})).toContain("38;5;");
});

describe("as a filter", () => {
  test.each(["-f amiga", "-q"])("a prompt shows while the pipe is still open (%s)", async (args) => {
    const running = start(args);
    running.child.stdin.write("Name? ");
    await until(() => expect(running.out).toBe("Name? "));
    running.child.stdin.end();
    expect(await running.ended).toBe(0);
  });

  slowTest("head ends it quietly", () => {
    const { stdout, stderr } = spawnSync("bash", [
      "-c",
      'yes | { "$0" "$1" -f amiga; echo $? >&2; } | head -1',
      process.execPath,
      BIN,
    ]);
    expect([String(stdout), String(stderr)]).toEqual(["y\r\n", "0\n"]);
  });

  test("SIGINT puts the pen and the cursor back", async () => {
    const running = start("-f amiga");
    running.child.stdin.write("\x1b[0 p\x1b[1mx");
    await until(() => expect(running.out).toContain("x"));
    running.child.kill("SIGINT");
    expect(await running.ended).toBe("SIGINT");
    expect(running.out).toMatch(/\x1b\[0m\x1b\[\?25h$/);
  });

  test("each file starts from a fresh machine, below the last", () => {
    const cwd = folderWith({ a: "\x9b1mone", b: "two" });
    expect(termconv("-f amiga a b", { cwd }).out).toBe("\x1b[1mone\x1b[0m\r\ntwo");
  });

  test("a weak guess is named only where it matters", () => {
    expect(termconv("-t text", { input: "plain\n" })).toMatchObject({ out: "plain\n", err: "" });
    expect(termconv("-t text", { input: "\x1b[31mred\n" }).err).toBe("");
    expect(termconv("-t text", { input: "\x1b[31mgr\xfcn\n" }).err).toMatch(
      /read as amiga, which is a guess: -f xterm/,
    );
  });
});

describe("-o", () => {
  test("may name the input, and keeps the file's mode and its links", () => {
    const cwd = folderWith({ a: "caf\xe9" });
    execFileSync("chmod", ["600", join(cwd, "a")]);
    symlinkSync("a", join(cwd, "link"));
    expect(termconv("-f amiga -t text a -o link", { cwd }).status).toBe(0);
    expect([contentOf(cwd, "a"), statSync(join(cwd, "a")).mode & 0o777]).toEqual(["caf\xc3\xa9\n", 0o600]);
    expect(lstatSync(join(cwd, "link")).isSymbolicLink()).toBe(true);
  });

  test("leaves the old file whole after a failure", () => {
    const cwd = folderWith({ out: "old", good: "x", bad: "PK\x03\x04" });
    expect(termconv("good bad -o out", { cwd }).status).toBe(2);
    expect([contentOf(cwd, "out"), readdirSync(cwd).length]).toEqual(["old", 3]);
  });

  test.each(["SIGTERM", "SIGKILL"])("leaves the old file whole after %s", async (signal) => {
    const cwd = folderWith({ out: "old" });
    const running = start("-f amiga -o out", { cwd });
    running.child.stdin.write("new\n");
    await until(() => expect(readdirSync(cwd).length).toBe(2));
    running.child.kill(signal);
    await running.ended;
    expect([contentOf(cwd, "out"), readdirSync(cwd).length]).toEqual(["old", signal === "SIGKILL" ? 2 : 1]);
  });

  test("writes into a FIFO rather than over it", async () => {
    const cwd = folderWith({ a: "hi" });
    execFileSync("mkfifo", [join(cwd, "fifo")]);
    const running = start("-f amiga a -o fifo", { cwd });
    expect(String(execFileSync("cat", [join(cwd, "fifo")]))).toBe("hi");
    expect([await running.ended, statSync(join(cwd, "fifo")).isFIFO()]).toEqual([0, true]);
  });

  test.runIf(existsSync("/dev/full"))("says when the disk is full", () => {
    expect(termconv("-f amiga -o /dev/full", { input: "x" })).toMatchObject({
      status: 2,
      err: expect.stringMatching(/^termconv: \/dev\/full: no space.*\n$/),
    });
  });
});

describe("--out-dir", () => {
  test("keeps the folders, detects each file, and goes on past a bad one", () => {
    const cwd = folderWith({
      "in/a.bin": "\x9b1m\xe9",
      "in/bad": "PK\x03\x04",
      "in/sub/a.bin": "\x04\x01\x0f\x02\xa4",
    });
    const { status, err } = termconv("-t text in --out-dir out", { cwd });
    expect([status, err]).toEqual([
      2,
      "termconv: in/bad: this is a ZIP archive: unpack it first\ntermconv: wrote 2 files to out; 1 failed\n",
    ]);
    expect(readdirSync(join(cwd, "out"), { recursive: true }).sort()).toEqual(["a.bin.text", "sub", "sub/a.bin.text"]);
    expect(readFileSync(join(cwd, "out/sub/a.bin.text"), "utf8")).toBe("©\n");
  });

  test("never lets two inputs write one output", () => {
    const cwd = folderWith({ "x/a": "one", "y/a": "two" });
    expect(termconv("-t text x/a y/a --out-dir out", { cwd })).toMatchObject({
      status: 2,
      err: expect.stringMatching(/y\/a: .* would overwrite/),
    });
    expect(contentOf(cwd, "out/a.text")).toBe("one\n");
  });

  test("the progress bar stays off a terminal that -o - writes to", async () => {
    const terminal = onTerminal("printf 0123456789abcdef | termconv -f amiga --baud 150 -o -; echo ended");
    await until(() => expect(terminal.out).toContain("ended"));
    expect(terminal.out).not.toContain("MiB");
    expect(terminal.screen()).toContain("0123456789abcdef");
  });

  test("the progress bar has the bytes, the rate and the time left", () => {
    expect(progressLine(2 ** 20, 2 ** 22, 30)).toBe(
      "[######------------------] 1.0 MiB of 4.0 MiB  0.0 MiB/s  1:30 left",
    );
  });
});

describe("the other commands", () => {
  test("screen prints text with no frame, and a line of JSON for each file", () => {
    const cwd = folderWith({ a: "gone\f\n x  ", b: "b" });
    expect(termconv("screen -f amiga a", { cwd }).out).toBe("\n x\n");
    expect(
      termconv("screen -f amiga --format json a b", { cwd })
        .out.trim()
        .split("\n")
        .map((line) => JSON.parse(line).lines),
    ).toEqual([["", " x"], ["b"]]);
  });

  test("in SVG, boxes and blocks are shapes, and text is text", () => {
    const { out } = termconv("screen -f symshell --format svg", { input: "\xc9\xcd\xdb<&]]>" });
    expect(out).not.toMatch(/[╔═█]/);
    expect(out).toMatch(/<use [^>]*><\/g><text [^>]*textLength="64"[^>]*> {3}&lt;&amp;]]&gt;<\/text>/);
  });

  test("in SVG, the screen and each run have their paper, behind their glyphs", () => {
    const input = "a\x1b[44mbc\x1b[0;7;31md\x1b[0;42m\n\x1b[K";
    const { out } = termconv("screen -f amiga-ansi --size 10x2 --format svg", { input });
    const rectangles = out.matchAll(/<rect x="(\d+)" y="(\d+)" width="(\d+)" height="(\d+)" fill="(.*?)"/g);
    expect([...rectangles].map((match) => match.slice(1).join(" "))).toEqual([
      "0 0 80 32 #000000",
      "8 0 16 16 #0000aa",
      "24 0 8 16 #aa0000",
      "0 0 80 16 #00aa00",
    ]);
    expect(out).toMatch(
      /fill="#aa0000"\/>.*<g fill="#000000"><use [^>]*x="24".*\n<g transform="translate\(0 16\)"><rect/,
    );
  });

  test("explain lists commands under the machine's names, and marks the odd ones", () => {
    const input = "hi\x17\x22\x23\x03\x12";
    const entries = termconv("explain -f conio --format json", { input })
      .out.trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(entries).toMatchObject([
      { offset: 0, name: "text", meaning: "hi", cursor: { row: 0, col: 2 } },
      { offset: 2, bytes: "17 22 23", name: "ATYX", meaning: "to row 2, column 3, from 0", cursor: { row: 2, col: 3 } },
      { offset: 5, status: "ignored" },
      { offset: 6, name: "INK", status: "unfinished" },
    ]);
    expect(termconv("explain -f conio", { input }).out).toMatch(/ 5 {2}03 .*\[ignored\]/);
  });

  test("explain prints what a Portfolio service returns", () => {
    expect(termconv("explain -f portfolio-calls", { input: '{"fn":"version"}\n' }).out).toContain(
      'returns {"version":"1.072"}',
    );
  });

  test("detect starts each line with the file and the dialect", () => {
    expect(termconv("detect fixtures/demo/cpc.bin", { cwd: ROOT }).out).toMatch(
      /^fixtures\/demo\/cpc\.bin: cpc \(confidence: high; runner-up: .*MODE/,
    );
  });

  test("list shows the dialects and filters, or one machine's codes and glyphs", () => {
    expect(termconv("list").out).toMatch(/conio-color[\s\S]*asciicast[\s\S]*timestamps/);
    expect(termconv("list conio").out).toMatch(/17 r c +ATYX[\s\S]*α ✓ Γ/);
  });

  test("an asciicast keeps the times of a recording's output and of its marker", () => {
    const { out } = termconv("-q -t asciicast fixtures/samples/captures/asciicast-v3.cast", { cwd: ROOT });
    expect(
      out
        .trim()
        .split("\n")
        .slice(1)
        .map((line) => JSON.parse(line)[0]),
    ).toEqual([0.025, 0.125, 0.128, 0.332]);
  });
});

describe("plug-ins", () => {
  const vt52 = "--plugin docs/examples/vt52.js";

  slowTest("the VT52 example is a target and a source, in every command", () => {
    const input = termconv(`${vt52} -f amiga -t vt52`, { cwd: ROOT, input: "two\x1b[H\x1b[Lone" }).bytes;
    expect(termconv(`screen ${vt52} -f vt52`, { cwd: ROOT, input }).out).toBe("one\ntwo\n");
    expect(termconv(`${vt52} list`, { cwd: ROOT }).out).toContain("DEC VT52");
    expect(termconv(`explain ${vt52}`, { cwd: ROOT, input: "\x1bY!!x" }).out).toMatch(/vt52[\s\S]*MOVE +move to/);
  });

  const dialect = (more: string) =>
    `export default { api: 2, name: "x", summary: "x", size: { cols: 9, rows: 9 }, ${more} };`;
  test.each(
    some(
      [
        ['throw new Error("no\\nmore");', /failed to load: no$/m],
        ["export const nothing = 1;", /adds nothing/],
        [dialect(""), /needs "createParser", "device" or both/],
        [dialect('name: "Amiga"'), /lower-case/],
        [dialect("device: () => ({})"), /"newline"/],
        [dialect('createParser: () => ({ write() { throw new Error("oops"); }, end() {} })'), /failed in write: oops/],
      ],
      6,
    ),
  )("a bad one is named: %s", (code, message) => {
    const { status, err } = termconv("--plugin bad.mjs -f x", { cwd: folderWith({ "bad.mjs": code }), input: "a" });
    expect([status, err.split("\n").length]).toEqual([2, 2]);
    expect(err).toMatch(/plug-in bad\.mjs/);
    expect(err).toMatch(message);
  });

  test("one that lies anywhere can import termconv", () => {
    const cwd = folderWith({ "vt52.mjs": readFileSync(join(ROOT, "docs/examples/vt52.js")) });
    expect(termconv("screen --plugin vt52.mjs -f vt52", { cwd, input: "a\x1bCb" }).out).toBe("a b\n");
  });

  slowTest("a package is found from the current folder", () => {
    const cwd = folderWith({
      "node_modules/tty33/package.json": '{ "name": "tty33", "type": "module", "exports": { "import": "./i.js" } }',
      "node_modules/tty33/i.js": dialect('device: () => ({ newline: "|", carriageReturn: "<" })'),
    });
    expect(termconv("--plugin tty33 -t x", { cwd, input: "a\nb" }).out).toBe("a|b");
  });
});
