import { setTimeout as sleep } from "node:timers/promises";
import { BITS_PER_BYTE } from "../convert/conversion.js";
import { NO_BYTES } from "./endpoint.js";

export type Send = (bytes: Uint8Array) => Promise<void>;

export interface Delays {
  /** Milliseconds after each byte, and after each line. */
  readonly charDelay?: number | undefined;
  readonly lineDelay?: number | undefined;
}

/** Slows a writer down for a receiver with no flow control. A line ends with the last byte of `lineEnd`. */
export class Pacer {
  private rest: Uint8Array = NO_BYTES;
  private readonly lastOfLine: number;

  constructor(
    private readonly write: Send,
    private readonly delays: Delays,
    lineEnd: string,
  ) {
    this.lastOfLine = lineEnd.charCodeAt(lineEnd.length - 1);
  }

  /** The caller must wait for one batch to be sent before it gives the next. */
  async send(bytes: Uint8Array): Promise<void> {
    const { charDelay = 0, lineDelay = 0 } = this.delays;
    for (this.rest = bytes; this.rest.length > 0; ) {
      const { rest, lastOfLine } = this;
      const end = charDelay > 0 ? 1 : (lineDelay > 0 && rest.indexOf(lastOfLine) + 1) || rest.length;
      this.rest = rest.subarray(end);
      await this.write(rest.subarray(0, end));
      const delay = charDelay + (rest[end - 1] === lastOfLine ? lineDelay : 0);
      if (delay > 0) await sleep(delay);
    }
  }

  /** Abandons the current batch, and returns its unsent bytes. */
  cancel(): Uint8Array {
    const { rest } = this;
    this.rest = NO_BYTES;
    return rest;
  }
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
    // Do not speed up to recover the time during which a pipe was silent.
    this.due = Math.max(this.due, performance.now() - 1000 / STEPS_PER_SECOND);
    for (let at = 0; at < bytes.length; at += step) {
      const part = bytes.subarray(at, at + step);
      this.due += part.length / this.bytesPerMs;
      if (this.due > performance.now()) await sleep(this.due - performance.now());
      yield part;
    }
  }
}
