import { TermconvError } from "../util/errors.js";
import type { Endpoint } from "./endpoint.js";

/** A link that is not there now, but may be later. */
export class LinkDown extends TermconvError {}

/** A link that exists but cannot be opened, so that waiting for it may never help. */
export class LinkUnusable extends LinkDown {}

/** A TCP connection or a serial line. `received` ends when either side closes. */
export interface Link extends Endpoint {
  /** Discards what is still unsent, so it never waits long. */
  close(): Promise<void>;
}
