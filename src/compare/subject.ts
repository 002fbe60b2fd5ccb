// A stream as one side of a comparison, and how it is read with or without waiting.
import { checkedBytes } from "../convert/arguments.js";
import { resolveSource, type Source, type SourceOptions } from "../convert/source.js";
import type { Observer, Size } from "../ir/sink.js";

export interface Reader {
  readonly pending: boolean;
  /** How many of these bytes it takes at once, since the lines that they draw wait in memory. */
  stepIn(bytes: Uint8Array): number;
  write(bytes: Uint8Array): void;
  resize(size: Size): void;
}

/**
 * Gives a reader its next bytes, and returns false once there are none. It may answer with a promise: a comparison
 * is a generator that yields each answer, so that the same code runs with and without waiting.
 */
export type Feeder = (reader: Reader) => boolean | Promise<boolean>;
export type Steps<Result> = Generator<boolean | Promise<boolean>, Result, boolean>;

export interface StreamSubject {
  readonly name: string;
  readonly source: Source;
  /** Starts from the first byte. A stream is read again to explain a difference, or to write its golden file. */
  open(): Feeder;
  /** Returns the observer that is told of unsupported bytes during the next reading. */
  observe?(): Observer;
  /** What was detected while the stream was read to its end. */
  findings?(): {
    readonly size: Size | undefined;
    readonly charset: string | undefined;
    readonly filters: readonly string[] | undefined;
  };
}

/** A piece need only be valid until the next is asked for. */
export function feederOf(pieces: Iterable<Uint8Array>): Feeder {
  const iterator = pieces[Symbol.iterator]();
  let rest: Uint8Array | undefined;
  return (reader) => {
    const bytes: Uint8Array | undefined = rest ?? iterator.next().value;
    if (bytes === undefined) return false;
    const step = reader.stepIn(bytes);
    rest = bytes.length > step ? bytes.subarray(step) : undefined;
    reader.write(bytes.subarray(0, step));
    return true;
  };
}

export const subjectOf = (name: string, bytes: Uint8Array, options: SourceOptions): StreamSubject => ({
  name,
  source: resolveSource(options),
  open: () => feederOf([checkedBytes(bytes)]),
});

/** For feeders that never wait. */
export function runNow<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value === true);
  return step.value;
}

export async function runWaiting<Result>(steps: Steps<Result>): Promise<Result> {
  let step = steps.next();
  while (!step.done) step = steps.next(await step.value);
  return step.value;
}
