// A status never says that more went well than did.

import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { asUser, folderWith, script, start, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";

/** Runs with one or both of its outputs closed from the start. */
async function unread(args: string | string[], cwd: string, closed = ["stdout"]) {
  const running = start(args, { cwd });
  for (const name of closed) running.child[name].destroy();
  running.child.stdin.end();
  return { status: await running.ended, err: running.err };
}

const LOG = "a line of the log\n".repeat(40_000);
/** Each of these gets a note, as it is unpacked. */
const NOISY = Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`in/${at}.gz`, gzipSync("hi\n")]));

describe("a reader that goes away", () => {
  test.each(some(["log", "explain log", "screen log", "detect log", "list", "--help", "--strict log"], 6))(
    "ends quietly: %s",
    async (args) => {
      expect(await unread(args, folderWith({ log: LOG }))).toEqual({ status: 0, err: "" });
    },
  );

  test.each(
    some(
      [
        ["missing log", 2],
        ["log missing", 2],
        ["log zip", 2],
        ["detect log missing", 2],
        ["screen log missing", 2],
        ["explain log missing", 2],
        ["diff -f amiga log lossy", 1],
        ["-f amiga --strict lossy", 1],
        ["-f amiga --strict log lossy", 1],
        ["screen -f amiga --strict lossy", 1],
        ["explain -f amiga --strict lossy", 1],
        ["golden log", 1],
      ],
      12,
    ),
  )("does not hide a failure: %s", async (args, status) => {
    const cwd = folderWith({ log: LOG, lossy: `${LOG}\x9b5Gend`, zip: "PK\x03\x04" });
    expect((await unread(args, cwd)).status).toBe(status);
    expect((await unread(args, cwd, ["stdout", "stderr"])).status).toBe(status);
  });

  slowTest("ends --strict on a pipe with no end, but not as a pass", () => {
    expect(script("set -o pipefail; termconv -f amiga --strict < <(yes) | true", folderWith())).toMatchObject({
      status: 1,
      err: expect.stringMatching(/--strict checked only a part/),
    });
  });

  test("does not end a batch", async () => {
    const cwd = folderWith(NOISY);
    expect((await unread("-t text --out-dir out in", cwd, ["stdout", "stderr"])).status).toBe(0);
    expect(readdirSync(join(cwd, "out")).length).toBe(40);
  });

  slowTest("does not end an update, or a check before its last capture", async () => {
    const cwd = folderWith(NOISY);
    expect((await unread("golden -u in", cwd, ["stdout", "stderr"])).status).toBe(0);
    expect(readdirSync(join(cwd, "in")).length).toBe(80);
    script("echo bye >in/0.gz; echo damaged >in/9.gz.golden", cwd);
    expect((await unread("golden in", cwd, ["stdout", "stderr"])).status).toBe(2);
  });

  test("leaves run --strict with its losses, though the program ends with 0 when it is hung up", async () => {
    const program = String.raw`trap "exit 0" HUP; printf '\2335G'; while :; do echo more; sleep 0.1; done`;
    expect((await unread(["run", "--strict", "-f", "amiga", "--", "sh", "-c", program], folderWith())).status).toBe(1);
  });

  slowTest("leaves run with its program's status, or ends a program that goes on", async () => {
    const run = async (program: string) => (await unread(["run", "--", "sh", "-c", program], folderWith())).status;
    expect(await Promise.all(["echo a", "echo a; exit 3", "yes"].map(run))).toEqual([0, 3, 129]);
  });
});

test.runIf(existsSync("/dev/full")).each(some(["--help", "list", "a", "golden -u a"], 2))(
  "a full disk fails %s",
  (args) => {
    expect(script(`termconv ${args} >/dev/full`, folderWith({ a: "a" }))).toMatchObject({
      status: 2,
      err: expect.stringMatching(/standard output: no space/),
    });
  },
);

test("a plug-in that never finishes loading is no success", () => {
  const cwd = folderWith({ "stuck.mjs": "await new Promise(() => {});" });
  expect(termconv("--plugin stuck.mjs", { cwd })).toMatchObject({ status: 2, err: expect.stringMatching(/plug-in/) });
});

