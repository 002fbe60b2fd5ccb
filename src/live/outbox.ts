import { Output } from "../util/output.js";
import type { Pacer } from "./pacing.js";
import { Wakeup } from "./waiting.js";

/** The limit leaves room for a long paste, so that the keys after it can still be read. */
const MOST_WAITING = 4 * 1024 * 1024;
/** Replies are dropped once this much is waiting for a source that asks without ever reading. */
const MOST_REPLIES = 256 * 1024;
const BATCH_SIZE = 16 * 1024;

interface Batch {
  readonly bytes: Uint8Array;
  readonly replyBytes: number;
}

const keyBytesOf = ({ bytes, replyBytes }: Batch): number => bytes.length - replyBytes;

/** The keys and replies on their way to the source, in order. Adding to it never waits. */
export class Outbox {
  /** Rings whenever a batch has been sent. */
  readonly progress = new Wakeup();
  private readonly batches: Batch[] = [];
  private readonly latest = new Output();
  private latestReplyBytes = 0;
  private unsent = 0;
  private unsentReplyBytes = 0;
  private keyBytesInFlight = 0;
  private sending: Promise<void> | undefined;

  constructor(private readonly pacer: Pacer) {}

  get full(): boolean {
    return this.unsent >= MOST_WAITING;
  }

  get hasKeys(): boolean {
    return this.unsent > this.unsentReplyBytes;
  }

  get hasReplies(): boolean {
    return this.unsentReplyBytes > 0;
  }

  get takesReplies(): boolean {
    return this.unsentReplyBytes < MOST_REPLIES;
  }

  /** `bytes` is a byte string, here and in `addReply`. */
  addKey(bytes: string): void {
    this.latest.raw(bytes);
    this.unsent += bytes.length;
    if (this.latest.length >= BATCH_SIZE) this.closeBatch();
  }

  addReply(bytes: string): void {
    this.latestReplyBytes += bytes.length;
    this.unsentReplyBytes += bytes.length;
    this.addKey(bytes);
  }

  /** Starts sending, and resolves once nothing is left. */
  send(): Promise<void> {
    if (this.unsent > 0) this.sending ??= this.sendAll();
    return this.sending ?? Promise.resolve();
  }

  /** Discards what is left, which must not reach a later source. Returns how many bytes of keys were lost. */
  discard(): number {
    this.closeBatch();
    const waiting = this.batches.splice(0).reduce((sum, batch) => sum + keyBytesOf(batch), 0);
    const interrupted = Math.min(this.pacer.cancel().length, this.keyBytesInFlight);
    this.unsent = 0;
    this.progress.ring();
    return waiting + interrupted;
  }

  private closeBatch(): void {
    if (this.latest.length === 0) return;
    this.batches.push({ bytes: this.latest.take().slice(), replyBytes: this.latestReplyBytes });
    this.latestReplyBytes = 0;
  }

  private async sendAll(): Promise<void> {
    for (;;) {
      if (this.batches.length === 0) this.closeBatch();
      const batch = this.batches.shift();
      if (!batch) break;
      this.keyBytesInFlight = keyBytesOf(batch);
      await this.pacer.send(batch.bytes);
      this.unsent -= batch.bytes.length;
      this.unsentReplyBytes -= batch.replyBytes;
      this.progress.ring();
    }
    this.sending = undefined;
  }
}
