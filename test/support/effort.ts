// How much the tests do. `npm test` does a part of each large job, and with TERMCONV_SLOW_TESTS=1, as in CI, all of it.
import { test } from "vitest";

export const SLOW = process.env.TERMCONV_SLOW_TESTS === "1";

/** For a test that is slow and cannot be made smaller. */
export const slowTest = test.runIf(SLOW);

/** A size or a number of runs. */
export const scaled = (full: number, quick = Math.ceil(full / 10)) => (SLOW ? full : quick);

/** One item in every `step`. Callers that give different values of `first` get different items. */
export const some = <Item>(items: readonly Item[], step: number, first = 0) =>
  items.filter((_, at) => SLOW || at % step === first % step);
