import type { Steps, Stream } from "../convert/feed.js";
import { type Head, headOf } from "../detect/head.js";
import { joinBytes } from "../util/bytes.js";
import { TermconvError } from "../util/errors.js";
import type { FilterChoice } from "./choice.js";
import type { Filter, Findings } from "./filter.js";
import { type IsEnough, lookAhead } from "./stream.js";

const MOST_LAYERS = 8;

/** Wraps a stream, and keeps the length and a hash of the bytes that have passed. */
function summed(input: Stream): { stream: Stream; sum(): string } {
  let [length, hash] = [0, 0];
  function* stream(): Stream {
    for (const piece of input) {
      const { bytes } = piece;
      for (let at = 0; at < bytes.length; at++) hash = (Math.imul(hash, 31) + bytes[at]) | 0;
      length += bytes.length;
      yield piece;
    }
  }
  return { stream: stream(), sum: () => `${length} ${hash}` };
}

/** Runs a filter that may find nothing to do. Once the stream has ended, `tell` learns whether anything changed. */
function watched(input: Stream, apply: (input: Stream) => Stream, tell: (changed: boolean) => void): Stream {
  const before = summed(input);
  const filtered = apply(before.stream);
  if (filtered === before.stream) {
    tell(true);
    return input;
  }
  const after = summed(filtered);
  return (function* (): Stream {
    yield* after.stream;
    tell(before.sum() !== after.sum());
  })();
}

/** Takes a capture apart, one filter at a time. */
export class Unwrapper {
  private known: Head | undefined;
  /** The head comes after a lead of plain lines, and so cannot be read again from the start of the stream. */
  private isLate = false;

  constructor(
    public stream: Stream,
    readonly choice: FilterChoice,
    readonly findings: Findings,
    readonly isEnough?: IsEnough,
  ) {}

  *head(): Steps<Head> {
    if (this.known === undefined)
      ({ head: this.known, stream: this.stream } = yield* lookAhead(this.stream, this.isEnough));
    return this.known;
  }

  /** From now on the stream is judged by this part of it. */
  judgeBy(head: Head): void {
    this.known = head;
    this.isLate = true;
  }

  replace(stream: Stream): void {
    if (stream === this.stream) return;
    this.stream = stream;
    if (!this.isLate) this.known = undefined;
    this.findings.length = undefined;
  }

  /** Applies the filter if it is wanted. One that was asked for but not recognised is reported after the stream ends. */
  offer<Context extends Findings>(filter: Filter<Context>, head: Head, context: Context): boolean {
    const reason = this.choice.reasonFor(filter, head, context);
    if (!reason) return false;
    const { name, done } = filter;
    const apply = (input: Stream): Stream => filter.apply(input, context, head);
    const tell = (changed: boolean): void => {
      if (changed && done && !filter.isUsual?.(context)) context.note(done, "routine");
      if (!changed && this.choice.undo.includes(name)) context.note(`--undo ${name} found nothing to undo`);
    };
    context.applied.push(name);
    this.choice.noteApplied(name);
    if (reason === "recognised") tell(true);
    this.replace(reason === "asked" && done ? watched(this.stream, apply, tell) : apply(this.stream));
    return true;
  }

  /** Applies the first of the filters that fits. */
  *applyOne<Context extends Findings>(filters: readonly Filter<Context>[], context: Context): Steps<boolean> {
    const head = yield* this.head();
    const applied = filters.find((filter) => this.offer(filter, head, context));
    if (applied && this.isLate) {
      const pieces = Array.from(applied.apply([{ bytes: head.bytes }], context, head), ({ bytes }) => bytes.slice());
      this.known = headOf(joinBytes(pieces), head.complete, head.skipped);
    }
    return applied !== undefined;
  }

  *peel(filters: readonly Filter[]): Steps {
    while (yield* this.applyOne(filters, this.findings)) {
      if (this.findings.applied.length > MOST_LAYERS) {
        throw new TermconvError(`it is wrapped in more than ${MOST_LAYERS} layers: unpack some of them first`);
      }
    }
  }

  hint<Context extends Findings>(filters: readonly Filter<Context>[], head: Head, context: Context): void {
    for (const filter of filters) {
      const settled = context.applied.includes(filter.name) || this.choice.keep.includes(filter.name);
      const reason = settled ? undefined : filter.hint?.(head, context);
      if (reason !== undefined) context.note(`${reason}: try --undo ${filter.name}`);
    }
  }
}
