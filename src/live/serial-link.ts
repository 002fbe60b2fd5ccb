import { existsSync, readSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { messageOf, quote, TermconvError } from "../util/errors.js";
import { type Link, LinkDown, LinkUnusable } from "./endpoint.js";
import { optional } from "./optional.js";
import { isBusy, within, writeWhenReady } from "./waiting.js";

type Port = Awaited<ReturnType<typeof import("serialport").SerialPort.binding.open>>;

const PARITIES = { N: "none", E: "even", O: "odd" } as const;

/** The bits that carry each byte on the line. */
interface Framing {
  readonly dataBits: 5 | 6 | 7 | 8;
  readonly parity: (typeof PARITIES)[keyof typeof PARITIES];
  readonly stopBits: 1 | 2;
}

export interface SerialOptions {
  readonly baud: number;
  readonly framing: Framing;
  /** With `obeys xoff`, termconv pauses when it receives XOFF, but never sends XOFF itself. */
  readonly flow: "none" | "rtscts" | "xonxoff" | "obeys xoff";
}

export function framingNamed(given: string): Framing {
  const [, dataBits, parity, stopBits] = /^([5-8])-?([NEO])-?([12])$/.exec(given.toUpperCase()) ?? [];
  if (parity !== undefined)
    return { dataBits: +dataBits, parity: PARITIES[parity as keyof typeof PARITIES], stopBits: +stopBits } as Framing;
  const choices = "5, 6, 7 or 8 data bits, the parity N, E or O, and 1 or 2 stop bits, as in 8N1 or 7E1";
  throw new TermconvError(`${quote(given)} is no serial setting: give ${choices}`);
}

/** The binding's messages for a port that another program has locked or opened exclusively, or on Windows opened at all. */
const IN_USE = /cannot lock port|resource busy|access denied/i;
const CLOSE_WAIT_MS = 200;

/** On Unix the port's own `read` takes an empty read as a reason to try again, and spins for ever after a hang-up. */
async function readPort(port: Port, buffer: Buffer): Promise<number> {
  if (!("poller" in port)) return (await port.read(buffer, 0, buffer.length)).bytesRead;
  // Yield to the event loop, so that a line which always has more data does not block keys and signals.
  await nextTurn();
  while (port.fd !== null) {
    try {
      return readSync(port.fd, buffer);
    } catch (error) {
      if (!isBusy(error)) throw error;
    }
    await new Promise((resolve, reject) =>
      port.poller.once("readable", (error) => (error ? reject(error) : resolve(0))),
    );
  }
  return 0;
}

class SerialLink implements Link {
  readonly received = this.read();
  private sending = false;
  private closed = false;

  constructor(
    private readonly port: Port,
    private readonly dataBits: number,
  ) {}

  /** The caller must send one batch at a time. A failure is reported by the reading side. */
  async send(bytes: Uint8Array): Promise<void> {
    this.sending = true;
    await this.write(bytes).catch(() => {});
    this.sending = false;
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    const ignore = (): void => {};
    // A drain that is waiting on a stalled line would otherwise keep the process from ending.
    if (this.sending) await this.port.flush().catch(ignore);
    await within(CLOSE_WAIT_MS, this.port.close().catch(ignore));
  }

  private async write(bytes: Uint8Array): Promise<void> {
    const { port } = this;
    // The port's poller waits for one kind of event at a time, so its own `write` and a read would cancel each other.
    if ("poller" in port && port.fd !== null) await writeWhenReady(port.fd, bytes, () => this.closed);
    else await port.write(Buffer.from(bytes));
    // Waiting for the line to drain keeps the backlog in the source's screen, where it is painted once.
    if (!this.closed) await port.drain();
  }

  private async *read(): AsyncGenerator<Uint8Array> {
    const buffer = Buffer.alloc(4096);
    // A serial line has no close event. A device that is unplugged shows as an empty or a failed read.
    const read = (): Promise<number> => readPort(this.port, buffer).catch(() => 0);
    for (let count = await read(); count > 0 && !this.closed; count = await read()) {
      // Some adapters hand over the parity bit as well.
      for (let at = 0; at < count && this.dataBits < 8; at++) buffer[at] &= (1 << this.dataBits) - 1;
      yield buffer.subarray(0, count);
    }
  }
}

export async function openSerial(path: string, { baud, framing, flow }: SerialOptions): Promise<Link> {
  if (process.platform !== "win32" && !existsSync(path)) {
    throw new LinkDown(`${path}: no such device: check the cable and the name, or give HOST:PORT for TCP`);
  }
  const { SerialPort } = await optional("serialport@13", "a serial link", () => import("serialport"));
  const settings = {
    baudRate: baud,
    ...framing,
    rtscts: flow === "rtscts",
    xon: flow === "xonxoff" || flow === "obeys xoff",
    xoff: flow === "xonxoff",
  };
  const port = await SerialPort.binding.open({ path, ...settings }).catch((error: unknown) => {
    const cause = messageOf(error);
    throw new LinkUnusable(
      IN_USE.test(cause)
        ? `${path}: this port is in use by another program: close that one first`
        : `${path}: cannot open it as a serial device (${cause}): check its name and your rights to it`,
    );
  });
  // On Windows the binding holds RTS low, and many machines then send nothing. A pty has no such lines, and refuses.
  if (flow !== "rtscts") await port.set({ rts: true, dtr: true, brk: false, cts: false, dsr: false }).catch(() => {});
  return new SerialLink(port, framing.dataBits);
}
