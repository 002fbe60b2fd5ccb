import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import pty from "@lydell/node-pty";
import headless from "@xterm/headless";
import { onTestFinished } from "vitest";
import { bytes, latin1 } from "./cases.js";
import { BIN, ENV, folderWith } from "./command.js";

export const shell = (flags: string, script: string) => ["run", ...flags.split(" "), "--", "sh", "-c", script];

/** A server of the test's own on loopback. `got` is a byte string. A function in place of a greeting does all the talking. */
export async function serve(greeting: string | ((socket) => void)) {
  const far = { address: "", got: "", sockets: [] };
  const server = createServer({ noDelay: true }, (socket) => {
    far.sockets.push(socket.on("error", () => {}));
    if (typeof greeting !== "string") greeting(socket);
    else socket.on("data", (data) => (far.got += latin1(data))).write(bytes(greeting));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  far.address = `127.0.0.1:${server.address().port}`;
  onTestFinished(() => {
    server.close();
    for (const socket of far.sockets) socket.destroy();
  });
  return far;
}

/** A pty in place of a serial line, and the `stdio` for a child that is to open it. */
export function serialLine() {
  const pair = pty.open({ encoding: null });
  onTestFinished(() => {
    pair.master.destroy();
    pair.slave.destroy();
  });
  // The child would inherit the master, and so keep its own line from ever closing.
  const stdio = Array.from({ length: pair.fd + 1 }, (_, fd) => (fd < 3 || fd === pair.fd ? "pipe" : "ignore"));
  return { pair, stdio };
}

/** A script in which `termconv` is the command, on a pty of the test's own that xterm.js shows. */
export function onTerminal(script: string, { cols = 80, rows = 25 } = {}) {
  const pidFile = join(folderWith(), "pid");
  const define = `termconv() { sh -c 'echo $$ >"$0"; exec "$@"' "${pidFile}" "${process.execPath}" "${BIN}" "$@"; }; `;
  // The shell stays until the test ends, since node-pty can lose the last output of one that exits.
  const child = pty.spawn("bash", ["-c", `${define}${script}\nexec sleep 600`], { cols, rows, env: ENV });
  const xterm = new headless.Terminal({ cols, rows, allowProposedApi: true, logLevel: "off" });
  const linesFrom = (top: number) => {
    const buffer = xterm.buffer.active;
    const lines = Array.from({ length: buffer.length - top }, (_, row) => buffer.getLine(top + row));
    return lines.map((line) => line.translateToString().trimEnd()).join("\n");
  };
  const terminal = {
    child,
    xterm,
    out: "",
    /** With the scrollback. */
    screen: () => linesFrom(0),
    window: () => linesFrom(xterm.buffer.active.baseY).trimEnd(),
    /** On Linux: the state of the latest `termconv`, such as T for stopped. One that has ended has none. */
    state() {
      const stat = `/proc/${Number(readFileSync(pidFile, "utf8"))}/stat`;
      return existsSync(stat) ? /\) ([^Z])/.exec(readFileSync(stat, "utf8"))?.[1] : undefined;
    },
    /** For the latest `termconv`. */
    signal: (name: string) => process.kill(Number(readFileSync(pidFile, "utf8")), name),
    resize(cols: number, rows: number) {
      xterm.resize(cols, rows);
      child.resize(cols, rows);
    },
  };
  child.onData((text) => {
    terminal.out += text;
    xterm._core.writeSync(text);
  });
  onTestFinished(() => child.kill());
  return terminal;
}

export const isRunning = (pid: number) => {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
};
