// A live session can always be left, and leaves the terminal as it was.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { Outbox } from "../../src/live/outbox.js";
import { Pacer } from "../../src/live/pacing.js";
import { bytes, latin1 } from "../support/cases.js";
import { folderWith, start, termconv, until } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { onTerminal, serialLine, serve } from "../support/live.js";

const QUIT = "\x1dq";

/** Sends the same for ever and reads nothing. `sent` counts the blocks. */
async function flood(greeting: string, unit: string) {
  const block = bytes(unit.repeat(10_000));
  const far = await serve((socket) => {
    const more = () => socket.write(block, (error) => !error && ++far.sent && setImmediate(more));
    socket.pause().write(bytes(greeting), more);
  });
  return Object.assign(far, { sent: 0 });
}

describe("the menu quits", () => {
  test("behind a paste that is paced, and counts what it did not send", async () => {
    const far = await serve("hi");
    const running = start(`connect -f amiga --char-delay 1000 ${far.address}`);
    running.child.stdin.write("x".repeat(1000));
    await until(() => expect(far.got).not.toBe(""));
    running.child.stdin.write(QUIT);
    expect(await running.ended).toBe(0);
    const unsent = Number(/(\d+) bytes of keys not sent/.exec(running.err)[1]);
    expect(unsent).toBeGreaterThan(900);
    await until(() => expect(far.got.length + unsent).toBe(1000));
  });

  test("after sending the keys that came before it, and none after", async () => {
    const far = await serve("");
    const running = start(`connect -f amiga ${far.address}`);
    running.child.stdin.write(`bye\x1d\x1d${QUIT}more`);
    expect(await running.ended).toBe(0);
    await until(() => expect(far.got).toBe("bye\x1d"));
  });

  slowTest.each(
    some(
      [
        ["queries", "\x9b0 q"],
        ["negotiations", "\xff\xfb\x01\xff\xfc\x01"],
      ],
      2,
      1,
    ),
  )("under a flood of %s from a peer that never reads", async (_what, unit) => {
    const far = await flood("", unit);
    const running = start(`connect -f amiga ${far.address}`, { env: { NODE_OPTIONS: "--max-old-space-size=48" } });
    // That is more than the kernel's buffers hold, in either direction.
    await until(() => expect(far.sent).toBeGreaterThan(500));
    running.child.stdin.write(QUIT);
    expect([await running.ended, running.err]).toEqual([0, ""]);
  });

  slowTest("on a stalled serial line, which is still read", async () => {
    const { pair, stdio } = serialLine();
    await once(pair.slave.destroy(), "close");
    const running = start(`connect -f amiga ${pair.ptsName}`, { stdio });
    await new Promise((resolve) => running.child.stdin.write("x".repeat(1 << 20), resolve));
    pair.master.write("still there");
    await until(() => expect(running.out).toBe("still there"));
    running.child.stdin.write(QUIT);
    expect(await running.ended).toBe(0);
  });

  slowTest("on a terminal behind a paste that no queue could hold, and says what it dropped", async () => {
    const far = await serve("hi");
    const terminal = onTerminal(`termconv connect -f amiga --char-delay 1000 ${far.address}; echo status $?; read`);
    await until(() => expect(terminal.screen()).toContain("\nhi"));
    terminal.child.write("x".repeat(5 << 20) + QUIT);
    await until(() => expect(terminal.out).toMatch(/52\d{5} bytes of keys not sent.*\s+status 0/));
  });
});

slowTest("a pipe loses nothing, however long the other side makes it wait", async () => {
  let count = 0;
  const far = await serve((socket) => socket.on("data", (data) => (count += data.length)).pause());
  const running = start(`connect -f amiga ${far.address}`);
  running.child.stdin.write("x".repeat(16 << 20));
  await sleep(3000);
  far.sockets[0].resume();
  await until(() => expect(count).toBe(16 << 20));
});

test("a serial line that goes away while the menu is open ends the session", async () => {
  const { pair, stdio } = serialLine();
  const running = start(`connect -f amiga ${pair.ptsName}`, { stdio });
  running.child.stdin.write("a\x1d");
  await once(pair.master, "data");
  pair.master.destroy();
  expect(await running.ended).toBe(0);
});

test("a menu that is open when the keys end lets the picture go on", async () => {
  const far = await serve("");
  const running = start(`connect -f amiga ${far.address}`);
  running.child.stdin.end("a\x1d");
  await until(() => expect(far.got).toBe("a"));
  far.sockets[0].end("late");
  expect([await running.ended, running.out]).toEqual([0, "late"]);
});

