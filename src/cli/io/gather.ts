// A pipe that has ended is as good as a file: its end can be read first, and its start twice.

import { type Input, resumed } from "../../capture/stream.js";
import type { Piece, Steps, Stream } from "../../convert/feed.js";
import { plainEnd } from "../../detect/plain.js";
import { Spool } from "../../host/files.js";
import { NO_BYTES } from "../../util/bytes.js";

/** How long a pipe is gathered for: until its first pause, its first pause after more than plain lines, or its end. */
export type Gathering = "burst" | "lead" | "all";

/**
 * A burst is read in advance up to the first limit, and a whole pipe up to the second. The rest is read as it comes.
 */
const LONGEST_BURST = 2 * 1024 * 1024;
const LONGEST_COPY = 64 * 1024 * 1024;

function goingOn(spool: Spool, next: Piece, rest: Iterator<Piece>): Input {
  const again = (): Stream => spool.input().stream;
  function* stream(): Stream {
    yield* again();
    yield* resumed([next], rest);
  }
  return { stream: stream(), live: true, again };
}

/** Returns false if there is no temporary folder to keep any more in. These bytes are then still in memory. */
function keep(spool: Spool, bytes: Uint8Array): boolean {
  try {
    spool.append(bytes);
    return true;
  } catch (error) {
    if (spool.hasFile) throw error;
    return false;
  }
}

/**
 * Reads ahead in a pipe. If the pipe ends meanwhile, the result acts as a file. Otherwise it is a pipe that starts
 * again from the first byte.
 */
export function* gather(pipe: Input, gathering: Gathering): Steps<Input> {
  const spool = new Spool(2 * LONGEST_BURST);
  const pieces = pipe.stream[Symbol.iterator]();
  let waits = gathering !== "burst";
  for (let next = pieces.next(); !next.done; next = pieces.next()) {
    const { bytes, wait } = next.value;
    const isFull = !keep(spool, bytes) || spool.length >= (waits ? LONGEST_COPY : LONGEST_BURST);
    if (waits && gathering === "lead") waits = plainEnd(bytes) === bytes.length;
    if (isFull || (wait?.isPause && !waits)) return goingOn(spool, { bytes: NO_BYTES, wait }, pieces);
    yield wait;
  }
  return spool.input();
}
