import { DEFAULT_BAUD } from "../convert/conversion.js";
import type { Link } from "./endpoint.js";
import { openSerial } from "./serial-link.js";
import { openTcp } from "./tcp-link.js";

const HOST_AND_PORT = /^([^/\\]*):(\d+)$/;

export const isTcp = (name: string): boolean => HOST_AND_PORT.test(name);

interface LinkOptions {
  readonly baud?: number | undefined;
  readonly raw?: boolean | undefined;
  /** XOFF and XON from a serial line stop and start what is sent to it. */
  readonly obeysXoff?: boolean | undefined;
}

/** `name` is `HOST:PORT` or a serial device. `signal` gives up waiting for a host. */
export function openLink(
  name: string,
  { baud = DEFAULT_BAUD, raw = false, obeysXoff = false }: LinkOptions,
  signal?: AbortSignal,
): Promise<Link> {
  const [, host, port] = HOST_AND_PORT.exec(name) ?? [];
  return port === undefined
    ? openSerial(name, baud, obeysXoff)
    : openTcp(name, host.replace(/^\[|\]$/g, "") || "localhost", Number(port), raw, signal);
}
