import { once } from "node:events";
import { type ConnectOpts, Socket, type SocketConstructorOpts } from "node:net";
import { messageOf, TermconvError } from "../util/errors.js";
import { Output } from "../util/output.js";
import { type Link, LinkDown } from "./endpoint.js";
import { TelnetClient, type TerminalIdentity } from "./telnet-client.js";
import { Wakeup, within } from "./waiting.js";

export interface TcpOptions {
  /** Telnet is never spoken. */
  readonly raw?: boolean | undefined;
  /** This is set if termconv is the terminal, so that it can tell a telnet host its type and size. */
  readonly terminal?: TerminalIdentity | undefined;
}

const TCP_FAULTS: Readonly<Record<string, string>> = {
  ECONNREFUSED: "connection refused: start the emulator or server, and check the port",
  ENOTFOUND: "no such host: check its name",
  EAI_AGAIN: "the host's name could not be looked up: check it, and your network",
};

const READ_SIZE = 32 * 1024;
/** Telnet's answers are dropped once this much is waiting for a peer that negotiates without ever reading. */
const MOST_UNSENT_ANSWERS = 64 * 1024;
/** How long an FF that may start a negotiation waits for the rest of it. */
const NEGOTIATION_WAIT_MS = 1000;
const CLOSE_WAIT_MS = 200;
/**
 * A peer that has sent nothing for this long has nothing more on its way. In a burst, TCP itself makes longer pauses,
 * to wait for acknowledgements.
 */
const QUIET_MS = { usually: 2, afterBurst: 250 };
/** This is a little less than TCP sends before it first waits for an acknowledgement. */
const LEAST_BURST = 12 * 1024;

/** Node destroys a socket when a write to it fails, and with it all that has arrived but has not been read. */
class OutlastingSocket extends Socket {
  writeFault: NodeJS.ErrnoException | undefined;

  /** With no `_writev`, every write goes through `_write`. */
  override _writev = undefined;

  override _write(chunk: Buffer, encoding: BufferEncoding, done: () => void): void {
    if (this.writeFault) done();
    else
      super._write(chunk, encoding, (error) => {
        this.writeFault ??= error ?? undefined;
        done();
      });
  }
}

/**
 * A peer that has closed answers any write with a reset, and discards what it has not yet delivered. So answers to its
 * questions wait until all that it has sent has been read.
 */
class TcpLink implements Link {
  readonly received = this.read();
  private readonly socket: OutlastingSocket;
  private readonly telnet: TelnetClient;
  /** Every read reuses this buffer. Under heavy input, new buffers would be made faster than they are collected. */
  private readonly buffer = new Uint8Array(READ_SIZE);
  private unread = 0;
  /** How much has come since the peer was last silent. */
  private burst = 0;
  /** How long the queued answers have waited for silence, and how many bytes have come in that time. */
  private readonly lull = { ms: 0, bytes: 0 };
  private readonly answers = new Output();
  private unsentAnswers = 0;
  private readonly awaitingQuiet: (() => void)[] = [];
  private ended = false;
  private closed = false;
  private failure: unknown;
  private readonly news = new Wakeup();

  constructor(
    private readonly name: string,
    host: string,
    port: number,
    { raw = false, terminal }: TcpOptions,
  ) {
    const callback = (count: number): boolean => {
      this.unread = count;
      this.burst += count;
      this.news.ring();
      // No more is read until these bytes have been used.
      return false;
    };
    const end = (error?: unknown): void => {
      this.ended = true;
      this.failure ??= error;
      this.news.ring();
    };
    const options: SocketConstructorOpts & ConnectOpts = { onread: { buffer: this.buffer, callback } };
    this.socket = new OutlastingSocket(options).setNoDelay().connect({ host, port });
    this.socket.on("end", end).on("error", end);
    this.telnet = new TelnetClient((answers) => this.answer(answers), raw, terminal);
  }

