// Version 1 of the IR had no `feed` and no `join`. This reads its files, and golden files of version 1.
import type { Sink } from "./sink.js";
import { intercept } from "./tee.js";

/**
 * Takes ops as version 1 meant them: a `feed` is any upward scroll of whole rows that starts at the top, and only whole
 * rows join. It sets `version1`, so that the transcript follows that version's rule.
 */
export function asVersion1(sink: Sink): Sink {
  let width = 0;
  const scroll: Sink["scroll"] = (top, left, bottom, right, up, back) => {
    const isFeed = top === 0 && left === 0 && right === width && up > 0;
    if (isFeed) sink.feed(top, left, bottom, right, up);
    if (!isFeed || back !== 0) sink.scroll(top, left, bottom, right, isFeed ? 0 : up, back);
  };
  return intercept(sink, {
    start(setup) {
      width = setup.cols;
      sink.start({ ...setup, version1: true });
    },
    resize(cols, rows) {
      width = cols;
      sink.resize(cols, rows);
    },
    scroll,
    feed: (top, left, bottom, right, count) => scroll(top, left, bottom, right, count, 0),
    join(row, left, right, joined) {
      if (left === 0 && right === width) sink.join(row, left, right, joined);
    },
  });
}
