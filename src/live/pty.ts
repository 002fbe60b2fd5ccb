import { spawn } from "node:child_process";
import { accessSync, closeSync, constants, openSync, readSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { ReadStream } from "node:tty";
import packageJson from "../../package.json" with { type: "json" };
import type { Size } from "../ir/sink.js";
import { CR, LF } from "../util/control-codes.js";
import { quote, TermconvError } from "../util/errors.js";
import type { Endpoint } from "./endpoint.js";
import { optional } from "./optional.js";
import { Wakeup, writeWhenReady } from "./waiting.js";
import { withWholeAddresses } from "./whole-addresses.js";

/** Node cannot read a terminal's modes, so `stty` is asked. */
async function modesOf(terminal: number): Promise<string> {
  const env = { PATH: `/usr/bin:/bin:${process.env.PATH ?? ""}`, LC_ALL: "C" };
  const { stdout } = spawn("stty", ["-a"], { stdio: [terminal, "pipe", "ignore"], env }).on("error", () => {});
  return stdout ? await text(stdout) : "";
}

/** Returns a terminal's end-of-input byte, but only in line mode. In any other mode that byte is an ordinary key. */
async function endOfInputByte(terminal: number): Promise<number | undefined> {
  const modes = await modesOf(terminal);
  const [, control, letter] = /\beof = (\^?)(.);/.exec(modes) ?? [];
  if (letter === undefined || !/\sicanon\b/.test(modes)) return undefined;
  return letter.charCodeAt(0) ^ (control ? 0x40 : 0);
}

/**
 * The addon inside @lydell/node-pty. The package's own wrapper closes the pty 200 ms after the child exits, read or
 * not, which loses the end of the output to a slow reader. So this file does the wrapper's job.
 */
interface Addon {
  fork(
    file: string,
    args: string[],
    env: string[],
    cwd: string,
    cols: number,
    rows: number,
    uid: number,
    gid: number,
    utf8: boolean,
    helperPath: string,
    onExit: (code: number, signal: number) => void,
  ): { fd: number; pid: number; pty: string };
  resize(fd: number, cols: number, rows: number, pixelWidth: number, pixelHeight: number): void;
}

interface ProgramOptions {
  /** A word that is not UTF-8 is given as its bytes. */
  readonly command: readonly (string | Buffer)[];
  readonly size: Size;
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  /** The arguments for `stty` that change the pty's default modes. */
  readonly modes: readonly string[];
  /** The bytes that start the source's cursor address, if its row or column can be the byte LF. */
  readonly addressWithLf: string | undefined;
  /** Sets the pty's IUTF8 mode, in which Backspace erases a whole UTF-8 character. */
  readonly utf8: boolean;
  /** The byte that the source's Backspace key sends. */
  readonly erase: string;
}

const PACKAGE = "@lydell/node-pty";
/** Before 1.2, the addon let a program inherit the ptys of all the sessions that were open. */
const VERSION = packageJson.optionalDependencies[PACKAGE];
const SAME_USER = -1;
/** How long a program has to leave line mode before it is told that its input has ended. */
const START_MS = 200;
/** This is a little less than the longest line that a terminal in line mode holds. */
const LONGEST_LINE = process.platform === "linux" ? 4000 : 1000;
const END_OF_INPUT_MS = { first: 25, longest: 1000 };
/** After the program ends, at most this much is read, so that a background job cannot keep the session open. */
const MOST_LEFT_OVER = 1024 * 1024;

function checkCommand(name: string, { cwd, env }: ProgramOptions): void {
  const candidates = name.includes("/")
    ? [name]
    : (env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));
  const isProgram = (path: string): boolean => {
    try {
      accessSync(path, constants.X_OK);
      return statSync(path).isFile();
    } catch {
      return false;
    }
  };
  if (!candidates.some((path) => isProgram(cwd === "." ? path : resolve(cwd, path))))
    throw new TermconvError(`${quote(name)}: command not found, or not executable: check its name and your PATH`);
}

/** The shell word for the nth argument. The addon can pass only UTF-8, so the shell makes other bytes with printf. */
function shellWord(word: string | Buffer, index: number): string {
  if (typeof word === "string") return `"\${${index + 1}}"`;
  return `"$(printf '${[...word].map((byte) => `\\${byte.toString(8)}`).join("")}')"`;
}

/** A program on a pty of its own. */
export class Program implements Endpoint {
  /** The exit status as a shell reports it: 128 plus the signal's number, if a signal ended the program. */
  status: number | undefined;
  readonly exited: Promise<void>;
  readonly pid: number;
  private readonly master: number;
  private readonly slave: number;
  private readonly stream: ReadStream;
  private readonly addressWithLf: string | undefined;
  private readonly news = new Wakeup();
  private readonly started = performance.now();
  isHeld = false;
  wasSignalled = false;
  private closed = false;
  private lineLength = 0;

  static async start(options: ProgramOptions): Promise<Program> {
    const [name] = options.command;
    if (typeof name === "string") checkCommand(name, options);
    if (process.platform === "win32") throw new TermconvError("run needs a Unix pty: on Windows, use it inside WSL");
    const require = createRequire(import.meta.url);
    const addon: Addon = await optional(`${PACKAGE}@${VERSION}`, "run", () => require(PACKAGE).native);
    const platform = `${process.platform}-${process.arch}`;
    const main = createRequire(require.resolve(PACKAGE)).resolve(`${PACKAGE}-${platform}`);
    // Only macOS starts a program by way of this helper.
    return new Program(addon, join(main, "../../prebuilds", platform, "spawn-helper"), options);
  }

