// Plain lines read the same on every likely machine, so a stream is judged by what comes after them.

import type { Piece, Steps, Stream } from "../convert/feed.js";
import type { SourceDialect } from "../convert/source.js";
import { type Head, headOf, LOOK_AHEAD } from "../detect/head.js";
import { plainEnd, SHORT_LEAD } from "../detect/plain.js";
import { byteString, bytesOf, joinBytes, NO_BYTES } from "../util/bytes.js";
import { CR, LF } from "../util/control-codes.js";
import type { DialectFindings, Filter } from "./filter.js";
import { type IsEnough, lookAhead, resumed, rewrite } from "./stream.js";

/** This many bytes at the end of the plain lines are kept, which is more than a screen holds. */
const KEPT = 128 * 1024;

/** Takes the plain lines off the start of a stream. */
export class Lead {
  /** The number of bytes of plain lines that have been read. */
  length = 0;
  private readonly pieces: Iterator<Piece>;
  private readonly kept: Uint8Array[] = [];
  private keptLength = 0;
  /** The rest of the piece in which the plain lines ended. */
  private next: Piece | undefined;

  constructor(stream: Stream) {
    this.pieces = stream[Symbol.iterator]();
  }

  /** Whether something other than plain lines has come. */
  get hasEnded(): boolean {
    return this.next !== undefined;
  }

  /** The end of the plain lines. */
  get tail(): Uint8Array {
    return joinBytes(this.kept);
  }

  *lines(): Stream {
    for (let step = this.pieces.next(); !step.done; step = this.pieces.next()) {
      const piece = step.value;
      const { bytes } = piece;
      const followsLoneCr = this.kept.at(-1)?.at(-1) === CR && bytes[0] !== LF;
      const end = followsLoneCr ? 0 : plainEnd(bytes);
      const count = end === bytes.length ? end : bytes.subarray(0, end).lastIndexOf(LF) + 1;
      this.keep(bytes.subarray(0, count));
      if (end === bytes.length) {
        yield { ...piece, keepsSize: true };
        continue;
      }
      this.next = { bytes: bytes.subarray(count), seconds: piece.seconds, wait: piece.wait };
      yield { ...piece, bytes: bytes.subarray(0, count), wait: undefined };
      return;
    }
  }

  /** The stream after the plain lines. `lines` must have been read first. */
  rest(): Stream {
    return resumed(this.next ? [this.next] : [], this.pieces);
  }

  /** The stream after the plain lines, and the head to judge it by. */
  *after(isEnough?: IsEnough): Steps<{ head: Head; stream: Stream }> {
    const { tail } = this;
    const { head, stream } = yield* lookAhead(this.rest(), isEnough);
    const lineStart = Math.max(tail.lastIndexOf(LF) + 1, tail.length - SHORT_LEAD);
    const before = this.length - (tail.length - lineStart) > SHORT_LEAD ? tail.subarray(lineStart) : tail;
    const bytes = joinBytes([before, head.bytes]);
    const complete = head.complete && bytes.length <= LOOK_AHEAD;
    return { head: headOf(bytes.subarray(0, LOOK_AHEAD), complete, this.length - before.length), stream };
  }

  private keep(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const { kept } = this;
    const last = kept.at(-1) ?? NO_BYTES;
    const copy = joinBytes([bytes.subarray(-KEPT)]);
    // A pipe may bring one byte at a time.
    if (kept.length > 0 && last.length + copy.length < 256) kept[kept.length - 1] = joinBytes([last, copy]);
    else kept.push(copy);
    this.length += bytes.length;
    this.keptLength += copy.length;
    while (this.keptLength - kept[0].length >= KEPT) this.keptLength -= kept.shift()?.length ?? 0;
  }
}

const LINE_END = /\r?\n/g;

/** Plain lines, with the line ends that this machine needs. */
export const inOwnLines = (lines: Uint8Array, { capture }: SourceDialect): Uint8Array =>
  bytesOf(byteString(lines).replace(LINE_END, (end) => capture?.newline ?? end));

export const plainLines: Filter<DialectFindings> = {
  name: "plain-lines",
  summary: "the line ends of a long stretch of plain text before an old machine's codes",
  done: "gave the plain lines at its start the machine's own line ends",
  recognise: ({ skipped }, { dialect, named, passed }) =>
    skipped > passed && !named && dialect.capture?.newline !== undefined && !dialect.capture.guessesLineEnds,
  *apply(input, { dialect }) {
    const lead = new Lead(input);
    const replacement = (end: string): string => dialect.capture?.newline ?? end;
    yield* rewrite(lead.lines(), { pattern: LINE_END, replacement, unfinished: /\r$/ });
    yield* lead.rest();
  },
};
