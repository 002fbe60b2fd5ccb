// The whole job on one capture, from its bytes to its result. The command and the library both run this.

import { BITS_PER_BYTE, Conversion } from "../convert/conversion.js";
import { feed, type Steps, type Stream } from "../convert/feed.js";
import type { Target } from "../convert/target.js";
import { NO_BYTES } from "../util/bytes.js";
import { printable } from "../util/errors.js";
import type { Capture, Reading } from "./capture.js";

/** How to read a capture that is to be written for that target. */
export function readingFor<Given extends Reading>(reading: Given, { device, format, window }: Target): Given {
  // Only what has scrolled is sent whole to a target that keeps no more than its screen.
  const keepsOneScreen = (device && !device.hasScrollback) || format?.stream.scrolls;
  const scrolls = format?.stream.isStill ? undefined : keepsOneScreen ? "always" : "if tall";
  return { ...reading, targetWindow: window, scrolls };
}

type Sleep = (ms: number) => Promise<unknown>;

const STEPS_PER_SECOND = 60;

/** Hands out a stream no faster than a serial line would, with a wait before each of its small pieces. */
export function* atBaud(stream: Stream, baud: number, sleep?: Sleep): Stream {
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
      yield { bytes: NO_BYTES, wait: { until: sleep && early > 0 ? sleep(early) : Promise.resolve(), isPause: true } };
      yield { ...piece, bytes };
    }
    if (piece.bytes.length === 0) yield piece;
  }
}

export interface Job {
  /** Its `out` gathers the result. */
  readonly conversion: Conversion;
  readonly steps: Steps;
}

/** Without `sleep`, a replay at some speed gives the same bytes at once. */
export function openJob(capture: Capture, target: Target, sleep?: Sleep): Job {
  const { stream, source, title, isArt, detection, options, note } = capture;
  // A page is for publishing, so its title does not say where the file was.
  const name = capture.name && printable(capture.name.replace(/^.*[\\/]/s, ""));
  const conversion = new Conversion(source, target, { title, name, isArt });
  const { timed, writesAtEnd } = target.format?.stream ?? {};
  const baud = timed || writesAtEnd ? undefined : target.options.baud;
  // A pager would show both states of a row that is painted twice, so it waits for a real pause.
  const waitsForPause = target.device?.suitsPager && !target.outlet.leaveBelow;
  function* steps(): Steps {
    for (const wait of feed(baud === undefined ? stream : atBaud(stream, baud, sleep), conversion)) {
      // A file never waits. It is painted only as its rows scroll off, so it always gives the same bytes.
      if (wait && (wait.isPause || !waitsForPause)) conversion.flush();
      yield wait;
    }
    yield* conversion.endInStrips();
    const wasNotUtf8 = [...conversion.tally.faults.keys()].some((fault) => fault.includes("U+FFFD"));
    const cure = "if that is wrong, name its character set with --charset, or its machine with -f";
    if (detection && options.charset === undefined && wasNotUtf8) note(`it was read as ${options.from}: ${cure}`);
  }
  return { conversion, steps: steps() };
}
