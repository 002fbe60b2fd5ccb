import { setTimeout as sleep } from "node:timers/promises";
import { BITS_PER_BYTE } from "../convert/conversion.js";

export type Send = (bytes: Uint8Array) => Promise<void>;

export interface Delays {
  /** Milliseconds after each byte, and after each line. */
  readonly charDelay?: number | undefined;
  readonly lineDelay?: number | undefined;
}

/** Slows `send` down for a receiver with no flow control. A line ends with the last byte of `lineEnd`. */
export function paced(send: Send, { charDelay = 0, lineDelay = 0 }: Delays, lineEnd: string): Send {
  if (charDelay === 0 && lineDelay === 0) return send;
  const last = lineEnd.charCodeAt(lineEnd.length - 1);
  return async (bytes) => {
    for (let at = 0; at < bytes.length; ) {
      const end = charDelay > 0 ? at + 1 : bytes.indexOf(last, at) + 1 || bytes.length;
      await send(bytes.subarray(at, end));
      const delay = charDelay + (bytes[end - 1] === last ? lineDelay : 0);
      if (delay > 0) await sleep(delay);
      at = end;
    }
  };
}

const STEPS_PER_SECOND = 60;

/** Hands out bytes no faster than a serial line would. */
export class BaudClock {
  private readonly bytesPerMs: number;
  private due = performance.now();

  constructor(baud: number) {
    this.bytesPerMs = baud / BITS_PER_BYTE / 1000;
  }

  async *play(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
    const step = Math.ceil((this.bytesPerMs * 1000) / STEPS_PER_SECOND);
    // Time that a pipe spent silent is not made up for.
    this.due = Math.max(this.due, performance.now() - 1000 / STEPS_PER_SECOND);
    for (let at = 0; at < bytes.length; at += step) {
      const part = bytes.subarray(at, at + step);
      this.due += part.length / this.bytesPerMs;
      if (this.due > performance.now()) await sleep(this.due - performance.now());
      yield part;
    }
  }
}
