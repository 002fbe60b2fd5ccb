import { constants } from "node:os";

export const Status = { different: 1, trouble: 2 } as const;

/** The signals that end a process and are safe to catch. Node itself ignores SIGPIPE and SIGXFSZ. */
const FATAL_SIGNALS: readonly NodeJS.Signals[] = [
  "SIGHUP",
  "SIGINT",
  "SIGQUIT",
  "SIGTRAP",
  "SIGABRT",
  "SIGUSR1",
  "SIGUSR2",
  "SIGALRM",
  "SIGTERM",
  "SIGXCPU",
  "SIGVTALRM",
  "SIGSYS",
  "SIGBREAK",
  ...(process.platform === "linux" ? (["SIGIO", "SIGPWR", "SIGSTKFLT"] as const) : []),
  // V8's profiler runs on this one.
  ...(/prof|inspect/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`) ? [] : (["SIGPROF"] as const)),
];

/** Keeps the worst status so far. */
export function raiseStatus(status: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
}

const cleanups = new Set<() => void>();
let signalHandler: (signal: NodeJS.Signals) => void = dieOf;
let watching = false;
let signalled: NodeJS.Signals | undefined;

/** The signal that is ending the process, if one has come. */
export const endingSignal = (): NodeJS.Signals | undefined => signalled;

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

/**
 * A caught signal is handled by the event loop, which a `--mask` that backtracks can hold up for seconds. So
 * signals are caught only once there is something to clean up. The handlers then stay, since removing them could lose a
 * signal.
 */
function watchExit(): void {
  if (watching) return;
  watching = true;
  process.on("exit", cleanUp);
  const answer = (signal: NodeJS.Signals): void => {
    signalled ??= signal;
    signalHandler(signal);
  };
  for (const signal of FATAL_SIGNALS) if (signal in constants.signals) process.on(signal, () => answer(signal));
}

/** Cleans up, and then dies of the signal, so that a calling shell sees what happened. */
export function dieOf(signal: NodeJS.Signals): never {
  cleanUp();
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  return process.exit(128 + constants.signals[signal]);
}

/** Replaces `dieOf` as the answer to a signal. */
export function onSignal(handler: (signal: NodeJS.Signals) => void): void {
  watchExit();
  signalHandler = handler;
}

/** Runs `cleanup` on every way out, the latest first. Returns a function that withdraws it. */
export function onExit(cleanup: () => void): () => void {
  watchExit();
  cleanups.add(cleanup);
  return () => cleanups.delete(cleanup);
}
