import { writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Size } from "../ir/sink.js";
import { TermconvError } from "../util/errors.js";

/** A link that is not there now, but may be later. */
export class LinkDown extends TermconvError {}

/** A link that exists but cannot be opened, so that waiting for it may never help. */
export class LinkUnusable extends LinkDown {}

/** A TCP connection or a serial line. `received` ends when either side closes. */
export interface Link extends Endpoint {
  /** Discards what is still unsent, so it never waits long. */
  close(): Promise<void>;
}

export type Timers = Pick<typeof globalThis, "setTimeout" | "clearTimeout" | "setImmediate">;

/** What the promise gives, or `undefined` if it takes too long. */
export async function resultWithin<T>(
  promise: Promise<T>,
  milliseconds: number,
  timers: Timers = globalThis,
): Promise<T | undefined> {
  const { setTimeout, clearTimeout, setImmediate: afterReading = setTimeout } = timers;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeout = new Promise<undefined>((resolve) => {
    // A busy process must get its chance to read before a pipe is called silent.
    timer = setTimeout(() => afterReading(() => resolve(undefined)), milliseconds);
  });
  try {
    return await Promise.race([promise, timeout]);
  } finally {
    clearTimeout(timer);
  }
}

/** One end of a live session: a program, a link, or the user's terminal. */
export interface Endpoint {
  /** The bytes that come from this end. Reading them slowly applies back-pressure. */
  readonly received: AsyncIterable<Uint8Array>;
  /** Resolves once the bytes have been taken. The caller may then reuse the array. */
  send(bytes: Uint8Array): Promise<void>;
  resize?(size: Size): void;
  /** It has said that it shows what is typed, or hides it on purpose. */
  readonly echoes?: boolean;
  /** For an end that may discard what it has yet to deliver if it is written to. Resolves once all of that has been read. */
  caughtUp?(): Promise<void>;
}

export const isBusy = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === "EAGAIN";

const BUSY_WAIT_MS = 5;

/** Writes to a descriptor that does not block, and waits whenever it is full. */
export async function writeWhenReady(fd: number, bytes: Uint8Array, givenUp = (): boolean => false): Promise<void> {
  for (let at = 0; at < bytes.length && !givenUp(); ) {
    try {
      at += writeSync(fd, bytes, at);
    } catch (error) {
      if (!isBusy(error)) throw error;
      await sleep(BUSY_WAIT_MS);
    }
  }
}

/** Saved at import, since a test that drives a session may replace the timers with fake ones. */
export const REAL_TIMERS: Timers = { setTimeout, clearTimeout, setImmediate };

/** Waits for `work`, but no longer than `ms`. Returns whether it was done. */
export const within = async (ms: number, work: Promise<unknown>): Promise<boolean> =>
  (await resultWithin(Promise.all([work]), ms, REAL_TIMERS)) !== undefined;

/** Lets one loop sleep until another part of the program has news for it. */
export class Wakeup {
  private resolve: (() => void) | undefined;

  wait(): Promise<void> {
    return new Promise((resolve) => {
      this.resolve = resolve;
    });
  }

  readonly ring = (): void => this.resolve?.();
}
