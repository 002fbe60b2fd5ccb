import { DEFAULT_BAUD } from "../convert/conversion.js";
import type { Link } from "./link.js";
import { openSerial } from "./serial-link.js";
import { openTcp } from "./tcp-link.js";

const HOST_AND_PORT = /^([^/\\]*):(\d+)$/;

export const isTcp = (name: string): boolean => HOST_AND_PORT.test(name);

/** `name` is `HOST:PORT` or a serial device. */
export function openLink(name: string, { baud = DEFAULT_BAUD, raw = false }): Promise<Link> {
  const [, host, port] = HOST_AND_PORT.exec(name) ?? [];
  return port === undefined
    ? openSerial(name, baud)
    : openTcp(name, host.replace(/^\[|\]$/g, "") || "localhost", Number(port), raw);
}
