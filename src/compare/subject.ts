import { type Capture, type Reading, readCapture } from "../capture/capture.js";
import { type Note, onceEach } from "../capture/filter.js";
import type { Input } from "../capture/stream.js";
import { feed, type Receiver, runNow, type Steps, type Stream } from "../convert/feed.js";
import type { Source } from "../convert/source.js";
import { Tally } from "../convert/tally.js";
import { faultIn } from "../util/errors.js";

/** A stream as one side of a comparison. */
export interface Subject {
  readonly name: string;
  readonly source: Source;
  /** Starts from the first byte. A stream is read again to explain a difference, or to write its golden file. */
  open(): Stream;
  /** What the parser could not use, the last time that the whole stream was read. */
  readonly last: { tally: Tally };
  /** What was found out about a capture. It is complete once the stream has been read to its end. */
  readonly capture?: Pick<Capture, "guessedSize" | "guessedCharset" | "inferredOptions"> & {
    readonly filters: readonly string[];
  };
}

/** Makes a subject of a stream that needs no capture filter. */
export const cleanSubject = (name: string, source: Source, open: () => Stream): Subject => ({
  name,
  source,
  open,
  last: { tally: new Tally() },
});

/** Puts the name before the message of any refusal, since there are two sides that it could be about. */
function* blaming<Result>(name: string, steps: Steps<Result>): Steps<Result> {
  try {
    return yield* steps;
  } catch (error) {
    throw faultIn(name, error);
  }
}

/**
 * `input` must be a file, which never has to be waited for. It is opened anew for each reading, since many subjects may
 * exist.
 */
export function captureSubject(name: string, input: () => Input, reading: Reading, note: Note): Subject {
  const noteOnce = onceEach(note);
  const { source, guessedSize, guessedCharset, inferredOptions } = runNow(
    blaming(name, readCapture(input(), reading, noteOnce)),
  );
  const capture = { guessedSize, guessedCharset, inferredOptions, filters: [] as string[] };
  // To infer the window, all of the stream has been read once already.
  const again = { ...reading, window: source.options.guesses?.window };
  function* open(): Stream {
    const { stream, filters } = runNow(readCapture(input(), again, noteOnce));
    yield* stream;
    capture.filters = filters();
  }
  return { name, source, open, last: { tally: new Tally() }, capture };
}

/** Feeds all of a subject to a receiver, and then ends that. */
export function readSubject(subject: Subject, receiver: Receiver & { end?(): void }): Steps {
  function* steps(): Steps {
    yield* feed(subject.open(), receiver);
    receiver.end?.();
  }
  return blaming(subject.name, steps());
}
