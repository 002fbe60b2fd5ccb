import { LOST_SHAPE, type Observer, type UnsupportedKind } from "../ir/sink.js";
import { type Loss, Losses } from "../paint/losses.js";
import { plural } from "../util/errors.js";

const MOST_FAULTS = 10;

/** Counts what a parser could not use, beside what the painter could not show. */
export class Tally extends Losses implements Observer {
  /** The first few different ways in which the stream was malformed, each with its first offset. */
  readonly faults = new Map<string, number>();
  /**
   * The losses that remain if the output draws redefined glyphs. For a still, that is known only after the stream is
   * read.
   */
  readonly #lostBesideShapes = new Losses();
  #firstOffset = 0;

  override list(): Loss[] {
    return super
      .list()
      .flatMap((loss) => (loss.kind === "lost" && this.drawsShapes ? this.#lostBesideShapes.list() : loss));
  }

  /** Continues an earlier tally, when a new parser takes over at `offset` in the middle of a stream. */
  goOnFrom(earlier: Tally, offset: number): void {
    this.become(earlier);
    this.#firstOffset = offset;
  }

  unsupported(kind: UnsupportedKind, reason: string, own: number): void {
    const offset = this.#firstOffset + own;
    this.add(kind, this.has(kind) ? "" : `${reason}, at offset ${offset}`);
    if (kind === "lost" && reason !== LOST_SHAPE) this.#lostBesideShapes.add(kind, `${reason}, at offset ${offset}`);
    if (kind === "malformed" && this.faults.size < MOST_FAULTS && !this.faults.has(reason))
      this.faults.set(reason, offset);
  }
}

export const hiddenInWords = (count: number): string =>
  `left out ${plural(count, "hidden character")}, which --reveal shows`;
