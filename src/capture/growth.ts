// The window of a modern log is a guess, which a later part of the log may show to be too small.

import type { Stream } from "../convert/feed.js";
import type { Source } from "../convert/source.js";
import { type Size, sizeName } from "../ir/sink.js";
import { byteString, NO_BYTES } from "../util/bytes.js";
import { ESC, LF } from "../util/control-codes.js";
import { Backlog } from "./backlog.js";

/**
 * This many bytes are read on each side of a sign of a larger window. The window grows before all of them, since the
 * sign may only be a redraw.
 */
const AROUND = 16 * 1024;
/**
 * Inferring a size is slow. After `free` tries that found nothing, only one more is allowed for each `bytes` of the
 * stream.
 */
const FRUITLESS = { free: 32, bytes: 1024 * 1024 };

/** Matches a line that erases its row, as the lines of a progress display do. */
const MAY_BE_REDRAWN = /(?<!m)\x1b\[[02]?K/;

interface Growth {
  readonly source: Source;
  /** The size so far suits the stream up to this offset. */
  readonly judgedTo: number;
  /** Lines are written only once they have scrolled off, so the last ones can be held back through a pause. */
  readonly isPatient: boolean;
  /** Called at the end, if the window has grown. */
  onGrown?(size: Size): void;
}

/** The offset of the lines at the end that may yet be drawn again. */
function redrawableStart(backlog: Backlog): number {
  const from = Math.max(backlog.released, backlog.end - AROUND);
  const lines = byteString(backlog.between(from, backlog.end)).split("\n");
  const settled = lines.slice(0, lines.slice(0, -1).findLastIndex((line) => !MAY_BE_REDRAWN.test(line)) + 1);
  return settled.reduce((offset, line) => offset + line.length + 1, from);
}

/** Adds a piece with `room` to the stream wherever its window has to grow. */
export function* withRoom(input: Stream, { source, judgedTo, isPatient, onGrown }: Growth): Stream {
  const { dialect, options } = source;
  const { findWindowSign } = dialect;
  const backlog = new Backlog();
  const characters = options.codePage?.characters;
  let { size } = options;
  let [searched, fruitless] = [judgedTo, 0];
  /** From this offset on, all that has been searched is known to hold no sign. */
  let calmFrom = judgedTo;

  function* release(to: number): Stream {
    yield* backlog.release(Math.min(to, calmFrom));
    for (const piece of backlog.release(to)) yield { ...piece, keepsSize: true };
  }

  /** The first offset from `from` on at which a line, or else an escape sequence, starts. */
  const startBetween = (from: number, sign: number): number => {
    const bytes = backlog.between(from, sign);
    return from === 0 ? 0 : from + (bytes.indexOf(LF) + 1 || Math.max(0, bytes.indexOf(ESC)));
  };

  function* judge(sign: number): Stream {
    const [from, to] = [startBetween(Math.max(0, sign - AROUND), sign), Math.min(backlog.end, sign + AROUND)];
    const bytes = backlog.between(from, to);
    const needed =
      dialect.inferWindow?.(characters ? byteString(bytes) : new TextDecoder().decode(bytes), size) ?? size;
    [searched, calmFrom] = [to, to];
    if (sizeName(needed) === sizeName(size)) {
      fruitless++;
      return;
    }
    size = needed;
    yield* backlog.release(from);
    yield { bytes: NO_BYTES, room: size };
  }

  function* search(to: number): Stream {
    while (searched < to) {
      const { bytes, start } = backlog;
      const nextTry = (fruitless - FRUITLESS.free) * FRUITLESS.bytes;
      const sign = searched < nextTry ? undefined : findWindowSign?.(bytes, searched - start, to - start, size);
      if (sign === undefined) searched = calmFrom = searched < nextTry ? Math.min(to, nextTry) : to;
      else if (start + sign < to) yield* judge(start + sign);
      else searched = to;
    }
  }

  for (const piece of input) {
    backlog.add(piece);
    const { end, isFull } = backlog;
    const isPause = piece.wait?.isPause === true;
    yield* search(isPause || isFull ? end : end - AROUND);
    if (isPause && isPatient && !isFull) yield* release(redrawableStart(backlog));
    else yield* release(isPause || isFull ? end : end - 2 * AROUND);
    backlog.remember(2 * AROUND);
    if (piece.wait) yield { bytes: NO_BYTES, wait: piece.wait };
  }
  yield* search(backlog.end);
  yield* release(backlog.end);
  if (size !== options.size) onGrown?.(size);
}
