import type { Size } from "../ir/sink.js";

/** One end of a live session: a program, a link, or the user's terminal. */
export interface Endpoint {
  /** What it sends. Reading slowly holds it back. */
  readonly received: AsyncIterable<Uint8Array>;
  /** Resolves once it has taken the bytes, which may then be reused. */
  send(bytes: Uint8Array): Promise<void>;
  resize?(size: Size): void;
}

export const isBusy = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === "EAGAIN";

/** Lets one loop sleep until another part of the program has news for it. */
export class Wakeup {
  private resolve: (() => void) | undefined;

  wait(): Promise<void> {
    return new Promise((resolve) => {
      this.resolve = resolve;
    });
  }

  readonly ring = (): void => this.resolve?.();
}