  private constructor(
    private readonly addon: Addon,
    helperPath: string,
    { command, cwd, size, env, modes, addressWithLf, utf8, erase }: ProgramOptions,
  ) {
    this.addressWithLf = addressWithLf;
    // The modes have to be set before the program's first byte, so a shell sets them and then becomes the program.
    const script = `stty ${modes.join(" ")} erase "$0"; exec ${command.map(shellWord).join(" ")}`;
    const onExit = new Wakeup();
    this.exited = onExit.wait();
    const args = ["-c", script, erase, ...command.map(String)];
    const child = addon.fork(
      "/bin/sh",
      args,
      Object.entries(env).flatMap(([name, value]) => (value === undefined ? [] : [`${name}=${value}`])),
      cwd,
      size.cols,
      size.rows,
      SAME_USER,
      SAME_USER,
      utf8,
      helperPath,
      (code, signal) => {
        this.status = signal ? 128 + signal : code;
        onExit.ring();
        this.news.ring();
      },
    );
    this.pid = child.pid;
    this.master = child.fd;
    // While the slave is open here too, the kernel keeps what the child wrote last.
    this.slave = openSync(child.pty, constants.O_RDWR | constants.O_NOCTTY);
    this.stream = new ReadStream(child.fd);
    this.stream.on("readable", this.news.ring).on("error", this.news.ring);
  }

  get received(): AsyncIterable<Uint8Array> {
    return this.addressWithLf ? withWholeAddresses(this.read(), this.addressWithLf, this) : this.read();
  }

  /** Whether the pty now puts a CR before each LF. */
  async addsCr(): Promise<boolean> {
    return !this.closed && /\sopost\b.*\sonlcr\b/s.test(await modesOf(this.slave));
  }

  /** Whether the program has written something that has not been received yet. */
  async hasMoreOutput(): Promise<boolean> {
    // A terminal's stream reads ahead only once it has been asked to.
    this.stream.read(0);
    await sleep(1);
    return this.stream.readableLength > 0;
  }

  /** A terminal in line mode drops the rest of a long line, so such a line is handed over in parts, by the end-of-input byte. */
  async send(bytes: Uint8Array): Promise<void> {
    let from = 0;
    for (let at = 0; at < bytes.length; at++) {
      this.lineLength = bytes[at] === LF || bytes[at] === CR ? 0 : this.lineLength + 1;
      if (this.lineLength < LONGEST_LINE) continue;
      this.lineLength = 0;
      await this.write(bytes.subarray(from, at + 1));
      await this.writeEndOfInput();
      from = at + 1;
    }
    await this.write(bytes.subarray(from));
  }

  private async writeEndOfInput(): Promise<void> {
    const byte = this.closed ? undefined : await endOfInputByte(this.slave);
    if (byte !== undefined) await this.write(Uint8Array.of(byte));
  }

  private async write(bytes: Uint8Array): Promise<void> {
    // If the write fails, the program has ended. The reading side reports that.
    await writeWhenReady(this.master, bytes, () => this.status !== undefined || this.closed).catch(() => {});
  }

  /** Every read sees the end of a pipe, but only one read sees a terminal's end-of-input byte. So the byte is repeated. */
  async endInput(): Promise<void> {
    await sleep(Math.max(0, this.started + START_MS - performance.now()));
    const { first, longest } = END_OF_INPUT_MS;
    for (let wait = first; this.status === undefined && !this.closed; wait = Math.min(2 * wait, longest)) {
      await this.writeEndOfInput();
      await sleep(wait);
    }
  }

  resize({ cols, rows }: Size): void {
    if (!this.closed) this.addon.resize(this.master, cols, rows, 0, 0);
  }

  /** Signals the program and whatever it started. A stopped program is continued, so that it can act on the signal. */
  kill(signal: NodeJS.Signals): void {
    this.wasSignalled = true;
    this.signal(signal);
    this.hold(false);
  }

  /** Stops the program and whatever it started, or lets them go on. */
  hold(on: boolean): void {
    if (on !== this.isHeld) this.signal(on ? "SIGSTOP" : "SIGCONT");
    this.isHeld = on;
  }

  private signal(signal: NodeJS.Signals): void {
    // Straight after the fork, the child may not lead a group yet.
    for (const target of this.status === undefined ? [-this.pid, this.pid] : [-this.pid]) {
      try {
        process.kill(target, signal);
        return;
      } catch {
        // That process or group no longer exists.
      }
    }
  }

  /** Hangs up, as closing a terminal does. */
  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.kill("SIGHUP");
    this.stream.destroy();
    closeSync(this.slave);
    this.news.ring();
  }

  private async *read(): AsyncGenerator<Uint8Array> {
    const leftOver = Buffer.alloc(64 * 1024);
    for (let drained = 0; !this.closed && drained < MOST_LEFT_OVER; ) {
      const chunk: Buffer | null = this.stream.read();
      const ended = this.status !== undefined;
      const bytes = chunk ?? leftOver.subarray(0, ended ? this.readNow(leftOver) : 0);
      if (ended) drained += bytes.length;
      if (bytes.length > 0) yield bytes;
      else if (ended) return;
      else await this.news.wait();
    }
  }

  private readNow(buffer: Buffer): number {
    try {
      return readSync(this.master, buffer);
    } catch {
      return 0;
    }
  }
}
