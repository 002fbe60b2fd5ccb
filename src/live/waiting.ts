// The ways to wait: with a time limit, for news from another loop, and for room in a descriptor.
import { writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

type Timers = Pick<typeof globalThis, "setTimeout" | "clearTimeout" | "setImmediate">;

/** Returns what the promise gives, or `undefined` if it takes too long. */
export async function resultWithin<T>(
  promise: Promise<T>,
  milliseconds: number,
  timers: Timers = globalThis,
): Promise<T | undefined> {
  const { setTimeout, clearTimeout, setImmediate } = timers;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeout = new Promise<undefined>((resolve) => {
    // A busy process must get its chance to read before a pipe is called silent.
    timer = setTimeout(() => setImmediate(() => resolve(undefined)), milliseconds);
  });
  try {
    return await Promise.race([promise, timeout]);
  } finally {
    clearTimeout(timer);
  }
}

/** These are saved at import, since a test that drives a session may replace the timers with fake ones. */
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
