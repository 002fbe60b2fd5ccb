import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { Converter } from "../../src/index.js";
import { launch } from "../../src/session.js";
import { bytes, latin1 } from "../support/cases.js";
import { folderWith, script, start, termconv, until } from "../support/command.js";
import { some } from "../support/effort.js";
import { onTerminal, serve, shell } from "../support/live.js";

describe("a peer that closes without reading", () => {
  /** It is a process of its own, which is gone while the system still delivers what it wrote. */
  async function hastyPeer(data: string) {
    const cwd = folderWith({ data });
    const code = `const data = fs.readFileSync("data");
      const server = net.createServer({ pauseOnConnect: true }, (socket) => socket.write(data, () => process.exit()));
      server.listen(0, "127.0.0.1", () => console.log(server.address().port));`;
    const peer = spawn(process.execPath, ["-e", code], { cwd });
    onTestFinished(() => void peer.kill());
    const [port] = await once(peer.stdout, "data");
    return { address: `127.0.0.1:${Number(port)}`, record: join(cwd, "record") };
  }
  const lines = (count: number, query = "") =>
    Array.from({ length: count }, (_, at) => `${at}\n${at % 500 === 0 ? query : ""}`).join("");

  test.each(
    some(
      [
        ["questions", "", lines(200_000, "\x9b6n")],
        ["telnet's options", "\xff\xfd\x18\xff\xfb\x01", lines(200_000)],
      ],
      2,
    ),
  )("has all of its output shown and recorded, although it asks %s", async (_, opening, data) => {
    const { address, record } = await hastyPeer(opening + data);
    const { status, out } = termconv(["connect", "-f", "amiga", "-t", "text", "--record", record, address]);
    expect([status, out === lines(200_000), latin1(readFileSync(record)) === data]).toEqual([0, true, true]);
  });

  test("is not answered in the pauses of a burst, but is once it waits", async () => {
    let got = "";
    const { address } = await serve(async (socket) => {
      socket.on("data", (data) => socket.end(`${got}|${latin1(data).slice(1)}`)).write(bytes(`\x9b6n${lines(5000)}\f`));
      await sleep(20);
      got = "after the pause";
      socket.write("\r");
    });
    const running = start(["connect", "-f", "amiga", "-t", "text", address]);
    expect([await running.ended, running.out.split("\n").at(-2)]).toEqual([0, "after the pause|1;1R"]);
  });

  test("is answered after a burst, although a spinner keeps it from falling silent", async () => {
    const { address } = await serve((socket) => {
      const spinner = setInterval(() => socket.write("\r"), 50);
      socket.on("close", () => clearInterval(spinner));
      socket.on("data", (data) => {
        clearInterval(spinner);
        socket.end(data.subarray(1));
      });
      socket.write(bytes(`${lines(5000)}\f\x9b6n`));
    });
    const running = start(["connect", "-f", "amiga", "-t", "text", address]);
    expect([await running.ended, running.out.split("\n").at(-2)]).toEqual([0, "1;1R"]);
  });

  test("loses nothing that has arrived when keys cannot be written to it", async () => {
    const { address, record } = await hastyPeer(lines(12_000));
    // The delay keeps most of the text unread while the keys fail.
    const running = start(["connect", "-f", "amiga", "-t", "text", "--char-delay", "1", "--record", record, address]);
    running.child.stdout.pause();
    await until(() => expect(statSync(record).size).toBeGreaterThan(0));
    running.child.stdin.write("x".repeat(200));
    await sleep(300);
    running.child.stdout.resume();
    await running.ended;
    expect(running.out).toBe(lines(12_000));
  });
});

describe("a terminal that has stopped reading", () => {
  async function stalled(command: string) {
    const cwd = folderWith({ log: "a line of a long log\n".repeat(200_000) });
    const terminal = onTerminal(`trap : INT; cd ${cwd}; ${command}; echo $? >status`);
    await until(() => expect(terminal.out).toContain("line"));
    terminal.child.pause();
    await sleep(500);
    const status = () => until(() => readFileSync(join(cwd, "status"), "utf8").match(/^(\d+)\n/)[1]);
    expect(existsSync(join(cwd, "status"))).toBe(false);
    return { terminal, status };
  }
  const flood = (socket) => socket.write("a line of a long call\n".repeat(200_000));

  test.each(some(["termconv log", "termconv run -- cat log"], 2))(
    "does not keep SIGTERM from `%s`",
    async (command) => {
      const { terminal, status } = await stalled(command);
      terminal.signal("SIGTERM");
      await until(() => expect(terminal.state()).toBeUndefined());
      // The shell has a message of its own to write.
      terminal.child.resume();
      expect(await status()).toBe("143");
    },
  );

  test.each(some(["termconv log", "termconv run -- cat log"], 2, 1))(
    "does not keep Ctrl-C from `%s`",
    async (command) => {
      const { terminal, status } = await stalled(command);
      terminal.child.write("\x03");
      expect(await status()).toBe("130");
    },
  );

  test("does not keep the menu's q from connect", async () => {
    const { terminal, status } = await stalled(`termconv connect -f amiga ${(await serve(flood)).address}`);
    terminal.child.write("\x1dq");
    expect(await status()).toBe("0");
  });

  test("gets all of the output, and then the notes, once it reads again", async () => {
    const { terminal, status } = await stalled(
      "head -c 840000 log >short; printf '\\377' >>short; termconv -f xterm --charset utf-8 short",
    );
    await sleep(1200);
    terminal.child.resume();
    expect(await status()).toBe("0");
    await until(() => expect(terminal.out).toMatch(/log\r+\n\ufffd\r+\ntermconv: short: 1 place malformed/));
    expect(terminal.out.match(/a line of a long log\r+\n/g)).toHaveLength(40_000);
  });
});