test("the outbox bounds replies and keys, and has room again once they are sent", async () => {
  let unstall = () => {};
  const stall = new Promise((resolve) => (unstall = resolve));
  let sent = "";
  const send = (batch) => stall.then(() => (sent += latin1(batch)));
  const outbox = new Outbox(new Pacer(send, {}, "\r"));
  let added = "";
  for (; outbox.takesReplies && added.length < 1 << 20; added += "reply") outbox.addReply("reply");
  const done = outbox.send();
  expect([outbox.takesReplies, outbox.full]).toEqual([false, false]);
  for (; !outbox.full && added.length < 8 << 20; added += "some keys") outbox.addKey("some keys");
  expect(outbox.full).toBe(true);
  unstall();
  await done;
  expect([outbox.takesReplies, outbox.full, sent === added]).toEqual([true, false, true]);
});

describe("the terminal is put back", () => {
  const isRaw = ({ child }) => /-icanon/.test(execFileSync("sh", ["-c", `stty -a <${child.ptsName}`]).toString());
  const pen = ({ xterm }) => {
    const { _inputHandler, coreService } = xterm._core;
    return { plain: _inputHandler._curAttrData.isAttributeDefault(), hidden: coreService.isCursorHidden };
  };
  const STYLED = String.raw`\2330 p\2331;33mready`;

  test.each(some(["SIGQUIT", "SIGUSR2", "SIGTERM"], 3))("after %s", async (signal) => {
    const far = await serve("\x9b0 p\x9b1;33mready");
    const terminal = onTerminal(`ulimit -c 0; termconv connect -f amiga ${far.address}; echo status $?; read`);
    await until(() => expect(terminal.out).toContain("ready"));
    expect([isRaw(terminal), pen(terminal)]).toEqual([true, { plain: false, hidden: true }]);
    terminal.signal(signal);
    await until(() => expect(terminal.out).toMatch(/status 1\d\d/));
    expect([isRaw(terminal), pen(terminal)]).toEqual([false, { plain: true, hidden: false }]);
  });

  test("after a signal while the menu is open", async () => {
    const terminal = onTerminal(`termconv connect -f amiga ${(await serve("ready")).address}; echo status $?; read`);
    await until(() => expect(terminal.out).toContain("ready"));
    terminal.child.write("\x1d");
    await until(() => expect(terminal.window()).toContain("quit"));
    terminal.signal("SIGTERM");
    await until(() => expect(terminal.window()).toMatch(/\nready\n[\s\S]*status 143/));
  });

  test.runIf(process.platform === "linux").each([
    ["stopped", ";"],
    ["started in the background", "&"],
  ])("and a job that was %s can be killed", async (how, end) => {
    const job = "termconv run -f amiga -- sh -c 'echo ready; exec cat'";
    const terminal = onTerminal(`set -m; ${job} ${end} read; kill %1; kill -CONT %1; read`);
    if (how === "stopped") {
      await until(() => expect(terminal.out).toContain("ready"));
      terminal.signal("SIGTSTP");
    }
    await until(() => expect(terminal.state()).toBe("T"));
    terminal.child.write("\r");
    await until(() => expect(terminal.state()).toBeUndefined());
    expect(isRaw(terminal)).toBe(false);
  });

  test("at a second stop as at the first", async () => {
    const job = `termconv run -f amiga -- sh -c 'printf "${STYLED}"; exec cat'`;
    const terminal = onTerminal(`set -m; ${job}; echo stop 1; read; fg; echo stop 2; read; fg`);
    for (const nth of [1, 2]) {
      await until(() => expect([isRaw(terminal), pen(terminal).hidden]).toEqual([true, true]));
      terminal.signal("SIGTSTP");
      await until(() => expect(terminal.window()).toMatch(new RegExp(`stop ${nth}$`)));
      expect([isRaw(terminal), pen(terminal)]).toEqual([false, { plain: true, hidden: false }]);
      terminal.child.write("\r");
    }
  });

  test("when slow output is cut short by Ctrl-C, after its program has ended", async () => {
    const text = `${STYLED}${"x".repeat(70)}\\2330m\\233 p`;
    const terminal = onTerminal(
      `trap : INT; termconv run -f amiga --char-delay 30 -- printf '${text}'; echo status $?; read`,
    );
    await until(() => expect(terminal.out).toContain("ready"));
    terminal.child.write("\x03");
    await until(() => expect(terminal.out).toContain("status 130"));
    expect([isRaw(terminal), pen(terminal)]).toEqual([false, { plain: true, hidden: false }]);
  });

  test.each(some(["SIGTSTP", "SIGSTOP"], 2))("and taken again, after %s and fg", async (signal) => {
    const job = `termconv run -f amiga -- sh -c 'printf "${STYLED}"; exec cat'`;
    const terminal = onTerminal(
      `set -m; ${job}; stty ${signal === "SIGSTOP" ? "sane" : "size"}; echo stopped; read; fg`,
    );
    await until(() => expect(terminal.out).toContain("ready"));
    terminal.signal(signal);
    await until(() => expect(terminal.out).toContain("stopped"));
    expect(isRaw(terminal)).toBe(false);
    if (signal === "SIGTSTP") expect(pen(terminal)).toEqual({ plain: true, hidden: false });
    terminal.child.write("\r");
    await until(() => expect([terminal.window(), isRaw(terminal)]).toEqual(["ready", true]));
    terminal.child.write("é");
    await until(() => expect([terminal.window(), pen(terminal).hidden]).toEqual(["readyé", true]));
  });
});

