import { resultWithin } from "../util/timing.js";
import type { Piece, Stream } from "./stream.js";

/** A pipe has paused once it is silent for this long. One that never is counts as pausing this often. */
const SILENCE_MS = 20;
const LONGEST_BURST_MS = 250;

/** A pipe's pieces, with `undefined` wherever it pauses. */
export async function* withPauses(input: Stream): AsyncGenerator<Piece | undefined> {
  const pieces = input[Symbol.asyncIterator]();
  let burstStart: number | undefined;
  try {
    for (;;) {
      const next = pieces.next();
      if (
        burstStart !== undefined &&
        (!(await resultWithin(next, SILENCE_MS)) || Date.now() - burstStart > LONGEST_BURST_MS)
      ) {
        burstStart = undefined;
        yield undefined;
      }
      const { done, value } = await next;
      if (done) return;
      burstStart ??= Date.now();
      yield value;
    }
  } finally {
    void pieces.return?.().catch(() => {});
  }
}
