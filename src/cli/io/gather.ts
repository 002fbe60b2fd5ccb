// A pipe that has ended is as good as a file: its end can be read first, and its start twice.

import type { Input } from "../../capture/stream.js";
import type { Piece, Steps, Stream } from "../../convert/feed.js";
import { plainEnd } from "../../detect/plain.js";
import { Spool } from "../../host/files.js";

/** How long a pipe is gathered for: until its first pause, its first pause after more than plain lines, or its end. */
export type Gathering = "burst" | "lead" | "all";

/** A burst of up to this length is held in memory. Past either limit, the rest of a pipe is read as it comes. */
const LONGEST_BURST = 2 * 1024 * 1024;
const LONGEST_COPY = 64 * 1024 * 1024;

export class PipeGatherer {
  private readonly spool = new Spool(2 * LONGEST_BURST);

  constructor(
    private readonly pipe: Input,
    private readonly gathering: Gathering,
  ) {}

  /** What has come so far, as a file. */
  soFar(): Input {
    return this.spool.input();
  }

  /** Gives a file if the pipe ends in time, and otherwise a pipe with all of its bytes still to come. */
  *gather(): Steps<Input> {
    const { spool, gathering } = this;
    const pieces = this.pipe.stream[Symbol.iterator]();
    let waits = gathering !== "burst";
    for (let next = pieces.next(); !next.done; next = pieces.next()) {
      const { bytes, wait } = next.value;
      spool.append(bytes);
      if (waits && gathering === "lead") waits = plainEnd(bytes) === bytes.length;
      if (spool.length >= (waits ? LONGEST_COPY : LONGEST_BURST) || (wait?.isPause && !waits))
        return this.goingOn({ bytes: bytes.subarray(0, 0), wait }, pieces);
      yield wait;
    }
    return spool.input();
  }

  private goingOn(next: Piece, rest: Iterator<Piece>): Input {
    const again = (): Stream => this.spool.input().stream;
    function* stream(): Stream {
      yield* again();
      yield next;
      yield* { [Symbol.iterator]: () => rest };
    }
    return { stream: stream(), live: true, again };
  }
}
