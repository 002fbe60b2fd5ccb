// No file is damaged, and none is written that was not named.

import { execFileSync } from "node:child_process";
import { chmodSync, chownSync, existsSync, linkSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { asUser, folderWith, IS_ROOT, NOBODY, script, start, termconv, until } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";

const contentOf = (folder: string, name: string) => readFileSync(join(folder, name), "latin1");
const temporaries = (folder: string) => readdirSync(folder).filter((name) => name.startsWith(".termconv-"));
const modeOf = (folder: string, name: string) => statSync(join(folder, name)).mode & 0o7777;
const LINUX = process.platform === "linux";

describe("a path leads where the system takes it", () => {
  const linked = "mkdir -p real/sub; ln -s real/sub d; echo KEEP >n; ";

  test.each(
    some(
      [
        ["ln -s ../n real/sub/out; echo hi | termconv -t text -o d/out", "real/n"],
        ["ln -s ../n real/sub/out; echo old >real/n; echo hi | termconv -t text -o d/out", "real/n"],
        ["echo hi | termconv -t text -o d/../n", "real/n"],
        ["echo hi >x; termconv -t text x --out-dir d/../o", "real/o/x.text", "termconv: wrote 1 file to d/../o\n"],
        [
          "mkdir real/in; echo hi >real/in/x; termconv -t text d/../in --out-dir o",
          "o/x.text",
          "termconv: wrote 1 file to o\n",
        ],
      ],
      6,
    ),
  )("%s", (command, written, err = "") => {
    const cwd = folderWith();
    expect(script(linked + command, cwd)).toMatchObject({ status: 0, err });
    expect([contentOf(cwd, "n"), contentOf(cwd, written)]).toEqual(["KEEP\n", "hi\n"]);
  });

  test.each(
    some(
      [
        ["termconv -o new/", /new\/: this is not a file's name/],
        ["ln -s a b; ln -s b a; termconv -o a", /a: its symbolic links go round/],
        ["mkdir d; termconv -o d", /d: this is a folder/],
      ],
      2,
    ),
  )("%s is refused", (command, message) => {
    const cwd = folderWith();
    expect(script(command, cwd)).toMatchObject({ status: 2, err: expect.stringMatching(message) });
    expect([temporaries(cwd), existsSync(join(cwd, "new"))]).toEqual([[], false]);
  });
});

describe("-o", () => {
  test.each(some(["x", "a line that is longer than the old one"], 2))("keeps a file's other names: %s", (text) => {
    const cwd = folderWith({ a: "the old text\n" });
    linkSync(join(cwd, "a"), join(cwd, "b"));
    expect(termconv("-t text -o a", { cwd, input: text }).status).toBe(0);
    expect([contentOf(cwd, "b"), statSync(join(cwd, "a")).nlink, temporaries(cwd)]).toEqual([`${text}\n`, 2, []]);
  });

  slowTest("converts a large file with two names onto itself", () => {
    const cwd = folderWith({ a: "caf\xe9\n".repeat(200_000) });
    linkSync(join(cwd, "a"), join(cwd, "b"));
    expect(termconv("-f amiga -t text a -o a", { cwd }).status).toBe(0);
    expect(contentOf(cwd, "b") === "caf\xc3\xa9\n".repeat(200_000)).toBe(true);
  });

  test("leaves the old file whole when there is no room for the new", () => {
    const cwd = folderWith({ a: "old", big: "line\n".repeat(100_000) });
    expect(script("ulimit -f 10; termconv -t text big -o a", cwd)).toMatchObject({
      status: 2,
      err: expect.stringMatching(/^termconv: a: the file is larger/),
    });
    expect([contentOf(cwd, "a"), temporaries(cwd)]).toEqual(["old", []]);
  });

  slowTest("leaves a file with two names whole when the disk fills as it grows", () => {
    // Only the copy into the old file gives its writes a position.
    const full = `const fs = require("fs"), { writeSync } = fs; let left = 1;
      fs.writeSync = (...args) => {
        if (args[4] !== undefined && left-- <= 0) throw Object.assign(new Error(), { code: "ENOSPC" });
        return writeSync(...args);
      };`;
    const cwd = folderWith({ a: "old", big: "line\n".repeat(100_000), "full.cjs": full });
    linkSync(join(cwd, "a"), join(cwd, "b"));
    expect(termconv("-t text big -o a", { cwd, nodeFlags: ["-r", "./full.cjs"] })).toMatchObject({
      status: 2,
      err: expect.stringMatching(/^termconv: a: no space/),
    });
    expect([contentOf(cwd, "b"), temporaries(cwd)]).toEqual(["old", []]);
  });

  test("keeps a mode that the umask would not give, and gives a new file the umask's", () => {
    const cwd = folderWith({ a: "old" });
    script("umask 027; chmod 775 a; termconv -o a; termconv -o new", cwd);
    expect([modeOf(cwd, "a"), modeOf(cwd, "new")]).toEqual([0o775, 0o640]);
  });

  test.runIf(IS_ROOT)("keeps the owner, as root and as a user who may only write the file", () => {
    const cwd = folderWith({ theirs: "old", roots: "old" });
    chownSync(join(cwd, "theirs"), NOBODY, NOBODY - 1);
    chmodSync(join(cwd, "roots"), 0o666);
    termconv("-t text -o theirs", { cwd, input: "new" });
    asUser("-t text -o roots", cwd, "new");
    expect(statSync(join(cwd, "theirs"))).toMatchObject({ uid: NOBODY, gid: NOBODY - 1, size: 4 });
    expect(statSync(join(cwd, "roots"))).toMatchObject({ uid: 0, gid: 0, size: 4 });
    expect(temporaries(cwd)).toEqual([]);
  });

  test("refuses a file that the user cannot write, before it reads anything", () => {
    const cwd = folderWith({ a: "old" });
    if (IS_ROOT) chownSync(join(cwd, "a"), NOBODY, NOBODY);
    chmodSync(join(cwd, "a"), 0o444);
    expect(asUser("missing -o a", cwd)).toMatchObject({
      status: 2,
      err: expect.stringMatching(/^termconv: a: permission denied.*\n$/),
    });
    expect(contentOf(cwd, "a")).toBe("old");
  });

  test("writes a file that the user can write, in a folder that they cannot", () => {
    const cwd = folderWith({ "locked/a": "old" });
    chmodSync(join(cwd, "locked/a"), 0o666);
    chmodSync(join(cwd, "locked"), 0o555);
    const { status } = asUser("-t text -o locked/a", cwd, "new");
    chmodSync(join(cwd, "locked"), 0o755);
    expect([status, contentOf(cwd, "locked/a")]).toEqual([0, "new\n"]);
  });

  const SIGNALS = ["SIGINT", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2", "SIGALRM", "SIGXCPU", "SIGVTALRM", "SIGPROF"];
  test.each(some(SIGNALS, 12))("keeps its temporary file private, and removes it on %s", async (signal) => {
    const cwd = folderWith({ out: "old" });
    chmodSync(join(cwd, "out"), 0o640);
    const running = start("-f amiga -o out", { cwd });
    await until(() => expect(temporaries(cwd).length).toBe(1));
    expect(modeOf(cwd, temporaries(cwd)[0])).toBe(0o600);
    running.child.kill(signal);
    expect([await running.ended, contentOf(cwd, "out"), temporaries(cwd)]).toEqual([signal, "old", []]);
  });
});

describe("a signal is obeyed", () => {
  const afterSignal = async (running, signal: string) => {
    // There is nothing to see of a process that is stuck. One that is not stuck yet must obey as well.
    await sleep(1000);
    running.child.kill(signal);
    return running.ended;
  };

  test.each(some(["-f amiga a -o fifo", "run --record fifo -- true"], 2))("with no reader for: %s", async (args) => {
    const cwd = folderWith({ a: "hi" });
    execFileSync("mkfifo", [join(cwd, "fifo")]);
    expect(await afterSignal(start(args, { cwd }), "SIGINT")).toBe("SIGINT");
  });

  const SLOW = `${"a".repeat(60)}!`;
  slowTest("while a mask backtracks in diff, which leaves no copy of its pipe behind", async () => {
    const [cwd, TMPDIR] = [folderWith({ b: `${SLOW}?` }), folderWith()];
    const running = start("diff -f amiga --mask (a+)+$ - b", { cwd, env: { TMPDIR } });
    running.child.stdin.end(SLOW);
    expect([await afterSignal(running, "SIGTERM"), readdirSync(TMPDIR)]).toEqual(["SIGTERM", []]);
  });

  slowTest("while a mask backtracks in golden --update, after a capture that needs its file written", async () => {
    const cwd = folderWith({ b: SLOW });
    script("termconv golden -f amiga -u b; echo a >a; echo '?' >>b", cwd);
    expect(await afterSignal(start("golden -u --mask (a+)+$ .", { cwd }), "SIGTERM")).toBe("SIGTERM");
  });
});

describe("the output is never the input that is being read", () => {
  test.each(some(["-f amiga s >>s", "<s >>s", "explain s >>s", "s -o /dev/fd/3 3>>s", "other >>s"], 3))(
    "%s",
    (args) => {
      const cwd = folderWith({ s: "line\n" });
      expect(script(`ulimit -f 2000; ln s other; termconv ${args}`, cwd)).toMatchObject({
        status: 2,
        err: expect.stringMatching(/this input is also the output/),
      });
      expect(contentOf(cwd, "s")).toBe("line\n");
    },
  );

  test.each([
    "diff --html a a b",
    "diff --html a - b <a",
    "golden -o a a",
    "golden -u -o b .",
    "golden -u -o b.golden b",
    "golden --reporter text -o a.golden a",
  ])("%s", (args) => {
    const cwd = folderWith({ a: "x", b: "y", "a.golden": "z" });
    expect(script(`termconv ${args}`, cwd)).toMatchObject({
      status: 2,
      err: expect.stringMatching(/would overwrite the input/),
    });
    expect(["a", "b", "a.golden"].map((name) => contentOf(cwd, name))).toEqual(["x", "y", "z"]);
  });

  test("standard output may be the input when nothing is written to it", () => {
    expect(script("termconv -t text s -o o >>s && cat o", folderWith({ s: "x" })).out).toBe("x\n");
  });

  slowTest("a report that lies among the captures is not taken for one", () => {
    const cwd = folderWith({ a: "x" });
    const twice = "termconv golden -u . >log && rm log && termconv golden -o r.xml . && termconv golden -o r.xml .";
    expect(script(twice, cwd)).toMatchObject({ status: 0, out: "1 passed, 0 failed\n".repeat(2) });
  });
});

describe("a batch", () => {
  test("never reaches an input by a symbolic link", () => {
    const cwd = folderWith({ "in/a": "one", "in/b": "two" });
    expect(script("mkdir out; ln -s ../in/b out/a.text; termconv -t text in --out-dir out", cwd)).toMatchObject({
      status: 2,
      err: expect.stringMatching(/in\/a: .* would overwrite the input in\/b/),
    });
    expect([contentOf(cwd, "in/b"), contentOf(cwd, "out/b.text")]).toEqual(["two", "two\n"]);
  });

  test("parts an output from its other names, which keep what they had", () => {
    const cwd = folderWith({ "in/a": "one", "in/b": "two" });
    const link = "mkdir out; chmod 640 in/b; ln in/b out/a.text; ln in/b out/b.text";
    expect(script(`${link}; termconv -t text in --out-dir out && cat in/b out/*`, cwd).out).toBe("twoone\ntwo\n");
    expect(modeOf(cwd, "out/a.text")).toBe(0o640);
  });

  slowTest("updates one of two golden files that were joined, and leaves the other", () => {
    const join = "termconv golden -u . >/dev/null; ln -f a.golden b.golden; echo 2 >b";
    const { out } = script(`${join}; termconv golden -u . && termconv golden .`, folderWith({ a: "1", b: "1" }));
    expect(out).toMatch(/1 updated\n2 passed, 0 failed\n$/);
  });

  test.each(
    some(
      [
        ["ln b a.golden", 0],
        ["ln -s b a.golden", 2],
      ],
      2,
    ),
  )("never writes a golden file over a capture: %s", (link, status) => {
    const cwd = folderWith({ a: "1", b: "2" });
    expect([script(`${link}; termconv golden -u .`, cwd).status, contentOf(cwd, "b")]).toEqual([status, "2"]);
  });

  test("does not take its own results for inputs", () => {
    const cwd = folderWith({ "in/a": "one" });
    script("ln -s in same; termconv -t text in --out-dir same/out; termconv -t text in --out-dir same/out", cwd);
    expect(readdirSync(join(cwd, "in/out"))).toEqual(["a.text"]);
  });

  const SPECIAL = "mkfifo in/fifo; ln -s fifo in/to-fifo; ln -s /dev/zero in/zero; ";
  test.each(some(["-t text --out-dir out in", "-t text --out-dir out in/*", "detect in", "golden -u in"], 3))(
    "skips FIFOs and devices, and says so: %s",
    (args) => {
      const cwd = folderWith({ "in/a": "one" });
      const { status, out, err } = script(`${SPECIAL}mkdir out; termconv ${args} && ls out`, cwd);
      expect(err.match(/in\/\S+(?=: skipped)/g)).toEqual(["in/fifo", "in/to-fifo", "in/zero"]);
      expect(out).toMatch(/^(a\.text\n$|in\/a: xterm.*\n$|UPDATED in\/a.*\n0 passed, 0 failed, 1 updated)/);
      expect(status).toBe(0);
    },
  );

  test("still reads a pipe that is meant", () => {
    const cwd = folderWith({ a: "one" });
    expect(script("termconv -t text --out-dir out a <(echo two) && cat out/* | sort", cwd).out).toBe("one\ntwo\n");
  });

  test.each(
    some(
      [
        "mkdir out; mkfifo out/a.text; termconv -t text in --out-dir out",
        "mkfifo in/a.golden; termconv golden in",
        "termconv golden -u in; rm in/a; mkfifo in/a; termconv golden in",
      ],
      3,
    ),
  )("fails rather than wait on a FIFO in a file's place: %s", (command) => {
    expect(script(command, folderWith({ "in/a": "one" }))).toMatchObject({
      status: 2,
      err: expect.stringMatching(/is a FIFO, a device or a socket: /),
    });
  });
});

describe.runIf(LINUX)("a name that is not UTF-8", () => {
  const MAKE = String.raw`mkdir -p l/$'\xfcber'; echo 1 >l/$'caf\xe9'; echo 2 >l/$'caf\xe8'; echo 3 >l/$'\xfcber/é😀\xff'; `;
  const run = (command: string) => script(MAKE + command, folderWith());

  test("keeps its bytes in --out-dir", () => {
    expect(
      run(
        String.raw`termconv -t text --out-dir o l && cat o/$'caf\xe9'.text o/$'caf\xe8'.text o/$'\xfcber/é😀\xff'.text`,
      ),
    ).toEqual({
      status: 0,
      out: "1\n2\n3\n",
      err: "termconv: wrote 3 files to o\n",
    });
  });

  slowTest("has a golden file of its own, and is shown escaped", () => {
    const { status, out } = run(String.raw`termconv golden -u l >/dev/null; echo 4 >l/$'caf\xe9'; termconv golden l`);
    expect(status).toBe(1);
    expect(out).toMatch(/^FAILED l\/caf\\xE9: .*\n--- l\/caf\\xE9.golden\n[\s\S]*2 passed, 1 failed\n$/);
  });

  test("reaches a program under run, as an argument and as its folder", () => {
    const command = String.raw`cd l/$'\xfcber'; termconv run -t text -- cat ../$'caf\xe9' *`;
    expect(run(command)).toEqual({ status: 0, out: "1\n3\n", err: "" });
  });

  test("works on the command line, and as the current folder", () => {
    const command = String.raw`cd l/$'\xfcber'; termconv -t text ../$'caf\xe9' -o $'\xe0' && cat $'\xe0'`;
    expect(run(command)).toEqual({ status: 0, out: "1\n", err: "" });
  });
});
