import { setTimeout as sleep } from "node:timers/promises";
import { BITS_PER_BYTE } from "../convert/conversion.js";
import type { Stream } from "../convert/feed.js";
import { NO_BYTES } from "../util/bytes.js";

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

/** Hands out a stream no faster than a serial line would, with a wait before each of its small pieces. */
export function* atBaud(stream: Stream, baud: number): Stream {
  const bytesPerMs = baud / BITS_PER_BYTE / 1000;
  const step = Math.ceil((bytesPerMs * 1000) / STEPS_PER_SECOND);
  let due = performance.now();
  for (const piece of stream) {
    // Do not speed up to recover the time during which a pipe was silent.
    due = Math.max(due, performance.now() - 1000 / STEPS_PER_SECOND);
    for (let at = 0; at < piece.bytes.length; at += step) {
      const bytes = piece.bytes.subarray(at, at + step);
      due += bytes.length / bytesPerMs;
      const early = due - performance.now();
      yield { bytes: NO_BYTES, wait: { until: early > 0 ? sleep(early) : Promise.resolve(), isPause: true } };
      yield { ...piece, bytes };
    }
    if (piece.bytes.length === 0) yield piece;
  }
}
