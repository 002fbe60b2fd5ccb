/** Within this many bytes after a program has moved the cursor, a bare LF may be another of its moves. */
const NEAR = 4096;
/** An LF with this many bytes before it draws a step of a staircase, which hardly any program intends. */
const WIDE_STEP = 3;

/**
 * Judges a bare LF by what has come shortly before it, for the guess `mixedLineEnds`. A tty puts a CR before each LF, and
 * only a program that moves the cursor about sends a bare one to keep its column. Each method takes an offset in the stream.
 */
export class NearLineEnds {
  #movedAt = -NEAR;
  #movedInFullScreen = false;
  #pairAt = -NEAR;
  #bareAt = -NEAR;
  #steps = 0;

  /** `areBare` says that most of the stream's lines end in a bare LF. */
  constructor(private readonly areBare: boolean) {}

  /** Notes that the cursor was sent to an address, or moved back. */
  noteMove(offset: number, isFullScreen = false): void {
    this.#movedAt = offset;
    this.#movedInFullScreen = isFullScreen;
    this.#steps = 0;
  }

  /** Notes a CR that is followed by an LF. */
  notePair(offset: number): void {
    this.#pairAt = offset;
  }

  startsLine(offset: number, isFullScreen = false): boolean {
    const followsMove = offset - this.#movedAt < NEAR && isFullScreen === this.#movedInFullScreen;
    if (this.areBare) return !(isFullScreen && followsMove && offset - this.#pairAt < NEAR);
    if (offset - this.#bareAt > WIDE_STEP) this.#steps++;
    this.#bareAt = offset;
    return !isFullScreen && (!followsMove || this.#steps > 1);
  }
}
