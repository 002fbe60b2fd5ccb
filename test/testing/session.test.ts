import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { connect, launch } from "../../src/session.js";
import { screenDifference } from "../../src/testing/matcher.js";
import "../../src/vitest.js";
import { bytes, latin1 } from "../support/cases.js";
import { folderWith, ROOT, until } from "../support/command.js";
import { some } from "../support/effort.js";
import { serialLine, serve } from "../support/live.js";

const timeout = 30_000;
async function sh(script: string, options = {}) {
  const session = await launch(["sh", "-c", script], { from: "amiga", timeout, ...options });
  onTestFinished(() => session.close());
  return session;
}

const isAlive = (pid: string) =>
  existsSync(`/proc/${pid}/stat`) && !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
const NOW = { timeout: 0 };

/** A session to which all of these bytes have come. */
async function after(output: string, options = {}) {
  const far = await serve((socket) => socket.end(bytes(output)));
  const session = await connect(far.address, { from: "amiga", size: "10x3", timeout, ...options });
  await session.waitForExit();
  return session;
}

test("text is found across a wrap, and at the start of a line, on a machine with a margin", async () => {
  const session = await after(`${"x".repeat(36)}Name?\x9bREADY`, { from: "atascii-basic", size: undefined });
  await session.waitFor(/xName\?\nREADY/, NOW);
  await expect(session.waitFor("Na  me", NOW)).rejects.toThrow();
});

test("a program gets its keys in the machine's charset, and its screen can be read", async () => {
  const session = await sh(
    'printf "Name? "; read -r name; printf "Hi $name, "; printf %s "$name" | od -An -tx1; exit 3',
  );
  await session.waitFor("Name? ");
  await session.type("Jo\u0308rg");
  await session.press("Return");
  await session.waitFor(/^Hi Jörg/m);
  expect(await session.waitForExit()).toBe(3);
  await session.close();
  expect(session.snapshot().lines).toEqual(["Name? Jörg", "Hi Jörg,  4a f6 72 67"]);
});

test("a program gets its terminal, folder and environment", async () => {
  const cwd = folderWith({ run: '#!/bin/sh\necho "$TERM $(stty size) $ONE $(printenv HOME || echo none) $(ls)"' });
  await (await sh("chmod +x run", { cwd })).waitForExit();
  const session = await launch(["./run"], {
    from: "amiga",
    size: "60x9",
    cwd,
    env: { ONE: "1", HOME: undefined },
    timeout,
  });
  await session.waitForExit();
  expect(session.snapshot().lines).toEqual(["amiga 9 60 1 none run"]);
});

test("a link gets keys and replies, in order", async () => {
  const far = await serve("ab\x9b6n");
  const session = await connect(far.address, { from: "amiga", timeout });
  await session.waitFor("ab");
  for (const key of ["up", "F2", "Ctrl-C", "Enter", "Space", "é"]) await session.press(key);
  await session.type("a\r\nb\n\t");
  await until(() => expect(far.got).toBe("\x9b1;3R\x9bA\x9b1~\x03\r \xe9a\rb\r\t"));
  await session.close();
  await until(() => expect(far.sockets[0].readableEnded).toBe(true));
});

test("a serial line is driven alike", async () => {
  const { pair } = serialLine();
  const session = await connect(pair.ptsName, { from: "cpc", baud: 2400, timeout });
  onTestFinished(() => session.close());
  // The test's own reader of the device must not compete for the bytes.
  await once(pair.slave.destroy(), "close");
  pair.master.on("data", (data) => pair.master.write(bytes(`[${latin1(data)}]`)));
  await session.type("£");
  await session.waitFor("[£]");
  expect(session.snapshot().lines).toEqual(["[£]"]);
});

