// The core is synchronous. Where it has to wait, as for a pipe, it hands a `Wait` out to whoever is running it.
import type { Size } from "../ir/sink.js";

export interface Wait {
  /** Nothing more can be read until this resolves. */
  readonly until: Promise<unknown>;
  /** The pipe has fallen silent, so nothing should be held back for what may follow. */
  readonly isPause?: boolean;
}

/** Work that is done a step at a time. Between two steps its output can be taken, and a `Wait` must be waited for. */
export type Steps<Result = void> = Generator<Wait | undefined, Result, void>;

/** A chunk of a capture. Its bytes are valid only until the next piece is asked for. */
export interface Piece {
  readonly bytes: Uint8Array;
  /** The time of these bytes in a recording. */
  readonly seconds?: number | undefined;
  /** The recording terminal took this size, just before these bytes. */
  readonly size?: Size | undefined;
  /** The recording has a marker with this label, just before these bytes. */
  readonly marker?: string;
  /** The bytes are padding. Only as many are read as it takes to finish an incomplete command. */
  readonly padding?: boolean;
  /** The input has no more for now. A filter passes such a piece on before it asks for the next. */
  readonly wait?: Wait | undefined;
}

export type Stream = Iterable<Piece>;

/** A parser, or an object that wraps one. `seconds` is the time in a recording. */
export interface Receiver {
  readonly pending: boolean;
  /** How many of these bytes it takes at once, since what they draw waits in memory until the step is over. */
  stepIn?(bytes: Uint8Array): number;
  write(bytes: Uint8Array, seconds?: number): void;
  resize?(size: Size, seconds?: number): void;
  mark?(label: string, seconds?: number): void;
}

/** The one loop that feeds a parser from a stream. */
export function* feed(stream: Stream, receiver: Receiver): Steps {
  for (const { bytes, seconds, size, marker, padding, wait } of stream) {
    if (size) receiver.resize?.(size, seconds);
    if (marker !== undefined) receiver.mark?.(marker, seconds);
    // Always a plain Uint8Array, since a parser's loops slow down once they have also seen a Buffer.
    let rest = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    // Time passes in a recording even where nothing is drawn.
    if (rest.length === 0 && seconds !== undefined) receiver.write(rest, seconds);
    while (rest.length > 0 && (!padding || receiver.pending)) {
      const step = padding ? 1 : (receiver.stepIn?.(rest) ?? rest.length);
      receiver.write(rest.subarray(0, step), seconds);
      rest = rest.subarray(step);
      if (rest.length > 0) yield;
    }
    yield wait;
  }
}

/** For work whose input is all there. */
export function runNow<Result>(steps: Steps<Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}
