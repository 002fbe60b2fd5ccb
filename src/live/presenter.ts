import type { Conversion } from "../convert/conversion.js";
import { joinBytes, NO_BYTES } from "../util/bytes.js";
import { Output } from "../util/output.js";
import type { Pacer } from "./pacing.js";

/** Sends a conversion's output to the terminal. Requests from any caller are queued, so batches never interleave. */
export class Presenter {
  private queue: Promise<void> = Promise.resolve();
  /** Holds the bytes that are on their way, since more may be painted meanwhile. */
  private readonly batch = new Output();
  /** This is true from `stepAside` until the next update, while other output may stand below the picture. */
  private aside = false;

  constructor(
    private readonly conversion: Conversion,
    private readonly pacer: Pacer,
  ) {}

  /** Brings the terminal up to date. */
  update(): Promise<void> {
    return this.enqueue(() => {
      this.aside = false;
      this.conversion.flush();
      return this.conversion.out.take();
    });
  }

  /** Starts an update without waiting for it. If it fails, the next update or `end` reports the fault. */
  updateSoon(): void {
    this.update().catch(() => {});
  }

  /** Shows nothing more until the function that it returns is called. */
  pause(): () => void {
    let resume = (): void => {};
    const paused = new Promise<void>((resolve) => {
      resume = resolve;
    });
    this.queue = this.queue.then(() => paused);
    // A failure is reported to the callers that await an update, so it is ignored here.
    this.queue.catch(() => {});
    return resume;
  }

  /** Makes room for other output below the picture. The next update draws the picture again, below that output. */
  stepAside(): Promise<void> {
    return this.enqueue(() => this.stepAsideNow());
  }

  /** Steps aside at once, for a caller that cannot wait. The caller must write the returned bytes itself. */
  stepAsideNow(): Uint8Array {
    const { conversion } = this;
    if (!conversion.target.device?.sharesScreen) return NO_BYTES;
    if (!this.aside) conversion.flush();
    this.aside = true;
    conversion.stepAside();
    return joinBytes([this.pacer.cancel(), conversion.out.take()]);
  }

  end(): Promise<void> {
    return this.enqueue(() => {
      this.conversion.end();
      return this.unlessAside(this.conversion.out.take());
    });
  }

  /** Ends the picture at once, and returns the bytes that leave the terminal in order. See `Conversion.breakOff`. */
  breakOff(cut: boolean): Uint8Array {
    return this.unlessAside(this.conversion.breakOff(this.pacer.cancel().length > 0 || cut));
  }

  private unlessAside(lastBytes: Uint8Array): Uint8Array {
    return this.aside ? NO_BYTES : lastBytes;
  }

  /** Once a batch has failed, so does every later one. */
  private enqueue(produce: () => Uint8Array): Promise<void> {
    this.queue = this.queue.then(() => {
      const bytes = produce();
      const copy = this.batch.reserve(bytes.length).subarray(0, bytes.length);
      copy.set(bytes);
      return this.pacer.send(copy);
    });
    return this.queue;
  }
}