describe("waiting finds text that", () => {
  test.each([
    ["has scrolled past", "first\n\n\n\n\n", "first"],
    ["was cleared", "first\fsecond", "first"],
    ["was overwritten", "first\rsecond\n", "first"],
    ["is being overwritten", "first\rse", "first"],
    ["was wrapped", "0123456789abc", "89ab"],
    ["was wrapped and then overwritten", "0123456789abc\rxyz\n", "89ab"],
    ["was wrapped and then erased", "0123456789abc\x9bH\x9bK\n\x9bK", "89ab"],
    ["was wrapped, half gone and then overwritten", "0123456789abc\n\n\x9bHxyz", "89ab"],
    ["has the signs of a pattern", "a.(b)[c]", "a.(b)["],
    ["was wrapped, and is half gone", "0123456789abc\n\n", "89ab"],
    ["ends in a blank that was only passed over", ">\x9bC", "> "],
    ["ends a line but for blanks", "ok   \n", /^ok$/m],
    ["takes two lines", "a\nb\n\n", "a\nb"],
    ["went by long ago", `first\n${"more text\n".repeat(150_000)}`, /^first$/gm],
  ])("%s", async (_, output, text) => {
    const session = await after(output);
    await expect(session.waitFor(text, NOW)).resolves.toBeUndefined();
    await expect(session.waitFor(text, NOW)).resolves.toBeUndefined();
    await expect(session.waitFor("firstmore", NOW)).rejects.toThrow("closed the link");
  });

  test("left a window, or the alternate screen", async () => {
    await (await after("\x1a\x02\x05\0\0abcdefgh\f", { from: "cpc", size: undefined })).waitFor("abcd", NOW);
    await expect(
      (await after("\x1b[?1049hmenu\x1b[?1049l", { from: "xterm" })).waitFor("menu", NOW),
    ).resolves.toBeUndefined();
  });

  test("flies by in a flood, for each of several who wait", async () => {
    const session = await sh("read go; seq 200000");
    const waits = [session.waitFor("\n77777\n"), session.waitFor(/^123456$/m)];
    await session.press("Return");
    await expect(Promise.all(waits)).resolves.toHaveLength(2);
  });

  test.each([0, 20_000])("is fresh, and not the prompt before it, which %d lines follow", async (count) => {
    const far = await serve("old> ");
    const session = await connect(far.address, { from: "amiga", timeout });
    await session.waitFor("old> ", { fresh: true });
    await session.type("x");
    far.sockets[0].write(`x\nnew> ${"more\n".repeat(count)}end`);
    await session.waitFor("end", { fresh: true });
    await session.waitFor("new> ", { fresh: true });
    await session.waitFor("old> x");
    await expect(session.waitFor("old>", { fresh: true, timeout: 1 })).rejects.toThrow('"old>" after the last key');
  });
});

test.each([
  ["invisible", "\x9b30msecret\x9b31;8msecret", "secret"],
  ["on two screens", "AB\fCD", /AB\s*CD/],
  ["in one row at two times", "one\r\x9bKtwo", "one\ntwo"],
  ["at the start only of what is still held", `first\n${"12345\n".repeat(20_000)}`, /^\d/],
])("waiting does not find text that was %s", async (_, output, text) => {
  await expect((await after(output)).waitFor(text, NOW)).rejects.toThrow("closed the link");
});

test("fresh text is read with the cells around it", async () => {
  const far = await serve("count 15");
  const session = await connect(far.address, { from: "amiga", timeout });
  await session.waitFor("15");
  await session.press("a");
  far.sockets[0].write(bytes("\x9b2D2"));
  await session.waitFor("count 25", { fresh: true });
  for (const text of [/2\b/, "count", "15"])
    await expect(session.waitFor(text, { fresh: true, timeout: 0 })).rejects.toThrow("timed out");
});

describe("a failure tells what was awaited, and shows the screen:", () => {
  test("a time-out, after which the session goes on", async () => {
    const session = await sh("printf 'one\\n\\2331mtwo'; read a; echo $a!");
    await session.waitFor("two");
    await expect(session.waitFor(/three/, { timeout: 20 })).rejects.toThrow(
      "timed out after 20 ms while waiting for /three/. The screen:\n|one\n|two",
    );
    await expect(session.waitForExit({ timeout: 20 })).rejects.toThrow("while waiting for the end");
    await session.type("three\n");
    await session.waitFor("three!");
  });

  test("a time-out under fake timers", async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    await expect((await sh("cat")).waitFor("x", { timeout: 20 })).rejects.toThrow("timed out");
  });

  test("a program that ends first", async () => {
    const session = await sh("echo crashed; exit 7");
    await expect(session.waitFor("Name?\x1b")).rejects.toThrow(
      'sh ended with status 7 while waiting for "Name?\\x1B". The screen:\n|crashed',
    );
    await expect(session.type("a")).rejects.toThrow(/^sh ended with status 7 before typing "a"\. The screen/);
  });

  test("a session that is closed", async () => {
    const stop = new AbortController();
    const session = await sh("cat", { signal: stop.signal });
    const waiting = expect(session.waitFor("x")).rejects.toThrow(
      'the session was closed while waiting for "x". The screen is blank.',
    );
    stop.abort();
    await waiting;
  });

  test("keys that are never read", async () => {
    const session = await sh("stty raw -echo; echo ready; sleep 100", { timeout: 300 });
    await session.waitFor("ready", { timeout });
    await expect(session.type("x".repeat(200_000))).rejects.toThrow(/not all of it was taken\. The screen:\n\|ready/);
  });
});

