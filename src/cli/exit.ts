import { constants } from "node:os";

export const Status = { ok: 0, different: 1, trouble: 2 } as const;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
export type Signal = (typeof SIGNALS)[number];

/** Keeps the worst status so far. */
export function raiseStatus(status: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
}

const cleanups = new Set<() => void>();
let signalHandler: ((signal: Signal) => void) | undefined;

function cleanUp(): void {
  for (const cleanup of [...cleanups].reverse()) {
    cleanups.delete(cleanup);
    try {
      cleanup();
    } catch {
      // The terminal or the file may be gone already, and the other cleanups must still run.
    }
  }
}

/** Cleans up, and then dies of the signal, so that a calling shell sees what happened. */
export function dieOf(signal: Signal): never {
  cleanUp();
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  return process.exit(128 + constants.signals[signal]);
}

/** Replaces `dieOf` as the answer to a signal. */
export function onSignal(handler: (signal: Signal) => void): void {
  signalHandler = handler;
}

/** Runs `cleanup` on every way out, the latest first. Returns a function that withdraws it. */
export function onExit(cleanup: () => void): () => void {
  cleanups.add(cleanup);
  return () => cleanups.delete(cleanup);
}

export function watchExit(): void {
  process.on("exit", cleanUp);
  for (const signal of SIGNALS) process.on(signal, () => (signalHandler ?? dieOf)(signal));
}
