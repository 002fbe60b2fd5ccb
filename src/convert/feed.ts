// The core is synchronous. Where it has to wait, as for a pipe, it hands a `Wait` out to whoever is running it.
import type { Parser } from "../dialects/dialect.js";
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
  /** A guessed window has to be this large from these bytes on. */
  readonly room?: Size | undefined;
  /** These bytes have been searched, and cannot enlarge the screen. */
  readonly keepsSize?: boolean;
  /** The recording has a marker with this label, just before these bytes. */
  readonly marker?: string | undefined;
  /** The bytes are padding. Only as many are read as it takes to finish an incomplete command. */
  readonly padding?: boolean;
  /** The input has no more for now. A filter passes such a piece on before it asks for the next. */
  readonly wait?: Wait | undefined;
}

export type Stream = Iterable<Piece>;

/** Whatever takes a stream. `seconds` is the time in a recording. */
export interface Receiver {
  /** The parser that gets the bytes, and the screen that the parser draws on. */
  readonly parser?: Parser;
  readonly screen?: Size;
  /** The most bytes that it takes at once. */
  readonly step?: number;
  write(bytes: Uint8Array, seconds?: number): void;
  /** Without this, a change of size goes straight to the parser. */
  resize?(size: Size, seconds?: number): void;
  mark?(label: string, seconds?: number): void;
}

const LONGEST_STEP = 16 * 1024;
/** The usual screens get the longest step, since short ones slow a log. */
const SMALL_SCREEN = 80 * 25;
const MOST_CELLS_DRAWN = 2 ** 23;

/**
 * How many of these bytes to read before the output is taken. A few bytes can draw a screenful, so a large screen takes
 * fewer, and a step ends where the parser says that the screen may become large.
 */
export function stepFor(bytes: Uint8Array, { cols, rows }: Size, parser: Parser | undefined): number {
  const cells = cols * rows;
  const step = cells <= SMALL_SCREEN ? LONGEST_STEP : Math.ceil(MOST_CELLS_DRAWN / cells);
  return parser?.untilGrowth?.(bytes.subarray(0, step)) ?? Math.min(step, bytes.length);
}

/** The one loop that feeds a parser from a stream. */
export function* feed(stream: Stream, receiver: Receiver): Steps {
  for (const { bytes, seconds, size, room, keepsSize, marker, padding, wait } of stream) {
    if (size && receiver.resize) receiver.resize(size, seconds);
    else if (size) receiver.parser?.resize?.(size);
    if (room) receiver.parser?.enlargeWindow?.(room);
    if (marker !== undefined) receiver.mark?.(marker, seconds);
    // This is always a plain Uint8Array, since a parser's loops slow down once they have also seen a Buffer.
    let rest = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    // Time passes in a recording even where nothing is drawn.
    if (rest.length === 0 && seconds !== undefined) receiver.write(rest, seconds);
    while (rest.length > 0 && (!padding || receiver.parser?.pending)) {
      const most = rest.subarray(0, padding ? 1 : receiver.step);
      const step = receiver.screen
        ? stepFor(most, receiver.screen, keepsSize ? undefined : receiver.parser)
        : most.length;
      receiver.write(rest.subarray(0, step), seconds);
      rest = rest.subarray(step);
      if (rest.length > 0) yield;
    }
    yield wait;
  }
}

/** Runs all the steps at once. The input must be in memory or in a file, since nothing here can wait for a pipe. */
export function runNow<Result>(steps: Steps<Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}
