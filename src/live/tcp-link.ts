import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { messageOf, TermconvError } from "../util/errors.js";
import { Wakeup, within } from "./endpoint.js";
import { type Link, LinkDown } from "./link.js";
import { TelnetClient } from "./telnet-client.js";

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

class TcpLink implements Link {
  readonly received = this.read();
  private readonly socket: Socket;
  private readonly telnet: TelnetClient;
  /** Every read reuses this buffer. Under heavy input, new buffers would be made faster than they are collected. */
  private readonly buffer = new Uint8Array(READ_SIZE);
  private unread = 0;
  private unsentAnswers = 0;
  private ended = false;
  private closed = false;
  private failure: unknown;
  private readonly news = new Wakeup();

  constructor(
    private readonly name: string,
    host: string,
    port: number,
    raw: boolean,
  ) {
    const callback = (count: number): boolean => {
      this.unread = count;
      this.news.ring();
      // No more is read until these bytes have been used.
      return false;
    };
    const end = (error?: unknown): void => {
      this.ended = true;
      this.failure ??= error;
      this.news.ring();
    };
    this.socket = connect({ host, port, noDelay: true, onread: { buffer: this.buffer, callback } });
    this.socket.on("end", end).on("error", end);
    this.telnet = new TelnetClient((answers) => this.answer(answers), raw);
  }

  async connected(signal: AbortSignal | undefined): Promise<this> {
    await once(this.socket, "connect", { signal }).catch((error: unknown) => {
      this.socket.destroy();
      throw this.fault(error, "cannot connect");
    });
    return this;
  }

  send(bytes: Uint8Array): Promise<void> {
    return this.write(this.telnet.encode(bytes));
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
        if (this.failure) throw this.fault(this.failure, "the link dropped");
        return;
      } else if (!telnet.waiting) {
        await this.news.wait();
      } else if (!(await within(NEGOTIATION_WAIT_MS, this.news.wait()))) {
        yield telnet.stopWaiting();
      }
    }
  }

  private answer(answers: Uint8Array): void {
    const { length } = answers;
    if (this.unsentAnswers >= MOST_UNSENT_ANSWERS) return;
    this.unsentAnswers += length;
    void this.write(answers).then(() => (this.unsentAnswers -= length));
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

/** With `raw`, telnet is never spoken. */
export async function openTcp(
  name: string,
  host: string,
  port: number,
  raw: boolean,
  signal?: AbortSignal,
): Promise<Link> {
  if (port < 1 || port > 0xffff) throw new TermconvError(`${name}: a port is a number from 1 to 65535`);
  return new TcpLink(name, host, port, raw).connected(signal);
}