test("what cannot be done is refused, and nothing of it is sent", async () => {
  const far = await serve("");
  const session = await connect(far.address, { from: "cpc" });
  await expect(session.type("ab中")).rejects.toThrow('the keyboard of cpc lacks a key for "中"');
  await expect(session.press("F40")).rejects.toThrow('lacks the key "F40"');
  await expect(session.press("Retrun")).rejects.toThrow("did you mean return?");
  await expect(session.waitFor("")).rejects.toThrow("some text, or a RegExp");
  await expect(session.waitFor("a", { timeout: Number.NaN })).rejects.toThrow("milliseconds");
  await session.type("z");
  await until(() => expect(far.got).toBe("z"));
  await expect(launch(["no-such-program"])).rejects.toThrow("command not found");
  await expect(launch("sh")).rejects.toThrow("a list of strings");
  await expect(launch(["sh"], { cwd: join(folderWith(), "none") })).rejects.toThrow("no such folder");
  await expect(launch(["sh"], { cwd: join(ROOT, "package.json/x") })).rejects.toThrow("no such folder");
  await expect(launch(["sh"], { signal: {} })).rejects.toThrow("AbortSignal");
  await expect(connect(far.address, {})).rejects.toThrow('"from"');
});

test("a checkpoint has all that came before it, read as it was live", async () => {
  const log = `first\n${"more text\n".repeat(150_000)}`;
  const session = await after(log);
  expect(session).toMatchScreen(bytes(log));
  expect(session).not.toMatchScreen(bytes(log.replace("first", "other")));
  expect(session).toMatchScreen(bytes(log.replace("first", "other")), { by: "screen" });
  expect(await after("a\nb", { from: "xterm" })).toMatchScreen(bytes("a\r\n b"));
});

test("a checkpoint's new golden file holds a transcript, since its steps depend on timing", async () => {
  const path = join(folderWith(), "a.golden");
  const context = { snapshotState: { snapshotUpdateState: "new" } };
  expect(screenDifference(context, await after("wait\rdone"), path, {})).toBe("");
  expect(readFileSync(path, "utf8")).toMatch(/by: transcript\n\ntext: .*\n\|done\n\n/);
});

describe.runIf(process.platform === "linux")("no process is left behind", () => {
  // It ignores the hang-up, and so do a job in a group of its own, a daemon, and a child with no environment.
  const STUBBORN = `trap "" HUP TERM; env -i sleep 100 & a=$!; setsid sleep 100 & b=$!; set -m; env -i sleep 100 & echo "pids $$ $a $b $! $TERMINFO_DIRS."; wait`;
  const leftIn = (text: string) => /pids ([\d ]+) (\S+?):/.exec(text).slice(1);

  test("by close", async () => {
    const session = await sh(STUBBORN, { size: "300x3" });
    await session.waitFor(/pids.*\.$/m);
    const [pids, folder] = leftIn(session.snapshot().lines.join("\n"));
    expect([pids.split(" ").map(isAlive), existsSync(folder)]).toEqual([[true, true, true, true], true]);
    await session.close();
    await until(() => expect([pids.split(" ").filter(isAlive), existsSync(folder)]).toEqual([[], false]));
  });

  test.each(
    some(
      [
        ["throws", 'throw new Error("oops")'],
        ["is killed", 'process.kill(process.pid, "SIGKILL")'],
      ],
      2,
    ),
  )("by a process that %s", async (_, ending) => {
    const code = `import { launch } from ${JSON.stringify(join(ROOT, "dist/lib/session.js"))};
      const session = await launch(["sh", "-c", ${JSON.stringify(STUBBORN)}], { from: "amiga", size: "300x3", timeout: 30000 });
      await session.waitFor(/pids.*\\.$/m);
      process.stdout.write(session.snapshot().lines.join("\\n"), () => { ${ending} });`;
    const child = spawn(process.execPath, ["--input-type=module", "-e", code], { stdio: ["ignore", "pipe", "ignore"] });
    const [pids, folder] = leftIn(String(await once(child.stdout, "data")));
    await until(() => expect([pids.split(" ").filter(isAlive), existsSync(folder)]).toEqual([[], false]));
  });

  describe("by a test", () => {
    let pid = "";
    test.fails("that throws", async () => {
      const session = await launch(["sh", "-c", 'echo "$$."; exec sleep 100'], { timeout });
      await session.waitFor(".");
      pid = session.snapshot().lines[0].slice(0, -1);
      throw new Error("oops");
    });
    afterAll(() => expect([pid, isAlive(pid)]).toEqual([expect.stringMatching(/^\d+$/), false]));
  });
});
