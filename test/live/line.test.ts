// What a terminal program has: a local echo, the settings of a serial line, a slow line, and a way out.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { SerialPort } from "serialport";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { withWholeAddresses } from "../../src/live/whole-addresses.js";
import { connect, launch } from "../../src/session.js";
import { bytes, latin1 } from "../support/cases.js";
import { folderWith, start, termconv, until } from "../support/command.js";
import { some } from "../support/effort.js";
import { isRunning, onTerminal, serialLine, serve, shell } from "../support/live.js";

async function connected(address: string, options) {
  const session = await connect(address, { timeout: 30_000, ...options });
  onTestFinished(() => session.close());
  return session;
}

describe("a local echo", () => {
  test.each([
    ["cpm", ["ok", "\r\nok", "\nok"], ["> ac", "ok"]],
    ["xterm", ["ok", "\r\nok"], ["> ac", "ok"]],
    ["cpm", ["\r\n\r\nok"], ["> ac", "", "ok"]],
    ["atascii", ["ok"], ["> ac", "ok"]],
  ])("on %s shows text and one line end before %j", async (from, answers, lines) => {
    for (const answer of answers) {
      const far = await serve("> ");
      const session = await connected(far.address, { from, echo: true });
      await session.waitFor("> ");
      await session.type("b");
      for (const key of ["Backspace", "Backspace", "a", "Down", "c", "Return"]) await session.press(key);
      far.sockets[0].write(answer);
      await session.waitFor("ok");
      expect(session.snapshot().lines).toEqual(lines);
    }
  });

  test("leaves out only the first line end of an answer", async () => {
    const far = await serve(">");
    const session = await connected(far.address, { from: "cpm", echo: true });
    await session.waitFor(">");
    await session.press("Return");
    for (const letter of "AB") {
      far.sockets[0].write(`\r\n${letter}`);
      await session.waitFor(letter);
    }
    expect(session.snapshot().lines).toEqual([">", "A", "B"]);
  });

  test("waits for the end of a command", async () => {
    const far = await serve("a\x1b=");
    const session = await connected(far.address, { from: "adm3a", echo: true });
    await session.waitFor("a");
    await session.type("x");
    far.sockets[0].write("!!");
    await session.waitFor("x");
    expect(session.snapshot().lines).toEqual(["a", " x"]);
  });

  test("stops while a telnet host has the echo, as it does for a password", async () => {
    const far = await serve("\xff\xfb\x01Password:");
    const session = await connected(far.address, { from: "vt100", echo: true });
    await session.waitFor("Password:");
    await session.type("secret");
    far.sockets[0].write(bytes("\xff\xfc\x01>"));
    await session.waitFor(">");
    await session.type("ls");
    expect(session.snapshot().lines).toEqual(["Password:>ls"]);
  });

  test("takes the place of a pty's, and is not recorded", async () => {
    const record = join(folderWith(), "record");
    const running = start(
      shell(`-f adm3a --echo -t text --line-buffered --record ${record}`, "echo ok; read a; echo got $a"),
    );
    await until(() => expect(running.out).toBe("ok\n"));
    running.child.stdin.write("hi\r");
    await running.ended;
    expect([running.out, readFileSync(record, "latin1")]).toEqual(["ok\nhi\ngot hi\n", "ok\r\ngot hi\r\n"]);
  });

  test("is off unless it is asked for", async () => {
    const session = await connected((await serve("")).address, { from: "cpm" });
    await session.type("hi");
    expect(session.snapshot().lines).toEqual([]);
  });
});

describe("a serial line", () => {
  test.each([
    [{}, { dataBits: 8, parity: "none", stopBits: 1, rtscts: false, xon: false, xoff: false }],
    [
      { serial: "7e1", flow: "xonxoff" },
      { dataBits: 7, parity: "even", stopBits: 1, rtscts: false, xon: true, xoff: true },
    ],
    [{ from: "minitel" }, { baudRate: 1200, dataBits: 7, parity: "even", stopBits: 1, xon: false, xoff: false }],
    [
      { from: "minitel", baud: 4800, serial: "8N1" },
      { baudRate: 4800, dataBits: 8, parity: "none" },
    ],
    [
      { serial: "8O2", flow: "rtscts" },
      { dataBits: 8, parity: "odd", stopBits: 2, rtscts: true, xon: false, xoff: false },
    ],
  ])("is opened as %j asks, with RTS raised unless that controls the flow", async (options, settings) => {
    const { open } = SerialPort.binding;
    const lines = [];
    const spy = vi.spyOn(SerialPort.binding, "open").mockImplementation(async (given) => {
      const port = await open.call(SerialPort.binding, given);
      port.set = async (set) => void lines.push(set);
      return port;
    });
    onTestFinished(() => spy.mockRestore());
    await connected(serialLine().pair.ptsName, { from: "cpm", ...options });
    expect(spy.mock.calls[0][0]).toMatchObject(settings);
    expect(lines).toEqual(settings.rtscts ? [] : [expect.objectContaining({ rts: true, dtr: true, brk: false })]);
  });

  test("takes --serial and --flow, and drops the parity bit", async () => {
    const { pair, stdio } = serialLine();
    const running = start(`connect -f amiga --serial 7E2 --flow rtscts ${pair.ptsName}`, { stdio });
    const modes = () => String(execFileSync("stty", ["-a", "-F", pair.ptsName]));
    await until(() => expect(modes()).toMatch(/ cstopb.* crtscts/s));
    await once(pair.slave.destroy(), "close");
    await until(() => {
      pair.master.write(bytes("\xe8\xe9"));
      expect(running.out).toContain("hi");
    });
  });
});