describe("the end of piped input", () => {
  test.each(
    some(
      [
        ["a filter", "tr a-z A-Z", "hi\n", "hi\nHI\n"],
        ["a filter, after a line with no end", "wc -c", "abc", "abc3\n"],
        ["each reader in turn", "cat >/dev/null; cat; echo done", "hi\n", "hi\ndone\n"],
        ["a program that comes back to line mode", "stty raw; sleep 0.5; stty -raw; cat; echo done", "", "done\n"],
        ["a program with another key for it", "stty eof ^A; cat; echo done", "", "done\n"],
      ],
      6,
    ),
  )("reaches %s", (_, program, input, out) => {
    expect(termconv(shell("-t text", program), { input })).toMatchObject({ status: 0, out });
  });

  test("comes after all of a line that is longer than a terminal holds", () => {
    const cwd = folderWith({ line: `${"a".repeat(12_000)}\n` });
    script("cat line | termconv run -t text -- sh -c 'cat >copy'", cwd);
    expect(readFileSync(join(cwd, "copy"), "latin1")).toBe(`${"a".repeat(12_000)}\n`);
  });

  test("is not typed at a program that reads single keys", async () => {
    const running = start(shell("--line-buffered -t text", "stty -icanon min 0 time 8; echo ready; od -c"));
    await until(() => expect(running.out).toBe("ready\n"));
    running.child.stdin.end();
    expect([await running.ended, running.out]).toEqual([0, "ready\n0000000\n"]);
  });
});

describe("a key that the machine lacks", () => {
  test.each([
    ["pa€ss€", "pass", 2, "€ U+20AC"],
    ["\x1b[15~a", "a", 1, "F5"],
    ["\x1b[1;3D", "\xf2", 1, "Left with Shift, Alt or Ctrl"],
    ["\x1b[99~", "", 1, "the one that sends 1B 5B 39 39 7E"],
  ])("is counted by the library: %j", (typed, sent, count, example) => {
    const converter = new Converter({ from: "cpc" });
    expect(latin1(converter.keys(Buffer.from(typed)))).toBe(sent);
    expect(converter.losses).toEqual([{ kind: "key", count, example }]);
  });

  test("is not one that passes between terminals of a kind", () => {
    const converter = new Converter({ from: "xterm" });
    expect([latin1(converter.keys(bytes("\x1b[1;5D"))), converter.losses]).toEqual(["\x1b[1;5D", []]);
  });

  test("gets a note from run, and fails --strict", () => {
    expect(termconv(shell("--strict -f amiga -t text", "read word"), { input: Buffer.from("pa€ss\n") })).toMatchObject({
      status: 1,
      err: "termconv: sh: 1 key missing from the machine's keyboard (first: € U+20AC)\n",
    });
  });
});

test.runIf(process.platform === "linux")("a session's program has no other session's pty", async () => {
  const first = await launch(["sleep", "60"]);
  const second = await launch(["sh", "-c", "readlink /proc/$$/fd/*"], { timeout: 30_000 });
  await second.waitForExit();
  await Promise.all([first.close(), second.close()]);
  const terminals = second.snapshot().lines.filter((line) => /^\/dev\/pt/.test(line));
  expect([...new Set(terminals)]).toEqual([expect.stringMatching(/^\/dev\/pts\/\d+$/)]);
});

test("a failed step does not show hidden text", async () => {
  const session = await launch(["printf", "PIN \\033[8m4711\\033[m."], { timeout: 30_000 });
  await expect(session.waitFor("never")).rejects.toThrow(/\|PIN {5}\.$/);
  await session.close();
});

test("only its owner can read a recording, even one that replaces a public file", () => {
  const cwd = folderWith({ old: "an earlier recording" });
  chmodSync(join(cwd, "old"), 0o664);
  const { out } = script(
    "umask 0; for f in new old; do termconv run --record $f -- printf a >/dev/null; cat $f; done",
    cwd,
  );
  expect([out, ...["new", "old"].map((name) => statSync(join(cwd, name)).mode & 0o777)]).toEqual(["aa", 0o600, 0o600]);
});
