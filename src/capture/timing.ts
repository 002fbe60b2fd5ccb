// The timing files of script.

import type { Stream, Wait } from "../convert/feed.js";
import type { Size } from "../ir/sink.js";
import { NO_BYTES } from "../util/bytes.js";
import { TermconvError } from "../util/errors.js";
import { lineBatches, possibleSize } from "./stream.js";

interface Stretch {
  readonly seconds: number;
  readonly count: number;
  readonly typed: boolean;
  /** The window changed to this size. Such a stretch has no bytes. */
  readonly size?: Size;
  /** The timing file is a pipe, and has no more for now. */
  readonly wait?: Wait;
}

function* readTiming(timing: Stream): Generator<Stretch> {
  const logs: Record<string, string | undefined> = {};
  let seconds = 0;
  for (const { lines, wait } of lineBatches(timing)) {
    for (const { text = "", number } of lines) {
      const [, kind = "O", delay, rest] = /^(?:([OISH]) )?(\d+\.\d+) (.*)$/.exec(text.trim()) ?? [];
      if (delay === undefined || ("OI".includes(kind) && !/^\d+$/.test(rest))) {
        throw new TermconvError(
          `line ${number} of the timing file is not one of script's: check the name after --timing`,
        );
      }
      seconds += Number(delay);
      const [, log, name] = /^(INPUT|OUTPUT)_LOG (.*)/.exec(rest) ?? [];
      if (log !== undefined) logs[log] = name;
      const [rows, cols] = /^SIGWINCH ROWS=(\d+) COLS=(\d+)/.exec(rest)?.slice(1).map(Number) ?? [];
      const size = possibleSize(cols, rows);
      if (size) yield { seconds, count: 0, typed: false, size };
      // Typed bytes are mixed into this log unless script was given a separate log for input.
      const inThisLog = kind === "O" || (kind === "I" && (logs.INPUT ?? logs.OUTPUT) === logs.OUTPUT);
      if (inThisLog && Number(rest) > 0) yield { seconds, count: Number(rest), typed: kind === "I" };
    }
    if (wait) yield { seconds, count: 0, typed: false, wait };
  }
}

/** Gives a log of script its times and its resizes, and drops the typed bytes that `script -B` mixes in. */
export function* applyTiming(input: Stream, timing: Stream, note: (message: string) => void): Stream {
  const stretches = readTiming(timing);
  let stretch: Stretch = { seconds: 0, count: 0, typed: false };
  let [left, offset] = [0, 0];
  let timedEnd: number | undefined;
  for (const { bytes, wait } of input) {
    for (let at = 0; at < bytes.length; ) {
      if (left === 0) {
        const next = stretches.next();
        stretch = next.done ? { seconds: stretch.seconds, count: Number.POSITIVE_INFINITY, typed: false } : next.value;
        left = stretch.count;
        if (next.done) timedEnd = offset;
        if (stretch.size || stretch.wait) yield { ...stretch, bytes: NO_BYTES };
      }
      const count = Math.min(left, bytes.length - at);
      if (!stretch.typed) yield { bytes: bytes.subarray(at, at + count), seconds: stretch.seconds };
      at += count;
      offset += count;
      left -= count;
    }
    yield { bytes: NO_BYTES, wait };
  }
  if (timedEnd === undefined && left === 0) {
    for (const late of stretches) {
      if (late.size || late.wait) yield { ...late, bytes: NO_BYTES };
      left += late.count;
    }
  }
  // One extra byte is allowed, since it may be the line end before the footer.
  if (timedEnd === undefined ? left > 0 : offset > timedEnd + 1)
    note(`the timing file does not match it from offset ${timedEnd ?? offset} on: check the name after --timing`);
}