describe("run --baud", () => {
  test("takes as long as the line would, and loses nothing", () => {
    const started = performance.now();
    const { out, status } = termconv(shell("-f cpm -t text --baud 2400", "printf %0240d 0"));
    expect([status, out]).toEqual([0, `${"0".repeat(240)}\n`]);
    expect(performance.now() - started).toBeGreaterThan(950);
  });

  test.each(
    some(
      [
        ["a signal", (child) => child.kill("SIGTERM")],
        ["Ctrl-C", (child) => child.stdin.write("\x03")],
      ],
      2,
    ),
  )("lets %s reach the program, though minutes of output are left", async (_, interrupt) => {
    const running = start(
      shell("-f adm3a --baud 110", 'trap "exit 3" INT TERM; printf %01900d; while :; do sleep 0.1; done'),
    );
    await until(() => expect(running.out).toMatch(/^0{4}/));
    interrupt(running.child);
    expect(await running.ended).toBe(3);
  });

  const stateOf = (pid: string) => /\) (.)/.exec(readFileSync(`/proc/${pid}/stat`, "utf8"))[1];

  test.runIf(process.platform === "linux").each([
    ["", /T/],
    ["trap : CONT;", /S/],
  ])("holds a program back, unless that would make it redraw: %j", async (trap, state) => {
    const session = start(shell("-f adm3a --baud 1200", `${trap} printf "$$ %02000d"; while :; do read a; done`));
    await until(() => expect(session.out).toMatch(/^\d+ 0{30}/));
    const [pid] = session.out.split(" ");
    expect(stateOf(pid)).toMatch(state);
    session.child.kill();
    await until(() => expect(isRunning(Number(pid))).toBe(false));
  });
});

describe("the menu under run", () => {
  const STUCK = `sh -c 'trap "" HUP INT TERM; stty raw; printf "pid $$."; head -c 1 | od -An -tx1; while :; do sleep 1; done'`;

  test("sends its own key, and ends a program that is stuck", async () => {
    const terminal = onTerminal(`termconv run -f cpm -- ${STUCK}; echo status $?`);
    await until(() => expect(terminal.screen()).toMatch(/pid \d+\./));
    const pid = Number(/pid (\d+)/.exec(terminal.screen())[1]);
    terminal.child.write("\x1d");
    await until(() => expect(terminal.window()).toContain("send Ctrl-]"));
    terminal.child.write("\x1d");
    await until(() => expect(terminal.window()).toContain(" 1d"));
    terminal.child.write("\x1dq");
    await until(() => expect(terminal.window()).toMatch(/pid .*status 0/s));
    expect(isRunning(pid)).toBe(false);
  });

  test("gives the status 0 for a program that the hang-up ends", async () => {
    const terminal = onTerminal(
      `termconv run -- sh -c 'trap "exit 5" HUP; echo ready; while :; do sleep 0.05; done'; echo status $?`,
    );
    await until(() => expect(terminal.screen()).toContain("ready"));
    terminal.child.write("\x1dq");
    await until(() => expect(terminal.window()).toContain("status 0"));
  });

  test("leaves piped input alone", async () => {
    expect(termconv(shell("-f cpm -t text", "head -n 1 | od -An -tx1"), { input: "\x1dq\r" }).out).toContain(
      "1d 71 0a",
    );
  });
});

test("a program under cpm has an ADM-3A's entry, and a pty that leaves LF alone", async () => {
  const session = await launch(["sh", "-c", 'printf old; tput clear; printf "$TERM\\nx"'], {
    from: "cpm",
    timeout: 30_000,
  });
  await session.waitForExit();
  await session.close();
  expect(session.snapshot().lines).toEqual(["adm3a", "     x"]);
});

test("a machine with a window, as the terminal, has the size of its tty", async () => {
  const inner = "termconv run -f xterm -t amiga --force -- stty size";
  const terminal = onTerminal(`TERM=amiga ${inner}; ${inner}`, { cols: 100, rows: 30 });
  await until(() => expect(terminal.out).toMatch(/30 100.*25 80/s));
});

describe("an address with an LF in it", () => {
  test.each(some(["", "stty -opost;"], 2))("reaches a Hazeltine and its recording whole, after %j", (modes) => {
    const record = join(folderWith(), "record");
    const addresses = "~\x11\n\x02a~\x11\x03\nb~\x11\n\nc~\x11\r\nd~\x11\n\re";
    termconv(["run", "-f", "hz1500", "--record", record, "--", "sh", "-c", `${modes} printf '%s\\n' "$0"`, addresses]);
    expect(readFileSync(record, "latin1")).toBe(addresses + (modes ? "\n" : "\r\n"));
  });

  test("is mended wherever a read ends", async () => {
    async function* byteByByte() {
      for (const byte of bytes("~~\x11\r\r\na\r\n~\x11\r\n\r\n")) yield Uint8Array.of(byte);
    }
    const tty = { addsCr: async () => true, hasMoreOutput: async () => true };
    let mended = "";
    for await (const part of withWholeAddresses(byteByByte(), "~\x11", tty)) mended += latin1(part);
    expect(mended).toBe("~~\x11\r\na\r\n~\x11\n\n");
  });
});