  async connected(signal: AbortSignal | undefined): Promise<this> {
    await once(this.socket, "connect", { signal }).catch((error: unknown) => {
      this.socket.destroy();
      throw this.fault(error, "cannot connect");
    });
    return this;
  }

  send(bytes: Uint8Array): Promise<void> {
    this.sendAnswers();
    return this.write(this.telnet.encode(bytes));
  }

  get echoes(): boolean {
    return this.telnet.hostEchoes;
  }

  resize(): void {
    this.telnet.tellSize();
    this.sendAnswers();
  }

  caughtUp(): Promise<void> {
    return new Promise((resolve) => this.awaitingQuiet.push(resolve));
  }

  async close(): Promise<void> {
    const { socket } = this;
    this.closed = true;
    this.news.ring();
    if (socket.writable) await within(CLOSE_WAIT_MS, new Promise<void>((resolve) => socket.end(resolve)));
    socket.destroy();
  }

  private async *read(): AsyncGenerator<Uint8Array> {
    const { telnet } = this;
    while (!this.closed) {
      if (this.unread > 0) {
        yield telnet.receive(this.buffer.subarray(0, this.unread));
        this.unread = 0;
        this.socket.resume();
      } else if (this.ended) {
        yield telnet.stopWaiting();
        // A reset is reported only once, perhaps to a write. EPIPE means that the peer had closed normally.
        const { writeFault } = this.socket;
        const failure = this.failure ?? (writeFault?.code === "EPIPE" ? undefined : writeFault);
        if (failure) throw this.fault(failure, "the link dropped");
        return;
      } else if (this.awaitingQuiet.length > 0) {
        await this.awaitQuiet();
      } else if (!telnet.waiting) {
        const since = performance.now();
        await this.news.wait();
        if (performance.now() - since > QUIET_MS.afterBurst) this.burst = this.unread;
      } else if (!(await within(NEGOTIATION_WAIT_MS, this.news.wait()))) {
        yield telnet.stopWaiting();
      }
    }
  }

  /** A trickle, such as a spinner, counts as quiet, since the last bytes of a closed peer would arrive at full speed. */
  private async awaitQuiet(): Promise<void> {
    const { lull } = this;
    const since = performance.now();
    const left = (this.burst > LEAST_BURST ? QUIET_MS.afterBurst : QUIET_MS.usually) - lull.ms;
    const hasNews = left > 0 && (await within(left, this.news.wait()));
    lull.ms += performance.now() - since;
    lull.bytes += this.unread;
    if (!hasNews || lull.bytes > LEAST_BURST) lull.ms = lull.bytes = 0;
    if (hasNews) return;
    this.burst = 0;
    for (const resolve of this.awaitingQuiet.splice(0)) resolve();
  }

  private answer(answers: Uint8Array): void {
    if (this.unsentAnswers >= MOST_UNSENT_ANSWERS) return;
    if (this.answers.length === 0) void this.caughtUp().then(() => this.sendAnswers());
    this.unsentAnswers += answers.length;
    this.answers.append(answers);
  }

  private sendAnswers(): void {
    const { length } = this.answers;
    if (length > 0) void this.write(this.answers.take()).then(() => (this.unsentAnswers -= length));
  }

  /** A fault is reported by the reading side. */
  private write(bytes: Uint8Array): Promise<void> {
    const { socket } = this;
    return new Promise((resolve) => (socket.writable ? socket.write(Buffer.from(bytes), () => resolve()) : resolve()));
  }

  private fault(error: unknown, lead: string): LinkDown {
    const known = TCP_FAULTS[(error as NodeJS.ErrnoException).code ?? ""];
    return new LinkDown(`${this.name}: ${known ?? `${lead} (${messageOf(error)})`}`);
  }
}

export async function openTcp(
  name: string,
  host: string,
  port: number,
  options: TcpOptions,
  signal?: AbortSignal,
): Promise<Link> {
  if (port < 1 || port > 0xffff) throw new TermconvError(`${name}: a port is a number from 1 to 65535`);
  return new TcpLink(name, host, port, options).connected(signal);
}
