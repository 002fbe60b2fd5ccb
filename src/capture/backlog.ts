import type { Piece, Stream } from "../convert/feed.js";
import { NO_BYTES } from "../util/bytes.js";

/**
 * The limit on held pieces. A recording may have any number of events with no bytes, so a limit on bytes is not enough.
 */
const MOST_PIECES = 1 << 16;

/**
 * Holds a stream back while a filter looks ahead, and then hands it on in the pieces that it came in, with their times.
 * Offsets count from the start of the stream.
 */
export class Backlog {
  /**
   * The released bytes that are still remembered, followed by the held ones. It is valid until the next piece is added.
   */
  bytes = NO_BYTES;
  /** `start` is the offset of `bytes[0]`, and `released` is that of the first byte that is still held. */
  start = 0;
  released = 0;
  private store = NO_BYTES;
  private readonly pieces: { piece: Piece; readonly end: number }[] = [];

  get end(): number {
    return this.start + this.bytes.length;
  }

  get isFull(): boolean {
    return this.pieces.length >= MOST_PIECES;
  }

  /** Holds a piece. The caller must pass on its wait, and must call `remember` before it reads the next piece. */
  add(piece: Piece): void {
    const { buffer, byteOffset, length } = piece.bytes;
    if (this.bytes.length === 0) this.bytes = new Uint8Array(buffer, byteOffset, length);
    else this.append(piece.bytes);
    if (length > 0 || (piece.seconds ?? piece.size ?? piece.marker) !== undefined)
      this.pieces.push({ piece: { ...piece, bytes: NO_BYTES, wait: undefined }, end: this.end });
  }

  between(from: number, to: number): Uint8Array {
    return this.bytes.subarray(from - this.start, to - this.start);
  }

  /**
   * Hands on the bytes before the offset `to`. `change` gives the bytes to send in place of those between two offsets.
   */
  *release(to: number, change = (from: number, end: number): Uint8Array => this.between(from, end)): Stream {
    let count = 0;
    for (const held of this.pieces) {
      const [{ piece }, from, end] = [held, this.released, Math.min(held.end, to)];
      if (end < held.end && end <= from) break;
      this.released = end;
      yield { ...piece, bytes: change(from, end) };
      if (end < held.end) {
        held.piece = { ...piece, size: undefined, marker: undefined };
        break;
      }
      count++;
    }
    this.pieces.splice(0, count);
  }

  /**
   * Forgets all but the last `count` released bytes, and copies what is left, since the stream may reuse its buffer.
   */
  remember(count: number): void {
    const from = Math.max(this.start, this.released - count);
    const kept = this.between(from, this.end);
    this.start = from;
    this.bytes = kept;
    if (kept.buffer === this.store.buffer) return;
    this.bytes = this.store.subarray(0, 0);
    this.append(kept);
  }

  private append(more: Uint8Array): void {
    const length = this.bytes.length + more.length;
    let offset = this.bytes.byteOffset;
    if (offset + length > this.store.length) {
      if (length > this.store.length) this.store = new Uint8Array(length + Math.min(length, 1 << 17));
      this.store.set(this.bytes);
      offset = 0;
    }
    this.store.set(more, offset + this.bytes.length);
    this.bytes = this.store.subarray(offset, offset + length);
  }
}