describe("a window that changes", () => {
  const ROWS = Array.from({ length: 12 }, (_, at) => `${at}`.padEnd(38, ` row ${at}`));
  const PICTURE = ROWS.map((row) => row.trimEnd()).join("\n");

  async function showing() {
    const file = join(folderWith(), "picture");
    writeFileSync(file, `${ROWS.join("\r\n")}\x1f\x01\x04`, "latin1");
    const terminal = onTerminal(`echo earlier; termconv run -f cpc -- sh -c 'cat ${file}; exec cat'`, { rows: 30 });
    await until(() => expect(terminal.window()).toBe(`earlier\n${PICTURE}`));
    return terminal;
  }

  test("is painted again, with no rubbish, and with what stood above it kept", async () => {
    const terminal = await showing();
    terminal.resize(20, 8);
    const folded = ROWS.slice(0, 4).flatMap((row) => [row.slice(0, 20).trimEnd(), row.slice(20).trimEnd()]);
    await until(() => expect(terminal.window()).toBe(folded.join("\n")));
    terminal.resize(80, 30);
    await until(() => expect(terminal.window()).toBe(PICTURE));
    terminal.child.write("X");
    await until(() => expect(terminal.window()).toBe(PICTURE.replace("\n3", "\nX")));
    expect(terminal.screen()).toMatch(/^earlier\n/);
  });

  test("is painted again even if it is back at its old size before termconv looks", async () => {
    const terminal = await showing();
    terminal.xterm.resize(20, 6);
    terminal.xterm.resize(80, 30);
    terminal.signal("SIGWINCH");
    await until(() => expect(terminal.window()).toBe(PICTURE));
  });
});

describe("--reconnect", () => {
  test("says when the link drops and when it is back, and sends the new link none of the old keys", async () => {
    const far = await serve("hi ");
    const running = start(`connect -f amiga --reconnect --char-delay 300 ${far.address}`);
    running.child.stdin.write("x".repeat(500));
    await until(() => expect(far.got).not.toBe(""));
    far.sockets[0].destroy();
    await until(() => expect(running.out).toBe("hi hi "));
    far.got = "";
    running.child.stdin.write("new");
    await until(() => expect(far.got).toBe("new"));
    expect(running.err).toMatch(/connected to .*\n.*the link dropped.*\n.*the link is back\n$/);
  });

  test("on a terminal, keeps its messages out of the picture", async () => {
    const far = await serve("");
    const terminal = onTerminal(`termconv connect -f amiga --reconnect ${far.address}`);
    await until(() => expect(far.sockets.length).toBe(1));
    far.sockets[0].end("one\ntwo\x1b[H");
    await until(() => expect(far.sockets.length).toBe(2));
    far.sockets[1].write("O");
    await until(() =>
      expect(terminal.window()).toMatch(/\none\ntwo\ntermconv: .*dropped.*\ntermconv: .*back\nOne\ntwo$/),
    );
  });
});

test("a serial port that is in use is reported as that", async () => {
  const { pair, stdio } = serialLine();
  let got = "";
  pair.master.on("data", (data) => (got += latin1(data)));
  start(`connect -f amiga ${pair.ptsName}`, { stdio }).child.stdin.write("x");
  await until(() => expect(got).toBe("x"));
  expect(termconv(`connect -f amiga ${pair.ptsName}`)).toMatchObject({
    status: 2,
    err: expect.stringMatching(/^termconv: \S+: this port is in use by another program.*\n$/),
  });
  const waiting = start(`connect -f amiga --reconnect ${pair.ptsName}`, { stdio });
  await until(() => expect(waiting.err).toContain("in use"));
});

test("an old recording is replaced only once there is a session", () => {
  const cwd = folderWith({ record: "the old session" });
  termconv("run --record record -- ./missing", { cwd });
  expect(readFileSync(join(cwd, "record"), "utf8")).toBe("the old session");
  termconv("run -f amiga --record record -- printf new", { cwd });
  expect(readFileSync(join(cwd, "record"), "utf8")).toBe("new");
});
