import { DEFAULT_BAUD } from "../convert/conversion.js";
import type { Options } from "../convert/options.js";
import type { Dialect } from "../dialects/dialect.js";
import type { Link } from "./endpoint.js";
import { framingNamed, openSerial, type SerialOptions } from "./serial-link.js";
import { openTcp, type TcpOptions } from "./tcp-link.js";

const HOST_AND_PORT = /^([^/\\]*):(\d+)$/;

export const isTcp = (name: string): boolean => HOST_AND_PORT.test(name);

export type LinkOptions = SerialOptions & TcpOptions;

/** Checks a link's options, and fills in the machine's defaults. `usualFlow` is the default flow control. */
export const lineOf = (
  machine: Dialect | undefined,
  { baud = machine?.line?.baud ?? DEFAULT_BAUD, serial = machine?.line?.serial ?? "8N1", flow, raw }: Options,
  usualFlow: SerialOptions["flow"] = "none",
): LinkOptions => ({ baud, framing: framingNamed(serial), flow: flow ?? usualFlow, raw });

/** `name` is `HOST:PORT` or a serial device. `signal` gives up waiting for a host. */
export function openLink(name: string, options: LinkOptions, signal?: AbortSignal): Promise<Link> {
  const [, host, port] = HOST_AND_PORT.exec(name) ?? [];
  return port === undefined
    ? openSerial(name, options)
    : openTcp(name, host.replace(/^\[|\]$/g, "") || "localhost", Number(port), options, signal);
}
