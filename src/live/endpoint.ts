import type { Size } from "../ir/sink.js";
import { TermconvError } from "../util/errors.js";

/** A link that is not there now, but may be later. */
export class LinkDown extends TermconvError {}

/** A link that exists but cannot be opened, so that waiting for it may never help. */
export class LinkUnusable extends LinkDown {}

/** One end of a live session: a program, a link, or the user's terminal. */
export interface Endpoint {
  /** The bytes that come from this end. Reading them slowly applies back-pressure. */
  readonly received: AsyncIterable<Uint8Array>;
  /** Resolves once the bytes have been taken. The caller may then reuse the array. */
  send(bytes: Uint8Array): Promise<void>;
  resize?(size: Size): void;
  /** This end has taken over the echo, so it shows what is typed, or hides it on purpose. */
  readonly echoes?: boolean;
  /** Resolves once all that this end has sent has been read. A write before then could make a TCP peer discard it. */
  caughtUp?(): Promise<void>;
}

/** A TCP connection or a serial line. `received` ends when either side closes. */
export interface Link extends Endpoint {
  /** Discards what is still unsent, so it never waits long. */
  close(): Promise<void>;
}
