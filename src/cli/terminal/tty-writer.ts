// Node's own writes to a terminal block, so one that has stopped reading would keep every key and signal waiting.
import { fstatSync, writeSync } from "node:fs";
import type { WriteStream } from "node:tty";

/** Node has no public way to make a terminal's descriptor non-blocking. */
type Tty = WriteStream & { readonly fd: number; readonly _handle?: { setBlocking?(on: boolean): void } };

interface Waiting {
  bytes: Uint8Array;
  resolve(): void;
  reject(error: unknown): void;
}

const LONGEST_RETRY_MS = 50;
/** A terminal that takes nothing for this long has stopped reading. */
const STALLED_MS = 1000;
/** How long the process stands still for its last bytes. */
const LAST_BYTES_MS = 300;

const pause = (ms: number): void => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

/** Writes to one terminal, in order, and waits in the event loop whenever that is full. */
class TtyWriter {
  private readonly queue: Waiting[] = [];
  private retry: NodeJS.Timeout | undefined;
  private lastProgress = 0;
  private mayGiveUp = false;

  constructor(private readonly tty: Tty) {}

  get isBehind(): boolean {
    return this.queue.length > 0;
  }

  /** Resolves once the bytes are taken, and may be reused. */
  write(bytes: Uint8Array): Promise<void> {
    return new Promise((resolve, reject) => {
      if (!this.isBehind && !this.mayGiveUp) this.lastProgress = performance.now();
      this.queue.push({ bytes, resolve, reject });
      if (this.retry === undefined) this.work();
    });
  }

  /**
   * Sends what it can without returning to the event loop, as a cleanup must. Returns whether the terminal has taken
   * everything.
   */
  flushNow(): boolean {
    const deadline = performance.now() + LAST_BYTES_MS;
    for (this.send(); this.isBehind && performance.now() < deadline; this.send()) pause(1);
    return !this.isBehind;
  }

  discard(): void {
    for (const { resolve } of this.queue.splice(0)) resolve();
  }

  /** The user has asked to leave, so from now on what a stalled terminal does not take is discarded. */
  giveUpIfStalled(): void {
    if (!this.isBehind) this.lastProgress = performance.now();
    this.mayGiveUp = true;
  }

  private work(): void {
    this.send();
    const silence = performance.now() - this.lastProgress;
    if (this.mayGiveUp && silence > STALLED_MS) this.discard();
    this.retry = this.isBehind ? setTimeout(() => this.work(), Math.min(silence / 4, LONGEST_RETRY_MS)) : undefined;
  }

  /** Other programs may share the descriptor, so it is non-blocking only for this moment. */
  private send(): void {
    const { tty, queue } = this;
    tty._handle?.setBlocking?.(false);
    try {
      for (let [first] = queue; first !== undefined; [first] = queue) {
        if (first.bytes.length > 0) first.bytes = first.bytes.subarray(writeSync(tty.fd, first.bytes));
        if (first.bytes.length === 0) queue.shift()?.resolve();
        this.lastProgress = performance.now();
      }
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") for (const { reject } of queue.splice(0)) reject(error);
    } finally {
      tty._handle?.setBlocking?.(true);
    }
  }
}

/**
 * The writers by device. Standard output and standard error are usually one terminal, and must not overtake each other.
 */
const writers = new Map<number, TtyWriter>();

/** The writer for a standard stream that is a terminal. On Windows, only Node's own stream can write to one. */
export function ttyWriterOf(stream: Tty): TtyWriter | undefined {
  if (!stream.isTTY || process.platform === "win32") return undefined;
  const { rdev } = fstatSync(stream.fd);
  if (!writers.has(rdev)) writers.set(rdev, new TtyWriter(stream));
  return writers.get(rdev);
}

export const writersBehind = (): TtyWriter[] => [...writers.values()].filter(({ isBehind }) => isBehind);
