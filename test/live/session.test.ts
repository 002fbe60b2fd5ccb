import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { findDialect } from "../../src/convert/catalogue.js";
import { KeyDecoder, keyEncoder } from "../../src/dialects/kit/keyboard.js";
import { bytes, latin1, MACHINES } from "../support/cases.js";
import { BIN, ENV, folderWith, start, termconv, until } from "../support/command.js";
import { scaled, slowTest, some } from "../support/effort.js";
import { isRunning, onTerminal, serialLine, serve, shell } from "../support/live.js";

describe("run", () => {
  test("gives the program its terminal type, its size and an unprocessed pty, and passes on its status", () => {
    const { status, out } = termconv(
      shell("-f amiga --size 40x9 -t text", "echo $TERM; stty size; stty -a | grep -o -- -opost; exit 7"),
    );
    expect([status, out]).toEqual([7, "amiga\n9 40\n-opost\n"]);
    expect(termconv(shell("-f amiga", "kill -TERM $$")).status).toBe(143);
  });

  test("gives the program a locale that suits the source", () => {
    const ctype = (from: string, LANG: string) =>
      termconv(shell(`-f ${from} -t text`, "echo $LC_CTYPE"), { env: { ...ENV, LC_ALL: "", LC_CTYPE: "", LANG } }).out;
    expect([ctype("amiga", "C.UTF-8"), ctype("xterm", "C")]).toEqual(["C\n", "C.UTF-8\n"]);
  });

  slowTest("loses no line of a fast program, even when the reader pauses across its exit", async () => {
    const expected = `${Array.from({ length: 30_000 }, (_, at) => at + 1).join("\n")}\n`;
    for (let round = 0; round < scaled(10); round++) {
      const attempts = Array.from({ length: 5 }, async (_, nth) => {
        const running = start("run -f amiga -t text -- seq 30000");
        running.child.stdin.end();
        if (nth % 2 === 0) {
          running.child.stdout.pause();
          await sleep(round === 0 ? 1500 : 300);
          running.child.stdout.resume();
        }
        return [await running.ended, running.out === expected];
      });
      expect(await Promise.all(attempts)).toEqual(Array(5).fill([0, true]));
    }
  });

  test("sends keys in the source's codes, answers its questions, and records its bytes", async () => {
    const record = join(folderWith(), "record");
    const running = start(
      shell(
        `-f amiga -t text --line-buffered --record ${record}`,
        "stty raw -echo; printf 'ok\\n\\2330 q'; head -c 16 | od -An -tx1",
      ),
    );
    await until(() => expect(running.out).toBe("ok\n"));
    running.child.stdin.end("\x1b[Aé\x1b");
    expect(await running.ended).toBe(0);
    expect(running.out).toBe("ok\n 9b 31 3b 31 3b 32 35 3b 38 30 20 72 9b 41 e9 1b\n");
    expect(readFileSync(record, "latin1")).toMatch(/^ok\n\x9b0 q 9b/);
  });

  test.each(some(["SIGINT", "SIGTERM", "SIGHUP"], 3))(
    "%s leaves no child behind, even one that ignores it",
    async (signal) => {
      const running = start(
        shell("-f amiga", "trap '' INT TERM HUP; printf '\\2330 p%s.' $$; while :; do sleep 1; done"),
      );
      await until(() => expect(running.out).toMatch(/\d+\./));
      running.child.kill(signal);
      expect(await running.ended).toBe(signal);
      expect(running.out).toMatch(/\x1b\[\?25h$/);
      await until(() => expect(isRunning(Number(/(\d+)\./.exec(running.out)[1]))).toBe(false));
    },
  );

  test("follows the window's size, and puts the terminal's modes back", async () => {
    const terminal = onTerminal(
      `stty -g | cksum; termconv run -f amiga -- sh -c 'trap "stty size; exit" WINCH; echo ready; while :; do sleep 0.05; done'; stty -g | cksum; echo done; read`,
    );
    await until(() => expect(terminal.out).toContain("ready"));
    terminal.child.resize(70, 20);
    await until(() => expect(terminal.out).toContain("done"));
    const [before, , size, after] = terminal.screen().split("\n");
    expect([size, after]).toEqual(["20 70", before]);
  });

  test("a size that was given stays when the window changes", async () => {
    const terminal = onTerminal(
      "termconv run -f amiga --size 40x10 -- sh -c 'echo ready; head -c 1 >/dev/null; stty size'; echo done; read",
    );
    await until(() => expect(terminal.out).toContain("ready"));
    terminal.child.resize(70, 20);
    await until(() => expect(terminal.out).toMatch(/ready.*ready/s));
    terminal.child.write("x\r");
    await until(() => expect(terminal.out).toContain("done"));
    expect(terminal.screen()).toContain("10 40");
  });

  test("a shell works through both directions at once", async () => {
    const inner = `"${process.execPath}" "${BIN}" run -f xterm -t cpc --to-size 80x25 --force -- env PS1='ready> ' bash --norc`;
    const terminal = onTerminal(`termconv run -f cpc --size 80x25 -- ${inner}; echo status $?; read`);
    await until(() => expect(terminal.out).toContain("ready>"));
    terminal.child.write("printf '\\033[10;10H£%s\\n' $((6*8))x\x7f\x1b[D\x1b[D\x7f7\r");
    await until(() => expect(terminal.screen().split("\n")[9]).toBe("         £42"));
    terminal.child.write("exit 3\r");
    await until(() => expect(terminal.out).toContain("status 3"));
  });

  test("legacy bytes are not written to a terminal unasked", async () => {
    const terminal = onTerminal("echo a | termconv -t cpc; echo status $?; read");
    await until(() => expect(terminal.out).toMatch(/would garble this terminal.*termconv -f cpc.*\s+status 2/));
  });

  test("with --link the old machine is the program's terminal", async () => {
    const far = await serve("");
    const running = start(
      shell(`-f xterm -t amiga --to-size 60x10 --link ${far.address}`, 'stty size; read line; echo "[$line]"'),
    );
    // The machine has been in use, so it is reset first, as by --clear.
    const cleared = termconv("-f xterm -t amiga --to-size 60x10 --clear", { input: "10 60\n" });
    await until(() => expect(far.got).toBe(latin1(cleared.bytes)));
    far.sockets[0].write(bytes("caf\xe9x\b\r"));
    expect(await running.ended).toBe(0);
    await until(() => expect(far.got).toMatch(/\n\[caf\xe9\]\n$/));
  });

  test("a link that drops ends the program, with one line", async () => {
    const far = await serve("");
    const running = start(shell(`-t amiga --link ${far.address}`, "echo $$; sleep 60"));
    await until(() => expect(far.got).toMatch(/\n/));
    far.sockets[0].end();
    expect([await running.ended, running.err]).toEqual([2, expect.stringMatching(/^termconv: .*closed the link.*\n$/)]);
    expect(isRunning(Number(/(\d+)\n/.exec(far.got)[1]))).toBe(false);
  });
});

describe("connect", () => {
  test("shows the machine's text, answers it, and sends keys", async () => {
    const far = await serve("\x9b3;5Hcaf\xe9\x9b6n");
    const running = start(`connect -f amiga ${far.address}`);
    await until(() => expect(far.got).toBe("\x9b3;9R"));
    running.child.stdin.write("\x1b[Aéÿ");
    await until(() => expect(far.got).toBe("\x9b3;9R\x9bA\xe9\xff"));
    far.sockets[0].end();
    expect([await running.ended, running.out]).toEqual([0, expect.stringMatching(/café$/)]);
  });

  test("speaks telnet only if the other side starts it", async () => {
    const far = await serve("\xff\xfb\x01\xff\xfd\x18a\xff\xff");
    const running = start(`connect -f amiga ${far.address}`);
    await until(() => expect(running.out).toBe("aÿ"));
    running.child.stdin.write("ÿ\r");
    await until(() => expect(far.got).toBe("\xff\xfd\x01\xff\xfb\x18\xff\xff\r\0"));
    const glyphs = start(`connect -f amiga ${(await serve("\xff\xfbok")).address}`);
    await until(() => expect(glyphs.out).toBe("ÿûok"));
    const raw = start(`connect -f amiga --raw ${far.address}`);
    await until(() => expect(raw.out).toBe("ÿûÿýaÿÿ"));
  });

  test("--reconnect waits for the other side, and the menu quits", async () => {
    const far = await serve("hi ");
    const running = start(`connect -q -f amiga --reconnect ${far.address}`);
    await until(() => expect(running.out).toBe("hi "));
    far.sockets[0].end();
    await until(() => expect(running.out).toBe("hi hi "));
    running.child.stdin.write("\x1d\x1d\x1dq");
    expect(await running.ended).toBe(0);
  });

  test("a serial device is 8-bit clean", async () => {
    const { pair, stdio } = serialLine();
    let got = "";
    pair.master.on("data", (data) => (got += latin1(data)));
    const record = join(folderWith(), "record");
    const running = start(`connect -f amiga --baud 19200 --record ${record} ${pair.ptsName}`, { stdio });
    await until(() => {
      running.child.stdin.write("\x13");
      expect(got).toContain("\x13");
    });
    // Now that termconv holds the device, the test's own reader of it must not compete for the bytes.
    await once(pair.slave.destroy(), "close");
    const sent = "\x11\x13\r\n\xff\x03ok";
    pair.master.write(bytes(sent));
    await until(() => expect(readFileSync(record, "latin1")).toBe(sent));
    pair.master.destroy();
    expect(await running.ended).toBe(0);
  });

  test("a refused connection, a missing device and a missing command each get one line", async () => {
    const server = createServer();
    await once(server.listen(0, "127.0.0.1"), "listening");
    const { port } = server.address();
    await once(server.close(), "close");
    const missing = join(folderWith(), "missing");
    const results = [`connect -f amiga 127.0.0.1:${port}`, `connect -f amiga ${missing}`, `run -- ${missing}`].map(
      (args) => termconv(args),
    );
    expect(results).toMatchObject(
      [/refused/, /no such device/, /command not found/].map((cause) => ({
        status: 2,
        err: expect.stringMatching(new RegExp(`^.*${cause.source}.*\\n$`)),
      })),
    );
  });
});

test.each([...MACHINES, "xterm"])("each key of %s decodes to itself, byte by byte", (name) => {
  const { keyboard } = findDialect(name);
  const keys = [
    ...Object.keys(keyboard.keys).map((key) => ({ name: key })),
    { char: 0x61 },
    { char: name.startsWith("atascii") ? 0x2660 : 0xa3 },
    { char: 3 },
  ];
  for (const key of keys) {
    const decoded = [];
    const decoder = new KeyDecoder(keyboard, (one) => decoded.push(one));
    for (const byte of bytes(keyEncoder(keyboard)(key))) decoder.write(Uint8Array.of(byte));
    decoder.flush();
    expect(decoded).toEqual([key]);
  }
});
