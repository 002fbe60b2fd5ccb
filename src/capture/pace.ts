// Hands out a stream at the pace of a serial line, or of its own recording.

import { BITS_PER_BYTE, DEFAULT_BAUD } from "../convert/conversion.js";
import type { Piece, Stream } from "../convert/feed.js";
import { NO_BYTES } from "../util/bytes.js";

export type Sleep = (ms: number) => Promise<unknown>;

const STEP_MS = 1000 / 60;
/** A timer's delay must fit in 31 bits. */
const LONGEST_SLEEP_MS = 2 ** 30;

/** Cuts each pause of a recording to `limit` seconds. */
export function* withShortPauses(stream: Stream, limit: number): Stream {
  let [last, now] = [0, 0];
  for (const piece of stream) {
    if (piece.seconds !== undefined && piece.seconds > last)
      [last, now] = [piece.seconds, now + Math.min(limit, piece.seconds - last)];
    yield piece.seconds === undefined ? piece : { ...piece, seconds: now };
  }
}

/**
 * Puts a wait before each part of a stream, which lasts until the part is due. Without `sleep`, the waits end at once.
 */
export class Replay {
  private due = performance.now();
  private seconds: number | undefined;

  /** With `baud`, a recording's own times do not count. */
  constructor(
    private readonly pace: { readonly baud?: number | undefined; readonly speed?: number | undefined },
    private readonly sleep: Sleep | undefined,
  ) {}

  *play(stream: Stream): Stream {
    const { baud, speed = 1 } = this.pace;
    const bytesPerMs = (speed * (baud ?? DEFAULT_BAUD)) / BITS_PER_BYTE / 1000;
    const step = Math.ceil(bytesPerMs * STEP_MS);
    for (const piece of stream) {
      // Do not speed up to recover the time during which a pipe was silent, or the command was stopped.
      this.due = Math.max(this.due, performance.now() - STEP_MS);
      const seconds = piece.seconds ?? this.seconds;
      if (baud === undefined && seconds !== undefined) {
        const gap = seconds - (this.seconds ?? 0);
        this.seconds = Math.max(seconds, this.seconds ?? 0);
        if (gap > 0) yield this.waitFor((1000 * gap) / speed);
        yield piece;
        continue;
      }
      yield { ...piece, bytes: NO_BYTES };
      for (let at = 0; at < piece.bytes.length; at += step) {
        const bytes = piece.bytes.subarray(at, at + step);
        yield this.waitFor(bytes.length / bytesPerMs);
        yield { bytes, seconds: piece.seconds, padding: piece.padding === true };
      }
    }
  }

  private waitFor(ms: number): Piece {
    this.due += Math.min(ms, LONGEST_SLEEP_MS);
    const early = this.due - performance.now();
    return {
      bytes: NO_BYTES,
      wait: { until: this.sleep && early > 0 ? this.sleep(early) : Promise.resolve(), isPause: true },
    };
  }
}
