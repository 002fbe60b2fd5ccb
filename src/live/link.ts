import { once } from "node:events";
import { existsSync, readSync } from "node:fs";
import { connect } from "node:net";
import type { Duplex } from "node:stream";
import { DEFAULT_BAUD } from "../convert/conversion.js";
import { messageOf, TermconvError } from "../ir/errors.js";
import { type Endpoint, isBusy } from "./endpoint.js";
import { optional } from "./optional.js";
import { TelnetClient } from "./telnet-client.js";

/** A link that is not there now, but may be later. */
export class LinkDown extends TermconvError {}

/** A TCP connection or a serial line. `received` ends when the other side closes. */
export interface Link extends Endpoint {
  close(): Promise<void>;
}

const TCP_FAULTS: Readonly<Record<string, string>> = {
  ECONNREFUSED: "connection refused: start the emulator or server, and check the port",
  ENOTFOUND: "no such host: check its name",
  EAI_AGAIN: "the host's name could not be looked up: check it, and your network",
};

const write = (stream: Duplex, bytes: Uint8Array): Promise<void> =>
  new Promise((resolve) => (stream.writable ? stream.write(Buffer.from(bytes), () => resolve()) : resolve()));

async function openTcp(name: string, host: string, port: number, raw: boolean): Promise<Link> {
  if (port < 1 || port > 0xffff) throw new TermconvError(`${name}: a port is a number from 1 to 65535`);
  const socket = connect({ host, port, noDelay: true });
  const fault = (error: unknown, lead: string): LinkDown =>
    new LinkDown(
      `${name}: ${TCP_FAULTS[(error as NodeJS.ErrnoException).code ?? ""] ?? `${lead} (${messageOf(error)})`}`,
    );
  await once(socket, "connect").catch((error: unknown) => {
    throw fault(error, "cannot connect");
  });
  // A fault is reported by the reading side.
  socket.on("error", () => {});
  const telnet = new TelnetClient((answer) => void write(socket, answer), raw);
  async function* received(): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of socket) yield telnet.receive(chunk);
    } catch (error) {
      throw fault(error, "the link dropped");
    }
    yield telnet.end();
  }
  return {
    received: received(),
    send: (bytes) => write(socket, telnet.encode(bytes)),
    close: () => new Promise((resolve) => (socket.writable ? socket.end(resolve) : resolve())),
  };
}

type Port = Awaited<ReturnType<typeof import("serialport").SerialPort.binding.open>>;

/** On Unix the port's own `read` takes an empty read as a reason to try again, and spins for ever after a hang-up. */
async function readPort(port: Port, buffer: Buffer): Promise<number> {
  if (!("poller" in port)) return (await port.read(buffer, 0, buffer.length)).bytesRead;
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

async function openSerial(path: string, baudRate: number): Promise<Link> {
  if (process.platform !== "win32" && !existsSync(path)) {
    throw new LinkDown(`${path}: no such device: check the cable and the name, or give HOST:PORT for TCP`);
  }
  const { SerialPort } = await optional("serialport@13", "a serial link", () => import("serialport"));
  const settings = { baudRate, dataBits: 8, parity: "none", stopBits: 1, xon: false, xoff: false } as const;
  const port = await SerialPort.binding.open({ path, ...settings }).catch((error: unknown) => {
    throw new LinkDown(
      `${path}: cannot open it as a serial device (${messageOf(error)}): check its name and your rights to it`,
    );
  });
  async function* received(): AsyncGenerator<Uint8Array> {
    const buffer = Buffer.alloc(4096);
    // A device that goes away shows as an empty or failed read, which is all the closing that a serial line has.
    const read = (): Promise<number> => readPort(port, buffer).catch(() => 0);
    for (let count = await read(); count > 0; count = await read()) yield buffer.subarray(0, count);
  }
  let sent: Promise<void> = Promise.resolve();
  return {
    received: received(),
    send: (bytes) => {
      const copy = Buffer.from(bytes);
      // Waiting for the line to drain keeps the backlog in the source's screen, where it is painted once.
      sent = sent.then(() => port.write(copy).then(() => port.drain())).catch(() => {});
      return sent;
    },
    close: () => port.close().catch(() => {}),
  };
}

/** `name` is `HOST:PORT` or a serial device. */
export function openLink(name: string, { baud = DEFAULT_BAUD, raw = false }): Promise<Link> {
  const [, host, port] = /^([^/\\]*):(\d+)$/.exec(name) ?? [];
  return port === undefined
    ? openSerial(name, baud)
    : openTcp(name, host.replace(/^\[|\]$/g, "") || "localhost", Number(port), raw);
}