describe("a JUnit report", () => {
  const totals = (xml: string) => /tests="(\d+)" failures="(\d+)" errors="(\d+)"/.exec(xml).slice(1).map(Number);

  slowTest("has a time for everything, and a body for each failure and error", () => {
    const cwd = folderWith({ same: "a", changed: "a", damaged: "a", orphan: "a" });
    script("termconv golden -u .; echo b >changed; echo b >damaged.golden; rm orphan; echo a >new", cwd);
    const { status, out } = termconv("golden --reporter junit .", { cwd });
    expect([status, totals(out)]).toEqual([2, [5, 3, 1]]);
    expect(out.match(/<test\w+ [^>]*time="\d+\.\d{3}"/g).length).toBe(7);
    expect([...out.matchAll(/<(?:failure|error) [^>]*>([^<]*)</g)].map(([, body]) => body)).toEqual([
      expect.stringMatching(/differs[\s\S]*\n\+b\n/),
      expect.stringContaining("is damaged"),
      expect.stringContaining("is missing"),
      expect.stringContaining("has no capture"),
    ]);
  });

  test.each(some(["", "-q ", "-u "], 3))("fails a capture that --strict %sfails", (flag) => {
    const cwd = folderWith({ lossy: "a\x9b", sound: "a" });
    termconv("golden -f amiga -u .", { cwd });
    const { status, out, err } = termconv(`golden --strict ${flag}--reporter junit .`, { cwd });
    expect([status, totals(out)]).toEqual([1, [2, 1, 0]]);
    expect(out).toMatch(/name="lossy".*<failure .*ends inside a command/);
    expect(err).toContain("1 passed, 1 failed");
  });

  test.each(some(["--size 0x0", "--mask '('", ...(existsSync("/dev/full") ? [">/dev/full"] : [])], 3))(
    "that passed does not outlive a run with %s",
    (trouble) => {
      const cwd = folderWith({ a: "a" });
      expect(script(`termconv golden -u -o r.xml a; termconv golden -o r.xml a ${trouble}`, cwd).status).toBe(2);
      expect(readFileSync(join(cwd, "r.xml"), "utf8")).toContain('errors="1"');
    },
  );

  slowTest("has an error for a folder that cannot be read, and for nothing to check", () => {
    const cwd = folderWith({ "in/a": "a", "in/locked/b": "b", "empty/.keep": "", "r.xml": "an old report" });
    termconv("golden -u in", { cwd });
    chmodSync(join(cwd, "in/locked"), 0);
    const { status, out } = asUser("golden --reporter junit in", cwd);
    chmodSync(join(cwd, "in/locked"), 0o755);
    expect([status, totals(out)]).toEqual([2, [2, 0, 1]]);
    expect(termconv("golden -o r.xml empty", { cwd }).status).toBe(2);
    expect(totals(readFileSync(join(cwd, "r.xml"), "utf8"))).toEqual([1, 0, 1]);
  });
});

describe("a flag that would do nothing", () => {
  test("golden -o writes JUnit, or the text if that is asked for", () => {
    const cwd = folderWith({ a: "a" });
    expect(termconv("golden -u -o r.xml a", { cwd }).out).toMatch(/1 updated\n$/);
    expect(termconv("golden --reporter text -o r.txt a", { cwd })).toMatchObject({ status: 0, out: "" });
    expect(readFileSync(join(cwd, "r.xml"), "utf8")).toContain('<testcase classname="golden" name="a"');
    expect(readFileSync(join(cwd, "r.txt"), "utf8")).toBe("1 passed, 0 failed\n");
  });

  test.each(["-o x explain a", "--out-dir x explain a"])("is refused if it names a file: %s", (args) => {
    expect(termconv(args, { cwd: folderWith({ a: "a" }) })).toMatchObject({
      status: 2,
      out: "",
      err: expect.stringMatching(/has no --out/),
    });
  });

  test.each(
    some(
      [
        ["-t text --fit crop a", "--fit"],
        ["-t html --to-size 9x9 a", "--to-size"],
        ["-t text --colors machine a", "--colors"],
        ["--line-buffered a", "--line-buffered"],
        ["-t cpc screen a", "--to"],
        ["screen --colors machine a", "--colors"],
        ["--as c --play a", "--play"],
        ["-t png --as c a", undefined],
        ["run --serial 7E1 -- true", "--serial"],
        ["run --baud 300 -- true", undefined],
        ["-t ansi-text --colors machine --line-buffered a", undefined],
        ["-f amiga -o x screen a", undefined],
        ["-q -t text --fit crop a", undefined],
      ],
      6,
    ),
  )("otherwise gets a note: %s", (args, flag) => {
    expect(termconv(args, { cwd: folderWith({ a: "a" }) })).toMatchObject({
      status: 0,
      err: flag ? expect.stringMatching(`^termconv: ${flag} does nothing .*\n$`) : "",
    });
  });
});

describe("a mistyped command", () => {
  test.each(
    some(
      [
        ["dif a a", "diff"],
        ["lsit", "list"],
        ["goldn --update a", "golden"],
        ["-f amiga Screen a", "screen"],
        ["version", "--version"],
      ],
      2,
    ),
  )("%s gets a suggestion, and converts nothing", (args, meant) => {
    const { status, out, err } = termconv(args, { cwd: folderWith({ a: "a" }) });
    expect([status, out, err]).toEqual([2, "", expect.stringMatching(`^.*did you mean ${meant}\\?\n$`)]);
  });

  slowTest("is a file if there is one, and a missing file if no command is near", () => {
    const cwd = folderWith({ dif: "a" });
    expect(termconv("dif", { cwd })).toMatchObject({ status: 0, out: "a" });
    expect(termconv("notes dif", { cwd })).toMatchObject({ status: 2, err: expect.stringMatching(/or folder/) });
  });
});
