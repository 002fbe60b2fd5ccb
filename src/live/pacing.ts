import { setTimeout as sleep } from "node:timers/promises";
import { NO_BYTES } from "../util/bytes.js";

export type Send = (bytes: Uint8Array) => Promise<void>;

export interface Delays {
  /** How many milliseconds to wait after each byte, and after each line. */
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
